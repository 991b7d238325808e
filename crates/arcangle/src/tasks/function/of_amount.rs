//! The parameter and the point, as functions of the amount: the exact uniform map, and the curve under it.

use std::sync::Arc;

use arcangle_integrate::Ball;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, PerAttempt, Retry};
use crate::tasks::function::along::{AlongCurve, somewhere};
use crate::tasks::function::piecewise::{
    LEAST_ROUNDED_DIGITS, Outline, PieceIndex, Piecewise, Position, Quantity, Value, Variable,
    pieces_of,
};
use crate::tasks::measure::ExactMeasure;

/// t(s) or p(s). It jumps over each segment whose speed is zero throughout.
#[derive(Debug)]
pub(super) struct OfAmount {
    outline: Outline,
    measure: Arc<ExactMeasure>,
    along: AlongCurve,
    pieces: Vec<PieceIndex>,
    knots: PerAttempt<Vec<Ball>>,
}

impl OfAmount {
    pub(super) fn new(measure: &Arc<ExactMeasure>, of: Quantity) -> Self {
        let plans = &measure.plans;
        let outline = Outline {
            variable: Variable::Amount,
            clamps: false,
            domain_text: format!("0 to {}", measure.total),
            printed_end: (measure.options().digits >= LEAST_ROUNDED_DIGITS)
                .then(|| measure.total.to_f64()),
            ..Outline::of_map(plans, of, "s", measure.guard)
        };
        Self {
            outline,
            measure: Arc::clone(measure),
            along: AlongCurve::new(plans.clone(), of, Quantity::Amount),
            pieces: pieces_of(plans, |plan| !plan.problem.speed.is_zero()),
            knots: PerAttempt::default(),
        }
    }
}

impl Piecewise for OfAmount {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn knots(&self, attempt: &Attempt<'_>) -> Result<Arc<Vec<Ball>>, Error> {
        if self.pieces.is_empty() {
            return Err(Error::invalid(
                "the curve is straight, so no amount of turning tells its points apart; set the option `speed` to length or blend",
            ));
        }
        self.knots.get(attempt, || {
            let balls = self.measure.balls(attempt)?;
            let start = |&PieceIndex { segment, piece }: &PieceIndex| {
                balls.segments[segment].amount_at_knot(piece) + &balls.starts[segment]
            };
            Ok(self.pieces.iter().map(start).chain([balls.total().clone()]).collect())
        })
    }

    fn is_knot(&self, knot: usize, argument: &Parameter) -> Option<bool> {
        (knot == 0).then(|| *argument == Parameter::default())
    }

    fn root(&self, piece: usize, side: Side) -> u32 {
        self.along.root(self.pieces[piece], side)
    }

    fn at(
        &self,
        piece: usize,
        position: Position<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let index @ PieceIndex { segment, piece } = self.pieces[piece];
        let balls = self.measure.balls(attempt)?;
        let own = &balls.segments[segment];
        let turning = own.turning.as_ref().ok_or(Retry::TooWide)?;
        let solved;
        let x = match position {
            Position::End(side) => {
                self.along.end_of(index, side, &own.knots[piece + side.offset()])
            }
            Position::Inside { ball, .. } => {
                solved = turning.solve_on(piece, &(ball - &balls.starts[segment]))?;
                somewhere(&solved)
            }
        };
        match order {
            0 => self.along.value(segment, x, attempt),
            _ => self.along.segments[segment].with_sign(order, x, || turning.sign(piece), attempt),
        }
    }

    fn after_jump(&self, side: Side, attempt: &Attempt<'_>) -> Result<Option<Vec<Value>>, Retry> {
        self.along.beyond(&self.pieces, side, attempt)
    }
}
