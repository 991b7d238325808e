//! A polynomial in doubles through the values of a function at Chebyshev's points. Nothing here is proved.
//!
//! It fits the slope of the chord from 0, so a function that starts from 0 keeps its digits there.

use std::array;
use std::f64::consts::PI;

/// The number of points beside 0, which is the degree.
pub(super) const NODES: usize = 15;

/// The least node is above 2^−this.
pub(super) const LEAST_NODE_BITS: i64 = 9;

/// A fit is good if its last Chebyshev coefficients are below this share of the steepest chord…
const TAIL_BY_SLOPE: f64 = 4e-15;

/// …plus this share of the function's size.
const TAIL_BY_SIZE: f64 = 1e-16;

/// How many coefficients count as the last.
const TAIL: usize = 2;

/// The terms in powers of y may add up to this many times the function's size.
const MOST_CANCELLATION: f64 = 32.0;

/// A function is flat at 0 if its value and its slope there are below this share of its size.
const FLAT: f64 = 1.0 / 16.0;

/// Below this size, doubles lose digits to underflow, and no fit is better than another.
const LEAST_SIZE: f64 = 1e-290;

/// Zero j of Chebyshev's polynomial on [0, 1].
pub(super) fn node(j: usize) -> f64 {
    ((2 * j + 1) as f64 * PI / (4 * NODES) as f64).sin().powi(2)
}

/// A function's value at 0, and its rises from there to the nodes.
#[derive(Debug, Default)]
pub(super) struct Samples {
    pub(super) first: f64,
    pub(super) rises: [f64; NODES],
}

/// A polynomial in y ∈ [0, 1], which has the function's own value at 0.
#[derive(Clone, Debug)]
pub(super) struct Interpolant {
    coeffs: [f64; NODES + 1],
    /// The largest value at a node, in size.
    size: f64,
}

/// The coefficients of Tₙ(1 − 2y), for values at the nodes.
fn chebyshev_coefficients(values: &[f64; NODES]) -> [f64; NODES] {
    let cosines: [f64; 4 * NODES] = array::from_fn(|k| (k as f64 * PI / (2 * NODES) as f64).cos());
    array::from_fn(|n| {
        let terms = (0..NODES).map(|j| values[j] * cosines[n * (2 * j + 1) % (4 * NODES)]);
        terms.sum::<f64>() * if n == 0 { 1.0 } else { 2.0 } / NODES as f64
    })
}

/// Σ cₙ·Tₙ(1 − 2y) in powers of y. The coefficients of each Tₙ are exact integers.
fn in_powers(chebyshev: &[f64]) -> [f64; NODES] {
    let mut sum = [0.0; NODES];
    for (n, c) in chebyshev.iter().enumerate().rev() {
        let mut coefficient = 1.0;
        for (k, sum) in sum.iter_mut().enumerate().take(n + 1) {
            *sum += c * coefficient;
            let growth = -2.0 * (n * n - k * k) as f64;
            coefficient = coefficient * growth / ((2 * k + 1) * (k + 1)) as f64;
        }
    }
    sum
}

impl Interpolant {
    /// `None` means that the function needs a shorter interval.
    pub(super) fn new(&Samples { first, rises }: &Samples) -> Option<Self> {
        let slopes: [f64; NODES] = array::from_fn(|j| rises[j] / node(j));
        let steepest = slopes.iter().fold(0.0, |most: f64, slope| most.max(slope.abs()));
        let size = rises.iter().fold(first.abs(), |most, rise| most.max((first + rise).abs()));
        let tolerance = TAIL_BY_SLOPE * steepest + TAIL_BY_SIZE * size;
        // The first slope is taken off, so that a line has no noise.
        let chebyshev = chebyshev_coefficients(&slopes.map(|slope| slope - slopes[0]));
        let has_converged = chebyshev[NODES - TAIL..].iter().all(|c| c.abs() <= tolerance);
        // Coefficients that are only the noise of rounding are dropped.
        let noise = 2.0 * f64::EPSILON * steepest;
        let length = chebyshev.iter().rposition(|c| c.abs() > noise).map_or(0, |last| last + 1);
        let powers = in_powers(&chebyshev[..length]);
        let mut coeffs: [f64; NODES + 1] =
            array::from_fn(|k| if k == 0 { first } else { powers[k - 1] });
        coeffs[1] += slopes[0];
        let keeps_digits = coeffs.iter().map(|c| c.abs()).sum::<f64>() <= MOST_CANCELLATION * size;
        ((has_converged && keeps_digits) || size < LEAST_SIZE).then_some(Self { coeffs, size })
    }

    /// Whether the function is so small near 0 that the fit has few of its digits there.
    pub(super) fn is_flat_at_zero(&self) -> bool {
        self.size >= LEAST_SIZE && self.coeffs[0].abs().max(self.coeffs[1].abs()) < FLAT * self.size
    }

    /// About the most by which the value moves, as a share of its size, when y moves by 1.
    pub(super) fn steepness(&self) -> f64 {
        let slope: f64 = self.coeffs.iter().enumerate().map(|(k, c)| k as f64 * c.abs()).sum();
        slope / self.size.max(LEAST_SIZE)
    }

    /// The value, by Estrin's scheme, whose products do not wait for each other.
    #[inline]
    pub(super) fn eval(&self, y: f64) -> f64 {
        let c = &self.coeffs;
        let y2 = y * y;
        let y4 = y2 * y2;
        let cubic = |k: usize| (c[k] + c[k + 1] * y) + (c[k + 2] + c[k + 3] * y) * y2;
        let lowest = c[1] * y + (c[2] + c[3] * y) * y2;
        c[0] + ((lowest + cubic(4) * y4) + (cubic(8) + cubic(12) * y4) * (y4 * y4))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fit(f: impl Fn(f64) -> f64) -> Option<Interpolant> {
        Interpolant::new(&Samples { first: f(0.0), rises: array::from_fn(|j| f(node(j)) - f(0.0)) })
    }

    #[test]
    fn a_smooth_function_is_met_and_one_near_a_pole_is_refused() {
        let smooth = fit(f64::exp_m1).unwrap();
        for y in (0..=100).map(|k| f64::from(k) / 100.0) {
            assert!((smooth.eval(y) - y.exp_m1()).abs() <= 1e-14 * y, "{y}");
        }
        assert!(fit(|y| 1.0 / (y + 0.5)).is_none());
    }
}
