//! A workspace with someone at it: runs what is typed, prints the result or the error, and goes on.

mod commands;
mod debugging;
mod editing;
mod pauses;
mod saving;
mod streams;

pub use commands::{COMMANDS, Command};
pub use pauses::Reader;

use super::explain::failure;
use super::hints;
use crate::array::Array;
use crate::error::{Error, ErrorKind, Result};
use crate::format::{self, Style, report::report};
use crate::host::Stream;
use crate::host::transfer::output_error;
use crate::limits;
use crate::runtime::debug::{Snapshot, Unwinding};
use crate::runtime::{Interpreter, Name, Script, Value};
use crate::syntax::source;
use hashbrown::HashMap;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Mutex;
use std::time::Duration;
use streams::Shared;

pub const PROMPT: &str = "   ";
/// A sentence of a transcript that ends so is run, and its output is not compared.
pub const VARIES: &str = "NB. output varies";

/// A result of up to this many lines is left to scroll. A taller one is cut to the screen.
const TALLEST_WHOLE: usize = 200;
/// A result that was cut on the screen goes whole into the transcript, up to this many atoms.
const LARGEST_RECORDED: usize = 100_000;

/// Whether a noun has few enough atoms and rows, those in its boxes included, and few levels.
fn fits_in(noun: &Array, room: &mut usize, level: usize) -> bool {
    let size = noun.shape().iter().fold(1usize, |size, &axis| size.saturating_mul(axis.max(1)));
    let Some(left) = room.checked_sub(size).filter(|_| level < 20) else { return false };
    *room = left;
    noun.contents().unwrap_or(&[]).iter().all(|contents| fits_in(contents, room, level + 1))
}

/// Where the last panic was, and what it said.
static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

/// What the last panic said, as an error.
fn last_panic() -> Error {
    let panic = LAST_PANIC.lock().map(|last| last.clone()).unwrap_or_default();
    ErrorKind::System.because(format!("minij {panic}")).with_hint("this is a bug in minij")
}

/// Does some work, turning a panic into an error as a last resort.
pub fn without_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(last_panic()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Exit(i32),
}

pub struct Session {
    pub interpreter: Interpreter,
    streams: Rc<Shared>,
    /// Whether any error has been reported.
    pub has_failed: bool,
}

/// What a session keeps between lines, and shares with those that are held while a call is stopped.
#[derive(Default)]
struct Desk {
    /// The frames of the last error, innermost first, and the one that `)in` uses.
    frames: Vec<Snapshot>,
    selected: usize,
    /// Whether the error of this line is to leave those frames alone.
    keeps_frames: bool,
    /// The class of the last error that was reported.
    failure: Option<ErrorKind>,
    has_failed_within: bool,
    reader: Option<Reader>,
    advised: Vec<&'static str>,
    /// What `)save` last wrote to each file, by its real path.
    saved: HashMap<Vec<u8>, Vec<u8>>,
    /// How many transcripts are being loaded.
    loads: usize,
    /// The texts from `)edit` that have not run.
    drafts: HashMap<Name, editing::Draft>,
}

/// Leaves it to [`without_panic`] to report a panic.
pub fn keep_panics_quiet() {
    panic::set_hook(Box::new(|panic| {
        if let Ok(mut last) = LAST_PANIC.lock() {
            *last = panic.to_string().replace('\n', " ");
        }
    }));
}

impl Session {
    /// A session that reads and prints through the interpreter's host.
    pub fn new(mut interpreter: Interpreter) -> Self {
        let streams = Rc::new(Shared::around(interpreter.host.clone()));
        interpreter.host = streams.clone();
        let attendant = Rc::new(pauses::Pauses(streams.clone()));
        interpreter.debug(|debugger| debugger.attendant = Some(attendant));
        Self { interpreter, streams, has_failed: false }
    }

    /// Ends the session, and gives back the interpreter with its own host.
    pub fn end(mut self) -> Interpreter {
        self.interpreter.host = self.streams.host.clone();
        self.interpreter.debug(|debugger| debugger.attendant = None);
        self.interpreter
    }

    pub fn draw_boxes_in_ascii(&mut self) {
        self.interpreter.settings.style.box_characters = Style::ASCII_BOXES;
    }

    /// Keeps what is typed and printed from now on, for `)save`.
    pub fn keep_transcript(&mut self) {
        self.streams.get().log = Some(Vec::new());
    }

    /// Sets whether the lines that are read are printed too.
    pub fn set_echoing(&mut self, echoes: bool) {
        self.streams.get().echoes = echoes;
    }

    /// Sets whether the first line of an error is red.
    pub fn set_painting_errors(&mut self, paints: bool) {
        self.streams.get().paints_errors = paints;
    }

    /// Says that a person is typing from now on, at an editor that shows the lines itself.
    pub fn begin_conversation(&mut self) {
        self.streams.get().is_conversation = true;
    }

    /// Makes this a session that reads only its waiting lines, and keeps what it prints.
    pub fn captured(self) -> Self {
        self.streams.get().captured = Some(Vec::new());
        self.streams.get().log = Some(Vec::new());
        self
    }

    /// What a captured session has printed since it was last asked.
    pub fn take_printed(&mut self) -> String {
        let printed = self.streams.get().captured.as_mut().map(std::mem::take);
        String::from_utf8_lossy(&printed.unwrap_or_default()).into()
    }

    /// Runs a script up to its first error, which is not reported.
    pub fn run_script(&mut self, text: &str, file: Option<&str>, echo: bool) -> Result<()> {
        let script = Script { text: text.as_bytes(), file, echo, ..Script::default() };
        self.forget_frames();
        self.within_limits(|session| session.load(script))
    }

    /// Does what someone has asked for. Its error is as they should see it, and its frames are kept.
    fn within_limits(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let host = self.streams.host.clone();
        let start = host.clock().elapsed().unwrap_or_default();
        let limits = &mut self.interpreter.limits;
        let (timer, limits) = (limits.begin(), limits.handle.clone());
        let outcome = limits.apply(|| work(self));
        drop(timer);
        let mut desk = self.streams.desk();
        // A step out of the last call ends with its sentence.
        self.interpreter.debug(|debugger| debugger.set_stepping(false));
        self.has_failed |= std::mem::take(&mut desk.has_failed_within);
        let keeps_frames = std::mem::take(&mut desk.keeps_frames);
        drop(desk);
        outcome.map_err(|error| {
            let mut frames = Snapshot::left_by(&error);
            frames.retain(|frame| !self.interpreter.is_library(&frame.body));
            let took = host.clock().elapsed().unwrap_or_default().saturating_sub(start);
            let error = self.explained(error.without_claim(), frames.first(), took);
            if !keeps_frames && !frames.is_empty() {
                let mut desk = self.streams.desk();
                (desk.frames, desk.selected) = (frames, 0);
            }
            error
        })
    }

    fn explained(&mut self, error: Error, frame: Option<&Snapshot>, took: Duration) -> Error {
        let error = hints::add(error, &self.interpreter);
        failure::with_notes(&mut self.interpreter, error, frame, took)
    }

    fn forget_frames(&mut self) {
        let mut desk = self.streams.desk();
        (desk.frames, desk.selected) = (Vec::new(), 0);
    }

    /// The class of the last error that was reported since this was last asked.
    pub fn take_failure(&mut self) -> Option<ErrorKind> {
        self.streams.desk().failure.take()
    }

    fn load(&mut self, script: Script) -> Result<()> {
        let locale = self.interpreter.locales.name(self.interpreter.locales.current()).to_owned();
        self.interpreter.run_script(script)?;
        // As after `load`, a script's change of locale ends with it.
        if let Some(locale) = self.interpreter.locales.find(&locale) {
            self.interpreter.locales.set_current(locale);
        }
        self.run_latent()
    }

    /// Runs the sentence that `9!:27` and `9!:29` leave for when control returns to the console.
    fn run_latent(&mut self) -> Result<()> {
        while let Some(sentence) = self.interpreter.system().options.take_latent() {
            limits::poll()?;
            self.run_sentence(&sentence)?;
        }
        Ok(())
    }

    fn run_sentence(&mut self, sentence: &[u8]) -> Result<()> {
        let value = self.interpreter.run_line(sentence)?;
        value.iter().try_for_each(|value| self.show(value))?;
        let gave_verb = value.is_some_and(|value| value.as_noun().is_none());
        if self.streams.get().is_conversation
            && let Some(hint) = hints::after_success(
                &String::from_utf8_lossy(sentence),
                gave_verb,
                &self.interpreter,
            )
        {
            let hint = format!("|hint: {hint}\n");
            self.streams.get().print(Stream::Error, hint.as_bytes()).map_err(output_error)?;
        }
        Ok(())
    }

    /// Adds the lines of a text to those that wait, which are read before the host's input.
    pub fn queue(&mut self, text: &str) {
        self.streams.get().queue(text);
    }

    /// Makes these the only lines that wait.
    pub fn set_waiting(&mut self, lines: &[&str]) {
        self.streams.get().waiting = lines.iter().map(|&line| line.into()).collect();
    }

    pub fn count_waiting(&self) -> usize {
        self.streams.get().waiting.len()
    }

    pub fn next_waiting(&mut self) -> Option<Vec<u8>> {
        self.streams.get().waiting.pop_front()
    }

    /// Runs the waiting lines, up to the first error.
    pub fn enter_waiting(&mut self) -> Result<()> {
        while let Some(line) = self.next_waiting() {
            self.enter(&line)?;
        }
        Ok(())
    }

    /// Runs the waiting lines, going on after errors.
    pub fn respond_to_waiting(&mut self) -> Flow {
        loop {
            let Some(line) = self.next_waiting() else { return Flow::Continue };
            if let exit @ Flow::Exit(_) = self.respond(&line) {
                return exit;
            }
        }
    }

    /// Runs a line, and prints its result or its error.
    pub fn respond(&mut self, line: &[u8]) -> Flow {
        self.attempt(|session| session.enter(line))
    }

    fn enter(&mut self, line: &[u8]) -> Result<()> {
        let line = source::plain_blanks(line).trim_ascii().to_vec();
        if line.is_empty() {
            return Ok(());
        }
        if commands::is_left_out_of_transcripts(&line) {
            self.streams.get().leave_out();
        } else {
            self.streams.get().heard(PROMPT, &line).map_err(output_error)?;
        }
        let outcome = self.within_limits(|session| match line.strip_prefix(b")") {
            Some(command) => commands::run(session, &String::from_utf8_lossy(command)),
            None => {
                session.forget_frames();
                session.run_sentence(&line).and_then(|()| session.run_latent())
            }
        });
        if self.streams.get().is_fitted {
            self.streams.get().note_varying_output();
        }
        self.streams.get().place_pictures();
        outcome
    }

    /// Prints a value. On a terminal, a huge one is cut to fit.
    fn show(&mut self, value: &Value) -> Result<()> {
        let size = self.streams.get().screen().map(|screen| (screen.columns, screen.rows));
        let (Value::Noun(noun), Some((columns, rows))) = (value, size) else {
            let mut text = self.interpreter.show(value)?;
            // A verb can hold a huge noun.
            if let Some((columns, rows)) = size.filter(|size| text.len() > size.0 * TALLEST_WHOLE) {
                text.truncate(columns * rows / 2);
                text.extend(b"...\n");
                self.streams.get().is_fitted = true;
            }
            return self.print(&text);
        };
        let style = self.interpreter.settings.style;
        let mut text = format::abridged(noun, &style, columns, TALLEST_WHOLE)?;
        let height = |line| format::unicode::width(line).div_ceil(columns.max(1)).max(1);
        if text.split(|&byte| byte == b'\n').map(height).sum::<usize>() > TALLEST_WHOLE {
            // The sentence, the note of the shape and the next prompt stay in sight.
            text = format::abridged(noun, &style, columns, rows.saturating_sub(3))?;
        }
        self.streams.get().print(Stream::Output, &text).map_err(output_error)?;
        if fits_in(noun, &mut { LARGEST_RECORDED }, 0) {
            let whole = self.interpreter.show(value)?;
            self.streams.get().record(&whole);
        } else {
            self.streams.get().is_fitted = true;
        }
        Ok(())
    }

    fn print(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        self.interpreter.write(Stream::Output, text.as_ref())
    }

    /// Does some work and reports its error. The names survive even a panic.
    pub fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Flow {
        let Err(error) = without_panic(|| work(self)) else { return Flow::Continue };
        if error.kind() == ErrorKind::System {
            self.interpreter.recover();
        }
        let debugger = &mut self.interpreter.debugger;
        if let Some(unwinding) = debugger.unwinding.take() {
            let goes_on = unwinding == Unwinding::All && !debugger.pauses.is_empty();
            debugger.unwinding = goes_on.then_some(unwinding);
            return Flow::Continue;
        }
        let mut streams = self.streams.get();
        match error.kind() {
            ErrorKind::Exit(status) => return Flow::Exit(status),
            ErrorKind::Interrupt => {
                self.interpreter.limits.handle.clear_interrupt();
                streams.abandon_input();
            }
            _ => {}
        }
        self.has_failed = true;
        let printed = streams.print_report(&report(&error));
        if matches!(error.kind(), ErrorKind::Interrupt | ErrorKind::TimeLimit) {
            streams.forget_sentence();
        }
        drop(streams);
        self.streams.desk().failure = Some(error.kind());
        if error.trace().len() > 1 && !self.streams.desk().frames.is_empty() {
            // A failure to write shows again at the next result.
            let _ = self.advise(")stack shows the locals, and )in runs a sentence among them");
        }
        if printed.is_ok() { Flow::Continue } else { Flow::Exit(1) }
    }
}

impl Interpreter {
    /// Runs lines as if they were piped to the console, and gives all that it would print:
    /// results, output and the reports of errors.
    ///
    /// ```
    /// let mut j = minij::Interpreter::new();
    /// assert_eq!(j.transcribe("mean=: +/ % #\nmean 1 2 6"), "3\n");
    /// ```
    pub fn transcribe(&mut self, input: &str) -> String {
        let mut session = Session::new(std::mem::replace(self, Self::bare())).captured();
        session.queue(input);
        session.respond_to_waiting();
        let printed = session.take_printed();
        *self = session.end();
        printed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_workspace_survives_a_panic() {
        let mut session = Session::new(Interpreter::new()).captured();
        session.respond(b"a=: 6");
        assert_eq!(session.attempt(|_| panic!("on purpose")), Flow::Continue);
        assert!(session.take_printed().starts_with("|system error"));
        session.respond(b"a * 7");
        assert_eq!(session.take_printed(), "42\n");
    }
}
