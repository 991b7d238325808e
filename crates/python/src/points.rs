//! Samplings, and their points as text.

use arcangle::{
    Error, Extended, Limit, Limits, Parser, Real, Sampling, ShapeSample, ShapeSamples, SpeedKind,
};
use pyo3::prelude::*;

/// A certified number as its midpoint and radius.
pub(crate) type Pair = (String, String);

pub(crate) fn pair(x: &Real) -> Pair {
    (x.to_string(), x.radius_text())
}

fn extended(x: &Extended) -> Pair {
    (x.to_string(), x.radius_text())
}

/// The name of a rule and its text, the text of a tolerance, and the names of the columns.
#[derive(FromPyObject)]
pub(crate) struct Places(String, String, Option<String>, Vec<String>);

impl Places {
    pub(crate) fn sampling(&self, parser: &Parser, speed: SpeedKind) -> Result<Sampling, Error> {
        let Self(rule, text, tolerance, columns) = self;
        // Python hands over one number where one is meant.
        let distance = |text: &str| {
            parser
                .algebraic_numbers(&format!("{text}, 0"))
                .map(|mut numbers| numbers.swap_remove(0))
        };
        let sampling = match (&**rule, tolerance) {
            ("max_angle", Some(tolerance)) => {
                parser.max_angle(text)?.within(distance(tolerance)?)?
            }
            ("max_angle", None) => parser.max_angle(text)?,
            (_, Some(tolerance)) => Sampling::tolerance(distance(tolerance)?),
            ("step", _) => {
                Sampling::step(parser.amounts(&format!("{text}, 0"), speed)?.swap_remove(0))
            }
            ("at", _) => Sampling::at(parser.amounts(text, speed)?),
            ("z", _) => Sampling::at_z(parser.numbers(text)?),
            ("exact", _) => Sampling::exact(text.parse().unwrap_or(u64::MAX)),
            _ => Sampling::count(text.parse().unwrap_or(u64::MAX)),
        };
        columns.iter().try_fold(sampling, |sampling, column| Ok(sampling.with(column.parse()?)))
    }
}

/// z, t and the coordinates; the subpath; and the tangent, the curvature and the amount.
type Row = (Vec<Pair>, usize, Vec<Pair>, Option<Pair>, Option<Pair>);

/// The notes, and the points.
pub(crate) type Points = (Vec<String>, Vec<Row>);

pub(crate) fn collect(samples: ShapeSamples, limits: &Limits) -> Result<Points, Error> {
    let (notes, total) =
        (samples.notes().iter().map(ToString::to_string).collect(), samples.total());
    let row = |sample: Result<ShapeSample, Error>| {
        let sample = sample?;
        let row: Vec<Pair> = [pair(sample.z()), extended(sample.t())]
            .into_iter()
            .chain(sample.point().iter().map(pair))
            .collect();
        let (tangent, curvature, amount) = (
            Vec::from_iter(sample.tangent().into_iter().flatten().map(pair)),
            sample.curvature().map(extended),
            sample.amount().map(pair),
        );
        // Unlike the command line, this holds all the points at once.
        let bytes = row
            .iter()
            .chain(&tangent)
            .chain(&curvature)
            .chain(&amount)
            .map(|(mid, _)| mid.len() as u64 + 10)
            .sum::<u64>();
        limits.check(
            Limit::ResultBytes,
            total.saturating_mul(bytes),
            "the number of bytes in the points",
        )?;
        Ok((row, sample.subpath(), tangent, curvature, amount))
    };
    Ok((notes, samples.map(row).collect::<Result<_, Error>>()?))
}
