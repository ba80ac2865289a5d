//! `/:` and `\:`.
//!
//! | keys | method |
//! |---|---|
//! | a few atoms | counting the lesser keys |
//! | a few rows or boxes | insertion |
//! | a few thousand integers of small range | counting each value |
//! | numbers, characters, and rows of them | radix sort, refined until ties are broken |
//! | boxed strings, symbols | the same, seven bytes at a time |
//! | boxes of short lists | spelt out as bytes, then the same |
//! | large integers, rationals | by a float near each, then merge sort to settle the rest |
//! | anything else | merge sort by J's total order |
//!
//! A list that is its own key is sorted without a grade.

mod order;
#[cfg(test)]
mod tests;

pub use order::compare_runs;

use super::from_indices::from;
use crate::array::{Array, Element, Symbol, Type};
use crate::error::{Result, ensure};
use crate::kernel::search::direct::byte_totals;
use crate::kernel::sort::counting::Counted;
use crate::kernel::sort::deal::Source;
use crate::kernel::sort::grade::{self, Rows, Texts};
use crate::kernel::sort::short::{self, SHORT};
use crate::kernel::sort::{Direction, Ordered, float_bits, integer_bits, merge, radix};
use crate::kernel::vector::vectorized;
use crate::kernel::{compress, parallel};
use crate::limits::{memory, poll};
use crate::number::{Complex, Extended, Rational};
use order::Spelling;
use std::cmp::Ordering;

/// Fewer boxes or exact numbers than this are compared where they lie.
const FEW: usize = 16;
const FEW_ROWS: usize = 12;
/// The atoms of a table that one core takes at a time.
const RUN: usize = 1 << 15;

/// Evaluates `$body` with `$T` as the element of a type that has keys, or else `$otherwise`.
macro_rules! with_ordered {
    ($type:expr, $T:ident => $body:expr, _ => $otherwise:expr) => {
        with_ordered!(@each $type, $T, $body, $otherwise,
            Boolean bool, Char u8, Char16 u16, Char32 u32, Integer i64, Float f64)
    };
    (@each $type:expr, $T:ident, $body:expr, $otherwise:expr, $($name:ident $rust:ty),*) => {
        match $type {
            $(Type::$name => {
                type $T = $rust;
                $body
            })*
            _ => $otherwise,
        }
    };
}

/// `/: y`
pub fn grade_up(y: &Array) -> Result<Array> {
    grade(y, Direction::Up)
}

/// `\: y`
pub fn grade_down(y: &Array) -> Result<Array> {
    grade(y, Direction::Down)
}

/// `x /: y`
pub fn sort_up(x: &Array, y: &Array) -> Result<Array> {
    sort_by(x, y, Direction::Up)
}

/// `x \: y`
pub fn sort_down(x: &Array, y: &Array) -> Result<Array> {
    sort_by(x, y, Direction::Down)
}

/// `/:~ y` or `\:~ y`
pub fn sorted(y: &Array, descending: bool) -> Result<Array> {
    sort_by(y, y, direction(descending))
}

/// `/:~"1 y` or `\:~"1 y`, if the rows are of a kind that is quicker done together.
pub fn sorted_rows(y: &Array, descending: bool) -> Option<Result<Array>> {
    let (width, direction) = (*y.shape().last().filter(|_| !y.is_empty())?, direction(descending));
    with_ordered!(y.ty(),
        T => Some(each_row::<T, T>(y, width, direction, |row, index| row[index])),
        _ => (y.ty() == Type::Boxed && width < FEW).then(|| sorted_boxes(y, width, direction)))
}

/// Short rows of boxes, each by insertion.
fn sorted_boxes(y: &Array, width: usize, direction: Direction) -> Result<Array> {
    let before = if direction == Direction::Up { Ordering::Less } else { Ordering::Greater };
    Array::written(y.shape(), &mut |out| {
        for row in y.data::<Array>().chunks_exact(width) {
            let mut grade = [0; FEW];
            for (index, contents) in row.iter().enumerate() {
                let mut place = index;
                while place > 0 && order::compare(contents, &row[grade[place - 1]])? == before {
                    (grade[place], place) = (grade[place - 1], place - 1);
                }
                grade[place] = index;
            }
            out.extend(grade[..width].iter().map(|&index| row[index].clone()));
            poll()?;
        }
        Ok(())
    })
}

/// `/:"1 y` or `\:"1 y`, if the rows are of a kind that is quicker done together.
pub fn grade_rows(y: &Array, descending: bool) -> Option<Result<Array>> {
    let (width, direction) = (*y.shape().last().filter(|_| !y.is_empty())?, direction(descending));
    with_ordered!(y.ty(),
        T => Some(each_row::<T, i64>(y, width, direction, |_, index| index as i64)),
        _ => None)
}

fn direction(descending: bool) -> Direction {
    if descending { Direction::Down } else { Direction::Up }
}

/// Grades each row, and gives `pick(row, index)` for each index of the grade.
fn each_row<T: Element + Ordered, R: Element + Send>(
    y: &Array,
    width: usize,
    direction: Direction,
    pick: impl Fn(&[T], usize) -> R + Sync,
) -> Result<Array> {
    let atoms = y.data::<T>();
    let picked = parallel::build(atoms.len(), RUN.next_multiple_of(width), &|range, sink| {
        if width <= SHORT {
            short::grade_each(&atoms[range], width, direction, |row, grade| {
                sink.extend(grade.iter().map(|&index| pick(row, index.into())));
            });
            return Ok(());
        }
        atoms[range].chunks_exact(width).try_for_each(|row| {
            let grade = grade::grade(&Rows::new(row, 1)?, direction)?;
            sink.extend(grade.iter().map(|&index| pick(row, index as usize)));
            Ok(())
        })
    })?;
    Ok(Array::new(y.shape(), picked))
}

fn sort_by(x: &Array, y: &Array, direction: Direction) -> Result<Array> {
    let (items, keys) = (x.tally(), y.tally());
    ensure!(keys <= items, Index, "{keys} keys cannot order {items} items");
    if x.is_empty() || keys <= 1 {
        return Ok(x.items(0..keys));
    }
    if x.is_identical(y)
        && y.rank() == 1
        && let Some(sorted) = sorted_list(y, direction)
    {
        return sorted;
    }
    from(&grade(y, direction)?, x)
}

fn sorted_list(y: &Array, direction: Direction) -> Option<Result<Array>> {
    if y.len() <= SHORT {
        return sorted_rows(y, direction == Direction::Down);
    }
    Some(match y.ty() {
        Type::Boolean => sorted_bits(y.data(), direction),
        Type::Char => sorted_text(y.data(), direction),
        Type::Integer if let Some(counted) = Counted::new(y.data(), direction) => {
            Ok(Array::list(counted.sorted()))
        }
        Type::Integer => sorted_words::<i64>(y, direction, integer_bits, |bits| bits as i64),
        Type::Float if keys_restore(y.data()) => {
            sorted_words(y, direction, float_bits, f64::from_bits)
        }
        _ => return None,
    })
}

/// Whether no two of these floats differ and have one key.
fn keys_restore(floats: &[f64]) -> bool {
    let is_odd = |float: f64| float.is_nan() | (float.to_bits() == (-0.0f64).to_bits());
    !vectorized!(floats.iter().fold(false, |any, &float| any | is_odd(float)))
}

fn sorted_words<T: Element + Ordered>(
    y: &Array,
    direction: Direction,
    bits_of_key: impl Fn(u64) -> u64 + Sync,
    from_bits: impl Fn(u64) -> T,
) -> Result<Array> {
    let atoms = y.data::<T>();
    let key = |atom: &T| direction.turn(atom.key());
    if atoms.is_sorted_by_key(key) {
        return Ok(y.clone());
    }
    if atoms.iter().rev().is_sorted_by_key(key) {
        return Array::collect(y.shape(), atoms.iter().rev().copied());
    }
    let keys = |start, keys: &mut [u64]| {
        vectorized!(
            keys.iter_mut().zip(&atoms[start..]).for_each(|(slot, atom)| *slot = key(atom))
        );
    };
    let restore = |run: &mut [u64]| {
        vectorized!(run.iter_mut().for_each(|word| *word = bits_of_key(direction.turn(*word))));
        Ok(())
    };
    let words = radix::sorted(Source { len: atoms.len(), read: &keys }, None, 0, &restore)?;
    Ok(Array::list(words.into_iter().map(from_bits).collect()))
}

fn sorted_bits(bits: &[bool], direction: Direction) -> Result<Array> {
    let (ones, first) = (compress::count(bits), direction == Direction::Down);
    let mut sorted = memory::vec(bits.len())?;
    sorted.resize(if first { ones } else { bits.len() - ones }, first);
    sorted.resize(bits.len(), !first);
    Ok(Array::list(sorted))
}

/// Sorts bytes by counting each value.
fn sorted_text(text: &[u8], direction: Direction) -> Result<Array> {
    let (counts, mut sorted) = (byte_totals(text)?, memory::vec(text.len())?);
    for byte in (0..256).map(|key| direction.turn(key) as u8) {
        sorted.resize(sorted.len() + counts[usize::from(byte)] as usize, byte);
    }
    Ok(Array::list(sorted))
}

fn grade(y: &Array, direction: Direction) -> Result<Array> {
    let count = y.tally();
    if y.is_empty() || count == 1 {
        return Array::collect(&[count], 0i64..);
    }
    if y.rank() == 1
        && count <= SHORT
        && let Some(grade) = grade_rows(y, direction == Direction::Down)
    {
        return grade;
    }
    if let Some(counted) = y.as_list().and_then(|keys| Counted::new(keys, direction)) {
        return Ok(Array::list(counted.grade()));
    }
    let width = y.item_len();
    let indices = match y.ty() {
        Type::Complex => {
            let mut parts = memory::vec(2 * y.len())?;
            parts.extend(y.data().iter().flat_map(|number: &Complex| [number.re, number.im]));
            grade::grade(&Rows::new(&parts, 2 * width)?, direction)?
        }
        Type::Extended if y.data().iter().all(|a: &Extended| a.to_i64().is_some()) => {
            return grade(&y.cast(Type::Integer)?, direction);
        }
        Type::Symbol => {
            return grade(&y.try_map(|a: &Symbol| Ok(Array::string(a.text())))?, direction);
        }
        Type::Extended | Type::Rational if count >= FEW => grade_exact_numbers(y, direction)?,
        Type::Boxed if count >= FEW => grade_boxes(y, direction)?,
        ty => with_ordered!(ty,
            T => if count <= FEW_ROWS { return Ok(grade_few_rows::<T>(y, direction)) } else { grade::grade(&Rows::new(y.data::<T>(), width)?, direction)? },
            _ => grade_by_comparing(y, direction)?),
    };
    Ok(Array::list(indices))
}

/// By insertion.
fn grade_few_rows<T: Element + Ordered>(y: &Array, direction: Direction) -> Array {
    let (atoms, count, width, mut grade) = (y.data::<T>(), y.tally(), y.item_len(), [0; FEW_ROWS]);
    let keys =
        |row: usize| atoms[row * width..][..width].iter().map(|atom| direction.turn(atom.key()));
    for row in 0..count {
        let mut place = row;
        while place > 0 && keys(row).lt(keys(grade[place - 1])) {
            grade[place] = grade[place - 1];
            place -= 1;
        }
        grade[place] = row;
    }
    Array::tabulated(&[count], count, |at| grade[at] as i64)
}

fn grade_boxes(y: &Array, direction: Direction) -> Result<Vec<i64>> {
    let (boxes, width) = (y.data::<Array>(), y.item_len());
    if width == 1 {
        fn string(contents: &Array) -> Option<&[u8]> {
            let list = Some(contents).filter(|contents| contents.rank() == 1)?;
            list.as_slice().or(list.is_empty().then_some(&[]))
        }
        let mut texts = memory::vec(boxes.len())?;
        texts.extend(boxes.iter().map_while(string));
        if texts.len() == boxes.len() {
            return grade::grade(&Texts(&texts), direction);
        }
    }
    match Spelling::new(boxes, width)? {
        Some(spelling) => grade::grade(&Texts(&spelling.texts()?), direction),
        None => grade_by_comparing(y, direction),
    }
}

fn grade_exact_numbers(y: &Array, direction: Direction) -> Result<Vec<i64>> {
    let size = |a: &Extended| if a.is_zero() { 0.0 } else { a.signum() as f64 * (1.0 + a.log2()) };
    let estimates = match y.as_slice() {
        Some(integers) => memory::collect(integers.iter().step_by(y.item_len()).map(size))?,
        None => memory::collect(y.data().iter().step_by(y.item_len()).map(Rational::to_f64))?,
    };
    ordered(grade::grade(&Rows::new(&estimates, 1)?, direction)?, y, direction)
}

fn grade_by_comparing(y: &Array, direction: Direction) -> Result<Vec<i64>> {
    ordered(memory::collect((0..y.tally()).map(|index| index as i64))?, y, direction)
}

/// Indices of items of `y`, put in order by comparing the items.
fn ordered(mut indices: Vec<i64>, y: &Array, direction: Direction) -> Result<Vec<i64>> {
    let width = y.item_len();
    let before = if direction == Direction::Up { Ordering::Less } else { Ordering::Greater };
    let precedes = |a, b| Ok(compare_runs((y, a * width), (y, b * width), width)? == before);
    merge::order(&mut indices, &precedes).map(|()| indices)
}
