//! The passes of a sort that go over all the words, shared among the cores: finding their bounds,
//! counting them by bin, and dealing them into buckets.

use crate::error::Result;
use crate::kernel::parallel;
use crate::kernel::vector::{prefetch, vectorized};
use crate::limits::memory;
use std::ops::Range;

/// Up to this many words are left to one core.
const ALONE: usize = 1 << 16;
const MOST_SHARES: usize = 16;
/// The words that are read from a source at a time.
const BLOCK: usize = 512;
/// How far beyond a word that is dealt the cache is made ready.
const AHEAD: usize = 16;

/// Words that are computed as they are read.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub len: usize,
    /// Writes the words from some position on.
    pub read: &'a (dyn Fn(usize, &mut [u64]) + Sync),
}

/// The least and the greatest of some words.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: u64,
    pub high: u64,
}

impl Bounds {
    const NONE: Self = Self { low: u64::MAX, high: 0 };

    pub fn of(words: &[u64]) -> Self {
        vectorized!(words.iter().fold(Self::NONE, |all, &low| all.join(Self { low, high: low })))
    }

    #[inline(always)]
    fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The bits needed for a word's distance from the least.
    pub fn bits(self) -> u32 {
        u64::BITS - (self.high - self.low).leading_zeros()
    }
}

/// For each core's share of a source, how many of its words are in each bin.
pub struct Counts(pub Vec<Vec<u32>>);

impl Counts {
    pub fn bins(&self) -> usize {
        self.0[0].len()
    }

    #[inline]
    pub fn total(&self, bin: usize) -> usize {
        self.0.iter().map(|counts| counts[bin] as usize).sum()
    }
}

impl Source<'_> {
    fn shares(self) -> Vec<Range<usize>> {
        let many = self.len > ALONE && parallel::is_available();
        let cores = if many { crate::kernel::cores::count().min(MOST_SHARES) } else { 1 };
        let length = self.len.div_ceil(cores).clamp(1, u32::MAX as usize);
        (0..self.len).step_by(length).map(|start| start..self.len.min(start + length)).collect()
    }

    fn for_shares<R: Send>(self, work: &(dyn Fn(Range<usize>) -> R + Sync)) -> Result<Vec<R>> {
        let shares = self.shares();
        parallel::build(shares.len(), 1, &|at, sink| {
            sink.push(work(shares[at.start].clone()));
            Ok(())
        })
    }

    #[inline(always)]
    fn each_block(self, range: Range<usize>, mut take: impl FnMut(usize, &[u64])) {
        let mut block = [0; BLOCK];
        for start in range.clone().step_by(BLOCK) {
            let words = &mut block[..BLOCK.min(range.end - start)];
            (self.read)(start, words);
            take(start, words);
        }
    }

    pub fn bounds(self) -> Result<Bounds> {
        let of_share = |share| {
            let mut bounds = Bounds::NONE;
            self.each_block(share, |_, words| bounds = bounds.join(Bounds::of(words)));
            bounds
        };
        if self.len <= ALONE {
            return Ok(of_share(0..self.len));
        }
        Ok(self.for_shares(&of_share)?.into_iter().fold(Bounds::NONE, Bounds::join))
    }

    pub fn count(self, bins: usize, bin: impl Fn(u64) -> usize + Sync + Copy) -> Result<Counts> {
        let counts = self.for_shares(&|share| {
            let (mut counts, bin) = (vec![0; bins], bin);
            self.each_block(share, |_, words| {
                words.iter().for_each(|&word| counts[bin(word)] += 1)
            });
            counts
        });
        counts.map(Counts)
    }

    /// A value for each word and its position: bucket by bucket, and within a bucket in order.
    pub fn deal<T: Send>(
        self,
        sizes: &Counts,
        bucket: impl Fn(u64) -> usize + Sync + Copy,
        value: impl Fn(u64, usize) -> T + Sync,
    ) -> Result<Vec<T>> {
        let mut values = memory::vec(self.len)?;
        let mut rest = &mut values.spare_capacity_mut()[..self.len];
        let with_places = |share| (share, Vec::with_capacity(sizes.bins()));
        let mut tasks: Vec<_> = self.shares().into_iter().map(with_places).collect();
        for bucket in 0..sizes.bins() {
            for ((_, places), sizes) in tasks.iter_mut().zip(&sizes.0) {
                let place = rest.split_off_mut(..sizes[bucket] as usize);
                places.push(place.unwrap_or_default().iter_mut());
            }
        }
        assert!(rest.is_empty(), "the buckets do not cover the words");
        parallel::for_each(tasks, &|(share, mut places)| {
            let (places, bucket) = (&mut places[..], bucket);
            self.each_block(share, |start, words| {
                for (at, &word) in (start..).zip(words) {
                    if let Some(place) = places[bucket(word)].next() {
                        prefetch(
                            std::ptr::from_mut(place.write(value(word, at))).wrapping_add(AHEAD),
                        );
                    }
                }
            });
            assert!(places.iter().all(|place| place.len() == 0), "the source has changed");
            Ok(())
        })?;
        // SAFETY: the places cover the first `len` slots, and each was checked to be written.
        unsafe { values.set_len(self.len) };
        Ok(values)
    }
}
