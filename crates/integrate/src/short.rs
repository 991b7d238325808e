//! Midpoints of N = 2 to 7 limbs, on which MPFR spends more time around the arithmetic than in it.
//!
//! A product, a sum or a sum of two products is formed with one spare limb, and rounded once to
//! 64N − 1 bits. A result that fits, of operands that fit, has no error.

use std::array;

/// A number in [0, 1), with the most significant limb first.
pub(crate) type Fraction = [u64; 8];

/// Evaluates `$call` with the constant `$n` for a precision of 64·`$n` − 1 bits, or gives `None`.
macro_rules! with_limbs {
    ($precision:expr, $n:ident => $call:expr) => {
        $crate::short::with_limbs!($precision, $n => $call, 2 3 4 5 6 7)
    };
    ($precision:expr, $n:ident => $call:expr, $($count:literal)*) => {
        match $precision {
            $(bits if bits == 64 * $count - 1 => {
                const $n: usize = $count;
                $call
            })*
            _ => None,
        }
    };
}
pub(crate) use with_limbs;

/// The first `length` limbs of the product of that many limbs.
///
/// Each limb of a makes it less than 2 units too small: one for the tail of b that it misses, and one for
/// the low half of its last product.
#[inline(always)]
pub(crate) fn high_product(a: &Fraction, b: &Fraction, length: usize) -> Fraction {
    let mut product = [0; 8];
    macro_rules! rows {
        ($($i:literal)*) => {$(
            if $i < length {
                let mut carry = (u128::from(a[$i]) * u128::from(b[length - 1 - $i])) >> 64;
                for k in ($i + 1..length).rev() {
                    let sum = u128::from(a[$i]) * u128::from(b[k - 1 - $i]) + u128::from(product[k]) + carry;
                    (product[k], carry) = (sum as u64, sum >> 64);
                }
                product[$i] = carry as u64;
            }
        )*};
    }
    rows!(7 6 5 4 3 2 1 0);
    product
}

/// a + b or a − b on the first `length` limbs, modulo 1.
#[inline(always)]
pub(crate) fn signed_sum(a: &Fraction, b: &Fraction, subtracts: bool, length: usize) -> Fraction {
    let (mut sum, mut carry, flip) =
        ([0; 8], u128::from(subtracts), u64::from(subtracts).wrapping_neg());
    for k in (0..length).rev() {
        let total = u128::from(a[k]) + u128::from(b[k] ^ flip) + carry;
        (sum[k], carry) = (total as u64, total >> 64);
    }
    sum
}

/// The first `length` limbs of x/2^bits, and whether that drops anything.
#[inline(always)]
pub(crate) fn lowered(mut x: Fraction, bits: u64, length: usize) -> (Fraction, bool) {
    let mut dropped = 0;
    for _ in 0..(bits / 64).min(length as u64) {
        dropped |= x[length - 1];
        x = array::from_fn(|k| if 0 < k && k < length { x[k - 1] } else { 0 });
    }
    let pair =
        |high: u64, low: u64| ((u128::from(high) << 64 | u128::from(low)) >> (bits % 64)) as u64;
    let limb = |k: usize| pair(if k > 0 { x[k - 1] } else { 0 }, x[k]);
    (
        array::from_fn(|k| if k < length { limb(k) } else { 0 }),
        dropped | pair(x[length - 1], 0) != 0,
    )
}

/// The number ±`limbs`·2^`exponent`, in N + 1 limbs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Short<const N: usize> {
    pub(crate) limbs: Fraction,
    pub(crate) exponent: i64,
    pub(crate) is_negative: bool,
    /// If not, a product errs by less than 14 units of the last limb, and a sum by less than 16.
    pub(crate) is_exact: bool,
}

impl<const N: usize> Short<N> {
    /// Its exponent is below that of any product.
    pub(crate) const ZERO: Self =
        Self { limbs: [0; 8], exponent: -1 << 40, is_negative: false, is_exact: true };

    #[inline(always)]
    pub(crate) fn negated_if(self, flips: bool) -> Self {
        Self { is_negative: self.is_negative != flips, ..self }
    }

    /// The product of two exact numbers of N limbs. Lengths that add up to at most N + 1 drop nothing.
    #[inline(always)]
    pub(crate) fn mul(mut self, mut other: Self) -> Self {
        (self.limbs[N], other.limbs[N]) = (0, 0);
        let length = |x: &Fraction| x[..N].iter().rposition(|&limb| limb != 0).map_or(0, |k| k + 1);
        Self {
            limbs: high_product(&self.limbs, &other.limbs, N + 1),
            exponent: self.exponent + other.exponent,
            is_negative: self.is_negative != other.is_negative,
            is_exact: length(&self.limbs) + length(&other.limbs) <= N + 1,
        }
    }

    /// The sum of two products or exact numbers.
    ///
    /// Each is at least halved, so it errs by less than 7 of the new units, and drops less than one.
    #[inline(always)]
    pub(crate) fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent) + 1;
        let (a, a_drops) = lowered(self.limbs, (exponent - self.exponent) as u64, N + 1);
        let (b, b_drops) = lowered(other.limbs, (exponent - other.exponent) as u64, N + 1);
        let subtracts = self.is_negative != other.is_negative;
        let sum = signed_sum(&a, &b, subtracts, N + 1);
        // Both are below 1/2, so the top bit of a difference is its sign.
        let turns = subtracts & (sum[0] >> 63 != 0);
        Self {
            limbs: signed_sum(&[0; 8], &sum, turns, N + 1),
            exponent,
            is_negative: self.is_negative != turns,
            is_exact: self.is_exact & other.is_exact & !a_drops & !b_drops,
        }
    }

    /// The nearest number of 64N − 1 bits, with its top bit set unless it is zero, and the exponents of up
    /// to two powers of 2 whose sum bounds all errors.
    #[inline(always)]
    pub(crate) fn rounded(self) -> (Self, [Option<i64>; 2]) {
        let Self { limbs: mut x, mut exponent, .. } = self;
        let earlier = (!self.is_exact).then_some(exponent - 64 * (N as i64 + 1) + 4);
        while x[0] == 0 {
            if x[..=N].iter().all(|&limb| limb == 0) {
                return (Self::ZERO, [None, earlier]);
            }
            (x, exponent) = (array::from_fn(|k| if k < N { x[k + 1] } else { 0 }), exponent - 64);
        }
        let zeros = x[0].leading_zeros() % 64;
        let pair = |high: u64, low: u64| {
            ((u128::from(high) << 64 | u128::from(low)) << zeros >> 64) as u64
        };
        x = array::from_fn(
            |k| if k <= N { pair(x[k], if k < N { x[k + 1] } else { 0 }) } else { 0 },
        );
        exponent -= i64::from(zeros);
        let (half, mut unit) = (x[N - 1] & 1, [0; 8]);
        let rounding = (half | x[N] != 0).then_some(exponent - 64 * N as i64);
        // A tie goes to the even neighbour.
        unit[N - 1] = half & (u64::from(x[N] != 0) | x[N - 1] >> 1);
        x = signed_sum(&x, &unit, false, N);
        x[N - 1] &= !1;
        if x[0] == 0 {
            (x[0], exponent) = (1 << 63, exponent + 1);
        }
        (
            Self { limbs: x, exponent, is_negative: self.is_negative, is_exact: true },
            [rounding, earlier],
        )
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rug::{Integer, Rational};

    use crate::Ball;
    use crate::mid::{Mid, Rounded};

    /// Limbs of ones and zeros bring out carries, cancellation and results that fit.
    fn number() -> impl Strategy<Value = (Vec<u64>, usize, i32, bool)> {
        let limb = prop_oneof![any::<u64>(), Just(0), Just(u64::MAX), Just(1 << 63), 0..5u64];
        let exponent = prop_oneof![-1..2, 60..68, -600..600];
        (prop::collection::vec(limb, 7), 0..12usize, exponent, any::<bool>())
    }

    fn exact(x: &Mid) -> Rational {
        x.float().to_rational().unwrap()
    }

    #[test]
    fn a_tie_goes_where_mpfr_sends_it_and_no_precision_is_too_large() {
        for (limbs, odd) in itertools::iproduct!(2..8u32, [1, 3, 5, 7]) {
            let precision = 64 * limbs - 1;
            let [large, small] = [(1, precision as i32), (odd, 0)]
                .map(|(n, shift)| Ball::from_i64(n, precision).shift(shift));
            let by_mpfr = Mid::mpfr_sum(&large.mid, &small.mid, false).0;
            assert_eq!(exact(&(large + small).mid), exact(&by_mpfr));
        }
        assert_eq!(Ball::from_i64(1, u32::MAX).precision(), 1 << 28);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn results_are_within_their_errors_and_those_are_small(
            n in 3..8u32, numbers in [number(), number(), number(), number()], cancels in any::<bool>(), nudge in 0..500u32,
        ) {
            let precision = 64 * n - 1;
            let [a, b, mut c, mut d] = numbers.map(|(limbs, length, exponent, is_negative)| {
                let size = Integer::from_digits(&limbs[..length.min(7)], rug::integer::Order::Msf);
                let shift = exponent - size.significant_bits() as i32;
                Mid::from_scaled(precision, &if is_negative { -size } else { size }, shift).0
            });
            if cancels {
                (c, d) = (Mid::round(precision, exact(&a) + (exact(&c) >> nudge)).0, b.clone());
            }
            let check = |(mid, error): Rounded, terms: [Rational; 2], is_single: bool| {
                let (value, error) = (terms[0].clone() + &terms[1], error.to_float().to_rational().unwrap());
                let [x, y] = terms.map(Rational::abs);
                assert!((exact(&mid) - &value).abs() <= error && mid.precision() == precision);
                assert!(error <= ((value.clone().abs() * 1001u32 / 1000u32) + ((x + y) >> 50u32)) >> precision);
                assert!(!is_single || (error == 0) == Mid::round(precision, value).1.is_zero());
            };
            let [w, x, y, z] = [&a, &b, &c, &d].map(exact);
            check(a.mul(&b), [w.clone() * &x, Rational::new()], true);
            check(a.add(&c), [w.clone(), y.clone()], true);
            check(a.sub(&c), [w.clone(), -y.clone()], true);
            check(Mid::dot([&a, &b], [&c, &d], false), [w.clone() * &x, y.clone() * &z], false);
            check(Mid::dot([&a, &b], [&c, &d], true), [w * x, -y * z], false);
        }
    }
}
