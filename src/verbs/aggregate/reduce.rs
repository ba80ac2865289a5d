//! `u/`.
//!
//! Lists are folded one by one. Larger items are merged into a strip of totals that stays in the
//! cache; narrow ones several at a time, where the laws allow. One long cell is cut into blocks of
//! a fixed size, which the cores share, and the totals of the blocks are reduced in turn.

use super::loops::{Laws, Operation, SHORT};
use super::{Job, Layout, by_type};
use crate::array::{Array, Element, Type, joined, product, with_type};
use crate::error::Result;
use crate::kernel::lanes::lane;
use crate::kernel::sink::{Sink, refill};
use crate::kernel::transpose::write_columns;
use crate::kernel::vector::vectorized;
use crate::limits::poll;
use crate::number::Tolerance;
use crate::verbs::atomic::feed::build_unless_flagged;
use crate::verbs::atomic::{Dyadic, dyad};
use std::ops::Range;

/// The length of the blocks of a long list.
const BLOCK: usize = 2048;
/// How many totals are kept in the cache while items are merged into them.
const STRIP: usize = 1024;
/// Rows of up to this many atoms are reduced together.
const SHORT_ROW: usize = 7;
/// Items of fewer atoms than this are merged several at a time.
const NARROW: usize = 64;

/// How many results one core takes at a time, when each is made from `atoms_each` atoms.
pub fn run_length<O: Operation>(results: usize, atoms_each: usize) -> usize {
    let is_exact = std::mem::needs_drop::<O::Atom>();
    let worth_a_core = if is_exact { 1 << 12 } else { (1 << 19) / size_of::<O::Atom>() };
    match results.saturating_mul(atoms_each) <= worth_a_core {
        true => results,
        false => (worth_a_core / 4).div_ceil(atoms_each),
    }
}

/// The commonest reductions of a short list, with none of the preparation.
#[inline]
pub fn short_list(op: Dyadic, y: &Array) -> Option<Array> {
    // The order of floats is fixed by the general way, from `SHORT` atoms on.
    if y.rank() != 1 || y.len() >= if y.ty() == Type::Float { SHORT } else { 3 * SHORT } {
        return None;
    }
    if let Some((&last, rest)) = y.as_slice::<i64>().and_then(<[_]>::split_last) {
        return Some(Array::atom(match op {
            Dyadic::Plus => rest.iter().try_rfold(last, |total, a| a.checked_add(total))?,
            Dyadic::Minus => rest.iter().try_rfold(last, |total, a| a.checked_sub(total))?,
            Dyadic::Times => rest.iter().try_rfold(last, |total, a| a.checked_mul(total))?,
            Dyadic::Min => rest.iter().fold(last, |total, &a| a.min(total)),
            Dyadic::Max => rest.iter().fold(last, |total, &a| a.max(total)),
            _ => return None,
        }));
    }
    if let Some(bits @ [_, _, ..]) = y.as_slice::<bool>() {
        let count = bits.iter().filter(|&&bit| bit).count();
        return match op {
            Dyadic::Plus => Some(Array::count(count)),
            Dyadic::Or | Dyadic::Max => Some(Array::atom(count > 0)),
            Dyadic::And | Dyadic::Min => Some(Array::atom(count == bits.len())),
            _ => None,
        };
    }
    let (&last, rest) = y.as_slice::<f64>().filter(|_| op == Dyadic::Plus)?.split_last()?;
    let sum = rest.iter().rfold(last, |total, a| a + total);
    (!sum.is_nan()).then(|| Array::atom(sum))
}

pub fn reduce<O: Operation>(
    operation: O,
    op: Dyadic,
    y: &Array,
    layout: Layout,
) -> Result<Option<Array>> {
    let (Layout { cells, items, width, .. }, atoms) = (layout, y.data::<O::Atom>());
    let block = if width == 1 {
        BLOCK * (8 / size_of::<O::Atom>()).max(1)
    } else {
        (BLOCK * 32 / width).max(64)
    };
    if width == 1 && items <= SHORT_ROW && cells >= STRIP / 16 && !std::mem::needs_drop::<O::Atom>()
    {
        return short_rows(operation, atoms, &layout.reduced_shape(y), items);
    }
    let is_long = cells == 1 && items > block && operation.laws() == Laws::Free;
    let is_searched = O::Total::TYPE == Type::Boolean && width == 1;
    if !is_long || is_searched {
        return totals(operation, atoms, &layout.reduced_shape(y), width, items, &|cell| {
            cell * items..(cell + 1) * items
        });
    }
    let mut shape = joined(y.shape(), &[]);
    shape[layout.frame] = items.div_ceil(block);
    let blocks = totals(operation, atoms, &shape, width, block, &|index| {
        index * block..items.min((index + 1) * block)
    })?;
    let Some(blocks) = blocks else { return Ok(None) };
    by_type::run(op, &blocks, Job::Reduce(Layout::new(&blocks, layout.frame)))
}

/// The totals of many short lists. A block of them is transposed, so that each step is a vector loop.
fn short_rows<O: Operation>(
    operation: O,
    atoms: &[O::Atom],
    shape: &[usize],
    length: usize,
) -> Result<Option<Array>> {
    let rows_in_block = (STRIP * 8 / size_of::<O::Atom>() / length).next_multiple_of(32);
    build_unless_flagged(shape, run_length::<O>(product(shape), length), &|run, sink| {
        let (mut columns, mut is_flagged) = (Vec::with_capacity(rows_in_block * length), false);
        for block in atoms[run.start * length..run.end * length].chunks(rows_in_block * length) {
            let rows = block.len() / length;
            refill(&mut columns, block.len(), |columns| write_columns(block, length, columns));
            is_flagged |= write_strip(operation, &columns, (length, rows), 0..rows, sink);
        }
        Ok(is_flagged)
    })
}

/// The totals of runs of about `length` items, each of `width` atoms, as an array of some shape.
#[inline(always)]
pub fn totals<O: Operation>(
    operation: O,
    atoms: &[O::Atom],
    shape: &[usize],
    width: usize,
    length: usize,
    items_of: &(impl Fn(usize) -> Range<usize> + Sync),
) -> Result<Option<Array>> {
    let run = run_length::<O>(product(shape), length);
    if width == 1 {
        return build_unless_flagged(shape, run, &|run, sink| {
            Ok(vectorized!({
                let (operation, atoms) = (operation, atoms);
                let fold = lane!(|index| operation.fold(&atoms[items_of(run.start + index)]));
                sink.write_flagged(run.end - run.start, fold)
            }))
        });
    }
    build_unless_flagged(shape, run.next_multiple_of(width.min(STRIP)), &|run, sink| {
        let (mut result, mut column) = (run.start / width, run.start % width);
        let (mut left, mut is_flagged) = (run.len(), false);
        while left > 0 {
            let (items, count) = (items_of(result), left.min(width - column).min(STRIP));
            let part = &atoms[items.start * width..items.end * width];
            is_flagged |=
                write_strip(operation, part, (items.len(), width), column..column + count, sink);
            (left, column) = (left - count, column + count);
            if column == width {
                (result, column) = (result + 1, 0);
            }
        }
        Ok(is_flagged)
    })
}

/// Writes the totals of some columns of a table.
fn write_strip<O: Operation>(
    operation: O,
    table: &[O::Atom],
    (rows, width): (usize, usize),
    columns: Range<usize>,
    sink: &mut Sink<O::Total>,
) -> bool {
    let (start, is_whole) = (sink.values().len(), columns.len() == width);
    if is_whole && width < NARROW && rows >= 256 && operation.laws() == Laws::Free {
        let (joined_rows, rest) = table.split_at(rows / 32 * 32 * width);
        let mut wide: Vec<_> = joined_rows[..32 * width].iter().map(O::lift).collect();
        let others = &joined_rows[wide.len()..];
        let mut is_flagged = operation.merge_items(others, (rows / 32 - 1, wide.len()), &mut wide);
        is_flagged |= operation.merge_items(rest, (1, 0), &mut wide);
        while wide.len() > width {
            let half = wide.len() / 2;
            let (kept, merged) = wide.split_at_mut(half);
            is_flagged |= operation.merge(merged, kept);
            wide.truncate(half);
        }
        sink.extend(wide);
        return is_flagged;
    }
    vectorized!(sink.extend(table[(rows - 1) * width..][columns.clone()].iter().map(O::lift)));
    operation.merge_items(&table[columns.start..], (rows - 1, width), &mut sink.values()[start..])
}

/// Reduces all cells together, with one use of any verb for each item.
pub fn across_cells(op: Dyadic, y: &Array, layout: Layout, tolerance: Tolerance) -> Result<Array> {
    let (shape, Layout { items, width, .. }) = (layout.reduced_shape(y), layout);
    let item_of_each = |item: usize| {
        with_type!(y.ty(), T => Array::written(&shape, &mut |sink| {
            let cells = y.data::<T>()[item * width..].chunks(layout.cell_len());
            match width {
                1 => sink.extend(cells.map(|cell| &cell[0]).cloned()),
                _ => cells.for_each(|cell| sink.extend(cell[..width].iter().cloned())),
            }
            Ok(())
        }))
    };
    (0..items - 1).try_rfold(item_of_each(items - 1)?, |totals, item| {
        poll()?;
        dyad(op, item_of_each(item)?, totals, tolerance)
    })
}
