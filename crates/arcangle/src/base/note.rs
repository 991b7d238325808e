//! Remarks that come with a result.

use std::fmt;

use crate::base::named::named_enum;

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
        /// The new speed may jump between two segments, or where the curve closes.
        Jump = "jump",
        /// A document has parts that are no outline.
        Skipped = "skipped",
        /// The points have more digits than were asked for.
        Digits = "digits",
        /// The curve keeps its own parameter, which is uniform enough.
        Identity = "identity",
        /// Input can be read in more than one way, and this says which was taken.
        Reading = "reading",
        /// The radius of a blended speed, where the output has no other place for it.
        Radius = "radius",
        /// A given map is not a rising, continuous bijection onto the domain.
        Flaw = "flaw",
        /// Under a given map, the new speed has a pole.
        Unbounded = "unbounded",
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
