//! Transpose: `|:`.

use super::index_forms::position;
use super::rectangle::{Rectangle, stride};
use crate::array::{Array, Shape, with_type};
use crate::error::{Result, ensure};
use crate::kernel::transpose::{interleave_rows, write_columns};

/// `|: y`
pub fn reverse_axes(y: &Array) -> Result<Array> {
    match *y.shape() {
        [] | [_] => Ok(y.clone()),
        [rows, columns]
            if rows.min(columns) > 1
                && (columns <= 4 || rows <= 3 || y.len() <= 4096 && rows.min(columns) <= 10) =>
        {
            with_type!(y.ty(), T => Array::written::<T>(&[columns, rows], &mut |out| {
                match columns <= rows.max(4) {
                    true => write_columns(y.data(), columns, out),
                    false => interleave_rows(y.data(), rows, out),
                }
                Ok(())
            }))
        }
        _ => reverse_axes_within(0, y),
    }
}

/// Reverses the order of the axes of `y` that follow the first `frame`.
pub fn reverse_axes_within(frame: usize, y: &Array) -> Result<Array> {
    let (shape, mut selection) = (y.shape(), Rectangle::default());
    for axis in (0..frame).chain((frame..shape.len()).rev()) {
        selection.push_regular(shape[axis], stride(shape, axis));
    }
    selection.read(y)
}

/// For each axis of `x |: y`, the axes of `y` that run together along it.
pub fn axis_groups(x: &Array, rank: usize) -> Result<Vec<Shape>> {
    let (mut groups, mut moved) = (Vec::new(), 0u64);
    for index in 0..x.len() {
        let axes =
            x.as_slice::<Array>().map_or_else(|| x.item(index), |boxes| boxes[index].clone());
        let mut group = Shape::new();
        for &axis in &*axes.values::<i64>()? {
            let axis = position(axis, rank)?;
            ensure!(moved >> axis & 1 == 0, Index, "axis {axis} is named twice");
            moved |= 1 << axis;
            group.push(axis);
        }
        if !group.is_empty() {
            groups.push(group);
        }
    }
    let unmoved = (0..rank).filter(|axis| moved >> axis & 1 == 0);
    Ok(unmoved.map(|axis| Shape::from_elem(axis, 1)).chain(groups).collect())
}

/// `x |: y`: moves the axes `x` to the end. Those in one box become their diagonal.
pub fn transpose(x: &Array, y: &Array) -> Result<Array> {
    let (shape, mut selection) = (y.shape(), Rectangle::default());
    for group in axis_groups(x, y.rank())? {
        let length = group.iter().map(|&axis| shape[axis]).fold(usize::MAX, usize::min);
        let step = group.iter().map(|&axis| stride(shape, axis)).fold(0, usize::wrapping_add);
        selection.push_regular(length, step);
    }
    selection.read(y)
}
