//! SVG path data. `svgtypes` reads the grammar; the numbers are then taken from the text, exactly.

use itertools::Itertools;
use rug::Rational;
use svgtypes::{PathParser, PathSegment};

use crate::base::error::Error;
use crate::curve::shape::Shape;
use crate::curve::spline::Spline;
use crate::read::formula::lexer::decimal_length;
use crate::read::parser::Parser;
use crate::read::svg::arc::{Arc, Point};
use crate::read::svg::pen::Pen;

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

impl Pen<'_> {
    fn follow(&mut self, command: PathSegment, numbers: &mut Numbers<'_>) -> Result<(), Error> {
        let origin = if command.is_abs() { Point::default() } else { self.at.clone() };
        let mut point = || numbers.point(&origin);
        match command {
            PathSegment::MoveTo { .. } => self.move_to(point()?),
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
        let mut pen = Pen::new(&self.limits);
        self.trace(text, &mut pen)?;
        pen.finish().ok_or_else(|| Error::invalid("the path draws nothing"))
    }

    /// Draws path data, from the origin.
    pub(super) fn trace(&self, text: &str, pen: &mut Pen<'_>) -> Result<(), Error> {
        let mut numbers = Numbers { text, offset: 0, parser: self };
        pen.move_to(Point::default())?;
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
        Ok(())
    }
}
