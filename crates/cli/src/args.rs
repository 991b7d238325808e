//! The command line's grammar.

use arcangle::Integrator;
use clap::{Parser, Subcommand, ValueEnum};

/// Reparameterizes rational curves for an almost constant turning rate, with every digit proved.
#[derive(Debug, Parser)]
#[command(name = "arcangle", version)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Find the reparameterization and print it with its figures
    Reparam {
        /// A formula such as "(t, t^3)"
        curve: String,
        /// Significant digits
        #[arg(long, default_value_t = 15)]
        digits: u32,
        /// The parameter's range, as exact numbers
        #[arg(long, default_value = "0,1", allow_hyphen_values = true)]
        domain: String,
        /// How integrals are enclosed: closed-form or quadrature
        #[arg(long, default_value = "closed-form")]
        integrator: Integrator,
        /// The form of the output
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Check every figure of the paper against its certified value
    Paper,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}
