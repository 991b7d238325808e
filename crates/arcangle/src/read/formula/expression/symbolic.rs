//! Reads the names that only a map or a claim has: further functions, e, and defined constants.
//!
//! In each method, `name` is the index of the name's token, which has just been taken.

use crate::base::error::Error;
use crate::curve::expander::WORK_PER_WORD;
use crate::read::formula::evaluator::Named;
use crate::read::formula::expression::Reader;
use crate::read::formula::names::{lookup_key, plain_name};
use crate::read::formula::token::Kind;
use crate::read::formula::tree::{Function, Tree};
use crate::read::formula::value::Value;

impl Reader<'_, '_, '_> {
    /// The argument of a function, in brackets or as one atom that ends its term, as in `\ln 2`.
    fn argument(&mut self) -> Result<Value, Error> {
        let has_brackets = self.is_before_bracket();
        let argument = self.nested(Self::atom)?;
        if has_brackets || matches!(self.peek(), None | Some(Kind::Plus | Kind::Minus)) {
            return Ok(argument);
        }
        let message = "this is ambiguous; put the function's argument in brackets";
        Err(self.tokens.error(self.next_index(), message))
    }

    /// The inverse function that `\tan^{-1}` or `tan⁻¹` names. It takes that exponent.
    fn take_inverse(&mut self, spelling: &str) -> Option<Function> {
        let next = self.next_index();
        let length = match self.tokens.kinds(self.rest.clone()).take(5).collect::<Vec<_>>()[..] {
            [Kind::Superscript, ..] if self.tokens.spelling(next) == "⁻¹" => 1,
            [Kind::Power, Kind::Open(_), Kind::Minus, Kind::Number, Kind::Close(_)]
                if self.tokens.spelling(next + 3) == "1" =>
            {
                5
            }
            _ => return None,
        };
        let inverse = Function::named(&format!("arc{}", lookup_key(spelling)?))?;
        self.rest.start += length;
        Some(inverse)
    }

    /// A call of a function that is not rational, of SymPy's `Mul`, or of C's `pow`.
    pub(super) fn symbolic_call(&mut self, name: usize) -> Result<Option<Value>, Error> {
        let spelling = self.tokens.spelling(name);
        if let Some(function) = Function::named(spelling).or_else(|| self.take_inverse(spelling)) {
            return Ok(Some(Tree::Call { function, argument: self.argument()? }.into()));
        } else if !["Mul", "pow"].contains(&spelling) {
            return Ok(None);
        }
        let [first, second] = self.two_arguments(name)?;
        let start = self.mark();
        let first = self.expression(first)?;
        let second = self.expression(second)?;
        if spelling == "pow" {
            self.note_power(start);
        }
        let value = self.evaluate(name, |evaluator| match second.to_rational() {
            _ if spelling == "Mul" => evaluator.multiply(first, second),
            Some(exponent) => evaluator.raise(first, &exponent),
            None => Err(Error::parse("an exponent must be a rational number")),
        });
        value.map(Some)
    }

    /// A constant that the text has defined, or Euler's number.
    pub(super) fn named_constant(&mut self, name: usize) -> Result<Option<Value>, Error> {
        if !self.evaluator.keeps_trees() {
            return Ok(None);
        }
        let key = plain_name(self.tokens.spelling(name));
        if let Some(Named { value, decimal }) = self.evaluator.names.get(&key).cloned() {
            self.evaluator.decimals.extend(decimal);
            let words = value.size() as u64 * (1 + u64::from(value.factor.bits() / 64));
            self.evaluator.expander.charge(WORK_PER_WORD * words)?;
            return Ok(Some(value));
        }
        let euler = || Tree::Call { function: Function::Exp, argument: Value::rational(1) }.into();
        Ok(["e", "E"].contains(&&*key).then(euler))
    }
}
