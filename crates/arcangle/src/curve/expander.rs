//! Exact arithmetic on what a formula denotes, with the size of each result checked beforehand.

use arcangle_algebra::{IntPoly, RationalFunction};
use rug::{Integer, Rational};

use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};

/// Counts the work of expanding one input, and checks each result against the limits.
#[derive(Debug)]
pub(crate) struct Expander<'a> {
    pub(crate) limits: &'a Limits,
    pub(crate) spent: u64,
}

/// Roughly the machine words that an operation reads, with some overhead for each term.
fn words(f: &RationalFunction) -> u64 {
    let terms = f.numerator().coeffs().iter().chain(f.denominator().coeffs());
    terms.map(|c| if c.is_zero() { 1 } else { 4 + u64::from(c.significant_bits() / 64) }).sum()
}

impl<'a> Expander<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Self {
        Self { limits, spent: 0 }
    }

    pub(crate) fn charge(&mut self, work: u64) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(work).saturating_add(1000);
        self.limits.check(Limit::Expansion, self.spent, "the work of expanding the input")
    }

    /// Pays for an operation, and for the gcd that brings its result to lowest terms.
    fn combine(
        &mut self,
        [a, b]: [&RationalFunction; 2],
        work: u64,
        op: impl FnOnce() -> RationalFunction,
    ) -> Result<RationalFunction, Error> {
        let below = a.denominator().degree() + b.denominator().degree();
        let limbs = u64::from(a.bits() / 64 + b.bits() / 64) + 2;
        let terms = (a.degree() + b.degree() + 1) as u64;
        let gcd = match below {
            0 if a.denominator().bits().max(b.denominator().bits()) <= 1 => 0,
            0 => terms * limbs * limbs,
            _ => (terms * limbs).saturating_pow(2).saturating_mul(2),
        };
        self.charge(work.saturating_add(gcd))?;
        let result = op();
        self.limits.check_function(&result)?;
        Ok(result)
    }

    pub(crate) fn add(
        &mut self,
        a: &RationalFunction,
        b: &RationalFunction,
    ) -> Result<RationalFunction, Error> {
        self.combine([a, b], 30 * (words(a) + words(b)), || a + b)
    }

    pub(crate) fn mul(
        &mut self,
        a: &RationalFunction,
        b: &RationalFunction,
    ) -> Result<RationalFunction, Error> {
        self.combine([a, b], words(a).saturating_mul(words(b) + 30), || a * b)
    }

    /// Each coefficient of pⁿ is at most the nth power of the sum of p's in size.
    pub(crate) fn pow(
        &mut self,
        base: &RationalFunction,
        exponent: &Integer,
    ) -> Result<RationalFunction, Error> {
        let log_norm = |p: &IntPoly| {
            let (mantissa, power) =
                p.coeffs().iter().map(|c| c.clone().abs()).sum::<Integer>().to_f64_exp();
            (mantissa.log2() + f64::from(power)).max(0.0)
        };
        let size = exponent.to_f64().abs().min(1e30);
        let bits = (size * log_norm(base.numerator()).max(log_norm(base.denominator()))) as u64;
        let degree = (size * base.degree() as f64) as u64;
        self.limits.check_size(degree, bits)?;
        let Some(count) = exponent.as_abs().to_u32().filter(|_| bits < 1 << 31) else {
            return Err(self.limits.refuse(Limit::Degree, "the exponent is too large"));
        };
        self.charge((degree + 1).saturating_mul(4 + bits / 64).saturating_pow(2) / 2)?;
        Ok(if exponent.is_negative() { base.recip()?.pow(count) } else { base.pow(count) })
    }

    pub(crate) fn constant(&mut self, value: Rational) -> Result<RationalFunction, Error> {
        self.limits.check_number(&value)?;
        self.charge(
            u64::from(
                value.numer().significant_bits() / 32 + value.denom().significant_bits() / 32,
            )
            .pow(2),
        )?;
        Ok(RationalFunction::constant(value))
    }
}
