//! The section on μ = ∫ω, in the simplest form that the speed allows.

use arcangle_algebra::FieldPoly;
use itertools::Itertools;

use crate::base::error::Error;
use crate::base::options::SpeedKind;
use crate::tasks::explain::exact::field::Field;
use crate::tasks::explain::exact::linear::Linear;
use crate::tasks::explain::exact::primitive::Primitive;
use crate::tasks::explain::exact::ratio::{LONGEST_TOTAL, Ratio};
use crate::tasks::explain::exact::workspace::Workspace;
use crate::tasks::explain::example::{Example, WeightedPoint};
use crate::tasks::explain::formula::evaluate::Definition;
use crate::tasks::explain::hermite::Reduction;
use crate::tasks::explain::notation::Notation;
use crate::tasks::explain::page::Page;
use crate::tasks::explain::plain::{sum, times};
use crate::tasks::explain::radicals::square_root;
use crate::tasks::explain::sections::angles::{Turning, turning};
use crate::tasks::explain::values::figures::uniform_total;

/// A primitive with a root is preferred to an integral as if that took this many bytes.
const INTEGRAL_BYTES: usize = 400;

/// The bits that each node of Gauss's rule gains three half-widths away from every singularity.
const BITS_PER_NODE: u32 = 5;

/// One way to μ.
struct Derivation {
    /// In the page's notation.
    recipe: String,
    value: Option<Linear>,
}

/// Defines μ, and returns its exact value if that is known.
pub(super) fn write(page: &mut Page, example: &Example<'_>) -> Result<Option<Linear>, Error> {
    let speed = &example.problem.speed;
    let meaning = match example.problem.options.speed {
        SpeedKind::Length => "length",
        SpeedKind::Angular => "total turning",
        SpeedKind::Blend => "blended total",
    };
    page.heading(&format!("The {meaning} $mu$, which the paper calls the mean speed"));
    let uniform = uniform_total(example);
    let Derivation { recipe, value } = match turning(example, uniform.as_ref())? {
        Some(Turning { formula, value }) => {
            let formula = page.notation.typeset(&formula);
            page.define_by_recipe("mu", &formula, &example.fit.figures.summary.mu);
            return Ok(value);
        }
        None if speed.f.is_constant() => from_primitive(page, example)?,
        None => with_root(page, example)?,
    };
    let value = uniform.or(value);
    let formula = value.clone().and_then(|value| Ratio::from(value).formula_within(LONGEST_TOTAL));
    page.forms.offer("mu", formula, &example.solution.mu)?;
    page.define_by_recipe("mu", &recipe, &example.fit.figures.summary.mu);
    Ok(value)
}

/// The weighted sum of G over the points, as a plain formula.
fn sum_of_values(example: &Example<'_>) -> String {
    let term = |x: &WeightedPoint<'_>| times(&x.weight.into(), &format!("G({})", x.point.name));
    sum(example.weighted_points().iter().rev().map(term))
}

/// The exact value of that sum times √`square`, for a primitive in this field.
fn exact_sum(
    example: &Example<'_>,
    field: Field,
    primitive: &Primitive,
    square: &FieldPoly,
) -> Option<Linear> {
    let mut workspace = Workspace::new(field);
    let mut total = Linear::default();
    for WeightedPoint { point, weight } in example.weighted_points() {
        let x = workspace.field.import(point.element.as_ref()?)?;
        total = total.plus(&primitive.value(&mut workspace, &x, &0.into())?, &weight.into());
    }
    let square = workspace.field.import(&square.leading())?;
    Some(total.scaled(&workspace.field.square_root(&square)?))
}

/// A plain formula for G, if with it this recipe gives the certified μ.
fn confirmed(
    example: &Example<'_>,
    body: Option<String>,
    recipe: &str,
) -> Result<Option<String>, Error> {
    let Some(body) = body else { return Ok(None) };
    let definition = Definition { name: "G".into(), parameters: &[example.variable], body: &body };
    Ok(example.confirms("G", recipe, &[definition], &example.solution.mu)?.then_some(body))
}

/// μ for a constant f. It defines the primitive G of g/d that μ refers to.
fn from_primitive(page: &mut Page, example: &Example<'_>) -> Result<Derivation, Error> {
    let Example { problem, variable, g, d, .. } = example;
    let notation = page.notation;
    let f = &problem.speed.f;
    let recipe = Notation::Text.product(&square_root(&f.leading()), &sum_of_values(example));
    let parts = Reduction::new(d, &problem.options.cancel)?.parts(std::slice::from_ref(g))?;

    let mut field = example.field();
    let primitive = Primitive::of_parts(&mut field, &parts, &example.inside);
    let real = primitive.as_ref().and_then(|x| x.formula(variable, parts.sum_bytes()));
    let body = match confirmed(example, real, &recipe)? {
        Some(real) => notation.typeset(&real),
        None => notation.primitive(&parts, variable)?,
    };
    page.define_function("G", &[variable], &body, "");
    let value = primitive.and_then(|primitive| exact_sum(example, field, &primitive, f));
    Ok(Derivation { recipe: notation.math(&recipe), value })
}

/// μ for any other f. For the root of a quadratic, it defines the primitive G of g·√f/d.
fn with_root(page: &mut Page, example: &Example<'_>) -> Result<Derivation, Error> {
    let Example { problem, variable, g, d, .. } = example;
    let integral = as_integral(page, example);
    let recipe = sum_of_values(example);

    let mut field = example.field();
    let primitive = Primitive::with_root(&mut field, g, &problem.speed.f, d, &example.inside);
    let real = primitive.as_ref().and_then(|x| x.formula(variable, INTEGRAL_BYTES));
    let one = FieldPoly::constant(1);
    let value = primitive.and_then(|primitive| exact_sum(example, field, &primitive, &one));
    let Some(body) = confirmed(example, real, &recipe)? else {
        return Ok(Derivation { recipe: integral, value });
    };
    page.define_function("G", &[variable], &page.notation.typeset(&body), "");
    Ok(Derivation { recipe: page.notation.math(&recipe), value })
}

/// μ as an integral, in the page's notation. A script is first given the integrand.
fn as_integral(page: &mut Page, example: &Example<'_>) -> String {
    let Example { variable, points, .. } = example;
    let notation = page.notation;
    if !notation.is_script() {
        return notation.speed_integral(variable, &points[0].name, &points[points.len() - 1].name);
    }
    define_integrand(page, example);
    // Quadrature converges slowly across a kink of |g|, so the integral is cut at each point.
    let parts = points.iter().tuple_windows();
    sum(parts.map(|(from, to)| notation.speed_integral(variable, &from.name, &to.name)))
}

/// Defines `speed` in a script, and for GP also its singularities and a Gauss rule.
fn define_integrand(page: &mut Page, example: &Example<'_>) {
    let Example { problem, variable, g, d, .. } = example;
    let f = &problem.speed.f;
    let notation = page.notation;
    let written = |p: &FieldPoly| notation.math(&p.formula(variable));
    let singular = written(&(f * d).squarefree_part());
    let degree = g.degree() + f.degree() + d.degree();
    let [g, f, d] = [g, f, d].map(written);
    page.run_in(Notation::Sympy, &format!("speed = Abs(sympify({g})/({d}))*sqrt({f})"));
    page.run_in(
        Notation::Gp,
        &format!(
            "speed({variable}) = abs(({g})/({d}))*sqrt({f});\n\
             singular = polroots({singular});\n\
             rule = intnumgaussinit(default(realbitprecision) \\ {BITS_PER_NODE} + {degree})"
        ),
    );
}
