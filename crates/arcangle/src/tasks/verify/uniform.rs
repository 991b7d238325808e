//! Verifying a uniform map: its pieces join up, and its speed is proved afresh from its printed numbers.

use arcangle_integrate::Ball;
use itertools::{Itertools, izip};
use rug::float::Round;
use rug::{Float, Rational};

use crate::algorithm::moments::Piece;
use crate::algorithm::plan::Plan;
use crate::base::error::Error;
use crate::base::note::NoteKind;
use crate::base::options::Options;
use crate::base::side::Side;
use crate::base::work;
use crate::number::certify::{Attempt, Retry, certify};
use crate::number::decimal::exact_text;
use crate::read::json::{Json, Object};
use crate::tasks::measure::ExactMeasure;
use crate::tasks::uniform::accuracy::digits_of;
use crate::tasks::uniform::bound::{PieceSpeed, SpeedError};
use crate::tasks::uniform::json::{Fault, MARK, read_map};
use crate::tasks::uniform::map::{PolynomialPiece, UniformMap};
use crate::tasks::verify::judge::Judge;
use crate::tasks::verify::report::Verification;
use crate::tasks::verify::route::Recomputation;
use crate::tasks::verify::verdict::Verdict;

/// The claim that the pieces make a map.
const JOINED: &str = "continuous from end to end";

/// Balls have this many digits more than the claimed error.
const SPARE_DIGITS: u32 = 12;

/// What is proved of the greatest error of the speed, over all pieces.
struct Worst {
    least: Rational,
    /// `None` if some piece has no bound.
    most: Option<Rational>,
}

/// The error of one piece, both with its exact ends and with its printed ones.
fn piece_error(
    map: &UniformMap,
    piece: &PolynomialPiece,
    mu: &Ball,
    attempt: &Attempt<'_>,
) -> Result<Option<SpeedError>, Error> {
    let ball = |x: &Rational| Ball::from_rational(x, attempt.precision());
    let knots = map.knots(piece);
    let x = knots.map(|knot| knot.value.to_ball(attempt.precision()));
    let plan = Plan::new(map.plans[piece.segment].problem.clone(), knots.map(Clone::clone));
    let anchored = Piece::new(&plan, &x, 0);
    let slack = (ball(&piece.x[Side::Left]) - &x[Side::Left])
        .hull(&(ball(&piece.x[Side::Right]) - &x[Side::Right]))
        / anchored.step();
    let mean = mu * ball(&Rational::from(&piece.z[Side::Right] - &piece.z[Side::Left]));
    let over_v = piece.coefficients.iter().map(ball).collect_vec();
    let bits = i64::from(attempt.precision() - attempt.guard() / 2);
    Ok(PieceSpeed::new(&anchored, &plan.problem.speed)?.error(&over_v, &mean, &slack, bits))
}

/// Bounds the error. The precision rises until the claim is decided, or to the last resort.
fn worst_error(
    map: &UniformMap,
    measure: &ExactMeasure,
    claimed: &Rational,
) -> Result<Worst, Error> {
    let digits = digits_of(claimed.max(&(map.error.clone() >> 32))) as u32 + SPARE_DIGITS;
    let longest_end =
        map.pieces.iter().flat_map(|piece| &piece.x).map(|x| x.denom().significant_bits()).max();
    let guard = measure.guard + longest_end.unwrap_or(0);
    certify(map.options(), digits, guard, |attempt| {
        let balls = measure.balls(attempt)?;
        let errors = attempt.context.map(map.pieces.len(), work::SOLVING_A_SEGMENT, |i| {
            piece_error(map, &map.pieces[i], balls.total(), attempt)
        })?;
        let least = errors.iter().flatten().filter_map(|error| Some(error.least.bounds()?.0)).max();
        let most = errors
            .iter()
            .map(|error| Some(error.as_ref()?.most.bounds()?.1))
            .collect::<Option<Vec<_>>>();
        let worst = Worst {
            least: least.unwrap_or_default(),
            most: most.and_then(|most| most.into_iter().max()),
        };
        if worst.keeps(claimed).is_some() || attempt.is_last_resort() {
            Ok(worst)
        } else {
            Err(Retry::TooWide)
        }
    })
}

impl Worst {
    /// Whether the error is at most this. `None` means that it cannot be told.
    fn keeps(&self, bound: &Rational) -> Option<bool> {
        match &self.most {
            Some(most) if most <= bound => Some(true),
            _ => (self.least > *bound).then_some(false),
        }
    }

    /// The one of its two bounds that bears on a verdict, with a few digits.
    fn describe(&self, holds: Option<bool>) -> String {
        let decimal = |x: &Rational, round| {
            Float::with_val_round(64, x, round).0.to_string_radix_round(10, Some(3), round)
        };
        match (&self.most, holds) {
            (_, Some(false)) => format!("at least {}", decimal(&self.least, Round::Down)),
            (Some(most), _) => format!("at most {}", decimal(most, Round::Up)),
            (None, _) => "not bounded".into(),
        }
    }
}

/// Judges the file of a uniform map. Of `base`, only the limits and the cancel flag are used.
pub(super) fn verify_uniform(object: &Object<'_>, base: &Options) -> Result<Verification, Error> {
    let mut judge = Judge::new(base, true);
    let map = match read_map(object, base) {
        Ok(map) => map,
        Err(Fault::Unreadable(error)) => return Err(error),
        Err(Fault::Flaw(text)) => {
            judge.add_exact("pieces", JOINED, text, false);
            return judge.finish();
        }
    };
    judge.add_exact("pieces", JOINED, JOINED, true);
    for (segment, curve) in izip!(object.require("segments", Json::list)?, &map.shape.segments) {
        judge.chart(&segment.object()?, curve)?;
    }
    let highest = map.pieces.iter().map(|piece| piece.coefficients.len()).max().unwrap_or(0);
    judge.add_exact(
        "order",
        format!("at most {}", map.order),
        highest,
        highest <= map.order as usize,
    );

    judge.standard.digits = Some(map.options().digits);
    let recomputation =
        Recomputation::new(map.options().clone(), judge.most_digits(object)?, true)?;
    let measure = recomputation.measure(&map.shape)?;
    judge.note(
        NoteKind::Route,
        "μ is recomputed by another integrator, and each piece's speed is bounded afresh",
    );
    judge.real(object, "mu", || Ok(measure.total.clone()))?;
    judge.close_digits();

    let (claimed, _) = map.speed_error.bounds();
    let worst = if measure.problems().iter().all(|problem| problem.speed.is_zero()) {
        // Nothing turns, so no speed shows that a piece rises. An affine one does.
        let is_affine = map.pieces.iter().all(|piece| piece.coefficients == [1]);
        Worst { least: Rational::new(), most: is_affine.then(Rational::new) }
    } else {
        worst_error(&map, &measure, (&claimed).min(&map.error))?
    };
    for (figure, bound) in [(MARK, &claimed), ("error", &map.error)] {
        let holds = worst.keeps(bound);
        judge.add(figure, exact_text(bound), worst.describe(holds), Verdict::of_statement(holds));
    }
    judge.finish()
}
