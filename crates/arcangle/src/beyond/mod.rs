//! What goes beyond the paper: other knots, a continuous speed, and segments that are joined.
//!
//! | Module | Gives |
//! | --- | --- |
//! | [`placement`] | the knots that the options ask for, by way of a [`search`] where that is needed |
//! | [`continuity`] | the best map on given knots whose speed does not jump |
//! | [`joint`] | the solutions of segments that depend on each other |
//! | [`identity`] | whether a curve reaches its target as it is |
//! | [`blend`] | the default radius of the blended speed |
//! | [`expansion`] | polynomials on the intervals of a bisection, for the search and for bounds |

pub(crate) mod blend;
pub(crate) mod continuity;
pub(crate) mod expansion;
pub(crate) mod identity;
pub(crate) mod joint;
pub(crate) mod placement;
pub(crate) mod search;
