//! `#.` and `#:`: numbers from their digits, and digits from numbers.
//!
//! Horner's rule and repeated division serve most cases. Long lists of extended digits are split
//! in halves, and machine integers are divided by multiplying with the radix's reciprocal.

use super::numeric::{exactly_integers, numeric_type, with_ring};
use crate::array::cells::Rank;
use crate::array::{Array, Element, Type, empty, joined};
use crate::error::{Result, ensure, fail};
use crate::kernel::parallel;
use crate::kernel::vector::vectorized;
use crate::limits::{memory, poll};
use crate::number::{
    Complex, Extended, Field, Rational, Ring, Tolerance, complex, no_value, product_of,
};

/// Lists of exact digits longer than this are split in halves.
const LONG: usize = 32;
/// Below this, logarithms count the digits of a number as division does.
const SMALL_NUMBER: i64 = 1 << 32;
/// The number of digits in one task for a core.
const RUN: usize = 1 << 16;

/// The bits of each byte, the highest first.
static BITS_OF_BYTES: [[bool; 8]; 256] = {
    let (mut bits, mut at) = ([[false; 8]; 256], 0);
    while at < 8 * 256 {
        bits[at / 8][at % 8] = (at / 8) << (at % 8) & 128 != 0;
        at += 1;
    }
    bits
};

/// `#. y`. Takes any frame.
pub fn base_two(y: &Array) -> Result<Array> {
    base(&Array::atom(2i64), y)
}

/// `x #. y`. Takes any frame.
pub fn base(x: &Array, y: &Array) -> Result<Array> {
    if x.rank() > 1 {
        return empty::dyad((x, Rank(1)), (y, Rank(1)), None, &mut |x, y| base(&x, &y));
    }
    let Some((&length, frame)) = y.shape().split_last() else {
        numeric_type(&[y])?;
        return base(x, &y.repeated(&[x.len()])?);
    };
    if length == 0 && x.len() <= usize::from(x.is_atom()) {
        return Array::fills(Type::Integer, frame);
    }
    let ty = numeric_type(&[x, y])?;
    let radices = x.len();
    ensure!(x.is_atom() || radices == length, Length, "{radices} radices for {length} digits");
    if ty <= Type::Integer
        && let Some(values) = integer_values(&x.values()?, y, frame, length)
    {
        return values;
    }
    let ty =
        if ty <= Type::Integer && !weights_fit(&x.values()?, length) { Type::Float } else { ty };
    with_ring!(ty, T => values::<T>(x, y, frame, length))
}

/// As in J, the result is floating if the weight of the first digit is.
fn weights_fit(radices: &[i64], length: usize) -> bool {
    let mut later = radices.iter().rev().cycle().take(length - 1);
    matches!(radices, [-1..=1]) || later.try_fold(1i64, |w, &radix| w.checked_mul(radix)).is_some()
}

/// The values of rows of booleans or integers, if nothing can overflow.
fn integer_values(x: &[i64], y: &Array, frame: &[usize], length: usize) -> Option<Result<Array>> {
    fn narrow<const N: usize, D: Copy + Into<i64>>(
        digits: &[D],
        weights: [i64; N],
        sink: &mut parallel::Sink<i64>,
    ) {
        let value = |row: &[D; N]| (0..N).map(|at| row[at].into() * weights[at]).sum::<i64>();
        vectorized!(sink.extend(digits.as_chunks().0.iter().map(value)))
    }
    fn weigh<D: Copy + Into<i64> + Sync>(digits: &[D], weights: &[i64]) -> Result<Vec<i64>> {
        let length = weights.len();
        let value = |row: &[D]| row.iter().zip(weights).map(|(&d, w)| d.into() * w).sum::<i64>();
        parallel::build(digits.len() / length, RUN.div_ceil(length), &|run, sink| {
            let digits = &digits[run.start * length..run.end * length];
            // Rows as short as a cell's neighbours are not worth a vector loop each.
            match *weights {
                [a, b] => narrow(digits, [a, b], sink),
                [a, b, c] => narrow(digits, [a, b, c], sink),
                [a, b, c, d] => narrow(digits, [a, b, c, d], sink),
                _ => sink.extend(digits.chunks_exact(length).map(value)),
            }
            Ok(())
        })
    }
    if y.len() <= LONG.max(length) || length > RUN {
        return None;
    }
    let mut weights = vec![1i64; length];
    for place in (1..length).rev() {
        weights[place - 1] = weights[place].checked_mul(x[place.min(x.len() - 1)])?;
    }
    let largest = y.as_slice::<i64>().map_or(1, |digits| {
        vectorized!(digits.iter().fold(0, |bits, &a| bits | if a < 0 { !a } else { a })) as u64 + 1
    });
    let total = weights.iter().try_fold(0i64, |sum, weight| sum.checked_add(weight.checked_abs()?));
    total?.checked_mul(largest.try_into().ok()?)?;
    let values = match y.as_slice::<bool>() {
        Some(bits) => weigh(bits, &weights),
        None => weigh(y.data::<i64>(), &weights),
    };
    Some(values.map(|values| Array::new(frame, values)))
}

fn values<T: Ring + Element>(x: &Array, y: &Array, frame: &[usize], n: usize) -> Result<Array> {
    let (radices, digits) = (x.values::<T>()?, y.values::<T>()?);
    if frame.is_empty() {
        return value(&radices, &digits).map(Array::atom);
    }
    let values = digits.chunks_exact(n).map(|row| value(&radices, row));
    Ok(Array::new(frame, memory::try_collect(values)?))
}

/// There is one radix, or one for each digit.
fn value<T: Ring + Element>(radices: &[T], digits: &[T]) -> Result<T> {
    if T::TYPE.is_exact() && digits.len() > LONG {
        return Ok(value_and_weight(radices, digits)?.0);
    }
    let radix = |place: usize| &radices[place.min(radices.len() - 1)];
    digits
        .iter()
        .enumerate()
        .try_fold(T::ZERO, |value, (place, digit)| value.times(radix(place))?.plus(digit))
}

fn value_and_weight<T: Ring>(radices: &[T], digits: &[T]) -> Result<(T, T)> {
    if let [digit] = digits {
        return Ok((digit.clone(), radices[0].clone()));
    }
    poll()?;
    let half = digits.len() / 2;
    let halves = if radices.len() == 1 { (radices, radices) } else { radices.split_at(half) };
    let (high, high_weight) = value_and_weight(halves.0, &digits[..half])?;
    let (low, low_weight) = value_and_weight(halves.1, &digits[half..])?;
    Ok((high.times(&low_weight)?.plus(&low)?, high_weight.times(&low_weight)?))
}

/// `#: y`
pub fn antibase_two(y: &Array) -> Result<Array> {
    if y.is_empty() {
        return Array::fills(y.ty(), &joined(y.shape(), &[0]));
    }
    if numeric_type(&[y])? > Type::Integer {
        return base_inverse(&Array::atom(2i64), y, Tolerance::DEFAULT);
    }
    let values = y.values::<i64>()?;
    let width = values.iter().fold(1, |all, value| all | value.unsigned_abs()).ilog2() as usize + 1;
    let shape = joined(y.shape(), &[width]);
    Array::written(&shape, &mut |out| {
        for value in values.iter() {
            let mut rest = value << (64 - width);
            for left in (1..=width).rev().step_by(8) {
                out.extend_from_start(&BITS_OF_BYTES[usize::from((rest >> 56) as u8)], left.min(8));
                rest <<= 8;
            }
        }
        Ok(())
    })
}

/// `x #.^:_1 y`: as many digits as the largest number needs. Takes any frame.
pub fn base_inverse(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    if !x.is_atom() {
        return antibase(x, y, tolerance);
    }
    if let (Some(radix @ 2..), Some(number @ 0..SMALL_NUMBER)) =
        (x.as_atom::<i64>(), y.as_integer())
    {
        let (mut digits, mut rest, mut count) = ([0; 32], number, 0);
        while count == 0 || rest > 0 {
            (digits[count], rest, count) = (rest % radix, rest / radix, count + 1);
        }
        return Ok(Array::tabulated(&[count], count, |at| digits[count - 1 - at]));
    }
    numeric_type(&[x, y])?;
    let places = Tolerance::DEFAULT.floor(largest_log2(y)?.max(0.0) / largest_log2(x)?) + 1.0;
    let places = if places.is_finite() { places } else { 1.0 };
    ensure!(places >= 0.0, Domain, "a radix between _1 and 1 cannot hold these numbers");
    antibase(&x.repeated(&[places as usize])?, y, tolerance)
}

fn largest_log2(y: &Array) -> Result<f64> {
    let log2 = |a: &Rational| a.numerator().log2() - a.denominator().log2();
    Ok(match y.ty() {
        Type::Extended | Type::Rational => {
            y.values()?.iter().map(log2).fold(f64::NEG_INFINITY, f64::max)
        }
        Type::Complex => y.data().iter().map(Complex::magnitude).fold(0.0, f64::max).log2(),
        Type::Integer => {
            (y.data::<i64>().iter().fold(0, |most, a| a.unsigned_abs().max(most)) as f64).log2()
        }
        _ => y.values()?.iter().map(f64::magnitude).fold(0.0, f64::max).log2(),
    })
}

/// `x #: y`. Takes any frame.
pub fn antibase(x: &Array, y: &Array, tolerance: Tolerance) -> Result<Array> {
    if x.rank() > 1 {
        return empty::dyad((x, Rank(1)), (y, Rank(0)), None, &mut |x, y| {
            antibase(&x, &y, tolerance)
        });
    }
    let shape = joined(y.shape(), x.shape());
    if y.is_empty() && !x.is_empty() && !(x.ty().is_numeric() && y.ty().is_numeric()) {
        return Array::fills(Type::Boolean, y.shape());
    }
    if x.is_empty() || y.is_empty() {
        return Array::fills(numeric_type(&[x, y]).unwrap_or(Type::Boolean), &shape);
    }
    memory::atom_count(&shape)?;
    let whole = exactly_integers(y).filter(|_| x.ty() <= Type::Integer);
    let y = whole.as_ref().unwrap_or(y);
    let ty = numeric_type(&[x, y])?;
    if ty == Type::Boolean && x.is_atom() {
        return digits::<i64>(x, y, &shape, tolerance)?.cast(ty);
    }
    if ty == Type::Integer && y.len() > LONG {
        let (radices, values) = (x.values::<i64>()?, y.values::<i64>()?);
        let signs = vectorized!(values.iter().fold(0, |signs, value| signs | value));
        if signs >= 0 && radices.iter().all(|&radix| radix >= 0) {
            return Ok(Array::new(&shape, natural_digits(&radices, &values)?));
        }
    }
    with_ring!(ty, T => digits::<T>(x, y, &shape, tolerance))
}

fn natural_digits(radices: &[i64], values: &[i64]) -> Result<Vec<i64>> {
    let length = radices.len();
    let reciprocal = |&radix: &i64| (radix as u64, u64::MAX.checked_div(radix as u64).unwrap_or(0));
    let radices = memory::collect(radices.iter().map(reciprocal))?;
    parallel::build(values.len() * length, RUN.next_multiple_of(length), &|run, sink| {
        let mut digits = memory::filled(0, run.len())?;
        for (row, &value) in digits.chunks_exact_mut(length).zip(&values[run.start / length..]) {
            let mut rest = value as u64;
            for (digit, &(radix, reciprocal)) in row.iter_mut().zip(&radices).rev() {
                // For a dividend below 2^63 the estimate is low by at most one.
                let estimate = ((u128::from(rest) * u128::from(reciprocal)) >> 64) as u64;
                let quotient = estimate + u64::from(radix != 0 && rest - estimate * radix >= radix);
                (*digit, rest) = ((rest - quotient * radix) as i64, quotient);
            }
        }
        sink.extend(digits);
        Ok(())
    })
}

fn digits<T: Digit>(x: &Array, y: &Array, shape: &[usize], tolerance: Tolerance) -> Result<Array> {
    let (radices, values) = (x.values::<T>()?, y.values::<T>()?);
    let mut result = Array::fills(T::TYPE, shape)?;
    let rows = result.make_mut()?.chunks_exact_mut(radices.len());
    for (row, value) in rows.zip(values.iter()) {
        value.write_digits(&radices, row, tolerance)?;
    }
    Ok(result)
}

trait Digit: Ring + Element {
    /// The floored quotient and the residue, by a radix that is not zero.
    fn divide(&self, radix: &Self, tolerance: Tolerance) -> Result<(Self, Self)>;

    fn write_digits(&self, radices: &[Self], row: &mut [Self], tolerance: Tolerance) -> Result<()> {
        write_each_digit(self, radices, row, tolerance)
    }
}

fn write_each_digit<T: Digit>(
    value: &T,
    x: &[T],
    row: &mut [T],
    tolerance: Tolerance,
) -> Result<()> {
    let mut rest = value.clone();
    for (place, radix) in x.iter().enumerate().rev() {
        poll()?;
        (rest, row[place]) = match radix.is_zero() {
            true if place == 0 => (T::ZERO, rest),
            true => (rest.minus(&rest)?, rest),
            false => rest.divide(radix, tolerance)?,
        };
    }
    Ok(())
}

impl Digit for i64 {
    #[inline]
    fn divide(&self, radix: &Self, _: Tolerance) -> Result<(Self, Self)> {
        match radix {
            -1 => Ok((self.times(radix)?, 0)),
            _ => Ok(num_integer::Integer::div_mod_floor(self, radix)),
        }
    }
}

impl Digit for Extended {
    fn divide(&self, radix: &Self, _: Tolerance) -> Result<(Self, Self)> {
        self.div_mod_floor(radix)
    }

    fn write_digits(&self, radices: &[Self], row: &mut [Self], tolerance: Tolerance) -> Result<()> {
        let half = radices.len() / 2;
        let small = radices.len() <= LONG || self.to_i64().is_some();
        if small || radices[half..].iter().any(|radix| radix.signum() <= 0) {
            return write_each_digit(self, radices, row, tolerance);
        }
        let (high, low) = self.div_mod_floor(&product_of(&radices[half..])?)?;
        high.write_digits(&radices[..half], &mut row[..half], tolerance)?;
        low.write_digits(&radices[half..], &mut row[half..], tolerance)
    }
}

impl Digit for Rational {
    fn divide(&self, radix: &Self, _: Tolerance) -> Result<(Self, Self)> {
        if radix.is_infinite() && self.signum() == -radix.signum() {
            return Err(no_value());
        }
        let quotient = Rational::from(self.over(radix)?.floor()?.ok_or_else(no_value)?);
        let residue = self.minus(&radix.times(&quotient)?)?;
        Ok((quotient, residue))
    }
}

impl Digit for f64 {
    fn divide(&self, radix: &Self, tolerance: Tolerance) -> Result<(Self, Self)> {
        if self.is_infinite() || radix.is_infinite() && self * radix < 0.0 {
            return Err(no_value());
        }
        if self.is_nan() {
            fail!(Domain, "_. has no digits");
        }
        let ratio = self / radix;
        let quotient = tolerance.floor(ratio);
        let divides = tolerance.equal(ratio, quotient) && radix.is_finite();
        Ok((quotient, if divides { 0.0 } else { self - radix.times(&quotient)? }))
    }
}

impl Digit for Complex {
    fn divide(&self, radix: &Self, tolerance: Tolerance) -> Result<(Self, Self)> {
        let quotient = complex::floor(self.over(radix)?, tolerance);
        Ok((quotient, self.minus(&radix.times(&quotient)?)?))
    }
}
