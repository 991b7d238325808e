//! Finds the coordinates in a formula, under its labels, wrappers and outer brackets.

use std::ops::Range;

use itertools::Itertools;

use super::lexer::{Kind, Token, plain_name};
use crate::Error;

/// Names that build a vector from a list.
const WRAPPERS: [&str; 10] = [
    "vector",
    "Vector",
    "Matrix",
    "matrix",
    "ImmutableMatrix",
    "Array",
    "Tuple",
    "List",
    "Point",
    "Point2D",
];

/// The indices of the tokens in a range that are not inside brackets. A group counts as its opener.
pub(super) fn outer(tokens: &[Token], range: Range<usize>) -> impl Iterator<Item = usize> {
    let inside = move |i: &usize| *i < range.end;
    std::iter::successors(Some(range.start).filter(inside), move |&i| {
        Some(tokens[i].partner + 1).filter(inside)
    })
}

/// Splits at commas, and before each further `y =` or `y(t) =`, which may follow after a mere line break.
pub(super) fn split(tokens: &[Token], range: Range<usize>) -> Vec<Range<usize>> {
    let (mut parts, mut start) = (Vec::new(), range.start);
    let (mut last_equals, mut last_name) = (None, None);
    for i in outer(tokens, range.clone()) {
        match tokens[i].kind {
            Kind::Comma => {
                parts.push(start..i);
                (start, last_equals) = (i + 1, None);
            }
            Kind::Name => last_name = Some(i),
            Kind::Equals => {
                if let (Some(equals), Some(name)) = (last_equals, last_name)
                    && name > equals + 1
                {
                    parts.push(start..name);
                    start = name;
                }
                last_equals = Some(i);
            }
            _ => {}
        }
    }
    parts.push(start..range.end);
    parts
}

/// Separates `p(t) :=` and the like from what it names.
fn unlabel(
    text: &str,
    tokens: &[Token],
    part: Range<usize>,
) -> Result<(Range<usize>, Range<usize>), Error> {
    let Some(equals) =
        outer(tokens, part.clone()).filter(|&i| tokens[i].kind == Kind::Equals).last()
    else {
        return Ok((part.start..part.start, part));
    };
    let is_plain = |token: &Token| {
        matches!(
            token.kind,
            Kind::Name | Kind::Open(_) | Kind::Close(_) | Kind::Comma | Kind::Equals
        )
    };
    if !tokens[part.start..equals].iter().all(is_plain) {
        let message = "only a name such as `x` or `p(t)` may stand before this; an implicit equation is no parametric curve";
        return Err(Error::parse(message).pointing(text, tokens[equals].start));
    }
    Ok((part.start..equals, equals + 1..part.end))
}

/// Whether the tokens before the sign at `equals` are a name, perhaps with a variable in brackets,
/// that does not come up again after it.
pub(super) fn is_label(text: &str, tokens: &[Token], equals: usize) -> bool {
    let spelling = |token: &Token| &text[token.start..token.end];
    let kinds = tokens[..equals].iter().map(|token| token.kind).collect_vec();
    let (is_name, rest) = (
        matches!(kinds[..], [Kind::Name] | [Kind::Name, Kind::Open(_), Kind::Name, Kind::Close(_)]),
        &tokens[equals..],
    );
    is_name
        && rest.iter().any(|token| token.kind == Kind::Name)
        && rest.iter().all(|token| spelling(token) != spelling(&tokens[0]))
}

/// The inside of a range that is one bracketed group, perhaps after a wrapper's name.
fn unwrapped(text: &str, tokens: &[Token], range: Range<usize>) -> Option<Range<usize>> {
    let first = tokens[range.clone()].first()?;
    let opener = range.start + usize::from(WRAPPERS.contains(&&text[first.start..first.end]));
    (opener + 1 < range.end && tokens[opener].partner == range.end - 1)
        .then(|| opener + 1..range.end - 1)
}

/// The token ranges of the coordinates. Those labelled x, y and z are put in that order.
pub(super) fn coordinates(text: &str, tokens: &[Token]) -> Result<Vec<Range<usize>>, Error> {
    let mut range = 0..tokens.len();
    loop {
        let mut parts = split(tokens, range);
        // `(x, y,)` is Python, and a last `\\` is common in LaTeX. `x, \\ y` separates twice.
        let is_line_end =
            |i: usize| tokens.get(i).is_some_and(|token| &text[token.start..token.end] == r"\\");
        let last = parts.len() - 1;
        let spare = |(i, part): &(usize, Range<usize>)| {
            part.is_empty() && *i > 0 && (*i == last || is_line_end(part.end))
        };
        parts = parts
            .into_iter()
            .enumerate()
            .filter(|part| !spare(part))
            .map(|(_, part)| part)
            .collect();

        let mut parts: Vec<_> =
            parts.into_iter().map(|part| unlabel(text, tokens, part)).try_collect()?;
        if let [(_, value)] = &parts[..]
            && let Some(inside) = unwrapped(text, tokens, value.clone())
        {
            range = inside;
            continue;
        }
        let name = |label: &Range<usize>| {
            tokens[label.clone()]
                .first()
                .map(|token| plain_name(&text[token.start..token.end]).to_lowercase())
        };
        if parts.iter().all(|(label, _)| matches!(name(label).as_deref(), Some("x" | "y" | "z"))) {
            parts.sort_by_key(|(label, _)| name(label));
        }
        return Ok(parts.into_iter().map(|(_, value)| value).collect());
    }
}
