//! A [measure](super) in balls, at one precision.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::plan::{Plan, enclose};
use crate::algorithm::solution::Partition;
use crate::base::error::Error;
use crate::base::side::Side;
use crate::base::work;
use crate::number::certify::Attempt;
use crate::tasks::measure::turning::Turning;

/// The amounts along one segment, counted from its own start.
#[derive(Debug)]
pub(crate) struct SegmentMeasure {
    /// The knots, in the chart's variable x.
    pub(crate) knots: Vec<Ball>,
    /// Absent if the speed is zero throughout.
    pub(crate) turning: Option<Turning>,
}

impl SegmentMeasure {
    fn new(plan: &Plan, demand: &Arc<AtomicU64>, attempt: &Attempt<'_>) -> Result<Self, Error> {
        let knots = enclose(&plan.problem, &plan.knots, attempt)?;
        let turning = if plan.problem.speed.is_zero() {
            None
        } else {
            Some(Turning::new(plan, knots.clone(), demand, attempt)?)
        };
        Ok(Self { knots, turning })
    }

    /// The amount at a knot.
    pub(crate) fn amount_at_knot(&self, knot: usize) -> Ball {
        match &self.turning {
            Some(turning) => turning.at_knots[knot].clone(),
            None => Ball::from_i64(0, self.knots[0].precision()),
        }
    }

    pub(crate) fn total(&self) -> Ball {
        self.amount_at_knot(self.knots.len() - 1)
    }

    /// The amount at x.
    pub(crate) fn amount_to(&self, x: &Ball) -> Result<Ball, Error> {
        match &self.turning {
            Some(turning) => turning.at(x),
            None => Ok(self.total()),
        }
    }

    /// The x at an amount.
    pub(crate) fn x_at_amount(&self, amount: &Ball) -> Result<Ball, Error> {
        match &self.turning {
            Some(turning) => turning.solve(amount),
            None => Ok(Ball::whole(amount.precision())),
        }
    }

    fn width(&self) -> Ball {
        Side::Right.of(&self.knots) - &self.knots[0]
    }

    /// The share of the segment's amount at a knot. Without a speed, all shares are those of x.
    pub(crate) fn share_at_knot(&self, knot: usize) -> Ball {
        match &self.turning {
            _ if knot == 0 => Ball::from_i64(0, self.knots[0].precision()),
            Some(turning) => &turning.at_knots[knot] / self.total(),
            None => (&self.knots[knot] - &self.knots[0]) / self.width(),
        }
    }

    /// The share of the segment's amount at x.
    pub(crate) fn share_at(&self, x: &Ball) -> Result<Ball, Error> {
        Ok(match &self.turning {
            Some(turning) => turning.at(x)? / self.total(),
            None => (x - &self.knots[0]) / self.width(),
        })
    }

    /// The x at a share of the segment's amount.
    pub(crate) fn x_at_share(&self, share: &Ball) -> Result<Ball, Error> {
        match &self.turning {
            Some(turning) => turning.solve(&(share * self.total())),
            None => Ok(share * self.width() + &self.knots[0]),
        }
    }
}

/// The amounts along a whole curve.
#[derive(Debug)]
pub(crate) struct BallMeasure {
    pub(crate) segments: Vec<SegmentMeasure>,
    /// The amount at which each segment starts, and then the total.
    pub(crate) starts: Vec<Ball>,
    /// Each segment's share of the total. If that is 0, it is its share of the parameter.
    pub(crate) shares: Partition,
}

impl BallMeasure {
    pub(super) fn new(
        plans: &[Plan],
        demand: &Arc<AtomicU64>,
        attempt: &Attempt<'_>,
    ) -> Result<Self, Error> {
        let segments = attempt.context.map(plans.len(), work::INTEGRATING_A_SEGMENT, |i| {
            SegmentMeasure::new(&plans[i], demand, attempt)
        })?;
        let totals = segments.iter().map(SegmentMeasure::total).collect_vec();
        let mut starts = vec![attempt.int(0)];
        for (i, total) in totals.iter().enumerate() {
            starts.push(&starts[i] + total);
        }
        let shares = Partition::among_segments(plans.iter(), &totals, attempt.precision());
        Ok(Self { segments, starts, shares })
    }

    pub(crate) fn total(&self) -> &Ball {
        Side::Right.of(&self.starts)
    }
}
