//! The foreigns of `1!:` that deal with folders and with what is known about files.

mod pattern;

use super::files::{failure, path_text};
use super::{bytes, empty_line, opened};
use crate::array::{Array, Type};
use crate::console::system::files::{self as system, Facts, Kind};
use crate::console::system::native;
use crate::error::{ErrorKind, Result, ensure};
use crate::limits::poll;
use jiff::{Timestamp, tz::TimeZone};
use pattern::Pattern;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

const COLUMNS: usize = 6;
const PERMISSIONS: &[u8; 9] = b"rwxrwxrwx";

/// `1!:0 y`
pub fn list(y: &Array) -> Result<Array> {
    let pattern = if y.ty() == Type::Boxed && !y.is_empty() { opened(y)? } else { y };
    let pattern = bytes(pattern)?;
    let is_separator = |&byte: &u8| std::path::is_separator(byte.into());
    let (folder, name) =
        pattern.split_at(pattern.iter().rposition(is_separator).map_or(0, |at| at + 1));
    let folder = PathBuf::from(native(if folder.is_empty() { b"." } else { folder }));
    let mut names = Vec::new();
    if let Some(pattern) = Pattern::new(name) {
        names = system::names_in(&folder).unwrap_or_default();
        if name.starts_with(b".") {
            names.extend([".".into(), "..".into()]);
        }
        names.retain(|name| pattern.matches(name.as_encoded_bytes()));
        names.sort();
    } else if !name.is_empty() {
        names.push(native(name));
    }
    let (mut cells, zone) = (Vec::new(), TimeZone::system());
    for name in names {
        poll()?;
        if let Ok(facts) = system::facts(&folder.join(&name)) {
            cells.extend(row(&name, &facts, &zone));
        }
    }
    Ok(Array::new(&[cells.len() / COLUMNS, COLUMNS], cells))
}

fn row(name: &OsStr, facts: &Facts, zone: &TimeZone) -> [Array; COLUMNS] {
    let modified = facts.modified.and_then(|time| Timestamp::try_from(time).ok());
    let time = zone.to_datetime(modified.unwrap_or_default());
    let parts = [time.month(), time.day(), time.hour(), time.minute(), time.second()];
    let time = std::iter::once(time.year().into()).chain(parts.map(i64::from)).collect();
    let flag = |is_set, letter| if is_set { letter } else { b'-' };
    let hidden = flag(name.as_encoded_bytes().starts_with(b"."), b'h');
    let (folder, mode) = (flag(facts.kind == Kind::Folder, b'd'), mode_text(facts.mode));
    let kind = if facts.kind == Kind::Other { b'?' } else { folder };
    [
        path_text(name),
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
pub fn make(path: &Path) -> Result<Array> {
    system::make_folder(path).map_err(failure("make the folder", path))?;
    Ok(Array::atom(true))
}

/// `1!:43 y`
pub fn current() -> Result<Array> {
    system::current_folder()
        .map(path_text)
        .map_err(failure("find", Path::new("the current folder")))
}

/// `1!:44 y`
pub fn enter(path: &Path) -> Result<Array> {
    let entered = system::enter_folder(path).map_err(failure("enter", path));
    entered.map_err(|error| ErrorKind::Interface.because(error.detail().to_owned()))?;
    Ok(empty_line())
}

/// `1!:46 y`
pub fn of_program() -> Result<Array> {
    let program = system::program().map_err(failure("find", Path::new("the interpreter")))?;
    Ok(path_text(program.parent().unwrap_or(&program)))
}

/// `1!:58 y`
pub fn real_path(path: &Path) -> Result<Array> {
    system::real_path(path).map(path_text).map_err(failure("find", path))
}
