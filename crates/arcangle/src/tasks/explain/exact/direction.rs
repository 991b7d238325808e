//! Exact sums of arctangents, as products of complex numbers.

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use rug::Integer;

/// The bits with which whole turns are counted.
pub(crate) const COUNT_PRECISION: u32 = 127;

/// A ball around a whole number tells which it is once its radius is below 2 to this power.
const COUNT_LOG2_RADIUS: i64 = -3;

/// A complex number x + iy that is not zero. It stands for its angle, up to a multiple of π.
#[derive(Clone)]
pub(crate) struct Direction {
    pub(crate) x: FieldElement,
    pub(crate) y: FieldElement,
}

impl Direction {
    /// That of atan(`slope`).
    pub(crate) fn of_slope(slope: &FieldElement) -> Self {
        Self { x: 1.into(), y: slope.clone() }
    }

    /// That of its angle plus a small multiple of another's.
    pub(crate) fn turned(&self, other: &Self, times: i32) -> Self {
        let Self { x: a, y: b } = other;
        let b = b * &times.signum().into();
        (0..times.abs()).fold(self.clone(), |Self { x, y }, _| Self {
            x: &(&x * a) - &(&y * &b),
            y: &(&x * &b) + &(&y * a),
        })
    }
}

/// The k of an angle that is known to be k·π, if its ball is narrow enough to tell.
pub(crate) fn half_turns(angle: &Ball) -> Option<Integer> {
    let count = angle / Ball::pi(angle.precision());
    (count.is_finite() && count.log2_radius() < COUNT_LOG2_RADIUS).then(|| count.nearest_integer())
}
