//! `5!:`, which shows what a name holds, and `8!:`, which formats numbers for reports.

use super::names::name_in;
use super::{ALL, Foreign};
use crate::array::Array;
use crate::error::{Result, ensure, fail};
use crate::runtime::modifiers::gerund;
use crate::runtime::modifiers::representation::{Representation, represent};
use crate::runtime::{Derivation, Interpreter, Value, value_error};
use crate::verbs::text::report;

macro_rules! representation {
    ($how:ident, $help:literal) => {
        Foreign::new(Representation::$how as i64, $help)
            .ranks([0, ALL, ALL])
            .monad(|j, y| of_name(j, y, Representation::$how))
    };
}

macro_rules! formatter {
    ($number:literal, $format:path, $help:literal) => {
        Foreign::new($number, $help)
            .monad(|_, y| $format(&report::blank_phrases(y)?, y))
            .dyad(|_, x, y| $format(x, y))
    };
}

pub const NAMES: &[Foreign] = &[
    Foreign::new(0, "an adverb: the value that an atomic representation stands for").adverb(define),
    representation!(Atomic, "the value of a name as one box, as a gerund holds it"),
    representation!(Boxed, "the value of a name in nested boxes"),
    representation!(Tree, "the value of a name as a tree"),
    representation!(Linear, "the value of a name as a phrase that gives it"),
    representation!(Parenthesised, "the value of a name as a phrase, with every parenthesis"),
];

pub const REPORTS: &[Foreign] = &[
    formatter!(0, report::cells, "format numbers by the phrases x, in a box for each"),
    formatter!(1, report::columns, "format numbers by the phrases x, in a box for each column"),
    formatter!(2, report::table, "format numbers by the phrases x, as one table"),
];

fn of_name(interpreter: &mut Interpreter, y: &Array, how: Representation) -> Result<Array> {
    let Some(name) = name_in(y)? else { fail!(IllFormedName, "the box does not hold a name") };
    let value = interpreter.find(name)?.cloned().ok_or_else(|| value_error(name))?;
    represent(interpreter, &value, how)
}

fn define(interpreter: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let written = operands.m()?;
    ensure!(written.is_atom(), Rank, "one box is needed, not {}", written.description());
    gerund::from_representation(interpreter, &written.value()?)
}
