//! Real roots as certified decimals.

use arcangle_algebra::{RatPoly, RealAlgebraic};
use arcangle_integrate::Context;
use rug::Rational;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::curve::segment::check_order;
use crate::number::certify::round_algebraic;
use crate::number::real::Real;

/// A real root of a polynomial.
#[derive(Clone, Debug)]
pub struct Root {
    value: Real,
    exact: RealAlgebraic,
    multiplicity: u32,
}

impl Root {
    /// The root to the digits asked for. Distinct roots can have the same digits.
    pub fn value(&self) -> &Real {
        &self.value
    }

    /// The root, exactly.
    pub fn exact(&self) -> &RealAlgebraic {
        &self.exact
    }

    /// Its multiplicity.
    pub fn multiplicity(&self) -> u32 {
        self.multiplicity
    }
}

/// The real roots in rising order: all of them, or those in a closed interval.
///
/// The options' digits, isolation, limits and cancel flag apply. Fails for the zero polynomial.
///
/// ```
/// use arcangle::{Options, Parser};
///
/// let p = Parser::new().polynomial("(x^2 - 2)^2 (2x - 1)")?;
/// let roots = arcangle::roots(&p, Some((&0.into(), &9.into())), &Options::new().digits(6))?;
/// let found: Vec<_> = roots.iter().map(|root| (root.value().to_string(), root.multiplicity())).collect();
/// assert_eq!(found, [("0.5".into(), 1), ("1.41421".into(), 2)]);
/// # Ok::<(), arcangle::Error>(())
/// ```
pub fn roots(
    p: &RatPoly,
    domain: Option<(&Rational, &Rational)>,
    options: &Options,
) -> Result<Vec<Root>, Error> {
    let (p, limits) = (p.numerator(), &options.limits);
    options.check_digits()?;
    limits.check_size(p.degree() as u64, p.bits().into())?;
    let found = match domain {
        Some((a, b)) => {
            check_order(a, b)?;
            limits.check_domain([a, b], p.degree())?;
            options.root_finder().roots_in(p, a, b)?
        }
        None => options.root_finder().roots(p)?,
    };
    limits.check_result(found.len().div_ceil(10), options.digits)?;
    Context::new(options.digits.saturating_mul(4)).cancel_flag(options.cancel.clone()).map(
        found.len(),
        8 * p.degree(),
        |i| {
            let (exact, multiplicity) = (found[i].value().clone(), found[i].multiplicity());
            Ok(Root {
                value: round_algebraic(&exact, options.digits, options)?,
                exact,
                multiplicity,
            })
        },
    )
}
