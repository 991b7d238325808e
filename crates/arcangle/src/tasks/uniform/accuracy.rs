//! What a user asks of a uniform map.

use std::f64::consts::LOG10_2;

use rug::Rational;

use crate::base::error::Error;
use crate::base::exact::{Exact, read};
use crate::base::limits::{Limit, Limits};

/// The highest degree of a NURBS that CAD kernels commonly take.
pub(crate) const MOST_NURBS_DEGREE: u32 = 25;

/// An error may have this many digits for each unit of the limit `order`. Beyond that, even pieces of
/// the highest order are shorter than 10⁻⁴.
const DIGITS_PER_ORDER: f64 = 4.0;

/// The order is lowered to suit a NURBS if each unit of it then has to gain at most this many digits.
/// A span takes about ten to that power pieces.
const CHEAP_DIGITS_PER_ORDER: f64 = 2.0;

/// The same, where a NURBS is what is asked for.
const BEARABLE_DIGITS_PER_ORDER: f64 = 3.0;

/// The error that the speed of a [uniform map](crate::Shape::uniform) may have, and the order of its pieces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Accuracy {
    /// A constructor cannot fail, so the computation reports an error that could not be read.
    error: Result<Rational, Error>,
    order: Option<u32>,
    is_for_nurbs: bool,
}

impl Accuracy {
    /// The speed is to be within this share of its mean everywhere. It lies strictly between 0 and 1.
    pub fn new<K>(error: impl Exact<Rational, K>) -> Self {
        let error = read(error).map_err(|error| error.within("the error"));
        Self { error, order: None, is_for_nurbs: false }
    }

    /// The degree of the pieces' polynomials.
    ///
    /// The default is 2 more than the digits of the error. It is lower where that keeps the degree of
    /// p∘r at most 25, at a small cost in pieces.
    pub fn order(self, order: u32) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Lets the default order pay up to about a thousand pieces a span to keep that degree.
    pub fn for_nurbs(self) -> Self {
        Self { is_for_nurbs: true, ..self }
    }

    /// The error, if it and the order make sense.
    pub(super) fn checked_error(&self, limits: &Limits) -> Result<Rational, Error> {
        let error = self.error.clone()?;
        if error <= 0 || error >= 1 {
            return Err(Error::invalid(
                "the error is a share of the mean speed, so it must lie strictly between 0 and 1",
            ));
        } else if self.order == Some(0) {
            return Err(Error::invalid("the order must be at least 1"));
        }
        limits.check_number(&error)?;
        limits.check(Limit::Order, self.order.unwrap_or(1), "the order")?;
        if digits_of(&error) > DIGITS_PER_ORDER * limits.get(Limit::Order) as f64 {
            return Err(limits.refuse(Limit::Order, "so small an error needs a higher order"));
        }
        Ok(error)
    }

    /// The order for an error. `nurbs_degree` is the degree of the curve, if p∘r can be a NURBS.
    pub(super) fn order_for(
        &self,
        error: &Rational,
        nurbs_degree: Option<u32>,
        limits: &Limits,
    ) -> u32 {
        let digits = digits_of(error);
        let best = (digits.round() as u64 + 2).min(limits.get(Limit::Order)).max(1) as u32;
        let most_digits =
            if self.is_for_nurbs { BEARABLE_DIGITS_PER_ORDER } else { CHEAP_DIGITS_PER_ORDER };
        let order_within = |most_degree: u32| {
            let order = most_degree / nurbs_degree?.max(1);
            (order > 0 && digits <= most_digits * f64::from(order) + 1e-9).then_some(order)
        };
        // Past the usual degree, a NURBS must still be one that can be read back.
        let readable = limits.get(Limit::Degree).try_into().unwrap_or(u32::MAX);
        let for_nurbs = order_within(MOST_NURBS_DEGREE)
            .or_else(|| order_within(readable).filter(|_| self.is_for_nurbs));
        self.order.unwrap_or(best.min(for_nurbs.unwrap_or(best)))
    }
}

/// −log₁₀ of a positive number, roughly.
pub(crate) fn digits_of(x: &Rational) -> f64 {
    let (fraction, exponent) = rug::Float::with_val(53, x).to_f64_exp();
    -(fraction.log2() + f64::from(exponent)) * LOG10_2
}
