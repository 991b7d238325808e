//! Reads a name in an expression: a function with its arguments, or a constant.
//!
//! In each method, `name` is the index of the name's token, which has just been taken.

use std::ops::Range;

use rug::Rational;

use crate::base::error::{Error, quoted};
use crate::read::formula::expression::{CONSTRUCTORS, Reader};
use crate::read::formula::names::{AngleUnit, Circular, Meaning, OddRoot, is_circular};
use crate::read::formula::token::{Bracket, Kind};
use crate::read::formula::value::Value;

fn one_degree() -> Value {
    Value::pi_times((1, 180))
}

fn positive_integer(value: &Value) -> Option<Rational> {
    value.to_rational().filter(|x| x.is_integer() && x.is_positive())
}

impl Reader<'_, '_, '_> {
    /// Whatever a name stands for, with the arguments that follow it.
    pub(super) fn named(&mut self, name: usize) -> Result<Value, Error> {
        let spelling = self.tokens.spelling(name);
        let is_call = self.is_before_bracket();
        if self.evaluator.keeps_trees()
            && let Some(value) = self.symbolic_call(name)?
        {
            return Ok(value);
        }
        if is_call
            && CONSTRUCTORS.contains(&spelling)
            && !self.shadowed_constructors.contains(&spelling)
        {
            return self.constructed_number(name);
        }
        match if is_call { Meaning::of_call(spelling) } else { Meaning::of_name(spelling) } {
            Some(Meaning::Root { order }) => self.radical(name, order),
            Some(Meaning::NthRoot(odd)) => {
                let [radicand, order] = self.two_arguments(name)?;
                let radicand = self.expression(radicand)?;
                let order = self.expression(order)?;
                self.root(name, radicand, &order, odd)
            }
            Some(Meaning::RootOf) => self.root_of(name),
            Some(Meaning::Circular(function, unit)) => self.circular(name, function, unit),
            _ => self.symbol(name),
        }
    }

    /// A constant, or the variable.
    pub(super) fn symbol(&mut self, name: usize) -> Result<Value, Error> {
        let spelling = self.tokens.spelling(name);
        match Meaning::of_name(spelling) {
            None => self.named_constant(name)?.map_or_else(|| self.variable(name), Ok),
            Some(Meaning::Pi) => Ok(Value::pi_times(1)),
            Some(Meaning::Degree) => Ok(one_degree()),
            Some(Meaning::GoldenRatio) => self.evaluate(name, |evaluator| {
                let golden_ratio = evaluator.expander.adjoin(0, |field| {
                    let root_of_five = field.root(&5.into(), 2)?;
                    Ok(&(&root_of_five + &1.into()) * &(1, 2).into())
                })?;
                Ok(golden_ratio.into())
            }),
            Some(Meaning::Infinity) => {
                Err(self.tokens.error(name, format!("{} is not a finite number", quoted(spelling))))
            }
            Some(_) => Err(self.tokens.error(name, "this function needs braces around it")),
        }
    }

    /// Takes a bracketed list, and returns the tokens of each argument.
    fn arguments(&mut self) -> Result<Vec<Range<usize>>, Error> {
        Ok(self.tokens.split(self.take_group()?))
    }

    pub(super) fn two_arguments(&mut self, name: usize) -> Result<[Range<usize>; 2], Error> {
        self.arguments()?
            .try_into()
            .map_err(|_| self.tokens.error(name, "this takes two arguments"))
    }

    /// A call such as `Integer(2)` or `Rational(1, 3)`.
    fn constructed_number(&mut self, name: usize) -> Result<Value, Error> {
        match &self.arguments()?[..] {
            [only] => self.expression(only.clone()),
            [numerator, denominator] => self.quotient(numerator.clone(), denominator.clone(), name),
            _ => Err(self.tokens.error(name, "this takes one or two arguments")),
        }
    }

    /// A call such as `CRootOf(x^5 - x - 1, 0)`, whose polynomial has a variable of its own.
    fn root_of(&mut self, name: usize) -> Result<Value, Error> {
        let [polynomial, index] = self.two_arguments(name)?;
        let outer_variable = self.variable.take();
        let arguments = self.expression(polynomial).and_then(|p| Ok((p, self.expression(index)?)));
        self.variable = outer_variable;
        let (polynomial, index) = arguments?;
        self.evaluate(name, |evaluator| evaluator.root_of(&polynomial, &index))
    }

    fn root(
        &mut self,
        name: usize,
        radicand: Value,
        order: &Value,
        odd: OddRoot,
    ) -> Result<Value, Error> {
        let order = positive_integer(order).ok_or_else(|| {
            self.tokens.error(name, "the order of a root must be a positive whole number")
        })?;
        self.evaluate(name, |evaluator| evaluator.root(radicand, order.numer(), odd))
    }

    /// A root with one argument: `sqrt(2)`, `√10`, or `\sqrt[5]{2}`, which states another order.
    fn radical(&mut self, name: usize, usual_order: u32) -> Result<Value, Error> {
        let spelling = self.tokens.spelling(name);
        let states_order = spelling == r"\sqrt" && self.peek() == Some(Kind::Open(Bracket::Square));
        let order = if states_order { self.atom()? } else { Value::rational(usual_order) };
        // A root sign takes a whole number, where a command would take one digit.
        let takes_whole_number = !spelling.is_ascii() && self.peek() == Some(Kind::Number);
        let radicand = if takes_whole_number { self.atom()? } else { self.latex_argument()? };
        self.root(name, radicand, &order, OddRoot::Real)
    }

    /// Whether the next token is a further factor of an angle without brackets.
    fn continues_angle(&self, angle: &Value) -> bool {
        match self.peek() {
            Some(Kind::Name) => {
                angle.factor.degree() == 0 && !is_circular(self.tokens.spelling(self.next_index()))
            }
            Some(Kind::Open(_) | Kind::Frac) => angle.to_constant().is_some(),
            _ => false,
        }
    }

    /// An angle without brackets, as in `cos 2t`. It ends with its variable or its π.
    fn bare_angle(&mut self) -> Result<Value, Error> {
        let start = self.next_index();
        let mut angle = self.power()?;
        while self.continues_angle(&angle) {
            let factor = self.power()?;
            angle = self.evaluate(start, |evaluator| evaluator.multiply(angle, factor))?;
        }
        if self.tokens.kinds(self.rest.clone()).take(2).eq([Kind::Divide, Kind::Number]) {
            let message = "this is ambiguous; add brackets, as in cos(t/2) or cos(t)/2";
            return Err(self.tokens.error(self.next_index(), message));
        }
        Ok(angle)
    }

    /// The power between a circular function and its angle, as in `cos^3 t`, or 1.
    fn power_of_function(&mut self, name: usize) -> Result<Rational, Error> {
        let exponent = if let Some(superscript) = self.take(Kind::Superscript) {
            self.superscript(superscript)?
        } else if self.take(Kind::Power).is_some() {
            self.nested(Self::atom)?
        } else {
            return Ok(1.into());
        };
        positive_integer(&exponent).ok_or_else(|| {
            let message =
                "only a positive whole power may stand here; an inverse function is not rational";
            self.tokens.error(name, message)
        })
    }

    fn circular(
        &mut self,
        name: usize,
        function: Circular,
        unit: AngleUnit,
    ) -> Result<Value, Error> {
        let exponent = self.power_of_function(name)?;
        let angle = if self.is_before_bracket() { self.group()? } else { self.bare_angle()? };
        self.evaluate(name, |evaluator| {
            let radians = match unit {
                AngleUnit::Radian => angle,
                AngleUnit::Degree => evaluator.multiply(angle, one_degree())?,
                AngleUnit::HalfTurn => evaluator.multiply(angle, Value::pi_times(1))?,
            };
            let value = evaluator.circular(function, &radians)?;
            if exponent == 1 { Ok(value) } else { evaluator.raise(value, &exponent) }
        })
    }
}
