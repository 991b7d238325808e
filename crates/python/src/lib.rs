//! The native half of the Python package. It trades in text and bytes; the Python half has the types.

mod call;
mod points;
mod result;

use std::collections::HashMap;

use arcangle::{Error, Limit, Options, Parser, Shape, ShapeReparameterization};
use pyo3::prelude::*;

use crate::call::Call;
use crate::points::{Pair, Places, Points, collect, pair};
use crate::result::NativeResult;

/// A curve as a JSON object, or as a file's bytes with the text of its weights and its domain.
#[derive(FromPyObject)]
enum Source {
    Json(String),
    File(Vec<u8>, Option<String>, Option<String>),
}

impl Source {
    /// The curve, and the options with any that a dict holds.
    fn read(&self, parser: &Parser, options: &Options) -> Result<(Shape, Options), Error> {
        let (bytes, weights, domain) = match self {
            Self::Json(text) => return parser.shape_request(text, options),
            Self::File(bytes, weights, domain) => (bytes, weights, domain),
        };
        let mut shape = parser.shape_file(
            bytes,
            weights.as_ref().map(|text| parser.algebraic_numbers(text)).transpose()?,
        )?;
        if let Some((a, b)) = domain.as_ref().map(|text| parser.range(text)).transpose()? {
            shape = shape.with_domain(a, b)?;
        }
        Ok((shape, options.clone()))
    }
}

#[pyfunction]
fn default_limits() -> HashMap<&'static str, u64> {
    Limit::ALL.iter().map(|&limit| (limit.name(), arcangle::Limits::new().get(limit))).collect()
}

#[pyfunction]
fn reparam(py: Python<'_>, call: Call, source: Source) -> PyResult<NativeResult> {
    call.run(py, move |parser, options| {
        let (shape, options) = source.read(parser, options)?;
        shape.reparameterize(&options)
    })
    .map(NativeResult::new)
}

#[pyfunction]
fn load(py: Python<'_>, call: Call, text: String) -> PyResult<NativeResult> {
    call.run(py, move |_, options| ShapeReparameterization::from_json(&text, options))
        .map(NativeResult::new)
}

#[pyfunction]
fn verify(py: Python<'_>, call: Call, bytes: &[u8]) -> PyResult<String> {
    let bytes = bytes.to_vec();
    call.run(py, move |_, options| {
        Ok(arcangle::verify(&Parser::decode(&bytes)?, options)?.to_json())
    })
}

#[pyfunction]
fn score(
    py: Python<'_>,
    call: Call,
    source: Source,
    knots: String,
    z: String,
    alpha: String,
) -> PyResult<String> {
    call.run(py, move |parser, options| {
        let (shape, options) = source.read(parser, options)?;
        let (z, alpha) = (parser.algebraic_numbers(&z)?, parser.algebraic_numbers(&alpha)?);
        Ok(shape.score(&Parser::items(&knots), &z, &alpha, &options)?.to_json())
    })
}

#[pyfunction]
fn sample(py: Python<'_>, call: Call, source: Source, places: Places) -> PyResult<Points> {
    let limits = call.limits(py)?;
    call.run(py, move |parser, options| {
        let (shape, options) = source.read(parser, options)?;
        collect(shape.sample(&places.sampling(parser, options.speed_kind())?, &options)?, &limits)
    })
}

#[pyfunction]
fn roots(
    py: Python<'_>,
    call: Call,
    polynomial: String,
    domain: Option<String>,
) -> PyResult<Vec<(Pair, u32)>> {
    call.run(py, move |parser, options| {
        let domain = domain.map(|text| parser.range(&text)).transpose()?;
        let roots = parser.equation(&polynomial)?.roots(domain, options)?;
        Ok(roots.iter().map(|(value, multiplicity)| (pair(value), *multiplicity)).collect())
    })
}

#[pyfunction]
fn integrate(py: Python<'_>, call: Call, formula: String, domain: String) -> PyResult<Pair> {
    call.run(py, move |parser, options| {
        let range = parser.range(&domain)?;
        parser.integrand(&formula)?.integrate(range, options).map(|x| pair(&x))
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        NativeResult, default_limits, integrate, load, reparam, roots, sample, score, verify,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
