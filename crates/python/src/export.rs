//! A map as C or as a NURBS, for a result and a uniform map alike.

use arcangle::{COptions, Error, Nurbs};
use pyo3::prelude::*;

/// A NURBS whose doubles are proved to keep what its map promises.
#[derive(IntoPyObject)]
pub(crate) struct NurbsRecord {
    json: String,
    /// The bound of its distance in doubles.
    distance: String,
    notes: Vec<String>,
}

impl NurbsRecord {
    pub(crate) fn new(nurbs: &Nurbs) -> Result<Self, Error> {
        // The first note has the distance of the decimals, which Python does not get.
        let notes = nurbs.notes()[1..].iter().map(ToString::to_string).collect();
        Ok(Self { distance: nurbs.distance_f64()?.to_string(), json: nurbs.to_json(), notes })
    }
}

pub(crate) fn c_options(prefix: Option<String>, map_only: bool) -> COptions {
    prefix.into_iter().fold(COptions::new().map_only(map_only), COptions::prefix)
}
