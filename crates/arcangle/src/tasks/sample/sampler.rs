//! A curve that is ready to be sampled, with all that is known of it exactly.
//!
//! Nothing here depends on the precision. What does is in [`balls`](super::balls).

use std::sync::Arc;

use arcangle_algebra::FieldElement;
use itertools::Itertools;
use once_cell::race::OnceBox;
use rug::Rational;

use crate::algorithm::knots::Knot;
use crate::algorithm::plan::Plan;
use crate::base::error::Error;
use crate::base::note::Note;
use crate::base::options::{Options, SpeedKind};
use crate::base::side::Side;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, Retry, certify};
use crate::number::chart_value::ChartValue;
use crate::result::fits::Fits;
use crate::result::shape::ShapeReparameterization;
use crate::result::solve::notes_without_map;
use crate::tasks::function::exact::Derivatives;
use crate::tasks::function::piecewise::Quantity;
use crate::tasks::measure::{ExactMeasure, cusps};
use crate::tasks::sample::rule::Column;
use crate::tasks::sample::spec::Subarc;

/// A curve with its knots, and the settings of one sampling of it.
#[derive(Debug)]
pub(super) struct Sampler {
    pub(super) shape: Shape,
    /// Each segment with the knots of its map, or else of its measure.
    pub(super) plans: Vec<Plan>,
    /// The map that gives z. Without one, z is the share of the amount.
    pub(super) map: Option<Fits>,
    /// The measure of the speed. Beside a map, only a column needs it.
    measure: OnceBox<Arc<ExactMeasure>>,
    /// The measure of the length, for a bound on that.
    length: OnceBox<Arc<ExactMeasure>>,
    /// The derivatives of each segment's p by t, for a column.
    derivatives: OnceBox<Vec<Derivatives>>,
    /// The guard bits to start with.
    pub(super) guard: u32,
    /// What a user should know about the curve and its map.
    pub(super) notes: Vec<Note>,
    /// What each segment adds to its own parameter, to continue that of the one before.
    pub(super) offsets: Vec<FieldElement>,
    /// For each segment, the number of gaps before it.
    pub(super) subpaths: Vec<usize>,
    /// These give the speed, the digits, the limits and the cancel flag.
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

/// A whole curve as subarcs, in order. The knots of a measure include the cusps, so all measures of
/// one curve give the same subarcs, each by its own knots.
pub(super) fn subarcs(plans: &[Plan], cut_at: CutAt) -> Vec<Subarc> {
    let mut subarcs = Vec::new();
    for (segment, plan) in plans.iter().enumerate() {
        let is_cusp = |i: usize| cusps(&plan.problem).contains(&plan.knots[i].value);
        let is_cut = |&i: &usize| {
            i == 0 || i == plan.pieces() || (cut_at == CutAt::SegmentEndsAndCusps && is_cusp(i))
        };
        for (from, to) in (0..=plan.pieces()).filter(is_cut).tuple_windows() {
            subarcs.push(Subarc { segment, knots: [from, to] });
        }
    }
    subarcs
}

impl Sampler {
    fn new(shape: &Shape, plans: Vec<Plan>, guard: u32, notes: Vec<Note>) -> Result<Self, Error> {
        let mut subpaths = vec![0];
        for i in 1..shape.segments.len() {
            subpaths.push(subpaths[i - 1] + usize::from(shape.jumps_before(i)?));
        }
        Ok(Self {
            shape: shape.clone(),
            options: plans[0].problem.options.with_default_map(),
            plans,
            map: None,
            measure: OnceBox::new(),
            length: OnceBox::new(),
            derivatives: OnceBox::new(),
            guard,
            notes,
            offsets: Shape::offsets(&shape.segments),
            subpaths,
            columns: Vec::new(),
            zero_slack: None,
        })
    }

    /// A sampler whose z is that of a result's own map.
    pub(super) fn by_map(result: &ShapeReparameterization) -> Result<Self, Error> {
        let fits = result.fits();
        let sampler =
            Self::new(&result.shape, fits.plans(), fits.guard(), result.notes().to_vec())?;
        Ok(Self { map: Some(fits), ..sampler })
    }

    /// A sampler whose z is the share of the amount.
    pub(super) fn by_amount(shape: &Shape, options: &Options) -> Result<Self, Error> {
        let measure = ExactMeasure::new(shape, options)?;
        let notes = notes_without_map(shape, &measure.problems())?;
        let sampler = Self::new(shape, measure.plans.clone(), measure.guard, notes)?;
        Ok(Self { measure: OnceBox::with_value(Box::new(Arc::new(measure))), ..sampler })
    }

    /// The measure of its speed.
    pub(super) fn measure(&self) -> Result<&Arc<ExactMeasure>, Error> {
        self.measure.get_or_try_init(|| {
            // A map need not have a knot at each zero, if it has no radicals.
            let on_zeros =
                |plan: &Plan| Plan::new(Arc::clone(&plan.problem), plan.problem.ends_and_zeros());
            let plans = self.plans.iter().map(on_zeros).collect();
            Ok(Box::new(Arc::new(ExactMeasure::on_plans(plans, &self.options)?)))
        })
    }

    /// The measure of the length, for a sampler by amount.
    pub(super) fn length(&self) -> Result<&Arc<ExactMeasure>, Error> {
        if self.options.speed == SpeedKind::Length {
            return self.measure();
        }
        self.length.get_or_try_init(|| {
            let options = self.options.clone().with_pure_speed(SpeedKind::Length);
            Ok(Box::new(Arc::new(ExactMeasure::new(&self.shape, &options)?)))
        })
    }

    /// The measures that it has needed so far.
    pub(super) fn measures(&self) -> impl Iterator<Item = &Arc<ExactMeasure>> {
        self.measure.get().into_iter().chain(self.length.get())
    }

    /// The derivatives of a segment's p by t.
    pub(super) fn derivatives(&self, segment: usize) -> &Derivatives {
        let of_point =
            |plan: &Plan| Derivatives::new(&plan.problem, Quantity::Point, Quantity::Parameter);
        &self.derivatives.get_or_init(|| Box::new(self.plans.iter().map(of_point).collect()))
            [segment]
    }

    pub(super) fn dimension(&self) -> usize {
        self.shape.dimension()
    }

    /// One end of a segment, in its chart's variable.
    pub(super) fn end(&self, segment: usize, side: Side) -> &ChartValue {
        &self.shape.segments[segment].ends[side]
    }

    pub(super) fn wants(&self, column: Column) -> bool {
        self.columns.contains(&column)
    }

    /// The multiplicity of the speed's zero at a point of a segment, or 0.
    pub(super) fn multiplicity(&self, segment: usize, x: &ChartValue) -> u32 {
        let zeros = &self.plans[segment].problem.zeros;
        zeros.iter().find(|zero| zero.value == *x).map_or(0, Knot::multiplicity)
    }

    /// Whether a subarc starts the curve, or comes right after a gap.
    pub(super) fn starts_subpath(&self, Subarc { segment, knots }: Subarc) -> bool {
        let follows_gap = segment == 0 || self.subpaths[segment - 1] != self.subpaths[segment];
        knots[Side::Left] == 0 && follows_gap
    }

    /// A zero of the speed that is at z = 1/2 by symmetry.
    pub(super) fn central_zero(&self) -> Option<&ChartValue> {
        let [only] = &self.plans[..] else { return None };
        let keeps_symmetry = self.map.is_none() || only.has_symmetric_map();
        Some(&only.knots[keeps_symmetry.then(|| only.central_zero())??].value)
    }

    /// Runs `compute` at rising precision, from what the sampling's digits and the curve need.
    pub(super) fn certify<T>(
        &self,
        compute: impl FnMut(&Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        certify(&self.options, self.options.digits, self.guard, compute)
    }
}
