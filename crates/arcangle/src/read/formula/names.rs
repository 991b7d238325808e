//! The names of functions and constants, in every dialect.

use crate::base::error::quoted;
use crate::read::formula::lexer::plain_name;

/// Why π can be neither a coefficient nor a frequency.
pub(crate) const PI_ADVICE: &str = "`pi` is irrational and not algebraic, so it may stand only in a phase, a knot or an end of the domain; \
    write cos(2 pi t) on [0, 1] as cos(t) on [0, 2*pi], or use a rational approximation such as 355/113";

/// A circular function, by its powers of the cosine and of the sine.
pub(crate) type Circular = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// π over this number.
    PiOver(u32),
    Golden,
    Infinity,
    /// A real root of this order.
    Root(u32),
    /// A root whose order is its second argument, and whether it may be that of a negative number.
    NthRoot(bool),
    /// A real root of a polynomial, by its number.
    RootOf,
    /// With the divisor of π in which its argument counts, or 0 for radians.
    Circular(Circular, u32),
}

/// What a name means. One that could be a variable is a function only if it `is_call`.
pub(crate) fn meaning(spelling: &str, is_call: bool) -> Option<Meaning> {
    if spelling.len() == 1 || spelling.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let name = plain_name(spelling).trim_start_matches('\\').to_lowercase();
    let circular = |name: &str| {
        Some(match name {
            "cos" => [1, 0],
            "sin" => [0, 1],
            "tan" => [-1, 1],
            "cot" => [1, -1],
            "sec" => [-1, 0],
            "csc" => [0, -1],
            _ => return None,
        })
    };
    Some(match &*name {
        "pi" | "π" | "%pi" => Meaning::PiOver(1),
        "degree" | "°" | r"^\circ" => Meaning::PiOver(180),
        "goldenratio" | "golden_ratio" => Meaning::Golden,
        "inf" | "infinity" | "infty" | "oo" | "∞" => Meaning::Infinity,
        "sqrt" | "√" => Meaning::Root(2),
        "cbrt" | "∛" => Meaning::Root(3),
        "∜" => Meaning::Root(4),
        name if !is_call => Meaning::Circular(circular(name)?, 0),
        "cuberoot" => Meaning::Root(3),
        "surd" | "nthroot" | "real_root" => Meaning::NthRoot(true),
        "root" | "sqrtn" | "nth_root" => Meaning::NthRoot(false),
        "crootof" | "complexrootof" | "rootof" => Meaning::RootOf,
        "cotan" => Meaning::Circular(circular("cot")?, 0),
        name => {
            let mut units = [("", 0), ("d", 180), ("pi", 1)].into_iter();
            units.find_map(|(ending, unit)| {
                Some(Meaning::Circular(circular(name.strip_suffix(ending)?)?, unit))
            })?
        }
    })
}

/// Why a name cannot be the variable, with the way round.
pub(crate) fn objection(name: &str) -> Option<String> {
    let bare = name.trim_start_matches('\\').to_lowercase();
    let advice = match bare.as_str() {
        "sinh" | "cosh" | "tanh" | "exp" => {
            "is not rational; the substitution u = exp(t) may make the curve rational"
        }
        "log" | "ln" | "abs" | "atan" | "arctan" | "asin" | "arcsin" | "acos" | "arccos" => {
            "is not a rational function"
        }
        "e" => "is irrational and not algebraic; use a rational approximation such as 2.718281828",
        "eulergamma" | "euler_gamma" | "catalan" | "tribonacciconstant" | "glaisher"
        | "khinchin" => "is an irrational constant; use a rational approximation",
        "nan" | "zoo" | "complexinfinity" | "indeterminate" => "is not a finite number",
        // The name is repeated in every term of the output.
        _ if name.chars().nth(32).is_some() => "is too long for a variable's name",
        _ if name == "I" => "is not real",
        _ if name == "⊤" => "can only follow a whole vector",
        _ if name.starts_with('\\') => "is a command that is not understood",
        _ => return None,
    };
    Some(format!("{} {advice}", quoted(name)))
}
