//! How the figures are computed afresh.

use std::sync::Arc;

use arcangle_algebra::Isolation;

use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::algorithm::route::{Route, Singularities, Way, allows_gauss};
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Options;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::result::solve::plan_each;
use crate::tasks::measure::ExactMeasure;

/// The digits computed beyond those claimed. It is below 20, so a value that the digit contract
/// treats as a tie is one here too.
const EXTRA_DIGITS: u32 = 18;

/// However short the claims are, they are judged as if they had this many digits.
const LEAST_DIGITS: u32 = 15;

/// A way for an integral that shares no step with the one that it took at `result_digits`.
fn other_way(singularities: Singularities, result_digits: u32, options: &Options) -> Way {
    match Way::choose(singularities, result_digits, options) {
        Way::Closed => Way::faster_sum(singularities, options.digits, options),
        _ if !singularities.has_branch_points => Way::Closed,
        Way::Gauss => Way::Series,
        _ if allows_gauss(options.digits, options) => Way::Gauss,
        _ => Way::HalvedSeries,
    }
}

/// The computation that judges the claims about one segment.
#[derive(Clone, Debug)]
pub(super) struct Recomputation {
    /// The file's options, with enough digits.
    pub(super) options: Options,
    /// If the file is a result of ours, its digits. It is then recomputed by the other route.
    result_digits: Option<u32>,
}

impl Recomputation {
    /// For a file with these options, whose claims have up to this many digits.
    pub(super) fn new(
        mut options: Options,
        claimed_digits: u32,
        is_ours: bool,
    ) -> Result<Self, Error> {
        options.check_form()?;
        let result_digits = is_ours.then_some(options.digits);
        options.bounds = false;
        options.digits = claimed_digits.max(LEAST_DIGITS);
        options.check_digits()?;
        options.digits += EXTRA_DIGITS;
        for limit in [Limit::Digits, Limit::QuadratureDigits] {
            let raised = options.limits.get(limit).saturating_add(EXTRA_DIGITS.into());
            options.limits = options.limits.with(limit, raised);
        }
        let bytes = options.limits.get(Limit::ResultBytes).saturating_mul(2);
        options.limits = options.limits.with(Limit::ResultBytes, bytes);
        if is_ours {
            let is_sturm = options.isolation == Isolation::Sturm;
            options.isolation = if is_sturm { Isolation::Descartes } else { Isolation::Sturm };
        }
        Ok(Self { options, result_digits })
    }

    /// A problem, with its integrals sent the other way if it checks a result of ours.
    pub(super) fn routed(&self, problem: Problem) -> Problem {
        let other_route =
            |digits| Route::by(&problem.speed, |x| other_way(x, digits, &problem.options));
        Problem { fixed_route: self.result_digits.map(other_route), ..problem }
    }

    /// The problem of a segment under the file's options.
    pub(super) fn problem(&self, curve: &Segment) -> Result<Problem, Error> {
        Ok(self.routed(Problem::new(curve, &self.options)?))
    }

    /// The measure of a curve under the file's options, for its total.
    pub(super) fn measure(&self, shape: &Shape) -> Result<ExactMeasure, Error> {
        let plans = plan_each(shape, &self.options, |problem| Ok(problem.ends_and_zeros()))?;
        let routed =
            |plan: Plan| Plan::new(self.routed(Arc::unwrap_or_clone(plan.problem)), plan.knots);
        ExactMeasure::on_plans(plans.into_iter().map(routed).collect(), &self.options)
    }
}

/// Says how the figures of a problem are recomputed.
pub(super) fn describe_route(problem: &Problem) -> String {
    let isolation = problem.options.isolation.name();
    let integrals = match problem.fixed_route.map(|route| route.turning) {
        None => format!("the integrator `{}`", problem.options.integrator.name()),
        Some(Way::HalvedSeries) => "series on other panels, as quadrature is past its limit".into(),
        Some(_) => "another integrator for each integral".into(),
    };
    format!("recomputed with the isolation `{isolation}` and {integrals}")
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::{FieldPoly, IntPoly};
    use itertools::iproduct;

    use super::*;
    use crate::base::options::Integrator;

    #[test]
    fn a_check_never_takes_the_way_that_it_checks_and_never_transforms() {
        let poly = |degree| FieldPoly::from(IntPoly::new([1, 1]).pow(degree));
        let all_digits = [1, 15, 70, 290, 500, 2990, 3001, 200_000];
        for (&integrator, digits, d, f) in
            iproduct!(Integrator::ALL, all_digits, [0, 4, 90], [0, 4, 170])
        {
            let singularities = Singularities::new(&poly(d), &poly(f));
            let options = Options::new().integrator(integrator).digits(digits + EXTRA_DIGITS);
            let first = Way::choose(singularities, digits, &options);
            let second = other_way(singularities, digits, &options);
            assert!(second != first && second != Way::Landen);
            // Landen's transformation leaves some integrals to the usual series.
            assert!(first != Way::Landen || second != Way::Series);
            assert!(second != Way::Gauss || digits < 3000);
        }
    }
}
