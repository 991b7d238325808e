//! SVG path data. `svgtypes` reads the grammar; the numbers are then taken from the text, exactly.

use itertools::Itertools;
use rug::{Complete, Rational};
use svgtypes::{PathParser, PathSegment};

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::curve::control_points::ControlPoints;
use crate::curve::expander::Expander;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::curve::spline::Spline;
use crate::read::arc::{Arc, Point};
use crate::read::formula::lexer::decimal_length;
use crate::read::parser::Parser;

/// Walks through the text in step with the parser, which gives only rounded doubles.
struct Numbers<'a> {
    text: &'a str,
    offset: usize,
    parser: &'a Parser,
}

impl Numbers<'_> {
    fn skip(&mut self) -> &str {
        let rest = &self.text[self.offset..];
        self.offset +=
            rest.find(|c: char| c.is_ascii_digit() || "+-.".contains(c)).unwrap_or(rest.len());
        &self.text[self.offset..]
    }

    /// An arc's flag is one digit, and needs no separator after it.
    fn flag(&mut self) {
        self.offset += self.skip().len().min(1);
    }

    fn number(&mut self) -> Result<Rational, Error> {
        let rest = self.skip();
        let sign = usize::from(rest.starts_with(['+', '-']));
        let length = sign + decimal_length(&rest[sign..]);
        let (text, start) = (self.text, self.offset);
        self.offset += length;
        self.parser
            .plain_number(&text[start..self.offset])
            .map_err(|error| error.pointing(text, start))
    }

    fn point(&mut self, origin: &Point) -> Result<Point, Error> {
        Ok([self.number()? + &origin[0], self.number()? + &origin[1]])
    }
}

/// The path so far.
struct Pen<'a> {
    expander: Expander<'a>,
    segments: Vec<Segment>,
    rounded: Vec<usize>,
    closures: Vec<[usize; 2]>,
    at: Point,
    /// Where the subpath began, and its first segment.
    start: (Point, usize),
    /// The degree and the last inner control point of the segment just drawn, for `S` and `T`.
    handle: Option<(usize, Point)>,
}

impl Pen<'_> {
    /// Draws a Bézier segment through these further control points.
    fn draw(&mut self, rest: &[Point], weight: Option<Rational>) -> Result<(), Error> {
        let limits = self.expander.limits;
        limits.check(Limit::Segments, self.segments.len() + 1, "the number of segments")?;
        let from = std::mem::replace(&mut self.at, rest[rest.len() - 1].clone());
        let mut points = ControlPoints::new([&from].into_iter().chain(rest)).limits(limits.clone());
        self.handle = rest
            .len()
            .checked_sub(2)
            .filter(|_| weight.is_none())
            .map(|i| (rest.len(), rest[i].clone()));
        if let Some(weight) = weight {
            self.rounded.push(self.segments.len());
            points = points.weights([1.into(), weight, 1.into()]);
        }
        self.segments.push(Segment::plain(
            &points.bezier_within(&mut self.expander)?.into(),
            [0.into(), 1.into()],
        ));
        Ok(())
    }

    /// The first control point of a smooth segment: the last one mirrored, or else the pen's place.
    fn mirrored(&self, degree: usize) -> Point {
        match &self.handle {
            Some((known, handle)) if *known == degree => {
                [0, 1].map(|i| (&self.at[i] << 1u32).complete() - &handle[i])
            }
            _ => self.at.clone(),
        }
    }

    fn arc(&mut self, arc: &Arc) -> Result<(), Error> {
        self.handle = None;
        self.expander.charge(30_000)?;
        match arc.quadratics(&self.at) {
            // SVG draws nothing for an arc that ends where it starts, and a line for a zero radius.
            _ if arc.to == self.at => Ok(()),
            None => self.draw(std::slice::from_ref(&arc.to), None),
            Some(pieces) => {
                pieces.into_iter().try_for_each(|(points, weight)| self.draw(&points, Some(weight)))
            }
        }
    }

    fn close(&mut self) -> Result<(), Error> {
        let (start, first) = self.start.clone();
        if self.at != start {
            self.draw(&[start], None)?;
        }
        self.closures
            .extend((first < self.segments.len()).then(|| [self.segments.len() - 1, first]));
        (self.start.1, self.handle) = (self.segments.len(), None);
        Ok(())
    }

    fn follow(&mut self, command: PathSegment, numbers: &mut Numbers<'_>) -> Result<(), Error> {
        let origin = if command.is_abs() { Point::default() } else { self.at.clone() };
        let mut point = || numbers.point(&origin);
        match command {
            PathSegment::MoveTo { .. } => {
                self.at = point()?;
                (self.start, self.handle) = ((self.at.clone(), self.segments.len()), None);
                self.at.iter().try_for_each(|x| self.expander.constant(x.clone()).map(drop))
            }
            PathSegment::LineTo { .. } => self.draw(&[point()?], None),
            PathSegment::HorizontalLineTo { .. } => {
                self.draw(&[[numbers.number()? + &origin[0], self.at[1].clone()]], None)
            }
            PathSegment::VerticalLineTo { .. } => {
                self.draw(&[[self.at[0].clone(), numbers.number()? + &origin[1]]], None)
            }
            PathSegment::CurveTo { .. } => self.draw(&[point()?, point()?, point()?], None),
            PathSegment::SmoothCurveTo { .. } => {
                self.draw(&[self.mirrored(3), point()?, point()?], None)
            }
            PathSegment::Quadratic { .. } => self.draw(&[point()?, point()?], None),
            PathSegment::SmoothQuadratic { .. } => self.draw(&[self.mirrored(2), point()?], None),
            PathSegment::EllipticalArc { large_arc, sweep, .. } => {
                let (radii, degrees) = ([numbers.number()?, numbers.number()?], numbers.number()?);
                numbers.flag();
                numbers.flag();
                self.arc(&Arc { radii, degrees, large_arc, sweep, to: numbers.point(&origin)? })
            }
            PathSegment::ClosePath { .. } => self.close(),
        }
    }
}

impl Parser {
    /// SVG path data such as `M 0 0 C 1 2 3 3 4 0`, with every command. Each segment is on [0, 1].
    ///
    /// An elliptical arc becomes rational quadratics with data rounded to 17 digits, and the result
    /// has a note that says so. Everything else is exact.
    pub fn svg_path(&self, text: &str) -> Result<Spline, Error> {
        self.path_shape(text)?.try_into()
    }

    pub(crate) fn path_shape(&self, text: &str) -> Result<Shape, Error> {
        self.check_length(text.len())?;
        let mut numbers = Numbers { text, offset: 0, parser: self };
        let (segments, rounded, closures, at, start) = Default::default();
        let mut pen = Pen {
            expander: Expander::new(&self.limits),
            segments,
            rounded,
            closures,
            at,
            start,
            handle: None,
        };
        // svgtypes allows no space between an arc's flag and its comma, so each comma moves up.
        let mut commas = text.split(',').collect_vec();
        let last = commas.pop().unwrap_or_default();
        let moved = commas.iter().map(|part| {
            format!("{},{}", part.trim_ascii_end(), &part[part.trim_ascii_end().len()..])
        });
        for command in PathParser::from(&*(moved.collect::<String>() + last)) {
            let Ok(command) = command else {
                let message = "SVG path data must start with M, and each command needs all its numbers; it cannot be read from here on";
                let rest = text[numbers.offset..]
                    .trim_start_matches(|c: char| c.is_whitespace() || ",Zz".contains(c));
                return Err(Error::parse(message).pointing(text, text.len() - rest.len()));
            };
            pen.follow(command, &mut numbers)?;
        }
        let mut spline =
            Shape::joined(pen.segments).map_err(|_| Error::invalid("the path draws nothing"))?;
        if let Some(first) = pen.rounded.first() {
            let text = format!(
                "elliptical arcs became rational quadratics with data rounded to 17 digits ({} in all, from segment {first}); the figures are proved for those",
                pen.rounded.len()
            );
            spline.notes.push(Note::new(NoteKind::Rounded, text));
        }
        (spline.rounded, spline.closures, spline.y_points_down) = (pen.rounded, pen.closures, true);
        Ok(Shape { limits: self.limits.clone(), ..spline })
    }
}
