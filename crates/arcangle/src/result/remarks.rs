//! The notes on one segment.

use arcangle_integrate::Ball;

use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::base::note::{Note, NoteKind};
use crate::base::options::{Options, SpeedKind};
use crate::base::side::Side;
use crate::number::decimal::exact_text;

/// Notes on the curve itself. It may go on in another chart at either end.
pub(crate) fn on_curve(problem: &Problem, goes_on: [bool; 2]) -> Vec<Note> {
    let mut notes = Vec::new();
    if problem.is_point() {
        notes.push(Note::new(NoteKind::Point, "the curve has zero length: it is a single point"));
    } else if problem.speed.is_zero() {
        let variable = if problem.curve.is_plain() { "" } else { " in each chart's variable" };
        let text = format!(
            "the curve is a straight line: nothing turns, so u = 1 and r is affine{variable}"
        );
        notes.push(Note::new(NoteKind::Straight, text));
    }
    for root in &problem.stationary {
        let place = problem.curve.place(&root.value().clone().into());
        let is_at = |side: Side| problem.curve.ends[side].cmp_algebraic(root.value()).is_eq();
        let is_end = Side::BOTH.into_iter().any(|side| !goes_on[side] && is_at(side));
        let reverses = root.multiplicity() % 2 == 1;
        let text = if !reverses {
            format!("stationary point at {place}: p′ vanishes without reversing")
        } else if is_end {
            format!("cusp at {place}, an end: p′ vanishes there")
        } else if problem.options.speed == SpeedKind::Length {
            format!("cusp at {place}: the tangent reverses")
        } else {
            format!("cusp at {place}: the tangent's reversal is not counted as turning")
        };
        notes.push(Note::new(if reverses { NoteKind::Cusp } else { NoteKind::Stationary }, text));
    }
    notes
}

/// The note that gives the radius of a blended speed, for output that does not echo its options.
pub(crate) fn on_radius(options: &Options) -> Option<Note> {
    let radius = exact_text(options.radius.as_ref()?);
    Some(Note::new(NoteKind::Radius, format!("the speed is the blend with the radius {radius}")))
}

/// A zero or an end, for a message.
pub(crate) fn name_point(problem: &Problem, point: &Knot) -> String {
    let what = if point.zero.is_some() {
        "the zero of the speed"
    } else if problem.curve.is_plain() {
        "the end of the domain"
    } else {
        "the end of a chart"
    };
    format!("{what} at {}", problem.curve.place(&point.value))
}

/// The note on a knot that is not taken literally.
pub(crate) fn on_meaning(problem: &Problem, typed: impl std::fmt::Display, point: &Knot) -> Note {
    Note::new(
        NoteKind::Knot,
        format!("the knot {typed} is taken to mean {}", name_point(problem, point)),
    )
}

/// The note on a curve that keeps its parameter, given any one of its segments.
pub(crate) fn on_identity(problem: &Problem) -> Option<Note> {
    let text = if problem.has_constant_speed && !problem.curve.is_plain() {
        "the speed is constant already, so u = 1 and r is affine"
    } else {
        "the curve reaches the target as it is, so r is affine"
    };
    problem.keeps_parameter.then(|| Note::new(NoteKind::Identity, text))
}

/// A note on how good the map is. Each comparison in it is proved.
pub(crate) fn on_quality(options: &Options, before: Ball, after: Ball) -> Option<Note> {
    let advice = if options.target.is_none() {
        "; ask for a better map with the option `target`, such as 0.9999"
    } else {
        ""
    };
    if (&after - before).is_negative() {
        return Some(Note::new(
            NoteKind::Worse,
            format!("the result is worse than the input: its uniformity is lower{advice}"),
        ));
    }
    let is_low = options.uses_paper_knots() && (after * 100 - 99).is_negative();
    is_low.then(|| {
        Note::new(
            NoteKind::Low,
            format!("Algorithm 1's knots leave the uniformity below 0.99{advice}"),
        )
    })
}
