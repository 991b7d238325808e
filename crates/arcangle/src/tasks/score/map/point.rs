//! Values of t that a map reaches, and their order.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::sync::Arc;

use arcangle_algebra::RealAlgebraic;
use arcangle_integrate::Ball;
use rug::Rational;

use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::chart::Turn;
use crate::number::certify::{Attempt, EXACT_GUARD, Retry, certify};
use crate::number::chart_value::ChartValue;
use crate::number::decimal::bits_of_digits;
use crate::number::extended::Extended;

/// Two values that have no exact form count as one if they agree to this many bits, beyond twice
/// those of the digits and four times those of the largest integer in the input.
const TIE_BITS: u64 = 1024;

/// A finite number that can be enclosed to any precision.
pub(super) trait Computable: Debug + Send + Sync {
    fn to_ball(&self, precision: u32) -> Ball;

    /// Its exact form, if it has one within the limits. That may take long to find.
    fn exact(&self, limits: &Limits) -> Option<ChartValue>;
}

/// A value of t.
#[derive(Clone, Debug)]
pub(super) enum Point {
    /// It may be infinite.
    Exact(Parameter),
    Root(RealAlgebraic),
    /// middle + scale·atan x.
    Angle {
        turn: Turn,
        x: RealAlgebraic,
    },
    Computed(Arc<dyn Computable>),
}

/// middle + scale·atan x.
pub(super) fn turned(turn: &Turn, x: &Ball) -> Ball {
    let precision = x.precision();
    x.atan() * Ball::from_rational(&turn.scale, precision) + turn.middle.to_ball(precision)
}

impl Point {
    pub(super) fn root(x: RealAlgebraic) -> Self {
        x.as_rational().map(|x| Self::Exact(x.into())).unwrap_or(Self::Root(x))
    }

    /// middle + scale·(this many eighths of a full turn).
    pub(super) fn eighths(turn: &Turn, count: i32) -> Self {
        Self::Exact(turn.middle.affine(&1.into(), &(turn.scale.clone() * count / 4u32)))
    }

    pub(super) fn angle(turn: &Turn, x: RealAlgebraic) -> Self {
        match (-1..=1).find(|&whole| x.as_rational().is_some_and(|x| *x == whole)) {
            Some(whole) => Self::eighths(turn, whole),
            None => Self::Angle { turn: turn.clone(), x },
        }
    }

    /// The sign of an infinity, and else 0.
    pub(super) fn infinity(&self) -> i32 {
        if let Self::Exact(t) = self { t.infinity } else { 0 }
    }

    pub(super) fn as_rational(&self) -> Option<&Rational> {
        if let Self::Exact(t) = self { t.as_rational() } else { None }
    }

    pub(super) fn to_ball(&self, precision: u32) -> Ball {
        match self {
            Self::Exact(t) => t.to_ball(precision),
            Self::Root(t) => Ball::from_algebraic(t, precision),
            Self::Angle { turn, x } => turned(turn, &Ball::from_algebraic(x, precision)),
            Self::Computed(t) => t.to_ball(precision),
        }
    }

    fn exact(&self, limits: &Limits) -> Option<ChartValue> {
        match self {
            Self::Exact(t) => Some(exact_value(t)),
            Self::Root(t) => Some(t.clone().into()),
            Self::Angle { .. } => None,
            Self::Computed(t) => t.exact(limits),
        }
    }

    pub(super) fn round(&self, attempt: &Attempt<'_>) -> Result<Extended, Retry> {
        let ball = self.to_ball(attempt.precision());
        Ok(match (Extended::infinite(self.infinity()), self.as_rational()) {
            (Some(infinity), _) => infinity,
            (_, Some(t)) => Extended::Finite(attempt.round_known(Some(t), &ball)?),
            _ => Extended::Finite(attempt.round_signed(&ball)?),
        })
    }

    /// The value for a message.
    pub(super) fn describe(&self, options: &Options) -> String {
        let rounded = certify(options, 15, EXACT_GUARD, |attempt| self.round(attempt));
        rounded.map_or("?".into(), |t| t.to_string())
    }
}

/// A finite value of t, in the form that is compared exactly with a root.
pub(super) fn exact_value(t: &Parameter) -> ChartValue {
    t.as_algebraic()
        .map_or_else(|| ChartValue::WithPi(t.clone().into()), |t| t.to_algebraic().into())
}

/// Compares points.
#[derive(Clone, Debug)]
pub(super) struct Order {
    pub(super) options: Options,
    tie_bits: i64,
}

impl Order {
    /// For an input whose largest integer has this many bits.
    pub(super) fn new(options: &Options, input_bits: u32) -> Self {
        let bits = TIE_BITS + 2 * bits_of_digits(options.digits.into()) + 4 * u64::from(input_bits);
        Self { options: options.clone(), tie_bits: bits as i64 }
    }

    /// The sign of a finite number, or `None` if it is smaller than a tie.
    ///
    /// The retries end because the balls shrink.
    pub(super) fn sign(&self, enclose: impl Fn(u32) -> Ball) -> Result<Option<Ordering>, Error> {
        certify(&self.options, 1, 100, |attempt| match enclose(attempt.precision()) {
            x if x.is_positive() => Ok(Some(Ordering::Greater)),
            x if x.is_negative() => Ok(Some(Ordering::Less)),
            x if x.log2_magnitude() < -self.tie_bits => Ok(None),
            _ => Err(Retry::Lacks { bits: self.tie_bits.try_into().unwrap_or(u32::MAX) }),
        })
    }

    /// It is exact if both points are algebraic but for multiples of π.
    pub(super) fn compare(&self, a: &Point, b: &Point) -> Result<Ordering, Error> {
        match (a, b) {
            (Point::Exact(a), Point::Exact(b)) => return Ok(a.cmp(b)),
            _ if a.infinity() != b.infinity() => return Ok(a.infinity().cmp(&b.infinity())),
            (Point::Angle { turn, x }, Point::Angle { turn: other_turn, x: other })
                if turn.middle == other_turn.middle && turn.scale == other_turn.scale =>
            {
                return Ok(x.cmp(other));
            }
            _ => {}
        }
        let sign = self.sign(|precision| a.to_ball(precision) - b.to_ball(precision))?;
        let limits = &self.options.limits;
        let exactly = || Some(a.exact(limits)?.cmp(&b.exact(limits)?));
        Ok(sign.or_else(exactly).unwrap_or(Ordering::Equal))
    }
}
