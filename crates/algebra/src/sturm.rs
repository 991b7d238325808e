//! Sturm sequences, and root isolation by them.

use std::cmp::Ordering;

use itertools::Itertools;
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use crate::dyadic::{Interval, Isolated, to_rational, value_at};
use crate::{Cancel, Error, IntPoly};

/// The Sturm sequence of a polynomial's squarefree part, which counts its distinct real roots.
///
/// ```
/// use arcangle_algebra::{IntPoly, SturmSequence};
///
/// let sturm = SturmSequence::new(&IntPoly::new([0, -1, 0, 1]))?; // t³ − t
/// assert_eq!(sturm.count(&(-1).into(), &5.into()), 2); // 0 and 1, but not −1
/// # Ok::<(), arcangle_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SturmSequence {
    /// Positive multiples of p, p′ and the negated remainders.
    polys: Vec<IntPoly>,
}

impl SturmSequence {
    /// The sequence of `p`. It takes memory cubic in the degree. Fails if `p` is zero.
    pub fn new(p: &IntPoly) -> Result<Self, Error> {
        if p.is_zero() {
            return Err(Error::ZeroPolynomial);
        }
        Self::of_squarefree(&p.squarefree_part(), usize::MAX, &Cancel::new())
    }

    /// Collins' subresultant sequence with every scale factor replaced by its absolute value.
    /// That changes the members by signs only, so the divisions stay exact.
    pub(crate) fn of_squarefree(
        p: &IntPoly,
        max_bytes: usize,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        // Member k has n − k coefficients, each a determinant of order 2k in those of p and p′.
        let n = p.degree();
        let entry_bits = p.bits() as usize + (n + 1).ilog2() as usize;
        if n.saturating_pow(3).saturating_mul(entry_bits) / 24 > max_bytes {
            return Err(Error::SturmLimit { bytes: max_bytes });
        }
        let mut polys = vec![p.clone(), p.derivative()];
        let (mut lead, mut scale) = (Integer::from(1), Integer::from(1));
        while let [.., a, b] = &polys[..]
            && !b.is_constant()
        {
            cancel.check()?;
            let gap = (a.degree() - b.degree()) as u32;
            let next = -pseudo_remainder(a, b).unscaled(&((&scale).pow(gap).complete() * &lead));
            lead = b.leading().clone().abs();
            scale = (&lead).pow(gap).complete().div_exact(&scale.pow(gap - 1));
            // A copy sheds the room that the coefficients took before their division.
            polys.push(next.clone());
        }
        Ok(Self { polys })
    }

    /// The number of distinct roots x with a < x ≤ b.
    pub fn count(&self, a: &Rational, b: &Rational) -> usize {
        self.changes(|p| p.sign_at(a)).saturating_sub(self.changes(|p| p.sign_at(b)))
    }

    fn changes(&self, sign: impl Fn(&IntPoly) -> Ordering) -> usize {
        self.polys.iter().map(sign).filter(|sign| sign.is_ne()).dedup().count().saturating_sub(1)
    }

    /// The sign changes just left and just right of m / 2^scale. They differ at a root.
    fn changes_around(&self, m: &Integer, scale: usize) -> (usize, usize) {
        let sign = |p: &IntPoly| value_at(p, m, scale, 0).sign();
        let right = self.changes(sign);
        (right + usize::from(sign(&self.polys[0]).is_eq()), right)
    }

    /// Isolates the roots in an open interval by bisection.
    pub(crate) fn isolate(&self, interval: Interval, cancel: &Cancel) -> Result<Isolated, Error> {
        let mut found = Isolated::default();
        let at_low = self.changes_around(&interval.low, interval.scale).1;
        let at_high = self.changes_around(&interval.high, interval.scale).0;
        let mut stack = vec![(interval, at_low, at_high)];
        while let Some((interval, at_low, at_high)) = stack.pop() {
            cancel.check()?;
            match at_low - at_high {
                0 => {}
                1 => found.intervals.push(interval),
                _ => {
                    let (left, right) = interval.halves();
                    let (before, after) = self.changes_around(&right.low, right.scale);
                    if before != after {
                        found.exact.push(to_rational(&right.low, right.scale));
                    }
                    stack.extend([(right, after, at_high), (left, at_low, before)]);
                }
            }
        }
        Ok(found)
    }
}

/// The remainder of |lc(b)|^(deg a − deg b + 1) · a on division by b.
fn pseudo_remainder(a: &IntPoly, b: &IntPoly) -> IntPoly {
    let b = if b.leading().is_negative() { -b.clone() } else { b.clone() };
    let lower = &b.coeffs()[..b.degree()];
    let mut rest = a.coeffs().to_vec();
    while rest.len() > lower.len() {
        let top = rest.pop().unwrap_or_default();
        rest.iter_mut().for_each(|r| *r *= b.leading());
        rest.iter_mut().rev().zip(lower.iter().rev()).for_each(|(r, d)| *r -= &top * d);
    }
    IntPoly::new(rest)
}
