//! From arguments and files to curves and options.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use arcangle::algebra::FieldElement;
use arcangle::{Limit, Limits, Options, Parameter, Parser, Sampling, Shape, SpeedKind};
use itertools::Itertools;

use crate::args::{
    Cli, CurveArgs, KindArgs, KnotArgs, MapArgs, PlaceArgs, PrecisionArgs, SpeedArgs,
};
use crate::failure::Failure;

/// A file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| Failure::unreadable(path, &error))?))
}

/// Reads arguments within the limits that the command line sets.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub(crate) limits: Limits,
    pub(crate) parser: Parser,
}

/// Names the option that a failure comes from.
pub(crate) fn of_option<T>(
    name: &'static str,
    result: Result<T, arcangle::Error>,
) -> Result<T, Failure> {
    result.map_err(|error| Failure::Library(Some(name), error))
}

impl Input {
    pub(crate) fn new(cli: &Cli) -> Self {
        let limits = cli
            .limit
            .iter()
            .fold(Limits::new(), |limits, &(limit, value)| limits.with(limit, value));
        Self { parser: Parser::new().limits(limits.clone()), limits }
    }

    /// Refuses bytes that were cut off, which is one byte past the limit. Their true length is unknown.
    pub(crate) fn check_whole(
        &self,
        bytes: &[u8],
        limit: Limit,
        what: &str,
    ) -> Result<(), arcangle::Error> {
        let is_cut = bytes.len() as u64 > self.limits.get(limit);
        self.limits.check(limit, if is_cut { u64::MAX } else { 0 }, what)
    }

    /// A whole file, which is refused as soon as it passes the limit.
    pub(crate) fn bytes(&self, path: &Path, limit: Limit) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        open(path)?
            .take(self.limits.get(limit).saturating_add(1))
            .read_to_end(&mut bytes)
            .map_err(|error| Failure::unreadable(path, &error))?;
        self.check_whole(&bytes, limit, "the file")?;
        Ok(bytes)
    }

    pub(crate) fn numbers(
        &self,
        option: &'static str,
        text: &str,
    ) -> Result<Vec<FieldElement>, Failure> {
        of_option(option, self.parser.algebraic_numbers(text))
    }

    pub(crate) fn domain(&self, text: &str) -> Result<(Parameter, Parameter), Failure> {
        of_option("--domain", self.parser.range(text))
    }

    fn formula(&self, text: &str) -> Result<Shape, Failure> {
        match self.parser.shape(text) {
            Err(_) if Path::new(text).is_file() => {
                Err(Failure::Usage(format!("{text} is a file; read it with --file")))
            }
            shape => Ok(shape?),
        }
    }

    pub(crate) fn shape(&self, args: &CurveArgs) -> Result<Shape, Failure> {
        let weights =
            args.weights.as_ref().map(|text| self.numbers("--weights", text)).transpose()?;
        let shape = if let Some(points) = &args.bezier {
            let mut points = of_option("--bezier", self.parser.point_list(points))?;
            if let Some(weights) = weights {
                points = points.algebraic_weights(weights);
            }
            points.bezier_shape()?
        } else if let Some(data) = &args.path {
            self.parser.svg_path_shape(data)?
        } else if let Some(path) = &args.file {
            self.parser.shape_file(&self.bytes(path, Limit::InputBytes)?, weights)?
        } else {
            self.formula(args.curve.as_deref().unwrap_or_default())?
        };
        match args.domain.as_ref().map(|text| self.domain(text)).transpose()? {
            Some((a, b)) => Ok(shape.with_domain(a, b)?),
            None => Ok(shape),
        }
    }

    pub(crate) fn sampling(&self, args: &PlaceArgs, speed: SpeedKind) -> Result<Sampling, Failure> {
        let one = |name| Failure::Usage(format!("{name} takes one number"));
        let tolerance = |text| {
            self.numbers("--tolerance", text)?
                .into_iter()
                .exactly_one()
                .map_err(|_| one("--tolerance"))
        };
        let amounts = |name, text| of_option(name, self.parser.amounts(text, speed));
        let length = args
            .max_length
            .as_ref()
            .map(|text| of_option("--max-length", self.parser.parameter(text)));
        let distance = args.tolerance.as_deref().map(tolerance).transpose()?;
        let polyline =
            self.parser.polyline(args.max_angle.as_deref(), length.transpose()?, distance)?;
        let sampling = if let Some(polyline) = polyline {
            polyline
        } else if let Some(step) = &args.step {
            Sampling::step(
                amounts("--step", step)?.into_iter().exactly_one().map_err(|_| one("--step"))?,
            )
        } else if let Some(at) = &args.at {
            Sampling::at(amounts("--at", at)?)
        } else if let Some(list) = &args.parameter {
            Sampling::at_parameters(of_option("--parameter", self.parser.parameters(list))?)
        } else if args.landmarks {
            Sampling::landmarks()
        } else if args.exact {
            Sampling::exact(args.count)
        } else {
            Sampling::count(args.count)
        };
        Ok(args.with.iter().copied().fold(sampling, Sampling::with))
    }

    pub(crate) fn base(&self) -> Options {
        Options::new().limits(self.limits.clone())
    }

    pub(crate) fn precision(&self, args: &PrecisionArgs) -> Result<Options, Failure> {
        self.limits.check(Limit::Digits, args.digits, "the number of digits")?;
        Ok(self
            .base()
            .digits(args.digits.try_into().unwrap_or(u32::MAX))
            .integrator(args.integrator)
            .isolation(args.isolation))
    }

    pub(crate) fn kind(&self, args: &KindArgs) -> Result<Options, Failure> {
        self.with_speed(self.precision(&args.precision)?.method(args.method), &args.speed)
    }

    pub(crate) fn with_speed(
        &self,
        options: Options,
        args: &SpeedArgs,
    ) -> Result<Options, Failure> {
        let options = options.speed(args.speed);
        match &args.radius {
            Some(radius) => Ok(options.radius(of_option("--radius", self.parser.number(radius))?)),
            None => Ok(options),
        }
    }

    pub(crate) fn map(&self, args: &MapArgs) -> Result<Options, Failure> {
        let options = self
            .kind(&args.kind)?
            .continuity(args.continuity)
            .across_joins(args.across_joins)
            .bounds(args.bounds);
        self.with_knots(options, &args.knots)
    }

    pub(crate) fn with_knots(
        &self,
        mut options: Options,
        args: &KnotArgs,
    ) -> Result<Options, Failure> {
        if let Some(target) = &args.target {
            options = options.target(of_option("--target", self.parser.number(target))?);
        }
        if let Some(pieces) = args.pieces {
            options = options.pieces(pieces.try_into().unwrap_or(usize::MAX));
        }
        if let Some(knots) = &args.knots {
            options = options.knots_at(of_option("--knots", self.parser.parameters(knots))?);
        }
        Ok(options)
    }
}
