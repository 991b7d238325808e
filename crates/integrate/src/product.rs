//! Numerators that are kept in factors. Re-centring is quadratic in the degree, so that is cheaper.

use crate::mag::Mag;
use crate::{Ball, BallPoly};

/// A product of powers of polynomials.
#[derive(Clone, Debug)]
pub struct Product(Vec<(BallPoly, u32)>);

impl From<BallPoly> for Product {
    fn from(p: BallPoly) -> Self {
        Self(vec![(p, 1)])
    }
}

impl Product {
    /// This product times p to a power.
    pub fn times(mut self, p: BallPoly, power: u32) -> Self {
        self.0.push((p, power));
        self
    }

    pub(crate) fn one() -> Self {
        Self(Vec::new())
    }

    /// The coefficients that are stored.
    pub(crate) fn length(&self) -> usize {
        self.0.iter().map(|(p, _)| p.coeffs.len()).sum()
    }

    /// The product at center + half·x, rounded to a precision.
    pub(crate) fn local(&self, center: &Ball, half: &Ball, precision: u32) -> Self {
        Self(
            self.0
                .iter()
                .map(|(p, power)| (p.recentered(center, half).with_precision(precision), *power))
                .collect(),
        )
    }

    pub(crate) fn expanded(&self) -> BallPoly {
        let each = self.0.iter().flat_map(|(p, power)| std::iter::repeat_n(p, *power as usize));
        each.fold(BallPoly::new([Ball::from_i64(1, 2)]), |product, p| &product * p)
    }

    /// The values at x and at −x, given x².
    pub(crate) fn eval_pair(&self, x: &Ball, square: &Ball) -> [Ball; 2] {
        let each =
            self.0.iter().map(|(p, power)| p.eval_pair(x, square).map(|value| value.pow(*power)));
        each.reduce(|[a, b], [c, d]| [a * c, b * d])
            .unwrap_or_else(|| [1, 1].map(|one| Ball::from_i64(one, 2)))
    }

    fn bound(&self, each: impl Fn(&BallPoly) -> Mag) -> Mag {
        self.0
            .iter()
            .flat_map(|(p, power)| std::iter::repeat_n(each(p), *power as usize))
            .fold(Mag::ONE, |a, b| a * b)
    }

    /// A bound of the size on a ball.
    pub(crate) fn bound_at(&self, x: &Ball) -> Mag {
        self.bound(|p| p.eval(x).upper())
    }

    /// A bound of the modulus on the complex disc of that radius about zero.
    pub(crate) fn bound_on_disc(&self, radius: Mag) -> Mag {
        self.bound(|p| p.bound_on_disc(radius))
    }
}
