//! The outer shape of a piece: a chart's arctangent, and the numbers that scale and shift it.

use std::fmt::Display;

use arcangle_algebra::{FieldElement, FieldFunction};
use itertools::Itertools;
use rug::Rational;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::curve::chart::Turn;
use crate::read::formula::tree::{Function, Tree, descend};
use crate::read::formula::value::Value;
use crate::read::map::combination::{Coefficient, Combination, Term, transcendental};

/// The error for a map that has `what`, and so is of no kind that is scored.
pub(crate) fn other_map(what: impl Display) -> Error {
    Error::invalid(format!(
        "this map has {what}; a piece must be a polynomial in z, a rational function, or a rational function of one root of a Möbius function"
    ))
}

/// Functions of v, times the radicand's denominator to a power in [0, 1).
pub(super) struct Form {
    pub(super) combination: Combination<FieldFunction>,
    /// That power.
    pub(super) residue: Rational,
}

impl From<Combination<FieldFunction>> for Form {
    fn from(combination: Combination<FieldFunction>) -> Self {
        Self { combination, residue: Rational::new() }
    }
}

/// shift + scale·function.
pub(super) struct Affine {
    pub(super) function: FieldFunction,
    pub(super) shift: Coefficient,
    pub(super) scale: Coefficient,
}

impl Affine {
    pub(super) fn negated(self) -> Self {
        let shift = Coefficient::new([]).plus_multiple(&(-1).into(), &self.shift);
        Self { function: -self.function, shift, ..self }
    }
}

/// Fails unless all functions of the combination are scaled and shifted copies of one.
pub(super) fn affine_form(combination: &Combination<FieldFunction>) -> Result<Affine, Error> {
    let mut functions = combination.0.iter().map(|term| &term.factor);
    let function = functions.find(|f| f.degree() > 0).cloned();
    let function = function.unwrap_or_else(|| FieldFunction::constant(0));
    let mut shifts = Vec::new();
    let mut scales = Vec::new();
    for Term { atom, factor } in &combination.0 {
        let scale = match factor.degree() {
            0 => Some(FieldElement::default()),
            _ if *factor == function => Some(1.into()),
            _ => (&factor.derivative() * &function.derivative().recip()?).to_constant(),
        };
        let scale = scale.ok_or_else(transcendental)?;
        let rest = factor - &(&function * &FieldFunction::constant(scale.clone()));
        let shift = rest.to_constant().ok_or_else(transcendental)?;
        shifts.push(Term { atom: atom.clone(), factor: shift });
        scales.push(Term { atom: atom.clone(), factor: scale });
    }
    Ok(Affine { function, shift: Coefficient::new(shifts), scale: Coefficient::new(scales) })
}

/// Reads middle + scale·atan x, for a rational scale that is not zero. It gives x too.
pub(super) fn split_off_turn(value: &Value) -> Option<(Turn, &Value)> {
    let tree = value.tree.as_deref()?;
    if let Tree::Call { function: Function::Arctan, argument } = tree {
        return Some((Turn { middle: Parameter::default(), scale: 1.into() }, argument));
    }
    let (trees, numbers): (Vec<_>, Vec<_>) = tree.operands().iter().partition(|x| x.tree.is_some());
    let inner = trees.into_iter().exactly_one().ok()?;
    let (mut turn, x) = descend(|| split_off_turn(inner))?;
    for number in numbers {
        if let Tree::Sum(_) = tree {
            let term = number.to_parameter()?;
            turn.middle.algebraic = &turn.middle.algebraic + &term.algebraic;
            turn.middle.pi += term.pi;
        } else {
            let factor = number.to_rational().filter(|factor| !factor.is_zero())?;
            turn.middle = turn.middle.affine(&factor, &Rational::new());
            turn.scale *= factor;
        }
    }
    matches!(tree, Tree::Sum(_) | Tree::Product(_)).then_some((turn, x))
}
