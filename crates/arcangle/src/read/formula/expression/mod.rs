//! Reads one expression by recursive descent, and expands it as it goes.
//!
//! ```text
//! sum     = product { sign product }
//! product = ratio { [ "*" | "/" ] ratio }
//! ratio   = power [ "//" power ]
//! power   = { sign } atom [ "^" power | superscript ]
//! atom    = number | name | call | "(" sum ")" | "\frac" argument argument
//! ```

mod calls;
mod monomials;
mod symbolic;
mod terms;
mod variable;

use std::ops::Range;

use itertools::Itertools;

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::read::formula::evaluator::Evaluator;
use crate::read::formula::literals::{literal, plain_decimal, plain_superscript};
use crate::read::formula::names::Meaning;
use crate::read::formula::token::{Bracket, Kind, Tokens};
use crate::read::formula::value::Value;

/// Names that make an exact number, as in `Rational(1, 3)`.
const CONSTRUCTORS: [&str; 6] = ["Rational", "Fraction", "Integer", "QQ", "ZZ", "S"];

/// With less stack left than this, reading goes on in a new piece of `STACK_GROWTH` bytes.
const STACK_RED_ZONE: usize = 64 << 10;
const STACK_GROWTH: usize = 1 << 20;

/// Reads the expressions of one text, which share their variable.
#[derive(Debug)]
pub(crate) struct Reader<'t, 'e, 'l> {
    tokens: &'t Tokens<'t>,
    pub(crate) evaluator: &'e mut Evaluator<'l>,
    /// The tokens still to be read in the current brackets.
    rest: Range<usize>,
    /// How many calls of `nested` are under way.
    depth: usize,
    /// The plain name of the variable, once it has been met.
    pub(crate) variable: Option<String>,
    /// Whether `1/2 t` is t/2, as it is in Mathematica.
    pub(crate) is_mathematica: bool,
    /// Whether `//` rounds down, as it does in Python.
    is_python: bool,
    /// The [constructors](CONSTRUCTORS) that the text uses as a variable.
    shadowed_constructors: Vec<&'t str>,
}

impl<'t, 'e, 'l> Reader<'t, 'e, 'l> {
    pub(crate) fn new(tokens: &'t Tokens<'t>, evaluator: &'e mut Evaluator<'l>) -> Self {
        let is_bare_name = |&i: &usize| {
            tokens[i].kind == Kind::Name
                && !matches!(tokens.kind(i + 1), Some(Kind::Open(_) | Kind::Equals))
        };
        let bare_names = tokens.all().filter(is_bare_name).map(|i| tokens.spelling(i));
        let shadowed = bare_names.filter(|name| CONSTRUCTORS.contains(name));
        Self {
            tokens,
            evaluator,
            rest: 0..0,
            depth: 0,
            variable: None,
            is_mathematica: false,
            is_python: tokens.text.contains("**") || tokens.text.contains("lambda "),
            shadowed_constructors: shadowed.unique().collect(),
        }
    }

    /// Runs `read`, and again whenever it has failed after changing the common frequency λ.
    ///
    /// That ends soon. Once λ is set, each change divides it by 2 or more, which doubles the degree of
    /// the first sine, and the degree is limited.
    pub(crate) fn with_settled_frequency<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        loop {
            let earlier = self.evaluator.frequency.clone();
            let outcome = read(self);
            if outcome.is_ok() || self.evaluator.frequency == earlier {
                return outcome;
            }
            self.depth = 0;
            self.evaluator.radicands.clear();
        }
    }

    /// Reads a range of tokens as one expression, in which no multiple of π may stay.
    pub(crate) fn expression_without_pi(&mut self, range: Range<usize>) -> Result<Value, Error> {
        let tokens = self.tokens;
        self.expression(range.clone())?.without_pi().map_err(|error| {
            let is_pi = |&i: &usize| {
                matches!(Meaning::of_name(tokens.spelling(i)), Some(Meaning::Pi | Meaning::Degree))
            };
            tokens.blame(range.clone().find(is_pi).unwrap_or(range.start), error)
        })
    }

    /// Reads a range of tokens as one expression.
    pub(crate) fn expression(&mut self, range: Range<usize>) -> Result<Value, Error> {
        let surrounding = std::mem::replace(&mut self.rest, range);
        let value = self.sum()?;
        match self.peek() {
            None => {
                self.rest = surrounding;
                Ok(value)
            }
            Some(Kind::Comma) => Err(self.tokens.error(
                self.next_index(),
                "a list cannot stand here; write each coordinate out, and give a range as the domain; decimals take a point",
            )),
            Some(_) => Err(self.unexpected("an operator")),
        }
    }

    fn next_index(&self) -> usize {
        self.rest.start
    }

    /// The kind of the next token, unless the current brackets end.
    fn peek(&self) -> Option<Kind> {
        self.rest.clone().next().map(|index| self.tokens[index].kind)
    }

    fn is_before_bracket(&self) -> bool {
        matches!(self.peek(), Some(Kind::Open(_)))
    }

    /// Takes the next token if it is of this kind, and returns its index.
    fn take(&mut self, kind: Kind) -> Option<usize> {
        if self.peek() == Some(kind) { self.rest.next() } else { None }
    }

    /// Takes any signs, and tells whether they negate.
    fn take_signs(&mut self) -> bool {
        let mut negates = false;
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            negates ^= sign == Kind::Minus;
            self.rest.next();
        }
        negates
    }

    /// Takes a bracketed group, and returns the range inside it.
    fn take_group(&mut self) -> Result<Range<usize>, Error> {
        if !self.is_before_bracket() {
            return Err(self.unexpected("an opening bracket"));
        }
        let opener = self.next_index();
        let closer = self.tokens[opener].partner;
        self.rest.start = closer + 1;
        Ok(opener + 1..closer)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let index = self.next_index();
        let found = match self.tokens.kind(index) {
            Some(_) => quoted(self.tokens.spelling(index)),
            None => "the end".into(),
        };
        self.tokens.error(index, format!("expected {wanted}, but found {found}"))
    }

    /// Does some arithmetic, and points any error at the token `culprit`.
    fn evaluate(
        &mut self,
        culprit: usize,
        operation: impl FnOnce(&mut Evaluator<'l>) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        operation(self.evaluator).map_err(|error| self.tokens.blame(culprit, error))
    }

    fn sum(&mut self) -> Result<Value, Error> {
        if let Some(polynomial) = self.sum_of_monomials() {
            return Ok(polynomial);
        }
        let start = self.mark();
        let mut sum = self.product()?;
        let mut summands = Vec::from_iter(self.summand(&sum, start));
        while let Some(Kind::Plus | Kind::Minus) = self.peek() {
            // The term takes its own sign.
            let sign = self.next_index();
            let before_term = self.mark();
            let term = self.product()?;
            summands.extend(self.summand(&term, before_term));
            sum = self.evaluate(sign, |evaluator| evaluator.add(sum, term))?;
        }
        self.note_sum(&sum, summands, start);
        Ok(sum)
    }

    fn follows_space(&self, index: usize) -> bool {
        let gap = self.tokens.gap(index - 1, index);
        !gap.is_empty() && gap.trim().is_empty()
    }

    fn product(&mut self) -> Result<Value, Error> {
        let start = self.mark();
        let mut product = self.ratio()?;
        let mut scale = self.summand(&product, start);
        let mut factors = 1;
        // The chart of a half line divides by its variable.
        let mut may_be_chart = false;
        let mut divides = false;
        loop {
            let operator = self.next_index();
            match self.peek() {
                Some(kind @ (Kind::Times | Kind::Divide)) => {
                    self.rest.next();
                    divides = kind == Kind::Divide;
                }
                Some(Kind::Name | Kind::Open(Bracket::Round))
                    if self.is_mathematica && self.follows_space(operator) =>
                {
                    divides = false;
                }
                Some(Kind::Name | Kind::Open(_) | Kind::Frac) if divides => {
                    let message = "a product without `*` after `/` is ambiguous; add brackets, as in (1/2)t or 1/(2t)";
                    return Err(self.tokens.error(operator, message));
                }
                Some(Kind::Name | Kind::Open(_) | Kind::Frac) => {}
                Some(Kind::Number | Kind::Fraction { .. }) => {
                    let message = "an operator is missing before this number; write `*` for a product or `^` for a power";
                    return Err(self.tokens.error(operator, message));
                }
                _ => break,
            }
            let before_factor = self.mark();
            let factor = self.ratio()?;
            factors += 1;
            may_be_chart |= divides && factor.tree.is_some();
            scale = scale.or_else(|| self.summand(&factor, before_factor)).filter(|_| !divides);
            let operation = if divides { Evaluator::divide } else { Evaluator::multiply };
            product = self.evaluate(operator, |evaluator| operation(evaluator, product, factor))?;
        }
        if factors > 1 && !may_be_chart {
            self.note_product(&product, scale.filter(|_| factors == 2), start);
        }
        Ok(product)
    }

    /// A power, or Julia's `1//3`, which binds more tightly than `*` and `/`.
    fn ratio(&mut self) -> Result<Value, Error> {
        let numerator = self.power()?;
        let Some(operator) = self.take(Kind::Ratio) else { return Ok(numerator) };
        let denominator = self.power()?;
        let is_integer = |x: &Value| x.to_rational().is_some_and(|x| x.is_integer());
        if self.is_python || !is_integer(&numerator) || !is_integer(&denominator) {
            let message = "`//` is read only as Julia's fraction of two integers; in Python it rounds down, so write `/`";
            return Err(self.tokens.error(operator, message));
        }
        self.evaluate(operator, |evaluator| evaluator.divide(numerator, denominator))
    }

    /// Reads one level deeper. Every recursion passes through here, so the limit on the depth ends it.
    fn nested(&mut self, read: fn(&mut Self) -> Result<Value, Error>) -> Result<Value, Error> {
        let limits = self.evaluator.expander.limits;
        limits
            .check(Limit::Nesting, self.depth, "the depth of brackets and powers")
            .map_err(|error| self.tokens.blame(self.next_index(), error))?;
        self.depth += 1;
        let value = stacker::maybe_grow(STACK_RED_ZONE, STACK_GROWTH, || read(self))?;
        self.depth -= 1;
        Ok(value)
    }

    /// A power with any signs before it.
    fn power(&mut self) -> Result<Value, Error> {
        let is_negated = self.take_signs();
        let value = self.nested(Self::unsigned_power)?;
        Ok(if is_negated { value.negated() } else { value })
    }

    /// Refuses `a^b^c` in MATLAB, where the exponent after `operator` has just been read.
    fn refuse_matlab_chain(&self, operator: usize) -> Result<(), Error> {
        let is_chain =
            self.tokens.find_top_level(operator + 1..self.next_index(), Kind::Power).is_some();
        if is_chain && (self.tokens.text.contains("@(") || self.tokens.text.contains(".^")) {
            let message =
                "a chain of powers is ambiguous, since MATLAB reads it from the left; add brackets";
            return Err(self.tokens.error(operator, message));
        }
        Ok(())
    }

    fn unsigned_power(&mut self) -> Result<Value, Error> {
        let start = self.mark();
        let base = self.atom()?;
        let operator = self.next_index();
        let exponent = if self.take(Kind::Superscript).is_some() {
            self.superscript(operator)?
        } else if self.take(Kind::Power).is_some() {
            let exponent = self.power()?;
            self.refuse_matlab_chain(operator)?;
            exponent
        } else {
            return Ok(base);
        };
        let exponent = exponent.to_rational().ok_or_else(|| {
            let message =
                "an exponent must be a rational number; this one makes the formula irrational";
            self.tokens.error(operator, message)
        })?;
        self.note_power(start);
        self.evaluate(operator, |evaluator| evaluator.raise(base, &exponent))
    }

    /// The number that a text from the token `index` spells.
    fn number(&mut self, text: &str, index: usize) -> Result<Value, Error> {
        self.evaluate(index, |evaluator| {
            let decimal = literal(&plain_decimal(text), evaluator.expander.limits)?;
            let number = decimal.to_rational();
            if evaluator.keeps_trees() && text.contains(['.', 'e', 'E']) {
                evaluator.decimals.push(decimal);
            }
            evaluator.expander.admit(&number)?;
            Ok(Value::rational(number))
        })
    }

    fn superscript(&mut self, index: usize) -> Result<Value, Error> {
        self.number(&plain_superscript(self.tokens.spelling(index)), index)
    }

    /// The quotient of two ranges of tokens. An error of the division points at `culprit`.
    fn quotient(
        &mut self,
        numerator: Range<usize>,
        denominator: Range<usize>,
        culprit: usize,
    ) -> Result<Value, Error> {
        let numerator = self.expression(numerator)?;
        let denominator = self.expression(denominator)?;
        self.evaluate(culprit, |evaluator| evaluator.divide(numerator, denominator))
    }

    /// An expression in brackets, or TeX's `{a \over b}`.
    fn group(&mut self) -> Result<Value, Error> {
        let inside = self.take_group()?;
        match self.tokens.find_top_level(inside.clone(), Kind::Over) {
            Some(over) => self.quotient(inside.start..over, over + 1..inside.end, over),
            None => self.expression(inside),
        }
    }

    fn atom(&mut self) -> Result<Value, Error> {
        if self.is_before_bracket() {
            self.group()
        } else if let Some(index) = self.take(Kind::Number) {
            self.number(self.tokens.spelling(index), index)
        } else if let Some(index) = self.take(Kind::Name) {
            self.named(index)
        } else if let Some(index) = self.take(Kind::Frac) {
            self.latex_fraction(index)
        } else if let Some(Kind::Fraction { numerator, denominator }) = self.peek() {
            self.rest.next();
            Ok(Value::rational((numerator, denominator)))
        } else {
            Err(self.unexpected("a number, a variable or a bracket"))
        }
    }

    /// The spelling of the next token, if that is a number of this many characters.
    fn peek_number_of_length(&self, length: usize) -> Option<&'t str> {
        let is_number = self.peek() == Some(Kind::Number);
        is_number.then(|| self.tokens.spelling(self.next_index())).filter(|x| x.len() == length)
    }

    /// An argument of a LaTeX command: a group, a name, or one digit.
    fn latex_argument(&mut self) -> Result<Value, Error> {
        if let Some(index) = self.take(Kind::Name) {
            self.symbol(index)
        } else if self.is_before_bracket() || self.peek_number_of_length(1).is_some() {
            self.atom()
        } else {
            Err(self.unexpected("an argument in braces"))
        }
    }

    /// The arguments of the `\frac` at `command`, divided.
    fn latex_fraction(&mut self, command: usize) -> Result<Value, Error> {
        let start = self.mark();
        let numerator;
        let denominator;
        // In `\frac12`, each digit is an argument.
        if let Some(digits) = self.peek_number_of_length(2) {
            let index = self.next_index();
            self.rest.next();
            numerator = self.number(&digits[..1], index)?;
            denominator = self.number(&digits[1..], index)?;
        } else {
            numerator = self.latex_argument()?;
            denominator = self.latex_argument()?;
        }
        if denominator.tree.is_none() {
            self.note_product(&numerator, None, start);
        }
        self.evaluate(command, |evaluator| evaluator.divide(numerator, denominator))
    }
}
