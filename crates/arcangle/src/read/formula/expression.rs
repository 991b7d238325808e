//! Reads one expression by recursive descent, and expands it as it goes.

use std::ops::Range;

use arcangle_algebra::RationalFunction;
use itertools::Itertools;
use rug::{Complete, Integer, Rational};

use crate::base::error::{Error, quoted};
use crate::base::limits::{Limit, Limits};
use crate::curve::expander::Expander;
use crate::number::decimal::{Decimal, DecimalError};
use crate::read::formula::lexer::{Kind, Token, number_text, plain_name, superscript_text};
use crate::read::formula::tuple::{outer, split};

/// Names that make an exact number.
const CONSTRUCTORS: [&str; 6] = ["Rational", "Fraction", "Integer", "QQ", "ZZ", "S"];

/// The function factor · √radicand.
#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) factor: RationalFunction,
    pub(crate) radicand: Option<RationalFunction>,
}

impl From<RationalFunction> for Value {
    fn from(factor: RationalFunction) -> Self {
        Self { factor, radicand: None }
    }
}

#[derive(Debug)]
pub(crate) struct Reader<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// The tokens still to be read in the current brackets.
    rest: Range<usize>,
    depth: usize,
    pub(crate) expander: Expander<'a>,
    variable: Option<String>,
    /// Whether `1/2 t` is t/2, as it is in Mathematica.
    pub(crate) is_mathematica: bool,
    is_python: bool,
    /// The [constructors](CONSTRUCTORS) that the text uses as a variable.
    shadowed: Vec<&'a str>,
    /// Every radicand met, each of which must not be negative. `None` forbids square roots.
    pub(crate) radicands: Option<Vec<RationalFunction>>,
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

/// Why a name cannot be the variable, with the way round.
fn objection(name: &str) -> Option<String> {
    let bare = name.trim_start_matches('\\').to_lowercase();
    let advice = match bare.as_str() {
        "sin" | "cos" | "tan" | "cot" | "sec" | "csc" => {
            "is not rational; with the half-angle substitution u = tan(t/2), cos t is (1 - u^2)/(1 + u^2) and sin t is 2u/(1 + u^2)"
        }
        "sinh" | "cosh" | "tanh" | "exp" => {
            "is not rational; the substitution u = exp(t) may make the curve rational"
        }
        "log" | "ln" | "abs" | "atan" | "arctan" | "asin" | "arcsin" | "acos" | "arccos"
        | "cbrt" => "is not a rational function",
        "pi" | "π" => "is irrational; use a rational approximation such as 355/113",
        "e" => "is irrational; use a rational approximation such as 2.718281828",
        "goldenratio" | "golden_ratio" | "eulergamma" | "euler_gamma" | "catalan" | "degree"
        | "tribonacciconstant" | "glaisher" | "khinchin" => {
            "is an irrational constant; use a rational approximation"
        }
        "inf" | "infinity" | "infty" | "oo" | "∞" | "nan" | "zoo" | "complexinfinity"
        | "indeterminate" => "is not a finite number",
        // The name is repeated in every term of the output.
        _ if name.chars().nth(32).is_some() => "is too long for a variable's name",
        _ if name == "I" => "is not real",
        _ if name == "⊤" => "can only follow a whole vector",
        _ if name.starts_with('\\') => "is a command that is not understood",
        _ => return None,
    };
    Some(format!("{} {advice}", quoted(name)))
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, tokens: &'a [Token], limits: &'a Limits) -> Self {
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
            expander: Expander::new(limits),
            variable: None,
            radicands: None,
        }
    }

    pub(crate) fn variable(self) -> Option<String> {
        self.variable
    }

    /// Reads a range of tokens in which no square root may stay.
    pub(crate) fn rational(&mut self, range: Range<usize>) -> Result<RationalFunction, Error> {
        Ok(self.whole(range)?.factor)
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
        let mut total = self.product()?;
        while let Some(Kind::Plus | Kind::Minus) = self.peek() {
            let (at, term) = (self.rest.start, self.product()?);
            if term.radicand != total.radicand {
                return Err(self.error(at, "only one rational function times one square root is allowed; integrate the terms apart"));
            }
            total.factor = self
                .expander
                .add(&total.factor, &term.factor)
                .map_err(|error| self.place(at, error))?;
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
            let factor = if after_division { self.raise(factor, &(-1).into()) } else { Ok(factor) };
            total = factor
                .and_then(|factor| self.multiply(total, factor))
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
        let is_whole = |x: &Value| {
            x.radicand.is_none() && x.factor.to_constant().is_some_and(|x| x.is_integer())
        };
        if self.is_python || !is_whole(&above) || !is_whole(&below) {
            return Err(self.error(at, "`//` is read only as Julia's fraction of two integers; in Python it rounds down, so write `/`"));
        }
        self.divide(above, below).map_err(|error| self.place(at, error))
    }

    /// A signed power. Every recursion passes through here, so the depth is counted here.
    fn power(&mut self) -> Result<Value, Error> {
        let limits = self.expander.limits;
        limits
            .check(Limit::Nesting, self.depth, "the depth of brackets and powers")
            .map_err(|error| self.place(self.rest.start, error))?;
        self.depth += 1;
        let negative = self.signs();
        let value = stacker::maybe_grow(64 << 10, 1 << 20, || self.unsigned_power())?;
        self.depth -= 1;
        Ok(if negative { Value { factor: -value.factor, ..value } } else { value })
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
        match exponent.factor.to_constant().filter(|_| exponent.radicand.is_none()) {
            Some(exponent) => self.raise(base, &exponent).map_err(|error| self.place(at, error)),
            None => Err(self.error(
                at,
                "an exponent must be a whole number; this one makes the formula irrational",
            )),
        }
    }

    fn number(&mut self, text: &str, at: usize) -> Result<Value, Error> {
        let value = literal(&number_text(text), self.expander.limits)
            .and_then(|decimal| self.expander.constant(decimal.to_rational()));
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
                return self.divide(above, below).map_err(|error| self.place(over, error));
            }
            Some(Kind::Number | Kind::Fraction(..) | Kind::Frac | Kind::Name) => {
                self.rest.start += 1
            }
            _ => return Err(self.unexpected("a number, a variable or a bracket")),
        }
        match self.tokens[at].kind {
            Kind::Number => self.number(self.spelling(at), at),
            Kind::Fraction(above, below) => Ok(RationalFunction::constant((above, below)).into()),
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
                self.variable_at(self.rest.start - 1)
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
        self.divide(above, below).map_err(|error| self.place(at, error))
    }

    fn named(&mut self, at: usize) -> Result<Value, Error> {
        let is_call = matches!(self.peek(), Some(Kind::Open(_)));
        match self.spelling(at) {
            name if is_call && CONSTRUCTORS.contains(&name) && !self.shadowed.contains(&name) => {
                match &split(self.tokens, self.group()?)[..] {
                    [only] => self.whole(only.clone()),
                    [above, below] => {
                        let [above, below] =
                            [self.whole(above.clone())?, self.whole(below.clone())?];
                        self.divide(above, below).map_err(|error| self.place(at, error))
                    }
                    _ => Err(self.error(at, "this takes one or two arguments")),
                }
            }
            r"\sqrt" if self.peek() == Some(Kind::Open('[')) => {
                Err(self.error(at, "only square roots are understood"))
            }
            spelling @ ("sqrt" | "Sqrt" | r"\sqrt" | "√") => {
                let radicand = if spelling == "√" && self.peek() == Some(Kind::Number) {
                    self.atom()
                } else {
                    self.argument()
                }?;
                self.raise(radicand, &(1, 2).into()).map_err(|error| self.place(at, error))
            }
            _ => self.variable_at(at),
        }
    }

    fn variable_at(&mut self, at: usize) -> Result<Value, Error> {
        if let [open, index, _, ..] = self.tokens[self.rest.clone()]
            && (open.kind, index.kind, open.partner) == (Kind::Open('['), Kind::Number, at + 3)
        {
            return Err(self.error(
                at,
                "this looks like an index; use one plain variable, and `*` for a product",
            ));
        }
        if self.variable.as_deref() != Some(self.spelling(at)) {
            let name = plain_name(self.spelling(at));
            if let Some(message) = objection(&name) {
                return Err(self.error(at, message));
            }
            let is_word = name.chars().take_while(char::is_ascii_alphabetic).count() > 1
                && !plain_name(&format!("\\{name}")).starts_with(char::is_alphabetic);
            match &self.variable {
                Some(known) if *known == name => {}
                _ if is_word && matches!(self.peek(), Some(Kind::Open(_))) => {
                    return Err(self.error(
                        at,
                        format!(
                            "{} is not a known function; only rational formulas are read",
                            quoted(&name)
                        ),
                    ));
                }
                Some(known) if name.strip_prefix('d') == Some(known) => {
                    return Err(self.error(at, format!("leave out {}", quoted(&name))));
                }
                Some(known) => {
                    let lost_power = name
                        .strip_prefix(known.as_str())
                        .filter(|digits| digits.parse::<u8>().is_ok());
                    let advice = lost_power.map_or("put a number in its place".into(), |power| {
                        format!("for a power, write {known}^{power}")
                    });
                    return Err(self.error(
                        at,
                        format!(
                            "{} is a second variable beside {}; {advice}",
                            quoted(&name),
                            quoted(known)
                        ),
                    ));
                }
                None => self.variable = Some(name),
            }
        }
        Ok(RationalFunction::variable().into())
    }

    fn multiply(&mut self, a: Value, b: Value) -> Result<Value, Error> {
        let radicand = match (a.radicand, b.radicand) {
            (Some(first), Some(second)) => Some(self.expander.mul(&first, &second)?),
            (first, second) => first.or(second),
        };
        Ok(Value { factor: self.expander.mul(&a.factor, &b.factor)?, radicand })
    }

    fn divide(&mut self, above: Value, below: Value) -> Result<Value, Error> {
        let inverse = self.raise(below, &(-1).into())?;
        self.multiply(above, inverse)
    }

    /// A whole or half-whole power.
    fn raise(&mut self, mut base: Value, exponent: &Rational) -> Result<Value, Error> {
        if !exponent.is_integer() {
            if *exponent.denom() != 2 || base.radicand.is_some() {
                return Err(Error::parse(
                    "this power is not rational; use a whole exponent or a rational approximation",
                ));
            }
            base = self.square_root(base.factor)?;
        }
        let mut factor = self.expander.pow(&base.factor, exponent.numer())?;
        if let Some(radicand) = &base.radicand {
            let whole_part = self.expander.pow(radicand, &(exponent.numer() >> 1u32).complete())?;
            factor = self.expander.mul(&factor, &whole_part)?;
        }
        Ok(Value { factor, radicand: base.radicand.filter(|_| exponent.numer().is_odd()) })
    }

    fn square_root(&mut self, radicand: RationalFunction) -> Result<Value, Error> {
        let constant = radicand.to_constant().map(Rational::into_numer_denom);
        match (constant, &mut self.radicands) {
            (Some((above, below)), _) if above.is_perfect_square() && below.is_perfect_square() => {
                Ok(RationalFunction::constant((Integer::sqrt(above), Integer::sqrt(below))).into())
            }
            (Some((above, _)), _) if above.is_negative() => {
                Err(Error::parse("the radicand is negative, so this sqrt is not real"))
            }
            (_, Some(radicands)) => {
                radicands.push(radicand.clone());
                Ok(Value { factor: RationalFunction::constant(1), radicand: Some(radicand) })
            }
            (Some(_), None) => Err(Error::parse(
                "this sqrt is irrational; use a rational approximation, such as 1.41421356 for sqrt(2)",
            )),
            (None, None) => Err(Error::parse(
                "a sqrt of the variable is not rational; a substitution such as t = u^2 may remove it",
            )),
        }
    }
}
