//! About the longest chord from one point of a smooth arc, within a tolerance.
//!
//! The arc is a list of subarcs. A *position* on it is the index of a subarc plus a share of that
//! subarc's parameter, and a chord's *span* is the difference of the positions at its ends. Estimates of
//! the [distance](super::distance) choose the span, and balls then prove it.

use arcangle_algebra::FieldPoly;
use arcangle_integrate::{Ball, BallPoly};
use rug::{Float, Integer, Rational};

use crate::algorithm::speed::{cofactor, common_denominator};
use crate::base::error::Error;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::tasks::sample::distance::{Chord, ControlPolygon, DistanceEstimate, FAR, StopWhen};
use crate::tasks::sample::sampler::Sampler;
use crate::tasks::sample::spec::{PointSpec, Subarc};

/// A chord fits if its estimated distance is at most this share of the tolerance. The rest lets the proof succeed.
const FITTING_DISTANCE: f64 = 0.995;

/// A chord that fits is long enough if its estimated distance is at least this share of the tolerance.
const TIGHT_DISTANCE: f64 = 0.975;

/// Each new trial aims at this share of the tolerance, between those two.
const AIMED_DISTANCE: f64 = 0.987;

/// A trial span grows by at most this factor.
const FASTEST_GROWTH: f64 = 4.0;

/// A trial span shrinks by this factor if its arc is far from the chord.
const FAR_SHRINKING: f64 = 0.2;

/// For this many rounds, a bracketed span is predicted from its distance. After those it is bisected.
const PREDICTED_ROUNDS: u32 = 4;

/// A span that fits is long enough if one that is 2^−this longer does not fit.
const BRACKET_BITS: u32 = 40;

/// A span is sought for this many rounds, and two more for each bit of the precision.
const BASE_ROUNDS: u32 = 60;

/// Past a span that only just fits, longer ones are probed. Each is this many times the one before.
const COARSE_PROBE: f64 = 1.3;

/// The probes whose numbers are in [`FINE_PROBES`] grow only by this factor, so as not to pass over a near fit.
const FINE_PROBE: f64 = 1.05;
const FINE_PROBES: std::ops::Range<usize> = 1..24;

/// A span whose proof fails is shortened by this factor for [`GENTLE_ROUNDS`], and then halved.
const GENTLE_SHRINKING: f64 = 0.99;
const GENTLE_ROUNDS: u32 = 4;

/// The bits of a trial span. They are few, so that positions stay short numbers.
const TRIAL_BITS: u32 = 12;

/// A subarc as polynomials in balls, over one denominator.
struct BallSubarc {
    subarc: Subarc,
    denominator: BallPoly,
    numerators: Vec<BallPoly>,
    /// The parameter at its left end.
    start: Ball,
    /// The length of its range of the parameter.
    width: Ball,
}

impl BallSubarc {
    fn new(sampler: &Sampler, subarc: Subarc, precision: u32) -> Result<Self, Error> {
        let plan = &sampler.plans[subarc.segment];
        let coordinates = &plan.problem.curve.coordinates;
        let enclose = |p: &FieldPoly| BallPoly::from_field_poly(p, precision);
        let denominator = common_denominator(coordinates, &plan.problem.options.limits)?;
        let mut numerators = Vec::new();
        for x in coordinates.iter() {
            numerators.push(enclose(&(&cofactor(&denominator, x.denominator())? * x.numerator())));
        }
        let [start, end] = subarc.knots.map(|k| plan.knots[k].value.to_ball(precision));
        let width = end - &start;
        Ok(Self { subarc, denominator: enclose(&denominator), numerators, start, width })
    }

    /// The parameter at a share of its range.
    fn parameter(&self, share: &Rational, precision: u32) -> Ball {
        Ball::from_rational(share, precision) * &self.width + &self.start
    }
}

/// A position, taken apart. Where two subarcs meet it counts as the end of the earlier one.
struct SubarcShare {
    /// The index of the subarc.
    index: usize,
    share: Rational,
}

impl SubarcShare {
    fn of(position: &Rational) -> Self {
        let index = position.clone().ceil().numer().to_usize().unwrap_or(0).saturating_sub(1);
        Self { index, share: position.clone() - Integer::from(index) }
    }
}

/// A vertex of the polyline, at which the next chord starts.
pub(super) struct Vertex {
    pub(super) position: Rational,
    pub(super) point: Vec<Ball>,
}

/// A span times a factor, rounded to a short number.
fn scaled(span: &Rational, factor: f64) -> Rational {
    let product = Float::with_val(f64::MANTISSA_DIGITS, span) * factor;
    Float::with_val(TRIAL_BITS, product).to_rational().unwrap_or_default()
}

/// The span that should have the aimed distance, given that of another. A distance grows about with the span's square.
fn predict(span: &Rational, distance: f64) -> Rational {
    if distance < FAR {
        scaled(span, (AIMED_DISTANCE / distance).sqrt().min(FASTEST_GROWTH))
    } else {
        scaled(span, FAR_SHRINKING)
    }
}

/// Finds the chords of one smooth arc, during one attempt.
pub(super) struct ChordSearch<'a> {
    subarcs: Vec<BallSubarc>,
    tolerance: &'a Ball,
    attempt: &'a Attempt<'a>,
}

impl<'a> ChordSearch<'a> {
    /// For the arc made of these subarcs, of which there must be one.
    pub(super) fn new(
        sampler: &Sampler,
        subarcs: &[Subarc],
        tolerance: &'a Ball,
        attempt: &'a Attempt<'a>,
    ) -> Result<Self, Error> {
        let enclose = |&subarc| BallSubarc::new(sampler, subarc, attempt.precision());
        let subarcs = subarcs.iter().map(enclose).collect::<Result<_, _>>()?;
        Ok(Self { subarcs, tolerance, attempt })
    }

    pub(super) fn vertex(&self, position: Rational) -> Vertex {
        let SubarcShare { index, share } = SubarcShare::of(&position);
        let subarc = &self.subarcs[index];
        let x = subarc.parameter(&share, self.attempt.precision());
        let scale = subarc.denominator.eval(&x).recip();
        Vertex { position, point: subarc.numerators.iter().map(|p| p.eval(&x) * &scale).collect() }
    }

    /// The spec of the point at a position after the arc's start.
    pub(super) fn spec(&self, position: &Rational) -> PointSpec {
        let SubarcShare { index, share } = SubarcShare::of(position);
        let subarc = self.subarcs[index].subarc;
        if share == 1 {
            PointSpec::End(subarc, Side::Right)
        } else {
            PointSpec::ParameterShare(subarc, share)
        }
    }

    /// Whether `test` holds for the control polygon of each subarc's part under a chord. It stops at the first that fails.
    fn all_polygons(
        &self,
        start: &Vertex,
        span: &Rational,
        mut test: impl FnMut(&Chord, ControlPolygon<Ball>) -> Result<bool, Retry>,
    ) -> Result<bool, Retry> {
        let end = self.vertex(start.position.clone() + span);
        let chord = Chord::new(&start.point, &end.point, self.tolerance);
        let from = SubarcShare::of(&start.position);
        let to = SubarcShare::of(&end.position);
        let first = if from.share == 1 { from.index + 1 } else { from.index };
        for index in first..=to.index {
            // This check also serves each loop that tries one span after another.
            self.attempt.context.check()?;
            let subarc = &self.subarcs[index];
            let low = if index == from.index { from.share.clone() } else { 0.into() };
            let high = if index == to.index { to.share.clone() } else { 1.into() };
            let [a, b] =
                [low, high].map(|share| subarc.parameter(&share, self.attempt.precision()));
            let polygon =
                chord.control_polygon(&subarc.denominator, &subarc.numerators, [&a, &b])?;
            if !test(&chord, polygon)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn estimate(
        &self,
        start: &Vertex,
        span: &Rational,
        stop: StopWhen,
    ) -> Result<DistanceEstimate, Retry> {
        let mut estimate = DistanceEstimate::default();
        self.all_polygons(start, span, |chord, polygon| {
            chord.extend_estimate(&mut estimate, &polygon, stop, &self.attempt.context)?;
            Ok(estimate.distance < FAR && !stop.heeds(estimate.is_hopeless))
        })?;
        Ok(estimate)
    }

    /// From a span that fits, or 0, on to one that only just fits, or to `most`. It tries `trial` first.
    fn lengthen(
        &self,
        start: &Vertex,
        mut fitting: Rational,
        mut trial: Rational,
        most: &Rational,
    ) -> Result<Rational, Retry> {
        let mut too_long: Option<Rational> = None;
        // The rounds are counted, and a retry has more of them. Enough of them succeed: trials shrink
        // until one fits, or grow until one does not or is `most`, and then the bracket is bisected.
        for round in 0..BASE_ROUNDS + 2 * self.attempt.precision() {
            trial = trial.min(most.clone());
            let distance = self.estimate(start, &trial, StopWhen::Far)?.distance;
            let predicted = predict(&trial, distance);
            if distance <= FITTING_DISTANCE {
                fitting = trial;
            } else {
                too_long = Some(trial);
            }
            if fitting == *most || (TIGHT_DISTANCE..=FITTING_DISTANCE).contains(&distance) {
                return Ok(fitting);
            }
            trial = match &too_long {
                None if predicted > fitting => predicted,
                None => fitting.clone() * 2u32,
                Some(too_long) => {
                    if (too_long.clone() - &fitting) << BRACKET_BITS < fitting {
                        return Ok(fitting);
                    }
                    let is_inside = fitting < predicted && predicted < *too_long;
                    if is_inside && (round < PREDICTED_ROUNDS || fitting == 0) {
                        predicted
                    } else {
                        (fitting.clone() + too_long) >> 1u32
                    }
                }
            };
        }
        Err(Retry::TooWide)
    }

    /// A span that fits, past which none was found. The distance may fall again after an inflection or
    /// where the curve doubles back, so longer ones are tried until that is hopeless.
    fn longest_fitting(
        &self,
        start: &Vertex,
        trial: Rational,
        most: &Rational,
    ) -> Result<Rational, Retry> {
        let mut span = self.lengthen(start, 0.into(), trial, most)?;
        let mut probe = span.clone();
        let mut misses = 0;
        // The loop ends because the probe is positive, and grows by about 5% or more in each round.
        while probe < *most {
            let factor = if FINE_PROBES.contains(&misses) { FINE_PROBE } else { COARSE_PROBE };
            probe = scaled(&probe, factor).min(most.clone());
            let estimate = self.estimate(start, &probe, StopWhen::FarOrHopeless)?;
            if estimate.is_hopeless {
                break;
            }
            if estimate.distance <= FITTING_DISTANCE {
                span = self.lengthen(start, probe.clone(), probe, most)?;
                probe = span.clone();
                misses = 0;
            } else {
                misses += 1;
            }
        }
        Ok(span)
    }

    /// The span of the next chord, which is positive, at most `most`, and proved within the tolerance.
    pub(super) fn next_span(
        &self,
        start: &Vertex,
        trial: Rational,
        most: &Rational,
    ) -> Result<Rational, Retry> {
        let context = &self.attempt.context;
        let mut span = self.longest_fitting(start, trial, most)?;
        // The rounds are counted. A short enough chord can be proved, and a retry allows shorter ones.
        for round in 0..self.attempt.precision() {
            if self.all_polygons(start, &span, |_, polygon| polygon.proves_tolerance(context))? {
                return Ok(span);
            }
            span = scaled(&span, if round < GENTLE_ROUNDS { GENTLE_SHRINKING } else { 0.5 });
        }
        Err(Retry::TooWide)
    }
}
