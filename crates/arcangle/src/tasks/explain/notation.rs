//! How each notation writes a formula.
//!
//! [`Notation::math`] takes the crate's plain grammar, with ASCII names such as `alpha0`. Products,
//! fractions and sums over roots are put together from parts that are in the notation already.

use rug::{Integer, Rational};

use crate::base::named::named_enum;
use crate::tasks::explain::plain::grouped;
use crate::write::syntax::Syntax;
use crate::write::translate::first_token;

named_enum! {
    /// A form of an explanation.
    Notation {
        /// Plain text, in 80 columns.
        Text = "text",
        /// The body of a LaTeX document with `amsmath`.
        Latex = "latex",
        /// Markdown with formulas between dollars, as Jupyter shows it.
        Markdown = "markdown",
        /// Python with SymPy, which defines the figures exactly.
        Sympy = "sympy",
        /// PARI/GP, which evaluates them at its `realprecision`.
        Gp = "gp",
    }
}

/// TeX cannot break a line inside `\frac`, so a part of this many bytes gets a slash instead.
const LONG_FRACTION: usize = 60;

/// Nor can it inside `\sqrt`, so a root of more bytes than this becomes a power.
pub(super) const LONG_ROOT: usize = 50;

/// Nor can it under `\sum`, so a polynomial of this many bytes goes behind the summand.
const LONG_SUBSCRIPT: usize = 40;

/// A name of the plain grammar that a reader sees as a symbol.
struct Symbol {
    name: &'static str,
    text: &'static str,
    tex: &'static str,
}

/// The symbols that an index may follow.
const SYMBOLS: &[Symbol] = &[
    Symbol { name: "alpha", text: "α", tex: r"\alpha" },
    Symbol { name: "atan", text: "arctan", tex: r"\arctan" },
    Symbol { name: "ds", text: "Δs", tex: r"\Delta s" },
    Symbol { name: "dt", text: "Δt", tex: r"\Delta t" },
    Symbol { name: "eta", text: "η", tex: r"\eta" },
    Symbol { name: "gamma", text: "γ", tex: r"\gamma" },
    Symbol { name: "log", text: "ln", tex: r"\ln" },
    Symbol { name: "mu", text: "μ", tex: r"\mu" },
    Symbol { name: "omega", text: "ω", tex: r"\omega" },
    Symbol { name: "phi", text: "φ", tex: r"\varphi" },
    Symbol { name: "rho", text: "ρ", tex: r"\rho" },
    Symbol { name: "sigma", text: "σ", tex: r"\sigma" },
];

/// The uniformities, each of which only ever stands alone.
const UNIFORMITIES: &[Symbol] = &[
    Symbol { name: "u_original", text: "u(p)", tex: "u_p" },
    Symbol { name: "u_radical", text: "u(p∘φ)", tex: r"u_{p\circ\varphi}" },
    Symbol { name: "u_final", text: "u(p∘r)", tex: r"u_{p\circ r}" },
];

fn find_symbol(symbols: &'static [Symbol], name: &str) -> Option<&'static Symbol> {
    symbols.iter().find(|symbol| symbol.name == name)
}

/// The stem of a name such as `alpha12`, and its index.
fn split_index(name: &str) -> (&str, &str) {
    name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()))
}

fn text_name(name: &str) -> String {
    let (stem, index) = split_index(name);
    let stem = match stem {
        "pi" => "π",
        "inf" => "∞",
        _ => find_symbol(SYMBOLS, stem).map_or(stem, |symbol| symbol.text),
    };
    let subscript = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    stem.chars().chain(index.chars().filter_map(subscript)).collect()
}

fn tex_name(name: &str) -> String {
    let (stem, index) = split_index(name);
    match (find_symbol(SYMBOLS, stem), index) {
        // The space ends the command's name.
        (Some(symbol), "") => format!("{} ", symbol.tex),
        (Some(symbol), _) => format!("{}_{{{index}}}", symbol.tex),
        (None, "") => stem.into(),
        (None, _) => format!("{stem}_{{{index}}}"),
    }
}

fn gp_name(name: &str) -> &str {
    match name {
        // GP has functions of these two names.
        "gamma" => "ga",
        "eta" => "et",
        "pi" => "Pi",
        "inf" => "oo",
        _ => name,
    }
}

/// Whether a formula is a bare integer, which Python would divide in floating point.
pub(super) fn is_integer(formula: &str) -> bool {
    formula.parse::<Integer>().is_ok()
}

impl Notation {
    /// Whether an explanation in it is run, not read.
    pub(super) fn is_script(self) -> bool {
        matches!(self, Self::Sympy | Self::Gp)
    }

    /// Whether its formulas are TeX.
    pub(super) fn is_tex(self) -> bool {
        matches!(self, Self::Latex | Self::Markdown)
    }

    fn spell(self, name: &str) -> String {
        match self {
            Self::Text => text_name(name),
            Self::Latex | Self::Markdown => tex_name(name),
            Self::Sympy => name.into(),
            Self::Gp => gp_name(name).into(),
        }
    }

    /// A plain formula in this notation.
    pub(super) fn math(self, formula: &str) -> String {
        if let Some(uniformity) = find_symbol(UNIFORMITIES, formula)
            && !self.is_script()
        {
            return if self.is_tex() { uniformity.tex } else { uniformity.text }.into();
        }
        let translated = match self {
            Self::Text | Self::Gp => formula.into(),
            Self::Sympy => Syntax::Sympy.translate(formula),
            Self::Latex | Self::Markdown => Syntax::Latex.translate(formula),
        };
        let mut spelled = String::new();
        let mut rest = translated.as_str();
        while let Some((token, after)) = first_token(rest) {
            let is_tex_command = spelled.ends_with('\\');
            if token.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_tex_command {
                spelled += &self.spell(token);
            } else {
                spelled += token;
            }
            rest = after;
        }
        spelled
    }

    /// A plain formula with one square root in this notation, such that a long one can break.
    pub(super) fn breakable_root(self, root: &str) -> String {
        if self.is_tex() && root.len() > LONG_ROOT {
            return self.math(&(root.replacen("sqrt", "", 1) + "^(1/2)"));
        }
        self.math(root)
    }

    pub(super) fn product(self, left: &str, right: &str) -> String {
        if left == "1" {
            return right.into();
        }
        if right == "1" {
            return left.into();
        }
        let times = if self.is_tex() { r"\," } else { "*" };
        format!("{}{times}{}", grouped(left), grouped(right))
    }

    pub(super) fn fraction(self, numerator: &str, denominator: &str) -> String {
        if denominator == "1" {
            numerator.into()
        } else if self.is_tex() && numerator.len().max(denominator.len()) < LONG_FRACTION {
            format!(r"\frac{{{numerator}}}{{{denominator}}}")
        } else if self == Self::Sympy && is_integer(numerator) {
            format!("Integer({numerator})/({denominator})")
        } else if denominator.chars().all(char::is_alphanumeric) {
            format!("{}/{denominator}", grouped(numerator))
        } else {
            format!("{}/({denominator})", grouped(numerator))
        }
    }

    /// The sum of a formula in ρ over the roots of a polynomial in ρ.
    ///
    /// The sum must be a primitive of a real function. Its imaginary part is then constant, and GP drops it.
    pub(super) fn root_sum(self, polynomial: &str, summand: &str) -> String {
        match self {
            Self::Text => format!("Σ[{summand} : {polynomial} = 0]"),
            Self::Latex | Self::Markdown if polynomial.len() < LONG_SUBSCRIPT => {
                format!(r"\sum_{{{polynomial} = 0}} {summand}")
            }
            Self::Latex | Self::Markdown => {
                format!(r"\sum_{{\rho}} [{summand} : {polynomial} = 0]")
            }
            Self::Sympy => {
                format!("RootSum(Poly({polynomial}, rho), Lambda(rho, {summand}), auto=False)")
            }
            Self::Gp => {
                let polynomial = polynomial.replace("rho", "'rho");
                format!("real(vecsum([{summand} | rho <- poles({polynomial})]))")
            }
        }
    }

    /// The integral of the speed between two named points. In a script, no zero may lie between them.
    pub(super) fn speed_integral(self, variable: &str, from: &str, to: &str) -> String {
        let from = self.math(from);
        let to = self.math(to);
        match self {
            Self::Text => format!("∫[{from}, {to}] ω d{variable}"),
            Self::Latex | Self::Markdown => {
                format!(r"\int_{{{from}}}^{{{to}}} \omega\,d{variable}")
            }
            Self::Sympy => format!("Integral(speed, ({variable}, {from}, {to}))"),
            Self::Gp => format!("integral({from}, {to})"),
        }
    }

    /// For a script, the one root of a plain polynomial between two rationals.
    pub(super) fn real_root(
        self,
        polynomial: &str,
        variable: &str,
        low: &Rational,
        high: &Rational,
    ) -> String {
        let polynomial = self.math(polynomial);
        match self {
            Self::Sympy => format!("root_in(Poly({polynomial}, {variable}), Rational('{low}'))"),
            _ => format!("polrootsreal({polynomial}, [{low}, {high}])[1]"),
        }
    }
}
