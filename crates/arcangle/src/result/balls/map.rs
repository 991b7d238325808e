//! A piecewise map in ball arithmetic.
//!
//! The maps φ, m and r have pieces of one shape. Measured from the piece's anchor, let w ∈ [0, 1] be
//! the input's share of the way. Then σ = w/(w + odds·(1 − w)), x = ᵏ√σ, and the output is
//! origin + step·x. The map φ has odds 1, and m has k = 1.

use arcangle_algebra::IntPoly;
use arcangle_integrate::{Ball, BallPoly};

use crate::algorithm::moments::Piece;
use crate::algorithm::plan::Plan;
use crate::algorithm::solution::Solution;
use crate::base::side::Side;

/// Which of the three maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Phi,
    Mobius,
    R,
}

/// One half of a piece, by the end that it is nearer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Half {
    Anchor,
    Other,
}

/// The angles of a piece that keeps the parameter of sines and cosines, and so has the output
/// tan(start + arc·w) in its chart's variable.
#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    start: Ball,
    pub(crate) arc: Ball,
}

/// The first two derivatives of a function at one point.
#[derive(Clone, Debug)]
pub(crate) struct Jet {
    pub(crate) first: Ball,
    pub(crate) second: Ball,
}

impl Jet {
    /// Those of ᵏ√σ. They are infinite at 0, unless k is 1.
    pub(crate) fn of_root(sigma: &Ball, k: u32) -> Self {
        if k == 1 {
            return Self { first: Ball::from_i64(1, 2), second: Ball::from_i64(0, 2) };
        }
        let first = sigma.root(k) / (sigma * i64::from(k));
        let second = &first * (1 - i64::from(k)) / (sigma * i64::from(k));
        Self { first, second }
    }

    /// Those of this function composed with an inner one, by the chain rule.
    pub(crate) fn after(&self, inner: &Self) -> Self {
        Self {
            first: &self.first * &inner.first,
            second: &self.second * inner.first.square() + &self.first * &inner.second,
        }
    }

    pub(crate) fn scaled(&self, factor: &Ball) -> Self {
        Self { first: &self.first * factor, second: &self.second * factor }
    }

    /// The derivative of order 1 or 2.
    pub(crate) fn of_order(self, order: u32) -> Ball {
        if order == 1 { self.first } else { self.second }
    }
}

/// One piece, seen from its anchor.
#[derive(Clone, Debug)]
pub(crate) struct BallPiece {
    /// The end that is the anchor.
    pub(crate) side: Side,
    /// The degree k of the radical.
    pub(crate) power: u32,
    pub(crate) odds: Ball,
    /// If it has one, σ is sin(arc·w)/(sin(arc·w) + odds·sin(arc·(1 − w))).
    pub(crate) sweep: Option<Sweep>,
    /// The input at the anchor.
    start: Ball,
    /// The signed way from there to the other end.
    length: Ball,
    /// The output at the anchor.
    pub(crate) origin: Ball,
    /// The signed way from there to the other end.
    pub(crate) step: Ball,
}

impl BallPiece {
    /// The input's share w of the way.
    fn share(&self, input: &Ball) -> Ball {
        (input - &self.start) / &self.length
    }

    /// The denominator w + odds·(1 − w) of σ.
    fn denominator(&self, w: &Ball) -> Ball {
        w - &self.odds * (w - 1)
    }

    /// The output at σ.
    pub(crate) fn at_sigma(&self, sigma: Ball) -> Ball {
        let x = if self.power == 1 { sigma } else { sigma.root(self.power) };
        &self.step * x + &self.origin
    }

    pub(crate) fn eval(&self, input: &Ball) -> Ball {
        let w = self.share(input);
        // Beside a knot the input can be wide for a short piece, but w and σ are in [0, 1] all the same.
        let within_unit = |x: Ball| {
            if x.log2_radius() < 0 {
                x
            } else {
                Ball::from_bounds(&0.into(), &1.into(), x.precision())
            }
        };
        match &self.sweep {
            Some(Sweep { start, arc }) => (within_unit(w) * arc + start).tan(),
            None => self.at_sigma(within_unit(&w / self.denominator(&w))),
        }
    }

    /// |dσ/d input|.
    pub(crate) fn sigma_slope(&self, input: &Ball) -> Ball {
        match &self.sweep {
            Some(sweep) => {
                (self.eval(input).square() + 1) * &sweep.arc / (&self.step * &self.length)
            }
            None => {
                &self.odds / (self.denominator(&self.share(input)).square() * self.length.abs())
            }
        }
    }

    /// The derivatives of σ by the input. The piece must have no sweep.
    pub(crate) fn sigma_jet(&self, input: &Ball) -> Jet {
        let denominator = self.denominator(&self.share(input));
        let first = &self.odds / (denominator.square() * &self.length);
        let second = (&first * (&self.odds - 1)).shift(1) / (denominator * &self.length);
        Jet { first, second }
    }

    /// The derivatives of the output by the input. They are infinite where a radical starts.
    pub(crate) fn jet(&self, input: &Ball) -> Jet {
        if let Some(sweep) = &self.sweep {
            let output = self.eval(input);
            let rate = &sweep.arc / &self.length;
            let first = (output.square() + 1) * &rate;
            return Jet { second: (&first * output * rate).shift(1), first };
        }
        let w = self.share(input);
        let sigma = &w / self.denominator(&w);
        Jet::of_root(&sigma, self.power).after(&self.sigma_jet(input)).scaled(&self.step)
    }

    /// The derivatives of the input by the output, where that is a share x of the step from the anchor.
    pub(crate) fn inverse_jet(&self, x: &Ball) -> Jet {
        if let Some(sweep) = &self.sweep {
            let output = x * &self.step + &self.origin;
            let circle = output.square() + 1;
            let first = &self.length / (&sweep.arc * &circle);
            return Jet { second: -(&first * output).shift(1) / circle, first };
        }
        let k = self.power;
        let sigma = Jet {
            first: x.pow(k - 1) * i64::from(k) / &self.step,
            second: x.pow(k.saturating_sub(2)) * i64::from(k * (k - 1)) / self.step.square(),
        };
        // w is odds·σ over this.
        let denominator = (&self.odds - 1) * x.pow(k) + 1;
        let first = &self.odds * &self.length / denominator.square();
        let second = -(&first * (&self.odds - 1)).shift(1) / denominator;
        Jet { first, second }.after(&sigma)
    }

    /// dσ/dw as a polynomial in x, and the constant that divides it.
    pub(crate) fn rate_in_x(&self) -> (BallPoly, Ball) {
        let precision = self.step.precision();
        if let Some(sweep) = &self.sweep {
            // It is (1 + output²)·arc/step.
            let circle = BallPoly::from_int_poly(&IntPoly::new([1, 0, 1]), precision);
            return (circle.recentered(&self.origin, &self.step), &self.step / &sweep.arc);
        }
        // It is (1 + (odds − 1)·xᵏ)²/odds.
        let mut coeffs = vec![Ball::from_i64(0, precision); self.power as usize + 1];
        coeffs[0] = Ball::from_i64(1, precision);
        coeffs[self.power as usize] = &self.odds - 1;
        let linear = BallPoly::new(coeffs);
        (&linear * &linear, self.odds.clone())
    }

    /// The input at which the output is a share v of the step away from one end: the nearer end of
    /// the piece's inputs, and the distance from that. The piece must have no sweep.
    pub(crate) fn input_at(&self, half: Half, v: &Ball) -> (Side, Ball) {
        let x = if half == Half::Anchor { v.clone() } else { -(v - 1) };
        let rest = if half == Half::Anchor { -(v - 1) } else { v.clone() };
        // w and 1 − w are in proportion to these, and 1 − xᵏ = (1 − x)·(1 + x + … + xᵏ⁻¹).
        let near = x.pow(self.power) * &self.odds;
        let far = (1..self.power).fold(rest.clone(), |sum, _| sum * &x + &rest);
        let both = &near + &far;
        if (&near - &far).is_positive() {
            (self.side.other(), far / both * self.length.abs())
        } else {
            (self.side, near / both * self.length.abs())
        }
    }

    pub(crate) fn inverse(&self, output: &Ball) -> Ball {
        let w = match &self.sweep {
            Some(Sweep { start, arc }) => (output.atan() - start) / arc,
            None => {
                let sigma = ((output - &self.origin) / &self.step).pow(self.power);
                let near = &sigma * &self.odds;
                &near / (&near - (sigma - 1))
            }
        };
        w * &self.length + &self.start
    }
}

/// One of the three maps on one segment. On a chart, φ and r give the chart's variable.
#[derive(Clone, Debug)]
pub(crate) struct BallMap {
    pub(crate) stage: Stage,
    pub(crate) inputs: Vec<Ball>,
    pub(crate) outputs: Vec<Ball>,
    pub(crate) pieces: Vec<BallPiece>,
}

/// The intervals between rising `points` that x is not proved to miss.
pub(crate) fn candidates(points: &[Ball], x: &Ball) -> impl Iterator<Item = usize> {
    // The bisection only ever moves past a point that is proved to be below x.
    let mut first = 0;
    let mut end = points.len() - 1;
    while first < end {
        let middle = (first + end) / 2;
        if (x - &points[middle + 1]).is_positive() { first = middle + 1 } else { end = middle }
    }
    (first..points.len() - 1).take_while(move |&i| !(x - &points[i]).is_negative())
}

/// The hull of some balls, or the whole line at this precision if there is none.
pub(crate) fn hull(values: impl IntoIterator<Item = Ball>, precision: u32) -> Ball {
    values.into_iter().reduce(|a, b| a.hull(&b)).unwrap_or_else(|| Ball::whole(precision))
}

/// The hull of `value` over the intervals that x may lie in.
pub(crate) fn hull_over(points: &[Ball], x: &Ball, value: impl FnMut(usize) -> Ball) -> Ball {
    hull(candidates(points, x).map(value), x.precision())
}

impl BallMap {
    /// The map on these inputs and their steps, which are in proportion to S for φ, and else to Z.
    pub(crate) fn new(
        plan: &Plan,
        solution: &Solution,
        stage: Stage,
        inputs: &[Ball],
        steps: &[Ball],
    ) -> Self {
        let Solution { t, s, mobius, .. } = solution;
        let outputs = if stage == Stage::Mobius { &s.points } else { t };
        let sweeps = stage != Stage::Mobius
            && plan.problem.keeps_parameter
            && !plan.problem.curve.is_plain();
        let piece = |i: usize| {
            // Every piece starts out as one of m.
            let mut piece = BallPiece {
                side: Side::Left,
                power: 1,
                odds: mobius.odds[i].clone(),
                sweep: None,
                start: inputs[i].clone(),
                length: steps[i].clone(),
                origin: outputs[i].clone(),
                step: s.steps[i].clone(),
            };
            if stage == Stage::Mobius {
                return piece;
            }
            let anchored = Piece::new(plan, t, i);
            piece.power = anchored.order + 1;
            piece.origin = anchored.origin().clone();
            piece.step = anchored.step();
            if stage == Stage::Phi {
                piece.odds = Ball::from_i64(1, solution.precision());
            }
            if sweeps {
                // The odds are the quotient of the cosines at the ends.
                piece.odds = ((t[i + 1].square() + 1) / (t[i].square() + 1)).sqrt();
                let start = t[i].atan();
                piece.sweep = Some(Sweep { arc: t[i + 1].atan() - &start, start });
            }
            if anchored.side == Side::Right {
                piece.side = Side::Right;
                piece.odds = piece.odds.recip();
                piece.start = inputs[i + 1].clone();
                piece.length = -&steps[i];
            }
            piece
        };
        Self {
            stage,
            inputs: inputs.to_vec(),
            outputs: outputs.clone(),
            pieces: (0..plan.pieces()).map(piece).collect(),
        }
    }

    /// The affine map from [0, 1] onto the interval between two outputs.
    pub(crate) fn affine(stage: Stage, [from, to]: [Ball; 2]) -> Self {
        let [zero, one] = [0, 1].map(|n| Ball::from_i64(n, to.precision()));
        let piece = BallPiece {
            side: Side::Left,
            power: 1,
            odds: one.clone(),
            sweep: None,
            start: zero.clone(),
            length: one.clone(),
            origin: from.clone(),
            step: &to - &from,
        };
        Self { stage, inputs: vec![zero, one], outputs: vec![from, to], pieces: vec![piece] }
    }

    /// The inverse of a map m. It is a Möbius map too, with the reciprocal odds.
    pub(crate) fn inverted(self) -> Self {
        let invert = |piece: BallPiece| BallPiece {
            odds: piece.odds.recip(),
            start: piece.origin,
            length: piece.step,
            origin: piece.start,
            step: piece.length,
            ..piece
        };
        let pieces = self.pieces.into_iter().map(invert).collect();
        Self { inputs: self.outputs, outputs: self.inputs, pieces, ..self }
    }

    pub(crate) fn eval(&self, input: &Ball) -> Ball {
        hull_over(&self.inputs, input, |i| self.pieces[i].eval(input))
    }

    pub(crate) fn inverse(&self, output: &Ball) -> Ball {
        hull_over(&self.outputs, output, |i| self.pieces[i].inverse(output))
    }
}
