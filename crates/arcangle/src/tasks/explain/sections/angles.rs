//! The total turning of a plane curve, from the angles of its tangent at the ends and the inflections.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use arcangle_integrate::BallPoly;
use rug::{Integer, Rational};

use crate::base::error::Error;
use crate::number::certify::{Retry, certify};
use crate::tasks::explain::exact::direction::half_turns;
use crate::tasks::explain::exact::field::{Field, quotient};
use crate::tasks::explain::exact::linear::{Atom, Function, Linear};
use crate::tasks::explain::exact::ratio::LONGEST_VALUE;
use crate::tasks::explain::exact::workspace::Workspace;
use crate::tasks::explain::example::{Example, NamedPoint, WeightedPoint};
use crate::tasks::explain::plain::{sum, times};

/// The digits with which the count of quarter turns is first tried.
const COUNT_DIGITS: u32 = 6;

/// A slope at an irrational point is found only if its bits, times its field's degree, are about this many.
const MAX_SLOPE_SIZE: usize = 1 << 13;

/// The total turning: a multiple of π, and the arctangents of the tangent's slopes.
pub(super) struct Turning {
    /// A plain formula, which may name points.
    pub(super) formula: String,
    /// Its value, if the slope at each point is known as a number.
    pub(super) value: Option<Linear>,
}

/// A vector along the tangent.
struct Tangent<'a> {
    x: &'a FieldPoly,
    y: &'a FieldPoly,
}

impl Tangent<'_> {
    /// y/x at a number of any field, as one of this field.
    fn slope(&self, field: &mut Field, at: &FieldElement) -> Option<FieldElement> {
        let x = field.adopt(self.x)?;
        let y = field.adopt(self.y)?;
        let at = field.import(at)?;
        let bits =
            x.bits().max(y.bits()) as usize + x.degree().max(y.degree()) * at.bits() as usize;
        if at.as_rational().is_none() && bits * at.field_degree() > MAX_SLOPE_SIZE {
            return None;
        }
        quotient(&y.eval(&at), &x.eval(&at))
    }

    /// How many times π/2 the known angles and those at the other points fall short of μ.
    fn missing_quarter_turns(
        &self,
        example: &Example<'_>,
        known: &Linear,
        others: &[WeightedPoint<'_>],
    ) -> Result<Integer, Error> {
        // The retries end because x is zero at none of the points, so the ball shrinks to the count.
        certify(&example.problem.options, COUNT_DIGITS, example.fit.guard, |attempt| {
            let precision = attempt.precision();
            let x = BallPoly::from_field_poly(self.x, precision);
            let y = BallPoly::from_field_poly(self.y, precision);
            let mut missing = &example.fit.solution(attempt)?.mu - known.to_ball(precision);
            for WeightedPoint { point, weight } in others {
                let at = point.knot.value.to_ball(precision);
                missing -= (y.eval(&at) / x.eval(&at)).atan() * i64::from(*weight);
            }
            half_turns(&missing.shift(1)).ok_or(Retry::TooWide)
        })
    }

    /// The turning, with the slope as a number at each point for which `element` gives one.
    fn turning(
        &self,
        example: &Example<'_>,
        element: impl Fn(&NamedPoint) -> Option<FieldElement>,
    ) -> Result<Turning, Error> {
        let mut workspace = Workspace::new(example.field());
        let mut known = Linear::default();
        let mut others = Vec::new();
        for weighted in example.weighted_points() {
            example.problem.options.cancel.check()?;
            let at = &weighted.point.knot.value;
            // Along an axis the angle is a multiple of π/2, and needs no term.
            if at.is_root_of(self.x) || at.is_root_of(self.y) {
                continue;
            }
            match element(weighted.point).and_then(|at| self.slope(&mut workspace.field, &at)) {
                Some(slope) => {
                    let angle = workspace.apply(Function::Arctan, &slope);
                    known = known.plus(&angle, &weighted.weight.into());
                }
                None => others.push(weighted),
            }
        }
        let missing = Rational::from((self.missing_quarter_turns(example, &known, &others)?, 2));
        let known = known.plus(&Atom::Pi.into(), &missing.into()).collected(LONGEST_VALUE);

        let slope = FieldFunction::new(self.y.clone(), self.x.clone())?;
        let angles = others.iter().map(|WeightedPoint { point, weight }| {
            times(&(*weight).into(), &format!("atan({})", slope.formula(&point.name)))
        });
        let formula = sum([known.terms().formula()].into_iter().chain(angles));
        Ok(Turning { formula, value: others.is_empty().then_some(known) })
    }

    /// The turning, with the points that are in radicals named if that is shorter.
    fn shortest_turning(&self, example: &Example<'_>) -> Result<Turning, Error> {
        let mut turning = self.turning(example, |point| point.element.clone())?;
        if turning.formula.len() > LONGEST_VALUE {
            let curve = &example.problem.curve;
            let named = self.turning(example, |point| curve.element(&point.knot.value))?;
            turning.formula = std::cmp::min_by_key(turning.formula, named.formula, String::len);
        }
        Ok(turning)
    }
}

/// The confirmed turning, if the speed is the angular one of a plane curve. `known` is its value, if
/// that needs no angles.
pub(super) fn turning(
    example: &Example<'_>,
    known: Option<&Linear>,
) -> Result<Option<Turning>, Error> {
    let Some([x, y]) = &example.problem.speed.turning else { return Ok(None) };
    let turning = match known {
        Some(value) => Turning { formula: value.terms().formula(), value: Some(value.clone()) },
        None => Tangent { x, y }.shortest_turning(example)?,
    };
    Ok(example.confirms("mu", &turning.formula, &[], &example.solution.mu)?.then_some(turning))
}
