//! Exact decimal numbers that remember their last place.

use std::borrow::Cow;
use std::f64::consts::LOG2_10;
use std::fmt;

use rug::{Complete, Integer, Rational};

/// The number `mantissa` · 10^`exponent`. One unit in its last place is 10^`exponent`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub(crate) mantissa: Integer,
    pub(crate) exponent: i32,
}

/// Why a text is no [`Decimal`].
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum DecimalError {
    Malformed,
    /// As a fraction it would need about this many bits.
    TooLarge(u64),
}

pub(crate) fn power_of_ten(exponent: u32) -> Integer {
    Integer::u_pow_u(10, exponent).complete()
}

/// The decimal digits of |n|. For a few limbs, short division is several times faster than GMP's conversion.
pub(crate) fn digits_of<'a>(n: &Integer, buffer: &'a mut itoa::Buffer) -> Cow<'a, str> {
    const BASE: u128 = 10u128.pow(19);
    const MOST: usize = 8;
    let limbs = n.as_limbs();
    match limbs {
        [] => return "0".into(),
        [only] => return buffer.format(*only).into(),
        _ if limbs.len() > MOST => return n.as_abs().to_string_radix(10).into(),
        _ => {}
    }
    let mut store = [0; MOST];
    // The groups of 19 digits, lowest first.
    let mut groups = [0; MOST + 1];
    let mut count = 0;
    let mut rest = &mut store[..limbs.len()];
    rest.copy_from_slice(limbs);
    while let Some(top) = rest.iter().rposition(|&limb| limb != 0) {
        rest = &mut rest[..=top];
        for limb in rest.iter_mut().rev() {
            let both = u128::from(groups[count]) << (8 * size_of_val(limb)) | u128::from(*limb);
            *limb = (both / BASE) as _;
            groups[count] = (both % BASE) as u64;
        }
        count += 1;
    }
    let mut text = String::with_capacity(19 * count);
    for &group in groups[..count].iter().rev() {
        let digits = buffer.format(group);
        if digits.len() < 19 && !text.is_empty() {
            text += &"0000000000000000000"[digits.len()..];
        }
        text += digits;
    }
    text.into()
}

/// A fraction as `Display` prints it, but faster.
pub(crate) fn fraction_text(x: &Rational) -> String {
    let mut text = String::with_capacity(48);
    let mut buffer = itoa::Buffer::new();
    text.extend([if x.is_negative() { "-" } else { "" }, &digits_of(x.numer(), &mut buffer)]);
    if !x.is_integer() {
        text.extend(["/", &digits_of(x.denom(), &mut buffer)]);
    }
    text
}

/// A rational exactly: as a decimal if it is one, and else as a fraction.
pub fn exact_text(x: &Rational) -> String {
    let enough_digits = x.numer().significant_bits() + x.denom().significant_bits();
    match Decimal::exactly(x, enough_digits) {
        Some(decimal) if !x.is_integer() => decimal.to_string(),
        _ => x.to_string(),
    }
}

/// Whether a rational is a decimal with finitely many digits.
pub(crate) fn is_decimal(x: &Rational) -> bool {
    let (without_fives, _) = x.denom().clone().remove_factor(&5.into());
    without_fives.is_power_of_two()
}

/// The bits that hold this many decimal digits.
pub(crate) fn bits_of_digits(digits: u64) -> u64 {
    (digits as f64 * LOG2_10).ceil() as u64
}

impl Decimal {
    /// Reads `-12.50e-3` and the like. The size is checked before any of it is converted.
    pub(crate) fn parse(text: &str, max_bits: u64) -> Result<Self, DecimalError> {
        fn split_sign(text: &str) -> (bool, &str) {
            text.strip_prefix(['-', '−'])
                .map_or((false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest))
        }
        let (negative, text) = split_sign(text);
        let (body, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = body.split_once('.').unwrap_or((body, ""));
        let (power_negative, power) = split_sign(power);
        let all_digits =
            [whole, fraction, power].iter().all(|part| part.bytes().all(|b| b.is_ascii_digit()));
        if !all_digits || power.is_empty() || whole.len() + fraction.len() == 0 {
            return Err(DecimalError::Malformed);
        }
        let power = i64::from(power.parse().unwrap_or(u32::MAX));
        let exponent = if power_negative { -power } else { power } - fraction.len() as i64;
        let length = (whole.len() + fraction.len()) as i64;
        let bits = bits_of_digits((length + exponent.max(0)).max(-exponent) as u64);
        let exponent = i32::try_from(exponent).ok().filter(|_| bits <= max_bits);
        let exponent = exponent.ok_or(DecimalError::TooLarge(bits))?;
        let mantissa = if length <= 19 {
            whole
                .bytes()
                .chain(fraction.bytes())
                .fold(0u64, |n, digit| 10 * n + u64::from(digit - b'0'))
                .into()
        } else {
            [whole, fraction].concat().parse::<Integer>().map_err(|_| DecimalError::Malformed)?
        };
        Ok(Self { mantissa: if negative { -mantissa } else { mantissa }, exponent })
    }

    /// The shortest decimal equal to x, if it has at most `digits` significant digits.
    pub(crate) fn exactly(x: &Rational, digits: u32) -> Option<Self> {
        if x.is_integer()
            && let Some(small) = x.numer().to_i32()
            && small.unsigned_abs().checked_ilog10() < Some(digits)
        {
            return Some(Self { mantissa: small.into(), exponent: 0 });
        }
        let twos = x.denom().find_one(0)?;
        let (rest, fives) = (x.denom() >> twos).complete().remove_factor(&5.into());
        if rest != 1 {
            return None;
        }
        let places = twos.max(fives);
        let scaled = (power_of_ten(places) * x.numer()).div_exact(x.denom());
        let (mantissa, zeros) = scaled.remove_factor(&10.into());
        let fits =
            mantissa.significant_bits() <= digits || *mantissa.as_abs() < power_of_ten(digits);
        fits.then(|| Self { mantissa, exponent: zeros as i32 - places as i32 })
    }

    /// The decimal with this many places after the point that every number within `radius` of this
    /// one rounds to, if there is one. An exact tie goes to the even neighbour.
    pub(crate) fn with_places(&self, places: u32, radius: &Rational) -> Option<Self> {
        let scale = power_of_ten(places);
        let scaled = self.to_rational() * &scale;
        let (fraction, mut mantissa) = scaled.fract_floor(Integer::new());
        let past_tie = fraction - Rational::from((1, 2));
        if !radius.is_zero() && *past_tie.as_abs() < radius.clone() * scale {
            return None;
        }
        mantissa += u32::from(past_tie.is_positive() || (past_tie.is_zero() && mantissa.is_odd()));
        Some(Self { mantissa, exponent: -(places as i32) })
    }

    /// The digits with the point in its place, however many zeros that takes, and without the sign.
    /// The exponent must not be positive.
    pub(crate) fn unsigned_positional(&self) -> String {
        let places = self.exponent.unsigned_abs() as usize;
        let digits = self.mantissa.as_abs().to_string();
        let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        text
    }

    /// The number of significant digits.
    pub(crate) fn length(&self) -> u32 {
        self.mantissa.as_abs().to_string().len() as u32
    }

    /// Whether the value is 1, with however many zeros.
    pub(crate) fn is_one(&self) -> bool {
        let places = self.exponent.unsigned_abs();
        // 10ⁿ has exactly n factors 2, which rules out most numbers at once.
        self.exponent <= 0
            && self.mantissa.find_one(0) == Some(places)
            && self.mantissa == power_of_ten(places)
    }

    /// One unit in the last place.
    pub(crate) fn unit(&self) -> Rational {
        let power = Rational::from(power_of_ten(self.exponent.unsigned_abs()));
        if self.exponent < 0 { power.recip() } else { power }
    }

    pub(crate) fn to_rational(&self) -> Rational {
        if self.exponent == 0 {
            Rational::from(&self.mantissa)
        } else {
            self.unit() * &self.mantissa
        }
    }

    /// Writes the digits with a point after the first one, and the power of ten.
    pub(crate) fn scientific(&self) -> String {
        let mut text = String::new();
        self.write(false, &mut text);
        text
    }

    /// Appends the text. Positional notation is used only where it shows the last place without added zeros.
    pub(crate) fn write(&self, prefer_positional: bool, out: &mut String) {
        let mut buffer = itoa::Buffer::new();
        let digits = digits_of(&self.mantissa, &mut buffer);
        let before_point = digits.len() as i64 + i64::from(self.exponent);
        if self.mantissa.is_negative() {
            out.push('-');
        }
        if self.exponent == 0 && (prefer_positional || digits.len() == 1) {
            *out += &digits;
        } else if !prefer_positional || self.exponent > 0 || before_point < -5 {
            let (first, rest) = digits.split_at(1);
            out.extend([
                first,
                if rest.is_empty() { "" } else { "." },
                rest,
                "e",
                itoa::Buffer::new().format(before_point - 1),
            ]);
        } else if before_point > 0 {
            let (whole, rest) = digits.split_at(before_point as usize);
            out.extend([whole, ".", rest]);
        } else {
            out.extend([&"0.00000"[..(2 - before_point) as usize], &digits]);
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::with_capacity(32);
        self.write(true, &mut text);
        f.write_str(&text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_keeps_its_value_and_its_last_place() {
        for text in [
            "0",
            "-12",
            "0.500",
            "-0.0000012",
            "1.20e-7",
            "1.2e4",
            "-3e2",
            "123456789012345678901234.5",
        ] {
            assert_eq!(Decimal::parse(text, 999).unwrap().to_string(), text);
        }
        let decimal = Decimal::parse("+12.50E−3", 999).unwrap();
        assert_eq!((decimal.to_rational(), decimal.unit()), ((1, 80).into(), (1, 100_000).into()));
        assert_eq!(decimal.scientific(), "1.250e-2");
    }

    #[test]
    fn digits_are_those_of_gmp() {
        for (k, nudge) in itertools::iproduct!(0..600u32, -1..2) {
            let [ten, two]: [Integer; 2] =
                [power_of_ten(k / 3), Integer::from(1) << k].map(|n| n + nudge);
            for x in
                [Rational::from(&ten), Rational::from(-&two), Rational::from((-ten * 7, two + 2))]
            {
                assert_eq!(fraction_text(&x), x.to_string());
            }
        }
    }

    #[test]
    fn bad_and_huge_texts_are_refused() {
        for text in ["", ".", "e5", "1e", "1.2.3", "1_000", "--1", "1 2", "inf"] {
            assert_eq!(Decimal::parse(text, 999), Err(DecimalError::Malformed), "{text}");
        }
        for text in ["1e400", "1e-400", "1e99999999999999999999999"] {
            assert!(matches!(Decimal::parse(text, 999), Err(DecimalError::TooLarge(_))), "{text}");
        }
    }

    #[test]
    fn only_short_terminating_fractions_are_exact() {
        let exactly =
            |x: (i64, i64), digits| Decimal::exactly(&x.into(), digits).map(|d| d.to_string());
        assert_eq!(exactly((-1, 8), 3).as_deref(), Some("-0.125"));
        assert_eq!(exactly((1200, 1), 4).as_deref(), Some("1200"));
        assert_eq!(exactly((1200, 1), 2).as_deref(), Some("1.2e3"));
        assert_eq!(
            [exactly((1, 8), 2), exactly((1, 3), 50), exactly((1234, 1), 3)],
            [None, None, None]
        );
    }
}
