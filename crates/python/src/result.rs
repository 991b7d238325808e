//! A result, with the maps that Python has asked for.

use std::sync::{Arc, OnceLock};

use arcangle::{Composed, Error, Map, Reparameterization, SplineReparameterization};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::call::wait;

/// The maps φ, m and r of one segment, and p∘r.
#[derive(Default)]
struct Cache {
    maps: [OnceLock<Map>; 3],
    composed: OnceLock<Composed>,
}

fn cached<T>(slot: &OnceLock<T>, compute: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match slot.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| slot.get_or_init(|| value)),
    }
}

impl Cache {
    fn map(&self, result: &Reparameterization, name: &str) -> Result<&Map, Error> {
        match name {
            "phi" => cached(&self.maps[0], || result.phi()),
            "mobius" => cached(&self.maps[1], || result.mobius()),
            _ => cached(&self.maps[2], || result.r()),
        }
    }
}

#[pyclass(frozen, module = "arcangle._native")]
pub(crate) struct NativeResult(Arc<(SplineReparameterization, Vec<Cache>)>);

impl NativeResult {
    pub(crate) fn new(result: SplineReparameterization) -> Self {
        let caches = result.segments().iter().map(|_| Cache::default()).collect();
        Self(Arc::new((result, caches)))
    }

    /// An interrupt does not cancel this work, since the flag would spoil the result for later calls.
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&SplineReparameterization, &[Cache]) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let shared = Arc::clone(&self.0);
        wait(py, 0, None, move || work(&shared.0, &shared.1))
    }

    fn with_segment<T: Send + 'static>(
        &self,
        py: Python<'_>,
        segment: usize,
        work: impl FnOnce(&Reparameterization, &Cache) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        if segment >= self.0.1.len() {
            return Err(PyIndexError::new_err("there is no such segment"));
        }
        self.with(py, move |result, caches| work(&result.segments()[segment], &caches[segment]))
    }
}

#[pymethods]
impl NativeResult {
    fn segment(&self, py: Python<'_>, segment: usize) -> PyResult<Self> {
        self.with_segment(py, segment, |result, _| Ok(Self::new(result.clone().into())))
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |result, _| Ok(result.to_json()))
    }

    fn script(&self, py: Python<'_>, syntax: String) -> PyResult<String> {
        self.with(py, move |result, _| result.script(syntax.parse()?))
    }

    fn plot(&self, py: Python<'_>, count: usize) -> PyResult<String> {
        self.with(py, move |result, _| result.plot(count))
    }

    fn formula(&self, py: Python<'_>, map: String, syntax: String) -> PyResult<String> {
        self.with_segment(py, 0, move |result, cache| {
            Ok(cache.map(result, &map)?.formula(syntax.parse()?))
        })
    }

    /// Applies a function to native doubles: a map's `value` or `inverse`, or the curve's `points`,
    /// `speed` or `error`.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        segment: usize,
        map: String,
        function: String,
        doubles: &[u8],
    ) -> PyResult<Bound<'py, PyBytes>> {
        let inputs: Vec<f64> =
            doubles.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect();
        let bytes = self.with_segment(py, segment, move |result, cache| {
            let each = |f: &dyn Fn(f64) -> f64| inputs.iter().map(|&x| f(x)).collect();
            let outputs: Vec<f64> = if let "value" | "inverse" = function.as_str() {
                let map = cache.map(result, &map)?;
                if function == "value" {
                    each(&|x| map.eval_f64(x))
                } else {
                    each(&|x| map.inverse_f64(x))
                }
            } else {
                let curve = cached(&cache.composed, || result.composed())?;
                match function.as_str() {
                    "speed" => each(&|z| curve.speed_f64(z)),
                    "error" => each(&|z| curve.error_bound_f64(z)),
                    _ => {
                        let mut points = vec![0.0; inputs.len() * curve.dimension()];
                        curve.points_f64(&inputs, &mut points).map(|()| points)?
                    }
                }
            };
            Ok(outputs.into_iter().flat_map(f64::to_ne_bytes).collect::<Vec<u8>>())
        })?;
        Ok(PyBytes::new(py, &bytes))
    }
}
