//! `u/` on runs of items, and on groups of them.

use super::loops::Operation;
use super::reduce::totals;
use crate::array::{Array, joined};
use crate::error::Result;
use crate::limits::memory;
use std::ops::Range;

pub fn segments<O: Operation>(
    operation: O,
    bounds: &[Range<usize>],
    y: &Array,
) -> Result<Option<Array>> {
    let shape = joined(&[bounds.len()], y.item_shape());
    memory::atom_count(&shape)?;
    let length = y.tally().div_ceil(bounds.len());
    totals(operation, y.data(), &shape, y.item_len(), length, &|index| bounds[index].clone())
}

/// Merges each item into the total of its group, from right to left.
pub fn keyed<O: Operation>(
    operation: O,
    neutral: O::Total,
    (groups, group_count): (&[u32], usize),
    y: &Array,
) -> Result<Option<Array>> {
    let (atoms, width) = (y.data::<O::Atom>(), y.item_len());
    let (mut totals, mut is_flagged) = (memory::filled(neutral, group_count * width)?, false);
    let mut merge = |index: usize, atom| {
        let (total, flag) = operation.step(&O::lift(atom), &totals[index]);
        (totals[index], is_flagged) = (total, is_flagged | flag);
    };
    if width == 1 {
        groups.iter().zip(atoms).rev().for_each(|(&group, atom)| merge(group as usize, atom));
    } else {
        for (&group, item) in groups.iter().zip(atoms.chunks(width)).rev() {
            (group as usize * width..).zip(item).for_each(|(index, atom)| merge(index, atom));
        }
    }
    Ok((!is_flagged).then(|| Array::new(&joined(&[group_count], y.item_shape()), totals)))
}
