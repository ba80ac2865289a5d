//! `1!:`: files and the standard streams.
//!
//! A file is given by its name in a box, or by the number that `1!:21` gave it. The numbers 1 to 5
//! are the keyboard, the screen, and standard input, output and error.

mod handles;

pub use handles::OpenFiles;

use super::{ALL, Foreign, bytes, expect_empty, folders};
use crate::array::{Array, Type};
use crate::error::{Error, ErrorKind, Result, ensure, fail};
use crate::host::path::shown;
use crate::host::transfer::drain;
use crate::host::{Access, Facts, Kind, Stream};
use crate::kernel::word::bytes_of;
use crate::limits::poll;
use crate::runtime::{Interpreter, Value};
use handles::Handle;
use std::io::{self, Read};

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "a row for each file that matches: name, time, size, access, attributes, mode")
        .monad(|j, y| folders::list(&*j.host, y)),
    Foreign::new(1, "the bytes of a file; 1 reads a line, and 3 all of standard input")
        .ranks([0, ALL, ALL])
        .monad(read),
    Foreign::new(2, "write x to a file; 2 shows it, 4 and 5 are standard output and error")
        .ranks([ALL, ALL, 0])
        .dyad(|j, x, y| write(j, x, y, Access::Write)),
    Foreign::new(3, "append x to a file")
        .ranks([ALL, ALL, 0])
        .dyad(|j, x, y| write(j, x, y, Access::Append)),
    Foreign::new(4, "the size of a file")
        .ranks([0, ALL, ALL])
        .monad(|j, y| Ok(Array::atom(facts(j, y)?.size as i64))),
    Foreign::new(5, "make a folder")
        .ranks([0, ALL, ALL])
        .monad(|j, y| folders::make(j.host.files(), &path(j, y)?)),
    Foreign::new(7, "the permissions of a file, as rwxrwxrwx; x sets them")
        .ranks([0, 1, 0])
        .monad(|j, y| Ok(Array::string(folders::mode_text(facts(j, y)?.mode))))
        .dyad(set_permissions),
    Foreign::new(11, "part of a file: y is file;start,length")
        .ranks([1, ALL, ALL])
        .monad(read_part),
    Foreign::new(12, "write x into a file: y is file;start").ranks([ALL, ALL, 1]).dyad(write_part),
    Foreign::new(20, "the numbers and names of the open files").monad(list_open),
    Foreign::new(21, "open a file, and give its number").ranks([0, ALL, ALL]).monad(open),
    Foreign::new(22, "close a file").ranks([0, ALL, ALL]).monad(close),
    Foreign::new(43, "the current folder")
        .monad(|j, y| expect_empty(y).and_then(|()| folders::current(j.host.files()))),
    Foreign::new(44, "change the current folder")
        .monad(|j, y| folders::enter(j.host.files(), &path_named(y)?)),
    Foreign::new(46, "the folder that holds the interpreter")
        .monad(|j, _| folders::of_program(j.host.files())),
    Foreign::new(55, "erase a file or an empty folder").ranks([0, ALL, ALL]).monad(erase),
    Foreign::new(56, "give the file or folder y the name x").ranks([ALL, 0, 0]).dyad(rename),
    Foreign::new(57, "what is at a path: 0 for nothing, 1 for a file, 2 for a folder")
        .ranks([0, ALL, ALL])
        .monad(kind),
    Foreign::new(58, "the path of a file from the root, without links")
        .ranks([0, ALL, ALL])
        .monad(|j, y| folders::real_path(j.host.files(), &path(j, y)?)),
];

const KEYBOARD: i64 = 1;
const SCREEN: i64 = 2;
const INPUT: i64 = 3;
const OUTPUT: i64 = 4;
const ERRORS: i64 = 5;

pub enum Target {
    Path(Vec<u8>),
    /// A standard stream, or an open file.
    Stream(i64),
}

/// What a boxed name or a number stands for.
pub fn target(interpreter: &Interpreter, y: &Array) -> Result<Target> {
    let file = match y.as_slice::<Array>() {
        Some([name]) if name.ty().is_character() || name.is_empty() => {
            return path_named(name).map(Target::Path);
        }
        Some([number]) => number,
        _ => y,
    };
    ensure!(
        file.ty().is_numeric(),
        Domain,
        "a file is a boxed name or a number, not {}",
        y.description()
    );
    let number = file.value()?;
    let is_open =
        (KEYBOARD..=ERRORS).contains(&number) || interpreter.open_files().get(number).is_some();
    ensure!(is_open, FileNumber, "no open file has the number {number}");
    Ok(Target::Stream(number))
}

fn numbered(interpreter: &Interpreter, number: i64) -> Result<&Handle> {
    match interpreter.open_files().get(number) {
        Some(handle) => Ok(handle),
        None => fail!(FileNumber, "{number} is a stream, not a file"),
    }
}

/// The file that has a number, or one that is opened for a single use.
fn handle(interpreter: &Interpreter, target: Target, access: Access) -> Result<Handle> {
    let action = if access == Access::Read { "read" } else { "write" };
    match target {
        Target::Path(path) => {
            Handle::open(interpreter.host.files(), &path, access).map_err(failure(action, &path))
        }
        Target::Stream(number) => numbered(interpreter, number).cloned(),
    }
}

fn path(interpreter: &Interpreter, y: &Array) -> Result<Vec<u8>> {
    match target(interpreter, y)? {
        Target::Path(path) => Ok(path),
        Target::Stream(number) => {
            let name = shown(&numbered(interpreter, number)?.name);
            match interpreter.open_files().path(interpreter.host.files(), number) {
                Some(path) => Ok(path.into()),
                None => fail!(FileName, "file {number} no longer has the name {name}"),
            }
        }
    }
}

fn path_named(name: &Array) -> Result<Vec<u8>> {
    let name = bytes(name)?;
    ensure!(!name.is_empty(), Length, "the name of the file is empty");
    Ok(name.into())
}

/// Turns a failure to do something to a file into an error that names both.
pub fn failure<'a>(action: &'a str, path: &'a [u8]) -> impl Fn(io::Error) -> Error + 'a {
    use io::ErrorKind::*;
    move |cause| {
        // A wait that was cut short is no fault of the file.
        if let Err(alarm) = poll() {
            return alarm;
        }
        let (kind, reason) = match cause.kind() {
            NotFound => (ErrorKind::FileName, "there is no such file or folder".into()),
            InvalidInput if cause.raw_os_error().is_none() => {
                (ErrorKind::FileName, "the name is not valid".into())
            }
            PermissionDenied => (ErrorKind::FileAccess, "permission is denied".into()),
            IsADirectory => (ErrorKind::Interface, "it is a folder".into()),
            _ => (ErrorKind::Interface, cause.to_string()),
        };
        kind.because(format!("cannot {action} {}: {reason}", shown(path)))
    }
}

pub fn read(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    match target(interpreter, y)? {
        Target::Stream(KEYBOARD) => match interpreter.read_line()? {
            Some(line) => Ok(Array::list(line)),
            None => poll().and_then(|()| fail!(InputInterrupt, "the input has ended")),
        },
        Target::Stream(INPUT) => {
            let input = interpreter.host.read_to_end();
            input.map(Array::list).map_err(failure("read", b"standard input"))
        }
        Target::Stream(number @ ..=ERRORS) => fail!(FileNumber, "{number} is for writing"),
        target => {
            let Handle { file, name } = handle(interpreter, target, Access::Read)?;
            let failed = failure("read", &name);
            drain(file.reader(0).map_err(&failed)?, file.facts().map_err(&failed)?.size, &failed)
                .map(Array::list)
        }
    }
}

/// The bytes that stand for some characters in a file.
fn stored(x: &Array) -> Result<&[u8]> {
    ensure!(x.rank() <= 1, Rank, "a string can be written, not {}", x.description());
    Ok(match x.ty() {
        _ if x.is_empty() => &[],
        Type::Char => x.data(),
        Type::Char16 => bytes_of(x.data::<u16>()),
        Type::Char32 => bytes_of(x.data::<u32>()),
        _ => fail!(Domain, "characters can be written, not {}", x.description()),
    })
}

fn write(interpreter: &mut Interpreter, x: &Array, y: &Array, access: Access) -> Result<Array> {
    match target(interpreter, y)? {
        Target::Stream(SCREEN) => {
            let text = interpreter.show(&Value::Noun(x.clone()))?;
            interpreter.write(Stream::Output, &text)?;
        }
        Target::Stream(OUTPUT) => {
            interpreter.write(Stream::Output, &bytes(&x.view(0, &[x.len()]))?)?
        }
        Target::Stream(ERRORS) => {
            interpreter.write(Stream::Error, &bytes(&x.view(0, &[x.len()]))?)?
        }
        Target::Stream(number @ ..=ERRORS) => fail!(FileNumber, "{number} is for reading"),
        target => {
            let (contents, Handle { file, name }) =
                (stored(x)?, handle(interpreter, target, access)?);
            let written = if access == Access::Append {
                file.append(contents)
            } else {
                file.overwrite(contents)
            };
            written.map_err(failure("write", &name))?;
            return Ok(Array::nothing());
        }
    }
    Ok(x.clone())
}

fn facts(interpreter: &Interpreter, y: &Array) -> Result<Facts> {
    match target(interpreter, y)? {
        Target::Path(path) => {
            interpreter.host.files().facts(&path).map_err(failure("examine", &path))
        }
        Target::Stream(number) => {
            let Handle { file, name } = numbered(interpreter, number)?;
            file.facts().map_err(failure("examine", name))
        }
    }
}

fn kind(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let found = match target(interpreter, y)? {
        Target::Path(path) => interpreter.host.files().facts(&path),
        Target::Stream(number) => numbered(interpreter, number)?.file.facts(),
    };
    Ok(Array::atom(found.map_or(0, |facts| 1 + i64::from(facts.kind == Kind::Folder))))
}

fn set_permissions(interpreter: &mut Interpreter, x: &Array, y: &Array) -> Result<Array> {
    let mode = folders::mode(x)?;
    match target(interpreter, y)? {
        Target::Path(path) => {
            interpreter.host.files().set_mode(&path, mode).map_err(failure("change", &path))?
        }
        Target::Stream(number) => {
            let Handle { file, name } = numbered(interpreter, number)?;
            file.set_mode(mode).map_err(failure("change", name))?
        }
    }
    Ok(Array::nothing())
}

/// The file of `file;numbers` or `number,numbers`, then a start and perhaps a length.
fn part(interpreter: &Interpreter, y: &Array) -> Result<(Target, i64, Option<i64>)> {
    ensure!(y.len() >= 2, Length, "a file and a position are needed, not {}", y.description());
    let numbers = match y.as_slice::<Array>() {
        Some([_, numbers]) => numbers.clone(),
        Some(_) => fail!(Length, "two boxes are needed, not {}", y.len()),
        None => y.items(1..y.len()),
    };
    let target = target(interpreter, &y.item(0))?;
    match *numbers.values()? {
        [start] => Ok((target, start, None)),
        [start, length] => Ok((target, start, Some(length))),
        _ => fail!(Length, "a start and a length are needed, not {}", numbers.description()),
    }
}

/// The position of a start, which counts from the end if it is negative, and the bytes after it.
fn locate(Handle { file, name }: &Handle, start: i64) -> Result<(u64, i64)> {
    let size = file.facts().map_err(failure("measure", name))?.size as i64;
    let position = if start < 0 { start + size } else { start };
    ensure!(position >= 0, Index, "{start} is outside {}, of {size} bytes", shown(name));
    Ok((position as u64, size - position))
}

fn read_part(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let (target, start, length) = part(interpreter, y)?;
    let handle = handle(interpreter, target, Access::Read)?;
    let (position, left) = locate(&handle, start)?;
    let (length, name) = (length.unwrap_or(left), shown(&handle.name));
    ensure!((0..=left).contains(&length), Index, "{name} has no {length} bytes at {start}");
    let (length, failed) = (length as u64, failure("read", &handle.name));
    drain(handle.file.reader(position).map_err(&failed)?.take(length), length, &failed)
        .map(Array::list)
}

fn write_part(interpreter: &mut Interpreter, x: &Array, y: &Array) -> Result<Array> {
    let (contents, (target, start, _)) = (stored(x)?, part(interpreter, y)?);
    let handle = handle(interpreter, target, Access::Write)?;
    let (position, _) = locate(&handle, start)?;
    handle.file.write_at(position, contents).map_err(failure("write", &handle.name))?;
    Ok(Array::nothing())
}

fn list_open(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    let open = interpreter.system().files.all();
    let shape = [open.len(), 2];
    Array::collect(
        &shape,
        open.flat_map(|(number, handle)| [Array::atom(number), Array::string(&handle.name)]),
    )
}

fn open(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let host = interpreter.host.clone();
    match target(interpreter, y)? {
        Target::Path(path) => interpreter
            .system()
            .files
            .open(host.files(), &path)
            .map(Array::atom)
            .map_err(failure("open", &path)),
        Target::Stream(number) => fail!(FileNumber, "{number} is open already"),
    }
}

fn close(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let host = interpreter.host.clone();
    let number = match target(interpreter, y)? {
        Target::Path(path) => {
            match interpreter.system().files.opened_at(host.files(), &path).first() {
                Some(&number) => number,
                None => fail!(FileNumber, "{} is not open", shown(&path)),
            }
        }
        Target::Stream(number) => numbered(interpreter, number).map(|_| number)?,
    };
    interpreter.system().files.close(number);
    Ok(Array::atom(true))
}

fn erase(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let host = interpreter.host.clone();
    let path = path(interpreter, y)?;
    interpreter.system().files.erase(host.files(), &path).map_err(failure("erase", &path))?;
    Ok(Array::atom(true))
}

fn rename(interpreter: &mut Interpreter, x: &Array, y: &Array) -> Result<Array> {
    let host = interpreter.host.clone();
    let (new, old) = (path(interpreter, x)?, path(interpreter, y)?);
    let action = format!("rename {} to", shown(&old));
    interpreter.system().files.rename(host.files(), &old, &new).map_err(failure(&action, &new))?;
    Ok(Array::atom(true))
}
