//! Sums over the few transcendental numbers that a map may have.

use arcangle_algebra::{FieldElement, FieldFunction};
use arcangle_integrate::Ball;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::curve::expander::Expander;

/// A number that an end of a domain may bring into a map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Atom {
    One,
    Pi,
    /// The tangent of this angle, which is finite.
    Tangent(Parameter),
}

/// An atom with its factor.
#[derive(Clone, Debug)]
pub(super) struct Term<T> {
    pub(super) atom: Atom,
    pub(super) factor: T,
}

/// A sum of terms with different atoms and with factors that are not zero.
#[derive(Clone, Debug)]
pub(crate) struct Combination<T>(pub(super) Vec<Term<T>>);

/// A real number that scales or shifts a piece.
pub(crate) type Coefficient = Combination<FieldElement>;

/// The most atoms in one piece: 1, π, and the tangents at both ends of a domain.
const MOST_ATOMS: usize = 4;

pub(super) fn transcendental() -> Error {
    Error::invalid(
        "pi, or the tangent of a number, may only scale or shift a piece as a whole; use a rational approximation",
    )
}

impl Combination<FieldFunction> {
    pub(super) fn of(atom: Atom, factor: FieldFunction) -> Self {
        Self(if factor.is_zero() { Vec::new() } else { vec![Term { atom, factor }] })
    }

    /// The function, if no atom but 1 is in it.
    pub(super) fn to_function(&self) -> Option<FieldFunction> {
        match &self.0[..] {
            [] => Some(FieldFunction::constant(0)),
            [Term { atom: Atom::One, factor }] => Some(factor.clone()),
            _ => None,
        }
    }

    pub(super) fn plus(mut self, other: Self, expander: &mut Expander<'_>) -> Result<Self, Error> {
        for term in other.0 {
            match self.0.iter_mut().find(|own| own.atom == term.atom) {
                Some(own) => own.factor = expander.add(&own.factor, &term.factor)?,
                None => self.0.push(term),
            }
        }
        self.0.retain(|term| !term.factor.is_zero());
        if self.0.len() > MOST_ATOMS { Err(transcendental()) } else { Ok(self) }
    }

    /// Fails unless one of the two is rational.
    pub(super) fn times(self, other: Self, expander: &mut Expander<'_>) -> Result<Self, Error> {
        let (mut product, function) = match (self.to_function(), other.to_function()) {
            (_, Some(function)) => (self, function),
            (Some(function), _) => (other, function),
            _ => return Err(transcendental()),
        };
        for term in &mut product.0 {
            term.factor = expander.mul(&term.factor, &function)?;
        }
        product.0.retain(|term| !term.factor.is_zero());
        Ok(product)
    }
}

impl Coefficient {
    pub(super) fn new(terms: impl IntoIterator<Item = Term<FieldElement>>) -> Self {
        Self(terms.into_iter().filter(|term| !term.factor.is_zero()).collect())
    }

    /// self + x·other.
    pub(crate) fn plus_multiple(&self, x: &FieldElement, other: &Self) -> Self {
        let mut terms = self.0.clone();
        for Term { atom, factor } in &other.0 {
            let factor = x * factor;
            match terms.iter_mut().find(|own| own.atom == *atom) {
                Some(own) => own.factor = &own.factor + &factor,
                None => terms.push(Term { atom: atom.clone(), factor }),
            }
        }
        Self::new(terms)
    }

    /// The number, if it is algebraic but for a rational multiple of π.
    pub(crate) fn to_parameter(&self) -> Option<Parameter> {
        let mut number = Parameter::default();
        for Term { atom, factor } in &self.0 {
            match atom {
                Atom::One => number.algebraic = factor.clone(),
                Atom::Pi => number.pi = factor.as_rational()?.clone(),
                Atom::Tangent(_) => return None,
            }
        }
        Some(number)
    }

    pub(crate) fn to_ball(&self, precision: u32) -> Ball {
        let term = |Term { atom, factor }: &Term<FieldElement>| {
            let factor = Ball::from_element(factor, precision);
            match atom {
                Atom::One => factor,
                Atom::Pi => factor * Ball::pi(precision),
                Atom::Tangent(angle) => factor * angle.to_ball(precision).tan(),
            }
        };
        self.0.iter().map(term).fold(Ball::from_i64(0, precision), |sum, term| sum + term)
    }

    /// The bit length of its largest integer.
    pub(crate) fn bits(&self) -> u32 {
        self.0.iter().map(|term| term.factor.bits()).max().unwrap_or(0)
    }
}

impl From<FieldElement> for Coefficient {
    fn from(factor: FieldElement) -> Self {
        Self::new([Term { atom: Atom::One, factor }])
    }
}
