//! Exact descriptions of where points are. A rule yields them, and [`locate`](super::locate) encloses them.
//!
//! They do not depend on the precision, so a retry finds the very same point again.

use rug::Rational;

use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::chart_value::ChartValue;
use crate::tasks::sample::points::Landmark;

/// The part of one segment between two of its knots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Subarc {
    /// The index of the segment.
    pub(super) segment: usize,
    /// The indices of the knots at its left and its right end.
    pub(super) knots: [usize; 2],
}

/// Where on the curve one point is to be.
#[derive(Debug)]
pub(super) enum PointSpec {
    /// At this z of the whole curve.
    Z(Rational),
    /// After this much turning or length from the curve's start.
    Amount(Parameter),
    /// At one end of a subarc.
    End(Subarc, Side),
    /// After this share of a subarc's amount.
    AmountShare(Subarc, Rational),
    /// After this share of a subarc's length. Its knots are those of the measure of the length.
    LengthShare(Subarc, Rational),
    /// After this share of a subarc's range of the parameter.
    ParameterShare(Subarc, Rational),
    /// At this value of a segment's variable, which may be a landmark.
    Exact { segment: usize, x: ChartValue, landmark: Option<Landmark> },
}

/// The specs of a whole sampling. They are made on demand, since there may be very many.
pub(super) struct PointSpecs {
    /// How many there were at first.
    pub(super) total: u64,
    pub(super) remaining: Box<dyn Iterator<Item = PointSpec> + Send + Sync>,
}

impl PointSpecs {
    pub(super) fn new(
        total: u64,
        specs: impl Iterator<Item = PointSpec> + Send + Sync + 'static,
    ) -> Self {
        Self { total, remaining: Box::new(specs) }
    }

    pub(super) fn listed(specs: Vec<PointSpec>) -> Self {
        Self::new(specs.len() as u64, specs.into_iter())
    }
}
