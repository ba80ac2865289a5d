//! Reads and writes through a host that obey the limits, and fail with J's errors.

use super::path::shown;
use super::{Access, Files, Kind};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::limits::{memory, poll};
use crate::syntax::source::{self, Source};
use std::io::{self, Read};

/// How much is read between looks for Ctrl-C.
const CHUNK: u64 = 1 << 24;

/// Reads to the end, or until memory runs out or Ctrl-C is pressed.
pub fn drain(
    mut source: impl Read,
    expected: u64,
    failed: &dyn Fn(io::Error) -> Error,
) -> Result<Vec<u8>> {
    let mut contents = memory::vec(memory::length(expected))?;
    while (&mut source).take(CHUNK).read_to_end(&mut contents).map_err(failed)? > 0 {
        poll()?;
        if contents.len() as u64 > expected.max(CHUNK / 2) {
            memory::reserve(&mut contents, CHUNK as usize)?;
        }
    }
    Ok(contents)
}

/// Reads a script or a transcript.
pub fn read_source(files: &dyn Files, path: &[u8]) -> Result<Source> {
    let (name, failed) = (shown(path), unread(path));
    let facts = files.facts(path).map_err(&failed)?;
    ensure!(facts.kind != Kind::Folder, FileAccess, "{name} is a folder, not a file");
    let check_room = |size: u64| memory::check_room(memory::length(size.saturating_mul(3)));
    check_room(facts.size)?;
    let file = files.open(path, Access::Read).map_err(&failed)?;
    let bytes = drain(file.reader(0).map_err(&failed)?, facts.size, &failed)?;
    // A pipe has no size beforehand.
    check_room((bytes.len() as u64).saturating_sub(facts.size))?;
    source::decode(&bytes)
        .map_err(|error| error.kind().because(format!("{name}: {}", error.detail())))
}

fn unread(path: &[u8]) -> impl Fn(io::Error) -> Error {
    move |cause| match (poll(), cause.kind(), shown(path)) {
        (Err(alarm), ..) => alarm,
        (_, io::ErrorKind::NotFound, name) => {
            ErrorKind::FileName.because(format!("{name} does not exist"))
        }
        (_, io::ErrorKind::PermissionDenied, name) => {
            ErrorKind::FileAccess.because(format!("no permission to read {name}"))
        }
        (.., name) => ErrorKind::FileAccess.because(format!("cannot read {name}: {cause}")),
    }
}

/// Turns a failure to write a whole file into an error that names the file and the cause.
pub fn unwritten(path: &[u8]) -> impl Fn(io::Error) -> Error {
    move |cause| match (poll(), shown(path)) {
        (Err(alarm), _) => alarm,
        (_, name) if cause.kind() == io::ErrorKind::NotFound => {
            ErrorKind::FileName.because(format!("cannot write {name}: its folder does not exist"))
        }
        (_, name) => ErrorKind::FileAccess.because(format!("cannot write {name}: {cause}")),
    }
}

/// If nobody is reading any more, the program ends quietly.
pub fn output_error(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::BrokenPipe => ErrorKind::Exit(0).into(),
        _ => ErrorKind::Interface.because(format!("cannot write the output: {error}")),
    }
}

/// Turns any other failure of the host into an error that says what could not be done.
pub fn unable(action: &str) -> impl Fn(io::Error) -> Error {
    // A wait that was cut short is no fault of the host.
    move |cause| {
        let fault = || ErrorKind::Interface.because(format!("cannot {action}: {cause}"));
        poll().err().unwrap_or_else(fault)
    }
}
