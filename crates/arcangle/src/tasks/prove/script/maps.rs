//! The lemmas that put one curve into the general theorem about its maps.
//!
//! | Text | Proves |
//! | --- | --- |
//! | `given.v` | the uniformity of the curve as it is given, in terms of two integrals |
//! | `best.v` or `affine.v` | that S, Z and α are admissible, and the two other uniformities likewise |
//! | `result.v` | that φ and r have the pieces that the theorem is about |

use crate::tasks::prove::figure::enclosure_lemma;
use crate::tasks::prove::script::{Lemmas, WEIGHTS, piece_by_piece, using};
use crate::tasks::prove::statement::claims::is_value;
use crate::tasks::prove::subject::MapKind;

impl Lemmas<'_> {
    pub(super) fn add_given_curve(&mut self) {
        self.text += include_str!("given.v");
    }

    /// Needs the lemmas on the integrals.
    pub(super) fn add_maps(&mut self) {
        self.add_plan();
        if self.subject.kind == MapKind::Affine {
            self.text += include_str!("affine.v");
        } else {
            self.add_positive_moments();
            self.text += include_str!("best.v");
        }
        self.text += include_str!("result.v");
    }

    /// `plan`: on each piece the speed has a form to which the theorem applies.
    fn add_plan(&mut self) {
        let subject = self.subject;
        let property = is_value(subject.kind, "t");
        self.text += &format!("Definition is_value (t y : R) := {property}.\n");
        let proof = if subject.kind == MapKind::Positive {
            let has_no_zero = |i| format!("exact (positive_piece form_knot_{i} sign_{i})");
            format!("split; [exact rising |].{}", piece_by_piece(subject.fit.pieces(), has_no_zero))
        } else {
            "exact (plain_plan speed_form rising)".into()
        };
        self.add("plan", "is_plan speed p is_value N knot order (knot 0) (knot N)", &proof);
    }

    /// `moments_positive`, so that no formula for S, Z or α divides by zero.
    fn add_positive_moments(&mut self) {
        let from_enclosures = |i| {
            let lemmas = WEIGHTS.map(|weight| enclosure_lemma(format!("moments {i} {weight}")));
            format!("{}lra", using(lemmas))
        };
        self.add(
            "moments_positive",
            "for_pieces N (fun i => 0 < moments i near /\\ 0 < moments i mixed /\\ 0 < moments i far)",
            &piece_by_piece(self.subject.fit.pieces(), from_enclosures),
        );
    }
}
