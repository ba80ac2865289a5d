//! `2!:`: the shell, the environment, and the end of the process.

use super::{ALL, Foreign, bytes, expect_empty};
use crate::array::Array;
use crate::error::{ErrorKind, Result, ensure, fail};
use crate::host::transfer::{drain, unable};
use crate::runtime::Interpreter;

const ON_STRINGS: [i8; 3] = [1, ALL, ALL];

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "the output of a shell command, which must succeed")
        .ranks(ON_STRINGS)
        .monad(|j, y| run(j, y, true)),
    Foreign::new(1, "run a shell command, showing its output")
        .ranks(ON_STRINGS)
        .monad(|j, y| run(j, y, false)),
    Foreign::new(5, "the value of an environment variable, or 0").ranks(ON_STRINGS).monad(variable),
    Foreign::new(6, "the number of this process").ranks(ON_STRINGS).monad(own_number),
    Foreign::new(55, "end the program with status y").monad(exit),
];

fn run(interpreter: &mut Interpreter, y: &Array, keeps_output: bool) -> Result<Array> {
    let command = bytes(y)?;
    ensure!(!command.contains(&0), Domain, "a command cannot hold a zero byte");
    interpreter.flush()?;
    let failed = unable("run the command");
    let mut job = interpreter.host.processes().start(&command, keeps_output).map_err(&failed)?;
    let output = drain(&mut job, 0, &failed)?;
    match job.finish().map_err(failed)? {
        Some(status) => fail!(Interface, "the command failed with {status}"),
        None => Ok(Array::list(output)),
    }
}

fn variable(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    Ok(interpreter.host.processes().variable(&bytes(y)?).map_or(Array::atom(false), Array::list))
}

fn own_number(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    let number = interpreter.host.processes().own_number().map_err(unable("find the process"))?;
    Ok(Array::atom(i64::from(number)))
}

fn exit(_: &mut Interpreter, y: &Array) -> Result<Array> {
    let status = y.values::<i64>()?.first().map_or(0, |&status| status as i32);
    Err(ErrorKind::Exit(status).into())
}
