//! The type of each column, and the decimal mark of the whole table.

use super::Table;
use super::cells::{self, MARKS};
use crate::array::Array;
use crate::error::{Result, fail};
use crate::foreign::data::numbers::{Number, Numbers};
use crate::foreign::data::{append, push, string};
use crate::limits::memory;
use foldhash::fast::FixedState;
use std::hash::BuildHasher;

/// How many cells decide whether a column is meant to be numbers.
const SAMPLE_CELLS: usize = 200;
const RECENT_STRINGS: usize = 1 << 12;
const FIX: &str = "give the option 'decimal';'.' or 'decimal';','";

/// The text of a column's cells, end to end.
#[derive(Clone, Default)]
pub struct Column {
    bytes: Vec<u8>,
    ends: Vec<u32>,
}

impl Column {
    #[inline]
    pub fn add(&mut self, cell: &[u8]) -> Result<()> {
        append(&mut self.bytes, cell)?;
        push(&mut self.ends, self.bytes.len() as u32)
    }

    pub fn is_blank(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn last(&self) -> &[u8] {
        &self.bytes[self.ends.iter().nth_back(1).map_or(0, |&end| end as usize)..]
    }

    #[inline]
    fn cells(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&end| &self.bytes[std::mem::replace(&mut start, end as usize)..end as usize])
    }

    /// The column as numbers, with `_.` for those that are missing, if it is nothing else.
    fn numbers(&self, mark: u8) -> Result<Option<Array>> {
        if self.cells().all(cells::is_missing) {
            return Ok(None);
        }
        let missing = |cell| cells::is_missing(cell).then_some(Number::Float(f64::NAN));
        Numbers::collect(
            self.cells().map(|cell| cells::number(cell, mark).or_else(|| missing(cell))),
        )
    }

    /// Columns repeat their strings, so a cell shares the array of a recent one that is the same.
    fn strings(&self) -> Result<Array> {
        let slots = self.ends.len().next_power_of_two().min(RECENT_STRINGS);
        let (mut recent, hasher) = (vec![(&b""[..], string(b"")?); slots], FixedState::default());
        let shared = self.cells().map(|cell| {
            let slot = &mut recent[hasher.hash_one(cell) as usize & (slots - 1)];
            if slot.0 != cell {
                *slot = (cell, string(cell)?);
            }
            Ok(slot.1.clone())
        });
        memory::try_collect(shared).map(Array::list)
    }

    /// The first row that is neither missing nor a number with this mark.
    fn first_misfit(&self, mark: u8) -> Option<usize> {
        self.cells()
            .position(|cell| cells::number(cell, mark).is_none() && !cells::is_missing(cell))
    }

    /// In a column that is mostly numbers, the first cell that is no number or code, and its row.
    fn first_stray(&self) -> Option<(usize, &[u8])> {
        let sample = || self.cells().filter(|cell| !cells::is_missing(cell)).take(SAMPLE_CELLS);
        if 3 * sample().filter(|cell| cells::is_number(cell)).count() <= 2 * sample().count() {
            return None;
        }
        self.cells().enumerate().find(|(_, cell)| {
            !(cell.iter().all(u8::is_ascii_digit)
                || cells::is_number(cell)
                || cells::is_missing(cell))
        })
    }

    /// The first row with a point or a comma.
    fn first_marked(&self) -> Option<usize> {
        let place = memchr::memchr2(MARKS[0], MARKS[1], &self.bytes)?;
        Some(self.ends.partition_point(|&end| end as usize <= place))
    }
}

/// A column and a row.
type Place = (usize, usize);

/// Each column as a list of numbers, or else of boxed strings.
pub fn typed(
    table: &Table,
    names: &[Array],
    stays_text: &[bool],
    decimal: Option<u8>,
) -> Result<Vec<Array>> {
    let mut readings = memory::vec(table.columns.len())?;
    let mut evidence = Evidence::default();
    for (index, column) in table.columns.iter().enumerate() {
        readings.push(match (decimal, column.first_marked()) {
            _ if stays_text[index] => [None, None],
            (None, Some(row)) => {
                let both = [column.numbers(MARKS[0])?, column.numbers(MARKS[1])?];
                evidence.weigh(column, (index, row), both.each_ref().map(Option::is_some));
                both
            }
            _ => column.numbers(decimal.unwrap_or(b'.')).map(|only| [only.clone(), only])?,
        });
    }
    let mark = evidence.verdict(table)?;
    memory::try_collect(table.columns.iter().enumerate().map(|(index, column)| {
        if let Some(numbers) = readings[index][mark].take() {
            return Ok(numbers);
        }
        if !stays_text[index] && let Some((row, cell)) = column.first_stray() {
            let (line, cell, name) = (table.line(row), String::from_utf8_lossy(cell), names[index].text()?);
            fail!(Domain, "line {line} has {cell:.40} among numbers; mend it, or give the option 'text';'{name}'");
        }
        column.strings()
    }))
}

/// What the numbers of a table say of its decimal mark.
#[derive(Default)]
struct Evidence {
    /// For each mark, a number that makes sense only with it.
    proofs: [Option<Place>; 2],
    /// Numbers that have a different value with each mark.
    doubts: Vec<Place>,
}

impl Evidence {
    fn weigh(&mut self, column: &Column, (index, first_marked): Place, fits: [bool; 2]) {
        let is_numeric =
            || column.cells().all(|cell| cells::is_number(cell) || cells::is_missing(cell));
        if fits == [true; 2] {
            self.doubts.push((index, first_marked));
        } else if fits.contains(&true) || is_numeric() {
            for (mark, other) in [(0, 1), (1, 0)] {
                if !fits[other] && self.proofs[mark].is_none() {
                    self.proofs[mark] = column.first_misfit(MARKS[other]).map(|row| (index, row));
                }
            }
        }
    }

    /// The index of the table's mark in [`MARKS`].
    fn verdict(&self, table: &Table) -> Result<usize> {
        let cell =
            |(column, row): Place| table.columns[column].cells().nth(row).unwrap_or_default();
        let shown = |place: Place| {
            format!("line {} has {:.40}", table.line(place.1), String::from_utf8_lossy(cell(place)))
        };
        // Between commas a point is a decimal point, unless something says otherwise.
        let is_open = |&&(column, _): &&Place| {
            table.separator != b',' || table.columns[column].bytes.contains(&b',')
        };
        match (self.proofs, self.doubts.iter().find(is_open)) {
            ([Some(point), Some(comma)], _) => fail!(
                Domain,
                "{} and {}, so the decimal mark is unclear; {FIX}",
                shown(point),
                shown(comma)
            ),
            ([None, Some(_)], _) => Ok(1),
            ([None, None], Some(&place)) => {
                fail!(Domain, "{}, which may have a fraction or thousands; {FIX}", shown(place))
            }
            _ => Ok(0),
        }
    }
}
