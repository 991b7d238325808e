//! What goes to standard error: notes, and why a command stopped, with the exit status for it.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use arcangle::{ErrorKind, Note};
use itertools::Itertools;

/// Why a command stopped.
#[derive(Debug)]
pub(crate) enum Failure {
    /// With the option that it is about, if there is one.
    Library(Option<&'static str>, arcangle::Error),
    /// The arguments or files cannot be used.
    Usage(String),
    Io(io::Error),
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub(crate) fn tell(label: &str, message: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{label}: {message}");
}

/// A text of the library, in which each "the option `name`" has become that option's flag.
pub(crate) fn with_flags(text: impl Display) -> String {
    let text = text.to_string();
    let mut parts = text.split("the option `");
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, rest) = part.split_once('`').unwrap_or((part, ""));
        result += &format!("--{}{rest}", name.replace('_', "-"));
    }
    result
}

/// One line for each kind, since a long path can have a note for each segment.
pub(crate) fn tell_notes(notes: &[Note]) {
    for first in notes.iter().unique_by(|note| note.kind()) {
        match notes.iter().filter(|note| note.kind() == first.kind()).count() {
            1 => tell("note", with_flags(first)),
            count => tell(
                "note",
                format_args!(
                    "{} ({count} notes of this kind, which the JSON lists)",
                    with_flags(first)
                ),
            ),
        }
    }
}

impl Failure {
    pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Self {
        Self::Usage(format!("cannot read {}: {error}", path.display()))
    }

    pub(crate) fn report(self) -> ExitCode {
        match &self {
            // The reader has seen enough.
            Self::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Io(error) => tell("error", format_args!("cannot write the output: {error}")),
            Self::Usage(message) => tell("error", message),
            Self::Library(None, error) => tell("error", with_flags(error)),
            Self::Library(Some(option), error) => {
                tell("error", format_args!("{option}: {}", with_flags(error)))
            }
        }
        let Self::Library(_, error) = self else { return ExitCode::from(2) };
        if let Some(limit) = error.limit_reached() {
            tell("note", format_args!("--limit {}=N raises it", limit.name()));
        }
        ExitCode::from(if error.kind() == ErrorKind::Limit { 3 } else { 2 })
    }
}

impl From<arcangle::Error> for Failure {
    fn from(error: arcangle::Error) -> Self {
        Self::Library(None, error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
