//! A short cut for the commonest expression, a sum such as `3*t^2 - 5t + 1`.

use arcangle_algebra::{FieldFunction, FieldPoly, IntPoly};
use rug::Integer;

use crate::base::limits::Limit;
use crate::read::formula::expression::Reader;
use crate::read::formula::lexer::Kind;
use crate::read::formula::names::meaning;
use crate::read::formula::value::Value;

/// A power above this takes the general way, which checks its size first.
const MOST_TERMS: u64 = 256;

impl Reader<'_, '_, '_> {
    fn take(&mut self, kind: Kind) -> Option<usize> {
        (self.peek() == Some(kind)).then(|| self.rest.next())?
    }

    fn take_integer(&mut self) -> Option<u64> {
        self.take(Kind::Number).and_then(|at| self.spelling(at).parse().ok())
    }

    /// The coefficient and the power of one term.
    fn monomial(&mut self) -> Option<(u64, u64)> {
        let mut coeff = 1;
        if self.peek() == Some(Kind::Number) {
            coeff = self.take_integer()?;
            if self.take(Kind::Times).is_none() && self.peek() != Some(Kind::Name) {
                return Some((coeff, 0));
            }
        }
        let at = self.take(Kind::Name).filter(|&at| meaning(self.spelling(at), false).is_none())?;
        if matches!(self.peek(), Some(Kind::Open(_)))
            || self.variable.as_deref() != Some(self.spelling(at)) && self.symbol(at).is_err()
        {
            return None;
        }
        Some((coeff, if self.take(Kind::Power).is_some() { self.take_integer()? } else { 1 }))
    }

    fn coefficients(&mut self) -> Option<Vec<Integer>> {
        let (mut coeffs, limits) = (Vec::new(), self.evaluator.expander.limits);
        let most = MOST_TERMS.min(limits.get(Limit::Degree));
        (self.depth as u64 + 1 < limits.get(Limit::Nesting)
            && limits.get(Limit::CoefficientBits) > 99)
            .then_some(())?;
        loop {
            let is_negative = self.signs();
            let (coeff, power) = self.monomial().filter(|(_, power)| *power <= most)?;
            coeffs.resize(coeffs.len().max(power as usize + 1), Integer::new());
            coeffs[power as usize] += if is_negative { -i128::from(coeff) } else { coeff.into() };
            match self.peek() {
                None => return Some(coeffs),
                Some(Kind::Plus | Kind::Minus) => {}
                Some(_) => return None,
            }
        }
    }

    /// The rest of the range, if it is a sum of short integers times powers of the variable.
    /// Otherwise nothing is taken, and the general way reads it or names the fault.
    pub(super) fn monomials(&mut self) -> Option<Value> {
        let (start, was_named) = (self.rest.start, self.variable.is_some());
        let polynomial = self
            .coefficients()
            .map(|coeffs| FieldFunction::from(FieldPoly::from(IntPoly::new(coeffs))));
        let expander = &mut self.evaluator.expander;
        let polynomial = polynomial.filter(|p| {
            expander.limits.check_function(p).and(expander.charge(30 * p.degree() as u64)).is_ok()
        });
        if polynomial.is_none() {
            self.rest.start = start;
            self.variable.take_if(|_| !was_named);
        }
        polynomial.map(Value::from)
    }
}
