//! Judging one printed figure against a certified one.

use std::fmt;

use rug::Rational;

use crate::base::error::Error;
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::read::parser::Parser;

/// A figure at most this many units from the correctly rounded one is off, not wrong.
const TOLERANCE: u64 = 2;

/// How a printed figure compares with the true value.
///
/// ```
/// use arcangle::{Ball, Real, Verdict};
///
/// let pi = Real::from_ball(&Ball::pi(200), 30).unwrap();
/// assert_eq!(Verdict::of("3.1416", &pi)?, Verdict::Correct);
/// assert_eq!(Verdict::of("3.1415", &pi)?.to_string(), "off by 1 unit in the last place");
/// assert!(matches!(Verdict::of("3.1461", &pi)?, Verdict::Wrong { units: 45, .. }));
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is the true value, correctly rounded to the places printed.
    Correct,
    /// It is an exact statement, such as a multiplicity or a bound, and it is true.
    Holds,
    /// It claims more than the digits computed can confirm, as an exact value may, but they do not
    /// refute it.
    Undecided,
    /// It is 1 or 2 units from the correctly rounded figure, and within a tenth of the true value.
    /// Truncation and rounded intermediate values do that.
    #[non_exhaustive]
    Off {
        /// The distance in units of its last place.
        units: u64,
    },
    /// It is proved to be farther off, or to break what it claims.
    #[non_exhaustive]
    Wrong {
        /// The distance in units of its last place, saturating. It is 0 if that is not the fault.
        units: u64,
    },
}

/// How many units the claim is proved to be from a correct rounding of the truth.
pub(crate) fn units_off(claim: &Decimal, truth: &Real) -> u64 {
    let units = distance(&claim.to_rational(), truth) / claim.unit() - Rational::from((1, 2));
    units.ceil().numer().to_u64().unwrap_or(u64::MAX)
}

/// A lower bound of the distance from the true value.
pub(crate) fn distance(claim: &Rational, truth: &Real) -> Rational {
    ((claim - truth.midpoint()).abs() - truth.radius()).max(Rational::new())
}

impl Verdict {
    /// Judges a decimal such as `0.997`. Fails if it is no decimal, or if `truth` does not have at
    /// least five more places, so that it could not tell.
    pub fn of(printed: &str, truth: &Real) -> Result<Self, Error> {
        let claim = Parser::new().decimal(printed)?;
        let verdict = Self::of_decimal(&claim, truth);
        if !verdict.is_wrong() && truth.radius() * 100_000 > claim.unit() {
            return Err(Error::invalid(format!(
                "the certified value has too few digits to judge {claim}"
            )));
        }
        Ok(verdict)
    }

    /// The verdict on an exact statement that is proved, is refuted, or is neither.
    pub(crate) fn of_statement(holds: Option<bool>) -> Self {
        match holds {
            Some(true) => Self::Holds,
            Some(false) => Self::Wrong { units: 0 },
            None => Self::Undecided,
        }
    }

    pub(crate) fn of_decimal(claim: &Decimal, truth: &Real) -> Self {
        Self::of_units(units_off(claim, truth), claim, truth)
    }

    /// The verdict on digits that are this many units from the right ones.
    pub(super) fn of_units(units: u64, claim: &Decimal, truth: &Real) -> Self {
        let is_near = distance(&claim.to_rational(), truth) * 10 <= truth.midpoint().abs();
        match units {
            0 => Self::Correct,
            units if units <= TOLERANCE && is_near => Self::Off { units },
            units => Self::Wrong { units },
        }
    }

    /// `correct`, `undecided`, `off` or `wrong`, as in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Correct | Self::Holds => "correct",
            Self::Undecided => "undecided",
            Self::Off { .. } => "off",
            Self::Wrong { .. } => "wrong",
        }
    }

    /// The distance from the correctly rounded figure, in units of the last place.
    pub fn units(self) -> u64 {
        match self {
            Self::Correct | Self::Holds | Self::Undecided => 0,
            Self::Off { units } | Self::Wrong { units } => units,
        }
    }

    /// Whether the figure is refuted.
    pub fn is_wrong(self) -> bool {
        matches!(self, Self::Wrong { .. })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let off_by = |units| {
            format!("off by {units} unit{} in the last place", if units == 1 { "" } else { "s" })
        };
        match *self {
            Self::Correct => f.write_str("correctly rounded"),
            Self::Holds => f.write_str("correct"),
            Self::Undecided => f.write_str("not refuted, but not proved"),
            Self::Off { units } => f.write_str(&off_by(units)),
            Self::Wrong { units: units @ 1..1000 } => write!(f, "wrong: {}", off_by(units)),
            Self::Wrong { .. } => f.write_str("wrong"),
        }
    }
}
