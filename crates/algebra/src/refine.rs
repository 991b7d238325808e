//! Quadratic refinement of an isolating interval.
//!
//! The secant through the ends guesses which of 2ᵍ equal cells holds the root, and the signs at
//! that cell's ends accept or reject the guess. A success doubles g and a failure halves it, down
//! to plain bisection at g = 1. This is Abbott's quadratic interval refinement.

use rug::{Complete, Integer, Rational};

use crate::IntPoly;
use crate::dyadic::{Interval, Value, to_rational, value_at};

/// An interval with one simple root of a polynomial inside, and none at its ends.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    pub(crate) interval: Interval,
    /// The bits that the next step tries to gain.
    gain: usize,
}

impl Bracket {
    pub(crate) fn new(interval: Interval) -> Self {
        Self { interval, gain: 2 }
    }

    /// Narrows the interval to a width below 2^log_width. Returns the root if a probe hits it.
    pub(crate) fn narrow(&mut self, p: &IntPoly, log_width: i64) -> Option<Rational> {
        let missing = |interval: &Interval| (interval.log_width() - log_width).max(0) as usize;
        if missing(&self.interval) == 0 {
            return None;
        }
        let accuracy = self.gain.min(missing(&self.interval)) + 2;
        let mut at_low = value_at(p, &self.interval.low, self.interval.scale, accuracy);
        let mut at_high = value_at(p, &self.interval.high, self.interval.scale, accuracy);
        loop {
            let missing = missing(&self.interval);
            if missing == 0 {
                return None;
            }
            let gain = self.gain.min(missing);
            let accuracy = (2 * gain).min(missing - gain) + 2;
            // Probe the grid point nearest to the secant's zero, then its neighbour on the root's side.
            let index = secant(&at_low, &at_high, gain);
            let mut cell = self.interval.cells(gain, &index, 1);
            let first = value_at(p, &cell.low, cell.scale, accuracy);
            if first.sign().is_eq() {
                return Some(to_rational(&cell.low, cell.scale));
            }
            let root_is_right = first.sign() == at_low.sign();
            if !root_is_right {
                cell = self.interval.cells(gain, &(index - 1u32), 1);
            }
            let neighbour = if root_is_right { &cell.high } else { &cell.low };
            let second = value_at(p, neighbour, cell.scale, accuracy);
            if second.sign().is_eq() {
                return Some(to_rational(neighbour, cell.scale));
            }
            if first.sign() == second.sign() {
                self.gain = gain.div_ceil(2);
                continue;
            }
            (at_low, at_high) = if root_is_right { (first, second) } else { (second, first) };
            self.interval = cell;
            self.gain = self.gain.max(2 * gain);
        }
    }
}

/// The inner grid point, of 1 to 2^bits − 1, nearest to the zero of the secant.
fn secant(at_low: &Value, at_high: &Value, bits: usize) -> Integer {
    let scale = at_low.scale.max(at_high.scale);
    let [low, high] =
        [at_low, at_high].map(|value| (&value.mantissa << (scale - value.scale)).complete().abs());
    let total = high + &low;
    let last = (Integer::ONE << bits).complete() - 1u32;
    let index: Integer = ((low << (bits + 1)) / total + 1u32) >> 1u32;
    index.clamp(&1, &last)
}
