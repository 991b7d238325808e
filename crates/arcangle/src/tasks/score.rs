//! The uniformity of a map that somebody else found.

use std::sync::Arc;

use arcangle_algebra::RealAlgebraic;
use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::{Knot, is_within};
use crate::algorithm::moments::Moments;
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::{Solution, sum, uniformity};
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::Note;
use crate::base::options::{Method, Options};
use crate::curve::segment::Curve;
use crate::number::certify::{certify, describe};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::read::parser::Parser;
use crate::result::remarks::{name_point, on_curve, on_meaning};
use crate::write::record::{Record, echo, exact_knots, json_form, notes, texts};

/// The keys in JSON of a score's figures.
pub(crate) const SCORE_KEYS: [&str; 3] = ["u_final", "u_optimal", "gap"];

/// What [`score`] proves about a given map.
#[derive(Clone, Debug)]
pub struct Score {
    pub(crate) problem: Arc<Problem>,
    pub(crate) knots: Vec<Knot>,
    /// With its ends.
    z: Vec<Rational>,
    alpha: Vec<Rational>,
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
struct Typed<'a> {
    text: &'a str,
    value: Rational,
    /// Half a unit in the last place of a decimal, and 0 for an integer or a fraction.
    tolerance: Rational,
}

impl<'a> Typed<'a> {
    fn new(text: &'a str, parser: &Parser) -> Result<Self, Error> {
        let decimal: Option<Decimal> =
            parser.decimal(text).ok().filter(|_| text.contains(['.', 'e', 'E']));
        let (value, tolerance) = match decimal {
            Some(decimal) => (decimal.to_rational(), decimal.unit() / 2u32),
            None => (parser.number(text)?, Rational::new()),
        };
        Ok(Self { text: text.trim(), value, tolerance })
    }

    fn matches(&self, exact: &RealAlgebraic) -> bool {
        is_within(exact, &self.value, &self.tolerance)
    }
}

/// The first and the last typed knot, each if it stands for that end of the domain.
///
/// A rounded end outside the domain can mean nothing else. One inside is a knot of its own, unless
/// it has two digits or more and the map has no piece for it.
fn rounded_ends(problem: &Problem, typed: &[Typed<'_>], pieces: usize) -> Vec<(usize, Knot)> {
    let [a, b] = &problem.curve.domain;
    let is_inside = |knot: &Typed<'_>| *a < knot.value && knot.value < *b;
    let places = [0, typed.len().saturating_sub(1)].into_iter().zip(problem.ends());
    let matching =
        places.filter(|(i, end)| typed.get(*i).is_some_and(|knot| knot.matches(&end.value)));
    let (inside, mut ends): (Vec<_>, Vec<_>) = matching.partition(|(i, _)| is_inside(&typed[*i]));
    let surplus = (typed.iter().filter(|knot| is_inside(knot)).count() + 1).saturating_sub(pieces);
    let inside = inside
        .into_iter()
        .filter(|(i, _)| *typed[*i].value.as_abs() >= typed[*i].tolerance.clone() * 20u32);
    ends.extend(inside.sorted_by_key(|(i, _)| &typed[*i].tolerance).take(surplus));
    ends
}

/// The exact knots that the typed ones mean, with a note for each that is not taken literally.
fn read_knots(
    problem: &Problem,
    typed: &[Typed<'_>],
    pieces: usize,
    notes: &mut Vec<Note>,
) -> Result<Vec<Knot>, Error> {
    let mut meanings = rounded_ends(problem, typed, pieces);
    let is_inner = |zero: &&Knot| problem.ends().iter().all(|end| end.value != zero.value);
    let mut free = 0;
    for zero in problem
        .zeros
        .iter()
        .filter(|zero| problem.options.method == Method::Radical && is_inner(zero))
    {
        // Of several matches, the one typed with the most digits is meant, and then the first.
        let matches = (free..typed.len())
            .filter(|&i| typed[i].matches(&zero.value) && meanings.iter().all(|(k, _)| *k != i));
        let i = matches
            .min_by_key(|&i| {
                (zero.value.cmp_rational(&typed[i].value).is_ne(), &typed[i].tolerance)
            })
            .ok_or_else(|| {
                Error::invalid(format!(
                    "a knot is missing: {} must be one",
                    name_point(problem, zero)
                ))
            })?;
        meanings.push((i, zero.clone()));
        free = i + 1;
    }
    let mut knots = typed.iter().map(|knot| Knot::plain(knot.value.clone())).collect_vec();
    for (i, point) in meanings.into_iter().sorted_by_key(|(i, _)| *i) {
        notes.extend(
            (point.value != knots[i].value).then(|| on_meaning(problem, typed[i].text, &point)),
        );
        knots[i] = point;
    }
    if let Some(i) = (1..knots.len()).find(|&i| knots[i - 1].value >= knots[i].value) {
        return Err(Error::invalid(format!(
            "the knots must rise strictly, but {} is followed by {}",
            typed[i - 1].text,
            typed[i].text
        )));
    }
    let [a, b] = &problem.curve.domain;
    if let Some(i) = knots
        .iter()
        .position(|knot| knot.value.cmp_rational(a).is_lt() || knot.value.cmp_rational(b).is_gt())
    {
        return Err(Error::invalid(format!(
            "the knot {} lies outside the domain [{a}, {b}]",
            typed[i].text
        )));
    }
    Ok(problem.complete(knots))
}

/// Z with its ends, which may be left out.
fn whole_z(z: &[Rational], pieces: usize) -> Result<Vec<Rational>, Error> {
    let all = match z {
        _ if z.len() + 1 == pieces => [&[0.into()], z, &[1.into()]].concat(),
        [first, .., last] if z.len() == pieces + 1 && *first == 0 && *last == 1 => z.to_vec(),
        _ if z.len() == pieces + 1 => return Err(Error::invalid("Z must start at 0 and end at 1")),
        _ => {
            return Err(Error::invalid(format!(
                "Z has {} values, but {pieces} pieces need {} with the ends",
                z.len(),
                pieces + 1
            )));
        }
    };
    match all.iter().tuple_windows().find(|(a, b)| a >= b) {
        Some((a, b)) => Err(Error::invalid(format!(
            "Z must rise strictly from 0 to 1, but {} is followed by {}",
            a.to_f64(),
            b.to_f64()
        ))),
        None => Ok(all),
    }
}

/// The problem that a score solves: of the options for a map, only the speed and the method apply.
pub(crate) fn scored_problem(curve: &Curve, options: &Options) -> Result<Problem, Error> {
    let Options { digits, speed, method, integrator, isolation, .. } = *options;
    Problem::of_curve(
        curve,
        &Options { digits, speed, method, integrator, isolation, ..options.fresh() },
    )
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
    let problem = scored_problem(curve, options)?;
    let limits = &options.limits;
    limits.check(Limit::Pieces, knots.len().saturating_sub(1), "the number of pieces")?;
    limits.check_result(knots.len(), options.digits)?;
    let parser = Parser::new().limits(limits.clone());
    let typed: Vec<_> =
        knots.iter().map(|text| Typed::new(text.as_ref(), &parser)).try_collect()?;
    let mut notes = on_curve(&problem);
    curve.refuse_knot_vector(&typed.iter().map(|knot| knot.value.clone()).collect_vec())?;
    let knots = read_knots(&problem, &typed, alpha.len(), &mut notes)?;
    Ok(Score { notes, ..score_on(problem, knots, z, alpha)? })
}

/// The score, without notes, on knots that are [complete](Problem::complete).
pub(crate) fn score_on(
    problem: Problem,
    knots: Vec<Knot>,
    z: &[Rational],
    alpha: &[Rational],
) -> Result<Score, Error> {
    let (options, pieces) = (&problem.options, knots.len() - 1);
    let is_radical = |knot: &Knot| knot.order(options.method) > 0;
    if let Some((a, b)) = knots.iter().tuple_windows().find(|(a, b)| is_radical(a) && is_radical(b))
    {
        let ([a, b], variable) =
            ([a, b].map(|knot| describe(&knot.value)), &problem.curve.variable);
        return Err(Error::invalid(format!(
            "the zeros at {variable} = {a} and {b} need another knot between them"
        )));
    }
    let z = whole_z(z, pieces)?;
    let steps = z.iter().tuple_windows().map(|(a, b)| Rational::from(b - a)).collect_vec();
    if alpha.len() != pieces {
        return Err(Error::invalid(format!(
            "alpha has {} values, but there are {pieces} pieces",
            alpha.len()
        )));
    }
    if let Some(bad) = alpha.iter().find(|&alpha| *alpha <= 0 || *alpha >= 1) {
        return Err(Error::invalid(format!(
            "each alpha must lie strictly between 0 and 1, but one is {}",
            bad.to_f64()
        )));
    }

    let values = certify(options, options.digits, problem.guard(pieces), |attempt| {
        let solution = Solution::optimal(&problem, &knots, attempt)?;
        // A piece adds (a/odds + b + c·odds)/Δz to η.
        let term = |(Moments { a, b, c, .. }, step, alpha): (&Moments, &Rational, &Rational)| {
            let [step, odds] = [step, &(alpha / Rational::from(1 - alpha))]
                .map(|x| Ball::from_rational(x, attempt.precision()));
            (a / &odds + b + c * odds) / step
        };
        let eta = sum(&itertools::izip!(&solution.moments, &steps, alpha).map(term).collect_vec());
        let (given, [_, _, best]) =
            (uniformity(&solution.mu, &eta.sqrt()), solution.uniformities());
        Ok([attempt.round(&given)?, attempt.round(&best)?, attempt.round_signed(&(best - given))?])
    })?;
    Ok(Score {
        problem: Arc::new(problem),
        knots,
        z,
        alpha: alpha.to_vec(),
        values,
        notes: Vec::new(),
    })
}

fn score_record(score: &Score) -> Record<'_> {
    let Problem { curve, options, .. } = &*score.problem;
    let mut entries = echo(curve, options);
    let map = vec![
        ("exact_knots", exact_knots(&score.knots, curve)),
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
