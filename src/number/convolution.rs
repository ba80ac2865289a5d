//! The product of two polynomials with extended coefficients.
//!
//! Word-sized coefficients go to the kernel. Short factors take the sums directly. Otherwise each
//! factor is packed into one integer, and one product of those holds every sum (Kronecker).

use super::{Extended, Ring};
use crate::error::Result;
use crate::kernel::convolve;
use crate::limits::memory;

const SHORT: usize = 12;

/// The direct sums, each from the last term of `x` to the first. Neither factor is empty.
pub fn direct<T: Ring>(x: &[T], y: &[T]) -> Result<Vec<T>> {
    memory::try_collect((0..x.len() + y.len() - 1).map(|degree| term(x, y, degree)))
}

/// One coefficient of the product.
pub fn term<T: Ring>(x: &[T], y: &[T], degree: usize) -> Result<T> {
    let terms = x[..x.len().min(degree + 1)].iter().rev();
    T::dot(terms.zip(&y[(degree + 1).saturating_sub(x.len())..]))
}

/// Neither factor is empty.
pub fn extended(x: &[Extended], y: &[Extended]) -> Result<Vec<Extended>> {
    let words = |terms: &[Extended]| terms.iter().map(Extended::to_i64).collect::<Option<Vec<_>>>();
    if let Some(sums) = words(x).zip(words(y)).and_then(|(x, y)| convolve::integers(&x, &y)) {
        return memory::collect(sums?.into_iter().map(Extended::from));
    }
    let widest = |terms: &[Extended]| terms.iter().map(Extended::bits).max().unwrap_or(0);
    let (length, shorter) = (x.len() + y.len() - 1, x.len().min(y.len()));
    let slot = (widest(x) + widest(y) + u64::from(shorter.ilog2()) + 2).div_ceil(64) as usize;
    if shorter <= SHORT
        || Extended::check_bits((slot as u64 * 64).saturating_mul(length as u64)).is_err()
    {
        return direct(x, y);
    }
    // Half of a slot's range is added to each sum, so that none borrows from the next.
    let half = Extended::ONE.shifted_left(slot as u64 * 64 - 1);
    let halves = packed(std::iter::repeat_n(&half, length), slot)?;
    let product = packed(x.iter(), slot)?.product(&packed(y.iter(), slot)?)?;
    let mut words = (&product + &halves).words();
    words.resize(length * slot, 0);
    memory::try_collect(words.chunks_exact(slot).map(|sum| Ok(&Extended::from_words(sum) - &half)))
}

/// The value of a polynomial at 2^(64 * `slot`).
fn packed<'a>(terms: impl ExactSizeIterator<Item = &'a Extended>, slot: usize) -> Result<Extended> {
    let size = terms.len() * slot;
    let (mut positive, mut negative) = (memory::filled(0, size)?, memory::filled(0, size)?);
    for (degree, term) in terms.enumerate() {
        let (side, words) =
            (if term.signum() < 0 { &mut negative } else { &mut positive }, term.words());
        side[degree * slot..][..words.len()].copy_from_slice(&words);
    }
    Ok(&Extended::from_words(&positive) - &Extended::from_words(&negative))
}
