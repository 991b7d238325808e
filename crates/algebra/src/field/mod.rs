//! Real number fields, and numbers, polynomials and rational functions over them.
//!
//! A field is a tower of simple extensions. A value holds its coordinates in the powers of the
//! highest generator that it needs, each of them a value one level down. That form is unique, so a
//! zero test is free, and a value over ℚ is just a polynomial over ℤ or ℚ.
//!
//! Numbers, polynomials and extensions are defined in terms of each other, so `tower` declares all
//! three, and the other modules give them their methods. A recursion on a value ends because each
//! call is one level lower in its tower.

mod algebraic_ops;
mod cosine;
mod division;
mod element;
mod embedding;
mod enclosure;
mod extension;
mod formula;
pub(crate) mod function;
mod gcd;
mod homomorphism;
mod minimal;
pub(crate) mod monomial;
pub(crate) mod number_field;
mod poly;
mod poly_ops;
mod radical;
pub(crate) mod root_quotient;
mod roots;
pub(crate) mod tower;
