//! Cutting a stretch at the curve's marks, into cells on which the new speed is analytic.

use std::cmp::Ordering;
use std::sync::Arc;

use arcangle_algebra::RealAlgebraic;
use arcangle_integrate::Ball;
use itertools::{Itertools, izip};
use rug::Rational;

use crate::base::error::{Error, ErrorKind};
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::tasks::score::map::branch::{Branch, Quotient};
use crate::tasks::score::map::course::Course;
use crate::tasks::score::map::point::{Order, Point};
use crate::tasks::score::map::stretch::{Station, Stretch};

/// An interval of v between two marks.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) span: usize,
    /// If it starts at the anchor, the order to which the speed in v vanishes there.
    pub(super) anchor_order: Option<u32>,
}

/// A stretch on which t is strictly monotone, with its cells in the order of v.
#[derive(Clone, Debug)]
pub(super) struct Passage {
    pub(super) branch: Arc<Branch>,
    /// The ends of its v, in rising order.
    range: [RealAlgebraic; 2],
    rises_with_v: bool,
    /// The values of t between its cells.
    crossings: Vec<Point>,
    pub(super) cells: Vec<Cell>,
    /// Whether the new speed W vanishes anywhere on it, its ends included.
    pub(super) has_zero: bool,
}

impl Passage {
    /// Fails if the stretch reaches a pole of the curve.
    pub(super) fn new(stretch: &Stretch, course: &Course, order: &Order) -> Result<Self, Error> {
        let piece = &stretch.branch.piece;
        let [first, last] = &stretch.ends;
        let [low, high] = if stretch.slope.is_gt() { [first, last] } else { [last, first] };
        let start = course.locate(&low.t, order)?;
        let end = course.locate(&high.t, order)?;
        // Ends that tie with one mark still have a cell between them.
        let inner = start.below + 1..end.above.max(start.below + 1);
        order.options.limits.check_result((inner.end - inner.start) as usize, 0)?;
        let mut reached = (start.above..=end.below).map(|index| course.mark(index));
        if let Some(pole) = reached.find(|mark| mark.is_pole) {
            let t = pole.point.describe(&order.options);
            let message = format!("the map leaves the domain, and reaches the curve's pole at {t}");
            return Err(Error::new(ErrorKind::Pole, message));
        }
        let marks = inner.map(|index| course.mark(index)).collect_vec();
        let spans = [course.mark(start.below).span].into_iter().chain(marks.iter().map(|x| x.span));
        let mut cells = spans.map(|span| Cell { span, anchor_order: None }).collect_vec();
        let mut has_zero = marks.iter().any(|mark| mark.multiplicity != [0, 0])
            || cells.iter().any(|cell| course.spans[cell.span].speed.is_zero());

        // With t − t₀ of the order j in v, and a zero of multiplicity m at t₀, ω·dt/dv has the order
        // (m + 1)·j − 1. At the anchor, W is that over vᵏ⁻¹.
        for (side, station, position) in izip!(Side::BOTH, [low, high], [start, end]) {
            let is_mark = position.below == position.above;
            let multiplicity = course.mark(position.below).multiplicity[side.other()];
            let multiplicity = if is_mark { multiplicity } else { 0 };
            let vanishing = (multiplicity + 1) * (station.flatness + 1) - 1;
            if station.is_anchor(piece) {
                let outermost = side.offset() * (cells.len() - 1);
                cells[outermost].anchor_order = Some(vanishing);
                has_zero |= vanishing >= piece.order;
            } else {
                has_zero |= vanishing > 0;
            }
        }
        let mut crossings = marks.into_iter().map(|mark| mark.point).collect_vec();
        let rises_with_v = low.v < high.v;
        let mut range = [low, high].map(|Station { v, .. }| v.clone());
        if !rises_with_v {
            range.reverse();
            cells.reverse();
            crossings.reverse();
        }
        let branch = Arc::clone(&stretch.branch);
        Ok(Self { branch, range, rises_with_v, crossings, cells, has_zero })
    }

    /// The v at which t is this value, by bisection between the stretch's ends.
    ///
    /// t is monotone between those, so a point of which the sign is proved is a bound. Each round
    /// halves the interval, or is the last.
    fn crossing(
        &self,
        t: &Ball,
        ends: &[Ball; 2],
        quotient: &Quotient,
        attempt: &Attempt<'_>,
    ) -> Result<Ball, Retry> {
        let precision = attempt.precision();
        let bounds = ends[Side::Left].bounds().zip(ends[Side::Right].bounds());
        let ((mut low, first_inside), (last_inside, mut high)) = bounds.ok_or(Retry::TooWide)?;
        let side_of = |v: &Rational| {
            let gap = self.branch.parameter(quotient, &Ball::from_rational(v, precision)) - t;
            let is_proved = first_inside < *v && *v < last_inside && !gap.contains_zero();
            let is_past = gap.is_positive() == self.rises_with_v;
            is_proved.then_some(if is_past { Ordering::Greater } else { Ordering::Less })
        };
        for _ in 0..precision {
            attempt.context.check()?;
            let quarter = Rational::from(&high - &low) / 4u32;
            let [before, middle, after] = [1, 2, 3].map(|k| quarter.clone() * k + &low);
            match side_of(&middle) {
                Some(Ordering::Less) => low = middle,
                Some(_) => high = middle,
                // The middle may be the crossing itself.
                None if side_of(&before) == Some(Ordering::Less)
                    && side_of(&after) == Some(Ordering::Greater) =>
                {
                    low = before;
                    high = after;
                }
                None => break,
            }
        }
        Ok(Ball::from_bounds(&low, &high, precision))
    }

    /// The values of v that bound its cells.
    pub(super) fn cuts(
        &self,
        quotient: &Quotient,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Ball>, Retry> {
        let precision = attempt.precision();
        let ends = self.range.each_ref().map(|v| Ball::from_algebraic(v, precision));
        let mut cuts = vec![ends[Side::Left].clone()];
        for t in &self.crossings {
            cuts.push(self.crossing(&t.to_ball(precision), &ends, quotient, attempt)?);
        }
        cuts.push(ends[Side::Right].clone());
        Ok(cuts)
    }
}
