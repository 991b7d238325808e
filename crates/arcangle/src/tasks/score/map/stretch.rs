//! Cutting a piece into the stretches on which it rises, falls or stands still.

use std::cmp::Ordering;
use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldPoly, RealAlgebraic};
use arcangle_integrate::{Ball, BallPoly};
use itertools::{Itertools, izip};

use crate::algorithm::knots::between;
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limit;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, EXACT_GUARD, Retry, certify};
use crate::number::real::Real;
use crate::read::map::piece::{Piece, inverse};
use crate::tasks::score::map::branch::Branch;
use crate::tasks::score::map::point::{Order, Point};

/// A value of z.
#[derive(Clone, Debug)]
pub(super) enum Input {
    Exact(FieldElement),
    /// The one strictly inside this piece at which its root is v.
    Inner {
        piece: Arc<Piece>,
        v: RealAlgebraic,
    },
}

impl Input {
    fn at(piece: &Arc<Piece>, v: &RealAlgebraic) -> Result<Self, Error> {
        let Some(v) = v.as_rational() else {
            return Ok(Self::Inner { piece: Arc::clone(piece), v: v.clone() });
        };
        let power = FieldPoly::variable().pow(piece.order).eval(&v.into());
        Ok(Self::Exact(inverse(&piece.radicand)?.eval(&power)?))
    }

    pub(super) fn round(&self, attempt: &Attempt<'_>) -> Result<Real, Retry> {
        match self {
            Self::Exact(z) => attempt.round_element(z),
            Self::Inner { piece, v } => {
                let power = Ball::from_algebraic(v, attempt.precision()).pow(piece.order);
                let z = inverse(&piece.radicand)?;
                let at = |p| BallPoly::from_field_poly(p, attempt.precision()).eval(&power);
                attempt.round(&(at(z.numerator()) / at(z.denominator())))
            }
        }
    }

    /// The value for a message.
    pub(super) fn describe(&self, options: &Options) -> String {
        let rounded = certify(options, 15, EXACT_GUARD, |attempt| self.round(attempt));
        rounded.map_or("?".into(), |z| z.to_string())
    }
}

/// One end of a stretch.
#[derive(Clone, Debug)]
pub(super) struct Station {
    pub(super) z: Input,
    pub(super) v: RealAlgebraic,
    pub(super) t: Point,
    /// The multiplicity of v as a root of the Wronskian.
    pub(super) flatness: u32,
}

/// A part of a piece on which t is strictly monotone, or is constant.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub(super) branch: Arc<Branch>,
    /// In the order of z.
    pub(super) ends: [Station; 2],
    /// The sign of dt/dz.
    pub(super) slope: Ordering,
}

impl Station {
    /// Whether it is the anchor of this piece.
    pub(super) fn is_anchor(&self, piece: &Piece) -> bool {
        piece.order > 1 && self.v.as_rational().is_some_and(|v| v.is_zero())
    }
}

/// v at a z of the piece.
fn root_at(piece: &Piece, z: &FieldElement, options: &Options) -> Result<RealAlgebraic, Error> {
    let power = piece.radicand.eval(z)?;
    if piece.order == 1 || power.is_zero() || power == 1.into() {
        return Ok(power.to_algebraic());
    }
    options.limits.check_norm(piece.order.into(), power.field_degree() as u64)?;
    let equation = &FieldPoly::variable().pow(piece.order) - &power.into();
    let root = options.root_finder().field_roots(&equation)?.pop();
    Ok(root.ok_or(arcangle_algebra::Error::NotReal)?.into_value())
}

/// A root of a polynomial.
struct Root {
    v: RealAlgebraic,
    multiplicity: u32,
}

/// The roots of p from `low` to `high`, with those ends.
fn roots(
    p: &FieldPoly,
    [low, high]: [&RealAlgebraic; 2],
    options: &Options,
) -> Result<Vec<Root>, Error> {
    if p.is_constant() {
        return Ok(Vec::new());
    }
    let [outer_low, outer_high] = [low.bounds().0, high.bounds().1];
    let width = (&outer_high - &outer_low).into();
    options.limits.check_domain([&outer_low, &outer_high], &width, p.degree())?;
    let roots = options.root_finder().field_roots_in(p, &outer_low, &outer_high)?.into_iter();
    let roots = roots.map(|root| Root { multiplicity: root.multiplicity(), v: root.into_value() });
    Ok(roots.filter(|root| *low <= root.v && root.v <= *high).collect())
}

/// The sign of a piece's scale.
fn scale_sign(piece: &Piece, order: &Order) -> Result<Ordering, Error> {
    match piece.scale.to_parameter() {
        Some(scale) => Ok(scale.cmp(&Parameter::default())),
        None => Ok(order.sign(|bits| piece.scale.to_ball(bits))?.unwrap_or(Ordering::Equal)),
    }
}

/// The stretches of a piece, in the order of z. Fails at a pole inside it.
pub(super) fn stretches(branch: &Arc<Branch>, order: &Order) -> Result<Vec<Stretch>, Error> {
    let options = &order.options;
    let piece = &branch.piece;
    let scale = scale_sign(piece, order)?;
    let [first, last] = piece.range.each_ref().map(|z| root_at(piece, z, options));
    let [first, last] = [first?, last?];
    let v_slope = last.cmp(&first);
    let range = if v_slope.is_gt() { [&first, &last] } else { [&last, &first] };
    let poles = roots(piece.function.denominator(), range, options)?;
    if let Some(pole) = poles.iter().find(|pole| !range.contains(&&pole.v)) {
        let z = Input::at(piece, &pole.v)?.describe(options);
        return Err(Error::new(ErrorKind::Pole, format!("the map has a pole at z = {z}")));
    }
    let mut turns = roots(&branch.wronskian, range, options)?;
    options.limits.check(Limit::Pieces, turns.len(), "the number of turning points")?;
    if v_slope.is_lt() {
        turns.reverse();
    }
    let inner = turns.iter().map(|turn| &turn.v).filter(|v| !range.contains(v));
    let places = [&first].into_iter().chain(inner).chain([&last]).collect_vec();

    let station = |i: usize, side: Side, slope: Ordering| {
        let v = places[i];
        let z = match i {
            0 => Input::Exact(piece.range[Side::Left].clone()),
            _ if i + 1 == places.len() => Input::Exact(piece.range[Side::Right].clone()),
            _ => Input::at(piece, v)?,
        };
        let infinity = slope as i32 * [-1, 1][side];
        let t = match &piece.turn {
            _ if poles.iter().all(|pole| pole.v != *v) => branch.point(v),
            Some(turn) => Point::eighths(turn, 2 * infinity),
            None => Point::Exact(Parameter { infinity, ..Parameter::default() }),
        };
        let flatness = turns.iter().find(|turn| turn.v == *v).map_or(0, |turn| turn.multiplicity);
        Ok::<_, Error>(Station { z, v: v.clone(), t, flatness })
    };
    let mut stretches = Vec::new();
    for (i, (a, b)) in izip!(0.., places.iter().tuple_windows()) {
        let inside = between(&(*a.min(b)).clone().into(), &(*a.max(b)).clone().into());
        let signs = [branch.wronskian.sign_at(&inside), scale, v_slope];
        let slope = signs.iter().map(|&sign| sign as i32).product::<i32>().cmp(&0);
        let ends = [station(i, Side::Left, slope)?, station(i + 1, Side::Right, slope)?];
        stretches.push(Stretch { branch: Arc::clone(branch), ends, slope });
    }
    Ok(stretches)
}
