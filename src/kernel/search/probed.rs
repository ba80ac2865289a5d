//! A hash table for so few items that it stays in the cache. It is mostly empty and probed a slot
//! at a time, which needs no batches.

use super::classes::{Groups, Wanted};
use super::keys::{Hashes, Keys};
use super::{End, MISSING};
use crate::error::Result;
use crate::limits::memory;

/// The most items in such a table.
pub const MOST: usize = 1 << 13;

pub struct Probed {
    /// Each has a number plus one in its low bits, and some of the hash in those to spare.
    slots: Vec<u16>,
    tag: u16,
    shift: u32,
    end: End,
}

impl Probed {
    fn empty(count: usize, end: End) -> Result<Self> {
        // A probe that meets another item costs a wrong guess at a branch.
        let length = (8 * count).next_power_of_two().max(64);
        let tag = !(u16::MAX >> (count.max(1) as u16).leading_zeros());
        Ok(Self { slots: memory::filled(0, length)?, tag, shift: 64 - length.ilog2(), end })
    }

    /// The oldest number under a hash that `matches`, or else the slot for a new one.
    #[inline(always)]
    fn probe(
        &self,
        hash: u64,
        matches: impl Fn(u32) -> Result<bool>,
    ) -> Result<Result<u32, usize>> {
        let (mut at, last) = ((hash >> self.shift) as usize, self.slots.len().checked_sub(1));
        let last = last.expect("a table has slots");
        loop {
            at &= last;
            match self.slots[at] {
                0 => return Ok(Err(at)),
                slot if (slot ^ hash as u16) & self.tag == 0
                    && matches(u32::from(slot & !self.tag) - 1)? =>
                {
                    return Ok(Ok(u32::from(slot & !self.tag) - 1));
                }
                _ => at += 1,
            }
        }
    }

    #[inline(always)]
    fn file(&mut self, at: usize, hash: u64, number: usize) {
        self.slots[at] = hash as u16 & self.tag | (number as u16 + 1);
    }

    /// The first or last number that `matches`, given the one under the item's own hash.
    #[inline(always)]
    fn best<K: Keys>(
        &self,
        own: u32,
        hashes: Hashes,
        matches: impl Fn(u32) -> Result<bool>,
    ) -> Result<u32> {
        if !K::TOLERANT || hashes.neighbour == hashes.own {
            return Ok(own);
        }
        Ok(self.end.better(own, self.probe(hashes.neighbour, matches)?.unwrap_or(MISSING)))
    }

    /// The positions of some items.
    pub fn new<K: Keys>(keys: &K, end: End) -> Result<Self> {
        let (count, mut table) = (keys.count(), Self::empty(keys.count(), end)?);
        for step in 0..count {
            let index = if end == End::First { step } else { count - 1 - step };
            let hash = keys.hashes(index)?.own;
            if let Err(at) = table.probe(hash, |known| keys.identical(known as usize, index))? {
                table.file(at, hash, index);
            }
        }
        Ok(table)
    }

    /// Writes the position in the table's own `keys` of each needle from `start` on.
    pub fn find<K: Keys>(
        &self,
        keys: &K,
        needles: &K,
        start: usize,
        found: &mut [u32],
    ) -> Result<()> {
        for (found, index) in found.iter_mut().zip(start..) {
            let (hashes, matches) =
                (needles.hashes(index)?, |at| keys.matches(at as usize, needles, index));
            *found = self.best::<K>(
                self.probe(hashes.own, matches)?.unwrap_or(MISSING),
                hashes,
                matches,
            )?;
        }
        crate::limits::poll()
    }
}

/// An item joins the first group whose first item it matches.
pub fn classify<K: Keys>(keys: &K, wanted: Wanted) -> Result<Groups> {
    let (count, mut table) = (keys.count(), Probed::empty(keys.count(), End::First)?);
    let (mut firsts, mut groups) = (vec![0; count], 0);
    let mut of_item = vec![0; if wanted == Wanted::Everything { count } else { 0 }];
    for index in 0..count {
        let (hashes, matches) = (keys.hashes(index)?, |at| keys.matches(at as usize, keys, index));
        let own = table.probe(hashes.own, matches)?;
        match (table.best::<K>(own.unwrap_or(MISSING), hashes, matches)?, own) {
            (MISSING, Err(at)) => {
                table.file(at, hashes.own, index);
                of_item.get_mut(index).into_iter().for_each(|group| *group = groups as u32);
                (firsts[groups], groups) = (index, groups + 1);
            }
            (first, _) if index < of_item.len() => of_item[index] = of_item[first as usize],
            _ => {}
        }
    }
    firsts.truncate(groups);
    Ok(Groups { of_item, firsts })
}
