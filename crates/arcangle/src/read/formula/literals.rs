//! Numbers as each system spells them.

use std::borrow::Cow;

use crate::base::error::{Error, quoted};
use crate::base::limits::{Limit, Limits};
use crate::number::decimal::{Decimal, DecimalError};

/// The superscript characters, in the order of [`SUPERSCRIPTS_IN_ASCII`].
pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
const SUPERSCRIPTS_IN_ASCII: &[u8] = b"0123456789-+";

/// What the `b` in `3.3b-1` is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LetterB {
    /// The text is 3.3·b − 1.
    Variable,
    /// The text is Maxima's bigfloat 0.33.
    Exponent,
}

/// The length of the prefix whose characters pass the test.
pub(super) fn prefix_length(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

pub(super) fn digits_length(text: &str) -> usize {
    prefix_length(text, |c| c.is_ascii_digit())
}

/// `starts_with`, for the search of a table: the first byte settles most rows without a call.
pub(super) fn has_prefix(text: &str, prefix: &str) -> bool {
    text.as_bytes().first() == prefix.as_bytes().first() && text.starts_with(prefix)
}

/// The length of leading digits with a decimal point. The `..` of a range is no such point.
fn mantissa_length(text: &str) -> usize {
    let whole = digits_length(text);
    match text[whole..].strip_prefix('.') {
        Some(fraction) if !fraction.starts_with('.') => whole + 1 + digits_length(fraction),
        _ => whole,
    }
}

/// The length of a leading power of ten that one of these marks introduces, or 0.
fn exponent_length(text: &str, marks: &[&str]) -> usize {
    let Some(mark) = marks.iter().find(|mark| has_prefix(text, mark)) else { return 0 };
    let signed = &text[mark.len()..];
    let unsigned = signed.strip_prefix(['-', '+', '−']).unwrap_or(signed);
    match digits_length(unsigned) {
        0 => 0,
        digits => text.len() - unsigned.len() + digits,
    }
}

/// The length of a leading plain decimal: digits, perhaps with a point and an exponent.
pub(crate) fn decimal_length(text: &str) -> usize {
    let mantissa = mantissa_length(text);
    mantissa + exponent_length(&text[mantissa..], &["e", "E"])
}

/// The length of a leading number as any system writes it: ``1.5`20*^-3`` in Mathematica, `1.5 E-3`
/// in PARI/GP, or `1.5b-3` in Maxima.
pub(super) fn number_length(text: &str, letter_b: LetterB) -> usize {
    let mut length = mantissa_length(text);
    let has_point = text[..length].contains('.');
    let marks: &[&str] = match (has_point, letter_b) {
        (false, _) => &["e", "E", "*^"],
        (true, LetterB::Variable) => &["e", "E", "*^", " E"],
        (true, LetterB::Exponent) => &["e", "E", "*^", " E", "b"],
    };
    // Mathematica states a number's precision after a backtick.
    if text[length..].starts_with('`') {
        length += prefix_length(&text[length..], |c| matches!(c, '`' | '.' | '0'..='9'));
    }
    length + exponent_length(&text[length..], marks)
}

/// Such a [number](number_length) as a plain decimal.
pub(super) fn plain_decimal(number: &str) -> Cow<'_, str> {
    let Some(mark) = number.find(['`', '*', ' ', 'b']) else { return number.into() };
    let (mantissa, rest) = number.split_at(mark);
    let exponent = rest.rsplit_once(['^', 'e', 'E', 'b']).map_or("0", |(_, exponent)| exponent);
    format!("{mantissa}e{exponent}").into()
}

/// A run of superscripts as a plain integer.
pub(crate) fn plain_superscript(text: &str) -> String {
    let position = |c| SUPERSCRIPTS.chars().position(|known| known == c);
    text.chars().filter_map(position).map(|i| char::from(SUPERSCRIPTS_IN_ASCII[i])).collect()
}

/// A plain decimal of the size that a coefficient may have.
pub(crate) fn literal(text: &str, limits: &Limits) -> Result<Decimal, Error> {
    Decimal::parse(text, limits.get(Limit::CoefficientBits)).map_err(|error| match error {
        DecimalError::Malformed => Error::parse(format!("{} is not a number", quoted(text))),
        DecimalError::TooLarge(bits) => {
            limits.refuse(Limit::CoefficientBits, format_args!("this number needs {bits} bits"))
        }
    })
}
