//! Formulas in plain text, such as `3*t^2 - 1/2`, which every computer algebra system reads.

use std::fmt::{self, Display, Formatter};

use crate::{FieldFunction, FieldPoly, IntPoly, RatPoly, RationalFunction};

/// A positive power.
pub(crate) fn power(base: &str, exponent: usize) -> String {
    if exponent == 1 { base.into() } else { format!("{base}^{exponent}") }
}

/// Appends a term, as a signed coefficient and what it multiplies, which may be nothing.
fn add_term(text: &mut String, coeff: &str, monomial: &str) {
    let size = coeff.trim_start_matches('-');
    *text += match (text.is_empty(), coeff.starts_with('-')) {
        _ if size == "0" => return,
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    };
    if monomial.is_empty() || size != "1" {
        *text += size;
        *text += if monomial.is_empty() { "" } else { "*" };
    }
    *text += monomial;
}

/// Joins such terms.
pub(crate) fn sum(terms: impl Iterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    terms.for_each(|(coeff, monomial)| add_term(&mut text, &coeff, &monomial));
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
fn formula<C: Display>(coeffs: &[C], word: impl Fn(&C) -> Option<i128>, variable: &str) -> String {
    let (mut text, mut monomial, mut digits) =
        (String::with_capacity(32 * coeffs.len()), String::new(), itoa::Buffer::new());
    for (k, c) in coeffs.iter().enumerate().rev() {
        monomial.clear();
        monomial.extend([variable, "^", digits.format(k)].into_iter().take(if k > 1 {
            3
        } else {
            k
        }));
        match word(c) {
            Some(c) => add_term(&mut text, digits.format(c), &monomial),
            None => add_term(&mut text, &c.to_string(), &monomial),
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

impl IntPoly {
    /// The formula in the given variable. `Display` uses `t`.
    pub fn formula(&self, variable: &str) -> String {
        formula(self.coeffs(), rug::Integer::to_i128, variable)
    }
}

impl RatPoly {
    /// The formula in the given variable. `Display` uses `t`.
    pub fn formula(&self, variable: &str) -> String {
        formula(&self.coeffs(), |_| None, variable)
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
