//! Guesses of all complex roots, by Aberth's iteration. Nothing here is proved.

use std::f64::consts::TAU;

use arcangle_algebra::IntPoly;
use itertools::Itertools;
use num_complex::Complex64;
use rug::Integer;

use crate::complex_poly::{ComplexPoly, GaussianPoly};
use crate::mag::Mag;
use crate::{Ball, ComplexBall, Context, Error};

/// The binary logarithms of the coefficients' sizes, with −∞ for zero.
fn log_sizes(p: GaussianPoly<'_, IntPoly>) -> Vec<f64> {
    let log = |n: &Integer| {
        let (mantissa, exponent) = n.to_f64_exp();
        mantissa.abs().log2() + f64::from(exponent)
    };
    (0..=p.degree())
        .map(|k| p.coeff(k).map(log).into_iter().fold(f64::NEG_INFINITY, f64::max))
        .collect()
}

/// Starting points as (log₂ modulus, angle), on the circles that the Newton polygon predicts.
fn starting_points(logs: &[f64]) -> Vec<(f64, f64)> {
    let slope = |i: usize, j: usize| (logs[j] - logs[i]) / (j - i) as f64;
    let mut hull: Vec<usize> = Vec::new();
    for k in (0..logs.len()).filter(|&k| logs[k].is_finite()) {
        while matches!(hull[..], [.., i, j] if slope(i, j) <= slope(j, k)) {
            hull.pop();
        }
        hull.push(k);
    }
    let mut points = Vec::new();
    for (&i, &j) in hull.iter().tuple_windows() {
        points.extend(
            (i..j).map(|k| (-slope(i, j), TAU * k as f64 / (j - i) as f64 + 0.7 + i as f64)),
        );
    }
    // A root at zero starts well inside the innermost circle.
    let inner = points.first().map_or(0.0, |point| point.0) - 20.0;
    points.resize(logs.len() - 1, (inner, 0.4));
    points
}

/// Newton's step in `f64`, or `None` once the value is lost in rounding.
fn f64_step(coeffs: &[(Complex64, f64)], z: Complex64) -> Option<Complex64> {
    // Outside the unit disc, work with the reversed polynomial at 1/z, which cannot overflow.
    let outside = z.norm_sqr() > 1.0;
    let x = if outside { z.inv() } else { z };
    let (mut value, mut slope, mut noise, size) =
        (Complex64::ZERO, Complex64::ZERO, 0.0, x.norm_sqr().sqrt());
    let n = coeffs.len() - 1;
    for k in 0..=n {
        let (c, c_size) = coeffs[if outside { k } else { n - k }];
        (value, slope, noise) = (value * x + c, slope * x + value, noise * size + c_size);
    }
    let step = if outside { z.fdiv(n as f64 - x * slope.fdiv(value)) } else { value.fdiv(slope) };
    (value.l1_norm() > 2.0 * f64::EPSILON * noise).then_some(step)
}

/// Improves the points in `f64`, with the variable scaled to the roots' mean size.
fn iterate_f64(
    p: GaussianPoly<'_, IntPoly>,
    logs: &[f64],
    start: &[(f64, f64)],
) -> Option<(Vec<Complex64>, i32)> {
    let scale = (start.iter().map(|point| point.0).sum::<f64>() / start.len() as f64).round();
    if start.iter().any(|point| (point.0 - scale).abs() * start.len().min(8) as f64 > 500.0) {
        return None;
    }
    let top = logs
        .iter()
        .zip(0..)
        .map(|(log, k)| log + f64::from(k) * scale)
        .fold(f64::MIN, f64::max)
        .round();
    let scaled = |k: usize| {
        let [re, im] = p.coeff(k).map(|part| {
            let (mantissa, exponent) = part.to_f64_exp();
            mantissa * (f64::from(exponent) + k as f64 * scale - top).min(2.0).exp2()
        });
        (Complex64::new(re, im), re.abs() + im.abs())
    };
    let coeffs = (0..logs.len()).map(scaled).collect_vec();
    let mut z = start
        .iter()
        .map(|&(log, angle)| Complex64::from_polar((log - scale).exp2(), angle))
        .collect_vec();
    let mut moving = (0..z.len()).collect_vec();
    for _ in 0..100 {
        moving.retain(|&i| {
            let Some(step) = f64_step(&coeffs, z[i]) else { return false };
            let repulsion: Complex64 =
                z.iter().filter(|&&w| w != z[i]).map(|w| (z[i] - w).inv()).sum();
            let next = z[i] - step / (1.0 - step * repulsion);
            next.is_finite() && std::mem::replace(&mut z[i], next) != next
        });
    }
    Some((z, scale as i32))
}

/// A first guess of every root.
pub(crate) fn first_guesses(p: GaussianPoly<'_, IntPoly>, precision: u32) -> Vec<ComplexBall> {
    // Bézier curves have their roots around t = 1/2, where the power basis is badly conditioned.
    // Use x = 2t − 1 if the roots' geometric mean distance from there is the smaller one.
    let n = p.degree();
    let centered = |part: &IntPoly| {
        part.affine(&1.into(), &1.into(), &2.into())
            .scaled(&(Integer::from(1) << (n - part.degree())))
    };
    let (re, im) = (centered(p.re), p.im.map(centered));
    let moved = GaussianPoly { re: &re, im: im.as_ref() };
    let (logs, moved_logs) = (log_sizes(p), log_sizes(moved));
    let use_moved = moved_logs[0] - (n as f64) < logs[0].max(logs[1]);
    let (p, logs) = if use_moved { (moved, moved_logs) } else { (p, logs) };

    let start = starting_points(&logs);
    let ball = |z: Complex64, scale: i32| {
        let x = ComplexBall::new(Ball::from_f64(z.re, precision), Ball::from_f64(z.im, precision))
            .shift(scale);
        if use_moved { (&x - &Ball::from_i64(-1, precision)).shift(-1) } else { x }.center()
    };
    match iterate_f64(p, &logs, &start) {
        Some((points, scale)) => points.into_iter().map(|z| ball(z, scale)).collect(),
        None => start
            .iter()
            .map(|&(log, angle)| ball(Complex64::from_polar(1.0, angle), log as i32))
            .collect(),
    }
}

/// Improves the guesses listed in `moving` at the polynomial's precision, until each is far
/// closer to its root than to another guess, or its value is lost in rounding.
pub(crate) fn improve(
    p: &ComplexPoly,
    z: &mut [ComplexBall],
    mut moving: Vec<usize>,
    context: &Context,
) -> Result<(), Error> {
    let precision = context.precision();
    // A nudge parts guesses that coincide, and lifts them off a line of symmetry.
    for &i in &moving {
        let [x, y] = [f64::cos, f64::sin].map(|f| Ball::from_f64(f(i as f64 + 0.5), precision));
        z[i] = (&z[i] + (&z[i] * ComplexBall::new(x, y)).shift(-(precision as i32) / 2)).center();
    }
    let (one, margin) =
        (ComplexBall::from(Ball::from_i64(1, precision)), Mag::from(1024 * z.len() * z.len()));
    // Towards a cluster, a sweep gains about one bit.
    for _ in 0..precision {
        let moves = context.map(moving.len(), 24 * z.len(), |k| {
            let i = moving[k];
            let step = p.newton_step(&z[i]);
            let (mut repulsion, mut nearest) =
                (ComplexBall::from(Ball::from_i64(0, 63)), Mag::INFINITY);
            for gap in z.iter().enumerate().filter(|&(j, _)| j != i).map(|(_, w)| &z[i] - w) {
                nearest = nearest.min(gap.lower());
                repulsion = repulsion + gap.with_precision(63).center().recip();
            }
            let settled = step.lower().is_zero() || step.upper() * margin < nearest;
            let next = &z[i] - &step / (&one - &step * repulsion).center();
            Ok::<_, Error>((next.is_finite().then(|| next.center()), settled))
        })?;
        let mut still_moving = Vec::new();
        for (&i, (next, settled)) in moving.iter().zip(moves) {
            if let Some(next) = next {
                z[i] = next;
                still_moving.extend((!settled).then_some(i));
            }
        }
        moving = still_moving;
    }
    Ok(())
}
