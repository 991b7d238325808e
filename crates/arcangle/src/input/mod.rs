//! Reading curves and numbers as people hold them. Every number is read exactly.

mod arithmetic;
mod expression;
mod lexer;
mod tuple;

use rug::Rational;

use self::expression::Reader;
use crate::decimal::{Decimal, DecimalError};
use crate::error::quoted;
use crate::{Curve, Error, Limit, Limits};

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
    limits: Limits,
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

    fn check_length(&self, bytes: usize) -> Result<(), Error> {
        self.limits.check(Limit::InputBytes, bytes, "the number of bytes in the input")
    }

    /// A curve on [0, 1] from a formula, as pasted from a computer algebra system, LaTeX or a PDF.
    pub fn curve(&self, text: &str) -> Result<Curve, Error> {
        self.check_length(text.len())?;
        let tokens = lexer::tokens(text, &self.limits)?;
        let parts = tuple::coordinates(text, &tokens)?;
        self.limits.check(Limit::Dimension, parts.len(), "the dimension")?;
        let mut reader = Reader::new(text, &tokens, &self.limits);
        let coordinates =
            parts.into_iter().map(|part| reader.rational(part)).collect::<Result<Vec<_>, _>>()?;
        let mut curve = Curve::new(coordinates)?;
        curve.variable = reader.variable().unwrap_or(curve.variable);
        Ok(curve)
    }

    /// An exact number, such as `0.1`, `-1/3` or `1 - 1e-12`.
    pub fn number(&self, text: &str) -> Result<Rational, Error> {
        self.check_length(text.len())?;
        let tokens = lexer::tokens(text, &self.limits)?;
        let value = Reader::new(text, &tokens, &self.limits).rational(0..tokens.len())?;
        value
            .to_constant()
            .ok_or_else(|| Error::parse(format!("{} is not a number", quoted(text.trim()))))
    }

    /// Exact numbers, separated by commas, semicolons or spaces, and perhaps in brackets.
    pub fn numbers(&self, text: &str) -> Result<Vec<Rational>, Error> {
        self.check_length(text.len())?;
        list_items(text).into_iter().map(|item| self.number(item)).collect()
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

/// The items of a list. Spaces separate them only if nothing else does.
pub(crate) fn list_items(text: &str) -> Vec<&str> {
    let text = text.trim();
    let inside = |[open, close]: [char; 2]| {
        text.strip_prefix(open)?.strip_suffix(close).filter(|rest| !rest.contains(open))
    };
    let text = [['[', ']'], ['(', ')'], ['{', '}']].into_iter().find_map(inside).unwrap_or(text);
    if text.contains([',', ';']) {
        text.split([',', ';']).map(str::trim).collect()
    } else {
        text.split_whitespace().collect()
    }
}
