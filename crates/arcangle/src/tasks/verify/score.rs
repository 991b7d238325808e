//! Verifying the figures of a given map.

use std::collections::HashMap;
use std::sync::Arc;

use arcangle_algebra::{FieldElement, Isolation};
use itertools::Itertools;

use crate::algorithm::figures::shortfall;
use crate::algorithm::knots::Knot;
use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::NoteKind;
use crate::base::options::Options;
use crate::number::chart_value::ChartValue;
use crate::read::json::{Json, Object};
use crate::read::keys::only_keys;
use crate::read::parser::Parser;
use crate::read::restore::{StoredRoot, check_schema};
use crate::tasks::score::given::GivenMap;
use crate::tasks::score::{Score, score_printed, scored_problems};
use crate::tasks::verify::judge::Judge;
use crate::tasks::verify::keys::{Role, has_option, refuse_null};
use crate::tasks::verify::report::Verification;
use crate::tasks::verify::route::{Recomputation, describe_route};

/// The options that choose a map, and so contradict one that is given.
const CHOOSING: [&str; 6] = ["continuity", "target", "pieces", "knots", "bounds", "across_joins"];

/// The object `map` of a file.
struct StoredMap<'a> {
    /// T as text, unless the knots are exact.
    printed_knots: Vec<String>,
    exact_knots: Option<Vec<Json<'a>>>,
    z: Vec<FieldElement>,
    alpha: Vec<FieldElement>,
}

impl<'a> StoredMap<'a> {
    fn read(map: &Object<'a>, parser: &Parser) -> Result<Self, Error> {
        refuse_null(map, ["T", "exact_knots", "Z"])?;
        only_keys(map, &[if map.get("T").is_some() { "T" } else { "exact_knots" }, "Z", "alpha"])?;
        let texts =
            |json: Json<'a>| json.list()?.into_iter().map(|x| x.text().map(String::from)).collect();
        let numbers = |json| parser.json_elements(json);
        Ok(Self {
            printed_knots: map.read("T", texts)?.unwrap_or_default(),
            exact_knots: map.read("exact_knots", Json::list)?,
            z: map.read("Z", numbers)?.unwrap_or_default(),
            alpha: map.require("alpha", numbers)?,
        })
    }
}

/// Exact knots, dealt out to the charts. A root is in the variable of the chart that the list has
/// reached. A knot that does not fit is left out, so the list is later found to be wrong.
fn stored_plans(
    problems: &[Arc<Problem>],
    stored: &[Json<'_>],
    parser: &Parser,
) -> Result<Vec<Plan>, Error> {
    parser.limits.check(Limit::Pieces, stored.len().saturating_sub(1), "the number of pieces")?;
    let mut inner_knots = vec![Vec::new(); problems.len()];
    let mut chart = 0;
    let mut known = HashMap::new();
    for &knot in stored {
        let Problem { curve, options, .. } = &*problems[chart];
        let value: Option<ChartValue> = if knot.is_object() {
            let StoredRoot { polynomial, interval: [low, high] } =
                parser.json_root(knot, &mut known)?;
            let finder = options.root_finder().isolation(Isolation::Descartes);
            let root =
                if low < high { finder.roots_in(&polynomial, &low, &high)?.pop() } else { None };
            Some(root.map_or(low.into(), |root| root.into_value().into()))
        } else {
            curve.locate(&parser.parameter(&knot.text()?)?, &parser.limits)?.inside()
        };
        let [start, end] = &curve.ends;
        match value {
            Some(x) if x == *end => chart = (chart + 1).min(problems.len() - 1),
            Some(x) if *start < x && x < *end => inner_knots[chart].push(x),
            _ => {}
        }
    }
    let plan = |(problem, inner): (&Arc<Problem>, Vec<ChartValue>)| {
        let knots = inner.into_iter().sorted().dedup().map(Knot::plain).collect();
        Plan::new(Arc::clone(problem), problem.complete(knots))
    };
    Ok(problems.iter().zip(inner_knots).map(plan).collect())
}

/// Judges a file that has a `map`. Of `base`, only the limits and the cancel flag are used.
pub(super) fn verify_score(
    object: &Object<'_>,
    map: &Object<'_>,
    base: &Options,
) -> Result<Verification, Error> {
    let mut judge = Judge::new(base, check_schema(object)?);
    let shape = judge.parser.json_shape(object)?;
    let options = judge.parser.json_options(object, base.fresh())?;
    judge.account(object, Role::Score, &shape)?;
    if let Some(key) = options.differences(&Options::new()).find(|key| CHOOSING.contains(key)) {
        return Err(Error::invalid(format!("the key `{key}` has no meaning beside `map`")));
    }
    judge.standard.digits = has_option(object, "digits").then_some(options.digits);
    let recomputation =
        Recomputation::new(options, judge.most_digits(object)?, judge.standard.is_strict)?;
    let options = &recomputation.options;

    let stored = StoredMap::read(map, &judge.parser).map_err(|error| error.within("map"))?;
    let problems = scored_problems(&shape, options)?.into_iter();
    let problems = problems.map(|problem| Arc::new(recomputation.routed(problem))).collect_vec();
    let score = match &stored.exact_knots {
        Some(knots) => {
            let plans = stored_plans(&problems, knots, &judge.parser)?;
            Score::new(GivenMap::new(plans, &stored.z, &stored.alpha)?, Vec::new())?
        }
        None => score_printed(&shape, &problems, &stored.printed_knots, &stored.z, &stored.alpha)?,
    };
    judge.note(NoteKind::Route, describe_route(&problems[0]));
    for note in score.notes().iter().filter(|note| note.kind() == NoteKind::Knot) {
        judge.note(note.kind(), note.to_string());
    }

    let [u_final, u_optimal, gap] = Score::KEYS;
    for (key, truth) in
        [u_final, u_optimal].into_iter().zip([score.uniformity_final(), score.uniformity_optimal()])
    {
        judge.uniformity(object, key, truth)?;
    }
    judge.real(object, gap, || Ok(score.gap().clone()))?;
    let [of_final, of_optimal] = Score::SHORTFALL_KEYS;
    judge.real(object, of_final, || {
        score.map.certify(options.digits, |x, attempt| shortfall(&x.u_final, attempt))
    })?;
    judge.real(object, of_optimal, || {
        score.map.certify(options.digits, |x, attempt| shortfall(&x.u_optimal, attempt))
    })?;
    judge.speed(object, shape.domain().into(), || Ok(Arc::clone(&problems[0])))?;
    judge.close_digits();
    judge.prefix = "map.".into();
    judge.exact_knots(map, &score.map.knots().collect_vec(), options)?;
    judge.finish()
}
