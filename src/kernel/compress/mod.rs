//! Keeps the elements that a mask marks.
//!
//! The mask is read 64 elements at a time, as the bits of a word. Bytes and words are moved by
//! AVX-512's compress instructions, or by AVX2's shuffles with an order from a table. Otherwise the
//! set bits are visited one by one.

#[cfg_attr(not(target_arch = "x86_64"), path = "absent.rs")]
mod shuffles;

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
    let done = shuffles::compress(mask, values, out);
    for_each_mark(&mask[done..], |position| out.push(values[done + position].clone()));
}

/// Writes the positions of the marks, counting from `first`.
pub fn positions(mask: &[bool], first: usize, out: &mut Sink<i64>) {
    let done = shuffles::positions(mask, first, out);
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
