//! The zero of the speed that a rounded anchor stands for.
//!
//! Beside an anchor that misses the zero by any amount, ∫W² is infinite. So, as with a knot, a
//! decimal that a zero rounds to means that zero.

use std::cmp::Ordering;

use arcangle_algebra::FieldElement;
use itertools::Itertools;
use rug::Rational;

use crate::base::error::Error;
use crate::base::side::Side;
use crate::curve::chart::{Chart, Turn};
use crate::curve::shape::Shape;
use crate::number::decimal::Decimal;
use crate::read::formula::evaluator::Summand;
use crate::read::map::piece::{Piece, inverse};
use crate::result::solve::typed_knots::{MEANING_DIGITS, half_unit};
use crate::tasks::score::map::branch::Branch;
use crate::tasks::score::map::course::Course;
use crate::tasks::score::map::point::{Order, Point};

/// A fraction that is a short decimal counts as a rounding to this many digits, as in our scripts.
const SCRIPT_DIGITS: u32 = 15;

/// The values of t that round to an anchor, in the variable of a chart.
pub(super) struct Window {
    pub(super) chart: Chart,
    ends: [Point; 2],
}

/// The decimal as which the first term of this size was typed. No factor, radicand or exponent counts.
fn typed<'p>(mut terms: impl Iterator<Item = &'p Summand>, x: &Rational) -> Option<&'p Decimal> {
    terms.find(|term| term.size == *x.as_abs())?.decimal.as_ref()
}

/// The numbers that round to x. A system may have made a fraction of a long decimal. The terms of
/// a chart's variable are the innermost ones, and those of t the outermost.
fn roundings<'p>(
    terms: impl Iterator<Item = &'p Summand>,
    x: &FieldElement,
) -> Option<[Rational; 2]> {
    let x = x.as_rational()?;
    let untyped = || {
        let is_long = half_unit(x, MEANING_DIGITS) == half_unit(x, 0);
        half_unit(x, if is_long { 0 } else { SCRIPT_DIGITS })
    };
    let tolerance = typed(terms, x).map(|decimal| decimal.unit() / 2u32).or_else(untyped)?;
    Some([Rational::from(x - &tolerance), tolerance + x])
}

/// The window of an anchor under an arctangent. The middle may be rounded too, as π/2 is in C.
fn turned_window(piece: &Piece, turn: &Turn, x: &FieldElement) -> Window {
    let places = roundings(piece.summands.iter().rev(), x)
        .map_or([x.clone(), x.clone()], |ends| ends.map(Into::into));
    let middle = turn.middle.as_rational().and_then(|middle| typed(piece.summands.iter(), middle));
    // The shortest decimal of a double can be some units from the number that it stands for.
    let slack =
        middle.map(|x| if x.length() < SCRIPT_DIGITS { x.unit() / 2u32 } else { x.unit() * 10u32 });
    let end = |side: Side| {
        let slack = slack.clone().unwrap_or_default() * [-1i32, 1][side];
        let mut turn = turn.clone();
        turn.middle.algebraic = &turn.middle.algebraic + &slack.into();
        Point::angle(&turn, places[side].to_algebraic())
    };
    Window { chart: Chart::Identity, ends: Side::BOTH.map(end) }
}

/// The window of an anchor in the variable of a half line.
fn half_line_window(piece: &Piece, chart: &Chart, t: &FieldElement) -> Option<Window> {
    let Chart::HalfLine { direction, .. } = chart else { return None };
    let argument = chart.argument().ok()?;
    let ends = roundings(piece.summands.iter().rev(), &inverse(&argument).ok()?.eval(t).ok()?)?;
    let [low, high] = ends.map(|x| {
        let is_on_chart = x.clone() * direction < 1;
        argument.eval(&x.into()).ok().filter(|_| is_on_chart).map(|t| Point::Exact(t.into()))
    });
    Some(Window { chart: chart.clone(), ends: [low?, high?] })
}

/// The ways in which an anchor may have been rounded: in t, in the parameter of its segment, which
/// has this offset, or in the variable of a chart.
pub(super) fn windows(branch: &Branch, shape: &Shape, offset: &FieldElement) -> Vec<Window> {
    let piece = &*branch.piece;
    let anchor = branch.exact_value(&0.into());
    let Some(anchor) = anchor.as_ref().and_then(|anchor| anchor.as_algebraic()) else {
        return Vec::new();
    };
    if let Some(turn) = &piece.turn {
        return vec![turned_window(piece, turn, anchor)];
    }
    let shifted = |offset: &FieldElement| {
        let ends = roundings(piece.summands.iter(), &(anchor - offset))?;
        let ends = ends.map(|end| Point::Exact((&FieldElement::from(end) + offset).into()));
        Some(Window { chart: Chart::Identity, ends })
    };
    let charts = shape.segments.iter().take(2).map(|segment| &segment.chart);
    let on_charts = charts.filter_map(|chart| half_line_window(piece, chart, anchor));
    on_charts.chain([offset, &0.into()].into_iter().dedup().filter_map(shifted)).collect()
}

impl Window {
    /// The zero in it that is nearest to the anchor. The speed must vanish on this side of it.
    pub(super) fn zero(
        &self,
        anchor: &Point,
        side: Side,
        course: &Course,
        order: &Order,
    ) -> Result<Option<Point>, Error> {
        let position = course.locate(anchor, order)?;
        let all = course.indices();
        let first_zero = |indices: &mut dyn Iterator<Item = i64>, end: Side| {
            let beyond = [Ordering::Less, Ordering::Greater][end];
            for mark in indices.map(|index| course.mark(index)) {
                if order.compare(&mark.point, &self.ends[end])? == beyond {
                    break;
                } else if mark.multiplicity[side] > 0 && !mark.is_pole {
                    return Ok(Some(mark.point));
                }
            }
            Ok::<_, Error>(None)
        };
        let below = first_zero(&mut (all.start..=position.below).rev(), Side::Left)?;
        let above = first_zero(&mut (position.above..all.end), Side::Right)?;
        let (Some(low), Some(high)) = (&below, &above) else { return Ok(below.or(above)) };
        let excess = |bits| low.to_ball(bits) + high.to_ball(bits) - anchor.to_ball(bits).shift(1);
        Ok(if order.sign(excess)? == Some(Ordering::Less) { above } else { below })
    }
}
