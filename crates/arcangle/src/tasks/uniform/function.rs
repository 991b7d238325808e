//! A uniform map and the curve under it, as [functions](crate::Function) with derivatives.

use std::sync::Arc;

use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;
use once_cell::race::OnceBox;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, PerAttempt, Retry};
use crate::result::balls::map::Jet;
use crate::tasks::function::along::{AlongCurve, somewhere};
use crate::tasks::function::anchor::Anchor;
use crate::tasks::function::piecewise::{
    Outline, PieceIndex, Piecewise, Position, Quantity, Value,
};
use crate::tasks::function::public::Function;
use crate::tasks::uniform::map::{PolynomialPiece, UniformMap};

/// One piece in balls, with its exact ends.
#[derive(Debug)]
struct BallPolynomialPiece {
    /// x at its left and its right end.
    x: [Ball; 2],
    anchor: Side,
    /// k.
    root: u32,
    /// z at the anchor, and the signed way from there to the other end.
    start: Ball,
    length: Ball,
    /// h·P, and its two derivatives.
    way: [BallPoly; 3],
}

fn derivative(p: &BallPoly) -> BallPoly {
    BallPoly::new((0..).zip(p.coeffs()).skip(1).map(|(j, c)| c * j))
}

impl BallPolynomialPiece {
    fn new(map: &UniformMap, piece: &PolynomialPiece, precision: u32) -> Self {
        let anchor = map.anchor(piece);
        let x = map.knots(piece).map(|knot| knot.value.to_ball(precision));
        let z = piece.z.each_ref().map(|z| Ball::from_rational(z, precision));
        let step = &x[anchor.other()] - &x[anchor];
        let coeffs = piece.coefficients.iter().map(|c| Ball::from_rational(c, precision) * &step);
        let way = BallPoly::new(std::iter::once(Ball::from_i64(0, precision)).chain(coeffs));
        let slope = derivative(&way);
        let bend = derivative(&slope);
        let length = &z[anchor.other()] - &z[anchor];
        Self {
            x,
            anchor,
            root: map.root(piece),
            start: z[anchor].clone(),
            length,
            way: [way, slope, bend],
        }
    }

    fn sigma(&self, position: Position<'_>) -> Ball {
        match position {
            Position::End(side) => {
                Ball::from_i64((side != self.anchor).into(), self.start.precision())
            }
            Position::Inside { ball, .. } => (ball - &self.start) / &self.length,
        }
    }

    /// The derivatives of σ by z.
    fn sigma_jet(&self) -> Jet {
        Jet { first: self.length.recip(), second: Ball::from_i64(0, 2) }
    }

    /// The derivatives of x by z.
    fn jet(&self, sigma: &Ball, v: &Ball) -> Jet {
        let by_v = Jet { first: self.way[1].eval(v), second: self.way[2].eval(v) };
        by_v.after(&Jet::of_root(sigma, self.root).after(&self.sigma_jet()))
    }
}

/// r or p∘r.
#[derive(Debug)]
struct OfUniform {
    outline: Outline,
    map: UniformMap,
    along: AlongCurve,
    indices: Vec<PieceIndex>,
    /// Each is enclosed when it is first asked for.
    pieces: PerAttempt<Vec<OnceBox<BallPolynomialPiece>>>,
    knots: PerAttempt<Vec<Ball>>,
}

impl Piecewise for OfUniform {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn knots(&self, attempt: &Attempt<'_>) -> Result<Arc<Vec<Ball>>, Error> {
        let start = |piece: &PolynomialPiece| {
            Ball::from_rational(&piece.z[Side::Left], attempt.precision())
        };
        self.knots.get(attempt, || {
            Ok(self.map.pieces.iter().map(start).chain([attempt.int(1)]).collect())
        })
    }

    fn is_knot(&self, knot: usize, argument: &Parameter) -> Option<bool> {
        let z = self.map.pieces.get(knot).map_or(1.into(), |piece| piece.z[Side::Left].clone());
        Some(*argument == z.into())
    }

    fn root(&self, piece: usize, side: Side) -> u32 {
        self.along.root(self.indices[piece], side)
    }

    fn at(
        &self,
        piece: usize,
        position: Position<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let index = self.indices[piece];
        let slots = self.pieces.get(attempt, || {
            Ok::<_, Error>(self.indices.iter().map(|_| OnceBox::new()).collect())
        })?;
        let balls = slots[piece].get_or_init(|| {
            Box::new(BallPolynomialPiece::new(
                &self.map,
                &self.map.pieces[piece],
                attempt.precision(),
            ))
        });
        let origin = &balls.x[balls.anchor];
        let sigma = balls.sigma(position);
        let v = if balls.root == 1 { sigma.clone() } else { sigma.root(balls.root) };
        let inside = balls.way[0].eval(&v) + origin;
        let x = match position {
            Position::End(side) => self.along.end_of(index, side, &balls.x[side]),
            Position::Inside { .. } => somewhere(&inside),
        };
        match (position, x.exact) {
            _ if order == 0 => self.along.value(index.segment, x, attempt),
            (Position::End(side), Some(knot)) if side == balls.anchor && balls.root > 1 => {
                let way = &balls.way[0].coeffs()[1..];
                let anchor =
                    Anchor { knot, origin, root: balls.root, way, sigma: balls.sigma_jet() };
                self.along.at_anchor(index.segment, &anchor, order, attempt)
            }
            _ => self.along.by_chain_rule(index.segment, x, &balls.jet(&sigma, &v), order, attempt),
        }
    }

    fn after_jump(&self, side: Side, attempt: &Attempt<'_>) -> Result<Option<Vec<Value>>, Retry> {
        self.along.beyond(&self.indices, side, attempt)
    }
}

impl UniformMap {
    fn function(&self, of: Quantity) -> Function {
        let guard = self.plans.iter().map(|plan| plan.guard()).max().unwrap_or(0);
        let index =
            |piece: &PolynomialPiece| PieceIndex { segment: piece.segment, piece: piece.index };
        let function = OfUniform {
            outline: Outline::of_map(&self.plans, of, "z", guard),
            map: self.clone(),
            along: AlongCurve::new(self.plans.to_vec(), of, Quantity::Chart),
            indices: self.pieces.iter().map(index).collect_vec(),
            pieces: PerAttempt::default(),
            knots: PerAttempt::default(),
        };
        Function::new(function, self.options())
    }

    /// The map r, from z to the curve's own parameter. Each segment of a path continues that from the
    /// one before. Keep the function for many values, since each call of this starts afresh.
    pub fn r(&self) -> Function {
        self.function(Quantity::Parameter)
    }

    /// The new curve p∘r, in the same way.
    pub fn composed(&self) -> Function {
        self.function(Quantity::Point)
    }
}
