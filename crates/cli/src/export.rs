//! A map as C or as a NURBS, for `reparam` and `uniform` alike.

use std::io::Write;

use arcangle::{COptions, Nurbs};

use crate::args::c::CArgs;
use crate::failure::{Failure, tell_notes};
use crate::output::Output;

impl CArgs {
    /// Fails if one is given for another format, or if the prefix is no name.
    pub(crate) fn options(&self, is_c: bool) -> Result<COptions, Failure> {
        if !is_c && (self.prefix.is_some() || self.map_only) {
            let flag = if self.map_only { "--map-only" } else { "--prefix" };
            return Err(Failure::Usage(format!("{flag} goes with --format c")));
        }
        let options = COptions::new().map_only(self.map_only);
        let options = self.prefix.iter().fold(options, COptions::prefix);
        options.check()?;
        Ok(options)
    }
}

/// Writes a NURBS, with its notes to standard error.
pub(crate) fn nurbs(out: &mut Output, nurbs: &Nurbs) -> Result<(), Failure> {
    tell_notes(nurbs.notes());
    Ok(writeln!(out, "{}", nurbs.to_json())?)
}
