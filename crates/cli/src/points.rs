//! `sample`: points as CSV, JSON or an SVG polyline, written as they come.

use std::io::Write;

use arcangle::{Column, Extended, Options, Real, Sampling, Shape, ShapeSample};
use itertools::Itertools;

use crate::args::{PlaceArgs, PointFormat};
use crate::failure::{Failure, tell, tell_notes};
use crate::output::Output;
use crate::progress::{Progress, during};

/// Samples, as they are computed.
type Stream<'a> = &'a mut dyn Iterator<Item = Result<ShapeSample, arcangle::Error>>;

/// A point's figures in one column.
enum Entry<'a> {
    Vector(&'a [Real]),
    Number(&'a Real),
    Extended(&'a Extended),
}

impl<'a> Entry<'a> {
    /// `None` for a column that was not asked for, and for the subpath, which is no figure.
    fn new(sample: &'a ShapeSample, column: Column) -> Option<Self> {
        match column {
            Column::Tangent => sample.tangent().map(Self::Vector),
            Column::Curvature => sample.curvature().map(Self::Extended),
            Column::SignedCurvature => sample.signed_curvature().map(Self::Extended),
            Column::Amount => sample.amount().map(Self::Number),
            Column::D1 => sample.d1().map(Self::Vector),
            Column::D2 => sample.d2().map(Self::Vector),
            _ => None,
        }
    }

    fn to_json(&self) -> String {
        match self {
            Self::Vector(values) => format!("[{}]", values.iter().map(Real::to_json).format(",")),
            Self::Number(value) => value.to_json(),
            Self::Extended(value) => value.to_json(),
        }
    }
}

/// A column's name in a header or as a key.
fn key(column: Column) -> String {
    column.name().replace('-', "_")
}

fn csv(
    out: &mut Output,
    samples: Stream<'_>,
    dimension: usize,
    places: &PlaceArgs,
) -> Result<(), Failure> {
    let columns = places.with.iter().copied().unique().collect_vec();
    let axes = |prefix: &str| match dimension {
        2 => format!("{prefix}x,{prefix}y"),
        _ => (1..=dimension).map(|i| format!("{prefix}x{i}")).join(","),
    };
    let names = columns.iter().map(|&column| match column {
        Column::Tangent => axes("t"),
        Column::D1 | Column::D2 => axes(column.name()),
        _ => key(column),
    });
    let kind = places.landmarks.then(|| "kind".into());
    writeln!(out, "z,t,{}", [axes("")].into_iter().chain(names).chain(kind).format(","))?;
    for sample in samples {
        let sample = sample?;
        write!(out, "{},{},{}", sample.z(), sample.t(), sample.point().iter().format(","))?;
        for &column in &columns {
            match Entry::new(&sample, column) {
                Some(Entry::Vector(values)) => write!(out, ",{}", values.iter().format(",")),
                Some(Entry::Number(value)) => write!(out, ",{value}"),
                Some(Entry::Extended(value)) => write!(out, ",{value}"),
                None => write!(out, ",{}", sample.subpath()),
            }?;
        }
        if let Some(landmark) = sample.landmark() {
            write!(out, ",{}", landmark.name())?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn json(out: &mut Output, samples: Stream<'_>, notes: &[String]) -> Result<(), Failure> {
    write!(out, r#"{{"schema":1,"notes":{},"points":["#, serde_json::Value::from(notes))?;
    for (i, sample) in samples.enumerate() {
        let sample = sample?;
        let comma = if i > 0 { "," } else { "" };
        write!(out, "{comma}\n{{")?;
        write!(out, r#""z":{},"t":{}"#, sample.z().to_json(), sample.t().to_json())?;
        let point = Entry::Vector(sample.point()).to_json();
        write!(out, r#","point":{point},"subpath":{}"#, sample.subpath())?;
        for &column in Column::ALL {
            if let Some(entry) = Entry::new(&sample, column) {
                write!(out, r#","{}":{}"#, key(column), entry.to_json())?;
            }
        }
        if let Some(landmark) = sample.landmark() {
            write!(out, r#","kind":"{}""#, landmark.name())?;
        }
        write!(out, "}}")?;
    }
    Ok(writeln!(out, "\n]}}")?)
}

/// The view box comes before the points, so a coarse polyline finds it: left, top, width, height.
///
/// A step that turns by 4° strays from its chord by less than 2% of the chord's length.
fn view_box(shape: &Shape, options: &Options, flip: f64) -> Result<[f64; 4], Failure> {
    let mut ranges = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
    for sample in shape.sample(&Sampling::max_degrees(4), &options.clone().digits(17))? {
        for ((range, x), sign) in ranges.iter_mut().zip(sample?.point()).zip([1.0, flip]) {
            *range = [range[0].min(sign * x.to_f64()), range[1].max(sign * x.to_f64())];
        }
    }
    let [[left, right], [top, bottom]] = ranges;
    let size = (right - left).max(bottom - top);
    let margin = if size == 0.0 { 1.0 } else { 0.05 * size };
    let view =
        [left - margin, top - margin, right - left + 2.0 * margin, bottom - top + 2.0 * margin];
    if view.iter().all(|x| x.is_finite()) {
        Ok(view)
    } else {
        Err(Failure::Usage("the curve is too large for SVG; scale it down".into()))
    }
}

fn svg(out: &mut Output, samples: Stream<'_>, view: [f64; 4], flip: f64) -> Result<(), Failure> {
    let [_, _, width, height] = view;
    let sides = view.iter().format(" ");
    let stroke = width.max(height) / 400.0;
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{sides}">"#)?;
    writeln!(
        out,
        r#"<g transform="scale(1 {flip})" fill="none" stroke="black" stroke-width="{stroke}" stroke-linejoin="round">"#
    )?;
    write!(out, "<polyline points=\"")?;
    let mut subpath = 0;
    for sample in samples {
        let sample = sample?;
        if std::mem::replace(&mut subpath, sample.subpath()) != sample.subpath() {
            write!(out, "\n\"/>\n<polyline points=\"")?;
        }
        write!(out, "\n{},{}", sample.point()[0], sample.point()[1])?;
    }
    Ok(writeln!(out, "\n\"/>\n</g>\n</svg>")?)
}

pub(crate) fn write(
    out: &mut Output,
    shape: &Shape,
    options: &Options,
    sampling: &Sampling,
    places: &PlaceArgs,
    format: PointFormat,
) -> Result<(), Failure> {
    let columns = &places.with;
    if matches!(format, PointFormat::Svg) && columns.iter().any(|&column| column != Column::Subpath)
    {
        return Err(Failure::Usage(
            "an SVG polyline has no further columns; use --with for CSV or JSON".into(),
        ));
    }
    let samples = during("reparameterizing", || shape.sample(sampling, options))?;
    tell_notes(samples.notes());
    if matches!(format, PointFormat::Svg) && shape.dimension() > 2 {
        tell("note", "the polyline shows the first two coordinates");
    }
    if matches!(format, PointFormat::Csv)
        && samples.subpaths() > 1
        && !columns.contains(&Column::Subpath)
    {
        tell(
            "note",
            format_args!(
                "the rows run {} contours together; --with subpath tells them apart",
                samples.subpaths()
            ),
        );
    }
    let notes = samples.notes().iter().map(ToString::to_string).collect_vec();
    let progress = Progress::new("sampling", "points", !out.is_terminal());
    let samples = &mut samples.inspect(|_| progress.step());
    let flip = if shape.y_points_down() { 1.0 } else { -1.0 };
    match format {
        PointFormat::Csv => csv(out, samples, shape.dimension(), places),
        PointFormat::Json => json(out, samples, &notes),
        PointFormat::Svg => svg(out, samples, view_box(shape, options, flip)?, flip),
    }
}
