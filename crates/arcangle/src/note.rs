//! Remarks that come with a result.

use std::fmt;

use arcangle_integrate::Ball;

use crate::certify::describe;
use crate::options::named_enum;
use crate::problem::Problem;
use crate::solution::Solution;
use crate::{Options, SpeedKind};

named_enum! {
    /// What a [`Note`] is about.
    NoteKind {
        /// The tangent reverses.
        Cusp = "cusp",
        /// p′ vanishes without reversing.
        Stationary = "stationary",
        /// The tangent does not turn.
        Straight = "straight",
        /// The result is proved to be less uniform than the input.
        Worse = "worse",
        /// Algorithm 1 is proved to end below 0.99.
        Low = "low",
        /// A typed knot stands for an exact point.
        Knot = "knot",
        /// A segment has zero length.
        Point = "point",
        /// The tangent jumps between two segments.
        Corner = "corner",
        /// The curve jumps between two segments.
        Gap = "gap",
        /// Part of the input was rounded.
        Rounded = "rounded",
        /// Part of the input was not used.
        Input = "input",
        /// How a verification recomputed the figures.
        Route = "route",
    }
}

/// A remark that a user should see beside the figures. `Display` prints it as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    kind: NoteKind,
    text: String,
}

impl Note {
    pub(crate) fn new(kind: NoteKind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into() }
    }

    /// What the note is about.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Notes on the curve itself.
pub(crate) fn on_curve(problem: &Problem) -> Vec<Note> {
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
        let place = format!("{} = {}", problem.curve.variable, describe(root.value()));
        let is_end = problem.curve.domain.iter().any(|end| root.value().cmp_rational(end).is_eq());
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

/// A note on how good the map is. Each comparison in it is proved.
pub(crate) fn on_quality(options: &Options, solution: &Solution) -> Option<Note> {
    let [before, _, after]: [Ball; 3] = solution.uniformities();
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
