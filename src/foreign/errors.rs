//! `13!:`: raising errors, and asking about the last one.

use super::{Foreign, expect_empty};
use crate::array::Array;
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::runtime::Interpreter;

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "turn the debugger off, as it always is").monad(|_, y| debug(y)),
    Foreign::new(8, "raise the error numbered y, with the message x")
        .monad(|_, y| signal(None, y))
        .dyad(|_, x, y| signal(Some(x.text()?), y)),
    Foreign::new(11, "the number of the last error").monad(last_number),
    Foreign::new(12, "the report of the last error").monad(last_report),
    Foreign::new(17, "whether the debugger is on: 0")
        .monad(|_, y| expect_empty(y).map(|()| Array::atom(false))),
];

fn debug(y: &Array) -> Result<Array> {
    ensure!(y.value::<i64>()? == 0, Nonce, "13!:0 is not offered: there is no debugger");
    Ok(Array::nothing())
}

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
