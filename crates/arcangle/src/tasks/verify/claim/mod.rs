//! A number as a file claims it.

mod markup;

use itertools::Itertools;
use rug::Rational;

use crate::base::error::{Error, ErrorKind, quoted};
use crate::base::side::Side;
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::read::constant::Constant;
use crate::read::formula::literals::{SUPERSCRIPTS, plain_superscript};
use crate::read::json::Json;
use crate::read::keys::only_keys;
use crate::read::parser::Parser;
use crate::tasks::verify::claim::markup::{plain, unwrapped};

/// A formula that is not a fraction is judged as if it had this many digits, beside its own.
const FORMULA_DIGITS: u32 = 32;

/// The marks of digits that go on.
const ELLIPSES: [&str; 5] = ["...", "…", r"\ldots", r"\dots", r"\cdots"];

/// The signs of a product with a power of ten.
const TIMES: [&str; 6] = ["×", "·", "⋅", "*", r"\times", r"\cdot"];

/// Each unit of angle, and what π is divided by to give it.
#[rustfmt::skip]
const ANGLE_UNITS: [(&str, i64); 8] = [
    ("°", 180), ("deg", 180), (r"^\circ", 180), (r"^{\circ}", 180), (r"\pi", 1), ("pi", 1), ("Pi", 1), ("π", 1),
];

/// The signs of a claim that is only rough.
const ROUGH: [char; 2] = ['≈', '~'];

/// One side of an inequality.
pub(super) struct Bound {
    /// The side of the true value on which it is claimed to lie.
    pub(super) side: Side,
    pub(super) value: Constant,
    pub(super) is_strict: bool,
}

/// The forms in which a number is claimed.
pub(super) enum Form {
    /// A decimal, which claims to be correctly rounded.
    Printed(Decimal),
    /// A decimal that claims to be the correctly rounded multiple of π over this divisor.
    Angle {
        digits: Decimal,
        divisor: i64,
    },
    /// The first digits of a number with this sign.
    Truncated {
        digits: Decimal,
        is_negative: bool,
    },
    /// A midpoint with a radius.
    Enclosure(Real),
    /// A fraction or a formula, which claims to be exact.
    Exact(Constant),
    Inequality(Vec<Bound>),
}

/// A claim, with the words in which it is reported.
pub(super) struct Claim {
    pub(super) form: Form,
    pub(super) text: String,
}

/// A decimal that may have a power of ten, as in `9.2 × 10^-8` or `9.2 \cdot 10^{-8}`.
fn scientific(text: &str, parser: &Parser) -> Result<Decimal, Error> {
    let parts = TIMES.iter().find_map(|sign| text.split_once(sign));
    let power = parts.and_then(|(_, power)| power.trim().strip_prefix("10"));
    let power = power.filter(|power| !power.starts_with(|c: char| c.is_ascii_digit()));
    let Some(((digits, _), power)) = parts.zip(power) else { return parser.decimal(text) };
    let exponent = match power.strip_prefix('^') {
        Some(exponent) => exponent.trim_matches(['{', '}', '(', ')']).to_owned(),
        None if power.chars().all(|c| SUPERSCRIPTS.contains(c)) => plain_superscript(power),
        None => return parser.decimal(text),
    };
    parser.decimal(&format!("{}e{exponent}", digits.trim()))
}

/// A decimal, or a percentage as one with two more places.
fn decimal(text: &str, parser: &Parser) -> Result<Decimal, Error> {
    let Some(percent) = text.trim().strip_suffix('%') else { return scientific(text, parser) };
    let decimal = scientific(percent, parser)?;
    Ok(Decimal { exponent: decimal.exponent - 2, ..decimal })
}

/// `71.57°` or `0.398π`, which are rounded. A whole multiple of π is exact.
fn angle(text: &str, parser: &Parser) -> Option<Form> {
    let with_unit = |(unit, divisor): &(&str, i64)| Some((text.strip_suffix(unit)?, *divisor));
    let (digits, divisor) = ANGLE_UNITS.iter().find_map(with_unit)?;
    let digits =
        Some(digits.trim().trim_end_matches('*')).filter(|x| divisor > 1 || x.contains('.'))?;
    Some(Form::Angle { digits: parser.decimal(digits).ok()?, divisor })
}

/// Digits in brackets after a number, as in `3.5(1)e-3`.
struct Uncertainty<'a> {
    before: &'a str,
    units: &'a str,
    after: &'a str,
}

impl<'a> Uncertainty<'a> {
    fn find(text: &'a str) -> Option<Self> {
        let is_of_number = |c: char| c.is_ascii_digit() || c == '.';
        text.match_indices('(').find_map(|(at, _)| {
            let before = text[..at].trim_end();
            let inside = text[at + 1..].trim_start();
            let (units, rest) = inside.split_at(inside.find(|c| !is_of_number(c))?);
            let after = rest.trim_start().strip_prefix(')')?.trim();
            (before.ends_with(is_of_number) && !units.is_empty()).then_some(Self {
                before,
                units,
                after,
            })
        })
    }

    /// The brackets hold a tolerance in units of the last place, which must follow a point.
    fn interval(&self, parser: &Parser) -> Option<Form> {
        let (_, places) = self.before.split_once('.')?;
        let is_digit = |c: char| c.is_ascii_digit();
        if !places.starts_with(is_digit) || self.after.starts_with(is_digit) {
            return None;
        }
        let center = decimal(&[self.before, self.after].concat(), parser).ok()?;
        Some(interval(&center.to_rational(), &(center.unit() * self.units.parse::<u32>().ok()?)))
    }
}

/// A formula, in which an uncertainty would be misread as a factor.
fn formula(text: &str, parser: &Parser) -> Result<Constant, Error> {
    if Uncertainty::find(text).is_some() {
        return Err(Error::parse(format!(
            "{} is ambiguous; an uncertainty stands alone, as in `3.5(1)e-3`, and a product needs `*`",
            quoted(text)
        )));
    }
    parser.constant(text)
}

/// The numbers within `radius` of `center`.
fn interval(center: &Rational, radius: &Rational) -> Form {
    let bound = |side: Side| {
        let value = (radius.clone() * [-1i32, 1][side] + center).into();
        Bound { side, value, is_strict: false }
    };
    Form::Inequality(Side::BOTH.map(bound).into())
}

/// A number that is taken exactly as it stands.
fn constant(text: &str, parser: &Parser) -> Result<Constant, Error> {
    match decimal(text, parser) {
        Ok(decimal) => Ok(decimal.to_rational().into()),
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        Err(_) => formula(text, parser),
    }
}

/// Whether a side of an inequality stands for the figure: it is empty, or a name such as `u_r`
/// or `u(p∘r)`.
fn is_figure(text: &str, parser: &Parser) -> bool {
    let is_of_curve = |(name, curve): &(&str, &str)| {
        ["u", "μ", r"\mu"].contains(&name.split('_').next().unwrap_or_default())
            && curve.chars().all(|c| c.is_alphabetic() || r"\∘ ".contains(c))
    };
    let call = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let text = call.filter(is_of_curve).map_or(text, |(name, _)| name);
    let is_name = text.starts_with(|c: char| c.is_alphabetic() || c == '\\')
        && text.chars().all(|c| c.is_alphanumeric() || r"\_{}".contains(c));
    text.is_empty() || (is_name && parser.constant(text).is_err())
}

/// `> 0.99`, `u <= pi/4` or `0.99 < u < 1`.
fn inequality(text: &str, parser: &Parser) -> Result<Form, Error> {
    let malformed = || {
        let text = quoted(text);
        Error::parse(format!("{text} is not an inequality as `> 0.99` and `0.99 < u < 1` are"))
    };
    let signs = text.matches(['<', '>']).collect_vec();
    let parts = text.split(['<', '>']).collect_vec();
    if signs.len() > 2 || !signs.iter().all_equal() || parts[0].contains('=') {
        return Err(malformed());
    }
    let side_text = |i: usize| parts[i].strip_prefix('=').unwrap_or(parts[i]).trim();
    let figures = (0..parts.len()).filter(|&i| is_figure(side_text(i), parser));
    let figure = figures.exactly_one().ok().filter(|&i| signs.len() == 1 || i == 1);
    let figure = figure.ok_or_else(malformed)?;
    let bound = |i: usize| {
        Ok(Bound {
            side: if (i < figure) == (signs[0] == "<") { Side::Left } else { Side::Right },
            value: constant(side_text(i), parser)?,
            is_strict: !parts[i.max(figure)].starts_with('='),
        })
    };
    (0..parts.len()).filter(|&i| i != figure).map(bound).try_collect().map(Form::Inequality)
}

/// `0.997 ± 0.001`. In `99.7 ± 0.1%`, the percentage could be of either number, so both need the sign.
fn tolerance(center: &str, radius: &str, parser: &Parser) -> Result<Form, Error> {
    if center.contains('%') != radius.contains('%') {
        return Err(Error::parse("beside `±`, write `%` after both numbers or after neither"));
    }
    let center = decimal(center, parser)?.to_rational();
    Ok(interval(&center, &decimal(radius, parser)?.to_rational().abs()))
}

impl Form {
    fn read(text: &str, parser: &Parser) -> Result<Self, Error> {
        let text = plain(text);
        if text.contains(['<', '>']) {
            return inequality(&text, parser);
        } else if let Some((center, radius)) = text.split_once('±') {
            return tolerance(center, radius, parser);
        }
        let stated = text.split_once(['=', '≈', '~']).filter(|(x, _)| is_figure(x.trim(), parser));
        let number = unwrapped(stated.map_or(&*text, |(_, number)| number));
        let is_rough = text.contains(ROUGH);
        let with_uncertainty = || Uncertainty::find(number)?.interval(parser);
        if let Some(form) = angle(number, parser).or_else(with_uncertainty) {
            return Ok(form);
        }
        if let Some((first, rest)) = ELLIPSES.iter().find_map(|mark| number.split_once(mark))
            && !rest.trim().starts_with(|c: char| c.is_ascii_digit())
        {
            let digits = decimal(&format!("{}{}", first.trim(), rest.trim()), parser)?;
            return Ok(Self::Truncated { digits, is_negative: number.starts_with('-') });
        }
        match decimal(number, parser) {
            Err(error) if error.kind() == ErrorKind::Parse => match parser.lone_decimal(number) {
                Some(digits) => Ok(Self::Printed(digits)),
                None if is_rough => Err(error),
                None => formula(number, parser).map(Self::Exact),
            },
            outcome => outcome.map(Self::Printed),
        }
    }
}

/// The digits that a wrong constant can share with the true value.
fn digits_of_constant(x: &Constant, text: &str) -> u32 {
    match x.to_rational() {
        // As many as its numerator and denominator have.
        Some(x) => (x.numer().significant_bits() + x.denom().significant_bits()) / 3,
        None => FORMULA_DIGITS + text.matches(|c: char| c.is_ascii_digit()).count() as u32,
    }
}

impl Claim {
    pub(super) fn read(json: Json<'_>, parser: &Parser) -> Result<Self, Error> {
        if json.is_object() {
            only_keys(&json.object()?, &["mid", "rad"])?;
            let x = parser.json_real(json)?;
            let text =
                if x.is_exact() { x.to_string() } else { format!("{x} ± {}", x.radius_text()) };
            return Ok(Self { form: Form::Enclosure(x), text });
        }
        let text = json.text()?;
        Ok(match parser.decimal(&text) {
            Ok(x) => Self { text: x.to_string(), form: Form::Printed(x) },
            Err(_) => {
                Self { form: Form::read(&text, parser)?, text: text.split_whitespace().join(" ") }
            }
        })
    }

    /// Takes a bare integer exactly. Of a figure in [0, 1], a rounding to 0 or 1 would say nothing.
    pub(super) fn with_exact_integer(self) -> Self {
        match &self.form {
            Form::Printed(x) if x.exponent >= 0 && !plain(&self.text).contains(ROUGH) => {
                Self { form: Form::Exact(x.to_rational().into()), ..self }
            }
            _ => self,
        }
    }

    /// The significant digits that it takes to judge it.
    fn digits_to_judge(&self) -> u32 {
        match &self.form {
            Form::Printed(x)
            | Form::Angle { digits: x, .. }
            | Form::Truncated { digits: x, .. } => x.length(),
            Form::Enclosure(x) if x.is_exact() => x.mid.length(),
            Form::Enclosure(Real { mid, rad }) => {
                mid.length() + (mid.exponent - rad.exponent - 1).max(0) as u32
            }
            Form::Exact(x) => digits_of_constant(x, &self.text),
            Form::Inequality(bounds) => {
                let digits =
                    bounds.iter().map(|bound| digits_of_constant(&bound.value, &self.text));
                digits.max().unwrap_or(0)
            }
        }
    }

    /// The significant digits that it shows.
    pub(super) fn digits(&self) -> u32 {
        match &self.form {
            Form::Printed(x)
            | Form::Angle { digits: x, .. }
            | Form::Truncated { digits: x, .. } => x.length(),
            Form::Enclosure(x) => x.mid.length(),
            Form::Exact(_) => 12,
            Form::Inequality(_) => self.digits_to_judge().min(2 * FORMULA_DIGITS) / 2,
        }
    }

    /// The lowest and the highest number that it stands for, where a decimal stands for itself. An
    /// angle and an inequality stand for none.
    pub(super) fn ends(&self) -> Option<[Rational; 2]> {
        match &self.form {
            Form::Printed(x) => Some([x.to_rational(), x.to_rational()]),
            Form::Truncated { digits, is_negative } => Some(truncation_range(digits, *is_negative)),
            Form::Enclosure(x) => Some(x.bounds().into()),
            Form::Exact(x) => x.bounds(0),
            Form::Angle { .. } | Form::Inequality(_) => None,
        }
    }
}

/// The ends of the interval of the numbers that start with these digits.
pub(super) fn truncation_range(digits: &Decimal, is_negative: bool) -> [Rational; 2] {
    let x = digits.to_rational();
    if is_negative { [&x - digits.unit(), x] } else { [x.clone(), x + digits.unit()] }
}

/// The digits that it takes to judge all claims among these values and lists.
pub(super) fn most_digits<'a>(
    values: impl Iterator<Item = Json<'a>>,
    parser: &Parser,
) -> Result<u32, Error> {
    let mut most = 0;
    for value in values {
        let items = if value.is_list() { value.list()? } else { vec![value] };
        for item in items {
            match Claim::read(item, parser) {
                Ok(claim) => most = most.max(claim.digits_to_judge()),
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                // It is reported, with its key, when it is judged.
                Err(_) => {}
            }
        }
    }
    Ok(most)
}
