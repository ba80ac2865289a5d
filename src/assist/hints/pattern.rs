//! Patterns over the words of a line, and the blanks between them.
//!
//! The parts of a pattern have blanks between them. A part in capitals is a kind of word, a place or
//! a run of words; any other is text that must be there, with no blank inside.

use crate::assist::words::{self, Names, Role};
use crate::runtime::Class;
use std::ops::Range;

/// The runs of a pattern take time by a power of the length, and no habit needs a longer line.
const MOST_WORDS: usize = 100;
/// A longer line was made by a program, and its words might not fit the memory that is left.
const LONGEST_LINE: usize = 1 << 16;

pub struct Line<'a> {
    pub text: &'a str,
    pub words: Vec<Word<'a>>,
    /// Whether a name without a global value may have a local one.
    pub has_locals: bool,
}

pub struct Word<'a> {
    pub text: &'a str,
    pub span: Range<usize>,
    pub role: Role,
}

impl Word<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_alphabetic())
            && !self.text.ends_with(['.', ':'])
    }

    /// Whether it is a name that has no global value, and not one of another locale.
    pub fn is_unknown(&self) -> bool {
        self.is_name()
            && self.role == Role::Other
            && !self.text.ends_with('_')
            && !self.text.contains("__")
    }

    fn is_number(&self) -> bool {
        self.role == Role::Speech(Class::Noun)
            && self.text.starts_with(|first: char| first.is_ascii_digit() || first == '_')
    }

    /// Whether it is a noun, or may be meant as one.
    pub fn is_value(&self) -> bool {
        self.role == Role::Speech(Class::Noun) || self.is_unknown()
    }
}

impl<'a> Line<'a> {
    pub fn new(text: &'a str, names: &Names, has_locals: bool) -> Self {
        let text = if text.len() <= LONGEST_LINE { text } else { "" };
        let roles =
            words::roles(text, names).into_iter().filter(|(_, role)| *role != Role::Comment);
        let word =
            |(span, role): (Range<usize>, Role)| Word { text: &text[span.clone()], span, role };
        Self { text, words: roles.map(word).collect(), has_locals }
    }

    pub fn has(&self, pattern: &str) -> bool {
        let parts = Vec::from_iter(pattern.split(' '));
        // What follows a conjunction is its operand, and no argument of what comes next.
        let is_operand = |start: usize| {
            let before = self.words[..start].iter().rfind(|word| !word.is_number());
            before.is_some_and(|word| word.role == Role::Speech(Class::Conjunction))
        };
        let mut starts = (0..self.words.len())
            .filter(|&start| !is_operand(start) || !self.words[start].is_value());
        self.words.len() <= MOST_WORDS && starts.any(|start| self.matches(&parts, start))
    }

    /// Whether a word follows the one before it without a blank.
    pub fn is_glued(&self, at: usize) -> bool {
        at > 0
            && self.words.get(at).is_some_and(|word| self.words[at - 1].span.end == word.span.start)
    }

    /// The index of the word after some text, if that is what the line has from this word on.
    fn after(&self, text: &str, at: usize) -> Option<usize> {
        let start = self
            .words
            .get(at)
            .filter(|word| self.text[word.span.start..].starts_with(text))?
            .span
            .start;
        Some(self.words.iter().position(|word| word.span.end == start + text.len())? + 1)
    }

    fn matches(&self, parts: &[&str], at: usize) -> bool {
        let Some((&part, rest)) = parts.split_first() else { return true };
        let word = |test: &dyn Fn(&Word) -> bool| {
            self.words.get(at).is_some_and(test) && self.matches(rest, at + 1)
        };
        match part {
            "START" => at == 0 && self.matches(rest, at),
            "END" => at == self.words.len(),
            "GLUED" => self.is_glued(at) && self.matches(rest, at),
            "APART" => !self.is_glued(at) && self.matches(rest, at),
            // The next part has a blank on both sides, or on neither.
            "EVEN" => {
                self.after(rest[0], at).is_some_and(|end| self.is_glued(at) == self.is_glued(end))
                    && self.matches(rest, at)
            }
            "ANY" => (at..=self.words.len()).any(|at| self.matches(rest, at)),
            "NAME" => word(&|word| word.is_name()),
            "NUMBER" => word(&|word| word.is_number()),
            "UNKNOWN" => word(&|word| word.is_unknown() && !self.has_locals),
            "VARIABLE" => word(&|word| word.is_name() && word.is_value()),
            "NOUN" => word(&|word| word.role == Role::Speech(Class::Noun)),
            "LEFT" => word(&|word| word.is_value() || word.text == ")"),
            "RIGHT" => word(&|word| word.is_value() || word.text == "("),
            // A name and a dot, which J takes for one word.
            "DOTTED" => word(&|word| {
                word.text.ends_with('.') && matches!(word.role, Role::Wrong | Role::Other)
            }),
            text => self.after(text, at).is_some_and(|end| self.matches(rest, end)),
        }
    }
}
