//! The structural verbs on all the cells of an argument at once, and windows as one array.
//!
//! A framed argument has one leading axis of cells, and at least one cell. Each verb gives what
//! the loop over cells would, or None where it has no faster form.

use super::copy::{indices, repeat_within};
use super::from_indices::{self, look_up};
use super::index_forms::position;
use super::moving_atoms::{Movement, write_slice};
use super::rectangle::{Rectangle, stride};
use super::rotate::{first_after_rotation, reverse_within, rotate_within};
use super::shape::requested_frame;
use super::take::{drop_within, take_within};
use super::transpose::reverse_axes_within;
use crate::array::{Array, Shape, Type, joined, product};
use crate::error::Result;
use crate::kernel::parallel::Sink;
use crate::limits::memory;
use std::ops::Range;

pub use super::join::append_cells as append;

/// `{."_1 y`
pub fn head(y: &Array) -> Option<Result<Array>> {
    Some(item_of_each(y, |_| 0))
}

/// `{:"_1 y`
pub fn tail(y: &Array) -> Option<Result<Array>> {
    Some(item_of_each(y, |length| length - 1))
}

fn item_of_each(y: &Array, index: fn(usize) -> usize) -> Result<Array> {
    let (shape, mut selection) = (y.shape(), Rectangle::default());
    match *shape {
        [] | [_] => Ok(y.clone()),
        [cells, 0, ref item @ ..] => Array::fills(y.ty(), &joined(&[cells], item)),
        [_, length] => column(y, index(length)),
        [_, length, ..] => {
            selection.push_whole(shape, 0..1);
            selection.fix(index(length), stride(shape, 1));
            selection.push_whole(shape, 2..shape.len());
            selection.read(y)
        }
    }
}

/// `index {"1 y` for a table.
pub fn column_at(index: i64, y: &Array) -> Result<Array> {
    column(y, position(index, y.item_len())?)
}

/// A column of a table that has it.
fn column(y: &Array, column: usize) -> Result<Array> {
    Column { rows: y.tally(), width: y.item_len(), column }.perform(&y.shape()[..1], [y, y])
}

struct Column {
    rows: usize,
    width: usize,
    column: usize,
}

impl Movement for Column {
    fn parts(&self) -> usize {
        self.rows
    }

    fn write<T: Clone>(
        &self,
        [atoms, _]: [&[T]; 2],
        rows: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        let Self { width, column, .. } = *self;
        assert!(column < width);
        let rows = atoms[rows.start * width..rows.end * width].chunks_exact(width);
        out.extend(rows.map(|row| row[column].clone()));
        Ok(())
    }
}

/// `}."_1 y`
pub fn behead(y: &Array) -> Option<Result<Array>> {
    drop(&Array::atom(1i64), y)
}

/// `}:"_1 y`
pub fn curtail(y: &Array) -> Option<Result<Array>> {
    drop(&Array::atom(-1i64), y)
}

/// `|."_1 y`
pub fn reverse(y: &Array) -> Option<Result<Array>> {
    Some(reverse_within(1, y))
}

/// `|:"_1 y`
pub fn transpose(y: &Array) -> Option<Result<Array>> {
    Some(reverse_axes_within(1, y))
}

/// `y`, if `x` is a list and the cells have an axis for each of its atoms. Atoms are given them.
fn with_cell_axes(x: &Array, y: &Array) -> Option<Array> {
    match y.rank() {
        _ if x.rank() > 1 => None,
        1 => y.reshaped(&joined(y.shape(), &Shape::from_elem(1, x.len()))).ok(),
        rank => (x.len() < rank).then(|| y.clone()),
    }
}

/// `x {."_ _1 y`
pub fn take(x: &Array, y: &Array) -> Option<Result<Array>> {
    Some(take_within(1, x, &with_cell_axes(x, y)?, None))
}

/// `x }."_ _1 y`
pub fn drop(x: &Array, y: &Array) -> Option<Result<Array>> {
    Some(drop_within(1, x, &with_cell_axes(x, y)?))
}

/// `x |."_ _1 y`
pub fn rotate(x: &Array, y: &Array) -> Option<Result<Array>> {
    (x.rank() <= 1 && x.len() < y.rank()).then(|| rotate_within(1, x, y))
}

/// `x #"_ _1 y`
pub fn copy(x: &Array, y: &Array) -> Option<Result<Array>> {
    if x.is_atom() {
        let count = usize::try_from(x.as_integer()?).ok()?;
        return Some(repeat_within(1, count, y));
    }
    let fits = x.shape() == y.shape().get(1..2)? && x.ty() != Type::Complex;
    fits.then(|| items_of_each(&indices(x)?, y))
}

/// `x $"_ _1 y`
pub fn reshape(x: &Array, y: &Array) -> Option<Result<Array>> {
    let (&length, item) = y.item_shape().split_first().unwrap_or((&1, &[]));
    (x.rank() <= 1 && !y.is_empty()).then(|| {
        let frame = requested_frame(x, length)?;
        let shape = joined(&joined(&[y.tally()], &frame), item);
        if memory::atom_count(&shape)? == 0 {
            return Array::fills(y.ty(), &shape);
        }
        let (wanted, item_len, mut selection) =
            (product(&frame), product(item), Rectangle::default());
        selection.push_regular(y.tally(), y.item_len());
        if wanted <= length {
            selection.push_regular(wanted, item_len);
        } else {
            let cycle = memory::collect((0..wanted).map(|at| (at % length) as i64))?;
            selection.push_listed(&[wanted], cycle.into(), item_len);
        }
        selection.push_regular(item_len, 1);
        selection.shape = shape;
        selection.read(y)
    })
}

/// `x { y` on cells, for indices that are not boxed or for one box without a frame.
pub fn from(x: &Array, y: &Array, x_framed: bool, y_framed: bool) -> Option<Result<Array>> {
    match x.as_slice::<Array>() {
        Some([contents]) if x.is_atom() && y_framed => {
            let mut selection = Rectangle::default();
            selection.push_whole(y.shape(), 0..1);
            Some(selection.push_boxed(contents, y.item_shape()).and_then(|()| selection.read(y)))
        }
        Some(_) => None,
        None if !y_framed => Some(from_indices::from(x, y)),
        None if !x_framed => Some(items_of_each(x, y)),
        None => (!y.is_empty()).then(|| {
            let (&length, item) = y.item_shape().split_first().unwrap_or((&1, &[]));
            look_up(x, y, y.tally(), length, &joined(x.shape(), item))
        }),
    }
}

fn items_of_each(x: &Array, y: &Array) -> Result<Array> {
    if let (Some(index), 2) = (x.as_integer(), y.rank()) {
        return column_at(index, y);
    }
    let mut selection = Rectangle::default();
    selection.push_whole(y.shape(), 0..1);
    selection.push_items(x, y.item_shape())?;
    selection.read(y)
}

/// `x |. y` on cells, where `x` is framed and has an atom for each.
pub fn rotate_each(x: &Array, y: &Array, x_framed: bool, y_framed: bool) -> Option<Result<Array>> {
    let cell = &y.shape()[usize::from(y_framed)..];
    let (&length, item) = cell.split_first()?;
    (x_framed && x.rank() == 1 && !y.is_empty()).then(|| {
        let (item_len, step) = (product(item), if y_framed { product(cell) } else { 0 });
        Rotations { amounts: &x.values()?, length, item_len, step }
            .perform(&joined(x.shape(), cell), [y, y])
    })
}

struct Rotations<'a> {
    amounts: &'a [i64],
    length: usize,
    item_len: usize,
    step: usize,
}

impl Movement for Rotations<'_> {
    fn parts(&self) -> usize {
        self.amounts.len()
    }

    fn write<T: Clone>(
        &self,
        [atoms, _]: [&[T]; 2],
        cells: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        let Self { amounts, length, item_len, step } = *self;
        for cell in cells {
            let first = first_after_rotation(amounts[cell], length) * item_len;
            let (back, front) = atoms[cell * step..][..length * item_len].split_at(first);
            write_slice(front, out);
            write_slice(back, out);
        }
        Ok(())
    }
}

/// `width ]\ y`, for a width from 1 to the number of items.
pub fn infixes(width: usize, y: &Array) -> Result<Array> {
    if y.is_atom() { y.reshaped(&[1, 1]) } else { tiles(&[1], &[width], y) }
}

/// `(movement ,: size) ];._3 y`: the complete tiles over the leading axes.
/// A movement of 0 gives one tile along its axis.
pub fn tiles(movement: &[usize], size: &[usize], y: &Array) -> Result<Array> {
    let (shape, mut selection) = (y.shape(), Rectangle::default());
    for (axis, (&movement, &size)) in movement.iter().zip(size).enumerate() {
        let room = shape[axis].checked_sub(size);
        let count = room.map_or(0, |room| room.checked_div(movement).unwrap_or(0) + 1);
        selection.push_regular(count, movement.wrapping_mul(stride(shape, axis)));
    }
    for (axis, &size) in size.iter().enumerate() {
        selection.push_regular(size, stride(shape, axis));
    }
    selection.push_whole(shape, size.len()..shape.len());
    selection.read(y)
}

/// A block of `y` over its leading axes, which is in bounds.
pub fn subarray(y: &Array, starts: &[usize], lengths: &[usize]) -> Result<Array> {
    let (shape, mut selection) = (y.shape(), Rectangle::default());
    for (axis, (&start, &length)) in starts.iter().zip(lengths).enumerate() {
        selection.fix(start, stride(shape, axis));
        selection.push_regular(length, stride(shape, axis));
    }
    selection.push_whole(shape, starts.len()..shape.len());
    selection.read(y)
}
