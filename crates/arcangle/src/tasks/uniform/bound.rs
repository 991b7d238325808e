//! The proved error of the speed on one piece.
//!
//! With x = γ + h·P(v), σ = vᵏ and m = k − 1, the speed by σ is
//! |q(x)|·√f(x)/|d(x)| · (P/v)ᵐ·P′(v), where q is g over (x − γ)ᵐ, times |h|ᵏ/k. So it, or its square,
//! is a quotient of polynomials in v, and [`quotient_range`] bounds that.
//!
//! If it stays within less than its mean of that mean, then P′ has no zero. Since P(0) = 0 and
//! P(1) = 1, the piece then rises from end to end.

use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;

use crate::algorithm::moments::Piece;
use crate::algorithm::speed::{Speed, Weight};
use crate::base::error::Error;
use crate::number::chebyshev::{Chebyshev, QuotientRange, quotient_range};

/// Series keep this many bits more than the error has. That leaves room for their sizes to vary.
const SPARE_BITS: i64 = 24;

/// What is proved of the greatest relative error of a speed.
#[derive(Clone, Debug)]
pub(crate) struct SpeedError {
    /// It is at least the lower end of this ball.
    pub(crate) least: Ball,
    /// It is at most the upper end of this one.
    pub(crate) most: Ball,
}

/// Encloses the larger of two numbers.
fn larger(a: Ball, b: Ball) -> Ball {
    match &a - &b {
        gap if gap.is_positive() => a,
        gap if gap.is_negative() => b,
        _ => a.hull(&b),
    }
}

impl SpeedError {
    /// For a speed whose ratio to its mean is this quotient, up to a sign that is constant. `None`
    /// means that no bound was found.
    pub(crate) fn of_ratio(numerator: &Chebyshev, denominator: &Chebyshev) -> Option<Self> {
        let [numerator, denominator] = [numerator, denominator].map(|series| {
            let sign = if series.constant().center().is_negative() { -1 } else { 1 };
            series.scaled(&Ball::from_i64(sign, 2))
        });
        let QuotientRange { outer, inner } =
            quotient_range(&(&numerator - &denominator), &denominator)?;
        // Where the quotient is negative, the ratio is its size. Then 1 is proved only as a change of sign.
        let [least, most] = [inner, outer].map(|[low, high]| larger(-low, high));
        let one = Ball::from_i64(1, 64);
        Some(Self { least: -larger(-least, -one), most })
    }

    /// For a speed whose squared ratio to its mean is this quotient.
    pub(crate) fn of_square(numerator: &Chebyshev, denominator: &Chebyshev) -> Option<Self> {
        let QuotientRange { outer, inner } =
            quotient_range(&(numerator - denominator), denominator)?;
        // √(1 + x) − 1 without its cancellation. A square is not negative, whatever its lower bound is.
        let excess = |x: Ball| {
            let x = larger(x, Ball::from_i64(-1, 64));
            &x / ((&x + 1).sqrt() + 1)
        };
        let [least, most] = [inner, outer].map(|[low, high]| larger(-excess(low), excess(high)));
        Some(Self { least, most })
    }
}

/// The speed on one piece, as a function of the share u = P(v) of the way from its anchor.
#[derive(Debug)]
pub(crate) struct PieceSpeed {
    /// q, f and d, each as a polynomial in 2u − 1.
    numerator: BallPoly,
    weight: Weight,
    /// m.
    order: u32,
}

/// The coefficients of P′, given those of P/v.
pub(super) fn slope_coefficients(over_v: &[Ball]) -> Vec<Ball> {
    (1..).zip(over_v).map(|(j, c)| c * j).collect_vec()
}

impl PieceSpeed {
    pub(crate) fn new(piece: &Piece<'_>, speed: &Speed) -> Result<Self, Error> {
        let half = piece.step().shift(-1);
        let middle = piece.origin() + &half;
        let Weight { f, d } = speed.enclose(middle.precision());
        let [numerator, f, d] =
            [piece.numerator(&speed.g)?, f, d].map(|p| p.recentered(&middle, &half));
        Ok(Self { numerator, weight: Weight { f, d }, order: piece.order })
    }

    /// The speed by σ where P/v and P′ have these values, over P′.
    pub(super) fn over_slope(&self, v: &Ball, over_v: &Ball) -> Ball {
        let speed = self.weight.times(&self.numerator, &((v * over_v).shift(1) - 1));
        if self.order == 0 { speed } else { speed * over_v.pow(self.order) }
    }

    /// The error of the speed by σ against `mean`. `over_v` has the coefficients of P/v, and `bits`
    /// are about those of the error.
    ///
    /// It holds too if the piece's ends move by at most `slack` of its width. That moves 2u − 1 by at
    /// most twice as much, and h by at most 2·`slack` of itself. A moved anchor counts as the zero.
    pub(crate) fn error(
        &self,
        over_v: &[Ball],
        mean: &Ball,
        slack: &Ball,
        bits: i64,
    ) -> Option<SpeedError> {
        let bits = bits + SPARE_BITS;
        let precision = mean.precision();
        let moved = |n: i64| Ball::from_i64(n, precision).widened(&slack.shift(1));
        let doubled = std::iter::once(moved(-1)).chain(over_v.iter().map(|c| c.shift(1)));
        let inner = Chebyshev::on_unit_interval(&doubled.collect_vec());
        let times = |a: &Chebyshev, b: &Chebyshev| (a * b).truncated(bits);

        let slope = Chebyshev::on_unit_interval(&slope_coefficients(over_v));
        let mut top = times(&inner.put_into(&self.numerator, bits), &slope);
        if self.order > 0 {
            let over_v = Chebyshev::on_unit_interval(over_v);
            top = (0..self.order).fold(top, |top, _| times(&top, &over_v));
        }
        let bottom =
            inner.put_into(&self.weight.d, bits).scaled(&(mean / moved(1).pow(self.order + 1)));
        match self.weight.f.coeffs() {
            [constant] => SpeedError::of_ratio(&top.scaled(&constant.sqrt()), &bottom),
            _ => {
                let square = times(&times(&top, &top), &inner.put_into(&self.weight.f, bits));
                SpeedError::of_square(&square, &times(&bottom, &bottom))
            }
        }
    }
}
