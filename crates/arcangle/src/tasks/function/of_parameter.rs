//! The point, the amount and the inverse of a map, as functions of the curve's own parameter.

use std::sync::Arc;

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::plan::{Plan, enclose};
use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::curve::segment::Location;
use crate::curve::shape::own_parameter;
use crate::number::certify::{Attempt, PerAttempt, Retry};
use crate::number::chart_value::ChartValue;
use crate::result::balls::map::Jet;
use crate::tasks::function::along::AlongCurve;
use crate::tasks::function::exact::ChartPoint;
use crate::tasks::function::map_balls::MapBalls;
use crate::tasks::function::piecewise::{
    Outline, PieceIndex, Piecewise, Position, Quantity, Value, Variable, pieces_of,
};
use crate::tasks::measure::ExactMeasure;

/// What is a function of t.
#[derive(Debug)]
pub(super) enum Subject {
    /// p, on pieces that only have to keep its sharp features at their ends.
    Point(Vec<Plan>),
    Amount(Arc<ExactMeasure>),
    /// The input of φ or r.
    MapInput(MapBalls),
}

/// p(t), s(t) or the inverse of a map.
#[derive(Debug)]
pub(super) struct OfParameter {
    outline: Outline,
    subject: Subject,
    along: AlongCurve,
    pieces: Vec<PieceIndex>,
    /// Each segment's knots in x.
    chart_knots: PerAttempt<Vec<Vec<Ball>>>,
    knots: PerAttempt<Vec<Ball>>,
}

impl OfParameter {
    pub(super) fn new(subject: Subject) -> Self {
        let (plans, of, guard) = match &subject {
            Subject::Point(plans) => {
                (plans.clone(), Quantity::Point, plans.iter().map(Plan::guard).max().unwrap_or(0))
            }
            Subject::Amount(measure) => (measure.plans.clone(), Quantity::Amount, measure.guard),
            Subject::MapInput(map) => (map.fits.plans(), Quantity::Chart, map.fits.guard()),
        };
        let along = AlongCurve::new(plans, of, Quantity::Parameter);
        let plans = &along.plans;
        let [start, end] = Side::BOTH.map(|side| {
            let own = &side.of(plans).problem.curve.range[side];
            Parameter { algebraic: &own.algebraic + side.of(&along.offsets), ..own.clone() }
        });
        let outline = Outline {
            variable: Variable::Parameter,
            clamps: of == Quantity::Chart,
            infinite_ends: [start.infinity, end.infinity],
            domain_text: format!("{start} to {end}"),
            ..Outline::of_map(plans, of, "t", guard)
        };
        let pieces = pieces_of(plans, |_| true);
        Self {
            outline,
            subject,
            along,
            pieces,
            chart_knots: PerAttempt::default(),
            knots: PerAttempt::default(),
        }
    }

    fn chart_knots(&self, attempt: &Attempt<'_>) -> Result<Arc<Vec<Vec<Ball>>>, Error> {
        let plans = self.along.plans.iter();
        self.chart_knots.get(attempt, || {
            plans.map(|plan| enclose(&plan.problem, &plan.knots, attempt)).collect()
        })
    }

    /// The piece that a knot starts, or for the last knot the one that it ends.
    fn beside(&self, knot: usize) -> (PieceIndex, Side) {
        match self.pieces.get(knot) {
            Some(&index) => (index, Side::Left),
            None => (self.pieces[knot - 1], Side::Right),
        }
    }

    /// The x at a t of the whole curve, exactly, if both are rational.
    fn rational_x(&self, segment: usize, t: Option<&Parameter>) -> Option<ChartValue> {
        let is_plain = self.along.plans[segment].problem.curve.is_plain();
        let t = t.filter(|_| is_plain)?.as_rational()?;
        Some((t.clone() - self.along.offsets[segment].as_rational()?).into())
    }

    fn amount(
        &self,
        measure: &ExactMeasure,
        PieceIndex { segment, piece }: PieceIndex,
        position: Position<'_>,
        x: ChartPoint<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let balls = measure.balls(attempt)?;
        let own = &balls.segments[segment];
        let amount = match (&own.turning, position) {
            (None, _) if order > 0 => return Ok(vec![Value::Exact(FieldElement::default())]),
            (Some(turning), _) if order > 0 => {
                return self.along.segments[segment].with_sign(
                    order,
                    x,
                    || turning.sign(piece),
                    attempt,
                );
            }
            (Some(turning), Position::Inside { .. }) => turning.at_on(piece, x.ball)?,
            (_, Position::End(side)) => own.amount_at_knot(piece + side.offset()),
            (None, Position::Inside { .. }) => own.total(),
        };
        Ok(vec![Value::Ball(amount + &balls.starts[segment])])
    }

    fn map_input(
        &self,
        map: &MapBalls,
        PieceIndex { segment, piece }: PieceIndex,
        position: Position<'_>,
        x: ChartPoint<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Ball, Retry> {
        let segments = map.segments(attempt)?;
        let map = &segments[segment].map;
        let balls = &map.pieces[piece];
        let share = match position {
            Position::End(side) if order == 0 => {
                return Ok(map.inputs[piece + side.offset()].clone());
            }
            Position::Inside { .. } if order == 0 => return Ok(balls.inverse(x.ball)),
            Position::End(side) => attempt.int((side != balls.side).into()),
            Position::Inside { .. } => (x.ball - &balls.origin) / &balls.step,
        };
        let x_by_t = |order| {
            let values = self.along.segments[segment].at(order, x, attempt)?;
            Ok::<_, Retry>(values[0].clone().into_ball(attempt.precision()))
        };
        let chart = Jet { first: x_by_t(1)?, second: x_by_t(2)? };
        Ok(balls.inverse_jet(&share).after(&chart).of_order(order))
    }
}

impl Piecewise for OfParameter {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn knots(&self, attempt: &Attempt<'_>) -> Result<Arc<Vec<Ball>>, Error> {
        self.knots.get(attempt, || {
            let chart_knots = self.chart_knots(attempt)?;
            let parameter = |knot: usize| {
                let (PieceIndex { segment, piece }, side) = self.beside(knot);
                let plan = &self.along.plans[segment];
                let own =
                    match plan.problem.curve.parameter(&plan.knots[piece + side.offset()].value) {
                        Some(t) => t.to_ball(attempt.precision()),
                        None => plan
                            .problem
                            .curve
                            .chart
                            .forward(&chart_knots[segment][piece + side.offset()]),
                    };
                own + Ball::from_element(&self.along.offsets[segment], attempt.precision())
            };
            Ok((0..=self.pieces.len()).map(parameter).collect_vec())
        })
    }

    fn is_knot(&self, knot: usize, argument: &Parameter) -> Option<bool> {
        let (PieceIndex { segment, piece }, side) = self.beside(knot);
        let Plan { problem, knots } = &self.along.plans[segment];
        let limits = &problem.options.limits;
        let own = own_parameter(argument, &self.along.offsets[segment], limits).ok()?;
        let location = problem.curve.locate(&own, limits).ok()?;
        Some(matches!(location, Location::At(x) if x == knots[piece + side.offset()].value))
    }

    fn root(&self, _piece: usize, _side: Side) -> u32 {
        1
    }

    fn at(
        &self,
        piece: usize,
        position: Position<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let index @ PieceIndex { segment, piece } = self.pieces[piece];
        let chart_knots = self.chart_knots(attempt)?;
        let ball;
        let exact_x;
        let x = match position {
            Position::End(side) => {
                self.along.end_of(index, side, &chart_knots[segment][piece + side.offset()])
            }
            Position::Inside { ball: t, exact } => {
                let own = t - Ball::from_element(&self.along.offsets[segment], attempt.precision());
                ball = self.along.plans[segment].problem.curve.chart.backward(&own);
                exact_x = self.rational_x(segment, exact);
                ChartPoint { ball: &ball, exact: exact_x.as_ref(), from: Side::Left }
            }
        };
        match &self.subject {
            Subject::Point(_) => self.along.segments[segment].at(order, x, attempt),
            Subject::Amount(measure) => self.amount(measure, index, position, x, order, attempt),
            Subject::MapInput(map) => {
                Ok(vec![Value::Ball(self.map_input(map, index, position, x, order, attempt)?)])
            }
        }
    }

    fn after_jump(&self, _side: Side, _attempt: &Attempt<'_>) -> Result<Option<Vec<Value>>, Retry> {
        Ok(None)
    }
}
