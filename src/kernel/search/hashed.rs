//! Searching and grouping through a hash table.
//!
//! Items go through in batches: their hashes are computed and their buckets prefetched, and only
//! then are the buckets read. A large table is filled by all cores, each taking the items whose
//! buckets lie in its own share.

use super::buckets::{Bucket, Layout, Walk};
use super::classes::Classifier;
use super::keys::{Hashes, Keys};
use super::{End, MISSING};
use crate::error::Result;
use crate::kernel::parallel;
use crate::kernel::vector::prefetch;
use crate::limits::{memory, poll};
use std::sync::Mutex;

const BATCH: usize = 64;
/// A table for fewer items than this is filled by one core.
const SHARED_FILL: usize = 1 << 16;
/// Every core hashes every item, so more shares than this gain nothing.
const MOST_SHARES: usize = 4;
/// The groups that a classifier first makes room for.
const FIRST_CAPACITY: usize = 1 << 12;
/// The first items of more groups than this are mostly out of the cache.
const CACHED_GROUPS: usize = 1 << 16;

pub struct Hashed {
    layout: Layout,
    buckets: Vec<Bucket>,
    end: End,
}

impl Hashed {
    fn empty(capacity: usize, numbers: usize, end: End) -> Result<Self> {
        let (layout, buckets) = Layout::allocate(capacity, numbers)?;
        Ok(Self { layout, buckets, end })
    }

    /// The positions of some items.
    pub fn new<K: Keys>(keys: &K, end: End) -> Result<Self> {
        let mut table = Self::empty(keys.count(), keys.count(), end)?;
        let overrun = fill(keys, table.layout, end, 0, &mut table.buckets)?;
        table.add_all(keys, &overrun)?;
        Ok(table)
    }

    /// The same as [`Hashed::new`], on all cores.
    pub fn shared<K: Keys + Sync>(keys: &K, end: End) -> Result<Self> {
        if keys.count() < SHARED_FILL || !parallel::is_available() {
            return Self::new(keys, end);
        }
        let mut table = Self::empty(keys.count(), keys.count(), end)?;
        let length = table.buckets.len().div_ceil(crate::kernel::cores::count().min(MOST_SHARES));
        let shares = (0..).step_by(length).zip(table.buckets.chunks_mut(length)).collect();
        let overruns = Mutex::new(Vec::new());
        parallel::for_each(shares, &|(first, share)| {
            let overrun = fill(keys, table.layout, end, first, share)?;
            overruns.lock().iter_mut().for_each(|overruns| overruns.extend(&overrun));
            Ok(())
        })?;
        table.add_all(keys, &overruns.into_inner().unwrap_or_default())?;
        Ok(table)
    }

    fn add_all<K: Keys>(&mut self, keys: &K, items: &[(u64, u32)]) -> Result<()> {
        items.iter().try_for_each(|&(hash, index)| {
            self.add(hash, index, |known| keys.identical(known as usize, index as usize)).map(drop)
        })
    }

    /// Files a number, unless one that is the `same` is there. Gives the one that is then filed.
    #[inline(always)]
    fn add(
        &mut self,
        hash: u64,
        number: u32,
        same: impl FnMut(u32) -> Result<bool>,
    ) -> Result<u32> {
        let at = match self.layout.walk(&self.buckets, self.layout.home(hash), hash, same)? {
            Walk::Found(known) => return Ok(known),
            Walk::Vacancy(at) => at,
            Walk::Overrun => {
                memory::reserve(&mut self.buckets, 1)?;
                self.buckets.push(Bucket::default());
                self.buckets.len() - 1
            }
        };
        self.layout.file(&mut self.buckets[at], hash, number);
        Ok(number)
    }

    /// The first or last number under these hashes that `matches`.
    #[inline(always)]
    fn best<K: Keys>(&self, hashes: Hashes, matches: impl Fn(u32) -> Result<bool>) -> Result<u32> {
        let walk = |hash| self.layout.walk(&self.buckets, self.layout.home(hash), hash, &matches);
        let number = |walk| if let Walk::Found(number) = walk { number } else { MISSING };
        let own = number(walk(hashes.own)?);
        if !K::TOLERANT || hashes.neighbour == hashes.own {
            return Ok(own);
        }
        Ok(self.end.better(own, number(walk(hashes.neighbour)?)))
    }

    /// The hashes of a batch of items, whose buckets are then on their way to the cache.
    #[inline(always)]
    fn prepare<K: Keys>(&self, keys: &K, start: usize, hashes: &mut [Hashes]) -> Result<()> {
        for (hashes, index) in hashes.iter_mut().zip(start..) {
            *hashes = keys.hashes(index)?;
            prefetch(&self.buckets[self.layout.home(hashes.own)]);
        }
        poll()
    }

    #[inline(always)]
    fn find_by<K: Keys>(
        &self,
        (needles, start): (&K, usize),
        found: &mut [u32],
        matches: impl Fn(u32, usize) -> Result<bool>,
    ) -> Result<()> {
        let mut hashes = [Hashes::default(); BATCH];
        for (found, start) in found.chunks_mut(BATCH).zip((start..).step_by(BATCH)) {
            self.prepare(needles, start, &mut hashes[..found.len()])?;
            for ((found, &hashes), index) in found.iter_mut().zip(&hashes).zip(start..) {
                *found = self.best::<K>(hashes, |number| matches(number, index))?;
            }
        }
        Ok(())
    }

    /// Writes the position in the table's own `keys` of each needle from `start` on.
    pub fn find<K: Keys>(
        &self,
        keys: &K,
        needles: &K,
        start: usize,
        found: &mut [u32],
    ) -> Result<()> {
        self.find_by((needles, start), found, |at, index| keys.matches(at as usize, needles, index))
    }
}

/// Files the items whose homes are in a share of the buckets, starting from the wanted end, so
/// that a walk meets the best match first. Gives the items that ran off the end of the share.
fn fill<K: Keys>(
    keys: &K,
    layout: Layout,
    end: End,
    first_bucket: usize,
    share: &mut [Bucket],
) -> Result<Vec<(u64, u32)>> {
    let (count, mut overrun, mut batch) = (keys.count(), Vec::new(), [(0, 0); 2 * BATCH]);
    let place = |hash| layout.home(hash).wrapping_sub(first_bucket);
    for start in (0..count).step_by(batch.len()) {
        poll()?;
        let mut taken = 0;
        for step in start..count.min(start + batch.len()) {
            let index = if end == End::First { step } else { count - 1 - step };
            let hash = keys.hashes(index)?.own;
            batch[taken % (2 * BATCH)] = (hash, index as u32);
            taken += usize::from(place(hash) < share.len());
        }
        batch[..taken].iter().for_each(|&(hash, _)| prefetch(&share[place(hash)]));
        for &(hash, index) in &batch[..taken] {
            let same = |known| keys.identical(known as usize, index as usize);
            match layout.walk(share, place(hash), hash, same)? {
                Walk::Found(_) => {}
                Walk::Vacancy(at) => layout.file(&mut share[at], hash, index),
                Walk::Overrun => {
                    memory::reserve(&mut overrun, 1)?;
                    overrun.push((hash, index));
                }
            }
        }
    }
    Ok(overrun)
}

/// Numbers the distinct items of a list. An item joins the first group whose first item it matches.
pub struct HashedClassifier<'a, K> {
    keys: &'a K,
    table: Hashed,
    capacity: usize,
}

impl<'a, K: Keys> HashedClassifier<'a, K> {
    pub fn new(keys: &'a K) -> Result<Self> {
        let capacity = keys.count().min(FIRST_CAPACITY);
        Ok(Self { keys, table: Hashed::empty(capacity, capacity, End::First)?, capacity })
    }

    /// Fetches the first items of the groups that a batch is likely to join, in loads that overlap.
    fn prefetch_groups(&self, firsts: &[usize], hashes: &[Hashes]) -> Result<()> {
        let (Hashed { layout, buckets, .. }, mut likely) = (&self.table, [0; BATCH]);
        for (likely, &Hashes { own, .. }) in likely.iter_mut().zip(hashes) {
            if let Walk::Found(group) = layout.walk(buckets, layout.home(own), own, |_| Ok(true))? {
                *likely = group as usize;
                prefetch(firsts.as_ptr().wrapping_add(*likely));
            }
        }
        likely.iter().for_each(|&group| self.keys.prefetch(firsts[group]));
        Ok(())
    }

    /// Moves to a larger table: one for every item, if nearly all so far have been distinct.
    #[cold]
    fn grow(&mut self, firsts: &mut Vec<usize>, seen: usize) -> Result<()> {
        let distinct = firsts.len() > FIRST_CAPACITY && firsts.len() > seen - seen / 32;
        let most = firsts.len() + self.keys.count() - seen;
        self.capacity = if distinct { most } else { most.min(4 * self.capacity) };
        self.table.buckets = Vec::new();
        self.table = Hashed::empty(self.capacity, self.capacity, End::First)?;
        for (group, &first) in firsts.iter().enumerate() {
            self.table.add(self.keys.hashes(first)?.own, group as u32, |_| Ok(false))?;
        }
        memory::reserve(firsts, self.capacity - firsts.len())
    }
}

impl<K: Keys> Classifier for HashedClassifier<'_, K> {
    fn most_groups(&self) -> usize {
        self.keys.count()
    }

    fn recognize(&self, firsts: &[usize], start: usize, groups: &mut [u32]) -> Result<()> {
        let matches = |group, index| self.keys.matches(firsts[group as usize], self.keys, index);
        self.table.find_by((self.keys, start), groups, matches)
    }

    fn admit(&mut self, firsts: &mut Vec<usize>, start: usize, groups: &mut [u32]) -> Result<()> {
        let (keys, mut hashes, mut has_repeats) = (self.keys, [Hashes::default(); BATCH], false);
        for (groups, start) in groups.chunks_mut(BATCH).zip((start..).step_by(BATCH)) {
            if firsts.len() + groups.len() > self.capacity {
                self.grow(firsts, start)?;
            }
            self.table.prepare(keys, start, &mut hashes[..groups.len()])?;
            if firsts.len() > CACHED_GROUPS && has_repeats {
                self.prefetch_groups(firsts, &hashes[..groups.len()])?;
            }
            let known = firsts.len();
            for ((group, &hashes), index) in groups.iter_mut().zip(&hashes).zip(start..) {
                let matches = |group| keys.matches(firsts[group as usize], keys, index);
                *group = MISSING;
                if K::TOLERANT && hashes.neighbour != hashes.own {
                    *group = self.table.best::<K>(hashes, matches)?;
                }
                if *group == MISSING {
                    *group = self.table.add(hashes.own, firsts.len() as u32, matches)?;
                }
                if *group as usize == firsts.len() {
                    firsts.push(index);
                }
            }
            has_repeats = firsts.len() - known < BATCH - BATCH / 8;
        }
        Ok(())
    }
}
