//! Three things that the paper suggests in words, each put to a computation on its running example.

use std::io::Write;

use arcangle::algebra::{IntPoly, RationalFunction};
use arcangle::rug::Integer;
use arcangle::{Ball, Curve, Method, Options, Reparameterization};

use super::{
    COMPUTED_DIGITS, RUNNING_EXAMPLE, SHOWN_DIGITS, angular_speed, heading, rounded, shown,
};
use crate::failure::Failure;
use crate::table::{self, row};

/// A uniformity that Möbius pieces are asked to reach, although the speed has a zero.
const MOBIUS_TARGET: f64 = 0.9999;

/// Algorithm 1's map beside one without radicals, and beside one with as many pieces on other knots.
fn write_other_maps(out: &mut dyn Write, example: &Reparameterization) -> Result<(), Failure> {
    let options = Options::new().digits(COMPUTED_DIGITS);
    let solve = |options: Options| arcangle::reparameterize(example.curve(), &options);
    let other_knots = solve(options.clone().pieces(example.pieces()))?;
    let rational = solve(options.method(Method::Mobius).target(MOBIUS_TARGET))?;

    let mut rows = vec![row!["map", "pieces", "u(p∘r)", "beats Algorithm 1"]];
    rows.push(row!["Algorithm 1", example.pieces(), shown(example.u_final())?]);
    let inner_knots = &other_knots.t()[1..other_knots.pieces()];
    let moved = format!("the same with t₁ = {}", itertools::join(inner_knots, ", "));
    for (name, result) in [(&*moved, &other_knots), ("Möbius pieces only", &rational)] {
        let gain = result.u_final().to_ball() - example.u_final().to_ball();
        let verdict = if gain.is_positive() { "proved" } else { "not proved" };
        rows.push(row![name, result.pieces(), shown(result.u_final())?, verdict]);
    }
    heading(out, "Other maps of the running example")?;
    Ok(table::write(out, &rows)?)
}

fn polynomial_at(p: &IntPoly, t: &Ball) -> Ball {
    let coefficient = |c| Ball::from_integer(c, t.precision());
    p.coeffs()
        .iter()
        .rev()
        .fold(Ball::from_i64(0, t.precision()), |sum, c| sum * t + coefficient(c))
}

/// The limit of the speed of p∘φ at a knot, from inside a piece beside it.
///
/// If the knot is a zero of ω of multiplicity m ≥ 0, and the piece has a root of degree k, that is
/// |ω⁽ᵐ⁾(t)|/m! · Δtᵐ⁺¹/(k·Δs).
fn limit(result: &Reparameterization, omega: &RationalFunction, knot: usize, piece: usize) -> Ball {
    let multiplicities = result.multiplicity();
    let m = multiplicities[knot];
    let k = multiplicities[piece].max(multiplicities[piece + 1]) + 1;
    let t = result.t()[knot].to_ball();
    let derivative = (0..m).fold(omega.clone(), |f, _| f.derivative());
    let value =
        polynomial_at(derivative.numerator(), &t) / polynomial_at(derivative.denominator(), &t);
    let factorial = Ball::from_integer(&Integer::factorial(m).into(), t.precision());
    let delta_t = result.t()[piece + 1].to_ball() - result.t()[piece].to_ball();
    let delta_s = result.s()[piece + 1].to_ball() - result.s()[piece].to_ball();
    value.abs() / factorial * delta_t.pow(m + 1) / (delta_s * i64::from(k))
}

/// Whether a function is even. In lowest terms, it then has only even powers.
fn is_even(f: &RationalFunction) -> bool {
    let has_even_powers = |p: &IntPoly| p.coeffs().iter().skip(1).step_by(2).all(Integer::is_zero);
    has_even_powers(f.numerator()) && has_even_powers(f.denominator())
}

/// The speed of p∘φ on both sides of each inner sᵢ, for the running example on [−1, 1].
fn write_jumps(out: &mut dyn Write) -> Result<(), Failure> {
    let curve = RUNNING_EXAMPLE.parse::<Curve>()?.with_domain(-1, 1)?;
    let result = arcangle::reparameterize(&curve, &Options::new().digits(COMPUTED_DIGITS))?;
    let omega = angular_speed(&curve)?;
    // An even ω² has mirrored knots on this domain, and mirrored pieces have the same L and Δs.
    let is_symmetric = is_even(&omega.pow(2));

    let mut rows = vec![row!["i", "tᵢ", "sᵢ", "from the left", "from the right", "jumps"]];
    for i in 1..result.pieces() {
        let left = limit(&result, &omega, i, i - 1);
        let right = limit(&result, &omega, i, i);
        let verdict = if !left.overlaps(&right) {
            "proved"
        } else if is_symmetric && 2 * i == result.pieces() {
            "refuted, by symmetry"
        } else {
            "undecided"
        };
        let [left, right] = [left, right].map(|x| rounded(&x, SHOWN_DIGITS));
        rows.push(row![i, shown(&result.t()[i])?, shown(&result.s()[i])?, left?, right?, verdict]);
    }
    heading(out, "Speed of p∘φ at each sᵢ, on [−1, 1]")?;
    Ok(table::write(out, &rows)?)
}

pub(super) fn write(out: &mut dyn Write, example: &Reparameterization) -> Result<(), Failure> {
    write_other_maps(out, example)?;
    write_jumps(out)
}
