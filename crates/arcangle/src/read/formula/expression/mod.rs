//! Reads one expression by recursive descent, and expands it as it goes.

mod calls;
mod monomials;

use std::ops::Range;

use arcangle_algebra::FieldFunction;
use itertools::Itertools;
use rug::Rational;

use crate::base::error::{Error, quoted};
use crate::base::limits::{Limit, Limits};
use crate::number::decimal::{Decimal, DecimalError};
use crate::read::formula::lexer::{Kind, Token, number_text, superscript_text};
use crate::read::formula::names::{Meaning, meaning};
use crate::read::formula::tuple::outer;
use crate::read::formula::value::{Evaluator, Value};

/// Names that make an exact number.
const CONSTRUCTORS: [&str; 6] = ["Rational", "Fraction", "Integer", "QQ", "ZZ", "S"];

#[derive(Debug)]
pub(crate) struct Reader<'a, 'e, 'l> {
    text: &'a str,
    tokens: &'a [Token],
    /// The tokens still to be read in the current brackets.
    rest: Range<usize>,
    depth: usize,
    pub(crate) evaluator: &'e mut Evaluator<'l>,
    variable: Option<String>,
    /// Whether `1/2 t` is t/2, as it is in Mathematica.
    pub(crate) is_mathematica: bool,
    is_python: bool,
    /// The [constructors](CONSTRUCTORS) that the text uses as a variable.
    shadowed: Vec<&'a str>,
}

/// A decimal of the size that a coefficient may have.
pub(crate) fn literal(text: &str, limits: &Limits) -> Result<Decimal, Error> {
    Decimal::parse(text, limits.get(Limit::CoefficientBits)).map_err(|error| match error {
        DecimalError::Malformed => Error::parse(format!("{} is not a number", quoted(text))),
        DecimalError::TooLarge(bits) => {
            limits.refuse(Limit::CoefficientBits, format_args!("this number needs {bits} bits"))
        }
    })
}

impl<'a, 'e, 'l> Reader<'a, 'e, 'l> {
    pub(crate) fn new(
        text: &'a str,
        tokens: &'a [Token],
        evaluator: &'e mut Evaluator<'l>,
    ) -> Self {
        let is_bare = |i: &usize| {
            !matches!(tokens.get(i + 1).map(|next| next.kind), Some(Kind::Open(_) | Kind::Equals))
        };
        let names = tokens.iter().positions(|token| token.kind == Kind::Name).filter(is_bare);
        let shadowed = names
            .map(|i| &text[tokens[i].start..tokens[i].end])
            .filter(|name| CONSTRUCTORS.contains(name));
        Self {
            is_mathematica: false,
            is_python: text.contains("**") || text.contains("lambda "),
            shadowed: shadowed.unique().collect(),
            text,
            tokens,
            rest: 0..0,
            depth: 0,
            evaluator,
            variable: None,
        }
    }

    pub(crate) fn variable(self) -> Option<String> {
        self.variable
    }

    /// Runs `read` again whenever the common frequency has shrunk. Each time it halves at least,
    /// so the limit on the degree soon ends that.
    pub(crate) fn settled<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        loop {
            let before = self.evaluator.frequency.clone();
            match read(self) {
                Err(_) if before != self.evaluator.frequency => {
                    self.depth = 0;
                    self.evaluator.radicands.iter_mut().for_each(Vec::clear);
                }
                outcome => return outcome,
            }
        }
    }

    /// Reads a range of tokens in which no multiple of π may stay.
    pub(crate) fn algebraic(&mut self, range: Range<usize>) -> Result<Value, Error> {
        let is_pi =
            |&i: &usize| matches!(meaning(self.spelling(i), false), Some(Meaning::PiOver(_)));
        let at = range.clone().find(is_pi).unwrap_or(range.start);
        self.whole(range)?.algebraic().map_err(|error| self.place(at, error))
    }

    /// Reads a range of tokens to its end.
    pub(crate) fn whole(&mut self, range: Range<usize>) -> Result<Value, Error> {
        let around = std::mem::replace(&mut self.rest, range);
        let value = self.sum()?;
        match self.peek() {
            None => {}
            Some(Kind::Comma) => {
                return Err(self.error(
                    self.rest.start,
                    "a list cannot stand here; write each coordinate out, and give a range as the domain; decimals take a point",
                ));
            }
            Some(_) => return Err(self.unexpected("an operator")),
        }
        self.rest = around;
        Ok(value)
    }

    fn is_constructor(&self, name: &str) -> bool {
        CONSTRUCTORS.contains(&name) && !self.shadowed.contains(&name)
    }

    fn peek(&self) -> Option<Kind> {
        self.tokens[self.rest.clone()].first().map(|token| token.kind)
    }

    fn spelling(&self, index: usize) -> &'a str {
        &self.text[self.tokens[index].start..self.tokens[index].end]
    }

    /// Points an error at a token, or at the end of the text.
    fn place(&self, index: usize, error: Error) -> Error {
        error.pointing(
            self.text,
            self.tokens.get(index).map_or(self.text.trim_end().len(), |token| token.start),
        )
    }

    fn error(&self, index: usize, message: impl Into<String>) -> Error {
        self.place(index, Error::parse(message))
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let index = self.rest.start;
        let found =
            if index < self.tokens.len() { quoted(self.spelling(index)) } else { "the end".into() };
        self.error(index, format!("expected {wanted}, but found {found}"))
    }

    /// Takes any signs, and tells whether they negate.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            negative ^= sign == Kind::Minus;
            self.rest.start += 1;
        }
        negative
    }

    fn sum(&mut self) -> Result<Value, Error> {
        if let Some(polynomial) = self.monomials() {
            return Ok(polynomial);
        }
        let mut total = self.product()?;
        while let Some(Kind::Plus | Kind::Minus) = self.peek() {
            let (at, term) = (self.rest.start, self.product()?);
            total = self.evaluator.add(total, term).map_err(|error| self.place(at, error))?;
        }
        Ok(total)
    }

    fn product(&mut self) -> Result<Value, Error> {
        let mut total = self.ratio()?;
        let mut after_division = false;
        loop {
            let at = self.rest.start;
            match self.peek() {
                Some(op @ (Kind::Times | Kind::Divide)) => {
                    self.rest.start += 1;
                    after_division = op == Kind::Divide;
                }
                Some(Kind::Name | Kind::Open('('))
                    if self.is_mathematica && self.follows_space(at) =>
                {
                    after_division = false
                }
                Some(Kind::Name | Kind::Open(_) | Kind::Frac) if after_division => {
                    return Err(self.error(at, "a product without `*` after `/` is ambiguous; add brackets, as in (1/2)t or 1/(2t)"));
                }
                Some(Kind::Name | Kind::Open(_) | Kind::Frac) => {}
                Some(Kind::Number | Kind::Fraction(..)) => {
                    return Err(self.error(at, "an operator is missing before this number; write `*` for a product or `^` for a power"));
                }
                _ => return Ok(total),
            }
            let factor = self.ratio()?;
            let factor = if after_division {
                self.evaluator.raise(factor, &(-1).into())
            } else {
                Ok(factor)
            };
            total = factor
                .and_then(|factor| self.evaluator.multiply(total, factor))
                .map_err(|error| self.place(at, error))?;
        }
    }

    fn follows_space(&self, index: usize) -> bool {
        let gap = &self.text[self.tokens[index - 1].end..self.tokens[index].start];
        !gap.is_empty() && gap.trim().is_empty()
    }

    /// A power, or Julia's `1//3`, which binds more tightly than `*` and `/`.
    fn ratio(&mut self) -> Result<Value, Error> {
        let (above, at) = (self.power()?, self.rest.start);
        if self.peek() != Some(Kind::Ratio) {
            return Ok(above);
        }
        self.rest.start += 1;
        let below = self.power()?;
        let is_whole = |x: &Value| x.to_rational().is_some_and(|x| x.is_integer());
        if self.is_python || !is_whole(&above) || !is_whole(&below) {
            return Err(self.error(at, "`//` is read only as Julia's fraction of two integers; in Python it rounds down, so write `/`"));
        }
        self.evaluator.divide(above, below).map_err(|error| self.place(at, error))
    }

    /// A signed power. Every recursion passes through here, so the depth is counted here.
    fn power(&mut self) -> Result<Value, Error> {
        let limits = self.evaluator.expander.limits;
        limits
            .check(Limit::Nesting, self.depth, "the depth of brackets and powers")
            .map_err(|error| self.place(self.rest.start, error))?;
        self.depth += 1;
        let negative = self.signs();
        let value = stacker::maybe_grow(64 << 10, 1 << 20, || self.unsigned_power())?;
        self.depth -= 1;
        Ok(if negative { value.negated() } else { value })
    }

    fn unsigned_power(&mut self) -> Result<Value, Error> {
        let (base, at) = (self.atom()?, self.rest.start);
        let exponent = match self.peek() {
            Some(Kind::Superscript) => {
                self.rest.start += 1;
                self.number(&superscript_text(self.spelling(at)), at)?
            }
            Some(Kind::Power) => {
                self.rest.start += 1;
                let exponent = self.power()?;
                let is_matlab = self.text.contains("@(") || self.text.contains(".^");
                let mut inner = outer(self.tokens, at + 1..self.rest.start);
                if is_matlab && inner.any(|i| self.tokens[i].kind == Kind::Power) {
                    return Err(self.error(at, "a chain of powers is ambiguous, since MATLAB reads it from the left; add brackets"));
                }
                exponent
            }
            _ => return Ok(base),
        };
        match exponent.to_rational() {
            Some(exponent) => {
                self.evaluator.raise(base, &exponent).map_err(|error| self.place(at, error))
            }
            None => Err(self.error(
                at,
                "an exponent must be a rational number; this one makes the formula irrational",
            )),
        }
    }

    fn number(&mut self, text: &str, at: usize) -> Result<Value, Error> {
        let value = literal(&number_text(text), self.evaluator.expander.limits)
            .and_then(|decimal| self.evaluator.expander.constant(decimal.to_rational()));
        Ok(value.map_err(|error| self.place(at, error))?.into())
    }

    /// Takes a bracketed group, and returns the range inside it.
    fn group(&mut self) -> Result<Range<usize>, Error> {
        let Some(Kind::Open(_)) = self.peek() else {
            return Err(self.unexpected("an opening bracket"));
        };
        let inside = self.rest.start + 1..self.tokens[self.rest.start].partner;
        self.rest.start = inside.end + 1;
        Ok(inside)
    }

    fn atom(&mut self) -> Result<Value, Error> {
        let at = self.rest.start;
        match self.peek() {
            Some(Kind::Open(_)) => {
                let inside = self.group()?;
                let Some(over) =
                    outer(self.tokens, inside.clone()).find(|&i| self.tokens[i].kind == Kind::Over)
                else {
                    return self.whole(inside);
                };
                let [above, below] =
                    [self.whole(inside.start..over)?, self.whole(over + 1..inside.end)?];
                return self
                    .evaluator
                    .divide(above, below)
                    .map_err(|error| self.place(over, error));
            }
            Some(Kind::Number | Kind::Fraction(..) | Kind::Frac | Kind::Name) => {
                self.rest.start += 1
            }
            _ => return Err(self.unexpected("a number, a variable or a bracket")),
        }
        match self.tokens[at].kind {
            Kind::Number => self.number(self.spelling(at), at),
            Kind::Fraction(above, below) => {
                Ok(FieldFunction::constant(Rational::from((above, below))).into())
            }
            Kind::Frac => self.latex_fraction(at),
            _ => self.named(at),
        }
    }

    /// An argument of a LaTeX command: a group, or one character.
    fn argument(&mut self) -> Result<Value, Error> {
        let is_single = |kind| kind == Kind::Number && self.spelling(self.rest.start).len() == 1;
        match self.peek() {
            Some(Kind::Name) => {
                self.rest.start += 1;
                self.symbol(self.rest.start - 1)
            }
            Some(kind) if is_single(kind) || matches!(kind, Kind::Open(_)) => self.atom(),
            _ => Err(self.unexpected("an argument in braces")),
        }
    }

    fn latex_fraction(&mut self, at: usize) -> Result<Value, Error> {
        let [above, below] = match (self.peek(), self.rest.start) {
            // In `\frac12`, each digit is an argument.
            (Some(Kind::Number), next) if self.spelling(next).len() == 2 => {
                self.rest.start += 1;
                [
                    self.number(&self.spelling(next)[..1], next)?,
                    self.number(&self.spelling(next)[1..], next)?,
                ]
            }
            _ => [self.argument()?, self.argument()?],
        };
        self.evaluator.divide(above, below).map_err(|error| self.place(at, error))
    }
}
