//! The exact values of an example's figures, each offered to the check with its certified ball.

pub(super) mod figures;
pub(super) mod piece;
pub(super) mod points;
mod symmetry;
pub(super) mod whole;
