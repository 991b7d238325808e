//! Writing results. The keys and their meaning are fixed for schema 1.

use arcangle_algebra::IntPoly;

use crate::base::note::Note;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::segment::Segment;
use crate::number::decimal::fraction_text;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::number::site::Site;
use crate::result::curve::{ShapeReparameterization, SplineReparameterization};
use crate::result::segment::{Reparameterization, SegmentReparameterization};
use crate::result::whole::{SCHEMA, SUMMARY_KEYS, Whole};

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
    if text
        .bytes()
        .fold(true, |is_plain, byte| is_plain & (byte >= b' ') & (byte != b'"') & (byte != b'\\'))
    {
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

pub(crate) fn echo<'a>(curve: &Segment, range: [&Parameter; 2], used: &'a Options) -> Entries<'a> {
    let mut entries = heading(curve, range);
    entries.push(("options", options(used)));
    entries
}

pub(crate) fn notes<'a>(notes: &[Note]) -> [(&'static str, Record<'a>); 2] {
    [("notes", texts(notes)), ("note_kinds", texts(notes.iter().map(|note| note.kind().name())))]
}

/// A knot as the text of its t, or else as a root in its chart's variable.
pub(crate) fn exact_knot<'a>(x: &Site, curve: &Segment) -> Record<'a> {
    knot_record(x, curve, &mut Vec::new())
}

/// The same, with the formulas that are written so far. Knots share a few polynomials, which may be long.
fn knot_record<'a>(x: &Site, curve: &Segment, known: &mut Vec<(IntPoly, String)>) -> Record<'a> {
    let mut formula = |p: IntPoly| {
        let at = known.iter().position(|(other, _)| *other == p).unwrap_or_else(|| {
            let text = p.formula(curve.chart_variable());
            known.push((p, text));
            known.len() - 1
        });
        known[at].1.clone()
    };
    let t = if curve.is_plain() { curve.chart.parameter(x) } else { curve.parameter(x) };
    match (t, x.as_algebraic()) {
        (None, Some(x)) => Record::Map(vec![
            ("polynomial", Record::Text(formula(x.polynomial()))),
            (
                "interval",
                Record::List(
                    <[_; 2]>::from(x.bounds()).map(|end| Record::Text(fraction_text(&end))).into(),
                ),
            ),
        ]),
        (t, _) => Record::Text(t.unwrap_or_default().to_string()),
    }
}

/// What one segment has beside the summary.
fn segment_entries(result: &SegmentReparameterization) -> Entries<'_> {
    let (curve, mut entries) = (
        result.curve(),
        vec![("T", Record::List(result.t().iter().map(Record::Extended).collect()))],
    );
    entries.extend(result.fit.figures.lists().map(|(key, list)| (key, reals(list))));
    entries.push((
        "multiplicity",
        Record::List(result.multiplicity().into_iter().map(|m| Record::Count(m.into())).collect()),
    ));
    let mut known = Vec::new();
    entries.push((
        "exact_knots",
        Record::List(
            result
                .fit
                .knots
                .iter()
                .map(|knot| knot_record(&knot.value, curve, &mut known))
                .collect(),
        ),
    ));
    entries.extend(curve.chart.formula(curve.chart_variable()).map(|c| ("chart", Record::Text(c))));
    entries.extend(
        Some(result.fit.joint.0.tied())
            .filter(|&count| count > 0)
            .map(|count| ("joined", Record::Count(count as u64))),
    );
    entries
}

/// A single segment's keys stand beside the summary, and several stand under `segments`.
fn result_record(whole: Whole<'_>) -> Record<'_> {
    let (mut entries, rest) = match whole.segments {
        [only] => (echo(only.curve(), whole.range(), whole.options()), segment_entries(only)),
        segments => {
            let segments = segments.iter().map(|segment| result_record(segment.whole())).collect();
            (
                if whole.is_one_formula() {
                    heading(whole.segments[0].curve(), whole.range())
                } else {
                    vec![schema()]
                },
                vec![
                    ("Z", reals(whole.z())),
                    ("share", reals(whole.share())),
                    ("segments", Record::List(segments)),
                ],
            )
        }
    };
    entries.extend(SUMMARY_KEYS.into_iter().zip(whole.summary().map(Record::Real)));
    entries.extend(rest);
    let bounds = whole
        .bounds()
        .map(|[low, high]| vec![("lower", Record::Real(low)), ("upper", Record::Real(high))]);
    entries.extend(bounds.map(|bounds| ("speed_bounds", Record::Map(bounds))));
    entries.extend(notes(whole.notes()));
    entries.extend(whole.y_points_down.then_some(("y_points_down", Record::Flag(true))));
    Record::Map(entries)
}

/// Gives a type `to_json`, and `Serialize` under the feature, from the record of a value.
macro_rules! json_form {
    ($($(#[$doc:meta])* $name:ty: $value:ident => $record:expr;)*) => {$(
        impl $name {
            $(#[$doc])*
            pub fn to_json(&self) -> String {
                let ($value, mut text) = (self, String::new());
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
    Reparameterization: result => result_record(result.whole());
    /// The totals and the list `segments` as one line of JSON. A single segment gives its own.
    SplineReparameterization: result => result_record(result.whole());
    /// The same for any curve. The charts of a formula stand under `segments`, beside its echo.
    ShapeReparameterization: result => result_record(result.whole());
    /// As a [`Real`]. An infinity has the `mid` `inf` or `-inf`.
    Extended: x => Record::Extended(x);
}
