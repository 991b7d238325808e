//! The NURBS of a reparameterization whose pieces are Möbius maps.

use arcangle_integrate::Ball;
use itertools::{Itertools, izip};
use rug::Rational;

use crate::algorithm::problem::Problem;
use crate::algorithm::solution::{is_exact_zero, sum};
use crate::base::error::Error;
use crate::beyond::joint::digits_for_target;
use crate::curve::shape::Shape;
use crate::number::certify::{Attempt, Retry};
use crate::result::bounds::{Extremes, SpeedBounds};
use crate::result::fit::Fit;
use crate::result::shape::ShapeReparameterization;
use crate::write::nurbs::bernstein::Bernstein;
use crate::write::nurbs::curve::Nurbs;
use crate::write::nurbs::drift::Drift;
use crate::write::nurbs::export::{RationalMap, export};
use crate::write::nurbs::spans::RationalPiece;

/// The tolerances in bits at which the extremes of the speed are compared with the bounds.
const TOLERANCES: [i32; 3] = [28, 56, 112];

/// A target counts as missed once u is known this many bits better than the drift.
const SPARE_BITS: i64 = 8;

/// Refuses a map that is not rational.
fn check_rational(fit: &Fit) -> Result<(), Error> {
    let problem = &fit.problem;
    if let Some(zero) = fit.knots.iter().find(|knot| knot.order(problem.method()) > 0) {
        return Err(Error::invalid(format!(
            "the speed is zero at {}, so r has a radical there and p∘r is no NURBS; use `--speed blend` or `--method mobius`",
            problem.curve.place(&zero.value)
        )));
    } else if problem.keeps_parameter && !problem.curve.is_plain() {
        return Err(Error::invalid(
            "this curve keeps the parameter of its sines and cosines, in which it is no NURBS; `uniform` gives one to a stated error",
        ));
    }
    Ok(())
}

/// Whether a curve within a drift of p∘r is proved to reach a target.
///
/// With norms over z, √(1 − u) is ‖W − μ‖/‖W‖, and no other constant gives less than μ. The drift δ
/// moves either norm by at most δ, and ‖W‖ ≥ μ. So with e = δ/μ the quotient becomes at most
/// (√(1 − u) + e)/(1 − e). The new steps of z then weigh each square by some number of the stretch.
fn reaches(
    result: &ShapeReparameterization,
    drift: &Drift,
    target: &Rational,
) -> Result<bool, Error> {
    let fits = result.fits();
    fits.certify(digits_for_target(target), |attempt| {
        let ball = |x: &Rational| Ball::from_rational(x, attempt.precision());
        let solutions = fits.solutions(attempt)?;
        let [_, _, u] = fits.uniformities(&solutions, attempt.precision());
        attempt.require([&u])?;
        let (least, _) = u.bounds().ok_or(Retry::TooWide)?;
        let spread = ball(&(1u32 - least).abs()).sqrt();
        let e = ball(&drift.speed()) / sum(solutions.iter().map(|x| &x.mu));
        let rest = -(&e - 1);
        let shortfall = ((spread + &e) / &rest).square() * &drift.stretch / &drift.stretch;
        let is_reached = rest.is_positive() && (shortfall + ball(target) - 1).is_negative();
        // More bits can help only while u is less sure than the drift leaves it.
        let is_blurred =
            !is_exact_zero(&e) && u.log2_radius() > e.log2_magnitude().min(0) - SPARE_BITS;
        if is_blurred && !is_reached { Err(Retry::TooWide) } else { Ok(is_reached) }
    })
}

/// Whether its speed is proved to stay within the bounds.
fn stays_within(
    result: &ShapeReparameterization,
    drift: &Drift,
    bounds: &SpeedBounds,
) -> Result<bool, Error> {
    let lower = bounds.lower.midpoint();
    // No speed is below zero, however it drifts.
    let lower = if lower.is_positive() { lower + drift.speed() } else { lower };
    let upper = bounds.upper.midpoint() - drift.speed();
    for tolerance in TOLERANCES {
        let extremes = Extremes::new(&result.fits(), tolerance)?;
        match [extremes.is_at_least(&lower), extremes.is_at_most(&upper)] {
            [Some(true), Some(true)] => return Ok(true),
            verdicts if verdicts.contains(&Some(false)) => break,
            _ => {}
        }
    }
    Ok(false)
}

impl RationalMap for ShapeReparameterization {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn problems(&self) -> Vec<&Problem> {
        self.segments.iter().map(|segment| &*segment.fit.problem).collect()
    }

    fn digits(&self) -> u32 {
        self.segments[0].digits()
    }

    fn guard(&self) -> u32 {
        self.fits().guard()
    }

    /// A piece from x₀ to x₁ is (odds·x₀·(1 − u) + x₁·u)/(odds·(1 − u) + u).
    fn pieces(&self, attempt: &Attempt<'_>) -> Result<Vec<RationalPiece>, Retry> {
        let fits = self.fits();
        let solutions = fits.solutions(attempt)?;
        let shares = fits.shares(&solutions);
        let mut pieces = Vec::new();
        for (segment, fit, solution) in izip!(0.., &*fits, &solutions) {
            let share = &shares.steps[segment];
            if is_exact_zero(share) {
                continue;
            }
            let whole_z = |own: &Ball| own * share + &shares.points[segment];
            let z = solution.mobius.z.points.iter().map(whole_z).collect_vec();
            let t = &solution.t;
            pieces.extend(solution.mobius.odds.iter().enumerate().map(|(i, odds)| RationalPiece {
                segment,
                z: [z[i].clone(), z[i + 1].clone()],
                x: [i, i + 1].map(|k| fit.knots[k].value.clone()),
                numerator: Bernstein::new([odds * &t[i], t[i + 1].clone()]),
                denominator: Bernstein::new([odds.clone(), attempt.int(1)]),
            }));
        }
        Ok(pieces)
    }

    fn allows(&self, drift: &Drift) -> Result<bool, Error> {
        // `to_nurbs` lets a promise about a speed of zero through only where rounding keeps that.
        if self.problems().iter().all(|problem| problem.speed.is_zero()) {
            return Ok(true);
        }
        let promise = self.promise();
        Ok(promise.target.map_or(Ok(true), |target| reaches(self, drift, target))?
            && promise.bounds.map_or(Ok(true), |bounds| stays_within(self, drift, bounds))?)
    }

    fn breach(&self) -> &'static str {
        "miss its target or leave its bounds"
    }
}

impl ShapeReparameterization {
    /// p∘r as a NURBS of the curve's own degree, for z in [0, 1].
    ///
    /// It has the result's digits, at least 17, and more if its target or its bounds need them. Fails
    /// if r has a radical, if it keeps the parameter of sines, or if it passes over a straight segment.
    pub fn to_nurbs(&self) -> Result<Nurbs, Error> {
        for (i, segment) in self.segments.iter().enumerate() {
            check_rational(&segment.fit).map_err(self.shape.blame(i))?;
        }
        let is_straight = self.problems().iter().all(|problem| problem.speed.is_zero());
        let nurbs = export(self)?;
        if is_straight && nurbs.degree() > 1 && !self.promise().is_empty() {
            return Err(Error::invalid(
                "rounding may bend this straight curve, and then its NURBS would miss its target or leave its bounds; use `--speed length`",
            ));
        }
        Ok(nurbs)
    }
}
