//! The rank conjunction.

use super::{empty, gerund, inserted_op};
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Repeated, Value, Verb};
use crate::verbs::{aggregate, atomic, boxes};

/// `u"n`, `u"v`, and with a noun on the left a constant or a cycle of verbs.
pub fn rank(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let ranks = match operands.right_verb() {
        Some(v) => v.ranks,
        None => Ranks::new(three(&operands.n()?)?.map(|rank| Rank::new(rank).0)),
    };
    match operands.left.clone() {
        Value::Verb(u) if operands.right_noun().is_some() && changes_nothing(&u, ranks) => {
            Ok(u.into())
        }
        Value::Verb(u) => operands.verb(ranks, Action::Rank(u)),
        Value::Noun(m)
            if ranks != Ranks::INFINITE
                && m.rank() == 1
                && let Ok(verbs) = gerund::verbs(j, &m) =>
        {
            operands.closure(Ranks::INFINITE, move |j, x, y| {
                j.apply(&with_ranks(j, gerund::cycle(&verbs)?, ranks)?, x, y)
            })
        }
        _ => {
            let action = Action::Constant(operands.m()?);
            operands.verb(ranks, action)
        }
    }
}

/// Whether J gives back u itself. A name keeps the rank, since its value may change.
fn changes_nothing(u: &Verb, ranks: Ranks) -> bool {
    u.ranks == ranks && !matches!(u.action, Action::Name(_))
}

/// A verb over the frames of its arguments, where that needs no loop over the cells.
pub fn on_whole_frames(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    y: &Array,
) -> Option<Result<Array>> {
    by_kernel(j, verb, x, y).or_else(|| empty::over_cells(j, verb, x, y))
}

/// `u"r` where u is an atomic verb, or its insertion or scan, whose kernels take a frame.
fn by_kernel(j: &Interpreter, verb: &Verb, x: Option<&Array>, y: &Array) -> Option<Result<Array>> {
    let Action::Rank(u) = &verb.action else { return None };
    let (u, ranks, tolerance) = (j.resolved(u), verb.cell_ranks, j.settings.tolerance);
    if let Some(x) = x {
        let (x_frame, y_frame) =
            (ranks.left.frame_rank(x.rank()), ranks.right.frame_rank(y.rank()));
        return Some(atomic::dyad_framed(
            u.atomic_dyad?,
            x.clone(),
            x_frame,
            y.clone(),
            y_frame,
            tolerance,
        ));
    }
    let frame = ranks.monad.frame_rank(y.rank());
    match &u.action {
        _ if let Some(op) = u.atomic_monad => Some(atomic::monad(op, y.clone(), tolerance)),
        _ if y.is_empty() => None,
        _ if u.is(word!("<")) => Some(boxes::box_cells(y, ranks.monad)),
        _ if y.shape().get(frame).is_none_or(|&items| items < 2) => None,
        Action::Prefix(u) => aggregate::prefix_scan(inserted_op(j, u)?, y, frame, tolerance),
        Action::Suffix(u) => aggregate::suffix_scan(inserted_op(j, u)?, y, frame, tolerance),
        _ => aggregate::reduce(inserted_op(j, u)?, y, frame, tolerance),
    }
}

/// Applies a verb to one cell after another.
pub fn cell_by_cell(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    y: &Array,
) -> Result<Array> {
    let ranks = verb.cell_ranks;
    let over_cells = |apply: &mut dyn FnMut(Option<Array>, Array) -> Result<Array>| match x {
        None => cells::monad(y, ranks.monad, None, &mut |y| apply(None, y)),
        Some(x) => {
            cells::dyad((x, ranks.left), (y, ranks.right), None, &mut |x, y| apply(Some(x), y))
        }
    };
    let Some(inner) = before_boxing(verb, x, y) else {
        let mut verb = Repeated::on_cells(verb);
        return over_cells(&mut |x, y| verb.apply(j, x, y));
    };
    // Results that are about to be boxed go straight into the array of boxes.
    let (mut inner, mut boxes) = (Repeated::new(inner), Vec::new());
    let frame = over_cells(&mut |x, y| {
        memory::reserve(&mut boxes, 1)?;
        boxes.push(boxable(inner.apply(j, x, y)?)?);
        Ok(Array::atom(false))
    })?;
    Ok(Array::new(frame.shape(), boxes))
}

/// What `<` would put in its box.
#[inline]
fn boxable(noun: Array) -> Result<Array> {
    if noun.ty() == Type::Sparse { noun.to_dense() } else { Ok(noun.compacted()) }
}

/// The v of `<@v` or of `<@v"r`, if that is applied once to each cell, and there are some.
fn before_boxing<'a>(verb: &'a Verb, x: Option<&Array>, y: &Array) -> Option<&'a Verb> {
    let boxing = if let Action::Rank(u) = &verb.action { u } else { verb };
    let Action::Atop(outer, inner) = &boxing.action else { return None };
    let (own, others) = (verb.cell_ranks, boxing.cell_ranks);
    let is_once = |own: Rank, other: Rank, noun: &Array| {
        !noun.is_empty() && other.takes_whole(noun.rank() - own.frame_rank(noun.rank()))
    };
    let are_once = match x {
        None => is_once(own.monad, others.monad, y),
        Some(x) => is_once(own.left, others.left, x) && is_once(own.right, others.right, y),
    };
    (outer.is(word!("<")) && are_once).then_some(inner)
}

/// One, two or three numbers, as the monad's, the left and the right one.
pub fn three(n: &Array) -> Result<[i64; 3]> {
    ensure!(n.rank() <= 1, Rank, "ranks and levels are a list, not {}", n.description());
    ensure!(
        (1..=3).contains(&n.len()),
        Length,
        "one, two or three ranks are needed, not {}",
        n.len()
    );
    match n.saturated_integers()?[..] {
        [all] => Ok([all; 3]),
        [left, right] => Ok([right, left, right]),
        ref all => Ok([all[0], all[1], all[2]]),
    }
}

/// Ranks as the numbers that `b. 0` gives.
pub fn numbers(ranks: Ranks) -> Result<Array> {
    let number = |rank: Rank| if rank == Rank::INFINITE { f64::INFINITY } else { rank.0.into() };
    let floats = Array::collect(&[3], [ranks.monad, ranks.left, ranks.right].map(number))?;
    Ok(floats.cast(Type::Integer).unwrap_or(floats))
}

fn derivation(j: &Interpreter, left: Value, ranks: Array) -> Derivation {
    Derivation { modifier: j.modifier(word!("\"")), left, right: Some(ranks.into()) }
}

/// `u"ranks`
pub fn with_ranks(j: &Interpreter, u: Verb, ranks: Ranks) -> Result<Verb> {
    derivation(j, u.clone().into(), numbers(ranks)?).parts(ranks, Action::Rank(u)).build()
}

/// `m"_`
pub fn constant(j: &Interpreter, m: &Array) -> Result<Verb> {
    let written = derivation(j, m.clone().into(), Array::atom(f64::INFINITY));
    written.parts(Ranks::INFINITE, Action::Constant(m.clone())).build()
}
