//! Judging the claims in a JSON file against a fresh computation.

mod judge;
mod keys;
pub(crate) mod report;
mod route;
pub(crate) mod verdict;

use std::sync::Arc;

use itertools::Itertools;

use crate::algorithm::fit::Fit;
use crate::algorithm::fit_all;
use crate::algorithm::joint::{Joint, Plan};
use crate::algorithm::knots::separate;
use crate::algorithm::problem::Problem;
use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::note::NoteKind;
use crate::base::options::{Continuity, Method, Options, SpeedKind};
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::real::Real;
use crate::read::foreign::further_keys;
use crate::read::json::{Json, Object};
use crate::read::keys::{CURVE_KEYS, SOURCE_KEYS, only_keys, refuse_slip};
use crate::read::parser::Parser;
use crate::read::restore::{check_joined, check_schema};
use crate::result::segment::SegmentReparameterization;
use crate::result::solve::{options_for, solve_each};
use crate::result::whole::{SUMMARY_KEYS, Totals, Whole};
use crate::tasks::score::{SCORE_KEYS, score_on, scored_problems};
use crate::tasks::verify::judge::Judge;
use crate::tasks::verify::keys::{FIGURE_KEYS, Role, VARIANT_KEYS, account};
use crate::tasks::verify::report::Verification;
use crate::tasks::verify::route::{Remarks, replan, rerouted, stored_plans};

struct Verifier<'a> {
    parser: Parser,
    base: &'a Options,
    judge: Judge,
    remarks: Remarks,
}

fn has_curve(object: &Object<'_>) -> bool {
    SOURCE_KEYS.iter().chain(further_keys(object)).any(|key| object.get(key).is_some())
}

/// Whether an option is given, beside the curve or under `options`.
fn has_option(object: &Object<'_>, key: &str) -> bool {
    let nested = object.get("options").and_then(|json| json.object().ok());
    let is_spline =
        key == "knots" && object.get("points").or(object.get("control_points")).is_some();
    (object.get(key).is_some() && !is_spline)
        || nested.is_some_and(|nested| nested.get(key).is_some())
}

impl Verifier<'_> {
    fn account(&mut self, object: &Object<'_>, role: Role, spline: &Shape) -> Result<(), Error> {
        for key in account(object, role, spline)? {
            self.remarks.add(
                NoteKind::Input,
                format!("the key {} is taken for metadata, and is not judged", quoted(key)),
            );
        }
        Ok(())
    }

    /// The curve of an object, unless it leaves that to the one above or to those below it.
    fn spline(&self, object: &Object<'_>) -> Result<Option<Shape>, Error> {
        let needs_curve =
            ["domain", "weights", "degree"].iter().any(|key| object.get(key).is_some());
        (has_curve(object) || needs_curve).then(|| self.parser.json_shape(object)).transpose()
    }

    /// The options that judge the claims of these objects.
    fn rerouted<'o>(
        &self,
        options: Options,
        objects: impl Iterator<Item = &'o Object<'o>>,
    ) -> Result<Options, Error> {
        let figures = objects
            .flat_map(|object| FIGURE_KEYS.into_iter().flatten().filter_map(|key| object.get(key)));
        rerouted(options, self.judge.most_digits(figures)?, self.judge.is_strict)
    }

    fn totals(&mut self, object: &Object<'_>, whole: Whole<'_>, z: &[Real]) -> Result<(), Error> {
        self.judge.named(object, SUMMARY_KEYS.into_iter().zip(whole.summary()))?;
        self.judge.reals(object, "Z", z)?;
        self.judge.reals(object, "share", whole.share())?;
        self.length(object, whole)?;
        self.judge.bounds(object, whole)
    }

    /// Judges the length, whichever speed the map is for.
    fn length(&mut self, object: &Object<'_>, whole: Whole<'_>) -> Result<(), Error> {
        if object.get("length").is_none() {
            return Ok(());
        }
        let options = whole.options().route().speed(SpeedKind::Length);
        let shape =
            Shape::of(whole.segments.iter().map(|segment| segment.curve().clone()).collect());
        let result = solve_each(&shape, &options, |problem| {
            Ok(separate(problem.fixed_knots()?, options.method))
        })?;
        self.judge.named(object, [("length", result.mu())].into_iter())
    }

    /// Judges all that an object claims about one segment. Its `Z` is `z`.
    fn segment(
        &mut self,
        object: &Object<'_>,
        result: &SegmentReparameterization,
        z: &[Real],
    ) -> Result<(), Error> {
        let Fit { problem, knots, figures, .. } = &result.fit;
        self.judge.named(object, SUMMARY_KEYS.into_iter().zip(result.whole().summary()))?;
        self.judge.knots(object, &figures.t)?;
        for (key, list) in figures.lists().into_iter().chain([("share", result.whole().share())]) {
            self.judge.reals(object, key, if key == "Z" { z } else { list })?;
        }
        let variants = [
            (Method::Mobius, Continuity::C0),
            (problem.options.method, Continuity::C1),
            (problem.options.method, Continuity::C1Near),
        ];
        for (key, (method, continuity)) in
            VARIANT_KEYS.into_iter().zip(variants).filter(|(key, _)| object.get(key).is_some())
        {
            let variant = Problem::new(
                &problem.curve,
                &problem.options.clone().method(method).continuity(continuity),
            )?;
            let fits = Fit::all(Joint::new(
                vec![Plan { problem: Arc::new(variant), knots: knots.clone() }],
                false,
            ))?;
            self.judge.named(object, [(key, &fits[0].figures.u[2])].into_iter())?;
        }
        self.judge.multiplicities(object, knots)?;
        self.judge.exact_knots(
            object,
            knots.iter().map(|knot| (&knot.value, &problem.curve)).collect(),
            &problem.options,
        )?;
        self.judge.chart(object, &problem.curve)?;
        check_joined(object, &result.fit.joint.0)?;
        self.length(object, result.whole())?;
        self.judge.bounds(object, result.whole())
    }

    /// The curve of the file, and the object of each segment if it lists them.
    fn open<'o>(&mut self, object: &Object<'o>) -> Result<(Shape, Vec<Object<'o>>), Error> {
        let (whole, items) = (self.spline(object)?, object.read("segments", Json::list)?);
        let Some(items) = items.filter(|items| whole.is_some() || !items.is_empty()) else {
            object
                .keys()
                .filter(|key| whole.is_none() && !CURVE_KEYS.contains(key))
                .try_for_each(|key| refuse_slip(key, &[&SOURCE_KEYS]))?;
            return Ok((whole.map_or_else(|| self.parser.json_shape(object), Ok)?, Vec::new()));
        };
        self.base.limits.check(Limit::Segments, items.len(), "the number of segments")?;
        let (mut objects, mut curves) = (Vec::new(), Vec::new());
        for (i, item) in items.into_iter().enumerate() {
            let mut read = || {
                let segment = item.object()?;
                let given = whole.as_ref().and_then(|whole| whole.segments.get(i));
                let spline = match (self.spline(&segment)?, given) {
                    (None, Some(given)) => given.clone().into(),
                    (own, _) => own.map_or_else(|| self.parser.json_shape(&segment), Ok)?,
                };
                self.account(&segment, Role::Segment, &spline)?;
                let curve = spline
                    .segments
                    .iter()
                    .exactly_one()
                    .map_err(|_| Error::invalid("a segment must be a single curve"))?;
                Ok::<_, Error>((curve.clone(), segment))
            };
            let (curve, segment) =
                read().map_err(|error| error.within(format_args!("segment {i}")))?;
            curves.push(curve);
            objects.push(segment);
        }
        match whole {
            // Claims about the segments of another curve cannot be judged, and the file is wrong.
            Some(whole) if !self.judge.same_segments(&curves, &whole.segments) => {
                Ok((whole, Vec::new()))
            }
            Some(whole) => Ok((whole, objects)),
            None => Ok((Shape::joined(curves)?, objects)),
        }
    }

    /// The plan of one segment by the file's options and its own, whether its knots are stored, and
    /// the digits that those options state.
    fn plan(
        &mut self,
        curve: &Segment,
        shared: Options,
        file: &Object<'_>,
        own: Option<&Object<'_>>,
    ) -> Result<(Plan, bool, Option<u32>), Error> {
        let options =
            own.map_or(Ok(shared.clone()), |own| self.parser.json_options(own, shared.clone()))?;
        if let Some(key) = options.differences(&shared).find(|key| has_option(file, key)) {
            return Err(Error::invalid(format!(
                "the option `{key}` disagrees with the one at the top of the file"
            )));
        }
        let objects = || own.into_iter().chain([file]);
        let digits = objects().any(|object| has_option(object, "digits")).then_some(options.digits);
        let (options, stored) = (
            self.rerouted(options, objects())?,
            objects().find(|object| object.get("exact_knots").is_some()),
        );
        let (plan, is_stored) = replan(curve, &options, stored, &self.parser)?;
        self.remarks.on_route(&plan.problem);
        Ok((plan, is_stored, digits))
    }

    fn file(&mut self, object: &Object<'_>) -> Result<(), Error> {
        let (shape, segments) = self.open(object)?;
        let (count, options) =
            (shape.segments.len(), self.parser.json_options(object, self.base.fresh())?);
        self.account(object, if count == 1 { Role::Single } else { Role::Several }, &shape)?;
        shape.segments[0]
            .formula
            .refuse_knot_vector(options.knots.as_deref().unwrap_or_default())?;
        options.limits.check(Limit::Segments, count, "the number of segments")?;
        let (options_for, is_ours) = (options_for(&shape, &options)?, self.judge.is_strict);
        let is_named = count > 1 || !segments.is_empty();
        let place = |i: usize| {
            move |error: Error| {
                if is_named { error.within(format_args!("segment {i}")) } else { error }
            }
        };
        let (mut plans, mut stances, mut pieces, mut may_search) =
            (Vec::<Plan>::new(), Vec::new(), 0, true);
        for (i, curve) in shape.segments.iter().enumerate() {
            let own = segments.get(i);
            self.judge.is_strict =
                is_ours | own.map_or(Ok(false), check_schema).map_err(place(i))?;
            let (plan, is_stored, digits) =
                self.plan(curve, options_for(i), object, own).map_err(place(i))?;
            let used = &plan.problem.options;
            if plans.first().is_some_and(|first| first.problem.options.speed != used.speed) {
                return Err(place(i)(Error::invalid(
                    "its speed is not that of segment 0, so they have no total",
                )));
            }
            (pieces, may_search) = (pieces + plan.knots.len() - 1, may_search && !is_stored);
            used.limits.check_result(pieces, used.digits)?;
            plans.push(plan);
            stances.push((self.judge.is_strict, digits));
        }
        let result = |fit| SegmentReparameterization { fit, bounds: None, notes: Vec::new() };
        let results = fit_all(&shape, plans, may_search)?.into_iter().map(result).collect_vec();
        for (i, (result, stance)) in results.iter().zip(stances).enumerate() {
            (self.judge.prefix, (self.judge.is_strict, self.judge.digits)) =
                (format!("segments[{i}]."), stance);
            if let Some(own) = segments.get(i) {
                self.segment(own, result, result.z())
                    .and_then(|()| self.judge.goal(&result.fit))
                    .map_err(place(i))?;
                self.judge.close_digits();
            }
        }
        (self.judge.prefix, self.judge.is_strict) = (String::new(), is_ours);
        match &results[..] {
            [only] if segments.is_empty() => {
                self.segment(object, only, only.z())?;
                self.judge.goal(&only.fit)?;
            }
            [only] => self.segment(object, only, only.whole().z())?,
            _ => {
                let totals = Totals::new(&results, &results[0].fit.problem.options)?;
                self.totals(
                    object,
                    Whole { totals: Some(&totals), ..Whole::of(&results) },
                    &totals.z,
                )?;
            }
        }
        self.judge.close_digits();
        Ok(())
    }

    /// Judges the figures of a given map.
    fn score<'o>(&mut self, object: &Object<'_>, map: &Object<'o>) -> Result<(), Error> {
        let (spline, options) =
            (self.parser.json_shape(object)?, self.parser.json_options(object, self.base.fresh())?);
        self.account(object, Role::Score, &spline)?;
        if let Some(key) = options.differences(&Options::new()).find(|key| {
            ["continuity", "target", "pieces", "knots", "bounds", "across_joins"].contains(key)
        }) {
            return Err(Error::invalid(format!("the option `{key}` has no meaning beside `map`")));
        }
        self.judge.digits = has_option(object, "digits").then_some(options.digits);
        let options = self.rerouted(options, [object].into_iter())?;
        let read = || {
            only_keys(
                map,
                &[if map.get("T").is_some() { "T" } else { "exact_knots" }, "Z", "alpha"],
            )?;
            let texts = |json: Json<'o>| {
                json.list()?.into_iter().map(Json::text).collect::<Result<Vec<_>, Error>>()
            };
            let numbers = |json| self.parser.json_elements(json);
            Ok::<_, Error>((
                map.read("T", texts)?,
                map.read("exact_knots", Json::list)?,
                map.read("Z", numbers)?,
                map.require("alpha", numbers)?,
            ))
        };
        let (typed, exact, z, alpha) = read().map_err(|error| error.within("map"))?;
        let z = z.unwrap_or_default();
        let score = match &exact {
            Some(exact) => score_on(
                stored_plans(scored_problems(&spline, &options)?, exact, &self.parser)?,
                &z,
                &alpha,
            ),
            None => spline.score(typed.as_deref().unwrap_or_default(), &z, &alpha, &options),
        }?;
        self.remarks.on_route(&score.plans[0].problem);
        score
            .notes()
            .iter()
            .filter(|note| note.kind() == NoteKind::Knot)
            .for_each(|note| self.remarks.add(note.kind(), note.to_string()));
        self.judge.named(object, SCORE_KEYS.into_iter().zip(&score.values))?;
        self.judge.close_digits();
        self.judge.prefix = "map.".into();
        self.judge.exact_knots(map, score.knots().collect(), &options)
    }
}

/// Judges each figure claimed in a JSON text. Of `options`, only the limits and the cancel flag are used.
///
/// The text is a result or a score of this crate, or an object with a curve, perhaps options, and figures as a
/// paper prints them. One of our own results is recomputed by the other [isolation](crate::Isolation) and
/// the other [integrator](crate::Integrator), and is held to the digit contract.
///
/// Every key is input that is used or a claim that is judged. Any other is an error, unless it is
/// plainly metadata, such as `id`, `notes` or `title`.
///
/// ```
/// let claims = r#"{"curve": "(t, t^3)", "u_final": "0.997", "T": ["0", "0.049", "1"]}"#;
/// let verification = arcangle::verify(claims, &arcangle::Options::new())?;
/// let wrong = verification.findings().iter().find(|finding| finding.verdict().is_wrong()).unwrap();
/// assert_eq!((wrong.figure(), wrong.certified()), ("T[1]", "0.43869134"));
/// # Ok::<(), arcangle::Error>(())
/// ```
pub fn verify(text: &str, options: &Options) -> Result<Verification, Error> {
    options.limits.check(Limit::ResultBytes, text.len(), "the number of bytes in the file")?;
    let (object, parser) =
        (Json::parse(text)?.object()?, Parser::new().limits(options.limits.clone()));
    let judge = Judge::new(parser.clone(), check_schema(&object)?);
    let mut verifier = Verifier { parser, base: options, judge, remarks: Remarks::default() };
    match object.read("map", Json::object)? {
        Some(map) => verifier.score(&object, &map)?,
        None => verifier.file(&object)?,
    }
    if verifier.judge.findings.is_empty() {
        return Err(Error::invalid(
            "the file claims nothing; give figures under keys such as u_final, T or alpha",
        ));
    }
    Ok(Verification { findings: verifier.judge.findings, notes: verifier.remarks.0 })
}
