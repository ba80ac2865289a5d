//! The exact product of two polynomials with small integer coefficients, by Fourier transform.
//!
//! A real polynomial modulo x^2n + 1 is held as a complex one modulo x^n - i: the low half in the
//! real parts, the high half in the imaginary ones. Each step splits x^4m - w^4 into its four
//! factors of degree m, so a whole block shares its twiddle factors and nothing is reordered. The
//! first step gives each lane of a vector a factor of its own, and lanes never meet again. The
//! splitting stops at leaves of 3 to 10 coefficients, which are multiplied directly; that choice
//! keeps the transform at most a third longer than the product.

mod lanes;
mod passes;

use super::checkpoint::checkpoint;
use super::parallel;
use crate::error::Result;
use crate::limits::memory;
use lanes::{Vector, in_lanes};
use passes::{Block, CACHED, gather, join_block, multiply_leaves, quarters, split_block, spread};

const LEAVES: [usize; 6] = [3, 4, 5, 6, 8, 10];
/// Blocks of this many vectors are worth a second core.
const PARALLEL: usize = 1 << 13;
/// An exact result is small, so adding this leaves it in the low bits, rounded.
const SHIFT: f64 = (3u64 << 51) as f64;

/// The length of a transform.
#[derive(Clone, Copy)]
pub struct Size {
    leaf: usize,
    splits: usize,
}

impl Size {
    /// The least with room for so many coefficients.
    pub fn holding(count: usize) -> Self {
        let vectors = count.div_ceil(8);
        let splits = (vectors.div_ceil(10).next_power_of_two().ilog2() as usize).div_ceil(2).max(1);
        let leaf = LEAVES.into_iter().find(|leaf| leaf << (2 * splits) >= vectors);
        Self { leaf: leaf.expect("the splits are enough for the longest leaf"), splits }
    }

    fn vectors(self) -> usize {
        self.leaf << (2 * self.splits)
    }

    /// How many coefficients there are. A product wraps round beyond that, with its sign changed.
    pub fn capacity(self) -> usize {
        8 * self.vectors()
    }

    /// Whether a product is exact, given the product of the factors' Euclidean norms.
    ///
    /// This follows Percival's bound (Math. Comp. 72, 2003). Twiddle factors are good to 27
    /// rounding units, so a split costs each of three transforms under 32. A leaf costs under 64.
    pub fn is_exact(self, norms: f64) -> bool {
        norms * (96 * (self.splits + 1) + 64) as f64 * (f64::EPSILON / 2.0) < 0.5
    }

    /// Whether the work is worth a second core.
    pub fn is_large(self) -> bool {
        self.vectors() >= PARALLEL
    }
}

/// A polynomial, transformed.
pub struct Spectrum {
    vectors: Vec<Vector>,
    size: Size,
}

impl Spectrum {
    /// `group` gives four coefficients from a multiple of four. Those from `count` on are zero.
    pub fn new(size: Size, count: usize, group: impl Fn(usize) -> [f64; 4]) -> Result<Self> {
        checkpoint()?;
        let mut vectors = memory::vec(size.vectors())?;
        in_lanes!(spread(&mut vectors, size.vectors(), count, group));
        split(&mut vectors, Block::WHOLE, size.splits)?;
        Ok(Self { vectors, size })
    }

    /// The product with another of the same size, or with none, the square.
    pub fn product(mut self, other: Option<&Self>) -> Result<Coefficients> {
        let other = other.map(|other| &other.vectors[..]);
        multiply_and_join(&mut self.vectors, other, Block::WHOLE, self.size)?;
        let scale = 0.25f64.powi(self.size.splits as i32 + 1);
        in_lanes!(gather(&mut self.vectors, scale, SHIFT));
        checkpoint()?;
        Ok(Coefficients(self.vectors))
    }
}

pub struct Coefficients(Vec<Vector>);

impl Coefficients {
    /// Hands over the first `count` groups of four, in order.
    #[inline(always)]
    pub fn read(&self, mut count: usize, mut take: impl FnMut([i64; 4])) {
        let fours = self.0.as_chunks::<4>().0;
        for eighth in 0..8 {
            for four in &fours[..count.min(fours.len())] {
                let Vector { re, im } = &four[eighth % 4];
                let [a, b, c, d] = if eighth < 4 { re } else { im };
                let whole = |sum: &f64| sum.to_bits().wrapping_sub(SHIFT.to_bits()) as i64;
                take([whole(a), whole(b), whole(c), whole(d)]);
            }
            count = count.saturating_sub(fours.len());
        }
    }
}

/// Does some work on each quarter of a block.
fn on_quarters(
    vectors: &mut [Vector],
    work: &(dyn Fn(&mut [Vector], usize) -> Result<()> + Sync),
) -> Result<()> {
    checkpoint()?;
    let (is_large, [a, b, c, d]) = (vectors.len() >= PARALLEL, quarters(vectors));
    let low = || work(a, 0).and_then(|()| work(b, 1));
    let (low, high) = parallel::join(is_large, low, || work(c, 2).and_then(|()| work(d, 3)));
    low.and(high)
}

fn split(vectors: &mut [Vector], block: Block, times: usize) -> Result<()> {
    let is_cached = vectors.len() <= CACHED;
    in_lanes!(split_block(vectors, block, if is_cached { times } else { 1 }));
    if is_cached {
        return Ok(());
    }
    on_quarters(vectors, &|part, which| split(part, block.quarter(which), times - 1))
}

fn multiply_and_join(
    vectors: &mut [Vector],
    other: Option<&[Vector]>,
    block: Block,
    size: Size,
) -> Result<()> {
    let is_cached = vectors.len() <= CACHED;
    match size.leaf {
        _ if !is_cached => on_quarters(vectors, &|part, which| {
            let other = other.map(|other| &other[which * part.len()..][..part.len()]);
            let smaller = Size { splits: size.splits - 1, ..size };
            multiply_and_join(part, other, block.quarter(which), smaller)
        })?,
        3 => in_lanes!(multiply_leaves::<3>(vectors, other, block)),
        4 => in_lanes!(multiply_leaves::<4>(vectors, other, block)),
        5 => in_lanes!(multiply_leaves::<5>(vectors, other, block)),
        6 => in_lanes!(multiply_leaves::<6>(vectors, other, block)),
        8 => in_lanes!(multiply_leaves::<8>(vectors, other, block)),
        _ => in_lanes!(multiply_leaves::<10>(vectors, other, block)),
    }
    in_lanes!(join_block(vectors, block, if is_cached { size.splits } else { 1 }));
    Ok(())
}
