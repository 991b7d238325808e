//! Root isolation by Descartes' rule of signs, in the Bernstein basis.
//!
//! The sign changes v of the Bernstein coefficients on an interval exceed the number of roots
//! inside by an even number, so v = 0 and v = 1 decide. The count is subadditive: if a part of an
//! interval has the same v as the whole, the rest holds no root. That lets a Newton step jump
//! into a cluster which bisection would approach one bit at a time.

use itertools::Itertools;
use rug::{Complete, Integer, Rational};

use crate::dyadic::{Interval, Isolated, to_rational};
use crate::int_poly::taylor_shift;
use crate::{Cancel, Error, IntPoly, parallel};

/// The first jump aims at a part 2⁻⁴ as long, after this many bisections that split nothing off.
const FIRST_JUMP: usize = 4;

struct Node {
    interval: Interval,
    /// A positive multiple of the Bernstein coefficients on the interval.
    coeffs: Vec<Integer>,
    changes: usize,
    /// The bits that the next jump tries to gain. Below [`FIRST_JUMP`] it counts idle bisections.
    reach: usize,
}

impl Node {
    fn new(interval: Interval, coeffs: Vec<Integer>) -> Self {
        let signs = coeffs.iter().map(Integer::cmp0).filter(|sign| sign.is_ne());
        let changes = signs.dedup().count().saturating_sub(1);
        Self { interval, coeffs, changes, reach: 0 }
    }

    /// With q(x) = p(low + width·x), the polynomial (1 + x)ⁿ q(1/(1 + x)) is Σ C(n, k) bₙ₋ₖ xᵏ.
    fn from_polynomial(p: &IntPoly, interval: Interval) -> Self {
        let q =
            p.affine(&interval.low, &interval.span(), &(Integer::ONE << interval.scale).complete());
        let mut coeffs: Vec<Integer> = q.coeffs().iter().rev().cloned().collect();
        taylor_shift(&mut coeffs, Integer::ONE);
        coeffs.reverse();
        // lcm(1, …, n + 1)/(n + 1) is the least common multiple of the C(n, k).
        let n = p.degree() as u32;
        let mut weight = (2..=n + 1).fold(Integer::from(1), Integer::lcm_u).div_exact_u(n + 1);
        for (k, c) in (0..n).zip(&mut coeffs) {
            *c *= &weight;
            weight = (weight * (k + 1)).div_exact_u(n - k);
        }
        coeffs[n as usize] *= weight;
        Self::new(interval, coeffs)
    }

    /// De Casteljau's algorithm at the midpoint, with the halvings left out.
    fn bisect(self) -> (Self, Self) {
        let mut right = self.coeffs;
        let n = right.len() - 1;
        let mut left = Vec::with_capacity(n + 1);
        for level in 0..=n {
            left.push((&right[0] << (n - level)).complete());
            for k in 0..n - level {
                let (low, high) = right.split_at_mut(k + 1);
                low[k] += &high[0];
            }
            right[n - level] <<= n - level;
        }
        let (first, second) = self.interval.halves();
        (Self::new(first, left), Self::new(second, right))
    }

    /// Guesses a cluster's place by Newton's step for a v-fold root from the left end, and
    /// returns the two cells around it if they keep all the sign changes.
    fn jump(&self, p: &IntPoly) -> Option<Self> {
        let slope = (&self.coeffs[0] - &self.coeffs[1]).complete() * p.degree();
        if slope.is_zero() {
            return None;
        }
        let place =
            ((&self.coeffs[0] * self.changes).complete() << self.reach).div_rem_round(slope).0;
        let last = (Integer::ONE << self.reach).complete() - 2u32;
        let first = (place - 1u32).clamp(&0, &last);
        let part = Self::from_polynomial(p, self.interval.cells(self.reach, &first, 2));
        (part.changes == self.changes).then_some(Self { reach: 2 * self.reach, ..part })
    }

    /// Narrows the search by a jump or a bisection, which may hit a root.
    fn split(self, p: &IntPoly) -> (Vec<Self>, Option<Rational>) {
        let (changes, mut reach) = (self.changes, self.reach + 1);
        if self.reach >= FIRST_JUMP {
            if let Some(part) = self.jump(p) {
                return (vec![part], None);
            }
            reach = self.reach / 2;
        }
        let (left, right) = self.bisect();
        let hit = right.coeffs[0]
            .is_zero()
            .then(|| to_rational(&right.interval.low, right.interval.scale));
        (
            [left, right]
                .map(|half| Self { reach: if half.changes == changes { reach } else { 0 }, ..half })
                .into(),
            hit,
        )
    }
}

/// Isolates the roots of a squarefree polynomial, not constant, in an open interval.
pub(crate) fn isolate(p: &IntPoly, interval: Interval, cancel: &Cancel) -> Result<Isolated, Error> {
    let mut found = Isolated::default();
    let mut level = vec![Node::from_polynomial(p, interval)];
    while !level.is_empty() {
        let (open, decided): (Vec<_>, Vec<_>) =
            std::mem::take(&mut level).into_iter().partition(|node| node.changes > 1);
        found
            .intervals
            .extend(decided.into_iter().filter(|node| node.changes == 1).map(|node| node.interval));
        for (parts, hit) in parallel::map(p, open, |node| cancel.check().map(|()| node.split(p)))? {
            level.extend(parts);
            found.exact.extend(hit);
        }
    }
    Ok(found)
}
