//! The foreigns of `1!:` that deal with folders and with what is known about files.

mod pattern;

use super::files::failure;
use super::{bytes, empty_line, opened};
use crate::array::{Array, Type};
use crate::error::{ErrorKind, Result, ensure};
use crate::host::{Date, Facts, Files, Host, Kind, path};
use crate::limits::poll;
use pattern::Pattern;
use std::time::UNIX_EPOCH;

const COLUMNS: usize = 6;
const PERMISSIONS: &[u8; 9] = b"rwxrwxrwx";

/// `1!:0 y`
pub fn list(host: &dyn Host, y: &Array) -> Result<Array> {
    let pattern = if y.ty() == Type::Boxed && !y.is_empty() { opened(y)? } else { y };
    let pattern = bytes(pattern)?;
    let (files, (folder, name)) = (host.files(), path::split(&pattern));
    let mut names = Vec::new();
    if let Some(pattern) = Pattern::new(name) {
        names = files.names_in(if folder.is_empty() { b"." } else { folder }).unwrap_or_default();
        if name.starts_with(b".") {
            names.extend([".".into(), "..".into()]);
        }
        names.retain(|name| pattern.matches(name));
        names.sort();
    } else if !name.is_empty() {
        names.push(name.into());
    }
    let mut cells = Vec::new();
    for name in names {
        poll()?;
        if let Ok(facts) = files.facts(&[folder, &name].concat()) {
            let time = host.clock().date_of(facts.modified.unwrap_or(UNIX_EPOCH));
            cells.extend(row(&name, &facts, time.unwrap_or_default()));
        }
    }
    Ok(Array::new(&[cells.len() / COLUMNS, COLUMNS], cells))
}

fn row(name: &[u8], facts: &Facts, time: Date) -> [Array; COLUMNS] {
    let parts = [time.month, time.day, time.hour, time.minute, time.second];
    let time = std::iter::once(time.year.into()).chain(parts.map(i64::from)).collect();
    let flag = |is_set, letter| if is_set { letter } else { b'-' };
    let hidden = flag(name.starts_with(b"."), b'h');
    let (folder, mode) = (flag(facts.kind == Kind::Folder, b'd'), mode_text(facts.mode));
    let kind = if facts.kind == Kind::Other { b'?' } else { folder };
    [
        Array::string(name),
        Array::list::<i64>(time),
        Array::atom(facts.size as i64),
        Array::string(&mode[..3]),
        Array::string([b'-', hidden, b'-', b'-', folder, b'-']),
        Array::string([&[kind][..], &mode].concat()),
    ]
}

pub fn mode_text(mode: u32) -> [u8; 9] {
    std::array::from_fn(|at| if mode & 0o400 >> at != 0 { PERMISSIONS[at] } else { b'-' })
}

/// The bits that letters such as `rw-r--r--` stand for.
pub fn mode(x: &Array) -> Result<u32> {
    let letters = bytes(x)?;
    ensure!(letters.len() == 9, Length, "permissions are nine letters, not {}", letters.len());
    let is_valid =
        letters.iter().zip(PERMISSIONS).all(|(given, set)| given == set || *given == b'-');
    ensure!(is_valid, Domain, "permissions are rwxrwxrwx, with - for each one withheld");
    Ok(letters.iter().fold(0, |mode, &letter| mode << 1 | u32::from(letter != b'-')))
}

/// `1!:5 y`
pub fn make(files: &dyn Files, path: &[u8]) -> Result<Array> {
    files.make_folder(path).map_err(failure("make the folder", path))?;
    Ok(Array::atom(true))
}

/// `1!:43 y`
pub fn current(files: &dyn Files) -> Result<Array> {
    files.current_folder().map(Array::string).map_err(failure("find", b"the current folder"))
}

/// `1!:44 y`
pub fn enter(files: &dyn Files, path: &[u8]) -> Result<Array> {
    let entered = files.enter_folder(path).map_err(failure("enter", path));
    entered.map_err(|error| ErrorKind::Interface.because(error.detail().to_owned()))?;
    Ok(empty_line())
}

/// `1!:46 y`
pub fn of_program(files: &dyn Files) -> Result<Array> {
    files.program_folder().map(Array::string).map_err(failure("find", b"the interpreter"))
}

/// `1!:58 y`
pub fn real_path(files: &dyn Files, path: &[u8]) -> Result<Array> {
    files.real_path(path).map(Array::string).map_err(failure("find", path))
}
