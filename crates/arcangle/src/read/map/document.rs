//! Finding the map in a report or a script of ours, which may have a section for each segment.

use itertools::Itertools;

use crate::base::error::Error;
use crate::read::lists::split_outside_brackets;
use crate::read::map::dialect::{bare, plain, split_at_sign, split_at_signs};

/// Where the value of a case goes in a [chart](Section::chart).
const HOLE: &str = "\u{fffc}";

/// The part of the whole z that one segment takes.
pub(super) struct Share {
    pub(super) segment: usize,
    pub(super) ends: [String; 2],
}

/// A map on [0, 1]: of the whole curve, or of the one segment with this share.
pub(super) struct Section {
    pub(super) share: Option<Share>,
    /// Its cases.
    pub(super) formula: String,
    /// The constants that those name, each as `name = value`.
    pub(super) definitions: Vec<String>,
    /// The formula of t, with a [`HOLE`] for the value of a case.
    chart: String,
}

impl Share {
    /// What the heading of a segment says, in a report or in a script.
    fn of_heading(line: &str) -> Option<Self> {
        let (marks, rest) = line.split_once("Segment ").filter(|_| !line.starts_with(' '))?;
        let (segment, rest) = rest.split_once(',').filter(|_| marks.len() <= "(* ".len())?;
        let (start, rest) = rest.split_once("from ")?.1.split_once(" to ")?;
        let end = rest.split(' ').next()?.trim_end_matches('.');
        Some(Self { segment: segment.parse().ok()?, ends: [start.into(), end.into()] })
    }
}

impl Section {
    /// The formula of t, given that of a case.
    pub(super) fn parameter(&self, value: &str) -> String {
        if self.chart == HOLE {
            value.into()
        } else {
            self.chart.replace(HOLE, &format!("({value})"))
        }
    }

    /// Cases, perhaps followed by `where` and definitions.
    fn typed(text: &str) -> Self {
        let (formula, definitions) = match split_at_sign(text, &["where"]) {
            Some((formula, _, list)) => (formula, split_at_signs(list, &[",", ";", "\n", "and"])),
            None => (text, Vec::new()),
        };
        let definitions = definitions.into_iter().map(bare).filter(|text| !text.is_empty());
        Self {
            share: None,
            formula: formula.into(),
            definitions: definitions.map(Into::into).collect(),
            chart: HOLE.into(),
        }
    }

    /// The indented lines under `r(z) =`.
    fn of_report(text: &str) -> Option<Self> {
        let lines = text.lines().skip_while(|&line| line != "r(z) =").skip(1);
        let formula = lines.take_while(|line| line.starts_with(' ')).join("\n");
        (!formula.is_empty()).then(|| Self::typed(&formula))
    }

    /// The statement that defines `name`.
    fn of_script(text: &str, name: &str) -> Option<Self> {
        let starts = ["=", ":="].map(|sign| format!("\n{name} {sign}"));
        let start = starts.into_iter().chain([format!("\n{name}[")]).find_map(|x| text.find(&x))?;
        Some(Self::typed(split_outside_brackets(&text[start + 1..], |c| c == '\n')[0]))
    }

    /// Displays with names, and then a paragraph that gives their values and any chart.
    fn of_latex(text: &str) -> Option<Self> {
        let (displays, paragraph) = text.split_once(r"\begin{flushleft}")?;
        let formula = displays.lines().filter(|line| !line.starts_with('%')).join("\n");
        let items = paragraph.split(r"\(").skip(1).filter_map(|item| item.split(r"\)").next());
        let items = items.collect_vec();
        let [steps, values @ .., _point, parameter] = &items[..] else { return None };
        let letter = steps.strip_prefix("h_i = ")?.chars().next()?;
        let knots = values.iter().filter(|value| value.starts_with(letter)).count();
        let step = |i| format!("h_{{{}}} = {letter}_{{{i}}} - {letter}_{{{}}}", i - 1, i - 1);
        let chart = match parameter.split(" = ").collect_vec()[..] {
            [_, _] => HOLE.into(),
            [_, r, chart] => chart.replace(&r.replacen('r', "x", 1), HOLE),
            _ => return None,
        };
        let definitions = values.iter().map(|&value| value.into()).chain((1..knots).map(step));
        Some(Self { share: None, formula, definitions: definitions.collect(), chart })
    }
}

/// Reads one section of our own output. In a script, r has this name.
fn printed(text: &str, name: &str) -> Result<Section, Error> {
    let section = Section::of_latex(text)
        .or_else(|| Section::of_report(text))
        .or_else(|| Section::of_script(text, name));
    section.ok_or_else(|| Error::parse("this looks like arcangle's output, but it defines no r"))
}

/// The sections of a text. Any text but our own output is one section.
pub(super) fn sections(text: &str) -> Result<Vec<Section>, Error> {
    let text = plain(text);
    if text.contains("double arcangle_") || text.contains("double r(") {
        return Err(Error::parse(
            "a C script holds its map in tables, and has no formula to read; give the map in another format",
        ));
    }
    let mut shares = Vec::new();
    let mut texts: Vec<String> = Vec::new();
    for line in text.lines() {
        if let Some(share) = Share::of_heading(line) {
            shares.push(share);
            texts.push(String::new());
        } else if let Some(own) = texts.last_mut() {
            own.extend(["\n", line]);
        }
    }
    if shares.is_empty() {
        let is_heading = |line: &str| {
            line.starts_with("uniformity ") || line.contains("For z in [0, 1]. The uniformity is")
        };
        let is_ours = text.lines().any(is_heading);
        return Ok(vec![if is_ours { printed(&text, "r")? } else { Section::typed(&text) }]);
    }
    let section = |(share, text): (Share, String)| {
        let section = printed(&text, &format!("r{}", share.segment))?;
        Ok(Section { share: Some(share), ..section })
    };
    shares.into_iter().zip(texts).map(section).collect()
}
