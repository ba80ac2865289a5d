//! The atomic verbs of one argument. Many are a dyad with a constant.

use super::feed::Cost;
use super::pair::Pair;
use super::{Dyadic, Monadic, dyad, monad, powers};
use crate::array::{Array, Type};
use crate::error::Result;
use crate::kernel::elementary::{fits_integer, truncate};
use crate::kernel::integers::small_from_float;
use crate::kernel::lanes::{lane, tiered, unary};
use crate::number::{Complex, Extended, Rational, Tolerance, complex, machine};
use std::f64::consts::PI;

pub fn apply(op: Monadic, y: Array, tolerance: Tolerance) -> Result<Array> {
    use Monadic::*;
    let y = match y.ty() {
        ty if ty.is_numeric() => y,
        _ if op == Not || !y.is_empty() => y.cast(Type::Integer)?,
        _ => y.cast(Type::Boolean)?,
    };
    let (ty, one) = (y.ty(), Array::atom(true));
    let single = |y| Pair::single(y, tolerance);
    match op {
        Conjugate if ty == Type::Complex => {
            single(y).update(unary(lane!(|a: Complex| (a.conj(), false))))
        }
        Conjugate => Ok(y),
        Negate if ty == Type::Float => dyad(Dyadic::Minus, Array::atom(-0.0), y, tolerance),
        Negate if ty == Type::Extended => y.try_map(|a: &Extended| Ok(-a)),
        Negate => dyad(Dyadic::Minus, Array::atom(false), y, tolerance),
        Reciprocal => dyad(Dyadic::Divide, one, y, tolerance),
        Double => dyad(Dyadic::Times, Array::atom(2i64), y, tolerance),
        Halve if ty.is_exact() => dyad(Dyadic::Divide, y, Array::atom(2i64), tolerance),
        Halve => dyad(Dyadic::Times, Array::atom(0.5), y, tolerance),
        Square if ty == Type::Float => single(y).update(unary(lane!(|a: f64| (a * a, false)))),
        Square => dyad(Dyadic::Times, y.clone(), y, tolerance),
        Increment => dyad(Dyadic::Plus, one, y, tolerance),
        Decrement => dyad(Dyadic::Minus, y, one, tolerance),
        Not if ty == Type::Boolean => dyad(Dyadic::NotEqual, one, y, tolerance),
        Not => dyad(Dyadic::Minus, one, y, tolerance),
        PiTimes => dyad(Dyadic::Times, Array::atom(PI), y, tolerance),
        Imaginary => single(y).update(unary(lane!(|a| (complex::turn(a), false)))),
        Angle => monad(Exponential, monad(Imaginary, y, tolerance)?, tolerance),
        Signum => signum(&mut single(y)),
        Magnitude => magnitude(&mut single(y)),
        Floor => round(&mut single(y), 1.0),
        Ceiling => round(&mut single(y), -1.0),
        SquareRoot => powers::square_root(&mut single(y)),
        Exponential => powers::exponential(&mut single(y)),
        Logarithm => powers::natural_logarithm(&mut single(y)),
        Factorial => powers::factorials(&mut single(y)),
    }
}

/// `* y`
fn signum(pair: &mut Pair) -> Result<Array> {
    let tolerance = pair.tolerance;
    match pair.y.ty() {
        Type::Boolean => Ok(pair.y.clone()),
        Type::Integer => pair.update(unary(lane!(|a: i64| (a.signum(), false)))),
        Type::Float => pair.map(unary(lane!(|a| (machine::signum(a, tolerance), false)))),
        Type::Extended => pair.y.map(|a: &Extended| Extended::from(a.signum())),
        Type::Rational => pair.y.map(|a: &Rational| Extended::from(a.signum())),
        _ => pair.each_complex(|_, a| Ok(complex::signum(a, tolerance))),
    }
}

/// `| y`
fn magnitude(pair: &mut Pair) -> Result<Array> {
    match pair.y.ty() {
        Type::Boolean => Ok(pair.y.clone()),
        Type::Integer => pair.update_or_widen(
            &unary(lane!(|a: i64| (a.wrapping_abs(), a == i64::MIN))),
            &unary(lane!(|a: i64| ((a as f64).abs(), false))),
        ),
        Type::Float => pair.update(unary(lane!(|a: f64| (a.abs(), false)))),
        Type::Extended => pair.y.try_map(|a: &Extended| Ok(a.abs())),
        Type::Rational => pair.y.try_map(|a: &Rational| Ok(a.abs())),
        _ => pair.map(unary(lane!(|a| (complex::magnitude(a), false)))),
    }
}

/// `<. y`, or with a sign of -1, `>. y`.
fn round(pair: &mut Pair, sign: f64) -> Result<Array> {
    let tolerance = pair.tolerance;
    let whole = |a: &Rational| if sign > 0.0 { a.floor() } else { a.ceiling() };
    let rounded = lane!(|a: f64| sign * tolerance.floor(sign * a));
    match pair.y.ty() {
        Type::Float => {
            let general = unary(lane!(|a| (truncate(rounded(a)), !fits_integer(rounded(a)))));
            let small = unary(lane!(|a| small_from_float(rounded(a))));
            let integers = tiered(small, general);
            let integers = pair.try_map(Cost::Light, &integers)?;
            integers.map_or_else(|| pair.update(unary(lane!(|a| (rounded(a), false)))), Ok)
        }
        Type::Rational => match pair.try_each(&|_: &bool, a| whole(a))? {
            Some(integers) => Ok(integers),
            None => pair.y.try_map(|a| Ok(whole(a)?.map_or_else(|| a.clone(), Rational::from))),
        },
        Type::Complex => pair.each_complex(|_, a| Ok(complex::floor(a * sign, tolerance) * sign)),
        _ => Ok(pair.y.clone()),
    }
}
