//! Single numbers, lists of them, and intervals.

use arcangle_algebra::FieldElement;
use rug::Rational;

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::parameter::Parameter;
use crate::number::decimal::{Decimal, DecimalError};
use crate::read::formula::evaluator::{Evaluator, KeptRoots};
use crate::read::formula::expression::Reader;
use crate::read::formula::literals::literal;
use crate::read::formula::names::Meaning;
use crate::read::formula::token::{Kind, Tokens};
use crate::read::lists::{split_outside_brackets, unbracketed, words_outside_brackets};
use crate::read::parser::Parser;

/// A decimal digit takes fewer bits than this.
const BITS_PER_DIGIT: u64 = 4;

/// The infinity that the tokens spell, with any signs before it.
fn infinity(tokens: &Tokens<'_>) -> Option<Parameter> {
    let name = tokens.all().next_back()?;
    let mut is_negative = false;
    for sign in 0..name {
        match tokens[sign].kind {
            Kind::Plus => {}
            Kind::Minus => is_negative = !is_negative,
            _ => return None,
        }
    }
    let is_infinite = Meaning::of_name(tokens.spelling(name)) == Some(Meaning::Infinity);
    is_infinite.then(if is_negative { Parameter::neg_infinity } else { Parameter::infinity })
}

impl Parser {
    /// A rational number, such as `0.1`, `-1/3` or `1 - 1e-12`.
    pub fn number(&self, text: &str) -> Result<Rational, Error> {
        Ok(self.each_number(vec![text])?.swap_remove(0))
    }

    /// A real algebraic number such as `sqrt(2)/2`, perhaps plus a rational multiple of `pi`, or an infinity.
    pub fn parameter(&self, text: &str) -> Result<Parameter, Error> {
        self.parameter_with(text, &mut Evaluator::new(&self.limits, KeptRoots::None))
    }

    /// A value of the parameter, in the evaluator's field and on its account of work.
    fn parameter_with(
        &self,
        text: &str,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<Parameter, Error> {
        self.with_tokens(text, |tokens| {
            if let Some(infinity) = infinity(tokens) {
                return Ok(infinity);
            }
            let mut reader = Reader::new(tokens, evaluator);
            let value = reader.with_settled_frequency(|reader| reader.expression(tokens.all()))?;
            let Some(algebraic) = value.factor.to_constant() else {
                return Err(Error::parse(format!("{} is not a number", quoted(text.trim()))));
            };
            Ok(Parameter { algebraic, ..Parameter::pi_times(value.pi) })
        })
    }

    /// Many values, which share one field and one allowance of work. `convert` gets each with its text.
    fn each<T>(
        &self,
        texts: Vec<impl AsRef<str>>,
        convert: impl Fn(Parameter, &str) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut evaluator = Evaluator::new(&self.limits, KeptRoots::None);
        let read = |text: &str| convert(self.parameter_with(text, &mut evaluator)?, text);
        texts.iter().map(AsRef::as_ref).map(read).collect()
    }

    /// The rational number in each text.
    pub(crate) fn each_number(&self, texts: Vec<impl AsRef<str>>) -> Result<Vec<Rational>, Error> {
        self.each(texts, |value, text| {
            value.as_rational().cloned().ok_or_else(|| unfit(&value, text, "a rational number"))
        })
    }

    /// The real algebraic number in each text, all in one field.
    pub(crate) fn each_element(
        &self,
        texts: Vec<impl AsRef<str>>,
    ) -> Result<Vec<FieldElement>, Error> {
        self.each(texts, |value, text| {
            value.as_algebraic().cloned().ok_or_else(|| unfit(&value, text, "an algebraic number"))
        })
    }

    /// The value of the parameter in each text, all in one field.
    pub(crate) fn each_parameter(
        &self,
        texts: Vec<impl AsRef<str>>,
    ) -> Result<Vec<Parameter>, Error> {
        self.each(texts, |value, _| Ok(value))
    }

    /// Rational numbers, separated by commas, semicolons or spaces, and perhaps in brackets.
    pub fn numbers(&self, text: &str) -> Result<Vec<Rational>, Error> {
        self.check_length(text.len())?;
        self.each_number(Self::items(text))
    }

    /// Real algebraic numbers, separated by commas, semicolons or spaces, and perhaps in brackets.
    pub fn algebraic_numbers(&self, text: &str) -> Result<Vec<FieldElement>, Error> {
        self.check_length(text.len())?;
        self.each_element(Self::items(text))
    }

    /// [Values of a parameter](Self::parameter), separated by commas, semicolons or spaces, and perhaps
    /// in brackets.
    pub fn parameters(&self, text: &str) -> Result<Vec<Parameter>, Error> {
        self.check_length(text.len())?;
        self.each_parameter(Self::items(text))
    }

    /// The items of a list of numbers, as they were typed. Commas and semicolons separate them, or
    /// spaces if there are none. The list may stand in brackets.
    pub fn items(text: &str) -> Vec<&str> {
        let text = unbracketed(text.trim());
        let parts = split_outside_brackets(text, |c| c == ',' || c == ';');
        if parts.len() == 1 {
            return words_outside_brackets(text);
        }
        parts.into_iter().map(str::trim).collect()
    }

    /// The two rational ends of an interval: `-1,1/2`, `[0, 1]` or `0..1`.
    pub fn domain(&self, text: &str) -> Result<(Rational, Rational), Error> {
        Self::pair(self.numbers(&text.replacen("..", ",", 1))?)
    }

    /// The two ends of an interval, each any [value of a parameter](Self::parameter): `0..1`, `0,2*pi`
    /// or `[sqrt(2), inf)`.
    pub fn range(&self, text: &str) -> Result<(Parameter, Parameter), Error> {
        let list = text.replacen("..", ",", 1).replace(r"\left", "").replace(r"\right", "");
        Self::pair(self.parameters(&list)?)
    }

    /// The two ends of an interval, from the list of its numbers.
    pub(crate) fn pair<T>(numbers: Vec<T>) -> Result<(T, T), Error> {
        let count = numbers.len();
        let ends = <[T; 2]>::try_from(numbers).map_err(|_| {
            Error::parse(format!("an interval is two numbers, as in 0,1, not {count}"))
        })?;
        Ok(ends.into())
    }

    /// A decimal and nothing else.
    pub(super) fn plain_number(&self, text: &str) -> Result<Rational, Error> {
        Ok(literal(text.trim(), &self.limits)?.to_rational())
    }

    /// A plain decimal that keeps its last place. It may have as many digits as a result.
    pub(crate) fn decimal(&self, text: &str) -> Result<Decimal, Error> {
        let digit_bits = self.limits.get(Limit::Digits).saturating_mul(BITS_PER_DIGIT);
        let max_bits = digit_bits.saturating_add(self.limits.get(Limit::ExtraBits));
        Decimal::parse(text.trim(), max_bits).map_err(|error| match error {
            DecimalError::Malformed => {
                Error::parse(format!("{} is not a decimal number", quoted(text)))
            }
            DecimalError::TooLarge(_) => self
                .limits
                .refuse(Limit::Digits, format_args!("{} has too many places", quoted(text))),
        })
    }
}

/// The error for a value that is not of the `wanted` kind, such as "a rational number".
fn unfit(value: &Parameter, text: &str, wanted: &str) -> Error {
    let is_infinite = [Parameter::infinity(), Parameter::neg_infinity()].contains(value);
    let fault = if is_infinite { "not a finite number" } else { "irrational" };
    Error::parse(format!("{} is {fault}, but {wanted} must stand here", quoted(text.trim())))
}
