//! Quotients and remainders.
//!
//! A short divisor or quotient is worked a word at a time. Otherwise each half of the quotient is
//! estimated from the top of the divisor, and mended by a product (Burnikel and Ziegler). When
//! both have several hundred words, [`Divisor`] multiplies by a reciprocal instead.

use super::word::{self, Double};
use super::{
    Divisor, Words, bits, joined, product, rows, significant, trimmed, two_words_from, zeros,
};
use crate::error::Result;
use crate::kernel::checkpoint::checkpoint;

/// When the divisor and the quotient have this many words, halving is quicker.
const HALVED: usize = 64;
/// When they have this many, and twice that on average, one division is worth a reciprocal.
const BY_RECIPROCAL: usize = 180;

/// The quotient and the remainder by a number that is not zero.
pub fn divide(dividend: &[u64], divisor: &[u64]) -> Result<(Words, Words)> {
    let (dividend, divisor) = (significant(dividend), significant(divisor));
    with_rest(dividend, divisor, |quotient, rest| in_place(quotient, rest, divisor))
}

/// Makes room for a division that works as [`in_place`] does. The divisor has no zeros on top.
#[inline(always)]
pub(super) fn with_rest(
    dividend: &[u64],
    divisor: &[u64],
    divide: impl FnOnce(&mut [u64], &mut [u64]) -> Result<()>,
) -> Result<(Words, Words)> {
    let spare = dividend.len() >= divisor.len() && dividend.last() >= divisor.last();
    let mut rest = joined(dividend, &[], spare.into())?;
    let mut quotient = zeros(rest.len().saturating_sub(divisor.len()))?;
    if !quotient.is_empty() {
        divide(&mut quotient, &mut rest)?;
    }
    rest.truncate(divisor.len());
    Ok((trimmed(quotient), trimmed(rest)))
}

/// Leaves the remainder in the low words of `rest`, which is as long as the other two. The quotient
/// has to fit its place, which holds zeros.
pub(super) fn in_place(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<()> {
    let length = quotient.len();
    if length.min(divisor.len()) < BY_RECIPROCAL || rest.len() < 4 * BY_RECIPROCAL {
        return without_reciprocal(quotient, rest, divisor);
    }
    let parts = length.div_ceil(divisor.len()).max(1 + usize::from(3 * length > divisor.len()));
    Divisor::with_reciprocal(divisor, length.div_ceil(parts))?.in_place(quotient, rest)
}

pub(super) fn without_reciprocal(
    quotient: &mut [u64],
    rest: &mut [u64],
    divisor: &[u64],
) -> Result<()> {
    let &[word] = divisor else { return by_halves(quotient, rest, divisor, leading(divisor)) };
    rest[0] = word::divide(quotient, rest, word);
    Ok(())
}

/// The leading bits of a number of two words or more.
fn leading(divisor: &[u64]) -> Double {
    Double::new(match bits(divisor).checked_sub(128) {
        Some(dropped) => two_words_from(divisor, dropped),
        None => two_words_from(divisor, 0) << divisor[1].leading_zeros(),
    })
}

fn by_halves(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64], top: Double) -> Result<()> {
    let length = quotient.len();
    if length < HALVED / 2 || divisor.len() < HALVED {
        by_words(quotient, rest, divisor, top);
        return Ok(());
    }
    checkpoint()?;
    if divisor.len() <= length + 1 {
        let (low, high) = quotient.split_at_mut(length / 2);
        by_halves(high, &mut rest[low.len()..], divisor, top)?;
        return by_halves(low, &mut rest[..low.len() + divisor.len()], divisor, top);
    }
    let (low, high) = divisor.split_at(divisor.len() - length - 1);
    let upper = &mut rest[low.len()..];
    if upper[length..] == *high {
        quotient.fill(u64::MAX);
        upper[length..].fill(0);
        rows::increase(upper, high);
    } else {
        by_halves(quotient, upper, high, top)?;
    }
    let mut is_negative = rows::decrease(rest, &product(quotient, low)?);
    while is_negative {
        rows::subtract_word(quotient, 1);
        is_negative = !rows::increase(rest, divisor);
    }
    Ok(())
}

/// Only the words that each estimate reads are shifted, which spares three passes over the rest.
fn by_words(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64], top: Double) {
    let length = divisor.len();
    let shift = divisor[length - 1].leading_zeros();
    let shifted = |high: u64, low: u64| (word::wide(high, low) << (shift % 64) >> 64) as u64;
    for (place, digit) in quotient.iter_mut().enumerate().rev() {
        let window = &mut rest[place..=place + length];
        let (first, second, third) = (window[length], window[length - 1], window[length - 2]);
        let fourth = if length > 2 { window[length - 3] } else { 0 };
        let upper = word::wide(shifted(first, second), shifted(second, third));
        *digit = top.quotient(upper, shifted(third, fourth));
        if rows::subtract_multiple(window, divisor, *digit) > first {
            *digit -= 1;
            rows::add(window, divisor);
        }
        window[length] = 0;
    }
}
