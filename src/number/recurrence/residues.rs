//! Residues of one word or of several, and products of polynomials that have them as coefficients.
//!
//! Words are multiplied directly up to about 200 terms, with one reduction for each sum. Otherwise
//! each polynomial is packed into one integer, and one product of those holds every sum (Kronecker).

use crate::error::Result;
use crate::kernel::natural::{self, Divisor, Words, word};
use crate::limits::{memory, poll};
use crate::number::Extended;
use std::ops::Range;

const SHORT: usize = 200;

pub trait Residues: Sized {
    /// Zero is the default.
    type Item: Clone + Default + PartialEq;

    fn modulus(&self) -> Extended;
    fn words(item: &Self::Item) -> &[u64];
    fn reduced(&self, words: &[u64]) -> Result<Self::Item>;
    fn plus(&self, a: &Self::Item, b: &Self::Item) -> Self::Item;
    fn times(&self, a: &Self::Item, b: &Self::Item) -> Result<Self::Item>;

    fn of(&self, n: &Extended) -> Result<Self::Item> {
        self.reduced(&n.modulo(&self.modulus())?.words())
    }

    fn value(item: &Self::Item) -> Extended {
        Extended::from_words(Self::words(item))
    }

    /// The coefficients of some degrees in a product.
    fn product(
        &self,
        a: &[Self::Item],
        b: &[Self::Item],
        degrees: Range<usize>,
    ) -> Result<Vec<Self::Item>> {
        packed_product(self, a, b, degrees)
    }
}

fn packed_product<R: Residues>(
    ring: &R,
    a: &[R::Item],
    b: &[R::Item],
    degrees: Range<usize>,
) -> Result<Vec<R::Item>> {
    let sum_bits = 2 * ring.modulus().bits() + u64::from(a.len().max(1).ilog2()) + 1;
    let slot = sum_bits.div_ceil(64) as usize;
    let packed = |terms: &[R::Item]| -> Result<Words> {
        let mut packed = natural::zeros(slot.saturating_mul(terms.len()))?;
        for (slot, words) in packed.chunks_exact_mut(slot).zip(terms.iter().map(R::words)) {
            slot[..words.len()].copy_from_slice(words);
        }
        Ok(packed)
    };
    let product = natural::product(&packed(a)?, &packed(b)?)?;
    let mut sums = product.chunks(slot).skip(degrees.start);
    memory::try_collect(degrees.map(|_| ring.reduced(sums.next().unwrap_or_default())))
}

/// A positive modulus below 2^63.
pub struct Short(pub u64);

impl Short {
    #[inline]
    fn remainder(&self, n: u128) -> u64 {
        (n % u128::from(self.0)) as u64
    }
}

impl Residues for Short {
    type Item = u64;

    fn modulus(&self) -> Extended {
        (self.0 as i64).into()
    }

    fn words(item: &u64) -> &[u64] {
        std::slice::from_ref(item)
    }

    fn reduced(&self, words: &[u64]) -> Result<u64> {
        Ok(word::remainder(words.iter().rev().copied(), self.0))
    }

    fn plus(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.0))
    }

    fn times(&self, a: &u64, b: &u64) -> Result<u64> {
        Ok(self.remainder(u128::from(*a) * u128::from(*b)))
    }

    fn product(&self, a: &[u64], b: &[u64], degrees: Range<usize>) -> Result<Vec<u64>> {
        if a.len().min(b.len()).min(degrees.len()) > SHORT {
            return packed_product(self, a, b, degrees);
        }
        poll()?;
        memory::collect(degrees.map(|degree| {
            let skipped = (degree + 1).saturating_sub(a.len()).min(b.len());
            let (mut sum, mut top) = (0u128, 0);
            for (&a, &b) in a[..a.len().min(degree + 1)].iter().rev().zip(&b[skipped..]) {
                let carried;
                (sum, carried) = sum.overflowing_add(u128::from(a) * u128::from(b));
                top += u64::from(carried);
            }
            if top > 0 {
                sum = word::wide(self.remainder(word::wide(top, (sum >> 64) as u64)), sum as u64);
            }
            self.remainder(sum)
        }))
    }
}

/// Any positive modulus.
pub struct Long {
    modulus: Extended,
    words: Words,
    divisor: Divisor,
}

impl Long {
    pub fn new(modulus: &Extended) -> Result<Self> {
        let words = modulus.words();
        Ok(Self {
            modulus: modulus.clone(),
            divisor: Divisor::new(&words, words.len() + 2)?,
            words,
        })
    }
}

impl Residues for Long {
    type Item = Words;

    fn modulus(&self) -> Extended {
        self.modulus.clone()
    }

    fn words(item: &Words) -> &[u64] {
        item
    }

    fn reduced(&self, words: &[u64]) -> Result<Words> {
        Ok(self.divisor.divide(words)?.1)
    }

    fn plus(&self, a: &Words, b: &Words) -> Words {
        let mut sum = natural::zeroed(self.words.len() + 1);
        sum[..a.len()].copy_from_slice(a);
        natural::rows::increase(&mut sum, b);
        if natural::compare(&sum, &self.words).is_ge() {
            natural::rows::decrease(&mut sum, &self.words);
        }
        sum.truncate(natural::significant(&sum).len());
        sum
    }

    fn times(&self, a: &Words, b: &Words) -> Result<Words> {
        self.reduced(&natural::product(a, b)?)
    }
}
