//! The cases of a piecewise formula, in each system's notation.

use itertools::Itertools;

use crate::base::error::{Error, quoted};
use crate::read::lists::split_outside_brackets;
use crate::read::map::dialect::{ALWAYS, KEYWORDS, arguments, bare, split_at_sign, unnamed};
use crate::read::map::ranges::RELATIONS;

/// A line that ends with one of these goes on, and so does the line before one that starts with one.
const OPERATORS: [char; 5] = ['+', '-', '−', '*', '/'];

/// One formula, and when it applies.
pub(super) struct Case {
    pub(super) value: String,
    /// It is empty if the case takes all that is left.
    pub(super) test: String,
    /// Whether the notation lets the first test that holds decide.
    pub(super) may_overlap: bool,
}

impl Case {
    fn new(value: &str, test: &str, may_overlap: bool) -> Self {
        Self { value: value.replace("INFINITY", "inf"), test: bare(test).into(), may_overlap }
    }

    /// From `(value, test)` or `{value, test}`.
    fn of_pair(pair: &str) -> Result<Self, Error> {
        match arguments(pair, "").as_deref() {
            Some([value, test]) => Ok(Self::new(value, test, true)),
            _ => Err(Error::parse(format!(
                "{} is not a pair of a formula and its test",
                quoted(pair.trim())
            ))),
        }
    }
}

/// SymPy's `Piecewise((value, test), …)`, or Mathematica's `Piecewise[{{value, test}, …}, value]`.
fn piecewise(items: &[&str]) -> Result<Vec<Case>, Error> {
    let pairs = arguments(items[0], "").filter(|_| items[0].trim_start().starts_with('{'));
    match (pairs, items) {
        (Some(pairs), [_] | [_, _]) => {
            let default = items.get(1).map(|value| Ok(Case::new(value, "", true)));
            pairs.into_iter().map(Case::of_pair).chain(default).collect()
        }
        _ => items.iter().copied().map(Case::of_pair).collect(),
    }
}

/// Tests and values in turn, and perhaps a last value without a test, as Maple and C have them.
fn alternating(items: &[&str]) -> Vec<Case> {
    let case = |items: &[&str]| match items {
        [test, value] => Case::new(value, test, true),
        _ => Case::new(items[0], "", true),
    };
    items.chunks(2).map(case).collect()
}

/// A test without the keyword that it may start with.
fn after_keyword(test: &str) -> &str {
    match split_at_sign(test, &KEYWORDS) {
        Some((before, _, rest)) if before.trim().is_empty() => rest,
        _ => test,
    }
}

/// The rows of LaTeX's `cases`, or of an `array` after a brace. Each display may repeat the name.
fn latex(text: &str) -> Result<Vec<Case>, Error> {
    let check_outside = |outside: &str| {
        let outside = outside.replace(r"\left\{", "").replace(r"\right.", "").replace(r"\]", "");
        match bare(unnamed(bare(&outside))) {
            "" => Ok(()),
            stray => Err(Error::parse(format!("{} stands outside the cases", quoted(stray)))),
        }
    };
    let mut displays = text.split(r"\begin{");
    check_outside(displays.next().unwrap_or_default())?;
    let mut cases = Vec::new();
    for display in displays {
        let malformed = || Error::parse("in LaTeX, the pieces stand in one `cases` or `array`");
        let (name, rest) = display.split_once('}').ok_or_else(malformed)?;
        let rest = match name {
            "cases" | "dcases" => rest,
            "array" => rest.split_once('}').ok_or_else(malformed)?.1,
            _ => return Err(malformed()),
        };
        let (rows, outside) = rest.split_once(&format!(r"\end{{{name}}}")).ok_or_else(malformed)?;
        check_outside(outside)?;
        for (i, row) in rows.split(r"\\").enumerate() {
            // A line's end may ask for more space, as in `\\[10pt]`.
            let spaced = row.strip_prefix('[').filter(|_| i > 0).and_then(|x| x.split_once(']'));
            let row = spaced.map_or(row, |(_, row)| row).replace('$', "");
            let (value, test) = row.split_once('&').unwrap_or((&row, ""));
            if !row.trim().is_empty() {
                cases.push(Case::new(bare(value), after_keyword(&test.replace('&', " ")), false));
            }
        }
    }
    if let Some(case) = cases.iter().find(|case| case.test.is_empty() && cases.len() > 1) {
        return Err(Error::parse(format!(
            "the row {} has no range; write each piece in one row, with `&` and its range or `otherwise`",
            quoted(case.value.trim())
        )));
    }
    Ok(cases)
}

/// Cases such as `z/2 for 0 <= z <= 1/2`, parted by commas, semicolons or line ends.
fn listed(text: &str) -> Result<Vec<Case>, Error> {
    let lacks_range = |value: &str| {
        let value = quoted(value.trim());
        Error::parse(format!("{value} has no range; give one, as in `z/2 for 0 <= z <= 1/2`"))
    };
    let mut cases = Vec::new();
    // A formula whose test is still to come.
    let mut pending = String::new();
    for line in split_outside_brackets(text, |c| c == '\n') {
        let parts = split_outside_brackets(line, |c| c == ',' || c == ';');
        for (i, part) in parts.into_iter().map(str::trim).enumerate() {
            let (value, test) = match split_at_sign(part, &KEYWORDS) {
                Some((value, _, test)) => (value, Some(test)),
                None if split_at_sign(part, &RELATIONS).is_some() => ("", Some(part)),
                None => match split_at_sign(part, &ALWAYS) {
                    Some((value, ..)) => (value, Some(&part[value.len()..])),
                    None => (part, None),
                },
            };
            let value = unnamed(value).trim();
            let goes_on = i == 0 && (pending.ends_with(OPERATORS) || value.starts_with(OPERATORS));
            if !pending.is_empty() && !value.is_empty() && !goes_on {
                return Err(lacks_range(&pending));
            }
            pending += value;
            match test {
                Some(test) if bare(test).is_empty() => return Err(lacks_range(&pending)),
                Some(test) if pending.is_empty() => {
                    let test = quoted(test.trim());
                    return Err(Error::parse(format!(
                        "{test} has no formula before it; write a piece as `z/2 for 0 <= z <= 1/2`"
                    )));
                }
                Some(test) => cases.push(Case::new(&std::mem::take(&mut pending), test, false)),
                None => {}
            }
        }
    }
    match (&*pending, &cases[..]) {
        ("", []) => Err(Error::parse("the map is empty")),
        ("", _) => Ok(cases),
        (only, []) => Ok(vec![Case::new(only, "", false)]),
        _ => Err(lacks_range(&pending)),
    }
}

/// The cases of a formula in any notation.
pub(super) fn cases(text: &str) -> Result<Vec<Case>, Error> {
    if text.contains(r"\begin{") {
        return latex(text);
    }
    let text = unnamed(bare(text));
    if let Some(items) = ["Piecewise", "sympy.Piecewise"].iter().find_map(|x| arguments(text, x)) {
        piecewise(&items)
    } else if let Some(items) = arguments(text, "piecewise") {
        Ok(alternating(&items))
    } else if text.contains('?') {
        let signs = text.matches(['?', ':']).collect_vec();
        if signs.chunks(2).any(|pair| pair != ["?", ":"]) {
            return Err(Error::parse("in C, write the pieces as `test ? value : test ? …`"));
        }
        Ok(alternating(&text.split(['?', ':']).collect_vec()))
    } else {
        listed(text)
    }
}
