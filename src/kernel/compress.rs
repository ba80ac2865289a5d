//! Keeps the elements that a mask marks.
//!
//! The mask is read 64 elements at a time, as the bits of a word. With AVX-512, bytes and words
//! are moved by its compress instructions; otherwise the set bits are visited one by one.

use super::parallel::Sink;
use super::vector::vectorized;

pub const WORD: usize = 64;

/// The number of marks.
pub fn count(mask: &[bool]) -> usize {
    if mask.len() < WORD {
        return mask.iter().filter(|&&marked| marked).count();
    }
    vectorized!({
        let (words, rest) = mask.as_chunks::<WORD>();
        let mut total = bits(rest).count_ones() as usize;
        for word in words {
            total += word.iter().fold(0, |sum, &marked| sum + u8::from(marked)) as usize;
        }
        total
    })
}

/// Up to 64 marks as bits, the first in the lowest.
#[inline(always)]
fn bits(mask: &[bool]) -> u64 {
    // The product gathers the low bit of each byte in the top byte.
    let pack = |bytes: &[bool; 8]| {
        u64::from_le_bytes(bytes.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56
    };
    let (groups, rest) = mask.as_chunks::<8>();
    let top = rest.iter().rfold(0, |word, &marked| word << 1 | u64::from(marked));
    groups.iter().rfold(top, |word, group| word << 8 | pack(group))
}

/// The positions of the marks among at most [`WORD`] elements.
#[inline(always)]
pub fn marks_in_word(mask: &[bool]) -> impl Iterator<Item = usize> {
    let mut word = bits(mask);
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}

/// Calls `visit` with the position of each mark.
#[inline(always)]
pub fn for_each_mark(mask: &[bool], mut visit: impl FnMut(usize)) {
    for (index, chunk) in mask.chunks(WORD).enumerate() {
        marks_in_word(chunk).for_each(|position| visit(index * WORD + position));
    }
}

/// Writes the marked values.
pub fn compress<T: Clone + 'static>(mask: &[bool], values: &[T], out: &mut Sink<T>) {
    let done = wide::compress(mask, values, out);
    for_each_mark(&mask[done..], |position| out.push(values[done + position].clone()));
}

/// Writes the positions of the marks, counting from `first`.
pub fn positions(mask: &[bool], first: usize, out: &mut Sink<i64>) {
    let done = wide::positions(mask, first, out);
    for_each_mark(&mask[done..], |position| out.push((first + done + position) as i64));
}

/// Finds the n-th mark of a mask quickly, so that its work can be split by the result's positions.
pub struct Marks<'a> {
    mask: &'a [bool],
    /// The number of marks up to the end of each block, the last excepted.
    totals: Vec<usize>,
    pub count: usize,
}

impl<'a> Marks<'a> {
    const BLOCK: usize = 2048;

    pub fn new(mask: &'a [bool]) -> Self {
        let (blocks, rest) = mask.as_chunks::<{ Marks::BLOCK }>();
        let mut total = 0;
        let running = blocks.iter().map(|block| {
            total += count(block);
            total
        });
        Self { mask, totals: running.collect(), count: total + count(rest) }
    }

    /// The part of the mask that holds just these marks.
    pub fn span(&self, marks: std::ops::Range<usize>) -> std::ops::Range<usize> {
        self.boundary(marks.start)..self.boundary(marks.end)
    }

    /// A position that has `marks` marks before it.
    fn boundary(&self, marks: usize) -> usize {
        if marks == self.count {
            return self.mask.len();
        }
        let block = self.totals.partition_point(|&total| total <= marks);
        let mut missing = marks - block.checked_sub(1).map_or(0, |before| self.totals[before]);
        let mut position = block * Self::BLOCK;
        while missing > 0 {
            missing -= usize::from(self.mask[position]);
            position += 1;
        }
        position
    }
}

/// Each function handles a prefix of the mask, perhaps empty, and gives its length.
#[cfg(target_arch = "x86_64")]
mod wide {
    use super::{Sink, WORD};
    use crate::kernel::cpu::{self, Level};
    use std::any::TypeId;
    use std::arch::x86_64::*;

    fn is_available() -> bool {
        cpu::level() == Level::Avx512 && is_x86_feature_detected!("avx512vbmi2")
    }

    pub fn compress<T: Clone + 'static>(mask: &[bool], values: &[T], out: &mut Sink<T>) -> usize {
        let plain =
            [TypeId::of::<bool>(), TypeId::of::<u8>(), TypeId::of::<i64>(), TypeId::of::<f64>()]
                .contains(&TypeId::of::<T>());
        if !plain || mask.len() < WORD || !is_available() {
            return 0;
        }
        let values = values[..mask.len()].as_ptr();
        // SAFETY: the instructions exist; there is a value for each element of the mask, and
        // these types have one or eight bytes and may be copied as bits.
        unsafe { pack(mask, out, |position| _mm512_loadu_si512(values.add(position).cast())) }
    }

    pub fn positions(mask: &[bool], first: usize, out: &mut Sink<i64>) -> usize {
        if mask.len() < WORD || !is_available() {
            return 0;
        }
        // SAFETY: the instructions exist, and any bits make an integer.
        unsafe {
            pack(mask, out, |position| {
                let start = _mm512_set1_epi64((first + position) as i64);
                _mm512_add_epi64(start, _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7))
            })
        }
    }

    /// # Safety
    /// The processor has the instructions, and `load` gives a vector of valid elements, of one or
    /// eight bytes, from a position on.
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
    unsafe fn pack<T>(mask: &[bool], out: &mut Sink<T>, load: impl Fn(usize) -> __m512i) -> usize {
        let slots = out.spare();
        let (mut read, mut written) = (0, 0);
        // Whole vectors are stored, so a word is taken only while there is room for all of it.
        while read + WORD <= mask.len() && written + WORD <= slots.len() {
            // SAFETY: the loop's condition keeps the load and the stores in bounds.
            unsafe {
                let marks = _mm512_loadu_si512(mask.as_ptr().add(read).cast());
                let word = _mm512_test_epi8_mask(marks, marks);
                let mut store = |vector, kept: u32| {
                    _mm512_storeu_si512(slots.as_mut_ptr().add(written).cast(), vector);
                    written += kept as usize;
                };
                if size_of::<T>() == 1 {
                    store(_mm512_maskz_compress_epi8(word, load(read)), word.count_ones());
                } else if word != 0 {
                    for (group, byte) in word.to_le_bytes().into_iter().enumerate() {
                        let kept = _mm512_maskz_compress_epi64(byte, load(read + 8 * group));
                        store(kept, byte.count_ones());
                    }
                }
            }
            read += WORD;
        }
        // SAFETY: each store began where the kept elements of the one before ended.
        unsafe { out.advance(written) };
        read
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod wide {
    use super::Sink;

    pub fn compress<T>(_: &[bool], _: &[T], _: &mut Sink<T>) -> usize {
        0
    }

    pub fn positions(_: &[bool], _: usize, _: &mut Sink<i64>) -> usize {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::parallel::{Writer, build};

    fn in_runs<T: Send>(marks: &Marks, write: &Writer<T>) -> Vec<T> {
        build(marks.count, 700, &|run, out| write(marks.span(run), out)).unwrap()
    }

    #[test]
    fn every_density_agrees_with_a_filter() {
        for (len, density) in
            [(0, 1), (63, 5), (64, 10), (5000, 0), (5000, 1), (9001, 6), (9001, 10)]
        {
            let mask: Vec<bool> = (0..len).map(|at: usize| at * at % 101 % 10 < density).collect();
            let expected: Vec<i64> = (0..len).filter(|&at| mask[at]).map(|at| at as i64).collect();
            let bytes: Vec<u8> = (0..len).map(|at| at as u8).collect();
            let marks = Marks::new(&mask);
            let found = in_runs(&marks, &|span, out| {
                positions(&mask[span.clone()], span.start, out);
                Ok(())
            });
            let kept = in_runs(&marks, &|span, out| {
                compress(&mask[span.clone()], &bytes[span], out);
                Ok(())
            });
            assert_eq!(found, expected);
            assert!(kept.into_iter().eq(expected.iter().map(|&at| at as u8)));
        }
    }
}
