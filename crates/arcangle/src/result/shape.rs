//! The result for a whole curve.

use itertools::{Itertools, izip};
use once_cell::race::OnceBox;
use rug::Rational;

use crate::algorithm::figures::{Summary, Uniformity};
use crate::algorithm::solution::sum;
use crate::base::error::Error;
use crate::base::note::Note;
use crate::base::options::{Options, SpeedKind};
use crate::curve::shape::Shape;
use crate::number::certify::certify;
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::result::bounds::SpeedBounds;
use crate::result::exact_knot::ExactKnot;
use crate::result::fit::Fit;
use crate::result::fits::Fits;
use crate::result::segment::SegmentReparameterization;

/// The version of the JSON that a result is saved as.
pub(crate) const SCHEMA: u32 = 1;

/// What several segments have beyond their own results.
#[derive(Clone, Debug)]
pub(crate) struct Totals {
    pub(crate) summary: Summary,
    /// Where each segment starts in the z of the whole, and then 1.
    pub(crate) z: Vec<Real>,
    pub(crate) share: Vec<Real>,
    pub(crate) bounds: Option<SpeedBounds>,
    pub(crate) notes: Vec<Note>,
}

impl Totals {
    /// The figures, without bounds and notes.
    pub(crate) fn new(fits: &Fits, options: &Options) -> Result<Self, Error> {
        let least_guard = fits.iter().map(|fit| fit.guard).min().unwrap_or(0);
        let is_constant = |fit: &Fit| fit.problem.has_constant_speed;
        // Sines and cosines of a constant speed, which is the same on all their charts.
        let is_one_constant =
            fits.iter().all(|fit| is_constant(fit) && !fit.problem.curve.is_plain());
        let is_kept = fits[0].problem.keeps_parameter;
        certify(options, options.digits, least_guard, |attempt| {
            let solutions = fits.solutions(attempt)?;
            let mu = attempt.round(&sum(solutions.iter().map(|x| &x.mu)))?;
            let summary = if is_one_constant && is_kept {
                Summary::uniform(mu, attempt)?
            } else {
                let [original, radical, after] = fits.uniformities(&solutions, attempt.precision());
                // Constant speeds become one constant in the best shares.
                let is_uniform = solutions.iter().all(|x| x.mobius.is_uniform);
                Summary {
                    mu,
                    u_original: Uniformity::round(&original, is_one_constant, attempt)?,
                    u_radical: Uniformity::round(&radical, is_uniform, attempt)?,
                    u_final: Uniformity::round(&after, is_uniform && !is_kept, attempt)?,
                }
            };
            let shares = fits.shares(&solutions);
            let z = attempt.round_all(&shares.points)?;
            let share = attempt.round_all(&shares.steps)?;
            Ok(Self { summary, z, share, bounds: None, notes: Vec::new() })
        })
    }
}

/// The reparameterization r of a [`Shape`], with its certified figures.
///
/// | For | Call |
/// | --- | --- |
/// | the figures | [`mu`](Self::mu), [`u_final`](Self::u_final), and those of each of the [`segments`](Self::segments) |
/// | the map and the new curve | [`r`](Self::r), [`composed`](Self::composed), [`sample`](Self::sample) |
/// | other programs | [`script`](Self::script), [`plot`](Self::plot), [`to_json`](Self::to_json) |
/// | a check | [`explain`](Self::explain), [`prove`](Self::prove), [`verify`](crate::verify) |
///
/// Each segment has its own map on its own [0, 1]. In the whole, it takes a share of z in proportion
/// to its √η, which is the best choice, unless the speed is to be continuous between segments. A
/// segment whose speed is zero throughout takes none, unless all are so. The original parameter is
/// shared in proportion to the segments' domains, or equally between two half lines, and a curve that
/// keeps its parameter keeps those shares.
#[derive(Clone, Debug)]
pub struct ShapeReparameterization {
    pub(crate) shape: Shape,
    pub(crate) segments: Vec<SegmentReparameterization>,
    /// A single segment is its own total.
    pub(crate) totals: Option<Totals>,
}

/// 0 and 1, between which a single segment runs.
pub(crate) fn unit_interval() -> &'static [Real; 2] {
    static ENDS: OnceBox<[Real; 2]> = OnceBox::new();
    let exact = |end: i32| Real::exact(Decimal { mantissa: end.into(), exponent: 0 });
    ENDS.get_or_init(|| Box::new([0, 1].map(exact)))
}

impl ShapeReparameterization {
    pub(crate) fn fits(&self) -> Fits {
        self.segments.iter().map(|segment| segment.fit.clone()).collect()
    }

    /// The options of the first segment.
    pub(crate) fn options(&self) -> &Options {
        &self.segments[0].fit.problem.options
    }

    pub(crate) fn summary(&self) -> &Summary {
        self.totals.as_ref().map_or(&self.segments[0].fit.figures.summary, |totals| &totals.summary)
    }

    pub(crate) fn bounds(&self) -> Option<&SpeedBounds> {
        self.totals.as_ref().map_or(&self.segments[0].bounds, |totals| &totals.bounds).as_ref()
    }

    /// The curve.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The speed that was made uniform.
    pub fn speed(&self) -> SpeedKind {
        self.options().speed
    }

    /// The [radius](Options::radius) of a blended speed, as it was given or chosen.
    pub fn radius(&self) -> Option<&Rational> {
        self.options().radius.as_ref()
    }

    /// The significant digits of the figures.
    pub fn digits(&self) -> u32 {
        self.segments[0].digits()
    }

    /// The result for each segment or chart, with its T, S, Z and α.
    pub fn segments(&self) -> &[SegmentReparameterization] {
        &self.segments
    }

    /// The number of pieces, over all segments.
    pub fn pieces(&self) -> usize {
        self.segments.iter().map(SegmentReparameterization::pieces).sum()
    }

    /// The knots of all segments, exactly and in the parameter that [`r`](Self::r) gives. One at
    /// which two segments meet is listed once, so there is one more than there are pieces.
    pub fn exact_knots(&self) -> impl ExactSizeIterator<Item = ExactKnot<'_>> {
        let offsets = Shape::offsets(&self.shape.segments);
        let knots = izip!(0.., &self.segments, offsets).flat_map(|(i, segment, offset)| {
            let own = segment.exact_knots().skip(usize::from(i > 0));
            own.map(move |knot| ExactKnot { offset: offset.clone(), ..knot })
        });
        knots.collect_vec().into_iter()
    }

    /// The total turning in radians, without corners and cusps, or the integral of another speed.
    pub fn mu(&self) -> &Real {
        &self.summary().mu
    }

    /// The uniformity of the whole as given. On an infinite domain, that is in the charts' variable.
    pub fn u_original(&self) -> &Real {
        self.summary().u_original.value()
    }

    /// The uniformity of the whole after each φ, with the best shares for that.
    pub fn u_radical(&self) -> &Real {
        self.summary().u_radical.value()
    }

    /// The uniformity of the whole after each r.
    pub fn u_final(&self) -> &Real {
        self.summary().u_final.value()
    }

    /// The uniformity of p, with 1 − u where it is rounded to 1.
    pub fn uniformity_original(&self) -> &Uniformity {
        &self.summary().u_original
    }

    /// The uniformity of p∘φ, with 1 − u where it is rounded to 1.
    pub fn uniformity_radical(&self) -> &Uniformity {
        &self.summary().u_radical
    }

    /// The uniformity of p∘r, with 1 − u where it is rounded to 1.
    pub fn uniformity_final(&self) -> &Uniformity {
        &self.summary().u_final
    }

    /// Where each segment starts in the z of the whole, and then 1. The paper's Z is
    /// [a segment's own](SegmentReparameterization::z).
    pub fn z(&self) -> &[Real] {
        self.totals.as_ref().map_or(&unit_interval()[..], |totals| &totals.z)
    }

    /// Each segment's share of z.
    pub fn share(&self) -> &[Real] {
        self.totals.as_ref().map_or(&unit_interval()[1..], |totals| &totals.share)
    }

    /// What a user should know, the segments' own notes included.
    pub fn notes(&self) -> &[Note] {
        self.totals.as_ref().map_or(&self.segments[0].notes, |totals| &totals.notes)
    }

    /// A lower and an upper bound of the speed in the z of the whole, if
    /// [`Options::bounds`](crate::Options::bounds) asked for them.
    pub fn speed_bounds(&self) -> Option<(&Real, &Real)> {
        self.bounds().map(SpeedBounds::pair)
    }
}

impl From<SegmentReparameterization> for ShapeReparameterization {
    fn from(result: SegmentReparameterization) -> Self {
        Self { shape: result.shape(), segments: vec![result], totals: None }
    }
}
