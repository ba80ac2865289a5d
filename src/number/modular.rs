//! Powers and inverses modulo an extended integer. Results have the sign of the modulus.
//!
//! An odd modulus of up to 200 words uses Montgomery's arithmetic, and a longer one divides at each
//! step. An even one is split into its odd part and a power of two, which needs no division.

use super::Extended;
use crate::error::Result;
use crate::kernel::factor::Montgomery;
use crate::kernel::montgomery::{Modulus, Residue, power};
use crate::kernel::natural::{self, Divisor, Words, euclid};

/// Beyond this many bits, reducing row by row loses to the Fourier transform.
const LONGEST_MONTGOMERY: u64 = 200 * 64;
/// An exponent of up to this many bits does not repay scaling or splitting a long modulus.
const SHORT_EXPONENT: u64 = 4;

/// `base` to a power that is not negative, modulo a number that is not zero.
pub fn pow_mod(base: &Extended, exponent: &Extended, modulus: &Extended) -> Result<Extended> {
    let size = modulus.abs();
    let base = base.modulo(&size)?;
    let power = match (base.to_i64(), exponent.to_i64(), size.to_i64()) {
        (_, Some(0), _) => Extended::ONE,
        (Some(base), Some(exponent), Some(size)) if size % 2 == 1 => {
            let ring = Montgomery::new(size as u64);
            (ring.times(ring.power(ring.scaled(base as u64), exponent as u64), 1) as i64).into()
        }
        (Some(base), _, Some(size)) if size % 2 == 0 => {
            let times = |a: &mut i64, b: Option<&i64>| {
                *a = (*a as u128 * *b.unwrap_or(a) as u128 % size as u128) as i64;
                Ok(())
            };
            power(base, &exponent.words(), times)?.into()
        }
        _ if exponent.bits() <= SHORT_EXPONENT => by_dividing(&base, exponent, &size)?,
        _ if !size.is_odd() => in_two_parts(&base, exponent, &size)?,
        _ if size.bits() > LONGEST_MONTGOMERY => by_dividing(&base, exponent, &size)?,
        _ => {
            let ring = Modulus::new(size.words());
            let power = match base.to_i64() {
                Some(2) => ring.power_of_two(scaled(&Extended::ONE, &size)?, &exponent.words())?,
                _ => ring.power(scaled(&base, &size)?, &exponent.words())?,
            };
            let one: Residue = (0..power.len()).map(|place| u64::from(place == 0)).collect();
            Extended::from_words(&ring.times(&power, &one))
        }
    };
    power.modulo(modulus)
}

/// A positive power, with each product cut down by `reduce`.
fn reducing_power(
    base: &Extended,
    exponent: &Extended,
    reduce: impl Fn(Words) -> Result<Words>,
) -> Result<Extended> {
    let times = |a: &mut Words, b: Option<&Words>| {
        *a = reduce(natural::product(a, b.unwrap_or(a))?)?;
        Ok(())
    };
    Ok(Extended::from_words(&power(base.words(), &exponent.words(), times)?))
}

fn by_dividing(base: &Extended, exponent: &Extended, modulus: &Extended) -> Result<Extended> {
    Extended::check_bits(2 * modulus.bits())?;
    let modulus = modulus.words();
    let divisor = Divisor::new(&modulus, modulus.len() + 1)?;
    reducing_power(base, exponent, |product| Ok(divisor.divide(&product)?.1))
}

/// Joins the powers modulo the odd part and the even one, by the Chinese remainder theorem.
fn in_two_parts(base: &Extended, exponent: &Extended, modulus: &Extended) -> Result<Extended> {
    let twos = modulus.trailing_zeros();
    let (odd, even) = (modulus.shifted_right(twos), Extended::ONE.shifted_left(twos));
    // From its own exponent on, the powers modulo a power of two repeat with a period within it.
    let shorter =
        if *exponent > even { &exponent.modulo(&even)? + &even } else { exponent.clone() };
    let low = reducing_power(&base.modulo(&even)?, &shorter, |mut product| {
        product.truncate(twos.div_ceil(64) as usize);
        Ok(product)
    })?;
    let (rest, inverse) = (pow_mod(base, exponent, &odd)?, inverse_mod(&odd, &even)?);
    let multiple = (&low - &rest).product(&inverse.unwrap_or(Extended::ZERO))?.modulo(&even)?;
    Ok(&rest + &odd.product(&multiple)?)
}

/// What gives 1 when multiplied by `value`, modulo a number that is not zero, if anything does.
pub fn inverse_mod(value: &Extended, modulus: &Extended) -> Result<Option<Extended>> {
    let size = modulus.abs();
    let value = value.modulo(&size)?;
    let inverse = match (value.to_i64(), size.to_i64()) {
        (Some(value), Some(size)) => word_inverse(value, size).map(Extended::from),
        (Some(0), _) => None,
        _ => euclid::inverse(&value.words(), &size.words())?.map(|x| Extended::from_words(&x)),
    };
    inverse.map(|inverse| inverse.modulo(modulus)).transpose()
}

fn word_inverse(value: i64, modulus: i64) -> Option<i64> {
    let (mut older, mut newer) = ((modulus, 0), (value, 1));
    while newer.0 != 0 {
        (older, newer) = (newer, (older.0 % newer.0, older.1 - older.0 / newer.0 * newer.1));
    }
    (older.0 == 1).then_some(older.1)
}

/// A number as Montgomery's arithmetic holds it, for a positive odd modulus.
pub(super) fn scaled(value: &Extended, modulus: &Extended) -> Result<Residue> {
    let length = modulus.bits().div_ceil(64);
    let mut words = value.shifted_left(64 * length).modulo(modulus)?.words();
    words.resize(length as usize, 0);
    Ok(words)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::long::tests::samples;

    #[test]
    fn powers_agree_with_num_bigint() {
        let words = [1, 2, -7, 1000, i64::MAX, i64::MIN].map(Extended::from);
        let long = &Extended::from(3).pow(8200).unwrap() + &2.into();
        let numbers = [&samples()[..], &words, &[long]].concat();
        let exponents = [0, 1, 9, 16, 1000, 1 << 40].map(Extended::from);
        for (modulus, other) in numbers.iter().zip(numbers.iter().rev()) {
            for exponent in exponents.iter().chain([&numbers[6], &numbers[30]]) {
                for base in [other, &2.into()] {
                    let expected = base.to_big().modpow(&exponent.to_big(), &modulus.to_big());
                    assert_eq!(pow_mod(base, exponent, modulus).unwrap(), expected.into());
                }
            }
        }
    }

    #[test]
    fn inverses_agree_with_num_bigint() {
        let words = [1, 2, -7, 1000, i64::MAX, i64::MIN].map(Extended::from);
        let numbers = [&samples()[..24], &words].concat();
        for modulus in &numbers {
            for value in &numbers {
                // Modulo a unit, num-bigint leaves its answer unreduced.
                let inverse = value.to_big().modinv(&modulus.to_big()).map(Extended::from);
                let expected = inverse.map(|inverse| inverse.modulo(modulus).unwrap());
                assert_eq!(inverse_mod(value, modulus).unwrap(), expected);
            }
        }
    }
}
