//! Corners and gaps between segments, decided exactly.

use rug::Rational;

use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::note::{Note, NoteKind};
use crate::curve::spline::Spline;

/// A vector along which the curve travels just after its start (side 0) or just before its end.
fn heading(problem: &Problem, side: usize) -> Vec<Rational> {
    let (end, hodograph) = (&problem.curve.domain[side], &problem.hodograph);
    // The first derivative that is not zero gives the sign beside a stationary end.
    let (mut factor, mut flips) =
        (hodograph.common.clone(), hodograph.denominator.sign_at(end).is_lt());
    while !factor.is_zero() && factor.sign_at(end).is_eq() {
        (factor, flips) = (factor.derivative(), flips ^ (side == 1));
    }
    let sign = if flips ^ factor.sign_at(end).is_lt() { -1 } else { 1 };
    hodograph.direction.iter().map(|x| x.eval(end) * sign).collect()
}

/// Whether two headings differ. Where data is rounded, an angle below 2⁻³⁰ does not count.
fn is_corner(a: &[Rational], b: &[Rational], is_rounded: bool) -> bool {
    let dot = |a: &[Rational], b: &[Rational]| {
        a.iter().zip(b).map(|(x, y)| Rational::from(x * y)).sum::<Rational>()
    };
    let norms = dot(a, a) * dot(b, b);
    let slack = if is_rounded { norms.clone() >> 60u32 } else { Rational::new() };
    dot(a, b) <= 0 || norms - dot(a, b).square() > slack
}

/// A note for each corner and each gap. A segment of zero length is looked through.
pub(super) fn on_joins(spline: &Spline, problems: &[&Problem]) -> Result<Vec<Note>, Error> {
    let corner = |i: usize, j: usize| {
        let is_rounded = [i, j].iter().any(|k| spline.rounded.binary_search(k).is_ok());
        let text =
            format!("corner between segments {i} and {j}: its angle is not counted as turning");
        is_corner(&heading(problems[i], 1), &heading(problems[j], 0), is_rounded)
            .then(|| Note::new(NoteKind::Corner, text))
    };
    let (mut notes, mut last) = (Vec::new(), None);
    for (i, problem) in problems.iter().enumerate() {
        if spline.jumps_before(i)? {
            notes.push(Note::new(
                NoteKind::Gap,
                format!("gap between segments {} and {i}: the curve jumps", i - 1),
            ));
            last = None;
        }
        if !problem.is_point() {
            notes.extend(last.replace(i).and_then(|last| corner(last, i)));
        }
    }
    for &[last, first] in &spline.closures {
        let mut moving = (first..=last).filter(|&i| !problems[i].is_point());
        notes.extend(
            moving
                .clone()
                .next_back()
                .zip(moving.next())
                .and_then(|(last, first)| corner(last, first)),
        );
    }
    Ok(notes)
}
