//! The figures that a statement defines.

use std::fmt;

use arcangle_integrate::Ball;

use crate::algorithm::solution::Solution;

/// One of the paper's lists, which have an entry for each knot or for each piece.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PaperList {
    T,
    S,
    Z,
    Alpha,
    L,
    A,
    B,
    C,
    M,
}

impl PaperList {
    /// The list under this key in a result's JSON.
    fn from_key(key: &str) -> Option<Self> {
        Some(match key {
            "T" => Self::T,
            "S" => Self::S,
            "Z" => Self::Z,
            "alpha" => Self::Alpha,
            "L" => Self::L,
            "A" => Self::A,
            "B" => Self::B,
            "C" => Self::C,
            "M" => Self::M,
            _ => return None,
        })
    }

    /// The statement's function that gives its entries.
    pub(super) fn function(self) -> &'static str {
        match self {
            Self::T => "knot",
            Self::S => "s",
            Self::Z => "z",
            Self::Alpha => "alpha",
            Self::L => "L",
            Self::A => "A",
            Self::B => "B",
            Self::C => "C",
            Self::M => "M",
        }
    }

    /// The number of its entries, for a map of this many pieces.
    pub(super) fn length(self, pieces: usize) -> usize {
        if matches!(self, Self::T | Self::S | Self::Z) { pieces + 1 } else { pieces }
    }

    fn entry(self, solution: &Solution, i: usize) -> Ball {
        let Solution { t, moments, l, s, m, mobius, .. } = solution;
        match self {
            Self::T => t[i].clone(),
            Self::S => s.points[i].clone(),
            Self::Z => mobius.z.points[i].clone(),
            Self::Alpha => &mobius.odds[i] / (&mobius.odds[i] + 1),
            Self::L => l[i].clone(),
            Self::A => &moments[i].a / &s.steps[i],
            Self::B => &moments[i].b / &s.steps[i],
            Self::C => &moments[i].c / &s.steps[i],
            Self::M => m[i].clone(),
        }
    }
}

/// A number of a result about which a file can make a claim. `Display` prints its term, such as `L 0`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Figure {
    Mu,
    /// The uniformity of p.
    UOriginal,
    /// The uniformity of p∘φ.
    URadical,
    /// The uniformity of p∘r.
    UFinal,
    /// The entry of a list at an index.
    Entry(PaperList, usize),
}

impl Figure {
    /// The figure that a user names as in a result's JSON, such as `mu` or `L[0]`.
    pub(super) fn from_name(name: &str) -> Option<Self> {
        match name {
            "mu" => Some(Self::Mu),
            "u_original" => Some(Self::UOriginal),
            "u_radical" => Some(Self::URadical),
            "u_final" => Some(Self::UFinal),
            _ => {
                let (key, index) = name.strip_suffix(']')?.split_once('[')?;
                Some(Self::Entry(PaperList::from_key(key)?, index.parse().ok()?))
            }
        }
    }

    pub(super) fn value(self, solution: &Solution) -> Ball {
        match self {
            Self::Mu => solution.mu.clone(),
            Self::UOriginal => solution.u_original(),
            Self::URadical => solution.u_radical(),
            Self::UFinal => solution.u_final(),
            Self::Entry(list, i) => list.entry(solution, i),
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mu => f.write_str("mu"),
            Self::UOriginal => f.write_str("u_original"),
            Self::URadical => f.write_str("u_radical"),
            Self::UFinal => f.write_str("u_final"),
            Self::Entry(list, i) => write!(f, "{} {i}", list.function()),
        }
    }
}

/// The name of the lemma that encloses a term: `L_0_in` for `L 0`.
pub(super) fn enclosure_lemma(term: impl fmt::Display) -> String {
    format!("{term}_in").replace(' ', "_")
}
