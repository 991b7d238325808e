//! Segments whose maps are found together, because the speed is continuous between them.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rug::Rational;

use crate::algorithm::continuity::smooth;
use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::{Solution, sum, uniformity};
use crate::base::error::Error;
use crate::base::options::Continuity;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, Retry, certify};

/// A problem with admissible knots.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) problem: Arc<Problem>,
    pub(crate) knots: Vec<Knot>,
}

/// One segment, or several that follow each other.
#[derive(Debug)]
pub(crate) struct Joint {
    pub(crate) plans: Vec<Plan>,
    /// Whether the last is joined to the first.
    pub(crate) is_ring: bool,
    /// The solutions by their precision, so that each segment need not find them all again.
    solved: Mutex<HashMap<u32, Arc<[Arc<Solution>]>>>,
}

/// The solutions with the continuity that the options ask for.
fn solve_together(
    members: &[(&Problem, &[Knot])],
    is_ring: bool,
    attempt: &Attempt<'_>,
) -> Result<Vec<Solution>, Error> {
    let mut solutions = attempt
        .context
        .map(members.len(), 5000, |i| Solution::optimal(members[i].0, members[i].1, attempt))?;
    if members[0].0.options.continuity != Continuity::C0 && !members[0].0.speed.is_zero() {
        let members =
            members.iter().zip(&solutions).map(|(&(problem, knots), x)| (problem, knots, x));
        let maps = smooth(&members.collect_vec(), is_ring, attempt)?;
        solutions.iter_mut().zip(maps).for_each(|(solution, map)| solution.mobius = map);
    }
    Ok(solutions)
}

fn guard(members: &[(&Problem, &[Knot])]) -> u32 {
    let pieces = members.iter().map(|(_, knots)| knots.len() - 1).sum();
    members.iter().map(|(problem, _)| problem.guard(pieces)).max().unwrap_or(0)
}

/// How the uniformity on these knots compares with a target, unless that cannot be told. Beside it
/// stands an estimate of √η/μ − 1.
pub(crate) fn compare(
    members: &[(&Problem, &[Knot])],
    is_ring: bool,
    target: &Rational,
) -> Result<(Option<Ordering>, f64), Error> {
    let gap = Rational::from(1 - target);
    let digits = 6 + (gap.denom().significant_bits() - gap.numer().significant_bits()) * 31 / 100;
    certify(&members[0].0.options, digits, guard(members), |attempt| {
        let solutions = solve_together(members, is_ring, attempt)?;
        let (mu, root_eta) =
            (sum(solutions.iter().map(|x| &x.mu)), sum(solutions.iter().map(|x| &x.mobius.weight)));
        let u = uniformity(&mu, &root_eta);
        let outcome = match u.bounds() {
            Some((low, _)) if low >= *target => Some(Ordering::Greater),
            Some((_, high)) if high < *target => Some(Ordering::Less),
            _ if attempt.is_last_resort() && attempt.require([&u]).is_ok() => None,
            _ => return Err(Retry::Wider(0)),
        };
        Ok((outcome, (root_eta / mu - 1).to_f64()))
    })
}

impl Joint {
    pub(crate) fn new(plans: Vec<Plan>, is_ring: bool) -> Self {
        Self { plans, is_ring, solved: Mutex::default() }
    }

    /// The number of segments whose ends are tied to each other. It is 0 for a free one.
    pub(crate) fn tied(&self) -> usize {
        if self.is_ring || self.plans.len() > 1 { self.plans.len() } else { 0 }
    }

    fn members(&self) -> Vec<(&Problem, &[Knot])> {
        self.plans.iter().map(|plan| (&*plan.problem, &plan.knots[..])).collect()
    }

    /// A first guess of the guard bits.
    pub(crate) fn guard(&self) -> u32 {
        guard(&self.members())
    }

    pub(crate) fn compare(&self, target: &Rational) -> Result<(Option<Ordering>, f64), Error> {
        compare(&self.members(), self.is_ring, target)
    }

    /// The lock is not held during the work, in which a thread may take up another caller's task.
    pub(crate) fn solutions(&self, attempt: &Attempt<'_>) -> Result<Arc<[Arc<Solution>]>, Error> {
        let solved = || self.solved.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = solved().get(&attempt.precision()) {
            return Ok(Arc::clone(known));
        }
        let solutions = solve_together(&self.members(), self.is_ring, attempt)?;
        let solutions: Arc<[_]> = solutions.into_iter().map(Arc::new).collect();
        if self.plans.len() > 1 {
            solved().insert(attempt.precision(), Arc::clone(&solutions));
        }
        Ok(solutions)
    }
}

/// The indices of the segments of one joint, and whether it is a ring.
pub(crate) type Run = (Vec<usize>, bool);

/// Puts each segment into one run. With `across_joins`, a run ends only at a gap. It passes over a
/// segment whose speed is zero throughout, as z does.
pub(crate) fn runs(
    shape: &Shape,
    problems: &[&Problem],
    across_joins: bool,
) -> Result<Vec<Run>, Error> {
    let (alone, count) = (|i: usize| (vec![i], false), problems.len());
    if problems[0].options.continuity == Continuity::C0 || !(across_joins || shape.is_one_formula())
    {
        return Ok((0..count).map(alone).collect());
    }
    let (mut runs, mut first) = (Vec::new(), 0);
    for end in 1..=count {
        if end == count || shape.jumps_before(end)? {
            let (still, moving): (Vec<_>, Vec<_>) =
                (first..end).partition(|&i| problems[i].speed.is_zero());
            let is_ring = across_joins && shape.segments[end - 1].meets(&shape.segments[first])?;
            runs.extend(
                still
                    .into_iter()
                    .map(alone)
                    .chain((!moving.is_empty()).then_some((moving, is_ring))),
            );
            first = end;
        }
    }
    Ok(runs)
}

/// The joints that the options ask for, each with the indices of its segments.
pub(crate) fn joints(shape: &Shape, plans: Vec<Plan>) -> Result<Vec<(Vec<usize>, Joint)>, Error> {
    let problems = plans.iter().map(|plan| &*plan.problem).collect_vec();
    let ties = |Problem { options, .. }: &Problem| {
        (
            options.across_joins,
            (options.across_joins || shape.is_one_formula()).then_some(options.continuity),
        )
    };
    if !problems.iter().map(|problem| ties(problem)).all_equal() {
        return Err(Error::invalid(
            "segments that are joined must agree in `continuity` and `across_joins`",
        ));
    }
    let runs = runs(shape, &problems, problems[0].options.across_joins)?;
    let mut plans = plans.into_iter().map(Some).collect_vec();
    let joint = |(indices, is_ring): Run| {
        let joint = Joint::new(indices.iter().filter_map(|&i| plans[i].take()).collect(), is_ring);
        (indices, joint)
    };
    Ok(runs.into_iter().map(joint).collect())
}
