//! Results as JSON, schema 1.

use arcangle_algebra::RealAlgebraic;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Isolation, Options, Real, Reparameterization};

pub(crate) const SCHEMA: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct RealRecord {
    pub(crate) mid: String,
    pub(crate) rad: String,
}

impl From<&Real> for RealRecord {
    fn from(x: &Real) -> Self {
        Self { mid: x.to_string(), rad: x.radius_text() }
    }
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum KnotRecord {
    Rational(String),
    Root { polynomial: String, interval: [String; 2] },
}

impl KnotRecord {
    fn new(knot: &RealAlgebraic, variable: &str) -> Self {
        match (knot.as_rational(), knot.bounds()) {
            (Some(x), _) => Self::Rational(x.to_string()),
            (None, (low, high)) => Self::Root {
                polynomial: knot.polynomial().formula(variable),
                interval: [low, high].map(|x| x.to_string()),
            },
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct OptionsRecord {
    digits: u32,
    speed: String,
    method: String,
    knots: Option<Vec<String>>,
    integrator: String,
    isolation: String,
}

impl From<&Options> for OptionsRecord {
    fn from(options: &Options) -> Self {
        Self {
            digits: options.digits,
            speed: options.speed.name().into(),
            method: options.method.name().into(),
            knots: options
                .knots
                .as_ref()
                .map(|knots| knots.iter().map(ToString::to_string).collect()),
            integrator: options.integrator.name().into(),
            isolation: if options.isolation == Isolation::Sturm { "sturm" } else { "descartes" }
                .into(),
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    schema: u32,
    curve: String,
    domain: [String; 2],
    options: OptionsRecord,
    mu: RealRecord,
    u_original: RealRecord,
    u_radical: RealRecord,
    u_final: RealRecord,
    #[serde(rename = "T")]
    t: Vec<RealRecord>,
    multiplicity: Vec<u32>,
    #[serde(rename = "S")]
    s: Vec<RealRecord>,
    #[serde(rename = "Z")]
    z: Vec<RealRecord>,
    alpha: Vec<RealRecord>,
    #[serde(rename = "L")]
    l: Vec<RealRecord>,
    #[serde(rename = "A")]
    a: Vec<RealRecord>,
    #[serde(rename = "B")]
    b: Vec<RealRecord>,
    #[serde(rename = "C")]
    c: Vec<RealRecord>,
    #[serde(rename = "M")]
    m: Vec<RealRecord>,
    exact_knots: Vec<KnotRecord>,
    notes: Vec<String>,
    note_kinds: Vec<String>,
}

impl From<&Reparameterization> for Record {
    fn from(result: &Reparameterization) -> Self {
        let list = |reals: &[Real]| reals.iter().map(RealRecord::from).collect_vec();
        let curve = result.curve();
        Self {
            schema: SCHEMA,
            curve: curve.to_string(),
            domain: curve.domain.each_ref().map(ToString::to_string),
            options: (&result.problem.options).into(),
            mu: result.mu().into(),
            u_original: result.u_original().into(),
            u_radical: result.u_radical().into(),
            u_final: result.u_final().into(),
            t: list(result.t()),
            multiplicity: result.multiplicity(),
            s: list(result.s()),
            z: list(result.z()),
            alpha: list(result.alpha()),
            l: list(result.l()),
            a: list(result.a()),
            b: list(result.b()),
            c: list(result.c()),
            m: list(result.m()),
            exact_knots: result
                .exact_knots()
                .map(|knot| KnotRecord::new(knot, curve.variable()))
                .collect(),
            notes: result.notes().iter().map(ToString::to_string).collect(),
            note_kinds: result.notes().iter().map(|note| note.kind().name().into()).collect(),
        }
    }
}

/// One line of JSON.
pub(crate) fn to_json(record: &impl Serialize) -> String {
    serde_json::to_string(record)
        .expect("records hold only strings, integers, lists and named fields")
}

impl Reparameterization {
    /// The result as one line of JSON. It echoes its input, so it can be verified from that alone.
    pub fn to_json(&self) -> String {
        to_json(&Record::from(self))
    }
}
