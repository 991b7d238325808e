//! The best map on given knots, with its figures proved.

use std::sync::Arc;

use crate::algorithm::figures::Figures;
use crate::algorithm::joint::{Joint, Plan};
use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::Solution;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::number::certify::{Attempt, certify};

/// The outcome of the algorithm for one segment.
#[derive(Clone, Debug)]
pub(crate) struct Fit {
    pub(crate) problem: Arc<Problem>,
    pub(crate) knots: Vec<Knot>,
    /// The segments that it was found with, and its place among them.
    pub(crate) joint: (Arc<Joint>, usize),
    pub(crate) figures: Arc<Figures>,
    /// The balls behind the figures, unless those were read from a file.
    pub(crate) solution: Option<Arc<Solution>>,
    /// The guard bits that proved the figures.
    pub(crate) guard: u32,
}

impl Fit {
    /// Member i of a joint, with figures that are taken as they stand.
    pub(crate) fn stated(joint: &Arc<Joint>, i: usize, figures: Figures, guard: u32) -> Self {
        let Plan { problem, knots } = joint.plans[i].clone();
        Self {
            problem,
            knots,
            joint: (Arc::clone(joint), i),
            figures: Arc::new(figures),
            solution: None,
            guard,
        }
    }

    /// The fits of a joint's segments, to the most digits that one of them asks for.
    pub(crate) fn all(joint: Joint) -> Result<Vec<Self>, Error> {
        let (joint, mut digits) = (Arc::new(joint), 1);
        for Plan { problem, knots } in &joint.plans {
            digits = digits.max(problem.options.digits);
            problem.options.limits.check(Limit::Pieces, knots.len() - 1, "the number of pieces")?;
            problem.options.limits.check_result(knots.len() - 1, digits)?;
        }
        certify(&joint.plans[0].problem.options, digits, joint.guard(), |attempt| {
            let solutions = joint.solutions(attempt)?;
            attempt.context.map(solutions.len(), 200, |i| {
                let Plan { problem, knots } = &joint.plans[i];
                let figures = Figures::round(&solutions[i], (&problem.curve, knots), attempt)?;
                let solution = Some(Arc::clone(&solutions[i]));
                Ok(Self { solution, ..Self::stated(&joint, i, figures, attempt.guard()) })
            })
        })
    }

    pub(crate) fn pieces(&self) -> usize {
        self.knots.len() - 1
    }

    /// The solution at the attempt's precision or better.
    pub(crate) fn solution(&self, attempt: &Attempt<'_>) -> Result<Arc<Solution>, Error> {
        match &self.solution {
            Some(solution) if solution.t[0].precision() >= attempt.precision() => {
                Ok(Arc::clone(solution))
            }
            _ => Ok(Arc::clone(&self.joint.0.solutions(attempt)?[self.joint.1])),
        }
    }
}
