//! `2!:`: the shell, the environment, and the end of the process.

use super::files::drain;
use super::{ALL, Foreign, bytes, expect_empty};
use crate::array::Array;
use crate::console::system::{self, Job};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::limits::poll;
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
    Foreign::new(6, "the number of this process")
        .ranks(ON_STRINGS)
        .monad(|_, y| expect_empty(y).map(|()| Array::atom(i64::from(system::process_number())))),
    Foreign::new(55, "end the program with status y").monad(exit),
];

fn failed(cause: std::io::Error) -> Error {
    // A wait that was cut short is no fault of the command.
    poll()
        .err()
        .unwrap_or_else(|| ErrorKind::Interface.because(format!("cannot run the command: {cause}")))
}

fn run(interpreter: &mut Interpreter, y: &Array, keeps_output: bool) -> Result<Array> {
    let command = bytes(y)?;
    ensure!(!command.contains(&0), Domain, "a command cannot hold a zero byte");
    interpreter.flush()?;
    let mut job = Job::start(&command, keeps_output).map_err(failed)?;
    let output = drain(&mut job, 0, &failed)?;
    let status = job.finish().map_err(failed)?;
    ensure!(status.success(), Interface, "the command failed with {status}");
    Ok(output)
}

fn variable(_: &mut Interpreter, y: &Array) -> Result<Array> {
    Ok(system::variable(&bytes(y)?).map_or(Array::atom(false), Array::list))
}

fn exit(_: &mut Interpreter, y: &Array) -> Result<Array> {
    let status = y.values::<i64>()?.first().map_or(0, |&status| status as i32);
    Err(ErrorKind::Exit(status).into())
}
