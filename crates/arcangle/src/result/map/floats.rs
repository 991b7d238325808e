//! A piecewise map in `f64`.
//!
//! Let u = 2⁻⁵³. The rounded ends of a piece are within 2u of the true ones, so the input's share
//! of the rounded piece is the exact share of an input at most 2u away. From there, σ takes five
//! roundings and the odds' own 2u, all relative, since nothing is subtracted. A root does not
//! enlarge that, and adds at most 5u with a C library that is good to two units in the last place.
//! The rare damping adds 3u to a root, which has halved the error before it. So x is within 12u, and origin + step·x is within 32u of the larger end of the range.

use arcangle_integrate::Ball;

use crate::number::certify::Retry;
use crate::result::map::balls::BallMap;

/// The bits that a ball needs for its nearest `f64` to be within 2u of every point.
pub(crate) const F64_BITS: i64 = 54;

/// With larger odds, σ is w/((1 − w)·odds) to far more than 53 bits, except within a rounding of
/// the far end. With smaller ones than its reciprocal, σ is 1 except within a rounding of the anchor.
const MAX_ODDS: f64 = 1e150;

#[derive(Clone, Debug)]
pub(crate) struct FloatPiece {
    /// The input at the anchor and at the other end.
    start: f64,
    stop: f64,
    odds: f64,
    /// What x is multiplied by, to make up for odds beyond [`MAX_ODDS`].
    damping: f64,
    power: u32,
    origin: f64,
    step: f64,
}

impl FloatPiece {
    /// The numerator and denominator of σ, times the piece's length.
    #[inline]
    fn share(&self, input: f64) -> (f64, f64) {
        let near = (input - self.start).abs();
        (near, near + self.odds * (self.stop - input).abs())
    }

    /// The normalized distances x of the outputs from the anchor, with the inputs clamped to [0, 1].
    #[inline]
    pub(crate) fn locals(&self, inputs: &[f64], xs: &mut [f64]) {
        for (x, input) in xs.iter_mut().zip(inputs) {
            let (above, below) = self.share(input.clamp(0.0, 1.0));
            *x = above / if below > 0.0 { below } else { 1.0 };
        }
        match self.power {
            1 => {}
            2 => xs.iter_mut().for_each(|x| *x = x.sqrt()),
            3 => xs.iter_mut().for_each(|x| *x = x.cbrt()),
            k => xs.iter_mut().for_each(|x| *x = x.powf(1.0 / f64::from(k))),
        }
        if self.damping < 1.0 {
            xs.iter_mut().filter(|x| **x < 1.0).for_each(|x| *x *= self.damping);
        }
    }

    pub(crate) fn local(&self, input: f64) -> f64 {
        let mut x = [0.0];
        self.locals(&[input], &mut x);
        x[0]
    }

    /// |dσ/d input|.
    pub(crate) fn sigma_slope(&self, input: f64) -> f64 {
        let below = self.share(input).1;
        self.damping.powi(self.power as i32)
            * (self.odds / below)
            * ((self.stop - self.start).abs() / below)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FloatMap {
    /// The inner breakpoints.
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    pub(crate) pieces: Vec<FloatPiece>,
}

impl FloatMap {
    pub(crate) fn new(map: &BallMap) -> Result<Self, Retry> {
        let coeffs = map.pieces.iter().flat_map(|piece| [&piece.odds, &piece.step]);
        if coeffs.chain(&map.inputs).chain(&map.outputs).any(|x| x.accuracy() < F64_BITS) {
            return Err(Retry::Wider(0));
        }
        // Rounding two nearly equal balls could reverse their order.
        let rising = |points: &[Ball]| -> Vec<f64> {
            let running_max = |top: &mut f64, x: &Ball| {
                *top = top.max(x.to_f64());
                Some(*top)
            };
            points.iter().scan(f64::NEG_INFINITY, running_max).collect()
        };
        let (inputs, outputs) = (rising(&map.inputs), rising(&map.outputs));
        let pieces = map.pieces.iter().enumerate().map(|(i, piece)| FloatPiece {
            start: inputs[i + piece.side],
            stop: inputs[i + 1 - piece.side],
            odds: piece.odds.to_f64().clamp(1.0 / MAX_ODDS, MAX_ODDS),
            damping: if piece.odds.to_f64() > MAX_ODDS {
                (Ball::from_f64(MAX_ODDS, 64) / &piece.odds).root(piece.power).to_f64()
            } else {
                1.0
            },
            power: piece.power,
            origin: outputs[i + piece.side],
            step: piece.step.to_f64(),
        });
        let inner = |points: &[f64]| points[1..points.len() - 1].to_vec();
        Ok(Self { pieces: pieces.collect(), inputs: inner(&inputs), outputs: inner(&outputs) })
    }

    /// The piece that an input in [0, 1] lies on.
    #[inline]
    pub(crate) fn find(&self, input: f64) -> usize {
        self.inputs.partition_point(|&point| point < input)
    }

    /// The inputs above the first number and up to the second are [found](Self::find) on piece i.
    #[inline]
    pub(crate) fn span(&self, i: usize) -> (f64, f64) {
        (
            self.inputs.get(i.wrapping_sub(1)).copied().unwrap_or(-1.0),
            self.inputs.get(i).copied().unwrap_or(1.0),
        )
    }

    pub(crate) fn eval(&self, input: f64) -> f64 {
        let input = input.clamp(0.0, 1.0);
        let piece = &self.pieces[self.find(input)];
        piece.origin + piece.step * piece.local(input)
    }

    pub(crate) fn inverse(&self, output: f64) -> f64 {
        let piece = &self.pieces[self.outputs.partition_point(|&point| point < output)];
        let sigma = ((output - piece.origin) / piece.step / piece.damping)
            .clamp(0.0, 1.0)
            .powi(piece.power as i32);
        let above = sigma * piece.odds;
        piece.start + (piece.stop - piece.start) * (above / (above + (1.0 - sigma)))
    }
}
