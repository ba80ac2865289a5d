//! `13!:`: raising errors, asking about the last one, and the rows of the debugger.

use super::{Foreign, debugger, expect_empty};
use crate::array::Array;
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::runtime::Interpreter;
use crate::runtime::debug::{Resume, Stride, Unwinding};

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "turn the debugger on or off, and give up the calls that are stopped")
        .monad(debugger::switch),
    Foreign::new(1, "print the line of each call in progress").monad(debugger::print_stack),
    Foreign::new(2, "the stops")
        .monad(|j, y| expect_empty(y).map(|()| Array::string(&j.debugger.listed.0))),
    Foreign::new(3, "set the stops, as in 'f 0 2 ; g :1'").monad(debugger::set_stops),
    Foreign::new(4, "go on from the stopped line").monad(|j, _| debugger::resume(j, Resume::Run)),
    Foreign::new(5, "go on from the line after it").monad(|j, _| debugger::resume(j, Resume::Skip)),
    Foreign::new(6, "end the stopped call with the result y")
        .monad(|j, y| debugger::resume(j, Resume::Return(y.clone().into()))),
    Foreign::new(7, "go on from line y").monad(debugger::jump),
    Foreign::new(8, "raise the error numbered y, with the message x")
        .monad(|_, y| signal(None, y))
        .dyad(|_, x, y| signal(Some(x.text()?), y)),
    Foreign::new(11, "the number of the last error").monad(last_number),
    Foreign::new(12, "the report of the last error").monad(last_report),
    Foreign::new(13, "the calls in progress, with their arguments and locals")
        .monad(debugger::stack),
    Foreign::new(14, "the sentence that runs when an error stops a call")
        .monad(|j, y| expect_empty(y).map(|()| Array::string(&j.debugger.latent))),
    Foreign::new(15, "set that sentence").monad(debugger::set_latent),
    Foreign::new(17, "whether the debugger is on")
        .monad(|j, y| expect_empty(y).map(|()| Array::atom(j.debugger.is_on))),
    Foreign::new(18, "the line of each call in progress, as a table").monad(debugger::stack_text),
    Foreign::new(19, "give up the stopped call, and stop in its caller")
        .monad(|j, y| debugger::step(j, y, Resume::Unwind(Unwinding::Call))),
    Foreign::new(20, "run up to the next line of the stopped call")
        .monad(|j, y| debugger::step(j, y, Resume::Step(Stride::Over))),
    Foreign::new(21, "run up to the next line of any call")
        .monad(|j, y| debugger::step(j, y, Resume::Step(Stride::Into))),
    Foreign::new(22, "run up to the next line of the caller")
        .monad(|j, y| debugger::step(j, y, Resume::Step(Stride::Out))),
];

fn signal(message: Option<String>, y: &Array) -> Result<Array> {
    let Some(&number) = y.values::<i64>()?.first() else { return Ok(Array::nothing()) };
    ensure!(number > 0, Domain, "the number of an error is from 1 to 255, not {number}");
    ensure!(number < 256, Limit, "the number of an error is from 1 to 255, not {number}");
    let error = Error::from(ErrorKind::from_number(number as u8));
    Err(match message {
        Some(message) => error.with_message(message),
        None => error,
    })
}

fn last_number(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    let number = interpreter.last_error.as_ref().map_or(0, |error| error.kind().number());
    Ok(Array::atom(i64::from(number)))
}

fn last_report(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    let report = interpreter.last_error.as_ref().map(|error| interpreter.report(error));
    Ok(Array::string(report.unwrap_or_default()))
}
