//! Results as text for reading.

use std::fmt::Display;
use std::io::{self, Write};

use arcangle::rug::Rational;
use arcangle::{
    Extended, Finding, Map, Real, Score, SegmentReparameterization, Shape, ShapeReparameterization,
    SpeedKind, Syntax, Uniformity, Verification, exact_text,
};
use itertools::{Itertools, izip};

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

/// What μ is.
pub(crate) fn total_name(speed: SpeedKind) -> &'static str {
    match speed {
        SpeedKind::Length => "length",
        SpeedKind::Blend => "blended total",
        _ => "total turning",
    }
}

/// The row that echoes a formula.
pub(crate) fn curve_row(shape: &Shape) -> Option<Vec<String>> {
    let (start, end) = shape.domain();
    Some(row![
        "curve",
        format!("{} for {} in [{start}, {end}]", shape.formula()?, shape.variable())
    ])
}

/// The row that gives the radius of a blended speed.
pub(crate) fn radius_row(radius: &Rational) -> Vec<String> {
    row!["radius", exact_text(radius)]
}

/// The figures of a whole curve, or of one segment of a spline.
struct Summary<'a> {
    shape: &'a Shape,
    speed: SpeedKind,
    /// That of a blend. A segment does not repeat it.
    radius: Option<&'a Rational>,
    mu: &'a Real,
    before: &'a Uniformity,
    after: &'a Uniformity,
    bounds: Option<(&'a Real, &'a Real)>,
    /// On an infinite domain, the charts whose variable the original uniformity belongs to.
    charts: Vec<String>,
}

impl<'a> Summary<'a> {
    fn of_whole(result: &'a ShapeReparameterization) -> Self {
        let (start, end) = result.shape().domain();
        let is_infinite = *start == arcangle::Parameter::neg_infinity()
            || *end == arcangle::Parameter::infinity();
        let charts = result.segments().iter().filter_map(SegmentReparameterization::chart);
        Self {
            shape: result.shape(),
            speed: result.speed(),
            radius: result.radius(),
            mu: result.mu(),
            before: result.uniformity_original(),
            after: result.uniformity_final(),
            bounds: result.speed_bounds(),
            charts: charts.filter(|_| is_infinite).collect(),
        }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { shape, before, after, .. } = self;
        let mut rows = Vec::from_iter(curve_row(shape));
        rows.extend(self.radius.map(radius_row));
        rows.push(row![total_name(self.speed), self.mu]);
        let before = match &self.charts[..] {
            [] => before.to_string(),
            // An infinite domain has no uniformity of its own.
            charts => format!("{before}, after the change of parameter {}", charts.join(" and ")),
        };
        rows.push(row!["uniformity before", before]);
        rows.push(row!["uniformity after", after]);
        if let Some((low, high)) = self.bounds {
            rows.push(row!["new speed", format!("between {low} and {high}")]);
        }
        table::write(out, &rows)
    }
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

/// The formula of r, which `score --map` reads as it stands.
fn map(out: &mut dyn Write, r: &Map) -> io::Result<()> {
    writeln!(out, "\nr(z) =")?;
    r.to_string().lines().try_for_each(|line| writeln!(out, "  {line}"))
}

fn knots_and_map(
    out: &mut dyn Write,
    segment: &SegmentReparameterization,
    r: &Map,
) -> io::Result<()> {
    knots(out, segment)?;
    map(out, r)
}

/// One row for each segment, under this heading.
fn shares(out: &mut dyn Write, result: &ShapeReparameterization, heading: &str) -> io::Result<()> {
    let mut rows =
        vec![row![heading, "pieces", "share of z", total_name(result.speed()), "uniformity after"]];
    for (i, segment, share) in izip!(0.., result.segments(), result.share()) {
        rows.push(row![i, segment.pieces(), share, segment.mu(), segment.uniformity_final()]);
    }
    writeln!(out)?;
    table::write(out, &rows)
}

/// The charts of a formula, and their one r. Returns the digits of that.
fn charts(out: &mut dyn Write, result: &ShapeReparameterization) -> Result<u32, Failure> {
    let r = result.r()?;
    Summary::of_whole(result).write(out)?;
    shares(out, result, "chart")?;
    for (i, chart) in result.segments().iter().enumerate() {
        writeln!(out, "\n## Chart {i}, with its own z")?;
        knots(out, chart)?;
    }
    writeln!(out, "\n## The whole curve")?;
    map(out, &r)?;
    Ok(r.digits())
}

/// The segments of a spline or a path, each with its own r. Returns the most digits of those.
fn segments(out: &mut dyn Write, result: &ShapeReparameterization) -> Result<u32, Failure> {
    let maps = result.segment_maps()?;
    Summary::of_whole(result).write(out)?;
    shares(out, result, "segment")?;
    let ranges = maps.starts(Syntax::Text).into_iter().tuple_windows();
    for (i, segment, r, (start, end)) in izip!(0.., result.segments(), maps.maps(), ranges) {
        writeln!(out, "\n## Segment {i}, from {start} to {end} of the whole\n")?;
        let summary = Summary {
            shape: &segment.shape(),
            speed: result.speed(),
            radius: None,
            mu: segment.mu(),
            before: segment.uniformity_original(),
            after: segment.uniformity_final(),
            bounds: segment.speed_bounds(),
            charts: Vec::new(),
        };
        summary.write(out)?;
        knots_and_map(out, segment, r)?;
    }
    Ok(maps.maps().iter().map(Map::digits).max().unwrap_or(0))
}

pub(crate) fn result(out: &mut dyn Write, result: &ShapeReparameterization) -> Result<(), Failure> {
    let map_digits = if let [only] = result.segments() {
        let r = result.r()?;
        Summary::of_whole(result).write(out)?;
        knots_and_map(out, only, &r)?;
        r.digits()
    } else if result.shape().formula().is_some() {
        charts(out, result)?
    } else {
        segments(out, result)?
    };
    if map_digits > result.digits() {
        writeln!(
            out,
            "\nThe tables have {} digits. Take the map from r(z), which has the {map_digits} that its target or bounds need.",
            result.digits()
        )?;
    }
    Ok(())
}

/// The figures of a given map, and that map as it was understood.
pub(crate) fn score(out: &mut dyn Write, score: &Score) -> Result<(), Failure> {
    let r = score.r()?;

    let mut rows = Vec::from_iter(score.radius().map(radius_row));
    rows.extend([
        row!["uniformity", score.uniformity_final()],
        row!["best on these knots", score.uniformity_optimal()],
        row!["gap", signed(score.gap())],
    ]);
    table::write(out, &rows)?;
    Ok(map(out, &r)?)
}

/// The figures of a map that was given by its formula, and its flaws.
pub(crate) fn map_score(
    out: &mut dyn Write,
    radius: Option<&Rational>,
    uniformity: &Uniformity,
    bounds: Option<(&Real, &Extended)>,
    flaws: &[impl Display],
) -> io::Result<()> {
    let mut rows = Vec::from_iter(radius.map(radius_row));
    rows.push(row!["uniformity", uniformity]);
    if let Some((low, high)) = bounds {
        rows.push(row!["new speed", format!("between {low} and {high}")]);
    }
    table::write(out, &rows)?;
    writeln!(out)?;
    if flaws.is_empty() {
        writeln!(out, "r is continuous, and rises from one end of the domain to the other")?;
    }
    flaws.iter().try_for_each(|flaw| writeln!(out, "{flaw}"))
}

pub(crate) fn verification(out: &mut dyn Write, verification: &Verification) -> io::Result<()> {
    let finding = |x: &Finding| row![x.figure(), x.claimed(), x.certified(), x.explanation()];
    let mut rows = vec![row!["figure", "claimed", "certified", "verdict"]];
    rows.extend(verification.findings().iter().map(finding));
    table::write(out, &rows)?;
    writeln!(out, "\n{}", verification.summary())
}
