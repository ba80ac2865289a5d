//! `0!:`: running scripts. The argument is the text itself, or a file's name in a box.

use super::files::{self, Target};
use super::{Foreign, bytes, library};
use crate::array::Array;
use crate::error::{Result, fail};
use crate::host::{path::shown, transfer::read_source};
use crate::runtime::{Interpreter, Script, is_catchable};
use crate::syntax::source;

const SILENT: Script =
    Script { text: b"", file: None, echo: false, keep_going: false, assert: false };
const ECHOED: Script = Script { echo: true, ..SILENT };
const PERSISTENT: Script = Script { keep_going: true, ..SILENT };
const PERSISTENT_ECHOED: Script = Script { echo: true, ..PERSISTENT };

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "run a script silently, up to any error").monad(|j, y| run(j, y, SILENT)),
    Foreign::new(1, "run a script, showing each line").monad(|j, y| run(j, y, ECHOED)),
    Foreign::new(2, "run a script, showing each line; every result must be all ones")
        .monad(|j, y| run(j, y, Script { assert: true, ..ECHOED })),
    Foreign::new(3, "whether a script runs, and every result is all ones").monad(passes),
    Foreign::new(10, "as 0!:0, going on after errors").monad(|j, y| run(j, y, PERSISTENT)),
    Foreign::new(11, "as 0!:1, going on after errors").monad(|j, y| run(j, y, PERSISTENT_ECHOED)),
    Foreign::new(20, "the text of the built-in script named y").monad(|_, y| built_in(y)),
    Foreign::new(100, "the same as 0!:0").monad(|j, y| run(j, y, SILENT)),
    Foreign::new(101, "the same as 0!:1").monad(|j, y| run(j, y, ECHOED)),
    Foreign::new(110, "the same as 0!:10").monad(|j, y| run(j, y, PERSISTENT)),
    Foreign::new(111, "the same as 0!:11").monad(|j, y| run(j, y, PERSISTENT_ECHOED)),
];

fn run(interpreter: &mut Interpreter, y: &Array, manner: Script) -> Result<Array> {
    let Some(files) = y.as_slice::<Array>() else {
        interpreter.run_script(Script { text: &lines(y)?, ..manner })?;
        return Ok(Array::nothing());
    };
    for file in files {
        let (source, name) = match files::target(interpreter, &file.clone().boxed())? {
            Target::Path(path) => {
                (read_source(interpreter.host.files(), &path)?, Some(shown(&path).into_owned()))
            }
            Target::Stream(_) => (source::decode(files::read(interpreter, file)?.data())?, None),
        };
        let script = Script { text: source.text.as_bytes(), file: name.as_deref(), ..manner };
        interpreter.run_script(script)?;
    }
    Ok(Array::nothing())
}

/// A string, or the rows of a table, with LF line ends.
fn lines(y: &Array) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    let width = y.shape().last().map_or(1, |&width| width.max(1));
    for start in (0..y.len()).step_by(width) {
        let row = y.view(start, &[width]);
        let (row, mut after_return) = (bytes(&row)?, false);
        crate::limits::memory::reserve(&mut text, row.len() + 1)?;
        for &byte in row.iter() {
            if !(after_return && byte == b'\n') {
                text.push(if byte == b'\r' { b'\n' } else { byte });
            }
            after_return = byte == b'\r';
        }
        text.extend((y.rank() > 1).then_some(b'\n'));
    }
    Ok(text)
}

fn passes(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    match run(interpreter, y, Script { assert: true, ..SILENT }) {
        Err(error) if !is_catchable(&error) => Err(error),
        outcome => Ok(Array::atom(outcome.is_ok())),
    }
}

fn built_in(y: &Array) -> Result<Array> {
    let name = y.text()?;
    match library::script(&name) {
        Some(text) => Ok(Array::string(text)),
        None => fail!(FileName, "there is no built-in script named {name}"),
    }
}
