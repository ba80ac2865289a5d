//! The quick way for atoms that travel by value. Whatever is unusual is left to the general way.

use super::{Dyadic, Monadic};
use crate::array::Array;
use crate::kernel::elementary::{exp, fits_integer, ln, truncate};
use crate::kernel::vector::vectorized;
use crate::number::machine::{self, Truth};
use crate::number::{Tolerance, circle};
use std::f64::consts::PI;

#[inline(always)]
pub fn as_float(a: &Array) -> Option<f64> {
    a.as_atom().or_else(|| a.as_integer().map(|a| a as f64))
}

#[inline(always)]
fn unless_flagged((result, is_flagged): (f64, bool)) -> Option<Array> {
    (!is_flagged).then(|| Array::atom(result))
}

#[inline(always)]
fn whole(a: f64) -> Option<Array> {
    fits_integer(a).then(|| Array::atom(truncate(a)))
}

/// `op y`, if `y` is a boolean, integer or float atom and the result is an ordinary one.
#[inline(always)]
pub fn scalar_monad(op: Monadic, y: &Array, tolerance: Tolerance) -> Option<Array> {
    use Monadic::*;
    if let Some(a) = y.as_atom::<i64>() {
        return Some(Array::atom(match op {
            Increment => a.checked_add(1)?,
            Decrement => a.checked_sub(1)?,
            Conjugate | Floor | Ceiling => a,
            Negate => a.checked_neg()?,
            Signum => a.signum(),
            Double => a.checked_add(a)?,
            Square => a.checked_mul(a)?,
            Not => 1i64.checked_sub(a)?,
            Magnitude => a.checked_abs()?,
            _ => return float_monad(op, a as f64, tolerance),
        }));
    }
    match (op, y.as_atom::<bool>()) {
        (_, None) => float_monad(op, y.as_atom()?, tolerance),
        (Not, Some(a)) => Some(Array::atom(!a)),
        (Increment, Some(a)) => Some(Array::atom(i64::from(a) + 1)),
        (Decrement, Some(a)) => Some(Array::atom(i64::from(a) - 1)),
        (Negate, Some(a)) => Some(Array::atom(-i64::from(a))),
        (Conjugate | Signum | Square | Magnitude | Floor | Ceiling, Some(a)) => {
            Some(Array::atom(a))
        }
        _ => None,
    }
}

#[inline]
fn float_monad(op: Monadic, a: f64, tolerance: Tolerance) -> Option<Array> {
    use Monadic::*;
    Some(Array::atom(match op {
        Conjugate => a,
        Negate => -a,
        Reciprocal => 1.0 / a,
        Double => machine::multiply(2.0, a),
        Halve => machine::multiply(0.5, a),
        Square => a * a,
        SquareRoot if a >= 0.0 => a.sqrt(),
        Increment => a + 1.0,
        Decrement => a - 1.0,
        Not => 1.0 - a,
        Magnitude => a.abs(),
        PiTimes => machine::multiply(PI, a),
        Exponential => vectorized!(exp(a)),
        Logarithm if a >= 0.0 => vectorized!(ln(a)),
        Signum => return Some(Array::atom(machine::signum(a, tolerance))),
        Floor => return whole(vectorized!(tolerance.floor(a))),
        Ceiling => return whole(vectorized!(tolerance.ceiling(a))),
        _ => return None,
    }))
}

/// `x op y`, if both are boolean, integer, float or character atoms and the result is ordinary.
#[inline(always)]
pub fn scalar_dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    let (a, b) = match (x.as_atom::<i64>(), y.as_atom::<i64>()) {
        (Some(a), Some(b)) => (a, b),
        _ => match (x.as_atom::<f64>(), y.as_atom::<f64>()) {
            (Some(a), Some(b)) => return float_dyad(op, a, b, tolerance),
            _ => match (x.as_integer(), y.as_integer()) {
                (Some(a), Some(b)) if x.ty() != y.ty() && op != Dyadic::Power => (a, b),
                _ => return mixed_dyad(op, x, y, tolerance),
            },
        },
    };
    integer_dyad(op, a, b)
}

#[inline(always)]
fn integer_dyad(op: Dyadic, a: i64, b: i64) -> Option<Array> {
    use Dyadic::*;
    Some(match op {
        Plus => Array::atom(a.checked_add(b)?),
        Minus => Array::atom(a.checked_sub(b)?),
        Times => Array::atom(a.checked_mul(b)?),
        Min => Array::atom(a.min(b)),
        Max => Array::atom(a.max(b)),
        Residue => Array::atom(machine::integer_residue(a, b)),
        Equal => Array::atom(a == b),
        NotEqual => Array::atom(a != b),
        Less => Array::atom(a < b),
        LessOrEqual => Array::atom(a <= b),
        Greater => Array::atom(a > b),
        GreaterOrEqual => Array::atom(a >= b),
        _ => return rarer_integer_dyad(op, a, b),
    })
}

fn rarer_integer_dyad(op: Dyadic, a: i64, b: i64) -> Option<Array> {
    use Dyadic::*;
    Some(Array::atom(match op {
        Divide => return unless_flagged(machine::divide(a as f64, b as f64)),
        Power => return Some(Array::atom(machine::integer_power(a as f64, b))),
        Or => machine::integer_gcd(a, b)?,
        And => machine::integer_lcm(a, b)?,
        Bitwise(m @ ..32) => Truth::of_words(m).apply(a, b),
        Bitwise(m) => machine::shift(m, a, b),
        FloorDivide if b > 0 => a.div_euclid(b),
        CeilingDivide if b > 0 => a.div_euclid(b) + i64::from(a.rem_euclid(b) != 0),
        _ => return None,
    }))
}

#[inline(always)]
fn float_dyad(op: Dyadic, a: f64, b: f64, tolerance: Tolerance) -> Option<Array> {
    use Dyadic::*;
    match op {
        Plus => unless_flagged(machine::add(a, b)),
        Minus => unless_flagged(machine::subtract(a, b)),
        Times => Some(Array::atom(machine::multiply(a, b))),
        Divide => unless_flagged(machine::divide(a, b)),
        _ => rarer_float_dyad(op, a, b, tolerance),
    }
}

fn rarer_float_dyad(op: Dyadic, a: f64, b: f64, tolerance: Tolerance) -> Option<Array> {
    use Dyadic::*;
    Some(match op {
        Min => Array::atom(machine::min(a, b)),
        Max => Array::atom(machine::max(a, b)),
        Equal => Array::atom(tolerance.equal(a, b)),
        NotEqual => Array::atom(!tolerance.equal(a, b)),
        Less => Array::atom(tolerance.less(a, b)),
        LessOrEqual => Array::atom(a < b || tolerance.equal(a, b)),
        Greater => Array::atom(tolerance.less(b, a)),
        GreaterOrEqual => Array::atom(a > b || tolerance.equal(a, b)),
        Residue => unless_flagged(vectorized!(machine::residue(a, b, tolerance)))?,
        Power if b == 0.5 => float_monad(Monadic::SquareRoot, a, tolerance)?,
        Power => unless_flagged(vectorized!(machine::power(a, b)))?,
        _ => return None,
    })
}

/// Two booleans, two characters, or a float with a boolean or an integer.
#[inline]
fn mixed_dyad(op: Dyadic, x: &Array, y: &Array, tolerance: Tolerance) -> Option<Array> {
    if !(x.is_by_value() && y.is_by_value()) {
        return None;
    }
    if let (Some(a), Some(b)) = (x.as_atom::<bool>(), y.as_atom::<bool>()) {
        return match op.truth_table() {
            Some(table) => Some(Array::atom(Truth::of_booleans(table).apply(a, b))),
            None => integer_dyad(op, a.into(), b.into()),
        };
    }
    if let (Some(a), Some(b)) = (x.as_atom::<u8>(), y.as_atom::<u8>()) {
        let compares = matches!(op, Dyadic::Equal | Dyadic::NotEqual);
        return compares.then(|| Array::atom((a == b) == (op == Dyadic::Equal)));
    }
    let (a, b) = (as_float(x)?, as_float(y)?);
    match (op, x.as_integer(), y.as_integer()) {
        (Dyadic::Power, Some(_), Some(_)) => None,
        (Dyadic::Power, _, Some(b)) => Some(Array::atom(machine::integer_power(a, b))),
        (Dyadic::Residue, Some(a), _)
            if x.as_atom::<i64>().is_some() && machine::is_whole_dividend(b) =>
        {
            integer_dyad(op, a, truncate(b))
        }
        (Dyadic::Circle, Some(k), _) => circle::of_real(k, b).ok()?.map(Array::atom),
        _ => float_dyad(op, a, b, tolerance),
    }
}
