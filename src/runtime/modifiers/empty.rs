//! Modifiers on arrays with no atoms: a verb without effects is not applied to each cell or piece.

use super::purity::is_pure;
use crate::array::empty::{self, LARGE_CELL, LONG_AXIS};
use crate::array::{Array, Type, product};
use crate::error::Result;
use crate::runtime::{Action, Interpreter, Value, Verb};

/// The nouns that a verb holds, through its names. The verb is pure, and so has few parts.
pub fn nouns_of(j: &Interpreter, verb: &Verb) -> Vec<Array> {
    let (mut nouns, mut pending) = (Vec::new(), vec![verb]);
    while let Some(verb) = pending.pop() {
        let verb = j.resolved(verb);
        if let Action::Agenda(verbs, _) = &verb.action {
            pending.extend(verbs);
        }
        nouns.extend(verb.form.operands().filter_map(Value::as_noun).cloned());
        pending.extend(verb.form.operands().filter_map(Value::as_verb));
    }
    nouns
}

/// A verb over the frames of its arguments, if an empty one has many cells or a huge one.
pub fn over_cells(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    y: &Array,
) -> Option<Result<Array>> {
    x.into_iter().chain([y]).find(|argument| argument.is_empty())?;
    let executes_nothing = verb.is(word!("\".")) && y.is_empty() && y.ty() == Type::Char;
    let nouns = (executes_nothing || is_pure(j, verb)).then(|| nouns_of(j, verb))?;
    let ranks = verb.cell_ranks;
    let y = (y, if x.is_some() { ranks.right } else { ranks.monad });
    empty::over_cells(x.map(|x| (x, ranks.left)), y, None, &nouns, &mut |x, y| j.act(verb, x, y))
}

/// An insertion, scan, cut or fold along very many empty items, or on no items of a huge shape.
#[cold]
pub fn along_items(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    y: &Array,
) -> Option<Result<Array>> {
    let is_fold = || {
        [word!("F.."), word!("F.:"), word!("F:."), word!("F::")]
            .into_iter()
            .any(|it| verb.derived_by(it).is_some())
    };
    let axes = match (&verb.action, x) {
        // With no items, the verb is tried on a piece made of fills.
        (Action::Prefix(_) | Action::Suffix(_) | Action::Key(_) | Action::Cut(..), _)
            if y.tally() == 0 && y.item_len() > LARGE_CELL =>
        {
            y.rank()
        }
        (Action::Insert(_) | Action::Prefix(_) | Action::Suffix(_), None) => 1,
        (Action::Key(_), None) => 2,
        (Action::Cut(_, kind), _) if *kind != 0 => y.rank(),
        _ if is_fold() => 1,
        _ => return None,
    };
    let length = *y.shape().iter().take(axes).max().filter(|&&length| length > LONG_AXIS)?;
    let nouns = is_pure(j, verb).then(|| nouns_of(j, verb))?;
    empty::with_shorter_axes(length, x, y, &nouns, &mut |x, y| super::act(j, verb, x, y)).or_else(
        || {
            // Where another axis is as long, the result may grow as their product.
            (x.is_none() && length == y.tally() && y.item_shape().contains(&length))
                .then_some(())?;
            let on_first = &mut |count| super::act(j, verb, None, y.items(0..count));
            empty::extrapolated(length, &mut nouns.iter(), on_first)
        },
    )
}

/// What `attempt` makes of `length` items of fill like those of `y`, if that is very many atoms.
/// Its result has no atoms, and `u` is the verb that it applies.
pub fn on_many_fills(
    j: &mut Interpreter,
    u: &Verb,
    length: usize,
    y: &Array,
    attempt: &dyn Fn(&mut Interpreter, usize) -> Result<Array>,
) -> Option<Result<Array>> {
    let is_large = product(&[length, y.item_len()]) > LARGE_CELL;
    let nouns = (is_large && is_pure(j, u)).then(|| nouns_of(j, u))?;
    empty::extrapolated(length, &mut nouns.iter(), &mut |length| attempt(j, length))
}
