//! `6!:` and `7!:`: time and space.

use super::names::name_in;
use super::{ALL, Foreign, bytes, expect_empty};
use crate::array::{Array, with_type};
use crate::error::{Result, ensure, fail};
use crate::host::{Date, transfer::unable};
use crate::limits::{memory, poll, stack};
use crate::number::{Extended, Rational};
use crate::runtime::{Interpreter, Value, value_error};
use std::time::Duration;

pub const TIME: &[Foreign] = &[
    Foreign::new(
        0,
        "the date and time, as six numbers or in a pattern like 'YYYY-MM-DD hh:mm:ss.sss'",
    )
    .monad(now),
    Foreign::new(1, "the seconds since the interpreter started").monad(|j, y| elapsed(j, y, 1.0)),
    Foreign::new(2, "the seconds that a sentence takes; the mean of x runs")
        .ranks([1, 0, 1])
        .monad(|j, y| time(j, 1, y))
        .dyad(|j, x, y| time(j, x.value()?, y)),
    Foreign::new(3, "wait y seconds").ranks([0, ALL, ALL]).monad(wait),
    Foreign::new(8, "the ticks of 6!:9 in a second")
        .monad(|_, y| expect_empty(y).map(|()| Array::atom(TICKS))),
    Foreign::new(9, "the ticks of a fine clock").monad(|j, y| elapsed(j, y, TICKS)),
];

pub const SPACE: &[Foreign] = &[
    Foreign::new(0, "the bytes in use")
        .monad(|_, y| expect_empty(y).map(|()| Array::count(memory::in_use()))),
    Foreign::new(2, "the most bytes that a sentence holds at once")
        .ranks([1, ALL, ALL])
        .monad(space),
    Foreign::new(5, "the bytes that a named noun takes").ranks([0, ALL, ALL]).monad(space_of_name),
];

const TICKS: f64 = 1e9;
/// How often a wait looks for Ctrl-C.
const NAP: Duration = Duration::from_millis(20);
/// About what an array takes apart from its shape and atoms.
const HEADER_BYTES: usize = 48;

fn clock(interpreter: &Interpreter) -> Result<Duration> {
    interpreter.host.clock().elapsed().map_err(unable("read the time"))
}

fn since(interpreter: &Interpreter, start: Duration) -> Result<Duration> {
    Ok(clock(interpreter)?.saturating_sub(start))
}

fn now(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let now = interpreter.host.clock().now().map_err(unable("read the time"))?;
    if !y.is_empty() {
        return Ok(Array::list(formatted(now, &bytes(y)?)));
    }
    let seconds = f64::from(now.second) + f64::from(now.nanosecond) / 1e9;
    let parts = [now.month, now.day, now.hour, now.minute].map(f64::from);
    Ok(Array::list([&[now.year.into()][..], &parts, &[seconds]].concat()))
}

/// A pattern with each of its letters replaced by the next digit of that part, while they last.
fn formatted(time: Date, pattern: &[u8]) -> Vec<u8> {
    let is_short_year = pattern.iter().filter(|&&letter| letter == b'Y').count() == 2;
    let year =
        if is_short_year { format!("{:02}", time.year % 100) } else { time.year.to_string() };
    let [month, day, hour, minute] =
        [time.month, time.day, time.hour, time.minute].map(|part| format!("{part:02}"));
    let seconds = format!("{:02}{:03}", time.second, time.nanosecond / 1_000_000);
    let mut digits = [&year, &month, &day, &hour, &minute, &seconds].map(|part| part.bytes());
    let replace = |&letter: &u8| {
        let part = b"YMDhms".iter().position(|&known| known == letter);
        part.and_then(|part| digits[part].next()).unwrap_or(letter)
    };
    pattern.iter().map(replace).collect()
}

fn elapsed(interpreter: &mut Interpreter, y: &Array, per_second: f64) -> Result<Array> {
    expect_empty(y)?;
    let start = interpreter.system().started;
    Ok(Array::atom(since(interpreter, start)?.as_secs_f64() * per_second))
}

fn time(interpreter: &mut Interpreter, runs: i64, y: &Array) -> Result<Array> {
    ensure!(runs >= 0, Domain, "a sentence cannot be run {runs} times");
    let (sentence, start) = (bytes(y)?, clock(interpreter)?);
    interpreter.evaluate_repeatedly(&sentence, runs.unsigned_abs())?;
    Ok(Array::atom(since(interpreter, start)?.as_secs_f64() / runs.max(1) as f64))
}

fn wait(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let seconds: f64 = y.value()?;
    ensure!(seconds >= 0.0, Domain, "a wait cannot last {seconds} seconds");
    let (length, start) =
        (Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX), clock(interpreter)?);
    interpreter.flush()?;
    while let Some(left) =
        length.checked_sub(since(interpreter, start)?).filter(|left| !left.is_zero())
    {
        poll()?;
        interpreter.host.clock().sleep(left.min(NAP)).map_err(unable("wait"))?;
    }
    Ok(y.clone())
}

fn space(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let sentence = bytes(y)?;
    let (outcome, peak) = memory::peak_of(|| interpreter.evaluate(&sentence));
    outcome.map(|_| Array::count(peak))
}

fn space_of_name(interpreter: &mut Interpreter, y: &Array) -> Result<Array> {
    let Some(name) = name_in(y)? else { fail!(IllFormedName, "7!:5 needs a name in a box") };
    match interpreter.find(name)?.ok_or_else(|| value_error(name))? {
        Value::Noun(noun) => size(noun).map(Array::count),
        _ => Ok(Array::count(HEADER_BYTES)),
    }
}

/// The bytes that an array would take if it shared nothing.
fn size(y: &Array) -> Result<usize> {
    poll()?;
    let digits = |number: &Extended| number.to_i64().map_or(number.bits() as usize / 8, |_| 0);
    let inner = if let Some(boxes) = y.as_slice::<Array>() {
        stack::deeper(|| boxes.iter().map(size).sum())?
    } else if let Some(parts) = y.as_sparse() {
        size(&parts.indices)? + size(&parts.values)?
    } else if let Some(numbers) = y.as_slice::<Rational>() {
        numbers.iter().map(|number| digits(number.numerator()) + digits(number.denominator())).sum()
    } else {
        y.as_slice().map_or(0, |numbers| numbers.iter().map(digits).sum())
    };
    let atoms = with_type!(y.ty(), T => size_of_val(y.data::<T>()));
    Ok(HEADER_BYTES + size_of_val(y.shape()) + atoms + inner)
}
