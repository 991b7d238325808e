//! The parser, and the texts that are one formula or a list of numbers.

use std::str::FromStr;

use arcangle_algebra::{RatPoly, RationalFunction};
use rug::Rational;

use crate::base::error::{Error, quoted};
use crate::base::limits::{Limit, Limits};
use crate::curve::expander::Expander;
use crate::curve::integrand::Integrand;
use crate::curve::segment::Curve;
use crate::number::decimal::{Decimal, DecimalError};
use crate::read::formula::expression::{Reader, literal};
use crate::read::formula::lexer::{Kind, tokens};
use crate::read::formula::tuple::{coordinates, is_label, outer};

/// Reads text within [`Limits`], which it checks before it expands anything.
///
/// ```
/// let parser = arcangle::Parser::new();
/// for text in [r"\left( t, \frac{t^{3}}{2} \right)", "p := [t, 0.5*t**3];", "y = ½t³, x = t"] {
///     assert_eq!(parser.curve(text)?.to_string(), "(t, t^3/2)");
/// }
/// assert!(parser.curve("(t, 1/2t)").unwrap_err().to_string().contains("ambiguous"));
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Parser {
    pub(crate) limits: Limits,
}

impl Parser {
    /// A parser with the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Other limits than the defaults.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits }
    }

    pub(super) fn check_length(&self, bytes: usize) -> Result<(), Error> {
        self.limits.check(Limit::InputBytes, bytes, "the number of bytes in the input")
    }

    /// A curve on [0, 1] from a formula, as pasted from a computer algebra system, LaTeX or a PDF.
    pub fn curve(&self, text: &str) -> Result<Curve, Error> {
        self.check_length(text.len())?;
        let tokens = tokens(text, &self.limits)?;
        let parts = coordinates(text, &tokens)?;
        self.limits.check(Limit::Dimension, parts.len(), "the dimension")?;
        let mut reader = Reader::new(text, &tokens, &self.limits);
        let coordinates =
            parts.into_iter().map(|part| reader.rational(part)).collect::<Result<Vec<_>, _>>()?;
        let mut curve = Curve::new(coordinates)?;
        curve.variable = reader.variable().filter(|_| curve.degree() > 0).unwrap_or(curve.variable);
        Ok(curve)
    }

    /// A polynomial in one variable, or an equation between two.
    pub fn polynomial(&self, text: &str) -> Result<RatPoly, Error> {
        self.check_length(text.len())?;
        let tokens = tokens(text, &self.limits)?;
        let mut reader = Reader::new(text, &tokens, &self.limits);
        let value = match outer(&tokens, 0..tokens.len()).find(|&i| tokens[i].kind == Kind::Equals)
        {
            // `p := …` and `f(x) = x^2 - 2` name the polynomial, and `x^2 = 2` is an equation.
            Some(i) if is_label(text, &tokens, i) => reader.rational(i + 1..tokens.len())?,
            Some(i) => &reader.rational(0..i)? - &reader.rational(i + 1..tokens.len())?,
            None => reader.rational(0..tokens.len())?,
        };
        value
            .to_polynomial()
            .ok_or_else(|| Error::invalid("this is not a polynomial: it divides by the variable"))
    }

    /// A rational function, or one times `sqrt` of another.
    pub fn integrand(&self, text: &str) -> Result<Integrand, Error> {
        self.check_length(text.len())?;
        let tokens = tokens(text, &self.limits)?;
        let mut reader = Reader::new(text, &tokens, &self.limits);
        reader.radicands = Some(Vec::new());
        let value = reader.whole(0..tokens.len())?;
        Ok(Integrand {
            factor: value.factor,
            radicand: value.radicand.unwrap_or_else(|| RationalFunction::constant(1)),
            conditions: reader.radicands.take().unwrap_or_default(),
            variable: reader.variable().unwrap_or("t".into()),
        })
    }

    /// An exact number, such as `0.1`, `-1/3` or `1 - 1e-12`.
    pub fn number(&self, text: &str) -> Result<Rational, Error> {
        self.number_within(text, &mut Expander::new(&self.limits))
    }

    fn number_within<'a>(
        &'a self,
        text: &str,
        expander: &mut Expander<'a>,
    ) -> Result<Rational, Error> {
        self.check_length(text.len())?;
        let tokens = tokens(text, &self.limits)?;
        let mut reader = Reader::new(text, &tokens, &self.limits);
        reader.expander.spent = expander.spent;
        let value = reader.rational(0..tokens.len())?;
        expander.spent = reader.expander.spent;
        value
            .to_constant()
            .ok_or_else(|| Error::parse(format!("{} is not a number", quoted(text.trim()))))
    }

    /// Many numbers, which share one allowance of work.
    pub(crate) fn each_number(&self, texts: Vec<impl AsRef<str>>) -> Result<Vec<Rational>, Error> {
        let mut expander = Expander::new(&self.limits);
        texts.iter().map(|text| self.number_within(text.as_ref(), &mut expander)).collect()
    }

    /// Exact numbers, separated by commas, semicolons or spaces, and perhaps in brackets.
    pub fn numbers(&self, text: &str) -> Result<Vec<Rational>, Error> {
        self.check_length(text.len())?;
        self.each_number(Self::items(text))
    }

    /// The items of such a list, as they were typed. Spaces separate them only if nothing else does.
    pub fn items(text: &str) -> Vec<&str> {
        let text = text.trim();
        let inside = |[open, close]: [char; 2]| {
            text.strip_prefix(open)?.strip_suffix(close).filter(|rest| !rest.contains(open))
        };
        let text =
            [['[', ']'], ['(', ')'], ['{', '}']].into_iter().find_map(inside).unwrap_or(text);
        if text.contains([',', ';']) {
            text.split([',', ';']).map(str::trim).collect()
        } else {
            text.split_whitespace().collect()
        }
    }

    /// The two ends of an interval: `-1,1/2`, `[0, 1]` or `0..1`.
    pub fn domain(&self, text: &str) -> Result<(Rational, Rational), Error> {
        Self::pair(self.numbers(&text.replacen("..", ",", 1))?)
    }

    pub(crate) fn pair(numbers: Vec<Rational>) -> Result<(Rational, Rational), Error> {
        let count = numbers.len();
        <[Rational; 2]>::try_from(numbers).map(Into::into).map_err(|_| {
            Error::parse(format!("an interval is two numbers, as in 0,1, not {count}"))
        })
    }

    /// A decimal and nothing else.
    pub(super) fn plain_number(&self, text: &str) -> Result<Rational, Error> {
        Ok(literal(text.trim(), &self.limits)?.to_rational())
    }

    /// A plain decimal that keeps its last place. It may have as many digits as a result.
    pub(crate) fn decimal(&self, text: &str) -> Result<Decimal, Error> {
        let extra = self.limits.get(Limit::ExtraBits);
        let most = self.limits.get(Limit::Digits).saturating_mul(4).saturating_add(extra);
        Decimal::parse(text.trim(), most).map_err(|error| match error {
            DecimalError::Malformed => {
                Error::parse(format!("{} is not a decimal number", quoted(text)))
            }
            DecimalError::TooLarge(_) => self
                .limits
                .refuse(Limit::Digits, format_args!("{} has too many places", quoted(text))),
        })
    }
}

impl FromStr for Curve {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Parser::new().curve(text)
    }
}
