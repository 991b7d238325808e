//! Polylines with a bound on the amount of each step: its turning, its length, or both.
//!
//! Cusps and the ends of segments are kept. Under one bound, the steps between those are equal, which
//! takes the fewest. Under two, each step is about the longest that keeps to both.

use std::sync::Arc;

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use itertools::{Itertools, izip};
use rug::Rational;

use crate::algorithm::plan::Plan;
use crate::algorithm::speed::Speed;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::SpeedKind;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::tasks::measure::ExactMeasure;
use crate::tasks::sample::rule::Bounds;
use crate::tasks::sample::sampler::{CutAt, Sampler, subarcs};
use crate::tasks::sample::spec::{PointSpec, PointSpecs, Subarc};

/// A number of steps is taken from a ball with more than this many correct bits, so it is rarely one too many.
const STEP_COUNT_BITS: i64 = 40;

/// The longest step aims at 2^−this less than its bound.
const MARGIN_BITS: i32 = 24;

/// The fewest bits to which the span of such a step is rounded.
const SPAN_BITS: u32 = 40;

/// That span may be rounded to this many more bits than are proved of it.
const UNPROVED_BITS: i64 = 10;

/// The longest step asks its measure for about this many points.
const QUERIES_PER_STEP: u64 = 3;

/// The cost of the steps along one subarc, in multiplications of balls.
const SUBARC_WORK: usize = 20_000;

/// The fewest equal steps that are proved to keep this ratio of an amount to its bound below 1.
///
/// More precision ends a retry: it makes a positive ratio accurate, and a ratio of 0 less than 1.
fn steps_for(ratio: &Ball) -> Result<u64, Retry> {
    let is_sharp = ratio.accuracy() > STEP_COUNT_BITS || ratio.log2_magnitude() < 0;
    match ratio.bounds() {
        Some((_, most)) if is_sharp => Ok(most.ceil().numer().to_u64().unwrap_or(u64::MAX)),
        _ => Err(Retry::TooWide),
    }
}

/// Whether a subarc is straight, and exactly this long.
fn is_straight_of_length(plan: &Plan, subarc: Subarc, length: &Rational) -> bool {
    let curve = &plan.problem.curve;
    let ends = subarc.knots.map(|knot| curve.exact_point(&plan.knots[knot].value));
    let [Ok(Some(start)), Ok(Some(end))] = ends else { return false };
    let ways = izip!(&start, &end).map(|(from, to)| to - from);
    let square = ways.fold(FieldElement::default(), |sum, way| &sum + &(&way * &way));
    square.as_rational() == Some(&length.clone().square())
        && Speed::angular(&plan.problem.hodograph).is_zero()
}

/// The most that each step may have of a measure's amount.
#[derive(Debug)]
pub(super) struct StepBound {
    amount: Parameter,
    measure: Arc<ExactMeasure>,
}

/// A subarc that is divided into equal steps.
struct DividedSubarc {
    /// By the sampler's knots.
    subarc: Subarc,
    /// By those of the bound's measure.
    measured: Subarc,
    steps: u64,
    /// Whether its start is a point of its own, and not the end of the subarc before.
    starts_subpath: bool,
}

impl DividedSubarc {
    fn points(&self) -> u64 {
        self.steps.saturating_add(self.starts_subpath.into())
    }

    /// `at_share` makes the spec of a share of the bound's amount.
    fn specs(self, at_share: fn(Subarc, Rational) -> PointSpec) -> impl Iterator<Item = PointSpec> {
        let Self { subarc, measured, steps, starts_subpath } = self;
        let first = if starts_subpath { 0 } else { 1 };
        (first..=steps).map(move |k| match k {
            0 => PointSpec::End(subarc, Side::Left),
            k if k == steps => PointSpec::End(subarc, Side::Right),
            k => at_share(measured, (k, steps).into()),
        })
    }
}

impl StepBound {
    /// Those on the angle and on the length. A sampler with a bound on the angle measures the turning.
    pub(super) fn of(sampler: &Sampler, bounds: &Bounds) -> Result<Vec<Self>, Error> {
        let mut list = Vec::new();
        if let Some(angle) = &bounds.angle {
            list.push(Self { amount: angle.clone(), measure: Arc::clone(sampler.measure()?) });
        }
        if let Some(length) = &bounds.length {
            list.push(Self { amount: length.clone(), measure: Arc::clone(sampler.length()?) });
        }
        Ok(list)
    }

    fn is_on_length(&self) -> bool {
        self.measure.options().speed == SpeedKind::Length
    }

    /// The fewest equal steps along one of the measure's subarcs. A straight one takes a step too,
    /// unless it is a point.
    fn steps_along(&self, subarc: Subarc, amount: &Ball, bound: &Ball) -> Result<u64, Retry> {
        let plan = &self.measure.plans[subarc.segment];
        let least = if plan.problem.is_point() { 0 } else { 1 };
        let ratio = amount / bound;
        let steps = steps_for(&ratio)?.max(least);
        // Balls cannot prove a whole multiple of the bound, but the ends of a straight subarc can.
        let is_whole_multiple = |fewer: Rational| {
            let length =
                self.amount.as_rational().filter(|_| self.is_on_length() && ratio.contains(&fewer));
            length.is_some_and(|length| is_straight_of_length(plan, subarc, &(fewer * length)))
        };
        Ok(if steps > 1 && is_whole_multiple((steps - 1).into()) { steps - 1 } else { steps })
    }

    /// Each subarc in equal steps that keep to this bound.
    fn divide(&self, sampler: &Sampler) -> Result<Vec<DividedSubarc>, Error> {
        let [own, measured] = [&sampler.plans, &self.measure.plans]
            .map(|plans| subarcs(plans, CutAt::SegmentEndsAndCusps));
        sampler.certify(|attempt| {
            let balls = self.measure.balls(attempt)?;
            let bound = self.amount.to_ball(attempt.precision());
            let divide = |(&subarc, &measured): (&Subarc, &Subarc)| {
                let [from, to] =
                    measured.knots.map(|knot| balls.segments[subarc.segment].amount_at_knot(knot));
                let steps = self.steps_along(measured, &(to - from), &bound)?;
                Ok(DividedSubarc {
                    subarc,
                    measured,
                    steps,
                    starts_subpath: sampler.starts_subpath(subarc),
                })
            };
            izip!(&own, &measured).map(divide).collect()
        })
    }

    /// About the longest span from a share of a subarc's parameter that is proved to keep below this
    /// bound. The subarc runs between these two values of x.
    fn longest_span(
        &self,
        segment: usize,
        [start, end]: [&Ball; 2],
        from: &Rational,
        attempt: &Attempt<'_>,
    ) -> Result<Rational, Retry> {
        let precision = attempt.precision();
        let balls = self.measure.balls(attempt)?;
        let segment = &balls.segments[segment];
        let bound = &self.amount.to_ball(precision);
        let width = end - start;
        let amount_to = |share: &Rational| {
            segment.amount_to(&(Ball::from_rational(share, precision) * &width + start))
        };
        let rest = 1u32 - from.clone();
        let so_far = amount_to(from)?;
        let remaining = amount_to(&1.into())? - &so_far;
        let steps = match steps_for(&(remaining.abs() / bound)) {
            Err(_) if (bound - &remaining).is_positive() => 1,
            steps => steps?,
        };
        let aim = match steps {
            0 | 1 => return Ok(rest),
            // The last two steps share what is left, so that neither is a sliver.
            2 => remaining.shift(-1),
            _ => bound - bound.shift(-MARGIN_BITS),
        };
        let x = segment.x_at_amount(&(&so_far + &aim))?;
        let ideal = (x - start) / &width - Ball::from_rational(from, precision);

        // The span is kept as short a number as the amount allows, which near a cusp takes many bits.
        // The loop ends at the bits that are known of it, and a retry knows more. Enough of them
        // succeed, because the ideal span is inside the rest and stays below the bound.
        let allowance = bound.shift(-MARGIN_BITS - 1);
        let mut bits = SPAN_BITS;
        while i64::from(bits) - UNPROVED_BITS < ideal.accuracy().min(precision.into()) {
            attempt.context.check()?;
            if let Some(span) = ideal.with_precision(bits).midpoint().to_rational()
                && span.is_positive()
                && span < rest
            {
                let step = amount_to(&(span.clone() + from))? - &so_far;
                if (bound - &step).is_positive() && (step - &aim + &allowance).is_positive() {
                    return Ok(span);
                }
            }
            bits *= 2;
        }
        Err(Retry::TooWide)
    }
}

/// About the longest span from a share of a subarc's parameter that keeps to all bounds. Amounts rise,
/// so the shortest of their spans does.
pub(super) fn longest_span(
    sampler: &Sampler,
    bounds: &[StepBound],
    subarc: Subarc,
    from: &Rational,
    attempt: &Attempt<'_>,
) -> Result<Rational, Retry> {
    let own = sampler.measure()?.balls(attempt)?;
    let ends = subarc.knots.map(|knot| &own.segments[subarc.segment].knots[knot]);
    let mut span = 1u32 - from.clone();
    for bound in bounds {
        span = span.min(bound.longest_span(subarc.segment, ends, from, attempt)?);
    }
    Ok(span)
}

/// Prepares the measures for a search of the longest steps, or refuses at once if one bound alone needs too many.
pub(super) fn prepare(sampler: &Sampler, bounds: &[StepBound]) -> Result<(), Error> {
    let mut fewest = 0;
    for bound in bounds {
        let steps = bound.divide(sampler)?.into_iter().map(|subarc| subarc.steps);
        fewest = steps.fold(0, u64::saturating_add).max(fewest);
    }
    sampler.options.limits.check(Limit::Chords, fewest, "the number of chords")?;
    bounds.iter().for_each(|bound| bound.measure.expect(fewest.saturating_mul(QUERIES_PER_STEP)));
    Ok(())
}

/// The vertices of one subarc under several bounds. The loop ends, since all steps but the last few
/// reach one of the bounds, and each bound alone needs only so many.
fn longest_steps(
    sampler: &Sampler,
    bounds: &[StepBound],
    subarc: Subarc,
    attempt: &Attempt<'_>,
) -> Result<Vec<PointSpec>, Retry> {
    let mut specs = Vec::new();
    specs.extend(sampler.starts_subpath(subarc).then_some(PointSpec::End(subarc, Side::Left)));
    let mut share = Rational::new();
    loop {
        attempt.context.check()?;
        share += longest_span(sampler, bounds, subarc, &share, attempt)?;
        if share == 1 {
            specs.push(PointSpec::End(subarc, Side::Right));
            return Ok(specs);
        }
        specs.push(PointSpec::ParameterShare(subarc, share.clone()));
    }
}

/// The specs of a short polyline that keeps to one or two bounds.
pub(super) fn within(sampler: &Sampler, bounds: &[StepBound]) -> Result<PointSpecs, Error> {
    let last = Side::Right.of(bounds);
    let is_own = last.measure.options().speed == sampler.options.speed;
    let at_share = if is_own { PointSpec::AmountShare } else { PointSpec::LengthShare };
    let divided = last.divide(sampler)?;
    if let [_] = bounds {
        let total = divided.iter().map(DividedSubarc::points).fold(0, u64::saturating_add);
        return Ok(PointSpecs::new(
            total,
            divided.into_iter().flat_map(move |subarc| subarc.specs(at_share)),
        ));
    }
    prepare(sampler, bounds)?;
    // Where the angle allows a whole subarc in one step, the length alone divides it.
    let by_angle = bounds[0].divide(sampler)?;
    let searched = izip!(&divided, &by_angle)
        .filter(|(_, turns)| turns.steps > 1)
        .map(|(own, _)| own.subarc)
        .collect_vec();
    let found = sampler.certify(|attempt| {
        bounds.iter().try_for_each(|bound| bound.measure.balls(attempt).map(drop))?;
        attempt.context.map(searched.len(), SUBARC_WORK, |k| {
            longest_steps(sampler, bounds, searched[k], attempt)
        })
    })?;
    let mut found = found.into_iter();
    let mut specs = Vec::new();
    for (by_length, by_angle) in izip!(divided, by_angle) {
        if by_angle.steps > 1 {
            specs.extend(found.next().unwrap_or_default());
        } else {
            specs.extend(by_length.specs(at_share));
        }
    }
    sampler.options.limits.check(Limit::Chords, specs.len() - 1, "the number of chords")?;
    Ok(PointSpecs::listed(specs))
}
