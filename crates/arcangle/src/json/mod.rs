//! Results as JSON, schema 1, and reading JSON without rounding its numbers.

mod raw;
mod record;
mod restore;

pub(crate) use self::raw::{Json, Object};
pub(crate) use self::restore::{check_schema, stored_knots};
