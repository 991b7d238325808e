//! From the formulas that this crate prints to those of each language.
//!
//! They hold integers, `+ - * / ^`, brackets, a variable, `pi`, `inf`, and calls of `sqrt`, `sin`,
//! `cos`, `tan`, `atan` and `CRootOf`.

use crate::write::syntax::Syntax;

/// The inside of the brackets that a text starts with, and what follows them.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let is_closed = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    let end = text.starts_with('(').then(|| text.find(is_closed))??;
    Some((&text[1..end], &text[end + 1..]))
}

pub(crate) fn word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len()))
}

impl Syntax {
    /// A function of the formulas, at an argument that is in this language.
    pub(crate) fn function(self, name: &str, argument: &str) -> String {
        match (self, name) {
            (_, "sqrt") => self.root(argument, 2),
            (Self::Latex, "atan") => format!(r"\arctan({argument})"),
            (Self::Latex, _) => format!(r"\{name}({argument})"),
            (Self::Maple, "atan") => self.call("arctan", argument),
            (Self::Mathematica, "atan") => self.call("ArcTan", argument),
            (Self::Mathematica, _) => self.call(&(name[..1].to_uppercase() + &name[1..]), argument),
            _ => self.call(name, argument),
        }
    }

    /// The real root of a polynomial in x that has this many below it.
    fn real_root(self, polynomial: &str, index: usize) -> String {
        let p = self.translate(polynomial);
        match self {
            Self::Sympy => format!("CRootOf({}, {index})", p.replace('x', "Symbol('x')")),
            Self::Mathematica => format!("Root[{} &, {}]", p.replace('x', "#"), index + 1),
            Self::Maple => format!("sort([fsolve({})])[{}]", p.replace('x', "_Z"), index + 1),
            _ => format!(r"\operatorname{{root}}_{{{}}}({p})", index + 1),
        }
    }

    /// One of those formulas in this language. C is never given one.
    pub(crate) fn translate(self, mut text: &str) -> String {
        if matches!(self, Self::Text | Self::C) {
            return text.into();
        }
        let mut out = String::new();
        while let Some(first) = text.chars().next() {
            let (name, rest) = word(text);
            let is_integer = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
            let below = rest
                .strip_prefix('/')
                .map(word)
                .filter(|(below, _)| is_integer(name) && is_integer(below));
            let (part, rest) = match (name, bracketed(rest), self) {
                ("CRootOf", Some((inside, rest)), _) => {
                    let (polynomial, index) = inside.split_once(", ").unwrap_or_default();
                    (self.real_root(polynomial, index.parse().unwrap_or(0)), rest)
                }
                ("sqrt" | "sin" | "cos" | "tan" | "atan", Some((inside, rest)), _) => {
                    (self.function(name, &self.translate(inside)), rest)
                }
                ("pi", _, Self::Latex) => (r"\pi".into(), rest),
                ("pi", _, Self::Maple | Self::Mathematica) => ("Pi".into(), rest),
                ("inf", _, Self::Latex) => (r"\infty".into(), rest),
                ("inf", _, Self::Sympy) => ("oo".into(), rest),
                ("inf", _, Self::Maple) => ("infinity".into(), rest),
                ("inf", ..) => ("Infinity".into(), rest),
                ("", _, Self::Latex) if first == '^' => {
                    let (power, rest) = bracketed(&text[1..]).unwrap_or_else(|| word(&text[1..]));
                    (format!("^{{{power}}}"), rest)
                }
                ("", _, Self::Latex) if first == '*' => (r"\,".into(), &text[1..]),
                ("", _, Self::Sympy) if first == '^' => ("**".into(), &text[1..]),
                ("", ..) => (first.into(), &text[first.len_utf8()..]),
                // Python would divide two integers in floating point.
                (_, _, Self::Sympy) if below.is_some() && !out.ends_with("**") => {
                    let (below, rest) = below.unwrap_or_default();
                    (format!("Rational({name}, {below})"), rest)
                }
                _ => (name.into(), rest),
            };
            out += &part;
            text = rest;
        }
        out
    }
}
