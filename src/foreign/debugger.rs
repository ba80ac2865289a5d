//! `13!:` as J's debugger has it: stops, the stack, and the ways to go on from a pause.

use super::{bytes, expect_empty};
use crate::array::Array;
use crate::error::{Result, ensure};
use crate::format::padded;
use crate::host::Stream;
use crate::runtime::debug::{Resume, Snapshot, Unwinding, stops_in};
use crate::runtime::definition::slot;
use crate::runtime::modifiers::gerund;
use crate::runtime::modifiers::representation::{Representation, represent};
use crate::runtime::{Interpreter, Value};

/// The columns of `13!:13`.
const COLUMNS: usize = 9;

pub fn switch(j: &mut Interpreter, y: &Array) -> Result<Array> {
    let is_on = y.value::<bool>()?;
    j.debug(|debugger| debugger.is_on = is_on);
    resume(j, Resume::Unwind(Unwinding::All))
}

pub fn set_stops(j: &mut Interpreter, y: &Array) -> Result<Array> {
    let text = bytes(y)?.into_owned();
    let stops = stops_in(&String::from_utf8_lossy(&text))?;
    j.debug(|debugger| debugger.listed = (text, stops));
    Ok(Array::nothing())
}

pub fn set_latent(j: &mut Interpreter, y: &Array) -> Result<Array> {
    j.debugger.latent = bytes(y)?.into();
    Ok(Array::nothing())
}

/// Says how the paused call is to go on once this sentence is done. Without one it does nothing.
pub fn resume(j: &mut Interpreter, how: Resume) -> Result<Array> {
    if !j.debugger.pauses.is_empty() {
        j.debugger.resume = Some(how);
    }
    Ok(Array::nothing())
}

pub fn jump(j: &mut Interpreter, y: &Array) -> Result<Array> {
    // A line that the definition does not have ends the call.
    resume(j, Resume::Jump(usize::try_from(y.value::<i64>()?).unwrap_or(usize::MAX)))
}

pub fn step(j: &mut Interpreter, y: &Array, how: Resume) -> Result<Array> {
    expect_empty(y)?;
    ensure!(!j.debugger.pauses.is_empty(), Domain, "no call is stopped");
    resume(j, how)
}

/// The calls that J's debugger would know of, each with the number of the error that paused it.
fn calls(j: &Interpreter) -> Vec<(Snapshot, Option<u8>)> {
    let frames = j.live_frames().into_iter().filter(|frame| !j.is_library(&frame.body));
    let with_pause = |frame: Snapshot| {
        let pause = j.debugger.pauses.iter().find(|(depth, _)| *depth == frame.depth);
        (frame, pause.map(|&(_, number)| number))
    };
    frames.filter(|_| j.debugger.is_watching()).map(with_pause).collect()
}

fn name_of(frame: &Snapshot) -> &'static str {
    frame.body.name.get().map_or("", |name| name.text)
}

fn line_of(frame: &Snapshot) -> usize {
    frame.sentence().map_or(0, |sentence| frame.body.index_of(sentence))
}

/// `13!:13`
pub fn stack(j: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    let mut cells = Vec::new();
    for (frame, error) in calls(j) {
        let definition = frame.body.name.get().and_then(|name| {
            let own = j.locales.get_in(frame.locale, name);
            own.or(j.peek(name)).cloned()
        });
        let text = definition.as_ref().map(|value| represent(j, value, Representation::Linear));
        let file = frame.sentence().and_then(|sentence| sentence.line.origin.file.clone());
        let arguments = [slot::X, slot::Y].map(|slot| frame.slot(slot).and_then(Value::as_noun));
        cells.extend([
            Array::string(name_of(&frame)),
            Array::count(error.unwrap_or(0).into()),
            Array::count(line_of(&frame)),
            Array::count(definition.map_or(3, |value| value.class() as usize)),
            text.transpose()?.unwrap_or_else(|| Array::string("")),
            Array::string(file.as_deref().unwrap_or("")),
            Array::list(arguments.into_iter().flatten().cloned().collect()),
            locals(&frame)?,
            Array::atom(if error.is_some() { b'*' } else { b' ' }),
        ]);
    }
    Array::from_slice(&[cells.len() / COLUMNS, COLUMNS], &cells)
}

/// A table of names and values, in which a verb or a modifier is as a gerund would hold it.
fn locals(frame: &Snapshot) -> Result<Array> {
    let mut locals = frame.locals();
    locals.sort_by_key(|(name, _)| name.text);
    let mut cells = Vec::new();
    for &(name, value) in &locals {
        let value = value.as_noun().cloned().map_or_else(|| gerund::representation(value), Ok)?;
        cells.extend([Array::string(name.text), value]);
    }
    Array::from_slice(&[locals.len(), 2], &cells)
}

fn stack_lines(j: &Interpreter) -> Vec<Vec<u8>> {
    let lines = |(frame, error): (Snapshot, Option<u8>)| {
        let text = frame.sentence().map_or(&[][..], |it| &it.line.text[it.span()]);
        let valence = if frame.body.is_dyad { ":" } else { "" };
        [
            [if error.is_some() { b"*   " } else { b"|   " }, text].concat(),
            format!("|{}[{valence}{}]", name_of(&frame), line_of(&frame)).into(),
        ]
    };
    calls(j).into_iter().flat_map(lines).collect()
}

/// `13!:18`
pub fn stack_text(j: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    let lines = stack_lines(j);
    padded(&[lines.len()], &lines)
}

/// `13!:1`
pub fn print_stack(j: &mut Interpreter, y: &Array) -> Result<Array> {
    expect_empty(y)?;
    for line in stack_lines(j) {
        j.write(Stream::Output, &[&line[..], b"\n"].concat())?;
    }
    Ok(Array::nothing())
}
