//! From a curve to its uniform map: the pieces of each segment, and then their breakpoints in z.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use arcangle_integrate::Ball;
use itertools::{Itertools, izip};
use rug::Rational;

use crate::algorithm::knots::{Knot, short_decimal};
use crate::algorithm::plan::Plan;
use crate::algorithm::solution::Partition;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Options;
use crate::base::side::Side;
use crate::base::work;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, PerAttempt, Retry, certify};
use crate::number::decimal::{Decimal, is_decimal};
use crate::number::real::Real;
use crate::result::solve::notes_without_map;
use crate::tasks::measure::ExactMeasure;
use crate::tasks::uniform::accuracy::{Accuracy, digits_of};
use crate::tasks::uniform::fit::Interpolation;
use crate::tasks::uniform::map::{END_SLACK_BITS, PolynomialPiece, UniformMap};
use crate::tasks::uniform::search::{Demand, End, ProvedPiece, Search};
use crate::write::nurbs::spans::Projective;

/// The search works with this many digits more than the error has, and with at least the default.
const SPARE_DIGITS: u32 = 6;
const LEAST_DIGITS: u32 = 15;

/// Interpolation in powers of v loses this many bits for each unit of the order.
const BITS_PER_ORDER: u32 = 3;

/// A breakpoint in z is within 2^−this of the error times the widths of its pieces.
const BREAKPOINT_BITS: i32 = 9;

/// The printed bound is this many hundredths of the proved one, so that a new proof reaches it too.
const PRINTED_PERCENT: i64 = 103;

/// The printed bound is at least 2^−this of the error, since balls could not prove an exact 0 again.
const LEAST_BOUND_BITS: u32 = 30;

/// The significant digits of the printed bound.
const BOUND_DIGITS: i32 = 2;

/// A rounded end has at least this many digits, which give a double.
pub(super) const END_DIGITS: u32 = 17;

/// Beside its digits, a printed coefficient takes about this many bytes.
const BYTES_BESIDE_DIGITS: u64 = 12;

/// Refuses options that describe a map of Möbius pieces.
fn check_options(options: &Options) -> Result<(), Error> {
    options.check_form()?;
    match options.differences(&options.with_default_map()).next() {
        Some(name) => Err(Error::invalid(format!(
            "a uniform map takes an error and an order, and not the option `{name}`"
        ))),
        None => Ok(()),
    }
}

/// Refuses a curve that turns, but has a straight segment. No continuous map turns along that.
fn check_moving(measure: &ExactMeasure) -> Result<(), Error> {
    let problems = measure.problems();
    let turns = problems.iter().any(|problem| !problem.speed.is_zero());
    match problems.iter().position(|problem| problem.speed.is_zero() && !problem.is_point()) {
        Some(i) if turns => Err(Error::invalid(format!(
            "segment {i} is straight, so no map makes the curve turn at a constant rate; set the option `speed` to length or blend"
        ))),
        _ => Ok(()),
    }
}

fn demand(measure: &ExactMeasure, accuracy: &Accuracy, error: Rational) -> Demand {
    let limits = &measure.options().limits;
    let has_radical = measure.problems().iter().any(|problem| !problem.zeros.is_empty());
    let curves = measure.problems().into_iter().flat_map(Projective::new);
    let degree = curves.map(|curve| curve.degree() as u32).max().filter(|_| !has_radical);
    let order = accuracy.order_for(&error, degree, limits);
    let piece_bytes = u64::from(order + 4) * (digits_of(&error) as u64 + BYTES_BESIDE_DIGITS);
    let by_bytes = (limits.get(Limit::ResultBytes) / piece_bytes, Limit::ResultBytes);
    let by_count = (limits.get(Limit::Pieces), Limit::Pieces);
    let (most_pieces, limit) = if by_bytes.0 < by_count.0 { by_bytes } else { by_count };
    Demand { error, order, most_pieces, limit }
}

/// The one affine piece of a segment of a straight line, whose turning has no error.
fn affine_piece(plan: &Plan, precision: u32) -> ProvedPiece {
    let zero = Ball::from_i64(0, precision);
    let end = |knot: Knot| End { x: knot.value.to_ball(precision), knot, amount: zero.clone() };
    ProvedPiece { ends: plan.problem.ends().map(end), coefficients: vec![1.into()], error: zero }
}

/// A short decimal within `reach` of every point of a ball.
fn decimal_near(x: &Ball, reach: &Rational) -> Result<Rational, Retry> {
    let (low, high) = x.bounds().ok_or(Retry::TooWide)?;
    let least = high - reach;
    let most = low + reach;
    if least < most { Ok(short_decimal(&least, &most)) } else { Err(Retry::TooWide) }
}

/// A lower bound of the widths of the one or two intervals that meet at a point.
fn least_width(widths: &[Ball], point: usize) -> Rational {
    let beside = &widths[point.saturating_sub(1)..widths.len().min(point + 1)];
    beside.iter().map(|width| width.bounds().unwrap_or_default().0).min().unwrap_or_default()
}

/// The ends of one segment's pieces as they are printed. Those that are no decimals are rounded, to
/// within the slack that their pieces were proved with.
fn printed_ends(
    plan: &Plan,
    error: &Rational,
    attempt: &Attempt<'_>,
) -> Result<Vec<Rational>, Retry> {
    let x = plan.knots.iter().map(|knot| knot.value.to_ball(attempt.precision())).collect_vec();
    let widths = x.iter().tuple_windows().map(|(from, to)| to - from).collect_vec();
    attempt.require(&widths)?;
    let slack = error.clone() >> END_SLACK_BITS;
    let printed = |(i, knot): (usize, &Knot)| {
        if let Some(exact) = knot.value.as_rational().filter(|x| is_decimal(x)) {
            return Ok(exact.clone());
        }
        let reach = least_width(&widths, i) * &slack;
        let least_digits = END_DIGITS.max(plan.problem.options.digits);
        // More digits come nearer, until the ball has no more to give.
        for digits in least_digits.. {
            let rounded = Real::from_ball(&x[i], digits).ok_or(Retry::TooWide)?;
            if rounded.radius() <= reach {
                return Ok(rounded.midpoint());
            }
        }
        Err(Retry::TooWide)
    };
    plan.knots.iter().enumerate().map(printed).collect()
}

/// The least decimal of a few digits that is not below a bound. It has more if those would pass `most`.
fn rounded_up(high: Rational, most: &Rational) -> Result<Decimal, Error> {
    // The pieces and the breakpoints leave room for this, so it is only a guard.
    if high >= *most {
        return Err(Error::invalid("the speed's error was not proved; please report this"));
    }
    let mut exponent = (-digits_of(&high)).floor() as i32 + 1 - BOUND_DIGITS;
    // A grid that is finer than the gap up to `most` has a point in it, so the loop ends.
    loop {
        let unit = Decimal { mantissa: 1.into(), exponent }.unit();
        let (mantissa, _) = (high.clone() / unit).ceil().into_numer_denom();
        let decimal = Decimal { mantissa, exponent };
        if decimal.to_rational() <= *most {
            return Ok(
                Decimal::exactly(&decimal.to_rational(), decimal.length()).unwrap_or(decimal)
            );
        }
        exponent -= 1;
    }
}

/// Builds the map of one curve.
struct Builder<'a> {
    measure: &'a ExactMeasure,
    demand: Demand,
}

impl Builder<'_> {
    fn certify<T>(
        &self,
        compute: impl FnMut(&Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        let digits = (digits_of(&self.demand.error) as u32 + SPARE_DIGITS).max(LEAST_DIGITS);
        let guard = self.measure.guard + BITS_PER_ORDER * self.demand.order.saturating_sub(8);
        certify(self.measure.options(), digits, guard, compute)
    }

    /// The pieces of each segment.
    fn pieces(&self, shape: &Shape) -> Result<Vec<Vec<ProvedPiece>>, Error> {
        let plans = &self.measure.plans;
        let options = self.measure.options();
        let interpolations = PerAttempt::default();
        let interpolation = |attempt: &Attempt<'_>| {
            interpolations.get(attempt, || {
                Ok::<_, Error>(Interpolation::new(self.demand.order, attempt.precision()))
            })
        };
        // Otherwise each thread would compute these for itself.
        self.certify(|attempt| Ok((self.measure.balls(attempt)?, interpolation(attempt)?)))?;
        let bytes = AtomicU64::new(0);
        options.context().map(plans.len(), work::SOLVING_A_SEGMENT, |i| {
            let pieces = self.certify(|attempt| {
                let balls = self.measure.balls(attempt)?;
                let interpolation = interpolation(attempt)?;
                match Search::new(
                    &plans[i],
                    &balls.segments[i],
                    &self.demand,
                    &interpolation,
                    attempt,
                ) {
                    Some(search) => search.pieces(),
                    None if plans[i].problem.is_point() => Ok(Vec::new()),
                    None => Ok(vec![affine_piece(&plans[i], attempt.precision())]),
                }
            });
            let pieces = pieces.map_err(shape.blame(i))?;
            let coefficients = pieces.iter().flat_map(|piece| &piece.coefficients);
            let own: u64 = coefficients
                .map(|c| u64::from(c.denom().significant_bits()) / 3 + BYTES_BESIDE_DIGITS)
                .sum();
            let so_far = bytes.fetch_add(own, Ordering::Relaxed) + own;
            options.limits.check(Limit::ResultBytes, so_far, "the number of bytes in the map")?;
            Ok(pieces)
        })
    }

    /// Each piece's share of the total amount, or of the parameter if that total is 0.
    fn shares(
        &self,
        found: &[Vec<ProvedPiece>],
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Ball>, Error> {
        let balls = self.measure.balls(attempt)?;
        let share = |(i, piece): (usize, &ProvedPiece)| {
            if balls.segments[i].turning.is_none() {
                return Ok(balls.shares.steps[i].clone());
            }
            let [from, to] = &piece.ends;
            let at_precision = |end: &End| match end.amount.precision() >= attempt.precision() {
                true => Ok(end.amount.clone()),
                false => balls.segments[i].amount_to(&end.knot.value.to_ball(attempt.precision())),
            };
            Ok((at_precision(to)? - at_precision(from)?) / balls.total())
        };
        let pieces = found
            .iter()
            .enumerate()
            .flat_map(|(i, pieces)| pieces.iter().map(move |piece| (i, piece)));
        pieces.map(share).collect()
    }

    /// The breakpoints in z, and a bound of the speed's error on them.
    ///
    /// A piece whose share of the amount is 1 + η times its share of z has its speed scaled by that. So
    /// its error e becomes at most e + |η|·(1 + e).
    fn breakpoints(
        &self,
        found: &[Vec<ProvedPiece>],
        attempt: &Attempt<'_>,
    ) -> Result<(Vec<Rational>, Decimal), Retry> {
        let precision = attempt.precision();
        let shares = Partition::new(&self.shares(found, attempt)?);
        attempt.require(&shares.steps)?;
        let reach = self.demand.error.clone() >> BREAKPOINT_BITS;
        let mut z = vec![Rational::new()];
        for i in 1..shares.steps.len() {
            z.push(decimal_near(&shares.points[i], &(least_width(&shares.steps, i) * &reach))?);
        }
        z.push(1.into());
        let is_straight = self.measure.problems().iter().all(|problem| problem.speed.is_zero());
        let mut worst = self.demand.error.clone() >> LEAST_BOUND_BITS;
        for (piece, share, (from, to)) in
            izip!(found.iter().flatten(), &shares.steps, z.iter().tuple_windows())
        {
            let eta =
                (share / Ball::from_rational(&Rational::from(to - from), precision) - 1).abs();
            let (_, most) =
                (eta * (&piece.error + 1) + &piece.error).bounds().ok_or(Retry::TooWide)?;
            worst = worst.max(most);
        }
        let proved = if is_straight {
            Decimal::default()
        } else {
            rounded_up(worst * PRINTED_PERCENT / 100, &self.demand.error)?
        };
        Ok((z, proved))
    }
}

impl Shape {
    /// Finds a [map](UniformMap) under which the speed is proved to be within an error of its mean
    /// everywhere. Of the options, the digits are those of μ.
    ///
    /// Fails for options that describe another kind of map, past a limit, and under the angular speed
    /// for a curve that turns but has a straight segment.
    pub fn uniform(&self, accuracy: &Accuracy, options: &Options) -> Result<UniformMap, Error> {
        check_options(options)?;
        let error = accuracy.checked_error(&options.limits)?;
        let measure = &ExactMeasure::new(self, options)?;
        check_moving(measure)?;
        measure.expect(u64::MAX);
        let builder = Builder { measure, demand: demand(measure, accuracy, error) };
        let found = builder.pieces(self)?;
        if found.iter().all(Vec::is_empty) {
            return Err(Error::invalid(
                "the curve has zero length: each segment is a single point",
            ));
        }
        let plan = |(plan, pieces): (&Plan, &Vec<ProvedPiece>)| {
            let [start, end] = plan.problem.ends();
            let ends = pieces.iter().map(|piece| piece.ends[Side::Right].knot.clone());
            let knots = match pieces.first() {
                Some(first) => {
                    std::iter::once(first.ends[Side::Left].knot.clone()).chain(ends).collect()
                }
                None => vec![start, end],
            };
            Plan::new(Arc::clone(&plan.problem), knots)
        };
        let plans: Arc<[Plan]> = izip!(&measure.plans, &found).map(plan).collect();
        let (z, proved) = builder.certify(|attempt| builder.breakpoints(&found, attempt))?;

        let mut pieces = Vec::new();
        for (segment, (plan, found)) in izip!(&*plans, found).enumerate() {
            let x =
                builder.certify(|attempt| printed_ends(plan, &builder.demand.error, attempt))?;
            for (index, ProvedPiece { coefficients, .. }) in found.into_iter().enumerate() {
                let z = Side::BOTH.map(|side| z[pieces.len() + side.offset()].clone());
                let x = Side::BOTH.map(|side| x[index + side.offset()].clone());
                pieces.push(PolynomialPiece { segment, index, z, x, coefficients });
            }
        }
        let Demand { error, order, .. } = builder.demand;
        Ok(UniformMap {
            shape: self.clone(),
            plans,
            pieces: pieces.into(),
            order,
            mu: measure.total.clone(),
            speed_error: Real::exact(proved),
            error,
            notes: notes_without_map(self, &measure.problems())?,
        })
    }
}
