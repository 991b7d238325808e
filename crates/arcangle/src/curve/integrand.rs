//! What can be integrated.

use arcangle_algebra::RationalFunction;

/// A rational function, or one times the square root of another.
/// [`Parser::integrand`](crate::Parser::integrand) reads one from text.
#[derive(Clone, Debug)]
pub struct Integrand {
    pub(crate) factor: RationalFunction,
    pub(crate) radicand: RationalFunction,
    /// Every function under a root in the formula. None may be negative.
    pub(crate) conditions: Vec<RationalFunction>,
    pub(crate) variable: String,
}

impl Integrand {
    /// A rational function.
    pub fn new(factor: impl Into<RationalFunction>) -> Self {
        Self {
            factor: factor.into(),
            radicand: RationalFunction::constant(1),
            conditions: Vec::new(),
            variable: "t".into(),
        }
    }

    /// The product with a square root.
    ///
    /// ```
    /// use arcangle::{Integrand, Options, algebra::IntPoly};
    ///
    /// // ∫₀¹ t·√(16 + 9t²) dt = 61/27, and no radicand may be negative.
    /// let integrand = Integrand::new(IntPoly::new([0, 1])).times_sqrt(IntPoly::new([16, 0, 9]));
    /// let (a, b) = (0.into(), 1.into());
    /// let over_unit = |f: &Integrand| arcangle::integrate(f, (&a, &b), &Options::new());
    /// assert_eq!(over_unit(&integrand)?.to_string(), "2.25925925925926");
    /// let minus_one = || IntPoly::constant(-1);
    /// let twice_negative = integrand.clone().times_sqrt(minus_one()).times_sqrt(minus_one());
    /// assert!(over_unit(&twice_negative).is_err());
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn times_sqrt(mut self, radicand: impl Into<RationalFunction>) -> Self {
        let radicand = radicand.into();
        self.radicand = &self.radicand * &radicand;
        self.conditions.push(radicand);
        self
    }
}
