//! The longer work of quick forms. Most of it stays out of line, which keeps the loop's own
//! variables in the processor's registers.

use crate::array::{Array, Type};
use crate::engine::function::Target;
use crate::engine::general::are_dense_cells;
use crate::number::Tolerance;
use crate::runtime::row::{Dyad, Monad, VerbRow};
use crate::runtime::scope::Frame;
use crate::runtime::{Locales, Ranks, Settings, Verb};
use crate::verbs::atomic::{self, Dyadic, Monadic};
use crate::verbs::{aggregate, amend, join};

#[inline(never)]
pub fn call(
    verb: &Verb,
    arguments: (Option<&Array>, &Array),
    (itself, frame, locales): (Option<&Verb>, &Frame, &Locales),
    tolerance: Tolerance,
) -> Option<Array> {
    Target::of(verb, itself, locales, |name| !frame.hides(name))?
        .call(arguments, frame, locales, tolerance)
}

#[inline(never)]
pub fn item_of(array: &Array, index: usize) -> Array {
    array.item(index)
}

#[inline(never)]
pub fn monad(op: Monadic, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::scalar_monad(op, y, tolerance)
}

#[inline(never)]
pub fn dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::scalar_dyad(op, x, y, tolerance)
}

#[inline(never)]
pub fn short_monad(op: Monadic, y: &Array) -> Option<Array> {
    atomic::short_monad(op, y)
}

#[inline(never)]
pub fn short_dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::short_dyad(op, x, y, tolerance)
}

#[inline(always)]
pub fn primitive_monad(
    row: &VerbRow,
    ranks: Ranks,
    y: &Array,
    settings: &Settings,
) -> Option<Array> {
    are_dense_cells(ranks, None, y).then_some(())?;
    match row.monad {
        Monad::Plain(function) => function(y),
        Monad::Tolerant(function) => function(y, settings.tolerance),
        Monad::Filled(function) => function(y, None),
        Monad::Styled(function) => function(y, &settings.style),
        _ => return None,
    }
    .ok()
}

#[inline(always)]
pub fn primitive_dyad(
    row: &VerbRow,
    ranks: Ranks,
    x: &Array,
    y: &Array,
    settings: &Settings,
) -> Option<Array> {
    are_dense_cells(ranks, Some(x), y).then_some(())?;
    match (row.dyad, row.primitive) {
        (Dyad::Plain(function), _) => function(x, y),
        (Dyad::Tolerant(function), _) => function(x, y, settings.tolerance),
        (Dyad::Filled(function), _) => function(x, y, None),
        // A long argument may be there to grow in place.
        _ if x.len().max(y.len()) > join::LONG => return None,
        (_, word!(",")) => join::append(x, y, None),
        (_, word!(";")) => join::link(x, y),
        _ => return None,
    }
    .ok()
}

#[inline(never)]
pub fn reduce(op: Dyadic, y: &Array, tolerance: Tolerance) -> Option<Array> {
    (y.tally() > 1 && !y.is_empty()).then(|| aggregate::reduce(op, y, 0, tolerance)?.ok())?
}

#[inline(never)]
pub fn put_cells(x: &Array, indices: &Array, y: &mut Array) -> Option<()> {
    (indices.ty().is_numeric() && x.ty().max(y.ty()) != Type::Sparse)
        .then(|| amend::amend(x, indices, y).ok())?
}

#[inline(never)]
pub fn push_items(list: &mut Array, items: &Array) -> Option<()> {
    (list.ty().max(items.ty()) != Type::Sparse && list.len() >= items.len())
        .then(|| join::append_in_place(list, items).ok())?
}
