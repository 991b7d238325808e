//! The paper's Algorithm 1.

use std::sync::Arc;

use crate::certify::certify;
use crate::figures::Figures;
use crate::knots::{Knot, separate};
use crate::problem::Problem;
use crate::solution::Solution;
use crate::{Curve, Error, Limit, Options, Reparameterization, note};

/// Finds a map r from [0, 1] onto the curve's domain under which p∘r has an almost uniform speed.
///
/// With the default options this is Algorithm 1 of the paper. The working precision rises until
/// every figure meets the [digit contract](crate::Real#the-digit-contract).
///
/// Fails if the curve has a pole in its domain or is a single point, if an option does not fit
/// the curve, past a [limit](crate::Limits), or when cancelled.
pub fn reparameterize(curve: &Curve, options: &Options) -> Result<Reparameterization, Error> {
    // Step 1: the speed ω, exactly.
    let problem = Arc::new(Problem::new(curve, options)?);
    if problem.hodograph.common.is_zero() {
        return Err(Error::invalid(
            "the curve is a single point: no coordinate depends on the parameter",
        ));
    }
    solve(&problem)
}

pub(crate) fn solve(problem: &Arc<Problem>) -> Result<Reparameterization, Error> {
    // Step 2: the knots T, exactly.
    let knots = match &problem.options.knots {
        _ if problem.speed.is_zero() => problem.ends().into(),
        Some(_) => separate(problem.fixed_knots()?, problem.options.method),
        None => problem.paper_knots()?,
    };
    // Step 3: S, Z, α and u, in balls. The result builds φ, m and r of steps 4 and 5 on demand.
    on_knots(problem, knots, problem.options.digits)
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
    notes.extend(note::on_quality(&solution));
    Ok(Reparameterization {
        problem: Arc::clone(problem),
        knots,
        figures,
        notes,
        solution: Some(Arc::new(solution)),
        guard,
    })
}
