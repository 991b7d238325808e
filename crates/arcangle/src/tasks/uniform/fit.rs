//! A guess of the polynomial of one piece. Nothing here is proved.
//!
//! P′ interpolates the exact map's slope by v at Chebyshev's points. The speed is in proportion to that
//! slope, so its error nearly equioscillates.

use std::f64::consts::{LOG10_2, PI};

use arcangle_integrate::{Ball, BallPoly};
use itertools::{Itertools, izip};
use rug::Rational;

use crate::number::decimal::Decimal;
use crate::tasks::uniform::bound::{PieceSpeed, slope_coefficients};

/// The rounding of the coefficients moves the speed by this many bits less than the error.
const ROUNDING_BITS: i64 = 8;

/// log₂|x| of a ball's midpoint, for steering. It is infinite for a ball that is.
pub(super) fn log2(x: &Ball) -> f64 {
    if !x.is_finite() {
        return f64::INFINITY;
    }
    let center = x.center();
    let exponent = center.log2_magnitude().clamp(-(1 << 29), 1 << 29);
    exponent as f64 + center.shift(-exponent as i32).to_f64().abs().log2()
}

/// Interpolation of one order, at one precision.
#[derive(Debug)]
pub(super) struct Interpolation {
    /// The zeros of Chebyshev's polynomial on [0, 1], rounded.
    pub(super) nodes: Vec<Ball>,
    /// Its extrema, where the error is largest.
    extrema: Vec<Ball>,
    /// For each node, the coefficients of P/v if P′ is 1 there and 0 at the others.
    basis: Vec<Vec<Ball>>,
}

/// The quotient by v − root of a polynomial that has that root, by synthetic division.
fn deflated(coeffs: &[Ball], root: &Ball) -> Vec<Ball> {
    let mut quotient = coeffs[1..].to_vec();
    for k in (1..quotient.len()).rev() {
        quotient[k - 1] = (&quotient[k] * root + &quotient[k - 1]).center();
    }
    quotient
}

impl Interpolation {
    pub(super) fn new(order: u32, precision: u32) -> Self {
        let point =
            |step: f64| Ball::from_f64((step * PI / f64::from(2 * order)).sin().powi(2), precision);
        let nodes = (0..order).map(|j| point(f64::from(j) + 0.5)).collect_vec();
        let one = Ball::from_i64(1, precision);
        let product = nodes.iter().fold(BallPoly::new([one.clone()]), |product, node| {
            &product * &BallPoly::new([-node, one.clone()])
        });
        let lagrange = |node: &Ball| {
            let others = BallPoly::new(deflated(product.coeffs(), node));
            let at_node = others.eval(node).center();
            (1..).zip(others.coeffs()).map(|(j, c)| (c / &at_node / j).center()).collect()
        };
        let basis = nodes.iter().map(lagrange).collect();
        Self { nodes, extrema: (0..=order).map(|j| point(j.into())).collect(), basis }
    }

    /// The coefficients of P/v, for a P′ in proportion to these values at the nodes, and with P(1) = 1.
    pub(super) fn through(&self, slopes: &[Ball]) -> Vec<Ball> {
        let zero = Ball::from_i64(0, self.nodes[0].precision());
        let coefficient = |j: usize| {
            izip!(&self.basis, slopes)
                .fold(zero.clone(), |sum, (basis, slope)| &basis[j] * slope + sum)
        };
        let coeffs = (0..slopes.len()).map(coefficient).collect_vec();
        let scale = coeffs.iter().fold(zero.clone(), |sum, c| sum + c).center().recip();
        coeffs.iter().map(|c| (c * &scale).center()).collect()
    }

    /// An estimate of log₂ of the speed's greatest relative error.
    pub(super) fn log2_error(&self, speed: &PieceSpeed, over_v: &[Ball], mean: &Ball) -> f64 {
        let slope = BallPoly::new(slope_coefficients(over_v));
        let over_v = BallPoly::new(over_v.iter().cloned());
        let scale = mean.recip();
        let error =
            |v: &Ball| speed.over_slope(v, &over_v.eval(v).center()) * slope.eval(v) * &scale - 1;
        self.extrema.iter().map(|v| log2(&error(v))).fold(f64::NEG_INFINITY, f64::max)
    }
}

/// The coefficients of P/v as short decimals that add up to exactly 1, without trailing zeros.
///
/// A unit in their last place moves P′ by at most the squared order, so that unit is far below the error
/// times the least of the `slopes` at the nodes.
pub(super) fn short_decimals(over_v: &[Ball], slopes: &[Ball], error_bits: i64) -> Vec<Rational> {
    let least_slope = slopes.iter().map(Ball::log2_magnitude).min().unwrap_or(0).min(0);
    let bits = error_bits + ROUNDING_BITS - least_slope + 2 * i64::from(over_v.len().ilog2());
    let bits = bits.min(over_v[0].precision().into());
    let unit =
        Decimal { mantissa: 1.into(), exponent: -((bits as f64 * LOG10_2).ceil() as i32) }.unit();
    let in_units = Ball::from_integer(unit.denom(), over_v[0].precision());
    let mut coeffs =
        over_v.iter().map(|c| unit.clone() * (c * &in_units).nearest_integer()).collect_vec();
    coeffs[0] = 1u32 - coeffs[1..].iter().sum::<Rational>();
    while coeffs.pop_if(|c| c.is_zero()).is_some() {}
    coeffs
}
