//! The section on μ = ∫ω, in the simplest form that the speed allows.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;
use rug::{Integer, Rational};

use crate::base::error::Error;
use crate::base::options::SpeedKind;
use crate::number::certify::{Retry, certify};
use crate::tasks::explain::example::{Example, NamedPoint};
use crate::tasks::explain::hermite::Reduction;
use crate::tasks::explain::notation::Notation;
use crate::tasks::explain::page::Page;
use crate::tasks::explain::plain::{sum, times};
use crate::tasks::explain::radicals::square_root;

/// The digits with which the count of eighth turns is first tried.
const COUNT_DIGITS: u32 = 6;

/// A ball around a whole number tells which it is once its radius is below 2 to this power.
const COUNT_LOG2_RADIUS: i64 = -3;

/// The bits that each node of Gauss's rule gains three half-widths away from every singularity.
const BITS_PER_NODE: u32 = 5;

/// An end of the domain, or a zero at which g changes its sign. For any primitive G of g/d,
/// ∫|g/d| is the sum of `weight`·G over these.
struct WeightedPoint<'a> {
    point: &'a NamedPoint,
    /// ±1 at an end, and ±2 at a zero.
    weight: i32,
}

/// The term `weight`·atan(`slope`), for a positive slope in the curve's field.
struct WeightedSlope {
    slope: FieldElement,
    weight: i32,
}

/// The tangent's angles at the weighted points. Their sum is μ, up to a multiple of π/4.
#[derive(Default)]
struct TangentAngles<'a> {
    /// Those whose slope is a number of the curve's field, with like terms collected.
    in_field: Vec<WeightedSlope>,
    /// The other points, at which the slope stays a formula.
    elsewhere: Vec<WeightedPoint<'a>>,
}

pub(super) fn write(page: &mut Page, example: &Example<'_>) -> Result<(), Error> {
    let speed = &example.problem.speed;
    let meaning = match example.problem.options.speed {
        SpeedKind::Length => "length",
        SpeedKind::Angular => "total turning",
        SpeedKind::Blend => "blended total",
    };
    page.heading(&format!("The {meaning} $mu$, which the paper calls the mean speed"));
    let mu = if let Some([x, y]) = &speed.turning {
        page.notation.math(&from_angles(example, x, y)?)
    } else if speed.f.is_constant() {
        from_primitive(page, example)?
    } else {
        as_integral(page, example)
    };
    page.set("mu", &mu);
    page.show_number("mu", Some(&mu), &example.fit.figures.summary.mu, "");
    Ok(())
}

fn weighted_points<'a>(example: &'a Example<'_>) -> Vec<WeightedPoint<'a>> {
    let points = &example.points;
    let last = points.len() - 1;
    // The sign of g/d, from left to right.
    let mut sign = example.first_sign(&example.g) * example.first_sign(&example.d);
    let mut weighted = vec![WeightedPoint { point: &points[0], weight: -sign }];
    for point in points[1..last].iter().filter(|point| point.knot.multiplicity() % 2 == 1) {
        weighted.push(WeightedPoint { point, weight: 2 * sign });
        sign = -sign;
    }
    weighted.push(WeightedPoint { point: &points[last], weight: sign });
    weighted
}

impl TangentAngles<'_> {
    /// Adds `weight`·atan(`slope`), for a slope of either sign.
    fn add_in_field(&mut self, slope: &FieldElement, weight: i32) {
        let sign = slope.sign() as i32;
        let slope = slope * &sign.into();
        let weight = weight * sign;
        // The angle of the slope 1 is π/4, and is counted with the other multiples of that.
        if slope == 1.into() {
            return;
        }
        match self.in_field.iter_mut().find(|known| known.slope == slope) {
            Some(known) => known.weight += weight,
            None => self.in_field.push(WeightedSlope { slope, weight }),
        }
    }

    /// How many times π/4 their sum falls short of μ, for a tangent along (x, y).
    fn missing_eighth_turns(
        &self,
        example: &Example<'_>,
        x: &FieldPoly,
        y: &FieldPoly,
    ) -> Result<Integer, Error> {
        // The retries end because x is zero at none of the points, so the ball shrinks to the count.
        certify(&example.problem.options, COUNT_DIGITS, example.fit.guard, |attempt| {
            let precision = attempt.precision();
            let x = BallPoly::from_field_poly(x, precision);
            let y = BallPoly::from_field_poly(y, precision);
            let mut missing = example.fit.solution(attempt)?.mu.clone();
            for WeightedSlope { slope, weight } in &self.in_field {
                let angle = Ball::from_element(slope, precision).atan();
                missing -= angle * i64::from(*weight);
            }
            for WeightedPoint { point, weight } in &self.elsewhere {
                let at = point.knot.value.to_ball(precision);
                let angle = (y.eval(&at) / x.eval(&at)).atan();
                missing -= angle * i64::from(*weight);
            }
            let count = missing.shift(2) / Ball::pi(precision);
            if count.log2_radius() >= COUNT_LOG2_RADIUS {
                return Err(Retry::TooWide);
            }
            Ok(count.nearest_integer())
        })
    }
}

/// The total turning of a plane curve whose tangent is along (x, y), as a plain formula: a multiple
/// of π, and the arctangents of its slopes.
fn from_angles(example: &Example<'_>, x: &FieldPoly, y: &FieldPoly) -> Result<String, Error> {
    let slope = FieldFunction::new(y.clone(), x.clone())?;
    let mut angles = TangentAngles::default();
    for weighted in weighted_points(example) {
        let at = &weighted.point.knot.value;
        // Along an axis the angle is a multiple of π/2, and needs no term.
        if at.is_root_of(x) || at.is_root_of(y) {
            continue;
        }
        match example.problem.curve.element(at) {
            Some(at) => angles.add_in_field(&slope.eval(&at)?, weighted.weight),
            None => angles.elsewhere.push(weighted),
        }
    }
    let eighth_turns = angles.missing_eighth_turns(example, x, y)?;

    let mut terms = vec![times(&Rational::from((eighth_turns, 4)).into(), "pi")];
    for WeightedSlope { slope, weight } in angles.in_field.iter().sorted_by_key(|x| -x.weight) {
        terms.push(times(&(*weight).into(), &format!("atan({slope})")));
    }
    for WeightedPoint { point, weight } in angles.elsewhere {
        terms.push(times(&weight.into(), &format!("atan({})", slope.formula(&point.name))));
    }
    Ok(sum(terms))
}

/// μ for a constant f, in the page's notation. It defines the primitive G of g/d that μ refers to.
fn from_primitive(page: &mut Page, example: &Example<'_>) -> Result<String, Error> {
    let Example { problem, variable, g, d, .. } = example;
    let notation = page.notation;
    let reduction = Reduction::new(d, &problem.options.cancel)?;
    let primitive = notation.primitive(std::slice::from_ref(g), &reduction, variable)?;
    page.define_function("G", &[variable], &primitive, "");

    let term = |x: &WeightedPoint<'_>| times(&x.weight.into(), &format!("G({})", x.point.name));
    let values = sum(weighted_points(example).iter().rev().map(term));
    let root_of_f = square_root(&problem.speed.f.leading());
    Ok(notation.product(&notation.math(&root_of_f), &notation.math(&values)))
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
