//! The maps φ, m and r as objects.
//!
//! All three have pieces of one shape. Measured from the piece's anchor, let w ∈ [0, 1] be the
//! input's share of the way. Then σ = w/(w + odds·(1 − w)), x = ᵏ√σ, and the output is
//! origin + step·x. The map φ has odds 1, and m has k = 1. On a chart, φ and r then apply its c.

pub(crate) mod balls;
pub(crate) mod floats;
pub(crate) mod terms;

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::solution::Partition;
use crate::base::error::Error;
use crate::base::named::for_both;
use crate::base::parameter::Parameter;
use crate::curve::chart::{Chart, FloatChart};
use crate::curve::shape::Shape;
use crate::number::certify::certify;
use crate::result::curve::{ShapeReparameterization, SplineReparameterization};
use crate::result::map::balls::{BallMap, Stage, candidates};
use crate::result::map::floats::FloatMap;
use crate::result::map::terms::{Numeral, Terms, breakpoints};
use crate::result::segment::{Reparameterization, SegmentReparameterization};
use crate::result::whole::Whole;

/// A formula that is meant to be run has at least this many digits.
pub(crate) const RUNNING_DIGITS: u32 = 15;

/// A rising piecewise map on [0, 1]: the paper's φ, m or r. `Display` prints its formula.
///
/// Its coefficients are known to at least the result's digits, and to those of `f64`.
///
/// ```
/// use arcangle::{Ball, Options};
///
/// let r = arcangle::reparameterize(&"(t, t^3)".parse()?, &Options::new().digits(3))?.r()?;
/// assert_eq!(r.to_string(), "\
/// 0.439*sqrt(z/(z + 1.15*(z1 - z)))  for 0 ≤ z ≤ z1
/// 0.439 + 0.561*(z - z1)/(z - z1 + 1.80*(1 - z))  for z1 ≤ z ≤ 1
/// where z1 = 0.419");
///
/// let half = Ball::from_f64(0.5, 64);
/// assert!(r.inverse(&r.eval(&half)).overlaps(&half));
/// assert!((r.eval_f64(0.5) - r.eval(&half).to_f64()).abs() < 1e-15);
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Map {
    pub(crate) parts: Vec<Part>,
    /// The outputs at 0 and 1, exactly and in doubles. No part reaches one whose segment takes no share.
    pub(crate) ends: [(Parameter, f64); 2],
}

/// The map on one chart.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) chart: Chart,
    pub(crate) float_chart: FloatChart,
    /// What a segment of a path adds to its own parameter, exactly and as a double.
    pub(crate) offset: (FieldElement, f64),
    /// The outputs at its ends, exactly and in doubles.
    pub(crate) range: [Parameter; 2],
    pub(crate) float_range: [f64; 2],
    pub(crate) balls: BallMap,
    floats: FloatMap,
    /// The numbers of a formula that is read, and of one that is run if that needs more digits.
    terms: (Terms, Option<Terms>),
}

fn hull(values: impl Iterator<Item = Ball>, at: &Ball) -> Ball {
    values.reduce(|a, b| a.hull(&b)).unwrap_or_else(|| Ball::whole(at.precision()))
}

impl Part {
    /// Adds the offset, or takes it away.
    fn moved(&self, t: Ball, sign: i64) -> Ball {
        if self.offset.0.is_zero() {
            t
        } else {
            Ball::from_element(&self.offset.0, t.precision()) * sign + t
        }
    }

    pub(crate) fn terms(&self, is_run: bool) -> &Terms {
        self.terms.1.as_ref().filter(|_| is_run).unwrap_or(&self.terms.0)
    }
}

impl Map {
    /// Several segments have only r.
    pub(crate) fn new(whole: Whole<'_>, stage: Stage) -> Result<Self, Error> {
        let (digits, offsets) =
            (whole.segments[0].digits(), Shape::offsets(whole.segments.iter().map(|x| x.curve())));
        let output = |i: usize, side: usize| {
            let t = if stage == Stage::Mobius {
                (side as i32).into()
            } else {
                whole.segments[i].curve().range[side].clone()
            };
            Parameter { algebraic: &t.algebraic + &offsets[i], ..t }
        };
        let is_still = |i: &usize| whole.segments[*i].fit.problem.speed.is_zero();
        let all = 0..whole.segments.len();
        let is_straight = all.clone().all(|i| is_still(&i));
        let moving = all.clone().filter(|i| is_straight || !is_still(i)).collect_vec();
        certify(whole.options(), digits.max(RUNNING_DIGITS), whole.guard(), |attempt| {
            let solutions = whole.solutions(attempt)?;
            let inputs = match &solutions[..] {
                [only] if stage == Stage::Phi => only.s.clone(),
                [only] => only.mobius.z.clone(),
                _ => {
                    let steps = whole.shares(&solutions).steps;
                    let shares = moving.iter().map(|&i| (&solutions[i], &steps[i]));
                    Partition::new(
                        &shares
                            .flat_map(|(x, share)| {
                                x.mobius.z.steps.iter().map(move |step| step * share)
                            })
                            .collect_vec(),
                    )
                }
            };
            let running = (digits < RUNNING_DIGITS)
                .then(|| breakpoints(&inputs, RUNNING_DIGITS))
                .transpose()?;
            let (numerals, mut parts, mut first) = (breakpoints(&inputs, digits)?, Vec::new(), 0);
            for &i in &moving {
                let (fit, solution) = (&whole.segments[i].fit, &solutions[i]);
                let (curve, last) = (&fit.problem.curve, first + fit.pieces());
                let balls = BallMap::new(
                    fit,
                    solution,
                    stage,
                    (&inputs.points[first..=last], &inputs.steps[first..last]),
                );
                let floats = FloatMap::new(&balls)?;
                let terms = |inputs: &[Numeral], digits| {
                    Terms::new(fit, solution, &balls, inputs[first..=last].to_vec(), digits)
                };
                let terms = (
                    terms(&numerals, digits)?,
                    running.as_ref().map(|x| terms(x, RUNNING_DIGITS)).transpose()?,
                );
                let (chart, range) = (
                    if stage == Stage::Mobius { Chart::Identity } else { curve.chart.clone() },
                    [output(i, 0), output(i, 1)],
                );
                let (float_chart, float_range) =
                    (chart.to_f64(), range.each_ref().map(Parameter::to_f64));
                let offset = (offsets[i].clone(), offsets[i].to_f64());
                parts.push(Part {
                    chart,
                    float_chart,
                    offset,
                    range,
                    float_range,
                    balls,
                    floats,
                    terms,
                });
                first = last;
            }
            Ok(Self {
                parts,
                ends: [output(0, 0), output(all.end - 1, 1)].map(|end| (end.clone(), end.to_f64())),
            })
        })
    }

    /// Whether the first (0) or the last segment takes no share, so that the map jumps at that end.
    pub(crate) fn is_passed_over(&self, end: usize) -> bool {
        self.parts[end * (self.parts.len() - 1)].range[end] != self.ends[end].0
    }

    /// Encloses the map's value. Any part of the ball outside [0, 1] is ignored, and a ball wholly
    /// outside gives the whole line.
    pub fn eval(&self, input: &Ball) -> Ball {
        let each =
            self.parts.iter().filter(|part| candidates(&part.balls.inputs, input).next().is_some());
        let values = each.map(|part| part.moved(part.chart.forward(&part.balls.eval(input)), 1));
        let reached = (0..2)
            .filter(|&end| self.is_passed_over(end) && input.contains(&end.into()))
            .collect_vec();
        let values = values.filter(|_| reached.is_empty() || !input.is_exact());
        hull(
            values.chain(reached.iter().map(|&end| self.ends[end].0.to_ball(input.precision()))),
            input,
        )
    }

    /// Encloses the inverse map's value, likewise.
    pub fn inverse(&self, output: &Ball) -> Ball {
        let sides =
            |range: [&Parameter; 2]| range.map(|end| output - end.to_ball(output.precision()));
        let is_between = |range: [&Parameter; 2]| matches!(sides(range), [low, high] if !low.is_negative() && !high.is_positive());
        let is_alone = self.parts.len() == 1 && matches!(self.parts[0].chart, Chart::Identity);
        let reached = self.parts.iter().filter(|part| {
            is_alone && !self.is_passed_over(0) && !self.is_passed_over(1)
                || is_between(part.range.each_ref())
        });
        let values = reached
            .map(|part| part.balls.inverse(&part.chart.backward(&part.moved(output.clone(), -1))));
        // The map jumps over a segment without a share, all of which belongs to one z.
        let befores =
            [&self.ends[0].0].into_iter().chain(self.parts.iter().map(|part| &part.range[1]));
        let one = Ball::from_i64(1, output.precision());
        let afters = self
            .parts
            .iter()
            .map(|part| (&part.range[0], &part.balls.inputs[0]))
            .chain([(&self.ends[1].0, &one)]);
        let jumps =
            befores.zip(afters).filter(|(low, (high, _))| low != high && is_between([low, high]));
        hull(values.chain(jumps.map(|(_, (_, z))| z.clone())), output)
    }

    /// The value in `f64`, with the input clamped to [0, 1].
    ///
    /// It is within 2⁻⁴⁸·max|end of the range| of the exact value at an input within 2⁻⁵⁰, if
    /// that size is a normal `f64`. No bound without the second part can hold, because the slope
    /// is infinite where a radical starts. The values at 0 and 1 are the ends of the range.
    ///
    /// On a chart, that bound holds for its variable, to which c is then applied in `f64`.
    pub fn eval_f64(&self, input: f64) -> f64 {
        let inner = &self.parts[..self.parts.len() - 1];
        let is_before =
            |part: &Part| input >= 1.0 || part.floats.inputs.0[part.floats.pieces.len()] < input;
        let part = &self.parts[inner.partition_point(is_before)];
        let [low, high] = part.float_range;
        match part.float_chart {
            _ if input <= 0.0 || input >= 1.0 => self.ends[usize::from(input >= 1.0)].1,
            FloatChart::Identity => part.floats.eval(input) + part.offset.1,
            chart => chart.forward(part.floats.eval(input)).clamp(low, high.max(low)),
        }
    }

    /// The inverse in `f64`, with the argument clamped to the range. It carries no stated bound.
    pub fn inverse_f64(&self, output: f64) -> f64 {
        let inner = &self.parts[..self.parts.len() - 1];
        let part = &self.parts[inner.partition_point(|part| part.float_range[1] < output)];
        let [low, high] = part.float_range;
        match part.float_chart {
            FloatChart::Identity => part.floats.inverse(output - part.offset.1),
            chart => part.floats.inverse(chart.backward(output.clamp(low, high.max(low)))),
        }
    }
}

for_both! { ShapeReparameterization, SplineReparameterization => {
    /// The reparameterization r, from the z of the whole to the curve's own parameter. Each segment of a
    /// path continues that from the one before, and r jumps over one that takes no share of z.
    pub fn r(&self) -> Result<Map, Error> {
        Map::new(self.whole(), Stage::R)
    }
}}

for_both! { Reparameterization, SegmentReparameterization => {
    /// The piecewise radical map φ, from s to t.
    pub fn phi(&self) -> Result<Map, Error> {
        Map::new(self.whole(), Stage::Phi)
    }

    /// The piecewise Möbius map m, from z to s.
    pub fn mobius(&self) -> Result<Map, Error> {
        Map::new(self.whole(), Stage::Mobius)
    }

    /// The reparameterization r = φ∘m, from z to t.
    pub fn r(&self) -> Result<Map, Error> {
        Map::new(self.whole(), Stage::R)
    }
}}
