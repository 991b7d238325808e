//! The uniformity of a map that somebody else found.

pub(crate) mod given;
mod knots;
pub(crate) mod map;

use std::sync::Arc;

use arcangle_algebra::FieldElement;
use itertools::Itertools;

use crate::algorithm::figures::Uniformity;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::Note;
use crate::base::options::Options;
use crate::curve::shape::Shape;
use crate::number::real::Real;
use crate::read::parser::Parser;
use crate::result::balls::map::Stage;
use crate::result::map::Map;
use crate::result::map::terms::Use;
use crate::result::remarks::on_curve;
use crate::result::solve::refuse_point;
use crate::result::solve::typed_knots::refuse_knot_vector;
use crate::tasks::score::given::GivenMap;
use crate::tasks::score::knots::{Printed, read_plans};
use crate::write::record::{Record, echo, exact_knots, json_form, notes, texts};

/// What [`Shape::score`] proves about a given map.
#[derive(Clone, Debug)]
pub struct Score {
    pub(crate) map: GivenMap,
    u_final: Uniformity,
    u_optimal: Uniformity,
    gap: Real,
    notes: Vec<Note>,
}

impl Score {
    /// The keys in JSON of its figures.
    pub(crate) const KEYS: [&str; 3] = ["u_final", "u_optimal", "gap"];

    /// The keys in JSON of 1 − u, for both uniformities.
    pub(crate) const SHORTFALL_KEYS: [&str; 2] = ["shortfall_final", "shortfall_optimal"];

    pub(crate) fn new(map: GivenMap, notes: Vec<Note>) -> Result<Self, Error> {
        let problem = &map.plans[0].problem;
        let best_is_one = problem.has_constant_speed && problem.curve.is_plain();
        let (u_final, u_optimal, gap) = map.certify(map.options().digits, |balls, attempt| {
            let u_final = Uniformity::round(&balls.u_final, false, attempt)?;
            let u_optimal = Uniformity::round(&balls.u_optimal, best_is_one, attempt)?;
            Ok((u_final, u_optimal, attempt.round_signed(&(balls.u_optimal - balls.u_final))?))
        })?;
        Ok(Self { map, u_final, u_optimal, gap, notes })
    }

    /// Each figure under its key.
    pub(crate) fn named(&self) -> impl Iterator<Item = (&'static str, &Real)> {
        Self::KEYS.into_iter().zip([self.u_final(), self.u_optimal(), self.gap()])
    }

    /// The uniformity of p∘r under the given map.
    pub fn u_final(&self) -> &Real {
        self.u_final.value()
    }

    /// The best uniformity of any Z and α on the same knots.
    pub fn u_optimal(&self) -> &Real {
        self.u_optimal.value()
    }

    /// The given map's uniformity, with 1 − u where it is rounded to 1.
    pub fn uniformity_final(&self) -> &Uniformity {
        &self.u_final
    }

    /// The best uniformity on the same knots, with 1 − u where it is rounded to 1.
    pub fn uniformity_optimal(&self) -> &Uniformity {
        &self.u_optimal
    }

    /// The best uniformity less the given map's.
    pub fn gap(&self) -> &Real {
        &self.gap
    }

    /// The map r that was scored. With radicals, it has one at each zero of the speed.
    pub fn r(&self) -> Result<Map, Error> {
        let digits = self.map.options().digits;
        self.map.certify(Use::Running.digits(digits), |balls, _| {
            Map::from_solutions(&self.map.plans, &balls.solutions, &balls.shares, Stage::R, digits)
        })
    }

    /// The [radius](Options::radius) of a blended speed, as it was given or chosen.
    pub fn radius(&self) -> Option<&rug::Rational> {
        self.map.options().radius.as_ref()
    }

    /// What the curve's cusps are, and which rounded knots were taken for exact points.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

/// The problem of each chart. Of the options for a map, only the speed and the method apply.
pub(crate) fn scored_problems(shape: &Shape, options: &Options) -> Result<Vec<Problem>, Error> {
    if !shape.is_one_formula() {
        return Err(Error::invalid("score takes a curve of one segment"));
    }
    let options = options.settled_for(shape)?.with_default_map().method(options.method);
    let problems: Vec<_> = shape
        .segments
        .iter()
        .map(|curve| Problem::with_mobius_pieces(curve, &options))
        .try_collect()?;
    refuse_point(shape, &problems[0])?;
    Ok(problems)
}

/// The score of a map whose knots are text, given the problems of the curve's charts.
pub(crate) fn score_printed(
    shape: &Shape,
    problems: &[Arc<Problem>],
    knots: &[impl AsRef<str>],
    z: &[FieldElement],
    alpha: &[FieldElement],
) -> Result<Score, Error> {
    let Options { limits, digits, .. } = &problems[0].options;
    limits.check(Limit::Pieces, knots.len().saturating_sub(1), "the number of pieces")?;
    limits.check_result(knots.len(), *digits)?;
    let parser = Parser::new().limits(limits.clone());
    let printed: Vec<_> =
        knots.iter().map(|text| Printed::new(text.as_ref(), &parser)).try_collect()?;
    refuse_knot_vector(shape, &printed.iter().map(|knot| knot.value.clone()).collect_vec())?;
    let (plans, on_knots) = read_plans(problems, &printed, alpha.len())?;
    let on_chart =
        |(i, problem): (usize, &Arc<Problem>)| on_curve(problem, [i > 0, i + 1 < problems.len()]);
    let notes = problems.iter().enumerate().flat_map(on_chart).dedup().chain(on_knots).collect();
    Score::new(GivenMap::new(plans, z, alpha)?, notes)
}

impl Shape {
    /// Certifies the uniformity of the map with knots T, breakpoints Z and shape parameters α.
    ///
    /// The knots are text, because their digits matter: a decimal that a zero of the speed rounds to
    /// means that zero, and a [note](Score::notes) says so. T and Z may leave out their ends, and the
    /// number of α tells whether a knot near an end is that end. The knots are in the user's
    /// parameter, and include the boundaries between charts. Each piece is a Möbius map in its chart's
    /// variable, under a radical where the method has one. The options' digits, speed, method,
    /// integrator, isolation and limits apply.
    ///
    /// Fails for a spline of several segments, if a zero is missing from the knots, or if the map is
    /// not admissible.
    ///
    /// ```
    /// use arcangle::{Options, Parser, Shape};
    ///
    /// let z = Parser::new().algebraic_numbers("0.909")?;
    /// let alpha = Parser::new().algebraic_numbers("0.691, 0.41")?;
    /// let curve: Shape = "(t, t^4 - 3t^2)".parse()?;
    /// let score = curve.score(&["0.707"], &z, &alpha, &Options::new().digits(3))?;
    /// assert_eq!(score.u_final().to_string(), "0.988");
    /// assert_eq!(score.gap().to_string(), "0.00000122");
    /// assert!(score.notes()[0].to_string().contains("0.707106781186548"));
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn score(
        &self,
        knots: &[impl AsRef<str>],
        z: &[FieldElement],
        alpha: &[FieldElement],
        options: &Options,
    ) -> Result<Score, Error> {
        let problems = scored_problems(self, options)?.into_iter().map(Arc::new).collect_vec();
        score_printed(self, &problems, knots, z, alpha)
    }
}

fn score_record(score: &Score) -> Record<'_> {
    let GivenMap { plans, z, alpha } = &score.map;
    let first = &plans[0].problem;
    let last = &plans[plans.len() - 1].problem;
    let mut entries =
        echo(&first.curve, [&first.curve.range[0], &last.curve.range[1]], &first.options);
    let map = vec![
        ("exact_knots", exact_knots(score.map.knots())),
        ("Z", texts(z)),
        ("alpha", texts(alpha)),
    ];
    entries.push(("map", Record::Map(map)));
    let shortfalls = Score::SHORTFALL_KEYS.into_iter().zip([&score.u_final, &score.u_optimal]);
    let shortfalls = shortfalls.filter_map(|(key, u)| Some((key, u.shortfall()?)));
    entries.extend(score.named().chain(shortfalls).map(|(key, x)| (key, Record::Real(x))));
    entries.extend(notes(score.notes()));
    Record::Map(entries)
}

json_form! {
    /// The score as one line of JSON. It carries the curve and the map, so it can be verified.
    Score: score => score_record(score);
}
