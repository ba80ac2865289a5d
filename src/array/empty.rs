//! Loops over the cells of arrays with no atoms, in a time that does not depend on their axes.
//!
//! Everything here is for verbs without effects.

use super::assembly::Fill;
use super::cells::{self, Cells, Rank};
use super::{Array, Shape, checked_length, joined, product, with_type};
use crate::error::{ErrorKind, Result};
use crate::limits::memory;
use num_integer::Integer;

/// An axis longer than this is not worth stepping along.
pub const LONG_AXIS: usize = 1 << 16;
/// A cell of fills with more atoms than this is not worth making.
pub const LARGE_CELL: usize = 1 << 22;

/// A monad or a dyad on cells.
pub type OnCells<'a> = dyn FnMut(Option<Array>, Array) -> Result<Array> + 'a;

/// As [`cells::monad`], with the shortcuts of [`over_cells`].
pub fn monad(
    y: &Array,
    rank: Rank,
    fill: Fill,
    verb: &mut dyn FnMut(Array) -> Result<Array>,
) -> Result<Array> {
    let quick = over_cells(None, (y, rank), fill, &[], &mut |_, y| verb(y));
    quick.unwrap_or_else(|| cells::monad(y, rank, fill, verb))
}

/// As [`cells::dyad`], with the shortcuts of [`over_cells`].
pub fn dyad(
    x: (&Array, Rank),
    y: (&Array, Rank),
    fill: Fill,
    verb: &mut dyn FnMut(Array, Array) -> Result<Array>,
) -> Result<Array> {
    let quick = over_cells(Some(x), y, fill, &[], &mut |x, y| verb(x.expect("this is a dyad"), y));
    quick.unwrap_or_else(|| cells::dyad(x, y, fill, verb))
}

/// Applies a verb just once to cells that are alike for being empty, and spares it a huge cell of
/// fills. None if the arguments have neither. `nouns` are those that the verb holds.
pub fn over_cells(
    x: Option<(&Array, Rank)>,
    y: (&Array, Rank),
    fill: Fill,
    nouns: &[Array],
    verb: &mut OnCells,
) -> Option<Result<Array>> {
    let sides = || x.into_iter().chain([y]).map(|(array, rank)| Cells::new(array, rank));
    sides().find(|side| side.array.is_empty() && !side.frame.is_empty())?;
    let frame = cells::agree(sides().next()?.frame, sides().next_back()?.frame).ok()?;
    let cell_rank = |side: Cells| Rank::new(side.cell_shape.len() as i64);
    let (left, right) = (cell_rank(sides().next()?), cell_rank(sides().next_back()?));
    let mut plainly = |x: Option<Array>, y: Array| match x {
        None => cells::monad(&y, right, fill, &mut |y| verb(None, y)),
        Some(x) => cells::dyad((&x, left), (&y, right), fill, &mut |x, y| verb(Some(x), y)),
    };
    if product(frame) == 0 {
        let largest =
            sides().filter(|side| side.array.is_empty()).max_by_key(|side| side.cell_len)?;
        let length = *largest.cell_shape.iter().max().filter(|_| largest.cell_len > LARGE_CELL)?;
        return with_shorter_axes(length, x.map(|x| x.0), y.0, nouns, &mut plainly);
    }
    let varying = sides().filter(|side| !side.array.is_empty()).map(|side| side.frame.len());
    let kept = varying.max().unwrap_or(0);
    (product(&frame[kept..]) > 1).then(|| {
        let distinct = |(array, rank): (&Array, Rank)| {
            let side = Cells::new(array, rank);
            array.reshaped(&joined(&side.frame[..kept.min(side.frame.len())], side.cell_shape))
        };
        repeated(&plainly(x.map(distinct).transpose()?, distinct(y)?)?.to_dense()?, kept, frame)
    })
}

/// Results in the first `kept` axes of a frame, each repeated along the other axes.
pub fn repeated(results: &Array, kept: usize, frame: &[usize]) -> Result<Array> {
    let cell_shape = &results.shape()[kept..];
    let (shape, times) = (joined(frame, cell_shape), product(&frame[kept..]));
    if results.is_empty() {
        return Array::fills(results.ty(), &shape);
    }
    with_type!(results.ty(), T => Array::written::<T>(&shape, &mut |out| {
        for cell in results.data::<T>().chunks(product(cell_shape)) {
            match cell {
                [atom] => out.repeat(atom, times),
                _ => (0..times).for_each(|_| out.extend_from_start(cell, cell.len())),
            }
        }
        Ok(())
    }))
}

/// A dyad that would take a step for each place on a long axis of an empty `y`.
pub fn along_axis(
    x: &Array,
    y: &Array,
    verb: &dyn Fn(&Array, &Array) -> Result<Array>,
) -> Result<Array> {
    let length = y.shape().iter().max().filter(|&&length| y.is_empty() && length > LONG_AXIS);
    let shortened = &mut |x: Option<Array>, y| verb(&x.expect("this is a dyad"), &y);
    let quick = length.and_then(|&length| with_shorter_axes(length, Some(x), y, &[], shortened));
    quick.unwrap_or_else(|| verb(x, y))
}

/// [`extrapolated`], for a verb on arguments whose empty arrays have axes of this length.
pub fn with_shorter_axes(
    length: usize,
    x: Option<&Array>,
    y: &Array,
    nouns: &[Array],
    verb: &mut OnCells,
) -> Option<Result<Array>> {
    let known = x.into_iter().chain([y]).chain(nouns);
    extrapolated(length, &mut known.filter(|noun| !noun.is_empty()), &mut |shorter| {
        let shortened = |array: &Array| {
            let is_long = |axis| axis == length && array.is_empty();
            let axes = array.shape().iter().map(|&axis| if is_long(axis) { shorter } else { axis });
            array.reshaped(&axes.collect::<Shape>())
        };
        verb(x.map(shortened).transpose()?, shortened(y)?)
    })
}

/// The empty array that `attempt` would give for a great length, from what it gives for three
/// shorter ones, if each axis of the result grows in step with the length. A result with atoms is
/// left to the caller, unless there is no room for it.
///
/// The shorter lengths exceed the whole numbers in `nouns`, and leave the same remainders by them.
pub fn extrapolated(
    length: usize,
    nouns: &mut dyn Iterator<Item = &Array>,
    attempt: &mut dyn FnMut(usize) -> Result<Array>,
) -> Option<Result<Array>> {
    const MULTIPLES: [usize; 3] = [2, 8, 32];
    let longest = (length / 8).min(LARGE_CELL);
    let mut period = 12;
    for noun in nouns {
        let numbers = (noun.len() <= longest).then(|| noun.values::<i64>().unwrap_or_default())?;
        let sizes = numbers.iter().map(|number| memory::length(number.unsigned_abs()));
        for size in sizes.chain(noun.shape().iter().copied()).filter(|&size| size > 0) {
            period = Some((period / period.gcd(&size)).checked_mul(size)?)
                .filter(|&period| period <= longest / (MULTIPLES[2] + 1))?;
        }
    }
    let [first, second, third] = MULTIPLES.map(|multiple| multiple * period + length % period);
    let results = [first, second, third].map(attempt);
    let [Ok(low), Ok(middle), Ok(high)] = &results else {
        // An error that no length escapes, or a limit, is the outcome for the great one too.
        let kinds =
            results.each_ref().map(|result| result.as_ref().err().map(|error| error.kind()));
        let is_certain = kinds[0].is_some() && kinds == [kinds[0]; 3];
        let is_beyond_limit = kinds[2] == Some(ErrorKind::Limit);
        return results.into_iter().next_back().filter(|_| is_certain || is_beyond_limit);
    };
    if [low, middle].iter().any(|other| (other.ty(), other.rank()) != (high.ty(), high.rank())) {
        return None;
    }
    let axis_at_length = |axis: usize| {
        let [low, middle, high] = [low, middle, high].map(|result| result.shape()[axis]);
        let slope = middle.checked_sub(low)? / (MULTIPLES[1] - MULTIPLES[0]);
        let at =
            |length: usize| low.saturating_add(slope.saturating_mul((length - first) / period));
        (at(second) == middle && at(third) == high).then(|| at(length))
    };
    let shape: Shape = (0..high.rank()).map(axis_at_length).collect::<Option<_>>()?;
    if let Some(error) = shape.iter().find_map(|&axis| checked_length(axis).err()) {
        return Some(Err(error));
    }
    if high.is_empty() {
        return Some(Array::fills(high.ty(), &shape));
    }
    let size = with_type!(high.ty(), T => size_of::<T>());
    memory::atom_count(&shape).and_then(|count| memory::check_room(count * size)).err().map(Err)
}
