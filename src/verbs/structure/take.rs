//! Take and drop. A run of whole items is a view.

use super::moving_atoms::with_fill;
use super::rectangle::{Rectangle, Run, stride};
use super::shape::{checked_length, integers_or_infinities};
use crate::array::assembly::Fill;
use crate::array::{Array, Collage, Shape, Type};
use crate::error::{Result, ensure};
use crate::limits::memory;

/// A list is padded to this length without a plan.
const FEW_FILLS: usize = 1 << 14;

/// `{. y`
#[inline]
pub fn head(y: &Array, fill: Fill) -> Result<Array> {
    if y.tally() == 0 { item_of_fills(y, fill) } else { Ok(y.item(0)) }
}

/// `{: y`
#[inline]
pub fn tail(y: &Array, fill: Fill) -> Result<Array> {
    if y.tally() == 0 { item_of_fills(y, fill) } else { Ok(y.item(y.tally() - 1)) }
}

fn item_of_fills(y: &Array, fill: Fill) -> Result<Array> {
    with_fill(y, fill)?.1.repeated(y.item_shape())
}

/// `}. y`
#[inline]
pub fn behead(y: &Array) -> Result<Array> {
    Ok(y.items(y.tally().min(1)..y.tally()))
}

/// `}: y`
#[inline]
pub fn curtail(y: &Array) -> Result<Array> {
    Ok(y.items(0..y.tally().saturating_sub(1)))
}

/// `y`, checked to have an axis for each of `count` numbers. An atom is given them.
pub fn with_axes(count: usize, y: &Array) -> Result<Array> {
    if y.is_atom() {
        return y.reshaped(&Shape::from_elem(1, count));
    }
    let rank = y.rank();
    ensure!(count <= rank, Length, "there are {count} numbers for an array of rank {rank}");
    Ok(y.clone())
}

/// `x {. y`
pub fn take(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    if let (Some(count), None) = (x.as_integer(), fill)
        && let Some(rest) = y.tally().checked_sub(memory::length(count.unsigned_abs()))
    {
        return Ok(y.items(if count < 0 { rest..y.tally() } else { 0..count as usize }));
    }
    if let (Some(count), None, 1) = (x.as_integer(), fill, y.rank())
        && let length @ ..=FEW_FILLS = memory::length(count.unsigned_abs())
    {
        let (fill, mut padded) = (Array::fills(y.ty(), &[])?, Collage::new(y.ty(), &[length])?);
        let (before, after) = if count < 0 { (length - y.len(), 0) } else { (0, length - y.len()) };
        padded.pad(&fill, before);
        padded.add_all(y);
        padded.pad(&fill, after);
        return Ok(padded.finish());
    }
    take_within(0, x, &with_axes(x.len(), y)?, fill)
}

/// Takes along the axes of `y` that follow the first `frame`.
pub fn take_within(frame: usize, x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    let (shape, mut selection, mut padded) = (y.shape(), Rectangle::default(), false);
    let infinities = !matches!(x.ty(), Type::Integer | Type::Extended);
    selection.push_whole(shape, 0..frame);
    for (axis, &count) in (frame..).zip(&*integers_or_infinities(x)?) {
        let wanted = match count {
            i64::MAX | i64::MIN if infinities => shape[axis],
            _ => checked_length(memory::length(count.unsigned_abs()))?,
        };
        let kept = wanted.min(shape[axis]);
        let runs = match count < 0 {
            true => [Run::fills(wanted - kept), Run::new(shape[axis] - kept, kept)],
            false => [Run::new(0, kept), Run::fills(wanted - kept)],
        };
        padded |= wanted > kept;
        selection.push_runs(runs, stride(shape, axis));
    }
    selection.push_whole(shape, frame + x.len()..shape.len());
    if !padded && fill.is_none() {
        return selection.read(y);
    }
    let (y, fill) = with_fill(y, fill)?;
    selection.read_padded(&y, &fill)
}

/// The positions that are left of `length` when `count` are dropped.
#[inline]
fn remaining(count: i64, length: usize) -> std::ops::Range<usize> {
    let dropped = length.min(memory::length(count.unsigned_abs()));
    if count < 0 { 0..length - dropped } else { dropped..length }
}

/// `x }. y`
pub fn drop(x: &Array, y: &Array) -> Result<Array> {
    match x.as_integer() {
        Some(count) => Ok(y.items(remaining(count, y.tally()))),
        None => drop_within(0, x, &with_axes(x.len(), y)?),
    }
}

/// Drops along the axes of `y` that follow the first `frame`.
pub fn drop_within(frame: usize, x: &Array, y: &Array) -> Result<Array> {
    let (shape, mut selection) = (y.shape(), Rectangle::default());
    selection.push_whole(shape, 0..frame);
    for (axis, &count) in (frame..).zip(&*integers_or_infinities(x)?) {
        let (kept, stride) = (remaining(count, shape[axis]), stride(shape, axis));
        selection.fix(kept.start, stride);
        selection.push_regular(kept.len(), stride);
    }
    selection.push_whole(shape, frame + x.len()..shape.len());
    selection.read(y)
}
