//! The decimals of one [located](super::locate) point: its parameter, its coordinates and its further columns.

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::number::chart_value::ChartValue;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::tasks::function::exact::ChartPoint;
use crate::tasks::sample::balls::BallSampler;
use crate::tasks::sample::frame::Frame;
use crate::tasks::sample::locate::{LocatedPoint, Locator};
use crate::tasks::sample::points::{ColumnValues, ShapeSample};
use crate::tasks::sample::rule::Column;
use crate::tasks::sample::sampler::Sampler;
use crate::tasks::sample::spec::PointSpec;

/// The point at a spec. Where its x is known exactly, its parameter and its coordinates come from that.
pub(super) fn evaluate(
    sampler: &Sampler,
    balls: &BallSampler,
    spec: &PointSpec,
    attempt: &Attempt<'_>,
) -> Result<ShapeSample, Retry> {
    let located = Locator { sampler, balls, attempt }.locate(spec)?;
    let figures = PointFigures { sampler, balls, attempt, located: &located };
    let columns =
        if sampler.columns.is_empty() { None } else { Some(Box::new(figures.columns(spec)?)) };
    let t = figures.parameter()?;
    let point = figures.coordinates()?;
    let subpath = sampler.subpaths[located.segment];
    let landmark = if let PointSpec::Exact { landmark, .. } = spec { *landmark } else { None };
    Ok(ShapeSample { z: located.z, t, point, subpath, landmark, columns })
}

/// Computes and rounds the figures of one located point, during one attempt.
struct PointFigures<'a> {
    sampler: &'a Sampler,
    balls: &'a BallSampler,
    attempt: &'a Attempt<'a>,
    located: &'a LocatedPoint,
}

impl PointFigures<'_> {
    /// The user's parameter t.
    fn parameter(&self) -> Result<Extended, Retry> {
        let LocatedPoint { segment, x, exact_x, .. } = self.located;
        let curve = &self.sampler.shape.segments[*segment];
        let offset = &self.sampler.offsets[*segment];
        if let Some(exact_x) = exact_x {
            if !curve.is_plain() {
                return curve.round_parameter(exact_x, x, self.attempt);
            }
            if let Some(t) = curve.element(exact_x) {
                return Ok(Extended::Finite(self.attempt.round_element(&(&t + offset))?));
            }
        }
        let t = curve.chart.forward(x) + Ball::from_element(offset, self.attempt.precision());
        Ok(Extended::Finite(self.attempt.round_signed(&t)?))
    }

    fn coordinates(&self) -> Result<Vec<Real>, Retry> {
        let LocatedPoint { segment, x, exact_x, .. } = self.located;
        let point: Vec<Real> = if let Some(exact_x) = exact_x {
            self.sampler.shape.segments[*segment].round_point(exact_x, self.attempt)?
        } else {
            let point = self.balls.segments[*segment].curve.point(x);
            point.iter().map(|coordinate| self.attempt.round_signed(coordinate)).try_collect()?
        };
        // A coordinate that is printed as 0 has the radius of its ball, which more precision shrinks.
        if let Some(slack) = &self.sampler.zero_slack
            && point.iter().any(|x| x.mid.mantissa.is_zero() && x.radius() > *slack)
        {
            return Err(Retry::TooWide);
        }
        Ok(point)
    }

    fn columns(&self, spec: &PointSpec) -> Result<ColumnValues, Retry> {
        let zero = || self.attempt.round(&self.attempt.int(0));
        let mut values = ColumnValues::default();
        for column in &self.sampler.columns {
            match column {
                Column::Tangent => {
                    let no_direction = vec![zero()?; self.sampler.dimension()];
                    values.tangent = Some(self.read_frame(Frame::tangent)?.unwrap_or(no_direction));
                }
                Column::Curvature => {
                    let flat = Extended::Finite(zero()?);
                    values.curvature = Some(self.read_frame(Frame::curvature)?.unwrap_or(flat));
                }
                Column::SignedCurvature => {
                    let flat = Extended::Finite(zero()?);
                    values.signed_curvature =
                        Some(self.read_frame(Frame::signed_curvature)?.unwrap_or(flat));
                }
                Column::D1 => values.d1 = Some(self.derivative(1)?),
                Column::D2 => values.d2 = Some(self.derivative(2)?),
                Column::Amount => values.amount = Some(self.amount(spec)?),
                // Every point has its subpath.
                Column::Subpath => {}
            }
        }
        Ok(values)
    }

    /// p′ or p″, in the user's parameter. Both are finite, also at an infinite one.
    fn derivative(&self, order: u32) -> Result<Vec<Real>, Retry> {
        let LocatedPoint { segment, x, exact_x, .. } = self.located;
        let place = ChartPoint { ball: x, exact: exact_x.as_ref(), from: Side::Left };
        let values = self.sampler.derivatives(*segment).at(order, place, self.attempt)?;
        values.iter().map(|value| value.round_finite(self.attempt)).collect()
    }

    /// The amount from the curve's start. A point that was placed by its amount, and has not moved, keeps that one.
    fn amount(&self, spec: &PointSpec) -> Result<Real, Retry> {
        let LocatedPoint { segment, x, exact_x, .. } = self.located;
        if let PointSpec::Amount(amount) = spec
            && exact_x.is_none()
        {
            let ball = amount.to_ball(self.attempt.precision());
            return self.attempt.round_known(amount.as_rational(), &ball);
        }
        let measure = self.sampler.measure()?.balls(self.attempt)?;
        // A ball around 0 could never be rounded, so the start of a segment gets an exact 0.
        let is_start = exact_x.as_ref() == Some(self.sampler.end(*segment, Side::Left));
        let own =
            if is_start { self.attempt.int(0) } else { measure.segments[*segment].amount_to(x)? };
        self.attempt.round(&(own + &measure.starts[*segment]))
    }

    /// Reads the tangent or the curvature. A segment of zero length borrows it from the nearest other one
    /// on its subpath, earlier if possible. `None` means that the whole subpath is one point.
    fn read_frame<T>(
        &self,
        read: impl Fn(&Frame, &Ball, Option<&ChartValue>, &Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<Option<T>, Retry> {
        let LocatedPoint { segment, ref x, ref exact_x, .. } = *self.located;
        let segments = &self.balls.segments;
        if let Some(frame) = &segments[segment].frame {
            return read(frame, x, exact_x.as_ref(), self.attempt).map(Some);
        }
        let is_joined = |&k: &usize| self.sampler.subpaths[k] == self.sampler.subpaths[segment];
        let earlier = (0..segment).rev().take_while(is_joined);
        let later = (segment + 1..segments.len()).take_while(is_joined);
        for k in earlier.chain(later) {
            if let Some(frame) = &segments[k].frame {
                let end = self.sampler.end(k, if k < segment { Side::Right } else { Side::Left });
                let ball = end.to_ball(self.attempt.precision());
                return read(frame, &ball, Some(end), self.attempt).map(Some);
            }
        }
        Ok(None)
    }
}
