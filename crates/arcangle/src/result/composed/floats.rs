//! p∘r in `f64`, from polynomials re-centred on each piece.
//!
//! On a piece, each polynomial is Σ cₖyᵏ in y = 2x − 1 ∈ [−1, 1], which cancels far less than the
//! power basis in t. Let u = 2⁻⁵³, S = Σ|cₖ| and n be the degree. The coefficients are within 2uS
//! in all. The map gives x within 12u, so y is within 25u, which moves the value by at most
//! 25nuS. Horner's rule adds at most 2nuS to first order. So the error is below (28n + 3)·u·S.

use arcangle_integrate::{Ball, BallPoly, Context};
use itertools::Itertools;

use crate::base::error::Error;
use crate::number::certify::Retry;
use crate::result::composed::BallComposed;
use crate::result::map::balls::BallPiece;
use crate::result::map::floats::{F64_BITS, FloatMap};

/// The points evaluated together.
const BLOCK: usize = 64;

const UNIT: f64 = f64::EPSILON / 2.0;

/// Coefficients in y, highest power first.
#[derive(Clone, Debug)]
struct LocalPoly(Vec<f64>);

impl LocalPoly {
    /// Rounds p/scale, or fails if the balls together are wider than u·S.
    fn new(p: &BallPoly, scale: &Ball) -> Result<Self, Retry> {
        let coeffs = p.coeffs().iter().rev().map(|c| c / scale).collect_vec();
        let size = coeffs.iter().map(|c| c.center().log2_magnitude()).max().unwrap_or(0);
        let allowed = size - F64_BITS - 2 - i64::from((coeffs.len() + 1).ilog2());
        if coeffs.iter().any(|c| !c.is_exact() && c.log2_radius() > allowed) {
            return Err(Retry::Wider(0));
        }
        Ok(Self(if coeffs.is_empty() {
            vec![0.0]
        } else {
            coeffs.iter().map(Ball::to_f64).collect()
        }))
    }

    #[inline]
    fn eval(&self, y: f64) -> f64 {
        self.0[1..].iter().fold(self.0[0], |sum, c| sum * y + c)
    }

    #[inline]
    fn eval_all(&self, ys: &[f64], values: &mut [f64]) {
        values.fill(self.0[0]);
        for c in &self.0[1..] {
            values.iter_mut().zip(ys).for_each(|(sum, y)| *sum = *sum * y + c);
        }
    }

    /// The bound above, with room for terms that underflow.
    fn error(&self) -> f64 {
        let size: f64 = self.0.iter().map(|c| c.abs()).sum();
        (28.0 * (self.0.len() - 1) as f64 + 3.0) * (UNIT * size + f64::MIN_POSITIVE)
    }
}

#[derive(Clone, Debug)]
struct LocalPiece {
    /// Each coordinate's numerator, and its denominator unless that is constant.
    coordinates: Vec<(LocalPoly, Option<LocalPoly>)>,
    /// The speed's numerator, radicand and denominator.
    speed: [LocalPoly; 3],
}

impl LocalPiece {
    fn new(balls: &BallComposed, piece: &BallPiece, numerator: &BallPoly) -> Result<Self, Retry> {
        let half = piece.step.shift(-1);
        let local = |p: &BallPoly| p.recentered(&(&piece.origin + &half), &half);
        let at_center =
            |p: &BallPoly| p.coeffs().first().cloned().unwrap_or_else(|| Ball::from_i64(1, 2));
        let mut coordinates = Vec::new();
        for [above, below] in &balls.curve.0 {
            let below = local(below);
            let scale = at_center(&below);
            let denominator =
                (below.coeffs().len() > 1).then(|| LocalPoly::new(&below, &scale)).transpose()?;
            coordinates.push((LocalPoly::new(&local(above), &scale)?, denominator));
        }
        let [f, d] = [&balls.weight.f, &balls.weight.d].map(local);
        let q = LocalPoly::new(&local(numerator), &(at_center(&d) / at_center(&f).sqrt()))?;
        Ok(Self {
            coordinates,
            speed: [q, LocalPoly::new(&f, &at_center(&f))?, LocalPoly::new(&d, &at_center(&d))?],
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct FloatCurve {
    map: FloatMap,
    pieces: Vec<LocalPiece>,
}

impl FloatCurve {
    pub(super) fn new(balls: &BallComposed, context: &Context) -> Result<Self, Retry> {
        let map = FloatMap::new(&balls.map)?;
        let pieces = context.map(map.pieces.len(), balls.weight.d.coeffs().len().pow(2), |i| {
            Ok::<_, Error>(LocalPiece::new(balls, &balls.map.pieces[i], &balls.numerators[i]))
        })?;
        Ok(Self { map, pieces: pieces.into_iter().try_collect()? })
    }

    /// The piece of z, and its y there.
    fn locate(&self, z: f64) -> (usize, f64) {
        let z = z.clamp(0.0, 1.0);
        let i = self.map.find(z);
        (i, 2.0 * self.map.pieces[i].local(z) - 1.0)
    }

    /// Takes runs of z on one piece, and keeps each inner loop free of branches.
    pub(super) fn points(&self, mut z: &[f64], mut out: &mut [f64]) {
        let dimension = self.pieces[0].coordinates.len();
        let [mut ys, mut above, mut below] = [[0.0; BLOCK]; 3];
        while let Some(&first) = z.first() {
            let i = self.map.find(first.clamp(0.0, 1.0));
            let (low, high) = self.map.span(i);
            let count =
                1 + z[1..].iter().take(BLOCK - 1).take_while(|&&z| low < z && z <= high).count();
            let (run, points);
            ((run, z), (points, out)) = (z.split_at(count), out.split_at_mut(count * dimension));
            let ys = &mut ys[..count];
            self.map.pieces[i].locals(run, ys);
            ys.iter_mut().for_each(|y| *y = 2.0 * *y - 1.0);
            for (axis, (numerator, denominator)) in self.pieces[i].coordinates.iter().enumerate() {
                numerator.eval_all(ys, &mut above[..count]);
                if let Some(denominator) = denominator {
                    denominator.eval_all(ys, &mut below[..count]);
                    above[..count]
                        .iter_mut()
                        .zip(&below)
                        .for_each(|(value, divisor)| *value /= divisor);
                }
                points
                    .chunks_exact_mut(dimension)
                    .zip(&above)
                    .for_each(|(point, value)| point[axis] = *value);
            }
        }
    }

    /// With errors E and F in the computed N and D, the quotient errs by at most
    /// (E + |N/D|·F)/(|D| − F), and by its own rounding.
    pub(super) fn error_bound(&self, z: f64) -> f64 {
        let (i, y) = self.locate(z);
        let bounds = self.pieces[i].coordinates.iter().map(|(above, below)| {
            let Some(below) = below else { return above.error() };
            let size = (above.eval(y) / below.eval(y)).abs();
            let spread = (above.error() + size * below.error())
                / (below.eval(y).abs() - below.error()).max(0.0);
            spread * (1.0 + 8.0 * UNIT) + 2.0 * UNIT * size
        });
        bounds.map(|bound| if bound.is_nan() { f64::INFINITY } else { bound }).fold(0.0, f64::max)
    }

    pub(super) fn speed(&self, z: f64) -> f64 {
        let (i, y) = self.locate(z);
        let [q, f, d] = self.pieces[i].speed.each_ref().map(|p| p.eval(y));
        (q / d).abs() * f.sqrt() * self.map.pieces[i].sigma_slope(z.clamp(0.0, 1.0))
    }
}
