//! Where one piece of input ends: a sentence, with the bodies of the definitions that it opens.
//!
//! The interpreter reads bodies as it runs. The editor and the transcript reader must know before.

use crate::syntax::control::is_control_word;
use crate::syntax::source::plain_blanks;
use crate::syntax::words::{Scanner, WordKind};

/// What the lines so far have left open.
#[derive(Clone, Copy, Default)]
pub struct Openings {
    /// Bodies of `m : 0` that are still to come.
    bodies: usize,
    braces: usize,
    /// Whether the innermost braces hold text, as after `{{)n`.
    holds_text: bool,
    /// Whether a control word has stood outside every definition.
    has_bare_control: bool,
}

impl Openings {
    pub fn is_open(self) -> bool {
        self.bodies > 0 || self.braces > 0
    }

    /// Whether the next line belongs to the body of an `m : 0`.
    pub fn is_in_body(self) -> bool {
        self.bodies > 0 && self.braces == 0
    }

    pub fn read(&mut self, line: &str) {
        let line = plain_blanks(line.as_bytes());
        if self.is_in_body() {
            self.bodies -= usize::from(line.trim_ascii() == b")");
        } else if self.holds_text && !line.starts_with(b"}}") {
        } else if self.braces > 0 || !line.trim_ascii_start().starts_with(b")") {
            self.holds_text = false;
            self.read_words(&line);
        }
    }

    fn read_words(&mut self, line: &[u8]) {
        let mut words = Scanner::new(line);
        let mut previous: (&[u8], bool) = (b"", false);
        while let Some((Some(kind), span)) = words.next() {
            let (word, rest) = (&line[span.clone()], &line[span.end..]);
            match (word, previous) {
                (b"{{", _) => {
                    self.braces += 1;
                    if rest.starts_with(b")n") {
                        let end = memchr::memmem::find(rest, b"}}");
                        self.holds_text = end.is_none();
                        words.position += end.unwrap_or(rest.len());
                    }
                }
                (b"}}", _) => self.braces = self.braces.saturating_sub(1),
                _ if self.braces > 0 => {}
                _ if is_control_word(word) => self.has_bare_control = true,
                (b"define", (_, true)) => self.bodies += 1,
                (b"0", (b":", _)) if !starts_with_number(rest) => self.bodies += 1,
                _ => {}
            }
            previous = (word, matches!(kind, WordKind::Number | WordKind::Name));
        }
    }
}

fn starts_with_number(text: &[u8]) -> bool {
    matches!(Scanner::new(text).next(), Some((Some(WordKind::Number), _)))
}

/// How many lines the first piece takes, or `None` if they end before it does.
pub fn first_length(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Option<usize> {
    let mut openings = Openings::default();
    let closes = lines.into_iter().position(|line| {
        openings.read(line.as_ref());
        !openings.is_open()
    });
    closes.map(|index| index + 1)
}

/// Whether a text has a control word outside its definitions.
pub fn has_bare_control(text: &str) -> bool {
    let mut openings = Openings::default();
    text.lines().for_each(|line| openings.read(line));
    openings.has_bare_control
}

/// The pieces of a text, or `None` if the last is still open.
pub fn split(text: &str) -> Option<Vec<String>> {
    let lines: Vec<_> = text.lines().collect();
    let (mut pieces, mut rest) = (Vec::new(), &lines[..]);
    while !rest.is_empty() {
        let piece;
        (piece, rest) = rest.split_at(first_length(rest)?);
        pieces.push(piece.join("\n"));
    }
    Some(pieces)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_piece_runs_to_the_end_of_its_definitions() {
        for (text, length) in [
            ("f=: 3 : 0\ny\n ) \n1", Some(3)),
            ("f=: verb define NB. it's\n{{\n)\n1", Some(3)),
            ("(0 :0) , 0 : 0\na\n)\nb\n)\n1", Some(5)),
            ("f=: {{\ng=. {{ y }}\n}} 1\n1", Some(3)),
            ("a=: {{)n\nit's }} {{\n}}\n1", Some(3)),
            ("a=: {{)n it's }}\n1", Some(1)),
            ("'3 : 0' NB. {{\n1", Some(1)),
            ("define\n1", Some(1)),
            (")help {{\n1", Some(1)),
            ("f=: 4 : 0\nx", None),
        ] {
            assert_eq!(first_length(text.lines()), length, "{text}");
        }
    }
}
