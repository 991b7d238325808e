//! `verify` and `score`.

use arcangle::Parser;
use pyo3::prelude::*;

use crate::call::{Call, Source};

/// The findings on a file of claims, as JSON.
#[pyfunction]
pub(crate) fn verify(py: Python<'_>, call: Call, claims: &[u8], strict: bool) -> PyResult<String> {
    let claims = claims.to_vec();
    call.run(py, move |settings| {
        let verification = arcangle::verify(&Parser::decode(&claims)?, &settings.options)?;
        Ok(if strict { verification.strict() } else { verification }.to_json())
    })
}

/// The score of a map that is given by its knots, as JSON.
#[pyfunction]
pub(crate) fn score(
    py: Python<'_>,
    call: Call,
    source: Source,
    knots: String,
    z: String,
    alpha: String,
) -> PyResult<String> {
    call.run(py, move |settings| {
        let (shape, options) = source.read(settings)?;
        let z = settings.list_parser.algebraic_numbers(&z)?;
        let alpha = settings.list_parser.algebraic_numbers(&alpha)?;
        Ok(shape.score(&Parser::items(&knots), &z, &alpha, &options)?.to_json())
    })
}

/// The score of a map that is given by its formula, as JSON.
#[pyfunction]
pub(crate) fn score_map(
    py: Python<'_>,
    call: Call,
    source: Source,
    map: &[u8],
) -> PyResult<String> {
    let map = map.to_vec();
    call.run(py, move |settings| {
        let (shape, options) = source.read(settings)?;
        Ok(shape.score_map(&Parser::decode(&map)?, &options)?.to_json())
    })
}
