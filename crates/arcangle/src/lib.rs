//! Reparameterizes rational curves so that the tangent turns at an almost constant rate, and
//! proves every digit of the result.
//!
//! The method is that of Hong, Wang and Yang, *Improving Angular Speed Uniformity by Piecewise
//! Radical Reparameterization*, arXiv:2401.11910. The source folder `algorithm` follows its
//! Algorithm 1, and [`Reparameterization`] names each figure by the paper's symbol.
//!
//! # The main job
//!
//! ```
//! let curve = "(t, t^3)".parse()?;
//! let result = arcangle::reparameterize(&curve, &arcangle::Options::new())?;
//! assert_eq!(result.u_final().to_string(), "0.996507782374800");
//! # Ok::<(), arcangle::Error>(())
//! ```
//!
//! Figures come as [`Real`]s, which state the digit contract. The maps come as [`Map`]s, and the
//! new curve as [`Composed`].
//!
//! A [`Curve`] and a [`Spline`] hold rational data. A [`Shape`] may also have algebraic numbers, an
//! infinite domain, or sines and cosines.
//!
//! # A failure names its cause
//!
//! ```
//! use arcangle::{ErrorKind, Options};
//!
//! let error = arcangle::reparameterize(&"(t, 1/(2t - 1))".parse()?, &Options::new()).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Pole);
//! assert!(error.to_string().contains("t = 1/2"));
//! # Ok::<(), arcangle::Error>(())
//! ```
#![cfg_attr(docsrs, feature(doc_cfg))]

mod algorithm;
mod base;
mod curve;
mod number;
mod read;
mod result;
mod tasks;
mod write;

pub use arcangle_algebra as algebra;
pub use arcangle_algebra::{Cancel, Isolation};
pub use arcangle_integrate::Ball;
pub use base::error::{Error, ErrorKind};
pub use base::limits::{Limit, Limits};
pub use base::note::{Note, NoteKind};
pub use base::options::{Continuity, Integrator, Method, Options, SpeedKind};
pub use base::parameter::Parameter;
pub use curve::control_points::ControlPoints;
pub use curve::integrand::{Equation, Integrand};
pub use curve::rational::Curve;
pub use curve::shape::Shape;
pub use curve::spline::Spline;
pub use number::extended::Extended;
pub use number::real::Real;
pub use read::parser::Parser;
pub use result::composed::Composed;
pub use result::curve::{ShapeReparameterization, SplineReparameterization};
pub use result::map::Map;
pub use result::segment::{Reparameterization, SegmentReparameterization};
pub use result::solve::{reparameterize, reparameterize_spline};
pub use rug;
pub use tasks::explain::Notation;
pub use tasks::integral::integrate;
pub use tasks::prove::Proof;
pub use tasks::roots::{Root, roots};
pub use tasks::sample::points::{Sample, ShapeSample};
pub use tasks::sample::rule::{Column, Sampling};
pub use tasks::sample::{Samples, ShapeSamples, sample};
pub use tasks::score::{Score, score};
pub use tasks::verify::report::{Finding, Verification};
pub use tasks::verify::verdict::Verdict;
pub use tasks::verify::verify;
pub use write::syntax::Syntax;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
