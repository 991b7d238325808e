//! Certified values of a parameter that may run to infinity.

use std::fmt;

use crate::number::real::Real;

/// A [`Real`] or an infinity. `Display` prints the decimal, `inf` or `-inf`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extended {
    /// −∞.
    NegInfinity,
    /// A number under the digit contract.
    Finite(Real),
    /// +∞.
    Infinity,
}

impl Extended {
    /// The infinity with this sign, unless that is 0.
    pub(crate) fn infinite(sign: i32) -> Option<Self> {
        (sign != 0).then_some(if sign < 0 { Self::NegInfinity } else { Self::Infinity })
    }

    /// The number, unless it is infinite.
    pub fn finite(&self) -> Option<&Real> {
        if let Self::Finite(x) = self { Some(x) } else { None }
    }

    /// The `f64` [nearest](Real::to_f64) to the decimal, or that infinity.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::NegInfinity => f64::NEG_INFINITY,
            Self::Finite(x) => x.to_f64(),
            Self::Infinity => f64::INFINITY,
        }
    }

    /// [The radius](Real::radius_text), which is `0` for an infinity.
    pub fn radius_text(&self) -> String {
        self.finite().map_or("0".into(), Real::radius_text)
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NegInfinity => f.pad_integral(false, "", "inf"),
            Self::Finite(x) => x.fmt(f),
            Self::Infinity => f.pad_integral(true, "", "inf"),
        }
    }
}
