//! One derivative of a piecewise function, with the options that it is evaluated under.

use std::sync::Arc;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::side::Side;
use crate::number::certify::{Retry, certify};
use crate::tasks::function::piecewise::Piecewise;
use crate::tasks::function::proved::Evaluator;

/// A function or one of its derivatives.
#[derive(Clone, Debug)]
pub(super) struct Derivative {
    pub(super) function: Arc<dyn Piecewise>,
    pub(super) order: u32,
    /// The side from which a knot is approached.
    pub(super) from: Side,
    /// These give the digits that an end may have been printed with, the limits and the cancel flag.
    pub(super) options: Arc<Options>,
}

impl Derivative {
    /// Runs `compute` at rising precision, until it has this many digits.
    pub(super) fn certify<T>(
        &self,
        digits: u32,
        mut compute: impl FnMut(&Evaluator<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        certify(&self.options, digits, self.function.outline().guard, |attempt| {
            compute(&Evaluator {
                function: &*self.function,
                order: self.order,
                from: self.from,
                rounded_digits: digits.min(self.options.digits),
                knots: &self.function.knots(attempt)?,
                attempt,
            })
        })
    }
}
