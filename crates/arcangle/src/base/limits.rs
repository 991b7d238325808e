//! Limits that keep time and memory bounded.

use std::fmt::Display;

use arcangle_algebra::{FieldElement, FieldFunction, NumberField};
use rug::Rational;

use crate::base::error::Error;
use crate::base::named::named_enum;
use crate::base::parameter::Parameter;

named_enum! {
    /// One thing that is limited. [`Limits::get`] tells its value.
    Limit {
        /// The degree of a numerator, a denominator or a curve's common denominator.
        Degree = "degree",
        /// The bits of one integer in the input.
        CoefficientBits = "coefficient-bits",
        /// The bits of all coefficients of one polynomial, each counted like the largest.
        PolynomialBits = "polynomial-bits",
        /// The depth of brackets and of towers of powers.
        Nesting = "nesting",
        /// The number of coordinates.
        Dimension = "dimension",
        /// The significant digits asked for.
        Digits = "digits",
        /// The digits asked for, where quadrature is asked for.
        QuadratureDigits = "quadrature-digits",
        /// The working precision beyond that of the digits.
        ExtraBits = "extra-bits",
        /// The pieces of one map.
        Pieces = "pieces",
        /// The segments of one spline or path.
        Segments = "segments",
        /// The points of one sampling.
        Samples = "samples",
        /// The size of the text of one curve.
        InputBytes = "input-bytes",
        /// The size of one result, written or read.
        ResultBytes = "result-bytes",
        /// The word operations that expanding one input may take.
        Expansion = "expansion",
        /// The size of a Sturm sequence.
        SturmBytes = "sturm-bytes",
        /// The degree over ℚ of the field that the numbers of one curve generate.
        FieldDegree = "field-degree",
        /// The numerator and the denominator of a frequency, and the denominator of an angle.
        Frequency = "frequency",
        /// The estimated size of the closed forms of one explanation.
        FormulaBytes = "formula-bytes",
        /// The chords of a polyline within a tolerance.
        Chords = "chords",
        /// The degree of the pieces of a uniform map, and so how small its error can be.
        Order = "order",
    }
}

impl Limit {
    fn default_value(self) -> u64 {
        match self {
            Self::Degree | Self::Nesting | Self::Order => 200,
            Self::CoefficientBits => 1 << 16,
            Self::PolynomialBits => 1 << 21,
            Self::Chords => 1_000_000,
            Self::Dimension => 64,
            Self::FieldDegree => 32,
            Self::Frequency => 1000,
            Self::Digits => 200_000,
            Self::QuadratureDigits => 3000,
            Self::ExtraBits => 1 << 20,
            Self::Pieces | Self::Segments => 20_000,
            Self::InputBytes | Self::FormulaBytes => 4 << 20,
            Self::ResultBytes | Self::SturmBytes => 128 << 20,
            Self::Expansion | Self::Samples => 1_000_000_000,
        }
    }
}

/// A value for each [`Limit`]. Work past one is refused before anything large is built.
///
/// ```
/// use arcangle::{ErrorKind, Limit, Limits, Parser};
///
/// assert_eq!(Parser::new().shape("(t, t^500)").unwrap_err().kind(), ErrorKind::Limit);
/// let raised = Limits::new().with(Limit::Degree, 500);
/// assert!(Parser::new().limits(raised).shape("(t, t^500)").is_ok());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits([u64; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(std::array::from_fn(|i| Limit::ALL[i].default_value()))
    }
}

impl Limits {
    /// The defaults, which are well above real use.
    pub fn new() -> Self {
        Self::default()
    }

    /// Raises or lowers one limit.
    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = value;
        self
    }

    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// The error for a `cause`, a clause such as "the degree is 900".
    pub(crate) fn refuse(&self, limit: Limit, cause: impl Display) -> Error {
        Error::limit(limit, self.get(limit), cause)
    }

    /// Refuses an `amount` past the limit. `subject` is a phrase such as "the degree", and
    /// `u64::MAX` stands for an amount that is too large to tell.
    pub fn check(
        &self,
        limit: Limit,
        amount: impl TryInto<u64>,
        subject: &str,
    ) -> Result<(), Error> {
        match amount.try_into().unwrap_or(u64::MAX) {
            amount if amount <= self.get(limit) => Ok(()),
            u64::MAX => Err(self.refuse(limit, format_args!("{subject} is too large"))),
            amount => Err(self.refuse(limit, format_args!("{subject} is {amount}"))),
        }
    }

    /// Refuses a polynomial of this degree, with coefficients of this many bits.
    pub(crate) fn check_size(&self, degree: u64, bits: u64) -> Result<(), Error> {
        self.check(Limit::Degree, degree, "the degree")?;
        self.check(Limit::CoefficientBits, bits, "the number of bits in a coefficient")?;
        self.check(
            Limit::PolynomialBits,
            degree.saturating_add(1).saturating_mul(bits),
            "the number of bits in a polynomial",
        )
    }

    /// The rationals, with room to grow up to the limit.
    pub(crate) fn field(&self) -> NumberField {
        NumberField::new().max_degree(self.get(Limit::FieldDegree).try_into().unwrap_or(usize::MAX))
    }

    /// Roots over a field are found through a norm, which multiplies the degree and the bits by its own.
    pub(crate) fn check_function(&self, f: &FieldFunction) -> Result<(), Error> {
        let degree = f.degree() as u64;
        let field = f.field_degree() as u64;
        self.check_size(degree, u64::from(f.bits()) * field)?;
        self.check_norm(degree, field)
    }

    pub(crate) fn check_norm(&self, degree: u64, field: u64) -> Result<(), Error> {
        if field > 1 {
            self.check(Limit::FieldDegree, field, "the degree of the number field")?;
            self.check(
                Limit::Degree,
                degree * field / 2,
                "half the degree times that of the number field",
            )?;
        }
        Ok(())
    }

    pub(crate) fn check_element(&self, x: &FieldElement) -> Result<(), Error> {
        self.check(Limit::FieldDegree, x.field_degree(), "the degree of the number field")?;
        self.check_size(0, u64::from(x.bits()) * x.field_degree() as u64)
    }

    pub(crate) fn check_parameter(&self, t: &Parameter) -> Result<(), Error> {
        self.check_element(&t.algebraic)?;
        self.check_number(&t.pi)
    }

    pub(crate) fn check_number(&self, x: &Rational) -> Result<(), Error> {
        self.check_size(0, x.numer().significant_bits().max(x.denom().significant_bits()).into())
    }

    /// Refuses a domain that makes a polynomial of this degree too large when moved onto it.
    pub(crate) fn check_domain(
        &self,
        [a, b]: [&Rational; 2],
        width: &Rational,
        degree: usize,
    ) -> Result<(), Error> {
        let log = |x: &Rational| {
            i64::from(x.numer().significant_bits()) - i64::from(x.denom().significant_bits())
        };
        let bits = log(a).max(log(b)).max(0) - log(width).min(0);
        let size = (degree as i64).saturating_pow(2).saturating_mul(bits);
        self.check(
            Limit::PolynomialBits,
            size,
            "the number of bits in a polynomial moved onto the domain",
        )
    }

    pub(crate) fn check_digits(&self, digits: u32) -> Result<(), Error> {
        if digits == 0 {
            return Err(Error::invalid("at least 1 digit must be asked for"));
        }
        self.check(Limit::Digits, digits, "the number of digits")
    }

    /// Refuses a result with this many pieces. Each has ten figures, with some 60 bytes of JSON around each.
    pub(crate) fn check_result(&self, pieces: usize, digits: u32) -> Result<(), Error> {
        let bytes = (pieces as u64).saturating_mul(10 * (u64::from(digits) + 60));
        self.check(Limit::ResultBytes, bytes, "the number of bytes in the result")
    }
}
