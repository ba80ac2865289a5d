//! `minij._native`: the part of the Python package that is written in Rust.

mod cells;
mod ctrl_c;
mod failure;
mod fork;
mod host;
mod ndarray;
mod sentences;
mod to_j;
mod to_python;
mod turns;
mod workspace;

use pyo3::prelude::*;
use std::ffi::OsString;

/// The `minij` program, for a command line. Gives the exit status.
#[pyfunction]
fn run_console(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| minij::run_console_on(words))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    minij::unstable::session::keep_panics_quiet();
    ctrl_c::note_main_thread(module.py())?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<workspace::Workspace>()?;
    module.add_class::<workspace::Verb>()?;
    module.add_function(wrap_pyfunction!(cells::is_complete, module)?)?;
    module.add_function(wrap_pyfunction!(fork::after_fork, module)?)?;
    module.add_function(wrap_pyfunction!(run_console, module)?)
}
