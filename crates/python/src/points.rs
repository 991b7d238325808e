//! Certified numbers and points, as the text that Python gets.

use arcangle::{Error, Extended, Landmark, Limit, Limits, Real, ShapeSample, ShapeSamples};
use pyo3::prelude::*;

/// What a number counts for beyond the digits of its midpoint: its radius and its separators.
pub(crate) const BYTES_BESIDE_MIDPOINT: u64 = 10;

/// A certified number. Python gets a dict, as in a JSON record.
#[derive(Default, IntoPyObject)]
pub(crate) struct Enclosure {
    mid: String,
    rad: String,
}

impl From<&Real> for Enclosure {
    fn from(x: &Real) -> Self {
        Self { mid: x.to_string(), rad: x.radius_text() }
    }
}

impl From<&Extended> for Enclosure {
    fn from(x: &Extended) -> Self {
        Self { mid: x.to_string(), rad: x.radius_text() }
    }
}

/// One point, with the columns that were asked for. Python gets a dict.
#[derive(Default, IntoPyObject)]
struct Point {
    z: Enclosure,
    t: Enclosure,
    coordinates: Vec<Enclosure>,
    subpath: usize,
    tangent: Option<Vec<Enclosure>>,
    curvature: Option<Enclosure>,
    amount: Option<Enclosure>,
    signed_curvature: Option<Enclosure>,
    d1: Option<Vec<Enclosure>>,
    d2: Option<Vec<Enclosure>>,
    kind: Option<&'static str>,
}

impl Point {
    fn new(sample: &ShapeSample) -> Self {
        let vector = |coordinates: &[Real]| coordinates.iter().map(Enclosure::from).collect();
        Self {
            z: sample.z().into(),
            t: sample.t().into(),
            coordinates: vector(sample.point()),
            subpath: sample.subpath(),
            tangent: sample.tangent().map(vector),
            curvature: sample.curvature().map(Enclosure::from),
            amount: sample.amount().map(Enclosure::from),
            signed_curvature: sample.signed_curvature().map(Enclosure::from),
            d1: sample.d1().map(vector),
            d2: sample.d2().map(vector),
            kind: sample.landmark().map(Landmark::name),
        }
    }

    fn bytes(&self) -> u64 {
        let numbers = [&self.z, &self.t]
            .into_iter()
            .chain(&self.coordinates)
            .chain([&self.tangent, &self.d1, &self.d2].into_iter().flatten().flatten())
            .chain(&self.curvature)
            .chain(&self.signed_curvature)
            .chain(&self.amount);
        numbers.map(|x| x.mid.len() as u64 + BYTES_BESIDE_MIDPOINT).sum()
    }
}

/// All the points of a sampling, and its notes. Python gets a dict.
#[derive(IntoPyObject)]
pub(crate) struct Points {
    points: Vec<Point>,
    notes: Vec<String>,
}

impl Points {
    /// One empty point, whose conversion names every field.
    pub(crate) fn placeholder() -> Self {
        Self { points: vec![Point::default()], notes: Vec::new() }
    }

    /// Unlike the command line, this holds all the points at once. So it fails as soon as one of them
    /// shows that they would be too large.
    pub(crate) fn collect(samples: ShapeSamples, limits: &Limits) -> Result<Self, Error> {
        let notes = samples.notes().iter().map(ToString::to_string).collect();
        let total = samples.total();
        let mut points = Vec::new();
        for sample in samples {
            let point = Point::new(&sample?);
            let estimate = total.saturating_mul(point.bytes());
            limits.check(Limit::ResultBytes, estimate, "the number of bytes in the points")?;
            points.push(point);
        }
        Ok(Self { points, notes })
    }
}
