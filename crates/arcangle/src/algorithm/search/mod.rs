//! Free knots: a search in `f64`, whose knots are then fixed as short decimals and certified.
//!
//! For any knots, u = (μ / (μ + Σ excess))², where a piece's excess √M − ∫ω is not negative. So
//! the search minimizes a sum over pieces. Nothing that it finds is trusted.

mod atlas;
mod excess;
mod layout;

use std::sync::Arc;

use arcangle_integrate::Ball;
use rug::Rational;

use crate::algorithm::fit::Fit;
use crate::algorithm::knots::{Knot, separate};
use crate::algorithm::problem::Problem;
use crate::algorithm::search::atlas::Atlas;
use crate::algorithm::search::excess::Join;
use crate::algorithm::search::layout::{Layout, Planner};
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limit;
use crate::base::options::Continuity;
use crate::number::certify::Retry;

/// Candidates are compared at no more digits than this.
const TRIAL_DIGITS: u32 = 40;

/// The measures of excess worth trying. The optimal C¹ map lies between the two.
fn joins(continuity: Continuity) -> &'static [Join] {
    match continuity {
        Continuity::C0 => &[Join::Free],
        Continuity::C1 => &[Join::Free, Join::Level],
        Continuity::C1Near => &[Join::Level],
    }
}

/// A certified candidate, with balls around its uniformity and its excess relative to μ.
struct Trial {
    fit: Fit,
    u: Ball,
    excess: Ball,
}

impl Trial {
    fn new(problem: &Arc<Problem>, atlas: &Atlas, layout: &Layout) -> Result<Self, Error> {
        let knots = separate(
            problem.complete(atlas.knots(problem, layout.positions())),
            problem.options.method,
        );
        let fit = Fit::new(problem, knots, problem.options.digits.min(TRIAL_DIGITS))?;
        // The digits asked for may be too few to tell the excess.
        let (u, excess) = fit.certify(fit.figures.digits, |solution, attempt| {
            let [_, _, u] = solution.uniformities();
            let excess = &solution.mobius.root_eta / &solution.mu - 1;
            if excess.accuracy() < 10 && !attempt.is_last_resort() {
                Err(Retry::Wider(0))
            } else {
                Ok((u, excess))
            }
        })?;
        Ok(Self { fit, u, excess })
    }
}

/// The best map found with this many pieces.
pub(crate) fn with_pieces(problem: &Arc<Problem>, pieces: usize) -> Result<Vec<Knot>, Error> {
    let required = separate(problem.fixed_knots()?, problem.options.method);
    let minimum = required.len() - 1;
    if pieces < minimum {
        let reason =
            "each zero of the speed and each given knot ends a piece, and no piece joins two zeros";
        return Err(Error::invalid(format!(
            "{pieces} is too few pieces: the minimum for this curve is {minimum}, because {reason}"
        )));
    }
    problem.options.limits.check_result(pieces, problem.options.digits)?;
    let atlas = Atlas::new(problem)?;
    let trial = |join| {
        Trial::new(
            problem,
            &atlas,
            &Planner::new(&atlas, join, &problem.options.cancel).best(pieces)?,
        )
    };
    let joins = joins(problem.options.continuity);
    let mut best = trial(joins[0])?;
    for &join in &joins[1..] {
        best = std::cmp::min_by(best, trial(join)?, |a, b| {
            a.excess.to_f64().total_cmp(&b.excess.to_f64())
        });
    }
    Ok(best.fit.knots)
}

/// Searches with a budget of excess, and tightens it until the target is proved.
fn reach(
    problem: &Arc<Problem>,
    atlas: &Atlas,
    join: Join,
    target: &Rational,
    most: usize,
) -> Result<Option<Trial>, Error> {
    let (root, gap) = (target.to_f64().sqrt(), Rational::from(1 - target).to_f64());
    let allowed = (gap / (root * (1.0 + root))).min(1e100);
    let (mut planner, mut budget) =
        (Planner::new(atlas, join, &problem.options.cancel), 0.997 * allowed);
    // Each round asks for at least 1% less, and the last ones for half.
    for round in 0..64 {
        let Some(layout) = planner.fewest(budget, most)? else { break };
        let trial = Trial::new(problem, atlas, &layout)?;
        if trial.u.bounds().is_some_and(|(low, _)| low >= *target) {
            return Ok(Some(trial));
        }
        budget = layout.excess()
            * (0.99 * allowed / trial.excess.to_f64())
                .clamp(0.25, if round < 8 { 0.99 } else { 0.5 });
    }
    Ok(None)
}

/// A map with few pieces whose uniformity is proved to be at least the target.
pub(crate) fn with_target(problem: &Arc<Problem>, target: &Rational) -> Result<Vec<Knot>, Error> {
    let limits = &problem.options.limits;
    let atlas = Atlas::new(problem)?;
    let mut best: Option<Trial> = None;
    for &join in joins(problem.options.continuity) {
        let most = best
            .as_ref()
            .map_or(limits.get(Limit::Pieces) as usize, |trial| trial.fit.pieces() - 1);
        best = reach(problem, &atlas, join, target, most)?.or(best);
    }
    best.ok_or_else(|| limits.refuse(Limit::Pieces, "this target needs more pieces for this curve"))
        .map(|trial| trial.fit.knots)
}

/// The error for a curve that `f64` cannot describe.
fn out_of_range() -> Error {
    Error::new(
        ErrorKind::Limit,
        "the speed changes within 1e-290 of the domain's width, past the fixed limit of the knot search",
    )
}
