//! The command, run as a user would. One program holds these tests, so that it is linked once.

mod commands;
mod common;
mod compare;
mod export;
mod jobs;
mod judging;
#[path = "../../../../tests/released/keeps.rs"]
mod keeps;
mod limits;
mod manual;
mod output;
mod reparam;
