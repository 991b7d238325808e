//! Powers, roots, logarithms and circular functions of real balls. Below, x lies within r of the midpoint a.
//!
//! A narrow ball takes a bound of the slope. A wide one takes the function's values at its ends.

use rug::Float;
use rug::float::Round;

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

    /// Whether the radius is so large a share of the midpoint that a bound of the slope is loose.
    #[inline]
    fn is_wide(&self) -> bool {
        self.accuracy() < 4 && self.is_finite()
    }

    /// The ends, rounded outward. The lower one has the sign of the true end.
    fn outer_ends(&self) -> [Float; 2] {
        let (mid, rad, bits) = (self.mid.float(), self.radius(), self.precision().max(64));
        [
            Float::with_val_round(bits, &*mid - &rad, Round::Down).0,
            Float::with_val_round(bits, &*mid + &rad, Round::Up).0,
        ]
    }

    /// Encloses [low, high] as [low, low + 2r], so that a range from zero does not reach below it.
    fn spanning([low, high]: [Float; 2], precision: u32) -> Self {
        let bits = precision.min(30);
        let half = Float::with_val_round(bits, &high - &low, Round::Up).0;
        let half = Self::from_float(&half, bits).shift(-1);
        let middle = (Self::from_float(&low, low.prec()) + &half).with_precision(precision);
        // `lower` is exact for a number of at most 32 bits.
        Self { rad: middle.rad + half.mid.lower() + half.rad, ..middle }
    }

    /// The range of a rising function over the ends, where `f` rounds in the direction given.
    fn rising(&self, [mut low, mut high]: [Float; 2], f: impl Fn(&mut Float, Round)) -> Self {
        f(&mut low, Round::Down);
        f(&mut high, Round::Up);
        Self::spanning([low, high], self.precision())
    }

    /// The square. That of a wide ball is taken at the ends of |x|.
    #[inline]
    pub fn square(&self) -> Self {
        if !self.is_wide() {
            return self * self;
        }
        let [low, high] = self.abs().outer_ends();
        self.rising([low.max(&Float::new(2)), high], |x, way| _ = x.square_round(way))
    }

    /// The reciprocal.
    pub fn recip(&self) -> Self {
        Self::from_i64(1, self.precision()) / self
    }

    /// The power, by repeated squaring. An infinite ball may be undefined, so it stays infinite.
    pub fn pow(&self, exponent: u32) -> Self {
        if !self.is_finite() {
            return Self::whole(self.precision());
        } else if exponent == 0 {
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
        if self.is_wide() {
            return self.rising(self.outer_ends(), |x, way| _ = x.sqrt_round(way));
        }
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
        if self.is_wide() || self.lower().is_zero() {
            let [low, high] = self.outer_ends();
            return self.rising([low.max(&Float::new(2)), high], |x, way| _ = x.root_round(k, way));
        }
        let exact =
            Self::from_rounded(Mid::round(precision, self.mid.float().root_ref(k)), Mag::ZERO);
        let spread = (self.rad * exact.upper()).over(self.lower().mul_down(Mag::down(k.into(), 0)));
        Self { rad: exact.rad + spread, ..exact }
    }

    /// The tangent, as a sine over a cosine. Each of those has a slope of at most 1.
    ///
    /// Beyond 2⁶⁴ in size, it gives the whole line.
    pub fn tan(&self) -> Self {
        let (precision, x) = (self.precision(), self.mid.float());
        if !self.is_finite() || self.log2_magnitude() > 64 {
            return Self::whole(precision);
        }
        Self::from_rounded(Mid::round(precision, x.sin_ref()), self.rad)
            / Self::from_rounded(Mid::round(precision, x.cos_ref()), self.rad)
    }

    /// The arctangent: |atan x − atan a| ≤ r / (1 + (|a| − r)²).
    pub fn atan(&self) -> Self {
        let below = Mag::ONE.add_down(self.lower().mul_down(self.lower()));
        Self::from_rounded(
            Mid::round(self.precision(), self.mid.float().atan_ref()),
            self.rad.over(below),
        )
    }

    /// The natural logarithm: |ln x − ln a| ≤ r / (a − r).
    pub fn ln(&self) -> Self {
        if self.is_wide() {
            return self.rising(self.outer_ends(), |x, way| _ = x.ln_round(way));
        }
        Self::from_rounded(
            Mid::round(self.precision(), self.mid.float().ln_ref()),
            self.rad.over(self.lower()),
        )
    }
}
