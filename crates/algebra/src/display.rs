//! Formulas in plain text, such as `3*t^2 - 1/2`, which every computer algebra system reads.

use std::fmt::{self, Display, Formatter};

use crate::{FieldFunction, FieldPoly, IntPoly, RatPoly, RationalFunction};

/// A positive power.
pub(crate) fn power(base: &str, exponent: usize) -> String {
    if exponent == 1 { base.into() } else { format!("{base}^{exponent}") }
}

/// Joins terms, each a signed coefficient and what it multiplies, which may be nothing.
pub(crate) fn sum(terms: impl Iterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (coeff, monomial) in terms.filter(|(coeff, _)| coeff != "0") {
        let size = coeff.trim_start_matches('-');
        text += match (text.is_empty(), coeff.starts_with('-')) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if monomial.is_empty() || size != "1" {
            text += size;
            text += if monomial.is_empty() { "" } else { "*" };
        }
        text += &monomial;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// One formula over another.
pub(crate) fn quotient(above: String, below: String) -> String {
    let bracket = |text: String, marks: &[char]| {
        if text.contains(marks) { format!("({text})") } else { text }
    };
    if below == "1" {
        above
    } else {
        format!("{}/{}", bracket(above, &[' ']), bracket(below, &[' ', '*']))
    }
}

/// Coefficients, constant term first, as a formula with falling powers.
fn formula<C: Display>(coeffs: &[C], variable: &str) -> String {
    let monomial = |k: usize| if k == 0 { String::new() } else { power(variable, k) };
    sum(coeffs.iter().enumerate().rev().map(|(k, c)| (c.to_string(), monomial(k))))
}

impl IntPoly {
    /// The formula in the given variable. `Display` uses `t`.
    pub fn formula(&self, variable: &str) -> String {
        formula(self.coeffs(), variable)
    }
}

impl RatPoly {
    /// The formula in the given variable. `Display` uses `t`.
    pub fn formula(&self, variable: &str) -> String {
        formula(&self.coeffs(), variable)
    }
}

impl RationalFunction {
    /// The formula in the given variable. `Display` uses `t`.
    pub fn formula(&self, variable: &str) -> String {
        quotient(self.numerator().formula(variable), self.denominator().formula(variable))
    }
}

macro_rules! display_in_t {
    ($($name:ty),*) => {$(
        impl Display for $name {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_str(&self.formula("t"))
            }
        }
    )*};
}

display_in_t!(IntPoly, RatPoly, RationalFunction, FieldPoly, FieldFunction);
