//! A curve of one segment or many, and the best way to share z among them.

use std::sync::{Arc, LazyLock};

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::solution::{Partition, Solution, sum, uniformity};
use crate::base::error::Error;
use crate::base::note::Note;
use crate::base::options::Options;
use crate::curve::spline::Spline;
use crate::number::certify::{Attempt, certify};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::result::segment::Reparameterization;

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
    pub(crate) notes: Vec<Note>,
}

/// A result of either public type. Whatever is read off a result is written once, for this.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Whole<'a> {
    pub(crate) segments: &'a [Reparameterization],
    /// A single segment is its own total.
    pub(crate) totals: Option<&'a Totals>,
    pub(crate) y_points_down: bool,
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
    pub(crate) totals: Option<Totals>,
}

impl SplineReparameterization {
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
        self.whole().summary()[0]
    }

    /// The uniformity of the whole as given.
    pub fn u_original(&self) -> &Real {
        self.whole().summary()[1]
    }

    /// The uniformity of the whole after each φ, with the best shares for that.
    pub fn u_radical(&self) -> &Real {
        self.whole().summary()[2]
    }

    /// The uniformity of the whole after each r.
    pub fn u_final(&self) -> &Real {
        self.whole().summary()[3]
    }

    /// Where each segment starts in the z of the whole, and then 1.
    pub fn z(&self) -> &[Real] {
        self.whole().z()
    }

    /// Each segment's share of z.
    pub fn share(&self) -> &[Real] {
        self.whole().share()
    }

    /// What a user should know, the segments' own notes included.
    pub fn notes(&self) -> &[Note] {
        self.whole().notes()
    }

    pub(crate) fn whole(&self) -> Whole<'_> {
        Whole {
            segments: &self.segments,
            totals: self.totals.as_ref(),
            y_points_down: self.spline.y_points_down,
        }
    }
}

impl Reparameterization {
    pub(crate) fn whole(&self) -> Whole<'_> {
        Whole::of(std::slice::from_ref(self))
    }
}

impl From<Reparameterization> for SplineReparameterization {
    fn from(result: Reparameterization) -> Self {
        Self { spline: result.curve().clone().into(), segments: vec![result], totals: None }
    }
}

static UNIT_INTERVAL: LazyLock<[Real; 2]> =
    LazyLock::new(|| [0, 1].map(|end| Real::exact(Decimal { mantissa: end.into(), exponent: 0 })));

impl<'a> Whole<'a> {
    /// The segments without their totals. Unless there is just one, only the balls can be asked for.
    pub(crate) fn of(segments: &'a [Reparameterization]) -> Self {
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

    pub(crate) fn options(self) -> &'a Options {
        &self.segments[0].fit.problem.options
    }

    /// The most guard bits that a segment needed.
    pub(crate) fn guard(self) -> u32 {
        self.segments.iter().map(|segment| segment.fit.guard).max().unwrap_or(0)
    }

    pub(crate) fn solutions(self, attempt: &Attempt<'_>) -> Result<Vec<Arc<Solution>>, Error> {
        attempt.context.map(self.segments.len(), 500, |i| self.segments[i].fit.solution(attempt))
    }

    /// The original parameter, shared by the widths of the domains.
    pub(crate) fn original_shares(self, precision: u32) -> Partition {
        let width =
            |segment: &Reparameterization| Ball::from_rational(&segment.curve().width(), precision);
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
        self.shares_by(solutions, |solution| &solution.mobius.root_eta)
    }
}

impl Totals {
    /// The figures, without notes.
    pub(crate) fn new(segments: &[Reparameterization], options: &Options) -> Result<Self, Error> {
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
                sum(solutions.iter().map(|x| &x.mobius.root_eta)),
            ];
            let [before, radical, after] =
                root_etas.map(|root_eta| attempt.round(&uniformity(&mu, &root_eta)));
            let all = |balls: &[Ball]| balls.iter().map(|x| attempt.round(x)).try_collect();
            Ok(Self {
                mu: attempt.round(&mu)?,
                u: [before?, radical?, after?],
                z: all(&z.points)?,
                share: all(&z.steps)?,
                notes: Vec::new(),
            })
        })
    }
}
