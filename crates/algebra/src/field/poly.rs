//! Polynomials over a number field: their form, and their ring operations.

use std::borrow::Cow;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use itertools::Itertools;
use rug::{Integer, Rational};

use super::extension::{Extension, Place};
use crate::modular::trimmed;
use crate::{FieldElement, IntPoly, NumberField, RatPoly};

/// A polynomial with real algebraic coefficients. One over ℤ costs what an [`IntPoly`] does.
///
/// Values made by one [`NumberField`] combine cheaply. Any others combine too, in a field that is
/// built for each operation and has no limit on its degree.
///
/// ```
/// use arcangle_algebra::{FieldPoly, NumberField, RootFinder};
///
/// let root_two = NumberField::new().root(&2.into(), 2)?;
/// let p = FieldPoly::new([-root_two, 1.into()]).pow(2);
/// assert_eq!(p.to_string(), "t^2 - 2*sqrt(2)*t + 2");
///
/// // −√2 is a root of the conjugate polynomial only.
/// let roots = RootFinder::new().field_roots(&p)?;
/// assert_eq!((roots.len(), roots[0].multiplicity()), (1, 2));
/// # Ok::<(), arcangle_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FieldPoly(pub(crate) Repr);

#[derive(Clone, Debug)]
pub(crate) enum Repr {
    Int(IntPoly),
    /// Its denominator is not 1.
    Rat(RatPoly),
    /// The coefficients of the generator's powers. There are two or more, and the last is not zero.
    Ext(Arc<Extension>, Vec<FieldPoly>),
}

impl From<IntPoly> for FieldPoly {
    fn from(p: IntPoly) -> Self {
        Self(Repr::Int(p))
    }
}

impl From<RatPoly> for FieldPoly {
    fn from(p: RatPoly) -> Self {
        Self(if *p.denominator() == 1 { Repr::Int(p.into_numerator()) } else { Repr::Rat(p) })
    }
}

impl Default for FieldPoly {
    fn default() -> Self {
        Self::zero()
    }
}

impl FieldPoly {
    /// The polynomial with these coefficients, constant term first.
    pub fn new<C: Into<FieldElement>>(coeffs: impl IntoIterator<Item = C>) -> Self {
        let coeffs: Vec<FieldElement> = coeffs.into_iter().map(Into::into).collect();
        if coeffs.iter().all(|c| c.as_rational().is_some()) {
            return RatPoly::new(coeffs.iter().filter_map(FieldElement::as_rational)).into();
        }
        let t = Self::variable();
        coeffs.into_iter().rev().fold(Self::zero(), |sum, c| &(&sum * &t) + &c.into())
    }

    /// The zero polynomial.
    pub fn zero() -> Self {
        IntPoly::zero().into()
    }

    /// A constant polynomial.
    pub fn constant(value: impl Into<FieldElement>) -> Self {
        value.into().into()
    }

    /// The polynomial t.
    pub fn variable() -> Self {
        IntPoly::new([0, 1]).into()
    }

    pub(crate) fn from_parts(extension: &Arc<Extension>, mut parts: Vec<Self>) -> Self {
        parts.truncate(parts.iter().rposition(|part| !part.is_zero()).map_or(0, |i| i + 1));
        if parts.len() < 2 {
            parts.pop().unwrap_or_default()
        } else {
            Self(Repr::Ext(Arc::clone(extension), parts))
        }
    }

    pub(crate) fn extension(&self) -> Option<&Arc<Extension>> {
        if let Repr::Ext(extension, _) = &self.0 { Some(extension) } else { None }
    }

    /// The coefficients of the powers of a generator that is not below its own.
    pub(crate) fn parts_in(&self, extension: &Extension) -> &[Self] {
        match &self.0 {
            Repr::Ext(own, parts) if own.depth == extension.depth => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The polynomial, if its coefficients are integers.
    pub fn as_integer(&self) -> Option<&IntPoly> {
        if let Repr::Int(p) = &self.0 { Some(p) } else { None }
    }

    /// The polynomial, if its coefficients are rational.
    pub fn to_rational(&self) -> Option<RatPoly> {
        self.leaf().map(Cow::into_owned)
    }

    pub(crate) fn leaf(&self) -> Option<Cow<'_, RatPoly>> {
        match &self.0 {
            Repr::Int(p) => Some(Cow::Owned(p.clone().into())),
            Repr::Rat(p) => Some(Cow::Borrowed(p)),
            Repr::Ext(..) => None,
        }
    }

    /// Folds the numerators and denominators of the coordinates over ℚ.
    pub(crate) fn fold<T>(&self, start: T, step: &impl Fn(T, &IntPoly, &Integer) -> T) -> T {
        match &self.0 {
            Repr::Int(p) => step(start, p, Integer::ONE),
            Repr::Rat(p) => step(start, p.numerator(), p.denominator()),
            Repr::Ext(_, parts) => parts.iter().fold(start, |sum, part| part.fold(sum, step)),
        }
    }

    /// Extends a ℚ-linear map of polynomials to the field.
    #[doc(hidden)]
    pub fn map_linear(&self, map: &mut impl FnMut(&RatPoly) -> RatPoly) -> Self {
        match &self.0 {
            Repr::Int(p) => map(&p.clone().into()).into(),
            Repr::Rat(p) => map(p).into(),
            Repr::Ext(extension, parts) => {
                Self::from_parts(extension, parts.iter().map(|part| part.map_linear(map)).collect())
            }
        }
    }

    /// The degree. Every constant, zero included, has degree 0.
    pub fn degree(&self) -> usize {
        self.fold(0, &|most, p, _| most.max(p.degree()))
    }

    /// The degree over ℚ of the field that holds the coefficients.
    pub fn field_degree(&self) -> usize {
        self.extension().map_or(1, |extension| extension.degree)
    }

    /// The bit length of the largest integer in the coefficients.
    pub fn bits(&self) -> u32 {
        self.fold(0, &|most, p, below| {
            most.max(p.bits()).max(below.significant_bits() * u32::from(*below != 1))
        })
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.as_integer().is_some_and(IntPoly::is_zero)
    }

    /// Whether this is a constant, zero included.
    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// Whether this is the constant 1.
    pub fn is_one(&self) -> bool {
        self.as_integer().is_some_and(|p| p.is_constant() && *p.leading() == 1)
    }

    /// The coefficient of tᵏ.
    pub fn coeff(&self, k: usize) -> FieldElement {
        let of = |p: &IntPoly| p.coeffs().get(k).cloned().unwrap_or_default();
        match &self.0 {
            Repr::Int(p) => of(p).into(),
            Repr::Rat(p) => Rational::from((of(p.numerator()), p.denominator())).into(),
            Repr::Ext(extension, parts) => FieldElement::of(Self::from_parts(
                extension,
                parts.iter().map(|part| part.coeff(k).into()).collect(),
            )),
        }
    }

    /// The coefficients, constant term first. The zero polynomial has none.
    pub fn coeffs(&self) -> Vec<FieldElement> {
        (0..self.degree() + usize::from(!self.is_zero())).map(|k| self.coeff(k)).collect()
    }

    /// The leading coefficient, or 0 for the zero polynomial.
    pub fn leading(&self) -> FieldElement {
        self.coeff(self.degree())
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        self.as_integer()
            .map_or_else(|| self.map_linear(&mut RatPoly::derivative), |p| p.derivative().into())
    }

    /// The product with a number.
    pub fn scaled(&self, factor: &FieldElement) -> Self {
        self * &factor.clone().into()
    }

    /// The power, with 0⁰ = 1.
    pub fn pow(&self, exponent: u32) -> Self {
        if let Some(p) = self.as_integer() {
            return p.pow(exponent).into();
        }
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(Self::constant(1), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// The polynomial t ↦ self(inner(t)).
    pub fn compose(&self, inner: &Self) -> Self {
        self.coeffs().into_iter().rev().fold(Self::zero(), |sum, c| &(&sum * inner) + &c.into())
    }

    /// The exact value at `x`.
    pub fn eval(&self, x: &FieldElement) -> FieldElement {
        match (x.as_rational(), self.as_integer()) {
            (Some(x), Some(p)) => p.eval(x).into(),
            (Some(x), None) => {
                FieldElement::of(self.map_linear(&mut |p| RatPoly::new([p.eval(x)])))
            }
            (None, _) => FieldElement::of(self.compose(&x.clone().into())),
        }
    }

    /// The image at a place of a field that holds it, unless a denominator vanishes there.
    pub(crate) fn image(&self, place: &Place) -> Option<Vec<u64>> {
        let prime = place.0;
        match &self.0 {
            Repr::Ext(extension, parts) => parts.iter().rev().try_fold(Vec::new(), |sum, part| {
                Some(prime.add_multiple(&part.image(place)?, place.1[extension.depth], &sum))
            }),
            _ => self.fold(None, &|_, p, below| {
                let residues = trimmed(p.coeffs().iter().map(|c| prime.of_integer(c)).collect());
                Some(prime.add_multiple(&[], prime.of_rational(&(1, below).into())?, &residues))
            }),
        }
    }

    /// The higher of the two fields, and `other` in the tower of that. `None` is ℚ.
    pub(crate) fn align<'a>(&self, other: &'a Self) -> (Option<Arc<Extension>>, Cow<'a, Self>) {
        match (self.extension(), other.extension()) {
            (Some(a), Some(b)) if !a.extends(b) && !b.extends(a) => {
                let mut field = NumberField::unlimited(Some(Arc::clone(a)));
                let other =
                    field.embed_poly(other).expect("a field without a limit takes any number");
                (self.align(&other).0, Cow::Owned(other))
            }
            (a, b) => (
                a.into_iter().chain(b).max_by_key(|level| level.depth).cloned(),
                Cow::Borrowed(other),
            ),
        }
    }

    /// A sum or a difference, as `on_leaves` is over ℚ.
    fn combined(&self, other: &Self, on_leaves: fn(&RatPoly, &RatPoly) -> RatPoly) -> Self {
        let (Some(extension), other) = self.align(other) else {
            return self
                .leaf()
                .zip(other.leaf())
                .map(|(a, b)| on_leaves(&a, &b).into())
                .unwrap_or_default();
        };
        let (zero, pairs) = (
            Self::zero(),
            self.parts_in(&extension).iter().zip_longest(other.parts_in(&extension)),
        );
        Self::from_parts(
            &extension,
            pairs
                .map(|pair| pair.or(&zero, &zero))
                .map(|(a, b)| a.combined(b, on_leaves))
                .collect(),
        )
    }

    fn product(&self, other: &Self) -> Self {
        let (Some(extension), other) = self.align(other) else {
            return self
                .leaf()
                .zip(other.leaf())
                .map(|(a, b)| (&*a * &*b).into())
                .unwrap_or_default();
        };
        let (a, b, n) =
            (self.parts_in(&extension), other.parts_in(&extension), extension.modulus.len());
        let mut parts = vec![Self::zero(); a.len() + b.len() - 1];
        for ((i, x), (j, y)) in a.iter().enumerate().cartesian_product(b.iter().enumerate()) {
            parts[i + j] = &parts[i + j] + &(x * y);
        }
        for top in (n..parts.len()).rev() {
            let excess = std::mem::take(&mut parts[top]);
            for (part, c) in parts[top - n..].iter_mut().zip(&extension.modulus) {
                *part = &*part - &(&excess * c);
            }
        }
        Self::from_parts(&extension, parts)
    }
}

impl Add for &FieldPoly {
    type Output = FieldPoly;

    #[inline]
    fn add(self, other: Self) -> FieldPoly {
        match (&self.0, &other.0) {
            (Repr::Int(a), Repr::Int(b)) => (a + b).into(),
            _ if other.is_zero() => self.clone(),
            _ if self.is_zero() => other.clone(),
            _ => self.combined(other, |a, b| a + b),
        }
    }
}

impl Sub for &FieldPoly {
    type Output = FieldPoly;

    #[inline]
    fn sub(self, other: Self) -> FieldPoly {
        match (&self.0, &other.0) {
            (Repr::Int(a), Repr::Int(b)) => (a - b).into(),
            _ if other.is_zero() => self.clone(),
            _ => self.combined(other, |a, b| a - b),
        }
    }
}

impl Mul for &FieldPoly {
    type Output = FieldPoly;

    #[inline]
    fn mul(self, other: Self) -> FieldPoly {
        match (&self.0, &other.0) {
            (Repr::Int(a), Repr::Int(b)) => (a * b).into(),
            _ if self.is_zero() || other.is_zero() => FieldPoly::zero(),
            _ => self.product(other),
        }
    }
}

impl Neg for FieldPoly {
    type Output = Self;

    fn neg(self) -> Self {
        Self(match self.0 {
            Repr::Int(p) => Repr::Int(-p),
            Repr::Rat(p) => Repr::Rat(-p),
            Repr::Ext(extension, parts) => {
                Repr::Ext(extension, parts.into_iter().map(Neg::neg).collect())
            }
        })
    }
}

impl PartialEq for FieldPoly {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Int(a), Repr::Int(b)) => a == b,
            (Repr::Rat(a), Repr::Rat(b)) => a == b,
            (Repr::Ext(..), Repr::Ext(..)) => {
                self.degree() == other.degree() && (self - other).is_zero()
            }
            _ => false,
        }
    }
}

impl Eq for FieldPoly {}
