//! LaTeX that fits a page: the formulas hold names, and a paragraph that can break gives their values.

use arcangle_algebra::RationalFunction;
use itertools::Itertools;

use crate::base::error::Error;
use crate::result::map::terms::{Numeral, Term};
use crate::result::segment::Reparameterization;
use crate::result::whole::Whole;
use crate::write::formula::Spelling;
use crate::write::script::layout::sections;
use crate::write::syntax::Syntax;

/// The pieces in one display. A page can break between two.
const ROWS: usize = 6;

/// Lets a line break inside a long run of digits.
fn breakable(text: &str) -> String {
    let runs = text.chars().chunk_by(char::is_ascii_digit);
    let run = |(is_digits, run): (bool, _)| match String::from_iter(run) {
        run if is_digits && run.len() > 24 => {
            run.as_bytes().chunks(10).map(String::from_utf8_lossy).join("\\allowbreak\n")
        }
        run => run,
    };
    runs.into_iter().map(run).collect()
}

fn coordinate(x: &RationalFunction) -> String {
    let text = x.formula("t").replace('*', r"\,");
    let mut parts = text.split('^');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let (power, rest) =
            part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
        format!("{text}^{{{power}}}{rest}")
    })
}

fn definitions(result: &Reparameterization, tag: &str) -> Result<String, Error> {
    let (map, index) =
        (result.r()?, if tag.is_empty() { String::new() } else { format!("_{{{tag}}}") });
    let (terms, count) = (map.terms(false), result.pieces());
    let name = |letter: char, i: usize| format!("{letter}_{{{i}}}");
    let input =
        |k: usize| if k == 0 || k == count { (k / count).to_string() } else { name('z', k) };
    let case = |(i, term): (usize, &Term)| {
        let (inputs, origin) = ([input(i), input(i + 1)], name('t', i + term.side));
        Spelling {
            syntax: Syntax::Latex,
            variable: "z",
            term,
            inputs,
            origin,
            step: name('h', i),
            odds: name('k', i),
        }
        .case()
    };
    let cases = terms.pieces.iter().enumerate().map(case).collect_vec();
    let displays = cases
        .chunks(ROWS)
        .map(|rows| format!("\\[\nr{index}(z) = {}\n\\]\n", Syntax::latex_cases(rows)));

    let value = |letter: char, (i, x): (usize, &Numeral)| {
        let text = match x {
            // A fraction must be able to break too.
            Numeral::Exact(exact) if Syntax::Latex.number(x).contains("frac") => exact.to_string(),
            _ => Syntax::Latex.number(x),
        };
        format!("\\({} = {}\\)", name(letter, i), breakable(&text))
    };
    let values = (terms.outputs.iter().enumerate().map(|x| value('t', x)))
        .chain(terms.inputs[..count].iter().enumerate().skip(1).map(|x| value('z', x)))
        .chain(terms.pieces.iter().map(|term| &term.odds).enumerate().map(|x| value('k', x)));
    let point = result.curve().coordinates().iter().map(coordinate).join(r",\allowbreak\ ");
    Ok(format!(
        "{}\\begin{{flushleft}}\nwith \\(h_i = t_{{i+1}} - t_i\\),\n{}.\n\n\
         \\((p{index} \\circ r{index})(z) = ({})\\)\nat \\(t = r{index}(z)\\).\n\\end{{flushleft}}\n",
        displays.format(""),
        values.format(",\n"),
        breakable(&point).replace('/', r"/\allowbreak "),
    ))
}

pub(super) fn latex_script(whole: Whole<'_>) -> Result<String, Error> {
    sections(whole, Syntax::Latex, |i, tag| definitions(&whole.segments[i], tag))
}
