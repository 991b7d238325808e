//! `compare`: a table of the uniformity of some curves under each kind of map.

mod formats;
mod latex;
mod row;

use arcangle::Limit;

use itertools::Itertools;

use self::row::Row;
use crate::args::{CompareArgs, TableFormat};
use crate::ending::Ending;
use crate::failure::{Failure, tell, with_flags};
use crate::input::Input;
use crate::lines::{Job, Line};
use crate::output::Output;

/// What became of one line.
struct Outcome {
    line: u64,
    row: Result<Row, arcangle::Error>,
}

fn compare(Line { number, keys, request }: Line<'_>) -> Outcome {
    let mut labels = ["name", "id"].into_iter().filter_map(|key| Some(keys.get(key)?.get()));
    // A label that is no string is shown as its JSON.
    let name = labels
        .find(|json| *json != "null")
        .map(|json| serde_json::from_str(json).unwrap_or_else(|_| json.to_owned()));
    let row = request.and_then(|(shape, options)| Row::new(number, name, &shape, &options));
    Outcome { line: number, row }
}

impl CompareArgs {
    /// Returns whether every line has its row.
    pub(crate) fn run(
        &self,
        input: &Input,
        out: &mut Output,
        ending: &Ending,
    ) -> Result<bool, Failure> {
        let options = input.precision(&self.precision)?.across_joins(self.across_joins);
        let options = input.with_knots(input.with_speed(options, &self.speed)?, &self.knots)?;
        let job = Job::new(input, options, self.domain.as_deref())?.using_names();
        let format = ending.choose(self.format, TableFormat::Text, "text");

        let mut rows = Vec::new();
        let mut bytes = 0;
        let mut all_well = true;
        job.run(out, &self.file, compare, |_, Outcome { line, row }| {
            match row {
                Ok(row) => {
                    for note in row.notes.iter().unique_by(|note| note.kind()) {
                        tell("note", format_args!("line {line}: {}", with_flags(note)));
                    }
                    // The columns are laid out at the end, so all rows are kept.
                    bytes += row.bytes();
                    input.limits.check(
                        Limit::ResultBytes,
                        bytes,
                        "the number of bytes in the table",
                    )?;
                    rows.push(row);
                }
                Err(error) => {
                    tell("error", format_args!("line {line}: {}", with_flags(error)));
                    all_well = false;
                }
            }
            Ok(())
        })?;
        let written = match format {
            TableFormat::Text => formats::text(out, &rows),
            TableFormat::Csv => formats::csv(out, &rows),
            TableFormat::Markdown => formats::markdown(out, &rows),
            TableFormat::Latex => latex::write(out, &rows),
        };
        match written {
            // A reader that has seen enough does not turn a failed line into a success.
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(all_well),
        }
    }
}
