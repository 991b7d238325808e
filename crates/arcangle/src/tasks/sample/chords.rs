//! A polyline of few chords within a tolerance, and the digits that its points need.
//!
//! The curve is cut into smooth arcs at its corners and gaps. On each, every chord is about the
//! [longest](super::longest) from where the last one ends.

use std::sync::atomic::{AtomicU64, Ordering};

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use rug::Rational;

use crate::algorithm::speed::Speed;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::side::Side;
use crate::curve::segment::BallCurve;
use crate::number::certify::{Attempt, Retry};
use crate::result::joins::is_smooth;
use crate::tasks::sample::longest::ChordSearch;
use crate::tasks::sample::sampler::{CutAt, Sampler, subarcs};
use crate::tasks::sample::spec::{PointSpec, Subarc};
use crate::tasks::sample::steps::{StepBound, longest_span};

/// The rounding of the printed points gets one of this many parts of the tolerance.
const PARTS: i64 = 100;

/// The cost of the chords of one smooth arc, in multiplications of balls.
const ARC_WORK: usize = 20_000;

/// The precision of balls that only have to give a size.
const ROUGH_BITS: u32 = 64;

/// A tolerance that is this many bits below the curve's size is tried on coarser ones first.
const FINE_TOLERANCE_BITS: i64 = 32;

/// Each of those coarser tolerances is this many bits below the last, which takes 16 times the chords.
const TRIAL_STEP_BITS: i64 = 8;

/// A count of chords is extrapolated once it is at least this, and [`TRUSTED_GROWTH`] times the one before.
const TRUSTED_COUNT: usize = 100;
const TRUSTED_GROWTH: usize = 8;

/// The log₂ of a coordinate's size is clamped to this, so that a ball can be shifted by it.
const MOST_LOG2_SIZE: i64 = 1 << 29;

/// Subarcs that follow each other without a corner or a gap, so that one chord may pass from one to the next.
struct SmoothArc {
    /// The subarc whose left end starts a subpath here, if one does. That end is a vertex too.
    subpath_start: Option<Subarc>,
    /// Those of zero length are left out, so a subpath that is one point has none.
    subarcs: Vec<Subarc>,
}

/// The curve as smooth arcs. If it is cut at cusps, as for a bound on each step, each subarc is an arc of its own.
fn smooth_arcs(sampler: &Sampler, cut_at: CutAt) -> Vec<SmoothArc> {
    let problem = |subarc: Subarc| &*sampler.plans[subarc.segment].problem;
    let may_join = |before: Subarc, after: Subarc| {
        let segments = [before.segment, after.segment];
        cut_at == CutAt::SegmentEnds
            && is_smooth(&sampler.shape, segments, [problem(before), problem(after)])
    };
    let mut arcs = Vec::new();
    for subarc in subarcs(&sampler.plans, cut_at) {
        if sampler.starts_subpath(subarc) {
            arcs.push(SmoothArc { subpath_start: Some(subarc), subarcs: Vec::new() });
        }
        if problem(subarc).is_point() {
            continue;
        }
        match arcs.last_mut() {
            Some(arc) if arc.subarcs.last().is_none_or(|&before| may_join(before, subarc)) => {
                arc.subarcs.push(subarc);
            }
            _ => arcs.push(SmoothArc { subpath_start: None, subarcs: vec![subarc] }),
        }
    }
    arcs
}

/// The vertices of some chords, and how large their coordinates are.
struct Polyline {
    vertices: Vec<PointSpec>,
    /// No coordinate of a vertex passes 2^this.
    log2_size: i64,
}

impl Polyline {
    fn cover(&mut self, point: &[Ball]) {
        self.log2_size = point.iter().map(Ball::log2_magnitude).fold(self.log2_size, i64::max);
    }
}

/// Lays chords along the smooth arcs of one curve, during one attempt.
struct PolylineBuilder<'a> {
    sampler: &'a Sampler,
    /// The part of the tolerance that is not kept for rounding.
    tolerance: Ball,
    bounds: &'a [StepBound],
    /// The chords so far, on all arcs and threads.
    chords: AtomicU64,
    attempt: &'a Attempt<'a>,
}

impl PolylineBuilder<'_> {
    /// The vertices on one arc. Its start is among them only if it starts a subpath.
    fn along(&self, arc: &SmoothArc) -> Result<Polyline, Retry> {
        let precision = self.attempt.precision();
        let mut line = Polyline { vertices: Vec::new(), log2_size: i64::MIN };
        if let Some(first) = arc.subpath_start {
            line.vertices.push(PointSpec::End(first, Side::Left));
            if arc.subarcs.is_empty() {
                let curve = &self.sampler.plans[first.segment].problem.curve;
                let start = curve.ends[Side::Left].to_ball(precision);
                line.cover(&BallCurve::new(curve, precision).point(&start));
                return Ok(line);
            }
        }
        let search = ChordSearch::new(self.sampler, &arc.subarcs, &self.tolerance, self.attempt)?;
        let end = Rational::from(arc.subarcs.len());
        let mut vertex = search.vertex(Rational::new());
        line.cover(&vertex.point);
        // Each chord's span is the first trial for the next.
        let mut span = Rational::from(1);
        // The loop ends because each chord moves on, and their number has a limit.
        while vertex.position != end {
            let chords = self.chords.fetch_add(1, Ordering::Relaxed) + 1;
            self.sampler.options.limits.check(Limit::Chords, chords, "the number of chords")?;
            let most = match self.bounds {
                [] => end.clone() - &vertex.position,
                bounds => longest_span(
                    self.sampler,
                    bounds,
                    arc.subarcs[0],
                    &vertex.position,
                    self.attempt,
                )?,
            };
            span = search.next_span(&vertex, span, &most)?;
            vertex = search.vertex(vertex.position + &span);
            line.vertices.push(search.spec(&vertex.position));
            line.cover(&vertex.point);
        }
        Ok(line)
    }
}

/// The whole curve's polyline, before its points are rounded.
fn polyline(
    sampler: &Sampler,
    tolerance: &FieldElement,
    bounds: &[StepBound],
) -> Result<Polyline, Error> {
    let cut_at = if bounds.is_empty() { CutAt::SegmentEnds } else { CutAt::SegmentEndsAndCusps };
    let arcs = smooth_arcs(sampler, cut_at);
    let lines = sampler.certify(|attempt| {
        let precision = attempt.precision();
        let tolerance = Ball::from_element(tolerance, precision) * (PARTS - 1) / PARTS;
        let builder = PolylineBuilder { sampler, tolerance, bounds, chords: 0.into(), attempt };
        attempt.context.map(arcs.len(), ARC_WORK, |k| builder.along(&arcs[k]))
    })?;
    Ok(Polyline {
        log2_size: lines.iter().map(|line| line.log2_size).max().unwrap_or(0),
        vertices: lines.into_iter().flat_map(|line| line.vertices).collect(),
    })
}

/// About the log₂ of the curve's size: that of the largest coordinate at a knot.
fn log2_size_at_knots(sampler: &Sampler) -> i64 {
    let precision = ROUGH_BITS + sampler.guard;
    let mut log2_size = i64::MIN;
    for plan in &sampler.plans {
        let curve = BallCurve::new(&plan.problem.curve, precision);
        let points = plan.knots.iter().flat_map(|knot| curve.point(&knot.value.to_ball(precision)));
        let sizes = points.filter(Ball::is_finite).map(|x| x.log2_magnitude());
        log2_size = sizes.fold(log2_size, i64::max);
    }
    log2_size
}

fn is_polygon(sampler: &Sampler) -> bool {
    let mut hodographs = sampler.plans.iter().map(|plan| &plan.problem.hodograph);
    hodographs.all(|hodograph| Speed::angular(hodograph).is_zero())
}

/// Refuses at once a tolerance that needs far too many chords. A hundredth of it takes ten times as many,
/// so the count for a coarser one tells.
fn check_count(sampler: &Sampler, tolerance: &FieldElement) -> Result<(), Error> {
    let limits = &sampler.options.limits;
    let log2_tolerance = Ball::from_element(tolerance, ROUGH_BITS).log2_magnitude();
    let depth = log2_size_at_knots(sampler).saturating_sub(log2_tolerance);
    if depth < FINE_TOLERANCE_BITS || is_polygon(sampler) {
        return Ok(());
    }
    // Each trial is for 2^this times the tolerance. The loop ends because that falls towards 0.
    let mut coarser_bits = depth - TRIAL_STEP_BITS;
    let mut count_before = usize::MAX;
    while coarser_bits >= TRIAL_STEP_BITS {
        let coarser = tolerance * &(Rational::from(1) << coarser_bits as u32).into();
        let count = polyline(sampler, &coarser, &[])?.vertices.len();
        if count >= TRUSTED_COUNT && count / TRUSTED_GROWTH >= count_before {
            // Half of the prediction, to be safe. It is no true count, so the message must not give it.
            let least = (count as f64 * (coarser_bits as f64 / 2.0 - 1.0).exp2()) as u64;
            if least > limits.get(Limit::Chords) {
                limits.check(Limit::Chords, u64::MAX, "the number of chords")?;
            }
            break;
        }
        count_before = count;
        coarser_bits -= TRIAL_STEP_BITS;
    }
    Ok(())
}

/// The digits with which the rounding of a point stays within its part of the tolerance.
///
/// A coordinate below 2^size is printed within 0.6·10^(1 − digits) of that, and a point within √n times as much.
fn digits_for(tolerance: &FieldElement, dimension: usize, log2_size: i64) -> u32 {
    let root_n = Ball::from_i64(dimension as i64, ROUGH_BITS).sqrt();
    let per_size = root_n * (6 * PARTS) / Ball::from_element(tolerance, ROUGH_BITS);
    let to_exceed = per_size.shift(log2_size.clamp(-MOST_LOG2_SIZE, MOST_LOG2_SIZE) as i32);
    let is_enough =
        |digits: &u32| (Ball::from_i64(10, ROUGH_BITS).pow(*digits) - &to_exceed).is_positive();
    // Ten bits hold over three digits, so this start is too few. The search ends as powers of 10 grow.
    let too_few = (to_exceed.log2_magnitude().max(4) as u32 - 1) / 10 * 3;
    (too_few..).find(is_enough).unwrap_or(u32::MAX)
}

/// The most by which a coordinate that is printed as 0 may be off, for its point to stay within its part of the tolerance.
pub(super) fn zero_slack(tolerance: &FieldElement, dimension: usize) -> Rational {
    let (at_least, _) = tolerance.bounds(16);
    at_least / Rational::from(PARTS * dimension as i64)
}

/// A polyline that is proved within a tolerance of the curve, even after its vertices are rounded.
pub(super) struct CertifiedPolyline {
    pub(super) vertices: Vec<PointSpec>,
    /// The fewest digits to which the vertices may be rounded.
    pub(super) digits: u32,
}

impl CertifiedPolyline {
    /// The arc of each chord also keeps to the bounds.
    pub(super) fn new(
        sampler: &Sampler,
        tolerance: &FieldElement,
        bounds: &[StepBound],
    ) -> Result<Self, Error> {
        check_count(sampler, tolerance)?;
        let Polyline { vertices, log2_size } = polyline(sampler, tolerance, bounds)?;
        Ok(Self { vertices, digits: digits_for(tolerance, sampler.dimension(), log2_size) })
    }
}
