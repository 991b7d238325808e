//! A map whose speed is constant to a stated error.
//!
//! The exact uniform map is the inverse of the [measure](super::measure). Beside a zero γ of the speed
//! with multiplicity k − 1, it is analytic in v = ᵏ√σ, where σ is linear in z. So a piece
//! x = γ + h·P(v) with a polynomial P converges geometrically. The paper's φ is P(v) = v.
//!
//! | Module | Gives |
//! | --- | --- |
//! | [`accuracy`] | what a user asks for, and the order that suits it |
//! | [`fit`] | a guess of P for one piece, with an estimate of its error |
//! | [`bound`] | the proved error of one piece |
//! | [`search`] | few pieces along one segment |
//! | [`build`] | the whole map, with its breakpoints in z |
//! | [`map`], [`function`] | the result, and its values and derivatives |
//! | [`json`], [`script`] | the result as JSON and back, and as formulas |
//! | [`c`], [`nurbs`] | the result for other programs, with the error of [`rounded`] numbers proved again |

pub(crate) mod accuracy;
pub(crate) mod bound;
mod build;
mod c;
mod fit;
mod function;
pub(crate) mod json;
pub(crate) mod map;
pub(crate) mod nurbs;
mod rounded;
mod script;
mod search;
