use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;

/// A flag by which one thread stops a computation in another. Clones share the flag.
///
/// ```
/// use arcangle_algebra::{Cancel, Error, IntPoly, RootFinder};
///
/// let cancel = Cancel::new();
/// let finder = RootFinder::new().cancel_flag(cancel.clone());
/// cancel.cancel();
/// assert_eq!(finder.roots(&IntPoly::new([-2, 0, 1])).unwrap_err(), Error::Cancelled);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Raises the flag. Computations that hold it stop at their next step.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Fails with [`Error::Cancelled`] once the flag is raised.
    pub fn check(&self) -> Result<(), Error> {
        if self.0.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
