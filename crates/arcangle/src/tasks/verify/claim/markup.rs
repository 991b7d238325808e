//! A claim without the markup in which a paper sets it.

use crate::read::map::dialect::rewrite_calls;

/// The spellings of the signs and spaces in a claim, each before any that it starts with.
#[rustfmt::skip]
const SIGNS: [(&str, &str); 28] = [
    ("$", ""), (r"\(", ""), (r"\)", ""), (r"\left", ""), (r"\right", ""), (r"\!", ""),
    (r"\,", " "), (r"\;", " "), (r"\ ", " "),
    ("≥", ">="), ("⩾", ">="), (r"\geqslant", ">="), (r"\geq", ">="), (r"\ge", ">="), (r"\gt", ">"),
    ("≤", "<="), ("⩽", "<="), (r"\leqslant", "<="), (r"\leq", "<="), (r"\le", "<="), (r"\lt", "<"),
    (r"\approx", "≈"), (r"\doteq", "≈"), ("≐", "≈"), (r"\pm", "±"), ("+/-", "±"), (r"\%", "%"),
    ("−", "-"),
];

/// The openings of the groups that choose a font.
#[rustfmt::skip]
const FONTS: [&str; 13] = [
    r"\mathbf{", r"\mathrm{", r"\mathit{", r"\mathsf{", r"\boldsymbol{", r"\bm{", r"\textbf{",
    r"\textit{", r"\text{", r"\underline{", r"\num{", r"{\bf ", r"{\rm ",
];

/// The brackets that may stand around a whole claim.
const WRAPPERS: [(&str, &str); 2] = [("{", "}"), (r"\[", r"\]")];

/// Whether each brace in a text is closed after it is opened.
fn is_balanced(text: &str) -> bool {
    let step = |depth: usize, c| match c {
        '{' => Some(depth + 1),
        '}' => depth.checked_sub(1),
        _ => Some(depth),
    };
    text.chars().try_fold(0, step) == Some(0)
}

/// A text without the punctuation after it, and without one pair of braces around it.
pub(super) fn unwrapped(text: &str) -> &str {
    let text = text.trim();
    let text = text.strip_suffix(['.', ',', ';']).filter(|x| !x.ends_with('.')).unwrap_or(text);
    let inside = |(open, close): &(&str, &str)| text.trim().strip_prefix(open)?.strip_suffix(close);
    WRAPPERS.iter().find_map(inside).filter(|x| is_balanced(x)).unwrap_or(text).trim()
}

/// A claim with one spelling for each sign, and with its digits in no font.
pub(super) fn plain(text: &str) -> String {
    let mut text = SIGNS.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new));
    for font in FONTS {
        text = rewrite_calls(&text, font, |inside, rest| {
            let is_digits = inside.chars().all(|c| c.is_ascii_digit() || ".% ".contains(c));
            Some((if is_digits { inside.trim().into() } else { format!("{{{inside}}}") }, rest))
        });
    }
    unwrapped(&text).into()
}
