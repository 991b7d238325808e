//! A curve that is ready to be sampled, with all that is known of it exactly.
//!
//! Nothing here depends on the precision. What does is in [`balls`](super::balls).

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::{Knot, merge};
use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::side::Side;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, Retry, certify};
use crate::number::chart_value::ChartValue;
use crate::result::fit::Fit;
use crate::result::fits::Fits;
use crate::result::shape::ShapeReparameterization;
use crate::result::solve::solve_on;
use crate::tasks::sample::rule::Column;
use crate::tasks::sample::spec::Subarc;

/// A curve with a map on each segment, and the settings of one sampling of it.
#[derive(Debug)]
pub(super) struct Sampler {
    pub(super) result: ShapeReparameterization,
    pub(super) fits: Fits,
    /// Whether z is the share of the turning or the length. The map is then only a first guess.
    pub(super) is_by_amount: bool,
    /// What each segment adds to its own parameter, to continue that of the one before.
    pub(super) offsets: Vec<FieldElement>,
    /// For each segment, the number of gaps before it.
    pub(super) subpaths: Vec<usize>,
    /// How many points are to come, or 0 until that is known.
    pub(super) points: u64,
    /// These give the digits, the limits and the cancel flag.
    pub(super) options: Options,
    /// The further figures of each point, without repeats.
    pub(super) columns: Vec<Column>,
    /// The most by which a coordinate that is printed as 0 may be off, if a tolerance bounds that.
    pub(super) zero_slack: Option<Rational>,
}

/// The points at which a curve is cut into subarcs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CutAt {
    SegmentEnds,
    SegmentEndsAndCusps,
}

/// The points at which the curve reverses: its stationary points of odd multiplicity.
pub(super) fn cusps(problem: &Problem) -> impl Iterator<Item = ChartValue> {
    let odd = problem.stationary.iter().filter(|root| root.multiplicity() % 2 == 1);
    odd.map(|root| root.value().clone().into())
}

/// Algorithm 1's knots and the cusps.
fn paper_knots_and_cusps(problem: &Problem) -> Result<Vec<Knot>, Error> {
    Ok(merge(problem.paper_knots()?, cusps(problem).map(Knot::plain)))
}

/// Whether ω(x) = ω(sum − x), as shown by each of g, f and d being even or odd about sum/2.
fn has_symmetric_speed(problem: &Problem, sum: Rational) -> bool {
    let mirror = FieldFunction::from(FieldPoly::new([sum, (-1).into()]));
    let is_even_or_odd = |p: &FieldPoly| {
        let p = FieldFunction::from(p.clone());
        p.compose(&mirror).is_ok_and(|image| image == p || -image == p)
    };
    let speed = &problem.speed;
    [&speed.g, &speed.f, &speed.d].into_iter().all(is_even_or_odd)
}

impl Sampler {
    /// A sampler whose z is that of a result's own map.
    pub(super) fn by_map(result: ShapeReparameterization) -> Result<Self, Error> {
        let shape = &result.shape;
        let mut subpaths = vec![0];
        for i in 1..shape.segments.len() {
            subpaths.push(subpaths[i - 1] + usize::from(shape.jumps_before(i)?));
        }
        Ok(Self {
            fits: result.fits(),
            is_by_amount: false,
            offsets: Shape::offsets(shape.segments.iter()),
            subpaths,
            points: 0,
            options: result.options().with_default_map(),
            columns: Vec::new(),
            zero_slack: None,
            result,
        })
    }

    /// A sampler whose z is the share of the amount. It makes a map of its own, for pieces and first guesses.
    pub(super) fn by_amount(shape: &Shape, options: &Options) -> Result<Self, Error> {
        let options = options.settled_for(shape)?.with_default_map();
        let result = solve_on(shape, &options, paper_knots_and_cusps)?;
        Ok(Self { is_by_amount: true, ..Self::by_map(result)? })
    }

    pub(super) fn dimension(&self) -> usize {
        self.result.shape.dimension()
    }

    pub(super) fn fit(&self, segment: usize) -> &Fit {
        &self.result.segments[segment].fit
    }

    /// One end of a segment, in its chart's variable.
    pub(super) fn end(&self, segment: usize, side: Side) -> &ChartValue {
        &self.result.shape.segments[segment].ends[side]
    }

    pub(super) fn wants(&self, column: Column) -> bool {
        self.columns.contains(&column)
    }

    /// The multiplicity of the speed's zero at a point of a segment, or 0.
    pub(super) fn multiplicity(&self, segment: usize, x: &ChartValue) -> u32 {
        let zeros = &self.fit(segment).problem.zeros;
        zeros.iter().find(|zero| zero.value == *x).map_or(0, Knot::multiplicity)
    }

    /// Whether a subarc starts the curve, or comes right after a gap.
    pub(super) fn starts_subpath(&self, Subarc { segment, knots }: Subarc) -> bool {
        let follows_gap = segment == 0 || self.subpaths[segment - 1] != self.subpaths[segment];
        knots[Side::Left] == 0 && follows_gap
    }

    /// The whole curve as subarcs, in order. Only a sampler by amount has knots at its cusps.
    pub(super) fn subarcs(&self, cut_at: CutAt) -> Vec<Subarc> {
        let mut subarcs = Vec::new();
        for segment in 0..self.subpaths.len() {
            let fit = self.fit(segment);
            let is_cusp = |i: usize| cusps(&fit.problem).contains(&fit.knots[i].value);
            let is_cut = |&i: &usize| {
                i == 0 || i == fit.pieces() || (cut_at == CutAt::SegmentEndsAndCusps && is_cusp(i))
            };
            for (from, to) in (0..=fit.pieces()).filter(is_cut).tuple_windows() {
                subarcs.push(Subarc { segment, knots: [from, to] });
            }
        }
        subarcs
    }

    /// A zero of the speed that is at z = 1/2 by symmetry. Balls alone would need the digits times its
    /// multiplicity to place a point there.
    pub(super) fn central_zero(&self) -> Option<&ChartValue> {
        let [only] = self.result.segments() else { return None };
        let Plan { problem, knots } = &*only.fit;
        let [start, end] = &problem.curve.ends;
        let sum = start.as_rational()?.clone() + end.as_rational()?;
        let is_central =
            |zero: &&Knot| zero.value.as_rational().is_some_and(|x| x.clone() * 2u32 == sum);
        let zero = problem.zeros.iter().find(is_central)?;
        // The best map on mirrored knots is unique, and so is its own mirror image.
        let keeps_symmetry =
            self.is_by_amount || (problem.options.uses_paper_knots() && knots.len() % 2 == 1);
        (keeps_symmetry && has_symmetric_speed(problem, sum)).then_some(&zero.value)
    }

    /// Runs `compute` at rising precision, from what the sampling's digits and the curve's maps need.
    pub(super) fn certify<T>(
        &self,
        compute: impl FnMut(&Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        certify(&self.options, self.options.digits, self.fits.guard(), compute)
    }
}
