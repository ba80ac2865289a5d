//! `u&.v` and `u&.:v`: by an inverse, inside boxes, on one argument only, and on a selection.

use super::{conjoin, gerund, inverse, trains};
use crate::array::cells;
use crate::array::{Array, product};
use crate::error::{Result, ensure, fail};
use crate::limits::memory;
use crate::runtime::optimizer::{Gatherer, Pieces};
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Repeated, Value, Verb};
use crate::verbs::{amend, from_indices, shape};

/// So few boxes are not worth offering to the optimiser.
const FEW_BOXES: usize = 16;

/// `u&.v`
pub fn under(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let u = operands.u()?;
    let Some(v) = operands.right_verb() else { return semidual(j, operands, false) };
    if v.is(word!(">")) {
        return operands
            .parts(Ranks::ATOMIC, Action::Each(u))
            .taking_any_frame()
            .build()
            .map(Value::Verb);
    }
    if let Some(selection) = Selection::of(&v, j) {
        return operands.closure(Ranks::INFINITE, move |j, x, y| selection.apply(j, &u, x, y));
    }
    let action = Action::Atop(undoing(j, &v)?, conjoin(j, u, word!("&:"), v.clone())?);
    operands.verb(Ranks::all(v.ranks.monad), action)
}

/// `u&.:v`
pub fn under_whole(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let Some(v) = operands.right_verb() else { return semidual(j, operands, true) };
    let action = Action::Atop(undoing(j, &v)?, conjoin(j, operands.u()?, word!("&:"), v)?);
    operands.verb(Ranks::INFINITE, action)
}

/// The inverse of `v`, put off until it is used if names could change it.
fn undoing(j: &mut Interpreter, v: &Verb) -> Result<Verb> {
    if v.has_names {
        conjoin(j, v.clone(), word!("^:"), Array::atom(-1i64))
    } else {
        inverse::of(j, v)
    }
}

/// ``u&.(v`a:)`` and ``u&.(a:`v)``, which apply v to one argument.
fn semidual(j: &mut Interpreter, operands: Derivation, whole: bool) -> Result<Value> {
    let (u, n) = (operands.u()?, operands.n()?);
    let (on_left, v) = match n.as_slice::<Array>() {
        Some([left, right]) if right.is_empty() => (true, gerund::verb(j, left)?),
        Some([left, right]) if left.is_empty() => (false, gerund::verb(j, right)?),
        _ => fail!(Domain, "under needs a verb on its right, or a gerund of a verb and a:"),
    };
    let (mut left, mut right) = (j.verb(word!("[")), j.verb(word!("]")));
    let mut ranks = Ranks { monad: v.ranks.monad, ..u.ranks };
    let (side, rank) =
        if on_left { (&mut left, &mut ranks.left) } else { (&mut right, &mut ranks.right) };
    (*side, *rank) = (conjoin(j, v.clone(), word!("@:"), side.clone())?, v.ranks.monad);
    let action = Action::Atop(undoing(j, &v)?, trains::fork(j, left, u, right)?);
    operands.verb(if whole { Ranks::INFINITE } else { ranks }, action)
}

/// A verb that is undone by putting its changed result back where it came from.
enum Selection {
    Ravel,
    From(Array),
}

impl Selection {
    fn of(v: &Verb, j: &Interpreter) -> Option<Self> {
        let v = j.resolved(v);
        match &v.action {
            Action::BondLeft(indices, from) if from.is(word!("{")) => {
                Some(Self::From(indices.clone()))
            }
            _ => v.is(word!(",")).then_some(Self::Ravel),
        }
    }

    fn apply(
        &self,
        j: &mut Interpreter,
        u: &Verb,
        x: Option<Array>,
        mut y: Array,
    ) -> Result<Array> {
        ensure!(x.is_none(), Valence, "under a selection takes no left argument");
        match self {
            Self::Ravel => {
                let changed = shape::ravel(&j.monad(u, shape::ravel(&y)?)?)?;
                shape::reshape(&shape::shape_of(&y)?, &changed, None)
            }
            Self::From(indices) => {
                let changed = j.monad(u, from_indices::from(indices, &y)?)?;
                amend::amend(&changed, indices, &mut y).map(|()| y)
            }
        }
    }
}

/// The contents of the atom at an index, or the atom itself if it is not a box.
#[inline]
pub fn opened(array: &Array, index: usize) -> Array {
    array.as_slice::<Array>().map_or_else(|| array.view(index, &[]), |boxes| boxes[index].clone())
}

type Arguments = (Option<Array>, Array);

/// The frame that the atoms agree on, and the contents of the atoms at each of its positions.
pub fn on_contents<'a>(
    x: Option<&'a Array>,
    y: &'a Array,
) -> Result<(&'a [usize], impl Fn(usize) -> Arguments)> {
    let frame = cells::agree(x.map_or(&[], Array::shape), y.shape())?;
    let at = move |array: &Array, index: usize| match array.rank() {
        0 => opened(array, 0),
        rank if rank == frame.len() => opened(array, index),
        rank => opened(array, index / product(&frame[rank..])),
    };
    Ok((
        frame,
        #[inline(always)]
        move |index| (x.map(|x| at(x, index)), at(y, index)),
    ))
}

/// Gathers the result of `u` on the contents at each position of their frame.
pub fn for_contents(
    j: &mut Interpreter,
    u: &Verb,
    x: Option<&Array>,
    y: &Array,
    results: &mut impl Gatherer,
) -> Result<()> {
    let (frame, contents) = on_contents(x, y)?;
    let mut done = 0;
    if let (Some(optimizer), Some(boxes)) =
        (j.optimizer, y.contents().filter(|_| x.is_none_or(Array::is_atom)))
    {
        let x = x.map(|x| opened(x, 0));
        done = optimizer.over_pieces(j, u, x.as_ref(), Pieces::Contents(boxes), results)?;
    }
    let mut u = Repeated::new(u);
    (done..product(frame)).try_for_each(|index| {
        let (x, y) = contents(index);
        results.one(u.apply(j, x, y)?)
    })
}

/// `u&.>`
pub fn each(j: &mut Interpreter, u: &Verb, x: Option<&Array>, y: &Array) -> Result<Array> {
    let frame = cells::agree(x.map_or(&[], Array::shape), y.shape())?;
    if frame.is_empty() {
        return j.apply(u, x.map(|x| opened(x, 0)), opened(y, 0)).map(Array::boxed);
    }
    if product(frame) <= FEW_BOXES {
        let ((_, contents), mut u) = (on_contents(x, y)?, Repeated::new(u));
        return Array::written(frame, &mut |out| {
            (0..product(frame)).try_for_each(|index| {
                let (x, y) = contents(index);
                u.apply(j, x, y).map(|result| out.push(result.compacted()))
            })
        });
    }
    let mut results = memory::vec(product(frame))?;
    for_contents(j, u, x, y, &mut results)?;
    Ok(Array::new(frame, results))
}
