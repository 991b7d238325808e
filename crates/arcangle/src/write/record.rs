//! Writing results. The keys and their meaning are fixed for schema 1.

use arcangle_algebra::IntPoly;

use crate::algorithm::figures::Summary;
use crate::base::note::Note;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::segment::Segment;
use crate::number::chart_value::ChartValue;
use crate::number::decimal::fraction_text;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::result::bounds::SpeedBounds;
use crate::result::segment::SegmentReparameterization;
use crate::result::shape::{SCHEMA, ShapeReparameterization};

/// A tree that borrows from a result, and keeps its keys in order.
pub(crate) enum Record<'a> {
    Null,
    Flag(bool),
    Count(u64),
    Name(&'a str),
    Text(String),
    Real(&'a Real),
    Extended(&'a Extended),
    List(Vec<Self>),
    Map(Vec<(&'static str, Self)>),
}

impl Record<'_> {
    /// Appends the JSON. Keys and decimals have nothing to escape.
    pub(crate) fn write(&self, out: &mut String) {
        match self {
            Self::Null => *out += "null",
            Self::Flag(flag) => *out += if *flag { "true" } else { "false" },
            Self::Count(count) => *out += itoa::Buffer::new().format(*count),
            Self::Name(text) => write_text(text, out),
            Self::Text(text) => write_text(text, out),
            &Self::Real(x) | Self::Extended(Extended::Finite(x)) => {
                *out += r#"{"mid":""#;
                x.mid.write(true, out);
                *out += r#"","rad":""#;
                x.rad.write(false, out);
                *out += "\"}";
            }
            Self::Extended(infinity) => *out += &format!(r#"{{"mid":"{infinity}","rad":"0"}}"#),
            Self::List(items) => write_each(items, ['[', ']'], out, Self::write),
            Self::Map(entries) => write_each(entries, ['{', '}'], out, |(key, value), out| {
                out.extend(["\"", key, "\":"]);
                value.write(out);
            }),
        }
    }
}

fn write_text(text: &str, out: &mut String) {
    // Without short cuts, the compiler tests many bytes at once.
    let is_plain = |byte: u8| (byte >= b' ') & (byte != b'"') & (byte != b'\\');
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        out.extend(["\"", text, "\""]);
    } else {
        *out += &serde_json::Value::from(text).to_string();
    }
}

fn write_each<T>(
    items: &[T],
    [open, close]: [char; 2],
    out: &mut String,
    write: impl Fn(&T, &mut String),
) {
    out.push(open);
    for (i, item) in items.iter().enumerate() {
        if i > 0 {
            out.push(',');
        }
        write(item, out);
    }
    out.push(close);
}

#[cfg(feature = "serde")]
impl serde::Serialize for Record<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::Count(count) => serializer.serialize_u64(*count),
            Self::Name(name) => serializer.serialize_str(name),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Map(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
            Self::Real(x) => {
                serializer.collect_map([("mid", x.to_string()), ("rad", x.radius_text())])
            }
            Self::Extended(x) => {
                serializer.collect_map([("mid", x.to_string()), ("rad", x.radius_text())])
            }
        }
    }
}

/// The keys and values of one object, in order.
pub(crate) type Entries<'a> = Vec<(&'static str, Record<'a>)>;

pub(crate) fn texts<'a>(items: impl IntoIterator<Item = impl ToString>) -> Record<'a> {
    Record::List(items.into_iter().map(|item| Record::Text(item.to_string())).collect())
}

fn reals(reals: &[Real]) -> Record<'_> {
    Record::List(reals.iter().map(Record::Real).collect())
}

fn options(options: &Options) -> Record<'_> {
    let mut entries = vec![
        ("digits", Record::Count(options.digits.into())),
        ("speed", Record::Name(options.speed.name())),
        ("method", Record::Name(options.method.name())),
        ("continuity", Record::Name(options.continuity.name())),
        (
            "target",
            options.target.as_ref().map_or(Record::Null, |target| Record::Text(target.to_string())),
        ),
        ("pieces", options.pieces.map_or(Record::Null, |pieces| Record::Count(pieces as u64))),
        ("knots", options.knots.as_ref().map_or(Record::Null, texts)),
        ("bounds", Record::Flag(options.bounds)),
        ("integrator", Record::Name(options.integrator.name())),
        ("isolation", Record::Name(options.isolation.name())),
    ];
    entries.extend(options.radius.as_ref().map(|x| ("radius", Record::Text(x.to_string()))));
    entries.extend(options.across_joins.then_some(("across_joins", Record::Flag(true))));
    Record::Map(entries)
}

pub(crate) fn schema<'a>() -> (&'static str, Record<'a>) {
    ("schema", Record::Count(SCHEMA.into()))
}

/// The schema, and a formula with its range.
fn heading<'a>(curve: &Segment, range: [&Parameter; 2]) -> Entries<'a> {
    vec![schema(), ("curve", Record::Text(curve.formula.to_string())), ("domain", texts(range))]
}

/// The schema, and the input as it was understood.
pub(crate) fn echo<'a>(curve: &Segment, range: [&Parameter; 2], used: &'a Options) -> Entries<'a> {
    let mut entries = heading(curve, range);
    entries.push(("options", options(used)));
    entries
}

pub(crate) fn notes<'a>(notes: &[Note]) -> [(&'static str, Record<'a>); 2] {
    [("notes", texts(notes)), ("note_kinds", texts(notes.iter().map(|note| note.kind().name())))]
}

/// Each knot as the text of its t, or else as a root in its chart's variable.
pub(crate) fn exact_knots<'a, 'k>(
    knots: impl Iterator<Item = (&'k ChartValue, &'k Segment)>,
) -> Record<'a> {
    // Knots share a few polynomials, which may be long, so each is put into words once.
    let mut known: Vec<(IntPoly, String)> = Vec::new();
    let mut formula = |p: IntPoly, variable: &str| {
        if let Some((_, text)) = known.iter().find(|(other, _)| *other == p) {
            return text.clone();
        }
        let text = p.formula(variable);
        known.push((p, text.clone()));
        text
    };
    let record = |(x, curve): (&ChartValue, &Segment)| {
        let t = if curve.is_plain() { curve.chart.parameter(x) } else { curve.parameter(x) };
        let Some(root) = x.as_algebraic().filter(|_| t.is_none()) else {
            return Record::Text(t.unwrap_or_default().to_string());
        };
        let interval = <[_; 2]>::from(root.bounds()).map(|end| Record::Text(fraction_text(&end)));
        Record::Map(vec![
            ("polynomial", Record::Text(formula(root.polynomial(), curve.chart_variable()))),
            ("interval", Record::List(interval.into())),
        ])
    };
    Record::List(knots.map(record).collect())
}

fn summary(summary: &Summary) -> impl Iterator<Item = (&'static str, Record<'_>)> {
    summary.named().chain(summary.named_shortfalls()).map(|(key, x)| (key, Record::Real(x)))
}

fn bounds(bounds: &SpeedBounds) -> (&'static str, Record<'_>) {
    let entries =
        vec![("lower", Record::Real(&bounds.lower)), ("upper", Record::Real(&bounds.upper))];
    ("speed_bounds", Record::Map(entries))
}

/// The input and the figures of one segment.
fn segment_entries(result: &SegmentReparameterization) -> Entries<'_> {
    let fit = &result.fit;
    let curve = result.curve();
    let multiplicities = fit.knots.iter().map(|knot| Record::Count(knot.multiplicity().into()));
    let mut entries = echo(curve, curve.range.each_ref(), &fit.problem.options);
    entries.extend(summary(&fit.figures.summary));
    entries.push(("T", Record::List(result.t().iter().map(Record::Extended).collect())));
    entries.extend(fit.figures.lists().map(|(key, list)| (key, reals(list))));
    entries.push(("multiplicity", Record::List(multiplicities.collect())));
    entries.push(("exact_knots", exact_knots(fit.knots.iter().map(|knot| (&knot.value, curve)))));
    if let Some(chart) = curve.chart.formula(curve.chart_variable()) {
        entries.push(("chart", Record::Text(chart)));
    }
    if fit.joint.tied() > 0 {
        entries.push(("joined", Record::Count(fit.joint.tied() as u64)));
    }
    if fit.problem.keeps_parameter {
        entries.push(("identity", Record::Flag(true)));
    }
    entries
}

/// One item of `segments`.
fn segment_record(result: &SegmentReparameterization) -> Record<'_> {
    let mut entries = segment_entries(result);
    entries.extend(result.bounds.as_ref().map(bounds));
    entries.extend(notes(result.notes()));
    Record::Map(entries)
}

/// The totals of several segments, and the list of them.
fn total_entries(result: &ShapeReparameterization) -> Entries<'_> {
    let shape = result.shape();
    let mut entries = if shape.is_one_formula() {
        heading(&shape.segments[0], shape.domain().into())
    } else {
        vec![schema()]
    };
    entries.extend(summary(result.summary()));
    entries.push(("Z", reals(result.z())));
    entries.push(("share", reals(result.share())));
    entries.push(("segments", Record::List(result.segments.iter().map(segment_record).collect())));
    entries
}

/// A single segment's keys stand beside the summary, and several stand under `segments`.
pub(crate) fn result_record(result: &ShapeReparameterization) -> Record<'_> {
    let mut entries = match result.segments() {
        [only] => segment_entries(only),
        _ => total_entries(result),
    };
    entries.extend(result.bounds().map(bounds));
    entries.extend(notes(result.notes()));
    if result.shape.y_points_down {
        entries.push(("y_points_down", Record::Flag(true)));
    }
    Record::Map(entries)
}

/// Gives a type `to_json`, and `Serialize` under the feature, from the record of a value.
macro_rules! json_form {
    ($($(#[$doc:meta])* $name:ty: $value:ident => $record:expr;)*) => {$(
        impl $name {
            $(#[$doc])*
            pub fn to_json(&self) -> String {
                let $value = self;
                let mut text = String::new();
                let record = $record;
                text.reserve(if matches!(record, Record::Map(_)) { 4096 } else { 64 });
                record.write(&mut text);
                text
            }
        }

        /// Writes the structure that `to_json` does.
        #[cfg(feature = "serde")]
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                serde::Serialize::serialize(&$record, serializer)
            }
        }
    )*};
}
pub(crate) use json_form;

json_form! {
    /// `{"mid": "…", "rad": "…"}`: the decimal and its radius, as strings.
    Real: x => Record::Real(x);
    /// The result as one line of JSON. It echoes its input, so it can be verified from that alone.
    /// Several segments or charts stand under `segments`, beside their totals.
    ShapeReparameterization: result => result_record(result);
    /// `{"mid": "…", "rad": "…"}`, as for a [`Real`]. An infinity has the `mid` `inf` or `-inf`.
    Extended: x => Record::Extended(x);
}
