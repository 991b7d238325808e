//! A small real field that grows by roots, each in the form in which a person would write it.

use arcangle_algebra::{FieldElement, FieldPoly, GeneratorPower, NumberField};
use rug::{Complete, Rational};

use crate::tasks::explain::formula::terms::content;
use crate::tasks::explain::radicals::Surd;

/// No root is taken of a number whose bits, times the square of the field's degree, are more than
/// this. The work is that of factoring a norm, whose size is about that product.
const MAX_RADICAND_SIZE: usize = 1 << 14;

/// A number field within a limit on its degree. Only its own numbers may be combined: any other
/// must first be adopted or imported, since mixing two towers has no limit.
#[derive(Clone)]
pub(crate) struct Field(NumberField);

pub(crate) fn quotient(a: &FieldElement, b: &FieldElement) -> Option<FieldElement> {
    Some(a * &b.recip().ok()?)
}

pub(crate) fn power(x: &FieldElement, exponent: u32) -> FieldElement {
    FieldPoly::from(x.clone()).pow(exponent).coeff(0)
}

/// The positive rational by which x is a multiple of a number with coprime integer coordinates.
pub(crate) fn rational_content(x: &FieldElement) -> Rational {
    content(x.monomials().iter().map(|monomial| &monomial.coefficient))
}

impl Field {
    /// The rationals, with room to grow to this degree.
    pub(crate) fn new(max_degree: usize) -> Self {
        Self(NumberField::new().max_degree(max_degree))
    }

    /// A polynomial of any field as one of this, which takes over its whole tower if it can.
    pub(crate) fn adopt(&mut self, p: &FieldPoly) -> Option<FieldPoly> {
        self.0.embed_poly(p).ok()
    }

    /// A number of any field as one of this, which grows only by the roots that the number shows.
    ///
    /// The recursion ends because a radicand lies lower in its tower.
    pub(crate) fn import(&mut self, x: &FieldElement) -> Option<FieldElement> {
        let mut sum = FieldElement::default();
        for monomial in x.monomials() {
            let mut product = FieldElement::from(monomial.coefficient);
            for GeneratorPower { base, exponent } in monomial.powers {
                let generator = match exponent.denom().to_u32()? {
                    1 => self.0.embed(&base).ok()?,
                    order => {
                        let radicand = self.import(&base)?;
                        self.root(&radicand, order)?
                    }
                };
                product = &product * &power(&generator, exponent.numer().to_u32()?);
            }
            sum = &sum + &product;
        }
        Some(sum)
    }

    /// The real root of this order of one of its numbers.
    pub(crate) fn root(&mut self, x: &FieldElement, order: u32) -> Option<FieldElement> {
        if order.is_multiple_of(2) {
            // This ends because the order falls.
            let square_root = self.square_root(x)?;
            return self.root(&square_root, order / 2);
        }
        if order == 1 { Some(x.clone()) } else { self.adjoin_root(x, order) }
    }

    fn adjoin_root(&mut self, x: &FieldElement, order: u32) -> Option<FieldElement> {
        let size = x.bits() as usize * self.0.degree().pow(2);
        if size > MAX_RADICAND_SIZE { None } else { self.0.root(x, order).ok() }
    }

    /// √x, with integers and no square under the root, and no root under a root that can be avoided.
    pub(crate) fn square_root(&mut self, x: &FieldElement) -> Option<FieldElement> {
        if x.as_rational().is_some() || x.sign().is_lt() {
            return self.adjoin_root(x, 2);
        }
        if let Some(root) = self.denested_root(x) {
            return Some(root);
        }
        // √(p/q) = √(pq)/q.
        let content = rational_content(x);
        let outside = Surd::new((content.numer() * content.denom()).complete()).outside;
        let scale = Rational::from((outside, content.denom()));
        let radicand = x * &scale.clone().square().recip().into();
        Some(&self.adjoin_root(&radicand, 2)? * &scale.into())
    }

    /// √(a + b) = √((a + n)/2) ± √((a − n)/2), if a, b² and n = √(a² − b²) are rational. The sign is b's.
    fn denested_root(&mut self, x: &FieldElement) -> Option<FieldElement> {
        let first = x.monomials().into_iter().next().filter(|first| first.powers.is_empty())?;
        let a = first.coefficient;
        let b = x - &a.clone().into();
        let norm = a.clone().square() - (&b * &b).as_rational()?;
        let product = (norm.numer() * norm.denom()).complete();
        if !product.is_perfect_square() {
            return None;
        }
        let n = Rational::from((product.sqrt(), norm.denom()));
        let larger = self.adjoin_root(&((a.clone() + &n) / 2u32).into(), 2)?;
        let smaller = self.adjoin_root(&((a - n) / 2u32).into(), 2)?;
        Some(&larger + &(&smaller * &(b.sign() as i32).into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tasks::explain::formula::terms::Terms;

    #[test]
    fn a_root_is_nested_only_where_it_must_be() {
        for (a, b, expected) in [
            (2, 1, "(sqrt(2) + sqrt(6))/2"),
            (7, -4, "2 - sqrt(3)"),
            (-4, 4, "2*sqrt(sqrt(3) - 1)"),
            (0, 9, "3*3^(1/4)"),
        ] {
            let mut field = Field::new(8);
            let x = &(&field.square_root(&3.into()).unwrap() * &b.into()) + &a.into();
            assert_eq!(Terms::of_number(&field.square_root(&x).unwrap()).formula(), expected);
        }
        assert!(Field::new(8).root(&2.into(), 16).is_none());
    }
}
