//! `E.`: where a pattern starts in an array of the same rank.
//!
//! The pattern's atoms are sought at their offsets in the ravel, and then the starts at which it
//! would cross an edge are cleared. Atoms that are not words are first numbered by `i.`.

use super::index_of;
use super::items::with_word;
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type, product};
use crate::error::{Result, ensure};
use crate::kernel::compress::for_each_mark;
use crate::kernel::parallel;
use crate::kernel::search::scan::{Pattern, WINDOW};
use crate::limits::{memory, poll};
use crate::number::Tolerance;
use crate::verbs::copy::indices;
use crate::verbs::equality::same_text;

/// The positions that one core takes at a time.
const RUN: usize = 1 << 18;

/// The lengths of a string that `memchr` looks for. A longer one could overlap itself too often.
const SHORT_TEXT: std::ops::RangeInclusive<usize> = 2..=32;

/// Writes whether the pattern starts at each position from some index on.
type Marker<'a> = dyn Fn(usize, &mut [bool]) -> Result<()> + Sync + 'a;

/// `x E. y`
pub fn find(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    let Some(pattern_shape) = fitting_shape(x, y)? else {
        return Array::fills(Type::Boolean, y.shape());
    };
    if let (Some(pattern @ [first, ..]), Some(text)) = (x.as_slice::<u8>(), y.as_list::<u8>())
        && text.len() <= 64
    {
        let starts = |at: usize| {
            text[at] == *first
                && text[at..].get(..pattern.len()).is_some_and(|part| same_text(part, pattern))
        };
        return Ok(Array::tabulated(y.shape(), text.len(), starts));
    }
    let mut marks = match x.is_empty() {
        true => memory::filled(true, y.len())?,
        false => with_marker(x, y, tolerance, &|mark| all_marks(y.len(), mark))?,
    };
    if y.rank() > 1 {
        clear_edges(&mut marks, pattern_shape, y.shape());
    }
    Ok(Array::new(y.shape(), marks))
}

/// `x I.@E. y`
pub fn find_indices(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    if y.rank() > 1 || x.is_empty() || fitting_shape(x, y)?.is_none() {
        return cells::monad(&find(x, y, tolerance)?, Rank(1), None, &mut |marks| indices(&marks));
    }
    if let (Some(pattern), Some(text)) = (x.as_list::<u8>(), y.as_list::<u8>())
        && SHORT_TEXT.contains(&pattern.len())
    {
        return text_indices(pattern, text).map(Array::list);
    }
    if y.len() <= WINDOW {
        return indices(&find(x, y, tolerance)?);
    }
    with_marker(x, y, tolerance, &|mark| marked_indices(y.len(), mark)).map(Array::list)
}

/// `x (E. i. 1:) y`, for two strings.
pub fn find_first(x: &Array, y: &Array) -> Option<Array> {
    let pattern = x.as_slice::<u8>().filter(|_| x.rank() <= 1 && !x.is_empty())?;
    let text = y.as_list::<u8>()?;
    Some(Array::atom(memchr::memmem::find(text, pattern).unwrap_or(text.len()) as i64))
}

fn text_indices(pattern: &[u8], text: &[u8]) -> Result<Vec<i64>> {
    let (finder, mut indices, mut start) = (memchr::memmem::Finder::new(pattern), Vec::new(), 0);
    while let Some(offset) = finder.find(&text[start..]) {
        poll()?;
        memory::reserve(&mut indices, 1)?;
        indices.push((start + offset) as i64);
        start += offset + 1;
    }
    Ok(indices)
}

/// The shape of the pattern, if there is room for it in `y`.
fn fitting_shape<'a>(x: &'a Array, y: &Array) -> Result<Option<&'a [usize]>> {
    ensure!(
        x.rank() == y.rank() || x.is_atom() && y.rank() == 1,
        Rank,
        "a pattern of rank {} cannot be found in an array of rank {}",
        x.rank(),
        y.rank()
    );
    let fits = !y.is_empty() && x.shape().iter().zip(y.shape()).all(|(part, whole)| part <= whole);
    Ok(fits.then_some(x.shape()))
}

fn with_marker<R>(
    x: &Array,
    y: &Array,
    tolerance: Tolerance,
    work: &dyn Fn(&Marker) -> Result<R>,
) -> Result<R> {
    let ty = x.ty().common(y.ty()).unwrap_or(Type::Boxed);
    with_word!(ty, T => {
        let (x, y) = (x.cast(ty)?, y.cast(ty)?);
        let offsets = offsets(x.shape(), y.shape())?;
        let (pattern, text) = (Pattern { atoms: x.data::<T>(), offsets: &offsets }, y.data::<T>());
        work(&|start, marks| pattern.mark(text, start, marks))
    }, _ => {
        let atoms = x.view(0, &[x.len()]);
        let (x, y) = (index_of(&atoms, x, tolerance)?, index_of(&atoms, y, tolerance)?);
        with_marker(&x, &y, tolerance, work)
    })
}

/// The distance in the ravel of `whole` from the first atom of a part to each of its atoms.
fn offsets(part: &[usize], whole: &[usize]) -> Result<Vec<usize>> {
    let offset = |mut index: usize| {
        let (mut offset, mut stride) = (0, 1);
        for (part, whole) in part.iter().zip(whole).skip(1).rev() {
            offset += index % part * stride;
            (index, stride) = (index / part, stride * whole);
        }
        offset + index * stride
    };
    memory::collect((0..product(part)).map(offset))
}

fn clear_edges(marks: &mut [bool], part: &[usize], whole: &[usize]) {
    for axis in 0..whole.len() {
        let (stride, starts) = (product(&whole[axis + 1..]), whole[axis] + 1 - part[axis].max(1));
        for cell in marks.chunks_mut(whole[axis] * stride) {
            cell[starts * stride..].fill(false);
        }
    }
}

fn all_marks(count: usize, mark: &Marker) -> Result<Vec<bool>> {
    parallel::build(count, RUN, &|range, sink| {
        let mut window = [false; WINDOW];
        for start in range.clone().step_by(WINDOW) {
            let marks = &mut window[..WINDOW.min(range.end - start)];
            mark(start, marks)?;
            sink.extend(marks.iter().copied());
        }
        Ok(())
    })
}

fn marked_indices(count: usize, mark: &Marker) -> Result<Vec<i64>> {
    let runs = parallel::build(count.div_ceil(RUN), 1, &|run, sink| {
        let (mut window, mut indices) = ([false; WINDOW], Vec::new());
        for start in (run.start * RUN..count.min(run.end * RUN)).step_by(WINDOW) {
            let marks = &mut window[..WINDOW.min(count - start)];
            mark(start, marks)?;
            memory::reserve(&mut indices, WINDOW)?;
            for_each_mark(marks, |at| indices.push((start + at) as i64));
        }
        sink.push(indices);
        Ok(())
    })?;
    let mut indices = memory::vec(runs.iter().map(Vec::len).sum())?;
    runs.into_iter().for_each(|run| indices.extend(run));
    Ok(indices)
}
