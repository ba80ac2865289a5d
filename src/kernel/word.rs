//! Atoms that are whole machine numbers, and so can index a table or be read as bytes.

use super::parallel;
use super::vector::vectorized;
use crate::error::Result;

/// The atoms that one core looks through at a time.
const RUN: usize = 1 << 17;

/// # Safety
/// The type has no padding, and equal values have equal bytes.
pub unsafe trait Word: Copy + Ord + Into<i64> + Send + Sync {}

// SAFETY: it is one byte, which is 0 or 1.
unsafe impl Word for bool {}
// SAFETY: every bit of an integer is part of its value.
unsafe impl Word for u8 {}
// SAFETY: every bit of an integer is part of its value.
unsafe impl Word for u16 {}
// SAFETY: every bit of an integer is part of its value.
unsafe impl Word for u32 {}
// SAFETY: every bit of an integer is part of its value.
unsafe impl Word for i64 {}

#[inline]
pub fn bytes_of<T: Word>(words: &[T]) -> &[u8] {
    // SAFETY: a `Word` has no padding, so every byte is initialised.
    unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), size_of_val(words)) }
}

/// The least and the greatest of some words.
#[derive(Clone, Copy)]
pub struct Extent {
    pub low: i64,
    pub high: i64,
}

impl Extent {
    /// The extent of at least one word.
    pub fn of<T: Word>(words: &[T]) -> Result<Self> {
        let of_run = |run: &[T]| {
            let widen = |(low, high): (T, T), &word| (low.min(word), high.max(word));
            let (low, high) = vectorized!(run.iter().fold((run[0], run[0]), widen));
            Self { low: low.into(), high: high.into() }
        };
        if words.len() <= RUN {
            return Ok(of_run(words));
        }
        let runs: Vec<_> = words.chunks(RUN).collect();
        let extents = parallel::build(runs.len(), 1, &|at, sink| {
            sink.push(of_run(runs[at.start]));
            Ok(())
        })?;
        let join = |a: Self, b: &Self| Self { low: a.low.min(b.low), high: a.high.max(b.high) };
        Ok(extents.iter().fold(extents[0], join))
    }

    pub fn span(self) -> u64 {
        self.high.abs_diff(self.low)
    }

    /// How far a word is above the least; more than the span if it is outside.
    #[inline(always)]
    pub fn offset(self, word: impl Word) -> u64 {
        word.into().wrapping_sub(self.low) as u64
    }
}
