//! Delimited text as records of fields, by the `csv` crate.

use super::append;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{memory, poll};
use csv::{ByteRecord, Reader, ReaderBuilder};
use memchr::{memchr, memchr_iter, memchr3};
use std::borrow::Cow;
use std::io;

#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    /// What opens and what closes a string.
    pub quotes: Option<[u8; 2]>,
}

impl Dialect {
    /// The text with its strings as the crate expects them, on the same lines.
    ///
    /// The crate lets a quote that opens a field swallow all up to the next quote. Here it opens
    /// a string only if that ends with its field, and is otherwise a character like any other.
    pub fn mended(self, text: &[u8]) -> Result<Cow<'_, [u8]>> {
        let Some([open, close]) = self.quotes else { return Ok(text.into()) };
        let is_edge = |byte: Option<&u8>| {
            byte.is_none_or(|&byte| byte == self.separator || is_line_end(byte))
        };
        let is_blank = |&&byte: &&u8| byte == b' ' && byte != self.separator;
        let (mut mended, mut copied, mut next, mut closing) = (Vec::new(), 0, 0, 0);
        while let Some(quote) = memchr(open, &text[next..]).map(|offset| next + offset) {
            poll()?;
            let start = quote - text[..quote].iter().rev().take_while(is_blank).count();
            next = quote + 1;
            if !is_edge(text[..start].last()) {
                continue;
            }
            if closing <= quote || open == close {
                closing = closing_quote(text, next, close);
            }
            let after = text.get(closing + 1..).unwrap_or_default();
            let end = closing + 1 + after.iter().take_while(is_blank).count();
            let is_string = closing < text.len() && is_edge(text.get(end));
            next = match is_string {
                true => end,
                false => memchr3(self.separator, b'\n', b'\r', &text[next..])
                    .map_or(text.len(), |offset| next + offset),
            };
            if is_string && open == close && (start, end) == (quote, closing + 1) {
                continue;
            }
            append(&mut mended, &text[copied..start])?;
            let contents = match is_string {
                true => undoubled(&text[quote + 1..closing], close)?,
                false => memory::collect(text[start..next].iter().copied())?,
            };
            write_quoted(&contents, [open, open], &mut mended)?;
            copied = next;
        }
        if copied == 0 {
            return Ok(text.into());
        }
        append(&mut mended, &text[copied..])?;
        Ok(mended.into())
    }
}

/// The first quote from `start` on that is not doubled, or the length of the text.
fn closing_quote(text: &[u8], mut start: usize, quote: u8) -> usize {
    while let Some(found) = memchr(quote, &text[start..]).map(|offset| start + offset) {
        if text.get(found + 1) != Some(&quote) {
            return found;
        }
        start = found + 2;
    }
    text.len()
}

fn undoubled(text: &[u8], quote: u8) -> Result<Vec<u8>> {
    let mut single = memory::vec(text.len())?;
    let mut is_first = false;
    single.extend(text.iter().filter(|&&byte| {
        is_first = byte == quote && !is_first;
        !is_first
    }));
    Ok(single)
}

pub fn write_quoted(text: &[u8], [open, close]: [u8; 2], out: &mut Vec<u8>) -> Result<()> {
    append(out, &[open])?;
    for piece in text.split_inclusive(|&byte| byte == close) {
        append(out, piece)?;
        if piece.ends_with(&[close]) {
            append(out, &[close])?;
        }
    }
    append(out, &[close])
}

pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The number of line ends, each of which is LF, CR or both.
pub fn line_ends(text: &[u8]) -> usize {
    let is_alone = |&place: &usize| text.get(place + 1) != Some(&b'\n');
    memchr_iter(b'\n', text).count() + memchr_iter(b'\r', text).filter(is_alone).count()
}

/// Hands the crate its text, while there is room for the record that it is gathering.
struct Feed<'a> {
    rest: &'a [u8],
    in_record: usize,
}

impl io::Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // At worst each byte ends a field, which takes a word in a vector that doubles.
        let checked = poll().and_then(|()| memory::check_room(16 * self.in_record));
        checked.map_err(io::Error::other)?;
        self.in_record += buffer.len();
        self.rest.read(buffer)
    }
}

/// A cursor over the records of some [mended](Dialect::mended) text. It passes over empty lines.
pub struct Records<'a> {
    text: &'a [u8],
    reader: Reader<Feed<'a>>,
    record: ByteRecord,
    /// Where the current record starts in the text.
    pub start: usize,
    /// Whether the text's lines end with CR, so that those within its strings do too.
    has_returns: bool,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a [u8], dialect: Dialect) -> Self {
        let reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(dialect.separator)
            .quoting(dialect.quotes.is_some())
            .quote(dialect.quotes.map_or(b'"', |[open, _]| open))
            .from_reader(Feed { rest: text, in_record: 0 });
        let has_returns = memchr(b'\r', text).is_some()
            && memchr_iter(b'\n', text).all(|place| text[..place].ends_with(b"\r"));
        Self { text, reader, record: ByteRecord::new(), start: 0, has_returns }
    }

    /// Moves to the next record, if there is one.
    pub fn advance(&mut self) -> Result<bool> {
        let end = self.reader.position().byte() as usize;
        self.start = end + self.text[end..].iter().take_while(|&&byte| is_line_end(byte)).count();
        self.reader.get_mut().in_record = 0;
        let is_read = self.reader.read_byte_record(&mut self.record).map_err(own_error)?;
        if self.has_returns && memchr(b'\r', self.record.as_slice()).is_some() {
            self.record = self.record.iter().map(with_line_feeds).collect();
        }
        Ok(is_read)
    }

    pub fn fields(&self) -> &ByteRecord {
        &self.record
    }

    /// The number of empty lines just before the current record, or before the end.
    pub fn empty_lines_before(&self) -> usize {
        let before = &self.text[..self.start];
        let gap = before.iter().rev().take_while(|&&byte| is_line_end(byte)).count();
        line_ends(&before[self.start - gap..]).saturating_sub(usize::from(gap < self.start))
    }

    /// Whether the current record starts with a `#` that is not in a string.
    pub fn has_comment_mark(&self) -> bool {
        self.text.get(self.start) == Some(&b'#')
    }
}

fn with_line_feeds(field: &[u8]) -> Vec<u8> {
    let bytes = field.iter().filter(|&&byte| byte != b'\n');
    bytes.map(|&byte| if byte == b'\r' { b'\n' } else { byte }).collect()
}

/// Nothing but the [`Feed`] makes the crate fail.
fn own_error(cause: csv::Error) -> Error {
    match cause.kind() {
        csv::ErrorKind::Io(cause)
            if let Some(error) =
                cause.get_ref().and_then(|inner| inner.downcast_ref::<Error>()) =>
        {
            error.clone()
        }
        _ => ErrorKind::Domain.because(cause.to_string()),
    }
}
