//! What the table keeps of one curve, and the columns in which a reader sees it.

use arcangle::{Error, Note, Options, Shape, SpeedKind, Uniformity, exact_text};
use itertools::Itertools;

/// A longer formula would spread the table out, so a reader is given the curve's name or line.
const LONGEST_FORMULA: usize = 72;

/// Beside its texts, a row takes about this much memory.
const OVERHEAD_BYTES: usize = 1000;

/// A formula or an interval in both spellings.
pub(super) struct Math {
    pub(super) plain: String,
    pub(super) latex: String,
}

/// The figures of one line.
pub(super) struct Row {
    pub(super) line: u64,
    pub(super) name: Option<String>,
    /// A spline of several segments has no formula, and no domain is shown for it.
    pub(super) formula: Option<Math>,
    pub(super) domain: Option<Math>,
    pub(super) speed: SpeedKind,
    pub(super) radius: Option<String>,
    /// As given, and under each map.
    pub(super) uniformities: Vec<Uniformity>,
    /// For each map.
    pub(super) pieces: Vec<usize>,
    is_algorithm_1: bool,
    pub(super) notes: Vec<Note>,
}

/// One cell of a table for reading.
pub(super) enum Cell<'a> {
    Words(String),
    Math(&'a Math),
}

/// One column of a table for reading. A row may have nothing in it.
struct Column<'a> {
    heading: &'static str,
    cells: Vec<Option<Cell<'a>>>,
}

impl Row {
    pub(super) fn new(
        line: u64,
        name: Option<String>,
        shape: &Shape,
        options: &Options,
    ) -> Result<Self, Error> {
        let comparison = shape.compare(options)?;
        let radical = comparison.radical();
        let maps = [comparison.mobius_only(), radical, comparison.c1(), comparison.c1_near()];
        let as_given = radical.uniformity_original();
        let under_maps = maps.map(|result| result.uniformity_final());
        let formula = shape.formula().zip(comparison.latex_formula());
        let (start, end) = shape.domain();
        let domain = Math { plain: format!("[{start}, {end}]"), latex: comparison.latex_domain() };
        Ok(Self {
            line,
            name,
            domain: formula.is_some().then_some(domain),
            formula: formula.map(|(plain, latex)| Math { plain, latex }),
            speed: radical.speed(),
            radius: radical.radius().map(exact_text),
            uniformities: [as_given].into_iter().chain(under_maps).cloned().collect(),
            pieces: maps.map(|result| result.pieces()).into(),
            is_algorithm_1: comparison.has_paper_knots(),
            notes: comparison.table_notes(),
        })
    }

    /// About the memory that the row takes.
    pub(super) fn bytes(&self) -> usize {
        let math = self.formula.iter().chain(&self.domain).map(|x| x.plain.len() + x.latex.len());
        let words = self.name.iter().chain(&self.radius).map(String::len);
        let figures = self.uniformities.iter().map(|u| u.to_string().len());
        let notes = self.notes.iter().map(|note| note.to_string().len());
        OVERHEAD_BYTES + math.chain(words).chain(figures).chain(notes).sum::<usize>()
    }

    fn curve_cell(&self) -> Option<Cell<'_>> {
        let by_line = || self.name.is_none().then(|| Cell::Words(format!("line {}", self.line)));
        short(&self.formula).or_else(by_line)
    }

    /// One number if all maps have it, and else one for each.
    fn pieces_cell(&self) -> Cell<'_> {
        let shown = if self.pieces.iter().all_equal() { &self.pieces[..1] } else { &self.pieces };
        Cell::Words(shown.iter().join(" / "))
    }
}

fn short(math: &Option<Math>) -> Option<Cell<'_>> {
    math.as_ref().filter(|math| math.plain.len() <= LONGEST_FORMULA).map(Cell::Math)
}

/// A name on one line.
fn without_controls(name: &str) -> String {
    name.replace(|c: char| c.is_control(), " ")
}

/// The columns that say something about these rows.
fn columns<'a>(rows: &'a [Row]) -> Vec<Column<'a>> {
    let column = |heading, cell: &dyn Fn(&'a Row) -> Option<Cell<'a>>| Column {
        heading,
        cells: rows.iter().map(cell).collect(),
    };
    let has_other_speeds = rows.iter().any(|row| row.speed != SpeedKind::Angular);
    let mut columns = vec![
        column("name", &|row| row.name.as_deref().map(without_controls).map(Cell::Words)),
        column("curve", &Row::curve_cell),
        column("domain", &|row| short(&row.domain)),
        column("speed", &|row| has_other_speeds.then(|| Cell::Words(row.speed.name().into()))),
        column("radius", &|row| row.radius.clone().map(Cell::Words)),
    ];
    columns.retain(|column| column.cells.iter().any(Option::is_some));

    let is_algorithm_1 = rows.iter().all(|row| row.is_algorithm_1);
    let radical = if is_algorithm_1 { "Algorithm 1" } else { "radical" };
    for (k, heading) in
        ["as given", "Möbius only", radical, "c1", "c1-near"].into_iter().enumerate()
    {
        columns.push(column(heading, &|row| Some(Cell::Words(row.uniformities[k].to_string()))));
    }
    columns.push(column("pieces", &|row| Some(row.pieces_cell())));
    columns
}

/// The headings, and then the cells of each row, as `spell` writes them.
pub(super) fn spelled(rows: &[Row], spell: fn(&Cell<'_>) -> String) -> Vec<Vec<String>> {
    let columns = columns(rows);
    let headings = columns.iter().map(|column| spell(&Cell::Words(column.heading.into())));
    let row = |i: usize| {
        let cell = |column: &Column<'_>| column.cells[i].as_ref().map(spell).unwrap_or_default();
        columns.iter().map(cell).collect()
    };
    [headings.collect()].into_iter().chain((0..rows.len()).map(row)).collect()
}
