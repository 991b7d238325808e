//! What a [function](super::Function) needs to know of its formula.

use std::fmt::Debug;
use std::sync::Arc;

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;

use crate::algorithm::plan::Plan;
use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::number::extended::Extended;
use crate::number::real::Real;

/// An end of the domain is never taken to be rounded to fewer digits than these.
pub(super) const LEAST_ROUNDED_DIGITS: u32 = 15;

/// One coordinate of a function's value.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Exact(FieldElement),
    Ball(Ball),
    /// The infinity with this sign.
    Infinite(i32),
}

impl Value {
    /// An infinity gives the whole line.
    pub(crate) fn into_ball(self, precision: u32) -> Ball {
        match self {
            Self::Exact(x) => Ball::from_element(&x, precision),
            Self::Ball(x) => x,
            Self::Infinite(_) => Ball::whole(precision),
        }
    }

    /// Rounds a value that is known to be finite.
    pub(crate) fn round_finite(&self, attempt: &Attempt<'_>) -> Result<Real, Retry> {
        match self {
            Self::Exact(x) => attempt.round_element(x),
            Self::Ball(x) => attempt.round_signed(x),
            Self::Infinite(_) => Err(Error::invalid("a value is infinite").into()),
        }
    }

    pub(crate) fn round(&self, attempt: &Attempt<'_>) -> Result<Extended, Retry> {
        match self {
            Self::Infinite(sign) => {
                Ok(if *sign < 0 { Extended::NegInfinity } else { Extended::Infinity })
            }
            finite => finite.round_finite(attempt).map(Extended::Finite),
        }
    }
}

/// Something that varies along a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// The chart's variable x.
    Chart,
    /// The user's parameter t.
    Parameter,
    /// The integral s of the speed.
    Amount,
    /// The coordinates of p.
    Point,
}

/// Where on a piece a function is evaluated.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Position<'a> {
    /// At one end, as the limit from inside.
    End(Side),
    /// At each argument of this ball that is on the piece. It may be known exactly.
    Inside { ball: &'a Ball, exact: Option<&'a Parameter> },
}

/// What an argument stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    /// The curve's own parameter t.
    Parameter,
    /// The amount s.
    Amount,
    /// The input of a map, which is named so.
    Input(&'static str),
}

/// A piece, by the index of its segment and its index there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PieceIndex {
    pub(crate) segment: usize,
    pub(crate) piece: usize,
}

/// The pieces of the segments that are wanted, in order.
pub(crate) fn pieces_of(plans: &[Plan], is_wanted: impl Fn(&Plan) -> bool) -> Vec<PieceIndex> {
    let wanted = plans.iter().enumerate().filter(|(_, plan)| is_wanted(plan));
    wanted
        .flat_map(|(segment, plan)| {
            (0..plan.pieces()).map(move |piece| PieceIndex { segment, piece })
        })
        .collect()
}

/// The plain facts about a piecewise function.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub(crate) variable: Variable,
    /// The number of coordinates of a value.
    pub(crate) dimension: usize,
    /// The highest derivative that it has.
    pub(crate) most_order: u32,
    /// Whether it has one coordinate, which never falls.
    pub(crate) rises: bool,
    /// Whether a double outside the domain means the nearer end. Otherwise it is refused.
    pub(crate) clamps: bool,
    /// The sign of each end of the domain that is infinite, and 0 for a finite one.
    pub(crate) infinite_ends: [i32; 2],
    /// The domain for a message, such as `[0, 1]`.
    pub(crate) domain_text: String,
    /// The double of the domain's right end as it is printed, if that is no exact number.
    pub(crate) printed_end: Option<f64>,
    /// The guard bits to start with.
    pub(crate) guard: u32,
    /// The bits of the curve's longest coefficient.
    pub(crate) curve_bits: u32,
}

impl Outline {
    /// That of the point, or of a rising number, as a function of this variable on [0, 1].
    pub(crate) fn of_map(plans: &[Plan], of: Quantity, input: &'static str, guard: u32) -> Self {
        let is_point = of == Quantity::Point;
        Self {
            variable: Variable::Input(input),
            dimension: if is_point { plans[0].problem.curve.coordinates.len() } else { 1 },
            most_order: 2,
            rises: !is_point,
            clamps: true,
            infinite_ends: [0, 0],
            domain_text: "0 to 1".into(),
            printed_end: None,
            guard,
            curve_bits: curve_bits(plans),
        }
    }
}

/// A function of one variable that is analytic inside each of its pieces.
pub(crate) trait Piecewise: Debug + Send + Sync {
    fn outline(&self) -> &Outline;

    /// The arguments at which the pieces start, and then the last one's end. An infinite one is the whole line.
    fn knots(&self, attempt: &Attempt<'_>) -> Result<Arc<Vec<Ball>>, Error>;

    /// Whether an exact argument is this knot. `None` means that only balls can be asked.
    fn is_knot(&self, knot: usize, argument: &Parameter) -> Option<bool>;

    /// The k such that, beside this end of a piece, the function is a series in the kth root of the distance.
    fn root(&self, piece: usize, side: Side) -> u32;

    /// The derivative of this order. Order 0 is the value.
    fn at(
        &self,
        piece: usize,
        position: Position<'_>,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry>;

    /// The value at an end of the domain, if it jumps there over segments that take no share of it.
    fn after_jump(&self, side: Side, attempt: &Attempt<'_>) -> Result<Option<Vec<Value>>, Retry>;
}

/// The bits of the longest coefficient of a curve.
fn curve_bits(plans: &[Plan]) -> u32 {
    let coordinates = plans.iter().flat_map(|plan| plan.problem.curve.coordinates.iter());
    coordinates.map(|x| x.bits()).max().unwrap_or(0)
}
