//! Functions of one variable with their derivatives, proved and in doubles.
//!
//! A map, its inverse, the curve under it and the functions of a [measure](super::measure) are all
//! [piecewise](piecewise) analytic. Each only says what it is on one piece. Finding the piece, limits at
//! knots, wide balls and doubles are the same for all.
//!
//! | Module | Gives |
//! | --- | --- |
//! | [`public`], [`sources`] | [`Function`](crate::Function), and where one comes from |
//! | [`of_parameter`], [`of_amount`], [`of_input`] | the functions of t, of the amount, and of a map's input |
//! | [`exact`], [`along`], [`anchor`] | exact derivatives on a segment, on a curve, and where a radical starts |
//! | [`map_balls`] | a result's maps at any precision |
//! | [`derivative`], [`proved`] | the values at an exact argument and over a ball |
//! | [`doubles`], [`interpolant`] | tables of polynomials that are fitted to those |

pub(crate) mod along;
pub(crate) mod anchor;
mod derivative;
mod doubles;
pub(crate) mod exact;
mod interpolant;
mod map_balls;
mod of_amount;
mod of_input;
mod of_parameter;
pub(crate) mod piecewise;
mod proved;
pub(crate) mod public;
pub(crate) mod sources;
