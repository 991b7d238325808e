//! Polynomials on [0, 1] in Bernstein's basis, with ball coefficients.

use std::ops::{Add, Mul, Sub};

use arcangle_integrate::{Ball, BallPoly};
use itertools::{Itertools, izip};
use rug::Integer;

/// A control value this many bits below what the two end values suggest counts as too small.
const DIP_BITS: f64 = 10.0;

/// Σ cⱼ·uʲ·(1 − u)ⁿ⁻ʲ. The cⱼ include the binomial coefficients, so a product is a convolution.
#[derive(Clone, Debug)]
pub(crate) struct Bernstein(BallPoly);

/// C(n, 0), …, C(n, n).
fn binomials(degree: usize, precision: u32) -> impl Iterator<Item = Ball> {
    let mut next = Integer::from(1);
    (0..=degree as u32).map(move |j| {
        let ball = match next.to_i64() {
            Some(small) => Ball::from_i64(small, precision),
            None => Ball::from_integer(&next, precision),
        };
        next *= degree as u32 - j;
        next.div_exact_u_mut(j + 1);
        ball
    })
}

impl Bernstein {
    /// The polynomial with these cⱼ, of which there must be one.
    pub(crate) fn new(coeffs: impl IntoIterator<Item = Ball>) -> Self {
        Self(BallPoly::new(coeffs))
    }

    /// The polynomial with these control values.
    pub(crate) fn from_values(values: &[Ball]) -> Self {
        let binomials = binomials(values.len() - 1, values[0].precision());
        Self::new(izip!(values, binomials).map(|(value, binomial)| value * binomial))
    }

    /// The polynomial with these coefficients of 1, u, u², …, of which there must be one.
    pub(crate) fn from_powers(powers: impl IntoIterator<Item = Ball>) -> Self {
        let mut coeffs: Vec<Ball> = Vec::new();
        for (degree, power) in powers.into_iter().enumerate() {
            coeffs.push(coeffs.last().map_or(power.clone(), |top| top + &power));
            for j in (1..degree).rev() {
                coeffs[j] = &coeffs[j] + &coeffs[j - 1];
            }
        }
        Self::new(coeffs)
    }

    pub(crate) fn coeffs(&self) -> &[Ball] {
        self.0.coeffs()
    }

    pub(crate) fn degree(&self) -> usize {
        self.coeffs().len() - 1
    }

    /// The values at 0 and at 1.
    pub(crate) fn ends(&self) -> [&Ball; 2] {
        [&self.coeffs()[0], &self.coeffs()[self.degree()]]
    }

    /// The control values.
    pub(crate) fn values(&self) -> Vec<Ball> {
        let binomials = binomials(self.degree(), self.coeffs()[0].precision());
        izip!(self.coeffs(), binomials).map(|(c, binomial)| c / binomial).collect()
    }

    pub(crate) fn scaled(&self, factor: &Ball) -> Self {
        Self::new(self.coeffs().iter().map(|c| c * factor))
    }

    /// The same polynomial in the basis of a degree that is no lower.
    pub(crate) fn elevated(&self, degree: usize) -> Self {
        let mut coeffs = self.coeffs().to_vec();
        // Each step multiplies by (1 − u) + u.
        for top in self.degree()..degree {
            coeffs.push(coeffs[top].clone());
            for j in (1..=top).rev() {
                coeffs[j] = &coeffs[j] + &coeffs[j - 1];
            }
        }
        Self::new(coeffs)
    }

    /// The derivative. The degree must not be 0.
    pub(crate) fn derivative(&self) -> Self {
        let degree = self.degree() as i64;
        let pairs = izip!(0.., self.coeffs().iter().tuple_windows());
        Self::new(pairs.map(|(j, (c, next))| next * (j + 1) - c * (degree - j)))
    }

    /// The quotient by a power of u and one of 1 − u, which must divide it.
    pub(crate) fn deflated(&self, [at_start, at_end]: [usize; 2]) -> Self {
        Self::new(self.coeffs()[at_start..=self.degree() - at_end].iter().cloned())
    }

    /// The parts before and after u, each on its own [0, 1], by de Casteljau's algorithm.
    pub(crate) fn split(&self, u: &Ball) -> [Self; 2] {
        let rest = -(u - 1);
        let mut after = self.values();
        let mut before = vec![after[0].clone()];
        for count in (1..after.len()).rev() {
            for j in 0..count {
                after[j] = &after[j] * &rest + &after[j + 1] * u;
            }
            before.push(after[0].clone());
        }
        [Self::from_values(&before), Self::from_values(&after)]
    }

    /// Whether each control value is positive, and not far below the geometric progression between
    /// the first and the last. A Möbius map of [0, 1] leaves that as it is.
    pub(crate) fn is_well_positive(&self) -> bool {
        let [first, last] = self.ends().map(|end| end.log2_magnitude() as f64);
        let slope = (last - first) / self.degree().max(1) as f64;
        self.values().iter().enumerate().all(|(j, value)| {
            let least = first + slope * j as f64 - DIP_BITS;
            value.is_positive() && value.accuracy() >= 2 && value.log2_magnitude() as f64 >= least
        })
    }

    /// The middle of [0, 1] after the Möbius map that makes both end values equal. They must be positive.
    pub(crate) fn balance(&self) -> Ball {
        let [first, last] = self.ends();
        let bits = (last.log2_magnitude() - first.log2_magnitude()) / self.degree().max(1) as i64;
        let one = Ball::from_i64(1, first.precision());
        (one.shift(bits as i32) + 1).recip()
    }
}

/// The parts of several polynomials before and after u.
pub(crate) fn split_all(polys: &[Bernstein], u: &Ball) -> [Vec<Bernstein>; 2] {
    let (before, after) = polys.iter().map(|p| <(_, _)>::from(p.split(u))).unzip();
    [before, after]
}

impl Mul for &Bernstein {
    type Output = Bernstein;

    fn mul(self, other: Self) -> Bernstein {
        Bernstein(&self.0 * &other.0)
    }
}

/// Both must have one degree.
impl Add for &Bernstein {
    type Output = Bernstein;

    fn add(self, other: Self) -> Bernstein {
        Bernstein::new(self.coeffs().iter().zip_eq(other.coeffs()).map(|(a, b)| a + b))
    }
}

/// Both must have one degree.
impl Sub for &Bernstein {
    type Output = Bernstein;

    fn sub(self, other: Self) -> Bernstein {
        Bernstein::new(self.coeffs().iter().zip_eq(other.coeffs()).map(|(a, b)| a - b))
    }
}
