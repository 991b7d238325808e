//! A uniform map.

use std::sync::Arc;

use arcangle::{Accuracy, Error, UniformMap, exact_text};
use pyo3::prelude::*;

use crate::call::{Call, Settings, Source};
use crate::export::{NurbsRecord, c_options};
use crate::function::NativeFunction;
use crate::points::Enclosure;
use crate::pool;

/// What a Python `UniformMap` holds of the library's.
#[pyclass(frozen, module = "arcangle._native")]
pub(crate) struct NativeUniform {
    map: Arc<UniformMap>,
    settings: Settings,
}

impl NativeUniform {
    fn new(map: UniformMap, settings: &Settings) -> Self {
        Self { map: Arc::new(map), settings: settings.clone() }
    }

    /// Runs `work` on other threads.
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&UniformMap) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let map = Arc::clone(&self.map);
        pool::run(py, self.settings.threads, None, move || work(&map))
    }
}

#[pymethods]
impl NativeUniform {
    fn mu(&self) -> Enclosure {
        self.map.mu().into()
    }

    fn speed_error(&self) -> Enclosure {
        self.map.speed_error().into()
    }

    fn speed(&self) -> &'static str {
        self.map.speed().name()
    }

    fn radius(&self) -> Option<String> {
        self.map.radius().map(exact_text)
    }

    fn order(&self) -> u32 {
        self.map.order()
    }

    fn pieces(&self) -> usize {
        self.map.pieces()
    }

    fn dimension(&self) -> usize {
        self.map.shape().dimension()
    }

    fn notes(&self) -> Vec<String> {
        self.map.notes().iter().map(ToString::to_string).collect()
    }

    fn r(&self) -> NativeFunction {
        NativeFunction::new(self.map.r(), &self.settings.limits, self.settings.threads)
    }

    fn composed(&self) -> NativeFunction {
        NativeFunction::new(self.map.composed(), &self.settings.limits, self.settings.threads)
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |map| Ok(map.to_json()))
    }

    fn formula(&self, py: Python<'_>, syntax: String) -> PyResult<String> {
        self.run(py, move |map| Ok(map.formula(syntax.parse()?)))
    }

    fn c_script(&self, py: Python<'_>, prefix: Option<String>, map_only: bool) -> PyResult<String> {
        self.run(py, move |map| map.c_script(&c_options(prefix, map_only)))
    }

    fn nurbs(&self, py: Python<'_>) -> PyResult<NurbsRecord> {
        self.run(py, |map| NurbsRecord::new(&map.to_nurbs()?))
    }

    /// The arguments of SciPy's `BSpline` for r.
    fn map_spline(&self, py: Python<'_>) -> PyResult<(Vec<f64>, Vec<f64>, usize)> {
        let spline = self.run(py, UniformMap::map_spline)?;
        Ok((spline.knots, spline.values, spline.degree))
    }

    fn script(&self, py: Python<'_>, syntax: String) -> PyResult<String> {
        self.run(py, move |map| map.script(syntax.parse()?))
    }
}

#[pyfunction(name = "uniform")]
pub(crate) fn uniform_of(
    py: Python<'_>,
    call: Call,
    source: Source,
    error: String,
    order: Option<u64>,
) -> PyResult<NativeUniform> {
    call.run(py, move |settings| {
        let (shape, options) = source.read(settings)?;
        let mut accuracy = Accuracy::new(settings.parser.number(&error)?);
        if let Some(order) = order {
            accuracy = accuracy.order(order.try_into().unwrap_or(u32::MAX));
        }
        Ok(NativeUniform::new(shape.uniform(&accuracy, &options)?, settings))
    })
}

/// The uniform map in a JSON text.
#[pyfunction]
pub(crate) fn load_uniform(py: Python<'_>, call: Call, text: String) -> PyResult<NativeUniform> {
    call.run(py, move |settings| {
        Ok(NativeUniform::new(UniformMap::from_json(&text, &settings.options)?, settings))
    })
}
