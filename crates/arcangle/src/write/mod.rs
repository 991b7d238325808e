//! Results as JSON, as source text and as pictures.

pub(crate) mod formula;
pub(crate) mod nurbs;
pub(crate) mod plot;
pub(crate) mod record;
pub(crate) mod script;
pub(crate) mod syntax;
pub(crate) mod translate;
