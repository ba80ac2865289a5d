//! `x:` and `c.`: conversion to and from the exact types, and between any two types.

use super::numeric::{narrowed, numeric_type};
use crate::array::{Array, Type, joined};
use crate::error::{ErrorKind, Result, ensure, fail};
use crate::limits::memory;
use crate::number::{Extended, Field, Rational, Tolerance, machine};

/// `x: y`
pub fn extend(y: &Array, tolerance: Tolerance) -> Result<Array> {
    match y.ty() {
        Type::Boolean | Type::Integer | Type::Extended => y.cast(Type::Extended),
        Type::Rational => Ok(y.clone()),
        _ => y.cast(Type::Float)?.try_map(|&a: &f64| fraction(a, tolerance)),
    }
}

/// A simple fraction near a float, found as J finds it.
fn fraction(value: f64, tolerance: Tolerance) -> Result<Rational> {
    let exact = |a| Rational::from_f64(a).ok_or_else(|| ErrorKind::NaN.because("_. is not exact"));
    let size = value.abs();
    if tolerance == Tolerance::EXACT || !value.is_finite() {
        return exact(value);
    }
    if tolerance.equal(size, size.round()) {
        return exact(value.round());
    }
    let denominator = machine::gcd(size, 1.0, tolerance).recip().round();
    if !denominator.is_finite() || denominator < 1.0 {
        return exact(value);
    }
    exact((value * denominator).round())?.over(&exact(denominator)?)
}

/// `x x: y`
pub fn extend_as(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    match x.value::<i64>()? {
        1 => extend(y, tolerance),
        2 => {
            let fractions = extend(y, tolerance)?.cast(Type::Rational)?;
            let terms = |a: &Rational| [a.numerator().clone(), a.denominator().clone()];
            Array::collect(&joined(y.shape(), &[2]), fractions.data().iter().flat_map(terms))
        }
        -1 if y.is_empty() => y.cast(Type::Boolean),
        -1 if y.ty().is_exact() => y.cast(Type::Integer).or_else(|_| y.cast(Type::Float)),
        -1 => Ok(y.clone()),
        -2 => quotients(y),
        other => fail!(Domain, "the left argument of x: is 1, 2, _1 or _2, not {other}"),
    }
}

/// `%/"1 y`
fn quotients(y: &Array) -> Result<Array> {
    fn fold<T: Field + crate::array::Element>(
        y: &Array,
        frame: &[usize],
        n: usize,
    ) -> Result<Array> {
        let fold = |row: &[T]| row.iter().rev().try_fold(T::ONE, |right, left| left.over(&right));
        Ok(Array::new(frame, memory::try_collect(y.values()?.chunks_exact(n).map(fold))?))
    }
    match y.shape() {
        [] => Ok(y.clone()),
        [frame @ .., 0] => Array::atom(true).repeated(frame),
        [frame @ .., 1] => y.reshaped(frame),
        [frame @ .., length] => match numeric_type(&[y])? {
            Type::Extended => Ok(narrowed(fold::<Rational>(y, frame, *length)?, Type::Extended)),
            Type::Rational => fold::<Rational>(y, frame, *length),
            Type::Complex => fold::<crate::number::Complex>(y, frame, *length),
            _ => fold::<f64>(y, frame, *length),
        },
    }
}

/// `x c. y`
pub fn convert(x: &Array, y: &Array) -> Result<Array> {
    use Type::*;
    let code = x.value::<i64>()?;
    let offered = !matches!(code, 6 | 7 | 11);
    ensure!(offered, Nonce, "short integers and quadruple floats are not offered");
    let types = [Boolean, Char, Char16, Char32, Integer, Boxed, Extended, Rational, Float, Complex];
    match types.into_iter().find(|ty| ty.code() == code) {
        Some(Rational) => extend(y, Tolerance::DEFAULT)?.cast(Rational),
        Some(ty) => y.cast(ty),
        None => fail!(Domain, "no type has the number {code}"),
    }
}

/// The least common multiple of the denominators of some finite fractions.
pub fn common_denominator(fractions: &[Rational]) -> Result<Extended> {
    fractions.iter().map(Rational::denominator).try_fold(Extended::ONE, |common, next| {
        ensure!(!next.is_zero(), Domain, "the numbers must be finite");
        crate::limits::poll()?;
        common.try_mul(&next.div_floor(&common.gcd(next)?)?)
    })
}

/// Integers in proportion to some finite fractions, and the multiplier that made them.
pub fn without_denominators(fractions: &[Rational]) -> Result<(Vec<Extended>, Extended)> {
    let common = common_denominator(fractions)?;
    let scaled = |a: &Rational| a.numerator().try_mul(&common.div_floor(a.denominator())?);
    Ok((memory::try_collect(fractions.iter().map(scaled))?, common))
}
