//! SVG's lists of numbers, lengths and transforms, exactly.

use rug::float::Constant;
use rug::{Complete, Float, Rational};

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::curve::expander::Expander;
use crate::read::formula::lexer::decimal_length;
use crate::read::parser::Parser;
use crate::read::svg::arc::{Point, float, rounded};

/// SVG's six numbers: a point goes to (ax + cy + e, bx + dy + f).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Matrix(pub(super) [Rational; 6]);

impl Default for Matrix {
    fn default() -> Self {
        Self([1, 0, 0, 1, 0, 0].map(Into::into))
    }
}

impl Matrix {
    /// A scaling, and then a move.
    pub(super) fn placed([a, d]: Point, [e, f]: Point) -> Self {
        Self([a, 0.into(), 0.into(), d, e, f])
    }

    pub(super) fn moved(by: Point) -> Self {
        Self::placed([1.into(), 1.into()], by)
    }

    fn turn(&self, [x, y]: [&Rational; 2]) -> Point {
        [0, 1].map(|i| (&self.0[i] * x).complete() + (&self.0[i + 2] * y).complete())
    }

    pub(super) fn apply(&self, [x, y]: &Point) -> Point {
        let [x, y] = self.turn([x, y]);
        [x + &self.0[4], y + &self.0[5]]
    }

    /// This, after another.
    pub(super) fn after(&self, Self([a, b, c, d, e, f]): &Self) -> Self {
        let ([a, b], [c, d], [e, f]) =
            (self.turn([a, b]), self.turn([c, d]), self.apply(&[e.clone(), f.clone()]));
        Self([a, b, c, d, e, f])
    }

    /// Whether it flattens the plane, so that SVG draws nothing.
    pub(super) fn is_singular(&self) -> bool {
        (&self.0[0] * &self.0[3]).complete() == (&self.0[1] * &self.0[2]).complete()
    }
}

/// A function of an angle in degrees. Unless the angle is a multiple of `exact`, it is rounded to 17 digits.
fn circular(
    degrees: &Rational,
    exact: u32,
    function: fn(Float) -> Float,
    is_rounded: &mut bool,
) -> Result<Rational, Error> {
    let turns = float(&(degrees.clone() / 360u32).rem_floor());
    let value = function(Float::with_val(turns.prec(), Constant::Pi) * turns * 2u32);
    let is_exact = (degrees.clone() / exact).is_integer();
    *is_rounded |= !is_exact;
    let size = if is_exact { Float::with_val(2, 1) } else { value.clone().abs() };
    rounded(&value, &size)
        .filter(|_| value.clone().abs() < 1e60)
        .ok_or_else(|| Error::invalid("this angle cannot be drawn"))
}

/// The number that a text starts with, and the rest.
fn leading<'a>(parser: &Parser, text: &'a str) -> Result<(Rational, &'a str), Error> {
    let sign = usize::from(text.starts_with(['+', '-']));
    match text.split_at(sign + decimal_length(&text[sign..])) {
        (number, rest) if number.len() > sign => Ok((parser.plain_number(number)?, rest)),
        _ => Err(Error::parse(format!("expected a number, but found {}", quoted(text)))),
    }
}

impl Parser {
    /// Numbers, with or without a comma or spaces between them.
    pub(super) fn svg_numbers(&self, text: &str) -> Result<Vec<Rational>, Error> {
        let (mut numbers, mut rest) = (Vec::new(), text.trim());
        let mut expander = Expander::new(&self.limits);
        while !rest.is_empty() {
            let (number, after) = leading(self, rest)?;
            expander.constant(number.clone())?;
            numbers.push(number);
            rest = after.trim_start().strip_prefix(',').unwrap_or(after).trim_start();
        }
        Ok(numbers)
    }

    /// A length in user units. `whole` is what a percentage is of, if that is known.
    pub(super) fn svg_length(
        &self,
        text: &str,
        whole: Option<&Rational>,
    ) -> Result<Rational, Error> {
        let (number, unit) = leading(self, text.trim())?;
        let factor = match (&*unit.trim().to_lowercase(), whole) {
            ("" | "px", _) => (1, 1),
            ("in", _) => (96, 1),
            ("cm", _) => (4800, 127),
            ("mm", _) => (480, 127),
            ("q", _) => (120, 127),
            ("pt", _) => (4, 3),
            ("pc", _) => (16, 1),
            ("%", Some(whole)) => return Ok(number * whole / 100u32),
            _ => {
                return Err(Error::invalid(format!(
                    "the length {} depends on a font or on a size that is not known; give it in user units",
                    quoted(text)
                )));
            }
        };
        Ok(number * Rational::from(factor))
    }

    /// A list of transforms as their matrices, the outermost first.
    pub(super) fn svg_transforms(
        &self,
        text: &str,
        is_rounded: &mut bool,
    ) -> Result<Vec<Matrix>, Error> {
        let (mut matrices, mut rest) =
            (Vec::new(), Some(text.trim()).filter(|text| *text != "none").unwrap_or(""));
        let malformed =
            |rest: &str| Error::parse(format!("the transform {} cannot be read", quoted(rest)));
        while !rest.is_empty() {
            self.limits.check(Limit::Nesting, matrices.len() + 1, "the number of transforms")?;
            let (call, after) = rest.split_once(')').ok_or_else(|| malformed(rest))?;
            let (name, arguments) = call.split_once('(').ok_or_else(|| malformed(rest))?;
            let ([zero, one], numbers) = ([0, 1].map(Rational::from), self.svg_numbers(arguments)?);
            match (name.trim(), &numbers[..]) {
                ("matrix", _) => {
                    matrices.push(Matrix(numbers.try_into().map_err(|_| malformed(rest))?))
                }
                ("translate", [x] | [x, _]) => matrices
                    .push(Matrix::moved([x.clone(), numbers.get(1).unwrap_or(&zero).clone()])),
                ("scale", [x] | [x, _]) => matrices.push(Matrix::placed(
                    [x.clone(), numbers.get(1).unwrap_or(x).clone()],
                    Point::default(),
                )),
                ("rotate", [angle] | [angle, _, _]) => {
                    let (cos, sin) = (
                        circular(angle, 90, Float::cos, is_rounded)?,
                        circular(angle, 90, Float::sin, is_rounded)?,
                    );
                    let center = [1, 2].map(|k| numbers.get(k).unwrap_or(&zero).clone());
                    let turn = Matrix([
                        cos.clone(),
                        sin.clone(),
                        -sin,
                        cos,
                        center[0].clone(),
                        center[1].clone(),
                    ]);
                    matrices.push(turn.after(&Matrix::moved(center.map(|x| -x))));
                }
                (name @ ("skewX" | "skewY"), [angle]) => {
                    let mut numbers =
                        [one.clone(), zero.clone(), zero.clone(), one, zero.clone(), zero];
                    numbers[1 + usize::from(name == "skewX")] =
                        circular(angle, 45, Float::tan, is_rounded)?;
                    matrices.push(Matrix(numbers));
                }
                _ => return Err(malformed(rest)),
            }
            rest = after.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        }
        Ok(matrices)
    }
}
