//! Cutting a list whose items may have brackets of their own, such as `root(2, 3)`.

/// By how much a character changes the depth of brackets.
fn step(c: char) -> i64 {
    i64::from("([{".contains(c)) - i64::from(")]}".contains(c))
}

/// Splits at the separators that are not inside brackets.
pub(crate) fn split_outside(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let is_cut = |c: char| {
        depth += step(c);
        depth <= 0 && is_separator(c)
    };
    text.split(is_cut).collect()
}

/// The inside of a text that is one bracketed group. Its brackets may differ, as an interval's do.
pub(crate) fn inside_brackets(text: &str) -> Option<&str> {
    let inside = text.strip_prefix(['(', '[', '{'])?.strip_suffix([')', ']', '}'])?;
    inside
        .chars()
        .try_fold(0, |depth, c| Some(depth + step(c)).filter(|&depth| depth >= 0))
        .map(|_| inside)
}

/// The points of a list, each as its coordinates, where those are formulas.
pub(crate) fn formula_points(text: &str) -> Vec<Vec<&str>> {
    let items = |text| -> Vec<&str> {
        let parts = split_outside(text, |c| c == ',');
        let parts = if parts.len() > 1 { parts } else { split_outside(text, char::is_whitespace) };
        parts.into_iter().map(str::trim).filter(|part| !part.is_empty()).collect()
    };
    let text = text.trim();
    let text = inside_brackets(text).unwrap_or(text);
    let mut points = split_outside(text, |c| c == ';' || c == '\n');
    if points.len() == 1 {
        let by_spaces = split_outside(text, char::is_whitespace);
        let is_packed = by_spaces.iter().all(|part| part.is_empty() || items(part).len() > 1);
        points = if is_packed { by_spaces } else { split_outside(text, |c| c == ',') };
    }
    let points = points
        .into_iter()
        .map(|point| point.trim().trim_end_matches(','))
        .filter(|point| !point.is_empty());
    points.map(|point| items(inside_brackets(point).unwrap_or(point))).collect()
}
