//! Runs work on a pool of threads, while the calling thread waits without the GIL and hears Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use arcangle::{Cancel, Error};
use once_cell::race::OnceBox;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Asks for as many threads as there are cores.
pub(crate) const ALL_CORES: usize = 0;

/// How often a waiting call looks for Ctrl-C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// One pool in a list that only grows. The list takes no lock, since a child that is forked while
/// another thread holds one would wait for ever.
struct PoolEntry {
    /// A forked child has none of its parent's threads, so it must make pools of its own. It never
    /// drops the parent's, since that would wait for those threads.
    process: u32,
    threads: usize,
    pool: ThreadPool,
    next: OnceBox<PoolEntry>,
}

impl PoolEntry {
    fn new(process: u32, threads: usize) -> PyResult<Box<Self>> {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        // The first worker of a process sets up rayon's shared state under a lock. Waiting for the
        // workers here, with the GIL, keeps Python from forking in the midst of that.
        pool.broadcast(|_| ());
        Ok(Box::new(Self { process, threads, pool, next: OnceBox::new() }))
    }
}

/// This process's pool of so many threads.
fn pool(threads: usize) -> PyResult<&'static ThreadPool> {
    static POOLS: OnceBox<PoolEntry> = OnceBox::new();
    let process = std::process::id();
    let mut slot = &POOLS;
    // This ends at the first empty slot that this call fills. Other calls fill only one for each
    // number of threads.
    loop {
        let entry = slot.get_or_try_init(|| PoolEntry::new(process, threads))?;
        if entry.process == process && entry.threads == threads {
            return Ok(&entry.pool);
        }
        slot = &entry.next;
    }
}

/// The typed Python exception for an error.
pub(crate) fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let arguments = (error.kind().name(), error.to_string());
    let exception =
        py.import("arcangle._errors").and_then(|x| x.call_method1("from_kind", arguments));
    exception.map_or_else(|failure| failure, PyErr::from_value)
}

/// Runs `work` on a pool, and waits for it. An interrupt returns at once, and raises the flag `cancel`.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    cancel: Option<&Cancel>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    pool(threads)?.spawn(move || {
        // After a panic nothing is sent, and after an interrupt nobody listens.
        if let Ok(outcome) = catch_unwind(AssertUnwindSafe(work)) {
            _ = sender.send(outcome);
        }
    });
    // This ends with the work, which sends its outcome or drops the sender, or with an interrupt.
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(outcome) => return outcome.map_err(|error| exception(py, &error)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "arcangle failed internally; please report this",
                ));
            }
            Err(RecvTimeoutError::Timeout) => {
                if let Err(interrupt) = py.check_signals() {
                    cancel.inspect(|cancel| cancel.cancel());
                    return Err(interrupt);
                }
            }
        }
    }
}
