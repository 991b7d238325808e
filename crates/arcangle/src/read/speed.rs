//! A formula for a curve's speed, as a paper prints it.

use crate::base::error::Error;
use crate::curve::integrand::Integrand;
use crate::read::map::dialect::{rewrite_calls, unnamed};
use crate::read::parser::Parser;

/// The spellings of a bar, and of the function that bars stand for.
const BARS: [&str; 5] = [r"\left|", r"\right|", r"\lvert", r"\rvert", r"\vert"];
const CALLS: [&str; 3] = ["abs(", "Abs(", "Abs["];

/// Writes each |x| as the root of a square. Bars do not nest.
fn without_bars(text: &str) -> Result<String, Error> {
    let text = BARS.iter().fold(text.to_owned(), |text, bar| text.replace(bar, "|"));
    if text.matches('|').count() % 2 == 1 {
        return Err(Error::parse("a bar `|` has no partner"));
    }
    let part =
        |(i, part): (usize, &str)| if i % 2 == 1 { format!(" abs({part})") } else { part.into() };
    let text: String = text.split('|').enumerate().map(part).collect();
    let as_root = |text: String, call: &&str| {
        rewrite_calls(&text, call, |inside, rest| Some((format!("sqrt(({inside})^2)"), rest)))
    };
    Ok(CALLS.iter().fold(text, as_root))
}

impl Parser {
    /// A rational function times square roots and absolute values, perhaps after `ω(t) =`.
    pub(crate) fn speed_formula(&self, text: &str) -> Result<Integrand, Error> {
        self.check_length(text.len())?;
        self.integrand(&without_bars(unnamed(text))?)
    }
}
