//! Reading a result back. Its figures are kept as they were written, and are not checked.

use std::sync::Arc;

use itertools::Itertools;

use crate::algorithm::figures::Figures;
use crate::algorithm::fit::Fit;
use crate::algorithm::knots::{Knot, merge, separate};
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::Note;
use crate::base::options::Options;
use crate::curve::spline::Spline;
use crate::number::real::Real;
use crate::read::json::{Json, Object};
use crate::read::parser::Parser;
use crate::result::segment::Reparameterization;
use crate::result::whole::{SCHEMA, SUMMARY_KEYS, SplineReparameterization, Totals};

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
    let texts: Vec<_> =
        stored.into_iter().filter(|knot| !knot.is_object()).map(Json::text).try_collect()?;
    let ((a, b), method) = (problem.curve.domain(), problem.options.method);
    let stored = parser.each_number(texts)?.into_iter().sorted().dedup().collect_vec();
    // A given knot that is stored as it stands was not taken for a zero.
    let fixed = problem.knots_as_meant(&|knot| stored.binary_search(knot).is_ok())?;
    let mut free = stored.into_iter().filter(|knot| a < knot && knot < b).collect_vec();
    if problem.speed.is_zero()
        || (problem.options.target.is_none() && problem.options.pieces.is_none())
    {
        // Without a search, all that is free is the one knot between two zeros.
        let crowded = fixed
            .iter()
            .tuple_windows()
            .filter(|(a, b)| a.order(method) > 0 && b.order(method) > 0);
        let separator = |(a, b): (&Knot, &Knot)| {
            free.iter()
                .find(|x| a.value.cmp_rational(x).is_lt() && b.value.cmp_rational(x).is_gt())
                .cloned()
        };
        free = crowded.filter_map(separator).collect();
    }
    Ok(Some(separate(problem.complete(merge(fixed, free.into_iter().map(Knot::plain))), method)))
}

impl Parser {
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
        object.require(key, |json| match json.list()? {
            list if list.len() == count => {
                list.into_iter().map(|json| self.parser.json_real(json)).collect()
            }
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

    fn curve(&self, object: &Object<'_>) -> Result<Reparameterization, Error> {
        let (spline, options) = (
            self.parser.json_spline(object)?,
            self.parser.json_options(object, self.base.fresh())?,
        );
        let [curve] = spline.segments() else {
            return Err(Error::invalid("a segment must be a single curve"));
        };
        let problem = Arc::new(Problem::new(curve, &options)?);
        let knots = stored_knots(&problem, object, &self.parser)?
            .ok_or_else(|| Error::parse("the key `exact_knots` is missing"))?;
        let (pieces, (mu, u, notes)) = (knots.len() - 1, self.summary(object)?);
        let [t, s, z] = ["T", "S", "Z"].map(|key| self.reals(object, key, pieces + 1));
        let [alpha, l, a, b, c, m] =
            ["alpha", "L", "A", "B", "C", "M"].map(|key| self.reals(object, key, pieces));
        let bound =
            |bounds: &Object<'_>, key| bounds.require(key, |json| self.parser.json_real(json));
        let fit = Fit {
            figures: Figures {
                digits: options.digits,
                mu,
                u,
                t: t?,
                s: s?,
                z: z?,
                alpha: alpha?,
                l: l?,
                a: a?,
                b: b?,
                c: c?,
                m: m?,
            },
            guard: problem.guard(pieces),
            solution: None,
            problem,
            knots,
        };
        let bounds = object.read("speed_bounds", |json| {
            json.object().and_then(|x| Ok([bound(&x, "lower")?, bound(&x, "upper")?]))
        })?;
        Ok(Reparameterization { fit, bounds, notes })
    }

    fn spline(&self, object: &Object<'_>) -> Result<SplineReparameterization, Error> {
        let Some(segments) = object.read("segments", Json::list)? else {
            return Ok(self.curve(object)?.into());
        };
        self.base.limits.check(Limit::Segments, segments.len(), "the number of segments")?;
        let segment = |(i, json): (usize, Json<'_>)| {
            json.object()
                .and_then(|x| self.curve(&x))
                .map_err(|error| error.within(format_args!("segment {i}")))
        };
        let segments: Vec<Reparameterization> =
            segments.into_iter().enumerate().map(segment).try_collect()?;
        let spline = Spline::new(segments.iter().map(|segment| segment.curve().clone()))?;
        let (mu, u, notes) = self.summary(object)?;
        let totals = Totals {
            mu,
            u,
            z: self.reals(object, "Z", segments.len() + 1)?,
            share: self.reals(object, "share", segments.len())?,
            notes,
        };
        Ok(SplineReparameterization { spline, segments, totals: Some(totals) })
    }
}

impl SplineReparameterization {
    /// Reads the JSON of a result of one or more segments. See [`Reparameterization::from_json`].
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
                .spline(&object)?;
        result.spline.y_points_down = object.read("y_points_down", Json::boolean)?.unwrap_or(false);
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

    /// Reads from any self-describing format, within the default limits.
    impl<'de> Deserialize<'de> for Reparameterization {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Self::from_json(&json_text(deserializer)?, &Options::new()).map_err(de::Error::custom)
        }
    }

    /// Reads from any self-describing format, within the default limits.
    impl<'de> Deserialize<'de> for SplineReparameterization {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Self::from_json(&json_text(deserializer)?, &Options::new()).map_err(de::Error::custom)
        }
    }
}
