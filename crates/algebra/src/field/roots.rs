//! Real roots over a number field, among those of the norm.

use std::cmp::Ordering;

use rug::Rational;

use super::element::Number;
use crate::{Error, FieldElement, FieldPoly, RealAlgebraic, RealRoot, RootFinder};

impl FieldPoly {
    /// The sign of the value at `x`.
    pub fn sign_at(&self, x: &Rational) -> Ordering {
        self.as_integer().map_or_else(|| self.eval(&x.into()).sign(), |p| p.sign_at(x))
    }

    /// Whether it vanishes at `x`.
    pub fn has_root(&self, x: &RealAlgebraic) -> bool {
        match (x.as_rational(), self.as_integer()) {
            (_, Some(p)) => x.is_root_of(p),
            (Some(x), None) => self.eval(&x.into()).is_zero(),
            (None, None) => self.gcd(&x.polynomial().into()).changes_sign_at(x),
        }
    }

    /// Whether it vanishes at x, given that it has at most a simple root strictly within x's
    /// bounds, and that only at x.
    fn changes_sign_at(&self, x: &RealAlgebraic) -> bool {
        let (mut x, mut bits) = (x.clone(), 16);
        loop {
            let (low, high) = x.bounds();
            match (self.sign_at(&low), self.sign_at(&high)) {
                (sign, _) if low == high => return sign.is_eq(),
                (Ordering::Equal, _) | (_, Ordering::Equal) => {
                    (x, bits) = (x.refined(bits), 2 * bits)
                }
                (before, after) => return before != after,
            }
        }
    }
}

impl RootFinder {
    /// The norm's other roots belong to conjugate polynomials. So each squarefree factor over the
    /// field is isolated through its own norm, and keeps the roots at which it changes its sign.
    fn among_norms(
        &self,
        p: &FieldPoly,
        find: impl Fn(&crate::IntPoly) -> Result<Vec<RealRoot>, Error>,
    ) -> Result<Vec<RealRoot>, Error> {
        if p.extension().is_none() {
            return p.as_integer().map_or_else(|| find(&p.norm()), &find);
        }
        let mut roots = Vec::new();
        for (factor, multiplicity) in p.squarefree_factors() {
            self.cancel.check()?;
            // One squarefree polynomial gives intervals that hold no other root of the norm.
            let found =
                find(&factor.norm().squarefree_part())?.into_iter().map(RealRoot::into_value);
            roots.extend(
                found
                    .filter(|x| factor.changes_sign_at(x))
                    .map(|value| RealRoot { value, multiplicity }),
            );
        }
        roots.sort_by(|x, y| x.value.cmp(&y.value));
        Ok(roots)
    }

    /// [All real roots](Self::roots) of a polynomial over a number field, with their multiplicities in it.
    pub fn field_roots(&self, p: &FieldPoly) -> Result<Vec<RealRoot>, Error> {
        self.among_norms(p, |norm| self.roots(norm))
    }

    /// [The same](Self::field_roots), for a ≤ x ≤ b.
    pub fn field_roots_in(
        &self,
        p: &FieldPoly,
        a: &Rational,
        b: &Rational,
    ) -> Result<Vec<RealRoot>, Error> {
        self.among_norms(p, |norm| self.roots_in(norm, a, b))
    }
}

impl FieldElement {
    /// The number as a root of its minimal polynomial over ℤ.
    pub fn to_algebraic(&self) -> RealAlgebraic {
        if let Number::Rational(x) = &self.0 {
            return x.clone().into();
        }
        let (linear, (low, high)) = (FieldPoly::new([-self.clone(), 1.into()]), self.bounds(32));
        let roots = RootFinder::new().field_roots_in(&linear, &low, &high);
        roots
            .ok()
            .and_then(|mut roots| roots.pop())
            .expect("a number lies within its bounds")
            .into_value()
    }
}
