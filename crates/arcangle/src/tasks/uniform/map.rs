//! A uniform map, as a user holds it.

use std::sync::Arc;

use arcangle_integrate::Ball;
use rug::Rational;

use crate::algorithm::knots::Knot;
use crate::algorithm::plan::Plan;
use crate::base::note::Note;
use crate::base::options::{Options, SpeedKind};
use crate::base::side::Side;
use crate::curve::shape::Shape;
use crate::number::decimal::is_decimal;
use crate::number::real::Real;

/// The printed decimal of an end is within 2^−this of the error times the width of its pieces.
pub(crate) const END_SLACK_BITS: i32 = 16;

/// The share of its width by which the printed ends of a piece may miss the exact ones.
pub(crate) fn end_slack(ends: [&Knot; 2], error: &Ball) -> Ball {
    let are_decimals = ends.iter().all(|end| end.value.as_rational().is_some_and(is_decimal));
    if are_decimals { Ball::from_i64(0, 2) } else { error.shift(-END_SLACK_BITS) }
}

/// One piece x = γ + h·P(ᵏ√σ). Its anchor γ, its signed width h and its k follow from its knots.
#[derive(Clone, Debug)]
pub(crate) struct PolynomialPiece {
    pub(crate) segment: usize,
    /// Its index in that segment's plan.
    pub(crate) index: usize,
    /// Its ends in the z of the whole curve. They are decimals.
    pub(crate) z: [Rational; 2],
    /// Its ends in the segment's variable as they are printed: exact if they are decimals, and else rounded.
    pub(crate) x: [Rational; 2],
    /// Those of v, v², … in P. They are decimals, and add up to 1.
    pub(crate) coefficients: Vec<Rational>,
}

/// A map r from [0, 1] onto a curve's domain, under which the speed is proved to be within a stated
/// share of its mean at every z.
///
/// r rises, and is continuous but for a jump over each segment of zero length. Its pieces are
/// polynomials, under the paper's radical where the speed has a zero. All their numbers are decimals,
/// and the bound holds for them as they are printed.
///
/// ```
/// use arcangle::{Accuracy, Options, Shape};
///
/// let map = "(t, t^3)".parse::<Shape>()?.uniform(&Accuracy::new(1e-9), &Options::new())?;
/// assert!(map.speed_error().to_f64() <= 1e-9 && map.pieces() < 20);
///
/// // Half of the turning atan 3 is done at z = 1/2.
/// let t = map.r().at_f64(0.5)?[0];
/// assert!(((3.0 * t * t).atan() / 3f64.atan() - 0.5).abs() < 1e-9);
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct UniformMap {
    pub(crate) shape: Shape,
    /// Each segment with the ends of its pieces. One of zero length has no piece, and only its own ends.
    pub(crate) plans: Arc<[Plan]>,
    pub(crate) pieces: Arc<[PolynomialPiece]>,
    /// The error that was asked for.
    pub(crate) error: Rational,
    pub(crate) order: u32,
    pub(crate) mu: Real,
    pub(crate) speed_error: Real,
    pub(crate) notes: Vec<Note>,
}

impl UniformMap {
    pub(crate) fn options(&self) -> &Options {
        &self.plans[0].problem.options
    }

    /// The knots at the ends of a piece.
    pub(crate) fn knots(&self, piece: &PolynomialPiece) -> [&Knot; 2] {
        Side::BOTH.map(|side| &self.plans[piece.segment].knots[piece.index + side.offset()])
    }

    /// The end of a piece that is its anchor: its zero if it has one, and else its left end.
    pub(crate) fn anchor(&self, piece: &PolynomialPiece) -> Side {
        if self.knots(piece)[Side::Right].zero.is_some() { Side::Right } else { Side::Left }
    }

    /// The degree k of a piece's radical, which is 1 where it has none.
    pub(crate) fn root(&self, piece: &PolynomialPiece) -> u32 {
        self.knots(piece)[self.anchor(piece)].multiplicity() + 1
    }

    /// The curve.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The speed that was made uniform.
    pub fn speed(&self) -> SpeedKind {
        self.options().speed
    }

    /// The radius, if the speed is a blend.
    pub fn radius(&self) -> Option<&Rational> {
        self.options().radius.as_ref()
    }

    /// The mean speed: the total turning, the length, or their blend.
    pub fn mu(&self) -> &Real {
        &self.mu
    }

    /// An exact decimal that |speed/μ − 1| is proved not to pass. It is at most the error that was asked for.
    pub fn speed_error(&self) -> &Real {
        &self.speed_error
    }

    /// The highest degree that a piece's polynomial may have.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// The number of pieces, over all segments.
    pub fn pieces(&self) -> usize {
        self.pieces.len()
    }

    /// What a user should know about the curve.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}
