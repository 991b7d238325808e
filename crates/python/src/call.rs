//! What every call from Python brings with it: options, limits, threads, and perhaps a curve.

use std::collections::HashMap;

use arcangle::{Cancel, Error, Limit, Limits, Options, Parser, Shape};
use pyo3::prelude::*;

use crate::pool;

/// The settings of one call, as the Python class of this name holds them.
#[derive(FromPyObject)]
pub(crate) struct Call {
    /// A JSON object.
    options: String,
    /// The limits that differ from their defaults, by name.
    limits: HashMap<String, u64>,
    threads: usize,
}

/// The settings of a call, once they are read.
#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) limits: Limits,
    pub(crate) threads: usize,
    /// Reads a curve or a formula.
    pub(crate) parser: Parser,
    /// Reads lists such as the knots. They are no text of a curve, and may be as long as a result.
    pub(crate) list_parser: Parser,
}

impl Call {
    fn into_settings(self, cancel: Cancel) -> Result<Settings, Error> {
        let mut limits = Limits::new();
        for (name, value) in self.limits {
            limits = limits.with(name.parse()?, value);
        }
        let list_bytes = limits.get(Limit::InputBytes).max(limits.get(Limit::ResultBytes));
        let list_parser = Parser::new().limits(limits.clone().with(Limit::InputBytes, list_bytes));
        let defaults = Options::new().limits(limits.clone()).cancel_flag(cancel);
        Ok(Settings {
            options: list_parser.options(&self.options, &defaults)?,
            parser: Parser::new().limits(limits.clone()),
            list_parser,
            limits,
            threads: self.threads,
        })
    }

    /// Runs `work` under these settings, on other threads. Ctrl-C cancels it.
    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Settings) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let cancel = Cancel::new();
        let flag = cancel.clone();
        pool::run(py, self.threads, Some(&cancel), move || work(&self.into_settings(flag)?))
    }
}

/// A curve as Python hands it over.
#[derive(FromPyObject)]
pub(crate) enum Source {
    /// A JSON object, which may hold options too.
    Json(String),
    /// A file's bytes, with the texts of the weights and the domain that go with it.
    File { content: Vec<u8>, weights: Option<String>, domain: Option<String> },
}

impl Source {
    /// The curve, and the call's options with any that a JSON object adds.
    pub(crate) fn read(&self, settings: &Settings) -> Result<(Shape, Options), Error> {
        let Settings { parser, options, .. } = settings;
        match self {
            Self::Json(text) => parser.shape_request(text, options),
            Self::File { content, weights, domain } => {
                let weights =
                    weights.as_ref().map(|text| parser.algebraic_numbers(text)).transpose()?;
                let mut shape = parser.shape_file(content, weights)?;
                if let Some(text) = domain {
                    let (start, end) = parser.range(text)?;
                    shape = shape.with_domain(start, end)?;
                }
                Ok((shape, options.clone()))
            }
        }
    }
}
