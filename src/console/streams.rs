//! Where a console's lines come from and where its text goes. The console and its interpreter
//! share them, since a running sentence may read and write too.

use super::prompt::{self, PROMPT, Prompt};
use super::transcript::VARIES;
use super::words::Names;
use super::{input, output};
use crate::error::Result;
use crate::format::colour::{self, Paint};
use crate::limits;
use crate::runtime::{Stream, Terminal};
use crate::syntax::source;
use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::rc::Rc;

/// The most bytes that are kept for `)save`.
pub const LONGEST_LOG: usize = 1 << 24;

#[derive(Default)]
pub struct Streams {
    /// Lines that are read before any others.
    pub waiting: VecDeque<Vec<u8>>,
    pub prompt: Option<Prompt>,
    /// What was printed, for a console that has neither the process's input nor its output.
    pub captured: Option<Vec<u8>>,
    /// What was typed and printed, as a transcript.
    pub log: Option<Vec<u8>>,
    /// Whether the lines that are read are printed too.
    pub echoes: bool,
    /// Whether a prompt is printed before each sentence that is read without the editor.
    pub prompts: bool,
    /// Where the running sentence is in the log.
    entry: std::ops::Range<usize>,
    /// Whether the running sentence has fitted its output to the terminal.
    pub is_fitted: bool,
    /// Whether standard input is J, to be decoded, or data to be left as it is.
    expects_sentences: bool,
    /// Whether what was last printed did not end its line.
    is_mid_line: bool,
}

#[derive(Clone, Default)]
pub struct Shared(Rc<RefCell<Streams>>);

impl Shared {
    pub fn get(&self) -> RefMut<'_, Streams> {
        self.0.borrow_mut()
    }
}

impl Streams {
    /// Adds to the transcript, until that is too long to save.
    pub fn record(&mut self, text: &[u8]) {
        if let Some(log) = self.log.as_mut().filter(|log| log.len() <= LONGEST_LOG) {
            log.extend_from_slice(&text[..text.len().min(LONGEST_LOG + 1)]);
        }
    }

    /// Notes a line of input in the transcript, and prints it if lines are echoed.
    pub fn heard(&mut self, prompt: &str, line: &[u8]) -> io::Result<()> {
        let shown = [prompt.as_bytes(), line, b"\n"].concat();
        if self.log.as_ref().is_some_and(|log| log.last().is_some_and(|&last| last != b'\n')) {
            self.record(b"\n");
        }
        if !prompt.is_empty() {
            let start = self.log.as_ref().map_or(0, Vec::len);
            (self.entry, self.is_fitted) = (start..start + shown.len() - 1, false);
        }
        self.record(&shown);
        if self.echoes && self.prompt.is_none() {
            self.print(Stream::Output, &shown)
        } else {
            Ok(())
        }
    }

    /// Marks the last sentence in the transcript as one whose output cannot be had again.
    pub fn note_varying_output(&mut self) {
        let entry = std::mem::take(&mut self.entry);
        if let Some(log) =
            self.log.as_mut().filter(|log| !entry.is_empty() && entry.end < log.len())
        {
            // The rows of a picture or of a cut table could be taken for sentences.
            log.truncate(if self.is_fitted { entry.end + 1 } else { log.len() });
            log.splice(entry.end..entry.end, format!("  {VARIES}").into_bytes());
        }
    }

    /// Takes the last sentence out of the transcript, since it might never end.
    pub fn forget_sentence(&mut self) {
        let entry = std::mem::take(&mut self.entry);
        self.log.iter_mut().filter(|_| !entry.is_empty()).for_each(|log| log.truncate(entry.start));
    }

    /// Prints, without adding to the transcript.
    pub fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        self.is_mid_line = text.last().map_or(self.is_mid_line, |&last| last != b'\n');
        match (&mut self.captured, stream) {
            (Some(captured), _) => captured.write_all(text),
            (None, Stream::Output) => output::write(text),
            (None, Stream::Error) => output::write_error(text),
        }
    }

    /// Prints the report of an error, whose first line is red on a terminal.
    pub fn print_report(&mut self, report: &str) -> io::Result<()> {
        self.record(report.as_bytes());
        let has_colour =
            self.captured.is_none() && io::stderr().is_terminal() && colour::is_wanted();
        match report.split_once('\n').filter(|_| has_colour) {
            Some((first, rest)) => {
                self.print(Stream::Error, format!("{}\n{rest}", Paint::RED.on(first)).as_bytes())
            }
            None => self.print(Stream::Error, report.as_bytes()),
        }
    }

    /// The columns and rows of the terminal, if the output goes to one.
    pub fn size(&self) -> Option<(usize, usize)> {
        (self.captured.is_none() && output::is_terminal()).then(prompt::terminal_size)?
    }

    /// Adds the lines of a text to those that wait.
    pub fn queue(&mut self, text: &str) {
        self.waiting.extend(text.lines().map(Vec::from));
    }

    /// Waits at the prompt for a piece of input, and queues it. False after Ctrl-D.
    pub fn ask(&mut self, names: Names) -> bool {
        // A failure shows again at the next write.
        let _ = self.end_line().and_then(|()| output::flush());
        let piece = self.prompt.as_mut().and_then(|prompt| prompt.piece(names));
        piece.inspect(|piece| self.queue(piece)).is_some()
    }

    /// After Ctrl-C, drops what was typed or pasted ahead, and steps past the terminal's `^C`.
    pub fn abandon_input(&mut self) {
        if let Some(prompt) = &mut self.prompt {
            prompt.abandon_paste();
            self.waiting.clear();
            self.is_mid_line = true;
            let _ = self.end_line();
        }
    }

    /// Ends a line that the editor would otherwise draw over.
    fn end_line(&mut self) -> io::Result<()> {
        if self.is_mid_line && output::is_terminal() {
            self.print(Stream::Output, b"\n")
        } else {
            Ok(())
        }
    }

    /// The next line, after a prompt if those are printed. Ctrl-C only brings another prompt.
    pub fn next_sentence(&mut self) -> Option<Vec<u8>> {
        loop {
            if self.prompts {
                self.print(Stream::Output, PROMPT.as_bytes()).ok()?;
            }
            match self.next_line() {
                None if self.prompts && limits::poll().is_err() => {
                    limits::clear_interrupt();
                    self.print(Stream::Output, b"\n").ok()?;
                }
                line => return line,
            }
        }
    }

    /// The next line, without its line end.
    pub fn next_line(&mut self) -> Option<Vec<u8>> {
        if self.waiting.is_empty() && self.captured.is_none() {
            // A failure shows again at the next write.
            let _ = output::flush();
            if self.prompt.is_none() {
                let line = input::line()?;
                return Some(if self.expects_sentences {
                    source::mixed_text(&line).into()
                } else {
                    line
                });
            }
            let _ = self.end_line();
            let text = self.prompt.as_mut()?.data()?;
            self.waiting.extend(text.split('\n').map(Vec::from));
        }
        self.waiting.pop_front()
    }

    /// Says that standard input is J. It is read all at once if lines cannot be cut from it as they
    /// come: in UTF-16, or with CR line ends.
    pub fn expect_sentences(&mut self) -> Result<()> {
        self.expects_sentences = true;
        // Whoever sees prompts waits for the first before sending anything.
        if self.prompts {
            return Ok(());
        }
        let mut input = input::lock();
        let start = input.fill_buf().unwrap_or_default();
        let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let mut bytes = Vec::new();
        if (first_line.contains(&0) || first_line.trim_ascii_end().contains(&b'\r'))
            && input.read_to_end(&mut bytes).is_ok()
        {
            self.queue(&source::decode(&bytes)?.text);
        }
        Ok(())
    }
}

impl Terminal for Shared {
    fn write(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        let mut streams = self.get();
        if streams.prompt.is_some() {
            streams.record(&colour::stripped(text));
        } else {
            streams.record(text);
        }
        streams.print(stream, text)
    }

    fn flush(&mut self) -> io::Result<()> {
        output::flush()
    }

    fn read_line(&mut self) -> Option<Vec<u8>> {
        let mut streams = self.get();
        let line = streams.next_line()?;
        streams.heard("", &line).ok()?;
        Some(line)
    }

    fn read_to_end(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if self.get().prompt.is_some() {
            while let Some(line) = self.read_line() {
                bytes.extend(line.into_iter().chain(*b"\n"));
            }
        } else if self.get().captured.is_none() {
            output::flush()?;
            input::lock().read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    }

    fn size(&self) -> Option<(usize, usize)> {
        let size = self.get().size();
        self.get().is_fitted |= size.is_some();
        size
    }
}
