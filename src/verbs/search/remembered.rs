//! Programs keep a list as a dictionary or a set: they look for one item at a time, and append.
//! Once the scans of a list have cost what a hash table would, it gets one, which grows with it.

use super::fingerprint::{Compound, is_inexact};
use super::items::byte_rows;
use crate::array::{Array, Type};
use crate::error::Result;
use crate::kernel::search::keys::{Keys, hash_bytes};
use crate::limits::memory;
use crate::number::Tolerance;
use crate::verbs::equality::same_boxes;
use hashbrown::HashTable;
use std::cell::RefCell;

/// A table outlives its list until another takes its place, so there are few, and none is huge.
const LISTS: usize = 4;
const MOST_ITEMS: usize = 1 << 21;

#[derive(Default)]
struct Memory {
    identity: u64,
    /// The items that scans have passed.
    scanned: usize,
    /// Set by an inexact item, or a lack of room.
    is_ruled_out: bool,
    /// The high half of the hash of each distinct item, and its first position.
    table: HashTable<(u32, u32)>,
    /// How many items are in the table.
    entered: usize,
}

thread_local! {
    /// The most recent first.
    static MEMORIES: RefCell<[Memory; LISTS]> = RefCell::default();
}

/// Drops this thread's tables, whose lists another thread may change.
pub fn forget_lists() {
    MEMORIES.take();
}

/// How many times a list is scanned before it gets a table; none if it is not worth one.
#[inline(always)]
pub fn scans_for_a_table(haystack: &Array) -> Option<usize> {
    let (fewest_items, scans) = match (haystack.ty(), haystack.rank()) {
        (Type::Integer, 1) => (256, 64),
        (Type::Integer | Type::Char | Type::Boolean, 2..) | (Type::Boxed, _) => (24, 12),
        _ => return None,
    };
    (fewest_items..=MOST_ITEMS).contains(&haystack.tally()).then_some(scans)
}

/// The first position of one item of the haystack's type, by its table or else by `scan`.
pub fn position(
    haystack: &Array,
    needle: &Array,
    scans: usize,
    scan: impl FnOnce() -> Result<Option<usize>>,
) -> Result<Option<usize>> {
    let Some((identity, is_unchanged)) = haystack.remember() else { return scan() };
    MEMORIES.with_borrow_mut(|memories| {
        let place = memories.iter().position(|memory| memory.identity == identity);
        if place != Some(0) {
            memories[..=place.unwrap_or(LISTS - 1)].rotate_right(1);
        }
        let (memory, count) = (&mut memories[0], haystack.tally());
        if place.is_none() || !is_unchanged {
            *memory = Memory { identity, ..Memory::default() };
        }
        let is_paid_for = memory.entered > 0 || memory.scanned / scans >= count;
        if is_paid_for && !is_inexact(needle)? && memory.catches_up(haystack)? {
            return memory.find(haystack, needle, 0, hash(needle, haystack.item_len(), 0)?);
        }
        let found = scan()?;
        memory.scanned = memory.scanned.saturating_add(found.unwrap_or(count));
        Ok(found)
    })
}

fn hash(array: &Array, width: usize, index: usize) -> Result<u32> {
    let whole = match array.ty() {
        Type::Boxed => Compound { array, width, tolerance: None, codes: &[] }.hashes(index)?.own,
        _ => hash_bytes(0, byte_rows(array, width).row(index)),
    };
    Ok((whole >> 32) as u32)
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Memory {
    /// Enters the items that are new, and says whether all are exact.
    fn catches_up(&mut self, haystack: &Array) -> Result<bool> {
        let (count, width) = (haystack.tally(), haystack.item_len());
        if self.entered == count || self.is_ruled_out {
            return Ok(self.entered == count);
        }
        let is_full = self.table.capacity() < self.table.len() + count - self.entered;
        if is_inexact(&haystack.items(self.entered..count))?
            || is_full && memory::check_room(32 * count).is_err()
        {
            self.is_ruled_out = true;
            return Ok(false);
        }
        while self.entered < count {
            let hash = hash(haystack, width, self.entered)?;
            if self.find(haystack, haystack, self.entered, hash)?.is_none() {
                self.table
                    .insert_unique(spread(hash), (hash, self.entered as u32), |it| spread(it.0));
            }
            self.entered += 1;
        }
        Ok(true)
    }

    fn find(
        &self,
        haystack: &Array,
        needles: &Array,
        index: usize,
        hash: u32,
    ) -> Result<Option<usize>> {
        let width = haystack.item_len();
        for &(_, at) in self.table.iter_hash(spread(hash)).filter(|entry| entry.0 == hash) {
            let at = at as usize;
            let is_same = match (haystack.contents(), needles.contents()) {
                (Some(a), Some(b)) => same_boxes(
                    &a[at * width..][..width],
                    &b[index * width..][..width],
                    Tolerance::EXACT,
                )?,
                _ => byte_rows(haystack, width).row(at) == byte_rows(needles, width).row(index),
            };
            if is_same {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }
}
