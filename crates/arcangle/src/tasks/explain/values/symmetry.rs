//! The mirror symmetry of a speed and its knots, which puts the middle of S and Z at 1/2.

use arcangle_algebra::{FieldElement, FieldPoly};

use crate::tasks::explain::example::Example;

/// A speed is reflected only if its degree, times the bits of the domain's ends, is at most this.
const MAX_REFLECTION_SIZE: usize = 1 << 12;

/// Whether the reflection of the domain keeps the speed and the knots. It then maps each piece's
/// integrals to those of its mirror image, with A and C exchanged.
pub(crate) fn is_symmetric(example: &Example<'_>) -> bool {
    let Example { fit, problem, g, d, .. } = example;
    let mirrored_sum = |i: usize| -> Option<FieldElement> {
        let element = |i: usize| problem.curve.element(&fit.knots[i].value);
        Some(&element(i)? + &element(fit.pieces() - i)?)
    };
    let Some(ends) = mirrored_sum(0) else { return false };
    let reflection = FieldPoly::new([ends.clone(), (-1).into()]);
    let is_kept = |p: &FieldPoly| {
        let size = p.degree() * ends.bits() as usize * ends.field_degree() * p.field_degree();
        size <= MAX_REFLECTION_SIZE && [p.clone(), -p.clone()].contains(&p.compose(&reflection))
    };
    // The paper's knots depend on the speed alone.
    let has_mirrored_knots = problem.options.uses_paper_knots()
        || (1..fit.pieces()).all(|i| mirrored_sum(i).as_ref() == Some(&ends));
    has_mirrored_knots && [g, d, &problem.speed.f].into_iter().all(is_kept)
}
