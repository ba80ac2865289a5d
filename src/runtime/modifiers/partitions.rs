//! What the partitioning modifiers share: applying a verb, or a gerund's verbs in turn, to pieces.

use super::gerund;
use super::purity::is_pure;
use crate::array::assembly::Assembler;
use crate::array::cells::{self, Rank};
use crate::array::{Array, Element, Type, checked_length, joined, product, with_type};
use crate::error::Result;
use crate::limits::memory;
use crate::runtime::optimizer::{Parts, Pieces};
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Repeated, Value, Verb};
use crate::verbs::atomic::Dyadic;
use crate::verbs::{aggregate, boxes, copy};
use std::ops::Range;

/// The verb of a partitioning modifier whose left operand is a verb or a gerund.
pub fn derive(
    j: &mut Interpreter,
    operands: Derivation,
    ranks: Ranks,
    action: impl Fn(Verb) -> Action + 'static,
) -> Result<Value> {
    if let Some(u) = operands.left_verb() {
        return operands.verb(ranks, action(u));
    }
    let (verbs, written) = (gerund::verbs(j, &operands.m()?)?, operands.clone());
    operands.closure(ranks, move |j, x, y| {
        let verb =
            written.clone().parts(Ranks::INFINITE, action(gerund::cycle(&verbs)?)).build()?;
        super::act(j, &verb, x, y)
    })
}

/// The atomic verb that `u` inserts, if it is such an insertion.
pub fn inserted_op(j: &Interpreter, u: &Verb) -> Option<Dyadic> {
    match &j.resolved(u).action {
        Action::Insert(inserted) => j.resolved(inserted).atomic_dyad,
        _ => None,
    }
}

/// What shapes a result that has no pieces.
pub struct Sample<'a> {
    /// The piece that the verb is tried on.
    pub piece: &'a dyn Fn() -> Result<Array>,
    /// The shape of a cell if the verb fails on it. J's modifiers differ in this.
    pub on_failure: &'a [usize],
}

/// The result when there are no pieces, given what the verb made of a sample.
pub fn none(frame: &[usize], tried: Result<Array>, on_failure: &[usize]) -> Result<Array> {
    let tried = tried.or_else(|error| match error.kind().is_exigent() {
        true => Err(error),
        false => Array::fills(Type::Boolean, on_failure),
    });
    cells::empty_result(frame, tried)
}

/// Applies `u` to each piece.
pub fn apply(
    j: &mut Interpreter,
    u: &Verb,
    frame: &[usize],
    sample: Sample,
    piece: &dyn Fn(usize) -> Result<Array>,
) -> Result<Array> {
    if product(frame) == 0 {
        return none(frame, j.monad(u, (sample.piece)()?), sample.on_failure);
    }
    // Results that are about to be boxed go straight into the array of boxes.
    let resolved = j.resolved(u).clone();
    let before_boxing = match &resolved.action {
        _ if resolved.is(word!("<")) => None,
        Action::Atop(outer, inner)
            if outer.is(word!("<")) && resolved.cell_ranks.monad == Rank::INFINITE =>
        {
            Some(inner)
        }
        _ => {
            let mut u = Repeated::new(u);
            return cells::tabulate(frame, None, &mut |index| u.apply(j, None, piece(index)?));
        }
    };
    let mut before_boxing = before_boxing.map(Repeated::new);
    let contents = (0..memory::atom_count(frame)?).map(|index| match &mut before_boxing {
        Some(inner) => inner.apply(j, None, piece(index)?).map(Array::compacted),
        None => piece(index).map(Array::compacted),
    });
    Ok(Array::new(frame, memory::try_collect(contents)?))
}

/// Applies `u` to one or more pieces of `y`, of which all but the last have as many items.
pub fn apply_to_sequence(
    j: &mut Interpreter,
    u: &Verb,
    count: usize,
    y: &Array,
    piece: &dyn Fn(usize) -> Result<Array>,
) -> Result<Array> {
    let sample = Sample { piece: &|| piece(0), on_failure: &[] };
    if !y.is_empty() || count <= 2 || !is_pure(j, u) {
        return apply(j, u, &[count], sample, piece);
    }
    let ends = apply(j, u, &[2], sample, &|end| piece(end * (count - 1)))?;
    let shape = joined(&[checked_length(count)?], ends.item_shape());
    if ends.is_empty() {
        return Array::fills(ends.ty(), &shape);
    }
    copy::copy(&Array::counts(&[count - 1, 1])?, &ends, None)
}

/// Applies `u` to each of some runs of the items of `y`.
pub fn apply_to_runs(
    j: &mut Interpreter,
    u: &Verb,
    runs: &[Range<usize>],
    y: &Array,
) -> Result<Array> {
    if j.resolved(u).is(word!("#")) {
        return Array::collect(&[runs.len()], runs.iter().map(|run| run.len() as i64));
    }
    if j.resolved(u).is(word!("<")) && !runs.is_empty() {
        return boxes::box_runs(runs, y);
    }
    if j.resolved(u).selects_argument() && !runs.is_empty() && !y.is_empty() {
        return padded_runs(runs, y);
    }
    if let Some(result) = inserted_op(j, u).and_then(|op| totals(j, op, runs, y)) {
        return result;
    }
    if let Some(results) = j.optimizer.and_then(|it| it.over_parts(j, u, Parts::Runs(runs), y)) {
        return Ok(results);
    }
    let mut results = Assembler::new(runs.len());
    let done = j
        .optimizer
        .map_or(Ok(0), |it| it.over_pieces(j, u, None, Pieces::Runs(runs, y), &mut results))?;
    if done == 0 {
        let sample = Sample { piece: &|| Ok(y.items(0..0)), on_failure: &[0] };
        return apply(j, u, &[runs.len()], sample, &|index| Ok(y.items(runs[index].clone())));
    }
    let mut u = Repeated::new(u);
    runs[done..]
        .iter()
        .try_for_each(|run| results.push(u.apply(j, None, y.items(run.clone()))?))?;
    results.finish(&[runs.len()], None)
}

/// The runs as the items of one array.
fn padded_runs(runs: &[Range<usize>], y: &Array) -> Result<Array> {
    let (longest, width) = (runs.iter().map(Range::len).max().unwrap_or(0), y.item_len());
    let shape = joined(&[runs.len(), longest], y.item_shape());
    with_type!(y.ty(), T => Array::written(&shape, &mut |out| {
        let (atoms, fill) = (y.data::<T>(), <T as Element>::fill());
        for run in runs {
            out.extend_from_start(&atoms[run.start * width..], run.len() * width);
            out.repeat(&fill, (longest - run.len()) * width);
        }
        Ok(())
    }))
}

/// `op/` on each run. The runs with no items get the identity element.
fn totals(j: &Interpreter, op: Dyadic, runs: &[Range<usize>], y: &Array) -> Option<Result<Array>> {
    if y.is_empty() || y.is_atom() {
        return None;
    }
    if !runs.iter().any(Range::is_empty) {
        return aggregate::segments(op, runs, y, j.settings.tolerance);
    }
    let (identity, mut full) = (aggregate::identity(op)?, memory::vec(runs.len()).ok()?);
    full.extend(runs.iter().filter(|run| !run.is_empty()).cloned());
    let totals = aggregate::segments(op, &full, y, j.settings.tolerance)?.ok()?;
    let mask = Array::collect(&[runs.len()], runs.iter().map(|run| !run.is_empty())).ok()?;
    Some(copy::expand(&mask, &totals, Some(&identity)))
}
