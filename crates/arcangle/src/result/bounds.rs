//! Proved bounds of the new speed over all of [0, 1], by branch and bound.

use arcangle_integrate::{Ball, BallPoly};
use itertools::{Itertools, izip};
use rug::Rational;

use crate::algorithm::plan::Plan;
use crate::algorithm::solution::{Solution, is_exact_zero};
use crate::base::error::Error;
use crate::base::options::Method;
use crate::beyond::expansion::{ParentExpansion, recenter};
use crate::number::certify::{Attempt, Retry};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::result::balls::composed::BallComposed;
use crate::result::fits::Fits;

/// The significant digits of a bound.
pub(crate) const BOUND_DIGITS: u32 = 7;

/// The bounds come from squared extremes that are known to about this many bits.
pub(crate) const TOLERANCE_BITS: i32 = 24;

/// A value that may steer the search has this many bits more than the tolerance.
const SPARE_BITS: i32 = 16;

/// The squared speed of one piece, as a quotient N/H of polynomials in its x ∈ [0, 1].
///
/// The radius of a constant term may stand for an error that varies with x.
pub(crate) struct SquaredSpeed {
    pub(crate) numerator: BallPoly,
    pub(crate) denominator: BallPoly,
}

impl SquaredSpeed {
    /// For piece i of a segment, which takes this much of the z of the whole.
    fn new(composed: &BallComposed, i: usize, share: &Ball, precision: u32) -> Self {
        let piece = &composed.map.pieces[i];
        let polys = [&composed.numerators[i], &composed.weight.f, &composed.weight.d];
        let [q, f, d] = polys.map(|p| p.recentered(&piece.origin, &piece.step));
        // The speed is |q|·√f/|d| times dσ/dz.
        let (rate, divisor) = piece.rate_in_x();
        let top = &rate * &q;
        let bottom = &d * &BallPoly::new([divisor * share]);
        Self {
            numerator: (&(&top * &top) * &f).with_precision(precision),
            denominator: (&bottom * &bottom).with_precision(precision),
        }
    }
}

/// An interval of one piece's x.
struct Interval<'a> {
    speed: &'a SquaredSpeed,
    center: Ball,
    radius: Ball,
    parent: Option<ParentExpansion>,
}

/// The squared speed on one interval.
struct Model {
    /// N and H, in a variable y that runs over [−1, 1] on the interval.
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
    /// Let λ guess N(0)/H(0), and E = N − λH. Then N/H = λ + E/H. A flat quotient has a small E,
    /// however much N and H vary.
    fn new(interval: &Interval<'_>, parent: &Option<ParentExpansion>, bits: i64) -> Self {
        let place = [&interval.center, &interval.radius];
        let numerator = recenter(&interval.speed.numerator, place, parent, 0);
        let denominator = recenter(&interval.speed.denominator, place, parent, 1);
        let at = |y| Ball::from_i64(y, 2);
        let samples = [at(-1), at(0), at(1)].map(|y| numerator.eval(&y) / denominator.eval(&y));
        // The values at an end can cancel beyond what inherited polynomials hold.
        if parent.is_some() && samples.iter().any(|sample| sample.accuracy() < bits) {
            return Self::new(interval, &None, bits);
        }
        let lambda = samples[1].center();
        let pairs = numerator.coeffs().iter().zip_longest(denominator.coeffs());
        let error =
            pairs.map(|pair| pair.map_any(Ball::clone, |h| -(h * &lambda)).reduce(|n, h| n + h));
        let range = spread(error) / spread(denominator.coeffs().iter().cloned()) + &lambda;
        Self { polys: [numerator, denominator], samples, range }
    }
}

/// Two rationals between which a number lies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Enclosure {
    pub(crate) low: Rational,
    pub(crate) high: Rational,
}

/// The least of some numbers, and the greatest of some others.
#[derive(Default)]
struct Hull(Option<Enclosure>);

impl Hull {
    fn include(&mut self, low: Rational, high: Rational) {
        self.0 = Some(match self.0.take() {
            Some(so_far) => Enclosure { low: so_far.low.min(low), high: so_far.high.max(high) },
            None => Enclosure { low, high },
        });
    }
}

/// The least and the greatest value of the squared speed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extremes {
    pub(crate) least: Enclosure,
    pub(crate) greatest: Enclosure,
}

/// With `has_zero`, the least is 0 and is not searched for.
///
/// An interval is settled once its range passes the values seen by less than 2^−`tolerance` of them.
/// Halving makes the range tend to those values, as far as the precision allows. So the loop ends,
/// or it asks for more precision when a value or a centre runs out of bits.
pub(crate) fn branch_and_bound(
    speeds: &[SquaredSpeed],
    has_zero: bool,
    tolerance: i32,
    attempt: &Attempt<'_>,
) -> Result<Extremes, Retry> {
    // The midpoints of all values so far. They only steer.
    let mut seen = Hull::default();
    // The ranges of all settled intervals: the outer ends of both enclosures.
    let mut covered = Hull::default();
    // The least upper end and the greatest lower end of any value: the inner ends.
    let mut reached = Hull::default();
    let bits = i64::from(tolerance + SPARE_BITS);
    let half = attempt.int(1).shift(-1);
    let whole =
        |speed| Interval { speed, center: half.clone(), radius: half.clone(), parent: None };
    let mut open = speeds.iter().map(whole).collect_vec();
    while !open.is_empty() {
        let products = speeds[0].numerator.coeffs().len().pow(2);
        let model = |i: usize| Ok::<_, Error>(Model::new(&open[i], &open[i].parent, bits));
        let models = attempt.context.map(open.len(), products, model)?;
        let samples = models.iter().flat_map(|model| &model.samples);
        let scale = samples.clone().map(Ball::log2_magnitude).max().unwrap_or(0);
        for sample in samples {
            let is_negligible = has_zero && sample.log2_radius() < scale - bits;
            let is_good = sample.accuracy() >= bits || is_negligible;
            let (low, high) = sample.bounds().filter(|_| is_good).ok_or(Retry::TooWide)?;
            let middle = Rational::from(&low + &high) / 2u32;
            seen.include(middle.clone(), middle);
            reached.include(high, low);
        }
        let Enclosure { low: least, high: most } = seen.0.clone().ok_or(Retry::TooWide)?;
        let floor = least.clone() - (least >> tolerance);
        let ceiling = (most.clone() >> tolerance) + most;
        for (interval, model) in izip!(std::mem::take(&mut open), models) {
            if let Some((low, high)) = model.range.bounds()
                && (has_zero || low >= floor)
                && high <= ceiling
            {
                covered.include(low, high);
                continue;
            }
            // The halves' centres must stay exact.
            if interval.radius.log2_magnitude() < 8 - i64::from(attempt.precision()) {
                return Err(Retry::TooWide);
            }
            let radius = interval.radius.shift(-1);
            for (sign, parent) in izip!([-1, 1], ParentExpansion::halves(&model.polys)) {
                let center = &radius * sign + &interval.center;
                open.push(Interval {
                    speed: interval.speed,
                    center,
                    radius: radius.clone(),
                    parent,
                });
            }
        }
    }
    let (outer, inner) = covered.0.zip(reached.0).ok_or(Retry::TooWide)?;
    let least =
        if has_zero { Enclosure::default() } else { Enclosure { low: outer.low, high: inner.low } };
    Ok(Extremes { least, greatest: Enclosure { low: inner.high, high: outer.high } })
}

/// One segment under some map, with its share of the z of the whole.
pub(crate) struct Mapped<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) solution: &'a Solution,
    pub(crate) share: &'a Ball,
}

impl Extremes {
    /// Those of these segments together, to about 2^−`tolerance` of their size. Whatever takes none
    /// of z is left out.
    pub(crate) fn of_segments<'a>(
        segments: impl Iterator<Item = Mapped<'a>>,
        tolerance: i32,
        attempt: &Attempt<'_>,
    ) -> Result<Self, Retry> {
        let mut speeds = Vec::new();
        let mut has_zero = false;
        for Mapped { plan, solution, share } in
            segments.filter(|segment| !is_exact_zero(segment.share))
        {
            let problem = &plan.problem;
            if problem.speed.is_zero() {
                has_zero = true;
                continue;
            }
            has_zero |= problem.method() == Method::Mobius && !problem.zeros.is_empty();
            let composed = BallComposed::new(plan, solution)?;
            for (i, step) in
                solution.mobius.z.steps.iter().enumerate().filter(|(_, step)| !is_exact_zero(step))
            {
                speeds.push(SquaredSpeed::new(&composed, i, &(step * share), attempt.precision()));
            }
        }
        if speeds.is_empty() {
            Ok(Self::default())
        } else {
            branch_and_bound(&speeds, has_zero, tolerance, attempt)
        }
    }

    /// Those of a result's map.
    pub(crate) fn new(fits: &Fits, tolerance: i32) -> Result<Self, Error> {
        fits.certify(2 * BOUND_DIGITS, |attempt| {
            let solutions = fits.solutions(attempt)?;
            let shares = fits.shares(&solutions).steps;
            let segments = izip!(&**fits, &solutions, &shares);
            Self::of_segments(
                segments.map(|(plan, solution, share)| Mapped { plan, solution, share }),
                tolerance,
                attempt,
            )
        })
    }

    /// Whether the speed is never below this. `None` means that it cannot be told at this tolerance.
    pub(crate) fn is_at_least(&self, bound: &Rational) -> Option<bool> {
        let square = signed_square(bound);
        let Enclosure { low, high } = &self.least;
        (square <= *low || square > *high).then(|| square <= *low)
    }

    /// Whether the speed is never above this. `None` means that it cannot be told at this tolerance.
    pub(crate) fn is_at_most(&self, bound: &Rational) -> Option<bool> {
        let square = signed_square(bound);
        let Enclosure { low, high } = &self.greatest;
        (square >= *high || square < *low).then(|| square >= *high)
    }
}

/// x·|x|, which rises with x.
fn signed_square(x: &Rational) -> Rational {
    x.clone().abs() * x
}

/// A short decimal at most (direction −1) or at least (direction 1) the square root.
fn rounded_root(square: &Rational, direction: i32) -> Real {
    let root = Ball::from_rational(square, 256).sqrt();
    // That ball is narrow enough even for a tie.
    let mut decimal = Real::from_ball(&root, BOUND_DIGITS).map(|root| root.mid).unwrap_or_default();
    // The nearest decimal is at most one unit off, so this steps once.
    while decimal.to_rational().square().cmp(square) as i32 == -direction {
        // Just below a power of ten, the digits reach one place further.
        if direction < 0 && decimal.mantissa == 10u32.pow(BOUND_DIGITS - 1) {
            decimal =
                Decimal { mantissa: decimal.mantissa * 10u32, exponent: decimal.exponent - 1 };
        }
        decimal.mantissa += direction;
    }
    Real::exact(Decimal::exactly(&decimal.to_rational(), BOUND_DIGITS + 1).unwrap_or(decimal))
}

/// Two exact decimals between which the speed of p∘r stays.
#[derive(Clone, Debug)]
pub(crate) struct SpeedBounds {
    pub(crate) lower: Real,
    pub(crate) upper: Real,
}

impl From<&Extremes> for SpeedBounds {
    fn from(squares: &Extremes) -> Self {
        Self {
            lower: rounded_root(&squares.least.low, -1),
            upper: rounded_root(&squares.greatest.high, 1),
        }
    }
}

impl SpeedBounds {
    pub(crate) fn new(fits: &Fits) -> Result<Self, Error> {
        Ok(Self::from(&Extremes::new(fits, TOLERANCE_BITS)?))
    }

    pub(crate) fn pair(&self) -> (&Real, &Real) {
        (&self.lower, &self.upper)
    }
}
