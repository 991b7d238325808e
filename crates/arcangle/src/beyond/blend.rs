//! The radius of the blended speed, where the options leave it open.

use std::borrow::Cow;

use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::moments::Integrals;
use crate::algorithm::plan::enclose;
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::sum;
use crate::base::error::Error;
use crate::base::options::{Options, SpeedKind};
use crate::base::work;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, certify};

/// The significant digits of a default radius.
const RADIUS_DIGITS: u32 = 2;

/// The integral of a segment's speed.
fn segment_total(problem: &Problem, attempt: &Attempt<'_>) -> Result<Ball, Error> {
    if problem.speed.is_zero() {
        return Ok(attempt.int(0));
    }
    let integrals = Integrals::new(problem, attempt)?;
    let breaks = enclose(problem, &problem.ends_and_zeros(), attempt)?;
    let parts: Vec<Ball> =
        breaks.iter().tuple_windows().map(|(a, b)| integrals.turning(a, b)).try_collect()?;
    Ok(sum(&parts))
}

/// The integral of the speed over all segments.
fn total(problems: &[Problem], attempt: &Attempt<'_>) -> Result<Ball, Error> {
    let of_segment = |i: usize| segment_total(&problems[i], attempt);
    Ok(sum(&attempt.context.map(problems.len(), work::INTEGRATING_A_SEGMENT, of_segment)?))
}

/// The curve's length over its turning, correctly rounded to two digits.
///
/// Both are finite, since a curve has no pole in its domain, not even at infinity. If nothing turns,
/// every radius gives the same map, and 1 makes the blend the length.
fn default_radius(shape: &Shape, options: &Options) -> Result<Rational, Error> {
    // The digits and the route of the request have no say, even at a tie.
    let options = options.fresh().digits(RADIUS_DIGITS);
    let problems_for = |speed| {
        let options = options.clone().speed(speed);
        let problem = |i| Problem::new(&shape.segments[i], &options).map_err(shape.blame(i));
        options.context().map(shape.segments.len(), work::SOLVING_A_SEGMENT, problem)
    };
    let by_turning = problems_for(SpeedKind::Angular)?;
    if by_turning.iter().all(|problem| problem.speed.is_zero()) {
        return Ok(1.into());
    }
    let by_length = problems_for(SpeedKind::Length)?;
    let guard = by_turning.iter().chain(&by_length).map(|problem| problem.guard(1)).max();
    // The retries end because a curve that turns has a length too, so the ratio is positive.
    let ratio = certify(&options, RADIUS_DIGITS, guard.unwrap_or(0), |attempt| {
        attempt.round(&(total(&by_length, attempt)? / total(&by_turning, attempt)?))
    })?;
    // The radius is this decimal by definition, so nothing is lost by taking it as exact.
    Ok(ratio.midpoint())
}

impl Options {
    /// These options with the radius of a blended speed settled, once for all segments of a curve.
    ///
    /// Call it where a curve first meets its options: a [`Problem`] refuses a blend without a radius.
    /// It changes nothing in options that are settled, or that have another speed.
    pub(crate) fn settled_for(&self, shape: &Shape) -> Result<Cow<'_, Self>, Error> {
        self.check_radius()?;
        if self.speed != SpeedKind::Blend || self.radius.is_some() {
            return Ok(Cow::Borrowed(self));
        }
        // A radius that could not be read must not give way to the default.
        self.check_form()?;
        Ok(Cow::Owned(Self { radius: Some(default_radius(shape, self)?), ..self.clone() }))
    }
}
