//! The steps of Euclid's algorithm that the leading two words of a pair decide (Lehmer).
//!
//! A step takes a multiple of one number from the other. While both stay larger than the entries
//! of the matrix that undoes the steps, the words below cannot make either negative (Möller, 2008).

use super::{Words, trim};

/// Takes the pair after some steps back to the pair before. Its determinant is 1.
pub type Steps = [[u64; 2]; 2];

pub const NONE: Steps = [[1, 0], [0, 1]];

/// Steps that leave both words at least `floor`, which is 2^33 or more.
#[inline(always)]
fn word_steps(mut a: u64, mut b: u64, floor: u64) -> Steps {
    let [[mut p, mut q], [mut r, mut s]] = NONE;
    if a.min(b) >= floor {
        let mut skips = a < b;
        loop {
            if !std::mem::take(&mut skips) {
                let (quotient, rest) = (a / b, a % b);
                if rest < floor {
                    break;
                }
                (a, q, s) = (rest, q + quotient * p, s + quotient * r);
            }
            let (quotient, rest) = (b / a, b % a);
            if rest < floor {
                break;
            }
            (b, p, r) = (rest, p + quotient * q, r + quotient * s);
        }
    }
    [[p, q], [r, s]]
}

/// Takes the steps that the top word decides, leaving both numbers at least 2^`floor_bits`.
#[inline(always)]
pub fn round(a: &mut u128, b: &mut u128, floor_bits: usize) -> Steps {
    let dropped = 64usize.saturating_sub((*a | *b).leading_zeros() as usize);
    let floor_bits = floor_bits.saturating_sub(dropped).max(32);
    if floor_bits >= 64 {
        return NONE;
    }
    let floor = (1 << floor_bits) + (1 << 32);
    let steps = word_steps((*a >> dropped) as u64, (*b >> dropped) as u64, floor);
    let [[p, q], [r, s]] = steps;
    let times = |entry: u64, number: u128| number.wrapping_mul(entry.into());
    (*a, *b) = (times(s, *a).wrapping_sub(times(q, *b)), times(p, *b).wrapping_sub(times(r, *a)));
    steps
}

/// Two rounds. With `floor_bits` of 65 or more, every entry is below 2^63.
pub fn steps(mut a: u128, mut b: u128, floor_bits: usize) -> Steps {
    let [[p, q], [r, s]] = round(&mut a, &mut b, floor_bits);
    let [[t, u], [v, w]] = round(&mut a, &mut b, floor_bits);
    [[p * t + q * v, p * u + q * w], [r * t + s * v, r * u + s * w]]
}

#[inline(always)]
fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

#[inline(always)]
fn pad(pair: &mut [Words; 2], length: usize) {
    for words in pair {
        while words.len() < length {
            words.push(0);
        }
    }
}

/// Takes the steps on the whole numbers.
pub fn advance(pair: &mut [Words; 2], [[p, q], [r, s]]: Steps) {
    pad(pair, pair[0].len().max(pair[1].len()));
    let ([a, b], mut first, mut second) = (pair, 0i64, 0i64);
    for (a, b) in a.iter_mut().zip(b.iter_mut()) {
        let upper = product(s, *a).wrapping_sub(product(q, *b)).wrapping_add(first as u128);
        let lower = product(p, *b).wrapping_sub(product(r, *a)).wrapping_add(second as u128);
        (*a, *b) = (upper as u64, lower as u64);
        (first, second) = ((upper >> 64) as i64, (lower >> 64) as i64);
    }
    trim(a);
    trim(b);
}

/// Multiplies a row of a matrix by the steps.
pub fn record(row: &mut [Words; 2], [[p, q], [r, s]]: Steps) {
    pad(row, row[0].len().max(row[1].len()) + 1);
    let ([a, b], mut first, mut second) = (row, 0, 0);
    for (a, b) in a.iter_mut().zip(b.iter_mut()) {
        let left = product(p, *a) + product(r, *b) + first;
        let right = product(q, *a) + product(s, *b) + second;
        (*a, *b, first, second) = (left as u64, right as u64, left >> 64, right >> 64);
    }
    trim(a);
    trim(b);
}
