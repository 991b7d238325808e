//! Powers, roots and logarithms of real balls. Below, x lies within r of the midpoint a.

use crate::Ball;
use crate::mag::Mag;
use crate::mid::Mid;

impl Ball {
    /// The product with 2^bits.
    pub fn shift(&self, bits: i32) -> Self {
        Self::from_rounded(self.mid.shift(bits), self.rad.shift(bits.into()))
    }

    /// The absolute value: ||x| − |a|| ≤ r.
    pub fn abs(&self) -> Self {
        if self.mid.sign().is_lt() { -self } else { self.clone() }
    }

    /// The square.
    pub fn square(&self) -> Self {
        self * self
    }

    /// The reciprocal.
    pub fn recip(&self) -> Self {
        Self::from_i64(1, self.precision()) / self
    }

    /// The power, by repeated squaring.
    pub fn pow(&self, exponent: u32) -> Self {
        if exponent == 0 {
            return Self::from_i64(1, self.precision());
        }
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| {
            if exponent >> bit & 1 == 1 { power.square() * self } else { power.square() }
        })
    }

    /// The square root. A ball that reaches below zero gives the whole line.
    ///
    /// |√x − √a| = |x − a| / (√x + √a) ≤ r / (2√(a − r)).
    pub fn sqrt(&self) -> Self {
        let spread = if self.is_exact() {
            Mag::ZERO
        } else {
            self.rad.over(self.lower().sqrt_down()).shift(-1)
        };
        Self::from_rounded(self.mid.sqrt(), spread)
    }

    /// The kth root of a number known not to be negative: the ball's part below zero is ignored.
    ///
    /// The derivative of the root at x is ᵏ√x / (kx), so away from zero the change is at most
    /// r · ᵏ√a / (k·(a − r)). A ball that holds zero gives [0, ᵏ√(a + r)].
    pub fn root(&self, k: u32) -> Self {
        let precision = self.precision();
        if k == 0 || self.is_negative() {
            return Self::whole(precision);
        }
        if self.lower().is_zero() {
            let top =
                Self::from_rounded(Mid::round(32, self.upper().to_float().root_ref(k)), Mag::ZERO);
            return top.hull(&Self::from_i64(0, precision));
        }
        let exact =
            Self::from_rounded(Mid::round(precision, self.mid.float().root_ref(k)), Mag::ZERO);
        let spread = (self.rad * exact.upper()).over(self.lower().mul_down(Mag::down(k.into(), 0)));
        Self { rad: exact.rad + spread, ..exact }
    }

    /// The natural logarithm: |ln x − ln a| ≤ r / (a − r).
    pub fn ln(&self) -> Self {
        Self::from_rounded(
            Mid::round(self.precision(), self.mid.float().ln_ref()),
            self.rad.over(self.lower()),
        )
    }
}
