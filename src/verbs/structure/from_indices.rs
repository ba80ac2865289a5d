//! From: `x { y`.
//!
//! One atom is read directly. Atoms of lists are checked as they are gathered, in one pass.
//! All items but a few are copied in runs. Every other form of index becomes a [`Rectangle`].

use super::index_forms::{
    FEW_INDICES, as_paths, atom_offset, cell_number, out_of_range, position, runs_between_few,
    wrapped,
};
use super::moving_atoms::Movement;
use super::rectangle::Rectangle;
use crate::array::cells::tabulate;
use crate::array::{Array, Collage, Type, joined, with_type};
use crate::error::Result;
use crate::kernel::parallel::Sink;
use std::ops::Range;

/// `x { y`. Takes any frame.
#[inline]
pub fn from(x: &Array, y: &Array) -> Result<Array> {
    match atom_offset(x, y.shape()) {
        Some(offset) => Ok(y.view(offset, &[])),
        None => cells_from(x, y),
    }
}

fn cells_from(x: &Array, y: &Array) -> Result<Array> {
    if let Some(index) = x.as_integer() {
        return Ok(y.item(position(index, y.tally())?));
    }
    if let (Some(indices), 1) = (x.as_list::<i64>(), y.rank())
        && let Some(atoms) =
            few_atoms(x.shape(), y, indices.iter().map(|&index| wrapped(index, y.len())))
    {
        return Ok(atoms);
    }
    let mut selection = Rectangle::default();
    match x.as_slice::<Array>() {
        None if y.item_len() == 1 && !y.is_empty() => {
            return look_up(x, y, 1, y.tally(), &joined(x.shape(), y.item_shape()));
        }
        None if x.len() <= FEW_INDICES
            && !y.is_empty()
            && !x.is_empty()
            && y.item_len() <= FEW_INDICES =>
        {
            return look_up(x, y, 1, y.tally(), &joined(x.shape(), y.item_shape()));
        }
        None => selection.push_items(x, y.shape())?,
        Some([]) => return Array::fills(y.ty(), &joined(x.shape(), y.shape())),
        Some([contents]) if x.is_atom() => return from_contents(contents, y),
        Some(boxes) => match as_paths(x) {
            Some(paths) => selection.push_paths(&paths?, y.shape())?,
            None => return tabulate(x.shape(), None, &mut |at| from_contents(&boxes[at], y)),
        },
    }
    selection.read(y)
}

/// The atoms at a few offsets, if all are within the array.
#[inline(always)]
fn few_atoms(
    shape: &[usize],
    y: &Array,
    offsets: impl ExactSizeIterator<Item = usize>,
) -> Option<Array> {
    let (mut checked, count) = ([0; FEW_INDICES], offsets.len());
    for (slot, offset) in checked.get_mut(..count)?.iter_mut().zip(offsets) {
        *slot = Some(offset).filter(|&offset| offset < y.len())?;
    }
    atoms_at(shape, y, &checked[..count])
}

fn atoms_at(shape: &[usize], y: &Array, offsets: &[usize]) -> Option<Array> {
    with_type!(y.ty(), T => Array::collect(shape, offsets.iter().map(|&at| Clone::clone(&y.data::<T>()[at]))).ok())
}

/// `(<"1 paths) { y`, for a table of integers that has atoms.
pub fn from_paths(paths: &Array, y: &Array) -> Result<Array> {
    if let [count, depth] = *paths.shape()
        && depth == y.rank()
        && let offsets =
            paths.data::<i64>().chunks_exact(depth).map(|path| cell_number(path, y.shape()))
        && let Some(atoms) =
            few_atoms(&[count], y, offsets.map(|offset| offset.unwrap_or(usize::MAX)))
    {
        return Ok(atoms);
    }
    let mut selection = Rectangle::default();
    selection.push_paths(paths, y.shape())?;
    selection.read(y)
}

/// `(<contents) { y`
pub fn from_contents(contents: &Array, y: &Array) -> Result<Array> {
    if let Some(atoms) = few_of_row(contents, y) {
        return Ok(atoms);
    }
    if let Some([selector]) = contents.as_slice::<Array>()
        && contents.rank() <= 1
        && !(y.is_atom() || y.is_empty())
        && let Some(runs) = runs_between_few(selector, y.tally())
    {
        return items_in_runs(&runs, y);
    }
    let mut selection = Rectangle::default();
    selection.push_boxed(contents, y.shape())?;
    selection.read(y)
}

fn items_in_runs(runs: &[Range<usize>], y: &Array) -> Result<Array> {
    let (count, width) = (runs.iter().map(Range::len).sum(), y.item_len());
    let mut items = Collage::new(y.ty(), &joined(&[count], y.item_shape()))?;
    runs.iter().for_each(|run| items.add(y, run.start * width..run.end * width));
    Ok(items.finish())
}

/// `(< i ; j) { y` for a table, one row, and a few columns.
fn few_of_row(contents: &Array, y: &Array) -> Option<Array> {
    let ([row, columns], &[height, width]) = (contents.as_list::<Array>()?, y.shape()) else {
        return None;
    };
    let start = position(row.as_integer()?, height).ok()? * width;
    let offset =
        |&column: &i64| position(column, width).map_or(usize::MAX, |column| start + column);
    few_atoms(columns.shape(), y, columns.as_slice()?.iter().map(offset))
}

/// Splits `x` and `y` into `cells` equal parts, and picks items of each part of `y`, which has
/// `length` of them, by the indices in that of `x`. `y` is not empty.
pub fn look_up(
    x: &Array,
    y: &Array,
    cells: usize,
    length: usize,
    shape: &[usize],
) -> Result<Array> {
    let (per_cell, item_len) = (x.len() / cells, y.len() / cells / length);
    if x.ty() == Type::Boolean && x.len() > 16 {
        return LookUp { indices: x.data::<bool>(), per_cell, length, item_len }
            .perform(shape, [y, y]);
    }
    LookUp { indices: &x.values::<i64>()?, per_cell, length, item_len }.perform(shape, [y, y])
}

struct LookUp<'a, I> {
    indices: &'a [I],
    per_cell: usize,
    length: usize,
    item_len: usize,
}

impl<I: Copy + Into<i64> + Sync> Movement for LookUp<'_, I> {
    fn parts(&self) -> usize {
        self.indices.len()
    }

    fn write<T: Clone>(
        &self,
        [atoms, _]: [&[T]; 2],
        parts: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        let Self { indices, per_cell, length, item_len } = *self;
        let (mut start, mut cell) = (parts.start, parts.start / per_cell);
        while start < parts.end {
            let end = parts.end.min((cell + 1) * per_cell);
            let items = &atoms[cell * length * item_len..][..length * item_len];
            let indices = indices[start..end].iter().map(|&index| index.into());
            if item_len == 1 {
                let mut wrong = None;
                out.extend(indices.map(|index| match items.get(wrapped(index, length)) {
                    Some(atom) => atom.clone(),
                    None => stand_in(items, index, &mut wrong),
                }));
                wrong.map_or(Ok(()), |index| Err(out_of_range(index, length)))?;
            } else {
                for index in indices {
                    out.extend_from_start(&items[position(index, length)? * item_len..], item_len);
                }
            }
            (start, cell) = (end, cell + 1);
        }
        Ok(())
    }
}

/// Notes the first wrong index, and gives an atom so that the loop needs no exit.
#[cold]
fn stand_in<T: Clone>(atoms: &[T], index: i64, wrong: &mut Option<i64>) -> T {
    wrong.get_or_insert(index);
    atoms[0].clone()
}
