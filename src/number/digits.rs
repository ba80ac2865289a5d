//! The whole parts of transcendental values, to any number of digits.
//!
//! Series are summed exactly by binary splitting: Chudnovsky's for pi, Taylor's for e.

use super::Extended;
use crate::error::Result;
use crate::limits::poll;
use std::ops::Range;

/// A run of terms, in which term `k` is `weight(k)` times the product of the ratios up to `k`.
struct Partial {
    numerator: Extended,
    denominator: Extended,
    /// The sum, times the denominator.
    sum: Extended,
}

/// The numerator and denominator of a term's ratio to the one before, and its weight.
type Term<'a> = dyn Fn(i128) -> [i128; 3] + 'a;

fn split(terms: Range<u64>, term: &Term) -> Result<Partial> {
    if terms.end - terms.start == 1 {
        let [numerator, denominator, weight] = term(terms.start.into()).map(Extended::from_i128);
        return Ok(Partial { sum: &numerator * &weight, numerator, denominator });
    }
    poll()?;
    let middle = terms.start.midpoint(terms.end);
    let (left, right) = (split(terms.start..middle, term)?, split(middle..terms.end, term)?);
    Ok(Partial {
        sum: &left.sum.try_mul(&right.denominator)? + &left.numerator.try_mul(&right.sum)?,
        numerator: left.numerator.product(&right.numerator)?,
        denominator: left.denominator.product(&right.denominator)?,
    })
}

/// Pi times `2^bits`, to within 2.
fn scaled_pi(bits: u64) -> Result<Extended> {
    Extended::check_bits(4 * bits)?;
    let series = split(0..bits / 47 + 2, &|k| match k {
        0 => [1, 1, 13_591_409],
        _ => [
            -(6 * k - 5) * (2 * k - 1) * (6 * k - 1),
            k * k * k * (640_320i128.pow(3) / 24),
            13_591_409 + 545_140_134 * k,
        ],
    })?;
    let root = Extended::from(10_005 * 426_880 * 426_880).shifted_left(2 * bits).root(2)?.0;
    root.try_mul(&series.denominator)?.div_floor(&series.sum)
}

/// e times `2^bits`, to within 2.
fn scaled_e(bits: u64) -> Result<Extended> {
    let is_enough = |&terms: &u64| libm::lgamma(terms as f64) > bits as f64;
    let terms = (2..).map(|power| 1 << power).find(is_enough).unwrap_or(bits);
    let series = split(0..terms, &|k| [1, k.max(1), 1])?;
    series.sum.shifted_left(bits).div_floor(&series.denominator)
}

/// Tries `decide` with more and more bits, until it can.
fn refine<T>(mut bits: u64, decide: impl Fn(u64) -> Result<Option<T>>) -> Result<T> {
    loop {
        if let Some(result) = decide(bits)? {
            return Ok(result);
        }
        bits *= 2;
    }
}

/// The floor of pi times `n`.
pub fn floor_of_pi_times(n: &Extended) -> Result<Extended> {
    refine(n.bits() + 64, |bits| {
        let (product, error) = (scaled_pi(bits)?.try_mul(n)?, n + n);
        let [low, high] = [&product - &error, &product + &error].map(|a| a.shifted_right(bits));
        Ok((low == high).then_some(low))
    })
}

/// The floor of the natural logarithm of a positive number.
pub fn floor_of_ln(n: &Extended) -> Result<i64> {
    let estimate = n.log2() * std::f64::consts::LN_2;
    let nearest = estimate.round() as u64;
    if nearest == 0 || (estimate - estimate.round()).abs() > 1e-6 {
        return Ok(estimate as i64);
    }
    refine(128, |bits| {
        // The power is kept as `2^exponent` times a number of about `bits` bits.
        let (e, mut power, mut exponent) = (scaled_e(bits)?, Extended::ONE, 0i64);
        for bit in (0..=nearest.ilog2()).rev() {
            (power, exponent) = (power.try_mul(&power)?, 2 * exponent);
            if nearest >> bit & 1 == 1 {
                (power, exponent) = (power.try_mul(&e)?, exponent - bits as i64);
            }
            let dropped = power.bits().saturating_sub(bits);
            (power, exponent) = (power.shifted_right(dropped), exponent + dropped as i64);
        }
        let shift = exponent.unsigned_abs();
        let scaled = if exponent < 0 { n.shifted_left(shift) } else { n.shifted_right(shift) };
        let gap = &scaled - &power;
        Ok((gap.bits() > 48).then(|| nearest as i64 - i64::from(gap.signum() < 0)))
    })
}

/// The floor of the logarithm of a positive number to a base above 1, and whether it is exact.
pub fn floor_of_log(base: &Extended, n: &Extended) -> Result<(i64, bool)> {
    let nearest = (n.log2() / base.log2()).round() as i64;
    let power = base.pow(nearest as u64)?;
    Ok((nearest - i64::from(*n < power), *n == power))
}
