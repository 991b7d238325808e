//! A function's proved values: at an exact argument, and over a ball.

use arcangle_integrate::Ball;
use itertools::{Itertools, izip};
use rug::Rational;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::number::decimal::bits_of_digits;
use crate::number::extended::Extended;
use crate::result::balls::map::candidates;
use crate::tasks::function::piecewise::{
    LEAST_ROUNDED_DIGITS, Piecewise, Position, Value, Variable,
};
use crate::tasks::measure::turning::NARROW_BITS;

/// A wide ball is halved at most this often in search of a finite enclosure.
const MOST_HALVINGS: u32 = 10;

/// A derivative of a function, during one attempt.
pub(super) struct Evaluator<'a> {
    pub(super) function: &'a dyn Piecewise,
    pub(super) order: u32,
    /// The side from which a knot is approached, except at an end of the domain.
    pub(super) from: Side,
    /// An argument past an end of the domain means that end, if it is that end rounded to these digits.
    pub(super) rounded_digits: u32,
    pub(super) knots: &'a [Ball],
    pub(super) attempt: &'a Attempt<'a>,
}

/// The error for an argument outside a function's domain.
pub(super) fn outside(function: &dyn Piecewise, argument: impl std::fmt::Display) -> Error {
    let outline = function.outline();
    let domain = &outline.domain_text;
    let argument = argument.to_string();
    let shown = if argument.len() > 60 { format!("{argument:.57}…") } else { argument };
    Error::invalid(match outline.variable {
        Variable::Amount => {
            format!("the amount {shown} is not on the curve, which runs from {domain}")
        }
        Variable::Parameter => {
            format!("the parameter {shown} lies outside the domain, which runs from {domain}")
        }
        Variable::Input(name) => format!("{name} must be from {domain}, but is {shown}"),
    })
}

/// The hull of each coordinate. It goes by the balls' ends, so that it does not grow when it is repeated.
fn hull(first: Vec<Ball>, second: Vec<Ball>) -> Vec<Ball> {
    let of_pair = |(a, b): (Ball, Ball)| match a.bounds().zip(b.bounds()) {
        Some((own, other)) => Ball::from_bounds(
            &own.0.min(other.0),
            &own.1.max(other.1),
            a.precision().max(b.precision()),
        ),
        None => a.hull(&b),
    };
    izip!(first, second).map(of_pair).collect()
}

impl Evaluator<'_> {
    fn last_knot(&self) -> usize {
        self.knots.len() - 1
    }

    fn on_piece(&self, piece: usize, position: Position<'_>) -> Result<Vec<Value>, Retry> {
        self.function.at(piece, position, self.order, self.attempt)
    }

    fn balls(&self, values: Vec<Value>) -> Vec<Ball> {
        values.into_iter().map(|value| value.into_ball(self.attempt.precision())).collect()
    }

    /// The value at an end of the domain, if it is not the limit from inside.
    fn after_jump(&self, side: Side) -> Result<Option<Vec<Value>>, Retry> {
        if self.order == 0 { self.function.after_jump(side, self.attempt) } else { Ok(None) }
    }

    fn at_end(&self, side: Side) -> Result<Vec<Value>, Retry> {
        match self.after_jump(side)? {
            Some(values) => Ok(values),
            None => self.on_piece([0, self.last_knot() - 1][side], Position::End(side)),
        }
    }

    pub(super) fn at_knot(&self, knot: usize) -> Result<Vec<Value>, Retry> {
        match self.from {
            _ if knot == 0 => self.at_end(Side::Left),
            _ if knot == self.last_knot() => self.at_end(Side::Right),
            Side::Left => self.on_piece(knot - 1, Position::End(Side::Right)),
            Side::Right => self.on_piece(knot, Position::End(Side::Left)),
        }
    }

    /// The end of the domain that an argument outside it is a rounding of. An end that is a short
    /// binary number, such as 0 or 1, needs no rounding.
    fn rounded_end(&self, argument: &Ball) -> Option<Side> {
        // A unit in the last place is less than 2⁴ times 10^−digits of a number.
        let bits = bits_of_digits(self.rounded_digits.max(LEAST_ROUNDED_DIGITS).into()) as i32 - 5;
        Side::BOTH.into_iter().find(|side| {
            let end = side.of(self.knots);
            let is_near = (end.abs().shift(-bits) - (argument - end).abs()).is_positive();
            !end.is_exact() && is_near
        })
    }

    /// Encloses the values over the part of a wide ball that is on one piece. It is halved where its
    /// enclosure is infinite, until one part stays so.
    fn over_wide(
        &self,
        piece: usize,
        [low, high]: [&Rational; 2],
        halvings: u32,
    ) -> Result<Vec<Ball>, Retry> {
        self.attempt.context.check()?;
        let ball = &Ball::from_bounds(low, high, self.attempt.precision());
        let values = self.balls(self.on_piece(piece, Position::Inside { ball, exact: None })?);
        if halvings == 0 || values.iter().all(Ball::is_finite) {
            return Ok(values);
        }
        let middle = Rational::from(low + high) >> 1u32;
        let first = self.over_wide(piece, [low, &middle], halvings - 1)?;
        if !first.iter().all(Ball::is_finite) {
            return Ok(values);
        }
        Ok(hull(first, self.over_wide(piece, [&middle, high], halvings - 1)?))
    }

    /// Encloses the values at each point of a ball that is on one piece.
    fn over_piece(&self, piece: usize, ball: &Ball) -> Result<Vec<Ball>, Retry> {
        let ends = [&self.knots[piece], &self.knots[piece + 1]];
        let width = ends[Side::Right] - ends[Side::Left];
        let scale = if width.is_finite() { width.log2_magnitude() } else { ball.log2_magnitude() };
        let is_narrow = ball.log2_radius() < scale.saturating_sub(NARROW_BITS);
        let Some((low, high)) = (!is_narrow).then(|| ball.bounds()).flatten() else {
            return Ok(self.balls(self.on_piece(piece, Position::Inside { ball, exact: None })?));
        };
        if self.order > 0 || !self.function.outline().rises {
            let low = ends[Side::Left].bounds().map_or(low.clone(), |(start, _)| start.max(low));
            let high = ends[Side::Right].bounds().map_or(high.clone(), |(_, end)| end.min(high));
            return self.over_wide(piece, [&low, &high], MOST_HALVINGS);
        }
        // A rising function lies between its values at the ends. One that is not proved to be inside
        // the piece gives way to the piece's own.
        let at_bound = |bound: &Rational, side: Side| {
            let ball = &Ball::from_rational(bound, self.attempt.precision());
            let position = if self.is_inside(piece, ball) {
                Position::Inside { ball, exact: None }
            } else {
                Position::End(side)
            };
            self.on_piece(piece, position).map(|values| self.balls(values))
        };
        Ok(hull(at_bound(&low, Side::Left)?, at_bound(&high, Side::Right)?))
    }

    /// Whether a ball and a knot may share a point.
    fn may_meet(&self, knot: usize, ball: &Ball) -> bool {
        let infinite_ends = self.function.outline().infinite_ends;
        let is_infinite = (knot == 0 && infinite_ends[Side::Left] != 0)
            || (knot == self.last_knot() && infinite_ends[Side::Right] != 0);
        !is_infinite && (ball - &self.knots[knot]).contains_zero()
    }

    /// Whether a ball is proved to lie strictly inside a piece.
    fn is_inside(&self, piece: usize, ball: &Ball) -> bool {
        let is_outside = (ball - &self.knots[piece]).is_negative()
            || (ball - &self.knots[piece + 1]).is_positive();
        !is_outside && !self.may_meet(piece, ball) && !self.may_meet(piece + 1, ball)
    }

    /// Encloses the values at each point of a finite ball that is in the domain, from both sides of a knot.
    pub(super) fn over(&self, ball: &Ball) -> Result<Vec<Ball>, Retry> {
        let mut values = Vec::new();
        for piece in candidates(self.knots, ball) {
            self.attempt.context.check()?;
            values.push(self.over_piece(piece, ball)?);
        }
        for side in Side::BOTH {
            if self.may_meet([0, self.last_knot()][side], ball) {
                values.extend(self.after_jump(side)?.map(|end| self.balls(end)));
            }
        }
        match values.into_iter().reduce(hull) {
            Some(values) => Ok(values),
            None => {
                let side = self.rounded_end(ball).ok_or_else(|| outside(self.function, ball))?;
                Ok(self.balls(self.at_end(side)?))
            }
        }
    }

    /// The highest root beside a knot.
    fn root_at(&self, knot: usize) -> u32 {
        let before = knot.checked_sub(1).map(|piece| self.function.root(piece, Side::Right));
        let after = (knot < self.last_knot()).then(|| self.function.root(knot, Side::Left));
        before.max(after).unwrap_or(1)
    }

    /// The values at an argument that balls cannot part from a knot.
    ///
    /// Where the function is continuous, the hull of both sides soon has enough digits. Otherwise the
    /// argument counts as the knot at last, once they agree far beyond the digits asked for, and beyond
    /// those that the argument and the curve were given in. That ends the retries.
    fn beside_knot(
        &self,
        knot: usize,
        argument: &Parameter,
        ball: &Ball,
    ) -> Result<Vec<Value>, Retry> {
        let given_bits =
            argument.algebraic.bits().saturating_add(self.function.outline().curve_bits);
        let size = &self.knots[knot];
        let multiplicity = self.root_at(knot) - 1;
        if self.attempt.is_negligible(
            &(ball - size),
            size,
            multiplicity,
            given_bits.saturating_mul(2),
        ) {
            return self.at_knot(knot);
        }
        Ok(self.over(ball)?.into_iter().map(Value::Ball).collect())
    }

    /// The values at an exact argument.
    pub(super) fn at(&self, argument: &Parameter) -> Result<Vec<Value>, Retry> {
        let refusal = || outside(self.function, argument);
        if argument.infinity != 0 {
            let is_there =
                |side: &Side| self.function.outline().infinite_ends[*side] == argument.infinity;
            return self.at_end(Side::BOTH.into_iter().find(is_there).ok_or_else(refusal)?);
        }
        let ball = &argument.to_ball(self.attempt.precision());
        let pieces = candidates(self.knots, ball).collect_vec();
        let (Some(&first), Some(&last)) = (pieces.first(), pieces.last()) else {
            return self.at_end(self.rounded_end(ball).ok_or_else(refusal)?);
        };
        let mut near = (first..=last + 1).filter(|&knot| self.may_meet(knot, ball));
        let knot = match (near.next(), near.next()) {
            (None, _) => {
                return self.on_piece(first, Position::Inside { ball, exact: Some(argument) });
            }
            (Some(knot), None) => knot,
            // Distinct knots, which more precision parts.
            (Some(_), Some(_)) => return Err(Retry::TooWide),
        };
        match self.function.is_knot(knot, argument) {
            Some(true) => self.at_knot(knot),
            Some(false) => Err(Retry::TooWide),
            None => self.beside_knot(knot, argument, ball),
        }
    }

    /// The decimals at an exact argument.
    pub(super) fn decimals(&self, argument: &Parameter) -> Result<Vec<Extended>, Retry> {
        self.at(argument)?.iter().map(|value| value.round(self.attempt)).collect()
    }

    /// [Encloses](Self::over) the values over a ball, at a precision that adds little to its width.
    ///
    /// That is so if they have about as many digits as the ball, or as are asked for. Otherwise the
    /// function may be steep there, and the precision must suffice for the digits at the ball's centre.
    pub(super) fn tightly_over(&self, argument: &Ball) -> Result<Vec<Ball>, Retry> {
        /// The bits that a value may have fewer than its argument, without a second look.
        const USUAL_LOSS: i64 = 6;
        let ball = argument.with_precision(self.attempt.precision());
        let values = self.over(&ball)?;
        let wanted = (i64::from(self.attempt.target()) + 5).min(argument.accuracy() - USUAL_LOSS);
        if wanted > NARROW_BITS / 2 && values.iter().all(|value| value.accuracy() >= wanted) {
            return Ok(values);
        }
        let center = argument.midpoint().to_rational().unwrap_or_default();
        let center_ball = Ball::from_rational(&center, self.attempt.precision());
        if candidates(self.knots, &center_ball).next().is_none() {
            return Ok(values);
        }
        let center = Parameter::from(center);
        let at_center = self.at(&center)?;
        at_center.iter().try_for_each(|value| value.round(self.attempt).map(drop))?;
        let is_on_knot = |knot| self.may_meet(knot, &center_ball);
        let is_on_end = is_on_knot(0) || is_on_knot(self.last_knot());
        // At an end that is met exactly, there is only the one limit.
        let is_exactly_on_end = argument.is_exact() && is_on_end && {
            let mut ends = [0, self.last_knot()].into_iter();
            ends.any(|knot| self.function.is_knot(knot, &center) == Some(true))
        };
        Ok(if is_exactly_on_end { self.balls(at_center) } else { values })
    }
}
