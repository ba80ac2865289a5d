//! The interpreter's only way out: to a terminal and an operating system, a notebook or a browser.
//!
//! A host writes the methods that it can. The others fail, saying that they are not offered.

mod clock;
mod files;
pub mod path;
mod processes;
pub(crate) mod transfer;

#[cfg(any(unix, windows))]
pub mod system;

pub use clock::{Clock, Date};
pub use files::{Access, Facts, File, Files, Kind};
pub use processes::{Job, Processes};

use crate::format::colour::Colours;
use crate::limits::Limits;
use std::io;

/// The name of the system that the interpreter was built for.
pub const PLATFORM: &str = if cfg!(target_family = "wasm") { "wasm" } else { std::env::consts::OS };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// The terminal that shows the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Screen {
    pub columns: usize,
    pub rows: usize,
    pub colours: Colours,
}

/// All that an interpreter knows of the world. Paths, names and text are bytes.
pub trait Host {
    fn write(&self, _stream: Stream, _bytes: &[u8]) -> io::Result<()> {
        not_offered("output")
    }

    /// Shows what has been written, before a pause or another program.
    fn flush(&self) -> io::Result<()> {
        Ok(())
    }

    /// The next line of input without its line end; none at the end of input.
    fn read_line(&self) -> io::Result<Option<Vec<u8>>> {
        not_offered("input")
    }

    fn read_to_end(&self) -> io::Result<Vec<u8>> {
        not_offered("input")
    }

    /// None if the output goes to no terminal.
    fn screen(&self) -> Option<Screen> {
        None
    }

    /// Whether pictures go to [`Host::show_picture`]. Otherwise they are written as text.
    fn shows_pictures(&self) -> bool {
        false
    }

    fn show_picture(&self, _svg: &[u8]) -> io::Result<()> {
        not_offered("pictures")
    }

    /// Whether a picture that is written as text goes to [`Host::keep_picture`] as well.
    fn keeps_pictures(&self) -> bool {
        false
    }

    fn keep_picture(&self, _svg: &[u8]) {}

    /// Takes the handle by which to interrupt the interpreter, once that is ready.
    fn connect(&self, _limits: Limits) {}

    /// Drops what was typed ahead, once an interrupt has stopped a sentence of a session.
    fn abandon_input(&self) {}

    fn files(&self) -> &dyn Files {
        &Absent
    }

    fn clock(&self) -> &dyn Clock {
        &Absent
    }

    fn processes(&self) -> &dyn Processes {
        &Absent
    }
}

/// The host that offers nothing.
pub struct Absent;

impl Host for Absent {}
impl Files for Absent {}
impl Clock for Absent {}
impl Processes for Absent {}

fn not_offered<T>(what: &str) -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::Unsupported, format!("not offered by this host: {what}")))
}
