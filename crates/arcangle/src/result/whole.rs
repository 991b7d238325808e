//! A curve of one segment or many, and the best way to share z among them.

use std::sync::{Arc, LazyLock};

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::solution::{Partition, Solution, sum, uniformity};
use crate::base::error::Error;
use crate::base::note::Note;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::shape::is_one_formula;
use crate::number::certify::{Attempt, certify};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::result::segment::SegmentReparameterization;

/// The version of the JSON that a result is saved as.
pub(crate) const SCHEMA: u32 = 1;

/// The keys in JSON of μ and of the three uniformities, in their order here.
pub(crate) const SUMMARY_KEYS: [&str; 4] = ["mu", "u_original", "u_radical", "u_final"];

/// What several segments have beyond their own results.
#[derive(Clone, Debug)]
pub(crate) struct Totals {
    pub(crate) mu: Real,
    /// The uniformities of p, p∘φ and p∘r.
    pub(crate) u: [Real; 3],
    pub(crate) z: Vec<Real>,
    pub(crate) share: Vec<Real>,
    pub(crate) bounds: Option<[Real; 2]>,
    pub(crate) notes: Vec<Note>,
}

/// A result of either public type. Whatever is read off a result is written once, for this.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Whole<'a> {
    pub(crate) segments: &'a [SegmentReparameterization],
    /// A single segment is its own total.
    pub(crate) totals: Option<&'a Totals>,
    pub(crate) y_points_down: bool,
}

static UNIT_INTERVAL: LazyLock<[Real; 2]> =
    LazyLock::new(|| [0, 1].map(|end| Real::exact(Decimal { mantissa: end.into(), exponent: 0 })));

impl<'a> Whole<'a> {
    /// The segments without their totals. Unless there is just one, only the balls can be asked for.
    pub(crate) fn of(segments: &'a [SegmentReparameterization]) -> Self {
        Self { segments, totals: None, y_points_down: false }
    }

    /// The figures under [`SUMMARY_KEYS`].
    pub(crate) fn summary(self) -> [&'a Real; 4] {
        let first = &self.segments[0].fit.figures;
        let (mu, [before, radical, after]) =
            self.totals.map_or((&first.mu, &first.u), |all| (&all.mu, &all.u));
        [mu, before, radical, after]
    }

    pub(crate) fn z(self) -> &'a [Real] {
        self.totals.map_or(&UNIT_INTERVAL[..], |all| &all.z)
    }

    pub(crate) fn share(self) -> &'a [Real] {
        self.totals.map_or(&UNIT_INTERVAL[1..], |all| &all.share)
    }

    pub(crate) fn notes(self) -> &'a [Note] {
        self.totals.map_or(&self.segments[0].notes, |all| &all.notes)
    }

    pub(crate) fn bounds(self) -> Option<&'a [Real; 2]> {
        self.totals.map_or(&self.segments[0].bounds, |all| &all.bounds).as_ref()
    }

    /// Whether the segments are the charts of one formula, or there is just one.
    pub(crate) fn is_one_formula(self) -> bool {
        is_one_formula(self.segments[0].curve(), self.segments[self.segments.len() - 1].curve())
    }

    /// The range of such a formula.
    pub(crate) fn range(self) -> [&'a Parameter; 2] {
        [0, 1].map(|side| &self.segments[side * (self.segments.len() - 1)].curve().range[side])
    }

    pub(crate) fn options(self) -> &'a Options {
        &self.segments[0].fit.problem.options
    }

    /// The most guard bits that a segment needed.
    pub(crate) fn guard(self) -> u32 {
        self.segments.iter().map(|segment| segment.fit.guard).max().unwrap_or(0)
    }

    pub(crate) fn solutions(self, attempt: &Attempt<'_>) -> Result<Vec<Arc<Solution>>, Error> {
        // Several segments of one joint must not each solve it in parallel.
        for first in self.segments.iter().filter(|x| x.fit.joint.1 == 1) {
            first.fit.solution(attempt)?;
        }
        attempt.context.map(self.segments.len(), 500, |i| self.segments[i].fit.solution(attempt))
    }

    /// The original parameter, shared by the widths of the domains.
    pub(crate) fn original_shares(self, precision: u32) -> Partition {
        let width = |segment: &SegmentReparameterization| segment.curve().original_width(precision);
        Partition::new(&self.segments.iter().map(width).collect_vec())
    }

    /// z shared in proportion to a length for each segment, or as the original parameter is if all
    /// speeds are zero.
    pub(crate) fn shares_by(
        self,
        solutions: &[Arc<Solution>],
        length: fn(&Solution) -> &Ball,
    ) -> Partition {
        let precision = solutions[0].t[0].precision();
        if self.segments.len() == 1 {
            return Partition::new(&[Ball::from_i64(1, precision)]);
        } else if self.segments.iter().all(|segment| segment.fit.problem.speed.is_zero()) {
            return self.original_shares(precision);
        }
        Partition::new(&solutions.iter().map(|solution| length(solution).clone()).collect_vec())
    }

    /// The best shares under r.
    pub(crate) fn shares(self, solutions: &[Arc<Solution>]) -> Partition {
        self.shares_by(solutions, |solution| &solution.mobius.weight)
    }
}

impl Totals {
    /// The figures, without bounds and notes.
    pub(crate) fn new(
        segments: &[SegmentReparameterization],
        options: &Options,
    ) -> Result<Self, Error> {
        let whole = Whole::of(segments);
        let least_guard = segments.iter().map(|segment| segment.fit.guard).min().unwrap_or(0);
        certify(options, options.digits, least_guard, |attempt| {
            let solutions = whole.solutions(attempt)?;
            let original = whole.original_shares(attempt.precision());
            let etas =
                solutions.iter().zip(&original.steps).map(|(x, share)| &x.eta_original / share);
            let (mu, z) = (sum(solutions.iter().map(|x| &x.mu)), whole.shares(&solutions));
            let root_etas = [
                sum(&etas.collect_vec()).sqrt(),
                sum(solutions.iter().map(|x| &x.s.total)),
                sum(solutions.iter().map(|x| &x.mobius.weight)),
            ];
            let [before, radical, after] =
                root_etas.map(|root_eta| attempt.round(&uniformity(&mu, &root_eta)));
            let all = |balls: &[Ball]| balls.iter().map(|x| attempt.round(x)).try_collect();
            Ok(Self {
                mu: attempt.round(&mu)?,
                u: [before?, radical?, after?],
                z: all(&z.points)?,
                share: all(&z.steps)?,
                bounds: None,
                notes: Vec::new(),
            })
        })
    }
}
