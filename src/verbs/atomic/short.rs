//! The quick way for the commonest verbs on a few real numbers or characters, such as a pair of
//! coordinates, and on extended atoms. The result is written straight into its one allocation.

use super::{Dyadic, Monadic};
use crate::array::{Array, Element, Type};
use crate::number::{Extended, Tolerance, machine};
use std::borrow::Cow;

/// The most atoms in a short array.
pub const SHORT: usize = 24;

/// An array of the shape of `like`, unless any atom comes with a flag.
#[inline(always)]
fn flagged<R: Element + Copy>(like: &Array, at: impl Fn(usize) -> (R, bool)) -> Option<Array> {
    let mut is_flagged = false;
    let result = Array::tabulated(
        like.shape(),
        like.len(),
        #[inline(always)]
        |index| {
            let (atom, flag) = at(index);
            is_flagged |= flag;
            atom
        },
    );
    (!is_flagged).then_some(result)
}

/// The atoms of two arguments, of which one may be an atom, and the one that gives the shape.
type Sides<'a, T> = (&'a [T], &'a [T], &'a Array);

#[inline(always)]
fn each_pair<A: Copy, R: Element + Copy>(
    (x, y, like): Sides<A>,
    f: impl Fn(A, A) -> (R, bool),
) -> Option<Array> {
    let (x_last, y_last) = (x.len().checked_sub(1)?, y.len().checked_sub(1)?);
    flagged(
        like,
        #[inline(always)]
        |index| f(x[index.min(x_last)], y[index.min(y_last)]),
    )
}

/// An argument's atoms in a type at least as wide as their own.
#[inline(always)]
fn widened<'a, T: Element + Copy>(
    argument: &'a Array,
    room: &'a mut (Option<T>, Option<[T; SHORT]>),
    widen: impl Fn(i64) -> T,
) -> Option<&'a [T]> {
    if let Some(atoms) = argument.as_slice() {
        return Some(atoms);
    }
    if let Some(atom) = argument.as_integer() {
        return Some(std::slice::from_ref(room.0.insert(widen(atom))));
    }
    let atoms = &mut room.1.insert([T::fill(); SHORT])[..argument.len()];
    match argument.as_slice::<i64>() {
        Some(integers) => atoms.iter_mut().zip(integers).for_each(|(atom, &a)| *atom = widen(a)),
        None => atoms
            .iter_mut()
            .zip(argument.as_slice::<bool>()?)
            .for_each(|(atom, &a)| *atom = widen(a.into())),
    }
    Some(atoms)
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
pub fn dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    let (ty, like) = (x.ty().max(y.ty()), if x.is_by_value() { y } else { x });
    if ty == Type::Extended {
        return extended_atoms(op, x, y);
    }
    let agrees = x.is_by_value() || y.is_by_value() || x.shape().iter().eq(y.shape());
    if !agrees || like.is_atom() || !(1..=SHORT).contains(&like.len()) {
        return None;
    }
    match (ty, op.truth_table()) {
        (Type::Boolean, Some(table)) => {
            let truth = machine::Truth::of_booleans(table);
            each_pair((x.data(), y.data(), like), |a, b| (truth.apply(a, b), false))
        }
        (Type::Boolean | Type::Integer, _) if op != Dyadic::Divide => {
            let (left, right) = (&mut (None, None), &mut (None, None));
            on_integers(op, (widened(x, left, |a| a)?, widened(y, right, |a| a)?, like))
        }
        (Type::Boolean | Type::Integer | Type::Float, _) => {
            let (left, right, widen) = (&mut (None, None), &mut (None, None), |a| a as f64);
            on_floats(op, (widened(x, left, widen)?, widened(y, right, widen)?, like), tolerance)
        }
        (Type::Char, _) if matches!(op, Dyadic::Equal | Dyadic::NotEqual) => {
            each_pair::<u8, _>((x.as_slice()?, y.as_slice()?, like), |a, b| {
                ((a == b) == (op == Dyadic::Equal), false)
            })
        }
        _ => None,
    }
}

#[inline(always)]
fn on_integers(op: Dyadic, sides: Sides<i64>) -> Option<Array> {
    use Dyadic::*;
    match op {
        Plus => each_pair(sides, i64::overflowing_add),
        Minus => each_pair(sides, i64::overflowing_sub),
        Times => each_pair(sides, i64::overflowing_mul),
        Min => each_pair(sides, |a, b| (a.min(b), false)),
        Max => each_pair(sides, |a, b| (a.max(b), false)),
        Residue => each_pair(sides, |a, b| (machine::integer_residue(a, b), false)),
        Bitwise(m @ ..32) => {
            each_pair(sides, |a, b| (machine::Truth::of_words(m).apply(a, b), false))
        }
        Equal | NotEqual => each_pair(sides, |a, b| ((a == b) == (op == Equal), false)),
        Less | GreaterOrEqual => each_pair(sides, |a, b| ((a < b) == (op == Less), false)),
        Greater | LessOrEqual => each_pair(sides, |a, b| ((a > b) == (op == Greater), false)),
        _ => None,
    }
}

#[inline(always)]
fn on_floats(op: Dyadic, sides: Sides<f64>, tolerance: Tolerance) -> Option<Array> {
    use Dyadic::*;
    match op {
        Plus => each_pair(sides, machine::add),
        Minus => each_pair(sides, machine::subtract),
        Times => each_pair(sides, |a, b| (machine::multiply(a, b), false)),
        Divide => each_pair(sides, machine::divide),
        Min => each_pair(sides, |a, b| (machine::min(a, b), false)),
        Max => each_pair(sides, |a, b| (machine::max(a, b), false)),
        Equal | NotEqual => {
            each_pair(sides, |a, b| (tolerance.equal(a, b) == (op == Equal), false))
        }
        Less => each_pair(sides, |a, b| (tolerance.less(a, b), a.is_nan() | b.is_nan())),
        Greater => each_pair(sides, |a, b| (tolerance.less(b, a), a.is_nan() | b.is_nan())),
        _ => None,
    }
}

/// `op y`, if it is short and the result is ordinary.
#[inline]
pub fn monad(op: Monadic, y: &Array) -> Option<Array> {
    use Monadic::*;
    if y.is_atom() || !(1..=SHORT).contains(&y.len()) {
        return None;
    }
    match (op, y.as_slice::<i64>(), y.as_slice::<f64>()) {
        (Increment, Some(a), _) => flagged(y, |at| a[at].overflowing_add(1)),
        (Decrement, Some(a), _) => flagged(y, |at| a[at].overflowing_sub(1)),
        (Negate, Some(a), _) => flagged(y, |at| a[at].overflowing_neg()),
        (Magnitude, Some(a), _) => flagged(y, |at| a[at].overflowing_abs()),
        (Square, Some(a), _) => flagged(y, |at| a[at].overflowing_mul(a[at])),
        (Signum, Some(a), _) => flagged(y, |at| (a[at].signum(), false)),
        (Negate, _, Some(a)) => flagged(y, |at| (-a[at], false)),
        (Magnitude, _, Some(a)) => flagged(y, |at| (a[at].abs(), false)),
        (Square, _, Some(a)) => flagged(y, |at| (a[at] * a[at], false)),
        (Not, ..) if let Some(a) = y.as_slice::<bool>() => flagged(y, |at| (!a[at], false)),
        _ => None,
    }
}
