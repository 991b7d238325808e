//! Text in aligned columns.

use std::io::{self, Write};

/// Cells longer than this are not padded to, so that long numbers do not spread a table out.
const WIDEST: usize = 64;

/// Writes the rows with two spaces between columns.
pub(crate) fn write<Row: AsRef<[String]>>(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows.iter().map(AsRef::as_ref) {
        widths.resize(widths.len().max(row.len()), 0);
        widths
            .iter_mut()
            .zip(row)
            .for_each(|(width, cell)| *width = cell.chars().count().min(WIDEST).max(*width));
    }
    for row in rows.iter().map(AsRef::as_ref) {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}

/// A row from anything that prints.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;
