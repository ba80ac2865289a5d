//! The commands that look into frames, stop calls and take them on, and `)profile`.

use super::Session;
use crate::assist::{profile, stack};
use crate::error::{ErrorKind, Result, ensure, fail};
use crate::runtime::debug::{Resume, Snapshot, Stop, Stride, Unwinding};
use crate::runtime::{Action, Definition, Form, Interpreter, ModifierForm, Name, Value};
use std::rc::Rc;

impl Session {
    /// The frames of the last error, or else those of the calls that are stopped, innermost first.
    fn frames(&self) -> Result<Vec<Snapshot>> {
        let (j, mut frames) = (&self.interpreter, self.streams.desk().frames.clone());
        if frames.is_empty() && !j.debugger.pauses.is_empty() {
            frames = j.live_frames();
            frames.retain(|frame| frame.depth == j.depth() || !j.is_library(&frame.body));
        }
        if frames.is_empty() {
            let detail =
                "no call is stopped, and the last sentence did not fail inside a definition";
            return Err(ErrorKind::Domain.because(detail));
        }
        Ok(frames)
    }

    /// Starts to count calls and to sample the time.
    pub fn begin_profile(&mut self) -> Result<()> {
        self.interpreter.begin_profile()
    }

    /// Ends a profile, and gives it as text.
    pub fn end_profile(&mut self) -> String {
        self.interpreter.end_profile().map_or(String::new(), |profile| profile::text(&profile))
    }
}

pub fn stack(session: &mut Session, _: &str) -> Result<()> {
    let (frames, selected) = (session.frames()?, session.streams.desk().selected);
    let text = stack::frames(&mut session.interpreter, &frames, selected)?;
    session.print(text)
}

pub fn up(session: &mut Session, count: &str) -> Result<()> {
    select(session, count, usize::saturating_add, "outermost")
}

pub fn down(session: &mut Session, count: &str) -> Result<()> {
    select(session, count, usize::saturating_sub, "innermost")
}

fn number(text: &str) -> Result<Option<usize>> {
    match text.parse() {
        _ if text.is_empty() => Ok(None),
        Ok(number) if number > 0 => Ok(Some(number)),
        _ => fail!(Domain, "a number from 1 up is needed, not {text}"),
    }
}

fn select(
    session: &mut Session,
    count: &str,
    moved: fn(usize, usize) -> usize,
    end: &str,
) -> Result<()> {
    let (frames, old) = (session.frames()?, session.streams.desk().selected);
    let new = moved(old, number(count)?.unwrap_or(1)).min(frames.len() - 1);
    ensure!(new != old, Index, "this is the {end} frame");
    session.streams.desk().selected = new;
    let text = stack::frame(&mut session.interpreter, &frames[new], true)?;
    session.print(text)
}

/// `)in`
pub fn within(session: &mut Session, sentence: &str) -> Result<()> {
    let selected = session.streams.desk().selected;
    let depth = session.frames()?.get(selected).map_or(0, |frame| frame.depth);
    let mut kept = std::mem::take(&mut session.streams.desk().frames);
    let run = |j: &mut Interpreter| j.run_line(sentence.as_bytes());
    let value = match kept.get_mut(selected) {
        Some(frame) => session.interpreter.within_kept(frame, run),
        None => session.interpreter.within_live(depth, run),
    };
    let mut desk = session.streams.desk();
    (desk.frames, desk.selected, desk.keeps_frames) = (kept, selected, true);
    drop(desk);
    value?.map_or(Ok(()), |value| session.show(&value))
}

/// The definition that does the work of a name, through other names and modifiers such as rank.
fn definition_named(j: &mut Interpreter, name: Name) -> Result<Rc<Definition>> {
    /// Names may lead round in a circle.
    const MOST_LINKS: usize = 16;
    let mut value = j.value_of(name)?;
    for _ in 0..MOST_LINKS {
        value = match &value {
            Value::Modifier(it) if let ModifierForm::Definition(definition) = &it.form => {
                return Ok(definition.clone());
            }
            Value::Verb(verb) => match (&j.resolved(verb).action, &j.resolved(verb).form) {
                (Action::Explicit(definition), _) => return Ok(definition.clone()),
                (_, Form::Derived(derived)) => derived.left.clone(),
                _ => break,
            },
            _ => break,
        };
    }
    let detail = format!("{name} is no explicit definition, so it has no line to stop at");
    Err(ErrorKind::Domain.because(detail).with_hint(")explain shows the steps of a tacit verb"))
}

pub fn stop(session: &mut Session, argument: &str) -> Result<()> {
    let j = &mut session.interpreter;
    let (name, line) = argument.split_once([' ', '\t']).unwrap_or((argument, ""));
    if name.is_empty() {
        let line = |stop: &Stop| {
            let name = stop.name.map_or("*", |name| name.text);
            stop.line().map_or(format!("{name}\n"), |line| format!("{name} {line}\n"))
        };
        let text: String = j.debugger.stops.iter().map(line).collect();
        return session.print(if text.is_empty() { "There are no stops.\n" } else { &text });
    }
    let (name, line) = (Name::new(name)?, number(line.trim())?);
    let definition = definition_named(j, name)?;
    let bodies = [false, true].into_iter().filter_map(|is_dyad| definition.body(is_dyad));
    let lines: Vec<_> =
        bodies.flat_map(|body| &body.sentences).map(|sentence| sentence.line.origin.line).collect();
    if let (Some(line), Some(first), Some(last)) = (line, lines.first(), lines.last()) {
        ensure!(
            lines.contains(&line),
            Index,
            "line {line} is no sentence of {name}, whose lines are {first} to {last}"
        );
    }
    let stop = Stop::at(definition.name().unwrap_or(name), line);
    j.debug(|debugger| {
        debugger.stops.retain(|old| *old != stop);
        debugger.stops.push(stop);
    });
    Ok(())
}

pub fn unstop(session: &mut Session, name: &str) -> Result<()> {
    let j = &mut session.interpreter;
    let mut names = Vec::new();
    if !name.is_empty() {
        let name = Name::new(name)?;
        let own = definition_named(j, name).ok().and_then(|definition| definition.name());
        names.extend([name].into_iter().chain(own).map(|name| Stop::at(name, None).name));
        let is_set = j.debugger.stops.iter().any(|stop| names.contains(&stop.name));
        ensure!(is_set, Value, "there is no stop in {name}");
    }
    j.debug(|it| it.stops.retain(|stop| !names.is_empty() && !names.contains(&stop.name)));
    Ok(())
}

fn resume(session: &mut Session, how: Resume) -> Result<()> {
    if session.interpreter.debugger.pauses.is_empty() {
        let hint = ")stop NAME stops the next call of a definition, and )step SENTENCE starts one";
        return Err(ErrorKind::Domain.because("no call is stopped").with_hint(hint));
    }
    session.interpreter.debugger.resume = Some(how);
    Ok(())
}

pub fn step(session: &mut Session, sentence: &str) -> Result<()> {
    if sentence.is_empty() {
        return resume(session, Resume::Step(Stride::Into));
    }
    session.forget_frames();
    session.interpreter.debug(|debugger| debugger.set_stepping(true));
    session.run_sentence(sentence.as_bytes())
}

pub fn next(session: &mut Session, _: &str) -> Result<()> {
    resume(session, Resume::Step(Stride::Over))
}

pub fn out(session: &mut Session, _: &str) -> Result<()> {
    resume(session, Resume::Step(Stride::Out))
}

pub fn go_on(session: &mut Session, _: &str) -> Result<()> {
    resume(session, Resume::Run)
}

pub fn abandon(session: &mut Session, _: &str) -> Result<()> {
    resume(session, Resume::Unwind(Unwinding::Sentence))
}

/// What has been measured is shown after an error or Ctrl-C too.
pub fn profile(session: &mut Session, sentence: &str) -> Result<()> {
    session.begin_profile()?;
    let outcome = session.interpreter.run_line(sentence.as_bytes());
    let text = session.end_profile();
    session.print(text)?;
    session.streams.get().note_varying_output();
    outcome.map(drop)
}
