//! The commands `verify` and `score`, with their arguments.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use arcangle::{Limit, Parser};
use clap::{ArgGroup, Args};

use crate::args::{CurveArgs, Format, KindArgs};
use crate::failure::{Failure, tell_notes};
use crate::input::Input;
use crate::output::Output;
use crate::progress::during;
use crate::report;

/// The options that describe a map by its knots, and so mean nothing beside a formula.
const BY_KNOTS: [&str; 3] = ["knots", "z", "method"];

/// A file of claims.
#[derive(Debug, Args)]
#[command(after_help = r#"Examples:
  arcangle reparam "(t, t^3)" --format json | arcangle verify -
  echo '{"curve": "(t, t^3)", "u_final": "0.997"}' | arcangle verify -
  echo '{"curve": "(t, t^3)", "map": "sqrt(z)", "u_final": "> 67%"}' | arcangle verify - --strict"#)]
pub(crate) struct VerifyArgs {
    /// A result of reparam or score, or a curve with printed figures; - is standard input
    file: PathBuf,
    /// Fail for a claim that is off or undecided too
    #[arg(long)]
    strict: bool,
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
        let verification = if self.strict { verification.strict() } else { verification };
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
  arcangle score "(t, t^4 - 3t^2)" --knots 0,0.707,1 --z 0,0.909,1 --alpha 0.691,0.410
  arcangle score "(t, t^3)" --map "sqrt(z)/2 for 0 <= z <= 1/4; (1 + 2z)/3 for 1/4 <= z <= 1" --bounds
  arcangle reparam "(t, t^3)" --format sympy | arcangle score "(t, t^3)" --map-file -"#)]
#[command(group = ArgGroup::new("given").required(true).args(["map", "map_file", "alpha"]))]
pub(crate) struct ScoreArgs {
    #[command(flatten)]
    pub(crate) curve: CurveArgs,
    /// The map as a formula in z, or in pieces, each with its range
    #[arg(long, value_name = "R", conflicts_with_all = BY_KNOTS, allow_hyphen_values = true)]
    map: Option<String>,
    /// A file with such a map, or with the output of reparam; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = BY_KNOTS)]
    map_file: Option<PathBuf>,
    /// Prove a lower and an upper bound of the new speed under such a map
    #[arg(long, conflicts_with = "alpha")]
    bounds: bool,
    /// In place of a formula, the knots T; a decimal that a zero of the speed rounds to means that zero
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
    alpha: Option<String>,
    #[command(flatten)]
    kind: KindArgs,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
}

impl ScoreArgs {
    /// The text of the map's formula, if it is given by one.
    fn formula(&self, input: &Input) -> Result<Option<String>, Failure> {
        let stdin = Path::new("-");
        match (&self.map, &self.map_file) {
            (_, Some(path)) if path == stdin && self.curve.file.as_deref() == Some(stdin) => {
                Err(Failure::Usage("--file and --map-file cannot both be standard input".into()))
            }
            (_, Some(path)) => {
                Ok(Some(Parser::decode(&input.bytes(path, Limit::InputBytes)?)?.into()))
            }
            (Some(text), _) if text.contains('.') && Path::new(text).is_file() => {
                Err(Failure::Usage(format!("{text} is a file; read it with --map-file")))
            }
            (text, _) => Ok(text.clone()),
        }
    }

    pub(crate) fn run(&self, input: &Input, out: &mut Output) -> Result<(), Failure> {
        let options = input.kind(&self.kind)?.bounds(self.bounds);
        let formula = self.formula(input)?;
        let shape = input.shape(&self.curve)?;
        if let Some(formula) = formula {
            let score = during("scoring", || shape.score_map(&formula, &options))?;
            tell_notes(score.notes());
            return Ok(match self.format {
                Format::Text => report::map_score(
                    out,
                    score.radius(),
                    score.uniformity_final(),
                    score.speed_bounds(),
                    score.flaws(),
                ),
                Format::Json => writeln!(out, "{}", score.to_json()),
            }?);
        }
        let knots = Parser::items(&self.knots);
        let z = input.numbers("--z", &self.z)?;
        let alpha = input.numbers("--alpha", self.alpha.as_deref().unwrap_or_default())?;
        let score = during("scoring", || shape.score(&knots, &z, &alpha, &options))?;
        tell_notes(score.notes());
        match self.format {
            Format::Text => report::score(out, &score),
            Format::Json => Ok(writeln!(out, "{}", score.to_json())?),
        }
    }
}
