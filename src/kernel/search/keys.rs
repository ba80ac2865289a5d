//! The kinds of item that a hash table can hold.
//!
//! Floats that differ may still match, so they are hashed by a *position* that moves only a little
//! when they do: for one float its bits, for several a weighted sum of their bits. Positions are
//! cut into cells much wider than that slack. A match is in the item's own cell or, when the item
//! is near an edge, in the one neighbour: two probes at most, however many floats an item has.

use crate::error::Result;
use crate::kernel::tolerance::Tolerance;
use std::hash::Hasher;

/// A cell is 2^this times as wide as the slack.
const CELL_BITS: u32 = 4;

/// A list of items that can be hashed and compared.
pub trait Keys {
    /// Whether items that are not identical can match.
    const TOLERANT: bool = false;

    fn count(&self) -> usize;

    fn hashes(&self, index: usize) -> Result<Hashes>;

    fn matches(&self, index: usize, other: &Self, other_index: usize) -> Result<bool>;

    /// Starts what `matches` reads first on its way to the cache.
    #[inline(always)]
    fn prefetch(&self, _index: usize) {}

    /// Whether whatever matches one of two items matches the other.
    #[inline(always)]
    fn identical(&self, index: usize, other_index: usize) -> Result<bool> {
        self.matches(index, self, other_index)
    }
}

/// An item is filed under its own hash. Its matches are filed under one of the two.
#[derive(Clone, Copy, Default)]
pub struct Hashes {
    pub own: u64,
    pub neighbour: u64,
}

impl Hashes {
    #[inline(always)]
    pub fn exact(hash: u64) -> Self {
        Self { own: hash, neighbour: hash }
    }
}

#[inline(always)]
pub const fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (word ^ word >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

#[inline(always)]
pub fn hash_bytes(seed: u64, bytes: &[u8]) -> u64 {
    let shared = foldhash::SharedSeed::global_fixed();
    let mut hasher = foldhash::quality::FoldHasher::with_seed(seed, shared);
    hasher.write(bytes);
    hasher.finish()
}

/// The most that two floats which match can differ by, in units of the last place.
#[inline(always)]
fn slack(tolerance: Tolerance) -> u64 {
    (tolerance.0 * (1u64 << f64::MANTISSA_DIGITS) as f64) as u64 + 1
}

/// The bits of a float, the same for both zeros and for every NaN.
#[inline(always)]
fn canonical_bits(float: f64) -> u64 {
    if float.is_nan() { u64::MAX } else { (float + 0.0).to_bits() }
}

/// The position of several floats.
#[derive(Clone, Copy, Default)]
pub struct Position {
    sum: u128,
    floats: u64,
}

impl Position {
    const WEIGHT_BITS: u32 = 62;

    const fn weight(place: u64) -> u64 {
        mix(place) >> (65 - Self::WEIGHT_BITS) | 1 << (Self::WEIGHT_BITS - 1)
    }

    /// The position of a row, whose weights the compiler works out if it is short.
    #[inline(always)]
    fn of_row(row: &[f64]) -> Self {
        let mut position = Self::default();
        match *row {
            [a, b] => [a, b].into_iter().for_each(|float| position.add(float)),
            [a, b, c] => [a, b, c].into_iter().for_each(|float| position.add(float)),
            [a, b, c, d] => [a, b, c, d].into_iter().for_each(|float| position.add(float)),
            _ => row.iter().for_each(|&float| position.add(float)),
        }
        position
    }

    #[inline(always)]
    pub fn add(&mut self, float: f64) {
        self.floats += 1;
        let weight = Self::weight(self.floats);
        self.sum = self.sum.wrapping_add(u128::from(canonical_bits(float)) * u128::from(weight));
    }

    /// The hashes of an item at this position, whose other parts hash to `seed`.
    #[inline(always)]
    pub fn hashes(self, seed: u64, tolerance: Tolerance) -> Hashes {
        let slack = u128::from(slack(tolerance).saturating_mul(self.floats)) << Self::WEIGHT_BITS;
        let cell_bits = (128 - slack.leading_zeros() + CELL_BITS - 1).min(127);
        let [own, below, above] =
            [self.sum, self.sum.wrapping_sub(slack), self.sum.wrapping_add(slack)]
                .map(|sum| (sum >> cell_bits) as u64);
        let hash = |cell: u64| mix(mix(seed) ^ cell);
        match below == above {
            true => Hashes::exact(hash(own)),
            false => {
                Hashes { own: hash(own), neighbour: hash(if below == own { above } else { below }) }
            }
        }
    }
}

pub struct Integers<'a>(pub &'a [i64]);

impl Keys for Integers<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn hashes(&self, index: usize) -> Result<Hashes> {
        Ok(Hashes::exact(mix(self.0[index] as u64)))
    }

    #[inline(always)]
    fn matches(&self, index: usize, other: &Self, other_index: usize) -> Result<bool> {
        Ok(self.0[index] == other.0[other_index])
    }
}

/// Items of `width` atoms each, which is not zero.
pub struct Rows<'a, T> {
    pub atoms: &'a [T],
    pub width: usize,
}

impl<'a, T> Rows<'a, T> {
    #[inline(always)]
    pub fn row(&self, index: usize) -> &'a [T] {
        &self.atoms[index * self.width..][..self.width]
    }

    pub fn count(&self) -> usize {
        self.atoms.len() / self.width
    }
}

impl Keys for Rows<'_, u8> {
    fn count(&self) -> usize {
        Rows::count(self)
    }

    #[inline(always)]
    fn hashes(&self, index: usize) -> Result<Hashes> {
        Ok(Hashes::exact(hash_bytes(0, self.row(index))))
    }

    #[inline(always)]
    fn matches(&self, index: usize, other: &Self, other_index: usize) -> Result<bool> {
        Ok(self.row(index) == other.row(other_index))
    }
}

pub struct Floats<'a> {
    atoms: &'a [f64],
    tolerance: Tolerance,
    slack: u64,
    cell_bits: u32,
}

impl<'a> Floats<'a> {
    pub fn new(atoms: &'a [f64], tolerance: Tolerance) -> Self {
        let slack = slack(tolerance);
        Self { atoms, tolerance, slack, cell_bits: slack.ilog2() + CELL_BITS }
    }
}

impl Keys for Floats<'_> {
    const TOLERANT: bool = true;

    fn count(&self) -> usize {
        self.atoms.len()
    }

    #[inline(always)]
    fn hashes(&self, index: usize) -> Result<Hashes> {
        // Round numbers are common, so they lie in the middle of their cells.
        let position = canonical_bits(self.atoms[index]).wrapping_add(1 << (self.cell_bits - 1));
        let own = position >> self.cell_bits;
        let below = position.wrapping_sub(self.slack) >> self.cell_bits;
        let above = position.wrapping_add(self.slack) >> self.cell_bits;
        Ok(match below == above {
            true => Hashes::exact(mix(own)),
            false => Hashes { own: mix(own), neighbour: mix(own ^ below ^ above) },
        })
    }

    #[inline(always)]
    fn matches(&self, index: usize, other: &Self, other_index: usize) -> Result<bool> {
        Ok(self.tolerance.same(self.atoms[index], other.atoms[other_index]))
    }

    #[inline(always)]
    fn identical(&self, index: usize, other_index: usize) -> Result<bool> {
        Ok(Tolerance::EXACT.same(self.atoms[index], self.atoms[other_index]))
    }
}

pub struct FloatRows<'a>(pub Rows<'a, f64>, pub Tolerance);

impl FloatRows<'_> {
    #[inline(always)]
    fn same(a: &[f64], b: &[f64], tolerance: Tolerance) -> bool {
        a.iter().zip(b).all(|(&a, &b)| tolerance.same(a, b))
    }
}

impl Keys for FloatRows<'_> {
    const TOLERANT: bool = true;

    fn count(&self) -> usize {
        self.0.count()
    }

    #[inline(always)]
    fn hashes(&self, index: usize) -> Result<Hashes> {
        Ok(Position::of_row(self.0.row(index)).hashes(0, self.1))
    }

    #[inline(always)]
    fn matches(&self, index: usize, other: &Self, other_index: usize) -> Result<bool> {
        Ok(Self::same(self.0.row(index), other.0.row(other_index), self.1))
    }

    #[inline(always)]
    fn identical(&self, index: usize, other_index: usize) -> Result<bool> {
        Ok(Self::same(self.0.row(index), self.0.row(other_index), Tolerance::EXACT))
    }
}
