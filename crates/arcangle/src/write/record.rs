//! Writing results. The keys and their meaning are fixed for schema 1.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::algorithm::knots::Knot;
use crate::base::note::Note;
use crate::base::options::Options;
use crate::curve::segment::Curve;
use crate::number::real::Real;
use crate::result::segment::Reparameterization;
use crate::result::whole::{SCHEMA, SUMMARY_KEYS, SplineReparameterization, Whole};

/// A tree that borrows from a result, and keeps its keys in order.
pub(crate) enum Record<'a> {
    Null,
    Flag(bool),
    Count(u64),
    Name(&'a str),
    Text(String),
    Real(&'a Real),
    List(Vec<Self>),
    Map(Vec<(&'static str, Self)>),
}

impl Serialize for Record<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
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
                let mut map = serializer.serialize_map(Some(2))?;
                map.serialize_entry("mid", &x.to_string())?;
                map.serialize_entry("rad", &x.radius_text())?;
                map.end()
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
    Record::Map(vec![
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
    ])
}

pub(crate) fn schema<'a>() -> (&'static str, Record<'a>) {
    ("schema", Record::Count(SCHEMA.into()))
}

pub(crate) fn echo<'a>(curve: &Curve, used: &'a Options) -> Entries<'a> {
    vec![
        schema(),
        ("curve", Record::Text(curve.to_string())),
        ("domain", texts(&curve.domain)),
        ("options", options(used)),
    ]
}

pub(crate) fn notes<'a>(notes: &[Note]) -> [(&'static str, Record<'a>); 2] {
    [("notes", texts(notes)), ("note_kinds", texts(notes.iter().map(|note| note.kind().name())))]
}

pub(crate) fn exact_knots<'a>(knots: &[Knot], curve: &Curve) -> Record<'a> {
    let record = |Knot { value, .. }: &Knot| match (value.as_rational(), value.bounds()) {
        (Some(x), _) => Record::Text(x.to_string()),
        (None, (low, high)) => Record::Map(vec![
            ("polynomial", Record::Text(value.polynomial().formula(curve.variable()))),
            ("interval", texts([low, high])),
        ]),
    };
    Record::List(knots.iter().map(record).collect())
}

/// What one segment has beside the summary.
fn segment_entries(result: &Reparameterization) -> Entries<'_> {
    let mut entries: Entries<'_> =
        result.fit.figures.lists().map(|(key, list)| (key, reals(list))).into();
    entries.push((
        "multiplicity",
        Record::List(result.multiplicity().into_iter().map(|m| Record::Count(m.into())).collect()),
    ));
    entries.push(("exact_knots", exact_knots(&result.fit.knots, result.curve())));
    let bounds = result
        .speed_bounds()
        .map(|(low, high)| vec![("lower", Record::Real(low)), ("upper", Record::Real(high))]);
    entries.extend(bounds.map(|bounds| ("speed_bounds", Record::Map(bounds))));
    entries
}

/// A single segment's keys stand beside the summary, and several stand under `segments`.
fn result_record(whole: Whole<'_>) -> Record<'_> {
    let (mut entries, rest) = match whole.segments {
        [only] => (echo(only.curve(), whole.options()), segment_entries(only)),
        segments => {
            let segments = segments.iter().map(|segment| result_record(segment.whole())).collect();
            (
                vec![schema()],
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
                let $value = self;
                serde_json::to_string(&$record).expect("a record has only string keys")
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
}
