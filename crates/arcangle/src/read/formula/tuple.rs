//! Finds the coordinates in a formula, under its labels, wrappers and outer brackets.

use std::ops::Range;

use itertools::Itertools;

use crate::base::error::Error;
use crate::read::formula::lexer::{Kind, Token, plain_name};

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
pub(crate) fn outer(tokens: &[Token], range: Range<usize>) -> impl Iterator<Item = usize> {
    let inside = move |i: &usize| *i < range.end;
    std::iter::successors(Some(range.start).filter(inside), move |&i| {
        Some(tokens[i].partner + 1).filter(inside)
    })
}

/// Splits at commas, and before each further `y =` or `y(t) =`, which may follow after a mere line break.
pub(crate) fn split(tokens: &[Token], range: Range<usize>) -> Vec<Range<usize>> {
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
    let is_maple_index = matches!(&tokens[part.start..equals], [_, number, close] if number.kind == Kind::Number && close.partner == part.start);
    if !is_maple_index && !tokens[part.start..equals].iter().all(is_plain) {
        let message = "only a name such as `x` or `p(t)` may stand before this; an implicit equation is no parametric curve";
        return Err(Error::parse(message).pointing(text, tokens[equals].start));
    }
    Ok((part.start..equals, equals + 1..part.end))
}

/// Whether the tokens before the sign at `equals` are a name, perhaps with a variable in brackets,
/// that does not come up again after it.
pub(crate) fn is_label(text: &str, tokens: &[Token], equals: usize) -> bool {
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
    let is_wrapped = WRAPPERS.contains(&&text[first.start..first.end]);
    // Maple writes `Vector[row](2, {(1) = …, (2) = …})`.
    let groups = outer(tokens, range.start + usize::from(is_wrapped)..range.end).collect_vec();
    let (&opener, earlier) = groups.split_last()?;
    if !groups.iter().all(|&i| matches!(tokens[i].kind, Kind::Open(_)))
        || earlier.len() > usize::from(is_wrapped)
    {
        return None;
    }
    let inside = opener + 1..range.end - 1;
    match outer(tokens, inside.clone()).map(|i| (i, tokens[i].kind)).collect_vec()[..] {
        [(_, Kind::Number), (_, Kind::Comma), (list, Kind::Open('{' | '['))] if is_wrapped => {
            Some(list..inside.end)
        }
        _ => Some(inside),
    }
}

/// Refuses separators that more likely mean something else: decimal commas, or a projective point.
fn check_separators(
    text: &str,
    tokens: &[Token],
    parts: &[Range<usize>],
    is_labelled: bool,
) -> Result<(), Error> {
    let separators = parts[..parts.len() - 1]
        .iter()
        .map(|part| tokens[part.end])
        .filter(|token| token.kind == Kind::Comma);
    let starts_with_digit = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
    let is_in_number = |token: &Token| {
        &text[token.start..token.end] == ","
            && text[..token.start].ends_with(|c: char| c.is_ascii_digit())
            && starts_with_digit(&text[token.end..])
    };
    let has_other_style = separators
        .clone()
        .any(|token| &text[token.start..token.end] != "," || text[token.end..].starts_with(' '));
    for token in separators {
        let has_leading_zero = text[token.end..].strip_prefix('0').is_some_and(starts_with_digit);
        let message = match &text[token.start..token.end] {
            _ if is_in_number(&token) && (has_other_style || has_leading_zero || is_labelled) => {
                "this comma is ambiguous; write decimals with a point and without grouping, or put a space after it"
            }
            ":" if !is_labelled => {
                "projective coordinates are not read; divide by the last one, and use commas"
            }
            _ => continue,
        };
        return Err(Error::parse(message).pointing(text, token.start));
    }
    Ok(())
}

/// Where each label puts its coordinate: x, y and z by name, others by their number or as they stand.
fn places(text: &str, labels: &[&[Token]]) -> Result<Vec<usize>, Error> {
    let name = |label: &&[Token]| {
        let token = label.iter().find(|token| matches!(token.kind, Kind::Name | Kind::Number))?;
        Some(plain_name(&text[token.start..token.end]).to_lowercase())
    };
    let Some(names) = labels.iter().map(name).collect::<Option<Vec<String>>>() else {
        return match labels.iter().find_map(|label| label.first()) {
            Some(first) => {
                Err(Error::parse("name every coordinate, or none").pointing(text, first.start))
            }
            None => Ok((0..labels.len()).collect()),
        };
    };
    let axis = |name: &String| {
        ["x", "y", "z", "w"]
            .iter()
            .position(|known| known == name)
            .filter(|&i| i < names.len().max(3))
    };
    let index = |name: &String| name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().ok();
    let by_axis = names.iter().filter_map(axis).count() >= 2;
    let mut seen = std::collections::HashSet::new();
    if let Some(i) =
        names.iter().position(|name| !seen.insert(name) || (by_axis && axis(name).is_none()))
    {
        let message = "this is no further coordinate; put a constant's value into the formulas, and divide by a weight";
        return Err(Error::parse(message).pointing(text, labels[i][0].start));
    }
    let ranks: Option<Vec<usize>> =
        if by_axis { names.iter().map(axis).collect() } else { names.iter().map(index).collect() };
    Ok(ranks.unwrap_or_else(|| (0..names.len()).collect()))
}

/// The token ranges of the coordinates. Those labelled x, y and z, or by number, are put in order.
pub(crate) fn coordinates(text: &str, tokens: &[Token]) -> Result<Vec<Range<usize>>, Error> {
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

        let parts: Vec<_> =
            parts.into_iter().map(|part| unlabel(text, tokens, part)).try_collect()?;
        if let [(_, value)] = &parts[..]
            && let Some(inside) = unwrapped(text, tokens, value.clone())
        {
            range = inside;
            continue;
        }
        let labels = parts.iter().map(|(label, _)| &tokens[label.clone()]).collect_vec();
        let values = parts.iter().map(|(_, value)| value.clone()).collect_vec();
        check_separators(text, tokens, &values, labels.iter().any(|label| !label.is_empty()))?;
        let placed =
            places(text, &labels)?.into_iter().zip(values).sorted_by_key(|(place, _)| *place);
        return Ok(placed.map(|(_, value)| value).collect());
    }
}
