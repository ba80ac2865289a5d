//! `|`, `+.`, `*.` and whole quotients.

use super::feed::Cost;
use super::pair::Pair;
use super::{Monadic, arithmetic, exact, logic, monad};
use crate::array::{Array, Type};
use crate::error::Result;
use crate::kernel::divisors::gcds;
use crate::kernel::elementary::truncate;
use crate::kernel::integers::{Divisor, small_division};
use crate::kernel::lanes::{binary, lane, one_by_one, tiered, unary};
use crate::number::{Extended, Tolerance, complex, machine};

/// `x | y`
pub fn residue(pair: &mut Pair) -> Result<Array> {
    let tolerance = pair.tolerance;
    match pair.numeric_type()? {
        Type::Boolean | Type::Integer => integer_residue(pair),
        Type::Float => {
            // Whole floats modulo an integer give integers.
            if pair.x.ty() == Type::Integer
                && let Some(integers) = as_integers(&pair.y)?
            {
                pair.y = integers;
                return integer_residue(pair);
            }
            pair.update(binary(lane!(|a, b| machine::residue(a, b, tolerance))))
        }
        Type::Extended => pair.each(exact::whole_residue),
        Type::Rational => pair.each(exact::residue),
        _ => pair.each_complex(|a, b| Ok(complex::residue(a, b, tolerance))),
    }
}

/// Dividends as integers, if they all count as that.
fn as_integers(floats: &Array) -> Result<Option<Array>> {
    let convert = lane!(|a: f64| (truncate(a), !machine::is_whole_dividend(a)));
    if floats.data().iter().take(8).any(|&a| convert(a).1) {
        return Ok(None);
    }
    Pair::single(floats.clone(), Tolerance::EXACT).try_map(Cost::Light, &unary(convert))
}

fn integer_residue(pair: &mut Pair) -> Result<Array> {
    if let Some(modulus) = pair.x.as_integer().filter(|&m| m > 0 && m & (m - 1) == 0) {
        pair.x = Array::atom(modulus - 1);
        return logic::bitwise(17, pair);
    }
    let divisor = pair.x.as_integer().and_then(Divisor::new);
    let small = lane!(|a, b| {
        let (_, rest, is_unfit) = small_division(b, a);
        (rest, is_unfit)
    });
    let general = move |a, b| match divisor {
        Some(divisor) => (divisor.divide(b).1, false),
        None => (machine::integer_residue(a, b), false),
    };
    pair.update(tiered(binary(small), one_by_one(general)))
}

/// The floored quotient and whether it leaves a rest, unless it is no integer.
#[inline(always)]
fn floored(a: i64, b: i64) -> Option<(i64, bool)> {
    let b = if a == 0 { 1 } else { b };
    let (quotient, rest) = (a.checked_div(b)?, a % b);
    Some((quotient - i64::from(rest != 0 && (rest ^ b) < 0), rest != 0))
}

/// `x <.@% y` or `x >.@% y`, which are exact on integers.
pub fn whole_quotient(pair: &mut Pair, is_ceiling: bool) -> Result<Array> {
    let exact = match pair.numeric_type()? {
        Type::Boolean | Type::Integer => {
            let divisor = pair.y.as_integer().and_then(Divisor::new);
            let rounded =
                move |floor: i64, has_rest: bool| floor + i64::from(is_ceiling & has_rest);
            let small = lane!(|a, b| {
                let (floor, rest, is_unfit) = small_division(a, b);
                (floor.wrapping_add(i64::from(is_ceiling & (rest != 0))), is_unfit)
            });
            let general = move |a, b| match divisor.map(|divisor| divisor.divide(a)) {
                Some((floor, rest)) => (rounded(floor, rest != 0), false),
                None => {
                    floored(a, b).map_or((0, true), |(floor, rest)| (rounded(floor, rest), false))
                }
            };
            pair.try_map(Cost::Light, &tiered(binary(small), one_by_one(general)))?
        }
        Type::Extended => pair.try_each(&|a: &Extended, b: &Extended| {
            let divide = || if is_ceiling { Ok(-&(-a).div_floor(b)?) } else { a.div_floor(b) };
            (!b.is_zero()).then(divide).transpose()
        })?,
        _ => None,
    };
    let round = if is_ceiling { Monadic::Ceiling } else { Monadic::Floor };
    exact.map_or_else(|| monad(round, arithmetic::divide(pair)?, pair.tolerance), Ok)
}

/// A function of bits, if the arguments are integers that are all 0 or 1, as `2 | y` gives.
fn on_bits(pair: &mut Pair, table: u8) -> Result<Option<Array>> {
    let are_bits = pair.x.ty().max(pair.y.ty()) == Type::Integer
        && pair.x.has_only_bits()
        && pair.y.has_only_bits();
    (are_bits && pair.len > 1).then(|| logic::bitwise(16 + table, pair)).transpose()
}

/// `x +. y`
pub fn gcd(pair: &mut Pair) -> Result<Array> {
    let (ty, tolerance) = (pair.numeric_type()?, pair.tolerance);
    if let Some(result) = on_bits(pair, 0b0111)? {
        return Ok(result);
    }
    if ty == Type::Integer
        && pair.x.len().max(pair.y.len()) >= 32
        && let Some(result) = pair.try_map(Cost::Heavy, &gcds)?
    {
        return Ok(result);
    }
    if ty <= Type::Integer
        && let Some(result) = pair.try_each(&|&a, &b| Ok(machine::integer_gcd(a, b)))?
    {
        return Ok(result);
    }
    match ty {
        Type::Extended => pair.each(Extended::gcd),
        Type::Rational => pair.each(exact::gcd),
        Type::Complex => pair.each_complex(|a, b| Ok(complex::gcd(a, b, tolerance))),
        _ => pair.each_float(|a, b| machine::gcd(a, b, tolerance)),
    }
}

/// `x *. y`
pub fn lcm(pair: &mut Pair) -> Result<Array> {
    let (ty, tolerance) = (pair.numeric_type()?, pair.tolerance);
    if let Some(result) = on_bits(pair, 0b0001)? {
        return Ok(result);
    }
    if ty <= Type::Integer
        && let Some(result) = pair.try_each(&|&a, &b| Ok(machine::integer_lcm(a, b)))?
    {
        return Ok(result);
    }
    match ty {
        Type::Extended => pair.each(exact::whole_lcm),
        Type::Rational => pair.each(exact::lcm),
        Type::Complex => pair.each_complex(|a, b| Ok(complex::lcm(a, b, tolerance))),
        _ => pair.each_float(|a, b| machine::lcm(a, b, tolerance)),
    }
}
