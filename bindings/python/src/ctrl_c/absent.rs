//! Where there are no signals, Ctrl-C takes effect once J returns.

use minij::unstable::Limits;
use pyo3::prelude::*;

pub struct Watch;

impl Watch {
    pub fn begin(_: &Limits) -> Option<Self> {
        None
    }
}

pub fn note_main_thread(_: Python) -> PyResult<()> {
    Ok(())
}
