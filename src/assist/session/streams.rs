//! Where a session's lines come from and where its text goes. They stand between the interpreter
//! and its host, since a running sentence may read and write too.

use super::{Desk, VARIES};
use crate::assist::unfinished;
use crate::format::colour::{self, Paint};
use crate::host::{Clock, Files, Host, Processes, Screen, Stream};
use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::io::{self, Write};
use std::rc::Rc;

/// The most bytes that are kept for `)save`.
pub const LONGEST_LOG: usize = 1 << 24;

pub struct Streams {
    host: Rc<dyn Host>,
    /// Lines that are read before any others.
    pub waiting: VecDeque<Vec<u8>>,
    /// Whether a person is typing, at an editor that shows the lines itself.
    pub is_conversation: bool,
    /// What was printed, for a session that has neither the host's input nor its output.
    pub captured: Option<Vec<u8>>,
    /// What was typed and printed, as a transcript.
    pub log: Option<Vec<u8>>,
    /// Whether the lines that are read are printed too.
    pub echoes: bool,
    /// Whether the first line of an error is red.
    pub paints_errors: bool,
    /// Where the running sentence is in the log.
    entry: std::ops::Range<usize>,
    /// Whether the running sentence has fitted its output to the terminal.
    pub is_fitted: bool,
    /// The pictures that were shown, and that the transcript has left out.
    pub pictures: Vec<Picture>,
}

#[derive(Clone)]
pub struct Picture {
    /// Where its sentence ends in the transcript, once it has.
    pub place: Option<usize>,
    pub svg: Rc<[u8]>,
}

/// The streams, as the host that the interpreter has during a session.
pub struct Shared {
    pub host: Rc<dyn Host>,
    streams: RefCell<Streams>,
    desk: RefCell<Desk>,
}

impl Shared {
    pub fn around(host: Rc<dyn Host>) -> Self {
        let streams = Streams {
            host: host.clone(),
            waiting: VecDeque::new(),
            is_conversation: false,
            captured: None,
            log: None,
            echoes: false,
            paints_errors: false,
            entry: 0..0,
            is_fitted: false,
            pictures: Vec::new(),
        };
        Self { host, streams: streams.into(), desk: RefCell::default() }
    }

    pub(super) fn desk(&self) -> RefMut<'_, Desk> {
        self.desk.borrow_mut()
    }

    pub fn get(&self) -> RefMut<'_, Streams> {
        self.streams.borrow_mut()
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
        if self.echoes && !self.is_conversation {
            self.print(Stream::Output, &shown)
        } else {
            Ok(())
        }
    }

    /// Adds a script to the transcript as if it had been typed.
    pub fn record_entry(&mut self, prompt: &str, script: &str) {
        let pieces = unfinished::split(script).unwrap_or_default();
        for piece in pieces.iter().map(|piece| piece.trim()).filter(|piece| !piece.is_empty()) {
            self.record(format!("{prompt}{piece}\n").as_bytes());
        }
    }

    /// Puts the pictures of the last sentence after it.
    pub fn place_pictures(&mut self) {
        let end = self.log.as_ref().map_or(0, Vec::len);
        self.pictures.iter_mut().for_each(|picture| _ = picture.place.get_or_insert(end));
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
        if let Some(log) = self.log.as_mut().filter(|_| !entry.is_empty()) {
            log.truncate(entry.start);
            self.pictures.retain(|picture| picture.place.is_some_and(|end| end <= entry.start));
        }
    }

    /// Prints, without adding to the transcript.
    pub fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        match &mut self.captured {
            Some(captured) => captured.write_all(text),
            None => self.host.write(stream, text),
        }
    }

    /// Prints the report of an error, whose first line is red on a terminal.
    pub fn print_report(&mut self, report: &str) -> io::Result<()> {
        self.record(report.as_bytes());
        match report.split_once('\n').filter(|_| self.paints_errors) {
            Some((first, rest)) => {
                self.print(Stream::Error, format!("{}\n{rest}", Paint::RED.on(first)).as_bytes())
            }
            None => self.print(Stream::Error, report.as_bytes()),
        }
    }

    pub fn screen(&self) -> Option<Screen> {
        self.captured.is_none().then(|| self.host.screen())?
    }

    /// Adds the lines of a text to those that wait.
    pub fn queue(&mut self, text: &str) {
        self.waiting.extend(text.lines().map(Vec::from));
    }

    /// After Ctrl-C, drops what was typed or pasted ahead.
    pub fn abandon_input(&mut self) {
        if self.is_conversation {
            self.waiting.clear();
            self.host.abandon_input();
        }
    }

    /// The next line, without its line end. An editor may give several at once.
    pub fn next_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.waiting.is_empty() && self.captured.is_none() {
            match self.host.read_line()? {
                Some(text) if self.is_conversation => {
                    self.waiting.extend(text.split(|&byte| byte == b'\n').map(Vec::from))
                }
                line => return Ok(line),
            }
        }
        Ok(self.waiting.pop_front())
    }
}

impl Host for Shared {
    fn write(&self, stream: Stream, text: &[u8]) -> io::Result<()> {
        let mut streams = self.get();
        if streams.is_conversation {
            streams.record(&colour::stripped(text));
        } else {
            streams.record(text);
        }
        streams.print(stream, text)
    }

    fn flush(&self) -> io::Result<()> {
        self.host.flush()
    }

    fn read_line(&self) -> io::Result<Option<Vec<u8>>> {
        let mut streams = self.get();
        Ok(streams.next_line()?.filter(|line| streams.heard("", line).is_ok()))
    }

    fn read_to_end(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if self.get().is_conversation {
            while let Some(line) = self.read_line()? {
                bytes.extend(line.into_iter().chain(*b"\n"));
            }
        } else if self.get().captured.is_none() {
            return self.host.read_to_end();
        }
        Ok(bytes)
    }

    fn screen(&self) -> Option<Screen> {
        let screen = self.get().screen();
        self.get().is_fitted |= screen.is_some();
        screen
    }

    fn shows_pictures(&self) -> bool {
        self.get().captured.is_none() && self.host.shows_pictures()
    }

    fn show_picture(&self, svg: &[u8]) -> io::Result<()> {
        self.get().is_fitted = true;
        self.keep_picture(svg);
        self.host.show_picture(svg)
    }

    /// Text that is drawn for no terminal stays in the transcript, and needs no other form.
    fn keeps_pictures(&self) -> bool {
        let streams = self.get();
        let room = streams.pictures.iter().map(|it| it.svg.len()).sum::<usize>() < 4 * LONGEST_LOG;
        streams.log.is_some()
            && room
            && (self.host.screen().is_some() || self.host.shows_pictures())
    }

    fn keep_picture(&self, svg: &[u8]) {
        if self.keeps_pictures() {
            self.get().pictures.push(Picture { place: None, svg: svg.into() });
        }
    }

    fn files(&self) -> &dyn Files {
        self.host.files()
    }

    fn clock(&self) -> &dyn Clock {
        self.host.clock()
    }

    fn processes(&self) -> &dyn Processes {
        self.host.processes()
    }
}
