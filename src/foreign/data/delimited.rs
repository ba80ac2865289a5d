//! Delimited text as `tables/csv` and `tables/dsv` have it: a table with a box for each field.

use super::records::{Dialect, Records, is_line_end, write_quoted};
use super::{BYTE_ORDER_MARK, append, check_size, decoded, numbers, push, string};
use crate::array::{Array, Symbol, Type};
use crate::error::{Result, ensure, fail};
use crate::foreign::bytes;
use crate::format::unicode;
use crate::limits::{memory, poll, stack};
use std::borrow::Cow;

/// `separator;quotes`, where the quotes are none, one for both ends, or one for each.
fn dialect(x: &Array) -> Result<Dialect> {
    let Some([separator, quotes]) = x.as_slice::<Array>() else {
        fail!(Domain, "separator;quotes is needed, not {}", x.description())
    };
    let [separator] = bytes(separator)?[..] else {
        fail!(Length, "the separator must be one byte, not {}", separator.description())
    };
    let quotes = match bytes(quotes)?[..] {
        [] => None,
        [both] => Some([both, both]),
        [open, close] => Some([open, close]),
        _ => fail!(Length, "a string has two quotes at most, not {}", quotes.description()),
    };
    let is_free = |&quote: &u8| quote != separator && !is_line_end(quote);
    let are_distinct = !is_line_end(separator) && quotes.iter().flatten().all(is_free);
    ensure!(are_distinct, Domain, "the separator, the quotes and the line ends must all differ");
    Ok(Dialect { separator, quotes })
}

/// Only UTF-16 is decoded: other bytes are the program's own, and must come back as written.
fn unmarked(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    check_size(bytes)?;
    match bytes {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => decoded(bytes),
        _ if bytes.contains(&0) => Ok(decoded(bytes).unwrap_or(bytes.into())),
        _ => Ok(bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes).into()),
    }
}

/// A comment starts with `#`, and is above the table or has too few fields to be a row of it.
pub fn read(x: &Array, y: &Array, skips_comments: bool) -> Result<Array> {
    let (dialect, bytes) = (dialect(x)?, bytes(y)?);
    let text = unmarked(&bytes)?;
    let text = dialect.mended(&text)?;
    let mut records = Records::new(&text, dialect);
    let (mut fields, mut lengths, mut width) = (Vec::new(), Vec::new(), 0);
    loop {
        let has_record = records.advance()?;
        for _ in 0..records.empty_lines_before() {
            push(&mut lengths, 0)?;
        }
        if !has_record {
            break;
        }
        let length = records.fields().len();
        if skips_comments && records.has_comment_mark() && (width == 0 || length < width) {
            continue;
        }
        for field in records.fields() {
            poll()?;
            push(&mut fields, string(field)?)?;
        }
        push(&mut lengths, length)?;
        width = width.max(length);
    }
    let shape = [lengths.len(), width.max(lengths.len().min(1))];
    let count = memory::atom_count(&shape)?;
    if fields.len() == count {
        return Ok(Array::new(&shape, fields));
    }
    let (mut padded, mut fields, empty) = (memory::vec(count)?, fields.into_iter(), string(b"")?);
    for length in lengths {
        poll()?;
        padded.extend(fields.by_ref().take(length));
        padded.extend(std::iter::repeat_n(&empty, shape[1] - length).cloned());
    }
    Ok(Array::new(&shape, padded))
}

/// Each list of `y` is a line. A list of characters is one field.
pub fn write(x: &Array, y: &Array) -> Result<Array> {
    let (dialect, mut out) = (dialect(x)?, Vec::new());
    ensure!(y.ty() != Type::Sparse, Domain, "a sparse array must be made dense to be written");
    let width = y.shape().last().map_or(1, |&width| width);
    let step = if y.ty().is_character() { width.max(1) } else { 1 };
    let mut field = Vec::new();
    for index in (0..y.len()).step_by(step) {
        field.clear();
        let has_text = write_contents(&y.view(index, &[step]), &mut field)?;
        let needs_quotes = field.iter().any(|&byte| byte == dialect.separator || is_line_end(byte));
        match dialect.quotes {
            Some(quotes) if has_text || needs_quotes => write_quoted(&field, quotes, &mut out)?,
            None if needs_quotes => {
                let row = index / width + 1;
                fail!(Domain, "a field of row {row} needs quotes, for its separator or line end")
            }
            _ => append(&mut out, &field)?,
        }
        let is_last = (index + step).is_multiple_of(width);
        push(&mut out, if is_last { b'\n' } else { dialect.separator })?;
    }
    Ok(Array::list(out))
}

/// Appends all that is in `y`, a line for each row of a table, and tells whether any is text.
fn write_contents(y: &Array, out: &mut Vec<u8>) -> Result<bool> {
    if y.ty().is_character() && y.rank() <= 1 {
        return append(out, &unicode::utf8(y)?).map(|()| true);
    }
    let mut has_text = y.ty() == Type::Symbol;
    for index in 0..if y.is_empty() { 0 } else { y.tally() } {
        poll()?;
        if index > 0 {
            push(out, if y.rank() > 1 { b'\n' } else { b' ' })?;
        }
        match y.ty() {
            _ if y.rank() > 1 => has_text |= write_contents(&y.item(index), out)?,
            Type::Boxed => has_text |= stack::deeper(|| write_contents(&y.data()[index], out))?,
            Type::Symbol => append(out, &y.data::<Symbol>()[index].text())?,
            _ => numbers::write(y, index, out)?,
        }
    }
    Ok(has_text)
}
