//! Reading a result back. Its figures are kept as they were written, and are not checked.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use arcangle_algebra::IntPoly;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::figures::{Figures, Summary, Uniformity};
use crate::algorithm::knots::{Knot, crowded, merge, separate};
use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::base::note::Note;
use crate::base::options::Options;
use crate::beyond::identity::may_keep;
use crate::beyond::joint::{Joint, groups};
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::chart_value::ChartValue;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::read::json::{Json, Object};
use crate::read::keys::only_keys;
use crate::read::parser::Parser;
use crate::result::bounds::SpeedBounds;
use crate::result::fit::Fit;
use crate::result::segment::SegmentReparameterization;
use crate::result::shape::{SCHEMA, ShapeReparameterization, Totals};
use crate::result::solve::typed_knots::MeantKnots;

/// The knots of a result share a few long polynomials. This many are kept once they are read.
const KNOWN_POLYNOMIALS: usize = 4;

/// Whether the object is one of our results. Fails if it is one of a later release.
pub(crate) fn check_schema(object: &Object<'_>) -> Result<bool, Error> {
    match object.read("schema", Json::text)? {
        Some(schema) if schema.parse() != Ok(f64::from(SCHEMA)) => Err(Error::invalid(format!(
            "the file has schema {schema:.20}, but this release reads schema {SCHEMA}"
        ))),
        schema => Ok(schema.is_some()),
    }
}

/// A problem that keeps its parameter just if the segment's object says so. A file without that key
/// has Möbius pieces, even for a constant speed.
pub(crate) fn with_stored_identity(
    problem: Problem,
    object: &Object<'_>,
) -> Result<Problem, Error> {
    let keeps_parameter = object.read("identity", Json::boolean)?.unwrap_or(false);
    let is_possible =
        problem.keeps_parameter || (problem.options.target.is_some() && may_keep(&problem));
    if keeps_parameter && !is_possible {
        return Err(Error::invalid(
            "the key `identity` needs sines and cosines of constant speed, or a target on a finite domain without knots",
        ));
    }
    Ok(Problem { keeps_parameter, ..problem })
}

/// The knots of a result. Those that a search chose are read from `exact_knots`, so that the
/// result does not depend on the search of this release. `None` means that they are not stored.
pub(crate) fn stored_knots(
    problem: &Problem,
    object: &Object<'_>,
    parser: &Parser,
) -> Result<Option<Vec<Knot>>, Error> {
    let Problem { curve, options, .. } = problem;
    if options.uses_paper_knots() && !problem.speed.is_zero() {
        return problem.paper_knots().map(Some);
    }
    let Some(stored) = object.read("exact_knots", Json::list)? else { return Ok(None) };
    options.limits.check(Limit::Pieces, stored.len().saturating_sub(1), "the number of pieces")?;
    let mut texts = Vec::new();
    let mut values = Vec::new();
    for knot in stored {
        if !knot.is_object() {
            texts.push(knot.text()?);
        } else if !curve.is_plain() {
            // On a chart, a search places its knots at rational values of x.
            let [low, high] = parser.json_interval(&knot.object()?)?;
            values.extend((low == high).then(|| ChartValue::from(low)));
        }
    }
    let parameters = parser.each_parameter(texts)?.into_iter().sorted().dedup().collect_vec();
    for t in &parameters {
        values.extend(curve.locate(t, &parser.limits)?.inside());
    }
    // A given knot that is stored as it stands was not taken for a zero.
    let fixed =
        MeantKnots::with_literals(problem, |knot| parameters.binary_search(&knot.into()).is_ok())?
            .knots;
    let [a, b] = &curve.ends;
    let mut free = values.into_iter().filter(|x| a < x && x < b).sorted().dedup().collect_vec();
    if problem.needs_no_map() || !options.searches() {
        // Without a search, all that is free is the one knot between two zeros.
        let separator =
            |(a, b): (&Knot, &Knot)| free.iter().find(|x| a.value < **x && **x < b.value).cloned();
        free = crowded(&fixed, problem.method()).filter_map(separator).collect();
    }
    let knots = problem.complete(merge(fixed, free.into_iter().map(Knot::plain)));
    Ok(Some(separate(knots, problem.method())))
}

/// Fails if a segment says that it is tied to other segments than those that were read, as one does
/// that has been taken out of its file.
pub(crate) fn check_joined(object: &Object<'_>, joint: &Joint) -> Result<(), Error> {
    match object.read("joined", Json::text)? {
        Some(count) if count.parse() != Ok(joint.tied()) => Err(Error::invalid(
            "by its key `joined`, this segment's map depends on segments that are not here; give the whole result",
        )),
        _ => Ok(()),
    }
}

/// A knot as a file gives it: the one root of a polynomial in a closed interval.
pub(crate) struct StoredRoot {
    pub(crate) polynomial: IntPoly,
    pub(crate) interval: [Rational; 2],
}

impl Parser {
    /// A parser for a knot's polynomial, which has up to twenty times the degree and bits of a curve's norm.
    fn for_knots(&self) -> Self {
        let raise = |limits: Limits, (limit, factor): (Limit, u64)| {
            limits.clone().with(limit, limits.get(limit).saturating_mul(factor))
        };
        let factors = [
            (Limit::Degree, 40),
            (Limit::CoefficientBits, 20),
            (Limit::PolynomialBits, 400),
            (Limit::Expansion, 20),
            (Limit::InputBytes, 20),
        ];
        Self::new().limits(factors.into_iter().fold(self.limits.clone(), raise))
    }

    fn json_interval(&self, knot: &Object<'_>) -> Result<[Rational; 2], Error> {
        knot.require("interval", |json| {
            let texts: Vec<_> = json.list()?.into_iter().map(Json::text).try_collect()?;
            Self::pair(self.for_knots().each_number(texts)?).map(Into::into)
        })
    }

    /// A knot's `polynomial` and `interval`. `known` keeps the last few polynomials.
    pub(crate) fn json_root(
        &self,
        json: Json<'_>,
        known: &mut HashMap<String, IntPoly>,
    ) -> Result<StoredRoot, Error> {
        let knot = json.object()?;
        only_keys(&knot, &["polynomial", "interval"])?;
        if known.len() > KNOWN_POLYNOMIALS {
            known.clear();
        }
        let polynomial = knot.require("polynomial", |json| {
            Ok(match known.entry(json.text()?.to_string()) {
                Entry::Occupied(entry) => entry.get().clone(),
                Entry::Vacant(entry) => {
                    let p = self.for_knots().polynomial(entry.key())?;
                    entry.insert(p.numerator().clone()).clone()
                }
            })
        })?;
        Ok(StoredRoot { polynomial, interval: self.json_interval(&knot)? })
    }

    /// The curve of a file that lists its segments.
    pub(crate) fn listed_shape(
        &self,
        object: &Object<'_>,
        segments: &[Object<'_>],
    ) -> Result<Shape, Error> {
        let curve = |(i, segment): (usize, &Object<'_>)| {
            let shape = self.json_shape(segment);
            single_segment(shape.map_err(|error| error.within(format_args!("segment {i}")))?)
        };
        let listed = Shape::joined(segments.iter().enumerate().map(curve).try_collect()?)?;
        if object.get("curve").is_none() {
            return Ok(listed);
        }
        let charts = self.json_shape(object)?;
        let mut pairs = charts.segments.iter().zip(&listed.segments);
        if charts.segments.len() != segments.len()
            || !pairs.all(|(a, b)| a.is_same(b, &self.limits))
        {
            return Err(Error::invalid("the segments are not the charts of the curve above them"));
        }
        Ok(charts)
    }

    /// `{"mid": …, "rad": …}`, taken as it stands.
    pub(crate) fn json_real(&self, json: Json<'_>) -> Result<Real, Error> {
        let object = json.object()?;
        let decimal = |key| object.require(key, |json| self.decimal(&json.text()?));
        let real = Real { mid: decimal("mid")?, rad: decimal("rad")? };
        if real.rad.mantissa.is_negative() {
            Err(Error::parse("a radius is negative"))
        } else {
            Ok(real)
        }
    }
}

/// The list under a key, which must have this many items.
fn list<T>(
    object: &Object<'_>,
    key: &str,
    count: usize,
    read: impl Fn(Json<'_>) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    object.require(key, |json| match json.list()? {
        list if list.len() == count => list.into_iter().map(read).collect(),
        list => Err(Error::invalid(format!(
            "the list has {} values, but the knots call for {count}",
            list.len()
        ))),
    })
}

pub(crate) fn stored_notes(object: &Object<'_>) -> Result<Vec<Note>, Error> {
    let kinds = object.require("note_kinds", Json::list)?;
    let texts = object.require("notes", Json::list)?;
    let note =
        |(kind, text): (Json<'_>, Json<'_>)| Ok(Note::new(kind.text()?.parse()?, text.text()?));
    kinds.into_iter().zip(texts).map(note).collect()
}

fn single_segment(shape: Shape) -> Result<Segment, Error> {
    shape
        .segments
        .into_iter()
        .exactly_one()
        .map_err(|_| Error::invalid("a segment must be a single curve"))
}

/// Reads the parts of a stored result.
struct ResultReader<'a> {
    parser: Parser,
    /// The limits and the cancel flag.
    base: &'a Options,
}

impl ResultReader<'_> {
    fn real(&self, object: &Object<'_>, key: &str) -> Result<Real, Error> {
        object.require(key, |json| self.parser.json_real(json))
    }

    fn reals(&self, object: &Object<'_>, key: &str, count: usize) -> Result<Vec<Real>, Error> {
        list(object, key, count, |json| self.parser.json_real(json))
    }

    fn summary(&self, object: &Object<'_>) -> Result<Summary, Error> {
        let [mu, uniformities @ ..] = Summary::KEYS;
        let uniformity = |k: usize| {
            let shortfall =
                object.read(Summary::SHORTFALL_KEYS[k], |json| self.parser.json_real(json))?;
            Ok::<_, Error>(Uniformity { value: self.real(object, uniformities[k])?, shortfall })
        };
        Ok(Summary {
            mu: self.real(object, mu)?,
            u_original: uniformity(0)?,
            u_radical: uniformity(1)?,
            u_final: uniformity(2)?,
        })
    }

    fn bounds(&self, object: &Object<'_>) -> Result<Option<SpeedBounds>, Error> {
        object.read("speed_bounds", |json| {
            let bounds = json.object()?;
            Ok(SpeedBounds {
                lower: self.real(&bounds, "lower")?,
                upper: self.real(&bounds, "upper")?,
            })
        })
    }

    fn plan(&self, object: &Object<'_>, curve: &Segment) -> Result<Plan, Error> {
        let options = self.parser.json_options(object, self.base.fresh())?;
        let problem = with_stored_identity(Problem::new(curve, &options)?, object)?;
        let knots = stored_knots(&problem, object, &self.parser)?;
        Ok(Plan::new(
            problem,
            knots.ok_or_else(|| Error::parse("the key `exact_knots` is missing"))?,
        ))
    }

    fn figures(&self, object: &Object<'_>, plan: &Plan) -> Result<Figures, Error> {
        let summary = self.summary(object)?;
        let t = list(object, "T", plan.knots.len(), |json| match infinite_claim(json) {
            Some(infinity) => Ok(infinity),
            None => self.parser.json_real(json).map(Extended::Finite),
        })?;
        let has_finite_domain = plan.problem.curve.range.iter().all(|end| end.infinity == 0);
        if has_finite_domain && t.iter().any(|t| t.finite().is_none()) {
            return Err(Error::invalid("T is infinite, but the domain is not"));
        }
        let per_knot = |key| self.reals(object, key, plan.knots.len());
        let per_piece = |key| self.reals(object, key, plan.pieces());
        Ok(Figures {
            digits: plan.problem.options.digits,
            summary,
            t,
            s: per_knot("S")?,
            z: per_knot("Z")?,
            alpha: per_piece("alpha")?,
            l: per_piece("L")?,
            a: per_piece("A")?,
            b: per_piece("B")?,
            c: per_piece("C")?,
            m: per_piece("M")?,
        })
    }

    /// The segment at this place of a joint.
    fn segment(
        &self,
        object: &Object<'_>,
        joint: &Arc<Joint>,
        index: usize,
        guard: u32,
    ) -> Result<SegmentReparameterization, Error> {
        check_joined(object, joint)?;
        let figures = Arc::new(self.figures(object, &joint.plans[index])?);
        let fit = Fit { joint: Arc::clone(joint), index, figures, solution: None, guard };
        Ok(SegmentReparameterization {
            fit,
            bounds: self.bounds(object)?,
            notes: stored_notes(object)?,
        })
    }

    /// The results of a curve's segments, from their objects.
    fn segments(
        &self,
        shape: &Shape,
        objects: &[Object<'_>],
    ) -> Result<Vec<SegmentReparameterization>, Error> {
        let plan = |i: usize| self.plan(&objects[i], &shape.segments[i]).map_err(shape.blame(i));
        let plans: Vec<Plan> = (0..objects.len()).map(plan).try_collect()?;
        let mut numbered = Vec::new();
        for group in groups(shape, &plans.iter().map(|plan| &*plan.problem).collect_vec())? {
            let members = group.segments.iter().map(|&i| plans[i].clone()).collect();
            let joint = Arc::new(Joint::new(members, group.coupling));
            let guard = joint.guard();
            for (index, i) in group.segments.into_iter().enumerate() {
                numbered.push((
                    i,
                    self.segment(&objects[i], &joint, index, guard).map_err(shape.blame(i))?,
                ));
            }
        }
        Ok(numbered.into_iter().sorted_by_key(|(i, _)| *i).map(|(_, segment)| segment).collect())
    }

    fn result(&self, object: &Object<'_>) -> Result<ShapeReparameterization, Error> {
        let Some(items) = object.read("segments", Json::list)? else {
            let shape = self.parser.json_shape(object)?;
            single_segment(shape.clone())?;
            let segments = self.segments(&shape, std::slice::from_ref(object))?;
            return Ok(ShapeReparameterization { shape, segments, totals: None });
        };
        self.base.limits.check(Limit::Segments, items.len(), "the number of segments")?;
        let objects: Vec<_> = items.into_iter().map(Json::object).try_collect()?;
        let shape = self.parser.listed_shape(object, &objects)?;
        let segments = self.segments(&shape, &objects)?;
        let totals = Totals {
            summary: self.summary(object)?,
            z: self.reals(object, "Z", segments.len() + 1)?,
            share: self.reals(object, "share", segments.len())?,
            bounds: self.bounds(object)?,
            notes: stored_notes(object)?,
        };
        Ok(ShapeReparameterization { shape, segments, totals: Some(totals) })
    }
}

/// The infinity that a value of T states, as a text or as a `mid` with the radius 0.
pub(crate) fn infinite_claim(json: Json<'_>) -> Option<Extended> {
    let mut value = json;
    if json.is_object() {
        let object = json.object().ok()?;
        let is_exact = object.keys().count() == 2 && object.get("rad")?.text().ok()? == "0";
        value = object.get("mid").filter(|_| is_exact)?;
    }
    // Every spelling of infinity has one of these letters, and no decimal does.
    let text = value.text().ok().filter(|text| text.contains(['i', 'I', 'o', '∞']))?;
    Extended::infinite(Parser::new().parameter(&text).ok()?.infinity)
}

impl ShapeReparameterization {
    /// Reads what [`to_json`](Self::to_json) of this or an earlier release wrote. Of `options`,
    /// only the limits and the cancel flag are used.
    ///
    /// The figures are taken as they stand; [`verify`](crate::verify) checks them. The maps are
    /// computed afresh from the curve and the knots.
    pub fn from_json(text: &str, options: &Options) -> Result<Self, Error> {
        options.limits.check(
            Limit::ResultBytes,
            text.len(),
            "the number of bytes in the result",
        )?;
        let object = Json::parse(text)?.object()?;
        if !check_schema(&object)? {
            return Err(Error::invalid("this is not a result: it has no key `schema`"));
        }
        let reader =
            ResultReader { parser: Parser::new().limits(options.limits.clone()), base: options };
        let mut result = reader.result(&object)?;
        result.shape.y_points_down = object.read("y_points_down", Json::boolean)?.unwrap_or(false);
        Ok(result)
    }
}

#[cfg(feature = "serde")]
mod serde_support {
    use serde::{Deserialize, Deserializer, de};

    use super::*;

    /// A result holds only strings, small integers, lists and maps, so nothing is rounded here.
    fn json_text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
        Ok(serde_json::Value::deserialize(deserializer)?.to_string())
    }

    /// Reads from any self-describing format. The enclosure is taken on trust.
    impl<'de> Deserialize<'de> for Real {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let text = json_text(deserializer)?;
            Json::parse(&text)
                .and_then(|json| Parser::new().json_real(json))
                .map_err(de::Error::custom)
        }
    }

    /// Reads from any self-describing format, within the default limits.
    impl<'de> Deserialize<'de> for ShapeReparameterization {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Self::from_json(&json_text(deserializer)?, &Options::new()).map_err(de::Error::custom)
        }
    }
}
