//! Natural numbers as words, least significant first: the product of long ones by Fourier
//! transform, the remainder by one word, and Lehmer's greatest common divisor.

use super::checkpoint::checkpoint;
use super::fourier::{self, Signal};
use crate::error::Result;
use crate::limits::memory;

/// The product of two numbers, or with no second, the square of the first, in half words.
pub fn product(a: &[u64], b: Option<&[u64]>) -> Result<Vec<u32>> {
    let lengths = [a.len(), b.unwrap_or(a).len()];
    let counts = |width: usize| lengths.map(|length| length * 64 / width + 1);
    let is_exact = |&width: &usize| {
        let [m, n] = counts(width);
        fourier::is_exact(m + n, (m as f64 * n as f64).sqrt() * (1u64 << (2 * width - 2)) as f64)
    };
    let width = (2..20).rev().find(is_exact).unwrap_or(1);
    let length = counts(width).iter().sum();
    let signal = |words| balanced_digits(words, width, length);
    let sums = signal(a)?.product(b.map(signal).transpose()?, length)?;
    checkpoint()?;
    let mut halves = memory::filled(0, length * width / 32 + 2)?;
    let (mut carry, mut pending, mut place) = (0, 0u64, 0);
    for sum in sums {
        carry += sum;
        pending |= (carry as u64 & ((1 << width) - 1)) << (place % 32);
        halves[place / 32] = pending as u32;
        pending >>= (place % 32 + width) & 32;
        (carry, place) = (carry >> width, place + width);
    }
    halves[place / 32] = pending as u32;
    Ok(halves)
}

/// Signed digits keep the transform's error small: one whose top bit is set borrows from the next.
fn balanced_digits(words: &[u64], width: usize, length: usize) -> Result<Signal> {
    checkpoint()?;
    let mut bytes = memory::vec(words.len() + 3)?;
    bytes.extend([0].iter().chain(words).chain(&[0, 0]).map(|word| word.to_le_bytes()));
    let bytes = bytes.as_flattened();
    Signal::new(length, words.len() * 64 / width + 1, |index| {
        let below = 63 + index * width;
        let field = bytes[below / 8..].first_chunk().map_or(0, |&four| i32::from_le_bytes(four));
        let field = field << (31 - width - below % 8) >> (31 - width);
        f64::from((field + 1) >> 1)
    })
}

/// The remainder by a positive word below 2^63, of words that come most significant first.
pub fn remainder(words: impl Iterator<Item = u64>, divisor: u64) -> u64 {
    // Two words of state are folded down by multiplying; only the last step divides.
    let divisor = u128::from(divisor);
    let radix = ((1 << 64) % divisor) as u64;
    let square = (u128::from(radix).pow(2) % divisor) as u64;
    let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let fold = |state: u128, word: u64| {
        wide((state >> 64) as u64, square) + wide(state as u64, radix) + u128::from(word)
    };
    (words.fold(0, fold) % divisor) as u64
}

/// The steps of Euclid's algorithm that the leading words `a >= b` of two numbers decide, as the
/// matrix that takes the pair to a later one. Jebelean's condition says when to stop.
pub fn leading_steps(mut a: u64, mut b: u64) -> Option<[[i64; 2]; 2]> {
    let (mut first, mut second, mut sign) = ([1, 0], [0, 1], 1);
    while b >> 32 != 0 {
        let (quotient, rest) = (a / b, a % b);
        let next = [first[0] + quotient * second[0], first[1] + quotient * second[1]];
        if rest < next[1] || b - rest < next[1] + second[1] {
            break;
        }
        (a, b, first, second, sign) = (b, rest, second, next, -sign);
    }
    let signed = |row: [u64; 2], sign: i64| [sign * row[0] as i64, -sign * row[1] as i64];
    (first[1] != 0).then(|| [signed(first, sign), signed(second, -sign)])
}

/// Takes Euclid's steps on `a >= b`, half a word at a time, until `b` fits a word or the next
/// quotient does not fit half of one.
pub fn lehmer(a: &mut Vec<u64>, b: &mut Vec<u64>) {
    while b.len() > 1 {
        let length = a.len();
        b.resize(length, 0);
        let shift = a[length - 1].leading_zeros();
        let top =
            |n: &[u64]| (u128::from(n[length - 1]) << 64 | u128::from(n[length - 2])) << shift;
        let Some(rows) = leading_steps((top(a) >> 64) as u64, (top(b) >> 64) as u64) else {
            return;
        };
        // Each row has one entry of each sign, so it is a difference of two unsigned products.
        let [[p, q], [r, s]] = rows.map(|row| row.map(|entry| u128::from(entry.unsigned_abs())));
        let odd = rows[0][1] > 0;
        let ([p, q, r, s], left, right) =
            if odd { ([q, p, s, r], &mut *b, &mut *a) } else { ([p, q, r, s], &mut *a, &mut *b) };
        let (mut upper, mut lower) = (0i64, 0i64);
        for (x, y) in left.iter_mut().zip(right) {
            let (u, v) = (u128::from(*x), u128::from(*y));
            let first = (p * u).wrapping_sub(q * v).wrapping_add(upper as u128);
            let second = (s * v).wrapping_sub(r * u).wrapping_add(lower as u128);
            (*x, *y) = (first as u64, second as u64);
            (upper, lower) = ((first >> 64) as i64, (second >> 64) as i64);
        }
        if odd {
            std::mem::swap(a, b);
        }
        for number in [&mut *a, &mut *b] {
            while number.pop_if(|word| *word == 0).is_some() {}
        }
    }
}
