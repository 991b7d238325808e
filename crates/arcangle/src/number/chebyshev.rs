//! Functions on [−1, 1] as Chebyshev series in balls, and the range of a quotient of two.
//!
//! A series *encloses* a function if, at each y, some choice of its coefficients gives the function's
//! value. Sums and products keep that. Since |Tⱼ| ≤ 1, so does moving a tail into the radius of the
//! constant term. A function that stays near 1 has small coefficients whatever its degree is.

use std::ops::{Add, Mul, Sub};

use arcangle_integrate::{Ball, BallPoly};
use itertools::{EitherOrBoth, Itertools};

/// A quotient is first sampled at twice this many points, and at most at twice [`MOST_STEPS`].
const FIRST_STEPS: u32 = 32;
const MOST_STEPS: u32 = 1 << 14;

/// The sampling stops once the range is known to this share of its size.
const SHARPNESS: f64 = 1.0 / 64.0;

/// A function of y ∈ [−1, 1], as Σ cⱼ·Tⱼ(y).
#[derive(Clone, Debug)]
pub(crate) struct Chebyshev {
    /// Not empty.
    coeffs: Vec<Ball>,
}

impl From<Ball> for Chebyshev {
    fn from(constant: Ball) -> Self {
        Self { coeffs: vec![constant] }
    }
}

impl Chebyshev {
    /// The polynomial with these coefficients in v = (1 + y)/2 ∈ [0, 1], constant term first.
    pub(crate) fn on_unit_interval(coeffs: &[Ball]) -> Self {
        let Some((top, lower)) = coeffs.split_last() else { return Ball::from_i64(0, 2).into() };
        lower.iter().rev().fold(top.clone().into(), |sum: Self, c| sum.times_v().plus(c))
    }

    /// The product with (1 + y)/2, where 2y·Tⱼ = Tⱼ₊₁ + T|ⱼ₋₁|.
    fn times_v(&self) -> Self {
        let mut coeffs = self.coeffs.iter().map(|c| c.shift(-1)).collect_vec();
        coeffs.push(Ball::from_i64(0, 2));
        for (j, c) in self.coeffs.iter().enumerate() {
            let quarter = c.shift(-2);
            coeffs[j + 1] += &quarter;
            coeffs[j.abs_diff(1)] += &quarter;
        }
        Self { coeffs }
    }

    /// The mean of the function over the angle θ of y = cos θ.
    pub(crate) fn constant(&self) -> &Ball {
        &self.coeffs[0]
    }

    pub(crate) fn plus(mut self, constant: &Ball) -> Self {
        self.coeffs[0] += constant;
        self
    }

    pub(crate) fn scaled(&self, factor: &Ball) -> Self {
        Self { coeffs: self.coeffs.iter().map(|c| c * factor).collect() }
    }

    fn log2_magnitude(&self) -> i64 {
        self.coeffs.iter().map(Ball::log2_magnitude).max().unwrap_or(0)
    }

    /// The same function, without the last coefficients that are this many bits below the largest.
    pub(crate) fn truncated(mut self, bits: i64) -> Self {
        let negligible = self.log2_magnitude().saturating_sub(bits);
        let is_needed = |c: &Ball| c.log2_magnitude() > negligible;
        let length = self.coeffs.iter().rposition(is_needed).map_or(1, |last| last + 1);
        for dropped in self.coeffs.split_off(length) {
            self.coeffs[0] = self.coeffs[0].widened(&dropped);
        }
        self
    }

    /// A polynomial of this function, [truncated](Self::truncated) at each step of Horner's rule.
    pub(crate) fn put_into(&self, p: &BallPoly, bits: i64) -> Self {
        let Some((top, lower)) = p.coeffs().split_last() else {
            return Ball::from_i64(0, 2).into();
        };
        lower
            .iter()
            .rev()
            .fold(top.clone().into(), |sum: Self, c| (&sum * self).plus(c).truncated(bits))
    }

    fn combined(&self, other: &Self, with: impl Fn(EitherOrBoth<&Ball>) -> Ball) -> Self {
        Self { coeffs: self.coeffs.iter().zip_longest(&other.coeffs).map(with).collect() }
    }
}

impl Add for &Chebyshev {
    type Output = Chebyshev;

    fn add(self, other: Self) -> Chebyshev {
        self.combined(other, |pair| pair.map_any(Ball::clone, Ball::clone).reduce(|a, b| a + b))
    }
}

impl Sub for &Chebyshev {
    type Output = Chebyshev;

    fn sub(self, other: Self) -> Chebyshev {
        self.combined(other, |pair| pair.map_any(Ball::clone, |b| -b).reduce(|a, b| a + b))
    }
}

/// 2·Tᵢ·Tⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ|.
impl Mul for &Chebyshev {
    type Output = Chebyshev;

    fn mul(self, other: Self) -> Chebyshev {
        let zero = Ball::from_i64(0, self.constant().precision());
        let mut doubled = vec![zero; self.coeffs.len() + other.coeffs.len() - 1];
        for (i, a) in self.coeffs.iter().enumerate() {
            for (j, b) in other.coeffs.iter().enumerate() {
                let product = a * b;
                doubled[i + j] += &product;
                doubled[i.abs_diff(j)] += &product;
            }
        }
        Chebyshev { coeffs: doubled.iter().map(|c| c.shift(-1)).collect() }
    }
}

/// A series over a power of two, as a polynomial in doubles with a bound of its distance from the function.
struct RoundedSeries {
    coeffs: Vec<f64>,
    /// The exponent of that power.
    exponent: i32,
    /// It covers the radii, the rounding of the coefficients, and that of [`eval`](Self::eval).
    error: f64,
    /// Σ j²·|cⱼ|, which bounds the polynomial's second derivative by θ.
    curvature: f64,
}

impl RoundedSeries {
    /// `None` if a coefficient is not finite.
    ///
    /// Let u = 2⁻⁵³ and n the length. Each step of the recurrence for Tⱼ errs by less than 4u, and
    /// reaches a later Tⱼ multiplied by at most j. So Tⱼ errs by less than 2j²·u. The coefficients'
    /// rounding and the sum add (n + 2)·u times Σ|cⱼ|. Together that is below 4(n + 1)²·u·Σ|cⱼ|, and
    /// the largest coefficient is near 1, so that also covers underflow.
    fn new(series: &Chebyshev) -> Option<Self> {
        if !series.coeffs.iter().all(Ball::is_finite) {
            return None;
        }
        let exponent = series.log2_magnitude().clamp(-(1 << 29), 1 << 29) as i32;
        let scaled = series.coeffs.iter().map(|c| c.shift(-exponent)).collect_vec();
        let coeffs = scaled.iter().map(Ball::to_f64).collect_vec();
        let radii: f64 = scaled.iter().map(|c| (c - c.center()).magnitude()).sum();
        let size: f64 = coeffs.iter().map(|c| c.abs()).sum();
        let rounding = 2.0 * ((coeffs.len() + 1) as f64).powi(2) * f64::EPSILON * size;
        let curvature = coeffs.iter().enumerate().map(|(j, c)| (j * j) as f64 * c.abs()).sum();
        Some(Self { coeffs, exponent, error: radii + rounding, curvature })
    }

    /// The values at y and at −y.
    fn eval(&self, y: f64) -> [f64; 2] {
        let mut by_parity = [0.0; 2];
        let mut current = 1.0;
        let mut next = y;
        for (j, c) in self.coeffs.iter().enumerate() {
            by_parity[j % 2] += c * current;
            let after = 2.0 * y * next - current;
            current = next;
            next = after;
        }
        let [even, odd] = by_parity;
        [even + odd, even - odd]
    }

    /// The most by which the function differs from the line through two neighbouring samples, as a
    /// function of θ. Those are at most 2/`steps` apart, and a line misses by at most an eighth of the
    /// squared distance times the second derivative. The last factor covers the roundings in the bound.
    fn slack(&self, steps: u32) -> f64 {
        (self.error + self.curvature / (2.0 * f64::from(steps).powi(2))) * (1.0 + 1e-9)
    }
}

/// Two doubles, of which the first is not the larger.
#[derive(Clone, Copy)]
struct Range {
    low: f64,
    high: f64,
}

impl Range {
    const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    /// The quotients of the numbers within these distances of a numerator and of a denominator,
    /// widened for the roundings here. `None` unless all those denominators are positive.
    fn of_quotient(
        [numerator, denominator]: [f64; 2],
        [off, denominator_off]: [f64; 2],
    ) -> Option<Self> {
        let least = denominator - denominator_off;
        let most = denominator + denominator_off;
        let upper = |numerator: f64| {
            let quotient = numerator / if numerator > 0.0 { least } else { most };
            quotient + quotient.abs() * 1e-9
        };
        (least > 0.0).then(|| Self { low: -upper(off - numerator), high: upper(numerator + off) })
    }
}

/// What is proved of the values of a quotient on [−1, 1].
#[derive(Clone, Debug)]
pub(crate) struct QuotientRange {
    /// All values lie between these two exact numbers.
    pub(crate) outer: [Ball; 2],
    /// Some value is at most the first of these, and some value is at least the second.
    pub(crate) inner: [Ball; 2],
}

/// The outer and the inner bounds from the samples at y = ±(1 − (i/steps)²), which are exact doubles.
///
/// There θ = 2·asin(i/(steps·√2)), which grows by at most 2/steps from one to the next. Between two
/// samples, numerator and denominator are each within their slack of a line, and a quotient of two
/// lines is monotone. So it is bounded by what the slacks allow at the samples.
fn sample(series: &[RoundedSeries; 2], steps: u32) -> Option<[Range; 2]> {
    let slacks = series.each_ref().map(|x| x.slack(steps));
    let errors = series.each_ref().map(|x| x.slack(u32::MAX));
    let mut outer = Range::EMPTY;
    let mut inner = Range::EMPTY;
    for i in 0..=steps {
        let y = 1.0 - (f64::from(i) / f64::from(steps)).powi(2);
        let [numerators, denominators] = series.each_ref().map(|x| x.eval(y));
        for values in numerators.into_iter().zip(denominators).map(<[f64; 2]>::from) {
            let nearby = Range::of_quotient(values, slacks)?;
            let here = Range::of_quotient(values, errors)?;
            outer = Range { low: outer.low.min(nearby.low), high: outer.high.max(nearby.high) };
            inner = Range { low: inner.low.min(here.high), high: inner.high.max(here.low) };
        }
    }
    Some([outer, inner])
}

/// Bounds a quotient, to about a hundredth of its size where the balls allow that. `None` means that
/// the denominator was not proved to be positive.
pub(crate) fn quotient_range(
    numerator: &Chebyshev,
    denominator: &Chebyshev,
) -> Option<QuotientRange> {
    let series = [RoundedSeries::new(numerator)?, RoundedSeries::new(denominator)?];
    let mut steps = FIRST_STEPS;
    // The steps double up to their limit.
    let [outer, inner] = loop {
        let is_last = steps == MOST_STEPS || series.iter().all(|x| x.slack(steps) <= 2.0 * x.error);
        let is_sharp = |[outer, inner]: &[Range; 2]| {
            let doubt = (inner.low - outer.low).max(outer.high - inner.high);
            doubt <= SHARPNESS * outer.high.max(-outer.low)
        };
        match sample(&series, steps) {
            ranges if is_last => break ranges?,
            Some(ranges) if is_sharp(&ranges) => break ranges,
            _ => steps *= 2,
        }
    };
    let exponent = series[0].exponent - series[1].exponent;
    let exact =
        |range: Range| [range.low, range.high].map(|x| Ball::from_f64(x, 64).shift(exponent));
    Some(QuotientRange { outer: exact(outer), inner: exact(inner) })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn series(coeffs: &[f64]) -> Chebyshev {
        Chebyshev::on_unit_interval(&coeffs.iter().map(|&c| Ball::from_f64(c, 100)).collect_vec())
    }

    fn bounds(numerator: &Chebyshev, denominator: &Chebyshev) -> [f64; 4] {
        let QuotientRange { outer: [least, most], inner: [low, high] } =
            quotient_range(numerator, denominator).unwrap();
        [least, low, high, most].map(|x| x.to_f64())
    }

    #[test]
    fn a_peak_between_the_samples_is_covered_and_nearly_reached() {
        for k in 1..200 {
            // 1/(ε + (v − c)²) rises to 1/ε, and 1 − (v − c)² to 1.
            let c = f64::from(k) / 256.0;
            let square = series(&[c * c, -2.0 * c, 1.0]);
            let one = series(&[1.0]);
            let epsilon = Ball::from_f64(1.0 / 1024.0, 100);
            for (peak, [least, low, high, most]) in [
                (1024.0, bounds(&one, &square.clone().plus(&epsilon))),
                (1.0, bounds(&(&one - &square), &one)),
            ] {
                assert!(
                    least <= low
                        && low < high
                        && high <= peak
                        && peak <= most
                        && most < 1.02 * peak,
                    "{c}"
                );
            }
            assert!(quotient_range(&one, &square).is_none());
        }
    }

    #[test]
    fn a_truncated_series_still_encloses_its_function() {
        // (1 + v/16)¹² runs from 1 to (17/16)¹².
        let twelfth = BallPoly::new((0..=12).map(|j| Ball::from_i64((j == 12).into(), 100)));
        let power = series(&[1.0, 0.0625]).put_into(&twelfth, 8);
        let [least, low, high, most] = bounds(&power, &series(&[1.0]));
        assert!(power.coeffs.len() < 5 && least <= 1.0 && 1.0 <= low);
        assert!(high <= 1.0625f64.powi(12) && 1.0625f64.powi(12) <= most && most < 2.2);
    }
}
