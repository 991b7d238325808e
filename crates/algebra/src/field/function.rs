//! Rational functions over a number field.

use crate::quotient::quotient_operations;
use crate::{Error, FieldElement, FieldPoly, RationalFunction};

/// A quotient of [`FieldPoly`]s in lowest terms, so that equal functions compare equal.
///
/// One with rational coefficients has the numerator and denominator of a [`RationalFunction`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldFunction {
    numerator: FieldPoly,
    denominator: FieldPoly,
}

impl FieldFunction {
    /// The quotient, with common factors cancelled. Fails if the denominator is zero.
    pub fn new(numerator: FieldPoly, denominator: FieldPoly) -> Result<Self, Error> {
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Self::reduced(numerator, denominator))
    }

    fn reduced(numerator: FieldPoly, denominator: FieldPoly) -> Self {
        use super::poly::Repr::Int;
        let (numerator, denominator) = match (numerator.0, denominator.0) {
            (Int(above), Int(below)) => return RationalFunction::reduced(above, below).into(),
            (above, below) => (FieldPoly(above), FieldPoly(below)),
        };
        let denominator = numerator.align(&denominator).1;
        let common = if denominator.is_constant() {
            FieldPoly::constant(1)
        } else {
            numerator.gcd(&denominator)
        };
        let (above, below) = if common.is_one() {
            (numerator, denominator.into_owned())
        } else {
            (numerator.cofactor(&common), denominator.cofactor(&common))
        };
        // A monic denominator makes the form unique, and powers keep it.
        let scale = below.leading().recip().unwrap_or_default();
        let (numerator, denominator) = (above.scaled(&scale), below.scaled(&scale));
        match numerator.leaf().zip(denominator.leaf()) {
            Some((a, b)) => RationalFunction::reduced(
                a.numerator().scaled(b.denominator()),
                b.numerator().scaled(a.denominator()),
            )
            .into(),
            None => Self { numerator, denominator },
        }
    }

    /// The function t.
    pub fn variable() -> Self {
        RationalFunction::variable().into()
    }

    /// A constant function.
    pub fn constant(value: impl Into<FieldElement>) -> Self {
        match value.into().0 {
            super::element::Number::Rational(x) => RationalFunction::constant(x).into(),
            super::element::Number::Irrational(p) => p.into(),
        }
    }

    /// The numerator.
    pub fn numerator(&self) -> &FieldPoly {
        &self.numerator
    }

    /// The denominator. Its leading coefficient is positive, and its roots are the poles.
    pub fn denominator(&self) -> &FieldPoly {
        &self.denominator
    }

    /// The larger of the degrees of numerator and denominator.
    pub fn degree(&self) -> usize {
        self.numerator.degree().max(self.denominator.degree())
    }

    /// The degree over ℚ of the field that holds the coefficients.
    pub fn field_degree(&self) -> usize {
        self.numerator.field_degree().max(self.denominator.field_degree())
    }

    /// The bit length of the largest integer in the coefficients.
    pub fn bits(&self) -> u32 {
        self.numerator.bits().max(self.denominator.bits())
    }

    /// Whether this is the zero function.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value, if the function is constant.
    pub fn to_constant(&self) -> Option<FieldElement> {
        (self.degree() == 0).then(|| self.eval(&FieldElement::default()).ok()).flatten()
    }

    /// The function, if its coefficients are rational.
    pub fn to_rational(&self) -> Option<RationalFunction> {
        let (above, below) = self.numerator.as_integer().zip(self.denominator.as_integer())?;
        Some(RationalFunction::coprime(above.clone(), below.clone()))
    }

    /// The exact value at `x`. Fails at a pole.
    pub fn eval(&self, x: &FieldElement) -> Result<FieldElement, Error> {
        Ok(&self.numerator.eval(x) * &self.denominator.eval(x).recip()?)
    }

    /// The result of an operation that keeps the lowest terms. It may have left the extension.
    fn coprime(numerator: FieldPoly, denominator: FieldPoly) -> Self {
        let is_kept = numerator.as_integer().and(denominator.as_integer()).is_some()
            || numerator.extension().or(denominator.extension()).is_some();
        if is_kept {
            Self { numerator, denominator }
        } else {
            Self::reduced(numerator, denominator)
        }
    }
}

quotient_operations!(FieldFunction, FieldPoly);

impl From<RationalFunction> for FieldFunction {
    fn from(f: RationalFunction) -> Self {
        let (numerator, denominator) = f.into_parts();
        Self { numerator: numerator.into(), denominator: denominator.into() }
    }
}

impl From<FieldPoly> for FieldFunction {
    fn from(p: FieldPoly) -> Self {
        Self::coprime(p, FieldPoly::constant(1))
    }
}
