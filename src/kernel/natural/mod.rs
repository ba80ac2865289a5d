//! Natural numbers as words, least significant first.
//!
//! Each file says which algorithm it picks when. Arguments may have zeros on top unless a function
//! says otherwise; results have none. Whatever can run long passes checkpoints.

#[cfg(target_arch = "x86_64")]
mod assembly;
pub mod decimal;
pub mod euclid;
mod lehmer;
pub mod product;
mod quotient;
mod reciprocal;
mod root;
pub mod rows;
#[cfg(test)]
pub mod tests;
mod transform;
pub mod word;

pub use product::{power, product};
pub use quotient::divide;
pub use reciprocal::Divisor;
pub use root::square_root;

use crate::error::Result;
use crate::limits::{is_unstoppable, memory};
use smallvec::SmallVec;
use std::cmp::Ordering;

const INLINE: usize = 12;

pub type Words = SmallVec<[u64; INLINE]>;

/// The same number in 32-bit digits, where the machine's order of bytes makes that free.
pub fn halves(words: &[u64]) -> Option<&[u32]> {
    // SAFETY: any bits make a `u32`, whose alignment is no stricter than a word's.
    let halves = unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), 2 * words.len()) };
    cfg!(target_endian = "little").then_some(halves)
}

/// Work that has to run to its end may overdraw the memory limit, which the next poll reports.
fn filled<T: Copy>(value: T, count: usize) -> Result<Vec<T>> {
    let overdraw = |error| if is_unstoppable() { Ok(vec![value; count]) } else { Err(error) };
    memory::filled(value, count).or_else(overdraw)
}

/// So many zero words, within the memory limit.
#[inline(always)]
pub fn zeros(length: usize) -> Result<Words> {
    if length <= INLINE { Ok(zeroed(length)) } else { filled(0, length).map(Words::from_vec) }
}

/// As [`zeros`], for the copy of a number that has already found room.
#[inline(always)]
pub fn zeroed(length: usize) -> Words {
    match length {
        ..=INLINE => Words::from_buf_and_len([0; INLINE], length),
        _ => Words::from_vec(vec![0; length]),
    }
}

/// `high` on top of `low`, and then so many zeros.
#[inline]
fn joined(low: &[u64], high: &[u64], spare: usize) -> Result<Words> {
    let mut words = zeros(low.len() + high.len() + spare)?;
    words[..low.len()].copy_from_slice(low);
    words[low.len()..][..high.len()].copy_from_slice(high);
    Ok(words)
}

/// Without the zeros on top.
#[inline(always)]
pub fn significant(mut words: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = words {
        words = rest;
    }
    words
}

#[inline(always)]
fn trim(words: &mut Words) {
    words.truncate(significant(words).len());
}

#[inline(always)]
fn trimmed(mut words: Words) -> Words {
    trim(&mut words);
    words
}

/// The floor of a number over 2^64 to some power.
#[inline(always)]
fn above(words: &[u64], dropped: usize) -> &[u64] {
    &words[dropped.min(words.len())..]
}

/// The remainder by 2^64 to some power.
#[inline(always)]
fn below(words: &[u64], kept: usize) -> &[u64] {
    &words[..kept.min(words.len())]
}

#[inline]
pub fn bits(words: &[u64]) -> usize {
    let words = significant(words);
    words.last().map_or(0, |top| 64 * words.len() - top.leading_zeros() as usize)
}

#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (significant(a), significant(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Adds `term` times 2^64 to the power `place`.
pub fn add_at(sum: &mut Words, term: &[u64], place: usize) -> Result<()> {
    let term = significant(term);
    if sum.len() < place + term.len() {
        *sum = joined(sum, &[], place + term.len() + 1 - sum.len())?;
    }
    if rows::increase(&mut sum[place..], term) {
        sum.push(1);
    }
    trim(sum);
    Ok(())
}

/// Takes away a number that is no larger.
fn take_away(difference: &mut Words, term: &[u64]) {
    let is_negative = rows::decrease(difference, significant(term));
    debug_assert!(!is_negative);
    trim(difference);
}

pub fn shifted_left(words: &[u64], bits: usize) -> Result<Words> {
    let mut result = zeros(bits / 64 + words.len() + 1)?;
    let (shift, moved) = (bits % 64, &mut result[bits / 64..]);
    let spilled = |word: u64| word >> 1 >> (63 - shift);
    if let (Some(first), Some(last)) = (words.first(), words.last()) {
        (moved[0], moved[words.len()]) = (first << shift, spilled(*last));
        for ((slot, high), low) in moved[1..].iter_mut().zip(&words[1..]).zip(words) {
            *slot = high << shift | spilled(*low);
        }
    }
    Ok(trimmed(result))
}

fn shifted_right(words: &[u64], bits: usize) -> Result<Words> {
    let (words, shift) = (above(words, bits / 64), bits % 64);
    let mut result = zeros(words.len())?;
    if let Some(last) = words.last() {
        result[words.len() - 1] = last >> shift;
        for ((slot, high), low) in result.iter_mut().zip(&words[1..]).zip(words) {
            *slot = low >> shift | high << 1 << (63 - shift);
        }
    }
    Ok(trimmed(result))
}

/// The two words of a number from some bit up.
#[inline(always)]
fn two_words_from(words: &[u64], bit: usize) -> u128 {
    let word = |place: usize| u128::from(words.get(bit / 64 + place).copied().unwrap_or(0));
    (word(0) | word(1) << 64) >> (bit % 64) | word(2) << 64 << 1 << (63 - bit % 64)
}
