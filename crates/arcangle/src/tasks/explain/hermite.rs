//! Hermite's reduction: an exact primitive of N/D, up to a sum of logarithms.
//!
//! Write D = D*·D⁻, where D* is the squarefree part. Then ∫ N/D = P + U/D⁻ + ∫ V/D* for polynomials
//! P, U and V. Finding them takes only greatest common divisors, and no roots.

use arcangle_algebra::{Cancel, FieldElement, FieldPoly};
use itertools::Itertools;

use crate::algorithm::speed::cofactor;
use crate::base::error::Error;

/// One round of the reduction. It starts from a fraction over D*·E, for a divisor E of D⁻, and lowers
/// the order of each multiple pole by one.
struct Round {
    /// The squarefree part of E: the poles that are still multiple.
    multiple: FieldPoly,
    /// The other factors of D*.
    simple: FieldPoly,
    /// −D*·E′/E.
    slope: FieldPoly,
    /// The inverse of `slope` modulo `multiple`.
    inverse_slope: FieldPoly,
    /// D⁻/E, which brings a fraction over E to the common denominator.
    scale: FieldPoly,
}

/// The part of the reduction that depends on D alone, and so serves every numerator.
pub(super) struct Reduction {
    denominator: FieldPoly,
    /// D*.
    squarefree: FieldPoly,
    /// D⁻.
    repeated: FieldPoly,
    rounds: Vec<Round>,
}

/// The polynomials of ∫ N/D = P + U/D⁻ + ∫ V/D*. Each is linear in N.
struct Reduced {
    /// P.
    polynomial: FieldPoly,
    /// U.
    rational: FieldPoly,
    /// V, which has a lower degree than D*.
    logarithmic: FieldPoly,
}

/// The same for an N that holds a symbol γ. P, U and V are given by their coefficients of 1, γ, γ², ….
pub(super) struct Parts {
    pub(super) polynomial: Vec<FieldPoly>,
    pub(super) rational: Vec<FieldPoly>,
    /// D⁻.
    pub(super) repeated: FieldPoly,
    pub(super) logarithmic: Vec<FieldPoly>,
    /// D*.
    pub(super) squarefree: FieldPoly,
}

impl Parts {
    /// About the length of ∫ V/D* as a sum over complex roots, which shows V once and D* twice.
    pub(super) fn sum_bytes(&self) -> usize {
        let shown = self.logarithmic.iter().chain([&self.squarefree; 2]);
        shown.map(|p| p.formula("t").len()).sum()
    }
}

/// A remainder in Euclid's algorithm on a and a modulus, to which `multiplier`·a is congruent.
struct EuclidRow {
    remainder: FieldPoly,
    multiplier: FieldPoly,
}

/// The inverse of a modulo a polynomial to which it is coprime.
pub(super) fn inverse(
    a: &FieldPoly,
    modulus: &FieldPoly,
    cancel: &Cancel,
) -> Result<FieldPoly, Error> {
    let mut earlier = EuclidRow { remainder: modulus.clone(), multiplier: FieldPoly::zero() };
    let (_, remainder) = a.div_rem(modulus)?;
    let mut later = EuclidRow { remainder, multiplier: FieldPoly::constant(1) };
    // This ends because the degree of the remainders falls.
    loop {
        cancel.check()?;
        // The coefficients of monic remainders grow only linearly in length.
        let scale = later.remainder.leading().recip()?;
        later.remainder = later.remainder.scaled(&scale);
        later.multiplier = later.multiplier.scaled(&scale);
        if later.remainder.is_constant() {
            return Ok(later.multiplier);
        }
        let (quotient, remainder) = earlier.remainder.div_rem(&later.remainder)?;
        let multiplier = &earlier.multiplier - &(&quotient * &later.multiplier);
        earlier = later;
        later = EuclidRow { remainder, multiplier };
    }
}

/// The primitive of a polynomial that is zero at 0.
fn integrated(p: &FieldPoly) -> FieldPoly {
    let terms = p.coeffs().into_iter().zip(1..).map(|(c, exponent)| &c * &(1, exponent).into());
    FieldPoly::new([FieldElement::from(0)].into_iter().chain(terms).collect_vec())
}

impl Reduction {
    pub(super) fn new(denominator: &FieldPoly, cancel: &Cancel) -> Result<Self, Error> {
        let repeated = denominator.gcd(&denominator.derivative());
        let squarefree = cofactor(denominator, &repeated)?;
        let mut rounds = Vec::new();
        let mut excess = repeated.clone();
        // This ends because gcd(E, E′) has a lower degree than E.
        while !excess.is_constant() {
            let next = excess.gcd(&excess.derivative());
            let multiple = cofactor(&excess, &next)?;
            let slope = -cofactor(&(&squarefree * &excess.derivative()), &excess)?;
            rounds.push(Round {
                simple: cofactor(&squarefree, &multiple)?,
                inverse_slope: inverse(&slope, &multiple, cancel)?,
                scale: cofactor(&repeated, &excess)?,
                multiple,
                slope,
            });
            excess = next;
        }
        Ok(Self { denominator: denominator.clone(), squarefree, repeated, rounds })
    }

    /// The primitive of a numerator that is given by its coefficients of 1, γ, γ², ….
    pub(super) fn parts(&self, numerator: &[FieldPoly]) -> Result<Parts, Error> {
        let reduced: Vec<Reduced> = numerator.iter().map(|c| self.reduce(c)).try_collect()?;
        let squarefree = self.squarefree.clone().into_primitive();
        let scale = &squarefree.leading() * &self.squarefree.leading().recip()?;
        Ok(Parts {
            polynomial: reduced.iter().map(|x| x.polynomial.clone()).collect(),
            rational: reduced.iter().map(|x| x.rational.clone()).collect(),
            repeated: self.repeated.clone(),
            logarithmic: reduced.iter().map(|x| x.logarithmic.scaled(&scale)).collect(),
            squarefree,
        })
    }

    fn reduce(&self, numerator: &FieldPoly) -> Result<Reduced, Error> {
        let (quotient, mut rest) = numerator.div_rem(&self.denominator)?;
        let mut rational = FieldPoly::zero();
        for Round { multiple, simple, slope, inverse_slope, scale } in &self.rounds {
            // With rest = b·slope + c·multiple, the fraction b/E comes out of the integral.
            let (_, residue) = rest.div_rem(multiple)?;
            let (_, b) = (&residue * inverse_slope).div_rem(multiple)?;
            let c = cofactor(&(&rest - &(&b * slope)), multiple)?;
            rest = &c - &(&b.derivative() * simple);
            rational = &rational + &(&b * scale);
        }
        Ok(Reduced { polynomial: integrated(&quotient), rational, logarithmic: rest })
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
            let numerator = poly(&[1, 7]).pow(k);
            let reduction = Reduction::new(&denominator, &Cancel::new()).unwrap();
            let Reduced { polynomial, rational, logarithmic } =
                reduction.reduce(&numerator).unwrap();
            let outside = &FieldFunction::from(polynomial) + &over(&rational, &reduction.repeated);
            let integrand = &outside.derivative() + &over(&logarithmic, &reduction.squarefree);
            assert_eq!(integrand, over(&numerator, &denominator));
            assert!(logarithmic.is_zero() || logarithmic.degree() < reduction.squarefree.degree());
        }
    }
}
