//! The result of a reparameterization.

use std::sync::Arc;

use arcangle_algebra::RealAlgebraic;

use crate::certify::{Attempt, Retry, certify};
use crate::figures::Figures;
use crate::knots::Knot;
use crate::map::Stage;
use crate::problem::Problem;
use crate::solution::Solution;
use crate::{Composed, Curve, Error, Map, Note, Real};

/// A map r = φ∘m of N pieces, with its certified figures under the paper's names.
///
/// On a domain other than [0, 1], the figures are those of the curve scaled to [0, 1]. Only the
/// knots T and the values of φ and r are in the user's parameter.
#[derive(Clone, Debug)]
pub struct Reparameterization {
    pub(crate) problem: Arc<Problem>,
    pub(crate) knots: Vec<Knot>,
    pub(crate) figures: Figures,
    pub(crate) bounds: Option<[Real; 2]>,
    pub(crate) notes: Vec<Note>,
    /// The balls behind the figures, unless those were read from a file.
    pub(crate) solution: Option<Arc<Solution>>,
    /// The guard bits that proved the figures.
    pub(crate) guard: u32,
}

impl Reparameterization {
    /// The curve p.
    pub fn curve(&self) -> &Curve {
        &self.problem.curve
    }

    /// The significant digits of the figures.
    pub fn digits(&self) -> u32 {
        self.figures.digits
    }

    /// N, the number of pieces.
    pub fn pieces(&self) -> usize {
        self.knots.len() - 1
    }

    /// μ, the mean speed: the total turning in radians, or the length.
    pub fn mu(&self) -> &Real {
        &self.figures.mu
    }

    /// The uniformity of p. A uniformity is μ² / ∫ω², and 1 means a constant speed.
    pub fn u_original(&self) -> &Real {
        &self.figures.u[0]
    }

    /// The uniformity of p∘φ.
    pub fn u_radical(&self) -> &Real {
        &self.figures.u[1]
    }

    /// The uniformity of p∘r.
    pub fn u_final(&self) -> &Real {
        &self.figures.u[2]
    }

    /// T, the N + 1 knots in the curve's parameter.
    pub fn t(&self) -> &[Real] {
        &self.figures.t
    }

    /// T, exactly.
    pub fn exact_knots(&self) -> impl ExactSizeIterator<Item = &RealAlgebraic> {
        self.knots.iter().map(|knot| &knot.value)
    }

    /// The multiplicity of each knot as a zero of the speed, the paper's μᵢ.
    pub fn multiplicity(&self) -> Vec<u32> {
        self.knots.iter().map(Knot::multiplicity).collect()
    }

    /// S, the N + 1 points that φ maps to T.
    pub fn s(&self) -> &[Real] {
        &self.figures.s
    }

    /// Z, the N + 1 points that m maps to S, and r to T.
    pub fn z(&self) -> &[Real] {
        &self.figures.z
    }

    /// α, the N shape parameters of m.
    pub fn alpha(&self) -> &[Real] {
        &self.figures.alpha
    }

    /// The N integrals Lᵢ of §3.3.
    pub fn l(&self) -> &[Real] {
        &self.figures.l
    }

    /// The N integrals Aᵢ of §3.4.
    pub fn a(&self) -> &[Real] {
        &self.figures.a
    }

    /// The N integrals Bᵢ of §3.4.
    pub fn b(&self) -> &[Real] {
        &self.figures.b
    }

    /// The N integrals Cᵢ of §3.4.
    pub fn c(&self) -> &[Real] {
        &self.figures.c
    }

    /// The N numbers Mᵢ of §3.4. The map m is [`mobius`](Self::mobius).
    pub fn m(&self) -> &[Real] {
        &self.figures.m
    }

    /// A lower and an upper bound of the speed of p∘r over all of [0, 1], if
    /// [`Options::bounds`](crate::Options::bounds) asked for them.
    ///
    /// They are exact decimals of 7 digits, rounded outward, and within two units of the extremes.
    pub fn speed_bounds(&self) -> Option<(&Real, &Real)> {
        self.bounds.as_ref().map(|[low, high]| (low, high))
    }

    /// What a user should know besides the figures.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The piecewise radical map φ, from s to t.
    pub fn phi(&self) -> Result<Map, Error> {
        Map::new(self, Stage::Phi)
    }

    /// The piecewise Möbius map m, from z to s.
    pub fn mobius(&self) -> Result<Map, Error> {
        Map::new(self, Stage::Mobius)
    }

    /// The reparameterization r = φ∘m, from z to t.
    pub fn r(&self) -> Result<Map, Error> {
        Map::new(self, Stage::R)
    }

    /// The reparameterized curve p∘r.
    pub fn composed(&self) -> Result<Composed, Error> {
        Composed::new(self)
    }

    /// The solution at the attempt's precision or better.
    pub(crate) fn solution(&self, attempt: &Attempt<'_>) -> Result<Arc<Solution>, Error> {
        match &self.solution {
            Some(solution) if solution.t[0].precision() >= attempt.precision() => {
                Ok(Arc::clone(solution))
            }
            _ => Ok(Arc::new(Solution::new(&self.problem, &self.knots, attempt)?)),
        }
    }

    /// Certifies something more about this result, starting from the precision that proved it.
    pub(crate) fn certify<T>(
        &self,
        digits: u32,
        mut compute: impl FnMut(&Solution, &Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        certify(&self.problem.options, digits, self.guard, |attempt| {
            compute(&*self.solution(attempt)?, attempt)
        })
    }
}
