//! CSS, cut into rules and declarations. One that cannot be read never takes its neighbours with it.

use std::rc::Rc;

use simplecss::Selector;

/// Properties that move any element. In CSS they are refused.
pub(super) const MOVES: [&str; 8] = [
    "transform",
    "-webkit-transform",
    "translate",
    "rotate",
    "scale",
    "zoom",
    "offset-path",
    "offset",
];

/// Properties that place and size a shape or a viewport. They too are read only as attributes.
pub(super) const SIZES: [&str; 10] =
    ["d", "x", "y", "cx", "cy", "r", "rx", "ry", "width", "height"];

/// The other properties that decide what is drawn, or get a note.
#[rustfmt::skip]
const PICTURE: [&str; 16] = [
    "display", "visibility", "opacity", "fill", "stroke", "transform-origin", "transform-box", "clip-path", "mask",
    "marker", "marker-start", "marker-mid", "marker-end", "animation", "animation-name", "all",
];

/// Matching recurses once for each part of a selector.
const SELECTOR_BYTES: usize = 1000;

#[derive(Clone)]
pub(super) struct Declaration {
    pub(super) name: &'static str,
    /// In lower case.
    pub(super) value: Rc<str>,
    pub(super) is_important: bool,
}

/// The rules that bear on the outline, by rising specificity.
#[derive(Default)]
pub(super) struct Sheet<'a> {
    pub(super) rules: Vec<(Selector<'a>, Rc<[Declaration]>)>,
    /// Whether a rule that might bear on it was left out.
    pub(super) is_partial: bool,
}

/// The characters outside strings and escapes, each with the depth of the brackets around it.
fn plain(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let (mut quote, mut is_escaped, mut depth) = (None, false, 0usize);
    text.char_indices().filter_map(move |(at, c)| {
        match (std::mem::take(&mut is_escaped), quote, c) {
            (true, ..) => {}
            (_, _, '\\') => is_escaped = true,
            (_, Some(end), _) => quote = quote.filter(|_| c != end && c != '\n'),
            (_, _, '"' | '\'') => quote = Some(c),
            _ => {
                depth = depth.saturating_sub(")]}".contains(c).into());
                let around = depth;
                depth += usize::from("([{".contains(c));
                return Some((at, c, around));
            }
        }
        None
    })
}

/// The text before the first of these marks that is outside all brackets, the mark, and the rest.
fn cut<'a>(text: &'a str, marks: &str) -> (&'a str, Option<char>, &'a str) {
    match plain(text).find(|&(_, c, depth)| depth == 0 && marks.contains(c)) {
        Some((at, mark, _)) => (&text[..at], Some(mark), &text[at + 1..]),
        None => (text, None, ""),
    }
}

fn split<'a>(mut text: &'a str, marks: &'a str) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let (part, _, rest) = Some(text).filter(|text| !text.is_empty()).map(|x| cut(x, marks))?;
        text = rest;
        Some(part.trim())
    })
}

pub(super) fn without_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some((at, ..)) = plain(text).find(|&(at, ..)| text[at..].starts_with("/*")) {
        kept += &text[..at];
        text = text[at + 2..].split_once("*/").map_or("", |halves| halves.1);
    }
    kept + text
}

/// The last declaration of each property that matters. `is_partial` is set if one may have been missed.
pub(super) fn declarations(block: &str, is_partial: &mut bool) -> Vec<Declaration> {
    let mut found: Vec<Declaration> = Vec::new();
    for text in split(block, ";}").map(str::to_lowercase) {
        let (name, mark, value) = cut(&text, ":{");
        let is_nested = mark == Some('{') || cut(value, "{").1.is_some();
        *is_partial |= name.contains('\\') || (is_nested && !name.starts_with("--"));
        let known = MOVES.iter().chain(&SIZES).chain(&PICTURE).find(|known| **known == name.trim());
        let (value, _, flag) = cut(value, "!");
        let (Some(&name), value) = (known, value.trim()) else { continue };
        let is_important = flag.trim() == "important";
        let is_computed = ["display", "visibility", "opacity"].contains(&name);
        *is_partial |= name == "all" || (is_computed && value.contains(['(', '\\']));
        if !value.is_empty() {
            found.retain(|old| old.name != name || (old.is_important && !is_important));
            let is_new = found.iter().all(|old| old.name != name);
            found.extend(is_new.then(|| Declaration { name, value: value.into(), is_important }));
        }
    }
    found
}

impl<'a> Sheet<'a> {
    /// The text must be [without comments](without_comments).
    pub(super) fn new(texts: &'a [String]) -> Self {
        let mut sheet = Self::default();
        texts.iter().for_each(|text| sheet.add(text));
        sheet.rules.sort_by_cached_key(|rule| rule.0.specificity());
        sheet
    }

    fn add(&mut self, mut text: &'a str) {
        loop {
            text =
                text.trim_start().trim_start_matches("<!--").trim_start_matches("-->").trim_start();
            if text.is_empty() {
                return;
            }
            let (head, mark, mut rest) = cut(text, if text.starts_with('@') { ";{" } else { "{" });
            let mut block = "";
            if mark == Some('{') {
                (block, _, rest) = cut(&text[head.len()..], "}");
                block = &block[1..];
            }
            text = rest;
            if let Some(name) = head.strip_prefix('@') {
                self.is_partial |= !["font-face", "charset"].iter().any(|x| name.starts_with(x));
                continue;
            }
            let declared: Rc<[_]> = declarations(block, &mut self.is_partial).into();
            for selector in split(head, ",").filter(|_| !declared.is_empty()) {
                match (selector.len() <= SELECTOR_BYTES)
                    .then(|| Selector::parse(selector))
                    .flatten()
                {
                    Some(selector) => self.rules.push((selector, Rc::clone(&declared))),
                    None => self.is_partial = true,
                }
            }
        }
    }
}
