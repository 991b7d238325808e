//! SVG: path data, and whole documents.

mod arc;
mod attributes;
mod document;
mod path;
mod pen;
mod shapes;
mod sheet;
mod style;
