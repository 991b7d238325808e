//! From a map with rational pieces to a NURBS, with as many digits as it needs.

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::options::SpeedKind;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, Retry, certify};
use crate::number::decimal::bits_of_digits;
use crate::number::real::Real;
use crate::write::nurbs::curve::Nurbs;
use crate::write::nurbs::drift::{Drift, SpeedChoice, upper};
use crate::write::nurbs::net::Net;
use crate::write::nurbs::spans::{Projective, RationalPiece};

/// No number has fewer digits than those that tell any two doubles apart.
const LEAST_DIGITS: u32 = 17;

/// Whatever a map promises, printing moves its speed by this many bits less than the greatest speed.
const PRINTED_BITS: u32 = 30;

/// The same for doubles, which cannot be given more digits.
const DOUBLE_BITS: u32 = 13;

/// A promise that a drift this many bits below the first digits still breaks has no margin.
const MARGIN_BITS: u32 = 200;

/// The numbers get at most this many digits beyond the first guess.
const MOST_FURTHER_DIGITS: u32 = 5000;

/// A map whose pieces are rational, with what it promises.
pub(crate) trait RationalMap {
    fn shape(&self) -> &Shape;

    /// One for each segment.
    fn problems(&self) -> Vec<&Problem>;

    /// The digits to start with.
    fn digits(&self) -> u32;

    /// The guard bits to start with.
    fn guard(&self) -> u32;

    /// The pieces that take a share of z, in order. Fails if one is not rational.
    fn pieces(&self, attempt: &Attempt<'_>) -> Result<Vec<RationalPiece>, Retry>;

    /// Whether a curve within this drift of p∘r is proved to keep the promise.
    fn allows(&self, drift: &Drift) -> Result<bool, Error>;

    /// What breaking the promise is, as in "would miss its target".
    fn breach(&self) -> &'static str;
}

/// Which connected part of the curve each segment lies on.
fn components(shape: &Shape) -> Result<Vec<usize>, Error> {
    let mut components = vec![0];
    for i in 1..shape.segments.len() {
        components.push(components[i - 1] + usize::from(shape.jumps_before(i)?));
    }
    Ok(components)
}

/// Refuses a map that passes over some of the curve.
fn check_whole(
    problems: &[&Problem],
    components: &[usize],
    pieces: &[RationalPiece],
) -> Result<(), Error> {
    for (i, problem) in problems.iter().enumerate() {
        if pieces.binary_search_by_key(&i, |piece| piece.segment).is_ok() {
            continue;
        } else if !problem.is_point() {
            return Err(Error::invalid(format!(
                "segment {i} is straight and takes no share of z, so a NURBS would leave it out; use `--speed blend` or `--speed length`"
            )));
        }
        if pieces.binary_search_by_key(&components[i], |piece| components[piece.segment]).is_err() {
            return Err(Error::invalid(format!(
                "segment {i} is a point by itself and takes no share of z, so a NURBS would leave it out; remove it from the path"
            )));
        }
    }
    Ok(())
}

/// A decimal of two digits that is no less than a bound. Rounding takes away at most a twentieth.
fn rounded_up(bound: &Ball) -> Real {
    let raised = Ball::from_rational(&(upper(bound).unwrap_or_default() * 17u32 / 16u32), 64);
    Real::exact(Real::from_ball(&raised, 2).map(|x| x.mid).unwrap_or_default())
}

/// One rounding of p∘r.
struct Draft {
    degree: usize,
    net: Net,
    as_printed: Option<Drift>,
    in_doubles: Option<Drift>,
}

/// What does not depend on the digits.
struct Exporter<'a, M> {
    map: &'a M,
    problems: Vec<&'a Problem>,
    segments: Vec<Projective<'a>>,
    components: Vec<usize>,
}

impl<M: RationalMap> Exporter<'_, M> {
    /// The map's own speed. A straight curve has no turning to keep, so it keeps its length instead.
    fn speed(&self) -> SpeedChoice<'_> {
        let options = &self.problems[0].options;
        let is_straight = self.problems.iter().all(|problem| problem.speed.is_zero());
        let kind = if is_straight { SpeedKind::Length } else { options.speed };
        SpeedChoice { kind, radius: options.radius.as_ref() }
    }

    fn draft(&self, attempt: &Attempt<'_>) -> Result<Draft, Retry> {
        let Attempt { context, options, .. } = attempt;
        let pieces = self.map.pieces(attempt)?;
        check_whole(&self.problems, &self.components, &pieces)?;
        let degree_on = |piece: &RationalPiece| {
            self.segments[piece.segment].degree() * piece.numerator.degree()
        };
        let degree = pieces.iter().map(degree_on).fold(1, usize::max);
        options.limits.check(Limit::Degree, degree, "the degree of the NURBS")?;
        let numbers = (degree + 1) * (self.map.shape().dimension() + 2);
        let check_size = |spans: usize| {
            let bytes = (spans * numbers).saturating_mul(attempt.digits() as usize + 8);
            options.limits.check(Limit::ResultBytes, bytes, "the number of bytes in the NURBS")
        };
        check_size(pieces.len())?;

        let segments = &self.segments;
        let compose = |i: usize| segments[pieces[i].segment].spans(&pieces[i], degree, attempt);
        let spans = context.map(pieces.len(), numbers * degree, compose)?.concat();
        check_size(spans.len())?;
        let net = Net::new(&spans, |i, j| self.components[i] != self.components[j], attempt)?;
        let envelopes = &net.envelopes;
        let count = envelopes.len();
        let as_printed = Drift::new(count, |i| envelopes[i].clone(), self.speed(), context)?;
        let in_doubles = Drift::new(count, |i| envelopes[i].with_doubles(), self.speed(), context)?;
        Ok(Draft { degree, net, as_printed, in_doubles })
    }

    fn accepts(&self, drift: &Drift, bits: u32) -> Result<bool, Error> {
        Ok(drift.is_below(bits) && self.map.allows(drift)?)
    }

    fn finish(&self, draft: Draft, as_printed: &Drift) -> Result<Nurbs, Error> {
        let distance = rounded_up(&as_printed.distance);
        let mut notes = vec![Note::new(
            NoteKind::Rounded,
            format!("as it is printed, the NURBS is within {distance} of the curve"),
        )];
        let too_coarse = |effect: &str| {
            Err(Error::invalid(format!(
                "in doubles this NURBS {effect}; its JSON has the digits that it needs"
            )))
        };
        let in_doubles = match draft.in_doubles.filter(|drift| drift.is_below(DOUBLE_BITS)) {
            None => too_coarse("may lose its shape or its speed"),
            Some(drift) if self.map.allows(&drift)? => Ok(rounded_up(&drift.distance)),
            Some(_) => too_coarse(&format!("may {}", self.map.breach())),
        };
        if let Err(error) = &in_doubles {
            notes.push(Note::new(NoteKind::Digits, error.to_string()));
        }
        let repeated =
            "has a knot that is repeated once more than the degree, which not every program takes";
        if self.components.last() != Some(&0) {
            notes.push(Note::new(NoteKind::Gap, format!("at each gap, the NURBS {repeated}")));
        }
        if draft.net.restarts > 0 {
            let text =
                format!("to keep its weights within the range of doubles, the NURBS {repeated}");
            notes.push(Note::new(NoteKind::Jump, text));
        }
        let Net { knots, points, weights, .. } = draft.net;
        Ok(Nurbs { degree: draft.degree, knots, points, weights, distance, in_doubles, notes })
    }
}

/// p∘r as a NURBS, in the first rounding that keeps the map's promise.
///
/// The drift tends to zero as the digits grow, so that ends unless the promise has no margin.
pub(crate) fn export(map: &impl RationalMap) -> Result<Nurbs, Error> {
    let problems = map.problems();
    let options = &problems[0].options;
    let segments = problems.iter().map(|problem| Projective::new(problem)).try_collect()?;
    let exporter = Exporter { map, problems, segments, components: components(map.shape())? };
    let first = map.digits().max(LEAST_DIGITS);
    let mut further = 0;
    while further <= MOST_FURTHER_DIGITS {
        let draft =
            certify(options, first + further, map.guard(), |attempt| exporter.draft(attempt))?;
        if let Some(drift) = draft.as_printed.clone() {
            if exporter.accepts(&drift, PRINTED_BITS)? {
                return exporter.finish(draft, &drift);
            } else if drift.is_below(bits_of_digits(first.into()) as u32 + MARGIN_BITS) {
                break;
            }
        }
        further = 2 * further + 4;
    }
    Err(Error::invalid(format!(
        "however its numbers are rounded, this NURBS may lose its shape or {}",
        map.breach()
    )))
}
