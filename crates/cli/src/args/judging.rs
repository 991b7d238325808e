//! The arguments of `verify` and `score`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use crate::args::{CurveArgs, Format, KindArgs};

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
    pub(crate) file: PathBuf,
    /// Fail for a claim that is off or undecided too
    #[arg(long)]
    pub(crate) strict: bool,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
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
    pub(crate) map: Option<String>,
    /// A file with such a map, or with the output of reparam; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = BY_KNOTS)]
    pub(crate) map_file: Option<PathBuf>,
    /// Prove a lower and an upper bound of the new speed under such a map
    #[arg(long, conflicts_with = "alpha")]
    pub(crate) bounds: bool,
    /// In place of a formula, the knots T; a decimal that a zero of the speed rounds to means that zero
    #[arg(
        long,
        value_name = "LIST",
        default_value = "",
        hide_default_value = true,
        allow_hyphen_values = true
    )]
    pub(crate) knots: String,
    /// The breakpoints Z
    #[arg(
        long,
        value_name = "LIST",
        default_value = "",
        hide_default_value = true,
        allow_hyphen_values = true
    )]
    pub(crate) z: String,
    /// One shape parameter for each piece
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub(crate) alpha: Option<String>,
    #[command(flatten)]
    pub(crate) kind: KindArgs,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
}
