//! Curves of several segments.

use crate::base::error::Error;
use crate::base::note::Note;
use crate::curve::segment::Curve;

/// One or more curves of one dimension, traversed in order: a B-spline's spans, or a path.
///
/// The segments need not join. They are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spline {
    pub(super) segments: Vec<Curve>,
    /// What reading the input had to say.
    pub(crate) notes: Vec<Note>,
    /// The segments whose data is rounded, in rising order.
    pub(crate) rounded: Vec<usize>,
    /// The last and the first segment of each closed subpath.
    pub(crate) closures: Vec<[usize; 2]>,
    pub(crate) y_points_down: bool,
}

impl Spline {
    /// Fails if there is no segment, or if the dimensions differ.
    pub fn new(segments: impl IntoIterator<Item = Curve>) -> Result<Self, Error> {
        let mut segments = segments.into_iter();
        let mut spline = Self::from(
            segments.next().ok_or_else(|| Error::invalid("a spline needs at least one segment"))?,
        );
        spline.segments.extend(segments);
        match spline
            .segments
            .iter()
            .position(|curve| curve.coordinates().len() != spline.dimension())
        {
            Some(i) => {
                Err(Error::invalid(format!("segment {i} has another dimension than segment 0")))
            }
            None => Ok(spline),
        }
    }

    /// The segments.
    pub fn segments(&self) -> &[Curve] {
        &self.segments
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.segments[0].coordinates().len()
    }

    /// Whether the coordinates came from SVG, whose y axis points down.
    pub fn y_points_down(&self) -> bool {
        self.y_points_down
    }

    /// Puts a single segment on [a, b]. Fails for several segments, or unless a < b.
    pub fn with_domain(
        mut self,
        a: impl Into<rug::Rational>,
        b: impl Into<rug::Rational>,
    ) -> Result<Self, Error> {
        match self.segments.pop() {
            Some(curve) if self.segments.is_empty() => {
                Ok(Self { segments: vec![curve.with_domain(a, b)?], ..self })
            }
            _ => Err(Error::invalid(
                "a domain applies to a single curve, but this one has several segments",
            )),
        }
    }

    /// Whether segment i starts elsewhere than the one before it ends.
    pub(crate) fn jumps_before(&self, i: usize) -> Result<bool, Error> {
        let Some(before) = i.checked_sub(1).map(|k| &self.segments[k]) else { return Ok(false) };
        Ok(before.point(before.domain().1)?
            != self.segments[i].point(self.segments[i].domain().0)?)
    }
}

impl From<Curve> for Spline {
    fn from(curve: Curve) -> Self {
        Self {
            segments: vec![curve],
            notes: Vec::new(),
            rounded: Vec::new(),
            closures: Vec::new(),
            y_points_down: false,
        }
    }
}
