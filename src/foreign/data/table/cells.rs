//! One cell of a table: is it missing, or a number as people write them?

use crate::foreign::data::numbers::Number;
use smallvec::SmallVec;

pub const MARKS: [u8; 2] = [b'.', b','];
const MISSING: [&str; 9] = ["", "NA", "N/A", "#N/A", "NaN", "null", "None", "-", "_."];
/// What may part thousands, beside the mark that is not the decimal one.
const GROUPERS: [&str; 6] = [" ", "'", "\u{2019}", "\u{a0}", "\u{2009}", "\u{202f}"];
const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

#[inline]
pub fn trimmed(mut cell: &[u8]) -> &[u8] {
    loop {
        cell = cell.trim_ascii();
        match cell.strip_prefix(NO_BREAK_SPACE).or_else(|| cell.strip_suffix(NO_BREAK_SPACE)) {
            Some(rest) => cell = rest,
            None => return cell,
        }
    }
}

pub fn is_missing(cell: &[u8]) -> bool {
    MISSING.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell))
}

/// Whether the cell is a number with either decimal mark.
pub fn is_number(cell: &[u8]) -> bool {
    MARKS.iter().any(|&mark| number(trimmed(cell), mark).is_some())
}

/// The number in a cell. One with a leading zero is a code, which would lose that zero.
#[inline]
pub fn number(cell: &[u8], mark: u8) -> Option<Number> {
    if matches!(cell, [b'0', b'0'..=b'9', ..] | [b'+', b'0', b'0'..=b'9', ..]) {
        return None;
    }
    let is_plain = mark == b'.' || !cell.contains(&b'.');
    is_plain.then(|| Number::read(cell)).flatten().or_else(|| respelled(cell, mark))
}

/// A number with a decimal comma, groups of thousands, or an accountant's or a printer's minus.
fn respelled(cell: &[u8], mark: u8) -> Option<Number> {
    let (is_negative, mut rest) = match cell {
        [b'-' | b'_', rest @ ..] | [0xe2, 0x88, 0x92, rest @ ..] => (true, rest),
        [b'(', rest @ .., b')'] | [rest @ .., b'-'] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    };
    if rest.eq_ignore_ascii_case(b"inf") || rest.eq_ignore_ascii_case(b"infinity") {
        return Some(Number::Float(if is_negative { f64::NEG_INFINITY } else { f64::INFINITY }));
    }
    let mut plain = SmallVec::<[u8; 32]>::from_slice(if is_negative { b"-" } else { b"+" });
    let count_digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let first = count_digits(rest);
    let can_group = (1..=3).contains(&first) && rest[0] != b'0';
    plain.extend_from_slice(&rest[..first]);
    rest = &rest[first..];
    if can_group && rest.first().is_some_and(|&byte| byte != mark) {
        let mut groupers = [".", ","].iter().chain(&GROUPERS).map(|grouper| grouper.as_bytes());
        let grouper = groupers.find(|grouper| rest.starts_with(grouper));
        while let Some(group) = grouper.and_then(|grouper| rest.strip_prefix(grouper)) {
            (count_digits(group) == 3).then(|| plain.extend_from_slice(&group[..3]))?;
            rest = &group[3..];
        }
    }
    if rest.first() == Some(&mark) {
        plain.push(b'.');
        rest = &rest[1..];
    } else if !matches!(rest, [] | [b'e' | b'E', ..]) {
        return None;
    }
    plain.extend_from_slice(rest);
    Number::read(&plain)
}
