//! `u\` and `u\.`: prefixes, infixes, suffixes and outfixes.
//!
//! The insertion of an atomic verb goes to a linear kernel. `u/\.` is linear for any u, since each
//! suffix's result feeds the next.

use super::empty;
use super::partitions::{self, Sample, inserted_op};
use crate::array::assembly::Assembler;
use crate::array::cells::Rank;
use crate::array::{Array, checked_length, joined};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Repeated, Value, Verb};
use crate::verbs::{aggregate, join, rotate};
use std::ops::Range;

const RANKS: Ranks = Ranks { left: Rank::ATOM, ..Ranks::INFINITE };

pub fn prefix(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    partitions::derive(j, operands, RANKS, Action::Prefix)
}

pub fn suffix(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    partitions::derive(j, operands, RANKS, Action::Suffix)
}

fn has_atoms_to_scan(y: &Array) -> bool {
    !y.is_empty() && y.tally() > 1
}

/// `u\ y`
pub fn prefixes(j: &mut Interpreter, u: &Verb, y: &Array) -> Result<Array> {
    if let Some(op) = inserted_op(j, u).filter(|_| has_atoms_to_scan(y))
        && let Some(result) = aggregate::prefix_scan(op, y, 0, j.settings.tolerance)
    {
        return result;
    }
    if j.resolved(u).is(word!("#")) {
        return Array::collect(&[y.tally()], 1..=i64::MAX);
    }
    let sample = Sample { piece: &|| Ok(y.clone()), on_failure: &[0] };
    partitions::apply(j, u, &[y.tally()], sample, &|index| Ok(y.items(0..index + 1)))
}

/// `u\. y`
pub fn suffixes(j: &mut Interpreter, u: &Verb, y: &Array) -> Result<Array> {
    if let Some(op) = inserted_op(j, u).filter(|_| has_atoms_to_scan(y))
        && let Some(result) = aggregate::suffix_scan(op, y, 0, j.settings.tolerance)
    {
        return result;
    }
    let count = y.tally();
    if j.resolved(u).is(word!("#")) && !y.is_empty() {
        return Array::collect(&[count], (1..count as i64 + 1).rev());
    }
    let (Action::Insert(inserted), 1..) = (&j.resolved(u).clone().action, count) else {
        let sample = Sample { piece: &|| Ok(y.clone()), on_failure: &[] };
        return partitions::apply(j, u, &[count], sample, &|index| Ok(y.items(index..count)));
    };
    let (mut results, mut right) = (Assembler::new(count), y.item(count - 1));
    let mut inserted = Repeated::new(inserted);
    for index in (0..count - 1).rev() {
        results.push(right.clone())?;
        right = inserted.apply(j, Some(y.item(index)), right)?;
    }
    results.push(right)?;
    rotate::reverse(&results.finish(&[count], None)?)
}

/// The windows that the left argument of an infix or outfix marks out.
struct Windows {
    width: usize,
    overlap: bool,
    items: usize,
}

impl Windows {
    fn new(x: &Array, y: &Array) -> Result<Self> {
        let x = x.saturated_integers()?[0];
        let width = usize::try_from(x.unsigned_abs()).unwrap_or(usize::MAX);
        Ok(Self { width, overlap: x >= 0, items: y.tally() })
    }

    fn count(&self) -> usize {
        match self.overlap {
            true => (self.items + 1).saturating_sub(self.width),
            false => self.items.div_ceil(self.width),
        }
    }

    fn get(&self, index: usize) -> Range<usize> {
        let start = if self.overlap { index } else { index * self.width };
        start..self.items.min(start.saturating_add(self.width))
    }
}

/// `x u\ y`
pub fn infixes(j: &mut Interpreter, u: &Verb, x: &Array, y: &Array) -> Result<Array> {
    let windows = Windows::new(x, y)?;
    let (count, op) = (windows.count(), inserted_op(j, u).filter(|_| has_atoms_to_scan(y)));
    if !windows.overlap && count > 0 && !y.is_empty() {
        let runs = memory::collect((0..count).map(|index| windows.get(index)))?;
        return partitions::apply_to_runs(j, u, &runs, y);
    }
    if let Some(op) = op.filter(|_| windows.width > 0 && count > 0)
        && let Some(result) = aggregate::windows(op, windows.width, y, j.settings.tolerance)
    {
        return result;
    }
    if count > 0 {
        return partitions::apply_to_sequence(j, u, count, y, &|index| {
            Ok(y.items(windows.get(index)))
        });
    }
    let width = match windows.width {
        _ if !windows.overlap => 0,
        // Two items show what an atomic verb makes of any more.
        width if inserted_op(j, u).is_some() => width.min(2),
        _ if x.saturated_integers()?[0] == i64::MAX => y.tally().saturating_add(1),
        width => width,
    };
    let on_fills = |j: &mut Interpreter, width: usize| {
        let fills = Array::fills(y.ty(), &joined(&[checked_length(width)?], y.item_shape()))?;
        partitions::none(&[0], j.monad(u, fills), &[0])
    };
    empty::on_many_fills(j, u, width, y, &on_fills).unwrap_or_else(|| on_fills(j, width))
}

/// `x u\. y`
pub fn outfixes(j: &mut Interpreter, u: &Verb, x: &Array, y: &Array) -> Result<Array> {
    let windows = Windows::new(x, y)?;
    ensure!(
        !windows.overlap || windows.width <= memory::MAX_ATOMS,
        Limit,
        "the outfix is too wide"
    );
    if windows.count() == 0 {
        return partitions::none(&[0], j.monad(u, y.items(0..0)), &[]);
    }
    partitions::apply_to_sequence(j, u, windows.count(), y, &|index| {
        let Range { start, end } = windows.get(index);
        join::append(&y.items(0..start), &y.items(end..y.tally()), None)
    })
}
