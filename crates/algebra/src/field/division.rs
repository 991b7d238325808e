//! Norms, division and greatest common divisors over a number field.

use rug::Integer;

use super::poly::Repr;
use crate::{Error, FieldElement, FieldPoly, IntPoly};

impl FieldPoly {
    /// Up to sign, the product of the other conjugates over the field one level down.
    ///
    /// This is the recurrence of Faddeev and LeVerrier for the adjugate, B ← P·B − Tr(P·B)/k.
    pub(crate) fn conjugates(&self) -> Self {
        let Repr::Ext(extension, _) = &self.0 else { return Self::constant(1) };
        (1..extension.modulus.len()).fold(Self::constant(1), |adjugate, k| {
            let product = self * &adjugate;
            let terms = product.parts_in(extension).iter().zip(&extension.traces);
            let trace = terms.fold(Self::zero(), |sum, (part, trace)| &sum + &(part * trace));
            &product - &trace.scaled(&(1, k as i32).into())
        })
    }

    /// A primitive multiple over ℤ, whose roots are those of this polynomial and of its conjugates.
    pub fn norm(&self) -> IntPoly {
        match &self.0 {
            Repr::Int(p) => p.clone().into_primitive(),
            Repr::Rat(p) => p.numerator().clone().into_primitive(),
            Repr::Ext(..) => (self * &self.conjugates()).norm(),
        }
    }

    /// The multiple with the leading coefficient 1. Zero stays zero.
    pub fn monic(&self) -> Self {
        self.leading().recip().map_or_else(|_| Self::zero(), |scale| self.scaled(&scale))
    }

    /// The simplest multiple: a primitive one over ℤ if there is any, and otherwise the monic one.
    pub fn into_primitive(self) -> Self {
        match self.0 {
            Repr::Int(p) => p.into_primitive().into(),
            Repr::Rat(p) => p.into_numerator().into_primitive().into(),
            Repr::Ext(..) => match self.monic() {
                monic if monic.extension().is_some() => monic,
                rational => rational.into_primitive(),
            },
        }
    }

    /// The Euclidean quotient and remainder. Fails if the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        let (divisor, degree) = (self.align(divisor).1, divisor.degree());
        let (scale, lower, mut rest) =
            (divisor.leading().recip()?, divisor.coeffs(), self.coeffs());
        for top in (degree..rest.len()).rev() {
            rest[top] = &rest[top] * &scale;
            let (below, quotient) = rest.split_at_mut(top);
            below[top - degree..]
                .iter_mut()
                .zip(&lower)
                .for_each(|(r, c)| *r = &*r - &(&quotient[0] * c));
        }
        Ok((Self::new(rest.split_off(degree.min(rest.len()))), Self::new(rest)))
    }

    /// The quotient, or `None` if there is a remainder or the divisor is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let over_integers =
            self.as_integer().zip(divisor.as_integer()).and_then(|(a, b)| a.checked_div(b));
        over_integers.map(Into::into).or_else(|| {
            self.div_rem(divisor)
                .ok()
                .filter(|(_, rest)| rest.is_zero())
                .map(|(quotient, _)| quotient)
        })
    }

    /// The quotient by a polynomial that is a factor by construction, such as a gcd.
    pub(crate) fn cofactor(&self, factor: &Self) -> Self {
        self.checked_div(factor).expect("a factor divides exactly")
    }

    /// The gcd of `start` and the greatest factor over ℤ.
    fn rational_factor(&self, start: IntPoly) -> IntPoly {
        self.fold(start, &|common, p, _| common.gcd(p))
    }

    /// The gcd of the coefficients if they are integers, with the sign of the leading one, or else 1.
    #[doc(hidden)]
    pub fn integer_content(&self) -> Integer {
        self.as_integer().map_or(Integer::from(1), IntPoly::content)
    }

    /// The greatest common divisor, as its [simplest multiple](Self::into_primitive). The gcd of
    /// two zeros is zero.
    pub fn gcd(&self, other: &Self) -> Self {
        let (extension, other) = self.align(other);
        let Some(extension) = extension.filter(|_| !self.is_zero() && !other.is_zero()) else {
            return match self.as_integer().zip(other.as_integer()) {
                Some((a, b)) => a.gcd(b).into(),
                None if self.is_zero() || other.is_zero() => (self + &other).into_primitive(),
                None => self.norm().gcd(&other.norm()).into(),
            };
        };
        let rational = Self::from(other.rational_factor(self.rational_factor(IntPoly::zero())));
        let [a, b] = [self, &other]
            .map(|p| if rational.is_one() { p.clone() } else { p.cofactor(&rational) });
        // Where a keeps its degree, its monic factors have images too, so a common one would show.
        let is_coprime = |place| match (a.image(place), b.image(place)) {
            (Some(x), Some(y)) => x.len() == a.degree() + 1 && place.0.gcd(&x, &y).0.len() == 1,
            _ => false,
        };
        if a.is_constant() || b.is_constant() || extension.places().iter().any(is_coprime) {
            return rational;
        }
        let last =
            if a.degree() < b.degree() { b.last_subresultant(&a) } else { a.last_subresultant(&b) };
        (&last * &rational).into_primitive()
    }

    /// The rational multiple whose coordinates are coprime integers.
    fn cleared(&self) -> Self {
        let whole = self.scaled(&self.denominator().into());
        let content = whole.fold(Integer::new(), &|common, p, _| common.gcd(&p.content()));
        whole.map_linear(&mut |p| {
            if content > 1 { p.numerator().clone().unscaled(&content).into() } else { p.clone() }
        })
    }

    /// A multiple of the gcd with `b`, which is not zero and of no higher degree.
    ///
    /// A monic remainder has a norm as its denominator, and so is as many times longer as the field has
    /// degrees. Subresultants stay short, and so do the numbers that are inverted for them. Each is
    /// needed only up to a rational factor.
    fn last_subresultant(&self, b: &Self) -> Self {
        let over = |p: &Self, c: Self| {
            c.leading()
                .recip()
                .map_or(p.clone(), |scale| (p * &Self::from(scale).cleared()).cleared())
        };
        let [mut a, mut b, mut g, mut h] =
            [self.cleared(), b.cleared(), Self::constant(1), Self::constant(1)];
        while !b.is_constant() {
            let (gap, leading) = ((a.degree() - b.degree()) as u32, Self::constant(b.leading()));
            for k in (0..=gap).rev() {
                let top = Self::constant(a.coeff(b.degree() + k as usize));
                a = &(&a * &leading) - &(&(&b * &top) * &Self::variable().pow(k));
            }
            if a.is_zero() {
                break;
            }
            let rest = over(&a, &g * &h.pow(gap));
            h = gap.checked_sub(1).map_or(h.clone(), |less| over(&leading.pow(gap), h.pow(less)));
            (a, b, g) = (b, rest, leading);
        }
        b
    }

    /// The quotient by (t − γ)^`power`, for any root γ of `modulus`: the coefficients of 1, t, t², …,
    /// each a polynomial in γ of lower degree than the modulus.
    ///
    /// See [`RootQuotient`](crate::RootQuotient), which is this over ℤ. It fails in the same cases.
    pub fn divide_by_root(&self, modulus: &Self, power: u32) -> Result<Vec<Self>, Error> {
        if modulus.is_constant() {
            return Err(Error::DivisionByZero);
        }
        let (modulus, gamma) = (modulus.monic(), Self::variable());
        let mut coeffs: Vec<Self> = self.coeffs().into_iter().map(Into::into).collect();
        for _ in 0..power {
            // Synthetic division leaves the remainder in the constant term.
            for k in (1..coeffs.len()).rev() {
                let next = &coeffs[k - 1] + &(&gamma * &coeffs[k]);
                coeffs[k - 1] = &next - &modulus.scaled(&next.coeff(modulus.degree()));
            }
            if !coeffs.is_empty() && !coeffs.remove(0).is_zero() {
                return Err(Error::NonzeroRemainder);
            }
        }
        Ok(coeffs)
    }

    /// The constant that the [squarefree factors](Self::squarefree_factors) leave over.
    pub fn content(&self, factors: &[(Self, u32)]) -> FieldElement {
        let leading =
            factors.iter().map(|(factor, power)| Self::constant(factor.leading()).pow(*power));
        let leading = FieldElement::of(leading.fold(Self::constant(1), |product, c| &product * &c));
        leading.recip().map_or_else(|_| FieldElement::default(), |scale| &self.leading() * &scale)
    }
}
