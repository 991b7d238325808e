//! A certified value, and what it says of each form of claim.

use arcangle_integrate::Ball;
use rug::Rational;

use crate::algorithm::figures::Uniformity;
use crate::base::side::Side;
use crate::number::decimal::{Decimal, bits_of_digits};
use crate::number::real::Real;
use crate::read::constant::Constant;
use crate::tasks::verify::claim::{Bound, Claim, Form, truncation_range};
use crate::tasks::verify::report::Remarks;
use crate::tasks::verify::verdict::{Verdict, distance, units_off};

/// A multiple of a unit of angle is judged by this many more digits, of the 18 that a true value has.
const ANGLE_DIGITS: u32 = 12;

/// A true value.
pub(super) struct Truth<'a> {
    value: &'a Real,
    uniformity: Option<&'a Uniformity>,
}

/// Whether the true value is within `radius` of `center`.
pub(super) fn lies_within(truth: &Real, center: &Rational, radius: &Rational) -> Verdict {
    let is_proved = (center - truth.midpoint()).abs() + truth.radius() <= *radius;
    let is_refuted = distance(center, truth) > *radius;
    Verdict::of_statement((is_proved || is_refuted).then_some(is_proved))
}

/// The digits with which a true value is shown beside a claim that has this many.
pub(super) fn digits_shown(claimed_digits: u32) -> u32 {
    (claimed_digits + 3).max(8)
}

/// Whether all of some statements hold, where `None` is one that is neither proved nor refuted.
fn all_hold(statements: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let statements = Vec::from_iter(statements);
    if statements.contains(&Some(false)) {
        return Some(false);
    }
    (!statements.contains(&None)).then_some(true)
}

/// Whether the number in one interval is below that in another, or without `is_strict` at most that.
fn is_below(
    [a_low, a_high]: &[Rational; 2],
    [b_low, b_high]: &[Rational; 2],
    is_strict: bool,
) -> Option<bool> {
    let precedes = |a, b| if is_strict { a < b } else { a <= b };
    if precedes(a_high, b_low) { Some(true) } else { (!precedes(a_low, b_high)).then_some(false) }
}

impl<'a> From<&'a Real> for Truth<'a> {
    fn from(value: &'a Real) -> Self {
        Self { value, uniformity: None }
    }
}

impl<'a> From<&'a Uniformity> for Truth<'a> {
    fn from(u: &'a Uniformity) -> Self {
        Self { value: u.value(), uniformity: Some(u) }
    }
}

impl Truth<'_> {
    pub(super) fn is_uniformity(&self) -> bool {
        self.uniformity.is_some()
    }

    /// The value beside a claim of some digits. It stays within one unit of the truth.
    pub(super) fn shown(&self, claimed_digits: u32) -> String {
        match self.uniformity {
            Some(u) => u.abridged(digits_shown(claimed_digits)),
            None if self.value.is_exact() => self.value.to_string(),
            None => self.value.abridged(digits_shown(claimed_digits)),
        }
    }

    /// Two rationals between which it lies. No uniformity exceeds 1.
    fn bounds(&self) -> [Rational; 2] {
        let Some(u) = self.uniformity else { return self.value.bounds().into() };
        let (low, high) = match u.shortfall().map(Real::bounds) {
            Some((least, most)) => (1 - most, 1 - least),
            None => self.value.bounds(),
        };
        [low, high.min(1.into())]
    }

    /// Bounds of a constant that are closer than its own.
    fn bounds_of(&self, x: &Constant) -> Option<[Rational; 2]> {
        x.bounds(2 * bits_of_digits(self.value.mid.length().into()) as u32)
    }

    fn keeps(&self, Bound { side, value, is_strict }: &Bound) -> Option<bool> {
        let bound = self.bounds_of(value)?;
        match side {
            Side::Left => is_below(&bound, &self.bounds(), *is_strict),
            Side::Right => is_below(&self.bounds(), &bound, *is_strict),
        }
    }

    /// Whether it starts with these digits. The end of their range that is farther from 0 does not.
    fn starts_with(&self, digits: &Decimal, is_negative: bool) -> Option<bool> {
        let [low, high] = truncation_range(digits, is_negative).map(|end| [end.clone(), end]);
        let own = self.bounds();
        all_hold([is_below(&low, &own, is_negative), is_below(&own, &high, !is_negative)])
    }

    /// Only equal exact numbers are proved equal. Any agreement of digits leaves it undecided.
    fn equals(&self, x: &Constant) -> Option<bool> {
        let claimed = self.bounds_of(x)?;
        let own = self.bounds();
        all_hold([is_below(&claimed, &own, false), is_below(&own, &claimed, false)])
    }

    /// The digits to which an exact claim is proved to agree with it, or the places for a 0.
    fn agreeing_digits(&self, x: &Constant) -> Option<u32> {
        let [claimed_low, claimed_high] = self.bounds_of(x)?;
        let [low, high] = self.value.bounds().into();
        let gap = (claimed_high - low).max(high - claimed_low);
        let size = Some(self.value.midpoint().abs()).filter(|size| !size.is_zero());
        let ratio = size.unwrap_or_else(|| 1.into()) / Some(gap).filter(Rational::is_positive)?;
        Some((ratio.floor().numer().to_string().len() as u32).saturating_sub(1))
    }

    fn of_truncated(&self, digits: &Decimal, is_negative: bool) -> Verdict {
        if let verdict @ (Some(true) | None) = self.starts_with(digits, is_negative) {
            return Verdict::of_statement(verdict);
        }
        let [low, high] = truncation_range(digits, is_negative);
        let middle = (low + high) / 2u32;
        let units = distance(&middle, self.value) / digits.unit() - Rational::from((1, 2));
        let units = units.ceil().numer().to_u64().unwrap_or(u64::MAX).max(1);
        Verdict::of_units(units, digits, self.value)
    }

    /// With `is_strict`, a decimal or a midpoint that is not correctly rounded is wrong.
    pub(super) fn verdict(&self, claim: &Claim, is_strict: bool) -> Verdict {
        let verdict = match &claim.form {
            Form::Printed(x) => Verdict::of_decimal(x, self.value),
            Form::Angle { digits, divisor } => {
                let ball = self.value.to_ball();
                let multiple = &ball * *divisor / Ball::pi(ball.precision());
                let multiple = Real::from_ball(&multiple, digits.length() + ANGLE_DIGITS);
                multiple.map_or(Verdict::Undecided, |x| Verdict::of_decimal(digits, &x))
            }
            Form::Truncated { digits, is_negative } => self.of_truncated(digits, *is_negative),
            Form::Exact(x) => Verdict::of_statement(self.equals(x)),
            Form::Inequality(bounds) => {
                Verdict::of_statement(all_hold(bounds.iter().map(|bound| self.keeps(bound))))
            }
            Form::Enclosure(x) => {
                let units = units_off(&x.mid, self.value);
                match lies_within(self.value, &x.midpoint(), &x.radius()) {
                    Verdict::Holds if units == 0 => Verdict::Correct,
                    // Another tool's ball need not have a correctly rounded midpoint.
                    verdict if !verdict.is_wrong() && (units == 0 || !is_strict) => verdict,
                    _ => Verdict::Wrong { units },
                }
            }
        };
        match verdict {
            Verdict::Off { units } if is_strict => Verdict::Wrong { units },
            verdict => verdict,
        }
    }

    /// What else there is to say of a claim with this verdict.
    pub(super) fn remarks(&self, claim: &Claim, verdict: Verdict) -> Remarks {
        let is_faulted = matches!(verdict, Verdict::Off { .. } | Verdict::Wrong { .. });
        let [_, high] = self.bounds();
        let is_too_high = match &claim.form {
            Form::Inequality(bounds) => {
                bounds.iter().any(|x| x.side == Side::Left && self.keeps(x) == Some(false))
            }
            _ => claim.ends().is_some_and(|[claimed, _]| claimed > high),
        };
        let is_truncated = match &claim.form {
            Form::Printed(x) => self.starts_with(x, high.is_negative()) == Some(true),
            _ => false,
        };
        Remarks {
            is_truncated: is_faulted && is_truncated,
            overstates: is_faulted && is_too_high && self.uniformity.is_some(),
            agreeing_digits: match &claim.form {
                Form::Exact(x) if verdict == Verdict::Undecided => self.agreeing_digits(x),
                _ => None,
            },
        }
    }
}
