//! Whole inputs of unknown kind: files, and JSON objects that describe a curve and its options.

use arcangle_algebra::Isolation;
use itertools::Itertools;
use rug::Rational;

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::options::Options;
use crate::curve::control_points::ControlPoints;
use crate::curve::spline::Spline;
use crate::read::json::{Json, Object};
use crate::read::parser::Parser;

/// The keys that describe a curve.
pub(crate) const CURVE_KEYS: [&str; 9] =
    ["curve", "domain", "bezier", "path", "points", "control_points", "weights", "degree", "knots"];

/// The keys that are options, beside the curve or under `options`.
pub(crate) const OPTION_KEYS: [&str; 11] = [
    "options",
    "digits",
    "speed",
    "method",
    "continuity",
    "target",
    "pieces",
    "knots",
    "bounds",
    "integrator",
    "isolation",
];

fn is_json_object(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| {
        rest.trim_start().starts_with(['"', '\'', '“', '}']) || rest.contains("\":")
    })
}

/// The inside of a Markdown code block, from the end of its first line so that lines keep their numbers.
fn unfenced(text: &str) -> &str {
    let inside = text.trim_end().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    inside.and_then(|inside| Some(&inside[inside.find('\n')?..])).unwrap_or(text)
}

/// A note on the keys that are not among `used`. One that looks like a slip for a known key is an
/// error, since ignoring it would give the figures of another curve.
fn unused_keys(object: &Object<'_>, used: &[&[&str]]) -> Result<Option<Note>, Error> {
    let unused = object
        .keys()
        .filter(|key| *key != "id" && !used.iter().any(|keys| keys.contains(key)))
        .collect_vec();
    for key in unused.iter().filter(|key| !OPTION_KEYS.contains(key) && key.len() < 20) {
        let plain = key.to_lowercase().replace(['_', ' '], "").replace("vector", "");
        let is_meant = |known: &&&str| {
            strsim::osa_distance(&plain, known) <= 1 || (plain == "w" && **known == "weights")
        };
        if let Some(known) = CURVE_KEYS.iter().chain(&OPTION_KEYS).find(is_meant) {
            return Err(Error::invalid(format!(
                "the key {} is not known; did you mean `{known}`?",
                quoted(key)
            )));
        }
    }
    let text = || {
        format!(
            "these keys of the input are not used: {}",
            unused.iter().take(20).map(|key| quoted(key)).format(", ")
        )
    };
    Ok((!unused.is_empty()).then(|| Note::new(NoteKind::Input, text())))
}

impl Parser {
    fn json_number(&self, json: Json<'_>) -> Result<Rational, Error> {
        self.number(&json.text()?)
    }

    /// A JSON list of numbers, or one string that lists them.
    fn json_numbers(&self, json: Json<'_>) -> Result<Vec<Rational>, Error> {
        if !json.is_list() {
            return self.numbers(&json.text()?);
        }
        self.each_number(json.list()?.into_iter().map(Json::text).collect::<Result<Vec<_>, _>>()?)
    }

    fn json_count<T: TryFrom<u64>>(&self, json: Json<'_>, too_large: T) -> Result<T, Error> {
        let (count, denominator) = self.json_number(json)?.into_numer_denom();
        if denominator != 1 || count.is_negative() {
            return Err(Error::invalid("this must be a whole number, 0 or more"));
        }
        Ok(count.to_u64().and_then(|count| count.try_into().ok()).unwrap_or(too_large))
    }

    fn json_points(&self, json: Json<'_>) -> Result<ControlPoints, Error> {
        if !json.is_list() {
            return self.point_list(&json.text()?);
        }
        let points = json.list()?;
        let most = self.limits.get(Limit::Degree).saturating_add(1);
        self.limits.check(
            Limit::Segments,
            (points.len() as u64).saturating_sub(most),
            "the number of spans",
        )?;
        let points: Vec<Vec<Json<'_>>> = points.into_iter().map(Json::list).try_collect()?;
        let mut numbers = self
            .each_number(points.iter().flatten().map(|x| x.text()).collect::<Result<Vec<_>, _>>()?)?
            .into_iter();
        Ok(ControlPoints::new(
            points.iter().map(|point| numbers.by_ref().take(point.len()).collect_vec()),
        )
        .limits(self.limits.clone()))
    }

    /// The curve that an object describes.
    pub(crate) fn json_spline(&self, object: &Object<'_>) -> Result<Spline, Error> {
        let sources = ["curve", "bezier", "path", "points", "control_points"]
            .into_iter()
            .filter(|key| object.get(key).is_some());
        let key = sources.exactly_one().map_err(|_| {
            Error::invalid(
                "the object needs exactly one of the keys curve, bezier, path and points",
            )
        })?;
        let weights = object.read("weights", |json| self.json_numbers(json))?;
        let spline = match key {
            "curve" | "path" if weights.is_some() => {
                return Err(Error::invalid("weights go with control points only"));
            }
            "curve" => object.require(key, |json| self.curve(&json.formula()?))?.into(),
            "path" => object.require(key, |json| self.svg_path(&json.text()?))?,
            _ => {
                let mut points = object.require(key, |json| self.json_points(json))?;
                points.weights = weights;
                let degree = object.read("degree", |json| self.json_count(json, usize::MAX))?;
                match (
                    degree,
                    object
                        .read("knots", |json| self.json_numbers(json))?
                        .filter(|_| key != "bezier"),
                ) {
                    (None, None) => points.bezier()?.into(),
                    (None, Some(_)) => {
                        return Err(Error::invalid("a spline with knots needs the key degree"));
                    }
                    (Some(degree), Some(knots)) => points.b_spline(degree, knots)?,
                    // Without knots, a spline is clamped and uniform on [0, 1].
                    (Some(degree), None) => {
                        let spans = points.len().saturating_sub(degree).max(1);
                        let knot =
                            |i: usize| Rational::from((i.saturating_sub(degree).min(spans), spans));
                        points.b_spline(
                            degree,
                            (0..=points.len() + degree.min(points.len())).map(knot),
                        )?
                    }
                }
            }
        };
        match object.read("domain", |json| Self::pair(self.json_numbers(json)?))? {
            Some((a, b)) => spline.with_domain(a, b),
            None => Ok(spline),
        }
    }

    /// The curve, with a note on any key that neither describes it nor is among `also_used`.
    fn noted_spline(&self, object: &Object<'_>, also_used: &[&str]) -> Result<Spline, Error> {
        let note = unused_keys(object, &[&CURVE_KEYS, also_used])?;
        let mut spline = self.json_spline(object)?;
        spline.notes.extend(note);
        Ok(spline)
    }

    /// The options of an object, over the given ones.
    pub(crate) fn json_options(
        &self,
        object: &Object<'_>,
        mut options: Options,
    ) -> Result<Options, Error> {
        fn named<T: std::str::FromStr<Err = Error>>(
            object: &Object<'_>,
            key: &str,
            default: T,
        ) -> Result<T, Error> {
            Ok(object.read(key, |json| json.text()?.parse())?.unwrap_or(default))
        }
        let nested = object.read("options", Json::object)?;
        let knots_are_options = object.get("points").or(object.get("control_points")).is_none();
        for (object, has_knots) in [(object, knots_are_options)]
            .into_iter()
            .chain(nested.iter().map(|nested| (nested, true)))
        {
            options.digits = object
                .read("digits", |json| self.json_count(json, u32::MAX))?
                .unwrap_or(options.digits);
            options.speed = named(object, "speed", options.speed)?;
            options.method = named(object, "method", options.method)?;
            options.continuity = named(object, "continuity", options.continuity)?;
            options.integrator = named(object, "integrator", options.integrator)?;
            options.isolation = object
                .read("isolation", |json| Ok(json.text()?.parse::<Isolation>()?))?
                .unwrap_or(options.isolation);
            options.bounds = object.read("bounds", Json::boolean)?.unwrap_or(options.bounds);
            options.knots = object
                .read("knots", |json| self.json_numbers(json))?
                .filter(|_| has_knots)
                .or(options.knots);
            let goal = (
                object.read("target", |json| self.json_number(json))?,
                object.read("pieces", |json| self.json_count(json, usize::MAX))?,
            );
            if goal != (None, None) {
                (options.target, options.pieces) = goal;
            }
        }
        Ok(options)
    }

    /// The options in a JSON object such as `{"digits": 30, "target": "0.999"}`, over the given ones.
    pub fn options(&self, text: &str, options: &Options) -> Result<Options, Error> {
        self.check_length(text.len())?;
        self.json_options(&Json::parse(text)?.object()?, options.clone())
    }

    /// A curve and its options, from a bare formula or from a JSON object such as
    /// `{"curve": "(t, t^3)", "digits": 30}`. The object's options override the given ones.
    ///
    /// In place of `curve` it may have `bezier`, `path`, or a B-spline's `points`, `degree` and
    /// `knots`. Other keys than these and `id` get a note in the result.
    pub fn request(&self, text: &str, options: &Options) -> Result<(Spline, Options), Error> {
        self.check_length(text.len())?;
        if !is_json_object(text) {
            return Ok((self.curve(text)?.into(), options.clone()));
        }
        let object = Json::parse(text)?.object()?;
        Ok((
            self.noted_spline(&object, &OPTION_KEYS)?,
            self.json_options(&object, options.clone())?,
        ))
    }

    /// A curve from a file's bytes: JSON, SVG path data, a table of control points or a formula.
    ///
    /// `weights` go with control points that have none of their own.
    pub fn file(&self, bytes: &[u8], weights: Option<Vec<Rational>>) -> Result<Spline, Error> {
        self.check_length(bytes.len())?;
        let text = Self::decode(bytes)?;
        let text = unfenced(&text);
        let trimmed = text.trim();
        let is_path = trimmed.strip_prefix(['M', 'm']).is_some_and(|rest| {
            rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
                && rest
                    .chars()
                    .all(|c| !c.is_alphabetic() || "mzlhvcsqtae".contains(c.to_ascii_lowercase()))
        });
        let is_numbers = |line: &str| {
            line.contains(|c: char| c.is_ascii_digit())
                && !line.contains(|c: char| c.is_alphabetic() && !"eE".contains(c))
        };
        let lines = trimmed.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
        let mut points = match () {
            () if trimmed.is_empty() => return Err(Error::parse("the file is empty")),
            () if trimmed.contains("<svg") => {
                return Err(Error::parse(
                    "this is a whole SVG document; give the path data in its `d` attribute",
                ));
            }
            () if weights.is_none()
                && (is_json_object(trimmed)
                    || trimmed.contains("\":") && trimmed.contains('{')) =>
            {
                return self.noted_spline(&Json::parse(text)?.object()?, &[]);
            }
            () if weights.is_none() && is_path => return self.svg_path(text),
            () if is_numbers(trimmed)
                && (lines.clone().count() == 1 || trimmed.starts_with('[')) =>
            {
                self.point_list(trimmed)?
            }
            () => match self.curve(text) {
                Ok(curve)
                    if curve.degree() > 0
                        && weights.is_none()
                        && !lines.clone().any(is_numbers) =>
                {
                    return Ok(curve.into());
                }
                formula => match (self.point_table(text), formula) {
                    (Ok(points), _) => points,
                    (Err(_), Ok(curve)) if curve.degree() > 0 && weights.is_none() => {
                        return Ok(curve.into());
                    }
                    (Err(_), Err(error))
                        if !lines.clone().any(is_numbers)
                            && trimmed.contains(['^', '*', '=', '(']) =>
                    {
                        return Err(error);
                    }
                    (Err(error), _) => return Err(error),
                },
            },
        };
        if weights.is_some() && points.weights.is_some() {
            return Err(Error::invalid("the table has a column of weights, so it takes no others"));
        }
        points.weights = points.weights.or(weights);
        Ok(points.bezier()?.into())
    }
}
