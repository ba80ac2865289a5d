//! Faster ways to the same results. Everything works with `Interpreter::optimizing` off, and a
//! property test holds the two equal.

pub mod fusion;
pub mod lift;
mod pattern;
mod promotion;
pub mod rules;

use crate::array::Array;
use crate::error::Result;
use crate::eval::{Action, Form, Interpreter, Value, Verb};
use crate::verbs::search::Lookup;
use std::cell::{Cell, OnceCell};

/// What a verb remembers about the rules that apply to it.
#[derive(Default)]
pub struct Shortcuts {
    /// For each valence, the stamp of the locales when the rules were last searched, and the find.
    searched: [Cell<(u64, Option<u8>)>; 2],
    /// The table that `m&i.` and its like search.
    lookup: OnceCell<Box<Lookup>>,
    used: Cell<bool>,
    outlines: [lift::Outlines; 2],
}

/// Whether [`shortcut`] is worth asking. Most calls in a loop stop here.
#[inline(always)]
pub fn may_have_shortcut(j: &Interpreter, verb: &Verb, x: Option<&Array>, y: &Array) -> bool {
    if matches!(verb.action, Action::Primitive(_) | Action::Name(_) | Action::Explicit(_)) {
        return false;
    }
    let is_large = y.len().max(x.map_or(0, Array::len)) >= fusion::SMALLEST;
    is_large || !rules::is_known_to_have_none(j, verb, x.is_some())
}

/// The result of a rule or of a fused loop, if one applies.
pub fn shortcut(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    y: &Array,
) -> Option<Result<Array>> {
    if j.optimizer.is_none() || !may_have_shortcut(j, verb, x, y) {
        return None;
    }
    rules::apply(j, verb, x, y).or_else(|| fusion::of_verb(j, verb, x, y).map(Ok))
}

/// Whether a verb is known to have no effects, so that it may be run in another order, or twice.
pub fn is_pure(j: &Interpreter, verb: &Verb) -> bool {
    /// A verb with more parts than this counts as impure, which also ends a recursion.
    const MOST_PARTS: usize = 300;
    all_pure(j, verb, &mut { MOST_PARTS })
}

fn all_pure(j: &Interpreter, verb: &Verb, budget: &mut usize) -> bool {
    let Some(left) = budget.checked_sub(1) else { return false };
    *budget = left;
    let verb = j.resolved(verb);
    match (&verb.action, &verb.form) {
        (Action::Primitive(row), _) => row.is_pure(),
        (Action::Name(_) | Action::Explicit(_), _) | (Action::Other(_), Form::Train(_)) => false,
        (Action::Agenda(verbs, selector), _) => {
            verbs.iter().chain([selector]).all(|verb| all_pure(j, verb, budget))
        }
        (Action::Other(_), _) if verb.refers_to_itself => false,
        // Of the foreigns, only the conversions are sure to leave the world alone.
        (Action::Other(_), _) if let Some((family, _)) = verb.foreign() => family == 3,
        (_, form) => {
            form.operands().filter_map(Value::as_verb).all(|verb| all_pure(j, verb, budget))
        }
    }
}
