//! Files of unknown kind.

use arcangle_algebra::FieldElement;
use itertools::Itertools;
use rug::Rational;

use crate::base::error::{COEFFICIENTS, Error};
use crate::curve::shape::Shape;
use crate::curve::spline::Spline;
use crate::read::foreign::is_triple;
use crate::read::json::Json;
use crate::read::parser::Parser;
use crate::read::request::is_json_object;
use crate::read::table::is_formula;

/// The inside of a Markdown code block, from the end of its first line so that lines keep their numbers.
fn unfenced(text: &str) -> &str {
    let inside = text.trim_end().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    inside.and_then(|inside| Some(&inside[inside.find('\n')?..])).unwrap_or(text)
}

/// Refuses a format that is not read, by its name.
fn refuse_foreign(bytes: &[u8]) -> Result<(), Error> {
    let start = &bytes[..bytes.len().min(1 << 16) & !3];
    let text = Parser::decode(start).unwrap_or_else(|_| String::from_utf8_lossy(start));
    let lines =
        text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect_vec();
    // A move such as `N10 G01 X1.5`.
    let is_move = |line: &&str| {
        let line = line.to_ascii_uppercase();
        let line = line
            .strip_prefix('N')
            .map_or(&*line, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        let code = line
            .trim_start()
            .strip_prefix('G')
            .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let is_axis = |pair: &[u8]| {
            b"XYZ".contains(&pair[0]) && (pair[1].is_ascii_digit() || b"+-.".contains(&pair[1]))
        };
        code.is_some_and(|rest| rest.as_bytes().windows(2).any(is_axis) && !rest.contains('='))
    };
    if text.starts_with("AutoCAD Binary DXF")
        || lines.windows(2).any(|pair| pair == ["0", "SECTION"])
    {
        Err(Error::parse(
            "this is a DXF drawing, which is not read; in Python pass its spline from ezdxf, or give that as JSON with `degree`, `points` and `knots`",
        ))
    } else if lines.iter().any(is_move) {
        Err(Error::parse(
            "this is G-code, which is not read; give the curve as SVG path data, control points or a formula",
        ))
    } else {
        Ok(())
    }
}

impl Parser {
    /// A curve from a file's bytes: JSON, an SVG document or its path data, a table of control points or a formula.
    ///
    /// `weights` go with control points that have none of their own.
    pub fn file(&self, bytes: &[u8], weights: Option<Vec<Rational>>) -> Result<Spline, Error> {
        self.shape_file(
            bytes,
            weights.map(|weights| weights.into_iter().map(Into::into).collect()),
        )?
        .try_into()
    }

    /// [The same](Self::file), for any curve.
    pub fn shape_file(
        &self,
        bytes: &[u8],
        weights: Option<Vec<FieldElement>>,
    ) -> Result<Shape, Error> {
        refuse_foreign(bytes)?;
        self.check_length(bytes.len())?;
        let text = Self::decode(bytes)?;
        let text = unfenced(&text);
        let trimmed = text.trim();
        let is_path = trimmed.strip_prefix(['M', 'm']).is_some_and(|rest| {
            rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
                && rest
                    .chars()
                    .all(|c| !c.is_alphabetic() || "mzlhvcsqtae".contains(c.to_ascii_lowercase()))
        });
        let is_numbers = |line: &str| {
            let has_variable = || {
                line.split(|c: char| !c.is_alphabetic())
                    .any(|word| word.chars().count() == 1 && !"eEπ".contains(word))
            };
            line.contains(|c: char| c.is_ascii_digit())
                && (!line.contains(|c: char| c.is_alphabetic() && !"eE".contains(c))
                    || (is_formula(line) && !has_variable() && !line.contains('=')))
        };
        let lines = trimmed.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
        let mut points = match () {
            () if trimmed.is_empty() => return Err(Error::parse("the file is empty")),
            () if trimmed.contains("<svg") || trimmed.starts_with("<?xml") => {
                let start = text.find('<').filter(|_| weights.is_none());
                return self.svg_document(
                    &text[start
                        .ok_or_else(|| Error::invalid("weights go with control points only"))?..],
                );
            }
            () if weights.is_none() && is_triple(trimmed) => return self.tck(Json::parse(text)?),
            () if weights.is_none()
                && (is_json_object(trimmed)
                    || trimmed.contains("\":") && trimmed.contains('{')) =>
            {
                return self.noted_shape(&Json::parse(text)?.object()?, &[]);
            }
            () if weights.is_none() && is_path => return self.path_shape(text),
            () if lines.clone().count() > 1
                && lines.clone().all(|line| self.plain_number(line).is_ok()) =>
            {
                return Err(Error::parse(format!("each line has one number; {COEFFICIENTS}")));
            }
            () if is_numbers(trimmed)
                && (lines.clone().count() == 1 || trimmed.starts_with('[')) =>
            {
                self.point_list(trimmed)?
            }
            () => match self.shape(text) {
                Ok(curve)
                    if curve.degree() > 0
                        && weights.is_none()
                        && !lines.clone().any(is_numbers) =>
                {
                    return Ok(curve);
                }
                formula => match (self.point_table(text), formula) {
                    (Ok(points), _) => points,
                    (Err(_), Ok(curve)) if curve.degree() > 0 && weights.is_none() => {
                        return Ok(curve);
                    }
                    (Err(_), Err(error))
                        if !lines.clone().any(is_numbers)
                            && trimmed.contains(['^', '*', '=', '(']) =>
                    {
                        return Err(error);
                    }
                    (Err(error), _) => return Err(error),
                },
            },
        };
        if weights.is_some() && points.weights.is_some() {
            return Err(Error::invalid("the table has a column of weights, so it takes no others"));
        }
        points.weights = points.weights.or(weights);
        points.bezier_shape()
    }
}
