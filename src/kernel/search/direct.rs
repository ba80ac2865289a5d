//! A table with a slot for every value in a small range.

use super::classes::Classifier;
use super::{End, MISSING};
use crate::error::Result;
use crate::kernel::parallel;
use crate::kernel::word::{Extent, Word};
use crate::limits::memory;

pub struct Direct {
    extent: Extent,
    /// One for each value of the extent, and a last that stays missing for all other values.
    slots: Vec<u32>,
}

impl Direct {
    pub fn empty(extent: Extent) -> Result<Self> {
        Ok(Self { extent, slots: memory::filled(MISSING, extent.span() as usize + 2)? })
    }

    /// The positions of some words, which lie within the extent.
    pub fn new<T: Word>(words: &[T], extent: Extent, end: End) -> Result<Self> {
        let mut table = Self::empty(extent)?;
        let slots = &mut table.slots[..];
        let enter = |(at, &word): (usize, &T)| slots[extent.offset(word) as usize] = at as u32;
        match end {
            End::First => words.iter().enumerate().rev().for_each(enter),
            End::Last => words.iter().enumerate().for_each(enter),
        }
        Ok(table)
    }

    /// Writes the entry for each word, as far as there is room.
    pub fn find<T: Word>(&self, words: &[T], found: &mut [u32]) {
        let (extent, slots) = (self.extent, &self.slots[..]);
        let Some(outside) = slots.len().checked_sub(1) else { return };
        for (found, &word) in found.iter_mut().zip(words) {
            *found = slots[extent.offset(word).min(outside as u64) as usize];
        }
    }
}

/// The index of the first of each value, by a bit for each value of the extent.
pub fn firsts_by_bits(words: &[i64], extent: Extent) -> Result<Vec<usize>> {
    let mut seen = memory::filled(0u64, extent.span() as usize / 64 + 1)?;
    let (mut firsts, mut count) = (memory::filled(0, words.len())?, 0);
    for (index, &word) in words.iter().enumerate() {
        let offset = extent.offset(word) as usize;
        let (bits, bit) = (&mut seen[offset / 64], 1 << (offset % 64));
        firsts[count] = index;
        count += usize::from(*bits & bit == 0);
        *bits |= bit;
    }
    firsts.truncate(count);
    Ok(firsts)
}

/// Numbers the distinct words of a list.
pub struct DirectClassifier<'a, T> {
    pub words: &'a [T],
    pub table: Direct,
}

impl<T: Word> Classifier for DirectClassifier<'_, T> {
    fn most_groups(&self) -> usize {
        self.table.slots.len() - 1
    }

    fn recognize(&self, _: &[usize], start: usize, groups: &mut [u32]) -> Result<()> {
        self.table.find(&self.words[start..], groups);
        Ok(())
    }

    fn admit(&mut self, firsts: &mut Vec<usize>, start: usize, groups: &mut [u32]) -> Result<()> {
        const BLOCK: usize = 64;
        memory::reserve(firsts, groups.len().min(self.most_groups() - firsts.len() + BLOCK))?;
        let mut are_many_new = false;
        for (groups, start) in groups.chunks_mut(BLOCK).zip((start..).step_by(BLOCK)) {
            let known = firsts.len();
            match are_many_new {
                true => self.admit_many(firsts, start, groups),
                false => self.admit_few(firsts, start, groups),
            }
            are_many_new = firsts.len() - known > BLOCK / 8;
        }
        Ok(())
    }
}

impl<T: Word> DirectClassifier<'_, T> {
    fn admit_few(&mut self, firsts: &mut Vec<usize>, start: usize, groups: &mut [u32]) {
        let (extent, slots) = (self.table.extent, &mut self.table.slots[..]);
        for ((group, &word), index) in groups.iter_mut().zip(&self.words[start..]).zip(start..) {
            let slot = &mut slots[extent.offset(word) as usize];
            if *slot == MISSING {
                *slot = firsts.len() as u32;
                firsts.push(index);
            }
            *group = *slot;
        }
    }

    /// Whether a word is new is hard to predict, so every word is treated as if it were.
    fn admit_many(&mut self, firsts: &mut Vec<usize>, start: usize, groups: &mut [u32]) {
        let (extent, slots) = (self.table.extent, &mut self.table.slots[..]);
        let mut count = firsts.len();
        firsts.resize(count + groups.len(), 0);
        for ((group, &word), index) in groups.iter_mut().zip(&self.words[start..]).zip(start..) {
            let slot = &mut slots[extent.offset(word) as usize];
            *group = (*slot).min(count as u32);
            firsts[count] = index;
            count += usize::from(*slot == MISSING);
            *slot = *group;
        }
        firsts.truncate(count);
    }
}

/// How often each byte occurs.
pub fn byte_totals(text: &[u8]) -> Result<[i64; 256]> {
    const RUN: usize = 1 << 17;
    let tables = parallel::build(text.len().div_ceil(RUN), 1, &|run, sink| {
        // Neighbours go to different counters, so that equal ones do not wait for each other.
        let mut counts = [[0u32; 256]; 4];
        let (fours, rest) = text[run.start * RUN..text.len().min(run.end * RUN)].as_chunks::<4>();
        for bytes in fours.iter().map(|four| &four[..]).chain([rest]) {
            counts.iter_mut().zip(bytes).for_each(|(table, &byte)| table[usize::from(byte)] += 1);
        }
        sink.push(counts);
        Ok(())
    })?;
    let total =
        |byte: usize| tables.as_flattened().iter().map(|table| i64::from(table[byte])).sum();
    Ok(std::array::from_fn(total))
}

/// How often each byte occurs, in the order of their first occurrences.
pub fn byte_counts(text: &[u8]) -> Result<Vec<i64>> {
    let mut totals = byte_totals(text)?;
    let distinct = totals.iter().filter(|&&total| total > 0).count();
    let firsts = text.iter().map(|&byte| std::mem::take(&mut totals[usize::from(byte)]));
    Ok(firsts.filter(|&total| total > 0).take(distinct).collect())
}
