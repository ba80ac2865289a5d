//! Decimal digits, read and written.
//!
//! A few hundred digits are converted 19 at a time. More are cut in halves at a power of ten, which
//! is a shift and a product or division by the shorter power of five. Long halves share the cores.

use super::word::Single;
use super::{Divisor, Words, add_at, below, bits, filled, joined, product, rows};
use super::{shifted_left, shifted_right, significant, trimmed, zeros};
use crate::error::Result;
use crate::kernel::checkpoint::checkpoint;
use crate::kernel::parallel;

/// The digits in the largest power of ten that fits a word.
const GROUP: usize = 19;
const RADIX: u64 = 10u64.pow(GROUP as u32);
/// The most digits that are written directly, and read directly.
const SHORT_WRITTEN: usize = 700;
const SHORT_READ: usize = 2500;
/// This many digits are worth a second core.
const PARALLEL: usize = 20_000;

/// How to halve `count` digits until at most `most` are left: that length, and 5 to its power
/// and to each doubling of it.
fn halvings(count: usize, most: usize) -> Result<(usize, Vec<Words>)> {
    let levels = count.div_ceil(most).next_power_of_two().ilog2() as usize;
    let (leaf, mut powers) = (count.div_ceil(1 << levels), Vec::<Words>::new());
    for _ in 0..levels {
        powers.push(powers.last().map_or_else(|| power_of_five(leaf), |p| product(p, p))?);
    }
    Ok((leaf, powers))
}

fn power_of_five(exponent: usize) -> Result<Words> {
    const IN_A_WORD: usize = 27;
    let mut power = zeros(exponent / IN_A_WORD + 1)?;
    power[0] = 5u64.pow((exponent % IN_A_WORD) as u32);
    for length in 1..power.len() {
        power[length] = rows::scale(&mut power[..length], 5u64.pow(IN_A_WORD as u32));
    }
    Ok(trimmed(power))
}

/// The number that some ASCII digits spell.
pub fn read(digits: &[u8]) -> Result<Words> {
    let (leaf, powers) = halvings(digits.len(), SHORT_READ)?;
    read_halves(digits, leaf, &powers)
}

fn read_halves(digits: &[u8], leaf: usize, powers: &[Words]) -> Result<Words> {
    let Some((power, smaller)) = powers.split_last() else { return read_directly(digits) };
    checkpoint()?;
    let half = leaf << smaller.len();
    let (high, low) = digits.split_at(digits.len().saturating_sub(half));
    let (high, low) = parallel::join(
        digits.len() >= PARALLEL,
        || read_halves(high, leaf, smaller),
        || read_halves(low, leaf, smaller),
    );
    let mut number = shifted_left(&product(&high?, power)?, half)?;
    add_at(&mut number, &low?, 0)?;
    Ok(number)
}

fn read_directly(digits: &[u8]) -> Result<Words> {
    let mut words = zeros(digits.len().div_ceil(GROUP))?;
    for (length, group) in digits.rchunks(GROUP).rev().enumerate() {
        let (first, eights) = group.as_rchunks::<8>();
        let first = first.iter().fold(0, |value, digit| 10 * value + u64::from(digit & 15));
        let value = eights.iter().fold(first, |value, &eight| 100_000_000 * value + parsed(eight));
        words[length] = rows::scale(&mut words[..length], RADIX);
        rows::add_word(&mut words, value);
    }
    Ok(trimmed(words))
}

/// Joins neighbours in each byte pair, then in each half, then the halves.
#[inline(always)]
fn parsed(digits: [u8; 8]) -> u64 {
    let ones = u64::from_le_bytes(digits) & 0x0F0F_0F0F_0F0F_0F0F;
    let twos = (10 * ones + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (100 * twos + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
    (10_000 * fours + (fours >> 32)) & 0xFFFF_FFFF
}

/// The ASCII digits of a positive number.
pub fn written(n: &[u64]) -> Result<Vec<u8>> {
    let count = (bits(n) as f64 * std::f64::consts::LOG10_2) as usize + 1;
    let (leaf, powers) = halvings(count, SHORT_WRITTEN)?;
    let divisor = |(level, power): (usize, &Words)| {
        // A reciprocal that serves few divisions is cheaper for half a quotient at a time.
        let parts = if level + 2 >= powers.len() { 2 } else { 1 };
        Divisor::new(power, (power.len() * 1431 / 1000 + 3).div_ceil(parts))
    };
    let divisors = powers.iter().enumerate().map(divisor).collect::<Result<Vec<_>>>()?;
    let mut digits = filled(b'0', leaf << powers.len())?;
    write_halves(n, &divisors, &mut digits)?;
    digits.drain(..digits.iter().take_while(|&&digit| digit == b'0').count());
    Ok(digits)
}

fn write_halves(n: &[u64], divisors: &[Divisor], digits: &mut [u8]) -> Result<()> {
    let Some((divisor, smaller)) = divisors.split_last() else {
        write_directly(&mut joined(significant(n), &[], 0)?, digits);
        return Ok(());
    };
    checkpoint()?;
    let half = digits.len() / 2;
    let (high, rest) = divisor.divide(&shifted_right(n, half)?)?;
    let mut low = shifted_left(&rest, half)?;
    add_at(&mut low, below(n, half / 64), 0)?;
    add_at(&mut low, &[n.get(half / 64).map_or(0, |word| word % (1 << (half % 64)))], half / 64)?;
    let (left, right) = digits.split_at_mut(half);
    let (high, low) = parallel::join(
        2 * half >= PARALLEL,
        || write_halves(&high, smaller, left),
        || write_halves(&low, smaller, right),
    );
    high.and(low)
}

/// Writes at the end of a field of zeros, which is long enough.
fn write_directly(mut words: &mut [u64], field: &mut [u8]) {
    const DIVISOR: Single = Single::new(RADIX);
    let (mut groups, mut spelt) = (field.rchunks_mut(GROUP), itoa::Buffer::new());
    while !words.is_empty() {
        // Several divisions in one pass overlap, where one alone would wait for its remainder.
        let mut rests = [0; 3];
        for word in words.iter_mut().rev() {
            for rest in &mut rests {
                (*word, *rest) = DIVISOR.divide(*rest, *word);
            }
        }
        let length = significant(words).len();
        words = &mut words[..length];
        for (rest, group) in rests.into_iter().zip(&mut groups) {
            let digits = spelt.format(rest).as_bytes();
            let start = group.len() - digits.len();
            group[start..].copy_from_slice(digits);
        }
    }
}
