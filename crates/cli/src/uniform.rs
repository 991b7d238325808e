//! `uniform`: a map whose speed is proved to be within an error of its mean.

use std::io::Write;

use arcangle::{Accuracy, Syntax, UniformMap};

use crate::args::{UniformArgs, UniformFormat};
use crate::ending::Ending;
use crate::export;
use crate::failure::{Failure, tell_notes};
use crate::input::{Input, of_option};
use crate::output::Output;
use crate::progress::during;
use crate::report::{curve_row, radius_row, total_name};
use crate::table::{self, row};

fn write_text(out: &mut Output, map: &UniformMap) -> Result<(), Failure> {
    let mut rows = Vec::from_iter(curve_row(map.shape()));
    rows.extend(map.radius().map(radius_row));
    rows.push(row![total_name(map.speed()), map.mu()]);
    rows.push(row!["speed error", format!("at most {} of the mean", map.speed_error())]);
    rows.push(row!["pieces", format!("{}, of order {}", map.pieces(), map.order())]);
    table::write(out, &rows)?;
    Ok(writeln!(out, "\nr(z) =\n{map}")?)
}

pub(crate) fn run(
    input: &Input,
    out: &mut Output,
    args: &UniformArgs,
    ending: &Ending,
) -> Result<(), Failure> {
    let format = ending.choose(args.format, UniformFormat::Text, "text");
    let c = args.c.options(matches!(format, UniformFormat::C))?;
    let options = input.with_speed(input.precision(&args.precision)?, &args.speed)?;
    let mut accuracy = Accuracy::new(of_option("--error", input.parser.number(&args.error))?);
    if let Some(order) = args.order {
        accuracy = accuracy.order(order.try_into().unwrap_or(u32::MAX));
    }
    if let UniformFormat::Nurbs = format {
        accuracy = accuracy.for_nurbs();
    }
    let shape = input.shape(&args.curve)?;
    let map = during("fitting", || shape.uniform(&accuracy, &options))?;
    tell_notes(map.notes());
    match format {
        UniformFormat::Text => write_text(out, &map),
        UniformFormat::Json => Ok(writeln!(out, "{}", map.to_json())?),
        UniformFormat::C => Ok(write!(out, "{}", map.c_script(&c)?)?),
        UniformFormat::Nurbs => export::nurbs(out, &map.to_nurbs()?),
        UniformFormat::Sympy => Ok(write!(out, "{}", map.script(Syntax::Sympy)?)?),
    }
}
