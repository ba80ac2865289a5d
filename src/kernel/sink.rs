//! Memory that is written from front to back, and so need not be cleared first.
//!
//! Invariant: a sink's first `written` slots are initialised.

use super::copy;
use crate::error::Result;
use std::mem::MaybeUninit;

/// A part of a new vector or of a [`Scratch`], written from front to back.
pub struct Sink<'a, T> {
    slots: &'a mut [MaybeUninit<T>],
    written: usize,
}

impl<'a, T> Sink<'a, T> {
    #[inline(always)]
    fn new(slots: &'a mut [MaybeUninit<T>]) -> Self {
        Self { slots, written: 0 }
    }

    /// Writes values until they or the room run out.
    #[inline(always)]
    pub fn extend(&mut self, values: impl IntoIterator<Item = T>) {
        let mut count = 0;
        for (slot, value) in self.slots[self.written..].iter_mut().zip(values) {
            slot.write(value);
            count += 1;
        }
        self.written += count;
    }

    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.slots[self.written].write(value);
        self.written += 1;
    }

    /// Writes `count` copies of a value. Short counts that vary cost no mispredicted branch.
    #[inline(always)]
    pub fn repeat(&mut self, value: &T, count: usize)
    where
        T: Clone,
    {
        match self.spare().first_chunk_mut::<8>() {
            Some(slots) if count <= 8 && !std::mem::needs_drop::<T>() => {
                slots.fill_with(|| MaybeUninit::new(value.clone()));
                self.written += count;
            }
            _ => self.extend((0..count).map(|_| value.clone())),
        }
    }

    /// Writes the first `count` of some values. A few are copied as a block of fixed size, whose
    /// excess the next write covers.
    #[inline(always)]
    pub fn extend_from_start(&mut self, values: &[T], count: usize)
    where
        T: Clone,
    {
        let is_copied = match size_of::<T>() {
            _ if std::mem::needs_drop::<T>() => false,
            1 => self.copy_block::<8>(values, count) || self.copy_block::<32>(values, count),
            _ => self.copy_block::<4>(values, count) || self.copy_block::<8>(values, count),
        };
        if !is_copied {
            self.extend_from_slice(&values[..count]);
        }
    }

    #[inline(always)]
    pub fn extend_from_slice(&mut self, values: &[T])
    where
        T: Clone,
    {
        if copy::would_stall(values.as_ptr(), self.spare().as_ptr().cast(), values.len()) {
            return self.extend_in_pieces(values);
        }
        self.extend(values.iter().cloned());
    }

    #[cold]
    fn extend_in_pieces(&mut self, values: &[T])
    where
        T: Clone,
    {
        for piece in values.chunks(copy::PIECE / size_of::<T>()) {
            self.extend(piece.iter().cloned());
        }
    }

    #[inline(always)]
    fn copy_block<const N: usize>(&mut self, values: &[T], count: usize) -> bool
    where
        T: Clone,
    {
        let blocks = self.spare().first_chunk_mut::<N>().zip(values.first_chunk::<N>());
        let Some((slots, values)) = blocks.filter(|_| count <= N) else { return false };
        slots.iter_mut().zip(values.clone()).for_each(|(slot, value)| _ = slot.write(value));
        self.written += count;
        true
    }

    /// Writes rows of `N` values, until they or the room run out.
    #[inline(always)]
    pub fn extend_rows<const N: usize>(&mut self, rows: impl Iterator<Item = [T; N]>) {
        let mut count = 0;
        for (slots, row) in self.spare().as_chunks_mut::<N>().0.iter_mut().zip(rows) {
            *slots = row.map(MaybeUninit::new);
            count += N;
        }
        self.written += count;
    }

    /// Writes an element of each slice in turn.
    #[inline(always)]
    pub fn extend_pairs(&mut self, firsts: &[T], seconds: &[T])
    where
        T: Clone,
    {
        self.extend_rows(firsts.iter().zip(seconds).map(|(a, b)| [a.clone(), b.clone()]));
    }

    /// The slots that are still to be written.
    #[inline(always)]
    pub fn spare(&mut self) -> &mut [MaybeUninit<T>] {
        &mut self.slots[self.written..]
    }

    /// Counts the first `count` spare slots as written.
    ///
    /// # Safety
    /// They must have been initialised.
    #[inline(always)]
    pub(in crate::kernel) unsafe fn advance(&mut self, count: usize) {
        self.written += count;
    }

    /// Writes the value for each index below `count`, and tells whether any came with a flag.
    #[inline(always)]
    pub fn write_flagged(&mut self, count: usize, mut at: impl FnMut(usize) -> (T, bool)) -> bool {
        let (slots, mut flagged, mut index) = (&mut self.slots[self.written..][..count], false, 0);
        while index < count {
            let (value, flag) = at(index);
            slots[index].write(value);
            flagged |= flag;
            index += 1;
        }
        self.written += count;
        flagged
    }

    /// As [`Sink::write_flagged`], from the last index to the first, with one more value after them.
    #[inline(always)]
    pub fn write_backwards(
        &mut self,
        count: usize,
        after: T,
        mut at: impl FnMut(usize) -> (T, bool),
    ) -> bool {
        let (slots, mut flagged) = (&mut self.slots[self.written..][..count + 1], false);
        slots[count].write(after);
        for index in (0..count).rev() {
            let (value, flag) = at(index);
            slots[index].write(value);
            flagged |= flag;
        }
        self.written += count + 1;
        flagged
    }

    /// The values written so far.
    #[inline(always)]
    pub fn values(&mut self) -> &mut [T] {
        // SAFETY: by the invariant.
        unsafe { std::slice::from_raw_parts_mut(self.slots.as_mut_ptr().cast(), self.written) }
    }
}

impl<T: Copy> Sink<'_, T> {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.written = 0;
    }

    /// Forgets all but the first values.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.written = self.written.min(len);
    }

    /// Writes `count` more values by cycling through the last `period`.
    pub fn cycle(&mut self, period: usize, count: usize) {
        let (start, end) = (self.written.checked_sub(period), self.written + count);
        let start = start.expect("the period is longer than what is written");
        // A call to copy memory would cost more than a few values do.
        while count <= 16 && self.written < end {
            self.slots[self.written] = self.slots[self.written - period];
            self.written += 1;
        }
        while self.written < end {
            let length = (self.written - start).min(end - self.written);
            self.slots.copy_within(start..start + length, self.written);
            self.written += length;
        }
    }
}

/// Lets `write` fill some slots, and gives its outcome and how many of the first are initialised.
#[inline(always)]
fn lend<T, R>(slots: &mut [MaybeUninit<T>], write: impl FnOnce(&mut Sink<T>) -> R) -> (R, usize) {
    let lent = std::ptr::from_ref(slots);
    let mut sink = Sink::new(slots);
    let outcome = write(&mut sink);
    // The count of a sink that was swapped in says nothing about these slots.
    assert!(std::ptr::eq(sink.slots, lent), "a kernel exchanged its sink for another");
    (outcome, sink.written)
}

/// Initialises all of `slots` through `write`, on this thread, or none of them if it fails.
#[inline(always)]
pub fn initialize<T>(
    slots: &mut [MaybeUninit<T>],
    write: impl FnOnce(&mut Sink<T>) -> Result<()>,
) -> Result<()> {
    let (outcome, written) = lend(slots, write);
    if outcome.is_err() {
        // SAFETY: `lend` vouches for these slots, and nothing will read them again.
        slots[..written].iter_mut().for_each(|slot| unsafe { slot.assume_init_drop() });
    }
    assert!(
        outcome.is_err() || written == slots.len(),
        "a kernel left part of its result unwritten"
    );
    outcome
}

/// Replaces the contents of a vector with up to `len` values, for which it has room.
#[inline(always)]
pub fn refill<T>(vec: &mut Vec<T>, len: usize, write: impl FnOnce(&mut Sink<T>)) {
    vec.clear();
    let ((), written) = lend(&mut vec.spare_capacity_mut()[..len], write);
    // SAFETY: `lend` vouches for that many of the vector's first slots.
    unsafe { vec.set_len(written) };
}

/// Room on the stack for a block of values, small enough that several stay in the first cache.
#[repr(align(64))]
pub struct Scratch(MaybeUninit<[u8; Scratch::BYTES]>);

impl Scratch {
    const BYTES: usize = 4096;

    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    pub const fn capacity<T>() -> usize {
        Self::BYTES / size_of::<T>()
    }

    #[inline(always)]
    pub fn sink<T: Copy>(&mut self) -> Sink<'_, T> {
        const { assert!(align_of::<T>() <= align_of::<Self>()) };
        let first = self.0.as_mut_ptr().cast();
        // SAFETY: the slots lie within the bytes, are aligned, and may be uninitialised.
        Sink::new(unsafe { std::slice::from_raw_parts_mut(first, Self::capacity::<T>()) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn swap_in_a_full_sink(sink: &mut Sink<u64>) {
        let mut other = Box::leak(Box::new(Scratch::new())).sink();
        other.repeat(&7, Scratch::capacity::<u64>());
        *sink = other;
    }

    #[test]
    #[should_panic = "exchanged its sink"]
    fn refill_does_not_trust_another_sink() {
        refill(&mut Vec::with_capacity(1), 1, swap_in_a_full_sink);
    }

    #[test]
    #[should_panic = "exchanged its sink"]
    fn initialize_does_not_trust_another_sink() {
        _ = initialize(&mut [MaybeUninit::uninit(); Scratch::capacity::<u64>()], |sink| {
            swap_in_a_full_sink(sink);
            Ok(())
        });
    }
}
