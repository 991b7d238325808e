//! A short cut for the commonest expression, a sum such as `3*t^2 - 5t + 1`.

use arcangle_algebra::{FieldFunction, FieldPoly, IntPoly};
use rug::Integer;

use crate::base::limits::Limit;
use crate::curve::expander::WORK_PER_WORD;
use crate::read::formula::expression::Reader;
use crate::read::formula::names::Meaning;
use crate::read::formula::token::Kind;
use crate::read::formula::value::Value;

/// A power above this takes the general way, which checks its size first.
const MAX_POWER: u64 = 256;

/// Enough bits for any sum of the 64-bit coefficients that a text can hold. Under a lower limit,
/// the general way checks each number.
const COEFFICIENT_BITS: u64 = 100;

/// One term of such a sum, without its sign.
struct Monomial {
    coefficient: u64,
    power: u64,
}

impl Reader<'_, '_, '_> {
    fn take_integer(&mut self) -> Option<u64> {
        let index = self.take(Kind::Number)?;
        self.tokens.spelling(index).parse().ok()
    }

    fn take_variable(&mut self) -> Option<()> {
        let name = self.take(Kind::Name)?;
        let is_variable = Meaning::of_name(self.tokens.spelling(name)).is_none()
            && !self.is_before_bracket()
            && (self.spells_variable(name) || self.variable(name).is_ok());
        is_variable.then_some(())
    }

    fn take_monomial(&mut self) -> Option<Monomial> {
        let mut coefficient = 1;
        if self.peek() == Some(Kind::Number) {
            coefficient = self.take_integer()?;
            if self.take(Kind::Times).is_none() && self.peek() != Some(Kind::Name) {
                return Some(Monomial { coefficient, power: 0 });
            }
        }
        self.take_variable()?;
        let power = if self.take(Kind::Power).is_some() { self.take_integer()? } else { 1 };
        Some(Monomial { coefficient, power })
    }

    /// Takes monomials to the end of the current brackets, and returns their sum.
    fn take_polynomial(&mut self) -> Option<FieldFunction> {
        let limits = self.evaluator.expander.limits;
        let has_room = self.depth as u64 + 1 < limits.get(Limit::Nesting)
            && limits.get(Limit::CoefficientBits) >= COEFFICIENT_BITS;
        if !has_room || self.evaluator.keeps_trees() {
            return None;
        }
        let max_power = MAX_POWER.min(limits.get(Limit::Degree));
        let mut coefficients = Vec::new();
        loop {
            let sign = if self.take_signs() { -1 } else { 1 };
            let term = self.take_monomial().filter(|term| term.power <= max_power)?;
            let power = term.power as usize;
            coefficients.resize(coefficients.len().max(power + 1), Integer::new());
            coefficients[power] += sign * i128::from(term.coefficient);
            match self.peek() {
                None => break,
                Some(Kind::Plus | Kind::Minus) => {}
                Some(_) => return None,
            }
        }
        let polynomial = FieldFunction::from(FieldPoly::from(IntPoly::new(coefficients)));
        self.evaluator.expander.charge(WORK_PER_WORD * polynomial.degree() as u64).ok()?;
        limits.check_function(&polynomial).ok()?;
        Some(polynomial)
    }

    /// The rest of the current brackets, if it is a sum of short integers times powers of the variable.
    /// Otherwise nothing is taken, and the general way reads it or names the fault.
    pub(super) fn sum_of_monomials(&mut self) -> Option<Value> {
        let start = self.next_index();
        let had_variable = self.variable.is_some();
        let polynomial = self.take_polynomial();
        if polynomial.is_none() {
            self.rest.start = start;
            if !had_variable {
                self.variable = None;
            }
        }
        polynomial.map(Value::from)
    }
}
