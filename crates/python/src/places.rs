//! Where Python asks for points.

use arcangle::algebra::FieldElement;
use arcangle::{Error, Parameter, Parser, Sampling, SpeedKind};
use pyo3::prelude::*;

/// One angle or length.
#[derive(FromPyObject)]
struct Amount {
    text: String,
    /// Whether it is one of our own figures, which count radians without naming that unit.
    is_figure: bool,
}

/// The amounts to put points at.
#[derive(FromPyObject)]
enum Amounts {
    /// One text that lists them.
    Listed(String),
    Each(Vec<Amount>),
}

/// The keywords of `sample`, as the Python class of this name holds them. Python has made sure that
/// they give one rule.
#[derive(FromPyObject)]
pub(crate) struct Places {
    count: Option<u64>,
    exact: bool,
    max_angle: Option<String>,
    max_length: Option<String>,
    tolerance: Option<String>,
    step: Option<Amount>,
    at: Option<Amounts>,
    parameter: Option<Vec<String>>,
    landmarks: bool,
    columns: Vec<String>,
}

/// Reads one item with a reader of lists. A further item keeps spaces in it from parting a list.
fn read_item<T>(
    text: &str,
    read_list: impl Fn(&str) -> Result<Vec<T>, Error>,
) -> Result<Vec<T>, Error> {
    let mut values = read_list(&format!("{text}, 0"))?;
    values.pop();
    Ok(values)
}

impl Amount {
    /// Its value. An item of a Python list may be a text that lists several.
    fn read(&self, parser: &Parser, speed: SpeedKind) -> Result<Vec<Parameter>, Error> {
        if self.is_figure {
            return Ok(vec![parser.parameter(&self.text)?]);
        }
        read_item(&self.text, |list| parser.amounts(list, speed))
    }
}

impl Amounts {
    /// Each item is read on its own, so the limits on one input do not bound how many there are.
    fn read(&self, parser: &Parser, speed: SpeedKind) -> Result<Vec<Parameter>, Error> {
        match self {
            Self::Listed(text) => parser.amounts(text, speed),
            Self::Each(amounts) => {
                let mut values = Vec::new();
                for amount in amounts {
                    values.extend(amount.read(parser, speed)?);
                }
                Ok(values)
            }
        }
    }
}

impl Places {
    fn tolerance(&self, parser: &Parser) -> Result<Option<FieldElement>, Error> {
        let Some(text) = &self.tolerance else { return Ok(None) };
        Ok(read_item(text, |list| parser.algebraic_numbers(list))?.pop())
    }

    fn rule(&self, parser: &Parser, speed: SpeedKind) -> Result<Sampling, Error> {
        let angle = self.max_angle.as_deref();
        let length = self.max_length.as_deref().map(|text| parser.parameter(text)).transpose()?;
        Ok(if let Some(polyline) = parser.polyline(angle, length, self.tolerance(parser)?)? {
            polyline
        } else if let Some(step) = &self.step {
            Sampling::step(step.read(parser, speed)?.pop().unwrap_or_default())
        } else if let Some(amounts) = &self.at {
            Sampling::at(amounts.read(parser, speed)?)
        } else if let Some(texts) = &self.parameter {
            let mut parameters = Vec::new();
            for text in texts {
                parameters.extend(read_item(text, |list| parser.parameters(list))?);
            }
            Sampling::at_parameters(parameters)
        } else if self.landmarks {
            Sampling::landmarks()
        } else if self.exact {
            Sampling::exact(self.count.unwrap_or_default())
        } else {
            Sampling::count(self.count.unwrap_or_default())
        })
    }

    /// The sampling, where amounts are those of this speed.
    pub(crate) fn sampling(&self, parser: &Parser, speed: SpeedKind) -> Result<Sampling, Error> {
        let mut sampling = self.rule(parser, speed)?;
        for column in &self.columns {
            sampling = sampling.with(column.parse()?);
        }
        Ok(sampling)
    }
}
