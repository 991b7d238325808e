//! A [sampler](super::sampler)'s curve in balls, at one precision.
//!
//! It converts between a segment's variable x, its own z and the z of the whole curve.
//! With it, points are [located](super::locate) and [evaluated](super::evaluate).

use std::sync::Arc;

use arcangle_integrate::Ball;
use itertools::izip;

use crate::algorithm::solution::Partition;
use crate::base::error::Error;
use crate::base::work;
use crate::curve::segment::BallCurve;
use crate::number::certify::Attempt;
use crate::result::balls::map::{BallMap, Stage};
use crate::tasks::measure::balls::BallMeasure;
use crate::tasks::sample::frame::Frame;
use crate::tasks::sample::rule::Column;
use crate::tasks::sample::sampler::Sampler;

/// One segment's curve in balls.
#[derive(Debug)]
pub(super) struct BallSegment {
    pub(super) curve: BallCurve,
    /// Present where the tangent or a curvature is needed, unless the segment is a point.
    pub(super) frame: Option<Frame>,
}

/// What defines each segment's own z, which runs from 0 to 1.
#[derive(Debug)]
enum OwnZ {
    Map(Vec<BallMap>),
    Amount(Arc<BallMeasure>),
}

/// All that points need of a curve at one precision. It is made once, and serves every point.
#[derive(Debug)]
pub(super) struct BallSampler {
    /// The range of the whole curve's z that each segment takes.
    pub(super) shares: Partition,
    pub(super) segments: Vec<BallSegment>,
    own_z: OwnZ,
}

impl BallSampler {
    pub(super) fn new(sampler: &Sampler, attempt: &Attempt<'_>) -> Result<Self, Error> {
        let precision = attempt.precision();
        let frame_columns = [Column::Tangent, Column::Curvature, Column::SignedCurvature];
        let wants_frame = frame_columns.into_iter().any(|column| sampler.wants(column));
        let segments =
            attempt.context.map(sampler.plans.len(), work::PREPARING_A_SEGMENT, |i| {
                let problem = &sampler.plans[i].problem;
                let frame =
                    (wants_frame && !problem.is_point()).then(|| Frame::new(problem, precision));
                Ok::<_, Error>(BallSegment {
                    curve: BallCurve::new(&problem.curve, precision),
                    frame: frame.transpose()?,
                })
            })?;
        // Otherwise each thread that has a point would compute these for itself.
        for measure in sampler.measures() {
            measure.balls(attempt)?;
        }
        let Some(fits) = &sampler.map else {
            let measure = sampler.measure()?.balls(attempt)?;
            return Ok(Self {
                shares: measure.shares.clone(),
                segments,
                own_z: OwnZ::Amount(measure),
            });
        };
        let solutions = fits.solutions(attempt)?;
        let maps = izip!(&sampler.plans, &solutions).map(|(plan, solution)| {
            let z = &solution.mobius.z;
            BallMap::new(plan, solution, Stage::R, &z.points, &z.steps)
        });
        Ok(Self { shares: fits.shares(&solutions), segments, own_z: OwnZ::Map(maps.collect()) })
    }

    /// The x of each of a segment's knots.
    pub(super) fn knots(&self, segment: usize) -> &[Ball] {
        match &self.own_z {
            OwnZ::Map(maps) => &maps[segment].outputs,
            OwnZ::Amount(measure) => &measure.segments[segment].knots,
        }
    }

    /// A segment's own z at one of its knots.
    pub(super) fn own_z_at_knot(&self, segment: usize, knot: usize) -> Ball {
        match &self.own_z {
            OwnZ::Map(maps) => maps[segment].inputs[knot].clone(),
            OwnZ::Amount(measure) => measure.segments[segment].share_at_knot(knot),
        }
    }

    /// A segment's own z at x.
    pub(super) fn own_z_at(&self, segment: usize, x: &Ball) -> Result<Ball, Error> {
        match &self.own_z {
            OwnZ::Map(maps) => Ok(maps[segment].inverse(x)),
            OwnZ::Amount(measure) => measure.segments[segment].share_at(x),
        }
    }

    /// The x at a segment's own z.
    pub(super) fn x_at_own_z(&self, segment: usize, own_z: &Ball) -> Result<Ball, Error> {
        match &self.own_z {
            OwnZ::Map(maps) => Ok(maps[segment].eval(own_z)),
            OwnZ::Amount(measure) => measure.segments[segment].x_at_share(own_z),
        }
    }

    /// The whole curve's z, at a segment's own.
    pub(super) fn whole_z(&self, segment: usize, own_z: Ball) -> Ball {
        own_z * &self.shares.steps[segment] + &self.shares.points[segment]
    }

    /// A segment's own z, at the whole curve's.
    pub(super) fn own_z(&self, segment: usize, whole_z: &Ball) -> Ball {
        (whole_z - &self.shares.points[segment]) / &self.shares.steps[segment]
    }
}
