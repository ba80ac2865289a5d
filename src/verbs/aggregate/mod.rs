//! An atomic verb inserted between items: of a whole array, of its prefixes, suffixes and
//! windows, of its cuts, and of its groups.
//!
//! Each function gives `None` when it has no fast form, and the caller then applies the verb from
//! right to left. `frame` counts the leading axes that are a frame, so that the items run along
//! the next one, which exists. No argument is empty.
//!
//! `by_type.rs` turns a verb and a type into an [`loops::Operation`], and each algorithm is
//! written once, over that. Integers that overflow are taken again as floats.

mod booleans;
mod by_type;
mod compensated;
mod loops;
mod parts;
mod reduce;
mod scan;
#[cfg(test)]
mod tests;
mod windows;

pub use compensated::compensated_sum;

use super::atomic::{Dyadic, dyad};
use crate::array::{Array, Shape, Type, joined, product};
use crate::error::Result;
use crate::number::Tolerance;
use std::ops::Range;

/// An array seen as cells, each of `items` items, each of `width` atoms.
#[derive(Clone, Copy)]
struct Layout {
    frame: usize,
    cells: usize,
    items: usize,
    width: usize,
}

impl Layout {
    #[inline]
    fn new(y: &Array, frame: usize) -> Self {
        let (outer, inner) = y.shape().split_at(frame);
        Self { frame, cells: product(outer), items: inner[0], width: product(&inner[1..]) }
    }

    fn cell_len(self) -> usize {
        self.items * self.width
    }

    /// The shape of `y` without its axis of items.
    #[inline]
    fn reduced_shape(self, y: &Array) -> Shape {
        joined(&y.shape()[..self.frame], &y.shape()[self.frame + 1..])
    }
}

/// What to do with an operation.
#[derive(Clone, Copy)]
enum Job<'a> {
    Reduce(Layout),
    Prefixes(Layout),
    Suffixes(Layout),
    Windows(usize),
    Segments(&'a [Range<usize>]),
    Keyed(&'a [u32], usize),
}

/// Integers that are all 0 or 1 as booleans, for a comparison, which has laws only on those.
fn as_bits_to_compare(op: Dyadic, y: &Array) -> Option<Array> {
    use Dyadic::*;
    let compares = matches!(op, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual);
    (compares && y.ty() == Type::Integer && y.has_only_bits())
        .then(|| y.cast(Type::Boolean).ok())?
}

/// `op/ y` on each cell. A list of over 2048 floats is summed as the sums of such blocks.
pub fn reduce(op: Dyadic, y: &Array, frame: usize, tolerance: Tolerance) -> Option<Result<Array>> {
    if let Some(total) = reduce::short_list(op, y) {
        return Some(Ok(total));
    }
    let layout = Layout::new(y, frame);
    if layout.items == 1 {
        return Some(y.reshaped(&layout.reduced_shape(y)));
    }
    if let Some(bits) = as_bits_to_compare(op, y) {
        return reduce(op, &bits, frame, tolerance);
    }
    let result = by_type::run(op, y, Job::Reduce(layout)).transpose();
    result.or_else(|| (layout.cells > 1).then(|| reduce::across_cells(op, y, layout, tolerance)))
}

/// `op/\ y` on each cell.
pub fn prefix_scan(
    op: Dyadic,
    y: &Array,
    frame: usize,
    tolerance: Tolerance,
) -> Option<Result<Array>> {
    let layout = Layout::new(y, frame);
    if layout.items == 1 {
        return Some(Ok(y.clone()));
    }
    if let Some(table) = op.truth_table().filter(|_| y.ty() == Type::Boolean)
        && (layout.width == 1 || !by_type::is_free(table))
    {
        return Some(booleans::prefixes(table, y, layout));
    }
    if let Some(bits) = as_bits_to_compare(op, y) {
        return prefix_scan(op, &bits, frame, tolerance)
            .map(|scanned| scanned?.cast(Type::Integer));
    }
    let op_of_inverses = match op {
        Dyadic::Minus => Dyadic::Plus,
        Dyadic::Divide => Dyadic::Times,
        _ => return by_type::run(op, y, Job::Prefixes(layout)).transpose(),
    };
    let scanned = scan::alternately_inverted(op, y, layout, tolerance)
        .and_then(|terms| by_type::run(op_of_inverses, &terms, Job::Prefixes(layout)));
    scanned.transpose()
}

/// `op/\. y` on each cell.
pub fn suffix_scan(op: Dyadic, y: &Array, frame: usize, _: Tolerance) -> Option<Result<Array>> {
    let layout = Layout::new(y, frame);
    if layout.items == 1 {
        return Some(Ok(y.clone()));
    }
    match op.truth_table().filter(|&table| by_type::is_free(table)) {
        Some(table) if y.ty() == Type::Boolean && layout.width == 1 => {
            Some(booleans::suffixes(table, y, layout))
        }
        _ => by_type::run(op, y, Job::Suffixes(layout)).transpose(),
    }
}

/// `width op/\ y`, for a width from 1 to the number of items.
pub fn windows(op: Dyadic, width: usize, y: &Array, tolerance: Tolerance) -> Option<Result<Array>> {
    if let Some(sums) = (op == Dyadic::Plus).then(|| windows::short_sums(width, y)).flatten() {
        return Some(Ok(sums));
    }
    if width > 2
        && let Some(result) = by_type::run(op, y, Job::Windows(width)).transpose()
    {
        return Some(result);
    }
    let count = y.tally() - (width - 1);
    let shifted = |by: usize| y.items(by..by + count);
    Some((0..width - 1).try_rfold(shifted(width - 1), |totals, by| {
        crate::limits::poll()?;
        dyad(op, shifted(by), totals, tolerance)
    }))
}

/// `op/` on each of some runs of items, none of which is empty.
pub fn segments(
    op: Dyadic,
    bounds: &[Range<usize>],
    y: &Array,
    _: Tolerance,
) -> Option<Result<Array>> {
    // Where the verb is never applied, the type stays as it is.
    let is_applied = bounds.iter().any(|bound| bound.len() > 1);
    is_applied.then(|| by_type::run(op, y, Job::Segments(bounds)).transpose())?
}

/// `x op//. y`, given the group of each item.
pub fn keyed(
    op: Dyadic,
    groups: &[u32],
    group_count: usize,
    y: &Array,
    _: Tolerance,
) -> Option<Result<Array>> {
    let is_applied = group_count < groups.len() || op == Dyadic::Plus;
    is_applied.then(|| by_type::run(op, y, Job::Keyed(groups, group_count)).transpose())?
}

/// `op/` of no items.
pub fn identity(op: Dyadic) -> Option<Array> {
    use Dyadic::*;
    Some(match op {
        Min => Array::atom(f64::INFINITY),
        Max => Array::atom(f64::NEG_INFINITY),
        Plus | Minus | Residue | NotEqual | Less | Greater | Or | Complex | Polar => {
            Array::atom(false)
        }
        Times | Divide | Equal | LessOrEqual | GreaterOrEqual | And | Power | Root | OutOf => {
            Array::atom(true)
        }
        Bitwise(25) => Array::atom(-1i64),
        Boolean(2 | 4..=7) | Bitwise(18 | 20..=23) => Array::atom(false),
        Boolean(1 | 9 | 11 | 13) | Bitwise(17 | 27 | 29) => Array::atom(true),
        _ => return None,
    })
}
