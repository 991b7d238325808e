//! What a long computation needs besides its data.

use std::cell::Cell;

use arcangle_algebra::Cancel;
use rayon::prelude::*;

use crate::base::error::Error;
use crate::base::range::clamp_precision;

/// Work below this many nanoseconds stays on the calling thread.
const PARALLEL_NANOSECONDS: f64 = 4e5;

/// Parallel work is cut into at least this many jobs if it has as many tasks, since their costs differ.
const MIN_JOBS: usize = 256;

thread_local! {
    /// Whether this thread is within [`Context::serially`].
    static IS_SERIAL: Cell<bool> = const { Cell::new(false) };
}

/// An estimate of the time of one product of balls.
fn nanoseconds_per_product(precision: u32) -> f64 {
    let limbs = f64::from(precision) / 64.0;
    20.0 + 2.0 * limbs * limbs.sqrt()
}

/// A working precision, and a way to be cancelled.
#[derive(Clone, Debug)]
pub struct Context {
    precision: u32,
    cancel: Cancel,
}

impl Context {
    /// Works with midpoints of this many bits, at least 2 and at most 2²⁸.
    pub fn new(precision: u32) -> Self {
        Self { precision: clamp_precision(precision), cancel: Cancel::new() }
    }

    /// Lets another thread stop the work.
    pub fn cancel_flag(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// A context with another precision, which shares this one's cancel flag.
    pub fn with_precision(&self, precision: u32) -> Self {
        Self { precision: clamp_precision(precision), cancel: self.cancel.clone() }
    }

    /// The working precision in bits.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Fails once the work is cancelled.
    pub fn check(&self) -> Result<(), Error> {
        Ok(self.cancel.check()?)
    }

    /// Runs `work` so that [`map`](Self::map) never leaves this thread, for a caller that is outside
    /// its own pool and must not touch the global one.
    #[doc(hidden)]
    pub fn serially<T>(work: impl FnOnce() -> T) -> T {
        let was_serial = IS_SERIAL.replace(true);
        let outcome = work();
        IS_SERIAL.set(was_serial);
        outcome
    }

    /// Runs `task` on 0, 1, …, `count` − 1 and returns the results in that order.
    ///
    /// `products` estimates the multiplications in one task. Large work goes to rayon's current
    /// pool, and small work never touches it. The results do not depend on which.
    pub fn map<T: Send, E: From<Error> + Send>(
        &self,
        count: usize,
        products: usize,
        task: impl Fn(usize) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let checked = |index| {
            self.check()?;
            task(index)
        };
        let nanoseconds = nanoseconds_per_product(self.precision) * count as f64 * products as f64;
        if count > 1 && nanoseconds > PARALLEL_NANOSECONDS && !IS_SERIAL.get() {
            let indices = (0..count).into_par_iter().with_max_len(count.div_ceil(MIN_JOBS));
            return indices.map(checked).collect();
        }
        let mut results = Vec::with_capacity(count);
        for index in 0..count {
            results.push(checked(index)?);
        }
        Ok(results)
    }
}
