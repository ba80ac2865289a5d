//! Products and squares.
//!
//! Short factors are multiplied row by row, and a square takes each cross product once. From a few
//! dozen words Karatsuba's three half products take over, and from about a hundred the Fourier
//! transform. A much longer factor is cut into pieces, as is one whose transform has no room.

use super::{Words, compare, joined, rows, significant, transform, trimmed, zeros};
use crate::error::{ErrorKind, Result};
use crate::kernel::checkpoint::checkpoint;

/// The least lengths for Karatsuba's method.
const HALVED_PRODUCT: usize = 28;
const HALVED_SQUARE: usize = 38;
/// The transform is quicker when the shorter factor has this many words, if they are alike.
pub(super) const TRANSFORMED: usize = 116;

/// It is a square if the factors are equal.
pub fn product(a: &[u64], b: &[u64]) -> Result<Words> {
    let (a, b) = (significant(a), significant(b));
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() >= TRANSFORMED || short.len() >= TRANSFORMED / 2 && long.len() >= 2 * TRANSFORMED
    {
        return match transform::product(long, short) {
            Err(error) if error.kind() == ErrorKind::OutOfMemory => by_halves(long, short),
            result => result,
        };
    }
    let mut out = zeros(long.len() + short.len())?;
    if !short.is_empty() {
        let mut scratch = vec![0; scratch_length(short.len())];
        if long.len() == short.len() && long[0] == short[0] && long == short {
            square(&mut out, long, &mut scratch);
        } else {
            multiply(&mut out, long, short, &mut scratch);
        }
    }
    Ok(trimmed(out))
}

/// A positive power, by squaring.
pub fn power(base: &[u64], exponent: u64) -> Result<Words> {
    let mut power = joined(base, &[], 0)?;
    for bit in (0..exponent.ilog2()).rev() {
        power = product(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = product(&power, base)?;
        }
    }
    Ok(power)
}

/// The product in two parts, whose transforms need less room.
pub(super) fn by_halves(long: &[u64], short: &[u64]) -> Result<Words> {
    checkpoint()?;
    let mut out = zeros(long.len() + short.len())?;
    let (low, high) = long.split_at(long.len() / 2);
    rows::increase(&mut out, &product(low, short)?);
    rows::increase(&mut out[low.len()..], &product(high, short)?);
    Ok(trimmed(out))
}

/// The room that [`multiply`] and [`square`] need, by the length of the shorter factor.
pub fn scratch_length(short: usize) -> usize {
    if short < HALVED_PRODUCT { 0 } else { 10 * short }
}

/// Fills `out` with a product, without the transform. `short` is not empty.
pub fn multiply(out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
    let half = long.len().div_ceil(2);
    if short.len() < HALVED_PRODUCT {
        out[long.len()] = rows::multiply(out, long, short[0]);
        for (place, &word) in short.iter().enumerate().skip(1) {
            out[place + long.len()] = rows::add_multiple(&mut out[place..], long, word);
        }
    } else if short.len() <= half {
        let (part, scratch) = scratch.split_at_mut(2 * short.len());
        out.fill(0);
        for (index, piece) in long.chunks(short.len()).enumerate() {
            let part = &mut part[..short.len() + piece.len()];
            multiply(part, short, piece, scratch);
            rows::add(&mut out[index * short.len()..], part);
        }
    } else {
        let (middle, scratch) = scratch.split_at_mut(2 * half);
        let (a, b) = out[..2 * half].split_at_mut(half);
        let is_negative = gap_between_halves(a, long) != gap_between_halves(b, short);
        multiply(middle, a, b, scratch);
        multiply(&mut out[..2 * half], &long[..half], &short[..half], scratch);
        multiply(&mut out[2 * half..], &long[half..], &short[half..], scratch);
        add_middle(out, middle, is_negative);
    }
}

/// Fills `out` with a square, without the transform. `a` is not empty.
pub fn square(out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    if a.len() < HALVED_SQUARE {
        return rows::square(out, a);
    }
    let half = a.len().div_ceil(2);
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    gap_between_halves(&mut out[..half], a);
    square(middle, &out[..half], scratch);
    square(&mut out[..2 * half], &a[..half], scratch);
    square(&mut out[2 * half..], &a[half..], scratch);
    add_middle(out, middle, false);
}

/// Fills `gap` with the distance from the low words of a number, as many, to the rest.
/// Says whether the rest is larger.
fn gap_between_halves(gap: &mut [u64], number: &[u64]) -> bool {
    let (low, high) = number.split_at(gap.len());
    let is_negative = compare(low, high).is_lt();
    let (larger, smaller) = if is_negative { (high, &low[..high.len()]) } else { (low, high) };
    gap[..larger.len()].copy_from_slice(larger);
    gap[larger.len()..].fill(0);
    rows::decrease(gap, smaller);
    is_negative
}

/// Completes a product from those of the low halves and the high ones, and that of the gaps.
fn add_middle(out: &mut [u64], middle: &mut [u64], is_negative: bool) {
    let (half, (low, high)) = (middle.len() / 2, out.split_at(middle.len()));
    let top = if is_negative {
        u64::from(rows::add(middle, low)) + u64::from(rows::increase(middle, high))
    } else {
        let borrowed = rows::subtract_from(middle, low);
        u64::from(rows::increase(middle, high)) - u64::from(borrowed)
    };
    let carried = rows::add(&mut out[half..], middle);
    rows::add_word(&mut out[3 * half..], top + u64::from(carried));
}
