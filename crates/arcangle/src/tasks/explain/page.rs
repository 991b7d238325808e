//! How each notation writes an explanation.
//!
//! Formulas come in the crate's plain grammar, with ASCII names such as `alpha0`. A fraction, an
//! integral and a sum over roots are put together from parts that are in the notation already.

use itertools::Itertools;

use crate::base::named::named_enum;
use crate::write::script::latex::breakable;
use crate::write::syntax::Syntax;
use crate::write::translate::word;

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

const COLUMNS: usize = 80;

/// A name in the formulas, in text and in LaTeX. An index may follow it.
const SYMBOLS: [(&str, &str, &str); 12] = [
    ("alpha", "α", r"\alpha"),
    ("atan", "arctan", r"\arctan"),
    ("ds", "Δs", r"\Delta s"),
    ("dt", "Δt", r"\Delta t"),
    ("eta", "η", r"\eta"),
    ("gamma", "γ", r"\gamma"),
    ("log", "ln", r"\ln"),
    ("mu", "μ", r"\mu"),
    ("omega", "ω", r"\omega"),
    ("phi", "φ", r"\varphi"),
    ("rho", "ρ", r"\rho"),
    ("sigma", "σ", r"\sigma"),
];

/// Each uniformity's name, in text and in LaTeX.
const UNIFORMITIES: [(&str, &str, &str); 3] = [
    ("u_original", "u(p)", "u_p"),
    ("u_radical", "u(p∘φ)", r"u_{p\circ\varphi}"),
    ("u_final", "u(p∘r)", r"u_{p\circ r}"),
];

/// Lines of at most [`COLUMNS`]. A number that is too long for one goes on after a backslash.
fn wrapped(text: &str, indent: &str, hanging: &str) -> String {
    let (mut lines, mut line) = (String::new(), indent.to_owned());
    for (i, word) in text.split(' ').enumerate() {
        if i > 0 && line.chars().count() + 1 + word.chars().count() > COLUMNS {
            lines += &(std::mem::replace(&mut line, hanging.into()) + "\n");
        } else if i > 0 {
            line.push(' ');
        }
        line += word;
        while line.chars().nth(COLUMNS).is_some() {
            let rest = line.split_off(line.char_indices().nth(COLUMNS - 1).map_or(0, |(at, _)| at));
            lines += &(std::mem::replace(&mut line, format!("{hanging}{rest}")) + "\\\n");
        }
    }
    lines + &line + "\n"
}

pub(super) struct Page {
    pub(super) notation: Notation,
    pub(super) text: String,
}

impl Page {
    pub(super) fn is_run(&self) -> bool {
        matches!(self.notation, Notation::Sympy | Notation::Gp)
    }

    fn is_tex(&self) -> bool {
        matches!(self.notation, Notation::Latex | Notation::Markdown)
    }

    fn name(&self, name: &str) -> String {
        let (stem, index) = name.split_at(
            name.find(|c: char| c.is_ascii_digit()).filter(|&at| at > 0).unwrap_or(name.len()),
        );
        let symbol = SYMBOLS.into_iter().find(|symbol| symbol.0 == stem);
        match (self.notation, name) {
            (Notation::Text, "pi") => "π".into(),
            (Notation::Text, "inf") => "∞".into(),
            (Notation::Text, _) => {
                let lowered = index
                    .bytes()
                    .filter_map(|digit| char::from_u32(0x2080 + u32::from(digit - b'0')));
                symbol.map_or(stem, |symbol| symbol.1).chars().chain(lowered).collect()
            }
            // These are functions in GP.
            (Notation::Gp, "gamma" | "eta") => name[..2].into(),
            (Notation::Gp, "pi") => "Pi".into(),
            (Notation::Gp, "inf") => "oo".into(),
            (Notation::Gp | Notation::Sympy, _) => name.into(),
            _ if index.is_empty() => symbol.map_or(name.into(), |symbol| format!("{} ", symbol.2)),
            _ => format!("{}_{{{index}}}", symbol.map_or(stem, |symbol| symbol.2)),
        }
    }

    /// A formula in this notation.
    pub(super) fn math(&self, formula: &str) -> String {
        if let Some((_, text, tex)) =
            UNIFORMITIES.into_iter().find(|names| names.0 == formula && !self.is_run())
        {
            return if self.is_tex() { tex } else { text }.into();
        }
        let translated = match self.notation {
            Notation::Text | Notation::Gp => formula.into(),
            Notation::Sympy => Syntax::Sympy.translate(formula),
            Notation::Latex | Notation::Markdown => Syntax::Latex.translate(formula),
        };
        let (mut out, mut rest) = (String::new(), &*translated);
        while let Some(first) = rest.chars().next() {
            let (name, after) = if first.is_ascii_alphanumeric() {
                word(rest)
            } else {
                rest.split_at(first.len_utf8())
            };
            out += &if first.is_ascii_alphabetic() && !out.ends_with('\\') {
                self.name(name)
            } else {
                name.into()
            };
            rest = after;
        }
        out
    }

    /// A formula in brackets, unless it is one factor or is in them already.
    pub(super) fn group(formula: &str) -> String {
        let mut depth = 0;
        let is_loose = formula.chars().any(|c| {
            depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
            depth == 0 && "+-/".contains(c)
        });
        if is_loose { format!("({formula})") } else { formula.into() }
    }

    /// A divisor in brackets, unless it is one name or power.
    pub(super) fn factor(formula: &str) -> String {
        if formula.contains('*') { format!("({formula})") } else { formula.into() }
    }

    pub(super) fn product(&self, left: &str, right: &str) -> String {
        match (left, right) {
            ("1", other) | (other, "1") => other.into(),
            _ => format!(
                "{}{}{}",
                Self::group(left),
                if self.is_tex() { r"\," } else { "*" },
                Self::group(right)
            ),
        }
    }

    pub(super) fn fraction(&self, above: &str, below: &str) -> String {
        let is_factor = below.chars().all(char::is_alphanumeric);
        match self.notation {
            _ if below == "1" => above.into(),
            _ if self.is_tex() && above.len().max(below.len()) < 60 => {
                format!(r"\frac{{{above}}}{{{below}}}")
            }
            Notation::Sympy if above.parse::<rug::Integer>().is_ok() => {
                format!("Integer({above})/({below})")
            }
            _ if is_factor => format!("{}/{below}", Self::group(above)),
            _ => format!("{}/({below})", Self::group(above)),
        }
    }

    /// The sum of a formula in ρ over the roots of a polynomial in ρ. Its imaginary part is constant.
    pub(super) fn root_sum(&self, polynomial: &str, body: &str) -> String {
        match self.notation {
            Notation::Text => format!("Σ[{body} : {polynomial} = 0]"),
            Notation::Sympy => {
                format!("RootSum(Poly({polynomial}, rho), Lambda(rho, {body}), auto=False)")
            }
            Notation::Gp => format!(
                "real(vecsum([{body} | rho <- poles({})]))",
                polynomial.replace("rho", "'rho")
            ),
            _ if polynomial.len() < 40 => format!(r"\sum_{{{polynomial} = 0}} {body}"),
            _ => format!(r"\sum_{{\rho}} [{body} : {polynomial} = 0]"),
        }
    }

    /// The integral of the speed, with no zero between these two.
    pub(super) fn integral(&self, variable: &str, [a, b]: [&str; 2]) -> String {
        let [a, b] = [a, b].map(|end| self.math(end));
        match self.notation {
            Notation::Text => format!("∫[{a}, {b}] ω d{variable}"),
            Notation::Sympy => format!("Integral(speed, ({variable}, {a}, {b}))"),
            Notation::Gp => format!("integral({a}, {b})"),
            _ => format!(r"\int_{{{a}}}^{{{b}}} \omega\,d{variable}"),
        }
    }

    /// For a script, the one root of a polynomial between two rationals.
    pub(super) fn real_root(
        &self,
        polynomial: &str,
        variable: &str,
        [low, high]: [&rug::Rational; 2],
    ) -> String {
        match self.notation {
            Notation::Sympy => {
                format!("root_in(Poly({polynomial}, {variable}), Rational('{low}'))")
            }
            _ => format!("polrootsreal({polynomial}, [{low}, {high}])[1]"),
        }
    }

    /// Whether a formula is too long for a part of LaTeX that cannot break.
    pub(super) fn is_long(&self, formula: &str) -> bool {
        self.is_tex() && formula.len() > 50
    }

    pub(super) fn heading(&mut self, title: &str) {
        let title = self.prose(title);
        self.text += &match self.notation {
            Notation::Text | Notation::Markdown => format!("\n## {title}\n\n"),
            Notation::Latex => format!("\n\\subsubsection*{{{title}}}\n"),
            Notation::Sympy => format!("\n# {title}\n"),
            Notation::Gp => format!("\n\\\\ {title}\n"),
        };
    }

    fn inline(&self, math: &str) -> String {
        match self.notation {
            Notation::Latex => format!(
                r"\({}\)",
                breakable(math).replace('/', r"/\allowbreak ").replace(r"\,", r"\,\allowbreak ")
            ),
            Notation::Markdown => format!("${}$", math.trim()),
            _ => math.into(),
        }
    }

    /// Words, with formulas between dollars.
    fn prose(&self, text: &str) -> String {
        text.split('$')
            .enumerate()
            .map(|(i, part)| if i % 2 == 0 { part.into() } else { self.inline(&self.math(part)) })
            .collect()
    }

    pub(super) fn paragraph(&mut self, text: &str, indent: &str) {
        self.text += &match self.notation {
            Notation::Text => wrapped(text, indent, &indent.repeat(3)),
            Notation::Latex | Notation::Markdown => format!("{text}\n\n"),
            Notation::Sympy | Notation::Gp => return,
        };
    }

    /// A sentence for a reader.
    pub(super) fn say(&mut self, text: &str) {
        if !self.is_run() {
            self.paragraph(&self.prose(text), "");
        }
    }

    /// An equation for a reader. Its sides are in this notation, and a remark in words may follow.
    pub(super) fn show(&mut self, left: &str, right: &str, decimal: Option<String>, remark: &str) {
        let mut math = if right.is_empty() { left.into() } else { format!("{left} = {right}") };
        if let Some(decimal) =
            decimal.filter(|decimal| decimal != right && !decimal.ends_with("inf"))
        {
            math += &match decimal.split_once('e') {
                _ if !self.is_tex() => format!(" ≐ {decimal}"),
                Some((digits, power)) => format!(r" \doteq {digits} \cdot 10^{{{power}}}"),
                None => format!(r" \doteq {decimal}"),
            };
        }
        let style = if self.is_tex() { r"\displaystyle " } else { "" };
        self.paragraph(&(self.inline(&format!("{style}{math}")) + &self.prose(remark)), "  ");
    }

    /// A statement of a script.
    pub(super) fn run(&mut self, sympy: &str, gp: &str) {
        match self.notation {
            Notation::Sympy if !sympy.is_empty() => self.text += &format!("{sympy}\n"),
            Notation::Gp if !gp.is_empty() => self.text += &format!("{gp};\n"),
            _ => {}
        }
    }

    /// Gives a name to a formula that is in this notation.
    pub(super) fn assign(&mut self, name: &str, value: &str, decimal: Option<String>) {
        self.set(name, value);
        self.show(&self.math(name), value, decimal, "");
    }

    /// The same in a script alone.
    pub(super) fn set(&mut self, name: &str, value: &str) {
        let name = self.math(name);
        let exact = if value.parse::<rug::Integer>().is_ok() {
            format!("Integer({value})")
        } else {
            value.into()
        };
        self.run(&format!("{name} = {exact}"), &format!("{name} = {value}"));
    }

    /// The same for a plain formula.
    pub(super) fn define(
        &mut self,
        name: &str,
        formula: &str,
        decimal: Option<&dyn std::fmt::Display>,
    ) {
        self.assign(name, &self.math(formula), decimal.map(ToString::to_string));
    }

    /// Defines a function by a formula that is in this notation.
    pub(super) fn function(&mut self, name: &str, arguments: &[&str], body: &str, remark: &str) {
        let (name, arguments) =
            (self.math(name), arguments.iter().map(|x| self.math(x)).join(", "));
        self.run(
            &format!("{name} = Lambda(({arguments},), {body})"),
            &format!("{name}({arguments}) = {body}"),
        );
        self.show(&format!("{name}({arguments})"), body, None, remark);
    }
}
