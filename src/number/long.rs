//! Products, quotients, roots and decimal digits of long integers, in less than quadratic time.
//!
//! Short operands go to num-bigint. Long products use the Fourier transform, and everything else
//! is built on those: division by Newton's reciprocal, roots and digits by halving the length.

use super::Extended;
use crate::error::{ErrorKind, Result};
use crate::kernel::checkpoint::checkpoint;
use crate::kernel::{decimal, natural, parallel};
use num_bigint::BigInt;
use num_integer::Integer;

/// When both factors have this many bits, the transform is quicker.
const LONG_FACTOR: u64 = 4000;
/// When both the divisor and the quotient have this many bits, a reciprocal is quicker.
const LONG_DIVISION: u64 = 20_000;
/// A direct division cannot be interrupted, so it takes at most this many products of bits.
const LONGEST_DIRECT: u64 = 1 << 39;
/// Up to this many bits, a reciprocal or a root is found directly.
const SHORT: u64 = 2000;
/// The most digits that are converted directly.
const SHORT_DIGITS: usize = 3000;
/// This many digits are worth a second core.
const PARALLEL_DIGITS: usize = 10_000;

pub fn product(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    checkpoint()?;
    if a.bits().min(b.bits()) < LONG_FACTOR {
        return Ok(a * b);
    }
    let words = |n: &BigInt| n.iter_u64_digits().collect::<Vec<_>>();
    let second = (a != b).then(|| words(b));
    match natural::product(&words(a), second.as_deref()) {
        Ok(halves) => Ok(BigInt::new(a.sign() * b.sign(), halves)),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => product_by_halves(a, b),
        Err(error) => Err(error),
    }
}

/// The product in two parts, whose transforms need less room.
fn product_by_halves(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    let (longer, shorter) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    let cut = longer.bits() / 2;
    let high = longer >> cut;
    let low = longer - (&high << cut);
    Ok((product(&high, shorter)? << cut) + product(&low, shorter)?)
}

/// The floored quotient and the remainder.
pub fn divide(dividend: &Extended, divisor: &Extended) -> Result<(Extended, Extended)> {
    let precision = divisor.bits().min(dividend.bits().saturating_sub(divisor.bits()));
    if precision < LONG_DIVISION && precision * dividend.bits() <= LONGEST_DIRECT {
        return divide_directly(dividend, divisor);
    }
    if divisor.signum() < 0 {
        let (quotient, remainder) = divide(&-dividend, &-divisor)?;
        return Ok((quotient, -&remainder));
    }
    Divisor::new(divisor.clone(), precision)?.divide(dividend)
}

fn divide_directly(dividend: &Extended, divisor: &Extended) -> Result<(Extended, Extended)> {
    checkpoint()?;
    let (quotient, remainder) = dividend.to_big().div_mod_floor(&divisor.to_big());
    Ok((quotient.into(), remainder.into()))
}

/// A positive number, ready to divide by two products (Barrett).
pub struct Divisor {
    value: Extended,
    precision: u64,
    reciprocal: Extended,
}

impl Divisor {
    /// It is quickest for quotients of `precision` bits.
    pub fn new(value: Extended, precision: u64) -> Result<Self> {
        let precision = precision + 8;
        Ok(Self { reciprocal: reciprocal(&value, precision)?, value, precision })
    }

    pub fn divide(&self, dividend: &Extended) -> Result<(Extended, Extended)> {
        let size = self.value.bits();
        let excess = dividend.bits().saturating_sub(size);
        if excess.min(size) < SHORT {
            return divide_directly(dividend, &self.value);
        }
        if excess > self.precision {
            let cut = excess / 2;
            let high = dividend.shifted_right(cut);
            let low = dividend - &high.shifted_left(cut);
            let (upper, rest) = self.divide(&high)?;
            let (lower, remainder) = self.divide(&(&rest.shifted_left(cut) + &low))?;
            return Ok((&upper.shifted_left(cut) + &lower, remainder));
        }
        let estimate =
            dividend.shifted_right(size).product(&self.reciprocal)?.shifted_right(self.precision);
        let (error, remainder) =
            divide_directly(&(dividend - &estimate.product(&self.value)?), &self.value)?;
        Ok((&estimate + &error, remainder))
    }
}

/// Within a few units of 2^(`precision` + the length of `value`) over `value`.
fn reciprocal(value: &Extended, precision: u64) -> Result<Extended> {
    let top = value.shifted_right(value.bits().saturating_sub(precision + 8));
    if precision <= SHORT {
        return Ok(divide_directly(&Extended::ONE.shifted_left(top.bits() + precision), &top)?.0);
    }
    let half = precision / 2 + 8;
    let rough = reciprocal(&top, half)?;
    let error = &Extended::ONE.shifted_left(top.bits() + half) - &top.product(&rough)?;
    let dropped = top.bits().saturating_sub(half);
    let correction = rough.product(&error.shifted_right(dropped))?;
    Ok(&rough.shifted_left(precision - half)
        + &correction.shifted_right(top.bits() + 2 * half - precision - dropped))
}

/// The floor of a root of a natural number.
pub fn root(n: &Extended, degree: u32) -> Result<Extended> {
    let wide = u64::from(degree);
    if n.bits() <= SHORT || degree == 1 {
        return Ok(n.to_big().nth_root(degree).into());
    }
    if degree == 2 {
        return Ok(square_root(n)?.0);
    }
    if n.bits() <= wide {
        return Ok(Extended::ONE);
    }
    // Newton's method falls from above to the floor, in a step or two from half of the bits.
    let mut root = match n.bits() / wide / 2 {
        ..16 => Extended::from(((n.log2() / wide as f64).exp2() * (1.0 + 1e-7)) as i64 + 1),
        half => (&root(&n.shifted_right((half - 8) * wide), degree)? + &Extended::ONE)
            .shifted_left(half - 8),
    };
    loop {
        let power = root.pow(wide - 1)?;
        let sum = &(&root * &(i64::from(degree) - 1).into()) + &n.div_floor(&power)?;
        match sum.div_floor(&i64::from(degree).into())? {
            next if next.pow(wide)? <= *n => return Ok(next),
            next if next < root => root = next,
            _ => return Ok(root),
        }
    }
}

/// The floor of the square root and what is left over, from those of the upper half (Zimmermann).
fn square_root(n: &Extended) -> Result<(Extended, Extended)> {
    if n.bits() <= 120 {
        let root = Extended::from(n.to_big().sqrt());
        let rest = n - &(&root * &root);
        return Ok((root, rest));
    }
    let quarter = (n.bits() - 1) / 4;
    let (upper, middle) = (n.shifted_right(2 * quarter), n.shifted_right(quarter));
    let (high, rest) = square_root(&upper)?;
    let dividend = &middle - &(&upper - &rest).shifted_left(quarter);
    let (low, rest) = dividend.div_mod_floor(&(&high + &high))?;
    let mut root = &high.shifted_left(quarter) + &low;
    let mut rest = &(n - &(&middle - &rest).shifted_left(quarter)) - &low.product(&low)?;
    while rest.signum() < 0 {
        let lower = &root - &Extended::ONE;
        (rest, root) = (&(&rest + &root) + &lower, lower);
    }
    Ok((root, rest))
}

/// The decimal digits of a positive number.
pub fn decimal(n: &Extended) -> Result<String> {
    let count = (n.bits() as f64 * std::f64::consts::LOG10_2) as usize + 1;
    let levels = count.div_ceil(SHORT_DIGITS).next_power_of_two().ilog2();
    let leaf = count.div_ceil(1 << levels);
    // Dividing by a power of ten is a shift and a division by the shorter power of five.
    let mut powers: Vec<Extended> = Vec::new();
    for _ in 0..levels {
        let first = || Ok(BigInt::from(5).pow(leaf as u32).into());
        powers.push(powers.last().map_or_else(first, |power| power.product(power))?);
    }
    let divisor = |power: Extended| Divisor::new(power.clone(), power.bits() * 1431 / 1000);
    let divisors = powers.into_iter().map(divisor).collect::<Result<Vec<_>>>()?;
    let mut digits = vec![b'0'; leaf << levels];
    write_digits(n, &divisors, &mut digits)?;
    let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
    Ok(str::from_utf8(&digits[zeros..]).unwrap_or_default().into())
}

fn write_digits(n: &Extended, divisors: &[Divisor], digits: &mut [u8]) -> Result<()> {
    let length = digits.len();
    let Some((divisor, smaller)) = divisors.split_last() else {
        decimal::write_digits(n.words(), digits);
        return Ok(());
    };
    let half = length as u64 / 2;
    let shifted = n.shifted_right(half);
    let (high, rest) = divisor.divide(&shifted)?;
    let low = n - &(&shifted - &rest).shifted_left(half);
    let (left, right) = digits.split_at_mut(length / 2);
    let (high, low) = parallel::join(
        length >= PARALLEL_DIGITS,
        || write_digits(&high, smaller, left),
        || write_digits(&low, smaller, right),
    );
    high.and(low)
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::kernel::generators::Twister;

    /// Numbers of many lengths: random ones, and ones with runs of equal bits.
    pub fn samples() -> Vec<Extended> {
        let mut random = Twister::new(7);
        let mut samples = Vec::new();
        for length in [1, 2, 3, 16, 47, 200, 450, 1300] {
            samples.push(Extended::from_words(
                &(0..length).map(|_| random.word()).collect::<Vec<_>>(),
            ));
            samples.push(Extended::from_words(&vec![u64::MAX; length]));
            samples.push(Extended::from_words(&vec![0x8000_8000_8000_8000; length]));
        }
        samples
    }

    #[test]
    fn long_arithmetic_agrees_with_the_direct_methods() {
        let samples = samples();
        for (place, a) in samples.iter().enumerate() {
            assert_eq!(a.to_string(), a.to_big().to_string());
            assert_eq!(a * a, a.to_big().pow(2).into());
            for degree in [2, 3, 100] {
                assert_eq!(a.root(degree).unwrap(), a.to_big().nth_root(degree).into());
            }
            for b in &samples[..=place] {
                let b = if place % 2 == 0 { -b } else { b.clone() };
                assert_eq!(a * &b, (&*a.to_big() * &*b.to_big()).into());
                assert_eq!(a.div_mod_floor(&b).unwrap(), divide_directly(a, &b).unwrap());
                assert_eq!(a * &b, product_by_halves(&a.to_big(), &b.to_big()).unwrap().into());
            }
        }
    }
}
