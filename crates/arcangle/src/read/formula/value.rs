//! What an expression stands for.

use arcangle_algebra::{FieldElement, FieldFunction, RatPoly};
use rug::Rational;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::read::formula::names::PI_ADVICE;
use crate::read::formula::tree::{Tree, descend};

/// The function `factor`·√`radicand` + `pi`·π, or else a tree.
#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) factor: FieldFunction,
    pub(crate) radicand: Option<FieldFunction>,
    /// Only an angle or a value of the parameter may keep a multiple of π to the end.
    pub(crate) pi: Rational,
    /// Whether the functions take tan(λt/2) in place of t.
    pub(crate) is_periodic: bool,
    /// With one, the other fields are those of 0.
    pub(crate) tree: Option<Box<Tree>>,
}

impl From<FieldFunction> for Value {
    fn from(factor: FieldFunction) -> Self {
        Self { factor, radicand: None, pi: Rational::new(), is_periodic: false, tree: None }
    }
}

impl From<FieldElement> for Value {
    fn from(x: FieldElement) -> Self {
        FieldFunction::constant(x).into()
    }
}

impl Value {
    pub(crate) fn rational(x: impl Into<Rational>) -> Self {
        FieldFunction::constant(x.into()).into()
    }

    pub(super) fn pi_times(multiple: impl Into<Rational>) -> Self {
        Self { pi: multiple.into(), ..Self::rational(0) }
    }

    /// Whether it depends on the variable.
    pub(crate) fn varies(&self) -> bool {
        if let Some(tree) = &self.tree {
            return descend(|| tree.operands().iter().any(Self::varies));
        }
        self.factor.degree() > 0 || self.radicand.as_ref().is_some_and(|f| f.degree() > 0)
    }

    /// The number, if it is algebraic but for a multiple of π.
    pub(crate) fn to_parameter(&self) -> Option<Parameter> {
        let is_plain = self.radicand.is_none() && self.tree.is_none();
        let algebraic = self.factor.to_constant().filter(|_| is_plain)?;
        Some(Parameter { algebraic, ..Parameter::pi_times(&self.pi) })
    }

    /// The function, if it is rational.
    pub(crate) fn as_function(&self) -> Option<&FieldFunction> {
        let is_plain = self.radicand.is_none() && self.tree.is_none() && self.pi.is_zero();
        is_plain.then_some(&self.factor)
    }

    pub(crate) fn to_constant(&self) -> Option<FieldElement> {
        self.as_function()?.to_constant()
    }

    pub(crate) fn to_rational(&self) -> Option<Rational> {
        self.to_constant()?.as_rational().cloned()
    }

    /// All but its multiple of π, if that is a polynomial over ℚ in the variable itself.
    pub(super) fn polynomial_part(&self) -> Option<RatPoly> {
        let is_plain =
            self.radicand.is_none() && self.tree.is_none() && !(self.is_periodic && self.varies());
        self.factor.to_rational().filter(|_| is_plain)?.to_polynomial()
    }

    pub(super) fn negated(self) -> Self {
        if self.tree.is_some() {
            return Tree::product(self, Self::rational(-1));
        }
        Self { factor: -self.factor, pi: -self.pi, ..self }
    }

    /// Refuses a multiple of π.
    pub(super) fn without_pi(self) -> Result<Self, Error> {
        if self.pi.is_zero() { Ok(self) } else { Err(Error::parse(PI_ADVICE)) }
    }
}

/// Whether these values are in sines and cosines. Fails if only some of those that vary are.
pub(crate) fn are_periodic<'v>(values: impl IntoIterator<Item = &'v Value>) -> Result<bool, Error> {
    let mut varying = values.into_iter().filter(|value| value.varies());
    let is_periodic = varying.next().is_some_and(|first| first.is_periodic);
    if varying.any(|value| value.is_periodic != is_periodic) {
        return Err(Error::parse(
            "the variable stands both inside and outside sines and cosines, as in a helix or a cycloid; no change of parameter makes that rational",
        ));
    }
    Ok(is_periodic)
}
