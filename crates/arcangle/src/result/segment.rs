//! The result of a reparameterization.

use arcangle_algebra::RealAlgebraic;

use crate::algorithm::fit::Fit;
use crate::algorithm::knots::Knot;
use crate::base::note::Note;
use crate::curve::segment::Curve;
use crate::number::real::Real;

/// A map r = φ∘m of N pieces, with its certified figures under the paper's names.
///
/// On a domain other than [0, 1], the figures are those of the curve scaled to [0, 1]. Only the
/// knots T and the values of φ and r are in the user's parameter.
#[derive(Clone, Debug)]
pub struct Reparameterization {
    pub(crate) fit: Fit,
    pub(crate) bounds: Option<[Real; 2]>,
    pub(crate) notes: Vec<Note>,
}

impl Reparameterization {
    /// The curve p.
    pub fn curve(&self) -> &Curve {
        &self.fit.problem.curve
    }

    /// The significant digits of the figures.
    pub fn digits(&self) -> u32 {
        self.fit.figures.digits
    }

    /// N, the number of pieces.
    pub fn pieces(&self) -> usize {
        self.fit.pieces()
    }

    /// μ, the mean speed: the total turning in radians, or the length.
    pub fn mu(&self) -> &Real {
        &self.fit.figures.mu
    }

    /// The uniformity of p. A uniformity is μ² / ∫ω², and 1 means a constant speed.
    pub fn u_original(&self) -> &Real {
        &self.fit.figures.u[0]
    }

    /// The uniformity of p∘φ.
    pub fn u_radical(&self) -> &Real {
        &self.fit.figures.u[1]
    }

    /// The uniformity of p∘r.
    pub fn u_final(&self) -> &Real {
        &self.fit.figures.u[2]
    }

    /// T, the N + 1 knots in the curve's parameter.
    pub fn t(&self) -> &[Real] {
        &self.fit.figures.t
    }

    /// T, exactly.
    pub fn exact_knots(&self) -> impl ExactSizeIterator<Item = &RealAlgebraic> {
        self.fit.knots.iter().map(|knot| &knot.value)
    }

    /// The multiplicity of each knot as a zero of the speed, the paper's μᵢ.
    pub fn multiplicity(&self) -> Vec<u32> {
        self.fit.knots.iter().map(Knot::multiplicity).collect()
    }

    /// S, the N + 1 points that φ maps to T.
    pub fn s(&self) -> &[Real] {
        &self.fit.figures.s
    }

    /// Z, the N + 1 points that m maps to S, and r to T.
    pub fn z(&self) -> &[Real] {
        &self.fit.figures.z
    }

    /// α, the N shape parameters of m.
    pub fn alpha(&self) -> &[Real] {
        &self.fit.figures.alpha
    }

    /// The N integrals Lᵢ of §3.3.
    pub fn l(&self) -> &[Real] {
        &self.fit.figures.l
    }

    /// The N integrals Aᵢ of §3.4.
    pub fn a(&self) -> &[Real] {
        &self.fit.figures.a
    }

    /// The N integrals Bᵢ of §3.4.
    pub fn b(&self) -> &[Real] {
        &self.fit.figures.b
    }

    /// The N integrals Cᵢ of §3.4.
    pub fn c(&self) -> &[Real] {
        &self.fit.figures.c
    }

    /// The N numbers Mᵢ of §3.4. The map m is [`mobius`](Self::mobius).
    pub fn m(&self) -> &[Real] {
        &self.fit.figures.m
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
}
