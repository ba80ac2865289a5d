//! Word formation: a line of bytes cut into J's words.

use crate::error::{ErrorKind, Result};
use crate::limits::memory;
use std::ops::Range;

/// A word of a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub kind: WordKind,
    /// The bytes of the line that hold the word.
    pub span: Range<usize>,
}

/// What a word's spelling says about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    /// A run of numbers, with the blanks between them.
    Number,
    /// A string, with its quotes.
    String,
    Name,
    /// Any other word: a primitive, a parenthesis, a copula, a control word, a line feed.
    Symbol,
    /// From `NB.` to the end of the line.
    Comment,
}

/// The words of a line one by one, with each number alone. A string that is not closed has no kind,
/// and runs to the end.
pub struct Scanner<'a> {
    line: &'a [u8],
    /// Where the next word is looked for.
    pub position: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(line: &'a [u8]) -> Self {
        Self { line, position: 0 }
    }

    /// Passes the bytes of a kind, and says whether there were any.
    #[inline(always)]
    fn pass(&mut self, is_of_kind: impl Fn(u8) -> bool) -> bool {
        let count = self.line[self.position..].iter().take_while(|&&byte| is_of_kind(byte)).count();
        self.position += count;
        count > 0
    }

    /// Passes the rest of a string, in which a quote is written twice.
    fn string(&mut self) -> Option<WordKind> {
        while let Some(quote) = memchr::memchr(b'\'', &self.line[self.position..]) {
            self.position += quote + 1;
            if self.line.get(self.position) != Some(&b'\'') {
                return Some(WordKind::String);
            }
            self.position += 1;
        }
        self.position = self.line.len();
        None
    }

    /// Passes the rest of the word that has its first byte at `start`.
    #[inline(always)]
    fn word(&mut self, start: usize) -> Option<WordKind> {
        let is_inflection = |byte| matches!(byte, b'.' | b':');
        let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        let plain = match self.line[start..] {
            [b'\'', ..] => return self.string(),
            [b'\n', ..] => return Some(WordKind::Symbol),
            [b'N', b'B', b'.', ref rest @ ..]
                if !rest.first().copied().is_some_and(is_inflection) =>
            {
                self.pass(|byte| byte != b'\n');
                return Some(WordKind::Comment);
            }
            [b'0'..=b'9' | b'_', ..] => {
                self.pass(|byte| is_in_name(byte) || byte == b'.');
                WordKind::Number
            }
            [b'A'..=b'Z' | b'a'..=b'z', ..] => {
                self.pass(is_in_name);
                WordKind::Name
            }
            _ => WordKind::Symbol,
        };
        let is_inflected = self.pass(is_inflection);
        // Two like braces are one word, unless the second is inflected, as in `{{.`.
        if let [first @ (b'{' | b'}'), second, ref rest @ ..] = self.line[start..] {
            let is_pair = first == second && !rest.first().copied().is_some_and(is_inflection);
            self.position += usize::from(is_pair);
        }
        Some(if is_inflected { WordKind::Symbol } else { plain })
    }
}

impl Iterator for Scanner<'_> {
    type Item = (Option<WordKind>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.pass(|byte| matches!(byte, b' ' | b'\t'));
        let start = self.position;
        self.line.get(start)?;
        self.position += 1;
        Some((self.word(start), start..self.position))
    }
}

/// The words of a line, or an open quote error.
pub fn words(line: &[u8]) -> Result<Vec<Word>> {
    let mut words = Vec::with_capacity(line.len().min(32));
    for_each_word(line, |word| memory::reserve(&mut words, 1).map(|()| words.push(word)))?;
    Ok(words)
}

/// Gives each word of a line to `take`, in order.
#[inline]
pub fn for_each_word(line: &[u8], mut take: impl FnMut(Word) -> Result<()>) -> Result<()> {
    let mut last = None::<Word>;
    for (kind, span) in Scanner::new(line) {
        let Some(kind) = kind else {
            let error = ErrorKind::OpenQuote.because("this string has no closing quote");
            return Err(error.at(span));
        };
        match &mut last {
            Some(run) if kind == WordKind::Number && run.kind == kind => run.span.end = span.end,
            _ => last.replace(Word { kind, span }).map_or(Ok(()), &mut take)?,
        }
    }
    last.map_or(Ok(()), take)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(line: &str) -> String {
        let words = words(line.as_bytes()).unwrap();
        words.into_iter().map(|word| &line[word.span]).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn words_are_cut_as_in_j() {
        assert_eq!(cut("1 2. 3.: 4\t_"), "1 2.|3.:|4\t_");
        assert_eq!(
            cut("if.0=y.do.1 else.y.*f<:y.end."),
            "if.|0|=|y.|do.|1|else.|y.|*|f|<:|y.|end."
        );
        assert_eq!(cut("{{. {{{ }}: }} {::{{"), "{|{.|{{|{|}|}:|}}|{::|{{");
        assert_eq!(cut("'a''b'. '' a_: (."), "'a''b'|.|''|a_:|(.");
        assert_eq!(cut("NB.: aNB. NB. it's\n1"), "NB.:|aNB.|NB. it's|\n|1");
    }

    #[test]
    fn only_an_open_quote_is_an_error() {
        for byte in 0..=u8::MAX {
            assert_eq!(words(&[b'a', b' ', byte]).is_err(), byte == b'\'');
        }
        assert_eq!(words(b"'a''").unwrap_err().kind(), ErrorKind::OpenQuote);
    }
}
