//! Dense polynomials over ℤ.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use itertools::{EitherOrBoth, Itertools};
use rug::ops::{NegAssign, Pow};
use rug::{Complete, Integer, Rational};

use crate::packing::packed_product;
use crate::small::Small;

/// A polynomial with integer coefficients.
///
/// ```
/// use arcangle_algebra::IntPoly;
///
/// let p = IntPoly::new([1, 0, -3]); // constant term first
/// assert_eq!((&p * &p.derivative()).to_string(), "18*t^3 - 6*t");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct IntPoly {
    /// Rising powers; the last one is not zero.
    coeffs: Vec<Integer>,
}

impl IntPoly {
    /// The polynomial with these coefficients, constant term first.
    pub fn new<C: Into<Integer>>(coeffs: impl IntoIterator<Item = C>) -> Self {
        let mut coeffs: Vec<Integer> = coeffs.into_iter().map(Into::into).collect();
        while coeffs.last().is_some_and(Integer::is_zero) {
            coeffs.pop();
        }
        Self { coeffs }
    }

    /// The zero polynomial.
    pub fn zero() -> Self {
        Self::default()
    }

    /// A constant polynomial.
    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::new([value])
    }

    /// The primitive linear polynomial that vanishes at `root` and rises.
    pub fn with_root(root: &Rational) -> Self {
        Self::new([(-root.numer()).complete(), root.denom().clone()])
    }

    /// The coefficients, constant term first. The zero polynomial has none.
    pub fn coeffs(&self) -> &[Integer] {
        &self.coeffs
    }

    /// The degree. Every constant, zero included, has degree 0.
    pub fn degree(&self) -> usize {
        self.coeffs.len().saturating_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coeffs.is_empty()
    }

    /// Whether this is a constant, zero included.
    pub fn is_constant(&self) -> bool {
        self.coeffs.len() <= 1
    }

    /// The leading coefficient, or 0 for the zero polynomial.
    pub fn leading(&self) -> &Integer {
        static ZERO: Integer = Integer::ZERO;
        self.coeffs.last().unwrap_or(&ZERO)
    }

    /// The bit length of the largest coefficient.
    pub fn bits(&self) -> u32 {
        self.coeffs.iter().map(Integer::significant_bits).max().unwrap_or(0)
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        Self::new(self.coeffs.iter().enumerate().skip(1).map(|(k, c)| (c * k).complete()))
    }

    /// The gcd of the coefficients, signed like the leading one.
    pub fn content(&self) -> Integer {
        let mut content = Integer::new();
        for c in &self.coeffs {
            content.gcd_mut(c);
            if content == 1 {
                break;
            }
        }
        if self.leading().is_negative() { -content } else { content }
    }

    /// The polynomial divided by its [content](Self::content).
    pub fn into_primitive(self) -> Self {
        let content = self.content();
        self.unscaled(&content)
    }

    /// Divides by a number known to divide every coefficient.
    pub(crate) fn unscaled(mut self, divisor: &Integer) -> Self {
        if *divisor != 1 {
            self.coeffs.iter_mut().for_each(|c| c.div_exact_mut(divisor));
        }
        self
    }

    /// The product with an integer.
    pub fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.coeffs.iter().map(|c| (c * factor).complete()))
    }

    /// The power, with 0⁰ = 1.
    pub fn pow(&self, exponent: u32) -> Self {
        if exponent == 0 {
            return Self::constant(1);
        }
        if let Some((lead, lower)) = self.coeffs.split_last()
            && lower.iter().all(Integer::is_zero)
        {
            let mut coeffs = vec![Integer::new(); lower.len() * exponent as usize];
            coeffs.push(lead.pow(exponent).complete());
            return Self { coeffs };
        }
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// The quotient in ℤ\[t\], or `None` if there is none.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let (lead, lower) = divisor.coeffs.split_last()?;
        let mut rest = self.coeffs.clone();
        let mut quotient = Vec::new();
        while rest.len() > lower.len() {
            let mut q = rest.pop()?;
            if !q.is_divisible(lead) {
                return None;
            }
            q.div_exact_mut(lead);
            for (r, d) in rest.iter_mut().rev().zip(lower.iter().rev()) {
                *r -= &q * d;
            }
            quotient.push(q);
        }
        rest.iter().all(Integer::is_zero).then(|| Self::new(quotient.into_iter().rev()))
    }

    /// The quotient by a polynomial that is a factor by construction, such as a gcd.
    pub(crate) fn cofactor(&self, factor: &Self) -> Self {
        self.checked_div(factor).expect("a factor divides exactly")
    }

    fn small_coeffs(&self) -> Vec<Small> {
        self.coeffs.iter().map(Small::from).collect()
    }

    /// The value at `x` times the `degree`th power of its denominator.
    fn homogeneous_value(&self, x: &Rational) -> (Small, Small) {
        let [numer, denom, mut value] = [x.numer(), x.denom(), self.leading()].map(Small::from);
        let mut power = Small::ONE;
        for c in self.coeffs.iter().rev().skip(1) {
            power *= &denom;
            value *= &numer;
            value.add_product(&c.into(), &power);
        }
        (value, power)
    }

    /// The exact value at `x`.
    pub fn eval(&self, x: &Rational) -> Rational {
        let (value, power) = self.homogeneous_value(x);
        (Integer::from(value), Integer::from(power)).into()
    }

    /// The sign of the value at `x`.
    pub fn sign_at(&self, x: &Rational) -> Ordering {
        self.homogeneous_value(x).0.sign()
    }

    /// dⁿ · p((a + b·t) / d), where n is the degree: an affine change of variable that stays in ℤ.
    pub fn affine(&self, a: &Integer, b: &Integer, d: &Integer) -> Self {
        Self::new(self.affine_coeffs(&a.into(), &b.into(), &d.into()))
    }

    pub(crate) fn affine_coeffs(&self, a: &Small, b: &Small, d: &Small) -> Vec<Small> {
        let mut coeffs = self.small_coeffs();
        scale_by_powers(coeffs.iter_mut().rev(), d);
        taylor_shift(&mut coeffs, a);
        scale_by_powers(coeffs.iter_mut(), b);
        coeffs
    }
}

/// Multiplies the kth item by `base`ᵏ.
fn scale_by_powers<'a>(coeffs: impl Iterator<Item = &'a mut Small>, base: &Small) {
    if let Some(shift) = base.twos().filter(|twos| base.sign().is_gt() && twos + 1 == base.bits()) {
        coeffs.enumerate().for_each(|(k, c)| *c <<= k * shift);
    } else {
        let mut power = Small::ONE;
        for c in coeffs.skip(1) {
            power *= base;
            *c *= &power;
        }
    }
}

/// Replaces p(t) by p(t + a), by repeated synthetic division.
pub(crate) fn taylor_shift(coeffs: &mut [Small], a: &Small) {
    if a.sign().is_eq() {
        return;
    }
    let unit = *a == Small::ONE;
    for done in 1..coeffs.len() {
        for k in (done..coeffs.len()).rev() {
            let (low, high) = coeffs.split_at_mut(k);
            if unit {
                low[k - 1] += &high[0];
            } else {
                low[k - 1].add_product(&high[0], a);
            }
        }
    }
}

impl Add for &IntPoly {
    type Output = IntPoly;

    fn add(self, other: Self) -> IntPoly {
        IntPoly::new(self.coeffs.iter().zip_longest(&other.coeffs).map(|pair| match pair {
            EitherOrBoth::Both(a, b) => (a + b).complete(),
            EitherOrBoth::Left(c) | EitherOrBoth::Right(c) => c.clone(),
        }))
    }
}

impl Sub for &IntPoly {
    type Output = IntPoly;

    fn sub(self, other: Self) -> IntPoly {
        IntPoly::new(self.coeffs.iter().zip_longest(&other.coeffs).map(|pair| match pair {
            EitherOrBoth::Both(a, b) => (a - b).complete(),
            EitherOrBoth::Left(a) => a.clone(),
            EitherOrBoth::Right(b) => (-b).complete(),
        }))
    }
}

impl Mul for &IntPoly {
    type Output = IntPoly;

    fn mul(self, other: Self) -> IntPoly {
        if self.is_zero() || other.is_zero() {
            return IntPoly::zero();
        } else if let Some(product) = packed_product(self, other) {
            return product;
        }
        let mut sums = vec![Small::ZERO; self.degree() + other.degree() + 1];
        let right = other.small_coeffs();
        for (i, a) in self.coeffs.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            let a = Small::from(a);
            for (sum, b) in sums[i..].iter_mut().zip(&right).filter(|(_, b)| b.sign().is_ne()) {
                sum.add_product(&a, b);
            }
        }
        IntPoly {
            coeffs: sums.iter_mut().map(|sum| std::mem::replace(sum, Small::ZERO).into()).collect(),
        }
    }
}

impl Neg for IntPoly {
    type Output = IntPoly;

    fn neg(mut self) -> IntPoly {
        self.coeffs.iter_mut().for_each(NegAssign::neg_assign);
        self
    }
}
