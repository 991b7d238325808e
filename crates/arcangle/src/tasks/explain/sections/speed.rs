//! The section on the curve and its speed ω = |g|·√f/|d|.

use arcangle_algebra::FieldPoly;
use itertools::Itertools;

use crate::base::options::SpeedKind;
use crate::tasks::explain::example::Example;
use crate::tasks::explain::notation::Notation;
use crate::tasks::explain::page::Page;
use crate::tasks::explain::plain::factored;
use crate::tasks::explain::radicals::square_root;

pub(super) fn write(page: &mut Page, example: &Example<'_>) {
    let curve = &example.problem.curve;
    page.heading("The speed");
    let coordinates = curve.formula.texts("t").join(", ");
    let range = curve.range.iter().join(", ");
    page.say(&format!("The curve is $p = ({coordinates})$, for $t$ in $[{range}]$."));
    if let Some(chart) = curve.chart.formula("x") {
        let coordinates = curve.coordinates.iter().map(|x| x.formula("x")).join(", ");
        page.say(&format!("On the chart $t = {chart}$, it is $({coordinates})$."));
    }
    let options = &example.problem.options;
    page.say(&match (&options.radius, options.speed) {
        (Some(radius), _) => {
            format!("The blend of its angular and its linear speed, for the radius ${radius}$, is")
        }
        (None, SpeedKind::Length) => "The length of its tangent is".into(),
        (None, _) => "Its angular speed is".into(),
    });
    page.show("omega", &omega(page.notation, example), "");
}

/// The speed, with bars only around a g that has a zero inside the domain.
fn omega(notation: Notation, example: &Example<'_>) -> String {
    let Example { problem, variable, g, d, .. } = example;
    let made_positive = |p: &FieldPoly| {
        let positive = p.scaled(&example.first_sign(p).into());
        notation.math(&factored(&positive, variable))
    };
    let has_inner_zero = problem.zeros.iter().any(|zero| !problem.curve.ends.contains(&zero.value));
    let size_of_g = if has_inner_zero {
        format!("|{}|", notation.math(&factored(g, variable)))
    } else {
        made_positive(g)
    };
    let f = &problem.speed.f;
    let root_of_f = if f.is_constant() {
        square_root(&f.leading())
    } else {
        format!("sqrt({})", f.formula(variable))
    };
    let numerator = notation.product(&size_of_g, &notation.breakable_root(&root_of_f));
    notation.fraction(&numerator, &made_positive(d))
}
