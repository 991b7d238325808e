//! Arrays cross to and from Python as the bytes of native doubles.

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

pub(crate) fn doubles(bytes: &[u8]) -> Vec<f64> {
    let (doubles, _) = bytes.as_chunks();
    doubles.iter().copied().map(f64::from_ne_bytes).collect()
}

/// NumPy can take these bytes as a writable array, without a copy.
pub(crate) fn byte_array<'py>(
    py: Python<'py>,
    doubles: &[f64],
) -> PyResult<Bound<'py, PyByteArray>> {
    PyByteArray::new_with(py, size_of_val(doubles), |bytes| {
        for (bytes, x) in bytes.as_chunks_mut().0.iter_mut().zip(doubles) {
            *bytes = x.to_ne_bytes();
        }
        Ok(())
    })
}
