//! Primality and factors of extended integers.
//!
//! What fits a word goes to the kernel. Larger numbers get trial division, the Baillie-PSW test,
//! and Lenstra's elliptic curves.

use super::Extended;
use super::curves::find_divisor;
use super::modular::pow_mod;
use crate::error::Result;
use crate::kernel::factor;
use crate::kernel::sieve::SMALL_PRIMES;
use crate::limits::poll;

fn small_primes() -> impl Iterator<Item = Extended> {
    SMALL_PRIMES.iter().map(|&prime| i64::from(prime).into())
}

pub fn is_prime(n: &Extended) -> Result<bool> {
    if let Some(small) = n.to_i64() {
        return Ok(small > 1 && factor::is_prime(small as u64));
    }
    let trials = n.bits().min(1000) as usize;
    for prime in small_primes().take(trials) {
        if n.signum() < 0 || n.modulo(&prime)?.is_zero() {
            return Ok(false);
        }
    }
    Ok(is_strong_probable_prime(n)? && !n.root(2)?.1 && is_lucas_probable_prime(n)?)
}

/// The Miller-Rabin test to base 2.
fn is_strong_probable_prime(n: &Extended) -> Result<bool> {
    let minus_one = n - &Extended::ONE;
    let twos = minus_one.trailing_zeros();
    let mut power = pow_mod(&2.into(), &minus_one.shifted_right(twos), n)?;
    if power == Extended::ONE {
        return Ok(true);
    }
    for _ in 0..twos {
        poll()?;
        if power == minus_one {
            return Ok(true);
        }
        power = power.product(&power)?.modulo(n)?;
    }
    Ok(false)
}

/// The extra strong Lucas test, of an odd number that is not a square.
fn is_lucas_probable_prime(n: &Extended) -> Result<bool> {
    let mut p = 3;
    while jacobi(p * p - 4, n)? != -1 {
        p += 1;
    }
    let p = Extended::from(p);
    let (two, index) = (Extended::from(2), n + &Extended::ONE);
    let twos = index.trailing_zeros();
    let doubled = |v: &Extended| (&v.product(v)? - &two).modulo(n);
    let (mut v, mut next, bits) = (two.clone(), p.clone(), index.to_big());
    for bit in (twos..index.bits()).rev() {
        poll()?;
        let between = (&v.product(&next)? - &p).modulo(n)?;
        (v, next) =
            if bits.bit(bit) { (between, doubled(&next)?) } else { (doubled(&v)?, between) };
    }
    if (v == two || v == n - &two) && (&(&v * &p) - &(&next * &two)).modulo(n)?.is_zero() {
        return Ok(true);
    }
    for _ in 1..twos {
        poll()?;
        if v.is_zero() {
            return Ok(true);
        }
        v = doubled(&v)?;
    }
    Ok(false)
}

/// The Jacobi symbol of a small positive number over a large odd one.
fn jacobi(small: i64, odd: &Extended) -> Result<i64> {
    // The symbol has period 4 times `small` in its lower argument.
    let (mut a, mut n) = (small, odd.modulo(&(4 * small).into())?.to_i64().unwrap_or(1));
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    Ok(if n == 1 { sign } else { 0 })
}

/// Divides out a prime, and gives how often it went in.
pub fn remove_factor(n: &mut Extended, prime: &Extended) -> Result<usize> {
    poll()?;
    let (quotient, remainder) = n.div_mod_floor(prime)?;
    if !remainder.is_zero() {
        return Ok(0);
    }
    *n = quotient;
    let count = 1 + 2 * remove_factor(n, &prime.product(prime)?)?;
    let (quotient, remainder) = n.div_mod_floor(prime)?;
    if remainder.is_zero() {
        *n = quotient;
    }
    Ok(count + usize::from(remainder.is_zero()))
}

/// The prime factors of a positive number, in order.
pub fn prime_factors(n: &Extended) -> Result<Vec<Extended>> {
    Ok(easy_prime_factors(n, u64::MAX)?.unwrap_or_default())
}

/// As [`prime_factors`], unless that takes a search in a part of over `most_bits` bits.
pub fn easy_prime_factors(n: &Extended, most_bits: u64) -> Result<Option<Vec<Extended>>> {
    let (mut factors, mut rest) = (Vec::new(), n.clone());
    for prime in small_primes() {
        if rest.to_i64().is_some() {
            break;
        }
        let count = remove_factor(&mut rest, &prime)?;
        crate::limits::memory::reserve(&mut factors, count)?;
        factors.extend(std::iter::repeat_n(prime, count));
    }
    let mut pending = vec![rest];
    while let Some(part) = pending.pop() {
        if let Some(small) = part.to_i64() {
            factor::factor(small as u64, &mut |prime| factors.push((prime as i64).into()));
        } else if is_prime(&part)? {
            factors.push(part);
        } else {
            let divisor = match perfect_root(&part)? {
                Some(root) => root,
                None if part.bits() > most_bits => return Ok(None),
                None => find_divisor(&part)?,
            };
            pending.extend([part.div_floor(&divisor)?, divisor]);
        }
    }
    factors.sort_unstable();
    Ok(Some(factors))
}

/// A number of which `n`, which has no small factor, is a power.
fn perfect_root(n: &Extended) -> Result<Option<Extended>> {
    for &degree in SMALL_PRIMES.iter().take_while(|&&degree| u64::from(degree) * 16 <= n.bits()) {
        if let (root, true) = n.root(degree)? {
            return Ok(Some(root));
        }
    }
    Ok(None)
}
