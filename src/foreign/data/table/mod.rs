//! `readtable`: a file as people save it, as names and typed columns.

mod cells;
mod columns;
mod layout;
mod options;

use super::records::{Dialect, Records};
use super::{decoded, line_at, push, string};
use crate::array::Array;
use crate::error::{Result, ensure, fail};
use crate::foreign::bytes;
use crate::limits::memory;
use cells::trimmed;
use columns::Column;
use options::Options;

const MAX_COLUMNS: usize = 1 << 20;
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// The cells of a file, still as text.
struct Table<'a> {
    text: &'a [u8],
    separator: u8,
    columns: Vec<Column>,
    /// Where each row starts in the text.
    starts: Vec<u32>,
}

impl Table<'_> {
    fn line(&self, row: usize) -> usize {
        line_at(self.text, self.starts[row] as usize)
    }

    /// A total that is taken for data doubles every sum.
    fn check_for_total(&self) -> Result<()> {
        let mut cells = self.columns.iter().map(Column::last).filter(|cell| !cell.is_empty());
        let label = cells.next().unwrap_or_default();
        let label = label.strip_suffix(b":").unwrap_or(label);
        let is_total = TOTALS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(label));
        ensure!(
            !is_total || !cells.any(cells::is_number),
            Domain,
            "line {} looks like a total; give the option 'footer';1 to drop it or 'footer';0 to keep it",
            self.line(self.starts.len() - 1)
        );
        Ok(())
    }
}

/// A row of names over a row of columns.
pub fn read(x: &Array, y: &Array) -> Result<Array> {
    let (options, bytes) = (Options::read(x)?, bytes(y)?);
    let text = decoded(&bytes)?;
    let text = layout::without_footer(&text, options.footer.unwrap_or(0));
    let (separator, preamble) = layout::separator(text, &options)?;
    let text = dialect(separator).mended(text)?;
    let shape = layout::find(&text, separator, preamble, &options)?;
    let table = gather(&text, separator, &shape)?;
    if options.footer.is_none() {
        table.check_for_total()?;
    }

    let mut names = memory::vec(2 * table.columns.len())?;
    for index in 0..table.columns.len() {
        names.push(match &shape.header {
            Some(header) => string(header.get(index).map_or(b"", trimmed))?,
            None => Array::string((index + 1).to_string()),
        });
    }
    let values = columns::typed(&table, &names, &options.text_columns(&names)?, options.decimal)?;
    // Spreadsheets save the unused columns around a table.
    let is_used = |&index: &usize| {
        shape.header.is_some() && !names[index].is_empty() || !table.columns[index].is_blank()
    };
    let used: Vec<_> = (0..names.len()).filter(is_used).collect();
    let rows = [&names, &values].map(|row| used.iter().map(|&index| row[index].clone()));
    Array::collect(&[2, used.len()], rows.into_iter().flatten())
}

fn dialect(separator: u8) -> Dialect {
    Dialect { separator, quotes: Some([b'"'; 2]) }
}

fn gather<'a>(text: &'a [u8], separator: u8, shape: &layout::Shape) -> Result<Table<'a>> {
    let width = shape.width;
    ensure!(width <= MAX_COLUMNS, Limit, "a table has {MAX_COLUMNS} columns at most, not {width}");
    let mut columns = memory::filled(Column::default(), width)?;
    let (mut records, mut starts) = (Records::new(&text[shape.body..], dialect(separator)), vec![]);
    while records.advance()? {
        let (fields, start) = (records.fields(), shape.body + records.start);
        let is_comment = records.has_comment_mark() && fields.len() < width;
        if is_comment || fields.iter().all(|field| trimmed(field).is_empty()) {
            continue;
        }
        let count = fields.len();
        if count < width || count > width && layout::used_length(fields) > width {
            let (line, first) = (line_at(text, start), line_at(text, shape.first_row));
            let noun = if count == 1 { "field" } else { "fields" };
            fail!(Length, "line {line} has {count} {noun}, and line {first} has {width}");
        }
        let is_header =
            |header: &csv::ByteRecord| header.as_slice() == fields.as_slice() && header == fields;
        if width > 1 && shape.header.as_ref().is_some_and(is_header) {
            fail!(Domain, "line {} repeats the header", line_at(text, start));
        }
        for (column, field) in columns.iter_mut().zip(fields) {
            column.add(trimmed(field))?;
        }
        push(&mut starts, start as u32)?;
    }
    Ok(Table { text, separator, columns, starts })
}
