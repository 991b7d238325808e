//! Small polynomials that have a given knot as a root.

use std::collections::HashMap;

use arcangle_algebra::{FieldPoly, IntPoly, RealAlgebraic};
use rug::Integer;

/// Remembers the factors of the knots' polynomials, which many knots share.
#[derive(Default)]
pub(crate) struct Factors(HashMap<Vec<Integer>, Vec<IntPoly>>);

impl Factors {
    /// A squarefree polynomial over ℤ with no other root within the bounds of x, and mostly its minimal one.
    pub(crate) fn least(&mut self, x: &RealAlgebraic) -> IntPoly {
        let (p, (low, high)) = (x.polynomial(), x.bounds());
        let factors = self.0.entry(p.coeffs().to_vec()).or_insert_with(|| p.split());
        factors
            .iter()
            .find(|factor| factor.sign_at(&low) != factor.sign_at(&high))
            .cloned()
            .unwrap_or(p)
    }

    /// The same as a factor of p, all of whose roots have the multiplicity that x has there. If x is
    /// no root of p, it is the least one.
    pub(crate) fn within(&mut self, p: &FieldPoly, x: &RealAlgebraic) -> FieldPoly {
        let least = FieldPoly::from(self.least(x));
        let factor = p.squarefree_factors().into_iter().find(|(factor, _)| factor.has_root(x));
        factor.map_or(least.clone(), |(factor, _)| factor.gcd(&least))
    }
}
