//! A simplified formula in a notation. In TeX, it gets fractions and brackets of their height.

use itertools::Itertools;

use crate::tasks::explain::formula::tree::Tree;
use crate::tasks::explain::notation::{LONG_ROOT, Notation};

/// TeX cannot break a line inside `\frac`, or between `\left` and `\right`. So they hold only what has
/// fewer characters than this.
const WIDE: usize = 43;

/// At least about the number of characters that some TeX is wide.
fn width(tex: &str) -> usize {
    let unseen = [r"\frac", r"\left", r"\right", r"\sqr", r"\,"];
    let shown = unseen.iter().fold(tex.to_owned(), |tex, command| tex.replace(command, ""));
    shown.replace(r"\gamma", "g").chars().filter(|c| !r"\{}^_ ".contains(*c)).count()
}

fn bracketed(inside: &str) -> String {
    if !inside.contains(r"\frac") {
        format!("({inside})")
    } else if width(inside) < WIDE {
        format!(r"\left({inside}\right)")
    } else {
        format!(r"\biggl({inside}\biggr)")
    }
}

impl Notation {
    /// A plain formula in this notation, as [`math`](Self::math) gives it but for the fractions.
    pub(crate) fn typeset(self, formula: &str) -> String {
        match self.is_tex().then(|| Tree::read(formula)).flatten() {
            Some(tree) => self.tex(&tree),
            None => self.math(formula),
        }
    }

    /// A part that needs no brackets where it stands.
    fn bare_tex(self, tree: &Tree) -> String {
        self.tex(if let Tree::Bracketed(inside) = tree { inside } else { tree })
    }

    fn tex(self, tree: &Tree) -> String {
        match tree {
            Tree::Word(word) => self.math(word),
            Tree::Call { name, arguments, text } => {
                let inside = arguments.iter().map(|argument| self.tex(argument)).join(", ");
                match name.as_str() {
                    "sqrt" if inside.len() > LONG_ROOT => bracketed(&inside) + "^{1/2}",
                    "sqrt" => format!(r"\sqrt{{{inside}}}"),
                    "log" | "atan" => self.math(name).trim_end().to_owned() + &bracketed(&inside),
                    _ => self.math(text),
                }
            }
            Tree::Bracketed(inside) => bracketed(&self.tex(inside)),
            Tree::Negated(inside) => format!("-{}", self.tex(inside)),
            Tree::Sum(terms) => {
                terms.iter().map(|term| self.tex(term)).join(" + ").replace("+ -", "- ")
            }
            Tree::Product(factors) => factors.iter().map(|factor| self.tex(factor)).join(r"\,"),
            Tree::Quotient { numerator, denominator } => self.tex_quotient(numerator, denominator),
            Tree::Power { base, exponent } => format!("{}^{{{exponent}}}", self.tex(base)),
        }
    }

    /// A fraction, or a slash where that would not fit a line.
    fn tex_fraction(self, numerator: &Tree, denominator: &Tree) -> String {
        let [above, below] = [numerator, denominator].map(|part| self.bare_tex(part));
        if width(&above).max(width(&below)) < WIDE {
            format!(r"\frac{{{above}}}{{{below}}}")
        } else {
            format!("{}/{}", self.tex(numerator), self.tex(denominator))
        }
    }

    /// A logarithm or an arctangent that ends a numerator stands beside the fraction.
    fn tex_quotient(self, numerator: &Tree, denominator: &Tree) -> String {
        let factors = match numerator {
            Tree::Product(factors) => &factors[..],
            _ => std::slice::from_ref(numerator),
        };

        let Some((last, others)) = factors.split_last() else { return String::new() };
        let beside = self.tex(last);
        let is_function = beside.contains(r"\ln") || beside.contains(r"\arctan");
        if !is_function || !matches!(denominator, Tree::Word(_)) {
            return self.tex_fraction(numerator, denominator);
        }
        let above = match others {
            [] => "1".into(),
            [only] => self.bare_tex(only),
            _ => others.iter().map(|factor| self.tex(factor)).join(r"\,"),
        };
        format!(r"{}\,{beside}", self.fraction(&above, &self.tex(denominator)))
    }
}
