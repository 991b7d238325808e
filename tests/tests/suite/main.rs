//! The library as a whole. One program holds these tests, so that it is linked once.

mod backend;
mod better_maps;
mod blend;
mod checking;
mod chords;
mod claims;
mod compatibility;
mod definitions;
mod documents;
mod floors;
mod formulas;
mod front_door;
mod functions;
mod identity;
mod invariance;
mod joins;
#[path = "../../released/keeps.rs"]
mod keeps;
mod landmarks;
mod maps;
mod misreadings;
mod nurbs;
mod printed_maps;
mod published;
mod references;
#[path = "../../released/program.rs"]
mod released;
mod sampling;
mod scored_maps;
mod search;
mod splines;
mod tables;
mod uniform;
mod verification;
mod wider;
