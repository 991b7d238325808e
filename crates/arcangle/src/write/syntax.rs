//! How each output language writes numbers, fractions, roots and cases.

use itertools::Itertools;

use crate::base::named::named_enum;
use crate::number::real::Real;

named_enum! {
    /// A language in which formulas are printed.
    Syntax {
        /// Plain text, for reading.
        Text = "text",
        /// LaTeX with `amsmath`.
        Latex = "latex",
        /// Python with SymPy.
        Sympy = "sympy",
        /// Maple.
        Maple = "maple",
        /// The Wolfram Language.
        Mathematica = "mathematica",
        /// C99, in `double`.
        C = "c",
    }
}

impl Syntax {
    pub(crate) fn number(self, x: &Real) -> String {
        let text = x.to_string();
        let is_integer = !text.contains(['.', 'e']);
        match (self, text.split_once('e')) {
            (Self::Latex, Some((digits, power))) => format!(r"{digits} \cdot 10^{{{power}}}"),
            (Self::Mathematica, Some((digits, power))) => format!("{digits}*^{power}"),
            // A bare Python literal would be cut to 17 digits.
            (Self::Sympy, _) if !is_integer => format!("Rational('{text}')"),
            (Self::C, _) if is_integer => text + ".0",
            _ => text,
        }
    }

    /// Brackets a sum or a difference.
    pub(crate) fn group(self, text: &str) -> String {
        if text.contains(' ') { format!("({text})") } else { text.into() }
    }

    pub(crate) fn product(self, left: &str, right: &str) -> String {
        format!("{left}{}{right}", if self == Self::Latex { r"\," } else { "*" })
    }

    pub(crate) fn fraction(self, above: &str, below: &str) -> String {
        match self {
            _ if below == "1" => self.group(above),
            Self::Latex => format!(r"\dfrac{{{above}}}{{{below}}}"),
            _ => format!("{}/{}", self.group(above), self.group(below)),
        }
    }

    pub(crate) fn root(self, radicand: &str, power: u32) -> String {
        match (self, power) {
            (_, 1) => radicand.into(),
            (Self::Latex, 2) => format!(r"\sqrt{{{radicand}}}"),
            (Self::Latex, _) => format!(r"\sqrt[{power}]{{{radicand}}}"),
            (Self::Mathematica, 2) => format!("Sqrt[{radicand}]"),
            (_, 2) => format!("sqrt({radicand})"),
            (Self::Sympy, _) => format!("({radicand})**Rational(1, {power})"),
            (Self::C, _) => format!("pow({radicand}, 1.0/{power})"),
            (Self::Text | Self::Maple | Self::Mathematica, _) => {
                format!("({radicand})^(1/{power})")
            }
        }
    }

    /// One expression from formulas and their intervals, which rise and join up.
    pub(crate) fn cases(self, variable: &str, cases: &[(String, [String; 2])]) -> String {
        let Some(((last, _), earlier)) = cases.split_last() else { return String::new() };
        let guarded = |case: &dyn Fn(&str, String) -> String| {
            earlier
                .iter()
                .map(|(value, [_, high])| case(value, format!("{variable} <= {high}")))
                .join("")
        };
        match self {
            Self::Text => cases
                .iter()
                .map(|(value, [low, high])| format!("{value}  for {low} ≤ {variable} ≤ {high}"))
                .join("\n"),
            _ if earlier.is_empty() => last.clone(),
            Self::Latex => {
                let rows = cases.iter().map(|(value, [low, high])| {
                    format!(r"  {value} & {low} \le {variable} \le {high}")
                });
                format!("\\begin{{cases}}\n{}\n\\end{{cases}}", rows.format(" \\\\[2ex]\n"))
            }
            Self::Sympy => format!(
                "Piecewise(\n{}    ({last}, True),\n)",
                guarded(&|value, test| format!("    ({value}, {test}),\n"))
            ),
            Self::Maple => format!(
                "piecewise(\n{}    {last})",
                guarded(&|value, test| format!("    {test}, {value},\n"))
            ),
            Self::Mathematica => {
                format!(
                    "Piecewise[{{\n{}    {{{last}, True}}}}]",
                    guarded(&|value, test| format!("    {{{value}, {test}}},\n"))
                )
            }
            Self::C => format!(
                "{}{last}",
                guarded(&|value, test| format!("{test} ? {value}\n         : "))
            ),
        }
    }
}
