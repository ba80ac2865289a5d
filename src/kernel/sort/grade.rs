//! Grades items whose keys are strings of words, called digits.
//!
//! As much of the first digit as fits is packed above each item's index, and the words are sorted.
//! Each run of ties is then packed with more of the key and sorted again, until no ties are left
//! or their keys end. So the work follows the part of the keys that tells the items apart.
//! Keys of small range need only be counted.

use super::deal::{Bounds, Source};
use super::radix;
use super::{Direction, Ordered};
use crate::error::Result;
use crate::kernel::vector::{prefetch, vectorized};
use crate::limits::{memory, poll};
use std::ops::Range;

/// Keys of one digit are dealt straight to their places, if they span at most this many bits and
/// there are this many for each value.
const COUNTED_BITS: u32 = 13;
const COUNTED_REPEATS: usize = 16;
const RUNS_AHEAD: usize = 32;

pub trait Digits: Sync {
    fn count(&self) -> usize;

    fn digit(&self, item: usize, level: usize) -> u64;

    /// Whether a key with this digit at this level has another.
    fn continues(&self, digit: u64, level: usize) -> bool;

    fn is_one_digit(&self) -> bool {
        false
    }

    /// Starts an item on its way to the cache.
    fn prefetch(&self, _item: usize) {}

    /// Writes the first digits of the items from `start` on.
    #[inline(always)]
    fn leading(&self, start: usize, digits: &mut [u64]) {
        digits.iter_mut().zip(start..).for_each(|(digit, item)| *digit = self.digit(item, 0));
    }
}

/// Items of `width` atoms. Where their range is small, one digit holds several.
pub struct Rows<'a, T> {
    atoms: &'a [T],
    width: usize,
    low: u64,
    atom_bits: u32,
    atoms_per_digit: usize,
}

impl<'a, T: Ordered> Rows<'a, T> {
    /// There is at least one atom.
    pub fn new(atoms: &'a [T], width: usize) -> Result<Self> {
        let keys = |start, keys: &mut [u64]| write_keys(&atoms[start..], keys);
        let bounds = match width {
            1 => Bounds { low: 0, high: u64::MAX },
            _ => Source { len: atoms.len(), read: &keys }.bounds()?,
        };
        let atom_bits = bounds.bits().max(1);
        let atoms_per_digit = (u64::BITS / atom_bits) as usize;
        Ok(Self { atoms, width, low: bounds.low, atom_bits, atoms_per_digit })
    }
}

#[inline(always)]
fn write_keys<T: Ordered>(atoms: &[T], keys: &mut [u64]) {
    vectorized!(keys.iter_mut().zip(atoms).for_each(|(key, atom)| *key = atom.key()));
}

impl<T: Ordered> Digits for Rows<'_, T> {
    fn count(&self) -> usize {
        self.atoms.len() / self.width
    }

    #[inline(always)]
    fn digit(&self, item: usize, level: usize) -> u64 {
        let rest = &self.atoms[item * self.width..][level * self.atoms_per_digit..self.width];
        let push =
            |digit: u64, atom: &T| digit.wrapping_shl(self.atom_bits) | (atom.key() - self.low);
        rest.iter().take(self.atoms_per_digit).fold(0, push)
    }

    fn continues(&self, _: u64, level: usize) -> bool {
        (level + 1) * self.atoms_per_digit < self.width
    }

    fn is_one_digit(&self) -> bool {
        self.width <= self.atoms_per_digit
    }

    fn leading(&self, start: usize, digits: &mut [u64]) {
        let Self { width, low, atom_bits, .. } = *self;
        let atoms = &self.atoms[start * width..][..digits.len() * width];
        if width == 1 {
            return write_keys(atoms, digits);
        }
        // A column at a time, which makes the inner loop the long one.
        digits.fill(0);
        for column in 0..width.min(self.atoms_per_digit) {
            for (digit, atom) in digits.iter_mut().zip(atoms[column..].iter().step_by(width)) {
                *digit = digit.wrapping_shl(atom_bits) | (atom.key() - low);
            }
        }
    }
}

/// Strings of bytes. A digit is seven of them, and then how many are left, up to eight.
pub struct Texts<'a>(pub &'a [&'a [u8]]);

impl Digits for Texts<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn digit(&self, item: usize, level: usize) -> u64 {
        let rest = &self.0[item][7 * level..];
        let left = rest.len() as u64;
        if let Some(&bytes) = rest.first_chunk() {
            return u64::from_be_bytes(bytes) & !0xff | 8;
        }
        // Reads that overlap cover every length with few branches.
        if let (Some(&head), Some(&tail)) = (rest.first_chunk(), rest.last_chunk()) {
            let [head, tail] = [head, tail].map(|bytes| u64::from(u32::from_be_bytes(bytes)));
            return head << 32 | tail << (64 - 8 * left) | left;
        }
        let byte = |at: usize| rest.get(at).map_or(0, |&byte| u64::from(byte) << (56 - 8 * at));
        byte(0) | byte(rest.len() / 2) | byte(rest.len().saturating_sub(1)) | left
    }

    fn continues(&self, digit: u64, _: usize) -> bool {
        digit & 0xff == 8
    }

    #[inline(always)]
    fn prefetch(&self, item: usize) {
        prefetch(self.0[item].as_ptr());
    }
}

/// How the digits of some items share a word with their indices.
#[derive(Clone, Copy)]
struct Packing {
    low: u64,
    /// The low bits of a digit that do not fit.
    dropped: u32,
    index_bits: u32,
}

impl Packing {
    fn new(digits: Bounds, index_bits: u32) -> Self {
        let dropped = (digits.bits() + index_bits).saturating_sub(u64::BITS);
        Self { low: digits.low, dropped, index_bits }
    }

    #[inline(always)]
    fn pack(self, digit: u64, index: u64) -> u64 {
        (digit - self.low) >> self.dropped << self.index_bits | index
    }

    #[inline(always)]
    fn index(self, word: u64) -> u64 {
        word & ((1 << self.index_bits) - 1)
    }
}

struct Grader<'a, D> {
    keys: &'a D,
    direction: Direction,
}

/// The indices of at least one item, in order. Equal items keep their order.
pub fn grade<D: Digits>(keys: &D, direction: Direction) -> Result<Vec<i64>> {
    let count = keys.count();
    let digits = |start, digits: &mut [u64]| {
        keys.leading(start, digits);
        if direction == Direction::Down {
            digits.iter_mut().for_each(|digit| *digit = !*digit);
        }
    };
    let source = Source { len: count, read: &digits };
    let bounds = source.bounds()?;
    if keys.is_one_digit()
        && bounds.bits() <= COUNTED_BITS
        && count >> bounds.bits() >= COUNTED_REPEATS
    {
        let bin = move |digit: u64| (digit - bounds.low) as usize;
        return source
            .deal(&source.count(bin(bounds.high) + 1, bin)?, bin, |_, index| index as i64);
    }
    let packing = Packing::new(bounds, count.ilog2() + 1);
    let words = |start, words: &mut [u64]| {
        digits(start, words);
        let pack = |(at, word): (usize, &mut u64)| *word = packing.pack(*word, (start + at) as u64);
        vectorized!(words.iter_mut().enumerate().for_each(pack));
    };
    let bounds = Bounds { low: 0, high: packing.pack(bounds.high, count as u64) };
    let finish = |run: &mut [u64]| Grader { keys, direction }.break_ties(run, packing);
    let indices = radix::sorted(
        Source { len: count, read: &words },
        Some(bounds),
        packing.index_bits,
        &finish,
    )?;
    Ok(indices.into_iter().map(|index| index as i64).collect())
}

impl<D: Digits> Grader<'_, D> {
    /// Turns words sorted by their first digits into indices sorted by their whole keys.
    fn break_ties(&self, words: &mut [u64], packing: Packing) -> Result<()> {
        let (mut pending, mut digits, mut spare) = (Vec::new(), Vec::new(), Vec::new());
        self.note_ties(words, 0, (packing, 0), &mut pending)?;
        let mut unfetched = pending.len();
        while let Some((run, level)) = pending.pop() {
            poll()?;
            // Most runs are short, so the keys of several are fetched together.
            if pending.len() < unfetched {
                unfetched = pending.len().saturating_sub(RUNS_AHEAD);
                for (next, _) in &pending[unfetched..] {
                    let firsts = words[next.clone()].iter().take(RUNS_AHEAD);
                    firsts.for_each(|&word| self.keys.prefetch(packing.index(word) as usize));
                }
            }
            let (start, run) = (run.start, &mut words[run]);
            let digit = |&word: &u64| self.keys.digit(packing.index(word) as usize, level);
            digits.clear();
            memory::reserve(&mut digits, run.len())?;
            digits.extend(run.iter().map(digit).map(|digit| self.direction.turn(digit)));
            let packing = Packing::new(Bounds::of(&digits), packing.index_bits);
            for (word, &digit) in run.iter_mut().zip(&digits) {
                *word = packing.pack(digit, packing.index(*word));
            }
            radix::sort(run, packing.index_bits, &mut spare)?;
            self.note_ties(run, start, (packing, level), &mut pending)?;
        }
        vectorized!(words.iter_mut().for_each(|word| *word = packing.index(*word)));
        Ok(())
    }

    /// Lists the runs of sorted words that more of their keys may tell apart, with the level to use.
    fn note_ties(
        &self,
        words: &[u64],
        offset: usize,
        (packing, level): (Packing, usize),
        pending: &mut Vec<(Range<usize>, usize)>,
    ) -> Result<()> {
        let tied = |a: u64, b: u64| (a ^ b) >> packing.index_bits == 0;
        let mut end = 0;
        while let Some(skipped) = radix::first_pair(&words[end..], tied) {
            let start = end + skipped;
            let rest = &words[start..];
            end =
                start + radix::first_pair(rest, |a, b| !tied(a, b)).map_or(rest.len(), |at| at + 1);
            let digit = self.direction.turn(packing.low + (words[start] >> packing.index_bits));
            if packing.dropped > 0 || self.keys.continues(digit, level) {
                memory::reserve(pending, 1)?;
                pending.push((
                    offset + start..offset + end,
                    level + usize::from(packing.dropped == 0),
                ));
            }
        }
        Ok(())
    }
}
