//! A map for each segment, and the best way to share z among them.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use arcangle_integrate::{Ball, Context};
use itertools::Itertools;
use rug::Rational;

use super::joins;
use crate::certify::{Attempt, certify};
use crate::problem::Problem;
use crate::solution::{Partition, Solution, sum, uniformity};
use crate::{Error, Limit, Note, Options, Real, Reparameterization, Spline, algorithm};

/// The figures of the whole.
#[derive(Clone, Debug)]
pub(crate) struct Totals {
    pub(crate) mu: Real,
    /// The uniformities of p, p∘φ and p∘r.
    pub(crate) u: [Real; 3],
    pub(crate) z: Vec<Real>,
    pub(crate) share: Vec<Real>,
}

/// The reparameterization of a [`Spline`].
///
/// Each segment has its own map on its own [0, 1]. In the whole, it takes a share of z in proportion
/// to its √η, which is the best choice. So a segment whose speed is zero throughout takes none,
/// unless all are so. The original parameter is shared in proportion to the segments' domains.
#[derive(Clone, Debug)]
pub struct SplineReparameterization {
    pub(crate) spline: Spline,
    pub(crate) segments: Vec<Reparameterization>,
    pub(crate) totals: Totals,
    pub(crate) notes: Vec<Note>,
}

/// Reparameterizes each segment as [`reparameterize`](crate::reparameterize) does, and joins them up.
///
/// A target or a number of pieces applies to each segment, so the whole reaches the target too. A
/// given knot applies to each segment whose domain holds it.
///
/// ```
/// use arcangle::{NoteKind, Options, Parser};
///
/// let path = Parser::new().svg_path("M 0 0 Q 1 0 1 1 L 0 1")?;
/// let result = arcangle::reparameterize_spline(&path, &Options::new().digits(5))?;
/// assert_eq!(result.mu().to_string(), "1.5708");
/// assert_eq!(result.share()[1].to_string(), "0");
/// assert!(result.notes().iter().any(|note| note.kind() == NoteKind::Corner));
/// # Ok::<(), arcangle::Error>(())
/// ```
pub fn reparameterize_spline(
    spline: &Spline,
    options: &Options,
) -> Result<SplineReparameterization, Error> {
    SplineReparameterization::new(spline, options, algorithm::solve)
}

/// The options for one segment: those of the whole, without the knots of other segments.
fn options_for(spline: &Spline, options: &Options) -> Result<impl Fn(usize) -> Options, Error> {
    let holds = |i: usize, knot: &Rational| {
        spline.segments[i].domain[0] <= *knot && *knot <= spline.segments[i].domain[1]
    };
    let knots = options.knots.as_ref().map(|knots| knots.iter().sorted().collect_vec());
    if let Some(stray) =
        knots.iter().flatten().find(|knot| !(0..spline.segments.len()).any(|i| holds(i, knot)))
    {
        return Err(Error::invalid(format!(
            "the knot {stray} lies outside the domain of every segment"
        )));
    }
    let shared = Options { knots: None, ..options.clone() };
    Ok(move |i: usize| {
        let [a, b] = &spline.segments[i].domain;
        let inside = |knots: &Vec<&Rational>| {
            knots[knots.partition_point(|&x| x < a)..knots.partition_point(|&x| x <= b)]
                .iter()
                .map(|&x| x.clone())
                .collect()
        };
        Options { knots: knots.as_ref().map(inside), ..shared.clone() }
    })
}

impl SplineReparameterization {
    pub(crate) fn new(
        spline: &Spline,
        options: &Options,
        solve: impl Fn(&Arc<Problem>) -> Result<Reparameterization, Error> + Sync,
    ) -> Result<Self, Error> {
        if let [curve] = spline.segments() {
            let mut result = solve(&Arc::new(Problem::of_curve(curve, options)?))?;
            result.notes.splice(0..0, spline.notes.iter().cloned());
            return Ok(Self { spline: spline.clone(), ..result.into() });
        }
        let count = spline.segments.len();
        options.check()?;
        options.limits.check(Limit::Segments, count, "the number of segments")?;
        options
            .limits
            .check_result(count.saturating_mul(options.pieces.unwrap_or(1)), options.digits)?;
        let (options_for, pieces) = (options_for(spline, options)?, AtomicUsize::new(0));
        let context =
            Context::new(options.digits.saturating_mul(4)).cancel_flag(options.cancel.clone());
        let segments = context.map(count, 5000, |i| {
            let result = Problem::new(&spline.segments[i], &options_for(i))
                .and_then(|problem| solve(&Arc::new(problem)));
            let result = result.map_err(|error| error.within(format_args!("segment {i}")))?;
            let so_far = pieces.fetch_add(result.pieces(), Ordering::Relaxed) + result.pieces();
            options.limits.check_result(so_far, options.digits).map(|()| result)
        })?;

        let mut notes = spline.notes.clone();
        notes.extend(joins::notes(
            spline,
            &segments.iter().map(|segment| &*segment.problem).collect_vec(),
        )?);
        for (i, segment) in segments.iter().enumerate() {
            notes.extend(
                segment
                    .notes
                    .iter()
                    .map(|note| Note::new(note.kind(), format!("segment {i}: {note}"))),
            );
        }
        Ok(Self {
            spline: spline.clone(),
            totals: Totals::new(&segments, options)?,
            segments,
            notes,
        })
    }

    /// The curve.
    pub fn spline(&self) -> &Spline {
        &self.spline
    }

    /// The result for each segment.
    pub fn segments(&self) -> &[Reparameterization] {
        &self.segments
    }

    /// The total turning in radians, without corners and cusps, or the total length.
    pub fn mu(&self) -> &Real {
        &self.totals.mu
    }

    /// The uniformity of the whole as given.
    pub fn u_original(&self) -> &Real {
        &self.totals.u[0]
    }

    /// The uniformity of the whole after each φ, with the best shares for that.
    pub fn u_radical(&self) -> &Real {
        &self.totals.u[1]
    }

    /// The uniformity of the whole after each r.
    pub fn u_final(&self) -> &Real {
        &self.totals.u[2]
    }

    /// Where each segment starts in the z of the whole, and then 1.
    pub fn z(&self) -> &[Real] {
        &self.totals.z
    }

    /// Each segment's share of z.
    pub fn share(&self) -> &[Real] {
        &self.totals.share
    }

    /// What a user should know, the segments' own notes included.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    pub(crate) fn options(&self) -> &Options {
        &self.segments[0].problem.options
    }

    /// The most guard bits that a segment needed.
    pub(crate) fn guard(segments: &[Reparameterization]) -> u32 {
        segments.iter().map(|segment| segment.guard).max().unwrap_or(0)
    }

    pub(crate) fn solutions(
        segments: &[Reparameterization],
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Arc<Solution>>, Error> {
        attempt.context.map(segments.len(), 500, |i| segments[i].solution(attempt))
    }

    /// The original parameter, shared by the widths of the domains.
    pub(crate) fn original_shares(segments: &[Reparameterization], precision: u32) -> Partition {
        Partition::new(
            &segments
                .iter()
                .map(|segment| Ball::from_rational(&segment.curve().width(), precision))
                .collect_vec(),
        )
    }

    /// z shared in proportion to a length for each segment, or as the original parameter is if all
    /// speeds are zero.
    pub(crate) fn shares(
        segments: &[Reparameterization],
        lengths: &[Ball],
        precision: u32,
    ) -> Partition {
        if segments.iter().all(|segment| segment.problem.speed.is_zero()) {
            return Self::original_shares(segments, precision);
        }
        Partition::new(lengths)
    }
}

impl Totals {
    pub(crate) fn new(segments: &[Reparameterization], options: &Options) -> Result<Self, Error> {
        type Whole = SplineReparameterization;
        let least_guard = segments.iter().map(|segment| segment.guard).min().unwrap_or(0);
        certify(options, options.digits, least_guard, |attempt| {
            let solutions = Whole::solutions(segments, attempt)?;
            let original = Whole::original_shares(segments, attempt.precision());
            let eta = sum(&solutions
                .iter()
                .zip(&original.steps)
                .map(|(x, share)| &x.eta_original / share)
                .collect_vec());
            let lengths = solutions.iter().map(|x| x.mobius.root_eta.clone()).collect_vec();
            let (mu, z) = (
                sum(solutions.iter().map(|x| &x.mu)),
                Whole::shares(segments, &lengths, attempt.precision()),
            );
            let root_etas = [eta.sqrt(), sum(solutions.iter().map(|x| &x.s.total)), sum(&lengths)];
            let [before, radical, after] =
                root_etas.map(|root_eta| attempt.round(&uniformity(&mu, &root_eta)));
            let all = |balls: &[Ball]| balls.iter().map(|x| attempt.round(x)).try_collect();
            Ok(Self {
                mu: attempt.round(&mu)?,
                u: [before?, radical?, after?],
                z: all(&z.points)?,
                share: all(&z.steps)?,
            })
        })
    }
}

impl From<Reparameterization> for SplineReparameterization {
    fn from(result: Reparameterization) -> Self {
        let ends = vec![result.z()[0].clone(), result.z()[result.pieces()].clone()];
        let totals = Totals {
            mu: result.mu().clone(),
            u: result.figures.u.clone(),
            share: ends[1..].to_vec(),
            z: ends,
        };
        Self {
            spline: result.curve().clone().into(),
            totals,
            notes: result.notes.clone(),
            segments: vec![result],
        }
    }
}
