//! Real numbers in closed form, such as `arctan(3)` or `sqrt(5)/2 + asinh(2)/4`.

use rug::Rational;

use crate::base::error::{Error, quoted};
use crate::base::parameter::Parameter;
use crate::number::decimal::Decimal;
use crate::read::formula::evaluator::{Evaluator, KeptRoots};
use crate::read::formula::expression::Reader;
use crate::read::formula::lone::lone_number;
use crate::read::formula::value::Value;
use crate::read::parser::Parser;

/// A formula that is not proved to be a real number at this precision is refused.
const REAL_BITS: u32 = 4095;

/// A real number that is given by a formula.
#[derive(Clone, Debug)]
pub(crate) struct Constant(Value);

impl Constant {
    /// The number, if the formula shows it to be algebraic but for a multiple of π.
    pub(crate) fn to_parameter(&self) -> Option<Parameter> {
        self.0.to_parameter()
    }

    pub(crate) fn to_rational(&self) -> Option<Rational> {
        self.0.to_rational()
    }

    /// Two rationals between which it lies, from balls of at least this precision.
    pub(crate) fn bounds(&self, precision: u32) -> Option<[Rational; 2]> {
        match self.to_rational() {
            Some(x) => Some([x.clone(), x]),
            None => self.0.enclose(precision.max(REAL_BITS)).bounds().map(Into::into),
        }
    }
}

impl From<Rational> for Constant {
    fn from(x: Rational) -> Self {
        Self(Value::rational(x))
    }
}

impl Parser {
    /// The decimal of a text such as `\displaystyle{(0.997)}`, with its last place.
    pub(crate) fn lone_decimal(&self, text: &str) -> Option<Decimal> {
        let number = self.with_tokens(text, |tokens| Ok(lone_number(tokens))).ok()??;
        self.decimal(&number).ok()
    }

    /// A formula in numbers, π, e, roots, logarithms, and circular functions with their inverses.
    pub(crate) fn constant(&self, text: &str) -> Result<Constant, Error> {
        let value = self.with_tokens(text, |tokens| {
            let mut evaluator = Evaluator::new(&self.limits, KeptRoots::AsTrees);
            Reader::new(tokens, &mut evaluator).expression(tokens.all())
        })?;
        let text = quoted(text.trim());
        if value.varies() {
            Err(Error::parse(format!("{text} is not a number")))
        } else if value.enclose(REAL_BITS).is_finite() {
            Ok(Constant(value))
        } else {
            Err(Error::invalid(format!("{text} is not a real number, or is out of range")))
        }
    }
}
