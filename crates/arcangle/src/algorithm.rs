//! The paper's Algorithm 1.

use std::sync::Arc;

use crate::certify::certify;
use crate::figures::Figures;
use crate::knots::{Knot, separate};
use crate::problem::Problem;
use crate::solution::Solution;
use crate::{Curve, Error, Limit, Options, Reparameterization, bounds, note, search};

/// Finds a map r from [0, 1] onto the curve's domain under which p∘r has an almost uniform speed.
///
/// With the default options this is Algorithm 1 of the paper. The working precision rises until
/// every figure meets the [digit contract](crate::Real#the-digit-contract).
///
/// Fails if the curve has a pole in its domain or is a single point, if an option does not fit
/// the curve, past a [limit](crate::Limits), or when cancelled.
pub fn reparameterize(curve: &Curve, options: &Options) -> Result<Reparameterization, Error> {
    // Step 1: the speed ω, exactly.
    solve(&Arc::new(Problem::of_curve(curve, options)?))
}

pub(crate) fn solve(problem: &Arc<Problem>) -> Result<Reparameterization, Error> {
    let Options { digits, method, knots, target, pieces, .. } = &problem.options;
    // Step 2 finds the knots T exactly, and step 3 encloses S, Z, α and u. The result builds φ, m
    // and r, which are steps 4 and 5, when it is asked for them.
    let result = match (knots, target, pieces) {
        _ if problem.speed.is_zero() => on_knots(problem, problem.fixed_knots()?, *digits),
        (None, None, None) => on_knots(problem, problem.paper_knots()?, *digits),
        (Some(_), None, None) => {
            on_knots(problem, separate(problem.fixed_knots()?, *method), *digits)
        }
        (_, Some(target), _) => search::with_target(problem, target),
        (_, None, Some(pieces)) => search::with_pieces(problem, *pieces),
    }?;
    let bounds = problem.options.bounds.then(|| bounds::speed_bounds(&result)).transpose()?;
    Ok(Reparameterization { bounds, ..result })
}

/// The best map on admissible knots.
pub(crate) fn on_knots(
    problem: &Arc<Problem>,
    knots: Vec<Knot>,
    digits: u32,
) -> Result<Reparameterization, Error> {
    let (options, pieces) = (&problem.options, knots.len() - 1);
    options.limits.check(Limit::Pieces, pieces, "the number of pieces")?;
    options.limits.check_result(pieces, digits)?;
    let (solution, figures, guard) = certify(options, digits, problem.guard(pieces), |attempt| {
        let solution = Solution::new(problem, &knots, attempt)?;
        let figures = Figures::round(&solution, &knots, attempt)?;
        Ok((solution, figures, attempt.guard()))
    })?;
    let mut notes = note::on_curve(problem);
    notes.extend(note::on_quality(options, &solution));
    Ok(Reparameterization {
        problem: Arc::clone(problem),
        knots,
        figures,
        bounds: None,
        notes,
        solution: Some(Arc::new(solution)),
        guard,
    })
}
