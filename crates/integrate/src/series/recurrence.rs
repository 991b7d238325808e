//! The Taylor coefficients of A·y′ = B·y, in fixed point, and the residual that they leave.
//!
//! The coefficient of xⁿ in A·y′ − B·y is A₀(n + 1)·yₙ₊₁ − Σₖ (Bₖ − Aₖ₊₁·(n − k))·yₙ₋ₖ. Below, ‖p‖ is the
//! sum of the sizes of p's coefficients, which bounds it on [−1, 1], and a unit is the last bit of yₙ.

use rug::{Assign, Complete, Integer};

use crate::mag::Mag;
use crate::{Ball, BallPoly, Context, Error};

/// A multiple of A and B, rounded to integers. With order r, A has r + 1 coefficients and B has r.
pub(super) struct Recurrence {
    pub(super) a: Vec<Integer>,
    b: Vec<Integer>,
    /// Bounds of the norms of what the rounding took from A and from B.
    errors: [Mag; 2],
}

/// The last r terms of a series so far.
pub(super) struct Window {
    /// yₙ, yₙ₋₁, …
    pub(super) terms: Vec<Integer>,
    pub(super) n: usize,
    /// A bound of ‖ỹ‖. It is kept up only by [`Recurrence::finish`].
    norm: Mag,
    bits: u32,
}

fn size(n: &Integer) -> Mag {
    if n.is_zero() { Mag::ZERO } else { Mag::pow2(n.significant_bits().into()) }
}

fn norm(coeffs: &[Integer]) -> Mag {
    coeffs.iter().fold(Mag::ZERO, |sum, c| sum + size(c))
}

impl Window {
    /// At y₀ = 1, with this many fractional bits.
    pub(super) fn new(recurrence: &Recurrence, bits: u32) -> Self {
        let mut terms = vec![Integer::new(); recurrence.order()];
        terms[0] = Integer::from(1) << bits;
        Self { norm: size(&terms[0]), terms, n: 0, bits }
    }

    /// The bits of the largest term.
    pub(super) fn length(&self) -> u32 {
        self.terms.iter().map(Integer::significant_bits).max().unwrap_or(0)
    }
}

impl Recurrence {
    /// Rounds A and B times 2^shift so that A₀ has at most `bits` bits, and returns that shift too.
    pub(super) fn new(a: &BallPoly, b: &BallPoly, bits: u32) -> (Self, i64) {
        let shift = (i64::from(bits) - a.coeffs[0].log2_magnitude()).clamp(-(1 << 30), 1 << 30);
        let round = |p: &BallPoly| {
            let mut error = Mag::ZERO;
            let whole = |c: &Ball| {
                let c = c.shift(shift as i32);
                let n = c.nearest_integer();
                error = error + (&c - Ball::from_integer(&n, c.precision())).upper();
                n
            };
            (p.coeffs.iter().map(whole).collect::<Vec<_>>(), error)
        };
        let ((mut a, a_error), (mut b, b_error)) = (round(a), round(b));
        let length = |p: &[Integer]| p.iter().rposition(|c| !c.is_zero()).map_or(0, |k| k + 1);
        let order = length(&b).max(length(&a).max(2) - 1);
        a.resize(order + 1, Integer::new());
        b.resize(order, Integer::new());
        let zeros = a.iter().chain(&b).filter_map(|c| c.find_one(0)).min().unwrap_or(0);
        a.iter_mut().chain(&mut b).for_each(|c| *c >>= zeros);
        let errors = [a_error, b_error].map(|error| error.shift(-i64::from(zeros)));
        (Self { a, b, errors }, shift - i64::from(zeros))
    }

    pub(super) fn order(&self) -> usize {
        self.b.len()
    }

    pub(super) fn is_exact(&self) -> bool {
        self.errors.iter().all(|error| error.is_zero())
    }

    /// The divisor of yₙ₊₁, and the factors of yₙ, yₙ₋₁, ….
    pub(super) fn row(&self, n: usize) -> (Integer, Vec<Integer>) {
        let factor =
            |(k, b): (usize, &Integer)| b - (&self.a[k + 1] * (n as i64 - k as i64)).complete();
        ((&self.a[0] * (n + 1)).complete(), self.b.iter().enumerate().map(factor).collect())
    }

    /// Moves the row of n on to that of n + 1.
    pub(super) fn next_row(&self, (divisor, factors): &mut (Integer, Vec<Integer>)) {
        *divisor += &self.a[0];
        factors.iter_mut().zip(&self.a[1..]).for_each(|(factor, a)| *factor -= a);
    }

    /// Hands each further term to `visit`, until the terms are lost in their roundings.
    pub(super) fn finish(
        &self,
        window: &mut Window,
        context: &Context,
        mut visit: impl FnMut(usize, &Integer),
    ) -> Result<(), Error> {
        // Each term gains a bit or more. The residual holds wherever this stops.
        let (mut row, last) =
            (self.row(window.n), window.n + 2 * window.bits as usize + self.order());
        let (mut sum, mut small) = (Integer::new(), 0);
        while small < self.order() && window.n < last && !row.0.is_zero() {
            context.check()?;
            sum.assign(&row.1[0] * &window.terms[0]);
            row.1.iter().zip(&window.terms).skip(1).for_each(|(factor, y)| sum += factor * y);
            window.terms.rotate_right(1);
            let y = &mut window.terms[0];
            y.assign(&sum / &row.0);
            (window.n, window.norm) = (window.n + 1, window.norm + size(y));
            small = if y.significant_bits() < 8 { small + 1 } else { 0 };
            visit(window.n, y);
            self.next_row(&mut row);
        }
        Ok(())
    }

    /// A bound of ‖A·ỹ′ − B·ỹ‖, in units.
    ///
    /// Changing one of the terms up to yₙ by δ changes it by at most δ·(n‖A‖ + ‖B‖). It would be zero
    /// but for at most n roundings of less than a unit, and the equations past the last term, in
    /// which only the window's terms stand. The errors of A and B add theirs times ‖ỹ′‖ and ‖ỹ‖.
    pub(super) fn residual(&self, window: &Window) -> Mag {
        let (n, [a_error, b_error]) = (Mag::from(window.n), self.errors);
        (n + norm(&window.terms)) * (n * norm(&self.a) + norm(&self.b))
            + (n * a_error + b_error) * window.norm
    }
}

/// For each j, half of ∫ xʲ·ỹ over [−1, 1]: the sum of yₙ/(n + j + 1) over the even n + j.
///
/// A division costs many short products, so terms wait over a common denominator while that fits a
/// word. Each division errs by less than a unit, and there is at most one for each term.
pub(super) struct Sums {
    pub(super) totals: Vec<Integer>,
    waiting: Vec<(Integer, u64)>,
}

impl Sums {
    pub(super) fn new(count: usize) -> Self {
        Self { totals: vec![Integer::new(); count], waiting: vec![(Integer::new(), 1); count] }
    }

    pub(super) fn add(&mut self, n: usize, y: &Integer) {
        for j in (n % 2..self.totals.len()).step_by(2) {
            let ((above, below), own) = (&mut self.waiting[j], (n + j + 1) as u64);
            if let Some(common) = below.checked_mul(own) {
                *above *= own;
                *above += y * *below;
                *below = common;
            } else {
                *above /= *below;
                self.totals[j] += &*above;
                above.assign(y);
                *below = own;
            }
        }
    }

    pub(super) fn finish(self) -> impl Iterator<Item = Integer> {
        self.totals
            .into_iter()
            .zip(self.waiting)
            .map(|(total, (above, below))| total + above / below)
    }
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::IntPoly;

    use super::*;

    #[test]
    fn the_bound_covers_the_exact_residual_of_a_finished_and_of_a_cut_series() {
        for (a, b, bits, stop, doubts) in [
            ([6, 2, 1], [1, 1], 200, usize::MAX, [0, 0]),
            ([6, 2, 1], [1, 1], 200, 9, [0, 0]),
            ([99, 0, 1], [40, 0], 90, 1, [0, 0]),
            ([99, 0, 1], [40, 0], 90, 0, [0, 0]),
            ([7, -3, 0], [2, 0], 30, usize::MAX, [0, 0]),
            ([999_983, 1, 0], [-2, 0], 2003, usize::MAX, [0, 0]),
            ([6, 2, 1], [1, 1], 40, usize::MAX, [1, 0]),
            ([1, 0, 0], [5, 0], 90, usize::MAX, [0, 1]),
        ] {
            // The true constant terms are at the edges of their balls.
            let [(a, a_ball), (b, b_ball)] =
                [(IntPoly::new(a), doubts[0]), (IntPoly::new(b), doubts[1])].map(|(p, doubt)| {
                    let mut ball = BallPoly::from_int_poly(&p, 64);
                    ball.coeffs[0].rad = Mag::up(doubt, 0);
                    (&p + &IntPoly::constant(doubt), ball)
                });
            let (recurrence, shift) = Recurrence::new(&a_ball, &b_ball, 20);
            let mut window = Window::new(&recurrence, bits);
            let mut series = vec![window.terms[0].clone()];
            recurrence
                .finish(&mut window, &Context::new(64), |_, y| series.push(y.clone()))
                .unwrap();
            if stop < window.n {
                series.truncate(stop + 1);
                (window.n, window.terms) =
                    (stop, series.iter().rev().take(recurrence.order()).cloned().collect());
            }
            let y = IntPoly::new(series);
            let exact: Integer = (&(&a * &y.derivative()) - &(&b * &y))
                .coeffs()
                .iter()
                .map(|c| c.clone().abs())
                .sum();
            let bound = recurrence.residual(&window).to_float();
            assert!(shift == 0 && bound >= exact && bound < exact * 1000u32, "{a}: {bound}");
        }
    }
}
