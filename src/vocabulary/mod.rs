//! The table that ties each primitive to its functions, made from `primitives/rows.rs`.
//! Evaluation, inverses, help, completion and the reference page all read it.

use crate::array::empty::along_axis;
use crate::array::{Array, Type};
use crate::calculus::{self, derivatives, taylor};
use crate::error::{Result, fail};
use crate::foreign;
use crate::primitives::Primitive;
use crate::runtime::modifiers::Foresight::{self, Pure, Stateful};
use crate::runtime::modifiers::{
    amend, basic, compose, control, cut, define, fit, fix, fold, gerund, insert, key, level, power,
    rank, scan, under,
};
use crate::runtime::row::Inverse::{self, Native, Phrase};
use crate::runtime::row::{
    Dyad as D, Help, Monad as M, Table, VerbRow, adverb, conjunction, constant, noun, verb,
};
use crate::runtime::{Class, Ranks};
use crate::verbs::atomic::{self, Dyadic::*, Monadic};
use crate::verbs::random::{self, Generator};
use crate::verbs::*;

/// Infinite rank.
const N: i8 = i8::MAX;
const NONE: Inverse = Inverse::None;

const VERB: Foresight = Pure(Some(Class::Verb));
const NOUN: Foresight = Pure(Some(Class::Noun));
const ANY: Foresight = Pure(None);
/// A verb that is made afresh each time, as it depends on names or has a state of its own.
const FRESH_VERB: Foresight = Stateful(Some(Class::Verb));
const FRESH: Foresight = Stateful(None);

const fn arithmetic(
    primitive: Primitive,
    names: [&'static str; 2],
    monad: Monadic,
    dyad: atomic::Dyadic,
) -> VerbRow {
    verb(primitive, [0, 0, 0]).one(names[0], M::Atomic(monad)).two(names[1], D::Atomic(dyad))
}

fn cap() -> Result<Array> {
    fail!(Valence, "[: only caps the left of a fork")
}

macro_rules! table {
    ($($group:ident {
        $($name:ident = $kind:ident($spelling:tt $($more:tt)*) $(.$method:ident $arguments:tt)*,)*
    })*) => {
        pub static TABLE: Table = Table {
            $($group: &[$($kind(Primitive::$name $($more)*) $(.$method $arguments)*,)*],)*
        };
    };
}

with_rows!(table);

/// What the rows of all parts of speech have in common.
#[derive(Clone, Copy)]
pub struct Summary {
    pub spelling: &'static str,
    pub class: Class,
    pub help: Help,
    /// A verb's ranks.
    pub ranks: Option<Ranks>,
}

pub fn summaries() -> impl Iterator<Item = Summary> {
    let summary = |primitive: Primitive, class, help, ranks| Summary {
        spelling: primitive.spelling(),
        class,
        help,
        ranks,
    };
    let verbs = TABLE
        .verbs
        .iter()
        .map(move |it| summary(it.primitive, Class::Verb, it.help, Some(it.ranks)));
    let modifiers =
        TABLE.modifiers.iter().map(move |it| summary(it.primitive, it.class, it.help, None));
    let nouns = TABLE.nouns.iter().map(move |it| summary(it.primitive, Class::Noun, it.help, None));
    verbs.chain(modifiers).chain(nouns)
}
