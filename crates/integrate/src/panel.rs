//! One panel of a quadrature, with its error bound.
//!
//! If F is holomorphic with |F| ≤ B inside the ellipse with foci ±1 whose semi-axes sum to ρ, the
//! n-point Gauss–Legendre rule on [−1, 1] errs by at most 64B / (15·(ρ − 1)·ρ²ⁿ⁻¹).

use crate::gauss_legendre::{Node, rule, rule_size};
use crate::mag::Mag;
use crate::{Ball, BallPoly, ComplexBall, Error, Product, Quadrature};

/// The integrands numerator · kernel · weight in the variable x ∈ [−1, 1], with t = center + half·x.
pub(crate) struct Panel<'a, const N: usize> {
    weight: &'a Quadrature,
    half: Ball,
    numerator: Product,
    kernels: [BallPoly; N],
    factors: Product,
    radicand: Option<BallPoly>,
    /// For each singularity, a lower bound of half the sum of its distances from the panel's ends.
    /// That is the semi-major axis, in t, of the confocal ellipse through it.
    axes: Vec<Mag>,
}

/// An upper bound of the semi-major axis (ρ + 1/ρ)/2.
fn semi_major_axis(rho: Mag) -> Mag {
    (rho + Mag::ONE.over(rho)).shift(-1)
}

/// The error of the n-point rule on [−1, 1], for an exact ρ and a bound B on its ellipse.
fn rule_error(points: usize, rho: Mag, bound: Mag) -> Mag {
    let below = Mag::from(15)
        .mul_down(rho.sub_down(Mag::ONE))
        .mul_down(rho.pow_down(2 * points as u32 - 1));
    bound.shift(6).over(below)
}

impl<'a, const N: usize> Panel<'a, N> {
    pub(crate) fn new(
        weight: &'a Quadrature,
        numerator: &Product,
        anchor: &Ball,
        kernels: &[BallPoly; N],
        [left, right]: [&Ball; 2],
    ) -> Self {
        let [center, half] = [right + left, right - left].map(|x| x.shift(-1));
        let local = |p: &BallPoly, center: &Ball| {
            p.recentered(center, &half).with_precision(weight.context.precision())
        };
        let axis = |at: &ComplexBall| {
            (at - left).lower().add_down((at - right).lower()).mul_down(Mag::pow2(-1))
        };
        Self {
            weight,
            numerator: numerator.local(&center, &half, weight.context.precision()),
            kernels: kernels.each_ref().map(|kernel| local(kernel, &(&center - anchor))),
            factors: weight.factors.local(&center, &half, weight.context.precision()),
            radicand: weight.radicand.as_ref().map(|p| local(p, &center)),
            axes: weight.singularities.iter().map(|(at, _)| axis(at)).collect(),
            half,
        }
    }

    /// A bound of each integrand inside the ellipse ρ. It is infinite unless every singularity is
    /// proved to lie outside.
    ///
    /// The ellipse lies in the disc whose radius is its semi-major axis, where a polynomial is at
    /// most Σ|cₖ|·radiusᵏ. Half the sum of the focal distances changes no faster than the point
    /// moves, so a singularity is at least the difference of the axes away. That bounds each
    /// linear factor of the denominator. With no root of the radicand inside, its square root
    /// continues holomorphically, with modulus √|radicand|.
    fn bounds(&self, rho: Mag) -> [Mag; N] {
        let axis = semi_major_axis(rho);
        let mut below = self.weight.leading.lower();
        for ((_, order), own_axis) in self.weight.singularities.iter().zip(&self.axes) {
            let distance = own_axis.sub_down(axis * self.half.upper());
            if distance.is_zero() {
                return [Mag::INFINITY; N];
            }
            below = below.mul_down(distance.pow_down(*order));
        }
        let root = self.radicand.as_ref().map_or(Mag::ONE, |p| p.bound_on_disc(axis).sqrt());
        let common = (self.numerator.bound_on_disc(axis) * root).over(below);
        self.kernels.each_ref().map(|kernel| common * kernel.bound_on_disc(axis))
    }

    /// Guesses a ρ that stays a little inside the nearest singularity.
    fn choose_rho(&self) -> Mag {
        let room = self
            .axes
            .iter()
            .map(|axis| axis.log2() - self.half.upper().log2())
            .fold(40.0, f64::min);
        let axis = (room.exp2() * 0.92).max(1.1);
        Mag::down(((axis + (axis * axis - 1.0).sqrt()) * 1024.0) as u64, -10)
    }

    /// Guesses how many points make each error small beside its integrand's size on the panel.
    fn choose_points(&self, rho: Mag, bounds: &[Mag; N]) -> f64 {
        let size = |p: &BallPoly| p.bound_on_disc(Mag::ONE).log2();
        let common = self.numerator.bound_on_disc(Mag::ONE).log2()
            + self.radicand.as_ref().map_or(0.0, size) / 2.0
            - self.factors.bound_on_disc(Mag::ONE).log2()
            - self.weight.content.upper().log2();
        let growths = bounds
            .iter()
            .zip(&self.kernels)
            .map(|(bound, kernel)| bound.log2() - common - size(kernel));
        // The cap matters only where the sizes are lost in wide balls.
        let degree = 2 * self.numerator.length()
            + self.radicand.iter().chain(&self.kernels).map(|p| p.coeffs.len()).sum::<usize>();
        let growth = growths.fold(0.0, f64::max).min(1e4 + degree as f64 * rho.log2());
        (f64::from(self.weight.context.precision()) + growth) / (2.0 * rho.log2()) + 0.5
    }

    /// The integrals over the panel, in t.
    pub(crate) fn integrals(&self) -> Result<[Ball; N], Error> {
        let mut rho = self.choose_rho();
        let mut bounds = self.bounds(rho);
        if !bounds.iter().all(|bound| bound.is_finite()) {
            return Ok(bounds.map(|_| Ball::whole(self.weight.context.precision())));
        }
        // A polynomial of high degree grows so fast that a smaller ellipse needs fewer points.
        let mut points = self.choose_points(rho, &bounds);
        while rho > Mag::from(8) {
            let smaller = rho.sqrt_down();
            let within = self.bounds(smaller);
            let fewer = self.choose_points(smaller, &within);
            if fewer >= points {
                break;
            }
            (rho, bounds, points) = (smaller, within, fewer);
        }
        self.by_rule(rule_size(points), rho, bounds)
    }

    /// Adds one pair of nodes to the sums.
    fn add_node(&self, sums: &mut [Ball; N], node: &Node) {
        let at = |p: &BallPoly| p.eval_pair(&node.x, &node.square);
        let [[a, b], [c, d]] =
            [&self.numerator, &self.factors].map(|p| p.eval_pair(&node.x, &node.square));
        let mut values = [a / c, b / d];
        if let Some(radicand) = &self.radicand {
            values.iter_mut().zip(at(radicand)).for_each(|(value, f)| *value = f.sqrt() * &*value);
        }
        for (sum, kernel) in sums.iter_mut().zip(&self.kernels) {
            let [right, left] = at(kernel);
            *sum = (right * &values[0] + left * &values[1]) * &node.weight + &*sum;
        }
    }

    /// Sums the rule, and widens each sum by the rule's error before scaling it to the panel.
    fn by_rule(&self, points: usize, rho: Mag, bounds: [Mag; N]) -> Result<[Ball; N], Error> {
        const CHUNK: usize = 16;
        let context = &self.weight.context;
        let rule = rule(points, context)?;
        let length = self.factors.length()
            + self.numerator.length()
            + self.radicand.as_ref().map_or(0, |p| p.coeffs.len());
        let products = CHUNK * (10 + 2 * length);
        let chunks = context.map(rule.len().div_ceil(CHUNK), products, |chunk| {
            let mut sums = std::array::from_fn(|_| Ball::from_i64(0, context.precision()));
            rule[chunk * CHUNK..]
                .iter()
                .take(CHUNK)
                .for_each(|node| self.add_node(&mut sums, node));
            Ok::<_, Error>(sums)
        })?;
        Ok(std::array::from_fn(|i| {
            let mut sum = chunks.iter().fold(Ball::from_i64(0, 2), |sum, chunk| sum + &chunk[i])
                / &self.weight.content;
            sum.rad = sum.rad + rule_error(points, rho, bounds[i]);
            sum * &self.half
        }))
    }
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::IntPoly;
    use num_complex::Complex64;
    use rug::Rational;

    use super::*;
    use crate::Context;

    /// Numerator, kernel, denominator and radicand.
    type Integrand = [&'static [i64]; 4];

    fn with_panel<T>(
        [numerator, kernel, denominator, radicand]: Integrand,
        run: impl FnOnce(&Panel<'_, 1>) -> T,
    ) -> T {
        let poly = |coeffs: &[i64]| IntPoly::new(coeffs.iter().copied());
        let [numerator, kernel] =
            [numerator, kernel].map(|p| BallPoly::from_int_poly(&poly(p), 200));
        let weight =
            Quadrature::with_radicand(&poly(denominator), &poly(radicand), &Context::new(200))
                .unwrap();
        let [zero, a, b] = [0, -2, 2].map(|x| Ball::from_i64(x, 200));
        run(&Panel::new(&weight, &numerator.into(), &zero, &[kernel], [&a, &b]))
    }

    const INTEGRANDS: [Integrand; 7] = [
        [&[0, 0, 0, 0, 0, 0, 0, 0, 3], &[1], &[1], &[1]],
        [&[5], &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1], &[7], &[1]],
        [&[1], &[1], &[-27, 3], &[1]],
        [&[1], &[1], &[81, 18, 1], &[1]],
        [&[1], &[1], &[82, -18, 1], &[1]],
        [&[1], &[1], &[1], &[900, 100]],
        [&[1, 1], &[2, 1], &[9, -1], &[80, 0, 1]],
    ];

    #[test]
    fn the_error_formula_is_the_stated_one() {
        let error = rule_error(4, Mag::from(3), Mag::from(7)).to_float().to_rational().unwrap();
        let stated = Rational::from((64 * 7, 15 * 2 * 2187));
        assert!(error >= stated && error < stated * Rational::from((1_000_001, 1_000_000)));
    }

    #[test]
    fn the_bound_holds_on_the_ellipse_and_is_nearly_reached() {
        for integrand in INTEGRANDS {
            let bound =
                with_panel(integrand, |panel| panel.bounds(Mag::from(4))[0].to_float().to_f64());
            let size = |angle: i32| {
                let w = Complex64::from_polar(4.0, f64::from(angle).to_radians());
                let t = w + w.inv();
                let [n, k, d, f] = integrand.map(|p| {
                    p.iter().rev().fold(Complex64::ZERO, |sum, &c| sum * t + c as f64).norm()
                });
                n * k * f.sqrt() / d
            };
            let largest = (0..360).map(size).fold(0.0, f64::max);
            assert!(largest <= bound && bound < 1.05 * largest, "{integrand:?}: {largest} {bound}");
        }
    }

    #[test]
    fn a_short_rule_still_encloses_the_integral() {
        for integrand in INTEGRANDS {
            with_panel(integrand, |panel| {
                let ([exact], rho) = (panel.integrals().unwrap(), Mag::from(4));
                let [rough] = panel.by_rule(4, rho, panel.bounds(rho)).unwrap();
                assert!(
                    exact.accuracy() > 180
                        && rough.overlaps(&exact)
                        && !rough.center().overlaps(&exact)
                );
            });
        }
    }

    #[test]
    fn an_ellipse_around_a_singularity_gives_no_bound() {
        for integrand in &INTEGRANDS[2..] {
            assert!(!with_panel(*integrand, |panel| panel.bounds(Mag::from(10))[0].is_finite()));
        }
    }
}
