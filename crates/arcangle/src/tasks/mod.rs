//! The jobs beside reparameterizing.

pub(crate) mod compare;
pub(crate) mod explain;
mod factors;
pub(crate) mod function;
mod integral;
mod measure;
pub(crate) mod prove;
pub(crate) mod roots;
pub(crate) mod sample;
pub(crate) mod score;
pub(crate) mod uniform;
pub(crate) mod verify;
