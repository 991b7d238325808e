//! Balls in machine words, for the precision at which most work starts and ends.
//!
//! A midpoint of 127 bits is one `u128`, which computes as a [`Short`] of two limbs. A radius is an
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
use crate::short::Short;

/// The precision of a word.
pub(crate) const WORD_BITS: u32 = 127;

/// The exponents with which a midpoint enters, up to the sign.
pub(crate) const WORD_RANGE: i64 = 200;

/// The number ±`bits`·2^(`exponent` − 128). Unless it is zero, the top bit is set and the last is clear.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word {
    pub(crate) bits: u128,
    pub(crate) exponent: i32,
    pub(crate) is_negative: bool,
}

/// A rounded result, and what [`bound`] makes a bound of its distance from the exact one.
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

    /// A nearest integer, and what is left times 2¹²⁸, for a positive number from 1 to 2¹²⁶.
    pub(crate) fn split(self) -> Option<(i128, i128)> {
        let places =
            u32::try_from(128 - self.exponent).ok().filter(|places| (2..128).contains(places))?;
        let rest = (self.bits << (128 - places)) as i128;
        (!self.is_negative).then_some(((self.bits >> places) as i128 + i128::from(rest < 0), rest))
    }

    #[inline(always)]
    fn short(self) -> Short<2> {
        let limbs = [(self.bits >> 64) as u64, self.bits as u64, 0, 0, 0, 0, 0, 0];
        let exponent =
            if self.bits == 0 { Short::<2>::ZERO.exponent } else { self.exponent.into() };
        Short { limbs, exponent, is_negative: self.is_negative, is_exact: true }
    }

    #[inline(always)]
    fn rounded(value: Short<2>) -> Near {
        let (Short { limbs, exponent, is_negative, .. }, errors) = value.rounded();
        let [rounding, earlier] = errors.map(|error| error.map_or(0.0, |e| power_of_two(e as i32)));
        let bits = u128::from(limbs[0]) << 64 | u128::from(limbs[1]);
        (Self { bits, exponent: exponent as i32, is_negative }, rounding + earlier)
    }

    #[inline(always)]
    pub(crate) fn neg(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }

    #[inline(always)]
    pub(crate) fn mul(self, other: Self) -> Near {
        Self::rounded(self.short().mul(other.short()))
    }

    #[inline(always)]
    pub(crate) fn add(self, other: Self) -> Near {
        Self::rounded(self.short().add(other.short()))
    }

    /// The quotient by a word that is not zero, by two steps of long division.
    ///
    /// A divisor of two limbs lets Knuth's test correct each guessed limb fully. The rounding needs to
    /// know only whether a remainder is left.
    #[inline]
    pub(crate) fn div(self, other: Self) -> Near {
        let (high, low) = (other.bits >> 64, u128::from(other.bits as u64));
        let is_larger = self.bits >= other.bits;
        let (mut rest, mut limbs) = (self.bits >> u32::from(is_larger), [0; 8]);
        for limb in &mut limbs[..2] {
            let mut guess = (rest / high).min(u64::MAX.into());
            rest -= guess * high;
            while rest >> 64 == 0 && guess * low > rest << 64 {
                (guess, rest) = (guess - 1, rest + high);
            }
            (*limb, rest) = (guess as u64, (rest << 64).wrapping_sub(guess * low));
        }
        limbs[2] = u64::from(rest != 0);
        let exponent = i64::from(self.exponent - other.exponent) + i64::from(is_larger);
        Self::rounded(Short {
            limbs,
            exponent,
            is_negative: self.is_negative != other.is_negative,
            is_exact: true,
        })
    }
}

/// a·b + c·d.
#[inline]
pub(crate) fn dot([a, b]: [Word; 2], [c, d]: [Word; 2]) -> Near {
    Word::rounded(a.short().mul(b.short()).add(c.short().mul(d.short())))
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
            Word { bits: if zero == 0 { 0 } else { (bits | 1 << 127) & !1 }, exponent, is_negative }
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 60_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn words_are_as_near_as_mpfr_is(a in word(), b in word(), c in word(), n in any::<i64>(), scale in -900..900) {
            let x = Mid::from_word(a);
            let exact = |word: Word| Mid::from_word(word).float().to_rational().unwrap();
            let [p, q] = [a, b].map(exact);
            let mut results = vec![(a.add(b), p.clone() + &q), (a.add(b.neg()), p.clone() - &q), (a.mul(b), p.clone() * &q)];
            results.extend((b.bits != 0).then(|| (a.div(b), p.clone() / &q)));
            for ((word, error), value) in results {
                let rounding = Mid::round(WORD_BITS, &value).1.to_f64();
                prop_assert!((value - exact(word)).abs() <= bound(error).to_float() && error <= rounding * 2.001);
            }
            let ((word, error), terms) = (dot([a, b], [c, a]), [p.clone() * &q, exact(c) * &p]);
            prop_assert!((terms[0].clone() + &terms[1] - exact(word)).abs() <= bound(error).to_float());
            prop_assert!(error <= (terms.map(Rational::abs).into_iter().sum::<Rational>() * 1001u32 / 1000u32) >> WORD_BITS);
            let (size, float) = (x.float().clone().abs(), x.float());
            prop_assert!(a.size() <= size && a.size() * (1.0 + 2.0 * f64::EPSILON) >= size && a.to_f64() == float.to_f64());
            for precision in [127, 300] {
                let x = Ball::from_float(&float, precision) + Ball::from_i64(n, precision).shift(-170);
                let (whole, rest) = x.center().split();
                prop_assert!(rest.contains(&(x.midpoint().to_rational().unwrap() - whole)) && rest.magnitude() < 0.500_001);
            }
            prop_assert!(*Mid::from_word(Word::from_int(n.into())).float() == n);
            let radius = n.unsigned_abs() as f64 * power_of_two(scale);
            let (above, exact) = (bound(radius).to_float(), Rational::from_f64(radius).unwrap());
            prop_assert!(above >= (exact.clone() >> 45u32) + &exact && above <= (exact.clone() >> 29u32) + exact);
        }
    }
}
