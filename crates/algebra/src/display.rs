//! Formulas in plain text, such as `3*t^2 - 1/2`, which every computer algebra system reads.

use std::fmt::{self, Display, Formatter};

use crate::{IntPoly, RatPoly, RationalFunction};

/// Joins signed decimal coefficients, constant term first, into a formula with falling powers.
fn formula<C: Display>(coeffs: &[C], variable: &str) -> String {
    let mut text = String::new();
    for (power, coeff) in coeffs.iter().enumerate().rev() {
        let coeff = coeff.to_string();
        let size = coeff.trim_start_matches('-');
        if size == "0" {
            continue;
        }
        text += match (text.is_empty(), coeff.starts_with('-')) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if power == 0 || size != "1" {
            text += size;
            text += if power > 0 { "*" } else { "" };
        }
        match power {
            0 => {}
            1 => text += variable,
            _ => text += &format!("{variable}^{power}"),
        }
    }
    if text.is_empty() { "0".into() } else { text }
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
        let (above, below) =
            (self.numerator().formula(variable), self.denominator().formula(variable));
        if below == "1" {
            return above;
        }
        let bracket = |text: String, marks: &[char]| {
            if text.contains(marks) { format!("({text})") } else { text }
        };
        format!("{}/{}", bracket(above, &[' ']), bracket(below, &[' ', '*']))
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

display_in_t!(IntPoly, RatPoly, RationalFunction);
