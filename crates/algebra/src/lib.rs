//! Exact polynomials, rational functions, real algebraic numbers and [number fields](NumberField).
//!
//! Nothing in this crate rounds. Where a search uses truncated arithmetic, an error bound decides
//! whether its sign may be trusted.
//!
//! # The real roots of a polynomial
//!
//! ```
//! use arcangle_algebra::{IntPoly, RootFinder, rug::Rational};
//!
//! // (2t² − 1)² (3t − 1)
//! let p = &IntPoly::new([-1, 0, 2]).pow(2) * &IntPoly::new([-1, 3]);
//! let roots = RootFinder::new().roots(&p)?;
//!
//! let multiplicities: Vec<_> = roots.iter().map(|root| root.multiplicity()).collect();
//! assert_eq!(multiplicities, [2, 1, 2]);
//! assert_eq!(roots[1].value().as_rational(), Some(&Rational::from((1, 3))));
//!
//! // Enclose 1/√2 to 200 bits.
//! let (low, high) = roots[2].value().refined(200).bounds();
//! assert!(low.square() < 0.5 && high.square() > 0.5);
//! # Ok::<(), arcangle_algebra::Error>(())
//! ```
#![cfg_attr(docsrs, feature(doc_cfg))]

mod base;
mod convert;
mod factor;
mod field;
mod poly;
mod roots;

#[doc(hidden)]
pub use base::cache::Cache;
pub use base::cancel::Cancel;
pub use base::error::Error;
pub use convert::foreign::Foreign;
pub use field::function::FieldFunction;
#[doc(hidden)]
pub use field::monomial::{GeneratorPower, Monomial};
pub use field::number_field::NumberField;
pub use field::root_quotient::RootQuotient;
pub use field::tower::{FieldElement, FieldPoly};
pub use poly::function::RationalFunction;
pub use poly::integer::IntPoly;
pub use poly::rational::RatPoly;
pub use roots::algebraic::RealAlgebraic;
pub use roots::finder::{Isolation, RealRoot, RootFinder};
pub use roots::sturm::SturmSequence;
pub use rug;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
