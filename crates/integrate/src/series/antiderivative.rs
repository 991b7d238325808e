//! An integral as a function of its upper end.

use crate::{Ball, BallPoly};

/// The stretch center + half·x, for x in [−1, 1].
#[derive(Clone, Debug)]
struct Stretch {
    center: Ball,
    half: Ball,
    /// Encloses the integral from the start, as a polynomial in x.
    poly: BallPoly,
    /// Its terms that matter in `f64`, without the constant one and over 2^scale.
    rough: (Vec<f64>, i32),
    at_end: Ball,
}

/// A table of an integral from a fixed start, made by [`Series::antiderivative`](crate::Series::antiderivative).
///
/// ```
/// use arcangle_algebra::IntPoly;
/// use arcangle_integrate::{Ball, Context, Series};
///
/// let (one, circle) = (IntPoly::constant(1).into(), IntPoly::new([1, 0, 1]).into());
/// let [a, b] = [0, 9].map(|x| Ball::from_i64(x, 100));
/// let atan = Series::new(&circle, &one, &Context::new(100))?.antiderivative(&one, &a, &b)?.unwrap();
/// let quarter = Ball::pi(100) / 4;
/// assert!(atan.eval(&Ball::from_i64(1, 100)).overlaps(&quarter));
/// assert!((atan.guess(&quarter).to_f64() - 1.0).abs() < 1e-14);
/// # Ok::<(), arcangle_integrate::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Antiderivative(Vec<Stretch>);

impl Antiderivative {
    pub(super) fn empty() -> Self {
        Self(Vec::new())
    }

    /// Appends a panel with its integral from its centre.
    pub(super) fn push(&mut self, [center, half]: [Ball; 2], mut poly: BallPoly) {
        let one = Ball::from_i64(1, 2);
        let [right, left] = poly.eval_pair(&one, &one);
        let scale = (&right - &left).log2_magnitude().clamp(-(1 << 30), 1 << 30) as i32;
        let mut rough: Vec<f64> =
            poly.coeffs[1..].iter().map(|c| c.shift(-scale).to_f64()).collect();
        while rough.pop_if(|c| c.abs() < 1e-18).is_some() {}
        let offset = self.0.last().map_or(-&left, |last| &last.at_end - &left);
        poly.coeffs[0] = &poly.coeffs[0] + &offset;
        self.0.push(Stretch { center, half, poly, rough: (rough, scale), at_end: right + offset });
    }

    /// Encloses the integral up to each point of t that lies within the table. If none does, it is
    /// the whole line.
    pub fn eval(&self, t: &Ball) -> Ball {
        // The search only ever moves past a stretch that is proved to end below t.
        let (mut first, mut end) = (0, self.0.len());
        while first < end {
            let middle = first.midpoint(end);
            if (t - &self.0[middle].center - &self.0[middle].half).is_positive() {
                first = middle + 1
            } else {
                end = middle
            }
        }
        let places =
            self.0[first..].iter().map(|stretch| (stretch, (t - &stretch.center) / &stretch.half));
        let values = places
            .take_while(|(_, x)| !(x + 1).is_negative())
            .map(|(stretch, x)| stretch.poly.eval(&x));
        values.reduce(|a, b| a.hull(&b)).unwrap_or_else(|| Ball::whole(t.precision()))
    }

    /// Guesses, to about 15 digits of a panel, where a rising integral takes this value. Nothing is proved.
    pub fn guess(&self, value: &Ball) -> Ball {
        let index = self.0[..self.0.len() - 1]
            .partition_point(|stretch| (value - &stretch.at_end).is_positive());
        let Stretch { center, half, poly, rough: (coeffs, scale), .. } = &self.0[index];
        let (wanted, mut x, [mut low, mut high]) =
            ((value - &poly.coeffs[0]).shift(-scale).to_f64(), 0.0, [-1.0, 1.0]);
        for _ in 0..60 {
            let (over_x, slope) = coeffs
                .iter()
                .rev()
                .fold((0.0, 0.0), |(value, slope), c| (value * x + c, slope * x + value));
            let excess = over_x * x - wanted;
            let step = excess / (slope * x + over_x);
            if step.abs() < 1e-10 {
                x -= step;
                break;
            }
            *if excess > 0.0 { &mut high } else { &mut low } = x;
            x = if low < x - step && x - step < high { x - step } else { f64::midpoint(low, high) };
        }
        (center + half * Ball::from_f64(x, 53)).center()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_point_takes_every_stretch_that_it_reaches() {
        let (mut table, number) = (Antiderivative::empty(), |x| Ball::from_i64(x, 64));
        for (center, slope) in [(1, 1), (3, 100)] {
            table.push([center, 1].map(number), BallPoly::new([0, slope].map(number)));
        }
        let value = table.eval(&number(2).widened(&number(1)));
        assert!(value.contains(&1.into()) && value.contains(&102.into()));
    }
}
