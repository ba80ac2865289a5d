//! Division by two products with a reciprocal (Barrett), which is found by Newton's method.

use super::quotient::{with_rest, without_reciprocal};
use super::transform::shortfall;
use super::{Words, above, add_at, compare, joined, product, rows};
use super::{significant, take_away, zeros};
use crate::error::Result;

/// A reciprocal of up to this many words is found by dividing.
const SHORT: usize = 150;
/// A divisor with this many words is worth a reciprocal, if it is used often.
const WORTH_KEEPING: usize = 170;

/// A number that is not zero, ready to divide by.
pub struct Divisor {
    words: Words,
    /// How many words of a quotient are found at a time.
    step: usize,
    /// As [`reciprocal`] gives it for one word more than a step; empty for a short divisor.
    reciprocal: Words,
}

impl Divisor {
    /// For many divisions, with quotients of about `step` words.
    pub fn new(words: &[u64], step: usize) -> Result<Self> {
        let words = significant(words);
        if words.len().min(step) >= WORTH_KEEPING {
            return Self::with_reciprocal(words, step);
        }
        Ok(Self { words: joined(words, &[], 0)?, step, reciprocal: Words::new() })
    }

    pub(super) fn with_reciprocal(words: &[u64], step: usize) -> Result<Self> {
        Ok(Self { words: joined(words, &[], 0)?, step, reciprocal: reciprocal(words, step + 1)? })
    }

    /// The quotient and the remainder.
    pub fn divide(&self, dividend: &[u64]) -> Result<(Words, Words)> {
        with_rest(significant(dividend), &self.words, |quotient, rest| {
            self.in_place(quotient, rest)
        })
    }

    /// As [`super::quotient::in_place`].
    pub(super) fn in_place(&self, quotient: &mut [u64], rest: &mut [u64]) -> Result<()> {
        if self.reciprocal.is_empty() {
            return without_reciprocal(quotient, rest, &self.words);
        }
        for (index, part) in quotient.chunks_mut(self.step).enumerate().rev() {
            self.divide_part(
                part,
                &mut rest[index * self.step..][..part.len() + self.words.len()],
            )?;
        }
        Ok(())
    }

    fn divide_part(&self, quotient: &mut [u64], rest: &mut [u64]) -> Result<()> {
        let (divisor, length) = (&self.words[..], self.words.len());
        let scaled = product(&rest[length - 2..], &self.reciprocal[self.step - quotient.len()..])?;
        let mut estimate = joined(above(&scaled, quotient.len() + 3), &[], 1)?;
        let mut left = shortfall(rest, &estimate, divisor, length + 1)?;
        while left[length] >> 63 == 1 {
            rows::subtract_word(&mut estimate, 1);
            rows::increase(&mut left, divisor);
        }
        while compare(&left, divisor).is_ge() {
            rows::add_word(&mut estimate, 1);
            rows::decrease(&mut left, divisor);
        }
        let estimate = significant(&estimate);
        quotient[..estimate.len()].copy_from_slice(estimate);
        rest[..length].copy_from_slice(&left[..length]);
        Ok(())
    }
}

/// 2^64 to some power.
fn radix_power(exponent: usize) -> Result<Words> {
    let mut power = zeros(exponent + 1)?;
    power[exponent] = 1;
    Ok(power)
}

/// Within a few units of 2^64 to the power of `precision` and the length of `value`, over `value`.
fn reciprocal(value: &[u64], precision: usize) -> Result<Words> {
    let top = above(value, value.len().saturating_sub(precision + 2));
    if precision <= SHORT {
        return Ok(super::divide(&radix_power(top.len() + precision)?, top)?.0);
    }
    let half = precision / 2 + 1;
    let (rough, gained) = (reciprocal(top, half)?, precision - half);
    let mut error = shortfall(&radix_power(top.len() + half)?, top, &rough, top.len() + 1)?;
    let is_over = error[top.len()] >> 63 == 1;
    if is_over {
        rows::negate(&mut error);
    }
    let dropped = top.len().saturating_sub(gained + 2);
    let correction = product(&rough, &error[dropped..])?;
    let correction = above(&correction, top.len() + half - gained - dropped);
    let mut reciprocal = joined(&zeros(gained)?, &rough, 0)?;
    if is_over {
        take_away(&mut reciprocal, correction);
    } else {
        add_at(&mut reciprocal, correction, 0)?;
    }
    Ok(reciprocal)
}
