//! The commands `verify` and `score`, with their arguments.

use std::io::{self, Write};
use std::path::PathBuf;

use arcangle::{Limit, Parser};
use clap::Args;

use crate::args::{CurveArgs, Format, KindArgs};
use crate::failure::{Failure, tell_notes};
use crate::input::Input;
use crate::output::Output;
use crate::progress::during;
use crate::report;

/// A file of claims.
#[derive(Debug, Args)]
#[command(after_help = r#"Examples:
  arcangle reparam "(t, t^3)" --format json | arcangle verify -
  echo '{"curve": "(t, t^3)", "u_final": "0.997"}' | arcangle verify -"#)]
pub(crate) struct VerifyArgs {
    /// A result of reparam or score, or a curve with printed figures; - is standard input
    file: PathBuf,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
}

impl VerifyArgs {
    /// Returns whether every claim held. That stands even if the reader has gone.
    pub(crate) fn run(&self, input: &Input, out: &mut Output) -> Result<bool, Failure> {
        let bytes = input.bytes(&self.file, Limit::ResultBytes)?;
        let verification =
            during("verifying", || arcangle::verify(&Parser::decode(&bytes)?, &input.base()))?;
        tell_notes(verification.notes());
        let written = match self.format {
            Format::Text => report::verification(out, &verification),
            Format::Json => writeln!(out, "{}", verification.to_json()),
        };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(verification.is_ok()),
        }
    }
}

/// A curve and a map.
#[derive(Debug, Args)]
#[command(after_help = r#"Examples:
  arcangle score "(t, t^4 - 3t^2)" --knots 0,0.707,1 --z 0,0.909,1 --alpha 0.691,0.410"#)]
pub(crate) struct ScoreArgs {
    #[command(flatten)]
    pub(crate) curve: CurveArgs,
    /// The knots T; a decimal that a zero of the speed rounds to means that zero
    #[arg(
        long,
        value_name = "LIST",
        default_value = "",
        hide_default_value = true,
        allow_hyphen_values = true
    )]
    knots: String,
    /// The breakpoints Z
    #[arg(
        long,
        value_name = "LIST",
        default_value = "",
        hide_default_value = true,
        allow_hyphen_values = true
    )]
    z: String,
    /// One shape parameter for each piece
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    alpha: String,
    #[command(flatten)]
    kind: KindArgs,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
}

impl ScoreArgs {
    pub(crate) fn run(&self, input: &Input, out: &mut Output) -> Result<(), Failure> {
        let options = input.kind(&self.kind)?;
        let shape = input.shape(&self.curve)?;
        let knots = Parser::items(&self.knots);
        let z = input.numbers("--z", &self.z)?;
        let alpha = input.numbers("--alpha", &self.alpha)?;
        let score = during("scoring", || shape.score(&knots, &z, &alpha, &options))?;
        tell_notes(score.notes());
        match self.format {
            Format::Text => report::score(out, &score),
            Format::Json => Ok(writeln!(out, "{}", score.to_json())?),
        }
    }
}
