//! Where calls pause: the stops of `)stop` and of `13!:3`.

use crate::error::{Result, fail};
use crate::runtime::definition::Body;
use crate::runtime::{Locative, Name, Sentence};

#[derive(Clone, PartialEq)]
pub struct Stop {
    /// None for every definition.
    pub name: Option<Name>,
    pub lines: Lines,
    /// Whether it makes an exception to the other stops.
    is_exception: bool,
}

#[derive(Clone, PartialEq)]
pub enum Lines {
    /// The first line of each call.
    Entry,
    /// A line as a report numbers it.
    Reported(usize),
    /// The lines of the monad and of the dyad, each counted from 0. None stands for all.
    Indices([Option<Vec<usize>>; 2]),
}

/// A name without its locale, since a definition is known by its text and runs in any locale.
fn plain(name: Name) -> Name {
    match name.locative {
        Some(Locative::Direct { base, .. } | Locative::Indirect { base, .. }) => base,
        None => name,
    }
}

impl Stop {
    /// A stop at a line as a report numbers it, or else at the start of each call.
    pub fn at(name: Name, line: Option<usize>) -> Self {
        let lines = line.map_or(Lines::Entry, Lines::Reported);
        Self { name: Some(plain(name)), lines, is_exception: false }
    }

    pub fn line(&self) -> Option<usize> {
        if let Lines::Reported(line) = self.lines { Some(line) } else { None }
    }

    pub fn is_in(&self, body: &Body) -> bool {
        body.name.get().is_some_and(|name| self.name.is_none_or(|own| own == plain(name)))
    }

    fn is_at(&self, body: &Body, sentence: &Sentence, is_entry: bool) -> bool {
        self.is_in(body)
            && match &self.lines {
                Lines::Entry => is_entry,
                Lines::Reported(line) => *line == sentence.line.origin.line,
                Lines::Indices(valences) => valences[usize::from(body.is_dyad)]
                    .as_ref()
                    .is_none_or(|lines| lines.contains(&body.index_of(sentence))),
            }
    }
}

impl Body {
    /// The number that J's debugger gives the line of a sentence.
    pub fn index_of(&self, sentence: &Sentence) -> usize {
        sentence.line.origin.line.saturating_sub(self.first_line)
    }
}

pub(super) fn stop_at(stops: &[Stop], body: &Body, sentence: &Sentence, is_entry: bool) -> bool {
    let found = || stops.iter().filter(|stop| stop.is_at(body, sentence, is_entry));
    found().next().is_some() && found().all(|stop| !stop.is_exception)
}

/// The stops in a text such as `f 0 2 ; g *:3 ; ~h :1`.
pub fn stops_in(text: &str) -> Result<Vec<Stop>> {
    text.split(';').map(str::trim).filter(|part| !part.is_empty()).map(stop_in).collect()
}

fn stop_in(text: &str) -> Result<Stop> {
    let (name, lines) = text.split_at(text.find([' ', ':']).unwrap_or(text.len()));
    let (monad, dyad) = lines.split_once(':').unwrap_or((lines, ""));
    let indices = |lines: &str| match lines.split_whitespace().map(str::parse).collect() {
        _ if lines.contains('*') => Ok(None),
        Ok(lines) => Ok(Some(lines)),
        Err(_) => fail!(Domain, "the lines of a stop are numbers or *, not {}", lines.trim()),
    };
    Ok(Stop {
        name: match name.trim_start_matches('~') {
            "*" => None,
            name => Some(plain(Name::new(name)?)),
        },
        lines: Lines::Indices([indices(monad)?, indices(dyad)?]),
        is_exception: name.starts_with('~'),
    })
}
