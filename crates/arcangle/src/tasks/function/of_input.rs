//! A map, the curve under it and that curve's speed, as functions of the map's input.

use std::sync::Arc;

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::plan::Plan;
use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, PerAttempt, Retry};
use crate::result::balls::map::BallMap;
use crate::tasks::function::along::{AlongCurve, somewhere};
use crate::tasks::function::anchor::Anchor;
use crate::tasks::function::map_balls::MapBalls;
use crate::tasks::function::piecewise::{
    Outline, PieceIndex, Piecewise, Position, Quantity, Value, pieces_of,
};

/// What is a function of a map's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Output {
    /// The map's own value.
    Map,
    /// The point of the curve at that value.
    Point,
    /// The speed of the curve under the map.
    Speed,
}

/// φ, m, m⁻¹, r, p∘r or its speed. It jumps over each segment that takes no share of z.
#[derive(Debug)]
pub(super) struct OfInput {
    outline: Outline,
    output: Output,
    map: MapBalls,
    /// By the charts' variable.
    along: AlongCurve,
    pieces: Vec<PieceIndex>,
    /// The knot whose input is 1/2 by symmetry, if there is one.
    central_knot: Option<usize>,
    knots: PerAttempt<Vec<Ball>>,
}

impl OfInput {
    /// `input` is the name of the map's variable.
    pub(super) fn new(map: MapBalls, output: Output, input: &'static str) -> Self {
        let plans = map.fits.plans();
        let of = if output == Output::Point { Quantity::Point } else { Quantity::Parameter };
        let mut outline = Outline::of_map(&plans, of, input, map.fits.guard());
        if output == Output::Speed {
            outline = Outline { most_order: 0, rises: false, ..outline };
        }
        // A curve that keeps its parameter keeps its straight segments too.
        let moves = |plan: &Plan| !plan.problem.speed.is_zero() || plan.problem.keeps_parameter;
        let is_straight = !plans.iter().any(moves);
        let pieces = pieces_of(&plans, |plan| is_straight || moves(plan));
        let central_knot = match &plans[..] {
            [only] if only.has_symmetric_map() => only.central_zero(),
            _ => None,
        };

        let along = AlongCurve::new(plans, of, Quantity::Chart);
        Self { outline, output, map, along, pieces, central_knot, knots: PerAttempt::default() }
    }

    /// The value or a derivative of t or p.
    fn on_curve(
        &self,
        map: &BallMap,
        index: PieceIndex,
        position: Position<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let piece = &map.pieces[index.piece];
        let input = input_at(map, index.piece, position);
        let output = output_at(map, index.piece, position);
        let x = match position {
            Position::End(side) => self.along.end_of(index, side, &output),
            Position::Inside { .. } => somewhere(&output),
        };
        match (position, x.exact) {
            _ if order == 0 => self.along.value(index.segment, x, attempt),
            (Position::End(side), Some(knot)) if side == piece.side && piece.power > 1 => {
                let way = std::slice::from_ref(&piece.step);
                let anchor = Anchor {
                    knot,
                    origin: &piece.origin,
                    root: piece.power,
                    way,
                    sigma: piece.sigma_jet(input),
                };
                self.along.at_anchor(index.segment, &anchor, order, attempt)
            }
            _ => self.along.by_chain_rule(index.segment, x, &piece.jet(input), order, attempt),
        }
    }
}

fn input_at<'a>(map: &'a BallMap, piece: usize, position: Position<'a>) -> &'a Ball {
    match position {
        Position::End(side) => &map.inputs[piece + side.offset()],
        Position::Inside { ball, .. } => ball,
    }
}

fn output_at(map: &BallMap, piece: usize, position: Position<'_>) -> Ball {
    match position {
        Position::End(side) => map.outputs[piece + side.offset()].clone(),
        Position::Inside { ball, .. } => map.pieces[piece].eval(ball),
    }
}

impl Piecewise for OfInput {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn knots(&self, attempt: &Attempt<'_>) -> Result<Arc<Vec<Ball>>, Error> {
        self.knots.get(attempt, || {
            let segments = self.map.segments(attempt)?;
            let start =
                |index: &PieceIndex| segments[index.segment].map.inputs[index.piece].clone();
            Ok(self.pieces.iter().map(start).chain([attempt.int(1)]).collect_vec())
        })
    }

    fn is_knot(&self, knot: usize, argument: &Parameter) -> Option<bool> {
        let value = match knot {
            0 => Parameter::default(),
            _ if knot == self.pieces.len() => 1.into(),
            _ if Some(knot) == self.central_knot => (1, 2).into(),
            _ => return None,
        };
        Some(*argument == value)
    }

    fn root(&self, piece: usize, side: Side) -> u32 {
        if self.map.leads_to_curve() { self.along.root(self.pieces[piece], side) } else { 1 }
    }

    fn at(
        &self,
        piece: usize,
        position: Position<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let index @ PieceIndex { segment, piece } = self.pieces[piece];
        let segments = self.map.segments(attempt)?;
        let composed = &segments[segment];
        let map = &composed.map;
        let input = input_at(map, piece, position);
        let value = match self.output {
            Output::Speed => {
                let x = output_at(map, piece, position);
                let plan = &self.along.plans[segment];
                let is_at_zero = |side: Side| plan.knots[piece + side.offset()].zero.is_some();
                match position {
                    // Without a radical, the speed keeps its zeros.
                    Position::End(side)
                        if is_at_zero(side) && self.along.root(index, side) == 1 =>
                    {
                        attempt.int(0)
                    }
                    _ => composed.speed_at(piece, input, &x),
                }
            }
            _ if self.map.leads_to_curve() => {
                return self.on_curve(map, index, position, order, attempt);
            }
            _ if order == 0 => output_at(map, piece, position),
            _ => map.pieces[piece].jet(input).of_order(order),
        };
        Ok(vec![Value::Ball(value)])
    }

    fn after_jump(&self, side: Side, attempt: &Attempt<'_>) -> Result<Option<Vec<Value>>, Retry> {
        match self.output {
            Output::Speed => Ok(None),
            _ => self.along.beyond(&self.pieces, side, attempt),
        }
    }
}
