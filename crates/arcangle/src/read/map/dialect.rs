//! The spellings that only maps have, rewritten as those that a formula has.

use crate::read::lists::{depth_change, split_outside_brackets};

/// What only changes the look, or keeps a system from simplifying.
#[rustfmt::skip]
const REWRITES: [(&str, &str); 22] = [
    ("\r\n", "\n"), ("\r", "\n"),
    ("\\allowbreak\n", ""), (r"\allowbreak", ""), (r"\qquad", " "), (r"\quad", " "),
    (r"\,", " "), (r"\;", " "), (r"\:", " "), (r"\!", ""), (", evaluate=False", ""),
    ("Symbol('x')", "x"), ("\u{a0}", " "), (r"\doteq", "="), (r"\approx", "="), ("≐", "="),
    (r"\begin{equation}", ""), (r"\end{equation}", ""), (r"\begin{equation*}", ""),
    (r"\end{equation*}", ""), (r"\begin{displaymath}", ""), (r"\end{displaymath}", ""),
];

/// The commands of LaTeX that hold words.
const WORD_COMMANDS: [&str; 6] =
    [r"\text{", r"\textrm{", r"\textit{", r"\textnormal{", r"\mbox{", r"\hbox{"];

/// The upright fonts, which may hold a formula as well as one of the words below.
const UPRIGHT_FONTS: [&str; 2] = [r"\mathrm{", r"{\rm"];

/// The words that stand between a formula and its test.
pub(super) const KEYWORDS: [&str; 4] = ["for", "if", "when", "on"];

/// The tests that always hold.
pub(super) const ALWAYS: [&str; 5] = ["otherwise", "else", "elsewhere", "True", "true"];

/// The text inside a bracket that has just been opened, and what follows its partner.
pub(super) fn until_closed(text: &str) -> Option<(&str, &str)> {
    let mut depth = 1;
    let closer = text.find(|c| {
        depth += depth_change(c);
        depth == 0
    })?;
    Some((&text[..closer], &text[closer + 1..]))
}

/// The arguments of a text that is one call of this function, in any brackets.
pub(super) fn arguments<'a>(text: &'a str, function: &str) -> Option<Vec<&'a str>> {
    let call = text.trim().strip_prefix(function)?.trim_start();
    let (inside, rest) = until_closed(call.strip_prefix(['(', '[', '{'])?)?;
    let inside = inside.trim_end().trim_end_matches(',');
    rest.is_empty().then(|| split_outside_brackets(inside, |c| c == ','))
}

/// Rewrites each `opening`, which ends with a bracket. `rewrite` gets the inside of that bracket and
/// what follows it, and gives the new text and what is still unread.
pub(crate) fn rewrite_calls<'a>(
    text: &'a str,
    opening: &str,
    rewrite: impl Fn(&'a str, &'a str) -> Option<(String, &'a str)>,
) -> String {
    let mut done = String::new();
    let mut unread = text;
    // Each round takes an opening from what is unread.
    while let Some((before, after)) = unread.split_once(opening) {
        let Some((new, rest)) =
            until_closed(after).and_then(|(inside, rest)| rewrite(inside, rest))
        else {
            break;
        };
        done.extend([before, &new]);
        unread = rest;
    }
    done + unread
}

/// A real root of a polynomial in x, which the other systems count from 1.
fn real_root(polynomial: &str, ordinal: &str) -> Option<String> {
    Some(format!("CRootOf({polynomial}, {})", ordinal.trim().parse::<u32>().ok()?.checked_sub(1)?))
}

/// LaTeX's `1.5 \cdot 10^{-7}` as the one decimal `1.5e-7`, where that starts a term.
fn join_powers_of_ten(text: &str) -> String {
    const SIGN: &str = r" \cdot 10^{";
    let mut parts = text.split(SIGN);
    let mut done = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let before = done.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let starts_term = before.len() < done.len()
            && (before.ends_with(['=', '(', '{', '\n', ' ']) || before.ends_with(" -"))
            && !before.trim_end().ends_with(|c: char| c.is_alphabetic() || "/^}".contains(c));
        match part.split_once('}').filter(|(power, _)| starts_term && power.parse::<i32>().is_ok())
        {
            Some((power, rest)) => done.extend(["e", power, rest]),
            None => done.extend([SIGN, part]),
        }
    }
    done
}

/// A map's text with one spelling for each of these things.
pub(super) fn plain(text: &str) -> String {
    // `\\` is set aside, since its second half would start a command.
    let rewrite = |part: &str| {
        REWRITES.iter().fold(part.to_owned(), |text, (old, new)| text.replace(old, new))
    };
    let mut text = text.split(r"\\").map(rewrite).collect::<Vec<_>>().join(r"\\");
    text = join_powers_of_ten(&text);
    for command in WORD_COMMANDS {
        text = rewrite_calls(&text, command, |words, rest| Some((format!(" {words} "), rest)));
    }
    for font in UPRIGHT_FONTS {
        text = rewrite_calls(&text, font, |inside, rest| {
            let word = inside.trim_matches([' ', '~', '\\']);
            let is_word = KEYWORDS.contains(&word) || ALWAYS.contains(&word) || word == "and";
            Some((if is_word { format!(" {word} ") } else { format!("{font}{inside}}}") }, rest))
        });
    }
    text = rewrite_calls(&text, r"\label{", |_, rest| Some((String::new(), rest)));
    text = rewrite_calls(&text, "Rational(", |inside, rest| {
        Some((format!("Rational({})", inside.replace(['\'', '"'], "")), rest))
    });
    text = rewrite_calls(&text, "Root[", |inside, rest| {
        let (polynomial, ordinal) = inside.split_once("&,")?;
        Some((real_root(&polynomial.replace("#1", "x").replace('#', "x"), ordinal)?, rest))
    });
    text = rewrite_calls(&text, "sort(", |inside, rest| {
        let polynomial = inside.strip_prefix("[fsolve(")?.strip_suffix(")]")?;
        let (ordinal, rest) = until_closed(rest.strip_prefix('[')?)?;
        Some((real_root(&polynomial.replace("_Z", "x"), ordinal)?, rest))
    });
    rewrite_calls(&text, r"\operatorname{root}_{", |ordinal, rest| {
        let (polynomial, rest) = until_closed(rest.strip_prefix('(')?)?;
        Some((real_root(polynomial, ordinal)?, rest))
    })
}

/// The text before and after the first of these signs that stands outside brackets. A sign that
/// ends with a letter must be a whole word.
pub(super) fn split_at_sign<'a>(
    text: &'a str,
    signs: &[&'static str],
) -> Option<(&'a str, &'static str, &'a str)> {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        let (before, rest) = text.split_at(at);
        let stands_here = |sign: &&&str| {
            rest.strip_prefix(**sign).is_some_and(|after| {
                let is_glued_left = c.is_alphabetic() && before.ends_with(char::is_alphabetic);
                let is_glued_right =
                    sign.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic);
                !is_glued_left && !is_glued_right
            })
        };
        if let Some(sign) = signs.iter().filter(|_| depth == 0).find(stands_here) {
            return Some((before, sign, &rest[sign.len()..]));
        }
        depth += depth_change(c);
    }
    None
}

/// The parts of a text between such signs.
pub(super) fn split_at_signs<'a>(mut text: &'a str, signs: &[&'static str]) -> Vec<&'a str> {
    let mut parts = Vec::new();
    // Each round takes a sign from the text.
    while let Some((part, _, rest)) = split_at_sign(text, signs) {
        parts.push(part);
        text = rest;
    }
    parts.push(text);
    parts
}

/// A text without the marks of LaTeX's math mode around it, or the punctuation after it.
pub(super) fn bare(text: &str) -> &str {
    let mut text = text;
    // Each round shortens the text.
    loop {
        let shorter = text.trim_matches(|c: char| c.is_whitespace() || c == '$');
        let shorter = shorter.trim_start_matches(r"\[").trim_end_matches(r"\]");
        let shorter = shorter.trim_start_matches(r"\(").trim_end_matches(r"\)");
        let shorter = shorter.trim_end_matches([';', ',', '.', ':']);
        if shorter.len() == text.len() {
            return text;
        }
        text = shorter;
    }
}

/// A formula without the names before it, such as `t = r(z) =`, `r := z ->` or `r[z_] :=`.
pub(crate) fn unnamed(mut text: &str) -> &str {
    // Each round takes a sign from the text.
    while let Some((name, sign, rest)) = split_at_sign(text, &[":=", "->", "↦", r"\mapsto", "="])
    {
        let name = bare(name);
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '\\')
            && name.chars().all(|c| c.is_alphanumeric() || r"\_{}()[] ∘".contains(c));
        // `z = t^2` or `z(t) = t^2` would be the inverse of a map.
        let is_z = name.strip_prefix('z').is_some_and(|x| !x.starts_with(char::is_alphabetic));
        let is_inverse = is_z && sign.ends_with('=');
        if !is_name || is_inverse || name.contains(" for ") || rest.starts_with('=') {
            break;
        }
        text = rest;
    }
    text
}
