//! What a user takes away: figures, notes, bounds, the maps and p∘r.

pub(crate) mod bounds;
pub(crate) mod composed;
pub(crate) mod curve;
pub(crate) mod joins;
pub(crate) mod map;
pub(crate) mod remarks;
pub(crate) mod segment;
pub(crate) mod solve;
pub(crate) mod whole;
