//! Magnitudes: the small non-negative numbers that radii and bounds are made of.

use std::ops::{Add, Mul};

use rug::Float;
use rug::float::{Round, Special};

/// The number `mantissa` · 2^(`exponent` − 32), zero, or infinity.
///
/// `+`, `*` and the plain methods round up; those named `…_down` round down. Exponents reach
/// ±2⁶⁰, far past MPFR's ±2³⁰, and saturate in the direction of the rounding beyond that.
/// The field order makes the derived comparison the numerical one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mag {
    exponent: i64,
    /// In [2³¹, 2³²), or 0 for zero.
    mantissa: u64,
}

const MAX_EXPONENT: i64 = 1 << 60;
const HALF: u64 = 1 << 31;

impl Mag {
    pub(crate) const ZERO: Self = Self { exponent: -MAX_EXPONENT - 1, mantissa: 0 };
    pub(crate) const ONE: Self = Self { exponent: 1, mantissa: HALF };
    pub(crate) const INFINITY: Self = Self { exponent: MAX_EXPONENT + 1, mantissa: HALF };

    /// Rounds m · 2ᵉ up.
    #[inline]
    pub(crate) fn up(m: u64, e: i64) -> Self {
        if m == 0 {
            return Self::ZERO;
        }
        let zeros = m.leading_zeros();
        let top = m << zeros;
        let mantissa = (top >> 32) + u64::from(top as u32 != 0);
        let carry = mantissa >> 32;
        let exponent = e + 64 - i64::from(zeros) + carry as i64;
        if exponent > MAX_EXPONENT {
            return Self::INFINITY;
        }
        Self { exponent: exponent.max(-MAX_EXPONENT), mantissa: mantissa >> carry }
    }

    /// Rounds m · 2ᵉ down.
    #[inline]
    pub(crate) fn down(m: u64, e: i64) -> Self {
        let exponent = e + 64 - i64::from(m.leading_zeros());
        if m == 0 || exponent < -MAX_EXPONENT {
            return Self::ZERO;
        }
        Self { exponent: exponent.min(MAX_EXPONENT), mantissa: m << m.leading_zeros() >> 32 }
    }

    #[inline]
    pub(crate) fn pow2(e: i64) -> Self {
        Self::up(1, e)
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0
    }

    #[inline]
    pub(crate) fn is_finite(self) -> bool {
        self.exponent <= MAX_EXPONENT
    }

    /// The e with 2^(e−1) ≤ self < 2ᵉ. It is beyond ±2⁶⁰ for infinity and zero.
    #[inline]
    pub(crate) fn exponent(self) -> i64 {
        self.exponent
    }

    /// An estimate of the logarithm, for choices that are checked afterwards.
    pub(crate) fn log2(self) -> f64 {
        (self.mantissa as f64).log2() + (self.exponent - 32) as f64
    }

    /// The product with 2^bits, for |bits| ≤ 2⁶⁰.
    #[inline]
    pub(crate) fn shift(self, bits: i64) -> Self {
        if self.is_finite() { Self::up(self.mantissa, self.exponent - 32 + bits) } else { self }
    }

    /// The mantissa scaled to 2⁶² and shifted right to a larger exponent: rounded down, and up.
    #[inline]
    fn aligned(self, exponent: i64) -> (u64, u64) {
        let (wide, gap) = (self.mantissa << 30, (exponent - self.exponent).min(63));
        (wide >> gap, (wide + ((1 << gap) - 1)) >> gap)
    }

    pub(crate) fn add_down(self, other: Self) -> Self {
        let (large, small) = (self.max(other), self.min(other));
        Self::down((large.mantissa << 30) + small.aligned(large.exponent).0, large.exponent - 62)
    }

    /// The difference, or zero if it is negative.
    #[inline]
    pub(crate) fn sub_down(self, other: Self) -> Self {
        if other >= self {
            return Self::ZERO;
        }
        Self::down((self.mantissa << 30) - other.aligned(self.exponent).1, self.exponent - 62)
    }

    #[inline]
    pub(crate) fn mul_down(self, other: Self) -> Self {
        Self::down(self.mantissa * other.mantissa, self.exponent + other.exponent - 64)
    }

    /// The quotient by a lower bound of the divisor. Division by zero gives infinity.
    #[inline]
    pub(crate) fn over(self, divisor: Self) -> Self {
        if divisor.is_zero() || !self.is_finite() {
            return Self::INFINITY;
        }
        Self::up(
            (self.mantissa << 32).div_ceil(divisor.mantissa),
            self.exponent - divisor.exponent - 32,
        )
    }

    /// The square root lies in [root, root + 1) · 2^exponent.
    fn sqrt_parts(self) -> (u64, i64) {
        let odd = self.exponent & 1;
        ((self.mantissa << (32 - odd)).isqrt(), (self.exponent + odd) / 2 - 32)
    }

    pub(crate) fn sqrt(self) -> Self {
        if self.is_zero() || !self.is_finite() {
            return self;
        }
        let (root, exponent) = self.sqrt_parts();
        Self::up(root + 1, exponent)
    }

    pub(crate) fn sqrt_down(self) -> Self {
        let (root, exponent) = self.sqrt_parts();
        Self::down(root, exponent)
    }

    pub(crate) fn pow(self, exponent: u32) -> Self {
        (0..exponent).fold(Self::ONE, |power, _| power * self)
    }

    pub(crate) fn pow_down(self, exponent: u32) -> Self {
        (0..exponent).fold(Self::ONE, |power, _| power.mul_down(self))
    }

    /// The same number, or the next one above it outside MPFR's exponent range.
    pub(crate) fn to_float(self) -> Float {
        let shift = (self.exponent - 32).max((rug::float::exp_min() - 32).into());
        match i32::try_from(shift) {
            Ok(shift) => {
                Float::with_val_round(32, Float::u_exp(self.mantissa as u32, shift), Round::Up).0
            }
            Err(_) => Float::with_val(32, Special::Infinity),
        }
    }
}

impl From<usize> for Mag {
    fn from(n: usize) -> Self {
        Self::up(n as u64, 0)
    }
}

impl Add for Mag {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        Self::up((large.mantissa << 30) + small.aligned(large.exponent).1, large.exponent - 62)
    }
}

impl Mul for Mag {
    type Output = Self;

    /// Zero times infinity is infinity, so that an undefined value stays visible.
    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.exponent.max(other.exponent) > MAX_EXPONENT {
            return Self::INFINITY;
        }
        Self::up(self.mantissa * other.mantissa, self.exponent + other.exponent - 64)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rug::Rational;

    use super::*;

    fn exact(x: Mag) -> Rational {
        x.to_float().to_rational().unwrap()
    }

    fn mag() -> impl Strategy<Value = Mag> {
        let mantissa =
            prop_oneof![Just(0), Just(1), Just(u64::from(u32::MAX)), 0..9u64, any::<u64>()];
        (mantissa, prop_oneof![-3i64..3, -90i64..90]).prop_map(|(m, e)| Mag::up(m, e))
    }

    /// Checks low ≤ value ≤ high, each within 2⁻²⁸ of it.
    fn assert_brackets(low: Rational, value: Rational, high: Rational) {
        assert!(low <= value && value <= high, "{low} {value} {high}");
        assert!((high - low) << 28 <= value);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn conversions_round_outward(m in prop_oneof![any::<u64>(), Just(u64::MAX), 0..9u64], e in -70i32..70) {
            assert_brackets(exact(Mag::down(m, e.into())), Rational::from(m) << e, exact(Mag::up(m, e.into())));
        }

        #[test]
        fn operations_round_the_way_they_say(a in mag(), b in mag()) {
            let (x, y) = (exact(a), exact(b));
            prop_assert_eq!(a.cmp(&b), x.cmp(&y));
            assert_brackets(exact(a.add_down(b)), x.clone() + &y, exact(a + b));
            assert_brackets(exact(a.mul_down(b)), x.clone() * &y, exact(a * b));
            assert_brackets(exact(a.pow_down(3)), x.clone() * &x * &x, exact(a.pow(3)));
            assert_brackets(exact(a.sqrt_down()).square(), x.clone(), exact(a.sqrt()).square());
            prop_assert_eq!(exact(a.shift(-5)), x.clone() >> 5);
            let difference = (x.clone() - &y).max(Rational::new());
            assert_brackets(exact(a.sub_down(b)), difference.clone(), difference);
            if b.is_zero() {
                prop_assert!(!a.over(b).is_finite());
            } else {
                assert_brackets(x.clone() / &y, x / y, exact(a.over(b)));
            }
        }
    }

    #[test]
    fn exponents_saturate_in_the_direction_of_rounding() {
        let (huge, tiny) = (Mag::pow2(MAX_EXPONENT - 1), Mag::pow2(-MAX_EXPONENT));
        assert!(huge.is_finite() && !(huge + huge).is_finite() && huge.mul_down(huge).is_finite());
        assert!(!(tiny * tiny).is_zero() && tiny.mul_down(tiny).is_zero());
        assert!(
            huge.to_float().is_infinite()
                && tiny.to_float() > 0
                && Mag::pow2(1 << 30).to_float().is_infinite()
        );
        for result in [
            Mag::INFINITY * Mag::ZERO,
            Mag::INFINITY + tiny,
            Mag::INFINITY.shift(-9),
            Mag::INFINITY.sqrt(),
        ] {
            assert!(!result.is_finite());
        }
        assert!(!Mag::INFINITY.over(huge).is_finite());
    }
}
