//! Root isolation by Descartes' rule of signs, in the Bernstein basis.
//!
//! The sign changes v of the Bernstein coefficients on an interval exceed the number of roots
//! inside by an even number, so v = 0 and v = 1 decide. The count is subadditive: if a part of an
//! interval has the same v as the whole, the rest holds no root. That lets a Newton step jump
//! into a cluster which bisection would approach one bit at a time.

use std::cmp::Reverse;

use itertools::Itertools;
use rug::{Complete, Integer, Rational};

use crate::dyadic::{Interval, Isolated, Value, to_rational, value_at};
use crate::int_poly::taylor_shift;
use crate::small::Small;
use crate::{Cancel, Error, IntPoly, parallel};

/// The first jump aims at a part 2⁻⁴ as long, after this many bisections that split nothing off.
const FIRST_JUMP: usize = 4;

struct Node {
    interval: Interval,
    /// A positive multiple of the Bernstein coefficients on the interval. A node with v = 1 is
    /// never split, and may have none.
    coeffs: Vec<Small>,
    changes: usize,
    /// The bits that the next jump tries to gain. Below [`FIRST_JUMP`] it counts idle bisections.
    reach: usize,
}

/// lcm(1, …, n), which gains a factor q at each power of a prime q.
fn lcm_up_to(n: u32) -> Small {
    (2..=n).fold(Small::ONE, |lcm, k| {
        let prime = (2..=k.isqrt()).find(|q| k % q == 0).unwrap_or(k);
        if prime.pow(k.ilog(prime)) == k { lcm * &i128::from(prime).into() } else { lcm }
    })
}

impl Node {
    fn new(interval: Interval, coeffs: Vec<Small>) -> Self {
        let signs = coeffs.iter().map(Small::sign).filter(|sign| sign.is_ne());
        let changes = signs.dedup().count().saturating_sub(1);
        Self { interval, coeffs, changes, reach: 0 }
    }

    /// With q(x) = p(low + width·x), the polynomial (1 + x)ⁿ q(1/(1 + x)) is Σ C(n, k) bₙ₋ₖ xᵏ.
    fn from_polynomial(p: &IntPoly, interval: Interval) -> Self {
        let mut coeffs =
            p.affine_coeffs(&interval.low, &interval.span(), &(Small::ONE << interval.scale));
        coeffs.reverse();
        taylor_shift(&mut coeffs, &Small::ONE);
        coeffs.reverse();
        // lcm(1, …, n + 1)/(n + 1) is the least common multiple of the C(n, k).
        let (n, word) = (p.degree() as u32, |k: u32| Small::from(i128::from(k)));
        let mut weight = lcm_up_to(n + 1).over(&word(n + 1));
        for (k, c) in (0..n).zip(&mut coeffs) {
            *c *= &weight;
            weight = (weight * &word(k + 1)).over(&word(n - k));
        }
        coeffs[n as usize] *= &weight;
        Self::new(interval, coeffs)
    }

    /// De Casteljau's algorithm at the midpoint, with the halvings left out.
    fn bisect(self) -> (Self, Self) {
        let mut right = self.coeffs;
        let n = right.len() - 1;
        // The padding keeps sums that two threads work on off one cache line, which would halve their speed.
        right.iter_mut().for_each(|c| c.reserve(n + 1536));
        let mut left = Vec::with_capacity(n + 1);
        for level in 0..=n {
            left.push(&right[0] << (n - level));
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
        let [start, next] = [0, 1].map(|k| Integer::from(self.coeffs[k].clone()));
        let slope = (&start - next) * p.degree();
        if slope.is_zero() {
            return None;
        }
        let place = ((start * self.changes) << self.reach).div_rem_round(slope).0;
        let last = (Integer::ONE << self.reach).complete() - 2u32;
        let first = (place - 1u32).clamp(&0, &last);
        let part = Self::from_polynomial(p, self.interval.cells(self.reach, &first.into(), 2));
        (part.changes == self.changes).then_some(Self { reach: 2 * self.reach, ..part })
    }

    /// The halves of a part, if each holds a root. With v = 2, three alternating signs account for all.
    fn pair_in(&self, p: &IntPoly, part: &Interval) -> Option<[Self; 2]> {
        let ((left, right), (low, high), (first, last)) =
            (part.halves(), self.interval.bounds(), part.bounds());
        let signs = [&left.low, &left.high, &right.high]
            .map(|m| value_at(p, m, left.scale, 1).sign() as i8);
        let is_inside = low <= first && last <= high;
        let leaf = |interval| Self { interval, coeffs: Vec::new(), changes: 1, reach: 0 };
        (self.changes == 2 && is_inside && matches!(signs, [1, -1, 1] | [-1, 1, -1]))
            .then(|| [left, right].map(leaf))
    }

    /// Parts two close roots, by Newton's method for the zero of p′ between them. That takes only
    /// values, where a jump takes a Taylor shift.
    ///
    /// The loop goes on only while the steps shrink fourfold and depth ≤ step². Without an end it
    /// would converge to a common root of p and p′, and p is squarefree.
    fn part_pair(&self, p: &IntPoly) -> Option<[Self; 2]> {
        let (slope, (low, high)) = (p.derivative(), self.interval.bounds());
        let (bend, mut x, mut last) = (
            slope.derivative(),
            (&low + &high).complete() / 2u32,
            (&high - &low).complete() * 4u32,
        );
        let log = |x: &Rational| {
            i64::from(x.numer().significant_bits()) - i64::from(x.denom().significant_bits())
        };
        loop {
            // The next error is about the square of the last step, as shares of the width.
            let bits = 4 * (self.interval.log_width() - log(&last)).max(0) + 16;
            let scale = self.interval.scale + bits as usize;
            let middle = Small::from((&x << scale).complete().round().numer());
            let [value, slope, bend] = [p, &slope, &bend].map(|p| {
                let Value { mantissa, scale } = value_at(p, &middle, scale, bits as usize);
                to_rational(&mantissa, scale)
            });
            if bend.is_zero() || value.is_zero() {
                return None;
            }
            let (step, depth) = (slope / &bend, value / bend);
            if depth.is_negative() {
                // The parabola's roots are within 2|step| + √(2|depth|).
                let size =
                    (log(&depth) / 2).max(if step.is_zero() { i64::MIN } else { log(&step) });
                let way = Small::ONE << (size + 3 + scale as i64).max(0) as usize;
                let whole = Interval { low: &middle - &way, high: middle + &way, scale };
                return self.pair_in(p, &whole);
            }
            // Near a real pair step² is at least twice the depth, and the steps shrink fast.
            x = to_rational(&middle, scale) - &step;
            let size = step.abs();
            if size.clone().square() < depth || size.clone() * 4u32 > last || x <= low || x >= high
            {
                return None;
            }
            last = size;
        }
    }

    /// Narrows the search by a jump or a bisection, which may hit a root.
    fn split(self, p: &IntPoly) -> (Vec<Self>, Option<Rational>) {
        let (changes, mut reach) = (self.changes, self.reach + 1);
        if self.reach >= FIRST_JUMP {
            if let Some(pair) = (changes == 2).then(|| self.part_pair(p)).flatten() {
                return (pair.into(), None);
            } else if let Some(part) = self.jump(p) {
                return (vec![part], None);
            }
            reach = self.reach / 2;
        }
        let (left, right) = self.bisect();
        let hit = right.coeffs[0]
            .sign()
            .is_eq()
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
    // A decided part may wait for a deep search beside it, so it keeps no coefficients.
    let slim =
        |part: Node| if part.changes > 1 { part } else { Node { coeffs: Vec::new(), ..part } };
    let visit = |node: Node| match node.changes {
        0 => Ok((Vec::new(), (None, None))),
        1 => Ok((Vec::new(), (Some(node.interval), None))),
        _ => {
            cancel.check()?;
            let (parts, hit) = node.split(p);
            // The last is searched first. With the fewer sign changes there, at most log₂ n open parts wait on a thread.
            let parts = parts.into_iter().map(slim).sorted_by_key(|part| Reverse(part.changes));
            Ok((parts.collect(), (None, hit)))
        }
    };
    let mut found = Isolated::default();
    for (interval, hit) in parallel::tree(p, Node::from_polynomial(p, interval), visit)? {
        found.intervals.extend(interval);
        found.exact.extend(hit);
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guessed_pair_needs_its_signs_its_place_and_its_count() {
        let interval =
            |[low, high]: [i128; 2]| Interval { low: low.into(), high: high.into(), scale: 0 };
        // The roots are 1, 3 and 9.
        let p = IntPoly::new([-27, 39, -13, 1]);
        let is_kept = |whole, part| {
            Node::from_polynomial(&p, interval(whole)).pair_in(&p, &interval(part)).is_some()
        };
        assert!(is_kept([0, 5], [0, 4]));
        assert!(!is_kept([0, 5], [2, 5]));
        assert!(!is_kept([0, 5], [2, 10]));
        assert!(!is_kept([0, 10], [0, 4]));
    }
}
