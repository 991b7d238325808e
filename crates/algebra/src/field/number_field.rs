//! Building a field by adjoining numbers.

use std::sync::Arc;

use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use super::element::Number;
use super::extension::{Extension, Origin};
use super::poly::Repr;
use crate::modular::primes;
use crate::{Error, FieldElement, FieldPoly, RealAlgebraic, RootFinder};

/// A norm that has to be factored may have this many times the degree that a field may have.
const WORKING_FACTOR: usize = 8;

/// A real number field, which grows as numbers are asked of it. What it gave before stays valid.
///
/// A number that it holds already does not make it grow, however that is written.
///
/// ```
/// use arcangle_algebra::NumberField;
///
/// let mut field = NumberField::new();
/// let (cosine, root) = (field.cos_pi(&(1, 5).into())?, field.root(&5.into(), 2)?);
/// assert_eq!((&cosine * &4.into(), field.degree()), (&root + &1.into(), 2));
/// assert!(field.root(&2.into(), 1_000_000).is_err());
/// # Ok::<(), arcangle_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NumberField {
    top: Option<Arc<Extension>>,
    max_degree: usize,
    /// The generators asked for so far, whether or not they were new.
    known: Vec<(Origin, FieldElement)>,
}

impl Default for NumberField {
    fn default() -> Self {
        Self { top: None, max_degree: 32, known: Vec::new() }
    }
}

/// The prime factors, with repeats.
fn prime_factors(mut n: u32) -> Vec<u32> {
    let (mut factors, mut trial) = (Vec::new(), 2u32);
    while n > 1 {
        match n % trial {
            0 => {
                factors.push(trial);
                n /= trial;
            }
            _ if trial > n / trial => trial = n,
            _ => trial += 1,
        }
    }
    factors
}

/// Tₙ(x), so that Tₙ(cos θ) = cos nθ.
fn chebyshev(n: u32, x: &FieldPoly) -> FieldPoly {
    let (one, two) = (FieldPoly::constant(1), FieldElement::from(2));
    let pair = (0..u32::BITS - n.leading_zeros()).rev().fold(
        (one.clone(), x.clone()),
        |(low, high), bit| {
            let (middle, double) =
                (&(&low * &high).scaled(&two) - x, |p: &FieldPoly| &(p * p).scaled(&two) - &one);
            if n >> bit & 1 == 1 { (middle, double(&high)) } else { (double(&low), middle) }
        },
    );
    pair.0
}

/// Writes the root of a positive fraction as outside·ᵖ√inside, with a smaller integer inside.
fn split_power(x: &Rational, p: u32) -> (Rational, FieldElement) {
    let (mut inside, mut outside) = (x.denom().pow(p - 1).complete() * x.numer(), Integer::from(1));
    for prime in
        [2, 3].into_iter().chain(primes(5).take(20).map(|prime| prime.0)).map(Integer::from)
    {
        let count = inside.remove_factor_mut(&prime);
        (inside, outside) =
            (inside * (&prime).pow(count % p).complete(), outside * prime.pow(count / p));
    }
    ((outside, x.denom()).into(), inside.into())
}

impl NumberField {
    /// The rationals, with room to grow to degree 32.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn unlimited(top: Option<Arc<Extension>>) -> Self {
        Self { top, max_degree: usize::MAX, known: Vec::new() }
    }

    /// Refuses to grow past this degree. It also refuses a number for which it would have to factor
    /// a polynomial of more than eight times that degree, or a very hard one.
    pub fn max_degree(self, max_degree: usize) -> Self {
        Self { max_degree, ..self }
    }

    /// The degree over ℚ.
    pub fn degree(&self) -> usize {
        self.top.as_ref().map_or(1, |top| top.degree)
    }

    fn refusal(&self) -> Error {
        Error::FieldLimit { degree: self.max_degree }
    }

    /// Refuses a polynomial of this degree before it is built.
    fn check(&self, degree: usize) -> Result<(), Error> {
        let fits =
            degree.saturating_mul(self.degree()) <= self.max_degree.saturating_mul(WORKING_FACTOR);
        if fits { Ok(()) } else { Err(self.refusal()) }
    }

    fn recall(&self, origin: &Origin) -> Option<FieldElement> {
        let levels = std::iter::successors(self.top.as_ref(), |level| level.parent.as_ref());
        let generators = levels.filter(|level| level.origin == *origin).map(Self::generator);
        generators
            .chain(self.known.iter().filter(|(known, _)| known == origin).map(|(_, x)| x.clone()))
            .next()
    }

    fn generator(level: &Arc<Extension>) -> FieldElement {
        FieldElement::of(FieldPoly::from_parts(
            level,
            vec![FieldPoly::zero(), FieldPoly::constant(1)],
        ))
    }

    /// The irreducible factor of a squarefree q that has the root `value`, by Trager's method.
    ///
    /// If the norm N of q(x − θ) is squarefree, its factors over ℤ and those of q correspond.
    fn minimal(&self, mut q: FieldPoly, value: &RealAlgebraic) -> Result<FieldPoly, Error> {
        let levels = std::iter::successors(self.top.as_ref(), |level| level.parent.as_ref());
        let generators: Vec<FieldElement> = levels.map(Self::generator).collect();
        let mut multiplier = 0;
        let (theta, mut norm) = loop {
            multiplier += 1;
            let theta = generators
                .iter()
                .fold(FieldElement::default(), |sum, x| &(&sum + x) * &multiplier.into());
            let norm = q.compose(&FieldPoly::new([-theta.clone(), 1.into()])).norm();
            if norm.degree() == q.degree() * self.degree()
                && norm.gcd(&norm.derivative()).is_constant()
            {
                break (FieldPoly::new([theta, 1.into()]), norm);
            }
        };
        while q.degree() > 1
            && let Some(factor) =
                norm.proper_factor((self.max_degree < usize::MAX).then(|| self.refusal()))?
        {
            let step = |sum: FieldPoly, c: &Integer| {
                Ok::<_, Error>((&(&sum * &theta) + &FieldPoly::constant(c)).div_rem(&q)?.1)
            };
            let part = q.gcd(&factor.coeffs().iter().rev().try_fold(FieldPoly::zero(), step)?);
            (q, norm) = if part.has_root(value) {
                (part, factor)
            } else {
                (q.cofactor(&part), norm.cofactor(&factor))
            };
        }
        Ok(q)
    }

    /// The root `value` of a squarefree q over this field.
    fn extend(
        &mut self,
        origin: Origin,
        q: FieldPoly,
        value: RealAlgebraic,
    ) -> Result<FieldElement, Error> {
        let minimal = self.minimal(q, &value)?;
        if minimal.degree() == 1 {
            let root = -minimal.monic().coeff(0);
            // The list only saves work, so it need not hold every root of a long input.
            self.known.truncate(63);
            self.known.insert(0, (origin, root.clone()));
            return Ok(root);
        } else if minimal.degree().saturating_mul(self.degree()) > self.max_degree {
            return Err(self.refusal());
        }
        let top = Arc::new(Extension::new(self.top.take(), origin, value, &minimal));
        Ok(Self::generator(self.top.insert(top)))
    }

    /// The largest real root of a squarefree q.
    fn largest_root(&mut self, origin: Origin, q: FieldPoly) -> Result<FieldElement, Error> {
        let value = RootFinder::new().field_roots(&q)?.pop().ok_or(Error::NotReal)?.into_value();
        self.extend(origin, q, value)
    }

    /// Any real algebraic number.
    pub fn adjoin(&mut self, x: &RealAlgebraic) -> Result<FieldElement, Error> {
        if let Some(x) = x.as_rational() {
            return Ok(x.into());
        } else if let Some(known) = self.recall(&Origin::Other(x.clone())) {
            return Ok(known);
        }
        let rationals = Self { max_degree: self.max_degree, ..Self::new() };
        rationals.check(x.polynomial().degree())?;
        let minimal = rationals.minimal(x.polynomial().into(), x)?;
        if let [c, b, a] = &minimal.coeffs()[..] {
            let root = self.root(&(&(b * b) - &(&(a * c) * &4.into())), 2)?;
            let [low, high] =
                [-root.clone(), root].map(|root| Ok::<_, Error>(&(&root - b) * &(a + a).recip()?));
            let (low, high) = (low?, high?);
            return Ok(if FieldPoly::new([-low.clone(), 1.into()]).has_root(x) {
                low
            } else {
                high
            });
        }
        self.check(minimal.degree())?;
        let (low, high) = x.bounds();
        let value = RootFinder::new()
            .field_roots_in(&minimal, &low, &high)?
            .pop()
            .ok_or(Error::NotReal)?
            .into_value();
        self.extend(Origin::Other(value.clone()), minimal, value)
    }

    /// The real nth root, which is not negative for an even n. Fails if there is none.
    pub fn root(&mut self, x: &FieldElement, n: u32) -> Result<FieldElement, Error> {
        if n == 0 {
            return Err(Error::DivisionByZero);
        } else if x.sign().is_lt() {
            return if n.is_multiple_of(2) {
                Err(Error::NotReal)
            } else {
                Ok(-self.root(&-x.clone(), n)?)
            };
        }
        prime_factors(n).into_iter().try_fold(self.embed(x)?, |x, p| self.prime_root(x, p))
    }

    fn prime_root(&mut self, x: FieldElement, p: u32) -> Result<FieldElement, Error> {
        let exact = |n: &Integer| {
            Some(n.root_ref(p).complete()).filter(|root| root.pow(p).complete() == *n)
        };
        let (outside, inside) = match x.as_rational() {
            Some(x) => match exact(x.numer()).zip(exact(x.denom())) {
                Some(root) => return Ok(Rational::from(root).into()),
                None if p as usize > self.max_degree => return Err(self.refusal()),
                None => split_power(x, p),
            },
            None => (1.into(), x),
        };
        let origin = Origin::Root(inside.clone(), p);
        let root = match self.recall(&origin) {
            Some(root) => root,
            None => {
                self.check(p as usize)?;
                self.largest_root(origin, &FieldPoly::variable().pow(p) - &inside.into())?
            }
        };
        Ok(&root * &outside.into())
    }

    /// cos(π·x).
    pub fn cos_pi(&mut self, x: &Rational) -> Result<FieldElement, Error> {
        let n = x.denom().to_u32().filter(|&n| n < 1 << 30).ok_or_else(|| self.refusal())?;
        let cosine = self.cos_pi_over(n)?;
        Ok(FieldElement::of(chebyshev(x.numer().mod_u(2 * n), &cosine.into())))
    }

    /// sin(π·x).
    pub fn sin_pi(&mut self, x: &Rational) -> Result<FieldElement, Error> {
        self.cos_pi(&(Rational::from((1, 2)) - x))
    }

    fn cos_pi_over(&mut self, n: u32) -> Result<FieldElement, Error> {
        let half = FieldElement::from((1, 2));
        match n {
            1 => return Ok((-1).into()),
            2 => return Ok(0.into()),
            3 => return Ok(half),
            4 | 6 => return Ok(&self.root(&(n / 2).into(), 2)? * &half),
            _ => {}
        }
        let origins = self
            .top
            .iter()
            .flat_map(|top| top.levels())
            .map(|level| &level.origin)
            .chain(self.known.iter().map(|known| &known.0));
        let known: Vec<u32> = origins
            .filter_map(|origin| if let Origin::Cosine(m) = origin { Some(*m) } else { None })
            .collect();
        let cosine = |m: u32| FieldPoly::from(self.recall(&Origin::Cosine(m)).unwrap_or_default());
        if let Some(&m) = known.iter().find(|m| m.is_multiple_of(n)) {
            return Ok(FieldElement::of(chebyshev(m / n, &cosine(m))));
        }
        let mut factors = prime_factors(2 * n);
        factors.dedup();
        let degree = factors.iter().fold(2 * n, |count, p| count / p * (p - 1)) / 2;
        if degree as usize > self.max_degree {
            return Err(self.refusal());
        }
        let x = FieldPoly::variable();
        let q = match known.iter().filter(|&&m| n.is_multiple_of(m) && n / m < degree).max() {
            Some(&m) => &chebyshev(n / m, &x) - &cosine(m),
            // Halving the angle keeps the norm small.
            None if n.is_multiple_of(2) && self.top.is_some() => {
                &chebyshev(2, &x) - &self.cos_pi_over(n / 2)?.into()
            }
            // The cosines of the multiples of π/n, without those of any coarser division.
            None => {
                let all = |count: u32| {
                    (&chebyshev(count, &x) - &FieldPoly::constant(1)).squarefree_part()
                };
                factors.iter().fold(all(2 * n), |q, p| q.cofactor(&q.gcd(&all(2 * n / p))))
            }
        };
        self.check(q.degree())?;
        self.largest_root(Origin::Cosine(n), q)
    }

    /// A number of any field, as one of this field.
    pub fn embed(&mut self, x: &FieldElement) -> Result<FieldElement, Error> {
        match &x.0 {
            Number::Rational(_) => Ok(x.clone()),
            Number::Irrational(p) => self.embed_poly(p).map(FieldElement::of),
        }
    }

    /// A polynomial over any field, as one over this field.
    pub fn embed_poly(&mut self, p: &FieldPoly) -> Result<FieldPoly, Error> {
        let Repr::Ext(extension, parts) = &p.0 else { return Ok(p.clone()) };
        if self.top.as_ref().is_some_and(|top| top.extends(extension)) {
            return Ok(p.clone());
        } else if self.top.as_ref().is_none_or(|top| extension.extends(top))
            && extension.degree <= self.max_degree
        {
            self.top = Some(Arc::clone(extension));
            return Ok(p.clone());
        }
        let generator = FieldPoly::from(match &extension.origin {
            Origin::Root(x, n) => self.root(x, *n)?,
            Origin::Cosine(n) => self.cos_pi_over(*n)?,
            Origin::Other(x) => self.adjoin(x)?,
        });
        parts.iter().rev().try_fold(FieldPoly::zero(), |sum, part| {
            Ok(&(&sum * &generator) + &self.embed_poly(part)?)
        })
    }
}
