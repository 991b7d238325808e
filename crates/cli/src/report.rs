//! Results as text for reading.

use std::io::{self, Write};

use arcangle::{Real, Reparameterization, Score, SplineReparameterization, Verification};
use itertools::Itertools;

use crate::failure::Failure;
use crate::table::{self, row};

/// A value that could not be told from zero shows its error.
pub(crate) fn signed(x: &Real) -> String {
    if x.midpoint() == 0 && !x.is_exact() {
        format!("0 ± {}", x.radius_text())
    } else {
        x.to_string()
    }
}

fn summary(mu: &Real, before: &Real, after: &Real) -> [Vec<String>; 3] {
    [row!["mean speed", mu], row!["uniformity before", before], row!["uniformity after", after]]
}

fn curve(out: &mut dyn Write, result: &Reparameterization) -> Result<(), Failure> {
    let (curve, r) = (result.curve(), result.r()?);
    let (a, b) = curve.domain();
    let mut rows = vec![row!["curve", format!("{curve} for {} in [{a}, {b}]", curve.variable())]];
    rows.extend(summary(result.mu(), result.u_original(), result.u_final()));
    rows.extend(
        result
            .speed_bounds()
            .map(|(low, high)| row!["new speed", format!("between {low} and {high}")]),
    );
    table::write(out, &rows)?;

    let mut rows = vec![row!["knot", curve.variable(), "zero", "z", "alpha"]];
    for (i, multiplicity) in result.multiplicity().into_iter().enumerate() {
        let alpha = result.alpha().get(i).map(ToString::to_string).unwrap_or_default();
        rows.push(row![i, result.t()[i], multiplicity, result.z()[i], alpha]);
    }
    writeln!(out)?;
    table::write(out, &rows)?;

    writeln!(out, "\nr(z) =")?;
    // The last line is left out unless it has more digits than the table's z.
    let table = (1..result.pieces()).map(|k| format!("z{k} = {}", result.z()[k])).join(", ");
    for line in r.to_string().lines().filter(|line| line.strip_prefix("where ") != Some(&table)) {
        writeln!(out, "  {line}")?;
    }
    Ok(())
}

pub(crate) fn spline(
    out: &mut dyn Write,
    result: &SplineReparameterization,
) -> Result<(), Failure> {
    if let [only] = result.segments() {
        return curve(out, only);
    }
    table::write(out, &summary(result.mu(), result.u_original(), result.u_final()))?;
    let mut rows = vec![row!["segment", "pieces", "share of z", "mean speed", "uniformity after"]];
    for (i, (segment, share)) in result.segments().iter().zip(result.share()).enumerate() {
        rows.push(row![i, segment.pieces(), share, segment.mu(), segment.u_final()]);
    }
    writeln!(out)?;
    table::write(out, &rows)?;
    for (i, segment) in result.segments().iter().enumerate() {
        writeln!(out, "\n## Segment {i}\n")?;
        curve(out, segment)?;
    }
    Ok(())
}

pub(crate) fn score(out: &mut dyn Write, score: &Score) -> io::Result<()> {
    table::write(
        out,
        &[
            row!["uniformity", score.u_final()],
            row!["best on these knots", score.u_optimal()],
            row!["gap", signed(score.gap())],
        ],
    )
}

pub(crate) fn verification(out: &mut dyn Write, verification: &Verification) -> io::Result<()> {
    let findings = verification.findings();
    let mut rows = vec![row!["figure", "claimed", "certified", "verdict"]];
    rows.extend(findings.iter().map(|x| row![x.figure(), x.claimed(), x.certified(), x.verdict()]));
    table::write(out, &rows)?;
    let count =
        |name: &str| findings.iter().filter(|finding| finding.verdict().name() == name).count();
    let others = ["undecided", "off", "wrong"].into_iter().filter(|name| count(name) > 0);
    let others: String = others.map(|name| format!(", {} {name}", count(name))).collect();
    writeln!(out, "\n{} of {} claims correct{others}", count("correct"), findings.len())
}
