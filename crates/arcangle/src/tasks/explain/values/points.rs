//! The values of the knots' steps, of their t on a chart, and of their places in an affine map.

use arcangle_algebra::FieldElement;

use crate::base::error::Error;
use crate::tasks::explain::check::Forms;
use crate::tasks::explain::exact::linear::{Function, Linear};
use crate::tasks::explain::exact::ratio::Ratio;
use crate::tasks::explain::exact::workspace::Workspace;
use crate::tasks::explain::example::{Effort, Example};

/// The user's t at knot i, if it is finite and needs no arctangent.
fn parameter(example: &Example<'_>, workspace: &mut Workspace, i: usize) -> Option<Linear> {
    let curve = &example.problem.curve;
    if let Some(t) = curve.parameter(&example.fit.knots[i].value) {
        return workspace.import(&Linear::of_parameter(&t)?);
    }
    let x = workspace.field.import(example.knot_element(i)?)?;
    if let Some(turn) = curve.chart.turn() {
        let angle = workspace.apply(Function::Arctan, &x);
        let t = Linear::of_parameter(&turn.middle)?.plus(&angle, &turn.scale.into());
        return t.multiples().iter().all(|multiple| multiple.atom.bits() == 0).then_some(t);
    }
    let chart = curve.chart.argument().ok()?;
    let numerator = workspace.field.adopt(chart.numerator())?.eval(&x);
    let denominator = workspace.field.adopt(chart.denominator())?.eval(&x);
    Some((&numerator * &denominator.recip().ok()?).into())
}

/// The share of the domain that lies before knot i, in the variable in which the map is affine.
fn affine_share(example: &Example<'_>, i: usize) -> Option<Ratio> {
    let mut workspace = Workspace::new(example.field());
    let mut place = |i: usize| match example.problem.speed.is_zero() {
        true if !example.problem.curve.is_plain() => {
            workspace.field.import(example.knot_element(i)?).map(Linear::from)
        }
        _ => parameter(example, &mut workspace, i),
    };
    let start = place(0)?;
    let before = Ratio::from(place(i)?.minus(&start));
    before.over(&place(example.fit.pieces())?.minus(&start).into())
}

/// Δt of piece i, if both its ends are rational.
fn rational_step(example: &Example<'_>, i: usize) -> Option<Ratio> {
    let knot = |i: usize| example.fit.knots[i].value.as_rational().map(FieldElement::from);
    Some((&knot(i + 1)? - &knot(i)?).into())
}

/// Offers the values that follow from the knots alone.
pub(crate) fn offer(forms: &mut Forms, example: &Example<'_>) -> Result<(), Error> {
    if example.effort != Effort::Pieces {
        return Ok(());
    }
    let curve = &example.problem.curve;
    let solution = &example.solution;
    for i in 0..example.fit.pieces() {
        let step = rational_step(example, i).and_then(|step| step.formula());
        forms.offer(&format!("dt{i}"), step, &(&solution.t[i + 1] - &solution.t[i]))?;
    }
    for i in 1..example.fit.pieces() {
        if !curve.is_plain() && curve.parameter(&example.fit.knots[i].value).is_none() {
            let t = parameter(example, &mut Workspace::new(example.field()), i);
            let formula = t.and_then(|t| Ratio::from(t).formula());
            forms.offer(&format!("t{i}"), formula, &curve.chart.forward(&solution.t[i]))?;
        }
        if example.problem.needs_no_map() {
            let share = affine_share(example, i).and_then(|share| share.formula());
            forms.offer(&format!("s{i}"), share.clone(), &solution.s.points[i])?;
            forms.offer(&format!("z{i}"), share, &solution.mobius.z.points[i])?;
        }
    }
    Ok(())
}
