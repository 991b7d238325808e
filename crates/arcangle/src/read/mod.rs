//! Reading curves, options and results as people hold them. Every number is read exactly.

pub(crate) mod encoding;
pub(crate) mod file;
pub(crate) mod foreign;
pub(crate) mod formula;
pub(crate) mod json;
pub(crate) mod keys;
pub(crate) mod lists;
pub(crate) mod parser;
pub(crate) mod request;
pub(crate) mod restore;
pub(crate) mod svg;
pub(crate) mod table;
