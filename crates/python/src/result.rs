//! A result, with the maps that Python has asked for.

use std::sync::Arc;

use arcangle::{Composed, Error, Map, ShapeReparameterization};
use once_cell::race::OnceBox;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::arrays;
use crate::call::Call;
use crate::export::{NurbsRecord, c_options};
use crate::function::NativeFunction;
use crate::measure::NativeMeasure;
use crate::places::Places;
use crate::points::Points;
use crate::pool::{self, ALL_CORES};

/// One of a result's maps.
#[derive(Clone, Copy)]
enum MapName {
    Phi,
    Mobius,
    R,
}

impl MapName {
    /// The map that has this attribute of a Python result.
    fn new(attribute: &str) -> PyResult<Self> {
        match attribute {
            "phi" => Ok(Self::Phi),
            "mobius" => Ok(Self::Mobius),
            "r" => Ok(Self::R),
            _ => Err(PyValueError::new_err("there is no such map")),
        }
    }
}

/// A result, and what has been built from it so far.
///
/// Threads that ask for one thing at once each build it, and the first to finish is kept. Nothing
/// waits, so a forked child cannot wait for a thread that it has not inherited.
struct CachedResult {
    result: ShapeReparameterization,
    phi: OnceBox<Map>,
    mobius: OnceBox<Map>,
    r: OnceBox<Map>,
    composed: OnceBox<Composed>,
}

impl CachedResult {
    /// Python asks for φ and m only of a result that has one segment.
    fn map(&self, name: MapName) -> Result<&Map, Error> {
        let only_segment = &self.result.segments()[0];
        match name {
            MapName::Phi => self.phi.get_or_try_init(|| only_segment.phi().map(Box::new)),
            MapName::Mobius => self.mobius.get_or_try_init(|| only_segment.mobius().map(Box::new)),
            MapName::R => self.r.get_or_try_init(|| self.result.r().map(Box::new)),
        }
    }

    fn composed(&self) -> Result<&Composed, Error> {
        self.composed.get_or_try_init(|| self.result.composed().map(Box::new))
    }
}

/// What a Python `Result` holds of the library's.
#[pyclass(frozen, module = "arcangle._native")]
pub(crate) struct NativeResult(Arc<CachedResult>);

impl NativeResult {
    pub(crate) fn new(result: ShapeReparameterization) -> Self {
        Self(Arc::new(CachedResult {
            result,
            phi: OnceBox::new(),
            mobius: OnceBox::new(),
            r: OnceBox::new(),
            composed: OnceBox::new(),
        }))
    }

    /// Runs `work` on other threads. An interrupt does not cancel it, since the flag would spoil the
    /// result for later calls.
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&CachedResult) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let cached = Arc::clone(&self.0);
        pool::run(py, ALL_CORES, None, move || work(&cached))
    }

    /// Runs `work` from an array of doubles to another.
    fn run_on_array<'py>(
        &self,
        py: Python<'py>,
        array: &[u8],
        work: impl FnOnce(&CachedResult, &[f64]) -> Result<Vec<f64>, Error> + Send + 'static,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let inputs = arrays::doubles(array);
        arrays::byte_array(py, &self.run(py, move |cached| work(cached, &inputs))?)
    }

    /// Applies a function of a map to each double of an array.
    fn apply_map<'py>(
        &self,
        py: Python<'py>,
        map: &str,
        array: &[u8],
        function: fn(&Map, f64) -> f64,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let name = MapName::new(map)?;
        self.run_on_array(py, array, move |cached, inputs| {
            let map = cached.map(name)?;
            Ok(inputs.iter().map(|&x| function(map, x)).collect())
        })
    }

    /// Applies a function of p∘r to each z of an array.
    fn apply_composed<'py>(
        &self,
        py: Python<'py>,
        z: &[u8],
        function: fn(&Composed, f64) -> f64,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        self.run_on_array(py, z, move |cached, z| {
            let composed = cached.composed()?;
            Ok(z.iter().map(|&z| function(composed, z)).collect())
        })
    }
}

#[pymethods]
impl NativeResult {
    fn segment(&self, index: usize) -> PyResult<Self> {
        match self.0.result.segments().get(index) {
            Some(segment) => Ok(Self::new(segment.clone().into())),
            None => Err(PyIndexError::new_err("there is no such segment")),
        }
    }

    fn dimension(&self) -> usize {
        self.0.result.shape().dimension()
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |cached| Ok(cached.result.to_json()))
    }

    fn script(&self, py: Python<'_>, syntax: String) -> PyResult<String> {
        self.run(py, move |cached| cached.result.script(syntax.parse()?))
    }

    fn c_script(&self, py: Python<'_>, prefix: Option<String>, map_only: bool) -> PyResult<String> {
        self.run(py, move |cached| cached.result.c_script(&c_options(prefix, map_only)))
    }

    fn nurbs(&self, py: Python<'_>) -> PyResult<NurbsRecord> {
        self.run(py, |cached| NurbsRecord::new(&cached.result.to_nurbs()?))
    }

    fn explain(&self, py: Python<'_>, notation: String) -> PyResult<String> {
        self.run(py, move |cached| cached.result.explain(notation.parse()?))
    }

    fn prove(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |cached| cached.result.prove())
    }

    fn plot(&self, py: Python<'_>, count: usize) -> PyResult<String> {
        self.run(py, move |cached| cached.result.plot(count))
    }

    /// Certified points. The call's digits, limits and cancel flag apply.
    fn sample(&self, py: Python<'_>, call: Call, places: Places) -> PyResult<Points> {
        let cached = Arc::clone(&self.0);
        call.run(py, move |settings| {
            let sampling = places.sampling(&settings.parser, cached.result.speed())?;
            Points::collect(cached.result.sample(&sampling, &settings.options)?, &settings.limits)
        })
    }

    /// One of its functions by name, or `p` for the curve itself.
    fn function(&self, py: Python<'_>, call: Call, name: String) -> PyResult<NativeFunction> {
        let cached = Arc::clone(&self.0);
        call.run(py, move |settings| {
            let function = match &*name {
                "p" => cached.result.shape().function(&settings.options)?,
                name => cached.result.function(name.parse()?)?,
            };
            Ok(NativeFunction::new(function, &settings.limits, settings.threads))
        })
    }

    /// The measure of its curve, under the call's options.
    fn measure(&self, py: Python<'_>, call: Call) -> PyResult<NativeMeasure> {
        let shape = self.0.result.shape().clone();
        call.run(py, move |settings| NativeMeasure::new(shape, &settings.options, settings))
    }

    /// The same map to the call's digits.
    fn refine(&self, py: Python<'_>, call: Call) -> PyResult<Self> {
        let cached = Arc::clone(&self.0);
        call.run(py, move |settings| cached.result.refine_with(&settings.options).map(Self::new))
    }

    fn map_formula(&self, py: Python<'_>, map: &str, syntax: String) -> PyResult<String> {
        let name = MapName::new(map)?;
        self.run(py, move |cached| Ok(cached.map(name)?.formula(syntax.parse()?)))
    }

    fn map_values<'py>(
        &self,
        py: Python<'py>,
        map: &str,
        array: &[u8],
    ) -> PyResult<Bound<'py, PyByteArray>> {
        self.apply_map(py, map, array, Map::eval_f64)
    }

    fn map_inverses<'py>(
        &self,
        py: Python<'py>,
        map: &str,
        array: &[u8],
    ) -> PyResult<Bound<'py, PyByteArray>> {
        self.apply_map(py, map, array, Map::inverse_f64)
    }

    /// The coordinates of p(r(z)), one point after the other.
    fn points<'py>(&self, py: Python<'py>, z: &[u8]) -> PyResult<Bound<'py, PyByteArray>> {
        self.run_on_array(py, z, |cached, z| {
            let composed = cached.composed()?;
            let mut coordinates = vec![0.0; z.len() * composed.dimension()];
            composed.points_f64(z, &mut coordinates)?;
            Ok(coordinates)
        })
    }

    fn speeds<'py>(&self, py: Python<'py>, z: &[u8]) -> PyResult<Bound<'py, PyByteArray>> {
        self.apply_composed(py, z, Composed::speed_f64)
    }

    fn error_bounds<'py>(&self, py: Python<'py>, z: &[u8]) -> PyResult<Bound<'py, PyByteArray>> {
        self.apply_composed(py, z, Composed::error_bound_f64)
    }
}
