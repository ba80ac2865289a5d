//! The prompt before each further line of an open definition.
//!
//! The editor has only one prompt, and must hold the whole definition for its lines to be edited
//! together. So this one is put into the text, and taken out when that is read.

use crate::unstable::{transcript, unfinished};
use rustyline::{Cmd, ConditionalEventHandler, Event, EventContext, RepeatCount};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const MARK: char = '┊';
const MARGIN: &str = "┊  ";

fn line_without(line: &str) -> String {
    let Some((before, after)) = line.split_once(MARK) else { return line.into() };
    // One that follows a quote is the user's own, in a string.
    if before.contains('\'') {
        return line.into();
    }
    before.to_owned() + after.strip_prefix("  ").or(after.strip_prefix(' ')).unwrap_or(after)
}

/// What was typed.
pub fn without(text: &str) -> String {
    let Some((first, rest)) = text.split_once('\n') else { return text.into() };
    rest.split('\n').fold(first.into(), |text, line| text + "\n" + &line_without(line))
}

/// The painted form of what was typed, with the margins that the text has.
pub fn restored(text: &str, painted: &str) -> String {
    let line = |(index, (line, painted)): (usize, (&str, &str))| match line.starts_with(MARGIN) {
        true if index > 0 => format!("{MARGIN}{painted}"),
        _ if line.contains(MARK) => line.into(),
        _ => painted.into(),
    };
    text.split('\n').zip(painted.split('\n')).enumerate().map(line).collect::<Vec<_>>().join("\n")
}

pub fn is_open(text: &str) -> bool {
    let text = without(text);
    unfinished::split(&text).is_none() && transcript::pasted_sentences(&text).is_none()
}

/// What Enter does while a definition is open. It is not active while a sentence reads data.
#[derive(Clone, Default)]
pub struct Enter(Arc<AtomicBool>);

impl Enter {
    pub fn set_active(&self, is_active: bool) {
        self.0.store(is_active, Relaxed);
    }
}

impl ConditionalEventHandler for Enter {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let continues = self.0.load(Relaxed) && is_open(context.line());
        continues.then(|| Cmd::Insert(1, format!("\n{MARGIN}")))
    }
}
