//! `u/.` and `u/..`: groups of items that share a key, and diagonals, whose key is a sum of indices.
//!
//! Counting and the insertion of an atomic verb take one pass. For any other verb the items are
//! first gathered by a counting sort, so that each group is a view.

use super::partitions::{self, inserted_op};
use crate::array::{Array, cells, joined};
use crate::error::{Result, ensure, fail};
use crate::kernel::search::direct::byte_counts;
use crate::kernel::word::bytes_of;
use crate::limits::memory;
use crate::runtime::optimizer::Parts;
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, Verb};
use crate::verbs::search::{self, Groups};
use crate::verbs::{aggregate, from_indices};
use std::ops::Range;

pub fn key(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    partitions::derive(j, operands, Ranks::INFINITE, Action::Key)
}

fn classify(j: &Interpreter, x: &Array, y: &Array) -> Result<Groups> {
    let (keys, items) = (x.tally(), y.tally());
    ensure!(keys == items, Length, "there are {keys} keys for {items} items");
    search::classify(x, j.settings.tolerance)
}

/// Whether there are several keys, all alike for being empty.
fn is_one_group(x: &Array, y: &Array) -> bool {
    x.is_empty() && x.tally() == y.tally() && x.tally() > 1
}

/// `x u/. y`
pub fn groups(j: &mut Interpreter, u: &Verb, x: &Array, y: &Array) -> Result<Array> {
    if let Some(bytes) = x.as_slice::<u8>().or(x.as_slice::<bool>().map(bytes_of))
        && x.shape() == [y.tally()]
        && bytes.len() > 1024
        && j.resolved(u).is(word!("#"))
    {
        return byte_counts(bytes).map(Array::list);
    }
    if is_one_group(x, y) {
        return cells::tabulate(&[1], None, &mut |_| j.monad(u, y.clone()));
    }
    let groups = classify(j, x, y)?;
    if !j.resolved(u).is(word!("#"))
        && inserted_op(j, u).is_none()
        && let Some(results) =
            j.optimizer.and_then(|it| it.over_parts(j, u, Parts::Groups(&groups), y))
    {
        return Ok(results);
    }
    apply_to_groups(j, u, &groups.of_item, groups.firsts.len(), y)
}

/// `u/. y`
pub fn obliques(j: &mut Interpreter, u: &Verb, y: &Array) -> Result<Array> {
    let (rows, columns) = (y.tally(), y.shape().get(1).map_or(1, |&columns| columns));
    let count = memory::atom_count(&[rows, columns])?;
    let y = y.reshaped(&joined(&[count], y.shape().get(2..).unwrap_or(&[])))?;
    let groups = if count == 0 { 0 } else { rows + columns - 1 };
    apply_to_groups(j, u, &diagonals(rows, columns)?, groups, &y)
}

/// The diagonal of each position in a table.
pub fn diagonals(rows: usize, columns: usize) -> Result<Vec<u32>> {
    if rows == 0 || columns == 0 {
        return Ok(Vec::new());
    }
    let ends = rows.saturating_add(columns);
    ensure!(u32::try_from(ends).is_ok(), Limit, "there are too many diagonals");
    let mut diagonals = memory::vec(memory::atom_count(&[rows, columns])?)?;
    (0..rows).for_each(|row| diagonals.extend(row as u32..(row + columns) as u32));
    Ok(diagonals)
}

fn apply_to_groups(
    j: &mut Interpreter,
    u: &Verb,
    of_item: &[u32],
    count: usize,
    y: &Array,
) -> Result<Array> {
    if j.resolved(u).is(word!("#")) {
        return Ok(Array::list(sizes(of_item, count)?));
    }
    if let Some(op) = inserted_op(j, u).filter(|_| !y.is_empty() && y.tally() > count)
        && let Some(result) = aggregate::keyed(op, of_item, count, y, j.settings.tolerance)
    {
        return result;
    }
    let (runs, gathered) = gather(of_item, count, y)?;
    partitions::apply_to_runs(j, u, &runs, &gathered)
}

/// The number of items in each group.
pub fn sizes(of_item: &[u32], count: usize) -> Result<Vec<i64>> {
    let mut sizes = memory::filled(0, count)?;
    of_item.iter().for_each(|&group| sizes[group as usize] += 1);
    Ok(sizes)
}

/// The items in order of group, and the run that each group takes.
fn gather(of_item: &[u32], count: usize, y: &Array) -> Result<(Vec<Range<usize>>, Array)> {
    let mut end = 0;
    let mut runs = memory::collect(sizes(of_item, count)?.into_iter().map(|size| {
        end += size as usize;
        end - size as usize..end - size as usize
    }))?;
    let mut order = memory::filled(0, of_item.len())?;
    for (item, &group) in of_item.iter().enumerate() {
        let run = &mut runs[group as usize];
        order[run.end] = item as i64;
        run.end += 1;
    }
    Ok((runs, from_indices::from(&Array::list(order), y)?))
}

/// `u/..`
pub fn key_dyad(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let u = operands.u()?;
    operands.closure(Ranks::INFINITE, move |j, x, y| {
        let Some(x) = x else { fail!(Valence, "/.. needs keys on its left") };
        if is_one_group(&x, &y) {
            return cells::tabulate(&[1], None, &mut |_| j.dyad(&u, x.item(0), y.clone()));
        }
        let Groups { of_item, firsts } = classify(j, &x, &y)?;
        if firsts.is_empty() {
            return partitions::none(&[0], j.dyad(&u, x, y), &[0]);
        }
        let (runs, gathered) = gather(&of_item, firsts.len(), &y)?;
        cells::tabulate(&[runs.len()], None, &mut |group| {
            j.dyad(&u, x.item(firsts[group]), gathered.items(runs[group].clone()))
        })
    })
}
