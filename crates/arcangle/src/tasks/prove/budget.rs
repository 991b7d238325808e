//! How tight each enclosure on the way to the claims must be.
//!
//! Everything that is combined is positive, so relative errors add. Each quantity is enclosed within
//! some multiple of one ε, its slack, which covers the slacks of those that it is made from.

use arcangle_algebra::{FieldPoly, RealAlgebraic};
use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::{Integer, Rational};

use crate::algorithm::moments::Integrals;
use crate::algorithm::solution::{Solution, is_exact_zero};
use crate::base::error::Error;
use crate::beyond::joint::digits_for_target;
use crate::number::certify::{Attempt, Retry, certify};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::tasks::prove::cancellation::{Recentred, most_cancelled, positive_polynomials};
use crate::tasks::prove::stated::StatedFigure;
use crate::tasks::prove::subject::Subject;

/// The slack of each kind of quantity: the multiple of ε within which the script encloses it.
pub(super) mod slack {
    /// A knot, or an integral over one piece.
    pub(crate) const GIVEN: i64 = 1;
    /// A sum of such integrals, such as L; M = 2√(ac) + b; or Σ√L or Σ√M, since a square root halves
    /// a relative error.
    pub(crate) const SUM: i64 = 2;
    /// α = 1/(1 + √(c/a)).
    pub(crate) const ALPHA: i64 = 2;
    /// A point of S or Z: a quotient of two sums of square roots.
    pub(crate) const PARTITION: i64 = 3;
    /// A, B or C: an integral over Δs = √L/Σ√L.
    pub(crate) const MOMENT: i64 = 5;
    /// A uniformity, such as (μ/Σ√M)². No slack is greater.
    pub(crate) const UNIFORMITY: i64 = 9;
}

/// The digits beyond those of the longest claim with which the true values are first computed.
const SPARE_DIGITS: u32 = 25;

/// ε is at most 2 to minus this.
const LEAST_EPSILON_BITS: i64 = 10;

/// The bits to which a margin must be known before ε is chosen from it.
const MARGIN_ACCURACY: i64 = 4;

/// The bits beyond ε to which the integrals must be known, so that enclosures are centred on them.
const CENTRING_BITS: i64 = 12;

/// A fall in uniformity is claimed only if it is at most this many bits below the claims' ε.
const FALL_BITS: i64 = 10;

/// The bits that the prover gets beyond ε and the estimated cancellation.
const PROVER_GUARD: u32 = 30;

/// The prover's precision is at least this.
pub(super) const LEAST_PRECISION: u32 = 64;

/// The bits that the prover gets beyond those of the longest coefficient. Interval's Taylor models
/// fail on an integer that is longer than their precision.
pub(super) const COEFFICIENT_GUARD: u32 = 10;

/// The digits that the bounds of an enclosure have beyond those of ε.
const BOUND_GUARD_DIGITS: u32 = 4;

/// The true values behind a proof, and the accuracy and precision with which the prover is to find them.
pub(super) struct ErrorBudget {
    pub(super) stated: Vec<StatedFigure>,
    /// Whether u_final < u_original is claimed.
    pub(super) is_worse: bool,
    pub(super) solution: Solution,
    /// ∫ω from each of the subject's points to the next. A straight line has none.
    pub(super) turning: Vec<Ball>,
    /// The form in which the speed is integrated from each point to the next.
    pub(super) cut_expansions: Vec<Recentred>,
    /// That on each piece.
    pub(super) piece_expansions: Vec<Recentred>,
    /// ε is 2 to minus this.
    pub(super) epsilon_bits: u32,
    /// The bits that are enough for any polynomial of the proof.
    pub(super) precision: u32,
}

/// Decimals around an irrational knot, with no other root of its polynomial between them.
pub(super) struct KnotBounds {
    pub(super) low: Decimal,
    pub(super) high: Decimal,
}

/// About as many decimal digits as hold these bits, since log₁₀ 2 < 0.31.
fn digits_of_bits(bits: u32) -> u32 {
    bits * 31 / 100
}

/// The bits of ε for which the enclosure of a figure stays within a margin.
///
/// The true margin must be positive unless the figure is exactly 0, or the retries would not end.
fn epsilon_bits_for(value: &Ball, margin: &Ball) -> Result<i64, Retry> {
    if is_exact_zero(value) {
        return Ok(0);
    }
    if margin.accuracy() < MARGIN_ACCURACY {
        return Err(Retry::TooWide);
    }
    Ok((value * (slack::UNIFORMITY + 1) / margin).log2_magnitude())
}

/// The bits of ε that prove a uniformity to reach a target. Fails if it is below the target, and if
/// it cannot be told from it: no enclosure proves an equality.
fn epsilon_bits_for_target(
    u: &Ball,
    target: &Rational,
    attempt: &Attempt<'_>,
) -> Result<i64, Retry> {
    let margin = u - Ball::from_rational(target, attempt.precision());
    if margin.is_negative() {
        return Err(Error::invalid("the map does not reach its target").into());
    }
    if margin.contains_zero() {
        attempt.require([u])?;
        if !attempt.is_last_resort() {
            return Err(Retry::TooWide);
        }
        let message = "the uniformity cannot be told from the target; prove a lower target";
        return Err(Error::invalid(message).into());
    }
    epsilon_bits_for(u, &margin)
}

/// ∫ω from each of the subject's points to the next, given balls around them.
fn turning_by_cut(
    subject: &Subject,
    points: &[Ball],
    attempt: &Attempt<'_>,
) -> Result<Vec<Ball>, Error> {
    if subject.is_straight() {
        return Ok(Vec::new());
    }
    let integrals = Integrals::new(&subject.fit.problem, attempt)?;
    points.iter().tuple_windows().map(|(a, b)| integrals.turning(a, b)).collect()
}

/// Where in the domain the derivative of d, f or w is zero.
fn critical_points(subject: &Subject) -> Result<Vec<RealAlgebraic>, Error> {
    let problem = &subject.fit.problem;
    let mut points = Vec::new();
    for p in positive_polynomials(subject) {
        let roots = problem.curve.roots(&p.derivative(), &problem.options)?;
        points.extend(roots.into_iter().map(|root| root.into_value()));
    }
    Ok(points)
}

impl ErrorBudget {
    /// Fails if a stated figure is wrong, or the target is not reached.
    pub(super) fn new(subject: &Subject, mut stated: Vec<StatedFigure>) -> Result<Self, Error> {
        let fit = &subject.fit;
        let critical_points = critical_points(subject)?;
        let longest_claim = stated.iter().map(|x| x.decimal.length()).max().unwrap_or(0);
        let target_digits = subject.target.as_ref().map_or(0, digits_for_target);
        let digits = (longest_claim + SPARE_DIGITS).max(target_digits);
        // The retries end because each waits for digits of a number that is not zero. A tie in
        // rounding gets a wider tolerance, and a tie with the target is refused.
        let budget = certify(&fit.problem.options, digits, fit.guard, |attempt| {
            Self::attempt(subject, &mut stated, &critical_points, attempt)
        })?;
        Ok(Self { stated, ..budget })
    }

    /// The budget from the balls of one precision, still without its stated figures.
    fn attempt(
        subject: &Subject,
        stated: &mut [StatedFigure],
        critical_points: &[RealAlgebraic],
        attempt: &Attempt<'_>,
    ) -> Result<Self, Retry> {
        let solution = Solution::clone(&*subject.fit.solution(attempt)?);
        let enclose = |x| Ball::from_algebraic(x, attempt.precision());
        let points = subject.points.iter().map(|point| enclose(&point.value)).collect_vec();
        let turning = turning_by_cut(subject, &points, attempt)?;

        // ε is the largest that proves every claim.
        let mut bits = LEAST_EPSILON_BITS;
        for claim in stated {
            let value = claim.figure.value(&solution);
            attempt.require([&value])?;
            let margin = claim.margin(&value, attempt.precision())?;
            bits = bits.max(epsilon_bits_for(&value, &margin)?);
        }
        let before = solution.u_original();
        let after = subject.final_uniformity().value(&solution);
        if let Some(target) = &subject.target {
            bits = bits.max(epsilon_bits_for_target(&after, target, attempt)?);
        }
        // Each of the two enclosures may take up half of the fall.
        let half_fall = (&before - &after).shift(-1);
        let is_worse = half_fall.is_positive()
            && half_fall.accuracy() > MARGIN_ACCURACY
            && half_fall.log2_magnitude() > -bits - FALL_BITS;
        if is_worse {
            bits = bits.max(epsilon_bits_for(&before, &half_fall)?);
        }

        // Each integral is positive, or is exactly 0 on a straight line.
        let moments = solution.moments.iter().flat_map(|x| [&x.a, &x.b, &x.c, &x.energy]);
        if moments.chain(&turning).any(|integral| integral.accuracy() < bits + CENTRING_BITS) {
            return Err(Retry::TooWide);
        }
        let epsilon_bits = bits as u32;

        let critical_points = critical_points.iter().map(enclose).collect_vec();
        let expand_between = |ends: &[Ball]| {
            let expand = |(a, b)| Recentred::new(subject, a, b, &critical_points);
            ends.iter().tuple_windows().map(expand).collect_vec()
        };
        let cut_expansions = expand_between(&points);
        let piece_expansions = expand_between(&solution.t);
        let lost_elsewhere = most_cancelled(subject, &points, &critical_points, attempt)?;
        let expansions = cut_expansions.iter().chain(&piece_expansions);
        let lost = expansions.map(|x| x.lost).fold(lost_elsewhere, u32::max);

        let polynomials = subject.h.iter().chain(positive_polynomials(subject));
        let longest_coefficient = polynomials.map(FieldPoly::bits).max().unwrap_or(0);
        let precision = (epsilon_bits + lost + PROVER_GUARD)
            .max(longest_coefficient + COEFFICIENT_GUARD)
            .max(LEAST_PRECISION);
        Ok(Self {
            stated: Vec::new(),
            is_worse,
            solution,
            turning,
            cut_expansions,
            piece_expansions,
            epsilon_bits,
            precision,
        })
    }

    /// The proposition that a term lies within `slack`·ε of its value, relative to that value.
    pub(super) fn enclosure(&self, term: &str, value: &Ball, slack: i64) -> String {
        let digits = digits_of_bits(self.epsilon_bits) + BOUND_GUARD_DIGITS;
        let bound = |multiple: i64| {
            let offset = (value.abs() * multiple).shift(-(self.epsilon_bits as i32));
            let bound = (value + offset).center();
            Real::from_ball(&bound, digits).map_or("0".into(), |x| x.to_string())
        };
        format!("{} <= {term} <= {}", bound(-slack), bound(slack))
    }

    /// Bounds of an irrational knot, at least as tight as the prover's precision.
    pub(super) fn knot_bounds(&self, knot: &RealAlgebraic) -> KnotBounds {
        let (isolating_low, isolating_high) = knot.bounds();
        let mut digits = digits_of_bits(self.precision) + 1;
        // This ends because the decimals tend to the knot, which is strictly inside its interval.
        loop {
            let bounds = KnotBounds::with_digits(knot, digits);
            if isolating_low <= bounds.low.to_rational()
                && bounds.high.to_rational() <= isolating_high
            {
                return bounds;
            }
            digits += digits / 2;
        }
    }
}

impl KnotBounds {
    /// Decimals of about this many digits around a knot, which may still hold other roots.
    fn with_digits(knot: &RealAlgebraic, digits: u32) -> Self {
        // A digit takes less than 4 bits, and a bit about 3/10 of a digit.
        let (low, high) = knot.refined(4 * digits).bounds();
        let bits = |n: &Integer| i64::from(n.significant_bits());
        let log2_size = bits(high.numer()) - bits(high.denom());
        let exponent = (log2_size * 3 / 10) as i32 - digits as i32;

        let unit = Decimal { exponent, ..Decimal::default() }.unit();
        let in_units = |count: Rational| Decimal { mantissa: count.numer().clone(), exponent };
        // A spare unit keeps the polynomial clear of zero at both.
        Self {
            low: in_units((low / &unit).floor() - 1u32),
            high: in_units((high / &unit).ceil() + 1u32),
        }
    }
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::Cancel;

    use super::*;
    use crate::base::limits::{Limit, Limits};
    use crate::base::options::{Options, SpeedKind};
    use crate::curve::shape::Shape;

    /// The speed 2t, whose uniformity is exactly 3/4, with little work allowed.
    fn three_quarters() -> Subject {
        let options = Options::new()
            .speed(SpeedKind::Length)
            .target(Rational::from((1, 2)))
            .limits(Limits::new().with(Limit::ExtraBits, 2000))
            .cancel_flag(Cancel::with_budget(10_000));
        let result = "(t^2, 0)".parse::<Shape>().unwrap().reparameterize(&options).unwrap();
        Subject::new(&result).unwrap()
    }

    #[test]
    fn a_target_that_the_uniformity_equals_is_refused_before_the_limit() {
        let subject = Subject { target: Some(Rational::from((3, 4))), ..three_quarters() };
        let error = ErrorBudget::new(&subject, Vec::new()).err().unwrap();
        assert!(error.to_string().contains("cannot be told from the target"), "{error}");
    }

    #[test]
    fn a_tie_in_rounding_gets_a_wider_tolerance() {
        let subject = three_quarters();
        for decimal in ["0.7", "0.8"] {
            let stated = StatedFigure::typed("u_original", decimal, &subject).unwrap();
            let budget = ErrorBudget::new(&subject, vec![stated]).unwrap();
            assert_eq!(budget.stated[0].tolerance.to_rational(), Rational::from((6, 100)));
        }
    }
}
