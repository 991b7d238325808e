//! The numbers that a map is printed with.
//!
//! Whatever the digits, they describe a map that starts and ends on the ends of the range, rises,
//! and is continuous. The ends are exact. A breakpoint gets more digits where its neighbours need
//! them. A piece repeats the very numbers that bound it, and its step is their exact difference.

use std::f64::consts::LOG10_2;

use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::fit::Fit;
use crate::algorithm::knots::Knot;
use crate::algorithm::solution::{Partition, Solution};
use crate::base::parameter::Parameter;
use crate::curve::segment::Segment;
use crate::number::certify::{Retry, round_site};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::result::map::balls::{BallMap, BallPiece, Stage};

/// A number in a formula.
#[derive(Clone, Debug)]
pub(crate) enum Numeral {
    Exact(Rational),
    /// It meets the digit contract.
    Rounded(Decimal),
    /// An irrational or an infinity as a formula, and as a double.
    Symbol(String, f64),
}

impl From<Real> for Numeral {
    fn from(x: Real) -> Self {
        if x.is_exact() { Self::Exact(x.midpoint()) } else { Self::Rounded(x.mid) }
    }
}

impl From<&Parameter> for Numeral {
    fn from(t: &Parameter) -> Self {
        t.as_rational()
            .map_or_else(|| Self::Symbol(t.to_string(), t.to_f64()), |t| Self::Exact(t.clone()))
    }
}

impl Numeral {
    /// An end of a segment, in its chart's variable.
    fn end(curve: &Segment, side: usize) -> Self {
        let (x, t) = (&curve.ends[side], &curve.range[side]);
        match (x.as_rational(), curve.chart.angle(t)) {
            (Some(x), _) => Self::Exact(x.clone()),
            (_, Some(angle)) => Self::Symbol(format!("tan({angle})"), x.bounds(60).0.to_f64()),
            _ => t.into(),
        }
    }

    pub(crate) fn rounded(x: &Ball, digits: u32) -> Result<Self, Retry> {
        Real::from_ball(x, digits).map(Self::from).ok_or(Retry::Wider(0))
    }

    /// The value, which for a symbol is that of its double.
    pub(crate) fn value(&self) -> Rational {
        match self {
            Self::Exact(x) => x.clone(),
            Self::Rounded(x) => x.to_rational(),
            Self::Symbol(_, x) => Rational::from_f64(*x).unwrap_or_default(),
        }
    }

    pub(crate) fn is_exactly(&self, value: i32) -> bool {
        matches!(self, Self::Exact(x) if *x == value)
    }

    /// Whether it is negative, and its size.
    pub(crate) fn split_sign(&self) -> (bool, Self) {
        match self.clone() {
            Self::Exact(x) => (x.is_negative(), Self::Exact(x.abs())),
            symbol @ Self::Symbol(..) => (false, symbol),
            Self::Rounded(x) => (
                x.mantissa.is_negative(),
                Self::Rounded(Decimal { mantissa: x.mantissa.abs(), ..x }),
            ),
        }
    }
}

/// One piece: outputs\[side\] ± step·ᵏ√(near/(near + odds·far)).
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) side: usize,
    pub(crate) power: u32,
    pub(crate) odds: Numeral,
    /// The difference of the printed outputs, if its digits are also those of the true step.
    pub(crate) step: Option<Numeral>,
    /// |log₁₀ odds|: the digits lost by a system that multiplies the denominator out.
    pub(crate) steepness: f64,
    /// Whether the step cancels most of the anchor.
    pub(crate) cancels: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub(crate) inputs: Vec<Numeral>,
    pub(crate) outputs: Vec<Numeral>,
    pub(crate) pieces: Vec<Term>,
}

/// A rough log₁₀|x|, to choose a number of digits by.
fn log10(x: &Ball) -> f64 {
    let scale = x.log2_magnitude().clamp(-1 << 30, 1 << 30) as i32;
    x.shift(-scale).to_f64().abs().log10() + f64::from(scale) * LOG10_2
}

/// The digits of a point that has its nearest neighbour at the distance 10^`log_gap`.
///
/// With two digits beyond those that they share, a unit is at most a tenth of the gap, so rounding
/// keeps the order. With more, the gap keeps all but three of the digits asked for.
fn digits_apart(point: &Ball, log_gap: f64, digits: u32) -> u32 {
    let shared = (log10(point) - log_gap - 1e-6).ceil() as u32;
    digits.max(shared.saturating_add(digits.saturating_sub(3).max(2)))
}

/// The points of a partition whose steps are positive.
pub(crate) fn breakpoints(partition: &Partition, digits: u32) -> Result<Vec<Numeral>, Retry> {
    let Partition { points, steps, .. } = partition;
    if steps.iter().any(|step| step.accuracy() < 10) {
        return Err(Retry::Wider(0));
    }
    let (mut numerals, mut rest) = (vec![Numeral::Exact(1.into())], Ball::from_i64(0, 2));
    for i in (1..steps.len()).rev() {
        rest = rest + &steps[i];
        let digits = digits_apart(&points[i], log10(&steps[i - 1]).min(log10(&steps[i])), digits);
        // Near 1, what is left gives the further digits at no cost.
        let from_end =
            Ball::from_i64(1, rest.precision().saturating_add(digits.saturating_mul(4))) - &rest;
        numerals.push(
            Numeral::rounded(&points[i], digits)
                .or_else(|_| Numeral::rounded(&from_end, digits))?,
        );
    }
    numerals.push(Numeral::Exact(0.into()));
    numerals.reverse();
    Ok(numerals)
}

/// The knots T. The gap that counts is to the middle one of a piece's points, which may crowd.
fn knot_numerals(fit: &Fit, map: &BallMap, digits: u32) -> Result<Vec<Numeral>, Retry> {
    let log_gap = |i: usize, end: usize| {
        let BallPiece { side, power, odds, step, .. } = &map.pieces[i];
        let share = if end == *side {
            -log10(&(odds + 1)) / f64::from(*power)
        } else {
            -log10(&(odds.recip() + 1))
        };
        log10(step) + share
    };
    let numeral = |(i, knot): (usize, &Knot)| match knot.value.as_rational() {
        _ if i == 0 || i == fit.pieces() => Ok(Numeral::end(&fit.problem.curve, i.min(1))),
        Some(x) if x.denom().significant_bits() <= 10 => Ok(Numeral::Exact(x.clone())),
        _ => {
            let digits =
                digits_apart(&map.outputs[i], log_gap(i - 1, 1).min(log_gap(i, 0)), digits);
            Ok(round_site(&knot.value, digits, &fit.problem.options)?.into())
        }
    };
    fit.knots.iter().enumerate().map(numeral).collect()
}

fn step_between(ends: [&Numeral; 2], truth: &Ball) -> Option<Numeral> {
    if ends.iter().any(|end| matches!(end, Numeral::Symbol(..))) {
        return None;
    }
    let step = ends[1].value() - ends[0].value();
    let places = ends.iter().filter_map(|end| match end {
        Numeral::Rounded(x) => Some(x.exponent),
        _ => None,
    });
    let Some(exponent) = places.min() else { return Some(Numeral::Exact(step)) };
    let unit = Decimal { exponent, ..Decimal::default() }.unit();
    let (units, (low, high)) = (step.clone() / &unit, truth.abs().bounds()?);
    let error = (high - &step).max(step - low);
    (units.is_integer() && error * 2u32 < unit)
        .then(|| Numeral::Rounded(Decimal { mantissa: units.numer().clone(), exponent }))
}

impl Terms {
    /// The odds, steps and outputs of `map` must be known to a few bits.
    pub(crate) fn new(
        fit: &Fit,
        solution: &Solution,
        map: &BallMap,
        inputs: Vec<Numeral>,
        digits: u32,
    ) -> Result<Self, Retry> {
        let outputs = match map.stage {
            Stage::Mobius => breakpoints(&solution.s, digits)?,
            Stage::Phi | Stage::R => knot_numerals(fit, map, digits)?,
        };
        let term = |(i, piece): (usize, &BallPiece)| {
            let cancels = log10(&piece.origin) > log10(&map.outputs[i + 1 - piece.side]) + 3.0;
            // A piece without a radical can as well start from its other end.
            let turns = cancels && piece.power == 1;
            let odds = if turns { piece.odds.recip() } else { piece.odds.clone() };
            Ok::<_, Retry>(Term {
                side: piece.side ^ usize::from(turns),
                power: piece.power,
                steepness: log10(&odds).abs(),
                odds: Numeral::rounded(&odds, digits)?,
                step: step_between([&outputs[i], &outputs[i + 1]], &piece.step),
                cancels: cancels && !turns,
            })
        };
        let pieces = map.pieces.iter().enumerate().map(term).try_collect()?;
        Ok(Self { inputs, outputs, pieces })
    }
}
