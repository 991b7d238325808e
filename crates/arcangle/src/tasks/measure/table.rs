//! The integral of the speed over one piece as stored series, which are cheap to evaluate at many points.

use arcangle_integrate::{Antiderivative, Ball, Series};

use crate::algorithm::problem::Problem;
use crate::algorithm::speed::Speed;
use crate::base::error::Error;
use crate::base::side::Side;

/// Beyond this precision, stored series are too many and their terms too long.
const MOST_SERIES_BITS: u32 = 4096;

/// A closed form costs only a logarithm for each pole, so where there is one it wins beyond this precision.
const MOST_SERIES_BITS_IF_CLOSED: u32 = 512;

/// A piece's series reach past each of its ends by 2^−this of its width, to cover the ends' balls.
const OVERHANG_BITS: i32 = 24;

/// ∫ω over one piece.
#[derive(Debug)]
pub(super) struct TurningSeries {
    /// An antiderivative of ω, so it rises.
    primitive: Antiderivative,
    /// Its values at the piece's ends.
    at_ends: [Ball; 2],
}

impl TurningSeries {
    /// For the piece between two balls, on which ω is g·√f/d times `sign`. `None` if the balls are too
    /// wide, or the series cannot be built.
    pub(super) fn new(
        series: &Series,
        speed: &Speed,
        sign: i64,
        [left, right]: [&Ball; 2],
    ) -> Result<Option<Self>, Error> {
        let overhang = (right - left).center().shift(-OVERHANG_BITS);
        let from = (left - &overhang).center();
        let to = (right + &overhang).center();
        if !(left - &from).is_positive() || !(&to - right).is_positive() {
            return Ok(None);
        }
        let g = if sign < 0 { -speed.g.clone() } else { speed.g.clone() };
        let Some(primitive) = series.antiderivative(&g, &from, &to)? else { return Ok(None) };
        Ok(Some(Self { at_ends: [left, right].map(|end| primitive.eval(end)), primitive }))
    }

    /// The turning between one end of the piece and t.
    pub(super) fn turning_from(&self, end: Side, t: &Ball) -> Ball {
        (self.primitive.eval(t) - &self.at_ends[end]).abs()
    }

    /// An unproved guess, good to about 15 digits of the piece's turning, of the t at which the turning from one end is this.
    pub(super) fn guess(&self, end: Side, turning: &Ball) -> Ball {
        self.primitive.guess(&match end {
            Side::Left => &self.at_ends[end] + turning,
            Side::Right => &self.at_ends[end] - turning,
        })
    }
}

/// The number of points from which storing series costs less than integrating anew for each, if there is one.
pub(super) fn points_that_pay(problem: &Problem, knots: usize, precision: u32) -> Option<u64> {
    let Speed { d, f, .. } = &problem.speed;
    let most_bits = if f.is_constant() { MOST_SERIES_BITS_IF_CLOSED } else { MOST_SERIES_BITS };
    let least_points_per_knot = 2 + (d.degree() + f.degree()) / 8;
    (precision <= most_bits).then_some((knots * least_points_per_knot) as u64)
}
