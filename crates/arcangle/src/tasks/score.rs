//! The uniformity of a map that somebody else found.

use std::sync::Arc;

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::joint::Plan;
use crate::algorithm::knots::{Knot, is_within};
use crate::algorithm::moments::Moments;
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::{Solution, sum, uniformity};
use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::base::note::Note;
use crate::base::options::{Method, Options};
use crate::base::parameter::{Parameter, compare_elements};
use crate::curve::rational::Curve;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::certify::certify;
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::number::site::Site;
use crate::read::parser::Parser;
use crate::result::remarks::{name_point, on_curve, on_meaning};
use crate::write::record::{Record, echo, exact_knot, json_form, notes, texts};

/// The keys in JSON of a score's figures.
pub(crate) const SCORE_KEYS: [&str; 3] = ["u_final", "u_optimal", "gap"];

/// What [`score`] proves about a given map.
#[derive(Clone, Debug)]
pub struct Score {
    /// One for each chart.
    pub(crate) plans: Vec<Plan>,
    /// With its ends.
    z: Vec<FieldElement>,
    alpha: Vec<FieldElement>,
    /// The map's uniformity, the best one on its knots, and their difference.
    pub(crate) values: [Real; 3],
    notes: Vec<Note>,
}

impl Score {
    /// The uniformity of p∘r under the given map.
    pub fn u_final(&self) -> &Real {
        &self.values[0]
    }

    /// The best uniformity of any Z and α on the same knots.
    pub fn u_optimal(&self) -> &Real {
        &self.values[1]
    }

    /// The best uniformity less the given map's.
    pub fn gap(&self) -> &Real {
        &self.values[2]
    }

    /// Which rounded knots were taken for exact points.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

/// A knot as typed.
#[derive(Clone)]
struct Typed<'a> {
    text: &'a str,
    value: Parameter,
    /// Half a unit in the last place of a decimal, and 0 for any other number.
    tolerance: Rational,
}

impl<'a> Typed<'a> {
    fn new(text: &'a str, parser: &Parser) -> Result<Self, Error> {
        let decimal: Option<Decimal> =
            parser.decimal(text).ok().filter(|_| text.contains(['.', 'e', 'E']));
        let (value, tolerance) = match decimal {
            Some(decimal) => (decimal.to_rational().into(), decimal.unit() / 2u32),
            None => (parser.parameter(text)?, Rational::new()),
        };
        Ok(Self { text: text.trim(), value, tolerance })
    }

    /// Whether it is this point of a curve, or a rounding of it.
    fn matches(&self, curve: &Segment, x: &Site) -> bool {
        match self.value.as_rational() {
            Some(value) => is_within(&|t| curve.compare(x, t), value, &self.tolerance),
            None => self.is(curve, x),
        }
    }

    fn is(&self, curve: &Segment, x: &Site) -> bool {
        matches!(curve.site(&self.value, &Limits::new()), Ok(Ok(site)) if site == *x)
    }
}

/// The first and the last typed knot, each if it stands for that end of the domain.
///
/// A rounded end outside the domain can mean nothing else. One inside is a knot of its own, unless
/// it has two digits or more and the map has a `surplus` of knots over its pieces.
fn rounded_ends(problem: &Problem, typed: &[Typed<'_>], surplus: &mut usize) -> Vec<(usize, Knot)> {
    let [a, b] = &problem.curve.range;
    let is_inside = |knot: &Typed<'_>| *a < knot.value && knot.value < *b;
    let places = [0, typed.len().saturating_sub(1)].into_iter().zip(problem.ends());
    let matching = places.filter(|(i, end)| {
        typed.get(*i).is_some_and(|knot| knot.matches(&problem.curve, &end.value))
    });
    let (inside, mut ends): (Vec<_>, Vec<_>) = matching.partition(|(i, _)| is_inside(&typed[*i]));
    let inside = inside.into_iter().filter(|(i, _)| {
        typed[*i]
            .value
            .as_rational()
            .is_some_and(|x| *x.as_abs() >= typed[*i].tolerance.clone() * 20u32)
    });
    let inside = inside.sorted_by_key(|(i, _)| &typed[*i].tolerance).take(*surplus).collect_vec();
    *surplus -= inside.len();
    ends.extend(inside);
    ends
}

/// The exact knots that the typed ones mean, with a note for each that is not taken literally.
fn read_knots(
    problem: &Problem,
    typed: &[Typed<'_>],
    surplus: &mut usize,
    notes: &mut Vec<Note>,
) -> Result<Vec<Knot>, Error> {
    let (curve, mut meanings) = (&problem.curve, rounded_ends(problem, typed, surplus));
    let is_inner = |zero: &&Knot| problem.ends().iter().all(|end| end.value != zero.value);
    let mut free = 0;
    for zero in problem
        .zeros
        .iter()
        .filter(|zero| problem.options.method == Method::Radical && is_inner(zero))
    {
        // Of several matches, the one typed with the most digits is meant, and then the first.
        let matches = (free..typed.len()).filter(|&i| {
            typed[i].matches(curve, &zero.value) && meanings.iter().all(|(k, _)| *k != i)
        });
        let i = matches
            .min_by_key(|&i| (!typed[i].is(curve, &zero.value), &typed[i].tolerance))
            .ok_or_else(|| {
                Error::invalid(format!(
                    "a knot is missing: {} must be one",
                    name_point(problem, zero)
                ))
            })?;
        meanings.push((i, zero.clone()));
        free = i + 1;
    }
    let mut knots = Vec::new();
    for (i, knot) in typed.iter().enumerate() {
        let Some((_, point)) = meanings.iter().find(|(k, _)| *k == i) else {
            let outside = |_| {
                Error::invalid(format!(
                    "the knot {} lies outside the domain {}",
                    knot.text,
                    curve.range_text()
                ))
            };
            knots.push(Knot::plain(
                curve.site(&knot.value, &problem.options.limits)?.map_err(outside)?,
            ));
            continue;
        };
        notes
            .extend((!knot.is(curve, &point.value)).then(|| on_meaning(problem, knot.text, point)));
        knots.push(point.clone());
    }
    if let Some(i) = (1..knots.len()).find(|&i| knots[i - 1].value >= knots[i].value) {
        return Err(Error::invalid(format!(
            "the knots must rise strictly, but {} is followed by {}",
            typed[i - 1].text,
            typed[i].text
        )));
    }
    Ok(problem.complete(knots))
}

/// Z with its ends, which may be left out.
fn whole_z(z: &[FieldElement], pieces: usize) -> Result<Vec<FieldElement>, Error> {
    let all = match z {
        _ if z.len() + 1 == pieces => [&[0.into()], z, &[1.into()]].concat(),
        [first, .., last] if z.len() == pieces + 1 && first.is_zero() && *last == 1.into() => {
            z.to_vec()
        }
        _ if z.len() == pieces + 1 => return Err(Error::invalid("Z must start at 0 and end at 1")),
        _ => {
            return Err(Error::invalid(format!(
                "Z has {} values, but {pieces} pieces need {} with the ends",
                z.len(),
                pieces + 1
            )));
        }
    };
    match all.iter().tuple_windows().find(|(a, b)| compare_elements(a, b).is_ge()) {
        Some((a, b)) => Err(Error::invalid(format!(
            "Z must rise strictly from 0 to 1, but {} is followed by {}",
            a.to_f64(),
            b.to_f64()
        ))),
        None => Ok(all),
    }
}

/// The problems that a score solves: of the options for a map, only the speed and the method apply.
pub(crate) fn scored_problems(
    shape: &Shape,
    options: &Options,
) -> Result<Vec<Arc<Problem>>, Error> {
    if !shape.is_one_formula() {
        return Err(Error::invalid("score takes a curve of one segment"));
    }
    let options = options.route().speed(options.speed).method(options.method);
    shape.segments.iter().map(|curve| Problem::of_curve(curve, &options).map(Arc::new)).collect()
}

/// Deals the typed knots out to the charts. Each boundary between two must be among them.
fn deal<'a>(
    problems: &[Arc<Problem>],
    mut typed: &[Typed<'a>],
    notes: &mut Vec<Note>,
) -> Result<Vec<Vec<Typed<'a>>>, Error> {
    let mut hands = Vec::new();
    for problem in &problems[..problems.len() - 1] {
        let (curve, [_, end]) = (&problem.curve, problem.ends());
        let matches = (0..typed.len()).filter(|&i| typed[i].matches(curve, &end.value));
        let i = matches
            .min_by_key(|&i| (!typed[i].is(curve, &end.value), &typed[i].tolerance))
            .ok_or_else(|| {
                Error::invalid(format!(
                    "a knot is missing: {} must be one",
                    name_point(problem, &end)
                ))
            })?;
        notes.extend(
            (!typed[i].is(curve, &end.value)).then(|| on_meaning(problem, typed[i].text, &end)),
        );
        hands.push(typed[..i].to_vec());
        typed = &typed[i + 1..];
    }
    hands.push(typed.to_vec());
    Ok(hands)
}

/// Certifies the uniformity of the map with knots T, breakpoints Z and shape parameters α.
///
/// The knots are text, because their digits matter: a decimal that a zero of the speed rounds to
/// means that zero, and a [note](Score::notes) says so. T and Z may leave out their ends, and the
/// number of α tells whether a knot near an end is that end. The
/// options' digits, speed, method, route and limits apply.
///
/// Fails if a zero is missing from the knots, or if the map is not admissible.
///
/// ```
/// use arcangle::{Options, Parser};
///
/// let (z, alpha) = (Parser::new().numbers("0.909")?, Parser::new().numbers("0.691, 0.41")?);
/// let score = arcangle::score(&"(t, t^4 - 3t^2)".parse()?, &["0.707"], &z, &alpha, &Options::new().digits(3))?;
/// assert_eq!((score.u_final().to_string(), score.gap().to_string()), ("0.988".into(), "0.00000122".into()));
/// assert!(score.notes()[0].to_string().contains("0.707106781186548"));
/// # Ok::<(), arcangle::Error>(())
/// ```
pub fn score(
    curve: &Curve,
    knots: &[impl AsRef<str>],
    z: &[Rational],
    alpha: &[Rational],
    options: &Options,
) -> Result<Score, Error> {
    let [z, alpha] = [z, alpha].map(|list| list.iter().map(Into::into).collect_vec());
    Shape::from(Segment::from(curve)).score(knots, &z, &alpha, options)
}

impl Shape {
    /// [The score](score) of a map for any formula. The knots are in the user's parameter, and
    /// include the boundaries between charts. Each piece is a Möbius map in its chart's variable.
    pub fn score(
        &self,
        knots: &[impl AsRef<str>],
        z: &[FieldElement],
        alpha: &[FieldElement],
        options: &Options,
    ) -> Result<Score, Error> {
        let (problems, limits) = (scored_problems(self, options)?, &options.limits);
        limits.check(Limit::Pieces, knots.len().saturating_sub(1), "the number of pieces")?;
        limits.check_result(knots.len(), options.digits)?;
        let parser = Parser::new().limits(limits.clone());
        let typed: Vec<_> =
            knots.iter().map(|text| Typed::new(text.as_ref(), &parser)).try_collect()?;
        self.segments[0]
            .formula
            .refuse_knot_vector(&typed.iter().map(|knot| knot.value.clone()).collect_vec())?;
        let on_chart = |(i, problem): (usize, &Arc<Problem>)| {
            on_curve(problem, [i > 0, i + 1 < problems.len()])
        };
        let (mut notes, (a, b)) =
            (problems.iter().enumerate().flat_map(on_chart).dedup().collect_vec(), self.domain());
        let inside = typed.iter().filter(|knot| *a < knot.value && knot.value < *b).count();
        let (mut surplus, mut plans) = ((inside + 1).saturating_sub(alpha.len()), Vec::new());
        for (typed, problem) in deal(&problems, &typed, &mut notes)?.into_iter().zip(problems) {
            plans.push(Plan {
                knots: read_knots(&problem, &typed, &mut surplus, &mut notes)?,
                problem,
            });
        }
        Ok(Score { notes, ..score_on(plans, z, alpha)? })
    }
}

/// The score, without notes, on knots that are [complete](Problem::complete).
pub(crate) fn score_on(
    plans: Vec<Plan>,
    z: &[FieldElement],
    alpha: &[FieldElement],
) -> Result<Score, Error> {
    let (options, pieces) =
        (&plans[0].problem.options, plans.iter().map(|plan| plan.knots.len() - 1).sum());
    z.iter().chain(alpha).try_for_each(|x| options.limits.check_element(x))?;
    let is_radical = |knot: &Knot| knot.order(options.method) > 0;
    for Plan { problem, knots } in &plans {
        if let Some((a, b)) =
            knots.iter().tuple_windows().find(|(a, b)| is_radical(a) && is_radical(b))
        {
            let (a, b) = (problem.curve.place(&a.value), problem.curve.describe(&b.value));
            return Err(Error::invalid(format!(
                "the zeros at {a} and {b} need another knot between them"
            )));
        }
    }
    let z = whole_z(z, pieces)?;
    if alpha.len() != pieces {
        return Err(Error::invalid(format!(
            "alpha has {} values, but there are {pieces} pieces",
            alpha.len()
        )));
    }
    if let Some(bad) = alpha.iter().find(|&alpha| alpha.sign().is_le() || *alpha >= 1.into()) {
        return Err(Error::invalid(format!(
            "each alpha must lie strictly between 0 and 1, but one is {}",
            bad.to_f64()
        )));
    }

    let values = certify(options, options.digits, plans[0].problem.guard(pieces), |attempt| {
        let solutions: Vec<_> = plans
            .iter()
            .map(|plan| Solution::optimal(&plan.problem, &plan.knots, attempt))
            .try_collect()?;
        let ball = |x: &FieldElement| Ball::from_element(x, attempt.precision());
        // A piece adds (a/odds + b + c·odds)/Δz to η.
        let term = |(Moments { a, b, c, .. }, (from, to), alpha): (&Moments, (_, _), _)| {
            let odds = ball(alpha) / ball(&(&FieldElement::from(1) - alpha));
            (a / &odds + b + c * odds) / (ball(to) - ball(from))
        };
        let moments = solutions.iter().flat_map(|x| &x.moments);
        let eta = sum(&itertools::izip!(moments, z.iter().tuple_windows(), alpha)
            .map(term)
            .collect_vec());
        let mu = sum(solutions.iter().map(|x| &x.mu));
        let [given, best] = [eta.sqrt(), sum(solutions.iter().map(|x| &x.mobius.root_eta))]
            .map(|root| uniformity(&mu, &root));
        Ok([attempt.round(&given)?, attempt.round(&best)?, attempt.round_signed(&(best - given))?])
    })?;
    Ok(Score { plans, z, alpha: alpha.to_vec(), values, notes: Vec::new() })
}

impl Score {
    /// The knots of all charts, each once.
    pub(crate) fn knots(&self) -> impl Iterator<Item = (&Site, &Segment)> {
        let each = self.plans.iter().enumerate();
        each.flat_map(|(i, plan)| {
            plan.knots[i.min(1)..].iter().map(|knot| (&knot.value, &plan.problem.curve))
        })
    }
}

fn score_record(score: &Score) -> Record<'_> {
    let [first, last] = [0, score.plans.len() - 1].map(|i| &score.plans[i].problem);
    let mut entries =
        echo(&first.curve, [&first.curve.range[0], &last.curve.range[1]], &first.options);
    let map = vec![
        (
            "exact_knots",
            Record::List(score.knots().map(|(x, curve)| exact_knot(x, curve)).collect()),
        ),
        ("Z", texts(&score.z)),
        ("alpha", texts(&score.alpha)),
    ];
    entries.push(("map", Record::Map(map)));
    entries.extend(SCORE_KEYS.into_iter().zip(score.values.iter().map(Record::Real)));
    entries.extend(notes(score.notes()));
    Record::Map(entries)
}

json_form! {
    /// The score as one line of JSON. It carries the curve and the map, so it can be verified.
    Score: score => score_record(score);
}
