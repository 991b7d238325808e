//! One quantity on each segment of a curve, at a knot or inside a piece.

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use itertools::izip;

use crate::algorithm::plan::Plan;
use crate::base::side::Side;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, Retry};
use crate::result::balls::map::Jet;
use crate::tasks::function::anchor::Anchor;
use crate::tasks::function::exact::{ChartPoint, Derivatives};
use crate::tasks::function::piecewise::{PieceIndex, Quantity, Value};

/// The derivatives of one quantity by another, on a whole curve.
#[derive(Debug)]
pub(crate) struct AlongCurve {
    pub(crate) plans: Vec<Plan>,
    /// What each segment adds to its own parameter, to continue that of the one before.
    pub(crate) offsets: Vec<FieldElement>,
    pub(crate) segments: Vec<Derivatives>,
}

impl AlongCurve {
    pub(crate) fn new(plans: Vec<Plan>, of: Quantity, by: Quantity) -> Self {
        Self {
            offsets: Shape::offsets(plans.iter().map(|plan| &plan.problem.curve)),
            segments: plans.iter().map(|plan| Derivatives::new(&plan.problem, of, by)).collect(),
            plans,
        }
    }

    /// The place at one end of a piece, seen from inside it. `ball` encloses that knot.
    pub(crate) fn end_of<'a>(
        &'a self,
        index: PieceIndex,
        side: Side,
        ball: &'a Ball,
    ) -> ChartPoint<'a> {
        let knot = &self.plans[index.segment].knots[index.piece + side.offset()];
        ChartPoint { ball, exact: Some(&knot.value), from: side.other() }
    }

    /// The order of the radical that the pieces of a map have at one end of a piece, plus one.
    pub(crate) fn root(&self, index: PieceIndex, side: Side) -> u32 {
        let plan = &self.plans[index.segment];
        plan.knots[index.piece + side.offset()].order(plan.problem.method()) + 1
    }

    /// The point or the parameter at x.
    pub(crate) fn value(
        &self,
        segment: usize,
        x: ChartPoint<'_>,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        self.segments[segment].value(x, &self.offsets[segment], attempt)
    }

    /// A derivative of t or p at a place where x has derivatives.
    pub(crate) fn by_chain_rule(
        &self,
        segment: usize,
        x: ChartPoint<'_>,
        x_by_input: &Jet,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let by_x = &self.segments[segment];
        let firsts = by_x.at(1, x, attempt)?;
        let seconds = if order == 1 { firsts.clone() } else { by_x.at(2, x, attempt)? };
        let chain = |(first, second): (Value, Value)| match second {
            // This is t at an infinite end, and x rises.
            Value::Infinite(sign) => Value::Infinite(sign),
            second => {
                let first = first.into_ball(attempt.precision());
                let second = second.into_ball(attempt.precision());
                Value::Ball(Jet { first, second }.after(x_by_input).of_order(order))
            }
        };
        Ok(izip!(firsts, seconds).map(chain).collect())
    }

    /// A derivative of t or p where a radical starts.
    pub(crate) fn at_anchor(
        &self,
        segment: usize,
        anchor: &Anchor<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let slopes = self.segments[segment].rational_slopes()?;
        slopes.map(|slope| anchor.derivative(slope, order, attempt)).collect()
    }

    /// The point or the parameter at an end of the curve, unless these pieces reach that end.
    pub(crate) fn beyond(
        &self,
        pieces: &[PieceIndex],
        side: Side,
        attempt: &Attempt<'_>,
    ) -> Result<Option<Vec<Value>>, Retry> {
        let segment = [0, self.plans.len() - 1][side];
        if !pieces.is_empty() && side.of(pieces).segment == segment {
            return Ok(None);
        }
        let end = &self.plans[segment].problem.curve.ends[side];
        let ball = &end.to_ball(attempt.precision());
        self.value(segment, ChartPoint { ball, exact: Some(end), from: side.other() }, attempt)
            .map(Some)
    }
}

/// A place that is known only as a ball.
pub(crate) fn somewhere(ball: &Ball) -> ChartPoint<'_> {
    ChartPoint { ball, exact: None, from: Side::Left }
}
