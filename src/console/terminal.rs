//! The console's host: the operating system, with buffered output and a prompt.

use super::prompt::{self, Prompt};
use super::{input, output};
use crate::Error;
use crate::unstable::host::system::{self, System};
use crate::unstable::host::{Clock, Files, Host, Processes, Screen, Stream};
use crate::unstable::words::Names;
use crate::unstable::{Limits, source};
use std::cell::{Cell, OnceCell, RefCell};
use std::io::{self, BufRead, Read};

#[derive(Default)]
pub struct Terminal {
    /// The line editor, once the console reads with it.
    pub prompt: RefCell<Option<Prompt>>,
    limits: OnceCell<Limits>,
    /// Whether standard input is J, to be decoded, or data to be left as it is.
    expects_sentences: Cell<bool>,
    /// Whether what was last printed did not end its line.
    is_mid_line: Cell<bool>,
}

impl Terminal {
    /// Waits at the prompt for a piece of input. None after Ctrl-D.
    pub fn ask(&self, prompt: &str, names: Names) -> Option<String> {
        // A failure shows again at the next write.
        let _ = self.end_line().and_then(|()| output::flush());
        self.prompt.borrow_mut().as_mut()?.piece(prompt, names)
    }

    /// Ends a line that the editor would otherwise draw over.
    fn end_line(&self) -> io::Result<()> {
        if self.is_mid_line.get() && output::is_terminal() {
            self.write(Stream::Output, b"\n")
        } else {
            Ok(())
        }
    }

    /// The next line without its line end, or the lines that were entered at the prompt together.
    pub fn next_line(&self) -> Option<Vec<u8>> {
        // A failure shows again at the next write.
        let _ = output::flush();
        if let Some(prompt) = &mut *self.prompt.borrow_mut() {
            let _ = self.end_line();
            return prompt.data(self.limits.get()?).map(Vec::from);
        }
        let line = input::line()?;
        Some(if self.expects_sentences.get() { source::mixed_text(&line).into() } else { line })
    }

    /// Says that standard input is J. Gives all of it at once if lines cannot be cut from it as they
    /// come: in UTF-16, or with CR line ends.
    pub fn expect_sentences(&self, prompts: bool) -> Result<String, Error> {
        self.expects_sentences.set(true);
        // Whoever sees prompts waits for the first before sending anything.
        if prompts {
            return Ok(String::new());
        }
        let mut input = input::lock();
        let start = input.fill_buf().unwrap_or_default();
        let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let mut bytes = Vec::new();
        if (first_line.contains(&0) || first_line.trim_ascii_end().contains(&b'\r'))
            && input.read_to_end(&mut bytes).is_ok()
        {
            return Ok(source::decode(&bytes)?.text);
        }
        Ok(String::new())
    }
}

impl Host for Terminal {
    fn write(&self, stream: Stream, text: &[u8]) -> io::Result<()> {
        self.is_mid_line.update(|was| text.last().map_or(was, |&last| last != b'\n'));
        match stream {
            Stream::Output => output::write(text),
            Stream::Error => output::write_error(text),
        }
    }

    fn flush(&self) -> io::Result<()> {
        output::flush()
    }

    fn read_line(&self) -> io::Result<Option<Vec<u8>>> {
        Ok(self.next_line())
    }

    fn read_to_end(&self) -> io::Result<Vec<u8>> {
        output::flush()?;
        let mut bytes = Vec::new();
        input::lock().read_to_end(&mut bytes).map(|_| bytes)
    }

    fn screen(&self) -> Option<Screen> {
        let (columns, rows) = output::is_terminal().then(prompt::terminal_size)??;
        Some(Screen { columns, rows, colours: system::colours() })
    }

    fn connect(&self, limits: Limits) {
        self.limits.get_or_init(|| limits);
    }

    /// Also steps past the terminal's `^C`.
    fn abandon_input(&self) {
        if let Some(prompt) = &mut *self.prompt.borrow_mut() {
            prompt.abandon_paste();
            self.is_mid_line.set(true);
            let _ = self.end_line();
        }
    }

    fn files(&self) -> &dyn Files {
        &System
    }

    fn clock(&self) -> &dyn Clock {
        &System
    }

    fn processes(&self) -> &dyn Processes {
        &System
    }
}
