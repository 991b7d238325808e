//! `arcangle paper`: every figure of the paper beside its certified value, and the errata.

mod errata;
mod examples;
mod section5;

use std::io::Write;

use arcangle::{Ball, Options, Proof, Real, Reparameterization, Shape, Verdict};

use crate::failure::Failure;
use crate::table::{self, row};

/// The digits shown. Everything is computed with far more, so that the verdicts can tell.
const SHOWN: u32 = 10;

fn solve(curve: &str) -> Result<Reparameterization, Failure> {
    Ok(arcangle::reparameterize(&curve.parse()?, &Options::new().digits(60))?)
}

fn rounded(value: &Ball, digits: u32) -> Result<Real, Failure> {
    Real::from_ball(value, digits)
        .ok_or_else(|| Failure::Usage(format!("{value} is too wide for {digits} digits")))
}

/// Rows of printed figures, each judged when it is added.
struct Claims(Vec<Vec<String>>);

impl Claims {
    fn new() -> Self {
        Self(vec![row!["figure", "printed", "certified", "verdict"]])
    }

    fn figure(&mut self, name: &str, printed: &str, value: &Ball) -> Result<(), Failure> {
        let verdict = Verdict::of(printed, &rounded(value, 30)?)?;
        self.0.push(row![name, printed, rounded(value, SHOWN)?, verdict]);
        Ok(())
    }

    fn exact(&mut self, name: &str, printed: &str, computed: impl ToString, agree: bool) {
        self.0.push(row![name, printed, computed, if agree { "exact" } else { "wrong" }]);
    }

    fn write(&self, out: &mut dyn Write, title: &str) -> Result<(), Failure> {
        heading(out, title)?;
        Ok(table::write(out, &self.0)?)
    }
}

fn heading(out: &mut dyn Write, title: &str) -> Result<(), Failure> {
    Ok(writeln!(out, "\n## {title}\n")?)
}

pub(crate) fn write(out: &mut dyn Write) -> Result<(), Failure> {
    writeln!(out, "Hong, Wang, Yang: Improving Angular Speed Uniformity by Piecewise Radical")?;
    writeln!(out, "Reparameterization, arXiv:2401.11910. The running example is p = (t, t^3).")?;
    examples::write(out)?;
    section5::write(out)?;
    errata::write(out)
}

/// One proof of the figures of §2 and §3, and of a counterexample to Algorithm 1's promise.
pub(crate) fn prove(out: &mut dyn Write) -> Result<(), Failure> {
    let example = solve("(t, t^3)")?;
    let claims = examples::printed(&example).map(|(_, key, text, _)| (key, text));
    let [first, second] = ["(t, t^3)", "(t, t^3/(10*t + 1))"]
        .map(|curve| curve.parse::<Shape>()?.reparameterize(&Options::new().digits(4)));
    Ok(write!(out, "{}", Proof::new().claims(&first?, &claims)?.figures(&second?)?)?)
}
