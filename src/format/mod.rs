//! Nouns as text.
//!
//! [`characters`] is `": y`, and [`display`] is that array as the lines that a console prints.

mod abridge;
mod boxes;
pub mod colour;
pub mod decimal;
pub mod noun_phrase;
pub mod number;
pub mod report;
mod sparse;
mod table;
pub mod unicode;

pub use abridge::abridged;

use crate::array::{Array, Type, joined, product};
use crate::error::Result;
use crate::limits::{memory, poll};

/// The bytes that stand for line-drawing characters, in the order of `9!:6`.
const LINE_BYTES: [u8; 11] = [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26];
const LINES: [&str; 11] = ["┌", "┬", "┐", "├", "┼", "┤", "└", "┴", "┘", "│", "─"];

/// The settings that shape a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    /// The significant digits of a float (`9!:10`).
    pub precision: usize,
    /// Three rows of three junctions, then the upright and the level line (`9!:6`).
    pub box_characters: [u8; 11],
    /// Where contents sit in a box, down and across: 0 first, 1 centred, 2 last (`9!:16`).
    pub alignment: [u8; 2],
}

impl Style {
    /// The box characters of `--ascii`.
    pub const ASCII_BOXES: [u8; 11] = *b"+++++++++|-";
}

impl Default for Style {
    fn default() -> Self {
        Self { precision: 6, box_characters: LINE_BYTES, alignment: [0, 0] }
    }
}

/// `": y`: bytes of UTF-8, with a row for each row of the display.
pub fn characters(y: &Array, style: &Style) -> Result<Array> {
    if let Some(parts) = y.as_sparse() {
        return sparse::characters(parts, style);
    }
    match y.ty() {
        Type::Char => Ok(y.clone()),
        _ if y.is_empty() => Array::fills(Type::Char, y.shape()),
        Type::Char16 | Type::Char32 => {
            let (frame, length) = rows_of(y.shape());
            let row = |index| unicode::utf8(&y.view(index * length, &[length]));
            padded(frame, &memory::try_collect((0..product(frame)).map(row))?)
        }
        Type::Boxed => boxes::draw(y, style),
        _ => table::columns(y, style),
    }
}

/// What a console prints for a noun. Each line ends with a line feed.
pub fn display(y: &Array, style: &Style) -> Result<Vec<u8>> {
    let text = characters(y, style)?;
    let (frame, length) = rows_of(text.shape());
    let mut out = memory::vec(text.len().saturating_add(height(frame)))?;
    for row in 0..product(frame) {
        poll()?;
        out.extend(std::iter::repeat_n(b'\n', blank_lines_before(frame, row)));
        print_row(&mut out, &text.data()[row * length..][..length])?;
        out.push(b'\n');
    }
    Ok(out)
}

/// Draws the line bytes, drops NUL, and ends a line at CR as at LF.
fn print_row(out: &mut Vec<u8>, row: &[u8]) -> Result<()> {
    let special = row.iter().filter(|&&byte| byte < 27).count();
    memory::reserve(out, row.len() + 2 * special + memory::MAX_RANK)?;
    if special == 0 {
        out.extend_from_slice(row);
        return Ok(());
    }
    for (at, &byte) in row.iter().enumerate() {
        match byte {
            0 => {}
            b'\r' if row.get(at + 1) == Some(&b'\n') => {}
            b'\r' => out.push(b'\n'),
            16..=26 => out.extend_from_slice(LINES[usize::from(byte - 16)].as_bytes()),
            _ => out.push(byte),
        }
    }
    Ok(())
}

/// The frame of an array's rows, and their length. An atom is one row of one.
pub fn rows_of(shape: &[usize]) -> (&[usize], usize) {
    shape.split_last().map_or((&[], 1), |(&length, frame)| (frame, length))
}

/// One blank line parts tables, two part arrays of tables, and so on.
fn blank_lines_before(frame: &[usize], row: usize) -> usize {
    let starts_cell = |axis: &usize| row.is_multiple_of(product(&frame[*axis..]));
    if row == 0 { 0 } else { (1..frame.len()).filter(starts_cell).count() }
}

/// The lines that a frame of rows takes, blank ones included.
fn height(frame: &[usize]) -> usize {
    let gaps = (1..frame.len()).map(|axes| product(&frame[..axes]).saturating_sub(1));
    if frame.contains(&0) { 0 } else { gaps.fold(product(frame), usize::saturating_add) }
}

/// Rows of bytes as one array, padded with blanks.
pub fn padded(frame: &[usize], rows: &[Vec<u8>]) -> Result<Array> {
    let length = rows.iter().map(Vec::len).max().unwrap_or(0);
    let shape = joined(frame, &[length]);
    let mut bytes = memory::vec(memory::atom_count(&shape)?)?;
    for row in rows {
        bytes.extend_from_slice(row);
        pad(&mut bytes, length - row.len());
    }
    Ok(Array::new(&shape, bytes))
}

#[inline]
pub fn pad(out: &mut Vec<u8>, blanks: usize) {
    out.resize(out.len() + blanks, b' ');
}
