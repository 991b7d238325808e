//! A result, with the maps that Python has asked for.

use std::sync::{Arc, OnceLock};

use arcangle::{Composed, Error, Map, ShapeReparameterization};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::call::{Call, wait};
use crate::points::{Places, Points, collect};

/// A result, and what has been built from it: the maps φ and m of a single segment, r and p∘r.
struct Held {
    result: ShapeReparameterization,
    maps: [OnceLock<Map>; 3],
    composed: OnceLock<Composed>,
}

fn cached<T>(slot: &OnceLock<T>, compute: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match slot.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| slot.get_or_init(|| value)),
    }
}

impl Held {
    fn map(&self, name: &str) -> Result<&Map, Error> {
        let only = &self.result.segments()[0];
        match name {
            "phi" => cached(&self.maps[0], || only.phi()),
            "mobius" => cached(&self.maps[1], || only.mobius()),
            _ => cached(&self.maps[2], || self.result.r()),
        }
    }

    fn evaluate(&self, map: &str, function: &str, inputs: &[f64]) -> Result<Vec<f64>, Error> {
        let each = |f: &dyn Fn(f64) -> f64| inputs.iter().map(|&x| f(x)).collect();
        if let "value" | "inverse" = function {
            let (map, apply) = (
                self.map(map)?,
                if function == "value" { Map::eval_f64 } else { Map::inverse_f64 },
            );
            return Ok(each(&|x| apply(map, x)));
        }
        let curve = cached(&self.composed, || self.result.composed())?;
        match function {
            "speed" => Ok(each(&|z| curve.speed_f64(z))),
            "error" => Ok(each(&|z| curve.error_bound_f64(z))),
            _ => {
                let mut points = vec![0.0; inputs.len() * curve.dimension()];
                curve.points_f64(inputs, &mut points).map(|()| points)
            }
        }
    }
}

#[pyclass(frozen, module = "arcangle._native")]
pub(crate) struct NativeResult(Arc<Held>);

impl NativeResult {
    pub(crate) fn new(result: ShapeReparameterization) -> Self {
        Self(Arc::new(Held { result, maps: Default::default(), composed: OnceLock::new() }))
    }

    /// An interrupt does not cancel this work, since the flag would spoil the result for later calls.
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Held) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let held = Arc::clone(&self.0);
        wait(py, 0, None, move || work(&held))
    }
}

#[pymethods]
impl NativeResult {
    fn segment(&self, segment: usize) -> PyResult<Self> {
        let result = self.0.result.segments().get(segment);
        Ok(Self::new(
            result.ok_or_else(|| PyIndexError::new_err("there is no such segment"))?.clone().into(),
        ))
    }

    fn dimension(&self) -> usize {
        self.0.result.shape().dimension()
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |held| Ok(held.result.to_json()))
    }

    fn script(&self, py: Python<'_>, syntax: String) -> PyResult<String> {
        self.with(py, move |held| held.result.script(syntax.parse()?))
    }

    fn explain(&self, py: Python<'_>, notation: String) -> PyResult<String> {
        self.with(py, move |held| held.result.explain(notation.parse()?))
    }

    fn prove(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |held| held.result.prove())
    }

    /// The call's digits, limits and cancel flag apply.
    fn sample(&self, py: Python<'_>, call: Call, places: Places) -> PyResult<Points> {
        let (held, limits) = (Arc::clone(&self.0), call.limits(py)?);
        call.run(py, move |parser, options| {
            collect(
                held.result.sample(&places.sampling(parser, held.result.speed())?, options)?,
                &limits,
            )
        })
    }

    fn plot(&self, py: Python<'_>, count: usize) -> PyResult<String> {
        self.with(py, move |held| held.result.plot(count))
    }

    fn formula(&self, py: Python<'_>, map: String, syntax: String) -> PyResult<String> {
        self.with(py, move |held| Ok(held.map(&map)?.formula(syntax.parse()?)))
    }

    /// Applies a function to native doubles: a map's `value` or `inverse`, or the curve's `points`,
    /// `speed` or `error`.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        map: String,
        function: String,
        doubles: &[u8],
    ) -> PyResult<Bound<'py, PyBytes>> {
        let inputs: Vec<f64> =
            doubles.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect();
        let bytes = self.with(py, move |held| {
            Ok(held
                .evaluate(&map, &function, &inputs)?
                .into_iter()
                .flat_map(f64::to_ne_bytes)
                .collect::<Vec<u8>>())
        })?;
        Ok(PyBytes::new(py, &bytes))
    }
}
