//! The measure of a curve: the amount up to a parameter, and the parameter at an amount.
//!
//! An *amount* is the integral of the speed from the curve's start: its turning, its length or their
//! blend. The inverse of that integral is the exact uniform map of the paper's Section 3.2.
//!
//! | Module | Gives |
//! | --- | --- |
//! | this one | the measure as far as it is exact: each segment's speed and knots |
//! | [`balls`] | the whole curve's amounts at one precision |
//! | [`turning`] | the amounts along one segment |
//! | [`equation`] | the parameter at an amount, on one piece |
//!
//! [Samples](super::sample) and the public [functions](super::function) stand on it.

pub(crate) mod balls;
mod equation;
mod table;
pub(crate) mod turning;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;

use crate::algorithm::knots::{Knot, merge};
use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, PerAttempt, Retry, certify};
use crate::number::chart_value::ChartValue;
use crate::number::real::Real;
use crate::result::solve::plan_each;
use crate::tasks::measure::balls::BallMeasure;

/// The points at which the curve reverses: its stationary points of odd multiplicity.
pub(crate) fn cusps(problem: &Problem) -> impl Iterator<Item = ChartValue> {
    let odd = problem.stationary.iter().filter(|root| root.multiplicity() % 2 == 1);
    odd.map(|root| root.value().clone().into())
}

/// Each segment's speed, with Algorithm 1's knots and the cusps. So the speed is monotone on each
/// piece, and vanishes at one end at most.
pub(crate) fn monotone_plans(shape: &Shape, options: &Options) -> Result<Vec<Plan>, Error> {
    plan_each(shape, options, |problem| {
        Ok(merge(problem.paper_knots()?, cusps(problem).map(Knot::plain)))
    })
}

/// A curve's speed, cut into pieces without a zero inside. It remembers its [balls](Self::balls).
#[derive(Debug)]
pub(crate) struct ExactMeasure {
    /// One for each segment.
    pub(crate) plans: Vec<Plan>,
    /// The amount of the whole curve.
    pub(crate) total: Real,
    /// The guard bits that resolved the amount of each piece.
    pub(crate) guard: u32,
    /// How many points each segment is to be asked for, which decides whether tables pay.
    demand: Arc<AtomicU64>,
    balls: PerAttempt<BallMeasure>,
}

impl ExactMeasure {
    /// The measure of the options' speed.
    pub(crate) fn new(shape: &Shape, options: &Options) -> Result<Self, Error> {
        let options = options.settled_for(shape)?.with_default_map();
        Self::on_plans(monotone_plans(shape, &options)?, &options)
    }

    /// The measure on these knots, which must include the zeros. To find the parameter at an amount,
    /// they must also be admissible for radicals.
    pub(crate) fn on_plans(plans: Vec<Plan>, options: &Options) -> Result<Self, Error> {
        let demand = Arc::default();
        let cache = PerAttempt::default();
        let first_guard = plans.iter().map(Plan::guard).max().unwrap_or(0);
        // The retries end because each piece's amount is positive, or is exactly 0.
        let (total, guard) = certify(options, options.digits, first_guard, |attempt| {
            let balls = cache.get(attempt, || BallMeasure::new(&plans, &demand, attempt))?;
            let turnings = balls.segments.iter().filter_map(|segment| segment.turning.as_ref());
            attempt.require(turnings.flat_map(|turning| &turning.steps))?;
            Ok::<_, Retry>((attempt.round(balls.total())?, attempt.guard()))
        })?;
        Ok(Self { plans, total, guard, demand, balls: cache })
    }

    /// The options of its speed, with the radius of a blend filled in.
    pub(crate) fn options(&self) -> &Options {
        &self.plans[0].problem.options
    }

    pub(crate) fn problems(&self) -> Vec<&Problem> {
        self.plans.iter().map(|plan| &*plan.problem).collect_vec()
    }

    /// Prepares for about this many points on the whole curve.
    pub(crate) fn expect(&self, points: u64) {
        self.demand.store(points / self.plans.len() as u64, Ordering::Relaxed);
    }

    /// The measure at an attempt's precision.
    pub(crate) fn balls(&self, attempt: &Attempt<'_>) -> Result<Arc<BallMeasure>, Error> {
        self.balls.get(attempt, || BallMeasure::new(&self.plans, &self.demand, attempt))
    }
}
