//! A forked process has the memory of its parent, and only one of its threads.

use crate::ctrl_c;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static GENERATION: AtomicUsize = AtomicUsize::new(0);

/// How many forks lie between this process and the one that imported the module.
pub fn generation() -> usize {
    GENERATION.load(Relaxed)
}

#[pyfunction]
pub fn after_fork(py: Python) -> PyResult<()> {
    GENERATION.fetch_add(1, Relaxed);
    ctrl_c::note_main_thread(py)
}

/// Makes this thread a pool of one after a fork, since the threads of the global pool are gone and
/// work that was given to them would never end.
pub fn leave_lost_pool() -> PyResult<()> {
    if generation() > 0 && rayon::current_thread_index().is_none() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
        std::mem::forget(pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?);
    }
    Ok(())
}
