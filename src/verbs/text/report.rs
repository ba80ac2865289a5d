//! Numbers formatted for reports (`8!:0`, `8!:1` and `8!:2`).
//!
//! A phrase for each column gives modifiers, then `width.places`: `m<(>n<)>c10.2`.

use crate::array::{Array, Type, product};
use crate::error::{Result, ensure, fail};
use crate::format::number::not_finite;
use crate::format::{decimal, padded, rows_of, unicode};
use crate::limits::memory;
use std::ops::RangeInclusive;

const MODIFIERS: &[u8] = b"clbdmnpqrs";
const MOST_PLACES: usize = 9;
/// Unless the places are given, a number outside this range has an exponent.
const PLAIN: RangeInclusive<f64> = 1e-9..=2e9;

#[derive(Default)]
struct Phrase {
    /// The text of each modifier that is present, in the order of [`MODIFIERS`].
    modifiers: [Option<Vec<u8>>; MODIFIERS.len()],
    /// Zero asks for the width of the widest.
    width: Option<usize>,
    places: Option<usize>,
}

/// `x 8!:0 y`: a box for each atom.
pub fn cells(x: &Array, y: &Array) -> Result<Array> {
    let y = &as_entries(y);
    let texts = texts(x, y, false)?;
    Array::collect(y.shape(), texts.into_iter().map(Array::list))
}

/// `x 8!:1 y`: a boxed table for each column.
pub fn columns(x: &Array, y: &Array) -> Result<Array> {
    let y = &as_table(y)?;
    let (texts, count) = (texts(x, y, true)?, y.shape()[1]);
    let column = |column| {
        let rows = memory::collect(texts.iter().skip(column).step_by(count).cloned())?;
        padded(&[rows.len()], &rows)
    };
    memory::try_collect((0..count).map(column)).map(Array::list)
}

/// `x 8!:2 y`: one table.
pub fn table(x: &Array, y: &Array) -> Result<Array> {
    let y = &as_table(y)?;
    let texts = texts(x, y, true)?;
    let rows = memory::collect(texts.chunks(y.shape()[1].max(1)).map(<[_]>::concat))?;
    padded(&y.shape()[..1], &rows)
}

/// An empty phrase for each column, so that each finds its own number of places.
pub fn blank_phrases(y: &Array) -> Result<Array> {
    let columns = if y.is_empty() { 1 } else { rows_of(as_entries(y).shape()).1 };
    Array::atom(b',').repeated(&[columns - 1])
}

/// Text is one entry.
fn as_entries(y: &Array) -> Array {
    if y.ty().is_character() { y.view(0, &[y.len()]).boxed() } else { y.clone() }
}

fn as_table(y: &Array) -> Result<Array> {
    let y = as_entries(y);
    ensure!(y.rank() <= 2, Rank, "a report is made from a table, not {}", y.description());
    let (frame, columns) = rows_of(y.shape());
    y.reshaped(&[product(frame), columns])
}

enum Entry {
    Number(f64),
    Text(Vec<u8>),
}

fn entries(y: &Array) -> Result<Vec<Entry>> {
    let entry = |contents: &Array| match contents.ty().is_character() || contents.is_empty() {
        true => {
            ensure!(
                contents.rank() <= 1,
                Rank,
                "an entry is a string, not {}",
                contents.description()
            );
            unicode::utf8(contents).map(Entry::Text)
        }
        false => contents.value().map(Entry::Number),
    };
    match y.as_slice::<Array>() {
        Some(boxes) => memory::try_collect(boxes.iter().map(entry)),
        None => memory::collect(y.values()?.iter().copied().map(Entry::Number)),
    }
}

/// The text of each atom. With `is_aligned`, those of a column are as wide as each other.
fn texts(x: &Array, y: &Array, is_aligned: bool) -> Result<Vec<Vec<u8>>> {
    let (phrases, columns) = (phrases(x)?, rows_of(y.shape()).1);
    let count = phrases.len();
    ensure!(count == 1 || count == columns, Length, "{count} phrases for {columns} columns");
    let entries = entries(y)?;
    let mut texts = memory::filled(Vec::new(), entries.len())?;
    for (first, phrase) in phrases.iter().enumerate() {
        let own = || entries.iter().skip(first).step_by(count);
        // Open numbers share their places, and each boxed one has its own.
        let most = || own().map(places_needed).max().filter(|_| y.contents().is_none());
        let shared = phrase.places.or_else(most);
        let spell = |entry| Ok(phrase.spell(entry, shared.unwrap_or_else(|| places_needed(entry))));
        let spelt = memory::try_collect(own().map(spell))?;
        let widest = spelt.iter().map(|text| unicode::width(text)).max().unwrap_or(0);
        let width = phrase.width.map(|width| if width == 0 { widest } else { width });
        for ((slot, text), entry) in
            texts.iter_mut().skip(first).step_by(count).zip(spelt).zip(own())
        {
            *slot = match width {
                Some(width) => phrase.fitted(text, width, matches!(entry, Entry::Text(_)))?,
                None => text,
            };
        }
    }
    for column in (0..columns.min(texts.len())).filter(|_| is_aligned) {
        let widest = texts[column..].iter().step_by(columns).map(|text| unicode::width(text)).max();
        for text in texts[column..].iter_mut().step_by(columns) {
            text.resize(text.len() + widest.unwrap_or(0) - unicode::width(text), b' ');
        }
    }
    Ok(texts)
}

/// A number's size as it is written, and its exponent if it has one.
fn split_exponent(number: f64) -> (f64, Option<i32>) {
    if number == 0.0 || PLAIN.contains(&number.abs()) {
        return (number.abs(), None);
    }
    let (digits, exponent) = decimal::significant(number.abs(), MOST_PLACES + 1);
    let whole = digits.iter().fold(0.0, |whole, digit| whole * 10.0 + f64::from(digit - b'0'));
    (whole / 10f64.powi(digits.len() as i32 - 1), Some(exponent))
}

/// A size to some places, with halves rounded up.
fn rounded(size: f64, places: usize) -> Vec<u8> {
    let scale = 10f64.powi(places as i32);
    let nearest = if size * scale < 1e15 { (size * scale + 0.5).floor() / scale } else { size };
    let mut text = Vec::with_capacity(32);
    decimal::write_fixed(&mut text, nearest, places);
    text
}

fn places_needed(entry: &Entry) -> usize {
    match entry {
        Entry::Number(number)
            if f64::from(*number as i32) == *number && number.abs() <= *PLAIN.end() =>
        {
            0
        }
        Entry::Number(number) if number.is_finite() => {
            let text = rounded(split_exponent(*number).0, MOST_PLACES);
            MOST_PLACES - text.iter().rev().take_while(|&&digit| digit == b'0').count()
        }
        _ => 0,
    }
}

fn phrases(x: &Array) -> Result<Vec<Phrase>> {
    ensure!(x.rank() <= 1, Rank, "the phrases are a list, not {}", x.description());
    let texts = match x.ty() {
        Type::Boxed if !x.is_empty() => memory::try_collect(x.data().iter().map(unicode::utf8))?,
        _ => {
            let mut is_quoted = false;
            let ends_phrase = |&byte: &u8| {
                is_quoted = byte == b'<' || is_quoted && byte != b'>';
                byte == b',' && !is_quoted
            };
            unicode::utf8(x)?.split(ends_phrase).map(<[u8]>::to_vec).collect()
        }
    };
    let read = |text: &Vec<u8>| match Phrase::read(text) {
        Some(phrase) => Ok(phrase),
        None => fail!(Domain, "'{}' is not a formatting phrase", String::from_utf8_lossy(text)),
    };
    texts.iter().map(read).collect()
}

impl Phrase {
    fn read(mut text: &[u8]) -> Option<Self> {
        let mut phrase = Self::default();
        while let Some(index) = MODIFIERS.iter().position(|letter| text.first() == Some(letter)) {
            let (own, rest): (&[u8], _) = match &text[1..] {
                [b'<', quoted @ ..] => {
                    let end = quoted.iter().position(|&byte| byte == b'>')?;
                    (&quoted[..end], &quoted[end + 1..])
                }
                rest => (b"", rest),
            };
            if phrase.modifiers[index].replace(own.to_vec()).is_some() {
                return None;
            }
            text = rest;
        }
        let number =
            |digits: &str| digits.parse::<usize>().ok().filter(|_| !digits.starts_with('+'));
        match std::str::from_utf8(text).ok()? {
            "" => {}
            numbers => match numbers.split_once('.') {
                None => phrase.places = Some(number(numbers)?),
                Some((width, "")) => {
                    (phrase.width, phrase.places) = (Some(number(width)?), Some(0))
                }
                Some((width, places)) => {
                    (phrase.width, phrase.places) = (Some(number(width)?), Some(number(places)?))
                }
            },
        }
        phrase.places.is_none_or(|places| places <= MOST_PLACES).then_some(phrase)
    }

    fn modifier(&self, letter: u8) -> Option<&[u8]> {
        self.modifiers[MODIFIERS.iter().position(|&known| known == letter)?].as_deref()
    }

    /// What `s<...>`, a list of pairs, puts in place of a character.
    fn substitute(&self, character: u8) -> u8 {
        let mut pairs = self.modifier(b's').unwrap_or_default().chunks_exact(2);
        pairs.find(|pair| pair[0] == character).map_or(character, |pair| pair[1])
    }

    fn spell(&self, entry: &Entry, places: usize) -> Vec<u8> {
        let number = match entry {
            Entry::Text(text) => return text.clone(),
            Entry::Number(number) => *number,
        };
        if let Some(text) = not_finite(number) {
            return self.modifier(b'd').unwrap_or(text).to_vec();
        }
        let (size, exponent) =
            if self.places.is_some() { (number.abs(), None) } else { split_exponent(number) };
        let mut digits = rounded(size, places);
        let is_zero = digits.iter().all(|&digit| digit <= b'0');
        if let Some(text) = self.modifier(b'b').filter(|_| is_zero) {
            return text.to_vec();
        }
        if self.modifier(b'c').is_some() {
            let whole = digits.iter().take_while(|digit| digit.is_ascii_digit()).count();
            (1..whole).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, b','));
        }
        digits.extend(exponent.map(|exponent| format!("e{exponent}")).unwrap_or_default().bytes());
        digits.iter_mut().for_each(|character| *character = self.substitute(*character));
        let minus = [self.substitute(b'-')];
        let (before, after) = match number < 0.0 && !is_zero {
            true if self.modifier(b'm').or(self.modifier(b'n')).is_none() => {
                (Some(&minus[..]), None)
            }
            true => (self.modifier(b'm'), self.modifier(b'n')),
            false => (self.modifier(b'p'), self.modifier(b'q')),
        };
        digits.splice(..0, before.unwrap_or_default().iter().copied());
        digits.extend_from_slice(after.unwrap_or_default());
        digits
    }

    /// A text in a field. A number that does not fit becomes stars.
    fn fitted(&self, text: Vec<u8>, width: usize, is_text: bool) -> Result<Vec<u8>> {
        let Some(room) = width.checked_sub(unicode::width(&text)) else {
            return if is_text { Ok(text) } else { memory::filled(self.substitute(b'*'), width) };
        };
        let background = self.modifier(b'r').filter(|text| !text.is_empty()).unwrap_or(b" ");
        let background = |start| background.iter().cycle().skip(start).take(room);
        let mut field = memory::vec(room.saturating_add(text.len()))?;
        if is_text || self.modifier(b'l').is_some() {
            field.extend(text.iter().chain(background(text.len())));
        } else {
            field.extend(background(0).chain(&text));
        }
        Ok(field)
    }
}
