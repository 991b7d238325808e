//! Reading a result back. Its figures are kept as they were written, and are not checked.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use arcangle_algebra::IntPoly;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::figures::Figures;
use crate::algorithm::fit::Fit;
use crate::algorithm::joint::{Joint, Plan, joints};
use crate::algorithm::knots::{Knot, merge, separate};
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::base::note::Note;
use crate::base::options::Options;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::number::site::Site;
use crate::read::json::{Json, Object};
use crate::read::keys::only_keys;
use crate::read::parser::Parser;
use crate::result::curve::{ShapeReparameterization, SplineReparameterization};
use crate::result::segment::{Reparameterization, SegmentReparameterization};
use crate::result::whole::{SCHEMA, SUMMARY_KEYS, Totals};

/// Whether the object is one of our results. Fails if it is one of a later release.
pub(crate) fn check_schema(object: &Object<'_>) -> Result<bool, Error> {
    match object.read("schema", Json::text)? {
        Some(schema) if schema.parse() != Ok(f64::from(SCHEMA)) => Err(Error::invalid(format!(
            "the file has schema {schema:.20}, but this release reads schema {SCHEMA}"
        ))),
        schema => Ok(schema.is_some()),
    }
}

/// The knots of a result. Those that a search chose are read from `exact_knots`, so that the
/// result does not depend on the search of this release. `None` means that they are not stored.
pub(crate) fn stored_knots(
    problem: &Problem,
    object: &Object<'_>,
    parser: &Parser,
) -> Result<Option<Vec<Knot>>, Error> {
    if problem.options.uses_paper_knots() && !problem.speed.is_zero() {
        return problem.paper_knots().map(Some);
    }
    let Some(stored) = object.read("exact_knots", Json::list)? else { return Ok(None) };
    problem.options.limits.check(
        Limit::Pieces,
        stored.len().saturating_sub(1),
        "the number of pieces",
    )?;
    let (mut texts, mut sites) = (Vec::new(), Vec::new());
    for knot in stored {
        if !knot.is_object() {
            texts.push(knot.text()?);
        } else if !problem.curve.is_plain() {
            // On a chart, a search places its knots at rational values of x.
            let (low, high) = parser.json_interval(&knot.object()?)?;
            sites.extend((low == high).then(|| Site::from(low)));
        }
    }
    let ([a, b], method) = (&problem.curve.ends, problem.options.method);
    let stored = parser.each_parameter(texts)?.into_iter().sorted().dedup().collect_vec();
    for t in &stored {
        sites.extend(problem.curve.site(t, &parser.limits)?.ok());
    }
    // A given knot that is stored as it stands was not taken for a zero.
    let fixed = problem.knots_as_meant(&|knot| stored.binary_search(&knot.into()).is_ok())?;
    let mut free =
        sites.into_iter().filter(|knot| a < knot && knot < b).sorted().dedup().collect_vec();
    if problem.speed.is_zero()
        || (problem.options.target.is_none() && problem.options.pieces.is_none())
    {
        // Without a search, all that is free is the one knot between two zeros.
        let crowded = fixed
            .iter()
            .tuple_windows()
            .filter(|(a, b)| a.order(method) > 0 && b.order(method) > 0);
        let separator =
            |(a, b): (&Knot, &Knot)| free.iter().find(|x| a.value < **x && **x < b.value).cloned();
        free = crowded.filter_map(separator).collect();
    }
    Ok(Some(separate(problem.complete(merge(fixed, free.into_iter().map(Knot::plain))), method)))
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

impl Parser {
    /// A parser for a knot's polynomial, which has up to twelve times the degree and bits of a curve's norm.
    fn for_knots(&self) -> Self {
        let raise = |limits: Limits, (limit, factor): (Limit, u64)| {
            limits.clone().with(limit, limits.get(limit).saturating_mul(factor))
        };
        let factors = [
            (Limit::Degree, 24),
            (Limit::CoefficientBits, 12),
            (Limit::PolynomialBits, 144),
            (Limit::Expansion, 12),
            (Limit::InputBytes, 12),
        ];
        Self::new().limits(factors.into_iter().fold(self.limits.clone(), raise))
    }

    fn json_interval(&self, knot: &Object<'_>) -> Result<(Rational, Rational), Error> {
        knot.require("interval", |json| {
            Self::pair(self.for_knots().each_number(
                json.list()?.into_iter().map(Json::text).collect::<Result<Vec<_>, _>>()?,
            )?)
        })
    }

    /// A knot's `polynomial` and `interval`. Knots share a few long polynomials, and `known` keeps the last few.
    pub(crate) fn json_root(
        &self,
        json: Json<'_>,
        known: &mut HashMap<String, IntPoly>,
    ) -> Result<(IntPoly, (Rational, Rational)), Error> {
        let knot = json.object()?;
        only_keys(&knot, &["polynomial", "interval"])?;
        if known.len() > 4 {
            known.clear();
        }
        let p = knot.require("polynomial", |json| {
            Ok(match known.entry(json.text()?.to_string()) {
                Entry::Occupied(entry) => entry.get().clone(),
                Entry::Vacant(entry) => {
                    let p = self.for_knots().polynomial(entry.key())?;
                    entry.insert(p.numerator().clone()).clone()
                }
            })
        })?;
        Ok((p, self.json_interval(&knot)?))
    }

    /// `{"mid": …, "rad": …}`, taken as it stands.
    pub(crate) fn json_real(&self, json: Json<'_>) -> Result<Real, Error> {
        let object = json.object()?;
        let [mid, rad] =
            ["mid", "rad"].map(|key| object.require(key, |json| self.decimal(&json.text()?)));
        Some(Real { mid: mid?, rad: rad? })
            .filter(|x| !x.rad.mantissa.is_negative())
            .ok_or_else(|| Error::parse("a radius is negative"))
    }
}

struct Reader<'a> {
    parser: Parser,
    base: &'a Options,
}

impl Reader<'_> {
    fn reals(&self, object: &Object<'_>, key: &str, count: usize) -> Result<Vec<Real>, Error> {
        self.list(object, key, count, |json| self.parser.json_real(json))
    }

    fn list<T>(
        &self,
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

    fn summary(&self, object: &Object<'_>) -> Result<(Real, [Real; 3], Vec<Note>), Error> {
        let [mu, before, radical, after] =
            SUMMARY_KEYS.map(|key| object.require(key, |json| self.parser.json_real(json)));
        let (kinds, texts) =
            (object.require("note_kinds", Json::list)?, object.require("notes", Json::list)?);
        let note = |(kind, text): (Json<'_>, Json<'_>)| {
            Ok::<_, Error>(Note::new(kind.text()?.parse()?, text.text()?))
        };
        Ok((
            mu?,
            [before?, radical?, after?],
            kinds.into_iter().zip(texts).map(note).try_collect()?,
        ))
    }

    fn bounds(&self, object: &Object<'_>) -> Result<Option<[Real; 2]>, Error> {
        let bound =
            |bounds: &Object<'_>, key| bounds.require(key, |json| self.parser.json_real(json));
        object.read("speed_bounds", |json| {
            json.object().and_then(|x| Ok([bound(&x, "lower")?, bound(&x, "upper")?]))
        })
    }

    fn plan(&self, object: &Object<'_>, curve: &Segment) -> Result<Plan, Error> {
        let problem =
            Arc::new(Problem::new(curve, &self.parser.json_options(object, self.base.fresh())?)?);
        let knots = stored_knots(&problem, object, &self.parser)?;
        Ok(Plan {
            problem,
            knots: knots.ok_or_else(|| Error::parse("the key `exact_knots` is missing"))?,
        })
    }

    /// Member i of a joint.
    fn segment(
        &self,
        object: &Object<'_>,
        joint: &Arc<Joint>,
        i: usize,
        guard: u32,
    ) -> Result<SegmentReparameterization, Error> {
        check_joined(object, joint)?;
        let (Plan { problem, knots }, (mu, u, notes)) = (&joint.plans[i], self.summary(object)?);
        let t = self.list(object, "T", knots.len(), |json| match infinite_claim(json) {
            Some(infinity) => Ok(infinity),
            None => self.parser.json_real(json).map(Extended::Finite),
        })?;
        if t.iter().any(|t| t.finite().is_none())
            && problem.curve.range.iter().all(|end| end.infinity == 0)
        {
            return Err(Error::invalid("T is infinite, but the domain is not"));
        }
        let [s, z] = ["S", "Z"].map(|key| self.reals(object, key, knots.len()));
        let [alpha, l, a, b, c, m] =
            ["alpha", "L", "A", "B", "C", "M"].map(|key| self.reals(object, key, knots.len() - 1));
        let digits = problem.options.digits;
        let figures = Figures {
            digits,
            mu,
            u,
            t,
            s: s?,
            z: z?,
            alpha: alpha?,
            l: l?,
            a: a?,
            b: b?,
            c: c?,
            m: m?,
        };
        Ok(SegmentReparameterization {
            fit: Fit::stated(joint, i, figures, guard),
            bounds: self.bounds(object)?,
            notes,
        })
    }

    /// The curve of a file that lists its segments.
    fn shape(&self, object: &Object<'_>, segments: &[Object<'_>]) -> Result<Shape, Error> {
        let curve = |(i, segment): (usize, &Object<'_>)| {
            let curves = self
                .parser
                .json_shape(segment)
                .map_err(|error| error.within(format_args!("segment {i}")))?;
            curves
                .segments
                .into_iter()
                .exactly_one()
                .map_err(|_| Error::invalid("a segment must be a single curve"))
        };
        let listed = Shape::joined(segments.iter().enumerate().map(curve).try_collect()?)?;
        let Some(charts) =
            object.get("curve").map(|_| self.parser.json_shape(object)).transpose()?
        else {
            return Ok(listed);
        };
        let mut pairs = charts.segments.iter().zip(&listed.segments);
        if charts.segments.len() != segments.len()
            || !pairs.all(|(a, b)| a.is_same(b, &self.base.limits))
        {
            return Err(Error::invalid("the segments are not the charts of the curve above them"));
        }
        Ok(charts)
    }

    fn result(&self, object: &Object<'_>) -> Result<ShapeReparameterization, Error> {
        let items = object.read("segments", Json::list)?;
        self.base.limits.check(
            Limit::Segments,
            items.as_ref().map_or(0, Vec::len),
            "the number of segments",
        )?;
        let listed: Option<Vec<_>> =
            items.map(|items| items.into_iter().map(Json::object).collect()).transpose()?;
        let (shape, objects) = match &listed {
            Some(objects) => (self.shape(object, objects)?, &objects[..]),
            None => (self.parser.json_shape(object)?, std::slice::from_ref(object)),
        };
        if shape.segments.len() != objects.len() {
            return Err(Error::invalid("a segment must be a single curve"));
        }
        let plans = objects
            .iter()
            .zip(&shape.segments)
            .enumerate()
            .map(|(i, (object, curve))| self.plan(object, curve).map_err(shape.blame(i)));
        let mut segments = Vec::new();
        for (indices, joint) in joints(&shape, plans.try_collect()?)? {
            let (guard, joint) = (joint.guard(), Arc::new(joint));
            for (k, i) in indices.into_iter().enumerate() {
                segments.push((
                    i,
                    self.segment(&objects[i], &joint, k, guard).map_err(shape.blame(i))?,
                ));
            }
        }
        let segments = segments
            .into_iter()
            .sorted_by_key(|(i, _)| *i)
            .map(|(_, segment)| segment)
            .collect_vec();
        let totals = |_| {
            let (mu, u, notes) = self.summary(object)?;
            let (z, share) = (
                self.reals(object, "Z", segments.len() + 1)?,
                self.reals(object, "share", segments.len())?,
            );
            Ok::<_, Error>(Totals { mu, u, z, share, bounds: self.bounds(object)?, notes })
        };
        Ok(ShapeReparameterization {
            totals: listed.as_ref().map(totals).transpose()?,
            shape,
            segments,
        })
    }
}

/// The infinity that a value of T states, as a text or as a `mid` with the radius 0.
pub(crate) fn infinite_claim(json: Json<'_>) -> Option<Extended> {
    let object = json.is_object().then(|| json.object().ok()).flatten();
    let is_exact = |x: &Object<'_>| {
        x.keys().count() == 2
            && x.get("rad").is_some_and(|rad| rad.text().is_ok_and(|rad| rad == "0"))
    };
    let text = object
        .as_ref()
        .map_or(Some(json), |x| x.get("mid").filter(|_| is_exact(x)))?
        .text()
        .ok()?;
    let t = text.contains(['i', 'I', 'o', '∞']).then(|| Parser::new().parameter(&text).ok())??;
    Extended::infinite(t.infinity)
}

impl SplineReparameterization {
    /// Reads the JSON of a result of one or more segments. See [`Reparameterization::from_json`].
    pub fn from_json(text: &str, options: &Options) -> Result<Self, Error> {
        ShapeReparameterization::from_json(text, options)?.try_into()
    }
}

impl ShapeReparameterization {
    /// Reads the JSON of any result. See [`Reparameterization::from_json`].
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
        let mut result =
            Reader { parser: Parser::new().limits(options.limits.clone()), base: options }
                .result(&object)?;
        result.shape.y_points_down = object.read("y_points_down", Json::boolean)?.unwrap_or(false);
        Ok(result)
    }
}

impl Reparameterization {
    /// Reads what [`to_json`](Self::to_json) of this or an earlier release wrote. Of `options`,
    /// only the limits and the cancel flag are used.
    ///
    /// The figures are taken as they stand; [`verify`](crate::verify) checks them. The maps are
    /// computed afresh from the curve and the knots.
    pub fn from_json(text: &str, options: &Options) -> Result<Self, Error> {
        let segments = SplineReparameterization::from_json(text, options)?.segments;
        segments
            .into_iter()
            .exactly_one()
            .map_err(|_| Error::invalid("this result has several segments"))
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

    macro_rules! from_record {
        ($($name:ty),*) => {$(
            /// Reads from any self-describing format, within the default limits.
            impl<'de> Deserialize<'de> for $name {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    Self::from_json(&json_text(deserializer)?, &Options::new()).map_err(de::Error::custom)
                }
            }
        )*};
    }

    from_record!(Reparameterization, SplineReparameterization, ShapeReparameterization);
}
