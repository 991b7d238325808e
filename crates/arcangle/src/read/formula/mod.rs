//! From the text of a formula to its coordinates.

pub(crate) mod expression;
pub(crate) mod lexer;
pub(crate) mod names;
pub(crate) mod tuple;
pub(crate) mod value;
