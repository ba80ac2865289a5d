//! Rank lifting: a pure verb is applied to a run of cells at once, by pushing the frame
//! down through its tree to kernels that take one.
//!
//! A part with no such kernel is looped over the run's cells. Cells whose results differ in shape
//! or type are lifted in groups. If anything fails, the rest of the frame is done cell by cell,
//! which gives the true outcome.

mod definitions;
mod groups;
mod kernels;
mod partitions;
mod ragged;
mod stacked;
mod summaries;
mod tree;

pub use definitions::Outlines;
pub use stacked::over_pieces;
pub use summaries::summaries;

use crate::array::assembly::Assembler;
use crate::array::cells::{self, Cells};
use crate::array::{Array, joined, product};
use crate::error::Result;
use crate::limits::memory;
use crate::runtime::{Action, Interpreter, Verb};
use crate::verbs::{copy, from_indices, rotate};
use groups::{Attempt, Results};
use std::ops::Range;

/// With fewer cells than this the loop is as quick.
const FEWEST_CELLS: usize = 6;
/// After a verb has failed to lift, this many more short frames are left to the loop.
const FRAMES_BETWEEN_TRIES: u8 = 63;
/// With fewer than this, sorting them into groups costs more than it saves.
const FEWEST_TO_GROUP: usize = 256;
/// A run has as many cells as keep its largest array near this many atoms.
const RUN_ATOMS: usize = 1 << 13;
/// The first run is short, and shows how large the arrays are.
const FIRST_RUN: usize = 16;
/// A cell of more atoms than this repays a call of its own, and is not worth copying.
pub const LARGEST_CELL: usize = RUN_ATOMS / FIRST_RUN;

#[derive(Clone)]
pub enum Operand {
    /// An item for each cell of the run.
    Each(Array),
    /// One value for them all.
    Same(Array),
}

use Operand::{Each, Same};

impl Operand {
    fn array(&self) -> &Array {
        let (Each(array) | Same(array)) = self;
        array
    }

    fn into_array(self) -> Array {
        let (Each(array) | Same(array)) = self;
        array
    }

    fn is_each(&self) -> bool {
        matches!(self, Each(_))
    }

    fn cell_shape(&self) -> &[usize] {
        &self.array().shape()[usize::from(self.is_each())..]
    }

    fn has_several_items(&self) -> bool {
        self.cell_shape().first().is_some_and(|&items| items > 1)
    }

    fn cell(&self, index: usize) -> Array {
        if self.is_each() { self.array().item(index) } else { self.array().clone() }
    }

    /// An array with an item for each of `count` cells.
    fn spread(self, count: usize) -> Result<Array> {
        match self {
            Each(array) => Ok(array),
            Same(array) => {
                copy::repeat_within(0, count, &array.reshaped(&joined(&[1], array.shape()))?)
            }
        }
    }
}

type Arguments = (Option<Operand>, Operand);

/// Applies a verb over the frames of its arguments, unless it is not one that lifts.
pub fn over_cells(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    y: &Array,
) -> Option<Result<Array>> {
    let ranks = verb.cell_ranks;
    let y = Cells::new(y, if x.is_some() { ranks.right } else { ranks.monad });
    let x = x.map(|x| Cells::new(x, ranks.left));
    let frame = cells::agree(x.map_or(&[], |x| x.frame), y.frame).ok()?;
    if let Some(result) = by_one_kernel(j, verb, frame, x, y) {
        return Some(Ok(result));
    }
    let is_large = |cells: Cells| !cells.frame.is_empty() && cells.cell_len > LARGEST_CELL;
    if matches!(verb.action, Action::Primitive(_)) || is_large(y) || x.is_some_and(is_large) {
        return None;
    }
    let run_of = |cells: Cells, run: Range<usize>| -> Result<Operand> {
        let shape = |count| joined(&[count], cells.cell_shape);
        Ok(match product(&frame[cells.frame.len()..]) {
            _ if cells.frame.is_empty() => Same(cells.array.clone()),
            1 => Each(cells.array.view(run.start * cells.cell_len, &shape(run.len()))),
            repeats => {
                let indices =
                    Array::collect(&[run.len()], run.map(|index| (index / repeats) as i64))?;
                Each(from_indices::from(&indices, &cells.array.reshaped(&shape(cells.count()))?)?)
            }
        })
    };
    let arguments =
        |run: Range<usize>| Ok((x.map(|x| run_of(x, run.clone())).transpose()?, run_of(y, run)?));
    drive(j, verb, true, frame, 1, &arguments)
}

/// A primitive with a rank, whose framed form makes nothing but the result, and so needs no runs.
fn by_one_kernel(
    j: &mut Interpreter,
    verb: &Verb,
    frame: &[usize],
    x: Option<Cells>,
    y: Cells,
) -> Option<Array> {
    let Action::Rank(u) = &verb.action else { return None };
    let (u, count) = (j.resolved(u), product(frame));
    let (u, x) = match &u.action {
        Action::Reflex(v) if x.is_none() => (j.resolved(v), Some(y)),
        _ => (u, x),
    };
    if let Some(shifts) = x.and_then(|x| shifts(u, x, y)) {
        return Some(shifts);
    }
    let (primitive, ranks) = (u.primitive().filter(|_| count > 1)?, u.cell_ranks);
    let operand = |cells: Cells, rank: cells::Rank| match cells.frame.len() {
        _ if cells.array.is_empty() || rank.frame_rank(cells.cell_shape.len()) > 0 => None,
        0 => Some(Same(cells.array.clone())),
        axes if axes < frame.len() => None,
        1 => Some(Each(cells.array.clone())),
        _ => cells.array.reshaped(&joined(&[count], cells.cell_shape)).ok().map(Each),
    };
    let y = operand(y, if x.is_some() { ranks.right } else { ranks.monad })?;
    let x = x.map_or(Some(None), |x| operand(x, ranks.left).map(Some))?;
    let result = tree::Lifter::new(j, count, false, false).kernel(primitive, x.as_ref(), &y)?;
    let results = result.ok()?.spread(count).ok()?;
    if frame.len() == 1 {
        Some(results)
    } else {
        results.reshaped(&joined(frame, results.item_shape())).ok()
    }
}

/// `x |.!.n"r y` for atoms of `x`, as one shift: of all of `y` by a column of amounts, or of its
/// cells by an amount that follows a zero for each axis of the frame.
fn shifts(u: &Verb, x: Cells, y: Cells) -> Option<Array> {
    let fit = u.derived_by(word!("!."))?;
    let is_shift = fit.left.as_verb().is_some_and(|it| it.is(word!("|.")));
    let has_atoms = x.cell_shape.is_empty() && !x.array.is_empty();
    (is_shift && has_atoms && y.array.len() > 1 && !y.cell_shape.is_empty()).then_some(())?;
    let amounts = match y.frame.len() {
        0 => x.array.reshaped(&joined(x.frame, &[1])),
        axes => {
            let amounts = std::iter::repeat_n(0, axes).chain([x.array.as_integer()?]);
            Array::collect(&[axes + 1], amounts)
        }
    };
    rotate::shift(&amounts.ok()?, y.array, &fit.n().ok()?).ok()
}

/// Applies a verb to cells that `arguments` makes a run at a time, in multiples of `unit` cells.
pub fn over_runs(
    j: &mut Interpreter,
    verb: &Verb,
    frame: &[usize],
    unit: usize,
    arguments: &dyn Fn(Range<usize>) -> Result<Arguments>,
) -> Option<Result<Array>> {
    drive(j, verb, false, frame, unit, arguments)
}

/// `on_cells` says that the arguments are already cells of the verb's rank.
fn drive(
    j: &mut Interpreter,
    verb: &Verb,
    on_cells: bool,
    frame: &[usize],
    unit: usize,
    arguments: &dyn Fn(Range<usize>) -> Result<Arguments>,
) -> Option<Result<Array>> {
    let total = memory::atom_count(frame).ok()?;
    if total < FEWEST_CELLS || j.optimizer.is_none() {
        return None;
    }
    let rest = &super::analysis(verb).frames_to_skip;
    if total < FEWEST_TO_GROUP && rest.replace(rest.get().saturating_sub(1)) > 0 {
        return None;
    }
    let mut all = || {
        let (mut results, mut start, mut wanted, mut lifting) =
            (Assembler::new(total), 0, FIRST_RUN, true);
        while start < total {
            let count = wanted.max(1).next_multiple_of(unit).min(total - start);
            let (x, y) = arguments(start..start + count)?;
            let spare_groups = if total < FEWEST_TO_GROUP { 0 } else { Attempt::groups_for(count) };
            let mut attempt = Attempt { verb, on_cells, may_loop: true, spare_groups, widest: 1 };
            let lifted = if lifting { attempt.lift(j, count, x.as_ref(), &y) } else { None };
            if lifting {
                wanted = RUN_ATOMS / attempt.widest;
            }
            lifting = lifted.is_some() && (wanted >= FEWEST_CELLS || unit > 1);
            match lifted {
                Some(Results::Alike(all)) if count == total => {
                    return all.reshaped(&joined(frame, all.item_shape())).map(Some);
                }
                None if start == 0 => {
                    rest.set(FRAMES_BETWEEN_TRIES);
                    return Ok(None);
                }
                Some(lifted) => lifted.add_to(&mut results)?,
                None => (0..count).try_for_each(|index| {
                    let (x, y) = (x.as_ref().map(|x| x.cell(index)), y.cell(index));
                    results.push(if on_cells { j.act(verb, x, y) } else { j.apply(verb, x, y) }?)
                })?,
            }
            start += count;
        }
        results.finish(frame, None).map(Some)
    };
    all().transpose()
}
