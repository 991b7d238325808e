//! The maps φ, m and r as objects.
//!
//! All three have pieces of one shape. Measured from the piece's anchor, let w ∈ [0, 1] be the
//! input's share of the way. Then σ = w/(w + odds·(1 − w)), x = ᵏ√σ, and the output is
//! origin + step·x. The map φ has odds 1, and m has k = 1. On a chart, φ and r then apply its c.

pub(crate) mod balls;
pub(crate) mod floats;
pub(crate) mod terms;

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::solution::Partition;
use crate::base::error::Error;
use crate::base::named::for_both;
use crate::base::parameter::Parameter;
use crate::curve::chart::{Chart, FloatChart};
use crate::number::certify::certify;
use crate::result::curve::ShapeReparameterization;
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
}

/// The map on one chart.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) chart: Chart,
    pub(crate) float_chart: FloatChart,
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
    pub(crate) fn terms(&self, is_run: bool) -> &Terms {
        self.terms.1.as_ref().filter(|_| is_run).unwrap_or(&self.terms.0)
    }
}

impl Map {
    /// Several segments must be the charts of one formula, and have only r.
    pub(crate) fn new(whole: Whole<'_>, stage: Stage) -> Result<Self, Error> {
        let digits = whole.segments[0].digits();
        certify(whole.options(), digits.max(RUNNING_DIGITS), whole.guard(), |attempt| {
            let solutions = whole.solutions(attempt)?;
            let inputs = match &solutions[..] {
                [only] if stage == Stage::Phi => only.s.clone(),
                [only] => only.mobius.z.clone(),
                _ => {
                    let shares = solutions.iter().zip(whole.shares(&solutions).steps);
                    Partition::new(
                        &shares
                            .flat_map(|(x, share)| {
                                x.mobius.z.steps.iter().map(move |step| step * &share)
                            })
                            .collect_vec(),
                    )
                }
            };
            let running = (digits < RUNNING_DIGITS)
                .then(|| breakpoints(&inputs, RUNNING_DIGITS))
                .transpose()?;
            let (numerals, mut parts, mut first) = (breakpoints(&inputs, digits)?, Vec::new(), 0);
            for (SegmentReparameterization { fit, .. }, solution) in
                whole.segments.iter().zip(&solutions)
            {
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
                let (chart, range) = match stage {
                    Stage::Mobius => (Chart::Identity, [0.into(), 1.into()]),
                    Stage::Phi | Stage::R => (curve.chart.clone(), curve.range.clone()),
                };
                let (float_chart, float_range) =
                    (chart.to_f64(), range.each_ref().map(Parameter::to_f64));
                parts.push(Part { chart, float_chart, range, float_range, balls, floats, terms });
                first = last;
            }
            Ok(Self { parts })
        })
    }

    /// Encloses the map's value. Any part of the ball outside [0, 1] is ignored, and a ball wholly
    /// outside gives the whole line.
    pub fn eval(&self, input: &Ball) -> Ball {
        let each =
            self.parts.iter().filter(|part| candidates(&part.balls.inputs, input).next().is_some());
        hull(each.map(|part| part.chart.forward(&part.balls.eval(input))), input)
    }

    /// Encloses the inverse map's value, likewise.
    pub fn inverse(&self, output: &Ball) -> Ball {
        let reaches = |part: &&Part| {
            let [low, high] =
                part.range.each_ref().map(|end| output - end.to_ball(output.precision()));
            self.parts.len() == 1 && matches!(part.chart, Chart::Identity)
                || !(low.is_negative() || high.is_positive())
        };
        hull(
            self.parts
                .iter()
                .filter(reaches)
                .map(|part| part.balls.inverse(&part.chart.backward(output))),
            output,
        )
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
            FloatChart::Identity => part.floats.eval(input),
            _ if input <= 0.0 || input >= 1.0 => part.float_range[usize::from(input >= 1.0)],
            chart => chart.forward(part.floats.eval(input)).clamp(low, high.max(low)),
        }
    }

    /// The inverse in `f64`, with the argument clamped to the range. It carries no stated bound.
    pub fn inverse_f64(&self, output: f64) -> f64 {
        let inner = &self.parts[..self.parts.len() - 1];
        let part = &self.parts[inner.partition_point(|part| part.float_range[1] < output)];
        let [low, high] = part.float_range;
        match part.float_chart {
            FloatChart::Identity => part.floats.inverse(output),
            chart => part.floats.inverse(chart.backward(output.clamp(low, high.max(low)))),
        }
    }
}

impl ShapeReparameterization {
    /// The reparameterization r of a formula, from the z of the whole to t, over all its charts.
    /// Fails for a spline of several segments, each of which has its own.
    pub fn r(&self) -> Result<Map, Error> {
        if !self.whole().is_one_formula() {
            return Err(Error::invalid("this curve has several segments; each has its own map"));
        }
        Map::new(self.whole(), Stage::R)
    }
}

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
