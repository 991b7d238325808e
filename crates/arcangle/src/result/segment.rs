//! The result for one segment.

use arcangle_algebra::FieldElement;

use crate::algorithm::figures::Uniformity;
use crate::algorithm::knots::Knot;
use crate::base::note::Note;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::result::bounds::SpeedBounds;
use crate::result::exact_knot::ExactKnot;
use crate::result::fit::Fit;

/// One segment of a [`ShapeReparameterization`](crate::ShapeReparameterization): a map r = φ∘m of N
/// pieces, with its certified figures under the paper's names.
///
/// The figures are those of the segment scaled to [0, 1]. On a chart, they are those of the rational
/// curve in the chart's variable. T and the values of φ and r are always in the user's parameter, and
/// so is the original uniformity of sines and cosines.
#[derive(Clone, Debug)]
pub struct SegmentReparameterization {
    pub(crate) fit: Fit,
    pub(crate) bounds: Option<SpeedBounds>,
    pub(crate) notes: Vec<Note>,
}

/// Without bounds and notes.
impl From<Fit> for SegmentReparameterization {
    fn from(fit: Fit) -> Self {
        Self { fit, bounds: None, notes: Vec::new() }
    }
}

impl SegmentReparameterization {
    pub(crate) fn curve(&self) -> &Segment {
        &self.fit.problem.curve
    }

    /// The curve p, on this segment's part of the domain.
    pub fn shape(&self) -> Shape {
        Shape { limits: self.fit.problem.options.limits.clone(), ..self.curve().clone().into() }
    }

    /// The segment's chart as an equation, such as `t = x/(-x + 1)`, if it is on one.
    pub fn chart(&self) -> Option<String> {
        let curve = self.curve();
        Some(format!(
            "{} = {}",
            curve.formula.variable,
            curve.chart.formula(curve.chart_variable())?
        ))
    }

    /// The significant digits of the figures.
    pub fn digits(&self) -> u32 {
        self.fit.figures.digits
    }

    /// N, the number of pieces.
    pub fn pieces(&self) -> usize {
        self.fit.pieces()
    }

    /// μ, the paper's mean speed: the total turning in radians, or the length.
    pub fn mu(&self) -> &Real {
        &self.fit.figures.summary.mu
    }

    /// The uniformity of p.
    pub fn u_original(&self) -> &Real {
        self.fit.figures.summary.u_original.value()
    }

    /// The uniformity of p∘φ.
    pub fn u_radical(&self) -> &Real {
        self.fit.figures.summary.u_radical.value()
    }

    /// The uniformity of p∘r.
    pub fn u_final(&self) -> &Real {
        self.fit.figures.summary.u_final.value()
    }

    /// The uniformity of p, with 1 − u where it is rounded to 1.
    pub fn uniformity_original(&self) -> &Uniformity {
        &self.fit.figures.summary.u_original
    }

    /// The uniformity of p∘φ, with 1 − u where it is rounded to 1.
    pub fn uniformity_radical(&self) -> &Uniformity {
        &self.fit.figures.summary.u_radical
    }

    /// The uniformity of p∘r, with 1 − u where it is rounded to 1.
    pub fn uniformity_final(&self) -> &Uniformity {
        &self.fit.figures.summary.u_final
    }

    /// T, the N + 1 knots in the user's parameter.
    pub fn t(&self) -> &[Extended] {
        &self.fit.figures.t
    }

    /// T, exactly.
    pub fn exact_knots(&self) -> impl ExactSizeIterator<Item = ExactKnot<'_>> {
        let curve = self.curve();
        self.fit.knots.iter().map(move |knot| ExactKnot {
            knot,
            curve,
            offset: FieldElement::default(),
        })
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
        self.bounds.as_ref().map(SpeedBounds::pair)
    }

    /// What a user should know besides the figures.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}
