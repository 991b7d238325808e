//! Proved bounds of the new speed over all of [0, 1], by branch and bound.

use arcangle_algebra::IntPoly;
use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::local::{Heritage, recenter};
use crate::base::error::Error;
use crate::base::options::Method;
use crate::number::certify::{Attempt, Retry, certify};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::result::composed::balls::BallComposed;
use crate::result::whole::Whole;

/// The significant digits of a bound.
const DIGITS: u32 = 7;

/// An interval is settled when its squared speed passes the values seen by less than 2⁻²⁴ of them.
const TOLERANCE_BITS: i32 = 24;

/// A value that may steer the search has this many bits more.
const SPARE_BITS: i32 = 16;

/// The squared speed of one piece, as a quotient of polynomials in x ∈ [0, 1].
///
/// With σ = xᵏ, dσ/dz = (1 + (odds − 1)·σ)² / (odds·Δz).
fn squared_speed(composed: &BallComposed, i: usize, share: &Ball) -> [BallPoly; 2] {
    let piece = &composed.map.pieces[i];
    let precision = piece.step.precision();
    let [q, f, d] = [&composed.numerators[i], &composed.weight.f, &composed.weight.d]
        .map(|p| p.recentered(&piece.origin, &piece.step));
    let sigma = BallPoly::from_int_poly(&IntPoly::new([0, 1]).pow(piece.power), precision);
    let linear =
        sigma.coeffs().iter().enumerate().map(|(k, c)| c * (&piece.odds - 1) + i64::from(k == 0));
    let linear = BallPoly::new(linear);
    let (above, below) = (&(&linear * &linear) * &q, &d * &BallPoly::new([&piece.odds * share]));
    [&(&above * &above) * &f, &below * &below]
}

/// An interval of one piece's x.
struct Cell<'a> {
    quotient: &'a [BallPoly; 2],
    center: Ball,
    half: Ball,
    heritage: Option<Heritage>,
}

/// A quotient on one interval.
struct Model {
    polys: [BallPoly; 2],
    /// Its values at both ends and in the middle.
    samples: [Ball; 3],
    /// All its values.
    range: Ball,
}

/// All values on [−1, 1] of the polynomial with these coefficients: it stays within Σ|cₖ|, over
/// k ≥ 1, of its constant term.
fn spread(coeffs: impl Iterator<Item = Ball>) -> Ball {
    coeffs.reduce(|range, c| range.widened(&c)).unwrap_or_else(|| Ball::whole(2))
}

impl Model {
    /// In y ∈ [−1, 1], let λ guess N(0)/H(0) and E = N − λH. Then N/H = λ + E/H. A flat quotient
    /// has a small E, however much N and H vary.
    fn new(cell: &Cell<'_>, heritage: &Option<Heritage>, bits: i64) -> Self {
        let [above, below] =
            [0, 1].map(|i| recenter(&cell.quotient[i], [&cell.center, &cell.half], heritage, i));
        let samples =
            [-1, 0, 1].map(|y| Ball::from_i64(y, 2)).map(|y| above.eval(&y) / below.eval(&y));
        // The values at an end can cancel beyond what inherited polynomials hold.
        if heritage.is_some() && samples.iter().any(|sample| sample.accuracy() < bits) {
            return Self::new(cell, &None, bits);
        }
        let level = samples[1].center();
        let error = above
            .coeffs()
            .iter()
            .zip_longest(below.coeffs())
            .map(|pair| pair.map_any(Ball::clone, |h| -(h * &level)).reduce(|n, h| n + h));
        let range = spread(error) / spread(below.coeffs().iter().cloned()) + &level;
        Self { polys: [above, below], samples, range }
    }
}

/// The least and the greatest of some numbers.
#[derive(Default)]
struct Extremes(Option<(Rational, Rational)>);

impl Extremes {
    fn include(&mut self, (low, high): (Rational, Rational)) {
        self.0 = Some(match self.0.take() {
            Some((least, most)) => (least.min(low), most.max(high)),
            None => (low, high),
        });
    }
}

/// Intervals that hold the least and the greatest squared speed.
pub(crate) type Enclosures = [[Rational; 2]; 2];

/// With `has_zero`, the least is 0 and is not searched for.
fn squared_bounds(
    quotients: &[[BallPoly; 2]],
    has_zero: bool,
    tolerance: i32,
    attempt: &Attempt<'_>,
) -> Result<Enclosures, Retry> {
    // `seen` steers the search. `proved` covers every settled interval, and gives the outer ends.
    // `reached` has the least upper and the greatest lower end of any value: the inner ones.
    let [mut seen, mut proved, mut reached]: [Extremes; 3] = Default::default();
    let bits = i64::from(tolerance + SPARE_BITS);
    let half = attempt.int(1).shift(-1);
    let mut level = quotients
        .iter()
        .map(|quotient| Cell { quotient, center: half.clone(), half: half.clone(), heritage: None })
        .collect_vec();
    while !level.is_empty() {
        let products = quotients[0][0].coeffs().len().pow(2);
        let models = attempt.context.map(level.len(), products, |i| {
            Ok::<_, Error>(Model::new(&level[i], &level[i].heritage, bits))
        })?;
        let scale = models
            .iter()
            .flat_map(|model| &model.samples)
            .map(Ball::log2_magnitude)
            .max()
            .unwrap_or(0);
        for sample in models.iter().flat_map(|model| &model.samples) {
            let is_negligible = has_zero && sample.log2_radius() < scale - bits;
            if !sample.is_finite() || (sample.accuracy() < bits && !is_negligible) {
                return Err(Retry::Wider(0));
            }
            sample.center().bounds().into_iter().for_each(|value| seen.include(value));
            sample.bounds().into_iter().for_each(|(low, high)| reached.include((high, low)));
        }
        let (least, most) = seen.0.clone().ok_or(Retry::Wider(0))?;
        let (least, most) =
            (least.clone() - (least >> tolerance), (most.clone() >> tolerance) + most);
        for (Cell { quotient, center, half, .. }, model) in
            std::mem::take(&mut level).into_iter().zip(models)
        {
            match model.range.bounds() {
                Some((low, high)) if (has_zero || low >= least) && high <= most => {
                    proved.include((low, high))
                }
                // The halves' centres must stay exact.
                _ if half.log2_magnitude() < 8 - i64::from(attempt.precision()) => {
                    return Err(Retry::Wider(0));
                }
                _ => {
                    let half = half.shift(-1);
                    let halves = [-1, 1].into_iter().zip(Heritage::halves(&model.polys));
                    level.extend(halves.map(|(side, heritage)| Cell {
                        quotient,
                        center: &half * side + &center,
                        half: half.clone(),
                        heritage,
                    }));
                }
            }
        }
    }
    let ((low, high), (least, most)) = proved.0.zip(reached.0).ok_or(Retry::Wider(0))?;
    Ok([if has_zero { Default::default() } else { [low, least] }, [most, high]])
}

/// A short decimal below (side −1) or above (side 1) the square root.
fn rounded_root(square: &Rational, side: i32) -> Result<Real, Retry> {
    let nearest =
        Real::from_ball(&Ball::from_rational(square, 256).sqrt(), DIGITS).ok_or(Retry::Wider(0))?;
    let mut decimal = nearest.mid;
    while decimal.to_rational().square().cmp(square) as i32 == -side {
        // Just below a power of ten, the digits reach one place further.
        if side < 0 && decimal.mantissa == 10u32.pow(DIGITS - 1) {
            decimal =
                Decimal { mantissa: decimal.mantissa * 10u32, exponent: decimal.exponent - 1 };
        }
        decimal.mantissa += side;
    }
    Ok(Real::exact(Decimal::exactly(&decimal.to_rational(), DIGITS + 1).unwrap_or(decimal)))
}

/// A lower and an upper bound of the speed of p∘r, as exact decimals.
pub(crate) fn speed_bounds(whole: Whole<'_>) -> Result<[Real; 2], Error> {
    Ok(speed_extremes(whole, TOLERANCE_BITS)?.0)
}

/// The bounds, and the squared extremes to about 2^−`tolerance` of their size.
pub(crate) fn speed_extremes(
    whole: Whole<'_>,
    tolerance: i32,
) -> Result<([Real; 2], Enclosures), Error> {
    let fits = whole.segments.iter().map(|segment| &segment.fit);
    let moving = fits.enumerate().filter(|(_, fit)| !fit.problem.speed.is_zero()).collect_vec();
    if moving.is_empty() {
        return Ok(([(); 2].map(|()| Real::exact(Decimal::default())), Default::default()));
    }
    let has_zero = moving.iter().any(|(_, fit)| {
        fit.problem.options.method == Method::Mobius && !fit.problem.zeros.is_empty()
    });
    certify(whole.options(), 2 * DIGITS, whole.guard(), |attempt| {
        let solutions = whole.solutions(attempt)?;
        let (shares, mut quotients) = (whole.shares(&solutions).steps, Vec::new());
        for &(k, fit) in &moving {
            let composed = BallComposed::new(fit, &solutions[k])?;
            let quotient = |(i, step): (usize, &Ball)| {
                squared_speed(&composed, i, &(step * &shares[k]))
                    .map(|p| p.with_precision(attempt.precision()))
            };
            quotients.extend(solutions[k].mobius.z.steps.iter().enumerate().map(quotient));
        }
        let squares = squared_bounds(&quotients, has_zero, tolerance, attempt)?;
        Ok(([rounded_root(&squares[0][0], -1)?, rounded_root(&squares[1][1], 1)?], squares))
    })
}
