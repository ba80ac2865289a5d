//! Powers and inverses modulo an extended integer. Results have the sign of the modulus.
//!
//! An odd modulus of moderate length uses Montgomery's arithmetic. Any other divides at each step.

use super::long::Divisor;
use super::{Extended, euclid};
use crate::error::Result;
use crate::kernel::factor::Montgomery;
use crate::kernel::montgomery::{Modulus, Residue};
use crate::limits::poll;

/// Beyond this many bits, quadratic products lose to the Fourier transform.
const LONGEST_MONTGOMERY: u64 = 10_000;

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
        _ if size.trailing_zeros() == 0 && size.bits() <= LONGEST_MONTGOMERY => {
            let ring = Modulus::new(size.words());
            let power = ring.power(&scaled(&base, &size)?, &exponent.words())?;
            let one: Residue = (0..power.len()).map(|place| u64::from(place == 0)).collect();
            Extended::from_words(&ring.times(&power, &one))
        }
        (.., Some(word)) => {
            let times =
                |a: &u64, b: &u64| Ok((u128::from(*a) * u128::from(*b) % word as u128) as u64);
            (power(base.to_i64().unwrap_or(0) as u64, exponent, times)? as i64).into()
        }
        _ => {
            Extended::check_bits(2 * size.bits())?;
            let divisor = Divisor::new(size.clone(), size.bits())?;
            power(base, exponent, |a, b| Ok(divisor.divide(&a.product(b)?)?.1))?
        }
    };
    power.modulo(modulus)
}

/// A positive power, by squaring.
fn power<T: Clone>(base: T, exponent: &Extended, times: impl Fn(&T, &T) -> Result<T>) -> Result<T> {
    let bits = exponent.to_big();
    (0..exponent.bits() - 1).try_rfold(base.clone(), |power, bit| {
        poll()?;
        let square = times(&power, &power)?;
        if bits.bit(bit) { times(&square, &base) } else { Ok(square) }
    })
}

/// What gives 1 when multiplied by `value`, modulo a number that is not zero, if anything does.
pub fn inverse_mod(value: &Extended, modulus: &Extended) -> Result<Option<Extended>> {
    let size = modulus.abs();
    euclid::inverse(value.modulo(&size)?, size)?.map(|inverse| inverse.modulo(modulus)).transpose()
}

/// A number as Montgomery's arithmetic holds it, for a positive odd modulus.
pub(super) fn scaled(value: &Extended, modulus: &Extended) -> Result<Residue> {
    let length = modulus.bits().div_ceil(64);
    let mut words = value.shifted_left(64 * length).modulo(modulus)?.words();
    words.resize(length as usize, 0);
    Ok(words.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::long::tests::samples;

    #[test]
    fn powers_agree_with_num_bigint() {
        let words = [1, -7, 1000, i64::MAX].map(Extended::from);
        let numbers = [&samples()[..15], &words].concat();
        for (modulus, base) in numbers.iter().zip(numbers.iter().rev()) {
            for exponent in [&0.into(), &1.into(), &1000.into(), &numbers[3]] {
                let expected = base.to_big().modpow(&exponent.to_big(), &modulus.to_big());
                assert_eq!(pow_mod(base, exponent, modulus).unwrap(), expected.into());
            }
        }
    }
}
