//! A multiple of the period of a recurrence's terms.
//!
//! Modulo a prime p, a root of an irreducible factor of degree d has an order that divides p^d - 1.
//! A repeated root multiplies that by a power of p, and so does a higher power of p in the modulus.
//! The degrees come from distinct-degree factorisation: those that divide d are in x^(p^d) - x.

use super::polynomials::{Characteristic, Polynomial};
use super::residues::{Long, Residues, Short};
use crate::error::Result;
use crate::limits::{memory, poll};
use crate::number::Extended;
use crate::number::modular::inverse_mod;
use crate::number::primality::easy_prime_factors;

/// To split a composite of this many bits takes up to a second or so.
const HARDEST_SPLIT: u64 = 128;
/// An index of this many bits is worth that.
const LONG_INDEX: u64 = 1 << 20;

/// Gives up if the modulus is harder to factor than an index of `index_bits` is worth.
pub fn multiple(
    coefficients: &[Extended],
    modulus: &Extended,
    index_bits: u64,
) -> Result<Option<Extended>> {
    let most_bits = if index_bits >= LONG_INDEX { HARDEST_SPLIT } else { 0 };
    let Some(primes) = easy_prime_factors(modulus, most_bits)? else { return Ok(None) };
    let mut period = Extended::ONE;
    let mut include = |factor: Extended| -> Result<()> {
        period = period.try_mul(&factor.div_floor(&factor.gcd(&period)?)?)?;
        Ok(())
    };
    for run in primes.chunk_by(|a, b| a == b) {
        let prime = &run[0];
        let repeats = prime.to_i64().map_or(0, |p| (coefficients.len() as u64).ilog(p as u64));
        include(prime.pow(run.len() as u64 + u64::from(repeats))?)?;
        let degrees = match prime.to_i64() {
            Some(word) => degrees(&Short(word as u64), coefficients)?,
            None => degrees(&Long::new(prime)?, coefficients)?,
        };
        for degree in degrees {
            include(&prime.pow(degree as u64)? - &Extended::ONE)?;
        }
    }
    Ok(Some(period))
}

/// The degrees of the irreducible factors of the characteristic polynomial, modulo a prime.
fn degrees<R: Residues>(field: &R, coefficients: &[Extended]) -> Result<Vec<usize>> {
    let (characteristic, prime) = (Characteristic::new(field, coefficients)?, field.modulus());
    let mut rest = memory::try_collect(coefficients.iter().rev().map(|c| field.of(&-c)))?;
    rest.push(field.of(&Extended::ONE)?);
    let (mut power, mut degrees, mut degree) = (characteristic.power_of_x(&[1])?, Vec::new(), 1);
    while rest.len() > 2 * degree {
        power = characteristic.power(power, &prime.words())?;
        let mut common = power.clone();
        common[1] = field.plus(&common[1], &field.of(&(-1).into())?);
        loop {
            common = gcd(field, common, rest.clone())?;
            if common.len() == 1 {
                break;
            }
            degrees.push(degree);
            rest = divide(field, &mut rest, &common)?;
        }
        degree += 1;
    }
    degrees.extend((rest.len() > 1).then(|| rest.len() - 1));
    degrees.dedup();
    Ok(degrees)
}

/// The top term of `b` is not zero.
fn gcd<R: Residues>(
    field: &R,
    mut a: Polynomial<R>,
    mut b: Polynomial<R>,
) -> Result<Polynomial<R>> {
    while !b.is_empty() {
        divide(field, &mut a, &b)?;
        std::mem::swap(&mut a, &mut b);
    }
    Ok(a)
}

/// Gives minus the quotient, and leaves the remainder with no zeros on top.
fn divide<R: Residues>(
    field: &R,
    rest: &mut Polynomial<R>,
    divisor: &[R::Item],
) -> Result<Polynomial<R>> {
    let degree = divisor.len() - 1;
    let scale = inverse_mod(&-&R::value(&divisor[degree]), &field.modulus())?;
    let scale = field.of(&scale.unwrap_or(Extended::ZERO))?;
    for top in (degree..rest.len()).rev() {
        poll()?;
        let multiple = field.times(&rest[top], &scale)?;
        for (term, factor) in rest[top - degree..top].iter_mut().zip(divisor) {
            *term = field.plus(term, &field.times(&multiple, factor)?);
        }
        rest[top] = multiple;
    }
    let quotient = rest.split_off(degree.min(rest.len()));
    while rest.pop_if(|term| *term == R::Item::default()).is_some() {}
    Ok(quotient)
}
