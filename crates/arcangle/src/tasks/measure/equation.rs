//! The parameter at an amount, on one piece.
//!
//! At a zero of ω the equation ∫ω = θ has a multiple root in t. In a piece's σ it has a simple one,
//! because the slope W = ω·|dt/dσ| is positive throughout.

use arcangle_integrate::{Ball, BallPoly, Context};

use crate::algorithm::moments::{Piece, SpeedIntegral};
use crate::algorithm::speed::{Speed, Weight};
use crate::base::error::Error;
use crate::base::side::Side;
use crate::tasks::measure::table::TurningSeries;

/// A piece in its variable σ ∈ [0, 1], with t = origin + step·ᵏ√σ.
#[derive(Debug)]
pub(super) struct RadicalPiece {
    /// The end that is the anchor.
    pub(super) side: Side,
    /// k.
    power: u32,
    origin: Ball,
    step: Ball,
    /// The polynomial q with W = |q(t)|·√f(t)/|d(t)|.
    numerator: BallPoly,
    weight: Weight,
}

impl RadicalPiece {
    pub(super) fn new(piece: &Piece<'_>, speed: &Speed) -> Result<Self, Error> {
        Ok(Self {
            side: piece.side,
            power: piece.order + 1,
            origin: piece.origin().clone(),
            step: piece.step(),
            numerator: piece.numerator(&speed.g)?,
            weight: speed.enclose(piece.origin().precision()),
        })
    }

    fn t_at(&self, sigma: Ball) -> Ball {
        let x = if self.power == 1 { sigma } else { sigma.root(self.power) };
        &self.step * x + &self.origin
    }

    /// W.
    fn slope(&self, sigma: &Ball) -> Ball {
        self.weight.times(&self.numerator, &self.t_at(sigma.clone()))
    }
}

/// Encloses the root of F(σ) = θ in [0, 1], if there is one, given a guess and F(guess) − θ.
///
/// Let ε bound the residual. If the slope is at least ε/δ within δ of the guess, F has risen past
/// θ on one side and fallen below it on the other by then. F rises everywhere, so no root is
/// farther away. By the mean value theorem it is then at guess − residual/slope, for a slope of that
/// region, which has twice the digits.
fn enclose_root(guess: &Ball, residual: &Ball, slope: impl Fn(&Ball) -> Ball) -> Ball {
    let zero = Ball::from_i64(0, guess.precision());
    let epsilon = Ball::from_float(&zero.widened(residual).radius(), 64);
    if epsilon.is_exact() && epsilon.contains_zero() {
        return guess.clone();
    }
    let delta = (epsilon.shift(1) / slope(guess)).center();
    let slopes = slope(&guess.widened(&delta));
    if (&slopes * delta - &epsilon).is_positive() {
        guess - residual / slopes
    } else {
        Ball::whole(guess.precision())
    }
}

/// The equation F(σ) = θ on one piece, where F is the turning from the piece's anchor.
pub(super) struct PieceEquation<'a> {
    pub(super) piece: &'a RadicalPiece,
    pub(super) integral: &'a SpeedIntegral,
    pub(super) series: Option<&'a TurningSeries>,
    /// θ: the turning between the anchor and the solution.
    pub(super) from_anchor: Ball,
    /// The turning between the piece's other end and the solution.
    pub(super) from_far_end: Ball,
    /// The bits to which F is computed.
    pub(super) aimed_bits: u32,
    pub(super) context: &'a Context,
}

/// A trial solution of a [`PieceEquation`].
struct Iterate {
    sigma: Ball,
    t: Ball,
    /// F(σ).
    turning: Ball,
}

impl PieceEquation<'_> {
    fn int(&self, n: i64) -> Ball {
        Ball::from_i64(n, self.context.precision())
    }

    /// Evaluates F. Without series, it integrates on from an iterate at a lower σ. So a bracket that
    /// closes in on a near cusp does not pay for the way there again at each step.
    fn iterate_at(&self, sigma: Ball, lower: &Iterate) -> Result<Iterate, Error> {
        // For σ in [0, 1] the true t is on the piece, and so within its series.
        let t = self.piece.t_at(sigma.clone());
        let turning = match self.series {
            Some(series) => series.turning_from(self.piece.side, &t),
            None => self.integral.between(&lower.t, &t)? + &lower.turning,
        };
        Ok(Iterate { sigma, t, turning })
    }

    /// A first σ: an end if the solution may be there, or else the series' guess, or else that of a Möbius map
    /// whose slopes at the ends are in the right ratio.
    fn first_guess(&self) -> Ball {
        let piece = self.piece;
        if self.from_anchor.contains_zero() {
            return self.int(0);
        }
        if self.from_far_end.contains_zero() {
            return self.int(1);
        }
        if let Some(series) = self.series {
            let t = series.guess(piece.side, &self.from_anchor);
            let sigma = ((t - &piece.origin) / &piece.step).pow(piece.power).center();
            if sigma.is_positive() && (&sigma - 1).is_negative() {
                return sigma;
            }
        }
        let odds = (piece.slope(&self.int(0)) / piece.slope(&self.int(1))).sqrt().center();
        (&self.from_anchor / (&self.from_anchor + odds * &self.from_far_end)).center()
    }

    /// An unproved solution with half the bits, by Newton's method with bisection where that leaves the bracket.
    fn approximate(&self) -> Result<Iterate, Error> {
        let origin = self.piece.origin.clone();
        let mut low = Iterate { sigma: self.int(0), t: origin, turning: self.int(0) };
        let mut high = self.int(1);
        let mut current = self.iterate_at(self.first_guess(), &low)?;
        let enough_bits = i64::from(self.aimed_bits) / 2;
        // The steps are counted, and bisection alone would use up the precision in half of them. If they
        // run out, the poor iterate gives a wide ball, and the retry has more steps.
        for _ in 0..2 * self.context.precision() {
            self.context.check()?;
            let residual = &current.turning - &self.from_anchor;
            let is_noise = residual.accuracy() < 2;
            let is_small =
                residual.log2_magnitude() < self.from_anchor.log2_magnitude() - enough_bits;
            if is_noise || is_small {
                break;
            }
            let newton = (&current.sigma - &residual / self.piece.slope(&current.sigma)).center();
            if residual.is_positive() {
                high = current.sigma;
            } else {
                low = current;
            }
            let is_inside = (&newton - &low.sigma).is_positive() && (&high - &newton).is_positive();
            let sigma = if is_inside { newton } else { (&low.sigma + &high).shift(-1).center() };
            current = self.iterate_at(sigma, &low)?;
        }
        Ok(current)
    }

    /// Encloses the t of the solution, if that is on this piece. A wide θ may give the whole line.
    pub(super) fn solve(&self) -> Result<Ball, Error> {
        let Iterate { sigma, turning, .. } = self.approximate()?;
        // Rounding the first guess may have left [0, 1], where F is not the turning.
        if sigma.is_negative() || (&sigma - 1).is_positive() {
            return Ok(Ball::whole(self.context.precision()));
        }
        let residual = turning - &self.from_anchor;
        Ok(self.piece.t_at(enclose_root(&sigma, &residual, |sigma| self.piece.slope(sigma))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rough_guess_is_widened_until_it_holds_the_root() {
        // F(σ) = σ⁵ + σ/32 takes the value 3/64 at σ = 1/2.
        let mut proved = 0;
        for guess in (0..=256).map(|k| Ball::from_f64(f64::from(k) / 256.0, 100)) {
            let residual = guess.pow(5) + guess.shift(-5) - Ball::from_f64(3.0 / 64.0, 100);
            let root = enclose_root(&guess, &residual, |sigma| {
                sigma.pow(4) * 5 + Ball::from_f64(1.0 / 32.0, 100)
            });
            assert!(root.contains(&(1, 2).into()), "{guess}");
            proved += usize::from(root.is_finite());
        }
        assert!((10..100).contains(&proved), "{proved}");
    }
}
