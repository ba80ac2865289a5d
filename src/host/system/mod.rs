//! The operating system as a host: the standard streams, real files, the real clock and the shell.

mod clock;
mod files;
mod job;
mod waiting;
mod whole;

pub use crate::limits::system::survive_file_size_cap;
pub use waiting::Patient;
pub use whole::change as change_shared_file;

use super::{Clock, Files, Host, Job, Processes, Stream};
use crate::format::colour::Colours;
use std::env;
use std::ffi::OsString;
use std::io::{self, BufRead, Read, Write};

/// The host of [`Interpreter::new`](crate::Interpreter::new). The current folder and the standard
/// streams are the process's, so interpreters on this host share them.
pub struct System;

impl Host for System {
    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        match stream {
            Stream::Output => io::stdout().write_all(bytes),
            Stream::Error => io::stderr().write_all(bytes),
        }
    }

    fn flush(&self) -> io::Result<()> {
        io::stdout().flush()
    }

    fn read_line(&self) -> io::Result<Option<Vec<u8>>> {
        let Some(Ok(mut line)) = io::stdin().lock().split(b'\n').next() else { return Ok(None) };
        line.pop_if(|last| *last == b'\r');
        Ok(Some(line))
    }

    fn read_to_end(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    }

    fn files(&self) -> &dyn Files {
        self
    }

    fn clock(&self) -> &dyn Clock {
        self
    }

    fn processes(&self) -> &dyn Processes {
        self
    }
}

impl Processes for System {
    fn start(&self, command: &[u8], keeps_output: bool) -> io::Result<Box<dyn Job>> {
        Ok(Box::new(job::ShellJob::start(command, keeps_output)?))
    }

    fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        env::var_os(native(name)).map(OsString::into_encoded_bytes)
    }

    fn own_number(&self) -> io::Result<u32> {
        Ok(std::process::id())
    }
}

/// The colours that a terminal may show: none under `NO_COLOR`, nor if it is a dumb one.
pub fn colours() -> Colours {
    let is_wanted = env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb");
    match env::var_os("COLORTERM") {
        _ if !is_wanted => Colours::None,
        Some(depth) if depth == "truecolor" || depth == "24bit" => Colours::All,
        _ => Colours::Cube,
    }
}

/// A name, a command or a variable, which need not be UTF-8 where the system allows that.
fn native(bytes: &[u8]) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes.into());
    #[cfg(not(unix))]
    String::from_utf8_lossy(bytes).into_owned().into()
}
