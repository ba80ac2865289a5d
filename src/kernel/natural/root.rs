//! The square root: that of the upper half, and then a division for the rest (Zimmermann, 1999).
//!
//! The last step needs only the sign of its remainder, which the top words nearly always decide.

use super::{Words, bits, compare, product, quotient, rows, shifted_left, shifted_right};
use super::{significant, word, zeros};
use crate::error::Result;

/// The floor of the square root, and whether it is exact.
pub fn square_root(n: &[u64]) -> Result<(Words, bool)> {
    if bits(n) == 0 {
        return Ok((Words::new(), true));
    }
    let shift = bits(n).wrapping_neg() % 128 / 2;
    let mut rest = shifted_left(n, 2 * shift)?;
    let mut root = zeros(rest.len() / 2)?;
    in_place(&mut root, &mut rest, true)?;
    Ok((shifted_right(&root, shift)?, significant(&rest[..=root.len()]).is_empty()))
}

/// `n` is twice as long as the root, and one of its top two bits is set. The remainder takes its
/// place, in one word more than the root has; or if this `is_last`, something that is zero if it is.
fn in_place(root: &mut [u64], n: &mut [u64], is_last: bool) -> Result<()> {
    if let ([root], [low, high]) = (&mut *root, &mut *n) {
        let rest;
        (*root, rest) = of_two_words(word::wide(*high, *low));
        (*low, *high) = (rest as u64, (rest >> 64) as u64);
        return Ok(());
    }
    let (length, half) = (root.len(), root.len() / 2);
    let (low, high) = root.split_at_mut(half);
    in_place(high, &mut n[2 * half..], false)?;
    divide_by_double(low, &mut n[half..=length + half], high)?;
    let rest = &mut n[..=length];
    let top = u128::from(low[half - 1]);
    if is_last && top < u64::MAX.into() && !significant(rest).is_empty() {
        let leading = &rest[2 * half - 2..];
        let bound = |n: u128| [n as u64, (n >> 64) as u64];
        if compare(leading, &bound((top + 1).pow(2))).is_gt() {
            return Ok(());
        }
        if compare(leading, &bound(top.pow(2))).is_lt() {
            rows::subtract_word(root, 1);
            return Ok(());
        }
    }
    if rows::decrease(rest, &product(low, low)?) {
        rows::increase(rest, root);
        rows::subtract_word(root, 1);
        rows::increase(rest, root);
    }
    Ok(())
}

/// Divides by twice a number whose top bit is set, but gives at most the largest quotient that fits.
/// The words above the quotient's are at most twice the divisor.
fn divide_by_double(digits: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<()> {
    let (length, mut excess) = (digits.len(), 0);
    while compare(&rest[length..], divisor).is_ge() {
        rows::decrease(&mut rest[length..], divisor);
        excess += 1;
    }
    quotient::in_place(digits, &mut rest[..length + divisor.len()], divisor)?;
    let rest = &mut rest[..=divisor.len()];
    rest[divisor.len()] = 0;
    let mut unspent = digits[0] & 1;
    if excess == 2 {
        digits.fill(u64::MAX);
        unspent += 2;
    } else {
        for digit in digits.iter_mut().rev() {
            (*digit, excess) = (excess << 63 | *digit >> 1, *digit & 1);
        }
    }
    for _ in 0..unspent {
        rows::increase(rest, divisor);
    }
    Ok(())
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
