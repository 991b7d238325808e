//! Quadratic refinement of an isolating interval.
//!
//! The secant through the ends guesses which of 2ᵍ equal cells holds the root, and the signs at
//! that cell's ends accept or reject the guess. A success doubles g and a failure halves it, down
//! to plain bisection at g = 1. This is Abbott's quadratic interval refinement.

use rug::{Integer, Rational};

use crate::IntPoly;
use crate::dyadic::{Interval, Value, to_rational, value_at};
use crate::small::Small;

/// The bits that a guess in `f64` is trusted with, until the signs have checked it.
const HINT_BITS: usize = 38;

/// An interval with one simple root of a polynomial inside, and none at its ends.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    pub(crate) interval: Interval,
    /// The bits that the next step tries to gain, or 0 before the first.
    gain: usize,
}

impl Bracket {
    pub(crate) fn new(interval: Interval) -> Self {
        Self { interval, gain: 0 }
    }

    /// Narrows the interval to a width below 2^log_width. Returns the root if a probe hits it.
    pub(crate) fn narrow(&mut self, p: &IntPoly, log_width: i64) -> Option<Rational> {
        let missing = |interval: &Interval| (interval.log_width() - log_width).max(0) as usize;
        if missing(&self.interval) == 0 {
            return None;
        }
        let mut hint = (self.gain == 0).then(|| guess_in_f64(p, &self.interval)).flatten();
        self.gain = self.gain.max(2);
        let accuracy = self.gain.min(missing(&self.interval)) + 2;
        let mut at_low = value_at(p, &self.interval.low, self.interval.scale, accuracy);
        let mut at_high = value_at(p, &self.interval.high, self.interval.scale, accuracy);
        loop {
            let missing = missing(&self.interval);
            if missing == 0 {
                return None;
            }
            let gain = if hint.is_some() { HINT_BITS } else { self.gain.min(missing) };
            let accuracy = (2 * gain).min(missing.saturating_sub(gain)) + 2;
            // Probe the grid point nearest to the secant's zero, then its neighbour on the root's side.
            let index = hint.take().unwrap_or_else(|| secant(&at_low, &at_high, gain));
            let mut cell = self.interval.cells(gain, &index, 1);
            let first = value_at(p, &cell.low, cell.scale, accuracy);
            if first.sign().is_eq() {
                return Some(to_rational(&cell.low, cell.scale));
            }
            let root_is_right = first.sign() == at_low.sign();
            if !root_is_right {
                cell = self.interval.cells(gain, &(index - &Small::ONE), 1);
            }
            let neighbour = if root_is_right { &cell.high } else { &cell.low };
            let second = value_at(p, neighbour, cell.scale, accuracy);
            if second.sign().is_eq() {
                return Some(to_rational(neighbour, cell.scale));
            }
            if first.sign() == second.sign() {
                self.gain = gain.min(self.gain).div_ceil(2);
                continue;
            }
            (at_low, at_high) = if root_is_right { (first, second) } else { (second, first) };
            self.interval = cell;
            self.gain = self.gain.max(2 * gain);
        }
    }
}

/// The inner grid point, of 1 to 2^bits − 1, nearest to the zero of the secant.
fn secant(at_low: &Value, at_high: &Value, bits: usize) -> Small {
    let scale = at_low.scale.max(at_high.scale);
    // The signs are opposite, so the quotient is positive.
    let [low, high] = [at_low, at_high].map(|value| &value.mantissa << (scale - value.scale));
    let total = &low - &high;
    let index = ((low << (bits + 1)).over(&total) + &Small::ONE) >> 1;
    index.clamp(Small::ONE, (Small::ONE << bits) - &Small::ONE)
}

/// The inner grid point, of 1 to 2^[`HINT_BITS`] − 1, at which Newton's method in `f64` settles.
fn guess_in_f64(p: &IntPoly, interval: &Interval) -> Option<Small> {
    // Beyond this the power basis cancels too much, or the numbers are out of range.
    if p.degree() > 16 || p.bits() > 500 || interval.scale > 12 {
        return None;
    }
    let coeffs: Vec<f64> = p.coeffs().iter().rev().map(Integer::to_f64).collect();
    let eval = |x: f64| {
        coeffs.iter().fold((0.0, 0.0), |(value, slope), c| (value * x + c, slope * x + value))
    };
    let [start, stop] = [&interval.low, &interval.high]
        .map(|end| end.lend(Integer::to_f64) / f64::from(1 << interval.scale));
    let (cells, rises) = ((1u64 << HINT_BITS) as f64, eval(start).0 < 0.0);
    let (mut low, mut high, mut x) = (start, stop, (start + stop) / 2.0);
    for _ in 0..30 {
        let (value, slope) = eval(x);
        let next = x - value / slope;
        if (next - x).abs() * cells < stop - start {
            let index = ((next - start) / (stop - start) * cells).round() as i64;
            return Some(i128::from(index.clamp(1, (1 << HINT_BITS) - 1)).into());
        }
        *if (value < 0.0) == rises { &mut low } else { &mut high } = x;
        x = if low < next && next < high { next } else { (low + high) / 2.0 };
    }
    None
}
