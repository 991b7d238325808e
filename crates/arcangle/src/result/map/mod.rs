//! The maps φ, m and r as objects.
//!
//! All three have pieces of one shape. Measured from the piece's anchor, let w ∈ [0, 1] be the
//! input's share of the way. Then σ = w/(w + odds·(1 − w)), x = ᵏ√σ, and the output is
//! origin + step·x. The map φ has odds 1, and m has k = 1.

pub(crate) mod balls;
pub(crate) mod floats;
pub(crate) mod formula;

use std::fmt;

use arcangle_integrate::Ball;

use crate::algorithm::fit::Fit;
use crate::base::error::Error;
use crate::result::map::balls::BallMap;
use crate::result::map::floats::FloatMap;
use crate::result::map::formula::Term;
use crate::result::segment::Reparameterization;
use crate::write::syntax::Syntax;

/// Which of the three maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Phi,
    Mobius,
    R,
}

/// A rising piecewise map on [0, 1]: the paper's φ, m or r. `Display` prints its formula.
///
/// Its coefficients are known to at least the result's digits, and to those of `f64`.
///
/// ```
/// use arcangle::{Ball, Options};
///
/// let r = arcangle::reparameterize(&"(t, t^3)".parse()?, &Options::new().digits(3))?.r()?;
/// assert_eq!(r.to_string(), "\
/// 0.439*sqrt(z/(z + 1.15*(z1 - z)))  for 0 ≤ z ≤ z1
/// 0.439 + 0.561*(z - z1)/(z - z1 + 1.80*(1 - z))  for z1 ≤ z ≤ 1
/// where z1 = 0.419");
///
/// let half = Ball::from_f64(0.5, 64);
/// assert!(r.inverse(&r.eval(&half)).overlaps(&half));
/// assert!((r.eval_f64(0.5) - r.eval(&half).to_f64()).abs() < 1e-15);
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Map {
    stage: Stage,
    balls: BallMap,
    floats: FloatMap,
    terms: Vec<Term>,
}

impl Map {
    pub(crate) fn new(fit: &Fit, stage: Stage) -> Result<Self, Error> {
        fit.certify(fit.figures.digits, |solution, attempt| {
            let balls = BallMap::new(fit, solution, stage);
            let terms = formula::terms(fit, &balls, stage, attempt)?;
            Ok(Self { stage, floats: FloatMap::new(&balls)?, balls, terms })
        })
    }

    /// Encloses the map's value. Any part of the ball outside [0, 1] is ignored, and a ball wholly
    /// outside gives the whole line.
    pub fn eval(&self, input: &Ball) -> Ball {
        self.balls.eval(input)
    }

    /// Encloses the inverse map's value, likewise.
    pub fn inverse(&self, output: &Ball) -> Ball {
        self.balls.inverse(output)
    }

    /// The value in `f64`, with the input clamped to [0, 1].
    ///
    /// It is within 2⁻⁴⁸·max|end of the range| of the exact value at an input within 2⁻⁵⁰, if
    /// that size is a normal `f64`. No bound
    /// without the second part can hold, because the slope is infinite where a radical starts.
    pub fn eval_f64(&self, input: f64) -> f64 {
        self.floats.eval(input)
    }

    /// The inverse in `f64`, with the argument clamped to the range. It carries no stated bound.
    pub fn inverse_f64(&self, output: f64) -> f64 {
        self.floats.inverse(output)
    }

    /// The map as one expression in z, or in s for φ. Each number in it meets the digit contract.
    pub fn formula(&self, syntax: Syntax) -> String {
        formula::piecewise(&self.terms, if self.stage == Stage::Phi { "s" } else { "z" }, syntax)
    }
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.formula(Syntax::Text))
    }
}

impl Reparameterization {
    /// The piecewise radical map φ, from s to t.
    pub fn phi(&self) -> Result<Map, Error> {
        Map::new(&self.fit, Stage::Phi)
    }

    /// The piecewise Möbius map m, from z to s.
    pub fn mobius(&self) -> Result<Map, Error> {
        Map::new(&self.fit, Stage::Mobius)
    }

    /// The reparameterization r = φ∘m, from z to t.
    pub fn r(&self) -> Result<Map, Error> {
        Map::new(&self.fit, Stage::R)
    }
}
