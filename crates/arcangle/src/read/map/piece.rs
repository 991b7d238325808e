//! One piece of a map that was typed, exactly.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use rug::Rational;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::curve::chart::Turn;
use crate::number::certify;
use crate::number::decimal::Decimal;
use crate::read::formula::evaluator::Summand;
use crate::read::map::combination::Coefficient;

/// t = shift + scale·S(v), for a rational function S of v = ᵏ√ρ(z), where ρ is a Möbius function.
///
/// ρ is finite on the whole range. With a root it is positive there, except that it may vanish at
/// one end, which is then the piece's *anchor*.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// The ends of its z, in rising order.
    pub(crate) range: [FieldElement; 2],
    /// ρ.
    pub(crate) radicand: FieldFunction,
    /// k.
    pub(crate) order: u32,
    /// S.
    pub(crate) function: FieldFunction,
    pub(crate) shift: Coefficient,
    pub(crate) scale: Coefficient,
    /// With one, the formula above gives x, and t = middle + scale·atan x. That scale is positive.
    pub(crate) turn: Option<Turn>,
    /// The value of t at an end, where a case of its own gives that.
    pub(crate) end_values: [Option<Parameter>; 2],
    /// The segment in whose own parameter it is written, if that is not the parameter of the whole.
    pub(crate) segment: Option<usize>,
    /// The numbers that its formula adds to its root, the outermost first.
    pub(crate) summands: Vec<Summand>,
}

/// A value of z for a message.
pub(crate) fn describe(z: &FieldElement) -> String {
    let decimal = |z: &Rational| Decimal::exactly(z, 20).map(|decimal| decimal.to_string());
    let rational = |z: &Rational| decimal(z).unwrap_or_else(|| certify::describe(z));
    z.as_rational().map_or_else(|| z.to_string(), rational)
}

/// The inverse of a Möbius function.
pub(crate) fn inverse(mobius: &FieldFunction) -> Result<FieldFunction, Error> {
    let numerator = mobius.numerator();
    let denominator = mobius.denominator();
    Ok(FieldFunction::new(
        FieldPoly::new([-numerator.coeff(0), denominator.coeff(0)]),
        FieldPoly::new([numerator.coeff(1), -denominator.coeff(1)]),
    )?)
}

/// z as a function of v = ᵏ√ρ(z).
pub(crate) fn z_of_root(radicand: &FieldFunction, order: u32) -> Result<FieldFunction, Error> {
    Ok(inverse(radicand)?.compose(&FieldFunction::variable().pow(order))?)
}

impl Piece {
    /// A piece of one segment's own map, as a piece of the whole, in which that segment has these ends.
    pub(super) fn in_whole(
        self,
        segment: usize,
        [start, end]: [&Rational; 2],
    ) -> Result<Self, Error> {
        let whole = FieldPoly::new([start.clone(), Rational::from(end - start)]);
        Ok(Self {
            range: self.range.each_ref().map(|z| whole.eval(z)),
            radicand: self.radicand.compose(&inverse(&whole.into())?)?,
            segment: Some(segment),
            ..self
        })
    }
}
