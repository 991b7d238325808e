//! A typed map, laid over its curve.

use std::sync::Arc;

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::base::error::{Error, ErrorKind};
use crate::base::note::{Note, NoteKind};
use crate::base::options::Options;
use crate::base::side::Side;
use crate::curve::chart::Chart;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, Retry, certify};
use crate::read::map::form::other_map;
use crate::read::map::piece::Piece;
use crate::read::parser::Parser;
use crate::result::bounds::{BOUND_DIGITS, Enclosure, Extremes, SquaredSpeed, branch_and_bound};
use crate::tasks::score::map::anchor::windows;
use crate::tasks::score::map::branch::{Branch, Correction};
use crate::tasks::score::map::cell::Passage;
use crate::tasks::score::map::course::Course;
use crate::tasks::score::map::flaw::{ExactFlaw, Flaw, flaws};
use crate::tasks::score::map::panel::Panels;
use crate::tasks::score::map::point::{Order, Point};
use crate::tasks::score::map::stretch::{Stretch, stretches};

/// The first guard bits of the integrals, and of the bounds.
const GUARD_BITS: u32 = 48;
const BOUND_GUARD_BITS: u32 = 100;

/// The extremes of the squared speed. Without a greatest one, only the least is given.
pub(crate) struct SpeedRange {
    pub(crate) squares: Extremes,
    pub(crate) is_unbounded: bool,
}

/// A map cut into the parts on which the new speed is analytic, with what is exactly known of it.
#[derive(Debug)]
pub(crate) struct LaidMap {
    pub(crate) options: Options,
    pub(crate) notes: Vec<Note>,
    /// Whether its integrals take other panels than the usual ones.
    pub(crate) is_halved: bool,
    course: Course,
    passages: Vec<Passage>,
    flaws: Vec<ExactFlaw>,
    has_pause: bool,
    is_unbounded: bool,
    has_infinite_energy: bool,
}

/// Lays the pieces over the curve, one after another.
struct Layer<'a> {
    shape: &'a Shape,
    course: &'a Course,
    order: &'a Order,
    offsets: Vec<FieldElement>,
    notes: Vec<Note>,
}

impl Layer<'_> {
    /// A piece in the parameter of the whole curve. Fails if it does not suit this curve.
    fn branch(&self, mut piece: Piece) -> Result<Branch, Error> {
        let own_scale = piece.turn.as_ref().map(|turn| &turn.scale);
        if own_scale.is_some() && own_scale != self.course.turn().map(|turn| &turn.scale) {
            return Err(other_map("an arctangent that is not the chart of a curve in sines"));
        }
        if let Some(segment) = piece.segment {
            let offset = self.offsets.get(segment).ok_or_else(|| {
                Error::invalid(format!("the map has a segment {segment}, but the curve has not"))
            })?;
            piece.shift = piece.shift.plus_multiple(offset, &FieldElement::from(1).into());
            for t in piece.end_values.iter_mut().flatten().filter(|t| t.infinity == 0) {
                t.algebraic = &t.algebraic + offset;
            }
        }
        Ok(Branch::new(piece))
    }

    /// How a piece is moved onto the zero that its anchor, at this end, stands for.
    fn correction(&self, typed: &[Stretch], end: Side) -> Result<Option<Correction>, Error> {
        let Self { course, order, .. } = self;
        let stretch = end.of(typed);
        let anchor = &stretch.ends[end];
        let far = &end.other().of(typed).ends[end.other()];
        let side =
            if stretch.slope.is_gt() == (end == Side::Left) { Side::Right } else { Side::Left };
        let position = course.locate(&anchor.t, order)?;
        let mark = course.mark(position.below);
        let is_zero = position.below == position.above && mark.multiplicity[side] > 0;
        if is_zero || anchor.flatness + 1 >= stretch.branch.piece.order || stretch.slope.is_eq() {
            return Ok(None);
        }
        for window in windows(&stretch.branch, self.shape, &course.spans[mark.span].offset) {
            let Some(zero) = window.zero(&anchor.t, side, course, order)? else { continue };
            // The far end stays, unless that would turn the piece round.
            let way = order.compare(&far.t, &anchor.t)?;
            let keeps_way = way.is_ne() && way == order.compare(&far.t, &zero)?;
            let can_stretch = match &window.chart {
                // The whole piece must keep away from the pole of the chart's inverse.
                Chart::HalfLine { end, direction } => {
                    let pole = Point::Exact((end - &(*direction).into()).into());
                    let is_on_chart = order.compare(&far.t, &pole)? as i32 == *direction;
                    if !(keeps_way && is_on_chart && typed.len() == 1) {
                        continue;
                    }
                    true
                }
                _ => keeps_way && !stretch.branch.has_pole_at(&far.v),
            };
            let fixed = can_stretch.then(|| far.v.clone());
            return Ok(Some(Correction { zero, chart: window.chart, fixed }));
        }
        Ok(None)
    }

    /// The stretches of a piece, with its anchor on the zero that it stands for.
    fn stretches(&mut self, piece: Piece) -> Result<Vec<Stretch>, Error> {
        let options = &self.order.options;
        let branch = Arc::new(self.branch(piece)?);
        let typed = stretches(&branch, self.order)?;
        for station in typed.iter().flat_map(|stretch| &stretch.ends) {
            let infinity = station.t.infinity();
            if infinity != 0 && self.course.domain.iter().all(|end| end.infinity != infinity) {
                let z = station.z.describe(options);
                return Err(Error::new(ErrorKind::Pole, format!("the map has a pole at z = {z}")));
            }
        }
        let station = |end: Side| &end.of(&typed).ends[end];
        let anchor = Side::BOTH.into_iter().find(|&end| station(end).is_anchor(&branch.piece));
        let Some(end) = anchor else { return Ok(typed) };
        let Some(correction) = self.correction(&typed, end)? else { return Ok(typed) };
        let text = format!(
            "the anchor {} of a root is taken to mean the zero of the speed at {} = {}",
            station(end).t.describe(options),
            self.shape.variable(),
            correction.zero.describe(options)
        );
        self.notes.push(Note::new(NoteKind::Knot, text));
        let corrected = Branch { correction: Some(correction.clone()), ..Branch::clone(&branch) };
        let mut moved = stretches(&Arc::new(corrected), self.order)?;
        let last = moved.len() - 1;
        moved[end.offset() * last].ends[end.offset()].t = correction.zero;
        if correction.fixed.is_some() {
            let far = end.other();
            moved[far.offset() * last].ends[far.offset()].t = station(far).t.clone();
        }
        Ok(moved)
    }
}

/// The bit length of the largest integer in a curve or its map.
fn input_bits(shape: &Shape, pieces: &[Piece]) -> u32 {
    let of_piece =
        |x: &Piece| [x.function.bits(), x.radicand.bits(), x.shift.bits(), x.scale.bits()];
    let coordinates = shape.segments.iter().flat_map(|segment| &*segment.coordinates);
    pieces.iter().flat_map(of_piece).chain(coordinates.map(|x| x.bits())).max().unwrap_or(0)
}

impl LaidMap {
    /// The options must be settled for the curve.
    pub(crate) fn new(shape: &Shape, text: &str, options: &Options) -> Result<Self, Error> {
        let course = Course::new(shape, options)?;
        let parser = Parser::new().limits(options.limits.clone());
        let pieces = parser.map_pieces(text).map_err(|error| error.within("the map"))?;
        let order = &Order::new(options, input_bits(shape, &pieces));
        let offsets = Shape::offsets(&shape.segments);
        let mut layer = Layer { shape, course: &course, order, offsets, notes: Vec::new() };
        let mut laid = Vec::new();
        for piece in pieces {
            options.context().check()?;
            laid.push(layer.stretches(piece)?);
        }
        let mut map = Self {
            options: options.clone(),
            notes: layer.notes.into_iter().dedup().collect(),
            is_halved: false,
            flaws: flaws(&laid, &course.domain, order)?,
            course,
            passages: Vec::new(),
            has_pause: laid.iter().flatten().any(|stretch| stretch.slope.is_eq()),
            is_unbounded: false,
            has_infinite_energy: false,
        };
        let mut cells = 0;
        for stretch in laid.iter().flatten().filter(|stretch| stretch.slope.is_ne()) {
            options.context().check()?;
            let passage = Passage::new(stretch, &map.course, order)?;
            cells += passage.cells.len();
            options.limits.check_result(cells, 0)?;
            map.check_anchor(stretch, &passage);
            map.passages.push(passage);
        }
        let mut cells = map.passages.iter().flat_map(|passage| &passage.cells);
        if map.is_straight() {
            let text = "the curve is straight: nothing turns, so u = 1 under any map";
            map.notes.push(Note::new(NoteKind::Straight, text));
        } else if cells.all(|cell| map.course.spans[cell.span].speed.is_zero()) {
            return Err(Error::invalid(
                "the speed is 0 throughout under this map, so it has no uniformity",
            ));
        }
        Ok(map)
    }

    /// Notes a pole of W at an anchor. If the speed in v has the order n there, W has the order
    /// n − (k − 1), and the integrand of ∫W² has the order 2n − (k − 1).
    fn check_anchor(&mut self, stretch: &Stretch, passage: &Passage) {
        let piece = &stretch.branch.piece;
        let cell = &passage.cells[0];
        let is_moving = !self.course.spans[cell.span].speed.is_zero();
        let Some(order) = cell.anchor_order.filter(|&n| is_moving && n + 1 < piece.order) else {
            return;
        };
        let is_infinite = 2 * order + 1 < piece.order;
        self.is_unbounded = true;
        self.has_infinite_energy |= is_infinite;
        for anchor in stretch.ends.iter().filter(|station| station.is_anchor(piece)) {
            let z = anchor.z.describe(&self.options);
            let t = anchor.t.describe(&self.options);
            let outcome =
                if is_infinite { ", and its square has no integral, so u = 0" } else { "" };
            let text = format!(
                "at z = {z} a root of order {} starts at {t}, where the curve's speed does not vanish enough: the new speed is unbounded{outcome}",
                piece.order
            );
            self.notes.push(Note::new(NoteKind::Unbounded, text));
        }
    }

    /// Whether the speed is 0 on the whole curve.
    fn is_straight(&self) -> bool {
        self.course.spans.iter().all(|span| span.speed.is_zero())
    }

    fn panels(&self) -> Panels<'_> {
        Panels { course: &self.course, passages: &self.passages, is_halved: self.is_halved }
    }

    /// [Raises the precision](certify) until `round` can use the uniformity. That is not 0 unless it
    /// is exactly so.
    pub(crate) fn certify<T>(
        &self,
        round: impl Fn(&Ball, &Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        let guard = GUARD_BITS + self.passages.len().max(1).ilog2();
        certify(&self.options, self.options.digits, guard, |attempt| {
            if self.is_straight() || self.has_infinite_energy {
                return round(&attempt.int(self.is_straight().into()), attempt);
            }
            let integrals = self.panels().integrals(attempt)?;
            round(&(integrals.amount.square() / integrals.energy), attempt)
        })
    }

    pub(crate) fn flaws(&self, digits: u32) -> Result<Vec<Flaw>, Error> {
        self.options.limits.check_result(self.flaws.len(), digits)?;
        let round = |flaw: &ExactFlaw| {
            certify(&self.options, digits, GUARD_BITS, |attempt| flaw.round(attempt))
        };
        self.flaws.iter().map(round).collect()
    }

    /// The extremes of the speed, to about 2^−`tolerance` of their size.
    pub(crate) fn speed_range(&self, tolerance: i32) -> Result<SpeedRange, Error> {
        let has_zero = self.has_pause || self.passages.iter().any(|passage| passage.has_zero);
        let Self { is_unbounded, .. } = *self;
        if self.is_straight() || (has_zero && is_unbounded) {
            return Ok(SpeedRange { squares: Extremes::default(), is_unbounded });
        }
        let squares = certify(&self.options, 2 * BOUND_DIGITS, BOUND_GUARD_BITS, |attempt| {
            let speeds = self.panels().squared_speeds(attempt)?;
            if !is_unbounded {
                return branch_and_bound(&speeds, has_zero, tolerance, attempt);
            }
            // The least W² is one over the greatest 1/W², which has a zero.
            let inverse = |x: SquaredSpeed| SquaredSpeed {
                numerator: x.denominator,
                denominator: x.numerator,
            };
            let inverses = speeds.into_iter().map(inverse).collect_vec();
            let Enclosure { low, high } =
                branch_and_bound(&inverses, true, tolerance, attempt)?.greatest;
            if !low.is_positive() {
                return Err(Retry::TooWide);
            }
            Ok(Extremes {
                least: Enclosure { low: high.recip(), high: low.recip() },
                ..Extremes::default()
            })
        })?;
        Ok(SpeedRange { squares, is_unbounded })
    }
}
