//! What every other floor speaks in: errors, limits, options and notes.

pub(crate) mod error;
pub(crate) mod limits;
pub(crate) mod named;
pub(crate) mod note;
pub(crate) mod options;
pub(crate) mod parameter;
