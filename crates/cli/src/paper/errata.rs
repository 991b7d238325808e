//! The counterexamples to Algorithm 1's promise, and the list of errata.

use std::io::Write;

use super::{SHOWN, heading, rounded, solve};
use crate::failure::Failure;
use crate::table::{self, row};

const ERRATA: [(&str, &str); 6] = [
    ("§2", "F sums over i < j, not i ≠ j, which would make ω too large by √2."),
    (
        "§3.4",
        "In the \"otherwise\" cases, Bᵢ takes the weight 2t̃(1 − t̃) and Cᵢ takes t̃², not Aᵢ's (1 − t̃)².",
    ),
    (
        "§4",
        "In m, the first range ends at 0.419, not 0.049, and the term 0.192z is the constant 0.192.",
    ),
    (
        "§4",
        "The closed forms seem to come from rounded values; the tables above show which digits fail.",
    ),
    (
        "§5",
        "A zero at a piece's right end needs a power of tᵢ₊₁ − t; only the left end is treated.",
    ),
    ("Algorithm 1", "Its output need not satisfy u(p∘r) > u(p); see the counterexamples above."),
];

pub(super) fn write(out: &mut dyn Write) -> Result<(), Failure> {
    let mut rows = vec![row!["curve", "u(p)", "u(p∘r)", "u(p∘r) > u(p)"]];
    for curve in ["(t, t^3)", "(t, t^3/(10*t + 1))", "(t, t^3/(1000*t + 1))"] {
        let result = solve(curve)?;
        let [before, after] = [result.u_original(), result.u_final()].map(arcangle::Real::to_ball);
        let verdict = match &after - &before {
            gain if gain.is_positive() => "proved",
            gain if gain.is_negative() => "refuted",
            _ => "undecided",
        };
        rows.push(row![curve, rounded(&before, SHOWN)?, rounded(&after, SHOWN)?, verdict]);
    }
    heading(out, "Promise of Algorithm 1")?;
    table::write(out, &rows)?;
    heading(out, "Errata")?;
    Ok(table::write(out, &ERRATA.map(|(place, text)| row![place, text]))?)
}
