//! One sampled point.

use crate::base::error::Error;
use crate::base::named::for_both;
use crate::number::extended::Extended;
use crate::number::real::Real;

/// One point of a curve. Each number meets the digit contract.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    z: Real,
    t: Real,
    point: Vec<Real>,
    subpath: usize,
}

/// A [`Sample`] of any [`Shape`](crate::Shape), whose parameter may be infinite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShapeSample {
    pub(super) z: Real,
    pub(super) t: Extended,
    pub(super) point: Vec<Real>,
    pub(super) subpath: usize,
}

impl Sample {
    /// The curve's parameter. Each segment continues it from the end of the one before.
    pub fn t(&self) -> &Real {
        &self.t
    }
}

impl ShapeSample {
    /// The user's parameter. Each segment of a path continues it from the end of the one before.
    pub fn t(&self) -> &Extended {
        &self.t
    }

    pub(super) fn finite(self) -> Result<Sample, Error> {
        let Self { z, t: Extended::Finite(t), point, subpath } = self else {
            return Err(Error::invalid("the parameter is infinite"));
        };
        Ok(Sample { z, t, point, subpath })
    }
}

for_both! { Sample, ShapeSample => {
    /// The new parameter. For exact and bounded turning, it is the share of the turning so far.
    pub fn z(&self) -> &Real {
        &self.z
    }

    /// The coordinates.
    pub fn point(&self) -> &[Real] {
        &self.point
    }

    /// The number of gaps in the curve before this point.
    pub fn subpath(&self) -> usize {
        self.subpath
    }
}}
