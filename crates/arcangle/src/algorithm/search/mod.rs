//! Free knots: a search in `f64`, whose knots are then fixed as short decimals and certified.
//!
//! For any knots, u = (μ / (μ + Σ excess))², where a piece's excess √M − ∫ω is not negative. So
//! the search minimizes a sum over pieces. Nothing that it finds is trusted.

mod atlas;
mod chain;
mod excess;
mod ladder;
mod layout;

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use crate::algorithm::joint::{Joint, compare};
use crate::algorithm::knots::{Knot, separate};
use crate::algorithm::problem::Problem;
use crate::algorithm::search::atlas::Atlas;
use crate::algorithm::search::excess::Join;
use crate::algorithm::search::ladder::Ladder;
use crate::algorithm::search::layout::Planner;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Continuity;

/// The knots that a search has placed, made admissible.
fn admissible(problem: &Problem, knots: Vec<Knot>) -> Vec<Knot> {
    separate(problem.complete(knots), problem.options.method)
}

/// The best knots found for this many pieces.
pub(crate) fn with_pieces(problem: &Problem, pieces: usize) -> Result<Vec<Knot>, Error> {
    let options = &problem.options;
    let minimum = separate(problem.fixed_knots()?, options.method).len() - 1;
    if pieces < minimum {
        let reason =
            "each zero of the speed and each given knot ends a piece, and no piece joins two zeros";
        return Err(Error::invalid(format!(
            "{pieces} is too few pieces: the minimum for this curve is {minimum}, because {reason}"
        )));
    }
    options.limits.check_result(pieces, options.digits)?;
    let atlas = Atlas::new(problem)?;
    if options.continuity == Continuity::C0 {
        let layout = Planner::new(&atlas, Join::Free, &options.cancel).best(pieces)?;
        return Ok(admissible(problem, atlas.knots(layout.positions())));
    }
    let mut ladder = Ladder::new(&atlas, options)?;
    while ladder.pieces() < pieces {
        ladder.climb()?;
    }
    Ok(admissible(problem, ladder.knots()))
}

/// A target, as the excess that it allows.
struct Goal<'a> {
    problem: &'a Problem,
    target: &'a Rational,
    allowed: f64,
    most: usize,
}

impl Goal<'_> {
    /// The knots if they are proved to reach the target, and their excess as a share of μ.
    fn judge(&self, knots: Vec<Knot>) -> Result<(Option<Vec<Knot>>, f64), Error> {
        let knots = admissible(self.problem, knots);
        let (outcome, excess) = compare(&[(self.problem, &knots)], false, self.target)?;
        Ok((outcome.is_some_and(Ordering::is_ge).then_some(knots), excess))
    }

    /// Whether an estimate for this many pieces is near enough to be worth a proof.
    fn is_near(&self, excess: f64, pieces: usize) -> bool {
        excess <= self.allowed * (1.0 + 0.5 / pieces as f64)
    }

    /// Searches with a budget of excess, and tightens it until the target is proved.
    fn by_budget(
        &self,
        atlas: &Atlas,
        planner: &mut Planner<'_>,
    ) -> Result<Option<Vec<Knot>>, Error> {
        let mut budget = 0.997 * self.allowed;
        // Each round asks for at least 1% less, and the last ones for half.
        for round in 0..64 {
            let Some(layout) = planner.fewest(budget, self.most)? else { break };
            match self.judge(atlas.knots(layout.positions()))? {
                (Some(knots), _) => return Ok(Some(knots)),
                (None, excess) => {
                    let factor = (0.99 * self.allowed / excess).max(0.0);
                    budget =
                        layout.excess() * factor.clamp(0.25, if round < 8 { 0.99 } else { 0.5 });
                }
            }
        }
        Ok(None)
    }

    /// Where the speed may jump, a quick search comes first. Then it gives way to the knots that
    /// fewer pieces would get, for as long as those reach the target too.
    fn with_jumps(&self, atlas: &Atlas) -> Result<Option<Vec<Knot>>, Error> {
        let mut planner = Planner::new(atlas, Join::Free, &self.problem.options.cancel);
        let Some(mut knots) = self.by_budget(atlas, &mut planner)? else { return Ok(None) };
        for pieces in (planner.minimal()?.pieces()..knots.len() - 1).rev() {
            let layout = planner.best(pieces)?;
            if !self.is_near(layout.excess(), pieces) {
                break;
            }
            knots = self.judge(atlas.knots(layout.positions()))?.0.unwrap_or(knots);
        }
        Ok(Some(knots))
    }

    fn without_jumps(&self, atlas: &Atlas) -> Result<Option<Vec<Knot>>, Error> {
        let options = &self.problem.options;
        let mut ladder = Ladder::new(atlas, options)?;
        while ladder.pieces() <= self.most {
            if self.is_near(ladder.excess(), ladder.pieces())
                && let (Some(knots), _) = self.judge(ladder.knots())?
            {
                return Ok(Some(knots));
            }
            // Jumps can only help, so the quick search tells early when the limit is out of reach.
            if ladder.pieces() == 100.max(atlas.posts.len() * 2)
                && Planner::new(atlas, Join::Free, &options.cancel)
                    .fewest(self.allowed, self.most)?
                    .is_none()
            {
                break;
            }
            ladder.climb()?;
        }
        Ok(None)
    }
}

/// Few knots on which the uniformity is proved to be at least the target.
pub(crate) fn with_target(problem: &Problem, target: &Rational) -> Result<Vec<Knot>, Error> {
    let options = &problem.options;
    let (root, gap) = (target.to_f64().sqrt(), Rational::from(1 - target).to_f64());
    let (allowed, most) =
        ((gap / (root * (1.0 + root))).min(1e100), options.limits.get(Limit::Pieces));
    let goal = Goal { problem, target, allowed, most: most.try_into().unwrap_or(usize::MAX) };
    if let Err(error) = options.check_reach() {
        // The required knots may still do, as for a constant speed.
        return goal.judge(problem.fixed_knots()?)?.0.ok_or(error);
    }
    let atlas = Atlas::new(problem)?;
    let knots = if options.continuity == Continuity::C0 {
        goal.with_jumps(&atlas)
    } else {
        goal.without_jumps(&atlas)
    };
    knots?.ok_or_else(|| {
        options.limits.refuse(Limit::Pieces, "this target needs more pieces for this curve")
    })
}

/// Joining segments costs some uniformity. So each aims higher, until all together are proved to
/// reach their target.
pub(crate) fn tightened(mut joint: Joint) -> Result<Joint, Error> {
    let problem = Arc::clone(&joint.plans[0].problem);
    let Some(target) = &problem.options.target else { return Ok(joint) };
    let mut gap = Rational::from(1 - target);
    let allowed = gap.to_f64() / 2.0;
    // The gap shrinks by a tenth or more in each round, so a search soon meets its limit.
    loop {
        let (outcome, excess) = joint.compare(target)?;
        if outcome.is_some_and(Ordering::is_ge) {
            return Ok(joint);
        }
        gap *= Rational::from(((100.0 * allowed / excess).max(0.0).clamp(25.0, 90.0) as u32, 100));
        for plan in &mut joint.plans {
            plan.knots = with_target(&plan.problem, &Rational::from(1 - &gap))?;
        }
        joint = Joint::new(joint.plans, joint.is_ring);
        if gap < 1e-26 {
            return Err(problem
                .options
                .limits
                .refuse(Limit::Pieces, "this target needs more pieces across the joins"));
        }
    }
}
