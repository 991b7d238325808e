//! Sums of terms with algebraic coefficients, in the shortest of their usual spellings.

use std::collections::BTreeMap;

use arcangle_algebra::{FieldElement, FieldPoly, GeneratorPower, Monomial};
use itertools::Itertools;
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::tasks::explain::plain::{grouped, power, sum, times};
use crate::tasks::explain::radicals::prime_powers;

/// A rational times some plain formulas, each of which is one factor.
#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) coefficient: Rational,
    pub(crate) factors: Vec<String>,
}

/// A sum of terms, none of which is zero.
#[derive(Clone, Default)]
pub(crate) struct Terms(Vec<Term>);

/// A product of powers, in which those of one base are collected.
#[derive(Default)]
struct Powers {
    /// The exponents of primes, and of integers that were not factored.
    of_integers: BTreeMap<Integer, Rational>,
    /// The exponents of other numbers, by their formulas.
    of_others: BTreeMap<String, Rational>,
}

/// A positive power of any formula.
fn raised(base: &str, exponent: &Rational) -> String {
    if *exponent == Rational::from((1, 2)) {
        return format!("sqrt({base})");
    }
    let base = if base.contains(['*', '^']) && !base.starts_with("CRootOf") {
        format!("({base})")
    } else {
        grouped(base)
    };
    match exponent.numer().to_u32() {
        Some(whole) if exponent.is_integer() => power(&base, whole),
        _ => format!("{base}^({exponent})"),
    }
}

impl Powers {
    /// Multiplies by a power. A root of a product of roots is taken apart.
    ///
    /// The recursion ends because a radicand lies lower in its tower.
    fn multiply(&mut self, base: &FieldElement, exponent: Rational) {
        let is_root = |power: &GeneratorPower| !power.exponent.is_integer();
        match &base.monomials()[..] {
            [Monomial { coefficient, powers }] if powers.iter().all(is_root) => {
                for (n, sign) in [(coefficient.numer(), 1), (coefficient.denom(), -1)] {
                    for (prime, count) in prime_powers(n) {
                        let gain = exponent.clone() * count * sign;
                        *self.of_integers.entry(prime).or_default() += gain;
                    }
                }
                for inner in powers {
                    self.multiply(&inner.base, exponent.clone() * &inner.exponent);
                }
            }
            _ => {
                // A generator that is no root has the only spelling that its field gives it.
                let formula = match exponent.is_integer() {
                    true => base.to_string(),
                    false => Terms::of_number(base).spelled_out(),
                };
                *self.of_others.entry(formula).or_default() += exponent;
            }
        }
    }

    /// The product with a rational, with one root for each exponent.
    fn into_term(self, mut coefficient: Rational) -> Term {
        let mut radicands: BTreeMap<Rational, Integer> = BTreeMap::new();
        for (base, exponent) in self.of_integers {
            let (fraction, whole) = exponent.fract_floor(Integer::new());
            coefficient *= Rational::from(&base).pow(whole.to_i32().unwrap_or(0));
            if !fraction.is_zero() {
                *radicands.entry(fraction).or_insert_with(|| 1.into()) *= base;
            }
        }
        let roots = radicands.iter().map(|(exponent, n)| raised(&n.to_string(), exponent));
        let others = self.of_others.iter().map(|(base, exponent)| raised(base, exponent));
        Term { coefficient, factors: roots.chain(others).collect() }
    }
}

impl Term {
    fn of_monomial(monomial: Monomial) -> Self {
        let mut product = Powers::default();
        for GeneratorPower { base, exponent } in monomial.powers {
            product.multiply(&base, exponent);
        }
        product.into_term(monomial.coefficient)
    }

    /// Its product with a formula that is one factor.
    pub(crate) fn times(mut self, factor: &str) -> Self {
        if factor != "1" {
            self.factors.push(factor.into());
        }
        self
    }

    pub(crate) fn formula(&self) -> String {
        let product = if self.factors.is_empty() { "1".into() } else { self.factors.join("*") };
        times(&self.coefficient.clone().into(), &product)
    }
}

/// The positive rational that leaves coprime integers when these are divided by it.
pub(crate) fn content<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let mut numerator = Integer::new();
    let mut denominator = Integer::from(1);
    for x in numbers {
        numerator.gcd_mut(x.numer());
        denominator.lcm_mut(x.denom());
    }
    (numerator, denominator).into()
}

impl FromIterator<Term> for Terms {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        Self(terms.into_iter().filter(|term| !term.coefficient.is_zero()).collect())
    }
}

impl IntoIterator for Terms {
    type Item = Term;
    type IntoIter = std::vec::IntoIter<Term>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl Terms {
    pub(crate) fn of_number(x: &FieldElement) -> Self {
        let terms = x.monomials().into_iter().map(Term::of_monomial);
        // The order does not depend on how the field was built.
        terms.sorted_by_key(|term| (term.factors.concat().len(), term.factors.clone())).collect()
    }

    /// By falling powers.
    pub(crate) fn of_polynomial(p: &FieldPoly, variable: &str) -> Self {
        let terms = p.coeffs().into_iter().enumerate().rev().flat_map(|(k, coefficient)| {
            let monomial = power(variable, k as u32);
            Self::of_number(&coefficient).into_iter().map(move |term| term.times(&monomial))
        });
        terms.collect()
    }

    /// The terms one after another, with a positive one first if there is one.
    pub(crate) fn spelled_out(&self) -> String {
        let mut terms = self.0.iter().collect_vec();
        if let Some(positive) = terms.iter().position(|term| term.coefficient.is_positive()) {
            terms[..=positive].rotate_right(1);
        }
        sum(terms.into_iter().map(Term::formula))
    }

    /// The sum as one term: what all terms share, times the rest in brackets.
    pub(crate) fn factored(mut self) -> Term {
        let mut shared = match &self.0[..] {
            [] => return Term { coefficient: Rational::new(), factors: Vec::new() },
            [only] => return only.clone(),
            [first, ..] => first.factors.clone(),
        };
        shared.retain(|factor| self.0.iter().all(|term| term.factors.contains(factor)));
        let mut coefficient = content(self.0.iter().map(|term| &term.coefficient));
        if self.0.iter().all(|term| term.coefficient.is_negative()) {
            coefficient = -coefficient;
        }
        for term in &mut self.0 {
            term.coefficient /= &coefficient;
            term.factors.retain(|factor| !shared.contains(factor));
        }
        Term { coefficient, factors: shared }.times(&format!("({})", self.spelled_out()))
    }

    /// The shorter of the two spellings. Terms with one denominator are always put over it.
    pub(crate) fn formula(&self) -> String {
        let spelled_out = self.spelled_out();
        let factored = self.clone().factored().formula();
        let denominator = self.0.iter().map(|term| term.coefficient.denom()).all_equal_value();
        let is_one_fraction = denominator.is_ok_and(|denominator| *denominator > 1);
        if is_one_fraction || factored.len() < spelled_out.len() { factored } else { spelled_out }
    }
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::NumberField;

    use super::*;

    #[test]
    fn roots_are_collected_whatever_the_tower_is() {
        let mut field = NumberField::new();
        let six = field.root(&6.into(), 2).unwrap();
        let fourth = field.root(&27.into(), 4).unwrap();
        let two = field.root(&2.into(), 2).unwrap();
        let written = |x: FieldElement| Terms::of_number(&x).formula();
        assert_eq!(written(&six * &two), "2*sqrt(3)");
        assert_eq!(written(fourth.recip().unwrap()), "3^(1/4)/3");
        assert_eq!(written(&(&two * &(13, 27).into()) - &(8, 27).into()), "(13*sqrt(2) - 8)/27");
        assert_eq!(written(&FieldElement::from(4) - &(&six * &two)), "4 - 2*sqrt(3)");
    }
}
