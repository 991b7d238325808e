//! Intervals with dyadic ends, and proved signs of polynomials at such points.

use std::cmp::Ordering;

use rug::{Assign, Complete, Integer, Rational};

use crate::IntPoly;
use crate::small::Small;

/// The open interval (low, high) / 2^scale.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub(crate) low: Small,
    pub(crate) high: Small,
    pub(crate) scale: usize,
}

/// The number m / 2^scale.
pub(crate) fn to_rational(m: &Small, scale: usize) -> Rational {
    Rational::from(Integer::from(m.clone())) >> scale
}

/// Compares m / 2^scale with x.
pub(crate) fn cmp_rational(m: &Small, scale: usize, x: &Rational) -> Ordering {
    (m * &x.denom().into()).cmp(&(Small::from(x.numer()) << scale))
}

impl Interval {
    /// An interval whose closure holds [a, b] and is at most three times as long, for a < b.
    pub(crate) fn covering(a: &Rational, b: &Rational) -> Self {
        if a.is_integer() && b.is_integer() {
            return Self { low: a.numer().into(), high: b.numer().into(), scale: 0 };
        }
        let width = (b - a).complete();
        let scale = match (width.denom().significant_bits(), width.numer().significant_bits()) {
            _ if width >= 1 => 0,
            (below, above) => (below + 1 - above) as usize,
        };
        let (low, high) = ((a << scale).complete().floor(), (b << scale).complete().ceil());
        Self { low: low.numer().into(), high: high.numer().into(), scale }
    }

    pub(crate) fn bounds(&self) -> (Rational, Rational) {
        (to_rational(&self.low, self.scale), to_rational(&self.high, self.scale))
    }

    /// The width times 2^scale.
    pub(crate) fn span(&self) -> Small {
        &self.high - &self.low
    }

    /// An exponent e with 2^(e−1) ≤ width < 2^e.
    pub(crate) fn log_width(&self) -> i64 {
        self.span().bits() as i64 - self.scale as i64
    }

    pub(crate) fn halves(&self) -> (Self, Self) {
        let (middle, scale) = (&self.low + &self.high, self.scale + 1);
        let left = Self { low: &self.low << 1, high: middle.clone(), scale };
        (left, Self { low: middle, high: &self.high << 1, scale })
    }

    /// The part from cell `first`, `count` cells long, when the interval is cut into 2^bits cells.
    pub(crate) fn cells(&self, bits: usize, first: &Small, count: i128) -> Self {
        let (span, mut low) = (self.span(), &self.low << bits);
        low.add_product(&span, first);
        Self { high: span * &count.into() + &low, low, scale: self.scale + bits }
    }
}

/// What an isolation algorithm finds in an open interval.
#[derive(Debug, Default)]
pub(crate) struct Isolated {
    /// Roots that a bisection hit.
    pub(crate) exact: Vec<Rational>,
    /// Disjoint intervals that hold one of the other roots each.
    pub(crate) intervals: Vec<Interval>,
}

/// An approximation `mantissa` / 2^scale whose sign is that of the true value.
#[derive(Debug)]
pub(crate) struct Value {
    pub(crate) mantissa: Small,
    pub(crate) scale: usize,
}

impl Value {
    pub(crate) fn sign(&self) -> Ordering {
        self.mantissa.sign()
    }
}

/// Horner's rule for p(m / 2^scale)·2^fraction, with each product rounded down.
fn horner(p: &IntPoly, m: &Integer, scale: usize, fraction: usize, room: usize) -> Integer {
    let [mut value, mut scratch] = [room; 2].map(Integer::with_capacity);
    value.assign(p.leading() << fraction);
    for c in p.coeffs().iter().rev().skip(1) {
        scratch.assign(&value * m);
        scratch >>= scale;
        value.assign(c << fraction);
        value += &scratch;
    }
    value
}

/// The same number, if all but the products fit in a word.
fn horner_in_words(p: &IntPoly, m: &Small, scale: usize, fraction: usize) -> Option<i128> {
    let (m, up) = (i128::from(i64::try_from(m.word()?).ok()?), 64usize.checked_sub(scale)?);
    let raised = |n: i128, bits| (Small::from(n) << bits).word();
    p.coeffs().iter().rev().try_fold(0i128, |value, c| {
        let (high, low) = (raised((value >> 64) * m, up)?, (i128::from(value as u64) * m) >> scale);
        high.checked_add(low)?.checked_add(raised(c.to_i128()?, fraction)?)
    })
}

/// p(m / 2^scale) with a relative error below 2^−accuracy, and so with the right sign.
///
/// Horner's rule runs in fixed point with F fractional bits. Each step truncates by less than one
/// unit and multiplies the earlier error by |x|, so after n steps the error is below
/// n·max(1, |x|)ⁿ units. With F = n·scale nothing is truncated, which ends the loop.
pub(crate) fn value_at(p: &IntPoly, m: &Small, scale: usize, accuracy: usize) -> Value {
    let n = p.degree();
    let log_x = m.bits().saturating_sub(scale);
    let log_error = (usize::BITS - n.leading_zeros()) as usize + n * log_x;
    let mut fraction = scale + accuracy + log_error + 8;
    loop {
        fraction = fraction.min(n * scale);
        let room = || fraction + scale + log_error + p.leading().significant_bits() as usize + 192;
        let mantissa = horner_in_words(p, m, scale, fraction)
            .map_or_else(|| m.lend(|m| horner(p, m, scale, fraction, room())).into(), Small::from);
        if fraction == n * scale || mantissa.bits() > log_error + accuracy + 1 {
            return Value { mantissa, scale: fraction };
        }
        fraction *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_give_the_same_value_or_none() {
        let mut found = 0;
        let points = [0, 1, -1, 12_345_678_901, -987_654_321_987_654_321, i64::MAX, i64::MIN];
        for (m, scale, fraction, size) in itertools::iproduct!(
            points,
            [0, 1, 33, 60, 63, 64, 65],
            [0, 40, 64, 85, 126],
            [0, 20, 40, 61]
        ) {
            let p = IntPoly::new([3i128, -2, 0, 1, -3].map(|c| (c << size) + 1));
            if let Some(value) = horner_in_words(&p, &i128::from(m).into(), scale, fraction) {
                assert_eq!(value, horner(&p, &m.into(), scale, fraction, 0));
                found += 1;
            }
        }
        assert!((400..800).contains(&found), "{found}");
    }

    #[test]
    fn truncated_evaluation_keeps_the_sign_and_the_accuracy_beside_a_multiple_root() {
        for (root, power) in [((1, 3), 9), ((1000, 7), 12), ((-5, 3), 21)] {
            let root = Rational::from(root);
            let p = IntPoly::with_root(&root).pow(power);
            for scale in [1usize, 7, 30, 64, 200] {
                let nearest = (&root << scale).complete().floor().into_numer_denom().0;
                for m in (-1i32..=2).map(|step| Small::from((&nearest + step).complete())) {
                    let (value, exact) =
                        (value_at(&p, &m, scale, 5), p.eval(&to_rational(&m, scale)));
                    let error = to_rational(&value.mantissa, value.scale) - &exact;
                    assert!(error.abs() * 32 <= exact.abs());
                }
            }
        }
    }
}
