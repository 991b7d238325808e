//! A function in doubles, from tables that grow where it is asked for.
//!
//! Each piece has a half for each of its ends, with a variable v ∈ [0, 1] that is 0 at that end: the
//! kth root of the distance from it, or 1/|t| at infinity. A half is bisected until the function's
//! proved values on each cell fit one [polynomial](super::interpolant). So cells shrink towards an
//! infinite derivative, a multiple zero, and whatever is sharp beside a knot. Where doubles cannot resolve
//! a cell, each of its points is computed in balls.
//!
//! A cell depends only on the function, so a value does not depend on what was asked before.

use std::array;

use arcangle_integrate::Ball;
use itertools::Itertools;
use once_cell::race::OnceBox;
use rug::Rational;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::number::extended::Extended;
use crate::tasks::function::derivative::Derivative;
use crate::tasks::function::interpolant::{Interpolant, LEAST_NODE_BITS, NODES, Samples, node};
use crate::tasks::function::piecewise::{Position, Value};
use crate::tasks::function::proved::outside;

/// The digits to which values are computed.
const DIGITS: u32 = 17;

/// The digits of a knot, which is kept as the sum of two doubles.
const KNOT_DIGITS: u32 = 28;

/// An argument that is outside the domain by this share of the end is that end, rounded.
const ROUNDED_END: f64 = 1e-14;

/// A half reaches this share of its piece's width, so that it covers the middle.
const HALF_REACH: f64 = 0.51;

/// A piece or a cell that is shorter than this share of its distance from 0 has no table.
const SHORTEST_SHARE: f64 = 1e-9;

/// Nor has a cell that is shorter than this.
const SHORTEST: f64 = 1e-100;

/// Nor has one on which the rounding of v moves the value by more than this many roundings.
const MOST_CONDITION: f64 = 200.0;

/// A knot as the sum of two doubles.
#[derive(Clone, Copy, Debug)]
struct SplitKnot {
    /// The nearest double. That double stands for the knot itself.
    high: f64,
    low: f64,
}

impl SplitKnot {
    /// The signed way from the knot to an argument.
    #[inline]
    fn way_to(self, argument: f64) -> f64 {
        (argument - self.high) - self.low
    }
}

/// What is known of an interval of v.
#[derive(Debug)]
enum Cell {
    /// One polynomial for each coordinate.
    Fitted(Box<[Interpolant]>),
    Halved([OnceBox<Cell>; 2]),
    /// Its points are computed one by one.
    InBalls,
}

/// The part of a piece beside one of its ends.
#[derive(Debug)]
struct Half {
    piece: usize,
    side: Side,
    /// The knot at that end, unless that is infinite.
    knot: Option<SplitKnot>,
    /// k.
    root: u32,
    /// The signed way from the knot at v = 1. At infinity, it is the argument at v = 1.
    reach: f64,
    cells: OnceBox<Cell>,
}

impl Half {
    #[inline]
    fn v_at(&self, argument: f64) -> f64 {
        let Some(knot) = self.knot else { return self.reach / argument };
        let share = knot.way_to(argument) / self.reach;
        match self.root {
            1 => share,
            2 => share.sqrt(),
            3 => share.cbrt(),
            k => share.powf(f64::from(k).recip()),
        }
    }

    fn argument_at(&self, v: &Ball, knots: &[Ball]) -> Ball {
        let reach = Ball::from_f64(self.reach, v.precision());
        match self.knot {
            Some(_) => reach * v.pow(self.root) + &knots[self.piece + self.side.offset()],
            None => reach / v,
        }
    }
}

/// The halves of one piece.
#[derive(Debug)]
struct PieceTable {
    /// The argument at which they meet.
    middle: f64,
    halves: [Half; 2],
}

/// A fitted cell, which the next argument is likely to be on too.
#[derive(Clone, Copy)]
struct Leaf<'a> {
    half: &'a Half,
    /// The arguments of its half lie strictly between these.
    bounds: [f64; 2],
    /// The least v.
    low: f64,
    /// The reciprocal of its width.
    scale: f64,
    coordinates: &'a [Interpolant],
}

impl Leaf<'_> {
    /// The place in [0, 1) of an argument that is on this cell.
    #[inline]
    fn y_at(&self, argument: f64) -> Option<f64> {
        let is_on_half = self.bounds[0] < argument && argument < self.bounds[1];
        let y = (self.half.v_at(argument) - self.low) * self.scale;
        (is_on_half && (0.0..1.0).contains(&y)).then_some(y)
    }

    #[inline]
    fn write(&self, y: f64, out: &mut [f64]) {
        for (out, coordinate) in out.iter_mut().zip(self.coordinates) {
            *out = coordinate.eval(y);
        }
    }
}

/// The tables of one derivative of a function.
#[derive(Debug)]
pub(super) struct Tables {
    knots: Vec<SplitKnot>,
    /// The values at each knot.
    at_knots: Vec<OnceBox<Vec<f64>>>,
    /// `None` for a piece that doubles cannot resolve.
    pieces: Vec<OnceBox<Option<PieceTable>>>,
}

fn to_doubles(values: &[Extended]) -> Vec<f64> {
    values.iter().map(Extended::to_f64).collect()
}

/// One coordinate in doubles, from its balls at the start of a cell and at the nodes. `None` if doubles cannot hold them.
fn samples(values: &[&Ball], attempt: &Attempt<'_>) -> Result<Option<Samples>, Retry> {
    let largest = values.iter().max_by_key(|value| value.log2_magnitude()).unwrap_or(&values[0]);
    // A coordinate that cannot be told from zero, even at the last resort, is zero.
    if attempt.round_signed(largest)?.mid.mantissa.is_zero() {
        return Ok(Some(Samples::default()));
    }
    let finest = largest.log2_magnitude() - i64::from(attempt.target()) - LEAST_NODE_BITS;
    if values.iter().any(|value| value.log2_radius() > finest) {
        return Err(Retry::TooWide);
    }
    let first = if values[0].contains_zero() { 0.0 } else { values[0].to_f64() };
    let rises = array::from_fn(|j| (values[j + 1] - values[0]).to_f64());
    Ok((largest.to_f64().abs() < f64::MAX / 1e3).then_some(Samples { first, rises }))
}

impl Half {
    /// The cell for v from `low` to `low + width`.
    fn cell(&self, derivative: &Derivative, low: f64, width: f64) -> Result<Cell, Error> {
        if width < SHORTEST.max(SHORTEST_SHARE * low) {
            return Ok(Cell::InBalls);
        }
        derivative.certify(DIGITS, |evaluator| {
            let attempt = evaluator.attempt;
            let precision = attempt.precision();
            let mut rows = Vec::new();
            for y in std::iter::once(0.0).chain((0..NODES).map(node)) {
                let v = Ball::from_f64(y * width, precision) + Ball::from_f64(low, precision);
                let ball = &self.argument_at(&v, evaluator.knots);
                let is_at_end = low == 0.0 && y == 0.0;
                let position = if is_at_end {
                    Position::End(self.side)
                } else {
                    Position::Inside { ball, exact: None }
                };
                let values =
                    evaluator.function.at(self.piece, position, evaluator.order, attempt)?;
                if values.iter().any(|value| matches!(value, Value::Infinite(_))) {
                    return Ok(Cell::Halved(Default::default()));
                }
                rows.push(values.into_iter().map(|value| value.into_ball(precision)).collect_vec());
            }
            let mut coordinates = Vec::new();
            for axis in 0..rows[0].len() {
                let values = rows.iter().map(|row| &row[axis]).collect_vec();
                let Some(samples) = samples(&values, attempt)? else {
                    return Ok(Cell::InBalls);
                };
                match Interpolant::new(&samples) {
                    None => return Ok(Cell::Halved(Default::default())),
                    Some(fit) if low == 0.0 && fit.is_flat_at_zero() => {
                        return Ok(Cell::Halved(Default::default()));
                    }
                    Some(fit) if fit.steepness() * low / width > MOST_CONDITION => {
                        return Ok(Cell::InBalls);
                    }
                    Some(fit) => coordinates.push(fit),
                }
            }
            Ok(Cell::Fitted(coordinates.into()))
        })
    }

    /// The fitted cell at an argument, if there is one. The descent ends at the shortest cells.
    fn leaf(
        &self,
        derivative: &Derivative,
        argument: f64,
        bounds: [f64; 2],
    ) -> Result<Option<Leaf<'_>>, Error> {
        let v = self.v_at(argument);
        let mut slot = &self.cells;
        let mut low = 0.0;
        let mut width = 1.0;
        loop {
            match slot.get_or_try_init(|| self.cell(derivative, low, width).map(Box::new))? {
                Cell::InBalls => return Ok(None),
                Cell::Fitted(coordinates) => {
                    return Ok(Some(Leaf {
                        half: self,
                        bounds,
                        low,
                        scale: width.recip(),
                        coordinates,
                    }));
                }
                Cell::Halved(parts) => {
                    width /= 2.0;
                    let is_upper = v >= low + width;
                    low += if is_upper { width } else { 0.0 };
                    slot = &parts[usize::from(is_upper)];
                }
            }
        }
    }
}

impl Tables {
    pub(super) fn new(derivative: &Derivative) -> Result<Self, Error> {
        let infinite_ends = derivative.function.outline().infinite_ends;
        let knots = derivative.certify(KNOT_DIGITS, |evaluator| {
            let split = |(i, knot): (usize, &Ball)| {
                let end =
                    Side::BOTH.into_iter().find(|side| i == [0, evaluator.knots.len() - 1][*side]);
                if let Some(sign) = end.map(|side| infinite_ends[side]).filter(|&sign| sign != 0) {
                    return Ok(SplitKnot { high: f64::from(sign) * f64::INFINITY, low: 0.0 });
                }
                let is_zero = evaluator.attempt.round_signed(knot)?.mid.mantissa.is_zero();
                let high = if is_zero { 0.0 } else { knot.to_f64() };
                let low = if is_zero { 0.0 } else { (knot - Ball::from_f64(high, 53)).to_f64() };
                Ok(SplitKnot { high, low })
            };
            evaluator.knots.iter().enumerate().map(split).collect::<Result<Vec<_>, Retry>>()
        })?;
        Ok(Self {
            at_knots: knots.iter().map(|_| OnceBox::new()).collect(),
            pieces: knots[1..].iter().map(|_| OnceBox::new()).collect(),
            knots,
        })
    }

    fn piece_table(&self, derivative: &Derivative, piece: usize) -> Option<PieceTable> {
        let ends = [self.knots[piece], self.knots[piece + 1]];
        let infinite_ends = derivative.function.outline().infinite_ends;
        let is_infinite =
            |side: Side| infinite_ends[side] != 0 && piece == [0, self.pieces.len() - 1][side];
        // A half line's finite half is about as long as it is far from 0.
        let [start, end] = ends.map(|knot| knot.high);
        let width = match Side::BOTH.map(is_infinite) {
            [true, _] => 4.0 * end.abs().max(1.0),
            [_, true] => 4.0 * start.abs().max(1.0),
            _ => end - start,
        };
        let middle = if is_infinite(Side::Left) { end - width / 2.0 } else { start + width / 2.0 };
        let half = |side: Side| Half {
            piece,
            side,
            knot: (!is_infinite(side)).then_some(ends[side]),
            root: derivative.function.root(piece, side),
            reach: if is_infinite(side) {
                middle * HALF_REACH * 1.9
            } else {
                [1.0, -1.0][side] * HALF_REACH * width
            },
            cells: OnceBox::new(),
        };
        let is_resolved = width.is_finite() && width > SHORTEST.max(SHORTEST_SHARE * middle.abs());
        is_resolved.then(|| PieceTable { middle, halves: Side::BOTH.map(half) })
    }

    /// The knot that an argument stands for, or else the piece that it is inside.
    fn find(&self, derivative: &Derivative, argument: f64) -> Result<Found, Error> {
        let outline = derivative.function.outline();
        let last = self.pieces.len();
        for (side, knot) in [(Side::Left, 0), (Side::Right, last)] {
            let end = self.knots[knot].high;
            let excess = [end - argument, argument - end][side];
            let is_printed = side == Side::Right && outline.printed_end == Some(argument);
            if argument == end || is_printed {
                return Ok(Found::Knot(knot));
            } else if excess > 0.0 {
                let means_end = outline.clamps || excess <= ROUNDED_END * end.abs();
                return if means_end {
                    Ok(Found::Knot(knot))
                } else {
                    Err(outside(&*derivative.function, argument))
                };
            }
        }
        let first_not_below = self.knots.partition_point(|knot| knot.high < argument);
        Ok(match derivative.from {
            _ if self.knots[first_not_below].high > argument => Found::Piece(first_not_below - 1),
            Side::Left => Found::Knot(first_not_below),
            Side::Right => {
                Found::Knot(self.knots.partition_point(|knot| knot.high <= argument) - 1)
            }
        })
    }

    /// Writes the values at one argument, and returns its cell if that is fitted.
    fn write(
        &self,
        derivative: &Derivative,
        argument: f64,
        out: &mut [f64],
    ) -> Result<Option<Leaf<'_>>, Error> {
        if argument.is_nan() {
            out.fill(f64::NAN);
            return Ok(None);
        }
        let piece = match self.find(derivative, argument)? {
            Found::Piece(piece) => piece,
            Found::Knot(knot) => {
                let compute = || {
                    derivative.certify(DIGITS, |evaluator| {
                        let values = evaluator.at_knot(knot)?;
                        let decimals: Vec<_> =
                            values.iter().map(|x| x.round(evaluator.attempt)).try_collect()?;
                        Ok(Box::new(to_doubles(&decimals)))
                    })
                };
                out.copy_from_slice(self.at_knots[knot].get_or_try_init(compute)?);
                return Ok(None);
            }
        };
        if let Some(table) =
            self.pieces[piece].get_or_init(|| Box::new(self.piece_table(derivative, piece)))
        {
            let printed_end =
                derivative.function.outline().printed_end.filter(|&end| end > argument);
            let end = self.knots[piece + 1].high.min(printed_end.unwrap_or(f64::INFINITY));
            let side = if argument < table.middle { Side::Left } else { Side::Right };
            let bounds =
                [[self.knots[piece].high, table.middle], [table.middle.next_down(), end]][side];
            if let Some(leaf) = table.halves[side].leaf(derivative, argument, bounds)?
                && let Some(y) = leaf.y_at(argument)
            {
                leaf.write(y, out);
                return Ok(Some(leaf));
            }
        }
        let exact = Parameter::from(Rational::from_f64(argument).unwrap_or_default());
        let decimals = derivative.certify(DIGITS, |evaluator| evaluator.decimals(&exact))?;
        out.copy_from_slice(&to_doubles(&decimals));
        Ok(None)
    }

    /// Writes the coordinates at each argument, one argument after the other.
    pub(super) fn values(
        &self,
        derivative: &Derivative,
        arguments: &[f64],
        out: &mut [f64],
    ) -> Result<(), Error> {
        let mut latest: Option<Leaf<'_>> = None;
        let dimension = derivative.function.outline().dimension;
        for (&argument, out) in arguments.iter().zip(out.chunks_exact_mut(dimension)) {
            if let Some(leaf) = &latest
                && let Some(y) = leaf.y_at(argument)
            {
                leaf.write(y, out);
            } else {
                latest = self.write(derivative, argument, out)?;
            }
        }
        Ok(())
    }
}

/// Where an argument lies.
enum Found {
    Knot(usize),
    Piece(usize),
}
