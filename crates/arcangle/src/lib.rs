//! Reparameterizes rational curves so that the tangent turns at an almost constant rate, and
//! proves every digit of the result.
//!
//! The method is that of Hong, Wang and Yang, *Improving Angular Speed Uniformity by Piecewise
//! Radical Reparameterization*, arXiv:2401.11910. The source of [`reparameterize`] follows its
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

mod algorithm;
mod bounds;
mod certify;
mod composed;
mod continuity;
mod curve;
mod decimal;
mod error;
mod figures;
mod input;
mod integral;

mod json;
mod knots;
mod limits;
mod local;
mod map;
mod moments;
mod note;
mod options;
mod plot;
mod problem;
mod real;
mod result;
mod roots;
mod sample;
mod score;
mod script;
mod search;
mod solution;
mod speed;
mod spline;
mod syntax;
mod verify;

pub use algorithm::reparameterize;
pub use arcangle_algebra as algebra;
pub use arcangle_algebra::{Cancel, Isolation};
pub use arcangle_integrate::Ball;
pub use composed::Composed;
pub use curve::Curve;
pub use error::{Error, ErrorKind};
pub use input::Parser;
pub use integral::{Integrand, integrate};
pub use limits::{Limit, Limits};
pub use map::Map;
pub use note::{Note, NoteKind};
pub use options::{Continuity, Integrator, Method, Options, SpeedKind};
pub use real::Real;
pub use result::Reparameterization;
pub use roots::{Root, roots};
pub use rug;
pub use sample::{Sample, Samples, Sampling, sample};
pub use score::{Score, score};
pub use spline::{ControlPoints, Spline, SplineReparameterization, reparameterize_spline};
pub use syntax::Syntax;
pub use verify::{Finding, Verdict, Verification, verify};
