//! The commands `verify` and `score`.

use std::io::{self, Write};
use std::path::Path;

use arcangle::{Limit, Parser};

use crate::args::Format;
use crate::args::judging::{ScoreArgs, VerifyArgs};
use crate::failure::{Failure, tell_notes};
use crate::input::Input;
use crate::output::Output;
use crate::progress::during;
use crate::report;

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
