//! `^`, `^.`, `%:` and `!`, with one argument or two.
//!
//! Powers and binomial coefficients of an atom and many integers in a narrow range are worked out
//! once for each integer of the range.

use super::feed::Cost;
use super::pair::Pair;
use super::{Monadic, arithmetic, exact, monad};
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::kernel::elementary::{exp, ln, truncate};
use crate::kernel::lanes::{Loop, binary, lane, unary};
use crate::kernel::parallel;
use crate::kernel::vector::vectorized;
use crate::kernel::word::Extent;
use crate::number::{Extended, complex, factorial, gamma, machine};
use std::f64::consts::LN_2;

/// Binomial coefficients of integers are integers while they are all below this.
const WHOLE_BINOMIAL: f64 = 2e15;

/// `x ^ y`
pub fn power(pair: &mut Pair) -> Result<Array> {
    let ty = pair.numeric_type()?;
    if pair.y.as_atom() == Some(0.5) {
        return square_root(&mut Pair::single(pair.x.reshaped(pair.shape())?, pair.tolerance));
    }
    if ty == Type::Extended
        && let Some(result) = pair.try_each(&exact::whole_power)?
    {
        return Ok(result);
    }
    if ty.is_exact()
        && let Some(result) = pair.try_each(&exact::power)?
    {
        return Ok(result);
    }
    match (ty, pair.y.ty()) {
        (Type::Integer, Type::Boolean) => {
            pair.update(binary(lane!(|a: i64, b: i64| (if b == 0 { 1 } else { a }, false))))
        }
        (Type::Complex, _) if pair.y.as_integer() == Some(2) => {
            monad(Monadic::Square, pair.x.reshaped(pair.shape())?, pair.tolerance)
        }
        (Type::Complex, _) => pair.each_complex(complex::power),
        (_, Type::Integer)
            if pair.x.is_atom()
                && let Some(powers) = through_table(pair, integer_power) =>
        {
            Ok(powers)
        }
        (_, Type::Boolean | Type::Integer) => integer_power(pair),
        _ => match pair.try_map(Cost::Heavy, &binary(machine::power))? {
            Some(result) => Ok(result),
            None => power_of_negatives(pair),
        },
    }
}

/// A function that gives floats, if one argument is an atom and the other has few distinct integers.
fn through_table(pair: &Pair, function: fn(&mut Pair) -> Result<Array>) -> Option<Array> {
    let many =
        if pair.x.is_atom() { &pair.y } else { Some(&pair.x).filter(|_| pair.y.is_atom())? };
    let integers = many.as_slice::<i64>().filter(|it| it.len() >= 64 && it.len() == pair.len)?;
    let is_narrow = |extent: &Extent| extent.span() < integers.len() as u64 / 4;
    // A wide range usually shows early.
    Extent::of(&integers[..16]).ok().filter(is_narrow)?;
    let extent = Extent::of(integers).ok().filter(is_narrow)?;
    let range = Array::collect(&[extent.span() as usize + 1], extent.low..=extent.high).ok()?;
    let (x, y) = if pair.x.is_atom() { (pair.x.clone(), range) } else { (range, pair.y.clone()) };
    let results = function(&mut Pair::new(x, y, pair.tolerance).ok()?).ok()?;
    let table = results.as_slice::<f64>()?;
    let results = parallel::build(integers.len(), 1 << 15, &|run, out| {
        out.extend(integers[run].iter().map(|&integer| table[extent.offset(integer) as usize]));
        Ok(())
    });
    Some(Array::new(pair.shape(), results.ok()?))
}

/// The loop for whole exponents of up to `BITS` bits.
fn by_squaring<const BITS: u32>() -> impl Loop<f64, f64> {
    binary(lane!(|a: f64, b: f64| {
        (machine::power_by_squaring(a, truncate(b), BITS), b.abs() >= f64::from(1 << BITS))
    }))
}

fn integer_power(pair: &mut Pair) -> Result<Array> {
    if pair.y.as_integer() == Some(2) {
        let mut base = Pair::single(pair.x.reshaped(pair.shape())?, pair.tolerance);
        pair.x = Array::atom(false);
        return base.update(unary(lane!(|a: f64| (a * a, false))));
    }
    let exponents = pair.y.clone();
    for vector_loop in [&by_squaring::<6>() as &dyn Loop<f64, f64>, &by_squaring::<30>()] {
        if let Some(result) = pair.try_map(Cost::Heavy, vector_loop)? {
            return Ok(result);
        }
    }
    pair.y = exponents;
    let result = pair.try_each(&|&a, &b| Ok(Some(machine::integer_power(a, b))))?;
    Ok(result.expect("every result fits"))
}

/// Float powers of negative numbers are complex, unless all are infinite; those must vanish.
fn power_of_negatives(pair: &mut Pair) -> Result<Array> {
    let limits = pair.try_each(&|&a: &f64, &b: &f64| {
        let (size, is_flagged) = vectorized!(machine::power(a, b));
        let limit = if is_flagged && size != 0.0 { f64::NAN } else { size };
        Ok((!is_flagged || b.is_infinite()).then_some(limit))
    })?;
    let Some(limits) = limits else { return pair.each_complex(complex::power) };
    let has_sign = !limits.data().iter().any(|limit: &f64| limit.is_nan());
    ensure!(has_sign, Domain, "an infinite power of a negative number has no sign");
    Ok(limits)
}

/// `x %: y`
pub fn root(pair: &mut Pair) -> Result<Array> {
    let (ty, tolerance) = (pair.numeric_type()?, pair.tolerance);
    if ty == Type::Extended
        && let Some(result) = pair.try_each(&exact::whole_root)?
    {
        return Ok(result);
    }
    pair.x = pair.x.cast(if ty == Type::Rational { ty } else { ty.max(Type::Float) })?;
    pair.swapped().map_y(|degrees| monad(Monadic::Reciprocal, degrees, tolerance))?;
    power(pair)
}

/// `x ^. y`
pub fn logarithm(pair: &mut Pair) -> Result<Array> {
    let tolerance = pair.tolerance;
    let logarithms = |y| monad(Monadic::Logarithm, y, tolerance);
    arithmetic::divide(pair.map_y(logarithms)?.swapped().map_y(logarithms)?)
}

/// `%: y`
pub fn square_root(pair: &mut Pair) -> Result<Array> {
    let ty = pair.numeric_type()?;
    let exact = match ty {
        Type::Boolean => Some(pair.y.clone()),
        Type::Extended => pair.try_each(&|_: &bool, a| exact::whole_root(&2.into(), a))?,
        Type::Rational => pair.try_each(&|_: &bool, a| exact::square_root(a))?,
        _ => None,
    };
    if let Some(result) = exact {
        return Ok(result);
    }
    let real = unary(lane!(|a: f64| (a.sqrt(), a < 0.0)));
    if ty != Type::Complex
        && let Some(result) = pair.try_map(Cost::Heavy, &real)?
    {
        return Ok(result);
    }
    pair.update_heavily(unary(lane!(|a| (complex::sqrt(a), false))))
}

/// `^ y`
pub fn exponential(pair: &mut Pair) -> Result<Array> {
    let result = match pair.numeric_type()? {
        Type::Extended if pair.len == 0 => Some(pair.y.clone()),
        Type::Complex => pair.try_map(Cost::Heavy, &unary(complex::flagged_exp))?,
        _ => pair.try_update(Cost::Heavy, &unary(lane!(|a| (exp(a), false))))?,
    };
    result.map_or_else(|| pair.each_complex(|_, a| complex::exp(a)), Ok)
}

/// `^. y`
pub fn natural_logarithm(pair: &mut Pair) -> Result<Array> {
    let real = match pair.numeric_type()? {
        Type::Complex => None,
        Type::Extended if pair.y.data::<Extended>().iter().all(|a| *a == Extended::ONE) => {
            Some(Array::fills(Type::Extended, pair.shape())?)
        }
        Type::Extended => pair.try_each(&|_: &bool, a: &Extended| {
            Ok((a.signum() >= 0).then(|| match a.to_f64() {
                f64::INFINITY => a.log2() * LN_2,
                float => vectorized!(ln(float)),
            }))
        })?,
        _ => pair.try_map(Cost::Heavy, &unary(lane!(|a: f64| (ln(a), a < 0.0))))?,
    };
    real.map_or_else(|| pair.update_heavily(unary(lane!(|a| (complex::inlined_ln(a), false)))), Ok)
}

/// For many places in a sequence, each term is found from the one before.
fn in_sequence(
    places: &Array,
    step: impl Fn(&Extended, i64) -> Result<Extended>,
) -> Option<Result<Array>> {
    let indices = (!places.is_atom()).then(|| places.values().ok())??;
    Some(crate::number::terms_at(&indices, step)?.map(|terms| Array::new(places.shape(), terms)))
}

/// `! y`
pub fn factorials(pair: &mut Pair) -> Result<Array> {
    let ty = pair.numeric_type()?;
    if ty.is_exact()
        && let Ok(whole) = pair.y.cast(Type::Extended)
    {
        if let Some(all) = in_sequence(&whole, |before, n| before.try_mul(&n.into())) {
            return all?.cast(ty);
        }
        let count = |a: &Extended| a.to_i64().map_or(u64::MAX, |count| count as u64);
        if whole.data().iter().all(|a: &Extended| a.signum() >= 0) {
            return whole.try_map(|a| factorial(count(a)))?.cast(ty);
        }
    }
    match ty {
        Type::Boolean => Array::atom(true).repeated(pair.shape()),
        Type::Complex => pair.each_complex(|_, a| gamma::complex_factorial(a)),
        _ => pair.each_float(|_, a| gamma::factorial(a)),
    }
}

/// `x ! y`
pub fn out_of(pair: &mut Pair) -> Result<Array> {
    let ty = pair.numeric_type()?;
    let is_whole = |argument: &Array| argument.cast(Type::Extended).is_ok();
    if ty.is_exact() && is_whole(&pair.x) && is_whole(&pair.y) {
        let next = |n: &Extended, before: &Extended, k: i64| {
            before.try_mul(&(n - &(k - 1).into()))?.div_floor(&k.into())
        };
        if pair.x.shape() == pair.shape()
            && let Ok(n) = pair.y.value::<Extended>()
            && let Some(all) = in_sequence(&pair.x, |before, k| next(&n, before, k))
        {
            return all;
        }
        return pair.each(gamma::exact_binomial);
    }
    if ty == Type::Complex {
        return pair.each_complex(gamma::complex_binomial);
    }
    let binomials = |pair: &mut Pair| pair.each_float(gamma::binomial);
    let result = through_table(pair, binomials).map_or_else(|| binomials(pair), Ok)?;
    let is_small = || result.data().iter().all(|a: &f64| a.abs() < WHOLE_BINOMIAL);
    let is_integer = ty == Type::Integer && !result.is_empty() && is_small();
    if is_integer { result.cast(Type::Integer) } else { Ok(result) }
}
