//! p∘r in `f64`, with a bound of its error.
//!
//! Let u = 2⁻⁵³. The rounded ends of a segment's share are within 2u of the true ones, its own z
//! takes three roundings, and the ends of its piece move that by 2u. So the spot is that of a z′
//! within 7u of z, up to [its error](crate::result::map::floats::FloatPiece::spot_error).

use std::sync::atomic::AtomicUsize;

use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;

use crate::algorithm::fit::Fit;
use crate::base::error::Error;
use crate::result::composed::cells::{Cell, Halves, Subject, expand};
use crate::result::map::floats::{Breakpoints, FloatMap, Spot, UNIT};

/// The points evaluated together.
const BLOCK: usize = 64;

/// The digits that the coefficients are rounded from.
const DIGITS: u32 = 17;

#[derive(Clone, Debug)]
pub(crate) struct FloatPoly {
    /// In rising order, and not empty.
    pub(crate) coeffs: Vec<f64>,
    /// At least the radius of each one's ball.
    radii: Vec<f64>,
}

impl FloatPoly {
    fn new(p: &BallPoly) -> Self {
        let each = |f: fn(&Ball) -> f64| p.coeffs().iter().map(f).pad_using(1, |_| 0.0).collect();
        Self { coeffs: each(Ball::to_f64), radii: each(|c| (c - c.center()).magnitude()) }
    }

    #[inline]
    fn eval_all(&self, ys: &[f64], values: &mut [f64]) {
        let (lower, top) = self.coeffs.split_at(self.coeffs.len() - 1);
        values.fill(top[0]);
        for c in lower.iter().rev() {
            values.iter_mut().zip(ys).for_each(|(sum, y)| *sum = *sum * y + c);
        }
    }

    fn eval(&self, y: f64) -> f64 {
        let mut value = [0.0];
        self.eval_all(&[y], &mut value);
        value[0]
    }

    /// A bound of the error of [`eval`](Self::eval), if y errs by at most `dy`.
    ///
    /// Let S(Y) = Σ|cₖ|·Yᵏ with Y = |y| + dy, and let n be the degree. Rounding the coefficients
    /// and Horner's rule give (2n + 1)·u·S, and y gives dy·S′. A radius gives itself times Yᵏ, and
    /// each underflow less than the least normal number. The last factor covers the higher orders,
    /// and the roundings in the bound itself.
    fn error(&self, y: f64, dy: f64) -> f64 {
        let (reach, terms) = (y.abs() + dy, self.coeffs.len() as f64);
        let (size, slope) =
            self.coeffs.iter().rev().fold((0.0, 0.0), |(size, slope), c| {
                (size * reach + c.abs(), slope * reach + size)
            });
        let fixed = self
            .radii
            .iter()
            .rev()
            .fold(0.0, |sum, radius| sum * reach + radius + f64::MIN_POSITIVE);
        ((2.0 * terms - 1.0) * UNIT * size + dy * slope + fixed) * 1.001
    }
}

/// With errors E and F in the computed N and D, the quotient errs by at most
/// (E + |N/D|·F)/(|D| − F), and by its own rounding.
fn quotient_error([above, below]: &[FloatPoly; 2], y: f64, dy: f64) -> f64 {
    if below.coeffs.len() == 1 {
        return above.error(y, dy);
    }
    let (size, error) = ((above.eval(y) / below.eval(y)).abs(), below.error(y, dy));
    let spread = (above.error(y, dy) + size * error) / (below.eval(y).abs() - error).max(0.0);
    spread * (1.0 + 8.0 * UNIT) + 2.0 * UNIT * size
}

/// The cells of each piece of one segment.
#[derive(Clone, Debug)]
pub(crate) struct FloatCells(pub(crate) Vec<Halves<FloatPoly>>);

impl FloatCells {
    pub(crate) fn of_speed(fit: &Fit) -> Result<Self, Error> {
        expand(fit, (Subject::Speed, DIGITS), &AtomicUsize::new(0), FloatPoly::new).map(Self)
    }

    /// The cell of a spot, and the distances above the first number and up to the second on it.
    #[inline]
    fn find(&self, piece: usize, spot: Spot) -> (&Cell<FloatPoly>, [f64; 2]) {
        let cells = &self.0[piece][spot.half()];
        let k = cells[..cells.len() - 1].partition_point(|cell| cell.top < spot.distance());
        (&cells[k], [k.checked_sub(1).map_or(-1.0, |k| cells[k].top), cells[k].top])
    }

    /// The cell of a spot, and its y there.
    fn at(&self, piece: usize, spot: Spot) -> (&Cell<FloatPoly>, f64) {
        let cell = self.find(piece, spot).0;
        (cell, (spot.distance() - cell.center) * cell.scale)
    }

    /// Writes the points at up to [`BLOCK`] spots of one piece. It takes runs on one cell, and
    /// keeps each inner loop free of branches.
    #[inline]
    fn points(
        &self,
        piece: usize,
        mut spots: &[Spot],
        mut out: &mut [f64],
        scratch: &mut [[f64; BLOCK]; 3],
    ) {
        let [ys, above, below] = scratch;
        while let Some(&first) = spots.first() {
            let (cell, [low, high]) = self.find(piece, first);
            let is_inside = |spot: &&Spot| {
                spot.half() == first.half() && low < spot.distance() && spot.distance() <= high
            };
            let (count, dimension) =
                (1 + spots[1..].iter().take_while(is_inside).count(), cell.polys.len() / 2);
            let (run, points);
            ((run, spots), (points, out)) =
                (spots.split_at(count), out.split_at_mut(count * dimension));
            let (ys, above, below) = (&mut ys[..count], &mut above[..count], &mut below[..count]);
            ys.iter_mut()
                .zip(run)
                .for_each(|(y, spot)| *y = (spot.distance() - cell.center) * cell.scale);
            for (axis, [numerator, denominator]) in cell.polys.as_chunks().0.iter().enumerate() {
                numerator.eval_all(ys, above);
                if denominator.coeffs.len() > 1 {
                    denominator.eval_all(ys, below);
                    above.iter_mut().zip(&*below).for_each(|(value, divisor)| *value /= divisor);
                }
                points
                    .chunks_exact_mut(dimension)
                    .zip(&*above)
                    .for_each(|(point, value)| point[axis] = *value);
            }
        }
    }

    /// The speed at a segment's own z, from [its cells for that](Self::of_speed).
    pub(crate) fn speed(&self, map: &FloatMap, z: f64) -> f64 {
        // A piece that is shorter than a rounding has no slope in doubles, so 1 counts as just below.
        let z =
            z.clamp(0.0, if map.inputs.0[map.pieces.len() - 1] < 1.0 { 1.0 } else { 1.0 - UNIT });
        let (piece, spot) = map.locate(z);
        let (cell, y) = self.at(piece, spot);
        let [q, d, f] = [0, 1, 2].map(|i| cell.polys[i].eval(y));
        (q / d).abs() * f.sqrt() * map.pieces[piece].sigma_slope(z)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FloatCurve {
    /// Where each segment starts in z, and then 1.
    pub(crate) starts: Breakpoints,
    pub(crate) segments: Vec<(FloatMap, FloatCells)>,
}

impl FloatCurve {
    pub(crate) fn new(
        fits: &[Fit],
        starts: Breakpoints,
        maps: Vec<FloatMap>,
    ) -> Result<Self, Error> {
        let bytes = AtomicUsize::new(0);
        let cells =
            fits.iter().map(|fit| expand(fit, (Subject::Point, DIGITS), &bytes, FloatPoly::new));
        let segments =
            cells.zip(maps).map(|(cells, map)| Ok::<_, Error>((map, FloatCells(cells?))));
        Ok(Self { starts, segments: segments.try_collect()? })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.segments[0].1.0[0][0][0].polys.len() / 2
    }

    #[inline]
    fn own_z(&self, segment: usize, z: f64) -> f64 {
        (z - self.starts.0[segment]) / (self.starts.0[segment + 1] - self.starts.0[segment])
    }

    /// The segment at z, and its own z there.
    pub(crate) fn segment_at(&self, z: f64) -> (usize, f64) {
        let i = self.starts.find(z);
        (i, if z <= 0.0 || z >= 1.0 { z.clamp(0.0, 1.0) } else { self.own_z(i, z) })
    }

    pub(crate) fn points(&self, z: &[f64], out: &mut [f64]) {
        let dimension = self.dimension();
        let (mut own, mut spots, mut scratch) =
            ([0.0; BLOCK], [Spot::default(); BLOCK], [[0.0; BLOCK]; 3]);
        let mut on_segment = |segment: usize, mut z: &[f64], mut out: &mut [f64]| {
            let (map, cells) = &self.segments[segment];
            while !z.is_empty() {
                let (piece, mut count) = map.inputs.run(&z[..z.len().min(BLOCK)]);
                map.pieces[piece].spots(&z[..count], &mut spots);
                if count == 0 {
                    (spots[0], count) = (map.locate(z[0]).1, 1);
                }
                let points;
                (z, (points, out)) = (&z[count..], out.split_at_mut(count * dimension));
                cells.points(piece, &spots[..count], points, &mut scratch);
            }
        };
        if self.segments.len() == 1 {
            return on_segment(0, z, out);
        }
        let mut done = 0;
        while done < z.len() {
            let (segment, mut count) = self.starts.run(&z[done..z.len().min(done + BLOCK)]);
            own.iter_mut()
                .zip(&z[done..done + count])
                .for_each(|(own, &z)| *own = self.own_z(segment, z));
            if count == 0 {
                (own[0], count) = (self.segment_at(z[done]).1, 1);
            }
            on_segment(
                segment,
                &own[..count],
                &mut out[done * dimension..(done + count) * dimension],
            );
            done += count;
        }
    }

    pub(crate) fn error_bound(&self, z: f64) -> f64 {
        let (segment, z) = self.segment_at(z);
        let (map, cells) = &self.segments[segment];
        let (piece, spot) = map.locate(z);
        let (cell, y) = cells.at(piece, spot);
        let dy = map.pieces[piece].spot_error(spot) * cell.scale;
        let bounds = cell.polys.as_chunks().0.iter().map(|pair| quotient_error(pair, y, dy));
        bounds.map(|bound| if bound.is_nan() { f64::INFINITY } else { bound }).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotient_s_bound_covers_its_radii_and_its_argument_and_is_nearly_reached() {
        let number = |x: f64| Ball::from_f64(x, 200);
        let line = |c: f64, slope: f64, radius: f64| {
            FloatPoly::new(&BallPoly::new([number(c).widened(&number(radius)), number(slope)]))
        };
        for (r, s, dy) in [(0.25, 0.0, 0.0), (0.0, 0.5, 0.0), (0.0, 0.0, 0.125), (0.25, 0.5, 0.125)]
        {
            let bound = quotient_error(&[line(5.0, 2.0, r), line(2.0, -1.0, s)], 0.5, dy);
            let worst = (6.0 + r + 2.0 * dy) / (1.5 - s - dy) - 4.0;
            assert!(worst <= bound && bound < 1.01 * worst, "{r} {s} {dy}");
        }
    }
}
