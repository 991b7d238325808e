//! p∘r of a uniform map as a NURBS, and r as a B-spline.

use arcangle_integrate::Ball;
use itertools::{Itertools, chain};
use once_cell::race::OnceBox;
use rug::{Integer, Rational};

use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::side::Side;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, Retry};
use crate::tasks::uniform::accuracy::digits_of;
use crate::tasks::uniform::map::{PolynomialPiece, UniformMap};
use crate::tasks::uniform::rounded::{RoundedPiece, exact, nearest};
use crate::write::nurbs::bernstein::Bernstein;
use crate::write::nurbs::curve::Nurbs;
use crate::write::nurbs::drift::Drift;
use crate::write::nurbs::export::{RationalMap, export};
use crate::write::nurbs::spans::RationalPiece;

/// The first rounding has this many digits more than the error.
const SPARE_DIGITS: u32 = 7;

/// A uniform map without a radical.
struct Polynomials<'a> {
    map: &'a UniformMap,
    /// Its error as it is proved again, which is less than the printed one.
    sharper_error: OnceBox<Option<Rational>>,
}

impl RationalMap for Polynomials<'_> {
    fn shape(&self) -> &Shape {
        &self.map.shape
    }

    fn problems(&self) -> Vec<&Problem> {
        self.map.plans.iter().map(|plan| &*plan.problem).collect()
    }

    fn digits(&self) -> u32 {
        self.map.options().digits.max(digits_of(&self.map.error) as u32 + SPARE_DIGITS)
    }

    fn guard(&self) -> u32 {
        32 + 3 * self.map.order.saturating_sub(8)
    }

    fn pieces(&self, attempt: &Attempt<'_>) -> Result<Vec<RationalPiece>, Retry> {
        let ball = |x: &Rational| Ball::from_rational(x, attempt.precision());
        let rational = |piece: &PolynomialPiece| {
            let x = self.map.knots(piece).map(|knot| knot.value.clone());
            let [start, end] = x.each_ref().map(|x| x.to_ball(attempt.precision()));
            let step = end - &start;
            let powers = piece.coefficients.iter().map(|c| ball(c) * &step);
            let numerator = Bernstein::from_powers(chain!([start], powers));
            let denominator = Bernstein::new([attempt.int(1)]).elevated(numerator.degree());
            let z = piece.z.each_ref().map(ball);
            RationalPiece { segment: piece.segment, z, x, numerator, denominator }
        };
        Ok(self.map.pieces.iter().map(rational).collect())
    }

    /// A speed within e·μ of μ drifts by δ, and so does its mean. So it is within (e·μ + 2δ)/(μ − δ)
    /// of its new mean, and within less of the old one. That is at most E if e·μ + 3δ ≤ E·μ.
    fn allows(&self, drift: &Drift) -> Result<bool, Error> {
        if self.map.is_straight() {
            return Ok(true);
        }
        let (mu, _) = self.map.mu.bounds();
        let leaves_room = |e: &Rational| drift.speed() * 3u32 <= (self.map.error.clone() - e) * &mu;
        if leaves_room(&self.map.speed_error.midpoint()) {
            return Ok(true);
        } else if !leaves_room(&Rational::new()) {
            return Ok(false);
        }
        let prove = || self.map.error_of(&self.map.as_printed()).map(Box::new);
        Ok(self.sharper_error.get_or_try_init(prove)?.as_ref().is_some_and(leaves_room))
    }

    fn breach(&self) -> &'static str {
        "exceed its error"
    }
}

/// r as a clamped B-spline in doubles.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct MapSpline {
    /// The degree.
    pub degree: usize,
    /// The knots.
    pub knots: Vec<f64>,
    /// The control values.
    pub values: Vec<f64>,
}

fn binomial(n: usize, k: usize) -> Integer {
    Integer::from(n).binomial(k as u32)
}

/// The control values of Σ cₖ·uᵏ in a degree n that is no lower: bⱼ = Σ cₖ·C(j, k)/C(n, k).
fn control_values(powers: &[Rational], n: usize) -> Vec<Rational> {
    let term = |j: usize, k: usize| powers[k].clone() * binomial(j, k) / binomial(n, k);
    (0..=n).map(|j| (0..powers.len().min(j + 1)).map(|k| term(j, k)).sum()).collect()
}

/// The other way, from the coefficient of u on: cₖ = C(n, k)·Δᵏb₀.
fn powers_of(mut values: Vec<Rational>) -> Vec<Rational> {
    let n = values.len() - 1;
    let next = |k| {
        values = values.iter().tuple_windows().map(|(a, b)| Rational::from(b - a)).collect();
        values[0].clone() * binomial(n, k)
    };
    (1..=n).map(next).collect()
}

impl UniformMap {
    /// Refuses a map with a radical. `what` cannot be written then.
    fn check_polynomial(&self, what: &str) -> Result<(), Error> {
        let Some(piece) = self.pieces.iter().find(|piece| self.root(piece) > 1) else {
            return Ok(());
        };
        let curve = &self.plans[piece.segment].problem.curve;
        let error = Error::invalid(format!(
            "the speed is zero at {}, so r has a radical there and {what}; use `--speed blend`, or `reparam` with `--method mobius`",
            curve.place(&self.knots(piece)[self.anchor(piece)].value)
        ));
        Err(self.shape.blame(piece.segment)(error))
    }

    /// p∘r as a NURBS, whose degree is that of the curve times the [order](Self::order).
    ///
    /// With its numbers as they are rounded, its speed is proved to be within the error that was asked
    /// for. Fails if r has a radical.
    pub fn to_nurbs(&self) -> Result<Nurbs, Error> {
        self.check_polynomial("p∘r is no NURBS")?;
        export(&Polynomials { map: self, sharper_error: OnceBox::new() })
    }

    /// r as a B-spline, whose doubles are proved to keep the speed within the error.
    #[doc(hidden)]
    pub fn map_spline(&self) -> Result<MapSpline, Error> {
        self.check_polynomial("is no B-spline")?;
        if !self.shape.segments[0].is_plain() {
            return Err(Error::invalid(
                "for sines and cosines or on an infinite domain, r is a polynomial only in a chart's variable, and is no B-spline",
            ));
        }
        let offsets = Shape::offsets(&self.shape.segments);
        let degree = self.pieces.iter().map(|piece| piece.coefficients.len()).fold(1, usize::max);
        let mut spline = MapSpline { degree, knots: Vec::new(), values: Vec::new() };
        let mut rounded = Vec::new();
        for piece in &*self.pieces {
            let offset = offsets[piece.segment].as_rational().ok_or_else(|| {
                Error::invalid("the segments of this path join at irrational values of t, so r is no B-spline in doubles")
            })?;
            let [start, end] = piece.x.clone().map(|x| x + offset);
            let step = end - &start;
            let powers = chain!([start], piece.coefficients.iter().map(|c| c.clone() * &step));
            let values =
                control_values(&powers.collect_vec(), degree).iter().map(nearest).collect_vec();
            let z = piece.z.each_ref().map(nearest);
            // r jumps over a segment of zero length.
            let is_joined = spline.values.last() == Some(&values[0]);
            spline.knots.extend(vec![z[Side::Left]; degree + usize::from(!is_joined)]);
            spline.values.extend(&values[usize::from(is_joined)..]);

            let values: Vec<_> = values.into_iter().map(exact).try_collect()?;
            let x = Side::BOTH.map(|side| side.of(&values).clone() - offset);
            let step = x[1].clone() - &x[0];
            let over_step = |c: Rational| if step.is_zero() { c } else { c / &step };
            let coefficients = powers_of(values).into_iter().map(over_step).collect();
            rounded.push(RoundedPiece {
                length: exact(z[1])? - exact(z[0])?,
                x: Some(x),
                coefficients,
            });
        }
        spline.knots.extend(vec![1.0; degree + 1]);
        self.check_doubles(&rounded)?;
        Ok(spline)
    }
}
