//! Runs work on a pool of threads, while the calling thread waits without the GIL and hears Ctrl-C.

use std::collections::{BTreeMap, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use arcangle::{Cancel, Error, Limits, Options, Parser};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::ThreadPool;

/// What every call has: its options as JSON, its limits by name, and its threads (0 for all cores).
#[derive(FromPyObject)]
pub(crate) struct Call(String, HashMap<String, u64>, usize);

/// The typed Python exception for an error.
fn raise(py: Python<'_>, error: &Error) -> PyErr {
    let arguments = (error.kind().name(), error.to_string());
    py.import("arcangle._errors")
        .and_then(|module| module.call_method1("from_kind", arguments))
        .map_or_else(|error| error, PyErr::from_value)
}

/// A forked child has none of its parent's threads, so pools belong to a process. The parent's
/// stay in the table, because dropping them would wait on those threads' locks.
fn pool(threads: usize) -> PyResult<Arc<ThreadPool>> {
    static POOLS: Mutex<BTreeMap<(u32, usize), Arc<ThreadPool>>> = Mutex::new(BTreeMap::new());
    let (mut pools, key) =
        (POOLS.lock().unwrap_or_else(PoisonError::into_inner), (std::process::id(), threads));
    if let Some(pool) = pools.get(&key) {
        return Ok(Arc::clone(pool));
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    Ok(Arc::clone(pools.entry(key).or_insert(Arc::new(pool))))
}

/// Waits for `work`. An interrupt returns at once, and raises the flag that stops it.
pub(crate) fn wait<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    cancel: Option<&Cancel>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    pool(threads)?.spawn(move || {
        drop(catch_unwind(AssertUnwindSafe(work)).map(|result| sender.send(result)))
    });
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(Duration::from_millis(50))) {
            Ok(result) => return result.map_err(|error| raise(py, &error)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "arcangle failed internally; please report this",
                ));
            }
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| cancel.into_iter().for_each(Cancel::cancel))?
            }
        }
    }
}

impl Call {
    pub(crate) fn limits(&self, py: Python<'_>) -> PyResult<Limits> {
        let set =
            |limits: Limits, (name, &value): (&String, &u64)| Ok(limits.with(name.parse()?, value));
        self.1.iter().try_fold(Limits::new(), set).map_err(|error| raise(py, &error))
    }

    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Parser, &Options) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (limits, cancel) = (self.limits(py)?, Cancel::new());
        let (parser, base) = (
            Parser::new().limits(limits.clone()),
            Options::new().limits(limits).cancel_flag(cancel.clone()),
        );
        wait(py, self.2, Some(&cancel), move || work(&parser, &parser.options(&self.0, &base)?))
    }
}
