//! `+`, `-`, `*` and `%`.

use super::exact;
use super::pair::Pair;
use crate::array::{Array, Type};
use crate::error::Result;
use crate::kernel::integers;
use crate::kernel::lanes::{binary, commutative, lane, one_by_one, tiered};
use crate::number::{Complex, Extended, Field, Rational, Ring, complex, machine};

/// An integer result as a float, or if it overflowed, the result for floats.
#[inline(always)]
fn widened((result, overflowed): (i64, bool), approximate: f64) -> (f64, bool) {
    (if overflowed { approximate } else { result as f64 }, false)
}

/// `x + y`
pub fn plus(pair: &mut Pair) -> Result<Array> {
    match pair.numeric_type()? {
        Type::Boolean | Type::Integer => pair.update_or_widen(
            &commutative(machine::add_integers),
            &one_by_one(|a: i64, b| widened(a.overflowing_add(b), a as f64 + b as f64)),
        ),
        Type::Float => pair.update(commutative(machine::add)),
        Type::Extended => pair.each(|a: &Extended, b| Ok(a + b)),
        Type::Rational => pair.each(Rational::plus),
        _ => pair.update(commutative(lane!(|a: Complex, b| complex::checked(a + b, a, b)))),
    }
}

/// `x - y`
pub fn minus(pair: &mut Pair) -> Result<Array> {
    match pair.numeric_type()? {
        Type::Boolean | Type::Integer => pair.update_or_widen(
            &binary(machine::subtract_integers),
            &one_by_one(|a: i64, b| widened(a.overflowing_sub(b), a as f64 - b as f64)),
        ),
        Type::Float => pair.update(binary(machine::subtract)),
        Type::Extended => pair.each(|a: &Extended, b| Ok(a - b)),
        Type::Rational => pair.each(Rational::minus),
        _ => pair.update(binary(lane!(|a: Complex, b| complex::checked(a - b, a, b)))),
    }
}

/// `x * y`
pub fn times(pair: &mut Pair) -> Result<Array> {
    match pair.numeric_type()? {
        Type::Boolean | Type::Integer => pair.update_or_widen(
            &tiered(commutative(integers::small_product), one_by_one(i64::overflowing_mul)),
            &one_by_one(|a: i64, b| widened(a.overflowing_mul(b), a as f64 * b as f64)),
        ),
        Type::Float => pair.update(commutative(lane!(|a, b| (machine::multiply(a, b), false)))),
        Type::Extended => pair.each(Extended::try_mul),
        Type::Rational => pair.each(Rational::times),
        _ => {
            pair.update(commutative(lane!(|a, b| complex::checked(complex::multiply(a, b), a, b))))
        }
    }
}

/// `x % y`
pub fn divide(pair: &mut Pair) -> Result<Array> {
    match pair.numeric_type()? {
        Type::Extended => match pair.try_each(&exact::whole_quotient)? {
            Some(quotients) => Ok(quotients),
            None => pair.each(|a: &Extended, b| Rational::reduced(a.clone(), b.clone())),
        },
        Type::Rational => pair.each(Rational::over),
        Type::Complex => {
            pair.update(binary(lane!(|a, b| complex::checked(complex::divide(a, b), a, b))))
        }
        _ => pair.update(binary(machine::divide)),
    }
}
