//! From the text of a formula to its coordinates.

pub(crate) mod expression;
pub(crate) mod lexer;
pub(crate) mod tuple;
