//! The spellings of every dialect: what the next few characters of a formula are.

use crate::read::formula::literals::{
    LetterB, SUPERSCRIPTS, digits_length, has_prefix, number_length, prefix_length,
};
use crate::read::formula::names::is_circular;
use crate::read::formula::token::Bracket::{Angle, Curly, Invisible, Round, Square};
use crate::read::formula::token::Kind;
use crate::read::formula::tree::Function;

/// LaTeX commands that only change the look.
#[rustfmt::skip]
const DECORATIONS: [&str; 26] = [
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl",
    "biggr", "quad", "qquad", "displaystyle", "textstyle", "mathbf", "mathrm", "mathit",
    "boldsymbol", "bm", "vec", "operatorname", "nonumber", "mathsf", "rm",
];

/// Modules whose name may stand before a function, as in `np.sin`.
const MODULES: [&str; 8] = ["np", "numpy", "math", "Math", "sp", "sympy", "mp", "mpmath"];

/// Each fraction that is one character, with its numerator and its denominator.
#[rustfmt::skip]
const FRACTIONS: [(char, u8, u8); 15] = [
    ('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅕', 1, 5), ('⅖', 2, 5),
    ('⅗', 3, 5), ('⅘', 4, 5), ('⅙', 1, 6), ('⅚', 5, 6), ('⅛', 1, 8), ('⅜', 3, 8), ('⅝', 5, 8),
    ('⅞', 7, 8),
];

/// What stands before and after the number of a prompt, as in `Out[3]` or `(%o3)`.
const NUMBERED_PROMPTS: [(&str, &str); 6] =
    [("Out[", "]"), ("In[", "]"), ("In [", "]"), ("(%o", ")"), ("(%i", ")"), ("%", "")];

const PLAIN_PROMPTS: [&str; 4] = [">>>", ">>", "julia>", "sage:"];

/// A stretch of text that is one token, or is skipped.
pub(super) struct Lexeme {
    /// `None` for spaces and for what only changes the look.
    pub(super) kind: Option<Kind>,
    /// In bytes, and never 0.
    pub(super) length: usize,
}

impl Lexeme {
    fn token(kind: Kind, length: usize) -> Self {
        Self { kind: Some(kind), length }
    }

    pub(super) fn skipped(length: usize) -> Self {
        Self { kind: None, length }
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !['ˆ', 'π'].contains(&c)
}

fn letters_length(text: &str) -> usize {
    prefix_length(text, is_letter)
}

/// The inside of a leading `{…}` that has no braces in it.
fn braced(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('{')?;
    let (inside, after) = rest.split_at(rest.find(['{', '}'])?);
    after.starts_with('}').then_some(inside)
}

/// The length of such a [group](braced) with its braces, or 0.
fn braced_length(text: &str) -> usize {
    braced(text).map_or(0, |inside| inside.len() + "{}".len())
}

/// The length of a subscript such as `_1`, `_{ab}`, or the bare `_` of a Mathematica pattern.
fn subscript_length(text: &str) -> usize {
    let Some(rest) = text.strip_prefix('_') else { return 0 };
    let is_plain = |c: char| c.is_ascii_alphanumeric();
    let is_in_braces = braced(rest).is_some_and(|inside| inside.chars().all(is_plain));
    "_".len() + if is_in_braces { braced_length(rest) } else { prefix_length(rest, is_plain) }
}

/// The text after a numbered prompt with this opening and closing.
fn after_numbered_prompt<'a>(text: &'a str, opening: &str, closing: &str) -> Option<&'a str> {
    let from_number = text.strip_prefix(opening)?;
    let digits = Some(digits_length(from_number)).filter(|&digits| digits > 0)?;
    let mut rest = from_number[digits..].strip_prefix(closing)?;
    // Mathematica names the form of its output, as in `Out[3]//InputForm=`.
    if let Some(form) = rest.strip_prefix("//") {
        rest = &form[letters_length(form)..];
    }
    let rest = rest.trim_start();
    let after_sign = [":=", "=", ":"].iter().find_map(|sign| rest.strip_prefix(sign));
    let needs_no_sign = closing == ")";
    after_sign.or(needs_no_sign.then_some(rest))
}

/// The length of a leading prompt such as `Out[3]=`, `(%o3)`, `%3 =` or `julia>`, or 0.
pub(super) fn prompt_length(text: &str) -> usize {
    let trimmed = text.trim_start();
    let rest = NUMBERED_PROMPTS
        .iter()
        .find_map(|(opening, closing)| after_numbered_prompt(trimmed, opening, closing))
        .or_else(|| PLAIN_PROMPTS.iter().find_map(|prompt| trimmed.strip_prefix(prompt)));
    rest.map_or(0, |rest| text.len() - rest.len())
}

/// A word: a name, `and`, or a prefix of Python's that says nothing about the curve.
fn word(text: &str) -> Lexeme {
    let length = prefix_length(text, |c| is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉'));
    let (word, rest) = text.split_at(length);
    let is_module = rest.strip_prefix('.').is_some_and(|member| member.starts_with(is_letter));
    if is_module && MODULES.contains(&word) {
        return Lexeme::skipped(length + ".".len());
    }
    if word == "and" {
        return Lexeme::token(Kind::Comma, length);
    }
    if word == "lambda"
        && let Some(from_parameter) = rest.strip_prefix(' ').filter(|x| x.starts_with(is_letter))
        && let Some(body) = from_parameter[letters_length(from_parameter)..].strip_prefix(':')
    {
        return Lexeme::skipped(text.len() - body.len());
    }
    Lexeme::token(Kind::Name, length + subscript_length(rest))
}

/// A character of Mathematica, such as `\[Theta]`.
fn named_character(text: &str) -> Option<Lexeme> {
    let from_name = text.strip_prefix(r"\[")?;
    let letters = prefix_length(from_name, |c| c.is_ascii_alphabetic());
    let rest = from_name[letters..].strip_prefix(']').filter(|_| letters > 1)?;
    Some(Lexeme::token(Kind::Name, text.len() - rest.len()))
}

fn is_function(name: &str) -> bool {
    is_circular(name) || Function::named(name).is_some()
}

/// A LaTeX command that is a word.
fn latex_command(text: &str) -> Option<Lexeme> {
    let from_name = text.strip_prefix('\\')?;
    let (name, rest) = from_name.split_at(prefix_length(from_name, |c| c.is_ascii_alphabetic()));
    let length = text.len() - rest.len();
    let kind = match name {
        "" => return None,
        "left" if rest.starts_with('.') => {
            return Some(Lexeme::token(Kind::Open(Invisible), length + 1));
        }
        "right" if rest.starts_with('.') => {
            return Some(Lexeme::token(Kind::Close(Invisible), length + 1));
        }
        "begin" => {
            // An array lists its columns in a second group.
            let columns = rest.strip_prefix("{array}").map_or(0, braced_length);
            return Some(Lexeme::token(
                Kind::Open(Invisible),
                length + braced_length(rest) + columns,
            ));
        }
        "end" => return Some(Lexeme::token(Kind::Close(Invisible), length + braced_length(rest))),
        "operatorname" | "mathrm" if braced(rest).is_some_and(is_function) => {
            return Some(Lexeme::token(Kind::Name, length + braced_length(rest)));
        }
        "frac" | "dfrac" | "tfrac" | "cfrac" => Kind::Frac,
        "cdot" | "times" | "ast" => Kind::Times,
        "div" => Kind::Divide,
        "over" => Kind::Over,
        "cr" => Kind::Comma,
        "langle" => Kind::Open(Angle),
        "rangle" => Kind::Close(Angle),
        "lbrace" => Kind::Open(Curly),
        "rbrace" => Kind::Close(Curly),
        "lbrack" => Kind::Open(Square),
        "rbrack" => Kind::Close(Square),
        "mapsto" | "to" | "coloneqq" => Kind::Equals,
        _ if DECORATIONS.contains(&name) => return Some(Lexeme::skipped(length)),
        _ => return Some(Lexeme::token(Kind::Name, length + subscript_length(rest))),
    };
    Some(Lexeme::token(kind, length))
}

/// LaTeX's `\\`, with any space that follows it, such as `[2pt]`.
fn latex_line_end(text: &str) -> Option<Lexeme> {
    let rest = text.strip_prefix(r"\\")?;
    let after_space = rest.strip_prefix('[').and_then(|from_number| {
        let from_unit =
            from_number.trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c));
        let units = ["pt]", "ex]", "em]", "mm]", "cm]", "in]", "bp]"];
        units.iter().find_map(|unit| from_unit.strip_prefix(unit))
    });
    Some(Lexeme::token(Kind::Comma, text.len() - after_space.unwrap_or(rest).len()))
}

/// A backslash and one sign: a brace, a space, or a delimiter of math mode.
fn latex_sign(text: &str) -> Option<Lexeme> {
    let kind = match text.strip_prefix('\\')?.chars().next()? {
        '{' => Some(Kind::Open(Curly)),
        '}' => Some(Kind::Close(Curly)),
        '[' | ']' | '(' | ')' | ',' | ';' | ':' | '!' | ' ' => None,
        _ => return None,
    };
    Some(Lexeme { kind, length: 2 })
}

/// MATLAB's `@(t)`, which names the variable that the formulas name again.
fn matlab_handle(text: &str) -> Option<Lexeme> {
    let from_name = text.strip_prefix("@(")?;
    let rest = from_name.trim_start_matches(|c: char| c.is_alphanumeric() || c == ' ');
    Some(Lexeme::skipped(text.len() - rest.strip_prefix(')')?.len()))
}

/// A sign of more than one character.
fn long_sign(text: &str, first: char) -> Option<Lexeme> {
    let candidates: &[(&str, Kind)] = match first {
        '^' => &[(r"^\circ", Kind::Name), (r"^{\circ}", Kind::Name)],
        '%' => &[("%pi", Kind::Name)],
        '.' => &[
            (".^", Kind::Power),
            (".*", Kind::Times),
            ("./", Kind::Divide),
            (".'", Kind::Transpose),
            (".T", Kind::Transpose),
        ],
        '/' => &[("//", Kind::Ratio)],
        '*' => &[("**", Kind::Power)],
        ':' => &[(":=", Kind::Equals)],
        '=' => &[("==", Kind::Equals)],
        '|' => &[("|-->", Kind::Equals)],
        '-' => &[("->", Kind::Equals)],
        '&' => &[("&&", Kind::Comma)],
        _ => &[],
    };
    let (sign, kind) = candidates.iter().find(|(sign, _)| has_prefix(text, sign))?;
    Some(Lexeme::token(*kind, sign.len()))
}

/// A token of one character.
fn short_sign(c: char) -> Option<Kind> {
    Some(match c {
        '+' | '＋' => Kind::Plus,
        '-' | '−' | '–' | '—' | '‐' | '‑' | '－' => Kind::Minus,
        '*' | '·' | '⋅' | '∙' | '•' | '×' | '∗' => Kind::Times,
        '/' | '⁄' | '∕' | '÷' => Kind::Divide,
        '^' | 'ˆ' => Kind::Power,
        '(' | '（' => Kind::Open(Round),
        ')' | '）' => Kind::Close(Round),
        '[' => Kind::Open(Square),
        ']' => Kind::Close(Square),
        '{' => Kind::Open(Curly),
        '}' => Kind::Close(Curly),
        '<' | '⟨' | '\u{2329}' | '\u{3008}' => Kind::Open(Angle),
        '>' | '⟩' | '\u{232a}' | '\u{3009}' => Kind::Close(Angle),
        ',' | ';' | ':' | '|' | '，' => Kind::Comma,
        '=' | '≔' | '↦' | '→' => Kind::Equals,
        '\'' | '′' => Kind::Transpose,
        '√' | '∛' | '∜' | '∞' | '⊤' | 'π' | '°' => Kind::Name,
        _ => {
            let &(_, numerator, denominator) = FRACTIONS.iter().find(|(known, ..)| *known == c)?;
            Kind::Fraction { numerator, denominator }
        }
    })
}

/// Whether a character is skipped: a space, a mark of LaTeX's layout, or one of the invisible ones
/// that copying from a page leaves behind. A skipped `&` may later prove to part two columns.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '$' | '&' | '~')
        || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2063}' | '\u{feff}')
}

/// Whether a text starts with a sign that states the parameter's range.
pub(super) fn starts_range(text: &str, first: char) -> bool {
    match first {
        '∈' | '≤' => true,
        '.' => text.starts_with(".."),
        '<' => text.starts_with("<="),
        '\\' => [r"\in ", r"\in[", r"\in\", r"\le ", r"\leq"].iter().any(|x| text.starts_with(x)),
        _ => false,
    }
}

/// What a text starts with, if any dialect has it. `first` is its first character.
pub(super) fn next_lexeme(text: &str, first: char, letter_b: LetterB) -> Option<Lexeme> {
    match first {
        '0'..='9' => Some(Lexeme::token(Kind::Number, number_length(text, letter_b))),
        '.' if digits_length(&text[1..]) > 0 => {
            Some(Lexeme::token(Kind::Number, number_length(text, letter_b)))
        }
        '\\' => named_character(text)
            .or_else(|| latex_command(text))
            .or_else(|| latex_line_end(text))
            .or_else(|| latex_sign(text)),
        '@' => matlab_handle(text),
        _ if is_letter(first) => Some(word(text)),
        _ => long_sign(text, first).or_else(|| {
            if is_blank(first) {
                Some(Lexeme::skipped(first.len_utf8()))
            } else if let Some(kind) = short_sign(first) {
                Some(Lexeme::token(kind, first.len_utf8()))
            } else {
                let length = prefix_length(text, |c| SUPERSCRIPTS.contains(c));
                (length > 0).then(|| Lexeme::token(Kind::Superscript, length))
            }
        }),
    }
}
