//! Exact arithmetic on what a formula denotes, with the size of each result checked beforehand.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly, IntPoly, NumberField};
use rug::{Integer, Rational};

use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};

/// Counts the work of expanding one input, and checks each result against the limits.
#[derive(Debug)]
pub(crate) struct Expander<'a> {
    pub(crate) limits: &'a Limits,
    pub(crate) spent: u64,
    /// The field of the numbers met so far.
    pub(crate) field: NumberField,
}

/// Roughly the machine words that an operation reads, with some overhead for each term.
fn words(f: &FieldFunction) -> u64 {
    let size = |c: &Integer| if c.is_zero() { 1 } else { 4 + u64::from(c.significant_bits() / 64) };
    let words = |p: &FieldPoly| match p.as_integer() {
        Some(p) => p.coeffs().iter().map(size).sum(),
        None => ((p.degree() + 1) * p.field_degree()) as u64 * (8 + u64::from(p.bits() / 64)),
    };
    words(f.numerator()) + words(f.denominator())
}

impl<'a> Expander<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Self {
        Self { limits, spent: 0, field: limits.field() }
    }

    pub(crate) fn charge(&mut self, work: u64) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(work).saturating_add(1000);
        self.limits.check(Limit::Expansion, self.spent, "the work of expanding the input")
    }

    /// Pays for a polynomial that was made elsewhere, and is kept.
    pub(crate) fn hold(&mut self, p: &FieldPoly) -> Result<(), Error> {
        let (terms, limbs) = (p.degree() as u64 + 1, u64::from(p.bits() / 64) + 1);
        self.charge((terms * limbs).saturating_mul(limbs + 10 * terms))
    }

    /// Pays for an operation, and for the gcd that brings its result to lowest terms.
    fn combine(
        &mut self,
        [a, b]: [&FieldFunction; 2],
        work: u64,
        op: impl FnOnce() -> FieldFunction,
    ) -> Result<FieldFunction, Error> {
        let below = a.denominator().degree() + b.denominator().degree();
        let limbs = u64::from(a.bits() / 64 + b.bits() / 64) + 2;
        let terms = (a.degree() + b.degree() + 1) as u64;
        let gcd = match below {
            0 if a.denominator().bits().max(b.denominator().bits()) <= 1 => 0,
            0 => terms * limbs * limbs,
            _ => (terms * limbs).saturating_pow(2).saturating_mul(2),
        };
        let field = a.field_degree().max(b.field_degree()) as u64;
        self.charge(work.saturating_add(gcd.saturating_mul(field * field)))?;
        let result = op();
        self.limits.check_function(&result)?;
        Ok(result)
    }

    pub(crate) fn add(
        &mut self,
        a: &FieldFunction,
        b: &FieldFunction,
    ) -> Result<FieldFunction, Error> {
        self.combine([a, b], 30 * (words(a) + words(b)), || a + b)
    }

    pub(crate) fn mul(
        &mut self,
        a: &FieldFunction,
        b: &FieldFunction,
    ) -> Result<FieldFunction, Error> {
        self.combine([a, b], words(a).saturating_mul(words(b) + 30), || a * b)
    }

    /// Each coefficient of pⁿ is at most the nth power of the sum of p's in size.
    pub(crate) fn pow(
        &mut self,
        base: &FieldFunction,
        exponent: &Integer,
    ) -> Result<FieldFunction, Error> {
        let Some(parts) = base.numerator().as_integer().zip(base.denominator().as_integer()) else {
            return self.pow_by_squaring(base, exponent);
        };
        let log_norm = |p: &IntPoly| {
            let (mantissa, power) =
                p.coeffs().iter().map(|c| c.clone().abs()).sum::<Integer>().to_f64_exp();
            (mantissa.log2() + f64::from(power)).max(0.0)
        };
        let size = exponent.to_f64().abs().min(1e30);
        let bits = (size * log_norm(parts.0).max(log_norm(parts.1))) as u64;
        let degree = (size * base.degree() as f64) as u64;
        self.limits.check_size(degree, bits)?;
        let Some(count) = exponent.as_abs().to_u32().filter(|_| bits < 1 << 31) else {
            return Err(self.limits.refuse(Limit::Degree, "the exponent is too large"));
        };
        self.charge((degree + 1).saturating_mul(4 + bits / 64).saturating_pow(2) / 2)?;
        Ok(if exponent.is_negative() { base.recip()?.pow(count) } else { base.pow(count) })
    }

    /// Over a number field, each product is checked as it is made.
    fn pow_by_squaring(
        &mut self,
        base: &FieldFunction,
        exponent: &Integer,
    ) -> Result<FieldFunction, Error> {
        let (base, size) =
            (if exponent.is_negative() { base.recip()? } else { base.clone() }, exponent.as_abs());
        (0..size.significant_bits()).rev().try_fold(FieldFunction::constant(1), |power, bit| {
            let square = self.mul(&power, &power)?;
            if size.get_bit(bit) { self.mul(&square, &base) } else { Ok(square) }
        })
    }

    pub(crate) fn constant(&mut self, value: Rational) -> Result<FieldFunction, Error> {
        self.limits.check_number(&value)?;
        self.charge(
            u64::from(
                value.numer().significant_bits() / 32 + value.denom().significant_bits() / 32,
            )
            .pow(2),
        )?;
        Ok(FieldFunction::constant(value))
    }

    /// Asks the field for a number, given in terms of one with this many bits. That may take the
    /// factoring of a norm.
    pub(crate) fn adjoin(
        &mut self,
        bits: u32,
        make: impl FnOnce(&mut NumberField) -> Result<FieldElement, arcangle_algebra::Error>,
    ) -> Result<FieldElement, Error> {
        let size = (self.field.degree() as u64).pow(2).saturating_mul(1 + u64::from(bits / 16));
        self.charge(size.saturating_mul(size + 1000))?;
        let number = make(&mut self.field)?;
        self.limits.check_element(&number).map(|()| number)
    }
}
