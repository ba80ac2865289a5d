//! Quotients and remainders.
//!
//! A short divisor or quotient is worked a word at a time. Otherwise each half of the quotient is
//! estimated from the top of the divisor, and mended by a product (Burnikel and Ziegler). When
//! both have over a thousand words, [`Divisor`] multiplies by a reciprocal instead.

use super::word::{self, Double};
use super::{
    Divisor, Words, bits, joined, product, rows, significant, trimmed, two_words_from, zeros,
};
use crate::error::Result;
use crate::kernel::checkpoint::checkpoint;

/// When the divisor and the quotient have this many words, halving is quicker.
const HALVED: usize = 64;
/// When they have this many, it pays to find a reciprocal for one division.
const BY_RECIPROCAL: usize = 1000;

/// The quotient and the remainder by a number that is not zero.
pub fn divide(dividend: &[u64], divisor: &[u64]) -> Result<(Words, Words)> {
    let (dividend, divisor) = (significant(dividend), significant(divisor));
    let length = (dividend.len() + 1).saturating_sub(divisor.len());
    if length.min(divisor.len()) >= BY_RECIPROCAL / 2 && dividend.len() >= 2 * BY_RECIPROCAL {
        let parts =
            length.div_ceil(divisor.len()).max(if 3 * length > divisor.len() { 2 } else { 1 });
        return Divisor::with_reciprocal(divisor, length.div_ceil(parts))?.divide(dividend);
    }
    by_halves(dividend, divisor)
}

/// As [`divide`], without a reciprocal. Neither number has zeros on top.
pub(super) fn by_halves(dividend: &[u64], divisor: &[u64]) -> Result<(Words, Words)> {
    if dividend.len() < divisor.len() {
        return Ok((Words::new(), joined(dividend, &[], 0)?));
    }
    let mut rest = joined(dividend, &[], 1)?;
    if let &[word] = divisor {
        let remainder = word::divide(&mut rest[..dividend.len()], word);
        return Ok((trimmed(rest), Words::from_slice(significant(&[remainder]))));
    }
    if dividend.last() < divisor.last() {
        rest.pop();
    }
    let mut quotient = zeros(rest.len() - divisor.len())?;
    in_place(&mut quotient, &mut rest, divisor, leading(divisor))?;
    rest.truncate(divisor.len());
    Ok((trimmed(quotient), trimmed(rest)))
}

/// The leading bits of a number of two words or more.
fn leading(divisor: &[u64]) -> Double {
    Double::new(match bits(divisor).checked_sub(128) {
        Some(dropped) => two_words_from(divisor, dropped),
        None => two_words_from(divisor, 0) << divisor[1].leading_zeros(),
    })
}

/// Leaves the remainder in `rest`, which is as long as the other two. The quotient has to fit.
fn in_place(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64], top: Double) -> Result<()> {
    let length = quotient.len();
    if length < HALVED / 2 || divisor.len() < HALVED {
        by_words(quotient, rest, divisor, top);
        return Ok(());
    }
    checkpoint()?;
    if divisor.len() <= length + 1 {
        let (low, high) = quotient.split_at_mut(length / 2);
        in_place(high, &mut rest[low.len()..], divisor, top)?;
        return in_place(low, &mut rest[..low.len() + divisor.len()], divisor, top);
    }
    let (low, high) = divisor.split_at(divisor.len() - length - 1);
    let upper = &mut rest[low.len()..];
    if upper[length..] == *high {
        quotient.fill(u64::MAX);
        upper[length..].fill(0);
        rows::increase(upper, high);
    } else {
        in_place(quotient, upper, high, top)?;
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
