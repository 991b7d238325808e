//! Scripts for SymPy, Maple and Mathematica.
//!
//! Their users pass floats as often as fractions, so p∘r must keep its digits in floating point.

use std::collections::HashSet;

use arcangle_algebra::{FieldElement, FieldFunction};
use itertools::Itertools;

use crate::base::error::Error;
use crate::base::side::Side;
use crate::curve::segment::Segment;
use crate::result::map::Map;
use crate::result::map::build::SegmentMaps;
use crate::result::map::terms::{Numeral, Use};
use crate::result::shape::ShapeReparameterization;
use crate::write::formula::is_lost;
use crate::write::script::expanded::{CaseWriter, SPARE_DIGITS, is_harmless};
use crate::write::script::layout::{sections, whole_heading};
use crate::write::syntax::{Case, Syntax};

/// Python refuses to read an integer of more than 4300 digits, unless it is told to.
const PYTHON_DIGITS: usize = 4000;

/// Writes the definitions of one script.
struct Writer<'a> {
    syntax: Syntax,
    result: &'a ShapeReparameterization,
    maps: &'a SegmentMaps,
    /// The digits of the maps' numbers.
    digits: u32,
    cases: CaseWriter<'a>,
}

impl Writer<'_> {
    /// Whether an end has an integer that NumPy would refuse as a case of SymPy's `lambdify`.
    fn upsets_numpy(&self, curve: &Segment, end: Side) -> bool {
        let is_huge = |x: &FieldElement| {
            x.as_rational().is_some_and(|x| x.is_integer() && x.numer().to_i64().is_none())
        };
        self.syntax == Syntax::Sympy
            && curve
                .exact_point(&curve.ends[end])
                .is_ok_and(|point| point.iter().flatten().any(is_huge))
    }

    /// A statement that defines a function, or in SymPy an expression.
    fn define(&self, name: &str, variable: char, value: &str) -> String {
        match self.syntax {
            Syntax::Maple => format!("{name} := {variable} -> {value}:\n"),
            Syntax::Mathematica => format!("{name}[{variable}_] := {value};\n"),
            _ => format!("{name} = {value}\n"),
        }
    }

    fn composed_name(&self, tag: &str) -> String {
        format!("{}{tag}", if self.syntax == Syntax::Mathematica { "pr" } else { "p_r" })
    }

    /// An expression or a function at an argument.
    fn apply(&self, name: &str, variable: char, argument: &str) -> String {
        match self.syntax {
            Syntax::Sympy => format!("{name}.xreplace({{{variable}: {argument}}})"),
            syntax => syntax.call(name, argument),
        }
    }

    /// A point that is given by cases.
    fn point_cases(&self, cases: &[Case]) -> String {
        if self.syntax != Syntax::Sympy {
            return self.syntax.cases(cases);
        }
        sympy_point_cases(cases)
    }

    /// p(t).
    fn point(&self, curve: &Segment) -> String {
        let texts = curve.formula.texts("t").into_iter();
        match self.syntax {
            Syntax::Sympy => format!("Matrix({})", sympy_point(curve, texts)),
            syntax => syntax.list(&texts.map(|text| syntax.translate(&text)).collect_vec()),
        }
    }

    /// r, p and p∘r of segment i. `tag` ends their names.
    fn segment(&self, i: usize, tag: &str) -> Result<String, Error> {
        let syntax = self.syntax;
        let result = &self.result.segments[i];
        let curve = result.curve();
        let map = &self.maps.maps[i];
        let terms = map.parts[0].terms.get(Use::Running);
        let r = format!("r{tag}");
        let p = format!("p{tag}");
        // Sines and cosines of an affine r are the curve as the user wrote it.
        let is_as_written = result.fit.problem.keeps_parameter && !curve.is_plain();
        let upsets_numpy = Side::BOTH.iter().any(|&end| self.upsets_numpy(curve, end));
        let composed = if is_as_written || (is_harmless(curve, terms) && !upsets_numpy) {
            let t = if syntax == Syntax::Sympy { r.clone() } else { syntax.call(&r, "z") };
            self.apply(&p, 't', &t)
        } else {
            let pieces = self.cases.pieces(&result.fit, &map.parts[0])?;
            let mut cases = Vec::new();
            for end in Side::BOTH {
                if is_lost(&terms.inputs, end) || !self.upsets_numpy(curve, end) {
                    cases.push(self.cases.end(curve, end)?);
                }
            }
            cases.extend(pieces);
            self.point_cases(&cases)
        };
        Ok(self.define(&r, 'z', &map.formula(syntax))
            + &self.define(&p, 't', &self.point(curve))
            + &self.define(&self.composed_name(tag), 'z', &composed))
    }

    /// A segment's own z, where it runs from `low` to `high` in the z of the whole.
    fn local_z(&self, low: &Numeral, high: &Numeral) -> String {
        let syntax = self.syntax;
        let high = syntax.number(high);
        let z = if low.is_exactly(0) {
            syntax.fraction("z", &high)
        } else {
            syntax.fraction(&syntax.difference("z", low), &syntax.difference(&high, low))
        };
        // In floats that share can pass an end by a rounding, and a radical would be complex.
        match syntax {
            Syntax::Sympy => z,
            Syntax::Maple => syntax.call("min", &format!("1, {z}")),
            _ => syntax.call("Min", &format!("1, {z}")),
        }
    }

    /// p∘r of several segments, from theirs.
    fn joined(&self) -> Result<String, Error> {
        let Self { syntax, result, .. } = *self;
        let starts = self.maps.starts.get(Use::Running);
        let last = result.segments.len() - 1;
        // A segment without a share starts where it ends.
        let moving =
            (0..=last).filter(|&i| starts[i].value() < starts[i + 1].value()).collect_vec();
        let mut breaks = moving.iter().map(|&i| starts[i].clone()).collect_vec();
        breaks.push(Numeral::Exact(1.into()));
        let mut cases = Vec::new();
        for end in Side::BOTH {
            let curve = end.of(&result.segments).curve();
            let is_passed_over = *end.of(&moving) != end.offset() * last;
            // The last segment's share of z = 1 is a quotient of rounded numbers, which can fall short of 1.
            let can_miss = end == Side::Right && !self.upsets_numpy(curve, end);
            if can_miss || is_passed_over || is_lost(&breaks, end) {
                cases.push(self.cases.end(curve, end)?);
            }
        }
        for i in moving {
            let z = self.local_z(&starts[i], &starts[i + 1]);
            cases.push(Case {
                value: self.apply(&self.composed_name(&i.to_string()), 'z', &z),
                test: syntax.test("z", "<=", &syntax.number(&starts[i + 1])),
            });
        }
        let mut text = whole_heading(result, syntax);
        if result.shape.is_one_formula() {
            text += &self.define("r", 'z', &result.r()?.formula(syntax));
        }
        Ok(text + &self.define(&self.composed_name(""), 'z', &self.point_cases(&cases)))
    }

    /// The most digits that multiplying a denominator out can lose.
    fn steepness(&self) -> f64 {
        let terms = self.maps.maps.iter().map(|map| map.parts[0].terms.get(Use::Running));
        terms.flat_map(|terms| &terms.pieces).map(|term| term.steepness).fold(0.0, f64::max)
    }

    /// The imports and settings that `body` needs.
    fn preamble(&self, body: &str) -> String {
        let mut text = String::new();
        if self.syntax == Syntax::Maple {
            // Maple rounds each operation on floats to `Digits`, and multiplies numbers into sums.
            let digits = longest_number(body).max(self.digits as usize)
                + self.steepness().ceil() as usize
                + SPARE_DIGITS as usize;
            text += &format!("Digits := max(Digits, {digits}):\n\n");
        } else if self.syntax == Syntax::Sympy {
            text = sympy_preamble(body);
        }
        text
    }
}

/// The characters of the longest number in a text.
fn longest_number(text: &str) -> usize {
    text.split(|c: char| !c.is_ascii_digit() && c != '.').map(str::len).max().unwrap_or(0)
}

/// The imports and definitions that a SymPy script needs.
pub(crate) fn sympy_preamble(body: &str) -> String {
    let mut text = String::new();
    if longest_number(body) > PYTHON_DIGITS {
        text += "import sys\n\nsys.set_int_max_str_digits(0)\n";
    }
    let words: HashSet<&str> = body.split(|c: char| !c.is_ascii_alphabetic()).collect();
    let further = ["CRootOf", "Symbol", "atan", "cos", "oo", "pi", "sin", "tan"];
    let further =
        further.iter().filter(|name| words.contains(*name)).map(|name| format!(", {name}"));
    text += &format!(
        "from sympy import Matrix, Mul, Piecewise, Rational, sqrt, symbols{}\n\nz, t = symbols('z t')\n\n",
        further.format("")
    );
    if body.contains("_point(") {
        text += "def _point(*cases):\n    axes = range(len(cases[0][0]))\n    \
                    return Matrix([Piecewise(*[(point[i], test) for point, test in cases]) for i in axes])\n\n";
    }
    text
}

/// A point that is given by cases. SymPy takes each coordinate's cases apart.
pub(crate) fn sympy_point_cases(cases: &[Case]) -> String {
    let rows = cases.iter().enumerate().map(|(k, Case { value, test })| {
        let test = if k + 1 < cases.len() { test } else { "True" };
        format!("    ({value}, {test}),\n")
    });
    format!("_point(\n{})", rows.format(""))
}

/// A list of a segment's coordinates, given their formulas. A constant is an exact number, since `1/2`
/// in Python is a float.
pub(crate) fn sympy_point(curve: &Segment, texts: impl Iterator<Item = String>) -> String {
    let coordinate = |(x, text): (&FieldFunction, String)| match x
        .to_constant()
        .as_ref()
        .and_then(FieldElement::as_rational)
    {
        Some(c) => Syntax::Sympy.number(&Numeral::Exact(c.clone())),
        None => Syntax::Sympy.translate(&text),
    };
    Syntax::Sympy.list(&curve.coordinates.iter().zip(texts).map(coordinate).collect_vec())
}

pub(super) fn algebra_script(
    result: &ShapeReparameterization,
    syntax: Syntax,
) -> Result<String, Error> {
    let maps = &result.segment_maps()?;
    let most_digits = maps.maps.iter().map(Map::digits).fold(maps.digits, u32::max);
    let digits = Use::Running.digits(most_digits);
    let cases = CaseWriter::new(syntax, result.options(), digits);
    let writer = Writer { syntax, result, maps, digits, cases };
    let mut body = sections(result, &maps.starts(syntax), syntax, |i, tag| writer.segment(i, tag))?;
    if result.segments.len() > 1 {
        body += &writer.joined()?;
    }
    Ok(writer.preamble(&body) + &body)
}
