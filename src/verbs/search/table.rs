//! Chooses the table for an array's items, and reads answers out of it.

use super::fingerprint::is_inexact;
use super::items::{Items, Kind, Numbering, with_keys, with_word};
use crate::array::{Array, Element, Type, joined, product};
use crate::error::{Result, ensure};
use crate::kernel::parallel::{self, Sink};
use crate::kernel::search::direct::Direct;
use crate::kernel::search::hashed::Hashed;
use crate::kernel::search::keys::Keys;
use crate::kernel::search::probed::{self, Probed};
use crate::kernel::search::{End, MISSING};
use crate::kernel::vector::vectorized;
use crate::kernel::word::Extent;
use crate::limits::memory;
use crate::number::Tolerance;
use std::ops::Range;

/// The needles that are looked up before their answers are written.
const BLOCK: usize = 1024;
/// The needles that one core takes at a time.
const RUN: usize = 1 << 15;
/// A direct table may have this many slots for each item.
const SLOTS_PER_ITEM: u64 = 4;
/// When the haystack has this many items for each needle, the table is made of the needles.
const LOPSIDED: usize = 8;

/// What a search says of each needle.
pub trait Answer: Element + Copy + Send + Sync {
    /// The answer for a position among `count` items, or for none if it is `count` or more.
    fn new(position: usize, count: usize) -> Self;
}

impl Answer for i64 {
    #[inline(always)]
    fn new(position: usize, count: usize) -> Self {
        position.min(count) as i64
    }
}

impl Answer for bool {
    #[inline(always)]
    fn new(position: usize, count: usize) -> Self {
        position < count
    }
}

/// The range of the items, if they are words and a direct table would not be too large for a job
/// of `size` items.
pub fn direct_extent(y: &Array, size: usize) -> Result<Option<Extent>> {
    ensure!(y.tally() < MISSING as usize, Limit, "a search is among fewer than {MISSING} items");
    let is_small = |extent: &Extent| extent.span() < 256 + SLOTS_PER_ITEM * size as u64;
    Ok(match y.ty() {
        _ if y.item_len() != 1 => None,
        Type::Boolean => Some(Extent { low: 0, high: 1 }),
        Type::Char => Some(Extent { low: 0, high: 255 }),
        ty => with_word!(ty, T => {
            // A wide range usually shows early.
            let words = y.data::<T>();
            let may_be_small = words.len() <= BLOCK / 16 || is_small(&Extent::of(&words[..BLOCK / 64])?);
            may_be_small.then(|| Extent::of(words)).transpose()?.filter(is_small)
        }, _ => None),
    })
}

/// The positions of the items of a haystack that has atoms.
pub struct Table {
    count: usize,
    numbering: Numbering,
    method: Method,
}

enum Method {
    Direct(Direct),
    Hashed(Hashes, Kind, Items),
}

enum Hashes {
    Few(Probed),
    Many(Hashed),
}

impl Hashes {
    fn find<K: Keys>(&self, keys: &K, needles: &K, start: usize, found: &mut [u32]) -> Result<()> {
        match self {
            Self::Few(table) => table.find(keys, needles, start, found),
            Self::Many(table) => table.find(keys, needles, start, found),
        }
    }
}

/// Writes the positions of the needles from some index on.
type Finder<'a> = dyn Fn(usize, &mut [u32]) -> Result<()> + 'a;
type SharedFinder<'a> = dyn Fn(usize, &mut [u32]) -> Result<()> + Sync + 'a;

impl Table {
    pub fn new(
        haystack: &Array,
        needles: Option<&Array>,
        end: End,
        tolerance: Tolerance,
    ) -> Result<Self> {
        let numbering = Numbering::of(haystack)?;
        let items = numbering.apply(haystack)?;
        let count = items.tally();
        let size = count + needles.map_or(BLOCK, |needles| needles.len().min(16 * RUN));
        let direct = match direct_extent(&items, size)? {
            Some(extent) => with_word!(items.ty(),
                T => Some(Direct::new(items.data::<T>(), extent, end)?), _ => None),
            None => None,
        };
        let method = match direct {
            Some(direct) => Method::Direct(direct),
            None => {
                let kind = Kind::of(&items, needles, tolerance)?;
                let items = Items::new(items, kind)?;
                let keys = &items;
                let table = match count <= probed::MOST {
                    true => with_keys!(kind, [keys] => Probed::new(keys, end), Probed::new(keys, end)).map(Hashes::Few),
                    false => with_keys!(kind, [keys] => Hashed::shared(keys, end), Hashed::new(keys, end)).map(Hashes::Many),
                };
                Method::Hashed(table?, kind, items)
            }
        };
        Ok(Self { count, numbering, method })
    }

    /// Whether needles that the table was not made for hash as its items do.
    pub fn can_find(&self, needles: &Array) -> Result<bool> {
        let is_exact = matches!(self.method, Method::Hashed(_, Kind::Compound(_, None), _));
        Ok(!(is_exact && is_inexact(needles)?))
    }

    /// The answers for needles of the haystack's type, whose cells have the shape of its items.
    pub fn find<A: Answer>(&self, needles: &Array, frame: &[usize]) -> Result<Array> {
        let count = self.count;
        if let (Method::Direct(table), Some(bytes)) = (&self.method, needles.as_slice::<u8>())
            && bytes.len() >= BLOCK / 2
            && bytes.len() == product(frame)
        {
            return byte_answers::<A>(table, count, bytes)
                .map(|answers| Array::new(frame, answers));
        }
        self.with_finder(needles, &|find| shared_answers::<A>(frame, count, find), &|find| {
            answers::<A>(frame, count, find)
        })
    }

    fn with_finder(
        &self,
        needles: &Array,
        shared: &dyn Fn(&SharedFinder) -> Result<Array>,
        alone: &dyn Fn(&Finder) -> Result<Array>,
    ) -> Result<Array> {
        let needles = self.numbering.apply(needles)?;
        match &self.method {
            Method::Direct(table) => with_word!(needles.ty(), T => {
                let words = needles.data::<T>();
                shared(&|start, found| {
                    table.find(&words[start..], found);
                    Ok(())
                })
            }, _ => unreachable!("only words have direct tables")),
            Method::Hashed(table, kind, keys) => {
                let needles = &Items::new(needles, *kind)?;
                with_keys!(*kind, [keys, needles] =>
                    shared(&|start, found| table.find(keys, needles, start, found)),
                    alone(&|start, found| table.find(keys, needles, start, found)))
            }
        }
    }
}

fn answers<A: Answer>(frame: &[usize], count: usize, find: &Finder) -> Result<Array> {
    let answer = |&position: &u32| A::new(position as usize, count);
    let (needles, mut few) = (product(frame), [0; 16]);
    if let Some(positions) = few.get_mut(..needles) {
        find(0, positions)?;
        return Array::collect(frame, positions.iter().map(answer));
    }
    Array::written(frame, &mut |out| write_answers::<A>(0..needles, count, find, out))
}

fn write_answers<A: Answer>(
    needles: Range<usize>,
    count: usize,
    find: &Finder,
    out: &mut Sink<A>,
) -> Result<()> {
    let mut positions = [0; BLOCK];
    for start in needles.clone().step_by(BLOCK) {
        let positions = &mut positions[..BLOCK.min(needles.end - start)];
        find(start, positions)?;
        vectorized!(out.extend(positions.iter().map(move |&at| A::new(at as usize, count))));
    }
    Ok(())
}

fn shared_answers<A: Answer>(frame: &[usize], count: usize, find: &SharedFinder) -> Result<Array> {
    if product(frame) <= BLOCK {
        return answers::<A>(frame, count, find);
    }
    parallel::build(product(frame), RUN, &|run, out| write_answers::<A>(run, count, find, out))
        .map(|answers| Array::new(frame, answers))
}

/// Many bytes are looked up in one step, in a table of the answer for each.
fn byte_answers<A: Answer>(table: &Direct, count: usize, bytes: &[u8]) -> Result<Vec<A>> {
    let mut positions = [0; 256];
    table.find(&std::array::from_fn::<u8, 256, _>(|byte| byte as u8), &mut positions);
    let answers = positions.map(|position| A::new(position as usize, count));
    parallel::build(bytes.len(), 4 * RUN, &|range, sink| {
        sink.extend(bytes[range].iter().map(|&byte| answers[usize::from(byte)]));
        Ok(())
    })
}

/// Searches a haystack for needles of its type, through a table that is used once.
pub fn search<A: Answer>(
    haystack: &Array,
    needles: &Array,
    frame: &[usize],
    end: End,
    tolerance: Tolerance,
) -> Result<Array> {
    let (count, needle_count) = (haystack.tally(), product(frame));
    if count < BLOCK.max(needle_count.saturating_mul(LOPSIDED))
        || count >= MISSING as usize
        || !Kind::of(haystack, Some(needles), tolerance)?.is_exact()
    {
        return Table::new(haystack, Some(needles), end, tolerance)?.find::<A>(needles, frame);
    }
    // Each item of the haystack is looked up among the needles, and reports to the first it equals.
    let cells = needles.reshaped(&joined(&[needle_count], haystack.item_shape()))?;
    let table = Table::new(&cells, Some(haystack), End::First, tolerance)?;
    let leaders = table.find::<i64>(&cells, &[needle_count])?;
    let report = |find: &Finder| {
        let (mut best, mut positions) = (memory::filled(count, needle_count + 1)?, [0; BLOCK]);
        let blocks = count.div_ceil(BLOCK);
        for step in 0..blocks {
            let start = BLOCK * if end == End::First { blocks - 1 - step } else { step };
            let positions = &mut positions[..BLOCK.min(count - start)];
            find(start, positions)?;
            let note = |(at, &needle)| best[needle_count.min(needle as usize)] = start + at;
            match end {
                End::First => positions.iter().enumerate().rev().for_each(note),
                End::Last => positions.iter().enumerate().for_each(note),
            }
        }
        let answer = |&leader: &i64| A::new(best[leader as usize], count);
        Array::collect(frame, leaders.data().iter().map(answer))
    };
    table.with_finder(haystack, &|find| report(find), &report)
}
