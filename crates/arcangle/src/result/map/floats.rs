//! A piecewise map in `f64`.
//!
//! A place on a piece is its *spot*: the distance v from the nearer end, as a share of the way.
//! That is x from the anchor, or 1 − x = (1 − σ)/(1 + x + … + xᵏ⁻¹) from the other end. Nothing is
//! subtracted in either, so points keep their digits at whichever end they crowd.
//!
//! Let u = 2⁻⁵³. The rounded ends of a piece are within 2u of the true ones, so the input's share
//! of the rounded piece is the exact share of an input at most 2u away. From there, σ and 1 − σ
//! take five roundings and the odds' own 2u. A root does not enlarge that. It adds (4 + |ln x|)·u,
//! with a C library that is good to two units in the last place, and the rare damping adds 3u. Each
//! power of x in the sum adds less than 15u. So v errs by at most (15k + |ln v|)·u·v.
//!
//! For the absolute error, a kth root divides σ's 7u by k ≥ 2, so above 1/2, x errs by at most
//! 8.2u·x, or by 11.2u·x with damping, where 1 − x is taken instead of the sum. The mean power in
//! the sum is below x/(1 − x), so x moves v by at most 8.2u·x, and the sum's own roundings by 2u·x.
//! With 8u·v from 1 − σ and the quotient, v errs by at most 12u. A step is at most twice the larger
//! end of the range, and the last two roundings add 2u each, so an output errs by less than 32u of
//! that end.

use arcangle_integrate::Ball;

use crate::number::certify::Retry;
use crate::result::map::balls::BallMap;

/// The bits that a ball needs for its nearest `f64` to be within 2u of every point.
pub(crate) const F64_BITS: i64 = 54;

pub(crate) const UNIT: f64 = f64::EPSILON / 2.0;

/// With larger odds, σ is w/((1 − w)·odds) to far more than 53 bits, except within a rounding of
/// the far end. With smaller ones than its reciprocal, 1 − σ is below [`NEGLIGIBLE`] except within
/// a rounding of the anchor.
const MAX_ODDS: f64 = 1e250;

const NEGLIGIBLE: f64 = 1e-230;

/// A distance from the anchor, or with the sign bit set, from the other end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spot(pub(crate) f64);

impl Spot {
    /// 0 on the anchor's half of the piece, and 1 on the other.
    #[inline]
    pub(crate) fn half(self) -> usize {
        self.0.is_sign_negative().into()
    }

    #[inline]
    pub(crate) fn distance(self) -> f64 {
        self.0.abs()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FloatPiece {
    /// 0 if the anchor is the left end, and 1 if it is the right one.
    pub(crate) side: usize,
    /// The input at the anchor and at the other end.
    pub(crate) inputs: [f64; 2],
    pub(crate) odds: f64,
    /// What x is multiplied by, to make up for odds beyond [`MAX_ODDS`].
    pub(crate) damping: f64,
    pub(crate) power: u32,
    /// The output at the anchor and at the other end, halfway, and the signed way between them.
    pub(crate) outputs: [f64; 2],
    pub(crate) middle: f64,
    pub(crate) step: f64,
}

impl FloatPiece {
    /// σ and 1 − σ, each times their sum, and that sum unless it is zero.
    #[inline]
    fn share(&self, input: f64) -> (f64, f64, f64) {
        let (near, far) =
            ((input - self.inputs[0]).abs(), self.odds * (self.inputs[1] - input).abs());
        (near, far, if near + far > 0.0 { near + far } else { 1.0 })
    }

    /// The spots of inputs on this piece.
    #[inline]
    pub(crate) fn spots(&self, inputs: &[f64], spots: &mut [Spot]) {
        let pairs = spots.iter_mut().zip(inputs.iter().map(|&input| self.share(input)));
        match self.power {
            1 if self.damping == 1.0 => pairs.for_each(|(spot, (near, far, both))| {
                *spot = Spot(if near <= far { near } else { -far } / both);
            }),
            2 if self.damping == 1.0 => pairs.for_each(|(spot, (near, far, both))| {
                let x = (near / both).sqrt();
                *spot = Spot(if x <= 0.5 { x } else { -far / (both * (1.0 + x)) });
            }),
            k => pairs.for_each(|(spot, (near, far, both))| {
                let root = if k == 3 {
                    (near / both).cbrt()
                } else {
                    (near / both).powf(1.0 / f64::from(k))
                };
                let x = if far > 0.0 { root * self.damping } else { root };
                *spot = Spot(match x {
                    ..=0.5 => x,
                    _ if self.damping < 1.0 => -(1.0 - x),
                    _ => -far / (both * (1..k).fold(1.0, |sum, _| sum * x + 1.0)),
                });
            }),
        }
    }

    /// A bound of the error in a spot's distance.
    pub(crate) fn spot_error(&self, spot: Spot) -> f64 {
        let v = spot.distance();
        (15.0 * f64::from(self.power) - v.max(f64::MIN_POSITIVE).ln()) * UNIT * v + NEGLIGIBLE
    }

    /// The output at a spot. Neither half passes the middle, so they rise together.
    fn output(&self, spot: Spot) -> f64 {
        let end = self.outputs[spot.half()];
        let way = match self.step.is_finite() {
            true => self.step * spot.0,
            false => self.half_step() * (2.0 * spot.0),
        };
        (end + way).clamp(end.min(self.middle), end.max(self.middle))
    }

    /// This is finite even where the step overflows.
    fn half_step(&self) -> f64 {
        self.outputs[1] / 2.0 - self.outputs[0] / 2.0
    }

    /// |dσ/d input|.
    pub(crate) fn sigma_slope(&self, input: f64) -> f64 {
        let (below, length) = (self.share(input).2, (self.inputs[1] - self.inputs[0]).abs());
        self.damping.powi(self.power as i32) * (self.odds / below) * (length / below)
    }
}

/// Points that rise from exactly 0 to exactly 1.
#[derive(Clone, Debug)]
pub(crate) struct Breakpoints(pub(crate) Vec<f64>);

/// The nearest doubles of rising balls. Rounding two nearly equal ones could reverse their order.
fn rising(points: &[Ball]) -> Result<Vec<f64>, Retry> {
    if points.iter().any(|x| x.accuracy() < F64_BITS) {
        return Err(Retry::Wider(0));
    }
    let last = points[points.len() - 1].to_f64();
    let running_max = |top: &mut f64, x: &Ball| {
        *top = top.max(x.to_f64()).min(last);
        Some(*top)
    };
    Ok(points.iter().scan(f64::NEG_INFINITY, running_max).collect())
}

impl Breakpoints {
    pub(crate) fn new(points: &[Ball]) -> Result<Self, Retry> {
        rising(points).map(Self)
    }

    /// The interval that holds an input, with its right end. The ends of [0, 1] and all beyond
    /// them belong to the outermost intervals, however short those are.
    #[inline]
    pub(crate) fn find(&self, input: f64) -> usize {
        let inner = &self.0[1..self.0.len() - 1];
        if input >= 1.0 { inner.len() } else { inner.partition_point(|&point| point < input) }
    }

    /// The interval of the first input, and how many inputs in a row lie on it, below 1.
    #[inline]
    pub(crate) fn run(&self, inputs: &[f64]) -> (usize, usize) {
        let i = self.find(inputs[0]);
        let (low, high) = (self.0[i], self.0[i + 1].min(1.0 - UNIT));
        (i, inputs.iter().take_while(|&&input| low < input && input <= high).count())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FloatMap {
    pub(crate) inputs: Breakpoints,
    /// The inner breakpoints of the range.
    outputs: Vec<f64>,
    pub(crate) pieces: Vec<FloatPiece>,
}

impl FloatMap {
    pub(crate) fn new(map: &BallMap) -> Result<Self, Retry> {
        let mut coeffs = map.pieces.iter().flat_map(|piece| [&piece.odds, &piece.step]);
        if coeffs.any(|x| x.accuracy() < F64_BITS) {
            return Err(Retry::Wider(0));
        }
        let (inputs, outputs) = (Breakpoints::new(&map.inputs)?, rising(&map.outputs)?);
        let pieces = map.pieces.iter().enumerate().map(|(i, piece)| {
            let (ends, odds) = ([i + piece.side, i + 1 - piece.side], piece.odds.to_f64());
            let damping =
                || (Ball::from_f64(MAX_ODDS, 64) / &piece.odds).root(piece.power).to_f64();
            FloatPiece {
                side: piece.side,
                inputs: ends.map(|k| inputs.0[k]),
                odds: odds.clamp(1.0 / MAX_ODDS, MAX_ODDS),
                damping: if odds > MAX_ODDS { damping() } else { 1.0 },
                power: piece.power,
                outputs: ends.map(|k| outputs[k]),
                middle: (piece.step.shift(-1) + &piece.origin)
                    .to_f64()
                    .clamp(outputs[i], outputs[i + 1]),
                step: piece.step.to_f64(),
            }
        });
        Ok(Self {
            pieces: pieces.collect(),
            inputs,
            outputs: outputs[1..outputs.len() - 1].to_vec(),
        })
    }

    /// The piece and the spot of an input, which is clamped to [0, 1].
    #[inline]
    pub(crate) fn locate(&self, input: f64) -> (usize, Spot) {
        let i = self.inputs.find(input);
        let (piece, mut spot) = (&self.pieces[i], [Spot::default()]);
        if input <= 0.0 || input >= 1.0 {
            return (i, Spot(if usize::from(input >= 1.0) == piece.side { 0.0 } else { -0.0 }));
        }
        piece.spots(&[input], &mut spot);
        (i, spot[0])
    }

    pub(crate) fn eval(&self, input: f64) -> f64 {
        let (i, spot) = self.locate(input);
        self.pieces[i].output(spot)
    }

    pub(crate) fn inverse(&self, output: f64) -> f64 {
        let piece = &self.pieces[self.outputs.partition_point(|&point| point < output)];
        let share = |[from, to]: [f64; 2]| match piece.step.is_finite() {
            true => (to - from) / piece.step,
            false => (to / 2.0 - from / 2.0) / piece.half_step(),
        };
        let [x, rest] = [[piece.outputs[0], output], [output, piece.outputs[1]]]
            .map(|way| share(way).clamp(0.0, 1.0));
        let near = (x / piece.damping).powi(piece.power as i32).min(1e30) * piece.odds;
        let far = rest * (1..piece.power).fold(1.0, |sum, _| sum * x + 1.0);
        let (length, both) =
            (piece.inputs[1] - piece.inputs[0], (near + far).max(f64::MIN_POSITIVE));
        if near <= far {
            piece.inputs[0] + length * (near / both)
        } else {
            piece.inputs[1] - length * (far / both)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spot_is_within_its_bound_at_either_end() {
        for (power, k) in itertools::iproduct!(1..6, 1..200) {
            let (inputs, outputs) = ([0.0, 1.0], [0.0, 1.0]);
            let piece = FloatPiece {
                side: 0,
                inputs,
                odds: 3.0,
                damping: 1.0,
                power,
                outputs,
                middle: 0.5,
                step: 1.0,
            };
            for input in [0.87f64.powi(k), 1.0 - 0.87f64.powi(k)] {
                let (mut spot, w) = ([Spot::default()], Ball::from_f64(input, 200));
                piece.spots(&[input], &mut spot);
                let x = (&w / (&w - (&w - 1) * 3)).root(power);
                let exact = (x - spot[0].half() as i64).abs();
                let error = (&exact - Ball::from_f64(spot[0].distance(), 53)).magnitude();
                let bound = piece.spot_error(spot[0]);
                assert!(error <= bound && bound < 1e-13 * exact.to_f64(), "{input}, power {power}");
            }
        }
    }
}
