//! One sampled point, as a user reads it. [`evaluate`](super::evaluate) fills it in.

use crate::base::named::named_enum;
use crate::number::extended::Extended;
use crate::number::real::Real;

named_enum! {
    /// What is special about one of the [landmarks](crate::Sampling::landmarks) of a curve.
    Landmark {
        /// The curve starts or ends, also at a gap.
        End = "end",
        /// The curvature changes its sign, or in space has a zero at which the normal reverses.
        Inflection = "inflection",
        /// The tangent reverses.
        Cusp = "cusp",
        /// The size of the curvature stops rising and starts to fall.
        MaxCurvature = "max-curvature",
        /// It stops falling and starts to rise.
        MinCurvature = "min-curvature",
        /// The tangent jumps between two segments.
        Corner = "corner",
        /// Two segments of a spline or a path meet, and none of the above is so.
        Join = "join",
    }
}

/// A point's values in the [columns](crate::Column) that were asked for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct ColumnValues {
    pub(super) tangent: Option<Vec<Real>>,
    pub(super) curvature: Option<Extended>,
    pub(super) signed_curvature: Option<Extended>,
    pub(super) amount: Option<Real>,
    pub(super) d1: Option<Vec<Real>>,
    pub(super) d2: Option<Vec<Real>>,
}

/// One point of a curve. Each number meets the digit contract.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShapeSample {
    pub(super) z: Real,
    pub(super) t: Extended,
    pub(super) point: Vec<Real>,
    pub(super) subpath: usize,
    pub(super) landmark: Option<Landmark>,
    /// Boxed and optional, so that a point without further columns stays small.
    pub(super) columns: Option<Box<ColumnValues>>,
}

impl ShapeSample {
    /// The user's parameter. Each segment of a path continues it from the end of the one before.
    pub fn t(&self) -> &Extended {
        &self.t
    }

    /// The new parameter. Where no map is used, it is the share of the turning or the length so far.
    pub fn z(&self) -> &Real {
        &self.z
    }

    /// The coordinates.
    pub fn point(&self) -> &[Real] {
        &self.point
    }

    /// The unit [tangent](crate::Column::Tangent), if it was asked for. It is zero on a subpath that is one point.
    pub fn tangent(&self) -> Option<&[Real]> {
        self.columns.as_ref()?.tangent.as_deref()
    }

    /// The [curvature](crate::Column::Curvature), if it was asked for.
    pub fn curvature(&self) -> Option<&Extended> {
        self.columns.as_ref()?.curvature.as_ref()
    }

    /// The [signed curvature](crate::Column::SignedCurvature), if it was asked for.
    pub fn signed_curvature(&self) -> Option<&Extended> {
        self.columns.as_ref()?.signed_curvature.as_ref()
    }

    /// [p′](crate::Column::D1), if it was asked for.
    pub fn d1(&self) -> Option<&[Real]> {
        self.columns.as_ref()?.d1.as_deref()
    }

    /// [p″](crate::Column::D2), if it was asked for.
    pub fn d2(&self) -> Option<&[Real]> {
        self.columns.as_ref()?.d2.as_deref()
    }

    /// Its kind, if it is one of the [landmarks](crate::Sampling::landmarks).
    pub fn landmark(&self) -> Option<Landmark> {
        self.landmark
    }

    /// The [amount](crate::Column::Amount) so far, if it was asked for.
    pub fn amount(&self) -> Option<&Real> {
        self.columns.as_ref()?.amount.as_ref()
    }

    /// The number of gaps in the curve before this point.
    pub fn subpath(&self) -> usize {
        self.subpath
    }
}
