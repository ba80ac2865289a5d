//! The separator, the title and the header of a table, found from its first rows.

use super::cells::{self, is_number, trimmed};
use super::dialect;
use super::options::Options;
use crate::error::{Result, ensure, fail};
use crate::foreign::data::line_at;
use crate::foreign::data::records::{Records, is_line_end};
use csv::ByteRecord;
use std::cmp::Reverse;
use std::ops::RangeInclusive;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The separator of a table of one column: no text holds it.
const NO_SEPARATOR: u8 = 0;
const SAMPLE_ROWS: usize = 200;
/// How much of the text is tried with each separator, up to the end of a line.
const SAMPLE_BYTES: usize = 1 << 18;
/// Whole numbers that often name columns.
const YEARS: RangeInclusive<u32> = 1900..=2100;

pub struct Shape {
    pub width: usize,
    pub header: Option<ByteRecord>,
    /// Where the header, or else the data, starts in the text.
    pub first_row: usize,
    /// Where the data starts.
    pub body: usize,
}

/// One of the first records that are not blank.
struct Row {
    fields: ByteRecord,
    start: usize,
    follows_blank: bool,
    has_comment_mark: bool,
}

impl Row {
    fn has_numbers(&self) -> bool {
        self.fields.iter().any(is_number)
    }

    fn cell(&self, column: usize) -> &[u8] {
        self.fields.get(column).map_or(b"", trimmed)
    }
}

/// The number of fields up to the last that is not blank.
pub fn used_length(fields: &ByteRecord) -> usize {
    fields.iter().rposition(|field| !trimmed(field).is_empty()).map_or(0, |last| last + 1)
}

fn sample(text: &[u8], start: usize, separator: u8) -> Result<Vec<Row>> {
    let (mut records, mut rows) = (Records::new(&text[start..], dialect(separator)), Vec::new());
    let mut follows_blank = false;
    while rows.len() < SAMPLE_ROWS
        && (rows.len() < 3 || records.start < SAMPLE_BYTES)
        && records.advance()?
    {
        let is_blank = used_length(records.fields()) == 0;
        if !is_blank {
            rows.push(Row {
                fields: records.fields().clone(),
                start: start + records.start,
                follows_blank: follows_blank || records.empty_lines_before() > 0,
                has_comment_mark: records.has_comment_mark(),
            });
        }
        follows_blank = is_blank;
    }
    Ok(rows)
}

/// Where the line after the one that holds `place` starts.
fn next_line(text: &[u8], place: usize) -> usize {
    let Some(length) = text[place..].iter().position(|&byte| is_line_end(byte)) else {
        return text.len();
    };
    place + length + 1 + usize::from(text[place + length..].starts_with(b"\r\n"))
}

fn after_lines(text: &[u8], count: usize) -> usize {
    (0..count.min(text.len())).fold(0, |place, _| next_line(text, place))
}

/// The text without its last lines.
pub fn without_footer(text: &[u8], lines: usize) -> &[u8] {
    let mut rest = if lines == 0 { text } else { text.trim_ascii_end() };
    for _ in 0..lines.min(text.len()) {
        let end = rest.iter().rposition(|&byte| is_line_end(byte)).unwrap_or(0);
        rest = &rest[..end - usize::from(rest[..end].ends_with(b"\r") && rest[end] == b'\n')];
    }
    rest
}

/// The separator, and the number of lines that are known to be above the table.
pub fn separator(text: &[u8], options: &Options) -> Result<(u8, usize)> {
    let first_line = &text[..next_line(text, 0)];
    let declared = match first_line.strip_prefix(b"\"").unwrap_or(first_line) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, rest @ ..]
            if !is_line_end(*separator)
                && *separator != b'"'
                && rest.iter().all(|byte| byte == separator || b"\" \r\n".contains(byte)) =>
        {
            Some(*separator)
        }
        _ => None,
    };
    let preamble = options.skip.unwrap_or(0).max(declared.is_some().into());
    match options.separator.or(declared) {
        Some(separator) => Ok((separator, preamble)),
        None => Ok((likeliest_separator(text, preamble, options)?, preamble)),
    }
}

/// The separator that gives the most rows one width, and leaves the fewest others within cells.
fn likeliest_separator(text: &[u8], preamble: usize, options: &Options) -> Result<u8> {
    let start = after_lines(text, preamble);
    let head = &text[start..next_line(text, text.len().min(start + SAMPLE_BYTES))];
    let line = |place| preamble + line_at(head, place);
    let first = head.iter().position(|byte| !byte.is_ascii_whitespace()).unwrap_or(0);
    let mut candidates = Vec::new();
    for separator in SEPARATORS {
        let rows = sample(&dialect(separator).mended(head)?, 0, separator)?;
        let Some((count, width)) = usual_width(&rows) else { continue };
        let table = || rows.iter().skip_while(|row| row.fields.len() == 1);
        let split = table().filter(|row| row.fields.len() > 1).count();
        if rows[0].fields.len() > 1 || count > 1 && 2 * split > table().count() {
            let is_unsplit = |cell: &&[u8]| {
                cell.iter().any(|byte| SEPARATORS.contains(byte)) && !is_number(cell)
            };
            let unsplit = table().flat_map(|row| &row.fields).filter(is_unsplit).count();
            candidates.push((Reverse(count), unsplit, separator, width));
        }
    }
    candidates.sort_unstable();
    match candidates[..] {
        [] => Ok(NO_SEPARATOR),
        [(count, unsplit, one, _), (rival_count, rival_unsplit, other, _), ..]
            if (count, unsplit) == (rival_count, rival_unsplit) =>
        {
            let (line, one, other) = (line(first), char::from(one), char::from(other));
            fail!(
                Domain,
                "from line {line} on, {one:?} and {other:?} both part the fields; give the option 'separator'"
            )
        }
        [(_, _, b',', 2)] if options.decimal != Some(b'.') && is_one_column(head)? => {
            ensure!(
                options.decimal.is_some(),
                Domain,
                "the commas below line {} may part fields or mark decimals; give the option 'separator';',' or 'decimal';','",
                line(first)
            );
            Ok(NO_SEPARATOR)
        }
        [(_, _, separator, _), ..] => Ok(separator),
    }
}

/// Whether the text could be one name over numbers with decimal commas.
fn is_one_column(head: &[u8]) -> Result<bool> {
    let rows = sample(head, 0, NO_SEPARATOR)?;
    let is_decimal =
        |row: &Row| cells::number(row.cell(0), b',').is_some() || cells::is_missing(row.cell(0));
    Ok(rows
        .split_first()
        .is_some_and(|(name, rest)| !name.cell(0).contains(&b',') && rest.iter().all(is_decimal)))
}

/// How many rows have the commonest number of fields above one, and that number.
fn usual_width(rows: &[Row]) -> Option<(usize, usize)> {
    let widths = || rows.iter().map(|row| row.fields.len()).filter(|&width| width > 1);
    widths().map(|width| (widths().filter(|&other| other == width).count(), width)).max()
}

pub fn find(text: &[u8], separator: u8, preamble: usize, options: &Options) -> Result<Shape> {
    let rows = sample(text, after_lines(text, preamble), separator)?;
    let rows = &rows[if options.skip.is_some() { 0 } else { title_length(&rows) }..];
    let Some((first, rest)) = rows.split_first() else {
        fail!(Domain, "there is no table: the text has no rows")
    };
    let has_header = match options.header {
        Some(has_header) => has_header,
        None => is_header(first, rest, text)?,
    };
    // A separator may end the first row and no other.
    let width = first.fields.len();
    let width = usual_width(rest)
        .map_or(width, |(_, usual)| usual.clamp(used_length(&first.fields), width));
    let body =
        if has_header { rest.first().map_or(text.len(), |row| row.start) } else { first.start };
    Ok(Shape {
        width,
        header: has_header.then(|| first.fields.clone()),
        first_row: first.start,
        body,
    })
}

/// The number of rows above the table: comments, lone phrases, and whatever is above a clear header.
fn title_length(rows: &[Row]) -> usize {
    let Some((_, width)) = usual_width(rows) else {
        return rows.iter().take_while(|row| row.cell(0).starts_with(b"# ")).count();
    };
    let usual = rows.iter().filter(|row| row.fields.len() == width);
    let used = usual.map(|row| used_length(&row.fields)).max().unwrap_or(width);
    let full = rows.iter().position(|row| used_length(&row.fields) >= used).unwrap_or(0);
    let (header, below) = (&rows[full], &rows[full + 1..]);
    let names_numbers = (0..used).any(|column| is_name_of_numbers(header, below, column));
    let is_set_apart = header.follows_blank && !header.has_numbers() && !below.is_empty();
    if names_numbers || is_set_apart {
        return full;
    }
    let is_title = |row: &&Row| {
        let is_phrase = used_length(&row.fields) == 1 && !row.has_numbers();
        let is_narrow = row.fields.len() < width;
        row.has_comment_mark && is_narrow || is_phrase && (is_narrow || !header.has_numbers())
    };
    rows[..full].iter().take_while(is_title).count()
}

/// Whether a row has text in a column where the rows below have only numbers.
fn is_name_of_numbers(row: &Row, below: &[Row], column: usize) -> bool {
    let name = row.cell(column);
    let values = below.iter().map(|row| row.cell(column)).filter(|cell| !cells::is_missing(cell));
    let mut values = values.peekable();
    !cells::is_missing(name) && !is_number(name) && values.peek().is_some() && values.all(is_number)
}

fn is_header(first: &Row, rest: &[Row], text: &[u8]) -> Result<bool> {
    let mut columns = 0..first.fields.len();
    if !first.has_numbers() || columns.any(|column| is_name_of_numbers(first, rest, column)) {
        return Ok(true);
    }
    let is_year = |cell: &[u8]| {
        str::from_utf8(trimmed(cell))
            .is_ok_and(|cell| cell.parse().is_ok_and(|year| YEARS.contains(&year)))
    };
    let has_corner = first.cell(0).is_empty() && rest.iter().any(|row| !row.cell(0).is_empty());
    ensure!(
        !has_corner && !first.fields.iter().filter(|cell| is_number(cell)).all(is_year),
        Domain,
        "line {} may be names or data; give the option 'header';1 or 'header';0",
        line_at(text, first.start)
    );
    Ok(false)
}
