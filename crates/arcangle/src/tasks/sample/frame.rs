//! The tangent and the curvature of one segment, also where p′ vanishes, for [a point's columns](super::evaluate).
//!
//! With p′ = (c/w)·X, the tangent is ±X/|X|, whose sign changes at each cusp. The curvature is ω/|p′|,
//! which is |g·w/c|·√f/|X|³. In lowest terms, that fraction has the right limits. In the plane, the
//! curvature has the sign of g, so it is g·w/c/|X|³ times the tangent's sign.

use arcangle_algebra::{FieldFunction, FieldPoly};
use arcangle_integrate::{Ball, BallPoly};

use crate::algorithm::knots::between;
use crate::algorithm::problem::Problem;
use crate::algorithm::speed::Speed;
use crate::base::error::Error;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::number::chart_value::ChartValue;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::tasks::function::exact::{BallFraction, ChartPoint};
use crate::tasks::function::piecewise::Value;
use crate::tasks::measure::cusps;

/// A value of x at which p′ vanishes, exactly and as a ball.
#[derive(Debug)]
pub(super) struct StationaryPoint {
    pub(super) value: ChartValue,
    pub(super) ball: Ball,
}

/// The polynomials from which a segment's tangent and curvature are evaluated, at one precision.
#[derive(Debug)]
pub(super) struct Frame {
    /// The coordinates of X.
    direction: Vec<BallPoly>,
    /// The x at which the segment starts.
    start: ChartValue,
    /// The sign of c/w just after the start.
    first_sign: i64,
    /// The points after the start at which that sign changes.
    cusps: Vec<StationaryPoint>,
    /// All points at which p′ vanishes.
    pub(super) stationary: Vec<StationaryPoint>,
    /// g·w/c in lowest terms.
    ratio: BallFraction,
    f: BallPoly,
}

fn norm(vector: &[Ball]) -> Ball {
    vector.iter().fold(Ball::from_i64(0, 2), |sum, x| sum + x.square()).sqrt()
}

impl Frame {
    /// For a segment that is more than a point.
    pub(super) fn new(problem: &Problem, precision: u32) -> Result<Self, Error> {
        let hodograph = &problem.hodograph;
        let [start, end] = &problem.curve.ends;
        let enclose = |p: &FieldPoly| BallPoly::from_field_poly(p, precision);
        let with_ball =
            |value: ChartValue| StationaryPoint { ball: value.to_ball(precision), value };

        let stationary =
            problem.stationary.iter().map(|root| ChartValue::from(root.value().clone()));
        let first_stationary = stationary.clone().filter(|x| x > start).min();
        let after_start = between(start, first_stationary.as_ref().unwrap_or(end));
        let sign = |p: &FieldPoly| p.sign_at(&after_start) as i64;

        let Speed { g, f, .. } = Speed::angular(hodograph);
        let ratio = FieldFunction::new(&g * &hodograph.denominator, hodograph.common.clone())?;
        Ok(Self {
            direction: hodograph.direction.iter().map(enclose).collect(),
            first_sign: sign(&hodograph.common) * sign(&hodograph.denominator),
            cusps: cusps(problem).filter(|cusp| cusp > start).map(with_ball).collect(),
            stationary: stationary.map(with_ball).collect(),
            f: enclose(&f),
            ratio: BallFraction::new(ratio, precision),
            start: start.clone(),
        })
    }

    /// The vector X at x.
    fn direction_at(&self, x: &Ball) -> Vec<Ball> {
        self.direction.iter().map(|p| p.eval(x)).collect()
    }

    /// The sign of c/w at x. At a cusp it is the limit from before.
    fn sign(&self, x: &Ball, exact_x: Option<&ChartValue>) -> Result<i64, Retry> {
        let mut sign = self.first_sign;
        for cusp in &self.cusps {
            let is_past = match exact_x {
                Some(exact_x) => *exact_x > cusp.value,
                // A point that is on the cusp was given an exact x, so more precision parts this one from it.
                None if x.overlaps(&cusp.ball) => return Err(Retry::TooWide),
                None => (x - &cusp.ball).is_positive(),
            };
            if is_past {
                sign = -sign;
            }
        }
        Ok(sign)
    }

    /// The unit tangent at x.
    pub(super) fn tangent(
        &self,
        x: &Ball,
        exact_x: Option<&ChartValue>,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Real>, Retry> {
        let sign = self.sign(x, exact_x)?;
        let direction = self.direction_at(x);
        let length = norm(&direction);
        direction.iter().map(|part| attempt.round_signed(&(part * sign / &length))).collect()
    }

    /// g·w/c·√f/|X|³. Only an exact x can show it to be infinite, or exactly 0.
    fn bending(&self, x: &Ball, exact_x: Option<&ChartValue>) -> Result<Value, Retry> {
        let from = if exact_x == Some(&self.start) { Side::Right } else { Side::Left };
        Ok(match self.ratio.at(ChartPoint { ball: x, exact: exact_x, from })? {
            infinite @ Value::Infinite(_) => infinite,
            ratio => {
                let cube = norm(&self.direction_at(x)).pow(3);
                Value::Ball(ratio.into_ball(x.precision()) * self.f.eval(x).sqrt() / cube)
            }
        })
    }

    /// The curvature at x, without a sign.
    pub(super) fn curvature(
        &self,
        x: &Ball,
        exact_x: Option<&ChartValue>,
        attempt: &Attempt<'_>,
    ) -> Result<Extended, Retry> {
        match self.bending(x, exact_x)? {
            Value::Ball(bending) => Value::Ball(bending.abs()).round(attempt),
            _ => Ok(Extended::Infinity),
        }
    }

    /// The curvature of a plane curve at x, which is positive where it turns from the x axis to the y axis.
    pub(super) fn signed_curvature(
        &self,
        x: &Ball,
        exact_x: Option<&ChartValue>,
        attempt: &Attempt<'_>,
    ) -> Result<Extended, Retry> {
        let sign = self.sign(x, exact_x)?;
        match self.bending(x, exact_x)? {
            Value::Infinite(own) => Value::Infinite(own * sign as i32),
            bending => Value::Ball(bending.into_ball(x.precision()) * sign),
        }
        .round(attempt)
    }
}
