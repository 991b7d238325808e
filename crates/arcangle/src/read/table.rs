//! Control points from tables, as people type them and spreadsheets save them.

use arcangle_algebra::FieldElement;
use itertools::Itertools;

use crate::base::error::{COEFFICIENTS, Error, ErrorKind, quoted};
use crate::base::limits::Limit;
use crate::curve::control_points::ControlPoints;
use crate::read::formula::names::{Meaning, meaning};
use crate::read::lists::{formula_points, inside_brackets};
use crate::read::parser::Parser;

/// A line that is not blank, cut into trimmed cells.
struct Row {
    line: usize,
    cells: Vec<String>,
}

/// Whether a text has a root, a fractional power or a circular function, and no other words.
pub(crate) fn is_formula(text: &str) -> bool {
    let words = text.split(|c: char| !c.is_alphabetic() && c != '_').filter(|word| word.len() > 1);
    let has_mark = text.contains(['√', '∛', '∜']) || text.contains("^(") || text.contains("**(");
    (has_mark
        || words.clone().any(|word| meaning(word, true).is_some_and(|x| x != Meaning::Infinity)))
        && (text.contains(|c: char| c.is_ascii_digit()) || text.contains("Golden"))
        && { words }.all(|word| meaning(word, true).is_some() || word.ends_with("frac"))
}

/// Whether a cell is meant as a number, however it may be misspelt.
fn is_numeric(cell: &str) -> bool {
    if is_formula(cell) {
        return true;
    }
    let digits = cell.trim_start_matches(['+', '-', '−', '–', '.', ',', '(', '\'', '=']);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && !digits.contains(|c: char| c.is_alphabetic() && !"eE".contains(c))
}

/// Whether a cell is a number of some kind, or stands for a missing one.
fn is_placeholder(cell: &str) -> bool {
    let is_other_digits = cell.starts_with(char::is_numeric)
        || (cell.contains(char::is_numeric) && !cell.contains(char::is_alphabetic));
    let is_spreadsheet_error = cell.starts_with('#') && cell.ends_with(['!', '?', 'A']);
    is_other_digits
        || is_spreadsheet_error
        || ["na", "n/a", "nan", "null", "none", "inf", "-inf", "?"]
            .contains(&cell.to_lowercase().as_str())
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

/// Cuts a line at a delimiter, or at spaces if there is none.
fn cells(line: &str, delimiter: Option<u8>) -> Vec<String> {
    let line = line.trim_matches(|c| is_blank(c) && c != '\t');
    // A point may stand in brackets, with a comma after it.
    let bare = line
        .trim_end_matches([',', ' '])
        .strip_suffix([')', ']', '}'])
        .filter(|_| line.starts_with(['(', '[', '{']));
    let line = match is_formula(line) {
        true => inside_brackets(line.trim_end_matches([',', ' '])).unwrap_or(line),
        false => bare.map_or(line, |bare| bare.trim_matches(|c| "()[]{}".contains(c))),
    };
    let cut: Vec<String> = match delimiter {
        None => line.split_whitespace().map(String::from).collect(),
        Some(delimiter) if !line.contains('"') => {
            line.split(char::from(delimiter)).map(String::from).collect()
        }
        Some(delimiter) => {
            let mut reader = csv::ReaderBuilder::new();
            let reader = reader
                .delimiter(delimiter)
                .has_headers(false)
                .buffer_capacity(256)
                .from_reader(line.as_bytes());
            reader
                .into_records()
                .flatten()
                .next()
                .map(|record| record.iter().map(String::from).collect())
                .unwrap_or_default()
        }
    };
    cut.iter().map(|cell| cell.trim_matches(|c| is_blank(c) || c == '"').into()).collect()
}

fn numeric_cells(cells: &[String]) -> usize {
    cells.iter().filter(|cell| is_numeric(cell)).count()
}

/// The delimiter of the last line that some delimiter cuts into two numbers or more.
fn delimiter(lines: &[(usize, &str)]) -> Option<u8> {
    let holds_numbers = |line: &str, delimiter| numeric_cells(&cells(line, delimiter)) >= 2;
    let candidates = [Some(b'\t'), Some(b';'), Some(b'|'), Some(b','), None];
    let (line, found) = lines.iter().rev().find_map(|&(_, line)| {
        Some((line, candidates.into_iter().find(|&d| holds_numbers(line, d))?))
    })?;
    // In `1,5 2,5`, the commas are decimal marks.
    let has_inner_space =
        |line: &str| cells(line, found).iter().any(|cell| is_numeric(cell) && cell.contains(' '));
    found.filter(|&found| {
        found != b','
            || !(has_inner_space(line)
                || lines.iter().any(|(_, line)| has_inner_space(line) && holds_numbers(line, None)))
    })
}

/// Whether a mark could group thousands: 1 to 3 digits without a leading zero, the mark, 3 digits.
fn could_group(cell: &str, mark: char) -> bool {
    let is_digits = |part: &str| part.bytes().all(|b| b.is_ascii_digit());
    let parts = cell.trim_start_matches(['+', '-', '−']).split_once(mark);
    parts.is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && is_digits(whole)
            && is_digits(rest)
    })
}

/// Refuses a table in which a point or a comma may group thousands.
///
/// A comma is a decimal mark if some cell can be read in no other way, or between semicolons. A
/// point is one unless the table uses decimal commas, or has semicolons and no cell that proves it.
fn check_marks(rows: &[Row], delimiter: Option<u8>) -> Result<(), Error> {
    let with = |mark: char| {
        let all = rows.iter().flat_map(|row| row.cells.iter().map(|cell| (row.line, cell)));
        all.filter(move |(_, cell)| is_numeric(cell) && cell.contains(mark))
    };
    let is_proved = |mark| with(mark).any(|(_, cell)| !could_group(cell, mark));
    let semicolons = delimiter == Some(b';');
    let (line, cell, problem) = match (with(',').next(), with('.').next()) {
        (Some(_), Some((line, cell))) => {
            (line, cell, "has a point, but the table has commas in numbers too")
        }
        (Some((line, cell)), None)
            if delimiter.is_none()
                && with(',').count() == rows.iter().map(|row| row.cells.len()).sum::<usize>() =>
        {
            (line, cell, "may be a decimal or a whole point")
        }
        (Some((line, cell)), None) if !semicolons && !is_proved(',') => {
            (line, cell, "may be a decimal or have its thousands grouped")
        }
        (None, Some((line, cell))) if semicolons && !is_proved('.') => {
            (line, cell, "may be a decimal or have its thousands grouped")
        }
        _ => return Ok(()),
    };
    let advice = "use decimal points and no grouping, with commas or spaces between the columns";
    Err(Error::parse(format!("line {line}: {} is ambiguous: it {problem}; {advice}", quoted(cell))))
}

/// What a column holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    /// With its place among x, y and z if it is named so.
    Coordinate(Option<usize>),
    Weight,
    Label,
}

fn column(name: Option<&String>, is_first: bool) -> Column {
    let Some(name) = name.map(|name| name.to_lowercase()) else { return Column::Coordinate(None) };
    // A unit may follow, as in `x (mm)`.
    match name.split([' ', '(', '[']).next().unwrap_or_default().trim_end_matches('.') {
        "w" | "weight" | "weights" | "gewicht" | "poids" | "peso" => Column::Weight,
        "#" | "i" | "n" | "no" | "nr" | "id" | "idx" | "index" | "point" | "name" | "label"
        | "row" | "unnamed:" | ""
            if is_first =>
        {
            Column::Label
        }
        axis => Column::Coordinate(["x", "y", "z"].iter().position(|known| *known == axis)),
    }
}

/// Refuses a table whose first column suggests that its rows are not plain points.
fn check_layout(header: Option<&Row>, rows: &[Row]) -> Result<(), Error> {
    let firsts = || rows.iter().map(|row| row.cells[0].to_lowercase());
    if firsts().take(2).eq(["x", "y"]) {
        return Err(Error::parse(format!(
            "line {}: the points stand in columns; transpose the table, with a point in each row",
            rows[0].line
        )));
    }
    let is_counting = [0, 1]
        .into_iter()
        .any(|start: usize| firsts().zip(start..).all(|(cell, i)| cell.parse() == Ok(i)));
    let is_unknown = |name: &String| {
        column(Some(name), true) == Column::Coordinate(None) && !name.starts_with(['x', 'X'])
    };
    match header
        .filter(|header| is_counting && header.cells.len() > 2 && is_unknown(&header.cells[0]))
    {
        Some(Row { line, cells }) => Err(Error::parse(format!(
            "line {line}: the column {} is ambiguous; head it `id` if it numbers the points, or else `x1`",
            quoted(&cells[0])
        ))),
        None => Ok(()),
    }
}

impl Parser {
    /// The data rows, and the header if the line above them is one.
    fn rows(&self, text: &str) -> Result<(Option<Row>, Vec<Row>), Error> {
        let is_content = |line: &str| {
            line.contains(|c: char| !is_blank(c) && !",;|\"-:[]".contains(c))
                && !line.to_lowercase().starts_with("sep=")
        };
        let is_comment = |line: &str| {
            let first_cell = line.trim_start().split([',', ';', '\t']).next().unwrap_or_default();
            // `#` also heads a column of numbers, and starts a spreadsheet's error values.
            let is_cell = first_cell.len() < line.trim_start().len()
                && (first_cell == "#" || is_placeholder(first_cell));
            ["#", "//", "%"].iter().any(|mark| first_cell.starts_with(mark)) && !is_cell
        };
        let lines = text
            .split('\n')
            .flat_map(|line| line.trim_end_matches('\r').split('\r'))
            .zip(1..)
            .map(|(line, number)| (number, line));
        let lines = lines.filter(|(_, line)| is_content(line) && !is_comment(line));
        // Titles may come before the points, but not without end.
        let lines =
            lines.take(self.limits.get(Limit::Degree).saturating_add(1000) as usize).collect_vec();
        let delimiter = delimiter(&lines);
        let mut rows = lines
            .iter()
            .map(|&(line, text)| Row { line, cells: cells(text, delimiter) })
            .collect_vec();
        rows.retain(|row| !row.cells.is_empty());
        // pandas heads unnamed columns with their numbers, and leaves the corner empty.
        if let [first, second, ..] = &mut rows[..]
            && first.cells[0].is_empty()
            && !second.cells[0].is_empty()
            && first.cells[1..].iter().zip(0..).all(|(cell, i): (_, u32)| cell.parse() == Ok(i))
        {
            first.cells[1..].iter_mut().for_each(|cell| cell.insert(0, 'x'));
        }
        let widest = rows.iter().map(|row| numeric_cells(&row.cells)).max().unwrap_or(0);
        self.limits.check(Limit::Dimension, widest.saturating_sub(2), "the dimension")?;

        // A title has words. A row of data has numbers, after at most one label.
        let is_data = |row: &Row| {
            let words =
                row.cells.iter().filter(|cell| !cell.is_empty() && !is_numeric(cell)).count();
            let starts_with_number =
                row.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| is_numeric(cell));
            (numeric_cells(&row.cells) >= 2 && words <= 1)
                || (starts_with_number && (words == 0 || delimiter.is_some()))
        };
        let first = rows
            .iter()
            .position(is_data)
            .ok_or_else(|| Error::parse("no line holds the coordinates of a control point"))?;
        // A first point with a slip or a missing value must not pass for a title or a header.
        let is_damaged = |row: &&Row| {
            let is_title = delimiter.is_none()
                && row.cells[0].chars().filter(|c| c.is_alphabetic()).count() > 3;
            row.cells.len() == rows[first].cells.len()
                && row.cells.iter().any(|cell| is_placeholder(cell))
                && !is_title
        };
        let data =
            rows.split_off(first - rows[..first].iter().rev().take_while(is_damaged).count());
        self.limits.check(Limit::Degree, data.len() - 1, "the degree")?;
        check_marks(&data, delimiter)?;
        let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
        // A row of units may stand between the header and the points.
        let names_axes = |row: &Row| {
            row.cells
                .iter()
                .filter(|&cell| matches!(column(Some(cell), false), Column::Coordinate(Some(_))))
                .count()
                >= 2
        };
        rows.truncate(rows.iter().rposition(names_axes).map_or(rows.len(), |i| i + 1));
        let header = rows.pop().filter(|row| filled(row) >= 2);
        match header {
            Some(row)
                if delimiter.is_some()
                    && filled(&row) < numeric_cells(&data[0].cells)
                    && row.cells.len() != data[0].cells.len() =>
            {
                let counts = format!(
                    "the header names {} columns, but line {} has {}",
                    filled(&row),
                    data[0].line,
                    filled(&data[0])
                );
                Err(Error::parse(format!(
                    "line {}: {counts}; if the numbers have decimal commas, put semicolons between the columns",
                    row.line
                )))
            }
            header => Ok((header.filter(|row| row.cells.len() == data[0].cells.len()), data)),
        }
    }

    fn cell(&self, row: &Row, index: usize) -> Result<FieldElement, Error> {
        let cell = row.cells.get(index).filter(|cell| !cell.is_empty());
        let cell = cell.ok_or_else(|| {
            Error::parse(format!("line {}: column {} is empty", row.line, index + 1))
        })?;
        let text = cell.trim_start_matches('\'').replace(',', ".");
        if is_formula(cell) {
            let value = self
                .each_element(vec![cell])
                .map_err(|error| error.within(format_args!("line {}", row.line)));
            return Ok(value?.swap_remove(0));
        }
        let value = match text.split_once('/') {
            None => self.plain_number(&text),
            Some((above, below))
                if [above, below].iter().all(|part| self.plain_number(part).is_ok()) =>
            {
                self.number(cell)
            }
            Some(_) => Err(Error::parse("")),
        };
        value.map(Into::into).map_err(|error| match error.kind() {
            ErrorKind::Limit => error.within(format_args!("line {}", row.line)),
            _ => Error::parse(format!(
                "line {}: {} is not a plain number such as -1234.5 or 1/3",
                row.line,
                quoted(cell)
            )),
        })
    }

    /// Control points from a table with a point in each row, as a spreadsheet saves it.
    ///
    /// Titles, a header, blank rows, a column of labels and decimal commas are understood. A column
    /// headed `w` or `weight` holds weights. Where a number could be read in two ways, this fails.
    pub fn point_table(&self, text: &str) -> Result<ControlPoints, Error> {
        self.check_length(text.len())?;
        let (header, rows) = self.rows(text)?;
        check_layout(header.as_ref(), &rows)?;
        let is_filled = |i: &usize| {
            rows.iter().any(|row| row.cells.get(*i).is_some_and(|cell| !cell.is_empty()))
        };
        let filled =
            (0..rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)).filter(is_filled);
        let mut columns = Vec::new();
        for (place, i) in filled.enumerate() {
            let is_text =
                rows.iter().all(|row| row.cells.get(i).is_none_or(|cell| !is_numeric(cell)));
            let name = header.as_ref().and_then(|header| header.cells.get(i));
            let kind = column(name, place == 0);
            let is_axis = matches!(kind, Column::Coordinate(Some(_)));
            columns.push((
                if is_text && !is_axis && (place == 0 || name.is_some()) {
                    Column::Label
                } else {
                    kind
                },
                i,
            ));
        }
        let weights = columns.iter().find(|(kind, _)| *kind == Column::Weight).map(|&(_, i)| i);
        columns.retain(|(kind, _)| matches!(kind, Column::Coordinate(_)));
        let is_named = |(kind, _): &(Column, usize)| *kind != Column::Coordinate(None);
        if columns.iter().all(is_named) {
            columns.sort();
        } else if let Some((header, &(_, i))) = header
            .as_ref()
            .zip(columns.iter().find(|column| !is_named(column)))
            .filter(|_| columns.iter().filter(|column| is_named(column)).count() >= 2)
        {
            let name = quoted(header.cells.get(i).map_or("", String::as_str));
            return Err(Error::parse(format!(
                "line {}: the column {name} beside x and y is ambiguous; head it `z` or `weight`, or remove it",
                header.line
            )));
        }
        let point = |row: &Row| {
            columns.iter().map(|&(_, i)| self.cell(row, i)).collect::<Result<Vec<_>, _>>()
        };
        let mut points =
            ControlPoints::algebraic(rows.iter().map(point).collect::<Result<Vec<_>, _>>()?)
                .limits(self.limits.clone());
        points.weights =
            weights.map(|i| rows.iter().map(|row| self.cell(row, i)).try_collect()).transpose()?;
        Ok(points)
    }

    /// Control points on one line: `0 0; 1 2; 3 3`, `0,0 1,2 3,3` or `(0, 0), (1, 2), (3, 3)`.
    pub fn point_list(&self, text: &str) -> Result<ControlPoints, Error> {
        self.check_length(text.len())?;
        if is_formula(text) {
            return self.point_rows(formula_points(text));
        }
        let is_bracket = |c: char| "()[]{}".contains(c);
        let is_separator = |c: char| c == ',' || is_blank(c) || is_bracket(c);
        let points: Vec<&str> = match () {
            () if text.contains([';', '\n']) && !text.contains(is_bracket) => {
                text.split([';', '\n']).collect()
            }
            () if text.contains(is_bracket) => text.split(|c| c == ';' || is_bracket(c)).collect(),
            () if text.contains(',') && !text.contains(", ") => text.split_whitespace().collect(),
            () => text.split(',').collect(),
        };
        let points =
            points.into_iter().filter(|point| !point.chars().all(is_separator)).collect_vec();
        if points.len() > 1 && points.iter().all(|point| self.plain_number(point).is_ok()) {
            return Err(Error::invalid(format!(
                "a control point needs at least two coordinates; {COEFFICIENTS}"
            )));
        }
        let mut rows = Vec::new();
        for point in points {
            let by_commas = point.split(',').map(str::trim).collect_vec();
            if by_commas.len() > 1 && by_commas.iter().any(|part| part.contains(' ')) {
                return Err(Error::parse(format!(
                    "the point {} is ambiguous; decimals take a point, as in 1.5",
                    quoted(point.trim())
                )));
            }
            rows.push(point.split(is_separator).filter(|cell| !cell.is_empty()).collect_vec());
        }
        self.point_rows(rows)
    }

    fn point_rows(&self, rows: Vec<Vec<&str>>) -> Result<ControlPoints, Error> {
        self.limits.check(Limit::Degree, rows.len().saturating_sub(1), "the degree")?;
        let point = |(i, cells): (usize, Vec<&str>)| {
            self.limits.check(Limit::Dimension, cells.len(), "the dimension")?;
            self.each_element(cells)
                .map_err(|error| error.within(format_args!("control point {}", i + 1)))
        };
        let points: Vec<_> = rows.into_iter().enumerate().map(point).try_collect()?;
        Ok(ControlPoints::algebraic(points).limits(self.limits.clone()))
    }
}
