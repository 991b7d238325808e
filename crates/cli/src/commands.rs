//! One function for each command.

use std::io::{self, Write};

use arcangle::{COptions, Notation, Real, ShapeReparameterization};
use clap::CommandFactory;
use itertools::Itertools;

use crate::args::judging::{ScoreArgs, VerifyArgs};
use crate::args::{Cli, Command, CurveArgs, Format, MapArgs, PointFormat, ResultFormat};
use crate::ending::Ending;
use crate::failure::{Failure, tell, tell_notes};
use crate::input::Input;
use crate::lines::Job;
use crate::output::Output;
use crate::progress::during;
use crate::{batch, export, paper, points, report, uniform};

fn solve(
    input: &Input,
    curve: &CurveArgs,
    map: &MapArgs,
) -> Result<ShapeReparameterization, Failure> {
    let options = input.map(map)?;
    let shape = input.shape(curve)?;
    let result = during("reparameterizing", || shape.reparameterize(&options))?;
    tell_notes(result.notes());
    Ok(result)
}

fn reparam(
    out: &mut Output,
    result: &ShapeReparameterization,
    format: ResultFormat,
    c: &COptions,
) -> Result<(), Failure> {
    match (format, format.syntax()) {
        (ResultFormat::C, _) => write!(out, "{}", result.c_script(c)?)?,
        (ResultFormat::Nurbs, _) => export::nurbs(out, &result.to_nurbs()?)?,
        (_, Some(syntax)) => write!(out, "{}", result.script(syntax)?)?,
        (ResultFormat::Json, _) => writeln!(out, "{}", result.to_json())?,
        _ => report::result(out, result)?,
    }
    Ok(())
}

fn roots(out: &mut Output, roots: &[(Real, u32)], format: Format) -> io::Result<()> {
    if let Format::Json = format {
        let record = |(value, multiplicity): &(Real, u32)| {
            format!(
                r#"{{"mid":"{value}","rad":"{}","multiplicity":{multiplicity}}}"#,
                value.radius_text()
            )
        };
        return writeln!(
            out,
            r#"{{"schema":1,"roots":[{}]}}"#,
            roots.iter().map(record).format(",")
        );
    }
    if roots.is_empty() {
        tell("note", "there is no real root");
    } else if roots.iter().tuple_windows().any(|(a, b)| a.0.midpoint() == b.0.midpoint()) {
        tell(
            "note",
            "some distinct roots agree in all these digits; raise --digits to tell them apart",
        );
    }
    roots.iter().try_for_each(|(value, multiplicity)| match multiplicity {
        1 => writeln!(out, "{value}"),
        _ => writeln!(out, "{value}  (multiplicity {multiplicity})"),
    })
}

/// The notation that a file's ending names.
fn notation_of(ending: &str) -> Option<Notation> {
    match ending {
        "tex" => Some(Notation::Latex),
        "md" => Some(Notation::Markdown),
        "py" => Some(Notation::Sympy),
        other => other.parse().ok(),
    }
}

/// For a command that does not follow the output file's ending, notes one that promises another format.
fn check_ending(command: &Command, ending: &Ending) -> Result<(), Failure> {
    match command {
        Command::Plot { .. }
            if matches!(ending.text(), Some("png" | "pdf" | "jpg" | "jpeg" | "eps")) =>
        {
            return Err(Failure::Usage("plot writes SVG; give the file the ending .svg".into()));
        }
        Command::Plot { .. } => ending.expect("SVG", &["svg", "xml"], ""),
        Command::Prove { .. } | Command::Paper { prove: true } => {
            ending.expect("a Rocq (Coq) file", &["v"], "")
        }
        Command::Paper { prove: false } => ending.expect("text", &[], ""),
        Command::Batch { .. } => {
            ending.expect("one line of JSON for each curve", &["json", "jsonl", "ndjson"], "")
        }
        Command::Verify(VerifyArgs { format, .. })
        | Command::Score(ScoreArgs { format, .. })
        | Command::Roots { format, .. }
        | Command::Integrate { format, .. } => match format {
            Format::Text => ending.expect("text", &[], "; --format has the choices"),
            Format::Json => ending.expect("JSON", &["json", "jsonl", "ndjson"], ""),
        },
        Command::Reparam { .. }
        | Command::Uniform(_)
        | Command::Explain { .. }
        | Command::Sample { .. }
        | Command::Compare(_)
        | Command::Completions { .. } => {}
    }
    Ok(())
}

/// Returns whether every claim held and every line succeeded.
pub(crate) fn run(cli: &Cli, out: &mut Output) -> Result<bool, Failure> {
    let input = &Input::new(cli);
    let ending = Ending::of(cli.output.as_deref());
    check_ending(&cli.command, &ending)?;
    match &cli.command {
        Command::Reparam { curve, map, format, c } => {
            let format = ending.choose(*format, ResultFormat::Text, "text");
            let c = c.options(matches!(format, ResultFormat::C))?;
            reparam(out, &solve(input, curve, map)?, format, &c)?;
        }
        Command::Uniform(args) => uniform::run(input, out, args, &ending)?,
        Command::Explain { curve, map, format } => {
            let notation = ending.choose_by(*format, notation_of, Notation::Text, "text");
            let result = solve(input, curve, map)?;
            out.write_all(during("explaining", || result.explain(notation))?.as_bytes())?;
        }
        Command::Prove { curve, map } => {
            let result = solve(input, curve, map)?;
            out.write_all(during("writing the proof", || result.prove())?.as_bytes())?;
        }
        Command::Paper { prove: true } => paper::prove(out)?,
        Command::Paper { prove: false } => paper::write(out)?,
        Command::Verify(args) => return args.run(input, out),
        Command::Score(args) => args.run(input, out)?,
        Command::Sample { curve, places, map, format } => {
            let sampling = input.sampling(places, map.kind.speed.speed)?;
            let options = input.map(map)?;
            let shape = input.shape(curve)?;
            let format = ending.choose(*format, PointFormat::Csv, "CSV");
            points::write(out, &shape, &options, &sampling, places, format)?;
        }
        Command::Plot { curve, count, map } => {
            let result = solve(input, curve, map)?;
            let count = (*count).try_into().unwrap_or(usize::MAX);
            out.write_all(during("drawing", || result.plot(count))?.as_bytes())?;
        }
        Command::Batch { file, domain, map, .. } => {
            return batch::run(out, file, Job::new(input, input.map(map)?, domain.as_deref())?);
        }
        Command::Compare(args) => return args.run(input, out, &ending),
        Command::Roots { polynomial, domain, precision, format } => {
            let options = input.precision(precision)?;
            let equation = input.parser.equation(polynomial)?;
            let domain = domain.as_ref().map(|text| input.domain(text)).transpose()?;
            if let Some(period) = equation.period().filter(|_| domain.is_none()) {
                tell(
                    "note",
                    format_args!(
                        "these are the roots in [0, {period}); they repeat with that period"
                    ),
                );
            }
            roots(out, &during("finding roots", || equation.roots(domain, &options))?, *format)?;
        }
        Command::Integrate { formula, domain, precision, format } => {
            let options = input.precision(precision)?;
            let integrand = input.parser.integrand(formula)?;
            let range = input.domain(domain)?;
            let value = during("integrating", || integrand.integrate(range, &options))?;
            match format {
                Format::Text => writeln!(out, "{}", report::signed(&value))?,
                Format::Json => writeln!(out, r#"{{"schema":1,"integral":{}}}"#, value.to_json())?,
            }
        }
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "arcangle", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(true)
}
