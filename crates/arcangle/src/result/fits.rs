//! The fits of a curve's segments, and the best way to share z among them.

use std::ops::Deref;
use std::sync::Arc;

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::plan::Plan;
use crate::algorithm::solution::{Partition, Solution, joined_root_eta, sum, uniformity};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::work;
use crate::number::certify::{Attempt, Retry, certify};
use crate::result::fit::Fit;

/// The fits of a whole curve or of one segment, in order. There is at least one.
#[derive(Clone, Debug)]
pub(crate) struct Fits(Vec<Fit>);

impl FromIterator<Fit> for Fits {
    fn from_iter<I: IntoIterator<Item = Fit>>(fits: I) -> Self {
        Self(fits.into_iter().collect())
    }
}

impl From<&Fit> for Fits {
    fn from(fit: &Fit) -> Self {
        Self(vec![fit.clone()])
    }
}

impl Deref for Fits {
    type Target = [Fit];

    fn deref(&self) -> &[Fit] {
        &self.0
    }
}

impl Fits {
    /// The options of the first segment.
    pub(crate) fn options(&self) -> &Options {
        &self[0].problem.options
    }

    pub(crate) fn plans(&self) -> Vec<Plan> {
        self.iter().map(|fit| Plan::clone(fit)).collect()
    }

    /// The most guard bits that a segment needed.
    pub(crate) fn guard(&self) -> u32 {
        self.iter().map(|fit| fit.guard).max().unwrap_or(0)
    }

    /// [Raises the precision](certify) from where the figures were proved.
    pub(crate) fn certify<T>(
        &self,
        digits: u32,
        compute: impl FnMut(&Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        certify(self.options(), digits, self.guard(), compute)
    }

    /// The solution of each segment, at the attempt's precision or better.
    pub(crate) fn solutions(&self, attempt: &Attempt<'_>) -> Result<Vec<Arc<Solution>>, Error> {
        // A joint of several segments is solved first, or each of them would solve it in parallel.
        for second in self.iter().filter(|fit| fit.index == 1) {
            second.solution(attempt)?;
        }
        attempt.context.map(self.len(), work::INTEGRATING_A_SEGMENT, |i| self[i].solution(attempt))
    }

    /// The original parameter, shared by the widths of the domains.
    pub(crate) fn original_shares(&self, precision: u32) -> Partition {
        Partition::by_widths(self.iter().map(Deref::deref), precision)
    }

    /// The uniformities of the whole: as given, after each φ with the best shares for that, and after r.
    pub(crate) fn uniformities(&self, solutions: &[Arc<Solution>], precision: u32) -> [Ball; 3] {
        if let [only] = solutions {
            return only.uniformities();
        }
        let mu = sum(solutions.iter().map(|x| &x.mu));
        let etas = solutions.iter().map(|x| x.eta_original.clone());
        let root_etas = [
            joined_root_eta(etas, &self.original_shares(precision).steps),
            sum(solutions.iter().map(|x| &x.s.total)),
            sum(solutions.iter().map(|x| &x.mobius.weight)),
        ];
        root_etas.map(|root_eta| uniformity(&mu, &root_eta))
    }

    /// The shares of z under r.
    pub(crate) fn shares(&self, solutions: &[Arc<Solution>]) -> Partition {
        let weights = solutions.iter().map(|solution| solution.mobius.weight.clone()).collect_vec();
        Partition::among_segments(self.iter().map(Deref::deref), &weights, solutions[0].precision())
    }
}
