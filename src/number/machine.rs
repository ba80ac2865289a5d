//! J's arithmetic on machine integers and floats.
//!
//! The inlined functions have no branches, so that loops over them vectorise. The flag that
//! comes with a result says that it does not fit the type, or is a NaN that is to be an error.

use super::Tolerance;
use crate::kernel::elementary::{exp, ln};
use std::ops::{BitAnd, BitXor};

#[inline(always)]
pub fn add_integers(a: i64, b: i64) -> (i64, bool) {
    let sum = a.wrapping_add(b);
    (sum, (a ^ sum) & (b ^ sum) < 0)
}

#[inline(always)]
pub fn subtract_integers(a: i64, b: i64) -> (i64, bool) {
    let difference = a.wrapping_sub(b);
    (difference, (a ^ b) & (a ^ difference) < 0)
}

/// `a | b` for one pair, by the processor's division.
#[inline(always)]
pub fn integer_residue(a: i64, b: i64) -> i64 {
    let rest = b.checked_rem(a).unwrap_or(if a == 0 { b } else { 0 });
    if (rest != 0) & ((rest ^ a) < 0) { rest + a } else { rest }
}

/// The greatest common divisor of two words: one division, then Stein's algorithm with no branch
/// but the loop's.
#[inline]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    let rest = large.checked_rem(small).unwrap_or(large);
    if rest == 0 || small == 0 {
        return small | rest;
    }
    let (mut a, mut b) = (small >> small.trailing_zeros(), rest >> rest.trailing_zeros());
    while a != b {
        (a, b) = (a.min(b), a.abs_diff(b) >> a.wrapping_sub(b).trailing_zeros());
    }
    a << (small | rest).trailing_zeros()
}

/// `a +. b`, unless it is 2^63.
#[inline]
pub fn integer_gcd(a: i64, b: i64) -> Option<i64> {
    word_gcd(a.unsigned_abs(), b.unsigned_abs()).try_into().ok()
}

/// `a *. b`, unless it overflows.
#[inline]
pub fn integer_lcm(a: i64, b: i64) -> Option<i64> {
    a.checked_mul(b.checked_div(integer_gcd(a, b)?).unwrap_or(0))
}

/// `a m b. b` for the rotation (32), the shift (33) and the signed shift (34).
#[inline(always)]
pub fn shift(m: u8, a: i64, b: i64) -> i64 {
    let (count, is_within) = (a.unsigned_abs().min(63), a.unsigned_abs() < 64);
    let shifted = if a < 0 { (b as u64 >> count) as i64 } else { b << count };
    match m {
        32 => b.rotate_left(a as u32 & 63),
        34 if a < 0 => b >> count,
        _ if is_within => shifted,
        _ => 0,
    }
}

/// One of the sixteen functions of two bits, as a sum of products modulo 2.
#[derive(Clone, Copy)]
pub struct Truth<T>([T; 4]);

impl Truth<bool> {
    /// The function whose results for 0 0, 0 1, 1 0 and 1 1 are the low four bits of `table`.
    #[inline(always)]
    pub fn of_booleans(table: u8) -> Self {
        let (neither, right) = (table & 8 != 0, table & 4 != 0);
        let (left, both) = (table & 2 != 0, table & 1 != 0);
        Self([neither, neither ^ left, neither ^ right, neither ^ left ^ right ^ both])
    }
}

impl Truth<i64> {
    /// As [`Truth::of_booleans`], on each bit of a word.
    #[inline(always)]
    pub fn of_words(table: u8) -> Self {
        Self(Truth::of_booleans(table).0.map(|term| -i64::from(term)))
    }
}

impl<T: Copy + BitAnd<Output = T> + BitXor<Output = T>> Truth<T> {
    #[inline(always)]
    pub fn apply(self, a: T, b: T) -> T {
        let Self([constant, left, right, both]) = self;
        constant ^ (a & left) ^ (b & (right ^ (a & both)))
    }
}

/// Flags a NaN that did not come from an argument.
#[inline(always)]
fn checked(result: f64, a: f64, b: f64) -> (f64, bool) {
    (result, result.is_nan() & !(a.is_nan() | b.is_nan()))
}

#[inline(always)]
pub fn add(a: f64, b: f64) -> (f64, bool) {
    checked(a + b, a, b)
}

#[inline(always)]
pub fn subtract(a: f64, b: f64) -> (f64, bool) {
    checked(a - b, a, b)
}

/// Zero times anything is zero.
#[inline(always)]
pub fn multiply(a: f64, b: f64) -> f64 {
    if (a == 0.0) | (b == 0.0) { 0.0 } else { a * b }
}

/// Zero divided by zero is zero.
#[inline(always)]
pub fn divide(a: f64, b: f64) -> (f64, bool) {
    checked(if (a == 0.0) & (b == 0.0) { 0.0 } else { a / b }, a, b)
}

#[inline(always)]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn signum(a: f64, tolerance: Tolerance) -> i64 {
    let is_large = (a.abs() >= tolerance.0) & (a != 0.0);
    if is_large { 1 - 2 * i64::from(a < 0.0) } else { 0 }
}

/// Whether J takes a float for an integer on the right of an integer's `|`.
#[inline(always)]
pub fn is_whole_dividend(a: f64) -> bool {
    (a.abs() < 9e15) & (crate::kernel::elementary::truncate(a) as f64 == a)
}

/// `a | b`, which is zero when the quotient is tolerantly whole.
#[inline(always)]
pub fn residue(a: f64, b: f64, tolerance: Tolerance) -> (f64, bool) {
    let quotient = b / a;
    let is_whole = tolerance.equal(quotient, quotient.round_ties_even());
    let rest = if is_whole { 0.0 } else { b - a * quotient.floor() };
    let unbounded = if (b == 0.0) | ((a < 0.0) == (b < 0.0)) { b } else { a };
    let rest = if a.is_infinite() { unbounded } else { rest };
    if a == 0.0 { (b, false) } else { (rest, b.is_infinite()) }
}

/// `a +. b` by Euclid's algorithm, until a measure of the smaller fits the larger tolerantly.
pub fn gcd(a: f64, b: f64, tolerance: Tolerance) -> f64 {
    if !(a.is_finite() && b.is_finite()) {
        return f64::NAN;
    }
    let (smaller, larger) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
    if smaller == 0.0 {
        return larger;
    }
    let (mut measure, mut previous) = (smaller, larger);
    while residue(smaller / (smaller / measure).round(), larger, tolerance).0 != 0.0 {
        match residue(measure, previous, tolerance).0 {
            next if next > 0.0 && next < measure => (measure, previous) = (next, measure),
            _ => break,
        }
    }
    measure
}

pub fn lcm(a: f64, b: f64, tolerance: Tolerance) -> f64 {
    a * divide(b, gcd(a, b, tolerance)).0
}

/// `a ^ b` through logarithms. The flag is for a negative base, whose powers are complex.
#[inline(always)]
pub fn power(a: f64, b: f64) -> (f64, bool) {
    (exp(multiply(b, ln(a))), (a < 0.0) & (b != 0.0))
}

/// A power by repeated squaring, from the low `bits` bits of the exponent's magnitude.
#[inline(always)]
pub fn power_by_squaring(a: f64, exponent: i64, bits: u32) -> f64 {
    let (mut square, mut power, mut bit) = (if exponent < 0 { 1.0 / a } else { a }, 1.0, 0);
    while bit < bits {
        power = if exponent.unsigned_abs() >> bit & 1 == 1 { power * square } else { power };
        square *= square;
        bit += 1;
    }
    power
}

/// `a ^ exponent` for an exponent of the integer type.
#[inline]
pub fn integer_power(a: f64, exponent: i64) -> f64 {
    power_by_squaring(a, exponent, u64::BITS - exponent.unsigned_abs().leading_zeros())
}
