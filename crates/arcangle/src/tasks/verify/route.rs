//! How the figures are computed afresh.

use std::collections::HashMap;
use std::sync::Arc;

use arcangle_algebra::Isolation;
use itertools::Itertools;

use crate::algorithm::choose_knots;
use crate::algorithm::joint::Plan;
use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::algorithm::summation::Way;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::options::Options;
use crate::curve::segment::Segment;
use crate::number::site::Site;
use crate::read::json::{Json, Object};
use crate::read::parser::Parser;
use crate::read::restore::stored_knots;

/// The digits computed beyond those claimed. It is below 20, so a value that the digit contract
/// treats as a tie is one here too.
const EXTRA_DIGITS: u32 = 18;

/// The notes of a verification, each once.
#[derive(Default)]
pub(super) struct Remarks(pub(super) Vec<Note>);

impl Remarks {
    pub(super) fn add(&mut self, kind: NoteKind, text: impl Into<String>) {
        let note = Note::new(kind, text);
        if self.0.len() < 100 && !self.0.contains(&note) {
            self.0.push(note);
        }
    }
}

/// The options that judge claims of this many digits. With `is_ours`, they take the other route.
pub(super) fn rerouted(mut options: Options, digits: u32, is_ours: bool) -> Result<Options, Error> {
    options.check_form()?;
    options.checks = is_ours.then_some(options.digits);
    (options.digits, options.bounds) = (digits.max(15), false);
    options.check_digits()?;
    options.digits += EXTRA_DIGITS;
    let limits = options.limits.clone();
    let more_digits = |limit| limits.get(limit).saturating_add(EXTRA_DIGITS.into());
    options.limits = (limits.clone().with(Limit::Digits, more_digits(Limit::Digits)))
        .with(Limit::QuadratureDigits, more_digits(Limit::QuadratureDigits))
        .with(Limit::ResultBytes, limits.get(Limit::ResultBytes).saturating_mul(2));
    if is_ours {
        options.isolation = if options.isolation == Isolation::Sturm {
            Isolation::Descartes
        } else {
            Isolation::Sturm
        };
    }
    Ok(options)
}

impl Remarks {
    /// Says how the figures of a problem are recomputed.
    pub(super) fn on_route(&mut self, Problem { options, speed, .. }: &Problem) {
        let (isolation, integrator) = (options.isolation.name(), options.integrator.name());
        let integrals =
            match (options.checks, Way::choose(&speed.d, &speed.f, options.digits, options)) {
                (None, _) => format!("the integrator `{integrator}`"),
                (_, Way::HalvedSeries) => {
                    "series on other panels, as quadrature is past its limit".into()
                }
                _ => "another integrator for each integral".into(),
            };
        self.add(
            NoteKind::Route,
            format!("recomputed with the isolation `{isolation}` and {integrals}"),
        );
    }
}

/// The knots of one segment, and whether its object stores them.
pub(super) fn replan(
    curve: &Segment,
    options: &Options,
    object: Option<&Object<'_>>,
    parser: &Parser,
) -> Result<(Plan, bool), Error> {
    let problem = Arc::new(Problem::new(curve, options)?);
    let stored = object.map(|object| stored_knots(&problem, object, parser)).transpose()?.flatten();
    let is_stored = stored.is_some();
    Ok((Plan { knots: stored.map_or_else(|| choose_knots(&problem), Ok)?, problem }, is_stored))
}

/// The knots of a score, dealt out to the charts. A root is in the variable of the chart that the
/// list has reached.
pub(super) fn stored_plans(
    problems: Vec<Arc<Problem>>,
    stored: &[Json<'_>],
    parser: &Parser,
) -> Result<Vec<Plan>, Error> {
    parser.limits.check(Limit::Pieces, stored.len().saturating_sub(1), "the number of pieces")?;
    let (mut hands, mut i) = (vec![Vec::new(); problems.len()], 0);
    let mut known = HashMap::new();
    for &knot in stored {
        let Problem { curve, options, .. } = &*problems[i];
        let site = if knot.is_object() {
            let (p, (low, high)) = parser.json_root(knot, &mut known)?;
            let finder = options.root_finder().isolation(Isolation::Descartes);
            let root = if low < high { finder.roots_in(&p, &low, &high)?.pop() } else { None };
            Some(root.map_or(low.into(), |root| root.into_value().into()))
        } else {
            curve.site(&parser.parameter(&knot.text()?)?, &parser.limits)?.ok()
        };
        match site {
            Some(x) if x == curve.ends[1] => i = (i + 1).min(problems.len() - 1),
            Some(x) if curve.ends[0] < x && x < curve.ends[1] => hands[i].push(x),
            _ => {}
        }
    }
    let plan = |(problem, hand): (Arc<Problem>, Vec<Site>)| Plan {
        knots: problem.complete(hand.into_iter().sorted().dedup().map(Knot::plain).collect()),
        problem,
    };
    Ok(problems.into_iter().zip(hands).map(plan).collect())
}
