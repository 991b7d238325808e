//! One segment of p∘r and its speed, in balls.

use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;

use crate::algorithm::moments::Piece;
use crate::algorithm::plan::Plan;
use crate::algorithm::solution::Solution;
use crate::algorithm::speed::Weight;
use crate::base::error::Error;
use crate::curve::segment::BallCurve;
use crate::result::balls::map::{BallMap, Stage};

/// p∘r and its speed, in balls.
#[derive(Clone, Debug)]
pub(crate) struct BallComposed {
    pub(crate) map: BallMap,
    pub(crate) curve: BallCurve,
    pub(crate) weight: Weight,
    /// For each piece, the polynomial q with ω·|dt/dσ| = |q(t)|·√f(t)/|d(t)|.
    pub(crate) numerators: Vec<BallPoly>,
}

impl BallComposed {
    pub(crate) fn new(plan: &Plan, solution: &Solution) -> Result<Self, Error> {
        let problem = &plan.problem;
        let z = &solution.mobius.z;
        let numerator = |i| Piece::new(plan, &solution.t, i).numerator(&problem.speed.g);
        Ok(Self {
            map: BallMap::new(plan, solution, Stage::R, &z.points, &z.steps),
            curve: BallCurve::new(&problem.curve, solution.precision()),
            weight: problem.speed.enclose(solution.precision()),
            numerators: (0..plan.pieces()).map(numerator).try_collect()?,
        })
    }

    /// The speed by the formula of piece i.
    pub(crate) fn speed_on(&self, i: usize, z: &Ball) -> Ball {
        self.speed_at(i, z, &self.map.pieces[i].eval(z))
    }

    /// The same, given the piece's output x at z.
    pub(crate) fn speed_at(&self, i: usize, z: &Ball, x: &Ball) -> Ball {
        self.weight.times(&self.numerators[i], x) * self.map.pieces[i].sigma_slope(z)
    }
}
