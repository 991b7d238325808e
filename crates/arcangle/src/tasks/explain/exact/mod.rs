//! Elementary primitives and their values, where those are small.
//!
//! Everything here is derived in number fields. `None` means that a thing has no such form, or that
//! finding it would pass a limit on size. The caller then keeps its recipe.

mod collect;
pub(super) mod direction;
pub(super) mod field;
pub(super) mod linear;
mod logarithms;
pub(super) mod primitive;
mod quadratic_root;
pub(super) mod ratio;
pub(super) mod root_sum;
pub(super) mod split;
mod transcendental;
pub(super) mod workspace;
