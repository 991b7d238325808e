//! The numbers that a map is printed with.
//!
//! Whatever the digits, they describe a map that starts and ends on the ends of the range, rises,
//! and is continuous. The ends are exact. A breakpoint gets more digits where its neighbours need
//! them. A piece repeats the very numbers that bound it, and its step is their exact difference.

use std::f64::consts::LOG10_2;

use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::Knot;
use crate::algorithm::plan::Plan;
use crate::algorithm::solution::{Partition, Solution};
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::curve::segment::Segment;
use crate::number::certify::{Retry, round_exact};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::result::balls::map::{BallMap, BallPiece, Stage};
use crate::result::fit::Fit;
use crate::result::promise::{RoundedMap, RoundedPiece, moved_knots};

/// A formula that is meant to be run has at least this many digits.
const RUNNING_DIGITS: u32 = 15;

/// A knot with a denominator of at most this many bits is printed as a fraction.
const FRACTION_BITS: u32 = 10;

/// A step cancels its anchor if their sum is smaller by more than this many digits.
const CANCELLED_DIGITS: f64 = 3.0;

/// What a formula is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    Reading,
    Running,
}

impl Use {
    /// Its digits, where this many are asked for.
    pub(crate) fn digits(self, asked: u32) -> u32 {
        if self == Self::Running { asked.max(RUNNING_DIGITS) } else { asked }
    }

    /// The uses whose numbers differ, where this many digits are asked for.
    pub(crate) fn distinct(asked: u32) -> &'static [Self] {
        if asked < RUNNING_DIGITS { &[Self::Reading, Self::Running] } else { &[Self::Reading] }
    }
}

/// Numbers for a formula that is read, and for one that is run if that needs more digits.
#[derive(Clone, Debug)]
pub(crate) struct ByUse<T> {
    reading: T,
    running: Option<T>,
}

impl<T> ByUse<T> {
    /// `round` gives the numbers to some digits.
    pub(crate) fn new(asked: u32, round: impl Fn(u32) -> Result<T, Retry>) -> Result<Self, Retry> {
        let running = (asked < RUNNING_DIGITS).then(|| round(RUNNING_DIGITS)).transpose()?;
        Ok(Self { reading: round(asked)?, running })
    }

    /// Further numbers for each use, from these and their digits.
    pub(crate) fn try_map<U>(
        &self,
        asked: u32,
        round: impl Fn(&T, u32) -> Result<U, Retry>,
    ) -> Result<ByUse<U>, Retry> {
        let running = self.running.as_ref().map(|x| round(x, RUNNING_DIGITS)).transpose()?;
        Ok(ByUse { reading: round(&self.reading, asked)?, running })
    }

    pub(crate) fn get(&self, purpose: Use) -> &T {
        self.running.as_ref().filter(|_| purpose == Use::Running).unwrap_or(&self.reading)
    }
}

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
    pub(crate) fn end(curve: &Segment, side: Side) -> Self {
        let x = &curve.ends[side];
        let t = &curve.range[side];
        match (x.as_rational(), curve.chart.angle(t)) {
            (Some(x), _) => Self::Exact(x.clone()),
            (_, Some(angle)) => Self::Symbol(format!("tan({angle})"), x.bounds(60).0.to_f64()),
            _ => t.into(),
        }
    }

    pub(crate) fn rounded(x: &Ball, digits: u32) -> Result<Self, Retry> {
        Real::from_ball(x, digits).map(Self::from).ok_or(Retry::TooWide)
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

/// One piece: origin ± step·ᵏ√(near/(near + odds·far)), where near and far are the input's distances
/// from the piece's ends.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    /// The end that is the origin.
    pub(crate) side: Side,
    pub(crate) power: u32,
    pub(crate) odds: Numeral,
    /// The difference of the printed outputs, if its digits are also those of the true step.
    pub(crate) step: Option<Numeral>,
    /// |log₁₀ odds|: the digits lost by a system that multiplies the denominator out.
    pub(crate) steepness: f64,
    /// Whether the step cancels most of the anchor.
    pub(crate) cancels: bool,
}

/// The printed numbers of one map on one segment.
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
        return Err(Retry::TooWide);
    }
    let mut numerals = vec![Numeral::Exact(1.into())];
    let mut rest = Ball::from_i64(0, 2);
    for i in (1..steps.len()).rev() {
        rest += &steps[i];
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
fn knot_numerals(plan: &Plan, map: &BallMap, digits: u32) -> Result<Vec<Numeral>, Retry> {
    let log_gap = |i: usize, end: Side| {
        let BallPiece { side, power, odds, step, .. } = &map.pieces[i];
        let log_share = if end == *side {
            -log10(&(odds + 1)) / f64::from(*power)
        } else {
            -log10(&(odds.recip() + 1))
        };
        log10(step) + log_share
    };
    let curve = &plan.problem.curve;
    let numeral = |(i, knot): (usize, &Knot)| match knot.value.as_rational() {
        _ if i == 0 => Ok(Numeral::end(curve, Side::Left)),
        _ if i == plan.pieces() => Ok(Numeral::end(curve, Side::Right)),
        Some(x) if x.denom().significant_bits() <= FRACTION_BITS => Ok(Numeral::Exact(x.clone())),
        _ => {
            let log_gap = log_gap(i - 1, Side::Right).min(log_gap(i, Side::Left));
            let digits = digits_apart(&map.outputs[i], log_gap, digits);
            Ok(round_exact(&knot.value, digits, &plan.problem.options)?.into())
        }
    };
    plan.knots.iter().enumerate().map(numeral).collect()
}

/// The difference of two printed outputs as one number, if its digits are also those of the true step.
fn step_between(from: &Numeral, to: &Numeral, truth: &Ball) -> Option<Numeral> {
    if [from, to].iter().any(|end| matches!(end, Numeral::Symbol(..))) {
        return from.is_exactly(0).then(|| to.clone());
    }
    let step = to.value() - from.value();
    let last_places = [from, to].into_iter().filter_map(|end| match end {
        Numeral::Rounded(x) => Some(x.exponent),
        _ => None,
    });
    let Some(exponent) = last_places.min() else { return Some(Numeral::Exact(step)) };
    let unit = Decimal { exponent, ..Decimal::default() }.unit();
    let units = step.clone() / &unit;
    let (low, high) = truth.abs().bounds()?;
    let error = (high - &step).max(step - low);
    let is_correct = units.is_integer() && error * 2u32 < unit;
    is_correct.then(|| Numeral::Rounded(Decimal { mantissa: units.numer().clone(), exponent }))
}

/// Whether the step of a piece cancels most of its anchor.
fn cancels(piece: &BallPiece, other_end: &Ball) -> bool {
    log10(&piece.origin) > log10(other_end) + CANCELLED_DIGITS
}

impl Terms {
    /// The odds, steps and outputs of `map` must be known to a few bits.
    pub(crate) fn new(
        plan: &Plan,
        solution: &Solution,
        map: &BallMap,
        inputs: Vec<Numeral>,
        digits: u32,
    ) -> Result<Self, Retry> {
        let outputs = match map.stage {
            Stage::Mobius => breakpoints(&solution.s, digits)?,
            Stage::Phi | Stage::R => knot_numerals(plan, map, digits)?,
        };
        let term = |(i, piece): (usize, &BallPiece)| {
            let cancels = cancels(piece, &map.outputs[i + piece.side.other().offset()]);
            // A piece without a radical can as well start from its other end.
            let is_reversed = cancels && piece.power == 1;
            let odds = if is_reversed { piece.odds.recip() } else { piece.odds.clone() };
            Ok::<_, Retry>(Term {
                side: if is_reversed { piece.side.other() } else { piece.side },
                power: piece.power,
                steepness: log10(&odds).abs(),
                odds: Numeral::rounded(&odds, digits)?,
                step: step_between(&outputs[i], &outputs[i + 1], &piece.step),
                cancels: cancels && !is_reversed,
            })
        };
        let pieces = map.pieces.iter().enumerate().map(term).try_collect()?;
        Ok(Self { inputs, outputs, pieces })
    }

    /// Those of [an affine map](BallMap::affine), which are all exact.
    pub(crate) fn affine(from: &Parameter, to: &Parameter, map: &BallMap) -> Self {
        let outputs = [from, to].map(Numeral::from);
        let is_reversed = cancels(&map.pieces[0], &map.outputs[1]);
        let term = Term {
            side: if is_reversed { Side::Right } else { Side::Left },
            power: 1,
            odds: Numeral::Exact(1.into()),
            step: step_between(&outputs[0], &outputs[1], &map.pieces[0].step),
            steepness: 0.0,
            cancels: false,
        };
        let inputs = [0, 1].map(|end| Numeral::Exact(end.into()));
        Self { inputs: inputs.into(), outputs: outputs.into(), pieces: vec![term] }
    }
}

/// The map that the knots of one formula define, with the breakpoints and the odds of another.
pub(crate) fn rounded_map<'a>(fit: &'a Fit, radical: &Terms, mobius: &Terms) -> RoundedMap<'a> {
    let piece = |(term, (start, end)): (&Term, (Rational, Rational))| RoundedPiece {
        length: end - start,
        odds: if term.side == Side::Left { term.odds.value() } else { term.odds.value().recip() },
    };
    let ends = mobius.inputs.iter().map(Numeral::value).tuple_windows();
    let pieces = mobius.pieces.iter().zip(ends).map(piece).collect_vec();
    let rounded = |knot: &Numeral| match knot {
        Numeral::Rounded(x) => Some(x.to_rational()),
        _ => None,
    };
    RoundedMap {
        fit,
        share: pieces.iter().map(|piece| &piece.length).sum(),
        moved_knots: moved_knots(fit, radical.outputs.iter().map(rounded)),
        pieces,
    }
}
