//! Where a map is not a rising, continuous bijection onto the domain.

use std::cmp::Ordering;
use std::fmt;

use rug::Rational;

use crate::base::error::Error;
use crate::base::named::named_enum;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::tasks::score::map::point::{Order, Point};
use crate::tasks::score::map::stretch::{Input, Stretch};

named_enum! {
    /// What a [`Flaw`] is.
    FlawKind {
        /// The map's value at z = 0 or 1 is not that end of the domain.
        MissedEnd = "missed-end",
        /// The map is not continuous.
        Jump = "jump",
        /// The map falls on an interval.
        Fall = "fall",
        /// The map is constant on an interval.
        Pause = "pause",
    }
}

/// A place where a map is not a rising, continuous bijection onto the domain. `Display` prints it as
/// a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    kind: FlawKind,
    z: [Real; 2],
    t: [Extended; 2],
    size: Extended,
    goes_back: bool,
}

impl Flaw {
    /// What it is.
    pub fn kind(&self) -> FlawKind {
        self.kind
    }

    /// The z at which it starts.
    pub fn z_from(&self) -> &Real {
        &self.z[Side::Left]
    }

    /// The z at which it ends. Only for a fall or a pause is that another one.
    pub fn z_to(&self) -> &Real {
        &self.z[Side::Right]
    }

    /// The t before it. For a missed start, that is the start of the domain.
    pub fn t_from(&self) -> &Extended {
        &self.t[Side::Left]
    }

    /// The t after it. For a missed end, that is the end of the domain.
    pub fn t_to(&self) -> &Extended {
        &self.t[Side::Right]
    }

    /// The distance between those two values of t.
    pub fn size(&self) -> &Extended {
        &self.size
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { z: [z, last_z], t: [from, to], size, .. } = self;
        let back = if self.goes_back { " back" } else { "" };
        match self.kind {
            FlawKind::MissedEnd if z.midpoint() == 0 => {
                write!(f, "r misses the start of the domain by {size}: r(0) is {to}, not {from}")
            }
            FlawKind::MissedEnd => {
                write!(f, "r misses the end of the domain by {size}: r(1) is {from}, not {to}")
            }
            FlawKind::Jump => write!(f, "r jumps{back} by {size} at z = {z}, from {from} to {to}"),
            FlawKind::Fall => {
                write!(f, "r falls by {size} between z = {z} and {last_z}, from {from} to {to}")
            }
            FlawKind::Pause => write!(f, "r stays at {from} between z = {z} and {last_z}"),
        }
    }
}

/// A flaw, exactly.
#[derive(Clone, Debug)]
pub(super) struct ExactFlaw {
    kind: FlawKind,
    z: [Input; 2],
    t: [Point; 2],
    /// How the second t compares with the first.
    direction: Ordering,
}

impl ExactFlaw {
    fn size(&self, attempt: &Attempt<'_>) -> Result<Extended, Retry> {
        let [from, to] = &self.t;
        if self.direction.is_eq() {
            return Point::Exact(Parameter::default()).round(attempt);
        } else if from.infinity() != to.infinity() {
            return Ok(Extended::Infinity);
        }
        let exact = from.as_rational().zip(to.as_rational());
        if let Some((from, to)) = exact {
            return Point::Exact(Rational::from(to - from).abs().into()).round(attempt);
        }
        let step = to.to_ball(attempt.precision()) - from.to_ball(attempt.precision());
        Ok(Extended::Finite(attempt.round(&step.abs())?))
    }

    pub(super) fn round(&self, attempt: &Attempt<'_>) -> Result<Flaw, Retry> {
        let [z_from, z_to] = self.z.each_ref().map(|z| z.round(attempt));
        let [from, to] = self.t.each_ref().map(|t| t.round(attempt));
        Ok(Flaw {
            kind: self.kind,
            z: [z_from?, z_to?],
            t: [from?, to?],
            size: self.size(attempt)?,
            goes_back: self.direction.is_lt(),
        })
    }
}

/// Follows t along z, and lists the flaws.
struct Walk<'a> {
    order: &'a Order,
    t: Point,
    /// The kind of flaw that any step from there is.
    step: FlawKind,
    flaws: Vec<ExactFlaw>,
    /// Whether the last flaw reaches to here, and so may go on.
    is_open: bool,
}

impl Walk<'_> {
    /// Goes to a value of t without a change of z.
    fn step_to(&mut self, z: &Input, t: Point) -> Result<(), Error> {
        let direction = self.order.compare(&t, &self.t)?;
        let kind = std::mem::replace(&mut self.step, FlawKind::Jump);
        let from = std::mem::replace(&mut self.t, t.clone());
        if direction.is_ne() {
            self.flaws.push(ExactFlaw { kind, z: [z.clone(), z.clone()], t: [from, t], direction });
            self.is_open = false;
        }
        Ok(())
    }

    fn follow(&mut self, stretch: &Stretch) -> Result<(), Error> {
        let [start, end] = &stretch.ends;
        self.step_to(&start.z, start.t.clone())?;
        let kind = if stretch.slope.is_lt() { FlawKind::Fall } else { FlawKind::Pause };
        match self.flaws.last_mut().filter(|last| self.is_open && last.kind == kind) {
            _ if stretch.slope.is_gt() => {}
            Some(last) => {
                last.z[Side::Right.offset()] = end.z.clone();
                last.t[Side::Right.offset()] = end.t.clone();
            }
            None => self.flaws.push(ExactFlaw {
                kind,
                z: [start.z.clone(), end.z.clone()],
                t: [start.t.clone(), end.t.clone()],
                direction: stretch.slope,
            }),
        }
        self.is_open = stretch.slope.is_le();
        self.t = end.t.clone();
        Ok(())
    }
}

/// The flaws of a map, in the order of z, given the stretches of each piece.
pub(super) fn flaws(
    pieces: &[Vec<Stretch>],
    [start, end]: &[Parameter; 2],
    order: &Order,
) -> Result<Vec<ExactFlaw>, Error> {
    let t = Point::Exact(start.clone());
    let mut walk = Walk { order, t, step: FlawKind::MissedEnd, flaws: Vec::new(), is_open: false };
    for stretches in pieces {
        let piece = &stretches[0].branch.piece;
        let visit_end = |walk: &mut Walk<'_>, side: Side| match &piece.end_values[side] {
            Some(t) => {
                walk.step_to(&Input::Exact(piece.range[side].clone()), Point::Exact(t.clone()))
            }
            None => Ok(()),
        };
        visit_end(&mut walk, Side::Left)?;
        stretches.iter().try_for_each(|stretch| walk.follow(stretch))?;
        visit_end(&mut walk, Side::Right)?;
    }
    walk.step = FlawKind::MissedEnd;
    walk.step_to(&Input::Exact(1.into()), Point::Exact(end.clone()))?;
    Ok(walk.flaws)
}
