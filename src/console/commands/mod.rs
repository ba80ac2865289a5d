//! The commands. They start with `)`, as no J sentence does.

mod explain;
mod help;
mod reference;
mod table;
mod workspace;

use super::hints;
use super::session::Console;
use crate::error::{Error, ErrorKind, Result};

pub struct Command {
    pub name: &'static str,
    /// What follows the name. Brackets mean that it may be left out.
    argument: &'static str,
    purpose: &'static str,
    run: fn(&mut Console, &str) -> Result<()>,
}

#[rustfmt::skip]
pub const COMMANDS: [Command; 6] = [
    Command { name: "help", argument: "[WORD]", run: help::run, purpose: "describe a primitive or a name, or search for a word" },
    Command { name: "vocabulary", argument: "", run: reference::run, purpose: "list the primitives" },
    Command { name: "explain", argument: "PHRASE", run: explain::run, purpose: "take a verb apart, or show each step of a sentence" },
    Command { name: "time", argument: "SENTENCE", run: workspace::time, purpose: "give the time and space that a sentence takes" },
    Command { name: "names", argument: "[LOCALE]", run: workspace::names, purpose: "list the names, with their types and shapes" },
    Command { name: "save", argument: "FILE", run: workspace::save, purpose: "write what was typed and printed as a transcript" },
];

/// Runs the text that follows `)`.
pub fn run(console: &mut Console, text: &str) -> Result<()> {
    let (name, argument) = text.split_once([' ', '\t']).unwrap_or((text, ""));
    let Some(command) = COMMANDS.iter().find(|command| command.name == name) else {
        return Err(unknown(name));
    };
    let argument = argument.trim();
    if argument.is_empty() && command.argument.starts_with(char::is_alphabetic) {
        let detail = format!("){name} {} will {}", command.argument, command.purpose);
        return Err(ErrorKind::Syntax.because(detail));
    }
    (command.run)(console, argument)
}

fn unknown(name: &str) -> Error {
    if name.is_empty() {
        return ErrorKind::Syntax.because("this ) closes no definition");
    }
    let hint = match hints::nearest(name, COMMANDS.iter().map(|command| command.name)) {
        Some(near) => format!("did you mean ){near}?"),
        None if matches!(name, "off" | "quit" | "exit") => hints::HOW_TO_LEAVE.into(),
        None => ")help lists the commands".into(),
    };
    ErrorKind::Syntax.because(format!("){name} is not a command")).with_hint(hint)
}

/// A transcript that held `)save` would overwrite a file whenever it was checked.
pub fn is_left_out_of_transcripts(line: &[u8]) -> bool {
    line.starts_with(b")save ") || line.starts_with(b")save\t")
}
