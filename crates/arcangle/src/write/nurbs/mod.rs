//! p∘r as a NURBS.
//!
//! A map with rational pieces gives rational Bézier [`spans`] in balls. Those are joined and rounded
//! into a [`net`], and the [`drift`] bounds what the rounding does. The [`export`] raises the digits
//! until the map's promise survives that.

pub(crate) mod bernstein;
pub(crate) mod curve;
pub(crate) mod drift;
pub(crate) mod export;
mod mobius;
mod net;
pub(crate) mod spans;
