//! Results as text for reading.

use std::io::Write;

use arcangle::Reparameterization;

use crate::failure::Failure;
use crate::table::{self, row};

pub(crate) fn reparameterization(
    out: &mut dyn Write,
    result: &Reparameterization,
) -> Result<(), Failure> {
    let (curve, r) = (result.curve(), result.r()?);
    let (a, b) = curve.domain();
    let summary = [
        row!["curve", format!("{curve} for {} in [{a}, {b}]", curve.variable())],
        row!["mean speed", result.mu()],
        row!["uniformity before", result.u_original()],
        row!["uniformity after", result.u_final()],
    ];
    table::write(out, &summary)?;

    let mut rows = vec![row!["knot", curve.variable(), "zero", "z", "alpha"]];
    for (i, multiplicity) in result.multiplicity().into_iter().enumerate() {
        let alpha = result.alpha().get(i).map(ToString::to_string).unwrap_or_default();
        rows.push(row![i, result.t()[i], multiplicity, result.z()[i], alpha]);
    }
    writeln!(out)?;
    table::write(out, &rows)?;

    writeln!(out, "\nr(z) =")?;
    // A last line would repeat the table's z.
    for line in r.to_string().lines().take(result.pieces()) {
        writeln!(out, "  {line}")?;
    }
    Ok(())
}
