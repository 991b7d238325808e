//! One function for each command.

use std::io::{self, Write};
use std::path::Path;

use arcangle::{Limit, Notation, Parser, Real, ShapeReparameterization};
use clap::{CommandFactory, ValueEnum};
use itertools::Itertools;

use crate::args::{Cli, Command, CurveArgs, Format, MapArgs, PointFormat, ResultFormat};
use crate::failure::{Failure, tell, tell_notes};
use crate::input::Input;
use crate::output::Output;
use crate::progress::during;
use crate::{batch, paper, points, report};

fn ending(cli: &Cli) -> Option<String> {
    Some(cli.output.as_ref()?.extension()?.to_str()?.to_lowercase())
}

/// The format that the output file's ending names.
fn by_ending<F: ValueEnum>(cli: &Cli) -> Option<F> {
    F::from_str(&ending(cli)?, false).ok()
}

fn solve(
    input: &Input,
    curve: &CurveArgs,
    map: &MapArgs,
) -> Result<ShapeReparameterization, Failure> {
    let (options, shape) = (input.map(map)?, input.shape(curve)?);
    let result = during("reparameterizing", || shape.reparameterize(&options))?;
    tell_notes(result.notes());
    Ok(result)
}

fn reparam(
    out: &mut Output,
    result: &ShapeReparameterization,
    format: ResultFormat,
) -> Result<(), Failure> {
    match (format, format.syntax()) {
        (_, Some(syntax)) => write!(out, "{}", result.script(syntax)?)?,
        (ResultFormat::Json, _) => writeln!(out, "{}", result.to_json())?,
        _ => report::result(out, result)?,
    }
    Ok(())
}

fn verify(input: &Input, out: &mut Output, file: &Path, format: Format) -> Result<bool, Failure> {
    let bytes = input.bytes(file, Limit::ResultBytes)?;
    let verification =
        during("verifying", || arcangle::verify(&Parser::decode(&bytes)?, &input.base()))?;
    tell_notes(verification.notes());
    let written = match format {
        Format::Text => report::verification(out, &verification),
        Format::Json => writeln!(out, "{}", verification.to_json()),
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(verification.is_ok()),
    }
}

fn score(
    input: &Input,
    out: &mut Output,
    curve: &CurveArgs,
    [knots, z, alpha]: [&str; 3],
    options: &arcangle::Options,
    format: Format,
) -> Result<(), Failure> {
    let (shape, z, alpha) =
        (input.shape(curve)?, input.numbers("--z", z)?, input.numbers("--alpha", alpha)?);
    let score = during("scoring", || shape.score(&Parser::items(knots), &z, &alpha, options))?;
    tell_notes(score.notes());
    Ok(match format {
        Format::Text => report::score(out, &score),
        Format::Json => writeln!(out, "{}", score.to_json()),
    }?)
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

/// Returns whether every claim held and every line succeeded.
pub(crate) fn run(cli: &Cli, out: &mut Output) -> Result<bool, Failure> {
    let input = &Input::new(cli);
    match &cli.command {
        Command::Reparam { curve, map, format } => reparam(
            out,
            &solve(input, curve, map)?,
            format.or_else(|| by_ending(cli)).unwrap_or(ResultFormat::Text),
        )?,
        Command::Explain { curve, map, format } => {
            let by_ending = || match &*ending(cli)? {
                "tex" => Some(Notation::Latex),
                "md" => Some(Notation::Markdown),
                "py" => Some(Notation::Sympy),
                other => other.parse().ok(),
            };
            let (result, notation) =
                (solve(input, curve, map)?, format.or_else(by_ending).unwrap_or(Notation::Text));
            out.write_all(during("explaining", || result.explain(notation))?.as_bytes())?;
        }
        Command::Prove { curve, map } => {
            let result = solve(input, curve, map)?;
            out.write_all(during("writing the proof", || result.prove())?.as_bytes())?;
        }
        Command::Paper { prove: true } => paper::prove(out)?,
        Command::Paper { prove: false } => paper::write(out)?,
        Command::Verify { file, format } => return verify(input, out, file, *format),
        Command::Score { curve, knots, z, alpha, kind, format } => {
            score(input, out, curve, [knots, z, alpha], &input.kind(kind)?, *format)?
        }
        Command::Sample { curve, places, map, format } => {
            let (sampling, format) =
                (input.sampling(places, map.kind.speed)?, format.or_else(|| by_ending(cli)));
            points::write(
                out,
                &input.map(map)?,
                &input.shape(curve)?,
                (&sampling, &places.with),
                format.unwrap_or(PointFormat::Csv),
            )?;
        }
        Command::Plot { .. }
            if matches!(ending(cli).as_deref(), Some("png" | "pdf" | "jpg" | "jpeg" | "eps")) =>
        {
            return Err(Failure::Usage("plot writes SVG; give the file the ending .svg".into()));
        }
        Command::Plot { curve, count, map } => {
            let result = solve(input, curve, map)?;
            out.write_all(
                during("drawing", || result.plot((*count).try_into().unwrap_or(usize::MAX)))?
                    .as_bytes(),
            )?;
        }
        Command::Batch { file, domain, map, .. } => {
            let domain = domain.as_ref().map(|text| input.domain(text)).transpose()?;
            let options = input.map(map)?;
            options.check()?;
            return batch::run(out, file, batch::Job { input: input.clone(), options, domain });
        }
        Command::Roots { polynomial, domain, precision, format } => {
            let (options, equation) =
                (input.precision(precision)?, input.parser.equation(polynomial)?);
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
            let (options, integrand, range) = (
                input.precision(precision)?,
                input.parser.integrand(formula)?,
                input.domain(domain)?,
            );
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
