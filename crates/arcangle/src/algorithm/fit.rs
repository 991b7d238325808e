//! The best map on given knots, with its figures proved.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use crate::algorithm::continuity::smooth;
use crate::algorithm::figures::Figures;
use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::Solution;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Continuity;
use crate::number::certify::{Attempt, Retry, certify};

/// The outcome of the algorithm for one curve.
#[derive(Clone, Debug)]
pub(crate) struct Fit {
    pub(crate) problem: Arc<Problem>,
    pub(crate) knots: Vec<Knot>,
    pub(crate) figures: Figures,
    /// The balls behind the figures, unless those were read from a file.
    pub(crate) solution: Option<Arc<Solution>>,
    /// The guard bits that proved the figures.
    pub(crate) guard: u32,
}

/// The solution with the continuity that the options ask for.
pub(crate) fn solution_on(
    problem: &Problem,
    knots: &[Knot],
    attempt: &Attempt<'_>,
) -> Result<Solution, Error> {
    let mut solution = Solution::optimal(problem, knots, attempt)?;
    if problem.options.continuity != Continuity::C0 && !problem.speed.is_zero() {
        solution.mobius = smooth(problem, knots, &solution, attempt)?;
    }
    Ok(solution)
}

/// How the uniformity on these knots compares with a target, unless that cannot be told. Beside it
/// stands an estimate of √η/μ − 1.
pub(crate) fn compare(
    problem: &Problem,
    knots: &[Knot],
    target: &Rational,
) -> Result<(Option<Ordering>, f64), Error> {
    let gap = Rational::from(1 - target);
    let digits = 6 + (gap.denom().significant_bits() - gap.numer().significant_bits()) * 31 / 100;
    certify(&problem.options, digits, problem.guard(knots.len() - 1), |attempt| {
        let solution = solution_on(problem, knots, attempt)?;
        let [_, _, u] = solution.uniformities();
        let outcome = match u.bounds() {
            Some((low, _)) if low >= *target => Some(Ordering::Greater),
            Some((_, high)) if high < *target => Some(Ordering::Less),
            _ if attempt.is_last_resort() && attempt.require([&u]).is_ok() => None,
            _ => return Err(Retry::Wider(0)),
        };
        Ok((outcome, (&solution.mobius.root_eta / &solution.mu - 1).to_f64()))
    })
}

impl Fit {
    /// The knots must be admissible.
    pub(crate) fn new(
        problem: &Arc<Problem>,
        knots: Vec<Knot>,
        digits: u32,
    ) -> Result<Self, Error> {
        let (options, pieces) = (&problem.options, knots.len() - 1);
        options.limits.check(Limit::Pieces, pieces, "the number of pieces")?;
        options.limits.check_result(pieces, digits)?;
        let (solution, figures, guard) =
            certify(options, digits, problem.guard(pieces), |attempt| {
                let solution = solution_on(problem, &knots, attempt)?;
                let figures = Figures::round(&solution, &knots, attempt)?;
                Ok((solution, figures, attempt.guard()))
            })?;
        Ok(Self {
            problem: Arc::clone(problem),
            knots,
            figures,
            solution: Some(Arc::new(solution)),
            guard,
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
            _ => Ok(Arc::new(solution_on(&self.problem, &self.knots, attempt)?)),
        }
    }

    /// Certifies something more about this result, starting from the precision that proved it.
    pub(crate) fn certify<T>(
        &self,
        digits: u32,
        mut compute: impl FnMut(&Solution, &Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        certify(&self.problem.options, digits, self.guard, |attempt| {
            compute(&*self.solution(attempt)?, attempt)
        })
    }
}
