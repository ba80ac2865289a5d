//! The greatest common divisor of long integers, and the inverse that comes with it.
//!
//! Lehmer's method serves up to about 60,000 digits. Beyond that, and wherever a cofactor is
//! wanted, the steps that the leading half decides are found recursively and applied at once.

use super::Extended;
use crate::error::Result;
use crate::kernel::checkpoint::checkpoint;
use crate::kernel::natural;

const LEHMER_BITS: u64 = 200_000;

type Pair = [Extended; 2];

/// The greatest common divisor of two natural numbers.
pub fn gcd(a: Extended, b: Extended) -> Result<Extended> {
    let mut pair = if a < b { [b, a] } else { [a, b] };
    if pair[1].bits() > LEHMER_BITS {
        reduce(&mut pair, &mut [], LEHMER_BITS)?;
    }
    while pair[1].to_i64().is_none() {
        let (mut a, mut b) = (pair[1].words(), pair[0].modulo(&pair[1])?.words());
        natural::lehmer(&mut a, &mut b);
        pair = [Extended::from_words(&a), Extended::from_words(&b)];
    }
    pair[0].gcd(&pair[1])
}

/// A number whose product with `value` leaves 1 by `modulus`, where `0 <= value < modulus`.
pub fn inverse(value: Extended, modulus: Extended) -> Result<Option<Extended>> {
    let (mut pair, mut cofactors) = ([modulus, value], [[Extended::ZERO, Extended::ONE]]);
    reduce(&mut pair, &mut cofactors, 0)?;
    Ok((pair[0] == Extended::ONE).then(|| cofactors[0][0].clone()))
}

/// Takes steps on a pair in falling order until the second has at most `target` bits, and takes
/// the same steps on other pairs. Every step has determinant 1 or -1, so a poor guess from the
/// leading bits costs time, never the answer.
fn reduce(pair: &mut Pair, others: &mut [Pair], target: u64) -> Result<()> {
    while pair[1].bits() > target {
        checkpoint()?;
        let size = pair[0].bits();
        let guess = leading_columns(pair, (size - target).min(size / 4))?;
        let is_applied = guess.map_or(Ok(false), |columns| apply(&columns, pair, others))?;
        if !is_applied || pair[0].bits() >= size {
            if pair[1].is_zero() {
                break;
            }
            let quotient = pair[0].div_floor(&pair[1])?;
            for [a, b] in others.iter_mut().chain([&mut *pair]) {
                *a = &*a - &quotient.product(b)?;
                std::mem::swap(a, b);
            }
        }
    }
    Ok(())
}

/// The columns of a matrix that shortens the pair by about `gain` bits.
fn leading_columns(pair: &Pair, gain: u64) -> Result<Option<[Pair; 2]>> {
    let leading =
        |bits| pair.each_ref().map(|n| n.shifted_right(pair[0].bits().saturating_sub(bits)));
    if gain < 128 {
        let [a, b] = leading(63).map(|n| n.to_i64().unwrap_or(0) as u64);
        let columns = |[[p, q], [r, s]]: [[i64; 2]; 2]| {
            [[p, r], [q, s]].map(|column| column.map(Extended::from))
        };
        return Ok(natural::leading_steps(a, b).map(columns));
    }
    let mut columns = [[Extended::ONE, Extended::ZERO], [Extended::ZERO, Extended::ONE]];
    reduce(&mut leading(2 * gain + 64), &mut columns, gain + 64)?;
    Ok(Some(columns))
}

/// Applies a matrix, if that makes the pair no larger, and keeps the pair natural and in order.
fn apply([left, right]: &[Pair; 2], pair: &mut Pair, others: &mut [Pair]) -> Result<bool> {
    let times = |[a, b]: &Pair| -> Result<Pair> {
        let entry = |row: usize| {
            left[row].product(a).and_then(|first| Ok(&first + &right[row].product(b)?))
        };
        Ok([entry(0)?, entry(1)?])
    };
    let next = times(pair)?;
    let (sizes, signs) =
        (next.each_ref().map(Extended::abs), next.each_ref().map(Extended::signum));
    if sizes.iter().any(|size| *size > pair[0]) {
        return Ok(false);
    }
    let order = if sizes[0] < sizes[1] { [1, 0] } else { [0, 1] };
    for other in others {
        let next = times(other)?;
        *other = order.map(|row| if signs[row] < 0 { -&next[row] } else { next[row].clone() });
    }
    *pair = order.map(|row| sizes[row].clone());
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::long::tests::samples;
    use num_integer::Integer;

    #[test]
    fn divisors_and_inverses_agree_with_their_definitions() {
        let samples = &samples()[..18];
        for (place, a) in samples.iter().enumerate() {
            for b in &samples[..place] {
                let expected = Extended::from(a.to_big().gcd(&b.to_big()));
                assert_eq!(a.gcd(b).unwrap(), expected);
                let product = inverse(b.modulo(a).unwrap(), a.clone())
                    .unwrap()
                    .map(|inverse| (&inverse * b).modulo(a).unwrap());
                assert_eq!(product, (expected == Extended::ONE).then_some(Extended::ONE));
            }
        }
    }
}
