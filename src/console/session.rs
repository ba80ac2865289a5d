//! A workspace with someone at it: runs what is typed, prints the result or the error, and goes on.

use super::prompt::PROMPT;
use super::streams::Shared;
use super::{commands, hints};
use crate::array::Array;
use crate::error::{Error, ErrorKind, Result};
use crate::format::{self, Style, report::report};
use crate::limits;
use crate::runtime::{Copula, Interpreter, Name, Script, Stream, Value, output_error};
use crate::syntax::source;
use hashbrown::HashMap;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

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

pub struct Console {
    pub interpreter: Interpreter,
    pub streams: Shared,
    /// Whether any error has been reported.
    pub has_failed: bool,
    /// What `)save` last wrote to each file, by its real path.
    pub saved: HashMap<PathBuf, Vec<u8>>,
}

/// Leaves it to [`without_panic`] to report a panic.
pub fn keep_panics_quiet() {
    panic::set_hook(Box::new(|panic| {
        if let Ok(mut last) = LAST_PANIC.lock() {
            *last = panic.to_string().replace('\n', " ");
        }
    }));
}

impl Console {
    /// A console on the process's own streams.
    pub fn new(ascii: bool) -> Self {
        let mut interpreter = Interpreter::new();
        if ascii {
            interpreter.settings.style.box_characters = Style::ASCII_BOXES;
        }
        Self::around(interpreter)
    }

    fn around(mut interpreter: Interpreter) -> Self {
        let streams = Shared::default();
        interpreter.set_terminal(Box::new(streams.clone()));
        Self { interpreter, streams, has_failed: false, saved: HashMap::new() }
    }

    /// Makes this a console that reads only its waiting lines, and keeps what it prints.
    pub fn captured(self) -> Self {
        self.streams.get().captured = Some(Vec::new());
        self.streams.get().log = Some(Vec::new());
        self
    }

    /// What a captured console has printed since it was last asked.
    pub fn take_printed(&mut self) -> String {
        let printed = self.streams.get().captured.as_mut().map(std::mem::take);
        String::from_utf8_lossy(&printed.unwrap_or_default()).into()
    }

    pub fn define(&mut self, name: &str, noun: Array) -> Result<()> {
        self.interpreter.assign(Name::new(name)?, Copula::Global, noun.into())
    }

    pub fn run_script(&mut self, text: &str, file: Option<&Path>, echo: bool) -> Result<()> {
        let _timer = limits::timer::start();
        let file = file.map(Path::to_string_lossy);
        let script =
            Script { text: text.as_bytes(), file: file.as_deref(), echo, ..Script::default() };
        let locale = self.interpreter.locales.name(self.interpreter.locales.current()).to_owned();
        self.interpreter
            .run_script(script)
            .map_err(|error| hints::add(error, &self.interpreter))?;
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
        let Some(value) = self.interpreter.run_line(sentence)? else { return Ok(()) };
        self.show(&value)?;
        if value.as_noun().is_none()
            && self.streams.get().prompt.is_some()
            && let Some(hint) =
                hints::taken_for_verb(&String::from_utf8_lossy(sentence), &self.interpreter)
        {
            let hint = format!("|hint: {hint}\n");
            self.streams.get().print(Stream::Error, hint.as_bytes()).map_err(output_error)?;
        }
        Ok(())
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

    /// Runs every line of the input, going on after errors.
    pub fn respond_to_all(&mut self) -> Flow {
        loop {
            let Some(line) = self.streams.get().next_sentence() else { return Flow::Continue };
            if let exit @ Flow::Exit(_) = self.respond(&line) {
                return exit;
            }
        }
    }

    /// Runs a line, and prints its result or its error.
    pub fn respond(&mut self, line: &[u8]) -> Flow {
        self.attempt(|console| console.enter(line))
    }

    fn enter(&mut self, line: &[u8]) -> Result<()> {
        let line = source::plain_blanks(line).trim_ascii().to_vec();
        if line.is_empty() {
            return Ok(());
        }
        if !commands::is_left_out_of_transcripts(&line) {
            self.streams.get().heard(PROMPT, &line).map_err(output_error)?;
        }
        let _timer = limits::timer::start();
        let outcome = match line.strip_prefix(b")") {
            Some(command) => commands::run(self, &String::from_utf8_lossy(command)),
            None => self.run_sentence(&line).and_then(|()| self.run_latent()),
        };
        if self.streams.get().is_fitted {
            self.streams.get().note_varying_output();
        }
        outcome.map_err(|error| hints::add(error, &self.interpreter))
    }

    /// Prints a value. On a terminal, a huge one is cut to fit.
    fn show(&mut self, value: &Value) -> Result<()> {
        let size = self.streams.get().size();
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

    pub fn print(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        self.interpreter.write(Stream::Output, text.as_ref())
    }

    /// Does some work and reports its error. The names survive even a panic.
    pub fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Flow {
        let Err(error) = without_panic(|| work(self)) else { return Flow::Continue };
        if error.kind() == ErrorKind::System {
            self.interpreter.recover();
        }
        let mut streams = self.streams.get();
        match error.kind() {
            ErrorKind::Exit(status) => return Flow::Exit(status),
            ErrorKind::Interrupt => {
                limits::clear_interrupt();
                streams.abandon_input();
            }
            _ => {}
        }
        self.has_failed = true;
        let printed = streams.print_report(&report(&error));
        if matches!(error.kind(), ErrorKind::Interrupt | ErrorKind::TimeLimit) {
            streams.forget_sentence();
        }
        match printed {
            Ok(()) => Flow::Continue,
            Err(_) => Flow::Exit(1),
        }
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
        let mut lent = std::mem::replace(self, Self::bare());
        std::mem::swap(&mut lent.terminal, &mut self.terminal);
        let mut console = Console::around(lent).captured();
        console.streams.get().queue(input);
        console.respond_to_all();
        let printed = console.take_printed();
        std::mem::swap(&mut console.interpreter.terminal, &mut self.terminal);
        *self = console.interpreter;
        printed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_workspace_survives_a_panic() {
        let mut console = Console::new(false).captured();
        console.respond(b"a=: 6");
        assert_eq!(console.attempt(|_| panic!("on purpose")), Flow::Continue);
        assert!(console.take_printed().starts_with("|system error"));
        console.respond(b"a * 7");
        assert_eq!(console.take_printed(), "42\n");
    }
}
