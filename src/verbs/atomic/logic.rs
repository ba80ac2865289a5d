//! Comparisons, `<.` and `>.`, and the functions of bits.

use super::feed::Lane;
use super::pair::Pair;
use crate::array::{Array, Element, Symbol, Type};
use crate::error::Result;
use crate::kernel::lanes::{binary, commutative, lane};
use crate::number::machine::{self, Truth};
use crate::number::{Extended, Rational};
use crate::verbs::equality::matches;
use std::cmp::Ordering;

/// `x m b. y` for `m` from 0 to 15.
pub fn boolean(table: u8, pair: &mut Pair) -> Result<Array> {
    let truth = Truth::of_booleans(table);
    pair.update(binary(lane!(|a, b| (truth.apply(a, b), false))))
}

/// `x m b. y` for `m` from 16 to 34.
pub fn bitwise(m: u8, pair: &mut Pair) -> Result<Array> {
    let truth = Truth::of_words(m);
    match m {
        ..32 => pair.update(binary(lane!(|a, b| (truth.apply(a, b), false)))),
        _ => pair.update(binary(lane!(|a, b| (machine::shift(m, a, b), false)))),
    }
}

/// `x = y`, or `x ~: y` if `wanted` is false.
pub fn equal(pair: &mut Pair, wanted: bool) -> Result<Array> {
    fn exactly<T: Lane + Eq>(pair: &mut Pair, wanted: bool) -> Result<Array> {
        pair.map(commutative(lane!(|a: T, b: T| ((a == b) == wanted, false))))
    }
    let tolerance = pair.tolerance;
    match pair.x.ty().common(pair.y.ty()) {
        None => Array::atom(!wanted).repeated(pair.shape()),
        Some(Type::Boolean | Type::Integer) => exactly::<i64>(pair, wanted),
        Some(Type::Char) => exactly::<u8>(pair, wanted),
        Some(Type::Char16 | Type::Char32) => exactly::<u32>(pair, wanted),
        Some(Type::Float) => {
            pair.map(commutative(lane!(|a, b| (tolerance.equal(a, b) == wanted, false))))
        }
        Some(Type::Complex) => {
            pair.map(commutative(lane!(|a, b| (tolerance.equal_complex(a, b) == wanted, false))))
        }
        Some(Type::Extended) => pair.each(|a: &Extended, b| Ok((a == b) == wanted)),
        Some(Type::Rational) => pair.each(|a: &Rational, b| Ok((a == b) == wanted)),
        Some(Type::Symbol) => pair.each(|a: &Symbol, b| Ok((a == b) == wanted)),
        Some(Type::Boxed | Type::Sparse) => {
            let results = pair.in_turn(&|a, b| Ok(Some(matches(a, b, tolerance)? == wanted)))?;
            Ok(results.expect("every result fits"))
        }
    }
}

/// The type in which two arguments are ordered.
fn ordered_type(pair: &Pair) -> Result<Type> {
    match (pair.x.ty(), pair.y.ty()) {
        (Type::Symbol, Type::Symbol) => Ok(Type::Symbol),
        _ => pair.numeric_type(),
    }
}

/// `x < y`, or `x <: y` if `or_equal`.
pub fn less(pair: &mut Pair, or_equal: bool) -> Result<Array> {
    fn ordered<T: Element + Ord + Sync>(pair: &Pair, or_equal: bool) -> Result<Array> {
        pair.each(|a: &T, b| Ok(if or_equal { a <= b } else { a < b }))
    }
    let tolerance = pair.tolerance;
    match ordered_type(pair)? {
        Type::Boolean | Type::Integer => {
            let pair = if or_equal { pair.swapped() } else { pair };
            pair.map(binary(lane!(|a: i64, b: i64| ((a < b) != or_equal, false))))
        }
        Type::Extended => ordered::<Extended>(pair, or_equal),
        Type::Rational => pair.each(|a: &Rational, b| {
            Ok(a.compare(b)?.then(if or_equal { Ordering::Less } else { Ordering::Equal }).is_lt())
        }),
        Type::Symbol => ordered::<Symbol>(pair, or_equal),
        _ => pair.map(binary(lane!(|a: f64, b: f64| {
            let is_equal = tolerance.equal(a, b);
            (is_equal & or_equal | !is_equal & (a < b), false)
        }))),
    }
}

/// `x <. y`
pub fn min(pair: &mut Pair) -> Result<Array> {
    match ordered_type(pair)? {
        Type::Integer => pair.update(commutative(lane!(|a: i64, b| (a.min(b), false)))),
        Type::Float | Type::Complex => {
            pair.update(binary(lane!(|a, b| (machine::min(a, b), false))))
        }
        ty => choose(pair, ty, Ordering::Less),
    }
}

/// `x >. y`
pub fn max(pair: &mut Pair) -> Result<Array> {
    match ordered_type(pair)? {
        Type::Integer => pair.update(commutative(lane!(|a: i64, b| (a.max(b), false)))),
        Type::Float | Type::Complex => {
            pair.update(binary(lane!(|a, b| (machine::max(a, b), false))))
        }
        ty => choose(pair, ty, Ordering::Greater),
    }
}

/// The atom of `x` where it has this order to that of `y`, and elsewhere that of `y`.
fn choose(pair: &Pair, ty: Type, order: Ordering) -> Result<Array> {
    fn among<T: Element + Ord + Send + Sync>(pair: &Pair, order: Ordering) -> Result<Array> {
        pair.each(|a: &T, b| Ok(if a.cmp(b) == order { a } else { b }.clone()))
    }
    match ty {
        Type::Symbol => among::<Symbol>(pair, order),
        Type::Rational => {
            pair.each(|a: &Rational, b| Ok(if a.compare(b)? == order { a } else { b }.clone()))
        }
        _ => among::<Extended>(pair, order),
    }
}
