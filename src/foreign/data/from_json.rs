//! JSON as arrays.
//!
//! `serde_json` checks the text and decodes its strings. The arrays are built in one walk over the
//! checked text, where each number still has all its digits and each object its order.

use super::numbers::{Number, Numbers};
use super::{MAX_DEPTH, WORDS, append, decoded, line_at, push, string};
use crate::array::Array;
use crate::error::{Result, ensure, fail};
use crate::foreign::bytes;
use crate::limits::{memory, poll, stack};
use serde_json::value::RawValue;

#[derive(Clone, Copy)]
pub enum Shapes<'a> {
    /// An object is a row of keys over a row of values, and every array is boxed.
    Json,
    /// An object has a row for each key and value, and an array of numbers is a plain list.
    Pjson { null: &'a Array },
}

pub fn read(y: &Array, shapes: Shapes) -> Result<Array> {
    let bytes = bytes(y)?;
    let text = decoded(&bytes)?;
    // The check keeps a byte for each open bracket, and a string is decoded in a buffer.
    memory::check_room(2 * text.len())?;
    if let Err(cause) = serde_json::from_slice::<&RawValue>(&text) {
        fail!(Domain, "this is not JSON: {cause}");
    }
    Walk { text: &text, place: 0, shapes }.value(0)
}

struct Walk<'a> {
    text: &'a [u8],
    place: usize,
    shapes: Shapes<'a>,
}

impl<'a> Walk<'a> {
    fn line(&self) -> usize {
        line_at(self.text, self.place)
    }

    /// The first byte of the next value or closing bracket.
    fn peek(&mut self) -> u8 {
        while matches!(self.text[self.place], b',' | b':' | ..=b' ') {
            self.place += 1;
        }
        self.text[self.place]
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        self.place += length;
        &self.text[self.place - length..self.place]
    }

    fn value(&mut self, depth: usize) -> Result<Array> {
        poll()?;
        match (self.peek(), self.shapes) {
            (b'"', _) => self.string(),
            (b'[', Shapes::Json) => self.members(depth).map(Array::list),
            (b'[', Shapes::Pjson { .. }) => {
                let members = self.members(depth)?;
                let numbers = Numbers::collect(members.iter().map(Number::of_atom))?;
                Ok(numbers.unwrap_or_else(|| Array::list(members)))
            }
            (b'{', Shapes::Json) => {
                let members = self.members(depth)?;
                let row = |first| members.iter().skip(first).step_by(2).cloned();
                Array::collect(&[2, members.len() / 2], row(0).chain(row(1)))
            }
            (b'{', Shapes::Pjson { .. }) => {
                self.members(depth).map(|members| Array::new(&[members.len() / 2, 2], members))
            }
            _ => self.word(),
        }
    }

    /// All that is between two brackets; for an object, keys and values by turns.
    fn members(&mut self, depth: usize) -> Result<Vec<Array>> {
        ensure!(
            depth < MAX_DEPTH,
            Limit,
            "line {}: JSON nests {MAX_DEPTH} deep at most",
            self.line()
        );
        let mut members = Vec::new();
        self.place += 1;
        while !matches!(self.peek(), b']' | b'}') {
            push(&mut members, stack::deeper(|| self.value(depth + 1))?)?;
        }
        self.place += 1;
        Ok(members)
    }

    fn word(&mut self) -> Result<Array> {
        let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let word = self.take(self.text[self.place..].iter().take_while(is_inside).count());
        match (WORDS.iter().find(|(name, _)| name.as_bytes() == word), self.shapes) {
            (Some((_, stand_in)), Shapes::Json) => Ok(Array::string(stand_in)),
            (Some(("null", _)), Shapes::Pjson { null }) => Ok(null.clone().compacted()),
            (Some(_), Shapes::Pjson { .. }) => Ok(Array::atom(word == b"true")),
            (None, _) => match Number::read(word) {
                Some(number) => Ok(number.into_atom()),
                None => {
                    let number = String::from_utf8_lossy(word);
                    fail!(Limit, "line {}: the number {number:.40} is too large", self.line())
                }
            },
        }
    }

    fn string(&mut self) -> Result<Array> {
        let (rest, mut end) = (&self.text[self.place..], 1);
        while rest[end] != b'"' {
            end += 1 + usize::from(rest[end] == b'\\');
        }
        let quoted = self.take(end + 1);
        if !quoted.contains(&b'\\') {
            return string(&quoted[1..end]);
        }
        let decoded = match self.shapes {
            Shapes::Json => serde_json::from_slice::<String>(quoted),
            Shapes::Pjson { .. } => serde_json::from_slice(&with_codes_kept(quoted)?),
        };
        match decoded {
            Ok(text) => string(text.as_bytes()),
            Err(_) => fail!(Domain, "line {}: a string has half of a surrogate pair", self.line()),
        }
    }
}

/// `pjson` leaves `\u00e9` as it stands. Control characters have no other spelling, so are decoded.
fn with_codes_kept(mut rest: &[u8]) -> Result<Vec<u8>> {
    let mut kept = Vec::new();
    while let Some(escape) = memchr::memchr(b'\\', rest) {
        append(&mut kept, &rest[..=escape])?;
        if rest[escape + 1] == b'u' && !matches!(rest[escape + 2..], [b'0', b'0', b'0' | b'1', ..])
        {
            push(&mut kept, b'\\')?;
        }
        push(&mut kept, rest[escape + 1])?;
        rest = &rest[escape + 2..];
    }
    append(&mut kept, rest)?;
    Ok(kept)
}
