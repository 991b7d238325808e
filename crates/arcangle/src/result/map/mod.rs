//! The maps φ, m and r as objects.
//!
//! All three have pieces of one shape. Measured from the piece's anchor, let w ∈ [0, 1] be the
//! input's share of the way. Then σ = w/(w + odds·(1 − w)), x = ᵏ√σ, and the output is
//! origin + step·x. The map φ has odds 1, and m has k = 1.

pub(crate) mod balls;
pub(crate) mod floats;
pub(crate) mod terms;

use arcangle_integrate::Ball;

use crate::algorithm::fit::Fit;
use crate::base::error::Error;
use crate::result::map::balls::{BallMap, Stage};
use crate::result::map::floats::FloatMap;
use crate::result::map::terms::Terms;
use crate::result::segment::Reparameterization;

/// A formula that is meant to be run has at least this many digits.
pub(crate) const RUNNING_DIGITS: u32 = 15;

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
    pub(crate) balls: BallMap,
    floats: FloatMap,
    /// The numbers of a formula that is read, and of one that is run if that needs more digits.
    terms: (Terms, Option<Terms>),
}

impl Map {
    pub(crate) fn new(fit: &Fit, stage: Stage) -> Result<Self, Error> {
        let digits = fit.figures.digits;
        fit.certify(digits.max(RUNNING_DIGITS), |solution, _| {
            let balls = BallMap::new(fit, solution, stage);
            let floats = FloatMap::new(&balls)?;
            let terms = |digits| Terms::new(fit, solution, &balls, digits);
            let terms = (
                terms(digits)?,
                (digits < RUNNING_DIGITS).then(|| terms(RUNNING_DIGITS)).transpose()?,
            );
            Ok(Self { balls, floats, terms })
        })
    }

    pub(crate) fn terms(&self, is_run: bool) -> &Terms {
        self.terms.1.as_ref().filter(|_| is_run).unwrap_or(&self.terms.0)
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
    /// that size is a normal `f64`. No bound without the second part can hold, because the slope
    /// is infinite where a radical starts. The values at 0 and 1 are the ends of the range.
    pub fn eval_f64(&self, input: f64) -> f64 {
        self.floats.eval(input)
    }

    /// The inverse in `f64`, with the argument clamped to the range. It carries no stated bound.
    pub fn inverse_f64(&self, output: f64) -> f64 {
        self.floats.inverse(output)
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
