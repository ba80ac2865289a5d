//! Lifts a verb over many short pieces: the contents of boxes, or the parts of a cut or a key.
//! Those of one type and length are stacked into a table, and their results are put back in order.

use super::Operand::{Each, Same};
use super::groups::{Attempt, Results};
use crate::array::{Array, Type, assembly, joined, with_type};
use crate::error::Result;
use crate::runtime::modifiers::purity::is_pure;
use crate::runtime::optimizer::{Gatherer, Pieces};
use crate::runtime::{Action, Interpreter, Verb};
use std::ops::Range;

/// The pieces that are sorted and lifted at one time.
const RUN: usize = 1 << 14;
const FEWEST_PIECES: usize = 128;
/// A smaller table is not worth making.
const FEWEST_ROWS: usize = 6;
/// The most atoms in a piece that is stacked.
const LONGEST: usize = 62;
const TYPES: [Type; 4] = [Type::Boolean, Type::Char, Type::Integer, Type::Float];

impl Pieces<'_> {
    fn count(self) -> usize {
        match self {
            Pieces::Contents(boxes) => boxes.len(),
            Pieces::Runs(runs, _) => runs.len(),
        }
    }

    fn get(self, index: usize) -> Array {
        match self {
            Pieces::Contents(boxes) => boxes[index].clone(),
            Pieces::Runs(runs, y) => y.items(runs[index].clone()),
        }
    }

    /// The number of the table that a piece goes in; atoms come after the lists.
    #[inline]
    fn table_of(self, index: usize) -> Option<usize> {
        match self {
            Pieces::Contents(boxes) => {
                let kind = match *boxes[index].shape() {
                    [] => LONGEST + 1,
                    [length @ ..=LONGEST] => length,
                    _ => return None,
                };
                Some(kind * TYPES.len() + TYPES.iter().position(|&ty| ty == boxes[index].ty())?)
            }
            Pieces::Runs(runs, y) => {
                let length = runs[index].len();
                (length.saturating_mul(y.item_len().max(1)) <= LONGEST).then_some(length)
            }
        }
    }

    fn stacked(self, indices: impl ExactSizeIterator<Item = usize>, like: &Array) -> Result<Array> {
        let count = indices.len();
        match self {
            Pieces::Contents(boxes) => assembly::stack(count, like, indices.map(|at| &boxes[at])),
            Pieces::Runs(runs, y) => with_type!(y.ty(), T => {
                let (mut atoms, width) = (Vec::with_capacity(count * like.len()), y.item_len());
                for at in indices {
                    atoms.extend_from_slice(&y.data::<T>()[runs[at].start * width..][..like.len()]);
                }
                Ok(Array::new(&joined(&[count], like.shape()), atoms))
            }),
        }
    }
}

/// Gathers the results for the leading pieces, as long as lifting pays, and counts those.
pub fn over_pieces(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    pieces: Pieces,
    gatherer: &mut dyn Gatherer,
) -> Result<usize> {
    let (count, mut done) = (pieces.count(), 0);
    // One step on a box's contents costs no more than stacking them would.
    let is_one_step = |j: &Interpreter| match &j.resolved(verb).action {
        _ if x.is_some() || matches!(pieces, Pieces::Runs(..)) => false,
        Action::BondLeft(_, dyad) => dyad.foreign().is_some(),
        action => matches!(action, Action::Primitive(_)),
    };
    while count - done >= FEWEST_PIECES
        && j.optimizer.is_some()
        && !is_one_step(j)
        && let run = (done..count.min(done + RUN))
        && let Some(results) = over_run(j, verb, x, pieces, run.clone())
    {
        results.add_to(gatherer)?;
        done = run.end;
    }
    Ok(done)
}

fn over_run(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    pieces: Pieces,
    run: Range<usize>,
) -> Option<Results> {
    let (mut tables, mut left_over) = (vec![Vec::new(); (LONGEST + 2) * TYPES.len()], Vec::new());
    for (index, place) in run.clone().zip(0i64..) {
        pieces.table_of(index).map_or(&mut left_over, |table| &mut tables[table]).push(place);
    }
    // Only a verb without effects may be applied to the pieces that are left over, out of turn.
    let most_left_over = if is_pure(j, verb) { run.len() / 2 } else { 0 };
    let spare_groups = Attempt::groups_for(run.len());
    let mut attempt = Attempt { verb, on_cells: false, may_loop: false, spare_groups, widest: 0 };
    let (same_x, mut parts) = (x.cloned().map(Same), Vec::new());
    let index = |&place: &i64| run.start + place as usize;
    for places in tables.into_iter().filter(|places| !places.is_empty()) {
        let is_worth_it = places.len() >= FEWEST_ROWS || most_left_over == 0;
        let lifted = (is_worth_it && left_over.len() <= most_left_over).then(|| {
            let table = pieces.stacked(places.iter().map(index), &pieces.get(index(&places[0])));
            attempt.lift(j, places.len(), same_x.as_ref(), &Each(table.ok()?))
        });
        match lifted.flatten() {
            Some(results) => parts.push((Array::list(places), results)),
            None => left_over.extend(places),
        }
    }
    if left_over.len() > most_left_over {
        return None;
    }
    for place in left_over {
        let result = j.apply(verb, x.cloned(), pieces.get(index(&place))).ok()?;
        let results = match result.ty() {
            Type::Sparse => Results::Apart(vec![result]),
            _ => Results::Alike(Same(result).spread(1).ok()?),
        };
        parts.push((Array::list(vec![place]), results));
    }
    Results::merged(run.len(), parts)
}
