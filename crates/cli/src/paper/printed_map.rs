//! §4: the paper's r, scored with the digits that it is printed with.

use std::io::Write;

use arcangle::{Options, Shape};

use super::verdicts::VerdictTable;
use super::{COMPUTED_DIGITS, RUNNING_EXAMPLE, SHOWN_DIGITS};
use crate::failure::Failure;

const PRINTED_MAP: &str = "\
0.462*sqrt(-z/(0.172*z - 0.536))  for 0 ≤ z ≤ 0.419
(-0.129*z - 0.228)/(0.492*z - 0.849)  for 0.419 ≤ z ≤ 1";

/// The uniformity that the paper gives for it.
const PRINTED_UNIFORMITY: &str = "0.997";

pub(super) fn write(out: &mut dyn Write) -> Result<(), Failure> {
    let curve: Shape = RUNNING_EXAMPLE.parse()?;
    let score = |digits| curve.score_map(PRINTED_MAP, &Options::new().digits(digits));
    let mut table = VerdictTable::new();
    table.decimal("u(p∘r)", PRINTED_UNIFORMITY, &score(COMPUTED_DIGITS)?.u_final().to_ball())?;
    table.write_titled(out, "The map r of §4, as it is printed")?;
    writeln!(out, "\n{PRINTED_MAP}\n")?;
    Ok(score(SHOWN_DIGITS)?.flaws().iter().try_for_each(|flaw| writeln!(out, "{flaw}"))?)
}
