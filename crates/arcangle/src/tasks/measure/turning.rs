//! The turning ∫ω of one segment up to a parameter, and the parameter at a given turning.
//!
//! For another speed, "turning" here means its amount. What a piece needs is built when it is first asked for.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use arcangle_integrate::{Ball, BallPoly, Context, Series};
use once_cell::race::OnceBox;

use crate::algorithm::moments::{Piece, SpeedIntegral};
use crate::algorithm::plan::Plan;
use crate::base::error::Error;
use crate::base::options::Integrator;
use crate::base::side::Side;
use crate::number::certify::Attempt;
use crate::result::balls::map::candidates;
use crate::tasks::measure::equation::{PieceEquation, RadicalPiece};
use crate::tasks::measure::table::{TurningSeries, points_that_pay};

/// An amount with fewer correct bits than this is solved for at both ends of its ball.
pub(crate) const NARROW_BITS: i64 = 40;

/// A guess from stored series has at least this many bits of its piece's turning.
const GUESSED_BITS: i64 = 46;

/// What has been built for one piece so far.
#[derive(Debug, Default)]
struct PieceTables {
    radical: OnceBox<RadicalPiece>,
    series: OnceBox<Option<TurningSeries>>,
}

/// The turning along one segment as a function of its parameter, at one precision.
#[derive(Debug)]
pub(crate) struct Turning {
    plan: Plan,
    integral: SpeedIntegral,
    /// The knots, with no zero of the speed between two.
    t: Vec<Ball>,
    /// ∫ω over each piece.
    pub(crate) steps: Vec<Ball>,
    /// ∫ω from the start to each knot.
    pub(crate) at_knots: Vec<Ball>,
    pieces: Vec<PieceTables>,
    /// How many points are to be asked for.
    demand: Arc<AtomicU64>,
    /// The bits to which a turning is computed.
    aimed_bits: u32,
    context: Context,
}

/// The hull of the answers from each piece that a point may be on. With no piece, nothing is known.
fn hull(answers: impl Iterator<Item = Result<Ball, Error>>, precision: u32) -> Result<Ball, Error> {
    let hull = itertools::process_results(answers, |balls| balls.reduce(|a, b| a.hull(&b)))?;
    Ok(hull.unwrap_or_else(|| Ball::whole(precision)))
}

impl Turning {
    /// For a speed that is not zero, given balls `t` around the plan's knots.
    pub(super) fn new(
        plan: &Plan,
        t: Vec<Ball>,
        demand: &Arc<AtomicU64>,
        attempt: &Attempt<'_>,
    ) -> Result<Self, Error> {
        // The other half of the guard is left for rounding errors.
        let aimed_bits = attempt.precision() - attempt.guard() / 2;
        let integral = SpeedIntegral::new(&plan.problem, aimed_bits, attempt)?;
        let mut steps = Vec::new();
        let mut at_knots = vec![attempt.int(0)];
        for i in 0..plan.pieces() {
            steps.push(integral.between(&t[i], &t[i + 1])?);
            at_knots.push(&steps[i] + &at_knots[i]);
        }
        Ok(Self {
            plan: plan.clone(),
            integral,
            pieces: steps.iter().map(|_| PieceTables::default()).collect(),
            t,
            steps,
            at_knots,
            demand: Arc::clone(demand),
            aimed_bits,
            context: attempt.context.clone(),
        })
    }

    /// The sign of g/d inside a piece, so that ω is g·√f/d times it. `None` if the balls cannot tell.
    pub(crate) fn sign(&self, piece: usize) -> Option<i64> {
        let speed = &self.plan.problem.speed;
        let middle = (&self.t[piece] + &self.t[piece + 1]).shift(-1);
        let value = |p| BallPoly::from_field_poly(p, middle.precision()).eval(&middle);
        let product = value(&speed.g) * value(&speed.d);
        (!product.contains_zero()).then(|| if product.is_negative() { -1 } else { 1 })
    }

    /// A piece's stored series, where they pay and the options allow proofs by series.
    fn series(&self, piece: usize) -> Result<Option<&TurningSeries>, Error> {
        match self.plan.problem.options.integrator {
            Integrator::Quadrature => Ok(None),
            _ => self.series_for_guesses(piece),
        }
    }

    /// A piece's stored series, where they pay.
    fn series_for_guesses(&self, piece: usize) -> Result<Option<&TurningSeries>, Error> {
        let problem = &self.plan.problem;
        let least = points_that_pay(problem, self.t.len(), self.context.precision());
        if least.is_none_or(|least| self.demand.load(Ordering::Relaxed) < least) {
            return Ok(None);
        }
        let build = || {
            let Some(sign) = self.sign(piece) else { return Ok(Box::new(None)) };
            let speed = &problem.speed;
            let weight = Series::new(&speed.d, &speed.f, &self.context)?.aim_at(self.aimed_bits);
            let ends = [&self.t[piece], &self.t[piece + 1]];
            TurningSeries::new(&weight, speed, sign, ends).map(Box::new)
        };
        Ok(self.pieces[piece].series.get_or_try_init(build)?.as_ref())
    }

    /// Encloses the turning from the start to a point of this piece.
    pub(crate) fn at_on(&self, piece: usize, t: &Ball) -> Result<Ball, Error> {
        let own = match self.series(piece)? {
            Some(series) => series.turning_from(Side::Left, t),
            None => self.integral.between(&self.t[piece], t)?,
        };
        Ok(own + &self.at_knots[piece])
    }

    /// Encloses the turning from the start to a point of the domain.
    pub(crate) fn at(&self, t: &Ball) -> Result<Ball, Error> {
        hull(candidates(&self.t, t).map(|piece| self.at_on(piece, t)), t.precision())
    }

    /// Like [`solve_on`](Self::solve_on), by one equation.
    fn solve_narrow(
        &self,
        index: usize,
        wanted: &Ball,
        series: Option<&TurningSeries>,
    ) -> Result<Ball, Error> {
        let piece = self.pieces[index].radical.get_or_try_init(|| {
            let piece = Piece::new(&self.plan, &self.t, index);
            RadicalPiece::new(&piece, &self.plan.problem.speed).map(Box::new)
        })?;
        let from = |end: Side| (wanted - &self.at_knots[index + end.offset()]).abs();
        let equation = PieceEquation {
            piece,
            integral: &self.integral,
            series,
            from_anchor: from(piece.side),
            from_far_end: from(piece.side.other()),
            aimed_bits: self.aimed_bits,
            context: &self.context,
        };
        let spans_piece =
            equation.from_anchor.contains_zero() && equation.from_far_end.contains_zero();
        if spans_piece { Ok(self.t[index].hull(&self.t[index + 1])) } else { equation.solve() }
    }

    /// Encloses each t of this piece at which the turning from the start is in `wanted`.
    ///
    /// The turning rises. So the solutions for a wide ball lie between those for its ends, and an end
    /// that is not proved to be inside the piece gives way to the piece's own.
    pub(crate) fn solve_on(&self, piece: usize, wanted: &Ball) -> Result<Ball, Error> {
        let [start, end] = [&self.at_knots[piece], &self.at_knots[piece + 1]];
        let is_narrow = wanted.log2_radius() < self.steps[piece].log2_magnitude() - NARROW_BITS;
        let Some((low, high)) = (!is_narrow).then(|| wanted.bounds()).flatten() else {
            return self.solve_narrow(piece, wanted, self.series(piece)?);
        };
        let at_bound = |bound, side: Side| {
            let bound = Ball::from_rational(bound, self.context.precision());
            if (&bound - start).is_positive() && (end - &bound).is_positive() {
                self.solve_narrow(piece, &bound, self.series(piece)?)
            } else {
                Ok(self.t[piece + side.offset()].clone())
            }
        };
        Ok(at_bound(&low, Side::Left)?.hull(&at_bound(&high, Side::Right)?))
    }

    /// A t at which the turning from the start is within about 2^`log2_resolution` of `wanted`. Nothing is proved.
    pub(crate) fn solve_roughly(&self, wanted: &Ball, log2_resolution: i64) -> Result<Ball, Error> {
        let Some(piece) = candidates(&self.at_knots, wanted).next() else {
            return Ok(Ball::whole(self.context.precision()));
        };
        let series = self.series_for_guesses(piece)?;
        if self.steps[piece].log2_magnitude() - GUESSED_BITS <= log2_resolution
            && let Some(series) = series
        {
            let own = wanted - &self.at_knots[piece];
            let guess = series.guess(Side::Left, &own);
            // Beside a sharp place, the series may not rise where they reach past the piece.
            let is_on_piece = (&guess - &self.t[piece]).is_positive()
                && (&self.t[piece + 1] - &guess).is_positive();
            if is_on_piece
                && (series.turning_from(Side::Left, &guess) - own).log2_magnitude()
                    <= log2_resolution
            {
                return Ok(guess);
            }
        }
        self.solve_narrow(piece, wanted, series)
    }

    /// Encloses the t at which the turning from the start is `wanted`.
    pub(crate) fn solve(&self, wanted: &Ball) -> Result<Ball, Error> {
        let answers = candidates(&self.at_knots, wanted).map(|piece| self.solve_on(piece, wanted));
        hull(answers, self.context.precision())
    }
}
