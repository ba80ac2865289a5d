//! A session within a session: the sentences that are read while a call is stopped.

use super::streams::Shared;
use super::{Flow, Session};
use crate::assist::{hints, stack};
use crate::error::{Error, ErrorKind, Result};
use crate::format::report::report;
use crate::host::transfer::output_error;
use crate::host::{Host, Stream};
use crate::runtime::Interpreter;
use crate::runtime::debug::{Attendant, Resume, Unwinding};
use crate::runtime::definition::Body;
use std::rc::Rc;
use std::time::Duration;

/// Gives the next line for a session in which a call is stopped, or none at the end of input.
pub type Reader = Rc<dyn Fn(&mut Session) -> Option<Vec<u8>>>;

pub struct Pauses(pub Rc<Shared>);

impl Attendant for Pauses {
    fn is_library(&self, j: &Interpreter, body: &Body) -> bool {
        let first = body.sentences.first().map(|sentence| sentence.line.call(body.name.get()));
        first.is_some_and(|call| hints::is_built_in(&call, j))
    }

    fn attend(&self, j: &mut Interpreter, error: Option<&Error>) -> Result<Resume> {
        // The time at the prompt does not count against the sentence that is stopped.
        drop(j.limits.begin());
        let interpreter = std::mem::replace(j, Interpreter::bare());
        let mut session = Session { interpreter, streams: self.0.clone(), has_failed: false };
        session.forget_frames();
        let resume = session.announce(error).and_then(|()| session.read_until_resumed());
        session.forget_frames();
        self.0.desk().has_failed_within |= session.has_failed;
        *j = session.interpreter;
        j.limits.begin().into_iter().for_each(|running| running.detach());
        resume
    }
}

impl Session {
    /// Sets where sentences come from while a call is stopped, and gives the old setting. With none,
    /// they are the waiting lines and then the host's input.
    pub fn read_at_stops(&mut self, reader: Option<Reader>) -> Option<Reader> {
        std::mem::replace(&mut self.streams.desk().reader, reader)
    }

    /// The name of the definition that is stopped, if one is. It is empty if that has no name.
    pub fn stopped_in(&self) -> Option<&str> {
        let body =
            self.interpreter.debugger.pauses.last().and(self.interpreter.frame.body.as_ref());
        body.map(|body| body.name.get().map_or("", |name| name.text))
    }

    fn announce(&mut self, error: Option<&Error>) -> Result<()> {
        let j = &mut self.interpreter;
        let Some(frame) = j.live_frame(j.depth()) else { return Ok(()) };
        let Some(error) = error else {
            let call = stack::call_at(&frame.body, frame.step);
            let stop = Error::from(ErrorKind::Stop).at(call.span.clone().unwrap_or_default());
            self.print(report(&stop.leaving(call)))?;
            return self.advise(")step, )next and )continue go on, and )stack shows the locals");
        };
        let latent = j.debugger.latent.clone();
        if !latent.is_empty() {
            self.attempt(|session| session.run_sentence(&latent));
            return Ok(());
        }
        self.has_failed = true;
        let error = self.explained(error.clone(), Some(&frame), Duration::MAX);
        self.streams.get().print_report(&report(&error)).map_err(output_error)
    }

    fn read_until_resumed(&mut self) -> Result<Resume> {
        loop {
            let debugger = &mut self.interpreter.debugger;
            if let Some(resume) = debugger.unwinding.map(Resume::Unwind).or(debugger.resume.take())
            {
                return Ok(resume);
            }
            let reader = self.streams.desk().reader.clone();
            let line = match reader {
                Some(reader) => reader(self),
                None => self
                    .streams
                    .flush()
                    .and_then(|()| self.streams.get().next_line())
                    .ok()
                    .flatten(),
            };
            self.interpreter.limits.handle.clear_interrupt();
            let Some(line) = line else {
                self.has_failed = true;
                return Ok(Resume::Unwind(Unwinding::Sentence));
            };
            if let Flow::Exit(status) = self.respond(&line) {
                return Err(ErrorKind::Exit(status).into());
            }
        }
    }

    /// Gives a person a piece of advice, once in a session. It stays out of the transcript.
    pub(super) fn advise(&mut self, advice: &'static str) -> Result<()> {
        let (mut streams, mut desk) = (self.streams.get(), self.streams.desk());
        if !streams.is_conversation || desk.advised.contains(&advice) {
            return Ok(());
        }
        desk.advised.push(advice);
        streams.print(Stream::Error, format!("|hint: {advice}\n").as_bytes()).map_err(output_error)
    }
}
