//! The paper's Algorithm 1.
//!
//! | Step | Gives | Module |
//! | --- | --- | --- |
//! | 1 | the speed ω, exactly | [`speed`], [`problem`] |
//! | 2 | the knots T and their multiplicities, exactly | [`problem`], [`knots`] |
//! | 3 | the integrals L, A, B and C, then S, Z, α and u | [`moments`], [`solution`], [`figures`] |
//!
//! Steps 4 and 5 only write φ, m and r down, which a result does when it is asked for them.
//! [`continuity`], [`joint`] and [`search`] go beyond the paper.

pub(crate) mod continuity;
pub(crate) mod figures;
pub(crate) mod fit;
pub(crate) mod joint;
pub(crate) mod knots;
pub(crate) mod local;
pub(crate) mod moments;
pub(crate) mod problem;
pub(crate) mod search;
pub(crate) mod solution;
pub(crate) mod speed;
pub(crate) mod summation;

use arcangle_integrate::Context;
use itertools::Itertools;

use crate::algorithm::fit::Fit;
use crate::algorithm::joint::{Joint, Plan, joints};
use crate::algorithm::knots::{Knot, separate};
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::curve::shape::Shape;

/// Step 2, for a problem that holds the result of step 1.
pub(crate) fn choose_knots(problem: &Problem) -> Result<Vec<Knot>, Error> {
    let Options { method, knots, target, pieces, .. } = &problem.options;
    match (knots, target, pieces) {
        _ if problem.speed.is_zero() => problem.fixed_knots(),
        (None, None, None) => problem.paper_knots(),
        (Some(_), None, None) => Ok(separate(problem.fixed_knots()?, *method)),
        (_, Some(target), _) => search::with_target(problem, target),
        (_, None, Some(pieces)) => search::with_pieces(problem, *pieces),
    }
}

/// Step 3, for each segment of a curve. With `may_search`, segments that miss their target once
/// they are joined get other knots.
pub(crate) fn fit_all(
    shape: &Shape,
    plans: Vec<Plan>,
    may_search: bool,
) -> Result<Vec<Fit>, Error> {
    let options = &plans[0].problem.options;
    let context =
        Context::new(options.digits.saturating_mul(4)).cancel_flag(options.cancel.clone());
    let joints = joints(shape, plans)?;
    let fits = context.map(joints.len(), 5000, |k| {
        let (indices, joint) = &joints[k];
        let joint = Joint::new(joint.plans.clone(), joint.is_ring);
        let joint =
            if may_search && joint.tied() > 0 { search::tightened(joint) } else { Ok(joint) };
        joint.and_then(Fit::all).map_err(shape.blame(indices[0]))
    })?;
    let numbered = joints.iter().flat_map(|(indices, _)| indices).zip(fits.into_iter().flatten());
    Ok(numbered.sorted_by_key(|(i, _)| *i).map(|(_, fit)| fit).collect())
}
