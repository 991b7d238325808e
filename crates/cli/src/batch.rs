//! `batch`: a JSON result for each line.

use std::io::Write;
use std::path::Path;

use serde_json::Value;

use crate::failure::Failure;
use crate::lines::{Job, Line};
use crate::output::Output;

/// How every record starts.
const START: &str = r#"{"schema":1"#;

/// A line of output.
struct Record {
    text: String,
    /// Otherwise it is an error.
    is_result: bool,
}

/// The result of a line, or its error.
fn record(Line { number, keys, request }: Line<'_>) -> Record {
    let head = keys.get("id").map_or(START.into(), |id| format!(r#"{START},"id":{id}"#));
    match request.and_then(|(shape, options)| shape.reparameterize(&options)) {
        Ok(result) => {
            let mut text = result.to_json();
            text.replace_range(..START.len(), &head);
            Record { text, is_result: true }
        }
        Err(error) => {
            let message = Value::from(error.to_string());
            let kind = error.kind().name();
            let text = format!(r#"{head},"line":{number},"error":{message},"kind":"{kind}"}}"#);
            Record { text, is_result: false }
        }
    }
}

/// Returns whether every line succeeded.
pub(crate) fn run(out: &mut Output, path: &Path, job: Job) -> Result<bool, Failure> {
    let mut all_well = true;
    job.run(out, path, record, |out, record| {
        all_well &= record.is_result;
        Ok(writeln!(out, "{}", record.text)?)
    })?;
    Ok(all_well)
}
