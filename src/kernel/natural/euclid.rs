//! The greatest common divisor, and the inverse that comes with it.
//!
//! Lehmer's method takes off a word at a time, and a division takes what it cannot decide. From a
//! few hundred words, the steps that the leading part decides are found recursively, as a matrix,
//! and applied by products: the half-gcd, in Möller's form (2008).

use super::lehmer::{self, NONE};
use super::{Words, above, add_at, below, bits, compare, divide, joined, product, significant};
use super::{take_away, two_words_from, word, zeros};
use crate::error::Result;
use crate::kernel::checkpoint::checkpoint;
use crate::kernel::parallel;

/// It pays to work on a leading part of this many words, where a matrix is wanted anyway.
const RECURSIVE: usize = 60;
/// Where none is, the part has to be longer.
const RECURSIVE_WITHOUT_MATRIX: usize = 120;
/// Products with entries of this many words are worth a second core.
const PARALLEL: usize = 400;

type Pair = [Words; 2];

pub fn gcd(a: &[u64], b: &[u64]) -> Result<Words> {
    let mut pair = [joined(significant(a), &[], 0)?, joined(significant(b), &[], 0)?];
    reduce(&mut pair, &mut [], 2)?;
    // Now one number has at most two words, or their difference has.
    let [a, b] = &mut pair;
    let (large, small) = if compare(a, b).is_lt() { (b, a) } else { (a, b) };
    if small.len() > 2 {
        take_away(large, small);
        std::mem::swap(large, small);
    }
    if small.is_empty() {
        return Ok(std::mem::take(large));
    }
    let divisor =
        of_two_words(two_words_from(small, 0), two_words_from(&divide(large, small)?.1, 0));
    Ok(Words::from_slice(significant(&[divisor as u64, (divisor >> 64) as u64])))
}

pub fn of_two_words(mut a: u128, mut b: u128) -> u128 {
    while a.min(b) >> 64 != 0 {
        if lehmer::round(&mut a, &mut b, 0) == NONE {
            (a, b) = (a.min(b), a.max(b) % a.min(b));
        }
    }
    let (small, large) = (a.min(b), a.max(b));
    large.checked_rem(small).map_or(large, |rest| word::gcd(small as u64, rest as u64).into())
}

/// The number below `modulus` whose product with `value` leaves 1, if there is one. Both are
/// positive, and `modulus` is more than 1.
pub fn inverse(value: &[u64], modulus: &[u64]) -> Result<Option<Words>> {
    let mut pair = [joined(significant(modulus), &[], 0)?, joined(significant(value), &[], 0)?];
    let mut rows = [[Words::from_slice(&[1]), Words::new()]];
    reduce(&mut pair, &mut rows, 0)?;
    let [[inverse, _]] = rows;
    Ok((pair[0][..] == [1]).then_some(inverse))
}

/// Takes steps for as long as both numbers stay longer than `floor` words, and multiplies some
/// rows by the matrix that undoes the steps. Says whether it took any.
fn reduce(pair: &mut Pair, rows: &mut [Pair], floor: usize) -> Result<bool> {
    let (start, mut has_moved) = (pair[0].len().max(pair[1].len()), false);
    while pair[0].len().min(pair[1].len()) > floor {
        checkpoint()?;
        let length = pair[0].len().max(pair[1].len());
        let (part, least) = match rows.len() {
            0 => (length / 3, RECURSIVE_WITHOUT_MATRIX),
            1 => (length / 2, RECURSIVE),
            _ => ((2 * (length - floor)).min(start / 2 + 2), RECURSIVE),
        };
        let is_taken = part >= least && by_leading_part(pair, rows, length - part)?
            || by_leading_words(pair, rows, floor)
            || by_division(pair, rows, floor)?;
        if !is_taken {
            break;
        }
        has_moved = true;
    }
    Ok(has_moved)
}

fn by_leading_words(pair: &mut Pair, rows: &mut [Pair], floor: usize) -> bool {
    let size = bits(&pair[0]).max(bits(&pair[1]));
    let top = |words: &Words| match size.checked_sub(128) {
        Some(dropped) => two_words_from(words, dropped),
        None => two_words_from(words, 0) << (128 - size),
    };
    let floor_bits = (64 * floor + 129).saturating_sub(size).max(65);
    let steps = lehmer::steps(top(&pair[0]), top(&pair[1]), floor_bits);
    if steps != NONE {
        lehmer::advance(pair, steps);
        rows.iter_mut().for_each(|row| lehmer::record(row, steps));
    }
    steps != NONE
}

fn by_division(pair: &mut Pair, rows: &mut [Pair], floor: usize) -> Result<bool> {
    let large = usize::from(compare(&pair[0], &pair[1]).is_lt());
    let small = 1 - large;
    let (mut quotient, mut rest) = divide(&pair[large], &pair[small])?;
    if rest.len() <= floor {
        take_away(&mut quotient, &[1]);
        if quotient.is_empty() {
            return Ok(false);
        }
        add_at(&mut rest, &pair[small], 0)?;
    }
    pair[large] = rest;
    for row in rows {
        let multiple = product(&quotient, &row[large])?;
        add_at(&mut row[small], &multiple, 0)?;
    }
    Ok(true)
}

/// Takes the steps that halve what is left of the pair without its low `cut` words.
fn by_leading_part(pair: &mut Pair, rows: &mut [Pair], cut: usize) -> Result<bool> {
    let mut tops = [joined(above(&pair[0], cut), &[], 0)?, joined(above(&pair[1], cut), &[], 0)?];
    let one = || Words::from_slice(&[1]);
    let mut matrix = [[one(), Words::new()], [Words::new(), one()]];
    let floor = tops[0].len().max(tops[1].len()) / 2 + 1;
    if !reduce(&mut tops, &mut matrix, floor)? {
        return Ok(false);
    }
    let [[p, q], [r, s]] = &matrix;
    let (a, b, is_large) = (below(&pair[0], cut), below(&pair[1], cut), p.len() >= PARALLEL);
    let mended = |top: &[u64], gained: [&[u64]; 2], lost: [&[u64]; 2]| {
        let mut number = joined(&zeros(cut)?, top, 1)?;
        add_at(&mut number, &product(gained[0], gained[1])?, 0)?;
        take_away(&mut number, &product(lost[0], lost[1])?);
        Ok(number)
    };
    *pair =
        both(is_large, || mended(&tops[0], [s, a], [q, b]), || mended(&tops[1], [p, b], [r, a]))?;
    for row in rows {
        let entry = |upper: &[u64], lower: &[u64]| {
            let mut sum = product(&row[0], upper)?;
            add_at(&mut sum, &product(&row[1], lower)?, 0)?;
            Ok(sum)
        };
        *row = both(is_large && row[0].len() > 1, || entry(p, r), || entry(q, s))?;
    }
    Ok(true)
}

fn both(
    is_large: bool,
    first: impl FnOnce() -> Result<Words> + Send,
    second: impl FnOnce() -> Result<Words> + Send,
) -> Result<Pair> {
    let (first, second) = parallel::join(is_large, first, second);
    Ok([first?, second?])
}
