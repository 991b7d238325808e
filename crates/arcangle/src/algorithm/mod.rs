//! The paper's Algorithm 1.
//!
//! | Step | Gives | Module |
//! | --- | --- | --- |
//! | 1 | the speed ω, exactly | [`speed`], [`problem`] |
//! | 2 | the knots T and their multiplicities, exactly | [`problem`], [`knots`] |
//! | 3 | the integrals L, A, B and C, then S, Z, α and u | [`moments`], [`solution`], [`figures`] |
//!
//! Steps 4 and 5 only write φ, m and r down, which a result does when it is asked for them.
//! [`continuity`] and [`search`] go beyond the paper.

pub(crate) mod continuity;
pub(crate) mod figures;
pub(crate) mod fit;
pub(crate) mod knots;
pub(crate) mod local;
pub(crate) mod moments;
pub(crate) mod problem;
pub(crate) mod search;
pub(crate) mod solution;
pub(crate) mod speed;

use std::sync::Arc;

use crate::algorithm::fit::Fit;
use crate::algorithm::knots::separate;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::options::Options;

/// The best map for a problem, which holds the result of step 1.
pub(crate) fn solve(problem: &Arc<Problem>) -> Result<Fit, Error> {
    let Options { digits, method, knots, target, pieces, .. } = &problem.options;
    // Step 2.
    let knots = match (knots, target, pieces) {
        _ if problem.speed.is_zero() => problem.fixed_knots()?,
        (None, None, None) => problem.paper_knots()?,
        (Some(_), None, None) => separate(problem.fixed_knots()?, *method),
        (_, Some(target), _) => search::with_target(problem, target)?,
        (_, None, Some(pieces)) => search::with_pieces(problem, *pieces)?,
    };
    // Step 3.
    Fit::new(problem, knots, *digits)
}
