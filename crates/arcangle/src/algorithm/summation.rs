//! Which way an integral goes, and the two ways that sum.

use arcangle_algebra::FieldPoly;
use arcangle_integrate::{Ball, BallPoly, Elliptic, Product, Quadrature, Series};

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::{Integrator, Options};
use crate::number::certify::Attempt;

/// From here on, an elliptic integral is faster by Landen's transformation than by series.
const LANDEN_DIGITS: u32 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Closed,
    Gauss,
    Series,
    /// Series that share no panel with the usual ones.
    HalvedSeries,
}

impl Way {
    /// The way for a polynomial times √f/d.
    ///
    /// To check a result it is never the way that the result took. That is a function of its
    /// options and the degrees alone, so it can be told afterwards.
    pub(crate) fn choose(d: &FieldPoly, f: &FieldPoly, digits: u32, options: &Options) -> Self {
        let has_nodes =
            |digits: u32| u64::from(digits) <= options.limits.get(Limit::QuadratureDigits);
        // Series need more panels at a high degree, and quadrature needs nodes at many digits.
        let degree = (d.degree() + f.degree()) * d.field_degree().max(f.field_degree()).min(2);
        let faster = |digits: u32| {
            if degree > 12 && (digits as usize) < (6 * degree).min(600) && has_nodes(digits) {
                Self::Gauss
            } else {
                Self::Series
            }
        };
        let first = |digits| match options.integrator {
            Integrator::Quadrature => Self::Gauss,
            Integrator::Series => Self::Series,
            Integrator::ClosedForm if f.is_constant() => Self::Closed,
            Integrator::ClosedForm => faster(digits),
        };
        match options.checks.map(first) {
            None => first(digits),
            Some(Self::Closed) => faster(digits),
            Some(_) if f.is_constant() => Self::Closed,
            Some(Self::Gauss) => Self::Series,
            Some(_) if has_nodes(digits) => Self::Gauss,
            Some(_) => Self::HalvedSeries,
        }
    }
}

/// A weight √f/d, prepared for one of the ways that sum.
#[derive(Debug)]
pub(crate) enum Summation {
    Gauss(Quadrature),
    /// An integral first tries Landen's transformation, if that is prepared.
    Series(Series, Option<Box<Elliptic>>),
}

impl Summation {
    /// `None` means that the integrals have a closed form, and are to take it.
    pub(crate) fn new(
        d: &FieldPoly,
        f: &FieldPoly,
        cancels: bool,
        attempt: &Attempt<'_>,
    ) -> Result<Option<Self>, Error> {
        let (context, limits, accuracy) =
            (&attempt.context, &attempt.options.limits, attempt.sum_accuracy(cancels));
        let series = || Series::new(d, f, context).map(|series| series.aim_at(accuracy));
        // A check never transforms, so it shares no step with a result that did.
        let may_transform = attempt.options.integrator == Integrator::ClosedForm
            && attempt.options.checks.is_none()
            && attempt.digits() >= LANDEN_DIGITS;
        Ok(Some(match Way::choose(d, f, attempt.digits(), attempt.options) {
            Way::Closed => return Ok(None),
            Way::Series => {
                let elliptic = if may_transform { Elliptic::new(d, f, context)? } else { None };
                Self::Series(series()?, elliptic.map(Box::new))
            }
            Way::HalvedSeries => Self::Series(series()?.halved(), None),
            Way::Gauss => {
                limits.check(
                    Limit::QuadratureDigits,
                    attempt.digits(),
                    "for quadrature, the number of digits",
                )?;
                if u64::from(accuracy)
                    > limits.get(Limit::QuadratureDigits).saturating_mul(16).saturating_add(1024)
                {
                    return Err(limits.refuse(
                        Limit::QuadratureDigits,
                        "proving the digits needs a finer quadrature",
                    ));
                }
                Self::Gauss(Quadrature::over_field(d, f, context)?.aim_at(accuracy))
            }
        }))
    }

    pub(crate) fn integral(
        &self,
        numerator: &FieldPoly,
        a: &Ball,
        b: &Ball,
    ) -> Result<Ball, Error> {
        if let Self::Series(_, Some(elliptic)) = self
            && let Some(integral) = elliptic.integral(numerator, a, b)?
        {
            return Ok(integral);
        }
        Ok(match self {
            Self::Gauss(weight) => weight.integral_over_field(numerator, a, b),
            Self::Series(weight, _) => weight.integral(numerator, a, b),
        }?)
    }

    /// [The moments](Series::moments) about an anchor.
    pub(crate) fn moments<const N: usize>(
        &self,
        numerator: &Product,
        anchor: &Ball,
        kernels: &[BallPoly; N],
        ends: [&Ball; 2],
    ) -> Result<[Ball; N], Error> {
        Ok(match self {
            Self::Gauss(weight) => weight.moments_of_product(numerator, anchor, kernels, ends),
            Self::Series(weight, _) => weight.moments(numerator, anchor, kernels, ends),
        }?)
    }
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::IntPoly;
    use itertools::iproduct;

    use super::*;
    use crate::number::certify::certify;

    /// Series give the same digits, so no result shows which of the two ran.
    #[test]
    fn only_the_default_route_transforms_and_only_at_many_digits() {
        let [d, f] = [[1, 0, 4, 0, 9], [1, 0, 9, 0, 9]].map(|p| FieldPoly::from(IntPoly::new(p)));
        let transforms = |options: Options, digits| {
            let weight = certify(&options, digits, 32, |attempt| {
                Ok(Summation::new(&d, &f, false, attempt)?)
            });
            matches!(weight.unwrap(), Some(Summation::Series(_, Some(_))))
        };
        assert!(transforms(Options::new(), 500) && !transforms(Options::new(), 499));
        assert!(!transforms(Options::new().integrator(Integrator::Series), 500));
        for (&integrator, digits) in iproduct!(Integrator::ALL, [500, 5000]) {
            let check = Options { checks: Some(digits), ..Options::new().integrator(integrator) };
            assert!(!transforms(check, digits));
        }
    }

    #[test]
    fn a_check_never_takes_the_way_that_it_checks() {
        let poly = |degree| FieldPoly::from(IntPoly::new([1, 1]).pow(degree));
        for (&integrator, digits, d, f) in iproduct!(
            Integrator::ALL,
            [1, 15, 70, 290, 2990, 3001, 200_000],
            [0, 4, 90],
            [0, 4, 170]
        ) {
            let options = Options::new().integrator(integrator);
            let second = Way::choose(
                &poly(d),
                &poly(f),
                digits + 18,
                &Options { checks: Some(digits), ..options.clone() },
            );
            assert_ne!(Way::choose(&poly(d), &poly(f), digits, &options), second);
            assert!(second != Way::Gauss || digits < 3000);
        }
    }
}
