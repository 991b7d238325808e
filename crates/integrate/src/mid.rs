//! Midpoints: MPFR numbers whose operations round to nearest and return a bound of the error.

use std::cmp::Ordering;
use std::ops::Deref;

use rug::float::Round;
use rug::ops::AssignRound;
use rug::{Float, Integer};

use crate::mag::Mag;

/// Keeps a precision within MPFR's range, and a midpoint below 32 MiB.
pub(crate) fn clamp_precision(precision: u32) -> u32 {
    precision.clamp(2, 1 << 28)
}

/// A finite MPFR number.
#[derive(Clone, Debug)]
pub(crate) struct Mid(Float);

/// A rounded result, and a bound of its distance from the exact one.
pub(crate) type Rounded = (Mid, Mag);

impl Mid {
    pub(crate) fn zero(precision: u32) -> Self {
        Self(Float::new(clamp_precision(precision)))
    }

    /// Rounds any value that rug can assign to a float.
    pub(crate) fn round<T>(precision: u32, value: T) -> Rounded
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (x, direction) =
            Float::with_val_round(clamp_precision(precision), value, Round::Nearest);
        if !x.is_finite() {
            return (Self::zero(precision), Mag::INFINITY);
        }
        // Half a unit in the last place, or the smallest number if the result underflowed.
        let half_ulp = x.get_exp().map_or(i64::MIN, |e| i64::from(e) - i64::from(x.prec()) - 1);
        let error =
            if direction.is_eq() { Mag::ZERO } else { Mag::pow2(half_ulp.max(1 - (1 << 30))) };
        (Self(x), error)
    }

    pub(crate) fn float(&self) -> impl Deref<Target = Float> {
        &self.0
    }

    pub(crate) fn precision(&self) -> u32 {
        self.0.prec()
    }

    pub(crate) fn sign(&self) -> Ordering {
        self.0.cmp0().unwrap_or(Ordering::Equal)
    }

    /// The leading 32 bits m and an exponent e, with m · 2ᵉ ≤ |self| < (m + 1) · 2ᵉ.
    fn leading_bits(&self) -> Option<(u64, i64)> {
        let significand = self.0.get_significand()?;
        let top = Integer::as_limbs(&significand).last()?;
        Some((top >> 32, i64::from(self.0.get_exp()?) - 32))
    }

    pub(crate) fn upper(&self) -> Mag {
        self.leading_bits().map_or(Mag::ZERO, |(m, e)| Mag::up(m + 1, e))
    }

    pub(crate) fn lower(&self) -> Mag {
        self.leading_bits().map_or(Mag::ZERO, |(m, e)| Mag::down(m, e))
    }

    pub(crate) fn neg(self) -> Self {
        Self(-self.0)
    }

    pub(crate) fn add(&self, other: &Self) -> Rounded {
        Self::round(self.precision().max(other.precision()), &self.0 + &other.0)
    }

    pub(crate) fn sub(&self, other: &Self) -> Rounded {
        Self::round(self.precision().max(other.precision()), &self.0 - &other.0)
    }

    pub(crate) fn mul(&self, other: &Self) -> Rounded {
        Self::round(self.precision().max(other.precision()), &self.0 * &other.0)
    }

    pub(crate) fn div(&self, other: &Self) -> Rounded {
        Self::round(self.precision().max(other.precision()), &self.0 / &other.0)
    }

    pub(crate) fn sqrt(&self) -> Rounded {
        Self::round(self.precision(), self.0.sqrt_ref())
    }

    pub(crate) fn mul_int(&self, n: i64) -> Rounded {
        Self::round(self.precision(), &self.0 * n)
    }

    pub(crate) fn div_int(&self, n: i64) -> Rounded {
        Self::round(self.precision(), &self.0 / n)
    }

    pub(crate) fn shift(&self, bits: i32) -> Rounded {
        Self::round(self.precision(), &self.0 << bits)
    }
}
