//! The part of a file that a reader audits: the curve, its map, and the [`claims`].
//!
//! | Text | Defines |
//! | --- | --- |
//! | `notation.v` | what holds for any curve: derivatives, the uniformity, the kinds of piece |
//! | `any.v` | φ and r on the knots, for any S, Z and α |
//! | `best.v` or `affine.v` | the result's S, Z and α |
//! | `result.v` | the result's φ and r, and its figures |

pub(super) mod claims;

use arcangle_algebra::FieldFunction;
use itertools::Itertools;

use crate::base::options::SpeedKind;
use crate::tasks::prove::budget::{ErrorBudget, KnotBounds};
use crate::tasks::prove::statement::claims::Claims;
use crate::tasks::prove::subject::{MapKind, Point, Subject, definition, term};

/// The definitions that all curves of a file share.
pub(super) const NOTATION: &str = include_str!("notation.v");

/// The definitions of the curve `p` and of `speed`.
fn define_curve(subject: &Subject) -> String {
    let problem = &subject.fit.problem;
    let function = |x: &FieldFunction| {
        if x.denominator().is_one() {
            format!("fun t => {}", x.numerator())
        } else {
            format!("fun t => ({}) / ({})", x.numerator(), x.denominator())
        }
    };
    let range = problem.curve.range_text();
    let coordinates = problem.curve.coordinates.iter().map(function).join("; ");
    let comment = match problem.options.speed {
        SpeedKind::Angular => "The angular speed of any curve q.",
        SpeedKind::Length => "The speed along any curve q.",
        SpeedKind::Blend => "The blend of any curve q's angular speed with the speed along it.",
    };
    let formula = match &problem.options.radius {
        Some(radius) => {
            format!("sqrt (minors q t / norm2 q t ^ 2 + norm2 q t / {}^2)", term(radius))
        }
        None if problem.options.speed == SpeedKind::Length => "sqrt (norm2 q t)".into(),
        None => "sqrt (minors q t) / norm2 q t".into(),
    };
    format!(
        "(* The curve, for t in {range}. *)\n\
         Definition p : curve := [{coordinates}].\n\
         (* {comment} *)\n\
         Definition speed (q : curve) t := {formula}.\n"
    )
}

/// The definitions of `g`, `f` and `d`.
fn define_speed_polynomials(subject: &Subject) -> String {
    let speed = &subject.fit.problem.speed;
    let definitions = [("g", &speed.g), ("f", &speed.f), ("d", &subject.d)];
    let definitions = definitions.map(|(name, p)| definition(name, p)).concat();
    format!("(* The polynomials of p's speed. *)\n{definitions}")
}

/// The definitions of those of some points that are irrational.
pub(super) fn define_points<'a>(
    points: impl Iterator<Item = &'a Point>,
    budget: &ErrorBudget,
) -> String {
    let define = |Point { name, polynomial, value, .. }: &Point| {
        let KnotBounds { low, high } = budget.knot_bounds(value);
        format!("Definition {name} := root P{polynomial} ({low}) ({high}).\n")
    };
    points.filter(|point| point.is_irrational()).map(define).collect()
}

/// The definitions of `T`, `multiplicity`, `N`, `knot` and `order`.
fn define_knots(subject: &Subject, budget: &ErrorBudget) -> String {
    let polynomials = subject.define_polynomials(|j| subject.defines_a_knot(j));
    let irrational_knots = define_points(subject.knots(), budget);
    let names = subject.knots().map(|knot| &knot.name).join("; ");
    let multiplicities = subject.knots().map(|knot| knot.multiplicity).join("; ");
    let pieces = subject.fit.pieces();
    let order = if subject.kind == MapKind::Positive {
        "order i := nth i multiplicity 0%nat"
    } else {
        "order (i : nat) := 0%nat"
    };
    format!(
        "(* The knots. `order` is the multiplicity that a radical removes at each. *)\n\
         {polynomials}{irrational_knots}\
         Definition T : list R := [{names}].\n\
         Definition multiplicity := [{multiplicities}]%nat.\n\
         Definition N := {pieces}%nat.\n\
         Definition knot i := nth i T 0.\n\
         Definition {order}.\n"
    )
}

/// What a file says about one curve: definitions, of which the last is `claims`.
pub(super) fn write(subject: &Subject, budget: &ErrorBudget, claims: &Claims) -> String {
    let choice = match subject.kind {
        MapKind::Positive | MapKind::Vanishing => include_str!("best.v"),
        MapKind::Affine => include_str!("affine.v"),
    };
    [
        &define_curve(subject),
        &define_speed_polynomials(subject),
        &define_knots(subject, budget),
        include_str!("any.v"),
        choice,
        include_str!("result.v"),
        &claims.definition(),
    ]
    .join("\n")
}
