//! Intervals with dyadic ends, and proved signs of polynomials at such points.

use std::cmp::Ordering;

use rug::{Assign, Complete, Integer, Rational};

use crate::IntPoly;

/// The open interval (low, high) / 2^scale.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub(crate) low: Integer,
    pub(crate) high: Integer,
    pub(crate) scale: usize,
}

/// The number m / 2^scale.
pub(crate) fn to_rational(m: &Integer, scale: usize) -> Rational {
    Rational::from(m) >> scale
}

impl Interval {
    /// An interval whose closure holds [a, b] and is at most three times as long, for a < b.
    pub(crate) fn covering(a: &Rational, b: &Rational) -> Self {
        let width = (b - a).complete();
        let scale = match (width.denom().significant_bits(), width.numer().significant_bits()) {
            _ if width >= 1 => 0,
            (below, above) => (below + 1 - above) as usize,
        };
        let (low, high) = ((a << scale).complete().floor(), (b << scale).complete().ceil());
        Self { low: low.into_numer_denom().0, high: high.into_numer_denom().0, scale }
    }

    pub(crate) fn bounds(&self) -> (Rational, Rational) {
        (to_rational(&self.low, self.scale), to_rational(&self.high, self.scale))
    }

    /// The width times 2^scale.
    pub(crate) fn span(&self) -> Integer {
        (&self.high - &self.low).complete()
    }

    /// An exponent e with 2^(e−1) ≤ width < 2^e.
    pub(crate) fn log_width(&self) -> i64 {
        i64::from(self.span().significant_bits()) - self.scale as i64
    }

    pub(crate) fn halves(&self) -> (Self, Self) {
        let (middle, scale) = ((&self.low + &self.high).complete(), self.scale + 1);
        let left = Self { low: (&self.low << 1u32).complete(), high: middle.clone(), scale };
        (left, Self { low: middle, high: (&self.high << 1u32).complete(), scale })
    }

    /// The part from cell `first`, `count` cells long, when the interval is cut into 2^bits cells.
    pub(crate) fn cells(&self, bits: usize, first: &Integer, count: u32) -> Self {
        let span = self.span();
        let low = (&self.low << bits).complete() + &span * first;
        Self { high: span * count + &low, low, scale: self.scale + bits }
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
    pub(crate) mantissa: Integer,
    pub(crate) scale: usize,
}

impl Value {
    pub(crate) fn sign(&self) -> Ordering {
        self.mantissa.cmp0()
    }
}

/// p(m / 2^scale) with a relative error below 2^−accuracy, and so with the right sign.
///
/// Horner's rule runs in fixed point with F fractional bits. Each step truncates by less than one
/// unit and multiplies the earlier error by |x|, so after n steps the error is below
/// n·max(1, |x|)ⁿ units. With F = n·scale nothing is truncated, which ends the loop.
pub(crate) fn value_at(p: &IntPoly, m: &Integer, scale: usize, accuracy: usize) -> Value {
    let n = p.degree();
    let log_x = (m.significant_bits() as usize).saturating_sub(scale);
    let log_error = (usize::BITS - n.leading_zeros()) as usize + n * log_x;
    let mut fraction = scale + accuracy + log_error + 8;
    loop {
        fraction = fraction.min(n * scale);
        let room = fraction + scale + log_error + p.leading().significant_bits() as usize + 192;
        let [mut mantissa, mut scratch] = [room; 2].map(Integer::with_capacity);
        mantissa.assign(p.leading() << fraction);
        for c in p.coeffs().iter().rev().skip(1) {
            scratch.assign(&mantissa * m);
            scratch >>= scale;
            mantissa.assign(c << fraction);
            mantissa += &scratch;
        }
        if fraction == n * scale || mantissa.significant_bits() as usize > log_error + accuracy + 1
        {
            return Value { mantissa, scale: fraction };
        }
        fraction *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn truncated_evaluation_keeps_the_sign_and_the_accuracy_beside_a_multiple_root() {
        for (root, power) in [((1, 3), 9), ((1000, 7), 12), ((-5, 3), 21)] {
            let root = Rational::from(root);
            let p = IntPoly::with_root(&root).pow(power);
            for scale in [1usize, 7, 30, 64, 200] {
                let nearest = (&root << scale).complete().floor().into_numer_denom().0;
                for m in (-1i32..=2).map(|step| (&nearest + step).complete()) {
                    let (value, exact) =
                        (value_at(&p, &m, scale, 5), p.eval(&to_rational(&m, scale)));
                    let error = to_rational(&value.mantissa, value.scale) - &exact;
                    assert!(error.abs() * 32 <= exact.abs());
                }
            }
        }
    }
}
