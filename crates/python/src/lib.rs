//! The native half of the Python package. It trades in text and bytes; the Python half has the types.

mod arrays;
mod call;
mod export;
mod function;
mod judging;
mod measure;
mod places;
mod points;
mod pool;
mod result;
mod uniform;

use std::collections::{BTreeSet, HashMap};

use arcangle::{Limit, Limits, ShapeReparameterization};
use pyo3::prelude::*;

use crate::call::{Call, Source};
use crate::function::NativeFunction;
use crate::judging::{score, score_map, verify};
use crate::measure::{NativeMeasure, measure_of};
use crate::places::Places;
use crate::points::{Enclosure, Points};
use crate::result::NativeResult;
use crate::uniform::{NativeUniform, load_uniform, uniform_of};

/// The default of each limit, by its name.
#[pyfunction]
fn default_limits() -> HashMap<&'static str, u64> {
    Limit::ALL.iter().map(|&limit| (limit.name(), Limits::new().get(limit))).collect()
}

/// Converts each kind of argument and of result once, while the package is imported.
///
/// pyo3 sets up the names of fields and its type of panic on first use, under a lock, and gives up the
/// GIL meanwhile. A child that was forked just then would wait for that lock for ever.
#[pyfunction]
fn warm_up(py: Python<'_>, _call: Call, _source: Source, _places: Places) -> Points {
    // Fetching any exception looks for the type of panic.
    _ = py.None().getattr(py, "missing");
    Points::placeholder()
}

/// Whether two lists hold the same numbers, in any order and however they are written.
#[pyfunction]
fn same_numbers(py: Python<'_>, call: Call, first: String, second: String) -> PyResult<bool> {
    call.run(py, move |settings| {
        let numbers = |text| settings.list_parser.parameters(text).map(BTreeSet::from_iter);
        Ok(numbers(&first)? == numbers(&second)?)
    })
}

/// Whether two texts give the same interval.
#[pyfunction]
fn same_range(py: Python<'_>, call: Call, first: String, second: String) -> PyResult<bool> {
    call.run(py, move |settings| {
        Ok(settings.parser.range(&first)? == settings.parser.range(&second)?)
    })
}

#[pyfunction]
fn reparam(py: Python<'_>, call: Call, source: Source) -> PyResult<NativeResult> {
    call.run(py, move |settings| {
        let (shape, options) = source.read(settings)?;
        shape.reparameterize(&options).map(NativeResult::new)
    })
}

/// The results with Möbius pieces only, by the paper's method, under c1 and under c1-near.
#[pyfunction]
fn compare(py: Python<'_>, call: Call, source: Source) -> PyResult<Vec<NativeResult>> {
    call.run(py, move |settings| {
        let (shape, options) = source.read(settings)?;
        let comparison = shape.compare(&options)?;
        let results =
            [comparison.mobius_only(), comparison.radical(), comparison.c1(), comparison.c1_near()];
        Ok(results.into_iter().cloned().map(NativeResult::new).collect())
    })
}

/// The result in a JSON text.
#[pyfunction]
fn load(py: Python<'_>, call: Call, text: String) -> PyResult<NativeResult> {
    call.run(py, move |settings| {
        ShapeReparameterization::from_json(&text, &settings.options).map(NativeResult::new)
    })
}

#[pyfunction]
fn sample(py: Python<'_>, call: Call, source: Source, places: Places) -> PyResult<Points> {
    call.run(py, move |settings| {
        let (shape, options) = source.read(settings)?;
        let sampling = places.sampling(&settings.parser, options.speed_kind())?;
        Points::collect(shape.sample(&sampling, &options)?, &settings.limits)
    })
}

/// Each real root, with its multiplicity.
#[pyfunction]
fn roots(
    py: Python<'_>,
    call: Call,
    polynomial: String,
    domain: Option<String>,
) -> PyResult<Vec<(Enclosure, u32)>> {
    call.run(py, move |settings| {
        let domain = domain.map(|text| settings.parser.range(&text)).transpose()?;
        let roots = settings.parser.equation(&polynomial)?.roots(domain, &settings.options)?;
        Ok(roots.iter().map(|(value, multiplicity)| (value.into(), *multiplicity)).collect())
    })
}

#[pyfunction]
fn integrate(py: Python<'_>, call: Call, formula: String, domain: String) -> PyResult<Enclosure> {
    call.run(py, move |settings| {
        let range = settings.parser.range(&domain)?;
        let integral = settings.parser.integrand(&formula)?.integrate(range, &settings.options)?;
        Ok(Enclosure::from(&integral))
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        NativeFunction, NativeMeasure, NativeResult, NativeUniform, compare, default_limits,
        integrate, load, load_uniform, measure_of, reparam, roots, same_numbers, same_range,
        sample, score, score_map, uniform_of, verify, warm_up,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
