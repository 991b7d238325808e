//! The counterexamples to Algorithm 1's promise, and the list of errata.

use std::io::Write;

use super::{COUNTEREXAMPLE, RUNNING_EXAMPLE, heading, shown, solve};
use crate::failure::Failure;
use crate::table::{self, row};

/// A curve that Algorithm 1 makes less uniform, with a pole still closer to its domain.
const SHARPER_COUNTEREXAMPLE: &str = "(t, t^3/(1000*t + 1))";

/// A mistake in the paper.
struct Erratum {
    place: &'static str,
    correction: &'static str,
}

const ERRATA: [Erratum; 10] = [
    Erratum {
        place: "§2",
        correction: "F sums over i < j, not i ≠ j, which would make ω too large by √2.",
    },
    Erratum {
        place: "§2",
        correction: "A rational map leaves a zero of the speed, but its uniformity can still come as near to 1 as is asked.",
    },
    Erratum {
        place: "§3.1",
        correction: "The speed of p∘φ need not jump at each sᵢ: on [−1, 1] it is continuous at the inflection.",
    },
    Erratum {
        place: "§3.4",
        correction: "In the \"otherwise\" cases, Bᵢ takes the weight 2t̃(1 − t̃) and Cᵢ takes t̃², not Aᵢ's (1 − t̃)².",
    },
    Erratum {
        place: "§4",
        correction: "In m, the first range ends at 0.419, not 0.049, and the term 0.192z is the constant 0.192.",
    },
    Erratum {
        place: "§4",
        correction: "The closed forms seem to come from rounded values; the tables above show which digits fail.",
    },
    Erratum {
        place: "§4",
        correction: "As printed, r steps back where its pieces meet, so it is neither continuous nor rising; see above.",
    },
    Erratum {
        place: "§5",
        correction: "A zero at a piece's right end needs a power of tᵢ₊₁ − t; only the left end is treated.",
    },
    Erratum {
        place: "Algorithm 1",
        correction: "Its output need not satisfy u(p∘r) > u(p); see the counterexamples above.",
    },
    Erratum {
        place: "Algorithm 1",
        correction: "It is optimal only on its own knots; as many pieces on other knots can do better.",
    },
];

/// The row that says whether Algorithm 1 makes a curve more uniform, as it promises.
fn promise_row(curve: &str) -> Result<Vec<String>, Failure> {
    let result = solve(curve)?;
    let gain = result.u_final().to_ball() - result.u_original().to_ball();
    let verdict = if gain.is_positive() {
        "proved"
    } else if gain.is_negative() {
        "refuted"
    } else {
        "undecided"
    };
    Ok(row![curve, shown(result.u_original())?, shown(result.u_final())?, verdict])
}

pub(super) fn write(out: &mut dyn Write) -> Result<(), Failure> {
    let mut rows = vec![row!["curve", "u(p)", "u(p∘r)", "u(p∘r) > u(p)"]];
    for curve in [RUNNING_EXAMPLE, COUNTEREXAMPLE, SHARPER_COUNTEREXAMPLE] {
        rows.push(promise_row(curve)?);
    }
    heading(out, "Promise of Algorithm 1")?;
    table::write(out, &rows)?;
    heading(out, "Errata")?;
    Ok(table::write(out, &ERRATA.map(|erratum| row![erratum.place, erratum.correction]))?)
}
