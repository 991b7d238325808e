//! A measure, with the curve that it is of.

use arcangle::{Error, Measure, Options, Shape, exact_text};
use pyo3::prelude::*;

use crate::call::{Call, Settings, Source};
use crate::function::NativeFunction;
use crate::points::Enclosure;
use crate::pool;

/// What a Python `Measure` holds of the library's.
#[pyclass(frozen, module = "arcangle._native")]
pub(crate) struct NativeMeasure {
    measure: Measure,
    shape: Shape,
    settings: Settings,
}

impl NativeMeasure {
    pub(crate) fn new(shape: Shape, options: &Options, settings: &Settings) -> Result<Self, Error> {
        Ok(Self { measure: shape.measure(options)?, shape, settings: settings.clone() })
    }
}

#[pymethods]
impl NativeMeasure {
    fn total(&self) -> Enclosure {
        self.measure.mu().into()
    }

    fn speed(&self) -> &'static str {
        self.measure.speed().name()
    }

    fn radius(&self) -> Option<String> {
        self.measure.radius().map(exact_text)
    }

    fn digits(&self) -> u32 {
        self.measure.digits()
    }

    fn dimension(&self) -> usize {
        self.shape.dimension()
    }

    fn notes(&self) -> Vec<String> {
        self.measure.notes().iter().map(ToString::to_string).collect()
    }

    /// One of its functions by name, or `p` for the curve itself.
    fn function(&self, py: Python<'_>, name: String) -> PyResult<NativeFunction> {
        let Settings { options, limits, threads, .. } = &self.settings;
        let options = options.clone();
        let measure = self.measure.clone();
        let shape = self.shape.clone();
        let function = pool::run(py, *threads, None, move || match &*name {
            "p" => shape.function(&options),
            name => Ok(measure.function(name.parse()?).clone()),
        })?;
        Ok(NativeFunction::new(function, limits, *threads))
    }
}

#[pyfunction(name = "measure")]
pub(crate) fn measure_of(py: Python<'_>, call: Call, source: Source) -> PyResult<NativeMeasure> {
    call.run(py, move |settings| {
        let (shape, options) = source.read(settings)?;
        NativeMeasure::new(shape, &options, settings)
    })
}
