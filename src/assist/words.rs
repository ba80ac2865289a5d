//! The words of a line that may be unfinished or wrong, each with its part of speech.

use crate::runtime::{Class, Interpreter};
use crate::syntax::control;
use crate::syntax::words::{Scanner, WordKind};
use crate::vocabulary;
use std::collections::BTreeMap;
use std::ops::Range;

/// The names that a sentence at the prompt can use.
pub type Names = BTreeMap<String, Class>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Speech(Class),
    Control,
    Comment,
    /// No word of J.
    Wrong,
    /// Punctuation, or a name without a value.
    Other,
}

pub fn visible_names(interpreter: &Interpreter) -> Names {
    let locales = &interpreter.locales;
    let current = locales.current();
    let farthest_first = locales.path(current).iter().rev().chain([&current]);
    let entries = farthest_first.flat_map(|&locale| locales.entries(locale));
    entries
        .chain(interpreter.locals())
        .map(|(name, value)| (name.text.into(), value.class()))
        .collect()
}

pub fn names_in(line: &str) -> impl Iterator<Item = &str> {
    let words = Scanner::new(line.as_bytes());
    words.filter(|(kind, _)| *kind == Some(WordKind::Name)).map(|(_, span)| &line[span])
}

/// The words of a line. Their spans never split a character, and an open string runs to the end.
pub fn roles(line: &str, names: &Names) -> Vec<(Range<usize>, Role)> {
    let mut roles: Vec<(Range<usize>, Role)> = Vec::new();
    for (kind, span) in Scanner::new(line.as_bytes()) {
        let word = line.get(span.clone()).unwrap_or("");
        let role = match kind {
            None | Some(WordKind::Number | WordKind::String) => Role::Speech(Class::Noun),
            Some(WordKind::Comment) => Role::Comment,
            Some(WordKind::Name) => {
                names.get(word).map_or(Role::Other, |&class| Role::Speech(class))
            }
            Some(WordKind::Symbol) => symbol(word),
        };
        match roles.last_mut() {
            Some((last, _)) if !line.is_char_boundary(span.start) => last.end = span.end,
            _ => roles.push((span, role)),
        }
    }
    roles.retain(|(span, _)| !line[span.clone()].trim().is_empty());
    roles
}

fn symbol(word: &str) -> Role {
    match vocabulary::summaries().find(|entry| entry.spelling == word) {
        Some(entry) => Role::Speech(entry.class),
        None if control::is_control_word(word.as_bytes()) || matches!(word, "{{" | "}}") => {
            Role::Control
        }
        None if matches!(word, "(" | ")" | "=." | "=:") || word.ends_with("_:") => Role::Other,
        None if matches!(word, "x." | "y." | "m." | "n." | "u." | "v.") => Role::Other,
        None => Role::Wrong,
    }
}
