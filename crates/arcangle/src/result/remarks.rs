//! The notes on one segment.

use arcangle_integrate::Ball;
use rug::Rational;

use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::base::note::{Note, NoteKind};
use crate::base::options::{Options, SpeedKind};
use crate::number::decimal::Decimal;

/// Notes on the curve itself. It may go on in another chart at either end.
pub(crate) fn on_curve(problem: &Problem, goes_on: [bool; 2]) -> Vec<Note> {
    let mut notes = Vec::new();
    if problem.is_point() {
        notes.push(Note::new(NoteKind::Point, "the curve has zero length: it is a single point"));
    } else if problem.speed.is_zero() {
        notes.push(Note::new(
            NoteKind::Straight,
            "the curve is a straight line: nothing turns, so u = 1 and r is affine",
        ));
    }
    for root in &problem.stationary {
        let place = problem.curve.place(&root.value().clone().into());
        let is_end = (0..2).any(|side| {
            !goes_on[side] && problem.curve.ends[side].cmp_algebraic(root.value()).is_eq()
        });
        notes.push(match (root.multiplicity() % 2, problem.options.speed) {
            (1, _) if is_end => {
                Note::new(NoteKind::Cusp, format!("cusp at {place}, an end: p′ vanishes there"))
            }
            (0, _) => Note::new(
                NoteKind::Stationary,
                format!("stationary point at {place}: p′ vanishes without reversing"),
            ),
            (_, SpeedKind::Length) => {
                Note::new(NoteKind::Cusp, format!("cusp at {place}: the tangent reverses"))
            }
            (_, SpeedKind::Angular) => Note::new(
                NoteKind::Cusp,
                format!("cusp at {place}: the tangent's reversal is not counted as turning"),
            ),
        });
    }
    notes
}

/// A zero or an end, for a message.
pub(crate) fn name_point(problem: &Problem, point: &Knot) -> String {
    let what = match () {
        () if point.zero.is_some() => "the zero of the speed",
        () if problem.curve.is_plain() => "the end of the domain",
        () => "the end of a chart",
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

/// Notes on the knots in the options.
pub(crate) fn on_knots(problem: &Problem) -> Vec<Note> {
    let note = |(typed, point): (&Rational, Knot)| {
        on_meaning(
            problem,
            Decimal::exactly(typed, 1000).map_or_else(|| "given".into(), |x| x.to_string()),
            &point,
        )
    };
    problem.meanings(&|_| false).into_iter().map(note).collect()
}

/// A note on how good the map is. Each comparison in it is proved.
pub(crate) fn on_quality(options: &Options, before: Ball, after: Ball) -> Option<Note> {
    let advice = if options.target.is_none() {
        "; ask for a better map with --target, such as --target 0.9999"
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
