//! `u/\` and `u/\.`, each total from the one beside it. The cores share the cells.

use super::Layout;
use super::loops::Operation;
use super::reduce::run_length;
use crate::array::Array;
use crate::error::Result;
use crate::kernel::sink::Sink;
use crate::kernel::vector::vectorized;
use crate::number::Tolerance;
use crate::verbs::atomic::feed::build_unless_flagged;
use crate::verbs::atomic::{Dyadic, dyad_framed};

/// Items of at least this many atoms are worth a vector loop each.
const WIDE: usize = 12;

/// Scans each cell with a function that writes its totals.
fn each_cell<O: Operation>(
    y: &Array,
    layout: Layout,
    scan: impl Fn(&[O::Atom], &mut Sink<O::Total>) -> bool + Sync,
) -> Result<Option<Array>> {
    let (atoms, cell_len) = (y.data::<O::Atom>(), layout.cell_len());
    let run = run_length::<O>(layout.cells, cell_len) * cell_len;
    build_unless_flagged(y.shape(), run, &|run, sink| {
        Ok(atoms[run]
            .chunks(cell_len)
            .fold(false, |is_flagged, cell| is_flagged | scan(cell, sink)))
    })
}

pub fn prefixes<O: Operation>(operation: O, y: &Array, layout: Layout) -> Result<Option<Array>> {
    each_cell::<O>(y, layout, |cell, sink| write_prefixes(operation, cell, layout.width, sink))
}

pub fn suffixes<O: Operation>(operation: O, y: &Array, layout: Layout) -> Result<Option<Array>> {
    each_cell::<O>(y, layout, |cell, sink| write_suffixes(operation, cell, layout.width, sink))
}

/// Writes the total of each prefix of some items, by a verb that is commutative too.
#[inline(always)]
pub fn write_prefixes<O: Operation>(
    operation: O,
    atoms: &[O::Atom],
    width: usize,
    sink: &mut Sink<O::Total>,
) -> bool {
    if width == 1 {
        let (mut total, rest) = (O::lift(&atoms[0]), &atoms[1..]);
        sink.push(total.clone());
        let is_flagged = sink.write_flagged(rest.len(), |index| {
            let (next, flag) = operation.link(&total, &O::lift(&rest[index]));
            total = next.clone();
            (next, flag)
        });
        return is_flagged | operation.has_lost_flag(&total, atoms.iter());
    }
    write_item_prefixes(operation, atoms, width, sink)
}

fn write_item_prefixes<O: Operation>(
    operation: O,
    atoms: &[O::Atom],
    width: usize,
    sink: &mut Sink<O::Total>,
) -> bool {
    let (start, mut is_flagged) = (sink.values().len(), false);
    sink.extend(atoms[..width].iter().map(O::lift));
    if width < WIDE {
        for (before, atom) in (start..).zip(&atoms[width..]) {
            let (total, flag) = operation.step(&sink.values()[before], &O::lift(atom));
            sink.push(total);
            is_flagged |= flag;
        }
        return is_flagged;
    }
    for (before, item) in (start..).step_by(width).zip(atoms[width..].chunks(width)) {
        vectorized!(sink.extend(item.iter().map(O::lift)));
        let (previous, totals) = sink.values()[before..].split_at_mut(width);
        is_flagged |= operation.merge(previous, totals);
    }
    is_flagged
}

/// Writes the total of each suffix of some items.
#[inline(always)]
pub fn write_suffixes<O: Operation>(
    operation: O,
    atoms: &[O::Atom],
    width: usize,
    sink: &mut Sink<O::Total>,
) -> bool {
    if width == 1 {
        let last = atoms.len() - 1;
        let (mut total, rest) = (O::lift(&atoms[last]), &atoms[..last]);
        let is_flagged = sink.write_backwards(last, total.clone(), |index| {
            let (next, flag) = operation.link(&O::lift(&rest[index]), &total);
            total = next.clone();
            (next, flag)
        });
        return is_flagged | operation.has_lost_flag(&total, atoms.iter().rev());
    }
    write_item_suffixes(operation, atoms, width, sink)
}

fn write_item_suffixes<O: Operation>(
    operation: O,
    atoms: &[O::Atom],
    width: usize,
    sink: &mut Sink<O::Total>,
) -> bool {
    let (start, last, mut is_flagged) = (sink.values().len(), atoms.len() - width, false);
    sink.extend(atoms.iter().map(O::lift));
    let totals = &mut sink.values()[start..];
    if width < WIDE {
        for index in (0..last).rev() {
            let (total, flag) = operation.step(&totals[index], &totals[index + width]);
            (totals[index], is_flagged) = (total, is_flagged | flag);
        }
        return is_flagged;
    }
    for first in (0..last).step_by(width).rev() {
        let (own, after) = totals[first..].split_at_mut(width);
        own.clone_from_slice(&after[..width]);
        is_flagged |= operation.merge_items(&atoms[first..], (1, 0), own);
    }
    is_flagged
}

/// Negates every second item for `-`, or takes its reciprocal for `%`.
pub fn alternately_inverted(
    op: Dyadic,
    y: &Array,
    layout: Layout,
    tolerance: Tolerance,
) -> Result<Array> {
    let signs = (0..layout.items as i64).map(|item| 1 - 2 * (item & 1));
    let signs = Array::collect(&[layout.items], signs)?;
    let invert = if op == Dyadic::Minus { Dyadic::Times } else { Dyadic::Power };
    dyad_framed(invert, y.clone(), layout.frame, signs, 0, tolerance)
}
