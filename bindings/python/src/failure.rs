//! Errors of either language, on their way to Python.

use minij::unstable::report;
use minij::{Error, ErrorKind};
use pyo3::prelude::*;

pub enum Failure {
    J(Error),
    Python(PyErr),
}

pub type Result<T> = std::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::J(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Python(error) => error,
            Failure::J(error) => match error.kind() {
                ErrorKind::Exit(status) => raised("Exit", (status,)),
                _ => exception("Error", &error),
            },
        }
    }
}

/// A J error as the class of `minij._errors` with this name.
pub fn exception(class: &str, error: &Error) -> PyErr {
    raised(class, (error.kind().to_string(), error.kind().number(), report(error)))
}

fn raised(class: &str, arguments: impl for<'py> pyo3::call::PyCallArgs<'py>) -> PyErr {
    Python::attach(|py| {
        let exception = py.import("minij._errors").and_then(|it| it.call_method1(class, arguments));
        exception.map_or_else(|error| error, PyErr::from_value)
    })
}
