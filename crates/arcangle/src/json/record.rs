//! Writing results. The keys and their meaning are fixed for schema 1.

use arcangle_algebra::RealAlgebraic;
use itertools::Itertools;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::figures::SUMMARY_KEYS;
use crate::{
    Curve, Finding, Note, Options, Real, Reparameterization, Score, SplineReparameterization,
    Verification,
};

pub(super) const SCHEMA: u32 = 1;

/// A tree that borrows from a result, and keeps its keys in order.
enum Record<'a> {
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

type Entries<'a> = Vec<(&'static str, Record<'a>)>;

fn texts<'a>(items: impl IntoIterator<Item = impl ToString>) -> Record<'a> {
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

fn echo<'a>(curve: &Curve, used: &'a Options) -> Entries<'a> {
    let schema = ("schema", Record::Count(SCHEMA.into()));
    vec![
        schema,
        ("curve", Record::Text(curve.to_string())),
        ("domain", texts(&curve.domain)),
        ("options", options(used)),
    ]
}

fn summary<'a>(mu: &'a Real, u: &'a [Real; 3]) -> impl Iterator<Item = (&'static str, Record<'a>)> {
    SUMMARY_KEYS.into_iter().zip([mu].into_iter().chain(u).map(Record::Real))
}

fn notes<'a>(notes: &[Note]) -> [(&'static str, Record<'a>); 2] {
    [("notes", texts(notes)), ("note_kinds", texts(notes.iter().map(|note| note.kind().name())))]
}

fn knot<'a>(knot: &RealAlgebraic, variable: &str) -> Record<'a> {
    match (knot.as_rational(), knot.bounds()) {
        (Some(x), _) => Record::Text(x.to_string()),
        (None, (low, high)) => Record::Map(vec![
            ("polynomial", Record::Text(knot.polynomial().formula(variable))),
            ("interval", texts([low, high])),
        ]),
    }
}

fn curve_entries(result: &Reparameterization) -> Entries<'_> {
    let mut entries = echo(result.curve(), &result.problem.options);
    entries.extend(summary(result.mu(), &result.figures.u));
    entries.extend(result.figures.lists().map(|(key, list)| (key, reals(list))));
    entries.push((
        "multiplicity",
        Record::List(result.multiplicity().into_iter().map(|m| Record::Count(m.into())).collect()),
    ));
    entries.push((
        "exact_knots",
        Record::List(result.exact_knots().map(|x| knot(x, result.curve().variable())).collect()),
    ));
    let bounds = result
        .speed_bounds()
        .map(|(low, high)| vec![("lower", Record::Real(low)), ("upper", Record::Real(high))]);
    entries.extend(bounds.map(|bounds| ("speed_bounds", Record::Map(bounds))));
    entries.extend(notes(result.notes()));
    entries
}

fn curve_record(result: &Reparameterization) -> Record<'_> {
    Record::Map(curve_entries(result))
}

fn spline_record(result: &SplineReparameterization) -> Record<'_> {
    let mut entries = match result.segments() {
        [only] => curve_entries(only),
        segments => {
            let mut entries = vec![("schema", Record::Count(SCHEMA.into()))];
            entries.extend(summary(result.mu(), &result.totals.u));
            entries.extend([("Z", reals(result.z())), ("share", reals(result.share()))]);
            entries.push(("segments", Record::List(segments.iter().map(curve_record).collect())));
            entries.extend(notes(result.notes()));
            entries
        }
    };
    entries
        .extend(result.spline().y_points_down().then_some(("y_points_down", Record::Flag(true))));
    Record::Map(entries)
}

fn score_record(score: &Score) -> Record<'_> {
    let mut entries = echo(&score.problem.curve, &score.problem.options);
    entries.extend(
        [("u_final", score.u_final()), ("u_optimal", score.u_optimal()), ("gap", score.gap())]
            .map(|(key, x)| (key, Record::Real(x))),
    );
    entries.extend(notes(score.notes()));
    Record::Map(entries)
}

fn verification_record(verification: &Verification) -> Record<'_> {
    fn finding(finding: &Finding) -> Record<'_> {
        Record::Map(vec![
            ("figure", Record::Name(finding.figure())),
            ("claimed", Record::Name(finding.claimed())),
            ("certified", Record::Name(finding.certified())),
            ("verdict", Record::Name(finding.verdict().name())),
            ("units", Record::Count(finding.verdict().units())),
        ])
    }
    let findings = Record::List(verification.findings().iter().map(finding).collect_vec());
    let mut entries = vec![
        ("schema", Record::Count(SCHEMA.into())),
        ("ok", Record::Flag(verification.is_ok())),
        ("findings", findings),
    ];
    entries.extend(notes(verification.notes()));
    Record::Map(entries)
}

macro_rules! json_form {
    ($($(#[$doc:meta])* $name:ty => $record:expr;)*) => {$(
        impl $name {
            $(#[$doc])*
            pub fn to_json(&self) -> String {
                serde_json::to_string(&$record(self)).expect("a record has only string keys")
            }
        }

        /// Writes the structure that `to_json` does.
        #[cfg(feature = "serde")]
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $record(self).serialize(serializer)
            }
        }
    )*};
}

json_form! {
    /// `{"mid": "…", "rad": "…"}`: the decimal and its radius, as strings.
    Real => Record::Real;
    /// The result as one line of JSON. It echoes its input, so it can be verified from that alone.
    Reparameterization => curve_record;
    /// The totals and the list `segments` as one line of JSON. A single segment gives its own.
    SplineReparameterization => spline_record;
    /// The score as one line of JSON.
    Score => score_record;
    /// The findings as one line of JSON.
    Verification => verification_record;
}
