//! Exact division by a power of t − γ, for an algebraic γ.

use crate::{Error, FieldPoly, IntPoly, RatPoly};

/// The quotient Q(t, γ) = p(t) / (t − γ)ᵏ, with coefficients in ℚ\[γ\].
///
/// γ stands for any root of a modulus, so all its roots share one division. The remainder is
/// computed exactly and must vanish. An approximation of γ can then be put into Q, where the
/// division by an approximate t − γ would have left a pole.
///
/// ```
/// use arcangle_algebra::{Error, IntPoly, RootQuotient};
///
/// let modulus = IntPoly::new([-1, 0, 2]); // γ = ±1/√2
/// let quotient = RootQuotient::new(&modulus.pow(2), &modulus, 2)?;
/// let coeffs: Vec<_> = quotient.coeffs().iter().map(|c| c.formula("γ")).collect();
/// assert_eq!(coeffs, ["2", "8*γ", "4"]); // 4 (t + γ)²
///
/// assert_eq!(RootQuotient::new(&modulus, &modulus, 2), Err(Error::NonzeroRemainder));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RootQuotient {
    coeffs: Vec<RatPoly>,
}

impl RootQuotient {
    /// Divides `p` by (t − γ)^`power` modulo `modulus`(γ) = 0.
    ///
    /// Fails if the modulus is constant, or if a remainder is left. For a squarefree modulus none
    /// is left exactly when each of its roots is a root of `p` of multiplicity `power` or more.
    pub fn new(p: &IntPoly, modulus: &IntPoly, power: u32) -> Result<Self, Error> {
        let coeffs = FieldPoly::from(p.clone()).divide_by_root(&modulus.clone().into(), power)?;
        Ok(Self { coeffs: coeffs.iter().filter_map(FieldPoly::to_rational).collect() })
    }

    /// The coefficients of 1, t, t², …, each a polynomial in γ of lower degree than the modulus.
    pub fn coeffs(&self) -> &[RatPoly] {
        &self.coeffs
    }
}
