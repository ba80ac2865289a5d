//! Numbers read from text, with a default for what is not one.
//!
//! The text is cut into pieces between fields or rows. The fields of each are counted, and then
//! all cores read them into place: as integers, eight digits at a step, or failing that as exact,
//! real or complex numbers, whichever first takes them all.

use crate::array::{Array, Element, Shape, Type, joined, product};
use crate::error::{ErrorKind, Result, ensure};
use crate::format::rows_of;
use crate::kernel::{compress::for_each_mark, parallel, vector::vectorized};
use crate::limits::{memory, poll};
use crate::number::{Complex, Extended, Rational};
use crate::syntax::literal;
use smallvec::SmallVec;

/// The bytes that one task reads.
const PIECE: usize = 1 << 16;
const SHORT_LINE: usize = 128;

/// `x ". y`. Takes any frame of `y`.
pub fn numbers(x: &Array, y: &Array) -> Result<Array> {
    ensure!(x.is_atom(), Rank, "the default is an atom, not {}", x.description());
    ensure!(x.ty().is_numeric(), Domain, "the default is a number, not {}", x.description());
    let text = y.values::<u8>()?;
    let result = match (y.rank() <= 1)
        .then(|| lone_number(&text).or_else(|| few_integers(&text, x)))
        .flatten()
    {
        Some(number) => number,
        None => Fields::new(&text, y.shape())?.read_as_needed(x)?,
    };
    // A long number whose reading was interrupted has been taken for no number.
    poll()?;
    let least = if x.ty().is_exact() { Type::Float } else { x.ty() };
    match result.ty() {
        Type::Integer
            if least == Type::Boolean && result.data::<i64>().iter().all(|a| a & !1 == 0) =>
        {
            result.map(|&atom: &i64| atom == 1)
        }
        _ if result.is_empty() => result.cast(least),
        ty if ty.is_exact() => Ok(result),
        ty if x.ty().is_exact() || least == Type::Complex => result.cast(ty.max(least)),
        _ => Ok(result),
    }
}

/// `"."0 y`, if `y` is all digits.
pub fn digits(y: &Array) -> Option<Result<Array>> {
    let text = y.as_slice::<u8>().filter(|text| text.iter().all(u8::is_ascii_digit))?;
    Some(match text.iter().max()? {
        b'0' | b'1' => y.map(|&digit: &u8| digit == b'1'),
        _ => y.map(|&digit: &u8| i64::from(digit - b'0')),
    })
}

/// A text that is one integer, or one float with a fraction.
#[inline]
fn lone_number(text: &[u8]) -> Option<Array> {
    if text.iter().any(|&byte| is_blank(byte)) {
        return None;
    }
    let fraction = || real_at(text).filter(|&real| real.abs() < 1e15 && !is_whole(real));
    integer_at(text).map(Array::atom).or_else(|| fraction().map(Array::atom))
}

/// A line of several integers and words, which is too short to repay being cut into pieces.
fn few_integers(text: &[u8], default: &Array) -> Option<Array> {
    let (mut integers, mut count, fallback) = ([0; SHORT_LINE / 2], 0, default.as_integer());
    let fields = text.split(|&byte| is_blank(byte)).filter(|field| !field.is_empty());
    for field in (text.len() <= SHORT_LINE).then_some(fields)? {
        integers[count] = integer_at(field).or_else(|| fallback.filter(|_| is_word(field)))?;
        count += 1;
    }
    Array::from_slice(&[count], &integers[..count]).ok().filter(|_| count > 1)
}

/// Whether a field starts with a letter, and is not infinity or NaN by name.
fn is_word(field: &[u8]) -> bool {
    field[0].is_ascii_alphabetic() && real_at(field).is_none()
}

#[inline(always)]
fn is_whole(real: f64) -> bool {
    real == real as i64 as f64 && real < i64::MAX as f64
}

#[inline(always)]
fn is_blank(byte: u8) -> bool {
    (byte == b' ') | (byte == b'\t')
}

/// Whether a field starts at each byte but the first.
#[inline(always)]
fn later_starts(text: &[u8]) -> impl Iterator<Item = bool> {
    let later = text.get(1..).unwrap_or_default();
    text.iter().zip(later).map(|(&before, &byte)| is_blank(before) & !is_blank(byte))
}

fn count_fields(text: &[u8]) -> usize {
    let later = vectorized!(later_starts(text).map(u32::from).sum::<u32>());
    usize::from(!is_blank(text[0])) + later as usize
}

/// A text cut into pieces, with the shape of its numbers.
struct Fields<'a> {
    text: &'a [u8],
    /// Each piece, and how many numbers it gives.
    pieces: SmallVec<[(&'a [u8], usize); 1]>,
    /// For a table, the length of a row and how many numbers it gives.
    rows: Option<(usize, usize)>,
    shape: Shape,
}

impl<'a> Fields<'a> {
    fn new(text: &'a [u8], shape: &[usize]) -> Result<Self> {
        let (frame, length) = rows_of(shape);
        let mut pieces = SmallVec::new();
        let mut rows = None;
        let columns = if product(frame) > 1 && length > 0 {
            let columns = text.chunks(length).map(count_fields).max().unwrap_or(0);
            let runs = text.chunks(PIECE.next_multiple_of(length));
            pieces.extend(runs.map(|run| (run, run.len() / length * columns)));
            rows = Some((length, columns));
            columns
        } else {
            let mut rest = text;
            while !rest.is_empty() {
                let end = (PIECE..rest.len()).find(|&at| is_blank(rest[at])).unwrap_or(rest.len());
                pieces.push((&rest[..end], count_fields(&rest[..end])));
                rest = &rest[end..];
            }
            pieces.iter().map(|&(_, count)| count).sum()
        };
        let shape = joined(frame, &[columns][..usize::from(columns != 1)]);
        Ok(Self { text, pieces, rows, shape })
    }

    /// The numbers, in the lowest type that holds them, from integer up.
    fn read_as_needed(&self, default: &Array) -> Result<Array> {
        let fallback = default.as_integer();
        let unusual = by_field(|field| {
            let spelt = respelt(field);
            let is_number = || any_number(field).is_some() || literal::extended(&spelt).is_some();
            let value = literal::integer(&spelt).or_else(|| literal::based_integer(&spelt));
            value.or_else(|| fallback.filter(|_| !is_number()))
        });
        let integer = |text: &[u8]| integer_at(text).or_else(|| unusual(text));
        if let Some(integers) = self.read(fallback, integer)? {
            return Ok(integers);
        }
        if memchr::memchr2(b'x', b'r', self.text).is_some() {
            let padding = default.value::<Extended>().ok();
            let extended = by_field(|field| literal::extended(&respelt(field)));
            if let Some(integers) = self.read(padding, extended)? {
                return Ok(integers);
            }
            let padding = default.value::<Rational>().ok();
            let rational = by_field(|field| literal::rational(&respelt(field)));
            if let Some(fractions) = self.read(padding, rational)? {
                return Ok(fractions);
            }
        }
        let default = default.value::<Complex>()?;
        let as_real = |number: Complex| (number.im == 0.0).then_some(number.re);
        let real = |text: &[u8]| {
            real_at(text)
                .or_else(|| by_field(|field| as_real(any_number(field).unwrap_or(default)))(text))
        };
        match self.read(as_real(default), real)? {
            Some(reals) if reals.data().iter().all(|&a: &f64| is_whole(a)) => {
                reals.map(|&atom: &f64| atom as i64)
            }
            Some(reals) => Ok(reals),
            None => {
                let complex = by_field(|field| any_number(field).or(Some(default)));
                Ok(self.read(Some(default), complex)?.expect("every field has a complex value"))
            }
        }
    }

    /// All the numbers, unless `number_at` refuses one or a short row finds no `padding`.
    /// `number_at` gives the value of the field that starts a text.
    fn read<T: Element + Send + Sync>(
        &self,
        padding: Option<T>,
        number_at: impl Fn(&[u8]) -> Option<T> + Sync,
    ) -> Result<Option<Array>> {
        let read_piece = |(text, slots): (&[u8], &mut [T])| {
            let (length, columns) = self.rows.unwrap_or((text.len(), slots.len()));
            let mut starts = memory::vec(text.len())?;
            starts.push(false);
            vectorized!(starts.extend(later_starts(text)));
            let rows = text.chunks(length).zip(starts.chunks_mut(length));
            let mut is_read = true;
            for ((row, starts), slots) in rows.zip(slots.chunks_mut(columns.max(1))) {
                starts[0] = !is_blank(row[0]);
                let mut slots = slots.iter_mut();
                // With the starts known, reading one field does not wait for the last.
                vectorized!(for_each_mark(
                    starts,
                    #[inline(always)]
                    |at| {
                        match (is_read.then(|| number_at(&row[at..])), slots.next()) {
                            (Some(Some(number)), Some(slot)) => *slot = number,
                            _ => is_read = false,
                        }
                    }
                ));
                is_read &=
                    slots.all(|slot| padding.clone().map(|padding| *slot = padding).is_some());
            }
            if is_read { Ok(()) } else { Err(ErrorKind::IllFormedNumber.into()) }
        };
        let mut atoms = memory::filled(T::fill(), product(&self.shape))?;
        let mut rest = &mut atoms[..];
        let tasks = self
            .pieces
            .iter()
            .filter_map(|&(text, count)| Some((text, rest.split_off_mut(..count)?)));
        match parallel::for_each(tasks.collect(), &read_piece) {
            Ok(()) => Ok(Some(Array::new(&self.shape, atoms))),
            Err(error) if error.kind() == ErrorKind::IllFormedNumber => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// Makes a reader of a field into a reader of the text that starts with it.
fn by_field<T>(read: impl Fn(&[u8]) -> Option<T>) -> impl Fn(&[u8]) -> Option<T> {
    #[inline(never)]
    move |text| read(text.split(|&byte| is_blank(byte)).next()?)
}

#[inline(always)]
fn ends_field(text: &[u8], at: usize) -> bool {
    text.get(at).is_none_or(|&byte| is_blank(byte))
}

/// A field of at most 18 digits after an optional minus.
#[inline(always)]
fn integer_at(text: &[u8]) -> Option<i64> {
    let start = usize::from(matches!(text.first(), Some(b'_' | b'-')));
    let (mut size, mut end) = text[start..].first_chunk().map_or((0, 0), leading_digits);
    end += start;
    while !ends_field(text, end) {
        let digit = Some(text[end].wrapping_sub(b'0')).filter(|&digit| digit < 10 && end < 18)?;
        (size, end) = (size * 10 + i64::from(digit), end + 1);
    }
    (end > start).then_some(if start == 1 { -size } else { size })
}

/// The value and the number of the digits that start eight bytes.
#[inline(always)]
fn leading_digits(bytes: &[u8; 8]) -> (i64, usize) {
    let each = |byte| u64::from_le_bytes([byte; 8]);
    let values = u64::from_le_bytes(*bytes) ^ each(b'0');
    let others = (values.wrapping_add(each(0x76)) | values) & each(0x80);
    let count = others.trailing_zeros() / 8;
    let digits = values.checked_shl(64 - 8 * count).unwrap_or(0);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    ((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i64, count as usize)
}

/// A field that is a float as most programs write one, or the same after `_`.
#[inline]
fn real_at(text: &[u8]) -> Option<f64> {
    let start = usize::from(matches!(text, [b'_', b'0'..=b'9', ..]));
    let (size, length) = fast_float2::parse_partial::<f64, _>(&text[start..]).ok()?;
    ends_field(text, start + length).then_some(if start == 1 { -size } else { size })
}

fn any_number(field: &[u8]) -> Option<Complex> {
    real_at(field).map(Complex::from).or_else(|| literal::complex(&respelt(field)))
}

/// A field as J would spell it: `_` for a minus, and no plus or commas between digits.
fn respelt(field: &[u8]) -> SmallVec<[u8; 32]> {
    let is_digit = |at: usize| field.get(at).is_some_and(u8::is_ascii_digit);
    let respell = |(at, &byte): (usize, &u8)| match byte {
        b'-' => Some(b'_'),
        b'.' if field.len() == 1 => Some(b'0'),
        b'+' if at == 0 && is_digit(1) => None,
        b',' if at > 0 && is_digit(at - 1) && is_digit(at + 1) => None,
        _ => Some(byte),
    };
    field.iter().enumerate().filter_map(respell).collect()
}
