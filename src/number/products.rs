//! Products of many integers, taken as a balanced tree so that the factors stay alike in size.

use super::Extended;
use crate::error::Result;
use crate::kernel::parallel;
use crate::limits::{memory, poll};
use num_bigint::BigInt;

/// Fewer bits than this are not worth another core.
const PARALLEL_BITS: u64 = 1 << 16;
/// A product of words with up to about this many bits needs no tree.
const SHORT_BITS: u64 = 2000;

/// The product of a list, unless it is longer than [`Extended::MAX_BITS`].
pub fn product_of(factors: &[Extended]) -> Result<Extended> {
    if factors.iter().any(Extended::is_zero) {
        return Ok(Extended::ZERO);
    }
    let bits = factors.iter().map(|factor| factor.bits() - 1).sum();
    Extended::check_bits(bits)?;
    product_tree(factors, bits)
}

fn product_tree(factors: &[Extended], bits: u64) -> Result<Extended> {
    if factors.len() <= 2 {
        return factors.iter().try_fold(Extended::ONE, |product, factor| product.product(factor));
    }
    if bits <= SHORT_BITS && factors.iter().all(|factor| factor.to_i64().is_some()) {
        return Ok(product_of_words(factors.iter().filter_map(Extended::to_i64)));
    }
    poll()?;
    let (left, right) = factors.split_at(factors.len() / 2);
    let (left, right) = (|| product_tree(left, bits / 2), || product_tree(right, bits / 2));
    let (left, right) = parallel::join(bits >= PARALLEL_BITS, left, right);
    left?.try_mul(&right?)
}

/// Multiplies in place, by as many factors at a time as fit a word.
fn product_of_words(factors: impl Iterator<Item = i64>) -> Extended {
    let (mut product, mut word) = (BigInt::from(1), 1i64);
    for factor in factors {
        word = word.checked_mul(factor).unwrap_or_else(|| {
            product *= word;
            factor
        });
    }
    (product * word).into()
}

/// `n` factorial, unless it is longer than [`Extended::MAX_BITS`].
pub fn factorial(n: u64) -> Result<Extended> {
    Extended::check_bits((libm::lgamma(n as f64 + 1.0) / std::f64::consts::LN_2) as u64)?;
    let (mut words, mut word) = (Vec::new(), 1i64);
    for odd in (1..=n as i64).map(|factor| factor >> factor.trailing_zeros()) {
        word = word.checked_mul(odd).unwrap_or_else(|| {
            words.push(word.into());
            odd
        });
    }
    words.push(word.into());
    Ok(product_of(&words)?.shifted_left(n - u64::from(n.count_ones())))
}

/// The terms at some places of a sequence that starts at 1, where `step` gives the term at a
/// place from the one before. None if the places are too sparse for that to pay.
pub fn terms_at(
    places: &[i64],
    step: impl Fn(&Extended, i64) -> Result<Extended>,
) -> Option<Result<Vec<Extended>>> {
    let is_dense = |&place: &i64| usize::try_from(place).is_ok_and(|at| at / 16 < places.len());
    (places.len() >= 8 && places.iter().all(is_dense)).then(|| {
        let mut order = memory::collect(0..places.len())?;
        order.sort_by_key(|&index| places[index]);
        let (mut terms, mut term) = (memory::filled(Extended::ONE, places.len())?, Extended::ONE);
        let mut reached = 0;
        for index in order {
            while reached < places[index] {
                poll()?;
                reached += 1;
                term = step(&term, reached)?;
            }
            terms[index] = term.clone();
        }
        Ok(terms)
    })
}
