//! Spreads large exact work over rayon's current pool.

use rayon::prelude::*;

use crate::{Error, IntPoly};

/// Maps in order. Each item costs about one Taylor shift of `p`; small work stays on this thread.
pub(crate) fn map<T: Send, U: Send>(
    p: &IntPoly,
    items: Vec<T>,
    task: impl Fn(T) -> Result<U, Error> + Sync + Send,
) -> Result<Vec<U>, Error> {
    let words = p.degree().pow(2) * (4 + p.bits() as usize / 64);
    if items.len() > 1 && words > 50_000 {
        items.into_par_iter().map(task).collect()
    } else {
        items.into_iter().map(task).collect()
    }
}
