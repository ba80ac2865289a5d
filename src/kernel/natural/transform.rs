//! Products by Fourier transform, on signed digits as wide as keep it exact.
//!
//! A much longer factor is cut into pieces, which share the transform of the shorter. A product
//! whose top is already known wraps round in a transform of about half the length.

use super::product::TRANSFORMED;
use super::{Words, joined, rows, significant, trimmed, zeros};
use crate::error::{ErrorKind, Result};
use crate::kernel::fourier::{Coefficients, Size, Spectrum};
use crate::kernel::parallel;
use crate::kernel::vector::vectorized;
use crate::limits::memory;

/// Two sums of products, one shifted by this, still fit a word.
const WIDEST: usize = 18;
/// A factor this many times as long as the other is cut into pieces.
const LOPSIDED: usize = 6;

#[derive(Clone, Copy)]
struct Plan {
    size: Size,
    /// The bits in a digit.
    width: usize,
}

impl Plan {
    /// For factors of these lengths, and a result that wraps round beyond `room` words.
    fn new(lengths: [usize; 2], room: usize) -> Self {
        let mean = (lengths[0] as f64 * lengths[1] as f64).sqrt();
        let plan = |width| Self { size: Size::holding(digits(room, width) + 1), width };
        let norms = |width| (64.0 * mean / width as f64 + 2.0) * (1u64 << (2 * width - 2)) as f64;
        let mut plans = (2..=WIDEST).rev().map(plan);
        plans.find(|plan| plan.size.is_exact(norms(plan.width))).unwrap_or_else(|| plan(1))
    }

    /// Signed digits keep the error small: one whose top bit is set borrows from the next.
    fn spectrum(self, words: &[u64]) -> Result<Spectrum> {
        let mut padded = memory::vec(words.len() + 4)?;
        padded.push([0; 8]);
        padded.extend(words.iter().map(|word| word.to_le_bytes()));
        padded.extend([[0; 8]; 3]);
        let (bytes, width) = (padded.as_flattened(), self.width);
        Spectrum::new(
            self.size,
            digits(words.len(), width),
            #[inline(always)]
            |first| {
                let from = |bit: usize| {
                    let eight = bytes[bit / 8..].first_chunk();
                    eight.map_or(0, |&eight| u64::from_le_bytes(eight)) >> (bit % 8)
                };
                let (low, high) = (from(63 + first * width), from(63 + (first + 2) * width));
                let digit = |field: u64| {
                    f64::from((((field as i32) << (31 - width) >> (31 - width)) + 1) >> 1)
                };
                [digit(low), digit(low >> width), digit(high), digit(high >> width)]
            },
        )
    }

    fn product(self, a: &[u64], b: &[u64]) -> Result<Coefficients> {
        if a == b {
            return self.spectrum(a)?.product(None);
        }
        let (a, b) = parallel::join(self.size.is_large(), || self.spectrum(a), || self.spectrum(b));
        a?.product(Some(&b?))
    }

    /// The low words of the number that some sums of digits make, and the carry out of the last
    /// sum that it took.
    fn words(self, sums: &Coefficients, length: usize) -> Result<(Words, i64)> {
        let (mut words, width) = (zeros(length + 3)?, self.width);
        let slots = &mut words[..];
        let carry = vectorized!({
            let (mut carry, mut pending, mut filled, mut place) = (0i64, 0u64, 0, 0);
            sums.read(
                (length as u64 * 64).div_ceil(4 * width as u64) as usize,
                #[inline(always)]
                |[a, b, c, d]| {
                    for pair in [a + (b << width), c + (d << width)] {
                        carry += pair;
                        let field = carry as u64 & ((1 << (2 * width)) - 1);
                        carry >>= 2 * width;
                        pending |= field << filled;
                        filled += 2 * width;
                        if filled >= 64 {
                            slots[place] = pending;
                            (place, filled) = (place + 1, filled - 64);
                            pending = field >> (2 * width - filled);
                        }
                    }
                },
            );
            carry
        });
        words.truncate(length);
        Ok((words, carry))
    }
}

fn digits(words: usize, width: usize) -> usize {
    (words as u64 * 64 / width as u64) as usize + 1
}

pub fn product(long: &[u64], short: &[u64]) -> Result<Words> {
    let length = long.len() + short.len();
    if long.len() < LOPSIDED * short.len() {
        let plan = Plan::new([long.len(), short.len()], length);
        return Ok(trimmed(plan.words(&plan.product(long, short)?, length)?.0));
    }
    let step = long.len().div_ceil(long.len().div_ceil((LOPSIDED - 1) * short.len()));
    let plan = Plan::new([step, short.len()], step + short.len());
    let (mut out, factor) = (zeros(length)?, plan.spectrum(short)?);
    for (index, piece) in long.chunks(step).enumerate() {
        let sums = plan.spectrum(piece)?.product(Some(&factor))?;
        rows::add(&mut out[index * step..], &plan.words(&sums, piece.len() + short.len())?.0);
    }
    Ok(trimmed(out))
}

/// `target - a * b` in two's complement, given that it fits `length` words with its sign.
pub fn shortfall(target: &[u64], a: &[u64], b: &[u64], length: usize) -> Result<Words> {
    let (a, b) = (significant(a), significant(b));
    if a.len().min(b.len()) >= TRANSFORMED / 2 && length >= 2 * TRANSFORMED {
        match wrapped_shortfall(target, a, b, length) {
            Err(error) if error.kind() == ErrorKind::OutOfMemory => {}
            result => return result,
        }
    }
    let mut rest = joined(super::below(target, length), &[], length.saturating_sub(target.len()))?;
    rows::decrease(&mut rest, super::below(&super::product(a, b)?, length));
    Ok(rest)
}

/// Works modulo 2^n + 1, where n is the number of bits that the transform holds.
fn wrapped_shortfall(target: &[u64], a: &[u64], b: &[u64], length: usize) -> Result<Words> {
    let plan = Plan::new([a.len(), b.len()], a.len().max(b.len()).max(length) + 1);
    let period = plan.size.capacity() / 64 * plan.width;
    // What is carried out of the top counts against the bottom.
    let (mut rest, mut excess) = plan.words(&plan.product(a, b)?, period)?;
    excess += i64::from(!significant(&rest).is_empty());
    rows::negate(&mut rest);
    for (index, part) in target.chunks(period).enumerate() {
        excess += match index % 2 {
            0 => -i64::from(rows::increase(&mut rest, part)),
            _ => i64::from(rows::decrease(&mut rest, part)),
        };
    }
    excess -= (rest[period - 1] >> 63) as i64;
    rest.truncate(length);
    let adjust = if excess < 0 { rows::subtract_word } else { rows::add_word };
    adjust(&mut rest, excess.unsigned_abs());
    Ok(rest)
}
