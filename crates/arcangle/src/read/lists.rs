//! Cutting a list whose items may have brackets of their own, such as `root(2, 3)`.

/// By how much a character changes the depth of brackets.
pub(super) fn depth_change(c: char) -> i64 {
    match c {
        '(' | '[' | '{' => 1,
        ')' | ']' | '}' => -1,
        _ => 0,
    }
}

pub(super) fn is_bracket(c: char) -> bool {
    depth_change(c) != 0
}

/// Whether a character is a space, or as invisible as one.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

/// Splits at the separators that are not inside brackets.
pub(super) fn split_outside_brackets(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let is_cut = |c: char| {
        depth += depth_change(c);
        depth <= 0 && is_separator(c)
    };
    text.split(is_cut).collect()
}

/// The words of a text, where a bracketed group counts as part of one word.
pub(super) fn words_outside_brackets(text: &str) -> Vec<&str> {
    let mut words = split_outside_brackets(text, char::is_whitespace);
    words.retain(|word| !word.is_empty());
    words
}

/// The inside of a text that is one bracketed group, or else the text. The brackets may differ, as
/// an interval's do.
pub(super) fn unbracketed(text: &str) -> &str {
    let inside = text.strip_prefix(['(', '[', '{']).and_then(|x| x.strip_suffix([')', ']', '}']));
    // In `(a) (b)` the first bracket closes before the end.
    let stays_open = |inside: &&str| {
        let mut depth = 0;
        inside.chars().all(|c| {
            depth += depth_change(c);
            depth >= 0
        })
    };
    inside.filter(stays_open).unwrap_or(text)
}
