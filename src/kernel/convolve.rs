//! The product of two polynomials: each coefficient is a sum of products.
//!
//! Floats, and integers when one factor is short, take the sums directly. Other integers go
//! through the Fourier transform, cut into as many pieces as keep it exact.

use super::fourier::{Size, Spectrum};
use super::parallel;
use super::vector::vectorized;
use crate::error::Result;
use std::ops::{Add, Mul};

/// Direct sums cost less than a transform while the shorter factor has at most this many terms.
const SHORT: usize = 48;
/// The sums that are built together, in the first-level cache.
const RUN: usize = 1024;

/// The direct sums, each from the last term of `x` to the first. Neither factor is empty.
pub fn direct<T>(x: &[T], y: &[T]) -> Result<Vec<T>>
where
    T: Copy + Default + Add<Output = T> + Mul<Output = T> + Send + Sync,
{
    let length = x.len() + y.len() - 1;
    let task = if x.len().saturating_mul(y.len()) < 1 << 20 { length } else { RUN };
    parallel::build(length, task, &|task, sink| {
        let mut sums = smallvec::SmallVec::<[T; 32]>::new();
        for start in task.clone().step_by(RUN) {
            let end = task.end.min(start + RUN);
            sums.clear();
            sums.resize(end - start, T::default());
            vectorized!(if x.len() <= y.len() {
                for i in (start.saturating_sub(y.len() - 1)..end.min(x.len())).rev() {
                    add_multiple(&mut sums, start, x[i], y, i);
                }
            } else {
                for (j, &term) in
                    y.iter().enumerate().take(end).skip(start.saturating_sub(x.len() - 1))
                {
                    add_multiple(&mut sums, start, term, x, j);
                }
            });
            sink.extend(sums.iter().copied());
        }
        Ok(())
    })
}

/// Adds a multiple of some terms, which begin at degree `shift`, to sums that begin at `start`.
#[inline(always)]
fn add_multiple<T>(sums: &mut [T], start: usize, factor: T, terms: &[T], shift: usize)
where
    T: Copy + Add<Output = T> + Mul<Output = T>,
{
    let terms = &terms[start.saturating_sub(shift)..];
    for (sum, &term) in sums[shift.saturating_sub(start)..].iter_mut().zip(terms) {
        *sum = *sum + factor * term;
    }
}

/// A bound on the Euclidean norm, and the number of bits in the largest magnitude.
fn measure(terms: &[i64]) -> (f64, u32) {
    let (mut squares, (groups, rest)) = ([0.0; 16], terms.as_chunks::<16>());
    let bits = vectorized!({
        for group in groups {
            (0..16).for_each(|lane| squares[lane] += group[lane] as f64 * group[lane] as f64);
        }
        terms.iter().fold(1, |all, term| all | term.unsigned_abs())
    });
    let sum: f64 = rest.iter().map(|&term| term as f64 * term as f64).chain(squares).sum();
    (sum.sqrt() * 1.001, bits.ilog2() + 1)
}

/// The exact product, unless a sum might overflow. Neither factor is empty.
pub fn integers(x: &[i64], y: &[i64]) -> Option<Result<Vec<i64>>> {
    let ((x_norm, x_bits), (y_norm, y_bits)) = (measure(x), measure(y));
    let (length, shorter) = (x.len() + y.len() - 1, x.len().min(y.len()));
    let by_terms = f64::from(x_bits + y_bits).exp2() * shorter as f64;
    if by_terms.min(x_norm * y_norm) >= i64::MAX as f64 {
        return None;
    }
    Some(if shorter <= SHORT {
        direct(x, y)
    } else if Size::holding(length).is_exact(x_norm * y_norm) {
        transformed(x, y, length)
    } else {
        in_pieces((x, x_bits), (y, y_bits), length)
    })
}

fn transformed(x: &[i64], y: &[i64], length: usize) -> Result<Vec<i64>> {
    let size = Size::holding(length);
    let spectrum = |terms: &[i64]| {
        let term = |at: usize| terms.get(at).map_or(0.0, |&term| term as f64);
        Spectrum::new(size, terms.len(), |at| [term(at), term(at + 1), term(at + 2), term(at + 3)])
    };
    let product = spectrum(x)?.product((x != y).then(|| spectrum(y)).transpose()?.as_ref())?;
    let mut groups = crate::limits::memory::vec(length.div_ceil(4))?;
    product.read(length.div_ceil(4), |group| groups.push(group));
    let mut sums = groups.into_flattened();
    sums.truncate(length);
    Ok(sums)
}

/// Cuts the wider factor into high and low bits, each of which is then multiplied.
fn in_pieces(x: (&[i64], u32), y: (&[i64], u32), length: usize) -> Result<Vec<i64>> {
    let ((wide, bits), (narrow, _)) = if x.1 >= y.1 { (x, y) } else { (y, x) };
    let mut sums = crate::limits::memory::filled(0i64, length)?;
    let cut = bits / 2;
    // Both pieces keep the sign of the term, so neither can overflow where the whole does not.
    for (shift, mask) in [(0, (1 << cut) - 1), (cut, u64::MAX)] {
        crate::limits::poll()?;
        let piece = |term: &i64| (term.unsigned_abs() >> shift & mask) as i64 * term.signum();
        let piece = crate::limits::memory::collect(wide.iter().map(piece))?;
        let product = integers(&piece, narrow).unwrap_or_else(|| direct(&piece, narrow))?;
        sums.iter_mut().zip(product).for_each(|(sum, part)| *sum += part << shift);
    }
    Ok(sums)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::generators::Twister;

    #[test]
    fn transforms_agree_with_direct_sums() {
        let mut random = Twister::new(1);
        for (m, n, bits) in [(49, 49, 4), (300, 725, 12), (1500, 2000, 26), (140_000, 50, 9)] {
            let mut terms =
                |n| (0..n).map(|_| random.word() as i64 >> (64 - bits)).collect::<Vec<_>>();
            let (x, y) = (terms(m), terms(n));
            assert_eq!(integers(&x, &y).unwrap().unwrap(), direct(&x, &y).unwrap());
            assert_eq!(integers(&y, &y).unwrap().unwrap(), direct(&y, &y).unwrap());
        }
    }
}
