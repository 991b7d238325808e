//! Few pieces along one segment, each proved within the error.
//!
//! The zeros of the speed cut the segment into *stretches*. A piece that ends at a zero is anchored
//! there. From the start of a stretch on, each piece is about the longest whose error is small enough.
//! An estimate chooses it, and a [bound](super::bound) then proves it.

use std::sync::Arc;

use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::{Knot, short_decimal};
use crate::algorithm::moments::Piece;
use crate::algorithm::plan::Plan;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::tasks::measure::balls::SegmentMeasure;
use crate::tasks::measure::turning::Turning;
use crate::tasks::uniform::bound::PieceSpeed;
use crate::tasks::uniform::fit::{Interpolation, log2, short_decimals};
use crate::tasks::uniform::map::end_slack;

/// A piece is proved within this many hundredths of the error. The rest is for the roundings of z, of
/// the printed bound and of exports.
pub(super) const PROVED_PERCENT: i64 = 92;

/// A piece fits if its estimated error is at most this share of the error. The rest lets the proof succeed.
const FITTING_SHARE: f64 = 0.87;

/// Each trial aims at a length that is this many bits below the longest, so that it usually fits.
const AIMED_BITS: f64 = 0.025;

/// A piece that fits is long enough if the longest is predicted to be at most this many bits longer.
const TIGHT_BITS: f64 = 0.07;

/// After this many trials, the longest piece that has fitted is long enough.
const MOST_POLISHING_TRIALS: u32 = 5;

/// From one trial to the next, a length grows by at most this many bits.
const FASTEST_GROWTH_BITS: f64 = 3.0;

/// An error with a log₂ above this says little about the right length, which then shrinks by a bit more.
const LOG2_WILD_ERROR: f64 = -2.0;

/// A piece whose proof fails is shortened by this many bits, times the square of the number of failures.
const SHRINKING_BITS: f64 = 0.05;

/// A trial's end is a short decimal within 2^−this of its length.
const END_BITS: u32 = 6;

/// The measure is asked for this many bits more than the error has.
const SPARE_BITS: i64 = 10;

/// A stretch is refused at once if it is predicted to need this many times the pieces that are allowed.
const HOPELESS_FACTOR: f64 = 4.0;

/// A place on a segment at which a piece may end.
#[derive(Clone, Debug)]
pub(super) struct End {
    pub(super) knot: Knot,
    pub(super) x: Ball,
    /// The amount from the segment's start.
    pub(super) amount: Ball,
}

/// A piece whose error is proved.
#[derive(Debug)]
pub(super) struct ProvedPiece {
    pub(super) ends: [End; 2],
    /// Those of P/v.
    pub(super) coefficients: Vec<Rational>,
    /// A bound of the error of its speed by σ, against the amount between its ends.
    pub(super) error: Ball,
}

/// A guessed piece.
struct Trial {
    ends: [End; 2],
    log2_length: f64,
    speed: PieceSpeed,
    /// The amount between its ends.
    amount: Ball,
    /// P′ at the nodes, and the coefficients of P/v.
    slopes: Vec<Ball>,
    over_v: Vec<Ball>,
    log2_error: f64,
}

/// What all the pieces of a map are held to.
#[derive(Debug)]
pub(super) struct Demand {
    pub(super) error: Rational,
    pub(super) order: u32,
    /// The most pieces on one segment, and the limit that says so.
    pub(super) most_pieces: u64,
    pub(super) limit: Limit,
}

/// Lays pieces along one segment, during one attempt.
pub(super) struct Search<'a> {
    plan: &'a Plan,
    measure: &'a SegmentMeasure,
    turning: &'a Turning,
    demand: &'a Demand,
    interpolation: &'a Interpolation,
    error: Ball,
    /// log₂ of the largest estimate that fits.
    log2_fitting: f64,
    attempt: &'a Attempt<'a>,
}

impl<'a> Search<'a> {
    /// `None` for a segment whose speed is zero throughout. The plan is the measure's.
    pub(super) fn new(
        plan: &'a Plan,
        measure: &'a SegmentMeasure,
        demand: &'a Demand,
        interpolation: &'a Interpolation,
        attempt: &'a Attempt<'a>,
    ) -> Option<Self> {
        let error = Ball::from_rational(&demand.error, attempt.precision());
        let log2_fitting = log2(&error) + FITTING_SHARE.log2();
        let turning = measure.turning.as_ref()?;
        Some(Self { plan, measure, turning, demand, interpolation, error, log2_fitting, attempt })
    }

    fn error_bits(&self) -> i64 {
        1 - self.error.log2_magnitude()
    }

    /// Guesses the piece between two ends.
    fn trial(&self, ends: [End; 2]) -> Result<Trial, Retry> {
        self.attempt.context.check()?;
        let plan =
            Plan::new(Arc::clone(&self.plan.problem), ends.each_ref().map(|end| end.knot.clone()));
        let x = ends.each_ref().map(|end| end.x.clone());
        let piece = Piece::new(&plan, &x, 0);
        let speed = PieceSpeed::new(&piece, &plan.problem.speed)?;
        let anchor = &ends[piece.side].amount;
        let way = &ends[piece.side.other()].amount - anchor;
        let step = piece.step();
        let bits = self.error_bits() + SPARE_BITS;
        if way.accuracy() < bits + SPARE_BITS {
            return Err(Retry::TooWide);
        }
        let amount = way.abs();
        let slope_at = |v: &Ball| {
            let from_anchor = &way * v.pow(piece.order + 1);
            let log2_resolution = from_anchor.log2_magnitude() - bits;
            let x = self.turning.solve_roughly(&(from_anchor + anchor), log2_resolution)?;
            let slope = &amount / speed.over_slope(v, &((x - piece.origin()) / &step / v));
            if slope.accuracy() < bits { Err(Retry::TooWide) } else { Ok(slope.center()) }
        };
        let slopes: Vec<Ball> = self.interpolation.nodes.iter().map(slope_at).try_collect()?;
        let over_v = self.interpolation.through(&slopes);
        let log2_error = self.interpolation.log2_error(&speed, &over_v, &amount);
        Ok(Trial { log2_length: log2(&step), ends, speed, amount, slopes, over_v, log2_error })
    }

    /// The piece with its coefficients rounded, if its error is then proved.
    fn prove(&self, trial: Trial) -> Option<ProvedPiece> {
        let precision = self.attempt.precision();
        let coefficients = short_decimals(&trial.over_v, &trial.slopes, self.error_bits());
        let over_v = coefficients.iter().map(|c| Ball::from_rational(c, precision)).collect_vec();
        let slack = end_slack(trial.ends.each_ref().map(|end| &end.knot), &self.error);
        let error = trial.speed.error(&over_v, &trial.amount, &slack, self.error_bits())?.most;
        let is_proved = (&self.error * PROVED_PERCENT - &error * 100).is_positive();
        is_proved.then_some(ProvedPiece { ends: trial.ends, coefficients, error })
    }

    /// A short decimal that is a little less than this far from an end, towards one side.
    fn end_at(&self, from: &End, towards: Side, log2_length: f64) -> Result<End, Retry> {
        let whole_bits = log2_length.floor();
        // Lengths that this precision cannot resolve would not be told from 0.
        if !log2_length.is_finite()
            || whole_bits < (from.x.log2_radius() + i64::from(2 * END_BITS)) as f64
        {
            return Err(Retry::TooWide);
        }
        let fraction = Rational::from_f64((log2_length - whole_bits).exp2()).unwrap_or_default();
        let way = (fraction << whole_bits as i32) * [-1i32, 1][towards];
        let far = from.x.midpoint().to_rational().unwrap_or_default() + &way;
        let near = far.clone() - (way >> END_BITS);
        let value = if towards == Side::Right {
            short_decimal(&near, &far)
        } else {
            short_decimal(&far, &near)
        };
        let x = Ball::from_rational(&value, self.attempt.precision());
        Ok(End { amount: self.measure.amount_to(&x)?, x, knot: Knot::plain(value) })
    }

    /// By how many bits a trial could be longer and still fit, if its error goes with its length to the order.
    fn room(&self, trial: &Trial) -> f64 {
        let room = (self.log2_fitting - trial.log2_error.min(0.0)) / f64::from(self.demand.order);
        if trial.log2_error > LOG2_WILD_ERROR.max(self.log2_fitting) {
            room.min(0.0) - 1.0
        } else {
            room.min(FASTEST_GROWTH_BITS)
        }
    }

    /// Refuses a stretch that needs far too many pieces, as one piece over all of it predicts.
    fn check_hope(&self, whole: &Trial) -> Result<(), Error> {
        if (-self.room(whole)).exp2() > HOPELESS_FACTOR * self.demand.most_pieces as f64 {
            return Err(self.too_many_pieces());
        }
        Ok(())
    }

    fn too_many_pieces(&self) -> Error {
        let cause = format!(
            "with the option `order` at {}, this error needs more pieces",
            self.demand.order
        );
        self.plan.problem.options.limits.refuse(self.demand.limit, cause)
    }

    /// About the longest piece from an end towards one side, as far as `limit`. The first trial has the
    /// length `first`, or without that is the longest allowed. Returns the piece with log₂ of the length
    /// that would just fit.
    fn longest(
        &self,
        from: &End,
        limit: &End,
        towards: Side,
        first: Option<f64>,
    ) -> Result<(ProvedPiece, f64), Retry> {
        let log2_rest = log2(&(&limit.x - &from.x));
        // No piece has two radicals, so a zero stops half way to the next.
        let may_reach = limit.knot.zero.is_none();
        let log2_most = if may_reach { log2_rest } else { log2_rest - 1.0 };
        let mut length = first.unwrap_or(log2_most);
        let mut fitting: Option<Trial> = None;
        let mut too_long = f64::INFINITY;
        let mut failures = 0.0;
        // The trials are counted, and a retry has more of them. Enough of them succeed: each that does
        // not fit or is not proved lowers `too_long`, and the error of a piece falls with its length.
        for round in 0..self.attempt.precision() {
            let is_longest = length >= log2_most - AIMED_BITS && too_long.is_infinite();
            let end = match is_longest && may_reach {
                true => limit.clone(),
                false => self.end_at(from, towards, length.min(log2_most))?,
            };
            let mut ends = [from.clone(), end];
            ends.rotate_left(towards.other().offset());
            let trial = self.trial(ends)?;
            if first.is_none() && round == 0 {
                self.check_hope(&trial)?;
            }
            length = trial.log2_length + self.room(&trial) - AIMED_BITS;
            if trial.log2_error <= self.log2_fitting {
                fitting = Some(trial);
            } else {
                too_long = trial.log2_length;
            }
            let Some(best) = &fitting else { continue };
            let shortest = best.log2_length;
            let room = self.room(best).min(too_long - shortest);
            let is_polished =
                room <= TIGHT_BITS || (round >= MOST_POLISHING_TRIALS && too_long.is_finite());
            if !(is_polished || (is_longest && too_long.is_infinite()) || failures > 0.0) {
                let is_in_bracket = shortest < length && length < too_long;
                length = if is_in_bracket { length } else { shortest.midpoint(too_long) };
                continue;
            }
            if let Some(piece) = fitting.take().and_then(|trial| self.prove(trial)) {
                return Ok((piece, shortest + room));
            }
            failures += 1.0;
            too_long = shortest;
            length = shortest - SHRINKING_BITS * failures * failures;
        }
        Err(Retry::TooWide)
    }

    fn append(&self, piece: ProvedPiece, pieces: &mut Vec<ProvedPiece>) -> Result<(), Error> {
        if pieces.len() as u64 >= self.demand.most_pieces {
            return Err(self.too_many_pieces());
        }
        pieces.push(piece);
        Ok(())
    }

    /// Appends the pieces between two ends that have no zero between them.
    fn along_stretch(
        &self,
        start: End,
        end: End,
        pieces: &mut Vec<ProvedPiece>,
    ) -> Result<(), Retry> {
        let last = match end.knot.zero {
            Some(_) => Some(self.longest(&end, &start, Side::Left, None)?.0),
            None => None,
        };
        let limit = last.as_ref().map_or(end, |last| last.ends[Side::Left].clone());
        let mut from = start;
        // log₂ of the lengths that would just have fitted, for the pieces so far.
        let mut lengths: Vec<f64> = Vec::new();
        // The loop ends because the pieces are counted.
        while from.knot.value != limit.knot.value {
            // Near a sharp place, lengths change by a steady factor.
            let predicted = match lengths[..] {
                [.., before, latest] => Some(latest + (latest - before).clamp(-1.0, 1.0)),
                _ => lengths.last().copied(),
            };
            let (piece, length) =
                self.longest(&from, &limit, Side::Right, predicted.map(|x| x - AIMED_BITS))?;
            lengths.push(length);
            from = piece.ends[Side::Right].clone();
            self.append(piece, pieces)?;
        }
        Ok(last.into_iter().try_for_each(|last| self.append(last, pieces))?)
    }

    /// The pieces of the whole segment, in order.
    pub(super) fn pieces(&self) -> Result<Vec<ProvedPiece>, Retry> {
        let knots = &self.plan.knots;
        let is_cut = |&i: &usize| i == 0 || i == self.plan.pieces() || knots[i].zero.is_some();
        let end = |i: usize| End {
            knot: knots[i].clone(),
            x: self.measure.knots[i].clone(),
            amount: self.measure.amount_at_knot(i),
        };
        let mut pieces = Vec::new();
        for (start, end) in (0..knots.len()).filter(is_cut).map(end).tuple_windows() {
            self.along_stretch(start, end, &mut pieces)?;
        }
        Ok(pieces)
    }
}
