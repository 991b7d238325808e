//! A Sturm sequence of a large polynomial, in floating point with error bounds.
//!
//! The exact sequence has integers that grow with the degree, and only its signs are needed. This one
//! starts from p and the remainder of h·p′, where h = u² + 1 is positive, so it counts the roots of p all
//! the same. A pseudo-random u makes each degree fall by one, whatever symmetry p has. Where a leading
//! coefficient or a sign is not proved, there is no answer, and the caller tries more bits and another u.

use std::cmp::Ordering;

use itertools::Itertools;
use rug::float::Round;
use rug::ops::{AddAssignRound, DivAssignRound, SubAssignRound};
use rug::{Float, Integer};

use crate::dyadic::value_at;
use crate::small::Small;
use crate::{Cancel, Error, IntPoly};

const RADIUS_BITS: u32 = 30;

/// A number within `rad` of `mid`.
#[derive(Clone, Debug)]
struct Near {
    mid: Float,
    rad: Float,
}

fn size(x: &Float, way: Round) -> Float {
    Float::with_val_round(RADIUS_BITS, &*x.as_abs(), way).0
}

impl Near {
    /// Adds a unit in the last place, if the midpoint was rounded.
    fn rounded(mid: Float, direction: Ordering, mut rad: Float) -> Self {
        if direction.is_ne() {
            let exponent = mid
                .get_exp()
                .map_or(rug::float::exp_min(), |e| e.saturating_sub_unsigned(mid.prec()));
            rad.add_assign_round(
                Float::with_val_round(2, Float::u_exp(1, exponent), Round::Up).0,
                Round::Up,
            );
        }
        Self { mid, rad }
    }

    fn new(n: &Integer, scale: usize, precision: u32) -> Self {
        let (mid, direction) = Float::with_val_round(precision, n, Round::Nearest);
        let Self { mid, rad } = Self::rounded(mid, direction, Float::new(RADIUS_BITS));
        Self { mid: mid >> scale, rad: rad >> scale }
    }

    fn sign(&self) -> Option<Ordering> {
        (self.mid.is_normal() && *self.mid.as_abs() > self.rad).then(|| self.mid.cmp0())?
    }

    /// The bits of the midpoint that are worth computing with, and a few more.
    fn useful_bits(&self) -> u32 {
        let known = self
            .mid
            .get_exp()
            .zip(self.rad.get_exp())
            .map(|(mid, rad)| i64::from(mid) - i64::from(rad) + 40);
        known
            .map_or(self.mid.prec(), |known| known.clamp(40, self.mid.prec().max(40).into()) as u32)
    }

    fn shortened(&self, precision: u32) -> Self {
        let (mid, direction) = Float::with_val_round(precision, &self.mid, Round::Nearest);
        Self::rounded(mid, direction, self.rad.clone())
    }

    /// a·b − c. The product errs by at most (|a| + r)·s + |b|·r.
    fn times_less(a: &Self, b: &Self, c: &Self, precision: u32) -> Self {
        let (mut rad, mut reach) = (c.rad.clone(), size(&a.mid, Round::Up));
        reach.add_assign_round(&a.rad, Round::Up);
        rad.add_assign_round(&reach * &b.rad, Round::Up);
        rad.add_assign_round(&size(&b.mid, Round::Up) * &a.rad, Round::Up);
        let (product, direction) =
            Float::with_val_round(precision, &a.mid * &b.mid, Round::Nearest);
        let Self { mut mid, rad } = Self::rounded(product, direction, rad);
        let direction = mid.sub_assign_round(&c.mid, Round::Nearest);
        Self::rounded(mid, direction, rad)
    }

    /// a/b, which errs by at most (r + |a/b|·s)/(|b| − s), unless b may be zero.
    fn over(a: &Self, b: &Self, precision: u32) -> Option<Self> {
        let (mut below, mut ratio, mut rad) =
            (size(&b.mid, Round::Down), size(&a.mid, Round::Up), a.rad.clone());
        ratio.div_assign_round(&below, Round::Up);
        below.sub_assign_round(&b.rad, Round::Down);
        rad.add_assign_round(&ratio * &b.rad, Round::Up);
        rad.div_assign_round(&below, Round::Up);
        let (mid, direction) = Float::with_val_round(precision, &a.mid / &b.mid, Round::Nearest);
        (below > 0).then(|| Self::rounded(mid, direction, rad))
    }

    fn neg(self) -> Self {
        Self { mid: -self.mid, ..self }
    }
}

/// The quotient, and the negated remainder, unless the divisor's leading coefficient may be zero.
fn divide(mut a: Vec<Near>, b: &[Near]) -> Option<(Vec<Near>, Vec<Near>)> {
    let ((lead, lower), mut quotient) = (b.split_last()?, Vec::new());
    let precision = b.iter().map(Near::useful_bits).max()?;
    while a.len() > lower.len() {
        let q = Near::over(&a.pop()?, lead, precision)?;
        let step = |(r, d): (&mut Near, &Near)| *r = Near::times_less(&q, d, r, precision).neg();
        a.iter_mut().rev().zip(lower.iter().rev()).for_each(step);
        quotient.push(q);
    }
    Some((quotient, a.into_iter().map(Near::neg).collect()))
}

/// The sequence p₀ = p, p₁, …, pₙ, held as its last member and the lines qₖ with pₖ₋₁ = qₖ·pₖ − pₖ₊₁.
#[derive(Debug)]
pub(crate) struct BallSturm<'a> {
    p: &'a IntPoly,
    /// Each with its slope first.
    quotients: Vec<Vec<Near>>,
    last: Near,
    precision: u32,
}

impl<'a> BallSturm<'a> {
    /// For a squarefree p that is not constant.
    pub(crate) fn new(
        p: &'a IntPoly,
        precision: u32,
        cancel: &Cancel,
    ) -> Result<Option<Self>, Error> {
        let mut state = u64::from(precision);
        let u = IntPoly::new((0..=p.degree() / 2).map(|_| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (state >> 56) as i8 | 1
        }));
        let enclose =
            |p: &IntPoly| p.coeffs().iter().map(|c| Near::new(c, 0, precision)).collect_vec();
        let (mut a, slope) =
            (enclose(p), enclose(&-(&(&u.pow(2) + &IntPoly::constant(1)) * &p.derivative())));
        let (mut step, mut quotients) = (divide(slope, &a), Vec::new());
        while let Some((quotient, b)) = step {
            cancel.check()?;
            quotients.push(quotient);
            if b.is_empty() {
                // The first quotient is that of h·p′, which is no member.
                quotients.remove(0);
                return Ok(a.pop().map(|last| Self { p, quotients, last, precision }));
            }
            (step, a) = (divide(a, &b), b);
        }
        Ok(None)
    }

    /// The sign changes at m / 2^scale. A member whose sign is not known does not matter if its
    /// neighbours' signs are opposite.
    pub(crate) fn changes(&self, m: &Small, scale: usize) -> Option<usize> {
        let at_precision = |precision: u32| {
            let x = m.lend(|m| Near::new(m, scale, m.significant_bits().max(2)));
            let (mut later, mut value) =
                (Near::new(&Integer::new(), 0, 2), self.last.shortened(precision));
            let mut signs = vec![value.sign()];
            for line in self.quotients[1..].iter().rev() {
                let q =
                    Near::times_less(&line[0], &x, &line[1].shortened(precision).neg(), precision);
                (value, later) = (Near::times_less(&q, &value, &later, precision), value);
                signs.push(value.sign());
            }
            signs.push(Some(value_at(self.p, m, scale, 0).sign()));
            let is_harmless = |(a, b, c): (&Option<Ordering>, &Option<_>, &Option<Ordering>)| {
                b.is_some() || a.zip(*c).is_some_and(|(a, c)| a == c.reverse())
            };
            (signs[0].is_some() && signs.iter().tuple_windows().all(is_harmless)).then(|| {
                signs.into_iter().flatten().filter(|sign| sign.is_ne()).dedup().count() - 1
            })
        };
        [self.precision / 8, self.precision]
            .into_iter()
            .find_map(|precision| at_precision(precision.max(40)))
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::SturmSequence;

    #[test]
    fn each_operation_covers_the_corners_of_its_operands() {
        let near = |x: i32, rad: f64| Near {
            mid: Float::with_val(20, x) / 7,
            rad: Float::with_val(RADIUS_BITS, rad),
        };
        let ends = |x: &Near| -> [Rational; 2] {
            [-1, 1].map(|side| x.rad.to_rational().unwrap() * side + x.mid.to_rational().unwrap())
        };
        let covers = |x: &Near, value: Rational| ends(x)[0] <= value && value <= ends(x)[1];
        for (r, s, t) in itertools::iproduct!([0.0, 0.5], [0.0, 0.75], [0.0, 0.25]) {
            let (a, b, c) = (near(-23, r), near(11, s), near(5, t));
            for (x, y, z) in itertools::iproduct!(ends(&a), ends(&b), ends(&c)) {
                assert!(covers(&Near::times_less(&a, &b, &c, 12), x.clone() * &y - z));
                assert!(
                    covers(&Near::over(&a, &b, 12).unwrap(), x.clone() / y)
                        && covers(&a.shortened(5), x)
                );
            }
        }
        assert!(Near::over(&near(1, 0.0), &near(1, 0.2), 12).is_none());
    }

    #[test]
    fn a_count_is_right_or_is_withheld_at_any_precision() {
        let wilkinson = (1..=14).fold(IntPoly::constant(1), |p, k| &p * &IntPoly::new([-k, 4]));
        let shifted = &IntPoly::new([-1, 3]).pow(20) - &IntPoly::constant(2);
        for p in [wilkinson, shifted, IntPoly::new([0, -1, 0, 1]), IntPoly::new([-1, 2])] {
            let exact = SturmSequence::new(&p).unwrap();
            for precision in (40..400).step_by(9).chain([2000]) {
                let sequence = BallSturm::new(&p, precision, &Cancel::new()).unwrap();
                for m in -8i128..30 {
                    let count = sequence
                        .as_ref()
                        .and_then(|x| Some(x.changes(&(-9).into(), 3)? - x.changes(&m.into(), 3)?));
                    let truth = exact.count(&(-9, 8).into(), &(m, 8).into());
                    assert!(
                        count == Some(truth) || (count.is_none() && precision < 2000),
                        "{p} at {m}"
                    );
                }
            }
        }
    }
}
