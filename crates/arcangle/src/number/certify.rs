//! The one loop that raises the precision until the digit contract holds.

use std::sync::Arc;

use arcangle_algebra::{Cache, FieldElement};
use arcangle_integrate::{Ball, Context};
use rug::Rational;

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Options;
use crate::number::chart_value::ChartValue;
use crate::number::decimal::{Decimal, bits_of_digits};
use crate::number::real::{Real, Rounding};

/// Two numbers count as one if twice the bits of the digits, and this many more, cannot part them.
const ZERO_BITS: u32 = 256;

/// The most that a multiple zero of the speed adds to those.
const FLAT_BITS: u32 = 1536;

/// Why an attempt gave no answer.
#[derive(Debug)]
pub(crate) enum Retry {
    /// A ball is too wide, by an unknown amount.
    TooWide,
    /// A ball lacks about this many bits.
    Lacks { bits: u32 },
    /// More precision would not help.
    Fail(Error),
}

impl<E: Into<Error>> From<E> for Retry {
    fn from(error: E) -> Self {
        Self::Fail(error.into())
    }
}

/// One pass of a computation at a fixed precision.
#[derive(Debug)]
pub(crate) struct Attempt<'a> {
    pub(crate) context: Context,
    pub(crate) options: &'a Options,
    rounding: &'a Rounding,
    /// The bits of the digits asked for.
    target: u32,
}

/// Balls hold at most 2²⁸ bits, so neither the digits nor the guard may pass this, whatever the limits are.
const MOST_BITS: u64 = 1 << 27;

/// MPFR is fastest just below a whole number of limbs.
fn fill_limb(bits: u32) -> u32 {
    bits | 63
}

/// Runs `compute` with `guard` extra bits, then with twice as many or more, until it succeeds.
///
/// The loop ends because the guard at least doubles, up to the limit `extra-bits`. That limit is far
/// off, so `compute` may ask for a retry only where more precision can change its outcome.
pub(crate) fn certify<T>(
    options: &Options,
    digits: u32,
    guard: u32,
    mut compute: impl FnMut(&Attempt<'_>) -> Result<T, Retry>,
) -> Result<T, Error> {
    let target = bits_of_digits(digits.into());
    if target > MOST_BITS {
        let cause = format_args!("the number of digits is {digits}");
        return Err(Error::limit(Limit::Digits, MOST_BITS * 3 / 10, cause));
    }
    let target = target as u32;
    let rounding = Rounding::new(digits);
    let most = options.limits.get(Limit::ExtraBits).min(MOST_BITS) as u32;
    let mut guard = fill_limb(target + guard.min(most)) - target;
    loop {
        let context = Context::new(fill_limb(target + guard)).cancel_flag(options.cancel.clone());
        context.check()?;
        let missing = match compute(&Attempt { context, options, rounding: &rounding, target }) {
            Ok(result) => return Ok(result),
            Err(Retry::Fail(error)) => return Err(error),
            Err(Retry::TooWide) => 0,
            Err(Retry::Lacks { bits }) => bits.min(most),
        };
        if guard >= most {
            let cause = "proving the digits needs more precision";
            return Err(options.limits.refuse(Limit::ExtraBits, cause));
        }
        let factor = (missing + 16).div_ceil(guard.max(1)) + 1;
        guard = guard.max(1).saturating_mul(factor.next_power_of_two()).min(most);
    }
}

/// Certifies one number that may be zero. If a cheap look cannot tell it from zero, the work
/// starts at the precision at which a zero is accepted.
pub(crate) fn certify_signed(
    options: &Options,
    guard: u32,
    enclose: impl Fn(&Attempt<'_>) -> Result<Ball, Error>,
) -> Result<Real, Error> {
    let digits = options.digits;
    let may_be_zero = digits >= 100
        && certify(options, digits / 16, guard, |attempt| Ok(enclose(attempt)?.contains_zero()))?;
    let last_resort =
        u32::try_from(bits_of_digits(digits.into()) + ZERO_BITS as u64).unwrap_or(u32::MAX);
    let guard = if may_be_zero { guard.max(last_resort) } else { guard };
    certify(options, digits, guard, |attempt| attempt.round_signed(&enclose(attempt)?))
}

impl Attempt<'_> {
    pub(crate) fn precision(&self) -> u32 {
        self.context.precision()
    }

    pub(crate) fn digits(&self) -> u32 {
        self.rounding.digits
    }

    /// The bits of the digits.
    pub(crate) fn target(&self) -> u32 {
        self.target
    }

    /// The bits beyond those of the digits.
    pub(crate) fn guard(&self) -> u32 {
        self.precision() - self.target
    }

    pub(crate) fn int(&self, n: i64) -> Ball {
        Ball::from_i64(n, self.precision())
    }

    /// Whether it is time to stop trying to tell two equal-looking numbers apart.
    pub(crate) fn is_last_resort(&self) -> bool {
        self.is_last_resort_at(1)
    }

    /// Whether it is time to stop trying to part two amounts beside a zero of this multiplicity.
    /// That takes more bits, because a small amount goes far in t there.
    pub(crate) fn is_last_resort_at(&self, multiplicity: u32) -> bool {
        self.guard() >= self.last_resort_guard(multiplicity)
    }

    fn last_resort_guard(&self, multiplicity: u32) -> u32 {
        let more = self.target.saturating_mul(multiplicity.saturating_sub(1)).min(FLAT_BITS);
        self.target + ZERO_BITS + more
    }

    /// Whether a ball around the difference of two numbers near `size` is so small that they count as
    /// one, beside a zero of this multiplicity. Numbers that were given in many bits get those `more`.
    pub(crate) fn is_negligible(
        &self,
        gap: &Ball,
        size: &Ball,
        multiplicity: u32,
        more: u32,
    ) -> bool {
        let bits = i64::from(self.target) + i64::from(self.last_resort_guard(multiplicity));
        gap.log2_magnitude() < size.log2_magnitude() - bits - i64::from(more)
    }

    /// The accuracy to ask of a sum of positive terms. Nothing cancels, so a small share of the
    /// guard bits is enough.
    pub(crate) fn positive_sum_accuracy(&self) -> u32 {
        self.target + self.guard().min(24 + self.guard() / 8)
    }

    /// Fails early, and by the largest shortfall, if any of the balls is too wide to round.
    pub(crate) fn require<'b>(
        &self,
        balls: impl IntoIterator<Item = &'b Ball>,
    ) -> Result<(), Retry> {
        let worst = balls.into_iter().map(Ball::accuracy).min().unwrap_or(i64::MAX);
        match i64::from(self.target) + 5 {
            needed if worst >= needed => Ok(()),
            // A ball that holds zero does not tell how small its number is.
            needed => Err(Retry::Lacks { bits: (needed - worst.max(0)) as u32 }),
        }
    }

    /// Rounds a number that is not zero, or is exactly so.
    pub(crate) fn round(&self, x: &Ball) -> Result<Real, Retry> {
        self.require([x])?;
        let raised = (x.precision() < self.precision()).then(|| x.with_precision(self.precision()));
        self.rounding.round(raised.as_ref().unwrap_or(x)).ok_or(Retry::TooWide)
    }

    /// Rounds numbers that are not zero, or are exactly so.
    pub(crate) fn round_all(&self, balls: &[Ball]) -> Result<Vec<Real>, Retry> {
        balls.iter().map(|x| self.round(x)).collect()
    }

    /// Rounds a number that may be zero.
    pub(crate) fn round_signed(&self, x: &Ball) -> Result<Real, Retry> {
        // The margin of 8 bits covers the two decimal places by which the radius is rounded up.
        let tiny = x.log2_magnitude() < -i64::from(self.target) - 8;
        if tiny && x.contains_zero() && !x.is_exact() && self.is_last_resort() {
            return Ok(Real::near_zero(x));
        }
        self.round(x)
    }

    /// Rounds a number in a ball. If it is known to be rational and is a short decimal, it stays exact.
    pub(crate) fn round_known(&self, x: Option<&Rational>, ball: &Ball) -> Result<Real, Retry> {
        match x.and_then(|x| Decimal::exactly(x, self.rounding.digits)) {
            Some(decimal) => Ok(Real::exact(decimal)),
            None => self.round(ball),
        }
    }

    pub(crate) fn round_element(&self, x: &FieldElement) -> Result<Real, Retry> {
        self.round_known(x.as_rational(), &Ball::from_element(x, self.precision()))
    }
}

/// Balls that are kept for later attempts at the same digits and precision.
#[derive(Debug)]
pub(crate) struct PerAttempt<T>(Cache<[u32; 2], Arc<T>>);

impl<T> Default for PerAttempt<T> {
    fn default() -> Self {
        Self(Cache::new())
    }
}

impl<T> PerAttempt<T> {
    /// It starts afresh once it holds this many, which bounds its memory.
    const MOST_KEPT: usize = 12;

    /// What was kept for such an attempt, or else what `compute` gives.
    pub(crate) fn get<E>(
        &self,
        attempt: &Attempt<'_>,
        compute: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        self.0.get_or_try_compute([attempt.digits(), attempt.precision()], || {
            self.0.clear_if(|kept| kept.len() >= Self::MOST_KEPT);
            compute().map(Arc::new)
        })
    }
}

/// The first guard bits for rounding a number that is known exactly.
pub(crate) const EXACT_GUARD: u32 = 32;

/// An exact number to `digits` digits.
pub(crate) fn round_exact(x: &ChartValue, digits: u32, options: &Options) -> Result<Real, Error> {
    certify(options, digits, EXACT_GUARD, |attempt| {
        attempt.round_known(x.as_rational(), &x.to_ball(attempt.precision()))
    })
}

/// An exact number for a message: `2`, `1/3 (0.333333333333333)` or `0.707106781186548`.
pub(crate) fn describe(x: &Rational) -> String {
    let is_short = x.numer().significant_bits().max(x.denom().significant_bits()) <= 40;
    match round_exact(&x.clone().into(), 15, &Options::new()) {
        Ok(decimal) if !is_short => decimal.to_string(),
        Ok(decimal) if !x.is_integer() => format!("{x} ({decimal})"),
        _ => x.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::error::ErrorKind;
    use crate::base::limits::Limits;

    /// (1 + 2^−bits) − 1, which cancels.
    fn cancelling(attempt: &Attempt<'_>, bits: i32) -> Ball {
        let third = attempt.int(1) / 3;
        (&third + third.shift(-bits)) - third
    }

    #[test]
    fn the_precision_rises_until_the_digits_hold_or_the_limit_is_reached() {
        let run = |options: &Options| {
            certify(options, 5, 10, |attempt| attempt.round(&cancelling(attempt, 1000)))
        };
        assert_eq!(run(&Options::new()).unwrap().to_string(), "3.1109e-302");
        let error =
            run(&Options::new().limits(Limits::new().with(Limit::ExtraBits, 900))).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("extra-bits"));
    }

    #[test]
    fn only_a_value_that_stays_indistinguishable_is_given_as_zero() {
        let signed = |scale, bits| {
            certify(&Options::new(), 5, 10, |attempt| {
                attempt.round_signed(&cancelling(attempt, bits).shift(scale))
            })
        };
        assert_eq!(signed(0, 200).unwrap().to_string(), "2.0743e-61");
        for scale in (0..1200).step_by(7) {
            let zero = signed(scale, 1_000_000).unwrap();
            assert!(zero.to_string() == "0" && !zero.is_exact() && zero.radius() < 1e-5);
        }
    }
}
