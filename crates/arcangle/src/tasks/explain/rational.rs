//! Rational functions and their primitives, written in a notation.
//!
//! A numerator may hold the symbol γ, so it is given by its coefficients of 1, γ, γ², …, each a
//! polynomial in the variable. A denominator never holds γ.

use arcangle_algebra::{FieldElement, FieldPoly};
use itertools::Itertools;
use rug::{Integer, Rational};

use crate::algorithm::speed::cofactor;
use crate::base::error::Error;
use crate::tasks::explain::hermite::Parts;
use crate::tasks::explain::notation::Notation;
use crate::tasks::explain::plain::{factored, grouped, in_powers_of_gamma, sum};

fn all_scaled(polynomials: &[FieldPoly], factor: &FieldElement) -> Vec<FieldPoly> {
    polynomials.iter().map(|p| p.scaled(factor)).collect()
}

/// The positive factor that turns the coefficients of all these polynomials into coprime integers.
fn clearing_factor<'a>(polynomials: impl Iterator<Item = &'a FieldPoly> + Clone) -> Rational {
    let multiple = polynomials.clone().fold(Integer::from(1), |lcm, p| lcm.lcm(&p.denominator()));
    let contents = polynomials.map(|p| p.scaled(&multiple.clone().into()).integer_content());
    let divisor = contents.fold(Integer::new(), |gcd, content| gcd.gcd(&content));
    Rational::from((multiple, divisor))
}

/// A quotient in lowest terms, with integer coefficients and its sign in front.
pub(super) struct Quotient {
    sign: &'static str,
    /// A plain formula.
    numerator: String,
    /// A plain formula.
    denominator: String,
}

impl Quotient {
    pub(super) fn new(
        numerator: &[FieldPoly],
        denominator: &FieldPoly,
        variable: &str,
    ) -> Result<Self, Error> {
        let Some(first) = numerator.iter().find(|c| !c.is_zero()) else {
            return Ok(Self { sign: "", numerator: "0".into(), denominator: "1".into() });
        };
        let numerator_sign = first.leading().sign() as i32;
        let denominator_sign = denominator.leading().sign() as i32;

        let common = numerator.iter().fold(denominator.clone(), |common, c| common.gcd(c));
        let numerator: Vec<_> = numerator.iter().map(|c| cofactor(c, &common)).try_collect()?;
        let denominator = cofactor(denominator, &common)?;
        let clearing = clearing_factor(numerator.iter().chain([&denominator]));

        let denominator = denominator.scaled(&(clearing.clone() * denominator_sign).into());
        // A polynomial keeps its signs in its terms.
        let is_negated = !denominator.is_one() && numerator_sign != denominator_sign;
        let sign = if is_negated { numerator_sign } else { denominator_sign };
        let numerator = all_scaled(&numerator, &(clearing * sign).into());

        Ok(Self {
            sign: if is_negated { "-" } else { "" },
            numerator: in_powers_of_gamma(&numerator, variable),
            denominator: factored(&denominator, variable),
        })
    }

    /// Its product with a plain formula that is one factor.
    pub(super) fn times(self, factor: &str) -> Self {
        let numerator = match self.numerator.as_str() {
            "0" => return self,
            "1" => factor.into(),
            "-1" => format!("-{factor}"),
            other => format!("{}*{factor}", grouped(other)),
        };
        Self { numerator, ..self }
    }

    /// Its plain formula.
    pub(super) fn formula(&self) -> String {
        let Self { sign, numerator, denominator } = self;
        format!("{sign}{}", Notation::Text.fraction(numerator, denominator))
    }
}

impl Notation {
    /// A [`Quotient`] in this notation.
    pub(super) fn quotient(
        self,
        numerator: &[FieldPoly],
        denominator: &FieldPoly,
        variable: &str,
    ) -> Result<String, Error> {
        let Quotient { sign, numerator, denominator } =
            Quotient::new(numerator, denominator, variable)?;
        Ok(format!("{sign}{}", self.fraction(&self.math(&numerator), &self.math(&denominator))))
    }

    /// The product of a coefficient and one factor, as a term of a sum.
    fn term(self, coefficient: &str, factor: &str) -> String {
        if coefficient == "0" {
            return "0".into();
        }
        match coefficient.strip_prefix('-') {
            Some(size) if !size.contains(' ') => format!("-{}", self.product(size, factor)),
            _ => self.product(coefficient, factor),
        }
    }

    /// A primitive whose logarithms are a sum over complex roots.
    pub(super) fn primitive(self, parts: &Parts, variable: &str) -> Result<String, Error> {
        let Parts { polynomial, rational, repeated, logarithmic, squarefree } = parts;
        let mut terms = vec![
            self.quotient(polynomial, &FieldPoly::constant(1), variable)?,
            self.quotient(rational, repeated, variable)?,
        ];
        if logarithmic.iter().any(|c| !c.is_zero()) {
            terms.push(self.complex_logarithms(logarithmic, squarefree, variable)?);
        }
        Ok(sum(terms))
    }

    /// ∫ v/q for a squarefree q: the sum of v(ρ)/q′(ρ)·log(t − ρ) over its roots ρ.
    fn complex_logarithms(
        self,
        v: &[FieldPoly],
        q: &FieldPoly,
        variable: &str,
    ) -> Result<String, Error> {
        let residue = self.quotient(v, &q.derivative(), "rho")?;
        let summand = self.term(&residue, &self.math(&format!("log({variable} - rho)")));
        Ok(self.root_sum(&self.math(&q.formula("rho")), &summand))
    }
}
