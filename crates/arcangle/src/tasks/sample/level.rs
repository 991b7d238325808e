//! A curve prepared for sampling at one precision.

use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::solution::Partition;
use crate::base::error::Error;
use crate::number::certify::{Attempt, Retry};
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::number::site::Site;
use crate::result::composed::balls::BallComposed;
use crate::result::map::balls::candidates;
use crate::tasks::sample::Track;
use crate::tasks::sample::points::ShapeSample;
use crate::tasks::sample::turning::Turning;

/// Where a point is, exactly.
#[derive(Debug)]
pub(super) enum Place {
    /// At this z of the whole.
    Share(Rational),
    Knot {
        segment: usize,
        knot: usize,
    },
    /// At this share of the turning between two knots.
    Between {
        segment: usize,
        knots: [usize; 2],
        share: Rational,
    },
}

#[derive(Debug)]
struct Segment {
    composed: BallComposed,
    /// Present for exact sampling, unless the speed is zero throughout.
    turning: Option<Turning>,
}

#[derive(Debug)]
pub(super) struct Level {
    shares: Partition,
    segments: Vec<Segment>,
}

impl Level {
    pub(super) fn new(track: &Track, attempt: &Attempt<'_>) -> Result<Self, Error> {
        let (whole, results) = (track.result.whole(), track.result.segments());
        let solutions = whole.solutions(attempt)?;
        let segments = attempt.context.map(results.len(), 1000, |i| {
            let (result, solution) = (&results[i].fit, &solutions[i]);
            let turns = track.is_exact && !result.problem.speed.is_zero();
            let turning = turns
                .then(|| {
                    Turning::new(
                        &result.problem,
                        &solution.t,
                        track.points / results.len() as u64,
                        attempt,
                    )
                })
                .transpose()?;
            Ok::<_, Error>(Segment { composed: BallComposed::new(result, solution)?, turning })
        })?;
        let shares = if track.is_exact {
            whole.shares_by(&solutions, |x| &x.mu)
        } else {
            whole.shares(&solutions)
        };
        Ok(Self { shares, segments })
    }

    pub(super) fn turning_between(&self, segment: usize, from: usize, to: usize) -> Ball {
        self.segments[segment]
            .turning
            .as_ref()
            .map_or(Ball::from_i64(0, 2), |turning| &turning.at_knots[to] - &turning.at_knots[from])
    }

    /// The z of the whole, at a share of one segment's own.
    fn whole_z(&self, segment: usize, local: Ball) -> Ball {
        local * &self.shares.steps[segment] + &self.shares.points[segment]
    }

    /// A knot's share of its segment.
    fn knot_share(&self, segment: usize, knot: usize) -> Ball {
        match &self.segments[segment] {
            Segment { turning: Some(turning), .. } => &turning.at_knots[knot] / turning.total(),
            Segment { composed, .. } => composed.map.inputs[knot].clone(),
        }
    }

    /// The parameter at a share of one segment.
    fn parameter(
        &self,
        segment: usize,
        local: &Ball,
        attempt: &Attempt<'_>,
    ) -> Result<Ball, Error> {
        match &self.segments[segment] {
            Segment { composed, turning: Some(turning) } => {
                turning.solve(composed, &(local * turning.total()), attempt)
            }
            Segment { composed, .. } => Ok(composed.map.eval(local)),
        }
    }

    fn at_parameter(
        &self,
        track: &Track,
        segment: usize,
        z: Real,
        t: &Ball,
        attempt: &Attempt<'_>,
    ) -> Result<ShapeSample, Retry> {
        let point = self.segments[segment]
            .composed
            .curve
            .point(t)
            .iter()
            .map(|x| attempt.round_signed(x))
            .try_collect()?;
        let t = track.result.shape.segments[segment].chart.forward(t);
        let t = Extended::Finite(attempt.round_signed(
            &(t + Ball::from_element(&track.offsets[segment], attempt.precision())),
        )?);
        Ok(ShapeSample { z, t, point, subpath: track.subpaths[segment] })
    }

    /// A knot that is known exactly gives its parameter and its point so.
    fn at_knot(
        &self,
        track: &Track,
        segment: usize,
        z: Real,
        knot: &Site,
        attempt: &Attempt<'_>,
    ) -> Result<ShapeSample, Retry> {
        let (curve, x) = (&track.result.shape.segments[segment], knot.to_ball(attempt.precision()));
        let t = match curve.element(knot) {
            _ if !curve.is_plain() => curve.round_parameter(knot, &x, attempt)?,
            Some(t) => Extended::Finite(attempt.round_element(&(&t + &track.offsets[segment]))?),
            None => return self.at_parameter(track, segment, z, &x, attempt),
        };
        Ok(ShapeSample {
            z,
            t,
            point: curve.round_point(knot, attempt)?,
            subpath: track.subpaths[segment],
        })
    }

    fn at_share(
        &self,
        track: &Track,
        share: &Rational,
        attempt: &Attempt<'_>,
    ) -> Result<ShapeSample, Retry> {
        let (z, ball) = (
            attempt.round_element(&share.into())?,
            Ball::from_rational(share, attempt.precision()),
        );
        let at_end = |segment: usize, side: usize, z| {
            self.at_knot(
                track,
                segment,
                z,
                &track.result.shape.segments[segment].ends[side],
                attempt,
            )
        };
        if *share == 0 || *share == 1 {
            let side = usize::from(*share == 1);
            return at_end(side * (self.segments.len() - 1), side, z);
        }
        if let Some(middle) = track.middle().filter(|_| *share == 0.5) {
            return self.at_knot(track, 0, z, middle, attempt);
        }
        match candidates(&self.shares.points, &ball).take(2).collect_vec()[..] {
            [segment] => {
                let local = (ball - &self.shares.points[segment]) / &self.shares.steps[segment];
                self.at_parameter(
                    track,
                    segment,
                    z,
                    &self.parameter(segment, &local, attempt)?,
                    attempt,
                )
            }
            // The point may jump here, so the step moves onto the boundary, and z says so.
            [earlier, _] if attempt.is_last_resort() => {
                let boundary = &self.shares.points[earlier + 1];
                at_end(earlier, 1, attempt.round(&boundary.hull(&ball))?)
            }
            _ => Err(Retry::Wider(0)),
        }
    }

    pub(super) fn sample(
        &self,
        track: &Track,
        place: &Place,
        attempt: &Attempt<'_>,
    ) -> Result<ShapeSample, Retry> {
        match *place {
            Place::Share(ref share) => self.at_share(track, share, attempt),
            Place::Knot { segment, knot } => {
                let result = &track.result.segments()[segment];
                let z = if knot == result.pieces() {
                    self.shares.points[segment + 1].clone()
                } else {
                    self.whole_z(segment, self.knot_share(segment, knot))
                };
                self.at_knot(
                    track,
                    segment,
                    attempt.round(&z)?,
                    &result.fit.knots[knot].value,
                    attempt,
                )
            }
            Place::Between { segment, knots, ref share } => {
                let [from, to] = knots.map(|knot| self.knot_share(segment, knot));
                let local = (to - &from) * Ball::from_rational(share, attempt.precision()) + from;
                let t = self.parameter(segment, &local, attempt)?;
                self.at_parameter(
                    track,
                    segment,
                    attempt.round(&self.whole_z(segment, local))?,
                    &t,
                    attempt,
                )
            }
        }
    }
}
