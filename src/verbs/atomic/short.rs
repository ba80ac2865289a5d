//! The quick way for the commonest verbs on a few real numbers or characters, such as a pair of
//! coordinates, and on extended or complex atoms. The result is written straight into its one allocation.

use super::{Dyadic, Monadic};
use crate::array::{Array, Element, Type};
use crate::number::{Complex, Extended, Tolerance, complex, machine};
use std::borrow::Cow;

/// The most atoms in a short array.
const SHORT: usize = 24;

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
fn sides<'a, T: Element>(x: &'a Array, y: &'a Array) -> Option<Sides<'a, T>> {
    let like = match (x.shape(), y.shape()) {
        ([], []) => return None,
        ([], _) => y,
        (_, []) => x,
        ([a], [b]) if a == b => x,
        (a, b) => a.iter().eq(b).then_some(x)?,
    };
    (1..=SHORT).contains(&like.len()).then_some((x.as_slice()?, y.as_slice()?, like))
}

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

fn complex_atoms(op: Dyadic, x: &Array, y: &Array) -> Option<Array> {
    let atom = |a: &Array| a.as_atom().or_else(|| super::scalar::as_float(a).map(Complex::from));
    let (a, b) = (atom(x)?, atom(y)?);
    let result = match op {
        Dyadic::Plus => a + b,
        Dyadic::Minus => a - b,
        Dyadic::Times => complex::multiply(a, b),
        Dyadic::Divide => complex::divide(a, b),
        _ => return None,
    };
    (!result.is_nan()).then(|| Array::atom(result))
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
#[inline(always)]
pub fn dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    let integer = |a: &Array| a.as_integer().map(Array::atom);
    match (x.ty(), y.ty()) {
        (Type::Integer, Type::Integer) => on_integers(op, x, y),
        (Type::Float, Type::Float) => on_floats(op, x, y, tolerance),
        (Type::Boolean, Type::Integer) if let Some(x) = integer(x) => on_integers(op, &x, y),
        (Type::Integer, Type::Boolean) if let Some(y) = integer(y) => on_integers(op, x, &y),
        _ => on_others(op, x, y, tolerance),
    }
}

#[inline(never)]
fn on_others(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    match (x.ty().max(y.ty()), op.truth_table()) {
        _ if x.len().max(y.len()) > SHORT => None,
        (Type::Extended, _) => extended_atoms(op, x, y),
        (Type::Complex, _) => complex_atoms(op, x, y),
        (Type::Boolean, Some(table)) => {
            let truth = machine::Truth::of_booleans(table);
            each_pair(sides(x, y)?, |a, b| (truth.apply(a, b), false))
        }
        (Type::Char, _) if matches!(op, Dyadic::Equal | Dyadic::NotEqual) => {
            each_pair::<u8, _>(sides(x, y)?, |a, b| ((a == b) == (op == Dyadic::Equal), false))
        }
        _ if x.rank().min(y.rank()) > 0 && x.len() != y.len() => None,
        _ if [x, y].iter().any(|it| !it.ty().is_numeric() || it.ty().is_exact()) => None,
        (Type::Float, _) => {
            on_floats(op, &x.cast(Type::Float).ok()?, &y.cast(Type::Float).ok()?, tolerance)
        }
        _ => on_integers(op, &x.cast(Type::Integer).ok()?, &y.cast(Type::Integer).ok()?),
    }
}

#[inline(never)]
fn on_integers(op: Dyadic, x: &Array, y: &Array) -> Option<Array> {
    let sides = sides::<i64>(x, y)?;
    use Dyadic::*;
    match op {
        Plus => each_pair(sides, i64::overflowing_add),
        Minus => each_pair(sides, i64::overflowing_sub),
        Times => each_pair(sides, i64::overflowing_mul),
        Divide => each_pair(sides, |a, b| machine::divide(a as f64, b as f64)),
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

#[inline(never)]
fn on_floats(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    let sides = sides::<f64>(x, y)?;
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
