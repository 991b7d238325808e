//! A number as a sum over the basis of its tower, for a caller that writes or rebuilds it.

use rug::Rational;

use crate::field::tower::{FieldElement, Number, Origin, Repr};

/// A rational that is not zero, times powers of distinct generators.
#[derive(Clone, Debug)]
pub struct Monomial {
    /// The rational.
    pub coefficient: Rational,
    /// The powers, lowest level first.
    pub powers: Vec<GeneratorPower>,
}

/// A power of a generator, as `base` to the `exponent`.
#[derive(Clone, Debug)]
pub struct GeneratorPower {
    /// The positive radicand if the generator is a root, and otherwise the generator.
    pub base: FieldElement,
    /// Between 0 and 1 for a root, and otherwise a positive integer.
    pub exponent: Rational,
}

impl FieldElement {
    /// The terms whose sum it is, with the rational one first. They are independent over ℚ.
    #[doc(hidden)]
    pub fn monomials(&self) -> Vec<Monomial> {
        let (extension, parts) = match &self.0 {
            Number::Rational(x) if !x.is_zero() => {
                return vec![Monomial { coefficient: x.clone(), powers: Vec::new() }];
            }
            Number::Irrational(p) => match &p.0 {
                Repr::Ext(extension, parts) => (extension, parts),
                _ => return p.coeff(0).monomials(),
            },
            Number::Rational(_) => return Vec::new(),
        };
        let mut monomials = Vec::new();
        for (part, k) in parts.iter().zip(0u32..) {
            let power = (k > 0).then(|| match &extension.origin {
                Origin::Root { radicand, order } => {
                    GeneratorPower { base: radicand.clone(), exponent: (k, *order).into() }
                }
                _ => GeneratorPower { base: extension.generator(), exponent: k.into() },
            });
            for mut monomial in Self::of(part.clone()).monomials() {
                monomial.powers.extend(power.clone());
                monomials.push(monomial);
            }
        }
        monomials
    }
}
