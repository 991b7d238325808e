//! Real number fields, and numbers, polynomials and rational functions over them.
//!
//! A field is a tower of simple extensions. A value holds its coordinates in the powers of the
//! highest generator that it needs, each of them a value one level down. That form is unique, so a
//! zero test is free, and a value over ℚ is just a polynomial over ℤ or ℚ.

mod arithmetic;
mod display;
mod division;
pub(crate) mod element;
mod enclosure;
mod extension;
pub(crate) mod function;
pub(crate) mod number_field;
pub(crate) mod poly;
mod roots;
