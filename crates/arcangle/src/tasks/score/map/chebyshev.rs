//! Interpolation at the n roots of the Chebyshev polynomial Tₙ, and Fejér's first rule, which
//! integrates that interpolant.
//!
//! Let f be analytic on the disc |ζ| ≤ 4, with |f| ≤ M there. By Hermite's formula, the error of
//! the interpolant at a y in [−1, 1] is the mean over that circle of ζ·f(ζ)·Tₙ(y)/((ζ − y)·Tₙ(ζ)).
//! There ζ = (w + 1/w)/2 with |w| ≥ 4 + √15, so |Tₙ(ζ)| ≥ (7.87ⁿ − 1)/2. Hence the error is at
//! most (4/3)·M·2/(7.87ⁿ − 1) ≤ 3M/7ⁿ.

use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;

use crate::algorithm::solution::sum;
use crate::number::certify::{Attempt, Retry};
use crate::tasks::score::map::branch::combined;

/// The radius of that disc.
pub(super) const REACH: i64 = 4;

/// The nodes of one degree, at one precision.
pub(super) struct Nodes {
    /// cos(iπ/2n) for i from 0 to n.
    cosines: Vec<Ball>,
    /// 3/7ⁿ.
    error: Ball,
}

impl Nodes {
    pub(super) fn new(count: usize, attempt: &Attempt<'_>) -> Result<Self, Retry> {
        let half_step = Ball::pi(attempt.precision()) / (4 * count as i64);
        let cosine = |i: usize| {
            let square = (&half_step * i as i64).tan().square();
            Ok::<_, Retry>(-(&square - 1) / (square + 1))
        };
        let cosines = attempt.context.map(count + 1, 100, cosine)?;
        Ok(Self { cosines, error: attempt.int(3) / attempt.int(7).pow(count as u32) })
    }

    fn count(&self) -> usize {
        self.cosines.len() - 1
    }

    /// Tₘ at node j, which is cos(m·(2j + 1)·π/2n).
    fn chebyshev(&self, m: usize, j: usize) -> Ball {
        let n = self.count();
        let angle = m * (2 * j + 1) % (4 * n);
        let angle = angle.min(4 * n - angle);
        if angle <= n { self.cosines[angle].clone() } else { -&self.cosines[2 * n - angle] }
    }

    pub(super) fn places(&self) -> Vec<Ball> {
        (0..self.count()).map(|j| self.chebyshev(1, j)).collect()
    }

    /// Fejér's weights (2/n)·(1 − 2·Σ T₂ₘ/(4m² − 1)), over 0 < 2m < n. They are symmetric.
    pub(super) fn weights(&self, attempt: &Attempt<'_>) -> Result<Vec<Ball>, Retry> {
        let n = self.count();
        let weight = |j: usize| {
            let terms =
                (1..n.div_ceil(2)).map(|m| self.chebyshev(2 * m, j) / (4 * m * m - 1) as i64);
            let series = terms.fold(attempt.int(0), |sum, term| sum + term);
            Ok::<_, Retry>(-(series.shift(1) - 1).shift(1) / n as i64)
        };
        let half = attempt.context.map(n.div_ceil(2), n / 8, weight)?;
        Ok((0..n).map(|j| half[j.min(n - 1 - j)].clone()).collect())
    }

    /// The integral over [−1, 1] of a function with these values at the nodes and this bound on the disc.
    pub(super) fn integral(&self, weights: &[Ball], values: &[Ball], bound: &Ball) -> Ball {
        let terms = weights.iter().zip(values).map(|(weight, value)| weight * value).collect_vec();
        sum(&terms).widened(&(bound * &self.error).shift(1))
    }

    /// Encloses such a function at 2x − 1, for x in [0, 1]. The error is in the constant term.
    pub(super) fn interpolant(&self, values: &[Ball], bound: &Ball) -> BallPoly {
        let n = self.count();
        let int = |k| Ball::from_i64(k, self.error.precision());
        let coefficient = |m| {
            let terms = (0..n).map(|j| self.chebyshev(m, j) * &values[j]).collect_vec();
            sum(&terms) / n as i64
        };
        let line = BallPoly::new([int(-1), int(2)]);
        let mut interpolant = BallPoly::new([coefficient(0).widened(&(bound * &self.error))]);
        let mut previous = BallPoly::new([int(1)]);
        let mut current = line.clone();
        for m in 1..n {
            interpolant = combined(&[int(1), coefficient(m).shift(1)], &interpolant, &current);
            let next = combined(&[int(2), int(-1)], &(&line * &current), &previous);
            previous = std::mem::replace(&mut current, next);
        }
        interpolant
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::options::Options;
    use crate::number::certify::certify;

    /// 1/(5 − y) is at most 1 on the disc, and few nodes leave an error far above that of the balls.
    #[test]
    fn the_error_of_few_nodes_is_enclosed_and_not_far_overestimated() {
        let check = |count, attempt: &Attempt<'_>| {
            let nodes = Nodes::new(count, attempt)?;
            let f = |y: &Ball| -(y - 5).recip();
            let values = nodes.places().iter().map(f).collect_vec();
            let integral = nodes.integral(&nodes.weights(attempt)?, &values, &attempt.int(1));
            assert!(integral.overlaps(&(attempt.int(3) / 2).ln()));
            assert!(integral.log2_radius() <= 4 - 2 * count as i64);
            let interpolant = nodes.interpolant(&values, &attempt.int(1));
            for x in (0..=8).map(|i| attempt.int(i) / 8) {
                assert!(interpolant.eval(&x).overlaps(&f(&(x.shift(1) - 1))));
            }
            Ok(())
        };
        for count in 1..12 {
            certify(&Options::new(), 30, 30, |attempt| check(count, attempt)).unwrap();
        }
    }
}
