//! Arithmetic modulo an odd number of several words, least significant first.
//!
//! Residues are scaled by 2^64 for each word, so that a product is reduced without dividing. Up to
//! four words, one unrolled loop multiplies and reduces. Beyond that the product or square comes
//! first, and then a row for each word clears its low half.

use super::factor::inverse;
use super::natural::product::{multiply, scratch_length, square};
use super::natural::rows::{self, multiply_add, plain};
use super::natural::{Words, zeros};
use crate::error::Result;
use crate::limits::poll;
use smallvec::smallvec;

/// As many words as the modulus has.
pub type Residue = Words;

pub struct Modulus {
    words: Words,
    /// Minus the inverse of the lowest word.
    inverse: u64,
}

impl Modulus {
    pub fn new(words: Words) -> Self {
        Self { inverse: inverse(words[0]).wrapping_neg(), words }
    }

    pub fn plus(&self, a: &[u64], b: &[u64]) -> Residue {
        let mut sum = Residue::from_slice(a);
        if rows::add(&mut sum, b) || self.is_reached_by(&sum) {
            rows::subtract(&mut sum, &self.words);
        }
        sum
    }

    pub fn minus(&self, a: &[u64], b: &[u64]) -> Residue {
        let mut difference = Residue::from_slice(a);
        if rows::subtract(&mut difference, b) {
            rows::add(&mut difference, &self.words);
        }
        difference
    }

    /// The scaled product. With a plain 1 as one factor, it removes the scale from the other.
    pub fn times(&self, a: &[u64], b: &[u64]) -> Residue {
        let (mut product, mut room) = (Residue::from_slice(a), Words::new());
        if a.len() > 4 {
            room = smallvec![0; self.room()];
        }
        self.multiply(&mut product, (!std::ptr::eq(a, b)).then_some(b), &mut room);
        product
    }

    /// A scaled residue to a positive power.
    pub fn power(&self, base: Residue, exponent: &[u64]) -> Result<Residue> {
        let mut room = zeros(self.room())?;
        power(base, exponent, |power, factor| {
            self.multiply(power, factor.map(|factor| &factor[..]), &mut room);
            Ok(())
        })
    }

    /// 2 to a power, given the scaled 1. Doubling costs next to nothing.
    pub fn power_of_two(&self, one: Residue, exponent: &[u64]) -> Result<Residue> {
        let (mut power, mut room) = (one, zeros(self.room())?);
        for place in (0..bit_length(exponent)).rev() {
            poll()?;
            self.multiply(&mut power, None, &mut room);
            if bit(exponent, place) {
                power = self.plus(&power, &power);
            }
        }
        Ok(power)
    }

    #[inline(always)]
    fn is_reached_by(&self, value: &[u64]) -> bool {
        value.iter().rev().ge(self.words.iter().rev())
    }

    fn room(&self) -> usize {
        2 * self.words.len() + scratch_length(self.words.len())
    }

    /// Multiplies in place by a factor, or with none, squares.
    fn multiply(&self, value: &mut [u64], factor: Option<&[u64]>, room: &mut [u64]) {
        let length = value.len();
        match length {
            2 => return self.multiply_short::<2>(value, factor),
            3 => return self.multiply_short::<3>(value, factor),
            4 => return self.multiply_short::<4>(value, factor),
            1 => return self.multiply_short::<1>(value, factor),
            _ => {}
        }
        let ((wide, scratch), modulus) = (room.split_at_mut(2 * length), &self.words[..length]);
        match factor {
            Some(factor) => multiply(wide, value, factor, scratch),
            None => square(wide, value, scratch),
        }
        for (place, carry) in value.iter_mut().enumerate() {
            let multiple = wide[place].wrapping_mul(self.inverse);
            *carry = rows::add_multiple(&mut wide[place..], modulus, multiple);
        }
        if rows::add(value, &wide[length..]) || self.is_reached_by(value) {
            rows::subtract(value, modulus);
        }
    }

    fn multiply_short<const N: usize>(&self, value: &mut [u64], factor: Option<&[u64]>) {
        let (a, b, modulus) = (&value[..N], &factor.unwrap_or(value)[..N], &self.words[..N]);
        let (mut sum, mut top) = ([0; N], false);
        for &word in b {
            let (low, mut carry) = multiply_add(a[0], word, sum[0], 0);
            let multiple = low.wrapping_mul(self.inverse);
            let (_, mut reducing) = multiply_add(modulus[0], multiple, low, 0);
            for place in 1..N {
                let low;
                (low, carry) = multiply_add(a[place], word, sum[place], carry);
                (sum[place - 1], reducing) = multiply_add(modulus[place], multiple, low, reducing);
            }
            (sum[N - 1], top) = carry.carrying_add(reducing, top);
        }
        let mut reduced = sum;
        let is_below = plain::subtract(&mut reduced, modulus) & !top;
        for place in 0..N {
            value[place] = std::hint::select_unpredictable(is_below, sum[place], reduced[place]);
        }
    }
}

fn bit(words: &[u64], place: usize) -> bool {
    words[place / 64] >> (place % 64) & 1 == 1
}

fn bit_length(words: &[u64]) -> usize {
    (0..words.len() * 64).rfind(|&place| bit(words, place)).map_or(0, |place| place + 1)
}

/// A positive power, by sliding windows. `multiply` works in place, and with no factor squares.
pub fn power<T: Clone>(
    base: T,
    exponent: &[u64],
    mut multiply: impl FnMut(&mut T, Option<&T>) -> Result<()>,
) -> Result<T> {
    let mut remaining = bit_length(exponent) - 1;
    let width = 1 + [12, 24, 80, 240, 672].iter().filter(|&&least| remaining >= least).count();
    let (mut power, mut square, mut odd_powers) = (base.clone(), base.clone(), vec![base]);
    if width > 1 {
        multiply(&mut square, None)?;
    }
    for last in 0..(1 << (width - 1)) - 1 {
        poll()?;
        let mut next = odd_powers[last].clone();
        multiply(&mut next, Some(&square))?;
        odd_powers.push(next);
    }
    while remaining > 0 {
        poll()?;
        let mut window = remaining.saturating_sub(width)..remaining;
        let end = bit(exponent, remaining - 1).then(|| window.find(|&place| bit(exponent, place)));
        let mut value = 0;
        for place in (end.flatten().unwrap_or(remaining - 1)..remaining).rev() {
            multiply(&mut power, None)?;
            (value, remaining) = (2 * value + usize::from(bit(exponent, place)), place);
        }
        if value > 0 {
            multiply(&mut power, Some(&odd_powers[value / 2]))?;
        }
    }
    Ok(power)
}
