//! What a notebook asks about a cell: to run it, to complete a word, and to describe one.

use crate::host::PythonHost;
use minij::unstable::host::system::System;
use minij::unstable::session::without_panic;
use minij::unstable::words::{self, Role};
use minij::unstable::{Session, complete, help, unfinished};
use minij::{Error, Interpreter};
use pyo3::prelude::*;

/// Whether a text closes all the definitions that it opens.
#[pyfunction]
pub fn is_complete(text: &str) -> bool {
    unfinished::split(text).is_some()
}

/// Runs lines as if they were typed at the console, up to the first error.
pub fn enter(session: &mut Session, host: &PythonHost, text: &str) -> Result<(), Error> {
    let mut outcome = Ok(());
    host.is_deaf.set(!is_complete(text));
    session.queue(text);
    // The session puts the report in its transcript, and the notebook shows it as an exception.
    session.attempt(|session| {
        outcome = without_panic(|| session.enter_waiting());
        host.hides_reports.set(true);
        outcome.clone()
    });
    session.set_waiting(&[]);
    host.hides_reports.set(false);
    host.is_deaf.set(false);
    outcome
}

/// How many characters at the end of a text may be replaced, and by which words.
pub fn completions(j: &Interpreter, before: &str) -> (usize, Vec<String>) {
    let (bytes, mut words) = complete::candidates(before, &words::visible_names(j), &System);
    // A notebook indents by itself.
    words.retain(|word| !word.trim().is_empty());
    (before[before.len() - bytes..].chars().count(), words)
}

/// The help on the word at the cursor, or else on the last one before it in its line.
pub fn describe(j: &mut Interpreter, before: &str, after: &str) -> Result<Option<String>, Error> {
    let start = before.rsplit('\n').next().unwrap_or(before);
    let line = format!("{start}{}", after.lines().next().unwrap_or(after));
    let roles = words::roles(&line, &words::visible_names(j));
    let word = |index: usize| roles.get(index).map_or("", |(span, _)| &line[span.clone()]);
    let Some(at) = roles.iter().rposition(|(span, _)| span.start <= start.len()) else {
        return Ok(None);
    };
    let is_number = |index| word(index).parse::<u8>().is_ok();
    let is_foreign =
        |&first: &usize| is_number(first) && word(first + 1) == "!:" && is_number(first + 2);
    let is_literal = word(at).starts_with(|first: char| first == '\'' || first.is_ascii_digit());
    let topic = match (at.saturating_sub(2)..=at).find(is_foreign) {
        Some(first) => (first..first + 3).map(word).collect(),
        None => match roles[at].1 {
            Role::Speech(_) if is_literal && !word(at).ends_with(':') => return Ok(None),
            Role::Speech(_) | Role::Control => word(at).to_owned(),
            Role::Other if word(at).ends_with(['.', ':']) => word(at).to_owned(),
            _ => return Ok(None),
        },
    };
    help::help(j, &topic).map(Some)
}
