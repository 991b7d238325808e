//! Simplified formulas: how they are written in the plain grammar, and how that text is read back to
//! be evaluated or typeset.

pub(super) mod evaluate;
pub(super) mod terms;
pub(super) mod tree;
mod typeset;
