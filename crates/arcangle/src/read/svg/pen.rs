//! Collects the segments that path data and shapes draw.

use rug::{Complete, Rational};

use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::base::note::{Note, NoteKind};
use crate::curve::control_points::ControlPoints;
use crate::curve::expander::Expander;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::read::svg::arc::{Arc, Point};
use crate::read::svg::attributes::Matrix;

/// The drawing so far. Its points are those before the matrix.
pub(super) struct Pen<'a> {
    pub(super) expander: Expander<'a>,
    pub(super) matrix: Matrix,
    pub(super) segments: Vec<Segment>,
    /// The segments of elliptical arcs.
    rounded: Vec<usize>,
    closures: Vec<[usize; 2]>,
    pub(super) at: Point,
    /// Where the subpath began, and its first segment.
    start: (Point, usize),
    /// The degree and the last inner control point of the segment just drawn, for `S` and `T`.
    handle: Option<(usize, Point)>,
}

impl<'a> Pen<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        let (matrix, segments, rounded, closures, at, start, handle) = Default::default();
        Self {
            expander: Expander::new(limits),
            matrix,
            segments,
            rounded,
            closures,
            at,
            start,
            handle,
        }
    }

    pub(super) fn move_to(&mut self, point: Point) -> Result<(), Error> {
        (self.start, self.handle, self.at) = ((point.clone(), self.segments.len()), None, point);
        self.at.iter().try_for_each(|x| self.expander.constant(x.clone()).map(drop))
    }

    /// Draws a Bézier segment through these further control points.
    pub(super) fn draw(
        &mut self,
        rest: &[Point],
        weights: Option<[Rational; 3]>,
    ) -> Result<(), Error> {
        let limits = self.expander.limits;
        limits.check(Limit::Segments, self.segments.len() + 1, "the number of segments")?;
        let from = std::mem::replace(&mut self.at, rest[rest.len() - 1].clone());
        let points = [&from].into_iter().chain(rest).map(|point| self.matrix.apply(point));
        self.handle = rest
            .len()
            .checked_sub(2)
            .filter(|_| weights.is_none())
            .map(|i| (rest.len(), rest[i].clone()));
        let points = weights
            .into_iter()
            .fold(ControlPoints::new(points).limits(limits.clone()), ControlPoints::weights);
        self.segments.push(Segment::plain(
            &points.bezier_within(&mut self.expander)?.into(),
            [0.into(), 1.into()],
        ));
        Ok(())
    }

    /// The first control point of a smooth segment: the last one mirrored, or else the pen's place.
    pub(super) fn mirrored(&self, degree: usize) -> Point {
        match &self.handle {
            Some((known, handle)) if *known == degree => {
                [0, 1].map(|i| (&self.at[i] << 1u32).complete() - &handle[i])
            }
            _ => self.at.clone(),
        }
    }

    pub(super) fn arc(&mut self, arc: &Arc) -> Result<(), Error> {
        self.handle = None;
        self.expander.charge(30_000)?;
        match arc.quadratics(&self.at) {
            // SVG draws nothing for an arc that ends where it starts, and a line for a zero radius.
            _ if arc.to == self.at => Ok(()),
            None => self.draw(std::slice::from_ref(&arc.to), None),
            Some(pieces) => pieces.into_iter().try_for_each(|(points, weight)| {
                self.rounded.push(self.segments.len());
                self.draw(&points, Some([1.into(), weight, 1.into()]))
            }),
        }
    }

    pub(super) fn close(&mut self) -> Result<(), Error> {
        let (start, first) = self.start.clone();
        if self.at != start {
            self.draw(&[start], None)?;
        }
        self.closures
            .extend((first < self.segments.len()).then(|| [self.segments.len() - 1, first]));
        (self.start.1, self.handle) = (self.segments.len(), None);
        Ok(())
    }

    /// The curve, unless nothing was drawn.
    pub(super) fn finish(self) -> Option<Shape> {
        let (Self { expander, rounded, closures, .. }, mut shape) =
            (&self, Shape::joined(self.segments.clone()).ok()?);
        if let Some(first) = rounded.first() {
            let text = format!(
                "elliptical arcs became rational quadratics with data rounded to 17 digits ({} in all, from segment {first}); the figures are proved for those",
                rounded.len()
            );
            shape.notes.push(Note::new(NoteKind::Rounded, text));
        }
        Some(Shape {
            rounded: rounded.clone(),
            closures: closures.clone(),
            y_points_down: true,
            limits: expander.limits.clone(),
            ..shape
        })
    }
}
