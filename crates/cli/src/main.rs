//! The `arcangle` command.

mod args;
mod batch;
mod commands;
mod compare;
mod ending;
mod export;
mod failure;
mod input;
mod judging;
mod lines;
mod output;
mod paper;
mod points;
mod progress;
mod report;
mod table;
mod uniform;

use std::process::ExitCode;

use crate::args::Cli;
use crate::failure::Failure;
use crate::output::Output;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
use mimalloc as _;

/// Returns whether every claim held and every line succeeded.
fn run(cli: Cli) -> Result<bool, Failure> {
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global()
            .map_err(|error| Failure::Usage(format!("cannot start {threads} threads: {error}")))?;
    }
    let mut output = Output::open(cli.output.as_deref())?;
    let all_well = commands::run(&cli, &mut output)?;
    match output.finish() {
        // A reader that has seen enough does not turn a refutation into a success.
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(all_well),
    }
}

fn main() -> ExitCode {
    match run(Cli::read()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(failure) => failure.report(),
    }
}
