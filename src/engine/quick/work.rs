//! The longer work of quick forms. Most of it stays out of line, which keeps the loop's own
//! variables in the processor's registers.

use super::window::at;
use crate::array::{Array, Type};
use crate::engine::code::{Code, Instruction, Operand, Operation};
use crate::engine::function::Target;
use crate::number::Tolerance;
use crate::runtime::registers::WINDOW;
use crate::runtime::row::{Dyad, Monad, VerbRow};
use crate::runtime::scope::Frame;
use crate::runtime::{Locales, Settings, Value, Verb};
use crate::verbs::atomic::{self, Dyadic, Monadic};
use crate::verbs::{aggregate, amend, join};

#[inline(never)]
pub fn call(
    verb: &Verb,
    arguments: (Option<&Array>, &Array),
    (itself, frame, locales): (Option<&Verb>, &Frame, &Locales),
    tolerance: Tolerance,
) -> Option<Array> {
    Target::of(verb, itself, locales, |name| !frame.hides(name))?
        .call(arguments, frame, locales, tolerance)
}

#[inline(never)]
pub fn item_of(array: &Array, index: usize) -> Array {
    array.item(index)
}

#[inline(never)]
pub fn monad(op: Monadic, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::scalar_monad(op, y, tolerance)
}

#[inline(never)]
pub fn dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::scalar_dyad(op, x, y, tolerance)
}

#[inline(never)]
pub fn small_dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    atomic::small_dyad(op, x, y, tolerance)
}

/// Whether a guard's slots and operands have the classes that it assumes.
#[inline(always)]
pub fn has_classes(code: &Code, position: usize, registers: &[Option<Value>; WINDOW]) -> bool {
    let Instruction { operation: Operation::Guard(guard), operands, .. } =
        &code.instructions[position]
    else {
        return false;
    };
    let has = |register, class| registers[at(register)].as_ref().map(Value::class) == Some(class);
    let is_as_guessed = |(operand, &class): (&Operand, _)| {
        operand.register().is_none_or(|register| has(register, class))
    };
    guard.slots.iter().all(|&(slot, class)| has(slot, class))
        && (!guard.has_guess || operands.iter().zip(guard.start.phrases()).all(is_as_guessed))
}

/// Whether a steady guard holds under another stamp than its form has, as in the methods of several
/// objects. A stamp that comes twice running is left to the general form, which puts it in the form.
#[inline(never)]
pub fn still_holds(code: &Code, position: usize, locales: &Locales) -> bool {
    let Operation::Guard(guard) = &code.instructions[position].operation else { return false };
    let holds = guard.held_at.get() != locales.stamp()
        && guard.names.iter().all(|(name, assumption)| {
            name.locative.is_none() && assumption.holds(locales.get(*name))
        });
    if holds {
        guard.held_at.set(locales.stamp());
    }
    holds
}

#[inline(always)]
pub fn primitive_monad(row: &VerbRow, y: &Array, settings: &Settings) -> Option<Array> {
    match row.monad {
        Monad::Plain(function) => function(y),
        Monad::Tolerant(function) => function(y, settings.tolerance),
        Monad::Filled(function) => function(y, None),
        Monad::Styled(function) => function(y, &settings.style),
        _ => return None,
    }
    .ok()
}

#[inline(always)]
pub fn primitive_dyad(row: &VerbRow, x: &Array, y: &Array, settings: &Settings) -> Option<Array> {
    match (row.dyad, row.primitive) {
        (Dyad::Plain(function), _) => function(x, y),
        (Dyad::Tolerant(function), _) => function(x, y, settings.tolerance),
        (Dyad::Filled(function), _) => function(x, y, None),
        // A long argument may be there to grow in place.
        _ if [x, y].iter().any(|it| it.len() > join::LONG && it.is_unique()) => return None,
        (_, word!(",")) => join::append(x, y, None),
        (_, word!(";")) => join::link(x, y),
        _ => return None,
    }
    .ok()
}

#[inline(never)]
pub fn reduce(op: Dyadic, y: &Array, tolerance: Tolerance) -> Option<Array> {
    (y.tally() > 1 && !y.is_empty()).then(|| aggregate::reduce(op, y, 0, tolerance)?.ok())?
}

#[inline(never)]
pub fn put_cells(x: &Array, indices: &Array, y: &mut Array) -> Option<()> {
    (indices.ty().is_numeric() && x.ty().max(y.ty()) != Type::Sparse)
        .then(|| amend::amend(x, indices, y).ok())?
}

#[inline(never)]
pub fn push_items(list: &mut Array, items: &Array) -> Option<()> {
    (list.ty().max(items.ty()) != Type::Sparse && list.len() >= items.len())
        .then(|| join::append_in_place(list, items).ok())?
}
