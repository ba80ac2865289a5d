//! The interpreter's contact with whoever is typing and reading.

use std::io::{self, BufRead, Read, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

pub trait Terminal {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()>;

    /// Shows what has been written, before a pause or another program.
    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }

    /// The next line of input without its line end; none at the end of input.
    fn read_line(&mut self) -> Option<Vec<u8>>;

    fn read_to_end(&mut self) -> io::Result<Vec<u8>>;

    /// Columns and rows; none on a pipe.
    fn size(&self) -> Option<(usize, usize)> {
        None
    }
}

/// The process's standard streams, for a program that embeds the interpreter.
pub(super) struct StandardStreams;

impl Terminal for StandardStreams {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        match stream {
            Stream::Output => io::stdout().write_all(bytes),
            Stream::Error => io::stderr().write_all(bytes),
        }
    }

    fn read_line(&mut self) -> Option<Vec<u8>> {
        let mut line = io::stdin().lock().split(b'\n').next()?.ok()?;
        line.pop_if(|last| *last == b'\r');
        Some(line)
    }

    fn read_to_end(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    }
}
