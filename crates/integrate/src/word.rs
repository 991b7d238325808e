//! Balls in machine words, for the precision at which most work starts and ends.
//!
//! A midpoint of 127 bits is one `u128`, and is rounded exactly as MPFR rounds it. A radius is an
//! `f64`. [`Ball`] and [`ComplexBall`](crate::ComplexBall) take this way wherever their operands
//! allow it, so nothing above them knows of it.
//!
//! # The radii
//!
//! A midpoint that enters lies between 2^±200 or is zero, and so is a radius between 2⁻⁴⁰⁰ and 2²⁰⁰.
//! Each bound is built from their sizes by at most thirty sums, products, quotients and square
//! roots, in terms of at most two radii or one radius and three midpoints, and with no difference
//! that cancels more than a bit. So nothing overflows or underflows, and the `f64` is within 2⁻⁴⁵ of the exact bound. [`bound`]
//! enlarges it by more than that.

use crate::Ball;
use crate::mag::Mag;
use crate::mid::Mid;

/// The precision of a word.
pub(crate) const WORD_BITS: u32 = 127;

/// The exponents with which a midpoint enters, up to the sign.
pub(crate) const WORD_RANGE: i64 = 200;

const TOP: u128 = 1 << 127;

/// The number ±`bits`·2^(`exponent` − 128). Unless it is zero, the top bit is set and the last is clear.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word {
    pub(crate) bits: u128,
    pub(crate) exponent: i32,
    pub(crate) is_negative: bool,
}

/// A rounded result, and a bound of its distance from the exact one.
pub(crate) type Near = (Word, f64);

/// 2^exponent, within the normal range.
#[inline(always)]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// A radius above what a chain of `f64` operations stands for.
#[inline(always)]
pub(crate) fn bound(x: f64) -> Mag {
    let bits = (x * (1.0 + power_of_two(-40))).to_bits();
    if bits == 0 {
        return Mag::ZERO;
    }
    Mag::carried(((bits >> 21) as u32 | 1 << 31) as u64 + 1, (bits >> 52) as i64 - 1022)
}

impl Word {
    /// An integer below 2¹²⁷ in size.
    #[inline]
    pub(crate) fn from_int(n: i128) -> Self {
        let zeros = n.unsigned_abs().leading_zeros();
        Self {
            bits: n.unsigned_abs().wrapping_shl(zeros),
            exponent: 128 - zeros as i32,
            is_negative: n < 0,
        }
    }

    /// The absolute value, less at most 2⁻⁵² of it.
    #[inline(always)]
    pub(crate) fn size(self) -> f64 {
        let fraction = ((self.bits >> 63) as u64) >> 12;
        if self.bits == 0 {
            0.0
        } else {
            f64::from_bits(((self.exponent + 1022) as u64) << 52 | fraction)
        }
    }

    /// The nearest `f64`.
    pub(crate) fn to_f64(self) -> f64 {
        let size = ((self.bits >> 64) as u64 | u64::from(self.bits as u64 != 0)) as f64
            * power_of_two(self.exponent - 64);
        if self.is_negative { -size } else { size }
    }

    /// The nearest integer, and the even one of two, for a size from 1 to 2¹²⁶.
    pub(crate) fn nearest(self) -> Option<i128> {
        let places =
            u32::try_from(128 - self.exponent).ok().filter(|places| (2..128).contains(places))?;
        let (whole, rest) = ((self.bits >> places) as i128, self.bits << (128 - places));
        let size = whole + i128::from(rest > TOP || (rest == TOP && whole & 1 == 1));
        Some(if self.is_negative { -size } else { size })
    }

    /// Rounds high + low·2⁻¹²⁸ to nearest, with ties to even. It errs by at most half a unit.
    #[inline(always)]
    fn rounded(high: u128, low: u128, exponent: i32, is_negative: bool) -> Near {
        let is_up = high & 1 != 0 && (low != 0 || high & 2 != 0);
        let (bits, carries) = (high & !1).overflowing_add(u128::from(is_up) << 1);
        let exponent = exponent + i32::from(carries);
        let error = if (high & 1) | low == 0 { 0.0 } else { power_of_two(exponent - 128) };
        (Self { bits: bits | TOP, exponent, is_negative }, error)
    }

    #[inline(always)]
    pub(crate) fn neg(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }

    #[inline(always)]
    pub(crate) fn mul(self, other: Self) -> Near {
        if self.bits == 0 || other.bits == 0 {
            return Default::default();
        }
        let [(a, b), (c, d)] = [self.bits, other.bits].map(|x| (x >> 64, u128::from(x as u64)));
        let first = a * d + ((b * d) >> 64);
        let second = b * c + u128::from(first as u64);
        let (high, low) =
            (a * c + (first >> 64) + (second >> 64), second << 64 | u128::from((b * d) as u64));
        let (exponent, is_negative) =
            (self.exponent + other.exponent, self.is_negative != other.is_negative);
        let (high, low, exponent) = if high < TOP {
            (high << 1 | low >> 127, low << 1, exponent - 1)
        } else {
            (high, low, exponent)
        };
        Self::rounded(high, low, exponent, is_negative)
    }

    #[inline(always)]
    pub(crate) fn add(self, other: Self) -> Near {
        if self.bits == 0 || other.bits == 0 {
            return (if self.bits == 0 { other } else { self }, 0.0);
        }
        let (large, small) = if (self.exponent, self.bits) >= (other.exponent, other.bits) {
            (self, other)
        } else {
            (other, self)
        };
        // Far below the last place, it matters only that something is there.
        let (high, low) = match (large.exponent - small.exponent) as u32 {
            gap @ ..128 => (small.bits >> gap, (small.bits << 1) << (127 - gap)),
            128 => (0, small.bits),
            gap => (0, small.bits >> (gap - 128).min(127) | 1),
        };
        let (high, low, shift) = if large.is_negative == small.is_negative {
            match large.bits.overflowing_add(high) {
                (sum, true) => (sum >> 1 | TOP, sum << 127 | u128::from(low != 0), 1),
                (sum, false) => (sum, low, 0),
            }
        } else {
            // More than one bit cancels only across a gap of 0 or 1, where `low` is zero.
            let (high, low) = (large.bits - high - u128::from(low != 0), low.wrapping_neg());
            match high.leading_zeros() {
                0 => (high, low, 0),
                1 => (high << 1 | low >> 127, low << 1, -1),
                128 => return Default::default(),
                zeros => (high << zeros, 0, -(zeros as i32)),
            }
        };
        Self::rounded(high, low, large.exponent + shift, large.is_negative)
    }
}

/// a·b + c·d, with all three rounding errors.
#[inline]
pub(crate) fn dot([a, b]: [Word; 2], [c, d]: [Word; 2]) -> Near {
    let ((x, x_error), (y, y_error)) = (a.mul(b), c.mul(d));
    let (sum, error) = x.add(y);
    (sum, x_error + y_error + error)
}

impl Ball {
    #[inline(always)]
    pub(crate) fn word(&self) -> Option<(Word, f64)> {
        Some((self.mid.word()?, self.rad.to_short_f64()?))
    }

    /// Both operands, if their result has a word's precision.
    #[inline(always)]
    pub(crate) fn words(&self, other: &Self) -> Option<[(Word, f64); 2]> {
        if self.precision().max(other.precision()) != WORD_BITS {
            return None;
        }
        Some([self.word()?, other.word()?])
    }

    /// A rounded midpoint, widened by the error that the operands' radii cause.
    #[inline(always)]
    pub(crate) fn from_near((word, rounding): Near, propagated: f64) -> Self {
        Self { mid: Mid::from_word(word), rad: bound(rounding + propagated) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rug::Rational;

    use super::*;

    /// Long runs of ones and zeros bring out ties, carries and cancellation.
    fn word() -> impl Strategy<Value = Word> {
        let run = || (0u32..128, 0u32..128).prop_map(|(a, b)| (u128::MAX >> a) ^ (u128::MAX >> b));
        let bits = prop_oneof![
            any::<u128>(),
            run(),
            run().prop_map(|x| !x),
            (run(), run()).prop_map(|(a, b)| a ^ b),
            (0u128..9)
        ];
        let exponent = prop_oneof![0..3, 126..132, -130..130];
        (bits, exponent, any::<bool>(), 0..30).prop_map(|(bits, exponent, is_negative, zero)| {
            Word { bits: if zero == 0 { 0 } else { (bits | TOP) & !1 }, exponent, is_negative }
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 60_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn words_round_as_mpfr_does(a in word(), b in word(), n in any::<i64>(), scale in -900..900) {
            let [x, y] = [a, b].map(Mid::from_word);
            for ((word, error), (mid, rounding)) in [(a.add(b), x.add(&y)), (a.add(b.neg()), x.sub(&y)), (a.mul(b), x.mul(&y))] {
                prop_assert!(*Mid::from_word(word).float() == *mid.float() && error == rounding.to_f64());
            }
            let (size, float) = (x.float().clone().abs(), x.float());
            prop_assert!(a.size() <= size && a.size() * (1.0 + 2.0 * f64::EPSILON) >= size && a.to_f64() == float.to_f64());
            prop_assert!(a.bits == 0 || a.nearest().is_none_or(|n| float.to_integer().unwrap() == n));
            prop_assert!(*Mid::from_word(Word::from_int(n.into())).float() == n);
            let radius = n.unsigned_abs() as f64 * power_of_two(scale);
            let (above, exact) = (bound(radius).to_float(), Rational::from_f64(radius).unwrap());
            prop_assert!(above >= (exact.clone() >> 45u32) + &exact && above <= (exact.clone() >> 29u32) + exact);
        }
    }
}
