//! The `arcangle` command.

mod args;
mod failure;
mod paper;
mod report;
mod table;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::args::{Cli, Command, Format};
use crate::failure::Failure;

fn run(cli: Cli, out: &mut dyn Write) -> Result<(), Failure> {
    match cli.command {
        Command::Reparam { curve, digits, domain, integrator, format } => {
            let parser = arcangle::Parser::new();
            let ends = <[_; 2]>::try_from(parser.numbers(&domain)?)
                .map_err(|_| Failure::Usage("a domain is two numbers".into()))?;
            let [a, b] = ends;
            let curve = parser.curve(&curve)?.with_domain(a, b)?;
            let result = arcangle::reparameterize(
                &curve,
                &arcangle::Options::new().digits(digits).integrator(integrator),
            )?;
            result.notes().iter().for_each(|note| failure::tell("note", note));
            match format {
                Format::Text => report::reparameterization(out, &result)?,
                Format::Json => writeln!(out, "{}", result.to_json())?,
            }
        }
        Command::Paper => paper::write(out)?,
    }
    Ok(out.flush()?)
}

fn main() -> ExitCode {
    match run(Cli::parse(), &mut io::BufWriter::new(io::stdout().lock())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
