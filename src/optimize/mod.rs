//! Faster ways to the same results. Everything works with `Interpreter::optimizing` off, and a
//! property test holds the two equal.

pub mod fusion;
pub mod lift;
mod pattern;
mod promotion;
pub mod rules;

use crate::array::Array;
use crate::error::Result;
use crate::eval::{Action, Interpreter, Verb};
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
