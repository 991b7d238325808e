//! The command line's grammar.

pub(crate) mod c;
pub(crate) mod judging;

use std::path::PathBuf;

use arcangle::{
    Column, Continuity, Integrator, Isolation, Limit, Method, Notation, SpeedKind, Syntax,
};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

use crate::args::c::CArgs;
use crate::args::judging::{ScoreArgs, VerifyArgs};

const EXAMPLES: &str = r#"Examples:
  arcangle reparam "(t, t^3)"
  arcangle reparam "(2cos t, sin t)" --continuity c1 --across-joins
  arcangle reparam --bezier "0 0; 1 2; 3 3; 4 0" --target 0.9999 --format json
  arcangle sample --path "M 0 0 C 1 2 3 3 4 0" --max-angle 5deg
  arcangle uniform --bezier "0 0; 1 2; 3 3; 4 0" --speed length --error 1e-6
  arcangle plot "(t, t^3)" -o figure.svg
  arcangle roots "x^5 - x - 1" --digits 50

Exit status: 0 done, 1 a claim was refuted or a line of curves failed, 2 bad input, 3 a limit was reached."#;

/// Reparameterizes rational curves for an almost constant turning rate, with every digit proved.
#[derive(Debug, Parser)]
#[command(name = "arcangle", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Write to this file, which is replaced only when the run completes
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "General")]
    pub(crate) output: Option<PathBuf>,
    /// Threads for large work [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "General")]
    pub(crate) threads: Option<u16>,
    /// Raise or lower a limit, such as degree=500
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = limit, help_heading = "General")]
    pub(crate) limit: Vec<(Limit, u64)>,
}

/// Whether a word is an option, and not a formula that starts with a minus sign.
fn is_option(word: &str) -> bool {
    let name = word.strip_prefix("--").map_or("", |rest| rest.split('=').next().unwrap_or(rest));
    name.len() > 1 && name.chars().all(|c| c.is_ascii_alphabetic() || c == '-')
}

impl Cli {
    /// Reads the arguments, or exits with the reason.
    ///
    /// A formula may start with `-`, so an unknown option can be taken for one. Then the arguments
    /// are read again without that freedom, which names the option.
    pub(crate) fn read() -> Self {
        let unknown = |error: &clap::Error| {
            let word = error
                .get(ContextKind::InvalidArg)
                .filter(|_| error.kind() == ErrorKind::UnknownArgument);
            word.map(ToString::to_string)
        };
        let outcome = Self::try_parse();
        let is_suspect = match &outcome {
            Ok(cli) => cli.command.formula().is_some_and(is_option),
            Err(error) => {
                error.use_stderr() && !unknown(error).is_some_and(|word| is_option(&word))
            }
        };
        let strict = || {
            let plain = |arg: clap::Arg| {
                if arg.is_positional() { arg.allow_hyphen_values(false) } else { arg }
            };
            Self::command()
                .mut_subcommands(|command| command.mut_args(plain))
                .try_get_matches()
                .err()
        };
        // A short option counts only as a whole word, and where something else was left over.
        let is_stray = outcome.as_ref().is_err_and(|error| {
            matches!(error.kind(), ErrorKind::UnknownArgument | ErrorKind::ArgumentConflict)
        });
        let is_named = |word: String| {
            is_option(&word) || (is_stray && std::env::args_os().any(|arg| arg == *word))
        };
        match is_suspect.then(strict).flatten().filter(|error| unknown(error).is_some_and(is_named))
        {
            Some(error) => error.exit(),
            None => outcome.unwrap_or_else(|error| error.exit()),
        }
    }
}

impl Command {
    fn formula(&self) -> Option<&str> {
        match self {
            Self::Reparam { curve, .. }
            | Self::Explain { curve, .. }
            | Self::Prove { curve, .. }
            | Self::Score(ScoreArgs { curve, .. })
            | Self::Sample { curve, .. }
            | Self::Plot { curve, .. } => curve.curve.as_deref(),
            Self::Uniform(args) => args.curve.curve.as_deref(),
            Self::Roots { polynomial: formula, .. } | Self::Integrate { formula, .. } => {
                Some(formula)
            }
            _ => None,
        }
    }
}

/// The commands. The comment on each is its help.
#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Find the reparameterization and print it with its figures
    #[command(after_help = r#"Examples:
  arcangle reparam "(t, t^4 - 3t^2)" --digits 100 --format json
  arcangle reparam "(t, t^3)" --domain=-1,1 --target 0.9999 --continuity c1 --bounds
  arcangle reparam --bezier "1 0; 1 1; 0 1" --weights "1,sqrt(2)/2,1" --speed length --format c
  arcangle reparam "((t + t^3)/(1 + t^4), (t - t^3)/(1 + t^4))" --domain=-inf,inf"#)]
    Reparam {
        #[command(flatten)]
        curve: CurveArgs,
        #[command(flatten)]
        map: MapArgs,
        /// The form of the output [default: by the output file's ending, else text]
        #[arg(long)]
        format: Option<ResultFormat>,
        #[command(flatten)]
        c: CArgs,
    },
    /// Find a map whose speed is proved to be within an error of its mean everywhere
    Uniform(UniformArgs),
    /// Work the paper's example for this curve, with each figure in closed form
    #[command(after_help = r#"Examples:
  arcangle explain "(t, t^3)" --digits 4
  arcangle explain "(t, t^4 - 3t^2)" -o figures.gp"#)]
    Explain {
        #[command(flatten)]
        curve: CurveArgs,
        #[command(flatten)]
        map: MapArgs,
        /// The form of the output [default: by the output file's ending, else text]
        #[arg(long, value_parser = one_of(Notation::ALL, Notation::name))]
        format: Option<Notation>,
    },
    /// Write a file with which Rocq (Coq) proves the map and its figures
    #[command(
        after_help = "Examples:\n  arcangle prove \"(t, t^3)\" --digits 6 -o cubic.v && coqc cubic.v"
    )]
    Prove {
        #[command(flatten)]
        curve: CurveArgs,
        #[command(flatten)]
        map: MapArgs,
    },
    /// Check every figure of the paper against its certified value, and list the errata
    Paper {
        /// Write a Rocq (Coq) file that proves its figures, and a counterexample to its promise
        #[arg(long)]
        prove: bool,
    },
    /// Judge the claims in a JSON file
    Verify(VerifyArgs),
    /// Certify the uniformity of somebody else's map
    Score(ScoreArgs),
    /// Write points along the curve
    #[command(after_help = r#"Examples:
  arcangle sample "(t, t^3)" --count 100
  arcangle sample "(t, t^3)" --count 10 --exact --digits 30
  arcangle sample --path "M 0 0 C 1 2 3 3 4 0" --max-angle 5deg -o polyline.svg
  arcangle sample --file icon.svg --tolerance 0.01 --with subpath
  arcangle sample --bezier "0 0; 100 200; 300 0" --speed length --step 30 --with tangent
  arcangle sample "(t, t^4 - 3t^2)" --landmarks --with signed-curvature,d1,d2"#)]
    Sample {
        #[command(flatten)]
        curve: CurveArgs,
        #[command(flatten)]
        places: PlaceArgs,
        #[command(flatten)]
        map: MapArgs,
        /// The form of the output [default: by the output file's ending, else csv]
        #[arg(long)]
        format: Option<PointFormat>,
    },
    /// Draw the sampling before and after, and both speeds, as SVG
    #[command(after_help = "Examples:\n  arcangle plot \"(t, t^3)\" -o figure.svg")]
    Plot {
        #[command(flatten)]
        curve: CurveArgs,
        /// The number of points drawn
        #[arg(long, value_name = "N", default_value = "21", value_parser = count)]
        count: u64,
        #[command(flatten)]
        map: MapArgs,
    },
    /// Read a curve a line, and write one JSON result a line, in order
    #[command(
        after_help = r#"A line is a formula, or an object such as {"id": 7, "curve": "(t, t^3)", "digits": 30}.

Examples:
  arcangle batch curves.jsonl --target 0.999 -o results.jsonl"#
    )]
    Batch {
        /// The curves; - is standard input
        file: PathBuf,
        /// The parameter's range, for each line that gives none [default: 0,1, or one period]
        #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
        domain: Option<String>,
        #[command(flatten)]
        map: MapArgs,
        /// The output is always JSON
        #[arg(long, hide = true, value_parser = ["json"])]
        format: Option<String>,
    },
    /// Read a curve a line, and write a table of their uniformities under each kind of map
    Compare(CompareArgs),
    /// Print the real roots of a polynomial in rising order
    #[command(
        after_help = "Examples:\n  arcangle roots \"8x^4 - 4x^3 - 2x^2 - 2x - 1\" --digits 30\n  arcangle roots \"x^3 = 2x\" --domain=0,10"
    )]
    Roots {
        /// A polynomial in one variable or in sines and cosines, or an equation
        #[arg(allow_hyphen_values = true)]
        polynomial: String,
        /// Only the roots in this closed interval
        #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
        domain: Option<String>,
        #[command(flatten)]
        precision: PrecisionArgs,
        /// The form of the output
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Integrate a rational function, or one times the square root of another
    #[command(
        after_help = "Examples:\n  arcangle integrate \"sqrt(1 - x^2)\" --domain=-1,1 --digits 50"
    )]
    Integrate {
        /// The integrand
        #[arg(allow_hyphen_values = true)]
        formula: String,
        /// The range of integration, such as 0,pi or -inf,inf
        #[arg(long, value_name = "A,B", default_value = "0,1", allow_hyphen_values = true)]
        domain: String,
        #[command(flatten)]
        precision: PrecisionArgs,
        /// The form of the output
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Examples:\n  source <(arcangle completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The options that describe a map, and so mean nothing to a sampling that uses none.
const MAP_ONLY: [&str; 6] = ["target", "pieces", "knots", "method", "continuity", "across_joins"];

/// The options that place points, beside `--parameter` and `--landmarks`.
const OTHER_PLACES: [&str; 7] =
    ["count", "exact", "max_angle", "max_length", "tolerance", "step", "at"];

/// The curve, from exactly one source, and its domain.
#[derive(Debug, Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("source").required(true).args(["curve", "bezier", "path", "file"]))]
pub(crate) struct CurveArgs {
    /// A formula such as "(t, t^3)"
    #[arg(allow_hyphen_values = true)]
    pub(crate) curve: Option<String>,
    /// Control points, such as "0 0; 1 2; 3 3; 4 0"
    #[arg(long, value_name = "POINTS", allow_hyphen_values = true, help_heading = "Curve")]
    pub(crate) bezier: Option<String>,
    /// One weight for each control point
    #[arg(long, value_name = "LIST", conflicts_with_all = ["curve", "path"], allow_hyphen_values = true, help_heading = "Curve")]
    pub(crate) weights: Option<String>,
    /// SVG path data, such as "M 0 0 C 1 2 3 3 4 0"
    #[arg(long, value_name = "DATA", help_heading = "Curve")]
    pub(crate) path: Option<String>,
    /// A file with control points, a spline in JSON, SVG or a formula; - is standard input
    #[arg(long, help_heading = "Curve")]
    pub(crate) file: Option<PathBuf>,
    /// The parameter's range, such as -1,sqrt(2) or 0,inf or 0,pi [default: 0,1, or one period]
    #[arg(long, value_name = "A,B", allow_hyphen_values = true, help_heading = "Curve")]
    pub(crate) domain: Option<String>,
}

/// Where `sample` places its points, and what it writes for each.
#[derive(Debug, Args)]
pub(crate) struct PlaceArgs {
    /// The number of points, both ends included
    #[arg(long, value_name = "N", default_value = "21", value_parser = count)]
    pub(crate) count: u64,
    /// Make the turning between points exactly equal, or with --speed length their lengths
    #[arg(long, conflicts_with_all = MAP_ONLY)]
    pub(crate) exact: bool,
    /// Make a short polyline in which no step turns by more, such as 5deg or 0.1rad
    #[arg(long, value_name = "ANGLE", conflicts_with_all = MAP_ONLY, conflicts_with_all = ["count", "speed", "radius"], allow_hyphen_values = true)]
    pub(crate) max_angle: Option<String>,
    /// Make a short polyline in which no step is longer along the curve
    #[arg(long, value_name = "L", conflicts_with_all = MAP_ONLY, conflicts_with_all = ["count", "exact", "step", "at"], allow_hyphen_values = true)]
    pub(crate) max_length: Option<String>,
    /// Make a polyline of few chords, each proved within this distance of the curve
    #[arg(long, value_name = "D", conflicts_with_all = MAP_ONLY, conflicts_with_all = ["count", "exact"], allow_hyphen_values = true)]
    pub(crate) tolerance: Option<String>,
    /// Put a point after every such angle, such as 15deg, or with --speed length every such length
    #[arg(long, value_name = "S", conflicts_with_all = MAP_ONLY, conflicts_with_all = ["count", "max_angle", "tolerance"], allow_hyphen_values = true)]
    pub(crate) step: Option<String>,
    /// Put points only at these angles or lengths from the start
    #[arg(long, value_name = "LIST", conflicts_with_all = MAP_ONLY, conflicts_with_all = ["count", "max_angle", "tolerance", "step"], allow_hyphen_values = true)]
    pub(crate) at: Option<String>,
    /// Put points only at these values of the curve's own parameter
    #[arg(long, value_name = "LIST", conflicts_with_all = MAP_ONLY, conflicts_with_all = OTHER_PLACES, allow_hyphen_values = true)]
    pub(crate) parameter: Option<String>,
    /// Put points only at the ends, inflections, cusps and extremes of curvature, and name each
    #[arg(long, conflicts_with_all = MAP_ONLY, conflicts_with_all = OTHER_PLACES, conflicts_with = "parameter")]
    pub(crate) landmarks: bool,
    /// More columns
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Column::ALL, Column::name))]
    pub(crate) with: Vec<Column>,
}

/// The digits, and the route by which they are computed.
#[derive(Debug, Args)]
pub(crate) struct PrecisionArgs {
    /// Significant digits
    #[arg(long, value_name = "N", default_value = "15", value_parser = count, allow_negative_numbers = true)]
    pub(crate) digits: u64,
    /// How integrals are enclosed
    #[arg(long, default_value = "closed-form", value_parser = one_of(Integrator::ALL, Integrator::name), help_heading = "Route")]
    pub(crate) integrator: Integrator,
    /// How real roots are isolated
    #[arg(long, default_value = "descartes", value_parser = one_of(&[Isolation::Descartes, Isolation::Sturm], Isolation::name), help_heading = "Route")]
    pub(crate) isolation: Isolation,
}

/// Which speed is meant.
#[derive(Debug, Args)]
pub(crate) struct SpeedArgs {
    /// The speed to make uniform
    #[arg(long, default_value = "angular", value_parser = one_of(SpeedKind::ALL, SpeedKind::name), help_heading = "Map")]
    pub(crate) speed: SpeedKind,
    /// For --speed blend, the radius at which turning and length count alike [default: length / turning]
    #[arg(long, value_name = "R", allow_hyphen_values = true, help_heading = "Map")]
    pub(crate) radius: Option<String>,
}

/// The speed, and whether the map has radicals.
#[derive(Debug, Args)]
pub(crate) struct KindArgs {
    #[command(flatten)]
    pub(crate) speed: SpeedArgs,
    /// With radicals at the zeros of the speed, or without
    #[arg(long, default_value = "radical", value_parser = one_of(Method::ALL, Method::name), help_heading = "Map")]
    pub(crate) method: Method,
    #[command(flatten)]
    pub(crate) precision: PrecisionArgs,
}

/// What asks for other knots than Algorithm 1's.
#[derive(Debug, Args)]
pub(crate) struct KnotArgs {
    /// Use few pieces, and prove a uniformity of at least U
    #[arg(
        long,
        value_name = "U",
        conflicts_with = "pieces",
        allow_hyphen_values = true,
        help_heading = "Map"
    )]
    pub(crate) target: Option<String>,
    /// Use the best map found with N pieces
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Map")]
    pub(crate) pieces: Option<u64>,
    /// Add these knots of the map to the required ones; a spline's own go into its JSON
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help_heading = "Map")]
    pub(crate) knots: Option<String>,
}

/// All that chooses a map.
#[derive(Debug, Args)]
pub(crate) struct MapArgs {
    #[command(flatten)]
    pub(crate) knots: KnotArgs,
    /// Whether the new speed may jump at the knots
    #[arg(long, default_value = "c0", value_parser = one_of(Continuity::ALL, Continuity::name), help_heading = "Map")]
    pub(crate) continuity: Continuity,
    /// Keep that continuity between segments too, and around a closed curve
    #[arg(long, help_heading = "Map")]
    pub(crate) across_joins: bool,
    /// Prove a lower and an upper bound of the new speed
    #[arg(long, help_heading = "Map")]
    pub(crate) bounds: bool,
    #[command(flatten)]
    pub(crate) kind: KindArgs,
}

/// The formats of a short report.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

/// The formats of `reparam`.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum ResultFormat {
    Text,
    Json,
    #[value(alias = "tex")]
    Latex,
    #[value(alias = "py")]
    Sympy,
    Maple,
    Mathematica,
    C,
    Nurbs,
}

impl ResultFormat {
    /// The language, for a format that is source text.
    pub(crate) fn syntax(self) -> Option<Syntax> {
        match self {
            Self::Text | Self::Json | Self::Nurbs => None,
            Self::Latex => Some(Syntax::Latex),
            Self::Sympy => Some(Syntax::Sympy),
            Self::Maple => Some(Syntax::Maple),
            Self::Mathematica => Some(Syntax::Mathematica),
            Self::C => Some(Syntax::C),
        }
    }
}

/// The formats of `compare`.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum TableFormat {
    Text,
    Csv,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
}

/// A file of curves, and the options that apply to each kind of map.
#[derive(Debug, Args)]
#[command(
    after_help = r#"A line is a formula, or an object such as {"name": "cubic", "curve": "(t, t^3)", "domain": "-1,1"}.

Examples:
  arcangle compare curves.jsonl --digits 5 -o table.tex
  arcangle compare curves.jsonl --target 0.9999 --format csv"#
)]
pub(crate) struct CompareArgs {
    /// The curves; - is standard input
    pub(crate) file: PathBuf,
    /// The parameter's range, for each line that gives none [default: 0,1, or one period]
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    pub(crate) domain: Option<String>,
    /// The form of the output [default: by the output file's ending, else text]
    #[arg(long)]
    pub(crate) format: Option<TableFormat>,
    #[command(flatten)]
    pub(crate) knots: KnotArgs,
    /// Keep the continuity of c1 and c1-near between segments too, and around a closed curve
    #[arg(long, help_heading = "Map")]
    pub(crate) across_joins: bool,
    #[command(flatten)]
    pub(crate) speed: SpeedArgs,
    #[command(flatten)]
    pub(crate) precision: PrecisionArgs,
}

/// The formats of `sample`.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum PointFormat {
    #[value(alias = "text")]
    Csv,
    Json,
    Svg,
}

fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |text: String| {
        all.iter().copied().find(|&choice| name(choice) == text).ok_or("no such value")
    };
    PossibleValuesParser::new(all.iter().map(move |&choice| name(choice))).try_map(named)
}

/// A whole number such as 1000 or 1e6. One too large to hold saturates, so that its limit refuses it.
fn count(text: &str) -> Result<u64, String> {
    match arcangle::Parser::new().number(text) {
        Ok(number) if number.is_integer() && number >= 0 => {
            Ok(number.numer().to_u64().unwrap_or(u64::MAX))
        }
        Err(error) if error.kind() == arcangle::ErrorKind::Limit => Ok(u64::MAX),
        _ => Err("expected a whole number that is not negative".into()),
    }
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as degree=500")?;
    Ok((name.parse().map_err(|error: arcangle::Error| error.to_string())?, count(value)?))
}

/// The arguments of `uniform`.
#[derive(Debug, Args)]
#[command(after_help = r#"Examples:
  arcangle uniform --bezier "0 0; 1 2; 3 3; 4 0" --speed length --error 1e-6
  arcangle uniform "(t, t^3)" --error 1e-100 -o map.json"#)]
pub(crate) struct UniformArgs {
    #[command(flatten)]
    pub(crate) curve: CurveArgs,
    /// The most by which the speed may differ from its mean, as a share of it, such as 1e-6
    #[arg(long, value_name = "E", allow_hyphen_values = true, help_heading = "Map")]
    pub(crate) error: String,
    /// The degree of the pieces [default: what suits the error]
    #[arg(long, value_name = "N", value_parser = count, allow_negative_numbers = true, help_heading = "Map")]
    pub(crate) order: Option<u64>,
    #[command(flatten)]
    pub(crate) speed: SpeedArgs,
    #[command(flatten)]
    pub(crate) precision: PrecisionArgs,
    /// The form of the output [default: by the output file's ending, else text]
    #[arg(long)]
    pub(crate) format: Option<UniformFormat>,
    #[command(flatten)]
    pub(crate) c: CArgs,
}

/// The formats of `uniform`.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum UniformFormat {
    Text,
    Json,
    #[value(alias = "py")]
    Sympy,
    C,
    Nurbs,
}
