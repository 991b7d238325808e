//! How many bits the prover's interval arithmetic loses when it evaluates a proof's polynomials.
//!
//! These are estimates. One that is too low makes the check fail, and one that is too high slows it.

use arcangle_algebra::{FieldPoly, RealAlgebraic};
use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;
use rug::Rational;

use crate::number::certify::{Attempt, Retry};
use crate::tasks::prove::subject::Subject;

/// The cap on an estimate. It keeps sums of estimates in range where a value is zero.
const MOST_BITS: i64 = 1 << 20;

/// The bits that a centre gets beyond those which place it.
const CENTRE_GUARD: u32 = 8;

fn capped(bits: i64) -> u32 {
    bits.clamp(0, MOST_BITS) as u32
}

/// The bits that Horner's rule cancels at the worst of some points, of which there must be one.
fn cancelled(p: &FieldPoly, points: &[Ball]) -> u32 {
    let p = BallPoly::from_field_poly(p, points[0].precision());
    let majorant = BallPoly::new(p.coeffs().iter().map(Ball::abs));
    let at = |t: &Ball| {
        let terms = majorant.eval(&t.abs()).log2_magnitude();
        terms.saturating_sub(p.eval(t).log2_magnitude())
    };
    capped(points.iter().map(at).max().unwrap_or(0))
}

fn cancelled_at(p: &FieldPoly, point: &Ball) -> u32 {
    cancelled(p, std::slice::from_ref(point))
}

/// The bits that the first derivative of p which is not zero at a knot cancels there.
///
/// It asks for a retry only while the ball of a value that is not zero holds zero.
fn cancelled_at_knot(p: &FieldPoly, knot: &RealAlgebraic, ball: &Ball) -> Result<u32, Retry> {
    let mut derivative = p.clone();
    // This ends because the degree falls.
    while !derivative.is_zero() && derivative.has_root(knot) {
        derivative = derivative.derivative();
    }
    if derivative.is_zero() {
        return Ok(0);
    }
    if BallPoly::from_field_poly(&derivative, ball.precision()).eval(ball).contains_zero() {
        return Err(Retry::TooWide);
    }
    Ok(cancelled_at(&derivative, ball))
}

/// A point near the middle of a piece, at which g and h have their typical size, unless a map without
/// radicals leaves a zero inside. Its share 24/47 of the way is one at which no other polynomial is likely to vanish.
fn inner_point(start: &Ball, end: &Ball) -> Ball {
    (start * 23 + end * 24) / 47
}

/// The speed's f and d for one piece, expanded in powers of t − `centre` so that little cancels there.
pub(super) struct Recentred {
    pub(super) centre: Rational,
    pub(super) f: FieldPoly,
    pub(super) d: FieldPoly,
    /// The bits that evaluating the speed on the piece still loses.
    pub(super) lost: u32,
}

impl Recentred {
    /// The expansion about the point of a piece where most cancels, or about 0 if that is as good.
    ///
    /// f and d are least at the piece's ends or at one of the `critical_points`.
    pub(super) fn new(
        subject: &Subject,
        start: &Ball,
        end: &Ball,
        critical_points: &[Ball],
    ) -> Self {
        let speed = &subject.fit.problem.speed;
        let inner = inner_point(start, end);
        let is_inside = |t: &&Ball| (*t - start).is_positive() && (end - *t).is_positive();
        let mut points = vec![start, end, &inner];
        points.extend(critical_points.iter().filter(is_inside));

        let loss = |t: &Ball| cancelled_at(&speed.f, t).max(cancelled_at(&subject.d, t));
        let worst = points.iter().copied().max_by_key(|t| loss(t)).unwrap_or(start);
        // At a minimum the value moves with the square of t's error, so half the bits place it.
        let placing_bits = loss(worst) / 2;
        let width_bits = capped(((start.abs() + end.abs()) / (end - start)).log2_magnitude());
        // No choice of the centre wins these back.
        let unavoidable = cancelled_at(&speed.g, &inner).max(width_bits).max(placing_bits);

        let about = |centre: Rational| {
            let shift = FieldPoly::new([centre.clone(), 1.into()]);
            let f = speed.f.compose(&shift);
            let d = subject.d.compose(&shift);
            let offset = |t: &&Ball| *t - Ball::from_rational(&centre, t.precision());
            let offsets = points.iter().map(offset).collect_vec();
            let lost = cancelled(&f, &offsets).max(cancelled(&d, &offsets)).max(unavoidable);
            Self { centre, f, d, lost }
        };
        let short_worst = worst.with_precision(placing_bits + width_bits + CENTRE_GUARD);
        let centre = short_worst.midpoint().to_rational().unwrap_or_default();
        std::cmp::min_by_key(about(0.into()), about(centre), |expansion| expansion.lost)
    }
}

/// The polynomials that a proof shows to be positive on the whole domain: d, f and w.
pub(super) fn positive_polynomials(subject: &Subject) -> [&FieldPoly; 3] {
    [&subject.d, &subject.fit.problem.speed.f, &subject.w]
}

/// The most bits that a polynomial loses in the lemmas on the speed and on the knots.
///
/// `knots` encloses the subject's points, and `critical_points` the ones of the [`positive_polynomials`].
pub(super) fn most_cancelled(
    subject: &Subject,
    knots: &[Ball],
    critical_points: &[Ball],
    attempt: &Attempt<'_>,
) -> Result<u32, Retry> {
    let mut most = 0;
    let possible_minima = [knots, critical_points].concat();
    for p in positive_polynomials(subject) {
        most = most.max(cancelled(p, &possible_minima));
    }

    // The polynomial of a rational knot is evaluated only if the knot is a root of g or h.
    let evaluated = subject
        .points
        .iter()
        .filter(|knot| knot.is_irrational() || knot.multiplicity > 0 || subject.h.is_some())
        .map(|knot| knot.polynomial)
        .unique()
        .map(|j| &subject.polynomials[j]);
    let inner_points = knots.iter().tuple_windows().map(|(a, b)| inner_point(a, b)).collect_vec();
    for p in subject.h.iter().chain(evaluated) {
        most = most.max(cancelled(p, &inner_points));
    }

    for p in subject.h.iter().chain([&subject.fit.problem.speed.g]) {
        for (knot, ball) in subject.points.iter().zip(knots) {
            attempt.context.check()?;
            most = most.max(cancelled_at_knot(p, &knot.value, ball)?);
        }
    }
    Ok(most)
}
