//! Hermite's reduction: an exact primitive of N/D, up to a sum of logarithms.

use arcangle_algebra::{Cancel, FieldPoly};
use itertools::Itertools;

use crate::algorithm::speed::cofactor;
use crate::base::error::Error;

/// One round, which lowers the order of each repeated pole.
struct Round {
    /// The product of the factors that are still repeated, and what the denominator has besides them.
    repeated: FieldPoly,
    single: FieldPoly,
    /// −D*·D⁻′/D⁻, and its inverse modulo `repeated`.
    slope: FieldPoly,
    inverse: FieldPoly,
    /// What brings the round's fraction to the common denominator.
    scale: FieldPoly,
}

/// What the reduction needs of a denominator D = D*·D⁻, where D* is its squarefree part.
pub(super) struct Reduction {
    denominator: FieldPoly,
    pub(super) simple: FieldPoly,
    pub(super) below: FieldPoly,
    rounds: Vec<Round>,
}

/// The inverse of a modulo m, to which it is coprime. Monic remainders grow only linearly.
fn inverse(a: &FieldPoly, m: &FieldPoly, cancel: &Cancel) -> Result<FieldPoly, Error> {
    let (mut earlier, mut later) =
        ([m.clone(), FieldPoly::zero()], [a.div_rem(m)?.1, FieldPoly::constant(1)]);
    loop {
        cancel.check()?;
        let scale = later[0].leading().recip()?;
        later = later.map(|p| p.scaled(&scale));
        if later[0].is_constant() {
            return Ok(later[1].clone());
        }
        let (quotient, rest) = earlier[0].div_rem(&later[0])?;
        let next = [rest, &earlier[1] - &(&quotient * &later[1])];
        earlier = std::mem::replace(&mut later, next);
    }
}

impl Reduction {
    pub(super) fn new(denominator: &FieldPoly, cancel: &Cancel) -> Result<Self, Error> {
        let below = denominator.gcd(&denominator.derivative());
        let (simple, mut left, mut rounds) =
            (cofactor(denominator, &below)?, below.clone(), Vec::new());
        while !left.is_constant() {
            let next = left.gcd(&left.derivative());
            let (repeated, slope) =
                (cofactor(&left, &next)?, -cofactor(&(&simple * &left.derivative()), &left)?);
            let (single, scale) = (cofactor(&simple, &repeated)?, cofactor(&below, &left)?);
            rounds.push(Round {
                inverse: inverse(&slope, &repeated, cancel)?,
                repeated,
                single,
                slope,
                scale,
            });
            left = next;
        }
        Ok(Self { denominator: denominator.clone(), simple, below, rounds })
    }

    /// [P, U, V] with ∫ N/D = P + U/D⁻ + ∫ V/D*. Each is linear in N.
    pub(super) fn reduce(&self, numerator: &FieldPoly) -> Result<[FieldPoly; 3], Error> {
        let ((whole, mut rest), mut above) =
            (numerator.div_rem(&self.denominator)?, FieldPoly::zero());
        for Round { repeated, single, slope, inverse, scale } in &self.rounds {
            // With rest = B·slope + C·repeated, the fraction B over what is left of D⁻ comes out.
            let b = (&rest.div_rem(repeated)?.1 * inverse).div_rem(repeated)?.1;
            rest = &cofactor(&(&rest - &(&b * slope)), repeated)? - &(&b.derivative() * single);
            above = &above + &(&b * scale);
        }
        let terms = whole.coeffs().into_iter().zip(1..).map(|(c, k)| &c * &(1, k).into());
        Ok([FieldPoly::new([0.into()].into_iter().chain(terms).collect_vec()), above, rest])
    }
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::{FieldFunction, IntPoly};

    use super::*;

    #[test]
    fn the_parts_differentiate_to_the_integrand() {
        let poly = |coeffs: &[i32]| FieldPoly::from(IntPoly::new(coeffs.iter().copied()));
        let over = |a: &FieldPoly, b: &FieldPoly| FieldFunction::new(a.clone(), b.clone()).unwrap();
        for (i, j, k) in itertools::iproduct!(0..4, 0..3, [0, 3, 17]) {
            let denominator = &(&poly(&[2, 1, 3]).pow(i) * &poly(&[5, -2]).pow(j)) * &poly(&[-6]);
            let (numerator, reduction) =
                (poly(&[1, 7]).pow(k), Reduction::new(&denominator, &Cancel::new()).unwrap());
            let [whole, above, rest] = reduction.reduce(&numerator).unwrap();
            let rational =
                (&FieldFunction::from(whole) + &over(&above, &reduction.below)).derivative();
            assert_eq!(&rational + &over(&rest, &reduction.simple), over(&numerator, &denominator));
            assert!(rest.is_zero() || rest.degree() < reduction.simple.degree());
        }
    }
}
