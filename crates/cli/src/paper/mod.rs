//! `arcangle paper`: every figure of the paper beside its certified value, and the errata.
//!
//! Only what the paper prints is stored here. Everything that it is compared with is computed.

mod errata;
mod printed_map;
mod remarks;
mod section4;
mod section5;
mod sections2and3;
mod verdicts;

use std::io::Write;

use arcangle::algebra::RationalFunction;
use arcangle::{Ball, Curve, Options, Proof, Real, Reparameterization, Shape};

use crate::failure::Failure;

/// The curve that §2 to §4 work through.
const RUNNING_EXAMPLE: &str = "(t, t^3)";

/// A curve that Algorithm 1 makes less uniform.
const COUNTEREXAMPLE: &str = "(t, t^3/(10*t + 1))";

/// The digits of a certified value in a table.
const SHOWN_DIGITS: u32 = 10;

/// The digits of the results, from which §4's coefficients are derived with digits to spare.
const COMPUTED_DIGITS: u32 = 60;

/// The digits to which the counterexample's figures are proved.
const PROVED_DIGITS: u32 = 4;

/// Algorithm 1's result for a formula.
fn solve(curve: &str) -> Result<Reparameterization, Failure> {
    Ok(arcangle::reparameterize(&curve.parse()?, &Options::new().digits(COMPUTED_DIGITS))?)
}

fn rounded(value: &Ball, digits: u32) -> Result<Real, Failure> {
    Real::from_ball(value, digits)
        .ok_or_else(|| Failure::Usage(format!("{value} is too wide for {digits} digits")))
}

/// A figure as the tables show it.
fn shown(figure: &Real) -> Result<Real, Failure> {
    rounded(&figure.to_ball(), SHOWN_DIGITS)
}

/// ω of a plane curve, up to its sign, from the paper's definition: (x′y″ − y′x″)/(x′² + y′²).
fn angular_speed(curve: &Curve) -> Result<RationalFunction, Failure> {
    let dx = curve.coordinates()[0].derivative();
    let dy = curve.coordinates()[1].derivative();
    let minor = &(&dx * &dy.derivative()) - &(&dy * &dx.derivative());
    let squared_norm = &dx.pow(2) + &dy.pow(2);
    Ok(&minor * &squared_norm.recip().map_err(arcangle::Error::from)?)
}

fn heading(out: &mut dyn Write, title: &str) -> Result<(), Failure> {
    Ok(writeln!(out, "\n## {title}\n")?)
}

/// Writes the tables of verdicts, in the paper's order, and then the errata.
pub(crate) fn write(out: &mut dyn Write) -> Result<(), Failure> {
    writeln!(out, "Hong, Wang, Yang: Improving Angular Speed Uniformity by Piecewise Radical")?;
    writeln!(
        out,
        "Reparameterization, arXiv:2401.11910. The running example is p = {RUNNING_EXAMPLE}."
    )?;
    let example = solve(RUNNING_EXAMPLE)?;
    sections2and3::write(out, &example)?;
    section4::write(out, &example)?;
    printed_map::write(out)?;
    section5::write(out)?;
    remarks::write(out, &example)?;
    errata::write(out)
}

/// Writes one proof of the figures of §2 and §3, and of a counterexample to Algorithm 1's promise.
pub(crate) fn prove(out: &mut dyn Write) -> Result<(), Failure> {
    let options = Options::new().digits(PROVED_DIGITS);
    let example = RUNNING_EXAMPLE.parse::<Shape>()?.reparameterize(&options)?;
    let counterexample = COUNTEREXAMPLE.parse::<Shape>()?.reparameterize(&options)?;
    let claims = sections2and3::FIGURES.map(|figure| (figure.key, figure.printed));
    let proof = Proof::new().claims(&example, &claims)?.figures(&counterexample)?;
    Ok(write!(out, "{proof}")?)
}
