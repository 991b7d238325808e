//! The parser, and the texts that are one formula or a list of numbers.

use std::str::FromStr;

use arcangle_algebra::{RatPoly, RationalFunction};
use rug::Rational;

use crate::base::error::{COEFFICIENTS, Error, ErrorKind, quoted};
use crate::base::limits::{Limit, Limits};
use crate::curve::expander::Expander;
use crate::curve::integrand::Integrand;
use crate::curve::segment::Curve;
use crate::number::decimal::{Decimal, DecimalError};
use crate::read::formula::expression::{Reader, literal};
use crate::read::formula::lexer::{Kind, Token, tokens};
use crate::read::formula::tuple::{Coordinates, coordinates, is_label, outer};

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

    /// Reads the tokens of a text. `3.3b-1` is 3.3·b − 1 wherever that makes sense, and otherwise
    /// Maxima's 0.33.
    fn read<T>(
        &self,
        text: &str,
        mut read: impl FnMut(&[Token]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.check_length(text.len())?;
        let mut attempt = |bigfloats| read(&tokens(text, bigfloats, &self.limits)?);
        attempt(false).or_else(|error| {
            let may_differ =
                error.kind() == ErrorKind::Parse && text.contains('b') && text.contains('.');
            if may_differ { attempt(true) } else { Err(error) }
        })
    }

    /// A curve on [0, 1] from a formula, as pasted from a computer algebra system, LaTeX or a PDF.
    pub fn curve(&self, text: &str) -> Result<Curve, Error> {
        self.read(text, |tokens| {
            let Coordinates { parts, is_braced } = coordinates(text, tokens, &self.limits)?;
            let mut reader = Reader::new(text, tokens, &self.limits);
            reader.is_mathematica = is_braced;
            let coordinate = |part: Option<_>| {
                part.map_or(Ok(RationalFunction::constant(0)), |part| reader.rational(part))
            };
            let mut curve =
                Curve::new(parts.into_iter().map(coordinate).collect::<Result<Vec<_>, _>>()?)?;
            curve.variable =
                reader.variable().filter(|_| curve.degree() > 0).unwrap_or(curve.variable);
            Ok(curve)
        })
    }

    /// Refuses bare numbers where one formula is expected.
    fn refuse_coefficients(&self, text: &str) -> Result<(), Error> {
        let (items, is_number) = (Self::items(text), |item: &&str| self.plain_number(item).is_ok());
        // `1 -2` is a difference.
        let is_list = text.contains([',', ';'])
            || items.iter().skip(1).any(|item| !item.starts_with(['+', '-', '−']));
        if is_list && items.iter().all(is_number) {
            Err(Error::parse(COEFFICIENTS))
        } else {
            Ok(())
        }
    }

    /// A polynomial in one variable, or an equation between two.
    pub fn polynomial(&self, text: &str) -> Result<RatPoly, Error> {
        let value = self.read(text, |tokens| {
            self.refuse_coefficients(text)?;
            let mut reader = Reader::new(text, tokens, &self.limits);
            match outer(tokens, 0..tokens.len()).find(|&i| tokens[i].kind == Kind::Equals) {
                // `p := …` and `f(x) = x^2 - 2` name the polynomial, and `x^2 = 2` is an equation.
                Some(i) if is_label(text, tokens, i) => reader.rational(i + 1..tokens.len()),
                Some(i) => Ok(&reader.rational(0..i)? - &reader.rational(i + 1..tokens.len())?),
                None => reader.rational(0..tokens.len()),
            }
        })?;
        value
            .to_polynomial()
            .ok_or_else(|| Error::invalid("this is not a polynomial: it divides by the variable"))
    }

    /// A rational function, or one times `sqrt` of another.
    pub fn integrand(&self, text: &str) -> Result<Integrand, Error> {
        self.read(text, |tokens| {
            self.refuse_coefficients(text)?;
            let mut reader = Reader::new(text, tokens, &self.limits);
            reader.radicands = Some(Vec::new());
            let value = reader.whole(0..tokens.len())?;
            Ok(Integrand {
                factor: value.factor,
                radicand: value.radicand.unwrap_or_else(|| RationalFunction::constant(1)),
                conditions: reader.radicands.take().unwrap_or_default(),
                variable: reader.variable().unwrap_or("t".into()),
            })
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
        self.read(text, |tokens| {
            let mut reader = Reader::new(text, tokens, &self.limits);
            reader.expander.spent = expander.spent;
            let value = reader.rational(0..tokens.len())?;
            expander.spent = reader.expander.spent;
            value
                .to_constant()
                .ok_or_else(|| Error::parse(format!("{} is not a number", quoted(text.trim()))))
        })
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
