//! A uniform map as a formula, and as a script.

use std::fmt;

use itertools::Itertools;
use rug::Rational;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::curve::chart::Chart;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::decimal::{Decimal, is_decimal};
use crate::result::map::terms::Numeral;
use crate::tasks::uniform::map::{PolynomialPiece, UniformMap};
use crate::write::formula::{at_end, through_chart};
use crate::write::script::algebra::{sympy_point, sympy_point_cases, sympy_preamble};
use crate::write::script::c_source::COptions;
use crate::write::syntax::{Case, Syntax};

/// Spells the pieces of one map in one language.
struct Speller<'a> {
    map: &'a UniformMap,
    syntax: Syntax,
}

impl Speller<'_> {
    /// An exact number. A decimal stays one, in a language that would not round it.
    fn numeral(&self, x: &Rational) -> Numeral {
        let decimal =
            Decimal::exactly(x, x.numer().significant_bits() + x.denom().significant_bits());
        match (self.syntax, decimal) {
            (Syntax::Text | Syntax::Latex | Syntax::Sympy, Some(decimal)) if !x.is_integer() => {
                Numeral::Rounded(decimal)
            }
            _ => Numeral::Exact(x.clone()),
        }
    }

    fn number(&self, x: &Rational) -> String {
        self.syntax.number(&self.numeral(x))
    }

    /// x at one end of a piece. An end of the segment is exact. Any other zero is its rounding.
    fn end(&self, piece: &PolynomialPiece, side: Side) -> Numeral {
        let curve = &self.map.plans[piece.segment].problem.curve;
        let knot = &self.map.knots(piece)[side].value;
        match knot.as_rational() {
            Some(x) if is_decimal(x) => self.numeral(x),
            Some(x) => Numeral::Exact(x.clone()),
            None if *knot == curve.ends[side] => Numeral::end(curve, side),
            None => self.numeral(&piece.x[side]),
        }
    }

    /// σ, which is exactly 0 at the anchor in floating point too.
    fn sigma(&self, piece: &PolynomialPiece) -> String {
        let [low, high] = &piece.z;
        let way = match self.map.anchor(piece) {
            Side::Left if low.is_zero() => "z".into(),
            Side::Left => self.syntax.difference("z", &self.numeral(low)),
            Side::Right => format!("{} - z", self.number(high)),
        };
        let length = self.number(&Rational::from(high - low));
        match self.syntax {
            // SymPy would multiply the difference out.
            Syntax::Sympy if way != "z" && length != "1" => {
                format!("Mul(1/{length}, {way}, evaluate=False)")
            }
            syntax => syntax.fraction(&way, &length),
        }
    }

    /// P of a text that needs no brackets.
    fn polynomial(&self, piece: &PolynomialPiece, v: &str) -> String {
        let terms = piece.coefficients.iter().zip(1..).filter(|(c, _)| !c.is_zero());
        let mut text = String::new();
        for (c, j) in terms {
            let power = match self.syntax {
                Syntax::Latex if j > 1 => format!("{{{v}}}^{{{j}}}"),
                Syntax::C if j > 1 => format!("pow({v}, {j})"),
                syntax => syntax.power(v, j),
            };
            let size = c.clone().abs();
            text += match (text.is_empty(), c.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text +=
                &if size == 1 { power } else { self.syntax.product(&self.number(&size), &power) };
        }
        text
    }

    /// The value of the segment's variable x on a piece.
    fn value(&self, piece: &PolynomialPiece) -> String {
        let syntax = self.syntax;
        let v = format!("({})", syntax.root(&self.sigma(piece), self.map.root(piece)));
        let rise = match syntax {
            Syntax::Sympy => syntax.bind("v", &v, &self.polynomial(piece, "v")),
            _ => format!("({})", self.polynomial(piece, &v)),
        };
        let ends = Side::BOTH.map(|side| self.end(piece, side));
        let width = match &ends {
            [Numeral::Symbol(..), _] | [_, Numeral::Symbol(..)] => {
                format!(
                    "({})",
                    syntax.difference(&syntax.number(&ends[Side::Right]), &ends[Side::Left])
                )
            }
            [left, right] => syntax.number(&self.numeral(&(right.value() - left.value()))),
        };
        let way = if width == "1" { rise } else { syntax.product(&width, &rise) };
        let anchor = self.map.anchor(piece);
        match (ends[anchor].is_exactly(0), anchor) {
            (true, Side::Left) => way,
            (true, Side::Right) => format!("-{way}"),
            (false, _) => format!("{} {} {way}", syntax.number(&ends[anchor]), ["+", "-"][anchor]),
        }
    }

    /// One case for each piece, whose value is made from its x.
    fn cases(&self, value: impl Fn(&PolynomialPiece, String) -> String) -> Vec<Case> {
        let case = |piece: &PolynomialPiece| {
            let [low, high] = piece.z.each_ref().map(|z| self.number(z));
            let test = match self.syntax {
                Syntax::Text => format!("{low} ≤ z ≤ {high}"),
                Syntax::Latex => format!(r"{low} \le z \le {high}"),
                syntax => syntax.test("z", "<=", &high),
            };
            Case { value: value(piece, self.value(piece)), test }
        };
        self.map.pieces.iter().map(case).collect()
    }

    fn r(&self) -> String {
        let syntax = self.syntax;
        let segments = &self.map.shape.segments;
        let offsets = Shape::offsets(segments);
        let mut cases = Vec::new();
        // Floating point would miss an infinite end, and no piece reaches one beyond a segment of zero length.
        for side in Side::BOTH.into_iter().filter(|_| syntax.is_run()) {
            let segment = [0, segments.len() - 1][side];
            let end = &segments[segment].range[side];
            if matches!(segments[segment].chart, Chart::HalfLine { .. })
                || side.of(&self.map.pieces).segment != segment
            {
                let t = Parameter { algebraic: &end.algebraic + &offsets[segment], ..end.clone() };
                cases.push(Case {
                    value: syntax.number(&(&t).into()),
                    test: at_end(syntax, "z", side),
                });
            }
        }
        cases.extend(self.cases(|piece, x| {
            let t = through_chart(&segments[piece.segment].chart, &x, syntax);
            match &offsets[piece.segment] {
                offset if offset.is_zero() => t,
                offset => {
                    format!("{} + ({t})", syntax.number(&(&Parameter::from(offset.clone())).into()))
                }
            }
        }));
        syntax.cases(&cases)
    }

    /// Defines `r`, and `p_r` from each segment as a function of its own variable.
    fn sympy_script(&self) -> String {
        let define = |(i, curve): (usize, &Segment)| {
            let texts = curve.coordinates.iter().map(|x| x.formula("x"));
            format!("def _segment{i}(x):\n    return {}\n\n", sympy_point(curve, texts))
        };
        let segments = self.map.shape.segments.iter().enumerate().map(define).join("");
        let points = self.cases(|piece, x| format!("_segment{}({x})", piece.segment));
        let heading = self.syntax.comment(&self.map.heading());
        let body =
            format!("{segments}{heading}r = {}\np_r = {}\n", self.r(), sympy_point_cases(&points));
        sympy_preamble(&body) + &body
    }
}

impl UniformMap {
    /// What a script says of itself.
    pub(crate) fn heading(&self) -> String {
        format!(
            "For z in [0, 1]. The speed is within {} of its mean, relatively. That mean rounds to {}.",
            self.speed_error, self.mu
        )
    }

    /// r as one expression in z. All its numbers are exact, but for a zero of the speed that is
    /// irrational. That is rounded, and counts as the zero.
    pub fn formula(&self, syntax: Syntax) -> String {
        Speller { map: self, syntax }.r()
    }

    /// Source text that defines `r` and `p_r` for z in [0, 1]. Fails for a language other than text
    /// and SymPy.
    pub fn script(&self, syntax: Syntax) -> Result<String, Error> {
        match syntax {
            Syntax::Text => Ok(format!("{}\nr(z) =\n{self}\n", self.heading())),
            Syntax::C => self.c_script(&COptions::new()),
            Syntax::Sympy => Ok(Speller { map: self, syntax }.sympy_script()),
            _ => Err(Error::invalid(format!("a uniform map has no script in `{}`", syntax.name()))),
        }
    }
}

impl fmt::Display for UniformMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.formula(Syntax::Text))
    }
}
