//! The result of a reparameterization.

use arcangle_algebra::RealAlgebraic;
use itertools::Itertools;

use crate::algorithm::fit::Fit;
use crate::algorithm::knots::Knot;
use crate::base::error::Error;
use crate::base::named::for_both;
use crate::base::note::Note;
use crate::curve::rational::Curve;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::extended::Extended;
use crate::number::real::Real;

/// A map r = φ∘m of N pieces, with its certified figures under the paper's names.
///
/// On a domain other than [0, 1], the figures are those of the curve scaled to [0, 1]. Only the
/// knots T and the values of φ and r are in the user's parameter.
#[derive(Clone, Debug)]
pub struct Reparameterization {
    segment: SegmentReparameterization,
    curve: Curve,
    t: Vec<Real>,
}

/// A [`Reparameterization`] of one segment of any [`Shape`].
///
/// On a chart, the figures are those of the rational curve in the chart's variable, but T and the
/// values of φ and r are in the user's parameter. So is the original uniformity of sines and cosines.
#[derive(Clone, Debug)]
pub struct SegmentReparameterization {
    pub(crate) fit: Fit,
    pub(crate) bounds: Option<[Real; 2]>,
    pub(crate) notes: Vec<Note>,
}

/// Fails unless the coefficients and the ends of the domain are rational.
impl TryFrom<SegmentReparameterization> for Reparameterization {
    type Error = Error;

    fn try_from(segment: SegmentReparameterization) -> Result<Self, Error> {
        let t = segment.t().iter().filter_map(Extended::finite).cloned().collect();
        Ok(Self { curve: segment.curve().to_curve()?, t, segment })
    }
}

impl Reparameterization {
    pub(crate) fn own(&self) -> &SegmentReparameterization {
        &self.segment
    }

    /// The curve p.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// T, the N + 1 knots in the curve's parameter.
    pub fn t(&self) -> &[Real] {
        &self.t
    }

    /// T, exactly.
    pub fn exact_knots(&self) -> impl ExactSizeIterator<Item = &RealAlgebraic> {
        self.segment
            .fit
            .knots
            .iter()
            .filter_map(|knot| knot.value.as_algebraic())
            .collect_vec()
            .into_iter()
    }
}

impl SegmentReparameterization {
    pub(crate) fn own(&self) -> &Self {
        self
    }

    pub(crate) fn curve(&self) -> &Segment {
        &self.fit.problem.curve
    }

    /// The curve p, on this segment's part of the domain.
    pub fn shape(&self) -> Shape {
        Shape { limits: self.fit.problem.options.limits.clone(), ..self.curve().clone().into() }
    }

    /// T, the N + 1 knots in the user's parameter.
    pub fn t(&self) -> &[Extended] {
        &self.fit.figures.t
    }
}

for_both! { Reparameterization, SegmentReparameterization => {
    /// The significant digits of the figures.
    pub fn digits(&self) -> u32 {
        self.own().fit.figures.digits
    }

    /// N, the number of pieces.
    pub fn pieces(&self) -> usize {
        self.own().fit.pieces()
    }

    /// μ, the mean speed: the total turning in radians, or the length.
    pub fn mu(&self) -> &Real {
        &self.own().fit.figures.mu
    }

    /// The uniformity of p. A uniformity is μ² / ∫ω², and 1 means a constant speed.
    pub fn u_original(&self) -> &Real {
        &self.own().fit.figures.u[0]
    }

    /// The uniformity of p∘φ.
    pub fn u_radical(&self) -> &Real {
        &self.own().fit.figures.u[1]
    }

    /// The uniformity of p∘r.
    pub fn u_final(&self) -> &Real {
        &self.own().fit.figures.u[2]
    }

    /// The multiplicity of each knot as a zero of the speed, the paper's μᵢ.
    pub fn multiplicity(&self) -> Vec<u32> {
        self.own().fit.knots.iter().map(Knot::multiplicity).collect()
    }

    /// S, the N + 1 points that φ maps to T.
    pub fn s(&self) -> &[Real] {
        &self.own().fit.figures.s
    }

    /// Z, the N + 1 points that m maps to S, and r to T.
    pub fn z(&self) -> &[Real] {
        &self.own().fit.figures.z
    }

    /// α, the N shape parameters of m.
    pub fn alpha(&self) -> &[Real] {
        &self.own().fit.figures.alpha
    }

    /// The N integrals Lᵢ of §3.3.
    pub fn l(&self) -> &[Real] {
        &self.own().fit.figures.l
    }

    /// The N integrals Aᵢ of §3.4.
    pub fn a(&self) -> &[Real] {
        &self.own().fit.figures.a
    }

    /// The N integrals Bᵢ of §3.4.
    pub fn b(&self) -> &[Real] {
        &self.own().fit.figures.b
    }

    /// The N integrals Cᵢ of §3.4.
    pub fn c(&self) -> &[Real] {
        &self.own().fit.figures.c
    }

    /// The N numbers Mᵢ of §3.4. The map m is [`mobius`](Self::mobius).
    pub fn m(&self) -> &[Real] {
        &self.own().fit.figures.m
    }

    /// A lower and an upper bound of the speed of p∘r over all of [0, 1], if
    /// [`Options::bounds`](crate::Options::bounds) asked for them.
    ///
    /// They are exact decimals of 7 digits, rounded outward, and within two units of the extremes.
    pub fn speed_bounds(&self) -> Option<(&Real, &Real)> {
        self.own().bounds.as_ref().map(|[low, high]| (low, high))
    }

    /// What a user should know besides the figures.
    pub fn notes(&self) -> &[Note] {
        &self.own().notes
    }
}}
