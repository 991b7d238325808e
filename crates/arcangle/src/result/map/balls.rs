//! A piecewise map in ball arithmetic.

use arcangle_integrate::Ball;

use crate::algorithm::fit::Fit;
use crate::algorithm::moments::Piece;
use crate::algorithm::solution::{Solution, Stretch};

/// Which of the three maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Phi,
    Mobius,
    R,
}

/// One piece, seen from its anchor.
#[derive(Clone, Debug)]
pub(crate) struct BallPiece {
    /// 0 if the anchor is the left end, and 1 if it is the right one.
    pub(crate) side: usize,
    /// The degree k of the radical.
    pub(crate) power: u32,
    pub(crate) odds: Ball,
    /// The input at the anchor, and the signed way from there to the other end.
    start: Ball,
    length: Ball,
    /// The same for the output.
    pub(crate) origin: Ball,
    pub(crate) step: Ball,
}

impl BallPiece {
    /// w, and the denominator w + odds·(1 − w) of σ.
    fn share(&self, input: &Ball) -> (Ball, Ball) {
        let w = (input - &self.start) / &self.length;
        let below = &w - &self.odds * (&w - 1);
        (w, below)
    }

    /// The output at σ.
    pub(crate) fn at_sigma(&self, sigma: Ball) -> Ball {
        &self.step * if self.power == 1 { sigma } else { sigma.root(self.power) } + &self.origin
    }

    pub(crate) fn eval(&self, input: &Ball) -> Ball {
        let (w, below) = self.share(input);
        // Beside a knot the input can be wide for a short piece, but σ is in [0, 1] all the same.
        let sigma = w / below;
        let unit = || Ball::from_bounds(&0.into(), &1.into(), sigma.precision());
        self.at_sigma(if sigma.log2_radius() < 0 { sigma } else { unit() })
    }

    /// |dσ/d input| = odds / (|length|·(w + odds·(1 − w))²).
    pub(crate) fn sigma_slope(&self, input: &Ball) -> Ball {
        &self.odds / (self.share(input).1.square() * self.length.abs())
    }

    /// The input at a distance v from the anchor (half 0) or from the other end: the nearer end of
    /// the piece's inputs, 0 for the left one, and the distance from that.
    pub(crate) fn input_at(&self, half: usize, v: &Ball) -> (usize, Ball) {
        let [x, rest] = if half == 0 { [v.clone(), -(v - 1)] } else { [-(v - 1), v.clone()] };
        let near = x.pow(self.power) * &self.odds;
        let far = (1..self.power).fold(rest.clone(), |sum, _| sum * &x + &rest);
        let is_far = (&near - &far).is_positive();
        (
            self.side ^ usize::from(is_far),
            if is_far { &far } else { &near } / (&near + &far) * self.length.abs(),
        )
    }

    fn inverse(&self, output: &Ball) -> Ball {
        let sigma = ((output - &self.origin) / &self.step).pow(self.power);
        let above = &sigma * &self.odds;
        &above / (&above - (sigma - 1)) * &self.length + &self.start
    }
}

#[derive(Clone, Debug)]
pub(crate) struct BallMap {
    pub(crate) stage: Stage,
    pub(crate) inputs: Vec<Ball>,
    pub(crate) outputs: Vec<Ball>,
    pub(crate) pieces: Vec<BallPiece>,
}

/// The intervals between rising `points` that x is not proved to miss.
pub(crate) fn candidates(points: &[Ball], x: &Ball) -> impl Iterator<Item = usize> {
    // The search only ever moves past a point that is proved to be below x.
    let (mut first, mut end) = (0, points.len() - 1);
    while first < end {
        let middle = (first + end) / 2;
        if (x - &points[middle + 1]).is_positive() { first = middle + 1 } else { end = middle }
    }
    (first..points.len() - 1).take_while(move |&i| !(x - &points[i]).is_negative())
}

/// The hull of `value` over the intervals that x may lie in, or the whole line if there is none.
pub(crate) fn hull_over(points: &[Ball], x: &Ball, value: impl FnMut(usize) -> Ball) -> Ball {
    candidates(points, x)
        .map(value)
        .reduce(|a, b| a.hull(&b))
        .unwrap_or_else(|| Ball::whole(x.precision()))
}

impl BallMap {
    /// The map on these inputs, which are in proportion to S for φ, and otherwise to Z.
    pub(crate) fn new(
        fit: &Fit,
        solution: &Solution,
        stage: Stage,
        (points, steps): Stretch<'_>,
    ) -> Self {
        let Solution { t, s, mobius, .. } = solution;
        let outputs = if stage == Stage::Mobius { &s.points } else { t };
        let piece = |i: usize| {
            let piece = Piece::new(&fit.knots, t, i, fit.problem.options.method);
            let (side, power, step) = match stage {
                Stage::Mobius => (0, 1, s.steps[i].clone()),
                Stage::Phi | Stage::R => (piece.side, piece.order + 1, piece.step()),
            };
            let odds = if stage == Stage::Phi {
                Ball::from_i64(1, step.precision())
            } else {
                mobius.odds[i].clone()
            };
            let (odds, length) =
                if side == 0 { (odds, steps[i].clone()) } else { (odds.recip(), -&steps[i]) };
            BallPiece {
                side,
                power,
                odds,
                start: points[i + side].clone(),
                length,
                origin: outputs[i + side].clone(),
                step,
            }
        };
        Self {
            stage,
            inputs: points.to_vec(),
            outputs: outputs.clone(),
            pieces: (0..t.len() - 1).map(piece).collect(),
        }
    }

    pub(crate) fn eval(&self, input: &Ball) -> Ball {
        hull_over(&self.inputs, input, |i| self.pieces[i].eval(input))
    }

    pub(crate) fn inverse(&self, output: &Ball) -> Ball {
        hull_over(&self.outputs, output, |i| self.pieces[i].inverse(output))
    }
}
