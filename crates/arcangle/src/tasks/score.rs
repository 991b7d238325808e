//! The uniformity of a map that somebody else found.

use std::sync::Arc;

use arcangle_algebra::RealAlgebraic;
use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::Knot;
use crate::algorithm::moments::Moments;
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::{Solution, sum, uniformity};
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::options::{Method, Options};
use crate::curve::segment::Curve;
use crate::number::certify::{certify, describe};
use crate::number::decimal::Decimal;
use crate::number::real::Real;
use crate::read::parser::Parser;
use crate::result::remarks::on_curve;
use crate::write::record::{Record, echo, json_form, notes};

/// What [`score`] proves about a given map.
#[derive(Clone, Debug)]
pub struct Score {
    pub(crate) problem: Arc<Problem>,
    /// The map's uniformity, the best one on its knots, and their difference.
    values: [Real; 3],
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
        let [low, high] =
            [self.value.clone() - &self.tolerance, self.value.clone() + &self.tolerance];
        exact.cmp_rational(&low).is_ge() && exact.cmp_rational(&high).is_le()
    }
}

/// The exact knots that the typed ones mean, with a note for each that is not taken literally.
fn read_knots(
    problem: &Problem,
    typed: &[Typed<'_>],
    notes: &mut Vec<Note>,
) -> Result<Vec<Knot>, Error> {
    let (variable, method) = (&problem.curve.variable, problem.options.method);
    let mut knots = typed.iter().map(|knot| Knot::plain(knot.value.clone())).collect_vec();
    let mut free = 0;
    for special in
        if method == Method::Radical { problem.ends_and_zeros() } else { problem.ends().into() }
    {
        // Of several matches, the one typed with the most digits is meant, and then the first.
        let matches = (free..typed.len()).filter(|&i| typed[i].matches(&special.value));
        let is_literal = |i: usize| special.value.cmp_rational(&typed[i].value).is_eq();
        let name = || {
            let what = if special.zero.is_some() {
                "the zero of the speed"
            } else {
                "the end of the domain"
            };
            format!("{what} at {variable} = {}", describe(&special.value))
        };
        match matches.min_by_key(|&i| (!is_literal(i), &typed[i].tolerance)) {
            Some(i) => {
                if !is_literal(i) {
                    notes.push(Note::new(
                        NoteKind::Knot,
                        format!("the knot {} is taken to mean {}", typed[i].text, name()),
                    ));
                }
                (knots[i], free) = (special, i + 1);
            }
            None if problem.ends().iter().any(|end| end.value == special.value) => {}
            None => {
                return Err(Error::invalid(format!("a knot is missing: {} must be one", name())));
            }
        }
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
    let knots = problem.complete(knots);
    match knots.iter().tuple_windows().find(|(a, b)| a.order(method) > 0 && b.order(method) > 0) {
        Some((a, b)) => {
            let [a, b] = [a, b].map(|knot| describe(&knot.value));
            Err(Error::invalid(format!(
                "the zeros at {variable} = {a} and {b} need another knot between them"
            )))
        }
        None => Ok(knots),
    }
}

/// The steps of Z, which may be given with or without its ends.
fn z_steps(z: &[Rational], pieces: usize) -> Result<Vec<Rational>, Error> {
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
    let step = |(a, b): (&Rational, &Rational)| match Rational::from(b - a) {
        step if step.is_positive() => Ok(step),
        _ => Err(Error::invalid(format!(
            "Z must rise strictly from 0 to 1, but {} is followed by {}",
            a.to_f64(),
            b.to_f64()
        ))),
    };
    all.iter().tuple_windows().map(step).collect()
}

/// Certifies the uniformity of the map with knots T, breakpoints Z and shape parameters α.
///
/// The knots are text, because their digits matter: a decimal that a zero of the speed rounds to
/// means that zero, and a [note](Score::notes) says so. T and Z may leave out their ends. The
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
    let problem = Arc::new(Problem::of_curve(curve, options)?);
    let limits = &options.limits;
    limits.check(Limit::Pieces, knots.len().saturating_sub(1), "the number of pieces")?;
    limits.check_result(knots.len(), options.digits)?;
    let parser = Parser::new().limits(limits.clone());
    let typed: Vec<_> =
        knots.iter().map(|text| Typed::new(text.as_ref(), &parser)).try_collect()?;
    let mut notes = on_curve(&problem);
    let knots = read_knots(&problem, &typed, &mut notes)?;
    let pieces = knots.len() - 1;
    let steps = z_steps(z, pieces)?;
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
    Ok(Score { problem, values, notes })
}

fn score_record(score: &Score) -> Record<'_> {
    let mut entries = echo(&score.problem.curve, &score.problem.options);
    entries.extend(
        [("u_final", score.u_final()), ("u_optimal", score.u_optimal()), ("gap", score.gap())]
            .map(|(key, x)| (key, Record::Real(x))),
    );
    entries.extend(notes(score.notes()));
    Record::Map(entries)
}

json_form! {
    /// The score as one line of JSON.
    Score: score => score_record(score);
}
