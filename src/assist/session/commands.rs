//! The commands. They start with `)`, as no J sentence does.

use super::Session;
use super::streams::LONGEST_LOG;
use crate::assist::{code_blocks, explain, help, hints, reference, workspace};
use crate::error::{Error, ErrorKind, Result, ensure, fail};
use crate::host::transfer::{output_error, unwritten};
use crate::host::{Host, Stream, path};

pub struct Command {
    pub name: &'static str,
    /// What follows the name. Brackets mean that it may be left out.
    pub argument: &'static str,
    pub purpose: &'static str,
    run: fn(&mut Session, &str) -> Result<()>,
}

#[rustfmt::skip]
pub const COMMANDS: [Command; 6] = [
    Command { name: "help", argument: "[WORD]", run: help, purpose: "describe a primitive or a name, or search for a word" },
    Command { name: "vocabulary", argument: "", run: vocabulary, purpose: "list the primitives" },
    Command { name: "explain", argument: "PHRASE", run: explain, purpose: "take a verb apart, or show each step of a sentence" },
    Command { name: "time", argument: "SENTENCE", run: time, purpose: "give the time and space that a sentence takes" },
    Command { name: "names", argument: "[LOCALE]", run: names, purpose: "list the names, with their types and shapes" },
    Command { name: "save", argument: "FILE", run: save, purpose: "write what was typed and printed as a transcript" },
];

/// Runs the text that follows `)`.
pub fn run(session: &mut Session, text: &str) -> Result<()> {
    let (name, argument) = text.split_once([' ', '\t']).unwrap_or((text, ""));
    let Some(command) = COMMANDS.iter().find(|command| command.name == name) else {
        return Err(unknown(name));
    };
    let argument = argument.trim();
    if argument.is_empty() && command.argument.starts_with(char::is_alphabetic) {
        let detail = format!("){name} {} will {}", command.argument, command.purpose);
        return Err(ErrorKind::Syntax.because(detail));
    }
    (command.run)(session, argument)
}

fn help(session: &mut Session, topic: &str) -> Result<()> {
    let text = help::help(&mut session.interpreter, topic)?;
    session.print(text)
}

fn vocabulary(session: &mut Session, _: &str) -> Result<()> {
    session.print(reference::vocabulary())
}

fn explain(session: &mut Session, phrase: &str) -> Result<()> {
    let (text, error) = explain::explain(&mut session.interpreter, phrase)?;
    session.print(text)?;
    error.map_or(Ok(()), Err)
}

fn time(session: &mut Session, sentence: &str) -> Result<()> {
    let text = workspace::time(&mut session.interpreter, sentence)?;
    session.print(text)?;
    session.streams.get().note_varying_output();
    Ok(())
}

fn names(session: &mut Session, locale: &str) -> Result<()> {
    let text = workspace::names(&mut session.interpreter, locale)?;
    session.print(text)
}

fn save(session: &mut Session, file: &str) -> Result<()> {
    let (files, mut streams) = (session.streams.files(), session.streams.get());
    let Some(log) = &streams.log else { fail!(Domain, ")save works at the prompt and on a pipe") };
    ensure!(
        log.len() <= LONGEST_LOG,
        Limit,
        "a transcript is kept only up to {} MB",
        LONGEST_LOG >> 20
    );
    let file = path::with_home(files, file.trim_matches(['\'', '"']).as_bytes());
    let bytes = match path::split(path::trimmed(&file)).1 {
        [_, .., b'.', b'i', b'j', b's'] => {
            fail!(FileName, "a transcript is no script; give it a name that ends in .ijx")
        }
        [_, .., b'.', b'm', b'd'] => code_blocks::fenced(log),
        _ => log.clone(),
    };
    let ours = files.real_path(&file).ok().and_then(|real| session.saved.get(&real));
    let backup = files
        .replace_with_backup(&file, &bytes, ours.unwrap_or(&bytes))
        .map_err(unwritten(&file))?;
    session.saved.extend(files.real_path(&file).map(|real| (real, bytes)));
    let Some(backup) = backup else { return Ok(()) };
    // The note stays out of the transcript, as the command does.
    let note = format!("The old {} is now {}\n", path::shown(&file), path::shown(&backup));
    streams.print(Stream::Output, note.as_bytes()).map_err(output_error)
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
