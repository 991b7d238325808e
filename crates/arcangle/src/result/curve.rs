//! The result for a whole curve.

use itertools::Itertools;

use crate::base::error::Error;
use crate::base::named::for_both;
use crate::base::note::Note;
use crate::base::options::SpeedKind;
use crate::curve::shape::Shape;
use crate::curve::spline::Spline;
use crate::number::real::Real;
use crate::result::segment::{Reparameterization, SegmentReparameterization};
use crate::result::whole::{Totals, Whole};

/// The reparameterization of a [`Shape`].
///
/// Each segment has its own map on its own [0, 1]. In the whole, it takes a share of z in proportion
/// to its √η, which is the best choice, unless the speed is to be continuous between segments. A
/// segment whose speed is zero throughout takes none, unless all are so. The original parameter is
/// shared in proportion to the segments' domains, or equally between two half lines.
#[derive(Clone, Debug)]
pub struct ShapeReparameterization {
    pub(crate) shape: Shape,
    pub(crate) segments: Vec<SegmentReparameterization>,
    pub(crate) totals: Option<Totals>,
}

/// The reparameterization of a [`Spline`]. It shares z as a [`ShapeReparameterization`] does.
#[derive(Clone, Debug)]
pub struct SplineReparameterization {
    result: ShapeReparameterization,
    spline: Spline,
    pub(crate) segments: Vec<Reparameterization>,
}

impl ShapeReparameterization {
    /// The curve.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The speed that was made uniform.
    pub fn speed(&self) -> SpeedKind {
        self.whole().options().speed
    }

    /// The result for each segment or chart.
    pub fn segments(&self) -> &[SegmentReparameterization] {
        &self.segments
    }

    pub(crate) fn whole(&self) -> Whole<'_> {
        Whole {
            segments: &self.segments,
            totals: self.totals.as_ref(),
            y_points_down: self.shape.y_points_down,
        }
    }
}

impl SplineReparameterization {
    /// The curve.
    pub fn spline(&self) -> &Spline {
        &self.spline
    }

    /// The result for each segment.
    pub fn segments(&self) -> &[Reparameterization] {
        &self.segments
    }

    pub(crate) fn whole(&self) -> Whole<'_> {
        self.result.whole()
    }
}

for_both! { SplineReparameterization, ShapeReparameterization => {
    /// The total turning in radians, without corners and cusps, or the total length.
    pub fn mu(&self) -> &Real {
        self.whole().summary()[0]
    }

    /// The uniformity of the whole as given.
    pub fn u_original(&self) -> &Real {
        self.whole().summary()[1]
    }

    /// The uniformity of the whole after each φ, with the best shares for that.
    pub fn u_radical(&self) -> &Real {
        self.whole().summary()[2]
    }

    /// The uniformity of the whole after each r.
    pub fn u_final(&self) -> &Real {
        self.whole().summary()[3]
    }

    /// Where each segment starts in the z of the whole, and then 1.
    pub fn z(&self) -> &[Real] {
        self.whole().z()
    }

    /// Each segment's share of z.
    pub fn share(&self) -> &[Real] {
        self.whole().share()
    }

    /// What a user should know, the segments' own notes included.
    pub fn notes(&self) -> &[Note] {
        self.whole().notes()
    }

    /// A lower and an upper bound of the speed in the z of the whole, if
    /// [`Options::bounds`](crate::Options::bounds) asked for them.
    pub fn speed_bounds(&self) -> Option<(&Real, &Real)> {
        self.whole().bounds().map(|[low, high]| (low, high))
    }
}}

for_both! { Reparameterization, SegmentReparameterization => {
    pub(crate) fn whole(&self) -> Whole<'_> {
        Whole::of(std::slice::from_ref(self.own()))
    }
}}

impl From<SegmentReparameterization> for ShapeReparameterization {
    fn from(result: SegmentReparameterization) -> Self {
        Self { shape: result.shape(), segments: vec![result], totals: None }
    }
}

impl From<Reparameterization> for SplineReparameterization {
    fn from(result: Reparameterization) -> Self {
        Self {
            result: result.own().clone().into(),
            spline: result.curve().clone().into(),
            segments: vec![result],
        }
    }
}

/// Fails unless the coefficients and the ends of the domains are rational.
impl TryFrom<ShapeReparameterization> for SplineReparameterization {
    type Error = Error;

    fn try_from(result: ShapeReparameterization) -> Result<Self, Error> {
        let segments = result.segments.iter().cloned().map(TryInto::try_into).try_collect()?;
        Ok(Self { spline: result.shape.clone().try_into()?, segments, result })
    }
}
