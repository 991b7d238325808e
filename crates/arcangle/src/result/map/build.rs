//! Building a [`Map`], with as many digits as its formula needs.

use std::sync::Arc;

use arcangle_algebra::FieldElement;
use itertools::{Itertools, izip};
use rug::Rational;

use crate::algorithm::plan::Plan;
use crate::algorithm::solution::{Partition, Solution, is_exact_zero};
use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::curve::chart::Chart;
use crate::curve::shape::Shape;
use crate::number::certify::Retry;
use crate::result::balls::map::{BallMap, Stage};
use crate::result::fits::Fits;
use crate::result::map::terms::{ByUse, Numeral, Terms, Use, breakpoints, rounded_map};
use crate::result::map::{Map, Output, Part};
use crate::result::promise::{Promise, RoundedMap};
use crate::result::segment::SegmentReparameterization;
use crate::result::shape::ShapeReparameterization;

/// The output at one end of a segment.
fn output(plan: &Plan, offset: &FieldElement, stage: Stage, side: Side) -> Output {
    let own = match stage {
        Stage::Mobius => [0, 1][side].into(),
        Stage::Phi | Stage::R => plan.problem.curve.range[side].clone(),
    };
    Parameter { algebraic: &own.algebraic + offset, ..own }.into()
}

impl Map {
    /// The affine map between two outputs. Its formula is exact.
    fn affine(stage: Stage, ends: [Output; 2], digits: u32, precision: u32) -> Result<Self, Retry> {
        let balls = BallMap::affine(stage, ends.each_ref().map(|end| end.exact.to_ball(precision)));
        let terms = ByUse::new(digits, |_| {
            Ok(Terms::affine(&ends[Side::Left].exact, &ends[Side::Right].exact, &balls))
        })?;
        let part =
            Part::new(0, Chart::Identity, FieldElement::default(), ends.clone(), balls, terms)?;
        Ok(Self { parts: vec![part], ends, digits })
    }

    /// The map of segments that take these shares of z, with a formula of this many digits. Several
    /// segments have only r.
    pub(crate) fn from_solutions(
        plans: &[Plan],
        solutions: &[Arc<Solution>],
        shares: &Partition,
        stage: Stage,
        digits: u32,
    ) -> Result<Self, Retry> {
        let offsets = Shape::offsets(plans.iter().map(|plan| &plan.problem.curve));
        let ends = Side::BOTH.map(|side| output(side.of(plans), side.of(&offsets), stage, side));
        if plans.iter().all(|plan| plan.problem.keeps_parameter) {
            return Self::affine(stage, ends, digits, solutions[0].precision());
        }
        let moving = shares.steps.iter().positions(|share| !is_exact_zero(share)).collect_vec();
        let inputs = match solutions {
            [only] if stage == Stage::Phi => only.s.clone(),
            [only] => only.mobius.z.clone(),
            _ => {
                let steps = |&i: &usize| {
                    solutions[i].mobius.z.steps.iter().map(move |step| step * &shares.steps[i])
                };
                Partition::new(&moving.iter().flat_map(steps).collect_vec())
            }
        };
        let numerals = ByUse::new(digits, |digits| breakpoints(&inputs, digits))?;
        let mut parts = Vec::new();
        let mut first = 0;
        for i in moving {
            let plan = &plans[i];
            let last = first + plan.pieces();
            let balls = BallMap::new(
                plan,
                &solutions[i],
                stage,
                &inputs.points[first..=last],
                &inputs.steps[first..last],
            );
            if !balls.is_good_for_doubles() {
                return Err(Retry::TooWide);
            }
            let terms = numerals.try_map(digits, |numerals, digits| {
                Terms::new(plan, &solutions[i], &balls, numerals[first..=last].to_vec(), digits)
            })?;
            let chart = if stage == Stage::Mobius {
                Chart::Identity
            } else {
                plan.problem.curve.chart.clone()
            };
            let range = Side::BOTH.map(|side| output(plan, &offsets[i], stage, side));
            parts.push(Part::new(i, chart, offsets[i].clone(), range, balls, terms)?);
            first = last;
        }
        Ok(Self { parts, ends, digits })
    }

    fn with_digits(fits: &Fits, stage: Stage, digits: u32) -> Result<Self, Error> {
        let plans = fits.plans();
        fits.certify(Use::Running.digits(digits), |attempt| {
            let solutions = fits.solutions(attempt)?;
            Self::from_solutions(&plans, &solutions, &fits.shares(&solutions), stage, digits)
        })
    }

    /// r as it is printed, with the knots of `self` and with the Z and α of `mobius`. Either can be r itself.
    fn rounded<'a>(&self, mobius: &Self, fits: &'a Fits, purpose: Use) -> Vec<RoundedMap<'a>> {
        let part = |(own, mobius): (&Part, &Part)| {
            rounded_map(&fits[own.segment], own.terms.get(purpose), mobius.terms.get(purpose))
        };
        izip!(&self.parts, &mobius.parts).map(part).collect()
    }

    /// Whether both formulas of `self`, composed with those of `mobius`, keep a promise.
    fn keeps(&self, mobius: &Self, fits: &Fits, promise: Promise<'_>) -> Result<bool, Error> {
        for &purpose in Use::distinct(self.digits) {
            if !promise.is_kept_by(&self.rounded(mobius, fits, purpose))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A map with at least this many digits, and with more if the promise needs them. For φ and m
    /// that is a promise about the two together.
    fn new(fits: &Fits, stage: Stage, promise: Promise<'_>, digits: u32) -> Result<Self, Error> {
        if promise.is_empty() || fits.iter().all(|fit| fit.problem.needs_no_map()) {
            return Self::with_digits(fits, stage, digits);
        }
        promise.first_rounding(digits, |digits| {
            if stage == Stage::R {
                let r = Self::with_digits(fits, stage, digits)?;
                return Ok(r.keeps(&r, fits, promise)?.then_some(r));
            }
            let phi = Self::with_digits(fits, Stage::Phi, digits)?;
            let mobius = Self::with_digits(fits, Stage::Mobius, digits)?;
            let is_kept = phi.keeps(&mobius, fits, promise)?;
            Ok(is_kept.then_some(if stage == Stage::Phi { phi } else { mobius }))
        })
    }
}

impl SegmentReparameterization {
    fn map(&self, stage: Stage, digits: u32) -> Result<Map, Error> {
        // Segments that are tied reach their target only together.
        let target =
            self.fit.problem.options.target.as_ref().filter(|_| self.fit.joint.plans.len() == 1);
        Map::new(
            &Fits::from(&self.fit),
            stage,
            Promise { target, bounds: self.bounds.as_ref() },
            digits,
        )
    }

    /// The piecewise radical map φ, from s to t.
    pub fn phi(&self) -> Result<Map, Error> {
        self.map(Stage::Phi, self.digits())
    }

    /// The piecewise Möbius map m, from z to s.
    pub fn mobius(&self) -> Result<Map, Error> {
        self.map(Stage::Mobius, self.digits())
    }

    /// The reparameterization r = φ∘m, from z to t.
    pub fn r(&self) -> Result<Map, Error> {
        self.map(Stage::R, self.digits())
    }
}

/// Each segment's own r, and where the segments start in the z of the whole. Put together as they are
/// printed, they reach the result's target and keep within its bounds.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct SegmentMaps {
    pub(crate) maps: Vec<Map>,
    /// One for each segment, and then 1.
    pub(crate) starts: ByUse<Vec<Numeral>>,
    /// The least digits of any number in them.
    pub(crate) digits: u32,
}

impl SegmentMaps {
    fn with_digits(
        result: &ShapeReparameterization,
        fits: &Fits,
        digits: u32,
    ) -> Result<Self, Error> {
        let starts = fits.certify(Use::Running.digits(digits), |attempt| {
            let shares = fits.shares(&fits.solutions(attempt)?).steps;
            let moving = shares.iter().filter(|share| !is_exact_zero(share)).cloned().collect_vec();
            ByUse::new(digits, |digits| {
                let points = breakpoints(&Partition::new(&moving), digits)?;
                // A segment without a share starts where the next one does.
                let mut passed = 0;
                let mut starts = vec![points[0].clone()];
                for share in &shares {
                    passed += usize::from(!is_exact_zero(share));
                    starts.push(points[passed].clone());
                }
                Ok(starts)
            })
        })?;
        let maps =
            result.segments.iter().map(|segment| segment.map(Stage::R, digits)).try_collect()?;
        Ok(Self { maps, starts, digits })
    }

    fn rounded<'a>(&self, fits: &'a Fits, purpose: Use) -> Vec<RoundedMap<'a>> {
        let ends = self.starts.get(purpose).iter().map(Numeral::value).tuple_windows();
        let segment = |(fit, map, (start, end)): (_, &Map, (Rational, Rational))| {
            let terms = map.parts[0].terms.get(purpose);
            RoundedMap { share: end - start, ..rounded_map(fit, terms, terms) }
        };
        izip!(&**fits, &self.maps, ends).map(segment).collect()
    }

    /// Each segment's r, on its own [0, 1].
    pub fn maps(&self) -> &[Map] {
        &self.maps
    }
}

impl ShapeReparameterization {
    pub(crate) fn promise(&self) -> Promise<'_> {
        // The segments of a stored result may each have their own options.
        let targets =
            self.segments.iter().map(|segment| segment.fit.problem.options.target.as_ref());
        Promise { target: targets.min().flatten(), bounds: self.bounds() }
    }

    /// The reparameterization r, from the z of the whole to the curve's own parameter. Each segment of a
    /// path continues that from the one before, and r jumps over one that takes no share of z.
    pub fn r(&self) -> Result<Map, Error> {
        Map::new(&self.fits(), Stage::R, self.promise(), self.digits())
    }

    pub(crate) fn only_segment(&self) -> Result<&SegmentReparameterization, Error> {
        let several =
            |_| Error::invalid("this curve has several segments, each with its own φ and m");
        self.segments.iter().exactly_one().map_err(several)
    }

    /// The piecewise radical map φ, from s to t. Fails for several segments, which each have
    /// [their own](SegmentReparameterization::phi).
    pub fn phi(&self) -> Result<Map, Error> {
        self.only_segment()?.phi()
    }

    /// The piecewise Möbius map m, from z to s. Fails for several segments, which each have
    /// [their own](SegmentReparameterization::mobius).
    pub fn mobius(&self) -> Result<Map, Error> {
        self.only_segment()?.mobius()
    }

    /// r in the form that a report or a script prints: segment by segment.
    #[doc(hidden)]
    pub fn segment_maps(&self) -> Result<SegmentMaps, Error> {
        let fits = self.fits();
        let promise = self.promise();
        if promise.is_empty() || fits.len() == 1 {
            return SegmentMaps::with_digits(self, &fits, self.digits());
        }
        promise.first_rounding(self.digits(), |digits| {
            let maps = SegmentMaps::with_digits(self, &fits, digits)?;
            for &purpose in Use::distinct(digits) {
                if !promise.is_kept_by(&maps.rounded(&fits, purpose))? {
                    return Ok(None);
                }
            }
            Ok(Some(maps))
        })
    }
}
