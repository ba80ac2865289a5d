//! Compression by x86-64's vectors. Each function handles a prefix of the mask, perhaps empty, and
//! gives its length. Whole vectors are stored, so a word of the mask is taken only while there is
//! room for all of it.

use super::{Sink, WORD};
use crate::kernel::cpu::{self, Level};
use std::any::TypeId;
use std::arch::x86_64::*;

/// For each set of marks, the places of the marked elements, which are `PARTS` places wide.
const fn orders<const SETS: usize, const PARTS: usize>() -> [[u8; 8]; SETS] {
    let (mut orders, mut set) = ([[0; 8]; SETS], 0);
    while set < SETS {
        let (mut place, mut kept) = (0, 0);
        while place < 8 {
            orders[set][kept] = place as u8;
            kept += set >> (place / PARTS) & 1;
            place += 1;
        }
        set += 1;
    }
    orders
}

static BYTE_ORDERS: [[u8; 8]; 256] = orders::<256, 1>();
static WORD_ORDERS: [[u8; 8]; 16] = orders::<16, 2>();

fn can_compress() -> bool {
    cpu::level() == Level::Avx512 && is_x86_feature_detected!("avx512vbmi2")
}

pub fn compress<T: Clone + 'static>(mask: &[bool], values: &[T], out: &mut Sink<T>) -> usize {
    let plain =
        [TypeId::of::<bool>(), TypeId::of::<u8>(), TypeId::of::<i64>(), TypeId::of::<f64>()];
    if !plain.contains(&TypeId::of::<T>()) || mask.len() < WORD || cpu::level() == Level::Plain {
        return 0;
    }
    let values = values[..mask.len()].as_ptr();
    // SAFETY: the instructions exist; there is a value for each element of the mask, and these
    // types have one or eight bytes and may be copied as bits.
    unsafe {
        if can_compress() {
            pack(mask, out, |at| _mm512_loadu_si512(values.add(at).cast()))
        } else if size_of::<T>() == 1 {
            shuffle(mask, out, |at| _mm256_castsi128_si256(_mm_loadl_epi64(values.add(at).cast())))
        } else {
            shuffle(mask, out, |at| _mm256_loadu_si256(values.add(at).cast()))
        }
    }
}

pub fn positions(mask: &[bool], first: usize, out: &mut Sink<i64>) -> usize {
    if mask.len() < WORD || cpu::level() == Level::Plain {
        return 0;
    }
    // SAFETY: the instructions exist, and any bits make an integer.
    unsafe {
        if can_compress() {
            return pack(mask, out, |at| {
                let start = _mm512_set1_epi64((first + at) as i64);
                _mm512_add_epi64(start, _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7))
            });
        }
        shuffle(mask, out, |at| {
            _mm256_add_epi64(
                _mm256_set1_epi64x((first + at) as i64),
                _mm256_setr_epi64x(0, 1, 2, 3),
            )
        })
    }
}

/// # Safety
/// The processor has the instructions, and `load` gives eight valid elements of a byte, or four of
/// a word, from a position on.
#[target_feature(enable = "avx2,popcnt")]
unsafe fn shuffle<T>(mask: &[bool], out: &mut Sink<T>, load: impl Fn(usize) -> __m256i) -> usize {
    let slots = out.spare();
    let (mut read, mut written) = (0, 0);
    while read + WORD / 2 <= mask.len() && written + WORD / 2 <= slots.len() {
        // SAFETY: the loop's condition keeps the loads and the stores in bounds.
        unsafe {
            let marks = _mm256_loadu_si256(mask.as_ptr().add(read).cast());
            let word = _mm256_movemask_epi8(_mm256_slli_epi16::<7>(marks)) as u32;
            let group = if size_of::<T>() == 1 { 8 } else { 4 };
            for first in (0..WORD / 2).step_by(group).take_while(|_| word != 0) {
                let set = (word >> first) as usize % (1 << group);
                let (values, to) = (load(read + first), slots.as_mut_ptr().add(written));
                if size_of::<T>() == 1 {
                    let order = _mm_loadl_epi64(BYTE_ORDERS[set].as_ptr().cast());
                    _mm_storel_epi64(
                        to.cast(),
                        _mm_shuffle_epi8(_mm256_castsi256_si128(values), order),
                    );
                } else {
                    let order =
                        _mm256_cvtepu8_epi32(_mm_loadl_epi64(WORD_ORDERS[set].as_ptr().cast()));
                    _mm256_storeu_si256(to.cast(), _mm256_permutevar8x32_epi32(values, order));
                }
                written += set.count_ones() as usize;
            }
        }
        read += WORD / 2;
    }
    // SAFETY: each store began where the kept elements of the one before ended.
    unsafe { out.advance(written) };
    read
}

/// # Safety
/// The processor has the instructions, and `load` gives a vector of valid elements, of one or eight
/// bytes, from a position on.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
unsafe fn pack<T>(mask: &[bool], out: &mut Sink<T>, load: impl Fn(usize) -> __m512i) -> usize {
    let slots = out.spare();
    let (mut read, mut written) = (0, 0);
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
