//! Faster ways for a verb to treat whole arrays: idioms, rank lifting and fusion. Each gives the
//! runtime's result or declines, and a property test holds the two equal.

pub mod fusion;
pub mod lift;
mod pattern;
mod promotion;
pub mod rules;

use crate::array::Array;
use crate::error::Result;
use crate::runtime::{Interpreter, Verb};
use crate::verbs::search::Lookup;
use std::cell::{Cell, OnceCell};

/// What has been found out about a verb.
#[derive(Default)]
struct Analysis {
    /// For each valence, the verb's stamp when a rule was last found for it, and that rule.
    rules: [Cell<(u64, u8)>; 2],
    /// For each valence, what that rule has bound, if the verb has no names that could change it.
    bindings: [OnceCell<pattern::Bindings>; 2],
    /// The table that `m&i.` and its like search.
    lookup: OnceCell<Box<Lookup>>,
    has_searched: Cell<bool>,
    /// How many more short frames are not worth trying to lift.
    frames_to_skip: Cell<u8>,
    outlines: [lift::Outlines; 2],
}

fn analysis(verb: &Verb) -> &Analysis {
    verb.analysis.get()
}

/// The result of a rule or of a fused loop, if one applies.
pub fn shortcut(
    j: &mut Interpreter,
    verb: &Verb,
    x: Option<&Array>,
    y: &Array,
) -> Option<Result<Array>> {
    rules::apply(j, verb, x, y).or_else(|| fusion::of_verb(j, verb, x, y).map(Ok))
}
