//! The table as text, as Markdown and as CSV.

use std::io::{self, Write};

use itertools::Itertools;

use super::row::{Cell, Math, Row, spelled};
use crate::table::{self, row};

/// The columns of CSV. The uniformities have the names under which `verify` judges them.
const CSV_HEADING: &str = "line,name,curve,domain,speed,radius,\
    u_original,u_mobius_only,u_final,u_c1,u_c1_near,\
    pieces_mobius_only,pieces,pieces_c1,pieces_c1_near";

/// The signs that mean something inside a cell of Markdown.
const MARKDOWN_SIGNS: &str = r"\`*_[]<>|&~$";

pub(super) fn text(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let spell = |cell: &Cell<'_>| match cell {
        Cell::Words(words) => words.clone(),
        Cell::Math(math) => math.plain.clone(),
    };
    table::write(out, &spelled(rows, spell))
}

fn markdown_cell(cell: &Cell<'_>) -> String {
    let escape = |c: char| MARKDOWN_SIGNS.contains(c).then_some('\\').into_iter().chain([c]);
    match cell {
        Cell::Words(words) => words.chars().flat_map(escape).collect(),
        Cell::Math(math) => format!("`{}`", math.plain),
    }
}

pub(super) fn markdown(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let mut lines = spelled(rows, markdown_cell);
    lines.insert(1, vec!["---".into(); lines[0].len()]);
    lines.iter().try_for_each(|cells| writeln!(out, "| {} |", cells.join(" | ")))
}

/// A field as RFC 4180 quotes it.
fn csv_field(text: &str) -> String {
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into()
    }
}

/// Every column, whatever the rows hold, with whole formulas and bare numbers.
pub(super) fn csv(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let plain = |math: &Option<Math>| math.as_ref().map(|x| x.plain.clone()).unwrap_or_default();
    writeln!(out, "{CSV_HEADING}")?;
    for row in rows {
        let mut fields = row![
            row.line,
            row.name.as_deref().unwrap_or_default(),
            plain(&row.formula),
            plain(&row.domain),
            row.speed.name(),
            row.radius.as_deref().unwrap_or_default(),
        ];
        fields.extend(row.uniformities.iter().map(|u| u.value().to_string()));
        fields.extend(row.pieces.iter().map(usize::to_string));
        writeln!(out, "{}", fields.iter().map(|field| csv_field(field)).format(","))?;
    }
    Ok(())
}
