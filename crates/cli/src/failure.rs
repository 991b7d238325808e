//! Why a command stopped, and the exit status for it.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use arcangle::ErrorKind;

#[derive(Debug)]
pub(crate) enum Failure {
    Library(arcangle::Error),
    /// The arguments do not fit together.
    Usage(String),
    Io(io::Error),
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub(crate) fn tell(label: &str, message: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{label}: {message}");
}

impl Failure {
    pub(crate) fn report(self) -> ExitCode {
        let (message, status) = match self {
            // The reader has seen enough.
            Self::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Io(error) => (error.to_string(), 2),
            Self::Usage(message) => (message, 2),
            Self::Library(error) => {
                (error.to_string(), if error.kind() == ErrorKind::Limit { 3 } else { 2 })
            }
        };
        tell("error", message);
        ExitCode::from(status)
    }
}

impl From<arcangle::Error> for Failure {
    fn from(error: arcangle::Error) -> Self {
        Self::Library(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
