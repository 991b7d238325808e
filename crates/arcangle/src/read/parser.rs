//! The parser, and the texts that are one formula or a list of numbers.

use std::str::FromStr;

use arcangle_algebra::{FieldElement, FieldFunction, RatPoly};
use rug::Rational;

use crate::base::error::{COEFFICIENTS, Error, ErrorKind, quoted};
use crate::base::limits::{Limit, Limits};
use crate::base::parameter::Parameter;
use crate::curve::formula::Formula;
use crate::curve::integrand::{Equation, Integrand};
use crate::curve::rational::Curve;
use crate::curve::shape::Shape;
use crate::number::decimal::{Decimal, DecimalError};
use crate::read::formula::expression::{Reader, literal};
use crate::read::formula::lexer::{Kind, Token, tokens};
use crate::read::formula::names::{Meaning, meaning};
use crate::read::formula::tuple::{Coordinates, coordinates, is_label, outer};
use crate::read::formula::value::{Evaluator, Value, are_periodic};
use crate::read::lists::{inside_brackets, split_outside};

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

/// The functions that `read` finds in a text.
fn formula(
    text: &str,
    tokens: &[Token],
    mut evaluator: Evaluator<'_>,
    read: impl Fn(&mut Reader<'_, '_, '_>) -> Result<Vec<Value>, Error>,
) -> Result<Formula, Error> {
    let mut reader = Reader::new(text, tokens, &mut evaluator);
    let (values, variable) = (reader.settled(|reader| read(reader))?, reader.variable());
    let is_periodic = are_periodic(&values)?;
    let mut formula = Formula::new(values.into_iter().map(|value| value.factor).collect());
    if let Some(variable) = variable.filter(|_| formula.coordinates.iter().any(|x| x.degree() > 0))
    {
        formula.variable = variable;
    }
    if is_periodic { formula.periodic(&evaluator.frequency) } else { Ok(formula) }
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
    /// Fails unless it is rational over ℚ; [`shape`](Self::shape) reads the others.
    pub fn curve(&self, text: &str) -> Result<Curve, Error> {
        self.shape(text)?.segments[0].to_curve()
    }

    /// Any curve from a formula. It is on one period if it is in sines and cosines, and otherwise
    /// on [0, 1].
    pub fn shape(&self, text: &str) -> Result<Shape, Error> {
        let formula = self.read(text, |tokens| {
            let Coordinates { parts, is_braced } = coordinates(text, tokens, &self.limits)?;
            formula(text, tokens, Evaluator::new(&self.limits), |reader| {
                reader.is_mathematica = is_braced;
                let coordinate = |part: Option<_>| {
                    part.map_or(Ok(FieldFunction::constant(0).into()), |part| {
                        reader.algebraic(part)
                    })
                };
                parts.iter().cloned().map(coordinate).collect()
            })
        })?;
        Shape::of_formula(formula, &self.limits)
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

    /// A polynomial over ℚ in one variable, or an equation between two.
    pub fn polynomial(&self, text: &str) -> Result<RatPoly, Error> {
        let Formula { coordinates, frequency, .. } = self.equation(text)?.formula;
        let rational = coordinates[0].to_rational().filter(|_| frequency.is_none());
        rational.and_then(|p| p.to_polynomial()).ok_or_else(|| {
            Error::parse("this has irrational numbers or sines; read it as an `Equation`")
        })
    }

    /// [The same](Self::polynomial) with real algebraic coefficients, or in sines and cosines.
    pub fn equation(&self, text: &str) -> Result<Equation, Error> {
        let formula = self.read(text, |tokens| {
            self.refuse_coefficients(text)?;
            let equals = outer(tokens, 0..tokens.len()).find(|&i| tokens[i].kind == Kind::Equals);
            formula(text, tokens, Evaluator::new(&self.limits), |reader| {
                Ok(vec![match equals {
                    // `p := …` and `f(x) = x^2 - 2` name the polynomial, and `x^2 = 2` is an equation.
                    Some(i) if is_label(text, tokens, i) => {
                        reader.algebraic(i + 1..tokens.len())?
                    }
                    Some(i) => {
                        let [left, right] =
                            [reader.algebraic(0..i)?, reader.algebraic(i + 1..tokens.len())?];
                        Value {
                            is_periodic: are_periodic([&left, &right])?,
                            ..(&left.factor - &right.factor).into()
                        }
                    }
                    None => reader.algebraic(0..tokens.len())?,
                }])
            })
        })?;
        if formula.frequency.is_none() && !formula.coordinates[0].denominator().is_constant() {
            return Err(Error::invalid("this is not a polynomial: it divides by the variable"));
        }
        Ok(Equation { formula })
    }

    /// A rational function, or one times `sqrt` of another. Both may be in sines and cosines.
    pub fn integrand(&self, text: &str) -> Result<Integrand, Error> {
        let read = |tokens: &[Token], keeps_roots: bool| {
            let evaluator = Evaluator {
                radicands: Some(Vec::new()),
                keeps_roots,
                ..Evaluator::new(&self.limits)
            };
            formula(text, tokens, evaluator, |reader| {
                let mut value = reader.algebraic(0..tokens.len())?;
                let radicand = value.radicand.take().unwrap_or_else(|| FieldFunction::constant(1));
                let radicand = Value { factor: radicand, ..value.clone() };
                Ok([vec![value, radicand], reader.evaluator.radicands.clone().unwrap_or_default()]
                    .concat())
            })
        };
        let formula = self.read(text, |tokens| {
            self.refuse_coefficients(text)?;
            read(tokens, true).or_else(|_| read(tokens, false))
        })?;
        Ok(Integrand { formula, is_mixed: false })
    }

    /// A rational number, such as `0.1`, `-1/3` or `1 - 1e-12`.
    pub fn number(&self, text: &str) -> Result<Rational, Error> {
        Ok(self.each_number(vec![text])?.swap_remove(0))
    }

    /// A real algebraic number such as `sqrt(2)/2`, perhaps plus a rational multiple of `pi`, or an infinity.
    pub fn parameter(&self, text: &str) -> Result<Parameter, Error> {
        self.parameter_within(text, &mut Evaluator::new(&self.limits))
    }

    fn parameter_within(
        &self,
        text: &str,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<Parameter, Error> {
        self.read(text, |tokens| {
            if let [signs @ .., name] = tokens
                && signs.iter().all(|sign| matches!(sign.kind, Kind::Plus | Kind::Minus))
                && meaning(&text[name.start..name.end], false) == Some(Meaning::Infinity)
            {
                let is_negative =
                    signs.iter().filter(|sign| sign.kind == Kind::Minus).count() % 2 == 1;
                return Ok(if is_negative {
                    Parameter::neg_infinity()
                } else {
                    Parameter::infinity()
                });
            }
            let value = Reader::new(text, tokens, evaluator)
                .settled(|reader| reader.whole(0..tokens.len()))?;
            let algebraic = value
                .factor
                .to_constant()
                .ok_or_else(|| Error::parse(format!("{} is not a number", quoted(text.trim()))))?;
            Ok(Parameter { algebraic, pi: value.pi, infinity: 0 })
        })
    }

    /// Many values, which share one field and one allowance of work. `narrow` takes those that are `kind`.
    fn each<T>(
        &self,
        texts: Vec<impl AsRef<str>>,
        kind: &str,
        narrow: impl Fn(Parameter) -> Option<T>,
    ) -> Result<Vec<T>, Error> {
        let mut evaluator = Evaluator::new(&self.limits);
        let read = |text: &str| {
            let t = self.parameter_within(text, &mut evaluator)?;
            let fault = if t.infinity != 0 { "not a finite number" } else { "irrational" };
            narrow(t).ok_or_else(|| {
                Error::parse(format!(
                    "{} is {fault}, but {kind} must stand here",
                    quoted(text.trim())
                ))
            })
        };
        texts.iter().map(AsRef::as_ref).map(read).collect()
    }

    pub(crate) fn each_number(&self, texts: Vec<impl AsRef<str>>) -> Result<Vec<Rational>, Error> {
        self.each(texts, "a rational number", |t| t.as_rational().cloned())
    }

    pub(crate) fn each_element(
        &self,
        texts: Vec<impl AsRef<str>>,
    ) -> Result<Vec<FieldElement>, Error> {
        self.each(texts, "an algebraic number", |t| t.as_algebraic().cloned())
    }

    pub(crate) fn each_parameter(
        &self,
        texts: Vec<impl AsRef<str>>,
    ) -> Result<Vec<Parameter>, Error> {
        self.each(texts, "", Some)
    }

    /// Rational numbers, separated by commas, semicolons or spaces, and perhaps in brackets.
    pub fn numbers(&self, text: &str) -> Result<Vec<Rational>, Error> {
        self.check_length(text.len())?;
        self.each_number(Self::items(text))
    }

    /// [Such a list](Self::numbers) of real algebraic numbers.
    pub fn algebraic_numbers(&self, text: &str) -> Result<Vec<FieldElement>, Error> {
        self.check_length(text.len())?;
        self.each_element(Self::items(text))
    }

    /// [Such a list](Self::numbers) of [values of a parameter](Self::parameter).
    pub fn parameters(&self, text: &str) -> Result<Vec<Parameter>, Error> {
        self.check_length(text.len())?;
        self.each_parameter(Self::items(text))
    }

    /// The items of such a list, as they were typed. Spaces separate them only if nothing else does.
    pub fn items(text: &str) -> Vec<&str> {
        let text = text.trim();
        let text = inside_brackets(text).unwrap_or(text);
        match split_outside(text, |c| c == ',' || c == ';') {
            parts if parts.len() > 1 => parts.into_iter().map(str::trim).collect(),
            _ => split_outside(text, char::is_whitespace)
                .into_iter()
                .filter(|part| !part.is_empty())
                .collect(),
        }
    }

    /// The two rational ends of an interval: `-1,1/2`, `[0, 1]` or `0..1`.
    pub fn domain(&self, text: &str) -> Result<(Rational, Rational), Error> {
        Self::pair(self.numbers(&text.replacen("..", ",", 1))?)
    }

    /// [The same](Self::domain) with any ends, as in `0,2*pi` or `[sqrt(2), inf)`.
    pub fn range(&self, text: &str) -> Result<(Parameter, Parameter), Error> {
        Self::pair(self.parameters(
            &text.replacen("..", ",", 1).replace(r"\left", "").replace(r"\right", ""),
        )?)
    }

    pub(crate) fn pair<T>(numbers: Vec<T>) -> Result<(T, T), Error> {
        let count = numbers.len();
        <[T; 2]>::try_from(numbers).map(Into::into).map_err(|_| {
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

impl FromStr for Shape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Parser::new().shape(text)
    }
}
