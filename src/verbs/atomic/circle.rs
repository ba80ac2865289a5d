//! `o.`, and the verbs that build complex numbers and take them apart.

use super::feed::Cost;
use super::pair::Pair;
use super::{Monadic, arithmetic, monad};
use crate::array::{Array, Element, Type, joined, with_type};
use crate::error::{Result, ensure};
use crate::kernel::lanes::{binary, lane, unary};
use crate::number::{Complex, Tolerance, circle, complex, no_value};

/// `x o. y`
pub fn circle(pair: &mut Pair) -> Result<Array> {
    let ty = pair.numeric_type()?;
    pair.x = pair.x.cast(Type::Integer)?;
    let stray = pair.x.data::<i64>().iter().find(|k| !(-12..=12).contains(*k));
    ensure!(stray.is_none(), Domain, "the circle functions are numbered from _12 to 12");
    if pair.len == 0 {
        return Array::fills(ty.max(Type::Float), pair.shape());
    }
    if let Some(k) = pair.x.as_integer()
        && let Some(result) = one_function(k, &pair.y.reshaped(pair.shape())?)?
    {
        return Ok(result);
    }
    let is_complex = pair.y.ty() == Type::Complex;
    if !is_complex && let Some(result) = pair.try_each(&|&k, &y| circle::of_real(k, y))? {
        return Ok(result);
    }
    let result =
        pair.try_each(&|&k, &y| match complex::checked(circle::of_complex(k, y)?, y, y) {
            (_, true) => Err(no_value()),
            (result, false) => Ok(Some(result)),
        })?;
    let result = result.expect("every result fits");
    let is_real = result.data().iter().all(|a: &Complex| a.im == 0.0);
    if is_real { result.cast(Type::Float) } else { Ok(result) }
}

/// `k o. y` by a vector loop, for the functions that have one and the arguments that suit it.
fn one_function(k: i64, y: &Array) -> Result<Option<Array>> {
    let mut pair = Pair::single(y.clone(), Tolerance::EXACT);
    macro_rules! loops {
        ($atom:ty, $function:path: $($k:literal)*) => {
            match k {
                $($k => pair.try_map(Cost::Heavy, &unary(lane!(|a: $atom| $function($k, a)))),)*
                _ => Ok(None),
            }
        };
    }
    match y.ty() {
        Type::Complex => loops!(Complex, circle::flagged_part: 9 10 11 12),
        _ => loops!(f64, circle::flagged: -7 -6 -5 -4 -3 -2 -1 0 1 2 3 4 5 6 7),
    }
}

/// `x j. y`
pub fn complex(pair: &mut Pair) -> Result<Array> {
    if pair.numeric_type()? != Type::Complex {
        return pair.map(binary(lane!(|re, im| (Complex::new(re, im), false))));
    }
    let tolerance = pair.tolerance;
    arithmetic::plus(pair.map_y(|y| monad(Monadic::Imaginary, y, tolerance))?)
}

/// `x r. y`
pub fn polar(pair: &mut Pair) -> Result<Array> {
    let tolerance = pair.tolerance;
    arithmetic::times(pair.map_y(|y| monad(Monadic::Angle, y, tolerance))?)
}

/// `+. y`. Takes any frame.
pub fn real_imaginary(y: &Array) -> Result<Array> {
    let shape = joined(y.shape(), &[2]);
    match y.ty() {
        Type::Complex => Array::written(&shape, &mut |out| {
            out.extend_rows(y.data().iter().map(|a: &Complex| [a.re, a.im]));
            Ok(())
        }),
        ty if ty.is_numeric() => with_type!(ty, T => {
            let zero = T::fill();
            Array::collect(&shape, y.data::<T>().iter().flat_map(|a| [a, &zero]).cloned())
        }),
        _ => real_imaginary(&y.cast(Type::Boolean)?),
    }
}

/// `*. y`. Takes any frame.
pub fn length_angle(y: &Array) -> Result<Array> {
    let polar = lane!(|a| (Complex::new(complex::magnitude(a), complex::angle(a)), false));
    real_imaginary(&Pair::single(y.clone(), Tolerance::EXACT).update_heavily(unary(polar))?)
}
