//! The square root: that of the upper half, and then a division for the rest (Zimmermann, 1999).

use super::{Words, add_at, bits, compare, divide, joined, product, shifted_left, shifted_right};
use super::{take_away, trimmed, word};
use crate::error::Result;

/// The floor of the square root, and whether it is exact.
pub fn square_root(n: &[u64]) -> Result<(Words, bool)> {
    if bits(n) == 0 {
        return Ok((Words::new(), true));
    }
    let shift = bits(n).wrapping_neg() % 128 / 2;
    let (root, rest) = with_remainder(&shifted_left(n, 2 * shift)?)?;
    Ok((shifted_right(&root, shift)?, rest.is_empty()))
}

/// `n` has an even number of words, and one of its top two bits is set.
fn with_remainder(n: &[u64]) -> Result<(Words, Words)> {
    if let &[low, high] = n {
        let (root, rest) = of_two_words(word::wide(high, low));
        return Ok((
            Words::from_slice(&[root]),
            trimmed(Words::from_slice(&[rest as u64, (rest >> 64) as u64])),
        ));
    }
    let quarter = n.len() / 4;
    let (high, rest) = with_remainder(&n[2 * quarter..])?;
    let dividend = joined(&n[quarter..2 * quarter], &rest, 0)?;
    let (low, rest) = divide(&dividend, &shifted_left(&high, 1)?)?;
    let mut root = joined(&low, &[], quarter + high.len() + 1 - low.len())?;
    add_at(&mut root, &high, quarter)?;
    let (mut rest, square) = (joined(&n[..quarter], &rest, 0)?, product(&low, &low)?);
    if compare(&rest, &square).is_lt() {
        add_at(&mut rest, &root, 0)?;
        take_away(&mut root, &[1]);
        add_at(&mut rest, &root, 0)?;
    }
    take_away(&mut rest, &square);
    Ok((root, rest))
}

/// A float's root is good to 52 bits, and one step of Newton's method to within a unit.
fn of_two_words(n: u128) -> (u64, u128) {
    let rough = (((n >> 64) as u64 as f64).sqrt() * (1u64 << 32) as f64) as u64;
    let error = (n.wrapping_sub(u128::from(rough).pow(2)) as i128 >> 32) as i64;
    let mut root = rough.saturating_add_signed(error / (rough >> 31) as i64 + 1);
    while u128::from(root).pow(2) > n {
        root -= 1;
    }
    (root, n - u128::from(root).pow(2))
}
