//! Finds the segment and the parameter that a [spec](super::spec) stands for.
//!
//! The point may jump at the end of a segment, and its tangent and curvature where p′ vanishes. No
//! precision can tell on which side of such a place a point lies if it is exactly there. So as a last
//! resort the point moves onto that place, and its z is widened to enclose both. That ends every retry here.

use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::number::chart_value::ChartValue;
use crate::number::real::Real;
use crate::result::balls::map::candidates;
use crate::tasks::sample::balls::BallSampler;
use crate::tasks::sample::sampler::Sampler;
use crate::tasks::sample::spec::{PointSpec, Subarc};

/// A point whose segment and parameter are known, but not yet its coordinates.
pub(super) struct LocatedPoint {
    pub(super) segment: usize,
    /// The z of the whole curve.
    pub(super) z: Real,
    /// The variable of the segment's chart.
    pub(super) x: Ball,
    /// The value of x, if it is known exactly.
    pub(super) exact_x: Option<ChartValue>,
    /// The segment's own z, unless the point was put at an exact x.
    own_z: Option<Ball>,
}

/// Locates points on one curve, during one attempt.
pub(super) struct Locator<'a> {
    /// The curve, its maps and the options, exactly.
    pub(super) sampler: &'a Sampler,
    /// Their enclosures at this attempt's precision.
    pub(super) balls: &'a BallSampler,
    pub(super) attempt: &'a Attempt<'a>,
}

impl Locator<'_> {
    pub(super) fn locate(&self, spec: &PointSpec) -> Result<LocatedPoint, Retry> {
        let point = match spec {
            PointSpec::Z(z) => self.at_rational_z(z),
            PointSpec::Amount(amount) => self.at_amount(amount),
            PointSpec::End(subarc, side) => self.at_knot(subarc.segment, subarc.knots[*side]),
            PointSpec::AmountShare(subarc, share) => self.at_amount_share(*subarc, share),
            PointSpec::LengthShare(subarc, share) => self.at_length_share(*subarc, share),
            PointSpec::Exact { segment, x, .. } => self.at_given_x(*segment, x),
            PointSpec::ParameterShare(subarc, share) => self.at_parameter_share(*subarc, share),
        };
        self.snap_to_stationary(point?)
    }

    fn ball(&self, x: &Rational) -> Ball {
        Ball::from_rational(x, self.attempt.precision())
    }

    /// The whole curve's z as a decimal, at a segment's own.
    fn round_whole_z(&self, segment: usize, own_z: Ball) -> Result<Real, Retry> {
        self.attempt.round(&self.balls.whole_z(segment, own_z))
    }

    fn at_exact_x(&self, segment: usize, z: Real, x: &ChartValue) -> LocatedPoint {
        let ball = x.to_ball(self.attempt.precision());
        LocatedPoint { segment, z, x: ball, exact_x: Some(x.clone()), own_z: None }
    }

    fn at_own_z(&self, segment: usize, z: Real, own_z: Ball) -> Result<LocatedPoint, Error> {
        let x = self.balls.x_at_own_z(segment, &own_z)?;
        Ok(LocatedPoint { segment, z, x, exact_x: None, own_z: Some(own_z) })
    }

    fn at_curve_end(&self, side: Side) -> Result<LocatedPoint, Retry> {
        let segment = [0, self.balls.segments.len() - 1][side];
        let z = self.attempt.round(&self.attempt.int([0, 1][side]))?;
        Ok(self.at_exact_x(segment, z, self.sampler.end(segment, side)))
    }

    fn at_rational_z(&self, z: &Rational) -> Result<LocatedPoint, Retry> {
        if *z == 0 {
            self.at_curve_end(Side::Left)
        } else if *z == 1 {
            self.at_curve_end(Side::Right)
        } else if *z == 0.5
            && let Some(zero) = self.sampler.central_zero()
        {
            Ok(self.at_exact_x(0, self.attempt.round_element(&z.into())?, zero))
        } else {
            self.at_z(&self.ball(z), Some(z))
        }
    }

    fn at_amount(&self, amount: &Parameter) -> Result<LocatedPoint, Retry> {
        if *amount == Parameter::default() {
            return self.at_curve_end(Side::Left);
        }
        let measure = self.sampler.measure()?.balls(self.attempt)?;
        let mut z = amount.to_ball(self.attempt.precision()) / measure.total();
        // An amount is past the end only by less than could be told when it was accepted.
        if (&z - 1).is_positive() {
            z = z.hull(&self.attempt.int(1));
        }
        self.at_z(&z, None)
    }

    /// The highest multiplicity of a zero of the speed where a segment ends and the next one starts.
    fn multiplicity_after(&self, segment: usize) -> u32 {
        let at = |i: usize, side: Side| self.sampler.multiplicity(i, self.sampler.end(i, side));
        let has_next = segment + 1 < self.balls.segments.len();
        at(segment, Side::Right).max(if has_next { at(segment + 1, Side::Left) } else { 0 })
    }

    /// The point at a z above 0. If z is known exactly, it is below 1 too.
    fn at_z(&self, z: &Ball, exact_z: Option<&Rational>) -> Result<LocatedPoint, Retry> {
        let boundaries = &self.balls.shares.points;
        match candidates(boundaries, z).take(2).collect_vec()[..] {
            [segment] if exact_z.is_some() || (z - 1).is_negative() => {
                let rounded = self.attempt.round_known(exact_z, z)?;
                Ok(self.at_own_z(segment, rounded, self.balls.own_z(segment, z))?)
            }
            [earlier, ..] if self.attempt.is_last_resort_at(self.multiplicity_after(earlier)) => {
                let both = self.attempt.round(&boundaries[earlier + 1].hull(z))?;
                Ok(self.at_exact_x(earlier, both, self.sampler.end(earlier, Side::Right)))
            }
            _ => Err(Retry::TooWide),
        }
    }

    fn at_knot(&self, segment: usize, knot: usize) -> Result<LocatedPoint, Retry> {
        let plan = &self.sampler.plans[segment];
        let z = if knot == plan.pieces() {
            self.attempt.round(&self.balls.shares.points[segment + 1])?
        } else {
            self.round_whole_z(segment, self.balls.own_z_at_knot(segment, knot))?
        };
        Ok(self.at_exact_x(segment, z, &plan.knots[knot].value))
    }

    fn at_amount_share(&self, subarc: Subarc, share: &Rational) -> Result<LocatedPoint, Retry> {
        let Subarc { segment, knots } = subarc;
        let [from, to] = knots.map(|knot| self.balls.own_z_at_knot(segment, knot));
        let own_z = (to - &from) * self.ball(share) + from;
        let z = self.round_whole_z(segment, own_z.clone())?;
        Ok(self.at_own_z(segment, z, own_z)?)
    }

    fn at_parameter_share(&self, subarc: Subarc, share: &Rational) -> Result<LocatedPoint, Retry> {
        let Subarc { segment, knots } = subarc;
        let [from, to] = knots.map(|knot| &self.balls.knots(segment)[knot]);
        let x = (to - from) * self.ball(share) + from;
        let exact_knots = &self.sampler.plans[segment].knots;
        let exact_x = match knots.map(|knot| exact_knots[knot].value.as_rational()) {
            [Some(from), Some(to)] => Some(ChartValue::from((to.clone() - from) * share + from)),
            _ => None,
        };
        self.inside(segment, x, exact_x)
    }

    fn at_length_share(&self, subarc: Subarc, share: &Rational) -> Result<LocatedPoint, Retry> {
        let length = self.sampler.length()?.balls(self.attempt)?;
        let length = &length.segments[subarc.segment];
        let [from, to] = subarc.knots.map(|knot| length.amount_at_knot(knot));
        let x = length.x_at_amount(&((to - &from) * self.ball(share) + from))?;
        self.inside(subarc.segment, x, None)
    }

    fn at_given_x(&self, segment: usize, x: &ChartValue) -> Result<LocatedPoint, Retry> {
        match Side::BOTH.into_iter().find(|&side| x == self.sampler.end(segment, side)) {
            Some(side) => self.at_knot(segment, [0, self.sampler.plans[segment].pieces()][side]),
            None => self.inside(segment, x.to_ball(self.attempt.precision()), Some(x.clone())),
        }
    }

    /// The point at an x that is no end of its segment.
    fn inside(
        &self,
        segment: usize,
        x: Ball,
        exact_x: Option<ChartValue>,
    ) -> Result<LocatedPoint, Retry> {
        let own_z = self.balls.own_z_at(segment, &x)?;
        let z = self.round_whole_z(segment, own_z.clone())?;
        Ok(LocatedPoint { segment, z, x, exact_x, own_z: Some(own_z) })
    }

    /// If the tangent or the curvature is wanted, moves a point onto a zero of p′ whose z cannot be told from its own.
    fn snap_to_stationary(&self, point: LocatedPoint) -> Result<LocatedPoint, Retry> {
        let segment = point.segment;
        let balls = &self.balls.segments[segment];
        let (None, Some(own_z), Some(frame)) = (&point.exact_x, &point.own_z, &balls.frame) else {
            return Ok(point);
        };
        for zero in frame.stationary.iter().filter(|zero| zero.ball.overlaps(&point.x)) {
            if !self.attempt.is_last_resort_at(self.sampler.multiplicity(segment, &zero.value)) {
                return Err(Retry::TooWide);
            }
            let z_of_zero = self.balls.own_z_at(segment, &zero.ball)?;
            if z_of_zero.overlaps(own_z) {
                let both = self.round_whole_z(segment, z_of_zero.hull(own_z))?;
                return Ok(self.at_exact_x(segment, both, &zero.value));
            }
        }
        Ok(point)
    }
}
