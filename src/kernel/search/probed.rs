//! A hash table for so few items that it stays in the cache. It is mostly empty and probed a slot
//! at a time, which needs no batches.

use super::classes::Groups;
use super::keys::{Hashes, Keys};
use super::{End, MISSING};
use crate::error::Result;
use crate::limits::memory;

/// The most items in such a table.
pub const MOST: usize = 1 << 13;
/// A slot has a number plus one in its low half, and some of the hash above that.
const TAG: u32 = !0 << 16;

pub struct Probed {
    slots: Vec<u32>,
    shift: u32,
    end: End,
}

impl Probed {
    fn empty(count: usize, end: End) -> Result<Self> {
        let length = (4 * count).next_power_of_two().max(64);
        Ok(Self { slots: memory::filled(0, length)?, shift: 64 - length.ilog2(), end })
    }

    /// The oldest number under a hash that `matches`, or else the slot for a new one.
    #[inline(always)]
    fn probe(
        &self,
        hash: u64,
        matches: impl Fn(u32) -> Result<bool>,
    ) -> Result<Result<u32, usize>> {
        let mut at = (hash >> self.shift) as usize;
        loop {
            match self.slots[at] {
                0 => return Ok(Err(at)),
                slot if (slot ^ hash as u32) & TAG == 0 && matches((slot & !TAG) - 1)? => {
                    return Ok(Ok((slot & !TAG) - 1));
                }
                _ => at = (at + 1) & (self.slots.len() - 1),
            }
        }
    }

    #[inline(always)]
    fn file(&mut self, at: usize, hash: u64, number: usize) {
        self.slots[at] = hash as u32 & TAG | (number as u32 + 1);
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
pub fn classify<K: Keys>(keys: &K) -> Result<Groups> {
    let (count, mut table) = (keys.count(), Probed::empty(keys.count(), End::First)?);
    let (mut of_item, mut firsts) = (memory::filled(0, count)?, memory::vec::<usize>(count)?);
    for (index, group) in of_item.iter_mut().enumerate() {
        let (hashes, matches) =
            (keys.hashes(index)?, |group| keys.matches(firsts[group as usize], keys, index));
        let own = table.probe(hashes.own, matches)?;
        *group = table.best::<K>(own.unwrap_or(MISSING), hashes, matches)?;
        if let (MISSING, Err(at)) = (*group, own) {
            table.file(at, hashes.own, firsts.len());
            *group = firsts.len() as u32;
            firsts.push(index);
        }
    }
    Ok(Groups { of_item, firsts })
}
