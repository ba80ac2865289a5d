//! The interpreter's host: a `minij._host.Host` for text and pictures, and else the operating system.

use minij::unstable::host::system::System;
use minij::unstable::host::{Clock, Files, Host, Processes, Screen, Stream};
use minij::unstable::{Colours, Limits};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::cell::{Cell, OnceCell, RefCell};
use std::io;

pub struct PythonHost {
    object: Py<PyAny>,
    limits: OnceCell<Limits>,
    /// What the object has raised. It stops the sentence, and is raised again in the caller.
    pub exception: RefCell<Option<PyErr>>,
    /// Whether the error stream is dropped, while a session prints what the caller will raise.
    pub hides_reports: Cell<bool>,
    /// Whether there is no input, so that a definition which is never closed is an error.
    pub is_deaf: Cell<bool>,
}

impl PythonHost {
    pub fn new(object: Py<PyAny>) -> Self {
        let (limits, exception, hides_reports, is_deaf) = Default::default();
        Self { object, limits, exception, hides_reports, is_deaf }
    }

    fn ask<T>(&self, request: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> io::Result<T> {
        if self.exception.borrow().is_none() {
            match Python::attach(|py| request(self.object.bind(py))) {
                Ok(answer) => return Ok(answer),
                Err(exception) => self.exception.replace(Some(exception)),
            };
            // `try.` must not swallow it.
            self.limits.get().into_iter().for_each(Limits::interrupt);
        }
        Err(io::Error::other("Python has raised an exception"))
    }
}

impl Host for PythonHost {
    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        let is_error = stream == Stream::Error;
        if is_error && self.hides_reports.get() {
            return Ok(());
        }
        self.ask(|host| {
            let py = host.py();
            host.call_method1(intern!(py, "write"), (PyBytes::new(py, bytes), is_error)).map(drop)
        })
    }

    fn flush(&self) -> io::Result<()> {
        self.ask(|host| host.call_method0("flush").map(drop))
    }

    fn read_line(&self) -> io::Result<Option<Vec<u8>>> {
        if self.is_deaf.get() {
            return Ok(None);
        }
        self.ask(|host| host.call_method0("read_line")?.extract())
    }

    fn read_to_end(&self) -> io::Result<Vec<u8>> {
        self.ask(|host| host.call_method0("read_to_end")?.extract())
    }

    fn screen(&self) -> Option<Screen> {
        let size: Option<(usize, usize)> =
            self.ask(|host| host.call_method0("screen")?.extract()).ok()?;
        size.map(|(columns, rows)| Screen { columns, rows, colours: Colours::None })
    }

    fn shows_pictures(&self) -> bool {
        self.ask(|host| host.call_method0("shows_pictures")?.is_truthy()).unwrap_or(false)
    }

    fn show_picture(&self, svg: &[u8]) -> io::Result<()> {
        self.ask(|host| {
            host.call_method1("show_picture", (String::from_utf8_lossy(svg),)).map(drop)
        })
    }

    fn connect(&self, limits: Limits) {
        self.limits.get_or_init(|| limits);
    }

    fn files(&self) -> &dyn Files {
        &System
    }

    fn clock(&self) -> &dyn Clock {
        &System
    }

    fn processes(&self) -> &dyn Processes {
        &System
    }
}
