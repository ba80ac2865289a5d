//! The line editor: colour, completion, history, and definitions edited as one piece.

mod history;
mod margin;

use super::has_colours;
use crate::unstable::host::system::System;
use crate::unstable::words::Names;
use crate::unstable::{Limits, complete, highlight, transcript, unfinished};
use history::HistoryFile;
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, Cmd, ColorMode, CompletionType, Config, Context, Editor};
use rustyline::{EventHandler, KeyCode, KeyEvent, Modifiers};
use std::borrow::Cow;
use std::cell::Cell;
use std::collections::VecDeque;
use unicode_width::UnicodeWidthStr;

pub struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    history: HistoryFile,
    /// The pieces of a pasted block that have not run yet.
    pasted: VecDeque<String>,
    /// Whether the block was taken off the screen, to be shown again piece by piece.
    is_erased: bool,
    enter: margin::Enter,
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
        let enter = margin::Enter::default();
        for key in [KeyEvent(KeyCode::Enter, Modifiers::NONE), KeyEvent::ctrl('J')] {
            editor.bind_sequence(key, EventHandler::Conditional(Box::new(enter.clone())));
        }
        let history = HistoryFile::load(editor.history_mut());
        Ok(Self { editor, history, pasted: VecDeque::new(), is_erased: false, enter })
    }

    /// The next sentence with the bodies of its definitions, or `None` after Ctrl-D.
    pub fn piece(&mut self, prompt: &str, names: Names) -> Option<String> {
        self.enter.set_active(true);
        self.editor.set_helper(Some(Assistant { names, ..Assistant::default() }));
        while self.pasted.is_empty() {
            let shown = match self.editor.readline(prompt) {
                Ok(text) => text,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Io(cause))
                    if cause.kind() == std::io::ErrorKind::InvalidData =>
                {
                    continue;
                }
                Err(_) => return None,
            };
            let text = margin::without(&shown);
            let sentences = transcript::pasted_sentences(&text);
            let has_outputs = sentences.is_some();
            let pieces = sentences.or_else(|| unfinished::split(&text));
            self.pasted = pieces.unwrap_or_else(|| vec![text]).into();
            self.pasted.retain(|piece| !piece.trim().is_empty());
            self.is_erased = (has_outputs || self.pasted.len() > 1) && erase(prompt, &shown);
        }
        let piece = self.take_piece()?;
        if self.is_erased {
            self.echo(prompt, &piece);
        }
        Some(piece)
    }

    fn take_piece(&mut self) -> Option<String> {
        let piece = self.pasted.pop_front()?.trim().to_owned();
        self.history.add(self.editor.history_mut(), &piece);
        Some(piece)
    }

    /// Shows a pasted piece as if it had just been typed, so that its result follows it.
    fn echo(&self, prompt: &str, piece: &str) {
        let names = self.editor.helper().map(|assistant| &assistant.names);
        let shown = match names.filter(|_| has_colours()) {
            Some(names) => highlight::painted(piece, None, names),
            None => piece.into(),
        };
        draw(&format!("{prompt}{shown}\n"));
    }

    /// Drops what is left of a pasted block.
    pub fn abandon_paste(&mut self) {
        self.pasted.clear();
    }

    /// Text for a sentence that reads the keyboard. Ctrl-C interrupts that sentence.
    pub fn data(&mut self, limits: &Limits) -> Option<String> {
        if let Some(piece) = self.pasted.pop_front() {
            if self.is_erased {
                draw(&format!("{piece}\n"));
            }
            return Some(piece);
        }
        self.enter.set_active(false);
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

/// Takes a block that was just entered off the screen, if all of it is there, and says whether it was.
fn erase(prompt: &str, text: &str) -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    let Some((columns, rows)) = terminal_size().filter(|_| !is_dumb) else { return false };
    let shown = format!("{prompt}{text}");
    let height = shown.split('\n').map(|line| line.width().div_ceil(columns.max(1)).max(1));
    let height: usize = height.sum();
    if height < rows {
        draw(&format!("\x1b[{height}A\r\x1b[J"));
    }
    height < rows
}

impl rustyline::Helper for Assistant {}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_whole = self.is_data || !margin::is_open(context.input());
        Ok(if is_whole { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Highlighter for Assistant {
    fn highlight<'a>(&self, text: &'a str, cursor: usize) -> Cow<'a, str> {
        if self.is_data {
            return text.into();
        }
        let cursor = (!self.is_accepted.get()).then(|| margin::without(&text[..cursor]).len());
        let painted = highlight::painted(&margin::without(text), cursor, &self.names);
        margin::restored(text, &painted).into()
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
        let before = margin::without(&text[..cursor]);
        let (length, words) = complete::candidates(&before, &self.names, &System);
        let pair =
            |word: String| Pair { display: complete::last_part(&word).into(), replacement: word };
        Ok((
            text.floor_char_boundary(cursor.saturating_sub(length)),
            words.into_iter().map(pair).collect(),
        ))
    }
}
