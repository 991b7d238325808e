//! A uniform map with other numbers, such as doubles. Its error is proved afresh from those.

use std::sync::Arc;

use arcangle_integrate::Ball;
use itertools::{Itertools, izip};
use rug::{Float, Rational};

use crate::algorithm::knots::Knot;
use crate::algorithm::moments::Piece;
use crate::algorithm::plan::Plan;
use crate::base::error::Error;
use crate::number::certify::{Retry, certify};
use crate::number::decimal::bits_of_digits;
use crate::tasks::measure::ExactMeasure;
use crate::tasks::uniform::accuracy::digits_of;
use crate::tasks::uniform::bound::PieceSpeed;
use crate::tasks::uniform::map::{PolynomialPiece, UniformMap};
use crate::write::script::c_source::check_finite;

/// The proof works with this many digits more than the error has.
const SPARE_DIGITS: u32 = 8;

/// A proof that fails is tried again, until it has this many times the first guard bits.
const RETRY_FACTOR: u32 = 4;

/// The numbers of one piece as they are exported.
#[derive(Clone, Debug)]
pub(super) struct RoundedPiece {
    /// Its step of z.
    pub(super) length: Rational,
    /// Its ends in the segment's variable, unless they are the exact ones.
    pub(super) x: Option<[Rational; 2]>,
    /// Those of v, v², … in P. They add up to 1.
    pub(super) coefficients: Vec<Rational>,
}

/// The nearest double.
pub(super) fn nearest(x: &Rational) -> f64 {
    Float::with_val(f64::MANTISSA_DIGITS, x).to_f64()
}

/// The value of a double. Fails if it has overflowed.
pub(super) fn exact(x: f64) -> Result<Rational, Error> {
    check_finite([x])?;
    Ok(Rational::from_f64(x).unwrap_or_default())
}

impl UniformMap {
    /// Whether the speed is zero throughout, so that no map has any error.
    pub(super) fn is_straight(&self) -> bool {
        self.plans.iter().all(|plan| plan.problem.speed.is_zero())
    }

    /// The pieces with their own decimals, on their exact ends.
    pub(super) fn as_printed(&self) -> Vec<RoundedPiece> {
        let piece = |piece: &PolynomialPiece| RoundedPiece {
            length: piece.z[1].clone() - &piece.z[0],
            x: None,
            coefficients: piece.coefficients.clone(),
        };
        self.pieces.iter().map(piece).collect()
    }

    /// A bound of one piece's error, given the mean speed of the whole. `None` means that none was found.
    fn error_on(
        &self,
        piece: &PolynomialPiece,
        rounded: &RoundedPiece,
        mu: &Ball,
    ) -> Result<Option<Rational>, Error> {
        let precision = mu.precision();
        let ball = |x: &Rational| Ball::from_rational(x, precision);
        let plan = &self.plans[piece.segment];
        let ends = self.knots(piece).map(|knot| knot.value.to_ball(precision));
        let moves = izip!(rounded.x.iter().flatten(), &ends).map(|(x, end)| ball(x) - end);
        let zero = Ball::from_i64(0, precision);
        let slack = moves.fold(zero.clone(), |most, way| most.hull(&zero.widened(&way)));
        let slack = slack / (&ends[1] - &ends[0]);
        // Ends that move by half the width may meet.
        if !rounded.length.is_positive() || slack.magnitude() >= 0.25 {
            return Ok(None);
        }
        let own = Plan::new(Arc::clone(&plan.problem), self.knots(piece).map(Knot::clone));
        let speed = PieceSpeed::new(&Piece::new(&own, &ends, 0), &plan.problem.speed)?;
        let coefficients = rounded.coefficients.iter().map(ball).collect_vec();
        let bits = bits_of_digits(digits_of(&self.error).ceil() as u64) as i64;
        let error = speed.error(&coefficients, &(mu * ball(&rounded.length)), &slack, bits);
        Ok(error.and_then(|error| Some(error.most.bounds()?.1)))
    }

    /// A proved bound of the error under these numbers, if one is found within the error that was
    /// asked for. The speed must not be zero throughout.
    pub(super) fn error_of(&self, rounded: &[RoundedPiece]) -> Result<Option<Rational>, Error> {
        let measure = ExactMeasure::new(&self.shape, self.options())?;
        let digits = digits_of(&self.error) as u32 + SPARE_DIGITS;
        let guard = measure.guard + 3 * self.order;
        certify(self.options(), digits, guard, |attempt| {
            let balls = measure.balls(attempt)?;
            let mu = balls.total().with_precision(attempt.precision());
            attempt.require([&mu])?;
            // Too few bits can spoil a bound as well as too coarse a rounding can. Only the first is mended.
            let is_final = attempt.guard() >= RETRY_FACTOR * guard && attempt.is_last_resort();
            let products = 20 * (self.order as usize + 1).pow(2);
            let error_on = |i: usize| match self.error_on(&self.pieces[i], &rounded[i], &mu) {
                Ok(Some(error)) if error <= self.error => Ok(error),
                Ok(_) => Err(Retry::TooWide),
                Err(error) => Err(error.into()),
            };
            match attempt.context.map(rounded.len(), products, error_on) {
                Err(Retry::TooWide) if is_final => Ok(None),
                errors => Ok(errors?.into_iter().max()),
            }
        })
    }

    /// Refuses doubles under which the speed is not proved to stay within the error.
    pub(super) fn check_doubles(&self, rounded: &[RoundedPiece]) -> Result<(), Error> {
        if self.is_straight() || self.error_of(rounded)?.is_some() {
            return Ok(());
        }
        Err(Error::invalid(
            "doubles are too coarse to keep this map within its error; allow a larger one, or take a format with more digits, such as json or sympy",
        ))
    }
}
