//! The names of functions, constants and variables, in every dialect.

use crate::base::error::quoted;

/// Why π can be neither a coefficient nor a frequency.
pub(super) const PI_ADVICE: &str = "`pi` is irrational and not algebraic, so it may stand only in a phase, a knot or an end of the domain; \
    write cos(2 pi t) on [0, 1] as cos(t) on [0, 2*pi], or use a rational approximation such as 355/113";

/// The longest name of a variable. It is repeated in every term of the output.
const MAX_NAME_CHARACTERS: usize = 32;

#[rustfmt::skip]
const GREEK: [(&str, char); 28] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'),
    ("varepsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'),
    ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'),
    ("pi", 'π'), ("rho", 'ρ'), ("varrho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'),
    ("phi", 'φ'), ("varphi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("ell", 'ℓ'),
];

/// The letter that a name such as `theta` or `theta_1` spells, with its subscript.
fn greek_letter(name: &str) -> Option<String> {
    let (word, subscript) = name.split_at(name.find('_').unwrap_or(name.len()));
    let (_, letter) = GREEK.iter().find(|(known, _)| known.eq_ignore_ascii_case(word))?;
    Some(format!("{letter}{subscript}"))
}

/// A name without its markup: `\theta` and `\[Theta]` are θ, and `t_{1}` is t_1.
pub(crate) fn plain_name(spelling: &str) -> String {
    let Some(command) = spelling.strip_prefix('\\') else {
        return spelling.replace(['{', '}'], "");
    };
    let upright = ["operatorname{", "mathrm{"].iter().find_map(|x| command.strip_prefix(x));
    let command = upright.unwrap_or(command).replace(['[', ']', '{', '}'], "");
    greek_letter(&command).unwrap_or_else(|| format!("\\{command}"))
}

/// Whether a plain name is a word that spells no letter, and so a function if a bracket follows it.
pub(super) fn is_word(name: &str) -> bool {
    name.chars().take_while(char::is_ascii_alphabetic).count() > 1 && greek_letter(name).is_none()
}

/// Whether a plain name is one that people use for a parameter rather than for a constant.
pub(super) fn is_usual_variable(name: &str) -> bool {
    ["t", "x", "s", "u", "z", "θ", "theta", "φ", "phi", "τ", "tau"].contains(&name)
}

/// A circular function, as a power of the cosine times a power of the sine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Circular {
    pub(super) cos_power: i32,
    pub(super) sin_power: i32,
}

impl Circular {
    pub(crate) const TANGENT: Self = Self { cos_power: -1, sin_power: 1 };
    pub(crate) const COTANGENT: Self = Self { cos_power: 1, sin_power: -1 };

    const ALL: [(&str, Self); 6] = [
        ("cos", Self { cos_power: 1, sin_power: 0 }),
        ("sin", Self { cos_power: 0, sin_power: 1 }),
        ("tan", Self::TANGENT),
        ("cot", Self::COTANGENT),
        ("sec", Self { cos_power: -1, sin_power: 0 }),
        ("csc", Self { cos_power: 0, sin_power: -1 }),
    ];

    fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|(known, _)| *known == name).map(|(_, function)| function)
    }

    pub(super) fn name(self) -> &'static str {
        Self::ALL.into_iter().find(|(_, known)| *known == self).map_or("", |(name, _)| name)
    }
}

/// What the argument of a circular function counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AngleUnit {
    Radian,
    /// As in `cosd`.
    Degree,
    /// As in `cospi`.
    HalfTurn,
}

/// What an odd root of a negative number is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OddRoot {
    /// The real root, as the function's name says.
    Real,
    /// It is refused, since most systems take a complex one.
    Ambiguous,
}

/// A function or a constant that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Pi,
    /// The constant π/180.
    Degree,
    GoldenRatio,
    Infinity,
    /// The real root of a fixed order.
    Root {
        order: u32,
    },
    /// A root whose order is its second argument.
    NthRoot(OddRoot),
    /// A real root of a polynomial, by its number.
    RootOf,
    Circular(Circular, AngleUnit),
}

/// A spelling in the form that the tables have, unless it can only be a variable or a number.
pub(super) fn lookup_key(spelling: &str) -> Option<String> {
    if spelling.len() == 1 || spelling.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    Some(plain_name(spelling).trim_start_matches('\\').to_lowercase())
}

impl Meaning {
    fn of_reserved(key: &str) -> Option<Self> {
        Some(match key {
            "pi" | "π" | "%pi" => Self::Pi,
            "degree" | "°" | r"^\circ" => Self::Degree,
            "goldenratio" | "golden_ratio" => Self::GoldenRatio,
            "inf" | "infinity" | "infty" | "oo" | "∞" => Self::Infinity,
            "sqrt" | "√" => Self::Root { order: 2 },
            "cbrt" | "∛" => Self::Root { order: 3 },
            "∜" => Self::Root { order: 4 },
            _ => Self::Circular(Circular::named(key)?, AngleUnit::Radian),
        })
    }

    /// What a name means wherever it stands. Such a name cannot be the variable.
    pub(crate) fn of_name(spelling: &str) -> Option<Self> {
        Self::of_reserved(&lookup_key(spelling)?)
    }

    /// What a name means before an opening bracket, where more names are functions.
    pub(crate) fn of_call(spelling: &str) -> Option<Self> {
        let key = lookup_key(spelling)?;
        let circular_in =
            |unit, ending| Some(Self::Circular(Circular::named(key.strip_suffix(ending)?)?, unit));
        match &*key {
            "cuberoot" => Some(Self::Root { order: 3 }),
            "surd" | "nthroot" | "real_root" => Some(Self::NthRoot(OddRoot::Real)),
            "root" | "sqrtn" | "nth_root" => Some(Self::NthRoot(OddRoot::Ambiguous)),
            "crootof" | "complexrootof" | "rootof" => Some(Self::RootOf),
            "cotan" => Self::of_reserved("cot"),
            _ => Self::of_reserved(&key)
                .or_else(|| circular_in(AngleUnit::Degree, "d"))
                .or_else(|| circular_in(AngleUnit::HalfTurn, "pi")),
        }
    }
}

/// Whether a name is that of a circular function, such as `sin`.
pub(super) fn is_circular(spelling: &str) -> bool {
    matches!(Meaning::of_name(spelling), Some(Meaning::Circular(..)))
}

/// Whether a text has a root, a fractional power or a circular function, and no other words. It is
/// then no plain number, but may well be an irrational one.
pub(crate) fn is_irrational_formula(text: &str) -> bool {
    let words =
        || text.split(|c: char| !c.is_alphabetic() && c != '_').filter(|word| word.len() > 1);
    let has_root_sign =
        text.contains(['√', '∛', '∜']) || text.contains("^(") || text.contains("**(");
    let is_function = |word| Meaning::of_call(word).is_some_and(|x| x != Meaning::Infinity);
    let is_known = |word| Meaning::of_call(word).is_some() || word.ends_with("frac");
    let has_number = text.contains(|c: char| c.is_ascii_digit()) || text.contains("Golden");
    (has_root_sign || words().any(is_function)) && has_number && words().all(is_known)
}

/// Why a plain name cannot be the variable, with the way round.
pub(super) fn objection(name: &str) -> Option<String> {
    let advice = match &*name.trim_start_matches('\\').to_lowercase() {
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
        _ if name.chars().nth(MAX_NAME_CHARACTERS).is_some() => "is too long for a variable's name",
        _ if name == "I" => "is not real",
        _ if name == "⊤" => "can only follow a whole vector",
        _ if name.starts_with('\\') => "is a command that is not understood",
        _ => return None,
    };
    Some(format!("{} {advice}", quoted(name)))
}
