//! The line editor: colour, completion, history, and definitions edited as one piece.

mod history;

use super::has_colours;
use crate::unstable::host::system::System;
use crate::unstable::session::PROMPT;
use crate::unstable::words::Names;
use crate::unstable::{Limits, complete, highlight, unfinished};
use history::HistoryFile;
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, Cmd, ColorMode, CompletionType, Config, Context, Editor};
use rustyline::{KeyCode, KeyEvent, Modifiers};
use std::borrow::Cow;
use std::cell::Cell;
use std::collections::VecDeque;
use unicode_width::UnicodeWidthStr;

pub struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    history: HistoryFile,
    /// The pieces of a pasted block that have not run yet.
    pasted: VecDeque<String>,
}

/// What the editor asks about the text.
#[derive(Default)]
struct Assistant {
    names: Names,
    /// Whether a running sentence is reading the line, which may then be any text.
    is_data: bool,
    is_accepted: Cell<bool>,
}

/// The columns and rows of the terminal that standard output goes to.
pub fn terminal_size() -> Option<(usize, usize)> {
    let (columns, rows) = rustyline::DefaultEditor::new().ok()?.dimensions()?;
    Some((columns.into(), rows.into()))
}

impl Prompt {
    pub fn new() -> rustyline::Result<Self> {
        let config = Config::builder()
            .behavior(if super::output::is_terminal() {
                Behavior::Stdio
            } else {
                Behavior::PreferTerm
            })
            .color_mode(if has_colours() { ColorMode::Enabled } else { ColorMode::Disabled })
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .max_history_size(history::LENGTH)?;
        let mut editor = Editor::with_config(config.build())?;
        editor.set_helper(Some(Assistant::default()));
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        let history = HistoryFile::load(editor.history_mut());
        Ok(Self { editor, history, pasted: VecDeque::new() })
    }

    /// The next sentence with the bodies of its definitions, or `None` after Ctrl-D.
    pub fn piece(&mut self, names: Names) -> Option<String> {
        self.editor.set_helper(Some(Assistant { names, ..Assistant::default() }));
        while self.pasted.is_empty() {
            let text = match self.editor.readline(PROMPT) {
                Ok(text) => text,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Io(cause))
                    if cause.kind() == std::io::ErrorKind::InvalidData =>
                {
                    continue;
                }
                Err(_) => return None,
            };
            self.pasted = unfinished::split(&text).unwrap_or_else(|| vec![text.clone()]).into();
            self.pasted.retain(|piece| !piece.trim().is_empty());
            if self.pasted.len() == 1 {
                return self.take_piece();
            }
            if !self.pasted.is_empty() {
                erase(&text);
            }
        }
        let piece = self.take_piece()?;
        self.echo(&piece);
        Some(piece)
    }

    fn take_piece(&mut self) -> Option<String> {
        let piece = self.pasted.pop_front()?.trim().to_owned();
        self.history.add(self.editor.history_mut(), &piece);
        Some(piece)
    }

    /// Shows a pasted piece as if it had just been typed, so that its result follows it.
    fn echo(&self, piece: &str) {
        let names = self.editor.helper().map(|assistant| &assistant.names);
        let shown = match names.filter(|_| has_colours()) {
            Some(names) => highlight::painted(piece, None, names),
            None => piece.into(),
        };
        draw(&format!("{PROMPT}{shown}\n"));
    }

    /// Drops what is left of a pasted block.
    pub fn abandon_paste(&mut self) {
        self.pasted.clear();
    }

    /// Text for a sentence that reads the keyboard. Ctrl-C interrupts that sentence.
    pub fn data(&mut self, limits: &Limits) -> Option<String> {
        if let Some(piece) = self.pasted.pop_front() {
            draw(&format!("{piece}\n"));
            return Some(piece);
        }
        self.editor.set_helper(Some(Assistant { is_data: true, ..Assistant::default() }));
        let line = self.editor.readline("");
        if matches!(line, Err(ReadlineError::Interrupted)) {
            limits.interrupt();
        }
        line.ok()
    }
}

/// Writes what only a terminal needs. If that fails, so will the next result, which is reported.
fn draw(text: &str) {
    if super::output::is_terminal() {
        let _ = super::output::write(text.as_bytes());
    }
}

/// Takes a block that was just entered off the screen, as far as it is still on it.
fn erase(text: &str) {
    let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    if let Some((columns, _)) = terminal_size().filter(|_| !is_dumb) {
        let shown = format!("{PROMPT}{text}");
        let rows = shown.split('\n').map(|line| line.width().div_ceil(columns.max(1)).max(1));
        draw(&format!("\x1b[{}A\r\x1b[J", rows.sum::<usize>()));
    }
}

impl rustyline::Helper for Assistant {}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_whole = self.is_data || unfinished::split(context.input()).is_some();
        Ok(if is_whole { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Highlighter for Assistant {
    fn highlight<'a>(&self, text: &'a str, cursor: usize) -> Cow<'a, str> {
        match self.is_data {
            true => text.into(),
            false => {
                highlight::painted(text, (!self.is_accepted.get()).then_some(cursor), &self.names)
                    .into()
            }
        }
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_accepted.set(kind == CmdKind::ForcedRefresh);
        !self.is_data
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        text: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let (length, words) = complete::candidates(&text[..cursor], &self.names, &System);
        let pair =
            |word: String| Pair { display: complete::last_part(&word).into(), replacement: word };
        Ok((cursor - length, words.into_iter().map(pair).collect()))
    }
}
