//! `17!:`: strings, and tables and JSON from bytes and to bytes. The library reads and writes the files.

mod delimited;
mod from_json;
mod numbers;
mod records;
mod strings;
mod table;
mod to_json;

use super::Foreign;
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::syntax::source;
use std::borrow::Cow;

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "delimited text as a table of boxed fields; x is separator;quotes")
        .dyad(|_, x, y| delimited::read(x, y, false)),
    Foreign::new(1, "as 17!:0, without the lines that are comments")
        .dyad(|_, x, y| delimited::read(x, y, true)),
    Foreign::new(2, "a table as delimited text; x is separator;quotes")
        .dyad(|_, x, y| delimited::write(x, y)),
    Foreign::new(3, "boxed fields, with exact numbers for those that are decimals")
        .monad(|_, y| y.cast(Type::Boxed)?.try_map(numbers::from_field)),
    Foreign::new(4, "delimited text as names and typed columns; x is options")
        .dyad(|_, x, y| table::read(x, y)),
    Foreign::new(10, "JSON as arrays, in the shapes of convert/json")
        .monad(|_, y| from_json::read(y, from_json::Shapes::Json)),
    Foreign::new(11, "an array as JSON, from the shapes of convert/json")
        .monad(|_, y| to_json::write(y, to_json::Shapes::Json)),
    Foreign::new(12, "JSON as arrays, in the shapes of convert/pjson; x stands for null")
        .dyad(|_, x, y| from_json::read(y, from_json::Shapes::Pjson { null: x })),
    Foreign::new(13, "an array as JSON, from the shapes of convert/pjson")
        .monad(|_, y| to_json::write(y, to_json::Shapes::Pjson)),
    Foreign::new(20, "a string without its leading blanks")
        .ranks([1; 3])
        .monad(|_, y| Ok(strings::trimmed(y, true, false))),
    Foreign::new(21, "a string without its trailing blanks")
        .ranks([1; 3])
        .monad(|_, y| Ok(strings::trimmed(y, false, true))),
    Foreign::new(22, "a string without the blanks at its ends")
        .ranks([1; 3])
        .monad(|_, y| Ok(strings::trimmed(y, true, true))),
    Foreign::new(23, "as 17!:22, with one blank for each run of them")
        .ranks([1; 3])
        .monad(|_, y| strings::squeezed(y)),
    Foreign::new(24, "whether 17!:25 takes these arguments")
        .dyad(|_, x, y| Ok(strings::can_replace(x, y).into())),
    Foreign::new(25, "bytes with strings replaced; x is pairs of old;new")
        .dyad(|_, x, y| strings::replaced(x, y)),
];

/// The longest text that is read. A place in it fits 32 bits.
const MAX_BYTES: usize = 1 << 30;
/// How deeply arrays and objects may nest.
const MAX_DEPTH: usize = 1000;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// What `convert/json` has for JSON's three words.
const WORDS: [(&str, &str); 3] =
    [("true", "json_true"), ("false", "json_false"), ("null", "json_null")];

fn check_size(bytes: &[u8]) -> Result<()> {
    let (size, most) = (bytes.len() >> 20, MAX_BYTES >> 20);
    ensure!(bytes.len() <= MAX_BYTES, Limit, "the text has {size} MB, and at most {most} are read");
    Ok(())
}

/// The bytes of a file as UTF-8, without a byte-order mark.
fn decoded(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    check_size(bytes)?;
    if memchr::memchr(0, bytes).is_none() && str::from_utf8(bytes).is_ok() {
        return Ok(bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes).into());
    }
    memory::check_room(6 * bytes.len())?;
    Ok(source::decode(bytes)?.text.into_bytes().into())
}

/// The number, from 1, of the line that holds a place in some text.
fn line_at(text: &[u8], place: usize) -> usize {
    1 + records::line_ends(&text[..place])
}

fn string(bytes: &[u8]) -> Result<Array> {
    Array::from_slice(&[bytes.len()], bytes)
}

#[inline]
fn push<T>(values: &mut Vec<T>, value: T) -> Result<()> {
    memory::reserve(values, 1)?;
    values.push(value);
    Ok(())
}

#[inline]
fn append(out: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    memory::reserve(out, bytes.len())?;
    out.extend_from_slice(bytes);
    Ok(())
}
