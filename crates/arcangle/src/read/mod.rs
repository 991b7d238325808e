//! Reading curves, options and results as people hold them. Every number is read exactly.
//!
//! Each format adds its methods to the one `Parser`. `file` tells the formats apart.

mod axes;
pub(crate) mod constant;
mod encoding;
mod file;
pub(crate) mod foreign;
pub(crate) mod formula;
pub(crate) mod json;
pub(crate) mod keys;
mod lists;
pub(crate) mod map;
mod numbers;
mod options;
pub(crate) mod parser;
mod periodic;
mod point_list;
mod request;
pub(crate) mod restore;
mod speed;
mod svg;
mod table;
