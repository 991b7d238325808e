//! Finds the coordinates in a formula, under its labels, wrappers and outer brackets.

use std::ops::Range;

use itertools::Itertools;

use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::read::formula::lexer::{Kind, Token, plain_name};
use crate::read::formula::names::{Meaning, meaning};

/// Names that build a vector from a list.
#[rustfmt::skip]
const WRAPPERS: [&str; 16] = [
    "vector", "Vector", "Matrix", "matrix", "ImmutableMatrix", "ImmutableDenseMatrix", "MutableDenseMatrix",
    "Array", "array", "Tuple", "List", "Point", "Point2D", "Point3D", r"\pmatrix", "transpose",
];

/// What may follow a vector to transpose it, once braces are left out.
const TRANSPOSES: [&str; 10] =
    ["'", "′", ".'", ".T", "ᵀ", "^T", "^t", "^⊤", r"^\top", r"^\intercal"];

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

/// Whether a label is Maple's `(2)`.
fn is_index(label: &[Token]) -> bool {
    matches!(
        label.iter().map(|token| token.kind).collect_array(),
        Some([Kind::Open(_), Kind::Number, Kind::Close(_)])
    )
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
    if !is_index(&tokens[part.start..equals]) && !tokens[part.start..equals].iter().all(is_plain) {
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

/// A list, as far as what stands around it tells.
#[derive(Default)]
struct List {
    range: Range<usize>,
    /// The token that gives its length, and whether missing entries are zero, as in Maple's vectors.
    length: Option<(usize, bool)>,
    /// Whether it stands in Mathematica's braces.
    is_braced: bool,
    /// The names in `(x, y) = …`.
    names: Vec<Range<usize>>,
}

/// The range without a sign that transposes it.
fn untransposed(text: &str, tokens: &[Token], range: Range<usize>) -> Range<usize> {
    let is_transpose = |&from: &usize| {
        let signs = tokens[from..range.end].iter().map(|token| &text[token.start..token.end]);
        TRANSPOSES.contains(&&*signs.filter(|sign| !["{", "}"].contains(sign)).join(""))
    };
    let mut starts = outer(tokens, range.clone()).skip(1).filter(|from| range.end - from < 8);
    range.start..starts.find(is_transpose).unwrap_or(range.end)
}

impl List {
    /// The inside of a range that is one bracketed group, perhaps after a wrapper's name.
    fn inner(&self, text: &str, tokens: &[Token], range: Range<usize>) -> Option<Self> {
        let range = untransposed(text, tokens, range);
        let name = tokens[range.clone()].first().map(|first| &text[first.start..first.end])?;
        let is_wrapped = WRAPPERS.contains(&name);
        // Maple writes `Vector[row](2, {(1) = …, (2) = …})`.
        let groups = outer(tokens, range.start + usize::from(is_wrapped)..range.end).collect_vec();
        let (&opener, earlier) = groups.split_last()?;
        let is_orientation = |&i: &usize| is_wrapped && tokens[i].kind == Kind::Open('[');
        if !matches!(tokens[opener].kind, Kind::Open(_))
            || earlier.len() > 1
            || !earlier.iter().all(is_orientation)
        {
            return None;
        }
        let (inside, names) = (opener + 1..range.end - 1, self.names.clone());
        Some(match outer(tokens, inside.clone()).map(|i| (i, tokens[i].kind)).collect_vec()[..] {
            [(length, Kind::Number), (_, Kind::Comma), (list, Kind::Open('{' | '['))]
                if is_wrapped =>
            {
                Self {
                    range: list..inside.end,
                    length: Some((length, name == "Vector")),
                    is_braced: false,
                    names,
                }
            }
            _ => Self { range: inside, length: self.length, is_braced: name == "{", names },
        })
    }
}

/// Refuses rows of several columns.
fn check_shape(text: &str, tokens: &[Token], parts: &[Range<usize>]) -> Result<(), Error> {
    let gaps = parts
        .iter()
        .tuple_windows()
        .map(|(a, b)| &text[tokens[a.end - 1].end..tokens[b.start].start])
        .collect_vec();
    let is_spaced = |part: &Range<usize>| {
        let is_value =
            |i: usize| matches!(tokens[i].kind, Kind::Number | Kind::Name | Kind::Open(_));
        let is_blank = |a: usize, b: usize| {
            text[tokens[tokens[a].partner].end..tokens[b].start].chars().all_equal_value()
                == Ok(' ')
        };
        // `2 t` and `t (1 - t)` are how products are written, unlike `1 t` and `t t^2`.
        let is_product = |a: usize, b: usize| {
            let is_coefficient = tokens[a].kind == Kind::Number
                && !["0", "1"].contains(&&text[tokens[a].start..tokens[a].end])
                && tokens[a - 1].kind != Kind::Power;
            let is_function = matches!(
                meaning(&text[tokens[a].start..tokens[a].end], false),
                Some(Meaning::Circular(..))
            );
            (is_coefficient && tokens[b].kind == Kind::Name)
                || is_function
                || tokens[b].kind == Kind::Open('(')
        };
        outer(tokens, part.clone())
            .tuple_windows()
            .any(|(a, b)| is_value(a) && is_value(b) && is_blank(a, b) && !is_product(a, b))
    };
    let rows = gaps.split(|gap| {
        [r"\\", r"\cr", ";", "|", "\n"].iter().any(|sign| gap.contains(sign))
            && !(gap.contains(',') && gap.contains('\n'))
    });
    let rows = rows.collect_vec();
    let has_columns = rows
        .iter()
        .copied()
        .flatten()
        .any(|gap| gap.contains('&') && !gap.contains(',') || gap.trim().is_empty());
    let is_square_bracket =
        parts[0].start.checked_sub(1).is_some_and(|i| &text[tokens[i].start..tokens[i].end] == "[");
    let message = if rows.len() > 1
        && (has_columns || (!rows[0].is_empty() && rows.iter().map(|row| row.len()).all_equal()))
    {
        "this is a matrix of several rows and columns; a curve is one row or one column"
    } else if is_square_bracket
        && gaps.iter().any(|gap| gap.contains(';'))
        && parts.iter().all(is_spaced)
    {
        "this may be a matrix with spaces between its columns; write `*` for each product"
    } else {
        return Ok(());
    };
    Err(Error::parse(message).pointing(text, tokens[parts[0].start].start))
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

/// The coordinates of a formula.
pub(crate) struct Coordinates {
    /// The tokens of each, in order. `None` is a zero that is left out.
    pub(crate) parts: Vec<Option<Range<usize>>>,
    /// Whether they stand in Mathematica's braces.
    pub(crate) is_braced: bool,
}

/// Puts the parts in the order of their places, and fills a vector of a given length with zeros.
fn arrange(
    text: &str,
    tokens: &[Token],
    list: &List,
    labels: &[&[Token]],
    values: Vec<Range<usize>>,
    limits: &Limits,
) -> Result<Vec<Option<Range<usize>>>, Error> {
    let is_indexed = labels.iter().all(|label| is_index(label));
    let placed = places(text, labels)?
        .into_iter()
        .zip(values)
        .sorted_by_key(|(place, _)| *place)
        .collect_vec();
    let needed =
        if is_indexed { placed.last().map_or(0, |(place, _)| *place) } else { placed.len() };
    let (length, fills) = list.length.map_or((Some(needed), true), |(i, fills)| {
        (text[tokens[i].start..tokens[i].end].parse().ok(), fills)
    });
    let fits = |&length: &usize| length == needed || (fills && length > needed);
    let has_bad_index = is_indexed
        && labels
            .iter()
            .any(|label| !matches!(text[label[1].start..label[1].end].parse::<usize>(), Ok(1..)));
    let Some(length) = length
        .filter(fits)
        .filter(|_| !has_bad_index && placed.iter().map(|(place, _)| place).all_unique())
    else {
        let at = list.length.map_or(list.range.start, |(i, _)| i);
        return Err(Error::parse("the entries do not fit the vector's length or numbering")
            .pointing(text, tokens[at].start));
    };
    limits.check(Limit::Dimension, length, "the dimension")?;
    let mut parts = vec![None; length];
    for (i, (place, value)) in placed.into_iter().enumerate() {
        parts[if is_indexed { place - 1 } else { i }] = Some(value);
    }
    Ok(parts)
}

/// Finds the coordinates. Those labelled x, y and z, or by number, are put in order.
pub(crate) fn coordinates(
    text: &str,
    tokens: &[Token],
    limits: &Limits,
) -> Result<Coordinates, Error> {
    let mut list = List { range: 0..tokens.len(), ..List::default() };
    loop {
        let parts = split(tokens, list.range.clone());
        // `(x, y,)` is Python, and a last `\\` is common in LaTeX. `x, \\ y` separates twice.
        let is_line_end =
            |i: usize| tokens.get(i).is_some_and(|token| text[token.start..].starts_with(r"\\"));
        let last = parts.len() - 1;
        let spare = |(i, part): &(usize, Range<usize>)| {
            part.is_empty() && *i > 0 && (*i == last || is_line_end(part.end))
        };
        let parts = parts.into_iter().enumerate().filter(|part| !spare(part));
        let parts: Vec<_> = parts.map(|(_, part)| unlabel(text, tokens, part)).try_collect()?;
        if let [(label, value)] = &parts[..]
            && !is_index(&tokens[label.clone()])
            && let Some(inner) = list.inner(text, tokens, value.clone())
        {
            let is_definition =
                tokens.get(label.end).is_some_and(|sign| text[sign.start..sign.end].contains('='));
            let names = outer(tokens, label.clone())
                .last()
                .filter(|&i| i == label.start || tokens[i - 1].kind == Kind::Equals);
            let names = names
                .filter(|_| is_definition)
                .and_then(|i| list.inner(text, tokens, i..label.end));
            list = List {
                names: names.map_or(inner.names.clone(), |names| split(tokens, names.range)),
                ..inner
            };
            continue;
        }
        let is_labelled = parts.iter().any(|(label, _)| !label.is_empty());
        let (mut labels, values): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        check_separators(text, tokens, &values, is_labelled)?;
        if !is_labelled && values.iter().all(|value| !value.is_empty()) {
            check_shape(text, tokens, &values)?;
            labels = if list.names.len() == values.len() { list.names.clone() } else { labels };
        }
        let labels = labels.into_iter().map(|label| &tokens[label]).collect_vec();
        return Ok(Coordinates {
            parts: arrange(text, tokens, &list, &labels, values, limits)?,
            is_braced: list.is_braced,
        });
    }
}
