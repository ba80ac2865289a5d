//! Orders a few atoms with hardly a branch: each one's place is the number of keys before it.

use super::{Direction, Ordered};
use crate::kernel::vector::vectorized;

/// The most atoms that are ordered this way.
pub const SHORT: usize = 32;

/// Calls `take` with each row of `width` atoms, at most [`SHORT`], and its grade.
#[inline(always)]
pub fn grade_each<T: Ordered>(
    atoms: &[T],
    width: usize,
    direction: Direction,
    mut take: impl FnMut(&[T], &[u8]),
) {
    let mut grade = [0; SHORT];
    match width {
        2 => return grade_each_exactly::<T, 2>(atoms, direction, take),
        3 => return grade_each_exactly::<T, 3>(atoms, direction, take),
        4 => return grade_each_exactly::<T, 4>(atoms, direction, take),
        5 => return grade_each_exactly::<T, 5>(atoms, direction, take),
        _ => {}
    }
    let mut keys = [0; SHORT];
    for row in atoms.chunks_exact(width) {
        keys.iter_mut().zip(row).for_each(|(key, atom)| *key = direction.turn(atom.key()));
        grade_keys(&keys, width, &mut grade);
        take(row, &grade[..width]);
    }
}

/// For rows so short that their keys stay in registers.
#[inline(always)]
fn grade_each_exactly<T: Ordered, const N: usize>(
    atoms: &[T],
    direction: Direction,
    mut take: impl FnMut(&[T], &[u8]),
) {
    for row in atoms.as_chunks::<N>().0 {
        let (keys, mut grade) = (row.map(|atom| direction.turn(atom.key())), [0; N]);
        for index in 0..N {
            let is_before = |&other: &usize| (keys[other], other) < (keys[index], index);
            grade[(0..N).filter(is_before).count() % N] = index as u8;
        }
        take(row, &grade);
    }
}

#[inline(never)]
fn grade_keys(keys: &[u64; SHORT], width: usize, grade: &mut [u8; SHORT]) {
    vectorized!(match width {
        ..=8 => grade_padded::<8>(keys, width, grade),
        9..=16 => grade_padded::<16>(keys, width, grade),
        _ => grade_padded::<SHORT>(keys, width, grade),
    })
}

/// Compares half words: the leading bits in which the keys differ, and then the index. Insertion
/// mends what the lost bits would have decided, which is seldom anything.
#[inline(always)]
fn grade_padded<const N: usize>(keys: &[u64; SHORT], width: usize, grade: &mut [u8; SHORT]) {
    const INDEX_BITS: u32 = SHORT.ilog2();
    let (least, most) =
        keys[..width].iter().fold((u64::MAX, 0), |(a, b), &key| (key.min(a), key.max(b)));
    let lost = (u64::BITS - (most - least).leading_zeros()).saturating_sub(31 - INDEX_BITS);
    let mut halves = [0i32; N];
    for (index, (half, key)) in halves.iter_mut().zip(keys).enumerate() {
        *half = ((key.wrapping_sub(least) >> lost << INDEX_BITS) | index as u64) as i32;
    }
    // Eight at a time, or the compiler makes vectors of the inner loop instead.
    let mut places = [0u32; N];
    for (places, own) in places.as_chunks_mut::<8>().0.iter_mut().zip(halves.as_chunks::<8>().0) {
        let mut counts = [0; 8];
        for &other in &halves[..width] {
            counts.iter_mut().zip(own).for_each(|(count, &half)| *count += u32::from(other < half));
        }
        *places = counts;
    }
    for (index, &place) in places[..width].iter().enumerate() {
        grade[place as usize % SHORT] = index as u8;
    }
    let key_at = |grade: &[u8; SHORT], place: usize| keys[usize::from(grade[place]) % SHORT];
    for mut place in (1..width).filter(|_| lost > 0) {
        while place > 0 && key_at(grade, place) < key_at(grade, place - 1) {
            grade.swap(place, place - 1);
            place -= 1;
        }
    }
}
