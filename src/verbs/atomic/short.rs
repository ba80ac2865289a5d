//! The quick way for the commonest verbs on a few real numbers, such as a pair of coordinates,
//! and on extended atoms.

use super::Dyadic;
use crate::array::{Array, Element, Type};
use crate::number::{Extended, machine};
use std::borrow::Cow;

/// The most atoms in a short array.
pub const SHORT: usize = 8;

/// An argument's atoms in a wider type; an atom is repeated.
#[inline(always)]
fn read<T: Element + Copy>(argument: &Array, widen: impl Fn(i64) -> T) -> [T; SHORT] {
    if let Some(atom) = argument.as_atom().or_else(|| argument.as_integer().map(&widen)) {
        return [atom; SHORT];
    }
    let mut atoms = [T::fill(); SHORT];
    for (index, atom) in atoms.iter_mut().enumerate().take(argument.len()) {
        *atom = match (argument.as_slice(), argument.as_slice::<i64>()) {
            (Some(own), _) => own[index],
            (_, Some(integers)) => widen(integers[index]),
            _ => widen(argument.data::<bool>()[index].into()),
        };
    }
    atoms
}

#[inline(always)]
fn apply<A: Copy, R: Element + Copy>(
    (x, y, like): &([A; SHORT], [A; SHORT], &Array),
    f: impl Fn(A, A) -> (R, bool),
) -> Option<Array> {
    let mut results = [R::fill(); SHORT];
    for index in 0..like.len() {
        let (result, is_flagged) = f(x[index], y[index]);
        results[index] = (!is_flagged).then_some(result)?;
    }
    collect(like, &results)
}

#[inline(never)]
fn collect<R: Element + Copy>(like: &Array, results: &[R; SHORT]) -> Option<Array> {
    // A loop that may end early is not turned into a call to copy memory.
    Array::collect(like.shape(), (0..).map_while(|index| results.get(index).copied())).ok()
}

fn extended_atoms(op: Dyadic, x: &Array, y: &Array) -> Option<Array> {
    use Dyadic::*;
    fn atom(argument: &Array) -> Option<Cow<'_, Extended>> {
        match argument.as_slice() {
            Some([atom]) if argument.is_atom() => Some(Cow::Borrowed(atom)),
            _ => argument.as_integer().map(|word| Cow::Owned(word.into())),
        }
    }
    let (a, b) = (&*atom(x)?, &*atom(y)?);
    Some(match op {
        Plus => Array::atom(a + b),
        Minus => Array::atom(a - b),
        Times => Array::atom(a.try_mul(b).ok()?),
        Residue => Array::atom(super::exact::whole_residue(a, b).ok()?),
        Equal | NotEqual => Array::atom((a == b) == (op == Equal)),
        Less | GreaterOrEqual => Array::atom((a < b) == (op == Less)),
        Greater | LessOrEqual => Array::atom((a > b) == (op == Greater)),
        _ => return None,
    })
}

/// `x op y`, if they are short, of one shape or one is an atom, and the result is ordinary.
#[inline]
pub fn dyad(op: Dyadic, x: &Array, y: &Array) -> Option<Array> {
    use Dyadic::*;
    if x.ty().max(y.ty()) == Type::Extended {
        return extended_atoms(op, x, y);
    }
    let like = if x.is_atom() { y } else { x };
    let is_real = |a: &Array| matches!(a.ty(), Type::Boolean | Type::Integer | Type::Float);
    let agrees = || x.is_atom() || y.is_atom() || x.shape().iter().eq(y.shape());
    if !((1..=SHORT).contains(&like.len()) && is_real(x) && is_real(y) && agrees()) {
        return None;
    }
    let ty = x.ty().max(y.ty());
    if ty == Type::Float || op == Divide {
        let arguments = &(read(x, |a| a as f64), read(y, |a| a as f64), like);
        return match op {
            Plus => apply(arguments, machine::add),
            Minus => apply(arguments, machine::subtract),
            Times => apply(arguments, |a, b| (machine::multiply(a, b), false)),
            Divide => apply(arguments, machine::divide),
            _ => None,
        };
    }
    if let Some(table) = op.truth_table().filter(|_| ty == Type::Boolean) {
        let arguments = &(read(x, |a| a != 0), read(y, |a| a != 0), like);
        return apply(arguments, |a, b| (machine::Truth::of_booleans(table).apply(a, b), false));
    }
    let arguments = &(read(x, |a| a), read(y, |a| a), like);
    match op {
        Plus => apply(arguments, i64::overflowing_add),
        Minus => apply(arguments, i64::overflowing_sub),
        Times => apply(arguments, i64::overflowing_mul),
        Min => apply(arguments, |a, b| (a.min(b), false)),
        Max => apply(arguments, |a, b| (a.max(b), false)),
        Residue => apply(arguments, |a, b| (machine::integer_residue(a, b), false)),
        Equal | NotEqual => apply(arguments, |a, b| ((a == b) == (op == Equal), false)),
        Less | GreaterOrEqual => apply(arguments, |a, b| ((a < b) == (op == Less), false)),
        Greater | LessOrEqual => apply(arguments, |a, b| ((a > b) == (op == Greater), false)),
        _ => None,
    }
}
