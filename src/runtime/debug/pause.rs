//! Pauses a call at a stop, after a step or at an error, and takes it on from there.

use super::Debugger;
use super::stops::stop_at;
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::definition::Body;
use crate::runtime::modifiers::purity::is_pure;
use crate::runtime::{Interpreter, Sentence, Value, is_catchable};
use std::mem::take;
use std::rc::Rc;

/// How a paused call goes on.
#[derive(Clone)]
pub enum Resume {
    /// With the line at which it paused.
    Run,
    Step(Stride),
    /// With what follows that line.
    Skip,
    /// With the line of this index.
    Jump(usize),
    Return(Value),
    Unwind(Unwinding),
}

/// Which line pauses next.
#[derive(Clone, Copy)]
pub enum Stride {
    /// Any line.
    Into,
    /// One of this call or of a caller.
    Over,
    /// One of a caller.
    Out,
}

/// How much is given up, without a report.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unwinding {
    /// The paused call. Its caller pauses.
    Call,
    /// The sentence that led to the pause.
    Sentence,
    /// Every sentence that is paused.
    All,
}

impl Debugger {
    /// Makes the next line of any definition pause, or ends that.
    pub fn set_stepping(&mut self, is_stepping: bool) {
        self.stepping = is_stepping.then_some(usize::MAX);
    }

    fn stops_at(&self, body: &Body, sentence: &Sentence, is_entry: bool) -> bool {
        stop_at(&self.stops, body, sentence, is_entry)
            || self.is_on && stop_at(&self.listed.1, body, sentence, is_entry)
    }
}

impl Interpreter {
    /// Runs a body by the plain steps, looking out for stops, unless it could never pause.
    pub(super) fn run_watched(&mut self, body: &Body) -> Result<Value> {
        let mut stops = self.debugger.stops.iter().chain(&self.debugger.listed.1);
        let may_stop = self.debugger.stepping.is_some_and(|depth| self.depth() <= depth)
            || stops.any(|stop| stop.is_in(body));
        if !may_stop && self.calls_nothing(body) {
            return self.run_unobserved(body);
        }
        self.debugger.entered.push((self.depth(), self.locales.current()));
        let result = self.watch_steps(body);
        self.debugger.entered.pop();
        result
    }

    /// Whether a body calls no definition, from which a step could come back to it.
    fn calls_nothing(&self, body: &Body) -> bool {
        body.sentences.iter().flat_map(Sentence::names).all(|name| match self.peek(name) {
            Some(Value::Noun(_)) => true,
            Some(Value::Verb(verb)) => is_pure(self, verb),
            Some(Value::Modifier(_)) => false,
            None => body.slot(name).is_some(),
        })
    }

    fn watch_steps(&mut self, body: &Body) -> Result<Value> {
        let (mut step, mut last_line, mut is_entry) = (0, None, true);
        while let Some(at) = body.flow.steps.get(step) {
            if let Some(sentence) = at.sentence().map(|number| &body.sentences[number])
                && last_line.replace(Rc::as_ptr(&sentence.line)) != Some(Rc::as_ptr(&sentence.line))
                && self.pauses_at(body, sentence, take(&mut is_entry))
            {
                let next = self.pause(body, step, None);
                let next = next.map_err(|error| self.keep_frame(step, error))?;
                if std::mem::replace(&mut step, next) != next {
                    continue;
                }
            }
            let next = self.run_step(body, step).or_else(|error| self.handle(body, step, error))?;
            // Each turn of a loop meets its lines anew.
            last_line.take_if(|_| next < step);
            step = next;
        }
        Ok(self.take_result(body))
    }

    fn pauses_at(&self, body: &Body, sentence: &Sentence, is_entry: bool) -> bool {
        let has_stepped = self.debugger.stepping.is_some_and(|depth| self.depth() <= depth);
        // The library pauses only where it is asked for by name.
        let is_named = || {
            let mut stops = self.debugger.stops.iter().chain(&self.debugger.listed.1);
            stops.any(|stop| stop.name.is_some() && stop.is_in(body))
        };
        (has_stepped || self.debugger.stops_at(body, sentence, is_entry))
            && (is_named() || !self.is_library(body))
    }

    /// Pauses at an error that is leaving a body, if that is asked for, and gives the next step.
    pub(in crate::runtime) fn pause_at_error(
        &mut self,
        body: &Body,
        step: usize,
        error: Error,
    ) -> Result<usize> {
        let is_cut_back = self.debugger.unwinding == Some(Unwinding::Call);
        let has_room = error.kind() != ErrorKind::Stack;
        let is_wanted = self.debugger.is_on && is_catchable(&error) && has_room;
        if !self.debugger.is_watching()
            || !(is_cut_back || is_wanted && !self.is_awaited())
            || self.is_library(body)
        {
            return Err(error);
        }
        self.debugger.unwinding = None;
        let error = Some(error.without_claim()).filter(|_| !is_cut_back);
        self.last_error = error.clone().or(self.last_error.take());
        self.pause(body, step, error.as_ref())
    }

    /// Whether a caller will catch an error. Calls that are paused catch none.
    fn is_awaited(&self) -> bool {
        let outermost = self.debugger.pauses.last().map_or(0, |(depth, _)| depth + 1);
        let catches = |depth| {
            let frame = self.frame_at(depth);
            let mut handlers = frame.body.iter().flat_map(|body| &body.flow.handlers);
            handlers.any(|it| it.on_error.is_some() && it.steps.contains(&(frame.step as usize)))
        };
        self.debugger.adverses > 0 || (outermost..self.depth()).rev().any(catches)
    }

    /// Hands the current frame to the attendant, and gives the step with which to go on.
    fn pause(&mut self, body: &Body, step: usize, error: Option<&Error>) -> Result<usize> {
        let Some(attendant) = self.debugger.attendant.clone() else { return Ok(step) };
        let (depth, kind) = (self.depth(), error.map_or(ErrorKind::Stop, Error::kind));
        self.frame.step = step as u32;
        self.debug(|debugger| debugger.stepping = None);
        self.debugger.pauses.push((depth, kind.number()));
        // What is typed now is no part of the script, the `::` or the `$:` that is running.
        let outer = (
            take(&mut self.readers),
            take(&mut self.debugger.adverses),
            self.self_reference.take(),
        );
        let resume = attendant.attend(self, error);
        (self.readers, self.debugger.adverses, self.self_reference) = outer;
        self.debugger.pauses.pop();
        let end = body.flow.steps.len();
        Ok(match resume? {
            Resume::Run => step,
            Resume::Step(stride) => {
                let deepest = match stride {
                    Stride::Into => usize::MAX,
                    Stride::Over => depth,
                    Stride::Out => depth.saturating_sub(1),
                };
                self.debug(|debugger| debugger.stepping = Some(deepest));
                step
            }
            Resume::Skip => step + 1,
            Resume::Jump(line) => {
                let is_reached = |number: usize| body.index_of(&body.sentences[number]) >= line;
                let mut steps = body.flow.steps.iter();
                steps.position(|step| step.sentence().is_some_and(is_reached)).unwrap_or(end)
            }
            Resume::Return(value) => {
                *self.slot_mut(body.result) = Some(value);
                end
            }
            Resume::Unwind(unwinding) => {
                self.debugger.unwinding = Some(unwinding);
                // Nothing catches an interrupt.
                return Err(ErrorKind::Interrupt.into());
            }
        })
    }
}
