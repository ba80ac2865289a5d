//! Residues, divisors, powers and roots of exact numbers, with J's errors at infinity and its limits on size.

use crate::error::{Result, ensure, fail};
use crate::number::{Extended, Field, Rational, Ring, no_value};

/// `a % b`, if it is whole.
pub fn whole_quotient(a: &Extended, b: &Extended) -> Result<Option<Extended>> {
    if b.is_zero() {
        return Ok(a.is_zero().then_some(Extended::ZERO));
    }
    let (quotient, remainder) = a.div_mod_floor(b)?;
    Ok(remainder.is_zero().then_some(quotient))
}

/// `a | b`
pub fn whole_residue(a: &Extended, b: &Extended) -> Result<Extended> {
    if a.is_zero() { Ok(b.clone()) } else { b.modulo(a) }
}

/// `a | b`
pub fn residue(a: &Rational, b: &Rational) -> Result<Rational> {
    if a.is_zero() {
        return Ok(b.clone());
    }
    if a.is_infinite() && !b.is_infinite() {
        return Ok(if a.signum() == -b.signum() { a } else { b }.clone());
    }
    let multiple = b.over(a)?.floor()?.ok_or_else(no_value)?;
    b.minus(&a.times(&multiple.into())?)
}

pub fn whole_lcm(a: &Extended, b: &Extended) -> Result<Extended> {
    if a.is_zero() { Ok(Extended::ZERO) } else { a.div_floor(&a.gcd(b)?)?.try_mul(b) }
}

pub fn gcd(a: &Rational, b: &Rational) -> Result<Rational> {
    if a.is_infinite() || b.is_infinite() {
        return Err(no_value());
    }
    let denominator = whole_lcm(a.denominator(), b.denominator())?;
    Rational::reduced(a.numerator().gcd(b.numerator())?, denominator)
}

pub fn lcm(a: &Rational, b: &Rational) -> Result<Rational> {
    a.times(&b.over(&gcd(a, b)?)?)
}

/// An exponent as a word. One that is too large will do only for a base of size 0 or 1.
fn exponent(b: &Extended, is_trivial: bool) -> Result<i64> {
    match b.to_i64() {
        Some(b) => Ok(b),
        None if is_trivial => Ok(b.signum() * (2 + i64::from(b.is_odd()))),
        None => fail!(Limit, "an exponent of {} bits is too large", b.bits()),
    }
}

/// `a ^ b`, if it is whole.
pub fn whole_power(a: &Extended, b: &Extended) -> Result<Option<Extended>> {
    let b = exponent(b, a.bits() <= 1)?;
    if b < 0 && a.bits() != 1 { Ok(None) } else { a.pow(b.unsigned_abs()).map(Some) }
}

/// `a ^ b`, if it is rational for a reason other than a root that comes out even.
pub fn power(a: &Rational, b: &Rational) -> Result<Option<Rational>> {
    if b.is_integer() {
        return a.pow(exponent(b.numerator(), a.bits() <= 1)?).map(Some);
    }
    if !b.is_infinite() {
        let is_trivial = a.is_infinite() || *a == Rational::ONE || a.is_zero() && b.signum() > 0;
        return is_trivial.then(|| a.pow(b.signum())).transpose();
    }
    let size = a.pow(b.signum())?.abs();
    ensure!(a.signum() >= 0 || size < Rational::ONE, Domain, "an infinite power has no sign");
    Ok(Some(match size.cmp(&Rational::ONE) {
        std::cmp::Ordering::Less => Rational::ZERO,
        std::cmp::Ordering::Equal => Rational::ONE,
        std::cmp::Ordering::Greater => Rational::ZERO.recip(),
    }))
}

/// The floor of a root of a number that is not negative, and whether it is exact.
pub fn floor_of_root(degree: &Extended, a: &Extended) -> Result<Option<(Extended, bool)>> {
    if degree.signum() <= 0 || a.signum() < 0 {
        return Ok(None);
    }
    if a.bits() <= 1 || *degree >= Extended::from(a.bits() as i64) {
        return Ok(Some((a.signum().into(), a.bits() <= 1)));
    }
    let degree = degree.to_i64().and_then(|degree| degree.try_into().ok()).unwrap_or(u32::MAX);
    a.root(degree).map(Some)
}

/// `degree %: a`, if it is whole.
pub fn whole_root(degree: &Extended, a: &Extended) -> Result<Option<Extended>> {
    if *a == Extended::ONE || a.is_zero() && degree.is_zero() {
        return Ok(Some(a.clone()));
    }
    Ok(floor_of_root(degree, a)?.and_then(|(root, is_exact)| is_exact.then_some(root)))
}

/// `%: a`, if it is rational.
pub fn square_root(a: &Rational) -> Result<Option<Rational>> {
    let Some(numerator) = whole_root(&2.into(), a.numerator())? else { return Ok(None) };
    whole_root(&2.into(), a.denominator())?
        .map(|root| Rational::reduced(numerator, root))
        .transpose()
}
