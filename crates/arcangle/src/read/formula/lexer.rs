//! Splits a formula into tokens, whatever system wrote it, and pairs its brackets.

use std::borrow::Cow;

use crate::base::error::{Error, quoted};
use crate::base::limits::{Limit, Limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    Name,
    /// A run of superscript digits, perhaps signed.
    Superscript,
    /// A character such as ½.
    Fraction(u8, u8),
    /// LaTeX's `\frac`.
    Frac,
    Plus,
    Minus,
    Times,
    Divide,
    /// Julia's `//`.
    Ratio,
    /// TeX's `\over`.
    Over,
    Power,
    /// `'` or `.T`.
    Transpose,
    /// The bracket's opening character, or `?` for LaTeX's invisible ones, which match any.
    Open(char),
    Close(char),
    /// Between coordinates.
    Comma,
    /// After a label: `=`, `:=`, `->` and the like.
    Equals,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    /// Its bytes in the text.
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// For a bracket, the index of its partner. Otherwise its own index.
    pub(crate) partner: usize,
}

#[rustfmt::skip]
const GREEK: [(&str, char); 28] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'),
    ("varepsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'),
    ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'),
    ("pi", 'π'), ("rho", 'ρ'), ("varrho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'),
    ("phi", 'φ'), ("varphi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("ell", 'ℓ'),
];

/// LaTeX commands that only change the look.
#[rustfmt::skip]
const DECORATIONS: [&str; 26] = [
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl",
    "biggr", "quad", "qquad", "displaystyle", "textstyle", "mathbf", "mathrm", "mathit",
    "boldsymbol", "bm", "vec", "operatorname", "nonumber", "mathsf", "rm",
];

/// Spellings of more than one character, each before any prefix of it. `None` is skipped.
const PHRASES: [(&str, Option<Kind>); 28] = [
    (r"^\circ", Some(Kind::Name)),
    (r"^{\circ}", Some(Kind::Name)),
    ("%pi", Some(Kind::Name)),
    (".^", Some(Kind::Power)),
    (".*", Some(Kind::Times)),
    ("./", Some(Kind::Divide)),
    (".'", Some(Kind::Transpose)),
    (".T", Some(Kind::Transpose)),
    ("//", Some(Kind::Ratio)),
    ("**", Some(Kind::Power)),
    (":=", Some(Kind::Equals)),
    ("==", Some(Kind::Equals)),
    ("|-->", Some(Kind::Equals)),
    ("->", Some(Kind::Equals)),
    ("&&", Some(Kind::Comma)),
    (r"\{", Some(Kind::Open('{'))),
    (r"\}", Some(Kind::Close('{'))),
    (r"\left.", Some(Kind::Open('?'))),
    (r"\right.", Some(Kind::Close('?'))),
    (r"\[", None),
    (r"\]", None),
    (r"\(", None),
    (r"\)", None),
    (r"\,", None),
    (r"\;", None),
    (r"\:", None),
    (r"\!", None),
    (r"\ ", None),
];

/// Signs that state the parameter's range.
const RANGE_SIGNS: [&str; 9] = ["..", "∈", "≤", "<=", r"\in ", r"\in[", r"\in\", r"\le ", r"\leq"];

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

/// The ASCII form of a [`Kind::Superscript`] token.
pub(crate) fn superscript_text(text: &str) -> String {
    let position = |c| SUPERSCRIPTS.chars().position(|known| known == c);
    text.chars().filter_map(|c| Some(char::from(b"0123456789-+"[position(c)?]))).collect()
}

/// A name without its markup: `\theta` and `\[Theta]` are θ, and `t_{1}` is t_1.
pub(crate) fn plain_name(text: &str) -> String {
    let Some(command) = text.strip_prefix('\\') else { return text.replace(['{', '}'], "") };
    let command = command.replace(['[', ']', '{', '}'], "");
    let (word, subscript) = command.split_at(command.find('_').unwrap_or(command.len()));
    let letter = GREEK.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    letter.map_or_else(|| format!("\\{command}"), |(_, letter)| format!("{letter}{subscript}"))
}

/// `starts_with`, for a search of a table: the first byte settles most rows without a call.
fn opens(text: &str, prefix: &str) -> bool {
    text.as_bytes().first() == prefix.as_bytes().first() && text.starts_with(prefix)
}

/// Which bytes start some text of a table, so that most tokens need no search of it.
macro_rules! first_bytes {
    ($table:ident $(.$field:tt)?) => {{
        const STARTS: [bool; 256] = {
            let (mut starts, mut row) = ([false; 256], 0);
            while row < $table.len() {
                starts[$table[row]$(.$field)?.as_bytes()[0] as usize] = true;
                row += 1;
            }
            starts
        };
        &STARTS
    }};
}

/// The length of the prefix whose characters pass the test.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The length of a leading `{…}` without braces inside, or 0.
fn braced(text: &str) -> usize {
    let inside =
        text.strip_prefix('{').map_or(usize::MAX, |rest| run(rest, |c| c != '}' && c != '{'));
    if text.as_bytes().get(inside.saturating_add(1)) == Some(&b'}') { inside + 2 } else { 0 }
}

fn digits_end(text: &str, from: usize) -> usize {
    from + run(&text[from..], |c| c.is_ascii_digit())
}

/// The end of a power of ten that follows `end` after one of these marks, or `end`.
fn exponent_end(text: &str, end: usize, marks: &[&str]) -> usize {
    let Some(rest) =
        marks.iter().find_map(|mark| opens(&text[end..], mark).then(|| &text[end + mark.len()..]))
    else {
        return end;
    };
    let from = text.len() - rest.strip_prefix(['-', '+', '−']).unwrap_or(rest).len();
    Some(digits_end(text, from)).filter(|&stop| stop > from).unwrap_or(end)
}

fn mantissa_length(text: &str) -> usize {
    let end = digits_end(text, 0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        digits_end(text, end + 1)
    } else {
        end
    }
}

/// The length of digits with a point and an exponent.
pub(crate) fn decimal_length(text: &str) -> usize {
    exponent_end(text, mantissa_length(text), &["e", "E"])
}

/// The same, as any system writes it: ``1.5`20*^-3`` in Mathematica, `1.5 E-3` in PARI/GP, and
/// with `bigfloats`, `1.5b-3` in Maxima.
fn number_length(text: &str, bigfloats: bool) -> usize {
    let mut end = mantissa_length(text);
    let marks = if text[..end].contains('.') { 4 + usize::from(bigfloats) } else { 3 };
    if text[end..].starts_with('`') {
        end += run(&text[end..], |c| matches!(c, '`' | '.' | '0'..='9'));
    }
    exponent_end(text, end, &["e", "E", "*^", " E", "b"][..marks])
}

/// The plain form of a [`Kind::Number`] token.
pub(crate) fn number_text(text: &str) -> Cow<'_, str> {
    let Some(mark) = text.find(['`', '*', ' ', 'b']) else { return text.into() };
    let power = text[mark..].rfind(['^', 'e', 'E', 'b']).map_or("0", |i| &text[mark + i + 1..]);
    format!("{}e{power}", &text[..mark]).into()
}

/// The length of a prompt such as `Out[3]=`, `(%o3)`, `%3 =` or `julia>`, or 0.
fn prompt_length(text: &str) -> usize {
    let start = text.trim_start();
    let numbered =
        [("Out[", "]"), ("In[", "]"), ("In [", "]"), ("(%o", ")"), ("(%i", ")"), ("%", "")]
            .into_iter()
            .find_map(|(open, close)| {
                let rest = start.strip_prefix(open)?;
                let rest = rest[Some(digits_end(rest, 0)).filter(|&count| count > 0)?..]
                    .strip_prefix(close)?;
                let rest = rest
                    .strip_prefix("//")
                    .map_or(rest, |form| &form[run(form, is_letter)..])
                    .trim_start();
                [":=", "=", ":"]
                    .iter()
                    .find_map(|sign| rest.strip_prefix(sign))
                    .or((close == ")").then_some(rest))
            });
    let rest = numbered.or_else(|| {
        [">>>", ">>", "julia>", "sage:"].iter().find_map(|prompt| start.strip_prefix(prompt))
    });
    rest.map_or(0, |rest| text.len() - rest.len())
}

/// The length of the space that may follow LaTeX's `\\`, such as `[2pt]`.
fn row_space(text: &str) -> usize {
    let length = text
        .strip_prefix('[')
        .map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c)));
    let units = ["pt]", "ex]", "em]", "mm]", "cm]", "in]", "bp]"];
    length
        .and_then(|rest| units.iter().find_map(|unit| rest.strip_prefix(unit)))
        .map_or(0, |rest| text.len() - rest.len())
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !['ˆ', 'π'].contains(&c)
}

/// The length of a subscript such as `_1`, `_{ab}`, or the bare `_` of a Mathematica pattern.
fn subscript_length(text: &str) -> usize {
    let Some(rest) = text.strip_prefix('_') else { return 0 };
    let plain = |c: char| c.is_ascii_alphanumeric();
    1 + if braced(rest) > 0 && run(&rest[1..], plain) + 2 == braced(rest) {
        braced(rest)
    } else {
        run(rest, plain)
    }
}

/// A LaTeX command, or a Mathematica character such as `\[Theta]`.
fn command(text: &str) -> Option<(Option<Kind>, usize)> {
    let letters = |from: usize| from + run(&text[from..], |c| c.is_ascii_alphabetic());
    if text.starts_with(r"\[") {
        let end = letters(2);
        return (end > 3 && text[end..].starts_with(']')).then_some((Some(Kind::Name), end + 1));
    }
    let end = letters(1);
    let kind = match &text[1..end] {
        "" => return None,
        "left" | "right" if text[end..].starts_with('.') => return None,
        "frac" | "dfrac" | "tfrac" | "cfrac" => Kind::Frac,
        "cdot" | "times" | "ast" => Kind::Times,
        "div" => Kind::Divide,
        "over" => Kind::Over,
        "cr" => Kind::Comma,
        "langle" => Kind::Open('<'),
        "rangle" => Kind::Close('<'),
        "lbrace" => Kind::Open('{'),
        "rbrace" => Kind::Close('{'),
        "lbrack" => Kind::Open('['),
        "rbrack" => Kind::Close('['),
        "mapsto" | "to" | "coloneqq" => Kind::Equals,
        "end" => return Some((Some(Kind::Close('?')), end + braced(&text[end..]))),
        "begin" => {
            let columns =
                if text[end..].starts_with("{array}") { braced(&text[end + 7..]) } else { 0 };
            return Some((Some(Kind::Open('?')), end + braced(&text[end..]) + columns));
        }
        word if DECORATIONS.contains(&word) => return Some((None, end)),
        _ => return Some((Some(Kind::Name), end + subscript_length(&text[end..]))),
    };
    Some((Some(kind), end))
}

fn single(c: char) -> Option<Kind> {
    #[rustfmt::skip]
    const FRACTIONS: [(char, u8, u8); 15] = [
        ('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅕', 1, 5), ('⅖', 2, 5),
        ('⅗', 3, 5), ('⅘', 4, 5), ('⅙', 1, 6), ('⅚', 5, 6), ('⅛', 1, 8), ('⅜', 3, 8), ('⅝', 5, 8),
        ('⅞', 7, 8),
    ];
    Some(match c {
        '+' | '＋' => Kind::Plus,
        '-' | '−' | '–' | '—' | '‐' | '‑' | '－' => Kind::Minus,
        '*' | '·' | '⋅' | '∙' | '•' | '×' | '∗' => Kind::Times,
        '/' | '⁄' | '∕' | '÷' => Kind::Divide,
        '^' | 'ˆ' => Kind::Power,
        '(' | '（' => Kind::Open('('),
        ')' | '）' => Kind::Close('('),
        '[' | '{' => Kind::Open(c),
        ']' => Kind::Close('['),
        '}' => Kind::Close('{'),
        '<' | '⟨' | '\u{2329}' | '\u{3008}' => Kind::Open('<'),
        '>' | '⟩' | '\u{232a}' | '\u{3009}' => Kind::Close('<'),
        ',' | ';' | ':' | '|' | '，' => Kind::Comma,
        '=' | '≔' | '↦' | '→' => Kind::Equals,
        '\'' | '′' => Kind::Transpose,
        '√' | '∛' | '∜' | '∞' | '⊤' | 'π' | '°' => Kind::Name,
        _ => {
            return FRACTIONS
                .iter()
                .find(|known| known.0 == c)
                .map(|&(_, above, below)| Kind::Fraction(above, below));
        }
    })
}

/// Whether the text goes on like ` t:` after Python's `lambda`.
fn is_python_parameter(text: &str) -> bool {
    text.strip_prefix(' ').is_some_and(|rest| {
        rest.starts_with(is_letter) && rest[run(rest, is_letter)..].starts_with(':')
    })
}

/// The next token's kind, or `None` for something to skip, and its length.
fn next(text: &str, first: char, bigfloats: bool) -> Option<(Option<Kind>, usize)> {
    if first.is_ascii_digit()
        || (first == '.' && text[1..].starts_with(|c: char| c.is_ascii_digit()))
    {
        return Some((Some(Kind::Number), number_length(text, bigfloats)));
    }
    if is_letter(first) {
        let word = run(text, |c| is_letter(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c));
        return Some(match &text[..word] {
            "np" | "numpy" | "math" | "Math" | "sp" | "sympy" | "mp" | "mpmath"
                if text[word..]
                    .strip_prefix('.')
                    .is_some_and(|rest| rest.starts_with(is_letter)) =>
            {
                (None, word + 1)
            }
            "and" => (Some(Kind::Comma), word),
            "lambda" if is_python_parameter(&text[word..]) => {
                (None, word + run(&text[word..], |c| c != ':') + 1)
            }
            _ => (Some(Kind::Name), word + subscript_length(&text[word..])),
        });
    }
    if first == '\\'
        && let Some(found) = command(text)
    {
        return Some(found);
    }
    if let Some(rest) = text.strip_prefix(r"\\") {
        return Some((Some(Kind::Comma), 2 + row_space(rest)));
    }
    // MATLAB's `@(t)` names the variable, as the formulas do again.
    if let Some(rest) = text.strip_prefix("@(")
        && rest[run(rest, |c| c.is_alphanumeric() || c == ' ')..].starts_with(')')
    {
        return Some((None, run(text, |c| c != ')') + 1));
    }
    if first_bytes!(PHRASES.0)[usize::from(text.as_bytes()[0])]
        && let Some((phrase, kind)) = PHRASES.iter().find(|(phrase, _)| opens(text, phrase))
    {
        return Some((*kind, phrase.len()));
    }
    // Beside ordinary spaces: LaTeX's `&`, which may later prove to part two columns, and what copying from a page leaves behind.
    if first.is_whitespace()
        || matches!(first, '$' | '&' | '~' | '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2063}' | '\u{feff}')
    {
        return Some((None, first.len_utf8()));
    }
    match single(first) {
        None if SUPERSCRIPTS.contains(first) => {
            Some((Some(Kind::Superscript), run(text, |c| SUPERSCRIPTS.contains(c))))
        }
        kind => Some((Some(kind?), first.len_utf8())),
    }
}

/// Whether the gap between two tokens parts two columns: by LaTeX's `&` where that aligns nothing,
/// or by a space in the square brackets of MATLAB and Julia.
fn starts_column(
    text: &str,
    [before, after]: [Token; 2],
    opener: Option<Token>,
    is_matlab: bool,
) -> Result<bool, Error> {
    let is_edge = |kind| matches!(kind, Kind::Comma | Kind::Equals);
    let ends_value = matches!(
        before.kind,
        Kind::Number | Kind::Name | Kind::Close(_) | Kind::Superscript | Kind::Fraction(..)
    );
    if before.end == after.start
        || !ends_value
        || is_edge(after.kind)
        || matches!(after.kind, Kind::Close(_))
    {
        return Ok(false);
    }
    let gap = &text[before.end..after.start];
    if let Some(offset) = gap.split('#').next().and_then(|gap| gap.find('&')) {
        let is_table = opener.is_some_and(|open| {
            text[open.start..].starts_with(r"\begin") || text[..open.start].ends_with("matrix")
        });
        let stray = || {
            Error::parse("`&` parts columns only in a LaTeX matrix")
                .pointing(text, before.end + offset)
        };
        return if is_table { Ok(true) } else { Err(stray()) };
    }
    let is_sign = matches!(after.kind, Kind::Plus | Kind::Minus)
        && !text[after.end..].starts_with(char::is_whitespace);
    let starts_value = is_sign || matches!(after.kind, Kind::Number | Kind::Name | Kind::Open(_));
    Ok(is_matlab && starts_value && opener.is_some_and(|open| open.kind == Kind::Open('[')))
}

/// The tokens of a text, without the punctuation that may end a statement.
pub(crate) fn tokens(text: &str, bigfloats: bool, limits: &Limits) -> Result<Vec<Token>, Error> {
    let fail = |message: String, offset| Err(Error::parse(message).pointing(text, offset));
    let (mut tokens, mut open): (Vec<Token>, Vec<usize>) = (Vec::with_capacity(64), Vec::new());
    let mut start = prompt_length(text);
    let is_matlab = text.contains("@(")
        || text.match_indices('.').any(|(i, _)| {
            text[i + 1..].starts_with(['^', '*', '/'])
                && text[..i].ends_with(|c: char| !c.is_ascii_digit())
        });
    while let Some(first) = text[start..].chars().next() {
        let (kind, length) = match next(&text[start..], first, bigfloats) {
            _ if first_bytes!(RANGE_SIGNS)[usize::from(text.as_bytes()[start])]
                && RANGE_SIGNS.iter().any(|sign| opens(&text[start..], sign)) =>
            {
                return fail(
                    "a range cannot be part of a formula; give it as the domain".into(),
                    start,
                );
            }
            None if first == '#'
                && text[..start]
                    .trim_end_matches([' ', '\t'])
                    .chars()
                    .next_back()
                    .is_none_or(|c| c == '\n') =>
            {
                (None, run(&text[start..], |c| c != '\n'))
            }
            Some(found) => found,
            None if text[start..].trim_end_matches(|c: char| c.is_whitespace() || c == '$')
                == "." =>
            {
                break;
            }
            None => {
                return fail(format!("unexpected character {}", quoted(&first.to_string())), start);
            }
        };
        if let Some(kind) = kind {
            let token = Token { kind, start, end: start + length, partner: tokens.len() };
            let opener = open.last().map(|&i| tokens[i]);
            if let Some(&before) = tokens.last()
                && starts_column(text, [before, token], opener, is_matlab)?
            {
                tokens.push(Token { kind: Kind::Comma, start: before.end, end: start, ..token });
            }
            let mut partner = tokens.len();
            if let Kind::Open(_) = kind {
                open.push(partner);
                limits
                    .check(Limit::Nesting, open.len(), "the depth of brackets")
                    .map_err(|error| error.pointing(text, start))?;
            } else if let Kind::Close(shape) = kind {
                let matching = |&i: &usize| matches!(tokens[i].kind, Kind::Open(other) if other == shape || other == '?' || shape == '?');
                let Some(opener) = open.pop().filter(matching) else {
                    return fail("this bracket closes none that is open".into(), start);
                };
                partner = std::mem::replace(&mut tokens[opener].partner, partner);
            }
            tokens.push(Token { kind, start, end: start + length, partner });
        }
        start += length;
    }
    if let Some(&opener) = open.last() {
        return fail("this bracket is never closed".into(), tokens[opener].start);
    }
    while tokens.last().is_some_and(|token| matches!(&text[token.start..token.end], ";" | ":")) {
        tokens.pop();
    }
    Ok(tokens)
}
