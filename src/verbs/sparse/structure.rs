//! Structural verbs on sparse arrays. Each moves the indices of the stored atoms.
//!
//! A verb gives None for the forms that have to go through the dense array.

use super::entries::{Builder, Entries, differing, offset, push_position};
use crate::array::{Array, Shape, Type, joined, product};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::verbs::join;
use crate::verbs::rotate::first_after_rotation;
use crate::verbs::shape::{checked_length, integers_or_infinities, requested_frame};
use crate::verbs::transpose::axis_groups;

/// Moves each entry along each axis. One that `shift(axis, index)` takes out of `shape` is lost.
fn moved(y: &Entries, shape: Shape, shift: impl Fn(usize, i64) -> i64) -> Result<Entries> {
    let mut builder = Builder::new(shape.len());
    for (entry, row) in y.rows().enumerate() {
        let row = row.iter().enumerate().map(|(axis, &index)| shift(axis, index));
        if row.clone().zip(&shape).all(|(index, &length)| memory::place(index) < length) {
            builder.push(entry, |out| out.extend(row))?;
        }
    }
    y.rebuilt(shape, y.is_sparse.clone(), builder)
}

/// The whole numbers of `x`, one for each of some leading axes.
fn for_leading_axes(x: &Array, y: &Entries) -> Result<Vec<i64>> {
    let (count, rank) = (x.len(), y.rank());
    ensure!(count <= rank, Length, "there are {count} numbers for an array of rank {rank}");
    Ok(integers_or_infinities(x)?.into_owned())
}

/// A block whose length on each leading axis is `length(count, old length)`, at the end of the
/// axis if `at_end(count)`.
fn block(
    x: &Array,
    y: &Entries,
    length: fn(i64, usize) -> usize,
    at_end: fn(i64) -> bool,
) -> Result<Entries> {
    let (mut shape, mut shifts) = (y.shape.clone(), vec![0; y.rank()]);
    for (axis, count) in for_leading_axes(x, y)?.into_iter().enumerate() {
        shape[axis] = checked_length(length(count, y.shape[axis]))?;
        if at_end(count) {
            shifts[axis] = shape[axis] as i64 - y.shape[axis] as i64;
        }
    }
    moved(y, shape, |axis, index| index + shifts[axis])
}

/// `x {. y`, which pads with the sparse element.
pub fn take(x: &Array, y: &Entries) -> Result<Entries> {
    let length = |count: i64, length| match count {
        i64::MIN | i64::MAX => length,
        _ => memory::length(count.unsigned_abs()),
    };
    block(x, y, length, |count| count < 0)
}

/// `x }. y`
pub fn drop(x: &Array, y: &Entries) -> Result<Entries> {
    let length =
        |count: i64, length: usize| length.saturating_sub(memory::length(count.unsigned_abs()));
    block(x, y, length, |count| count > 0)
}

/// `|. y`
pub fn reverse(y: &Entries) -> Result<Entries> {
    let last = y.shape[0] as i64 - 1;
    moved(y, y.shape.clone(), |axis, index| if axis == 0 { last - index } else { index })
}

/// `x |. y`
pub fn rotate(x: &Array, y: &Entries) -> Result<Entries> {
    let amounts = for_leading_axes(&x.cast(Type::Integer)?, y)?;
    moved(y, y.shape.clone(), |axis, index| {
        let length = y.shape[axis];
        let first = amounts.get(axis).map_or(0, |&amount| first_after_rotation(amount, length));
        (index - first as i64).rem_euclid(length as i64)
    })
}

/// `|: y`
pub fn reverse_axes(y: &Entries) -> Result<Entries> {
    transpose(&Array::collect(&[y.rank()], (0..y.rank() as i64).rev())?, y)
}

/// `x |: y`
pub fn transpose(x: &Array, y: &Entries) -> Result<Entries> {
    let groups = axis_groups(x, y.rank())?;
    let mut builder = Builder::new(groups.len());
    for (entry, row) in y.rows().enumerate() {
        if groups.iter().all(|group| group.iter().all(|&axis| row[axis] == row[group[0]])) {
            builder.push(entry, |out| out.extend(groups.iter().map(|group| row[group[0]])))?;
        }
    }
    let length =
        |group: &Shape| group.iter().map(|&axis| y.shape[axis]).fold(usize::MAX, usize::min);
    let is_sparse = groups.iter().map(|group| y.is_sparse[group[0]]).collect();
    y.rebuilt(groups.iter().map(length).collect(), is_sparse, builder)
}

/// The first atoms of `y` in a shape that has no more than `y` has.
fn reshaped(y: &Entries, shape: Shape) -> Result<Entries> {
    checked_length(product(&y.shape))?;
    let (mut builder, len) = (Builder::new(shape.len()), product(&shape) as i64);
    let offsets = y.rows().map(|row| offset(row.iter().copied(), &y.shape));
    for (entry, offset) in offsets.take_while(|&offset| offset < len).enumerate() {
        builder.push(entry, |out| push_position(offset, &shape, out))?;
    }
    y.rebuilt(shape.clone(), vec![true; shape.len()], builder)
}

/// `, y`
pub fn ravel(y: &Entries) -> Result<Entries> {
    reshaped(y, Shape::from_elem(product(&y.shape), 1))
}

/// `,. y`
pub fn ravel_items(y: &Entries) -> Result<Entries> {
    reshaped(y, Shape::from_slice(&[y.shape[0], checked_length(product(&y.shape[1..]))?]))
}

/// `x $ y`, unless it repeats the items.
pub fn reshape(x: &Array, y: &Entries) -> Result<Option<Entries>> {
    let shape = joined(&requested_frame(x, y.shape[0])?, &y.shape[1..]);
    let fits = product(&shape) <= product(&y.shape) && shape.len() <= memory::MAX_RANK;
    fits.then(|| reshaped(y, shape)).transpose()
}

/// `,: y`
pub fn itemize(y: &Entries) -> Result<Entries> {
    ensure!(y.rank() < memory::MAX_RANK, Limit, "there would be too many axes");
    let indices = join::stitch(&Array::atom(0i64), &y.indices, None)?;
    let is_sparse = [&[true], &y.is_sparse[..]].concat();
    Ok(Entries { shape: joined(&[1], &y.shape), is_sparse, indices, ..y.clone() })
}

/// `x , y`, if they have the same element.
pub fn append(x: &Entries, y: &Entries) -> Result<Option<Entries>> {
    if x.rank() != y.rank() {
        return if x.rank() < y.rank() { append(&itemize(x)?, y) } else { append(x, &itemize(y)?) };
    }
    if differing(&x.element, &y.element)?.value()? {
        return Ok(None);
    }
    let mut shape: Shape = x.shape.iter().zip(&y.shape).map(|(&a, &b)| a.max(b)).collect();
    shape[0] = checked_length(x.shape[0] + y.shape[0])?;
    let start = x.shape[0] as i64;
    let y = moved(y, shape.clone(), |axis, index| if axis == 0 { index + start } else { index })?;
    let indices = join::append(&x.indices, &y.indices, None)?;
    let values = join::append(&x.values, &y.values, None)?;
    let element = x.element.cast(x.element.ty().max(y.element.ty()))?;
    Ok(Some(Entries { shape, element, indices, values, ..x.clone() }))
}
