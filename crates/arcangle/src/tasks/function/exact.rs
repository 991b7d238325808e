//! Exact derivatives along one segment, with their limits at zeros of the speed and at infinity.
//!
//! The point, the parameter t and the amount s all have a derivative by the chart's variable x that is
//! rational, or rational times ±√f. Quotients and derivatives of such functions keep that form. So each
//! derivative of one quantity by another is found exactly and in lowest terms, and has the right limits.

use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;
use once_cell::race::OnceBox;

use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::side::Side;
use crate::number::certify::{Attempt, PerAttempt, Retry};
use crate::number::chart_value::ChartValue;
use crate::tasks::function::piecewise::{Quantity, Value};

/// A place on a segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChartPoint<'a> {
    pub(crate) ball: &'a Ball,
    /// Only an exact x can show a derivative to be infinite.
    pub(crate) exact: Option<&'a ChartValue>,
    /// The side from which a limit is taken.
    pub(crate) from: Side,
}

/// The sign of a number that is not zero. More precision ends the retry.
pub(crate) fn sign_of(x: &Ball) -> Result<i32, Retry> {
    match () {
        () if x.is_positive() => Ok(1),
        () if x.is_negative() => Ok(-1),
        () => Err(Retry::TooWide),
    }
}

/// A rational function of x, exactly and in balls.
#[derive(Debug)]
pub(crate) struct BallFraction {
    exact: FieldFunction,
    numerator: BallPoly,
    denominator: BallPoly,
}

impl BallFraction {
    pub(crate) fn new(exact: FieldFunction, precision: u32) -> Self {
        let numerator = BallPoly::from_field_poly(exact.numerator(), precision);
        let denominator = BallPoly::from_field_poly(exact.denominator(), precision);
        Self { exact, numerator, denominator }
    }

    /// The sign of the denominator just beside one of its roots: that of its first derivative that
    /// does not vanish there, reversed on the left for an odd order.
    fn sign_beside_pole(&self, pole: &ChartValue, x: ChartPoint<'_>) -> Result<i32, Retry> {
        let mut derivative = self.exact.denominator().clone();
        let mut sign = 1;
        // The denominator is not zero, so one of its derivatives is a constant that is not.
        while pole.is_root_of(&derivative) {
            derivative = derivative.derivative();
            sign *= [-1, 1][x.from];
        }
        Ok(sign
            * sign_of(&BallPoly::from_field_poly(&derivative, x.ball.precision()).eval(x.ball))?)
    }

    /// The value, or at a pole the limit.
    pub(crate) fn at(&self, x: ChartPoint<'_>) -> Result<Value, Retry> {
        if self.exact.is_zero() {
            return Ok(Value::Exact(FieldElement::default()));
        }
        let rational = x.exact.and_then(ChartValue::as_rational);
        if let Some(Ok(value)) = rational.map(|x| self.exact.eval(&x.into())) {
            return Ok(Value::Exact(value));
        }
        let numerator = self.numerator.eval(x.ball);
        let denominator = self.denominator.eval(x.ball);
        if let Some(exact) = x.exact {
            if denominator.contains_zero() && exact.is_root_of(self.exact.denominator()) {
                return Ok(Value::Infinite(
                    sign_of(&numerator)? * self.sign_beside_pole(exact, x)?,
                ));
            } else if numerator.contains_zero() && exact.is_root_of(self.exact.numerator()) {
                return Ok(Value::Exact(FieldElement::default()));
            }
        }
        Ok(Value::Ball(numerator / denominator))
    }
}

/// A rational function, perhaps times ε·√f. The sign ε is that of g/d, which is constant on a piece.
#[derive(Clone, Debug)]
struct Term {
    ratio: FieldFunction,
    has_root: bool,
}

impl Term {
    fn rational(ratio: FieldFunction) -> Self {
        Self { ratio, has_root: false }
    }

    /// (R·√f)′ is (R′ + R·f′/2f)·√f.
    fn derivative(&self, f: &FieldPoly) -> Result<Self, Error> {
        let mut ratio = self.ratio.derivative();
        if self.has_root && !f.is_constant() {
            let logarithmic = FieldFunction::new(f.derivative(), f.scaled(&2.into()))?;
            ratio = &ratio + &(&self.ratio * &logarithmic);
        }
        Ok(Self { ratio, ..*self })
    }

    /// The quotient. Since ε² = 1, the reciprocal of ε·√f is ε·√f/f.
    fn over(&self, divisor: &Self, f: &FieldPoly) -> Result<Self, Error> {
        let mut ratio = &self.ratio * &divisor.ratio.recip()?;
        if divisor.has_root && !self.has_root {
            ratio = &ratio * &FieldFunction::from(f.clone()).recip()?;
        }
        Ok(Self { ratio, has_root: self.has_root != divisor.has_root })
    }
}

/// The terms of one derivative at one precision. Either all have the root, or none.
#[derive(Debug)]
struct BallTerms {
    fractions: Vec<BallFraction>,
    f: Option<BallPoly>,
}

/// The derivatives of one quantity by another, on one segment. Each is found when it is first asked for.
#[derive(Debug)]
pub(crate) struct Derivatives {
    problem: Arc<Problem>,
    of: Quantity,
    /// A quantity that rises along the segment.
    by: Quantity,
    /// For each order from 0 to 2. Only the point has terms of order 0.
    terms: [OnceBox<Vec<Term>>; 3],
    balls: [PerAttempt<BallTerms>; 3],
}

impl Derivatives {
    pub(crate) fn new(problem: &Arc<Problem>, of: Quantity, by: Quantity) -> Self {
        let problem = Arc::clone(problem);
        Self { problem, of, by, terms: Default::default(), balls: Default::default() }
    }

    /// The derivative of each coordinate of a quantity by x.
    fn slopes(&self, quantity: Quantity) -> Result<Vec<Term>, Error> {
        let Problem { curve, speed, .. } = &*self.problem;
        Ok(match quantity {
            Quantity::Chart => vec![Term::rational(FieldFunction::constant(1))],
            Quantity::Parameter => vec![Term::rational(curve.chart.slope()?)],
            Quantity::Amount => {
                let ratio = FieldFunction::new(speed.g.clone(), speed.d.clone())?;
                vec![Term { ratio, has_root: true }]
            }
            Quantity::Point => {
                curve.coordinates.iter().map(|x| Term::rational(x.derivative())).collect()
            }
        })
    }

    fn terms(&self, order: u32) -> Result<&[Term], Error> {
        let f = &self.problem.speed.f;
        let find = || {
            let slopes = match order {
                0 => {
                    let coordinates = self.problem.curve.coordinates.iter().cloned();
                    return Ok(coordinates.map(Term::rational).collect());
                }
                1 => self.slopes(self.of)?,
                _ => self.terms(order - 1)?.iter().map(|term| term.derivative(f)).try_collect()?,
            };
            let rate = &self.slopes(self.by)?[0];
            slopes.iter().map(|slope| slope.over(rate, f)).collect::<Result<Vec<_>, Error>>()
        };
        Ok(self.terms[order as usize].get_or_try_init(|| find().map(Box::new))?)
    }

    /// The first derivative of each coordinate, for quantities other than the amount.
    pub(crate) fn rational_slopes(&self) -> Result<impl Iterator<Item = &FieldFunction>, Error> {
        Ok(self.terms(1)?.iter().map(|term| &term.ratio))
    }

    /// The user's parameter at x, to which a segment of a path adds its offset.
    fn parameter(&self, x: ChartPoint<'_>, offset: &FieldElement) -> Value {
        let curve = &self.problem.curve;
        match x.exact.and_then(|x| curve.parameter(x)) {
            Some(t) if t.infinity != 0 => Value::Infinite(t.infinity),
            Some(t) if t.pi.is_zero() => Value::Exact(&t.algebraic + offset),
            _ if offset.is_zero() => Value::Ball(curve.chart.forward(x.ball)),
            _ => Value::Ball(
                curve.chart.forward(x.ball) + Ball::from_element(offset, x.ball.precision()),
            ),
        }
    }

    /// The point, or the parameter with an offset.
    pub(crate) fn value(
        &self,
        x: ChartPoint<'_>,
        offset: &FieldElement,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        match self.of {
            Quantity::Point => self.at(0, x, attempt),
            _ => Ok(vec![self.parameter(x, offset)]),
        }
    }

    /// A derivative in which the amount has no part.
    pub(crate) fn at(
        &self,
        order: u32,
        x: ChartPoint<'_>,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        self.with_sign(order, x, || Some(1), attempt)
    }

    /// Any derivative. `sign` gives ε on the piece, if the balls can tell it.
    pub(crate) fn with_sign(
        &self,
        order: u32,
        x: ChartPoint<'_>,
        sign: impl FnOnce() -> Option<i64>,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Value>, Retry> {
        let f = &self.problem.speed.f;
        let precision = attempt.precision();
        let balls = self.balls[order as usize].get(attempt, || {
            let terms = self.terms(order)?;
            let enclose = |term: &Term| BallFraction::new(term.ratio.clone(), precision);
            Ok::<_, Error>(BallTerms {
                fractions: terms.iter().map(enclose).collect(),
                f: terms[0].has_root.then(|| BallPoly::from_field_poly(f, precision)),
            })
        })?;
        let values: Vec<Value> = balls.fractions.iter().map(|ratio| ratio.at(x)).try_collect()?;
        let Some(radicand) = &balls.f else { return Ok(values) };
        let sign = sign().ok_or(Retry::TooWide)?;
        let root = radicand.eval(x.ball).sqrt() * sign;
        let times_root = |value: Value| match value {
            Value::Infinite(own) => Value::Infinite(own * sign as i32),
            Value::Exact(ratio) if ratio.is_zero() || f.is_one() => {
                Value::Exact(&ratio * &sign.into())
            }
            value => Value::Ball(value.into_ball(precision) * &root),
        };
        Ok(values.into_iter().map(times_root).collect())
    }
}
