//! From the text of a formula to its coordinates.
//!
//! The `lexer` makes `token`s from the `lexeme`s of every dialect. `tuple` finds the coordinates
//! among them, and `expression` reads each into a `value`, with the arithmetic of the `evaluator`.
//! In a map or a claim, what is not rational stays a `tree`.

pub(crate) mod evaluator;
pub(super) mod expression;
pub(super) mod labels;
mod lexeme;
pub(super) mod lexer;
pub(crate) mod literals;
pub(super) mod lone;
pub(super) mod names;
mod separators;
pub(super) mod token;
pub(super) mod tree;
pub(super) mod tuple;
pub(super) mod value;
