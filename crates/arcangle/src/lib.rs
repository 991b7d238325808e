//! Reparameterizes rational curves so that the tangent turns at an almost constant rate, and
//! proves every digit of the result.
//!
//! The method is that of Hong, Wang and Yang, *Improving Angular Speed Uniformity by Piecewise
//! Radical Reparameterization*, arXiv:2401.11910. Its Algorithm 1 is the function `algorithm_1` in
//! the source file `algorithm/mod.rs`.
//!
//! # The main job
//!
//! A curve is a [`Shape`], and its result is a [`ShapeReparameterization`].
//!
//! ```
//! use arcangle::{Options, Shape};
//!
//! let curve: Shape = "(t, t^3)".parse()?;
//! let result = curve.reparameterize(&Options::new())?;
//! assert_eq!(result.u_final().to_string(), "0.996507782374800");
//! assert_eq!(format!("{:.5}", result.mu()), "1.24905");
//! # Ok::<(), arcangle::Error>(())
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | build a curve | [`Shape`], [`ControlPoints`], [`Parser`] |
//! | ask for another map | [`Options`], whose numbers may be [floats](Exact) |
//! | read the figures | [`Real`], which states the digit contract, and [`SegmentReparameterization`] |
//! | evaluate r and p∘r | [`Map`], [`Composed`] |
//! | place points | [`Shape::sample`], [`Sampling`] |
//! | check a result or a map | [`verify`], [`Shape::score_map`], [`Shape::score`], [`Proof`] |
//!
//! [`Curve`], [`Spline`], [`Reparameterization`], [`SplineReparameterization`], [`Sample`] and
//! [`Samples`] are views of those types for rational data. Each converts into the type that it views.
//!
//! # A failure names its cause
//!
//! ```
//! use arcangle::{ErrorKind, Options, Shape};
//!
//! let error = "(t, 1/(2t - 1))".parse::<Shape>()?.reparameterize(&Options::new()).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Pole);
//! assert!(error.to_string().contains("t = 1/2"));
//! # Ok::<(), arcangle::Error>(())
//! ```
#![cfg_attr(docsrs, feature(doc_cfg))]

mod algorithm;
mod base;
mod beyond;
mod curve;
mod number;
mod read;
mod released;
mod result;
mod tasks;
mod write;

pub use algorithm::figures::Uniformity;
pub use arcangle_algebra as algebra;
pub use arcangle_algebra::{Cancel, Isolation};
pub use arcangle_integrate::Ball;
#[doc(hidden)]
pub use arcangle_integrate::Context;
pub use base::error::{Error, ErrorKind};
pub use base::exact::Exact;
pub use base::limits::{Limit, Limits};
pub use base::note::{Note, NoteKind};
pub use base::options::{Continuity, Integrator, Method, Options, SpeedKind};
pub use base::parameter::Parameter;
pub use curve::control_points::ControlPoints;
pub use curve::integrand::{Equation, Integrand};
pub use curve::shape::Shape;
#[doc(hidden)]
pub use number::decimal::exact_text;
pub use number::extended::Extended;
pub use number::real::Real;
pub use read::parser::Parser;
pub use released::curve::Curve;
pub use released::functions::{integrate, reparameterize, reparameterize_spline, sample, score};
pub use released::results::{Reparameterization, SplineReparameterization};
pub use released::samples::{Sample, Samples};
pub use released::spline::Spline;
pub use result::composed::Composed;
pub use result::exact_knot::ExactKnot;
pub use result::map::Map;
#[doc(hidden)]
pub use result::map::build::SegmentMaps;
pub use result::segment::SegmentReparameterization;
pub use result::shape::ShapeReparameterization;
pub use rug;
pub use tasks::compare::Comparison;
pub use tasks::explain::Notation;
pub use tasks::function::public::Function;
pub use tasks::function::sources::{Measure, MeasureFunction, ResultFunction};
pub use tasks::prove::Proof;
pub use tasks::roots::{Root, roots};
pub use tasks::sample::ShapeSamples;
pub use tasks::sample::points::{Landmark, ShapeSample};
pub use tasks::sample::rule::{Column, Sampling};
pub use tasks::score::Score;
pub use tasks::score::map::MapScore;
pub use tasks::score::map::flaw::{Flaw, FlawKind};
pub use tasks::uniform::accuracy::Accuracy;
pub use tasks::uniform::map::UniformMap;
#[doc(hidden)]
pub use tasks::uniform::nurbs::MapSpline;
pub use tasks::verify::report::{Finding, Verification};
pub use tasks::verify::verdict::Verdict;
pub use tasks::verify::verify;
pub use write::nurbs::curve::Nurbs;
pub use write::script::c_source::COptions;
pub use write::syntax::Syntax;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
