//! Results as text for reading.

use std::io::{self, Write};

use arcangle::{
    Map, Real, Score, SegmentReparameterization, Shape, ShapeReparameterization, Verification,
};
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

/// The formula if there is one, the figures of the whole, and the bounds if they were asked for.
fn summary(
    out: &mut dyn Write,
    (shape, mean): (&Shape, &str),
    figures: [&Real; 3],
    bounds: Option<(&Real, &Real)>,
) -> io::Result<()> {
    let (a, b) = shape.domain();
    let curve = shape
        .formula()
        .map(|p| row!["curve", format!("{p} for {} in [{a}, {b}]", shape.variable())]);
    let names = [mean, "uniformity before", "uniformity after"];
    let figures = names.iter().zip(figures).map(|(name, x)| row![name, x]);
    let bounds = bounds.map(|(low, high)| row!["new speed", format!("between {low} and {high}")]);
    table::write(out, &curve.into_iter().chain(figures).chain(bounds).collect_vec())
}

fn knots(out: &mut dyn Write, result: &SegmentReparameterization) -> io::Result<()> {
    let mut rows = vec![row!["knot", result.shape().variable(), "zero", "z", "alpha"]];
    for (i, multiplicity) in result.multiplicity().into_iter().enumerate() {
        let alpha = result.alpha().get(i).map(ToString::to_string).unwrap_or_default();
        rows.push(row![i, result.t()[i], multiplicity, result.z()[i], alpha]);
    }
    writeln!(out)?;
    table::write(out, &rows)
}

/// The line of breakpoints is left out if it only repeats those that are `shown`.
fn map(out: &mut dyn Write, r: &Map, shown: &[Real]) -> io::Result<()> {
    writeln!(out, "\nr(z) =")?;
    let shown = shown.iter().zip(1..).map(|(z, k)| format!("z{k} = {z}")).join(", ");
    let text = r.to_string();
    text.lines()
        .filter(|line| line.strip_prefix("where ") != Some(&shown))
        .try_for_each(|line| writeln!(out, "  {line}"))
}

fn segment(
    out: &mut dyn Write,
    result: &SegmentReparameterization,
    mean: &str,
) -> Result<(), Failure> {
    let r = result.r()?;
    summary(
        out,
        (&result.shape(), mean),
        [result.mu(), result.u_original(), result.u_final()],
        result.speed_bounds(),
    )?;
    knots(out, result)?;
    Ok(map(out, &r, &result.z()[1..result.pieces()])?)
}

pub(crate) fn result(out: &mut dyn Write, result: &ShapeReparameterization) -> Result<(), Failure> {
    let mean = if result.speed() == arcangle::SpeedKind::Length { "length" } else { "mean speed" };
    if let [only] = result.segments() {
        return segment(out, only, mean);
    }
    let r = result.shape().formula().map(|_| result.r()).transpose()?;
    summary(
        out,
        (result.shape(), mean),
        [result.mu(), result.u_original(), result.u_final()],
        result.speed_bounds(),
    )?;
    let name = if r.is_some() { "chart" } else { "segment" };
    let mut rows = vec![row![name, "pieces", "share of z", mean, "uniformity after"]];
    for (i, (segment, share)) in result.segments().iter().zip(result.share()).enumerate() {
        rows.push(row![i, segment.pieces(), share, segment.mu(), segment.u_final()]);
    }
    writeln!(out)?;
    table::write(out, &rows)?;
    for (i, own) in result.segments().iter().enumerate() {
        if r.is_some() {
            writeln!(out, "\n## Chart {i}, with its own z")?;
            knots(out, own)?;
        } else {
            writeln!(out, "\n## Segment {i}\n")?;
            segment(out, own, mean)?;
        }
    }
    if let Some(r) = r {
        writeln!(out, "\n## The whole curve")?;
        map(out, &r, &[])?;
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
