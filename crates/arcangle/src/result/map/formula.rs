//! A piecewise map as text.
//!
//! A piece's formula repeats the very numbers that bound it, so that rounding them can never put
//! a negative number under a root.

use itertools::Itertools;

use crate::algorithm::fit::Fit;
use crate::number::certify::{Attempt, Retry};
use crate::number::real::Real;
use crate::result::map::Stage;
use crate::result::map::balls::BallMap;
use crate::write::syntax::Syntax;

/// One piece with its numbers rounded.
#[derive(Clone, Debug)]
pub(super) struct Term {
    ends: [Real; 2],
    side: usize,
    power: u32,
    odds: Real,
    origin: Real,
    /// The size of the step. It is taken away from a right anchor.
    step: Real,
}

pub(super) fn terms(
    fit: &Fit,
    map: &BallMap,
    stage: Stage,
    attempt: &Attempt<'_>,
) -> Result<Vec<Term>, Retry> {
    let mut terms = Vec::new();
    for (i, piece) in map.pieces.iter().enumerate() {
        terms.push(Term {
            ends: [attempt.round(&map.inputs[i])?, attempt.round(&map.inputs[i + 1])?],
            side: piece.side,
            power: piece.power,
            odds: attempt.round(&piece.odds)?,
            origin: match stage {
                Stage::Mobius => attempt.round(&piece.origin)?,
                Stage::Phi | Stage::R => {
                    attempt.round_algebraic(&fit.knots[i + piece.side].value, &piece.origin)?
                }
            },
            step: attempt.round(&piece.step.abs())?,
        });
    }
    Ok(terms)
}

fn is_exactly(x: &Real, value: i32) -> bool {
    x.is_exact() && x.midpoint() == value
}

impl Term {
    fn formula(&self, variable: &str, [low, high]: [String; 2], syntax: Syntax) -> String {
        let from_left = if is_exactly(&self.ends[0], 0) {
            variable.into()
        } else {
            format!("{variable} - {low}")
        };
        let from_right = format!("{high} - {variable}");
        let (near, far) =
            if self.side == 0 { (from_left, from_right) } else { (from_right, from_left) };
        let below = match (is_exactly(&self.odds, 1), is_exactly(&self.ends[0], 0)) {
            (true, true) => high,
            (true, false) => format!("{high} - {low}"),
            (false, _) => format!(
                "{near} + {}",
                syntax.product(&syntax.number(&self.odds), &syntax.group(&far))
            ),
        };
        let mut rise = syntax.root(&syntax.fraction(&near, &below), self.power);
        if !is_exactly(&self.step, 1) {
            rise = syntax.product(&syntax.number(&self.step), &rise);
        }
        match (is_exactly(&self.origin, 0), self.side) {
            (true, 0) => rise,
            (true, _) => format!("-{rise}"),
            (false, side) => format!("{} {} {rise}", syntax.number(&self.origin), ["+", "-"][side]),
        }
    }
}

pub(super) fn piecewise(terms: &[Term], variable: &str, syntax: Syntax) -> String {
    // Text is for reading, so it names the inner breakpoints and lists them on a last line.
    let is_named = |k: usize| syntax == Syntax::Text && 0 < k && k < terms.len();
    let case = |(i, term): (usize, &Term)| {
        let ends = [0, 1].map(|side| {
            if is_named(i + side) {
                format!("{variable}{}", i + side)
            } else {
                syntax.number(&term.ends[side])
            }
        });
        (term.formula(variable, ends.clone(), syntax), ends)
    };
    let cases = syntax.cases(variable, &terms.iter().enumerate().map(case).collect_vec());
    let names = (0..terms.len())
        .filter(|&k| is_named(k))
        .map(|k| format!("{variable}{k} = {}", terms[k].ends[0]))
        .join(", ");
    if names.is_empty() { cases } else { format!("{cases}\nwhere {names}") }
}
