//! Sorts and grades by one count of each value. It is for integers that stay in the cache, and have
//! fewer values than twice their number.

use super::Direction;
use crate::kernel::word::Extent;

const MOST: usize = 1 << 13;

pub struct Counted<'a> {
    keys: &'a [i64],
    /// The first value in the wanted order, and the step to the next.
    first: i64,
    step: i64,
    counts: Vec<u32>,
}

impl<'a> Counted<'a> {
    pub fn new(keys: &'a [i64], direction: Direction) -> Option<Self> {
        let is_small = |extent: &Extent| extent.span() < 2 * keys.len() as u64;
        (1..=MOST).contains(&keys.len()).then_some(())?;
        // A wide range usually shows at once.
        Extent::of(&keys[..keys.len().min(4)]).ok().filter(is_small)?;
        let extent = Extent::of(keys).ok().filter(is_small)?;
        let (first, step) =
            if direction == Direction::Up { (extent.low, 1) } else { (extent.high, -1) };
        let mut counts = vec![0; extent.span() as usize + 1];
        keys.iter().for_each(|key| counts[key.abs_diff(first) as usize] += 1);
        Some(Self { keys, first, step, counts })
    }

    pub fn sorted(self) -> Vec<i64> {
        let mut sorted = Vec::with_capacity(self.keys.len());
        for (&count, place) in self.counts.iter().zip(0..) {
            sorted.extend(std::iter::repeat_n(self.first + self.step * place, count as usize));
        }
        sorted
    }

    pub fn grade(self) -> Vec<i64> {
        let (mut starts, mut total, mut indices) = (self.counts, 0, vec![0; self.keys.len()]);
        starts.iter_mut().for_each(|start| total += std::mem::replace(start, total));
        for (key, index) in self.keys.iter().zip(0..) {
            let next = &mut starts[key.abs_diff(self.first) as usize];
            indices[*next as usize] = index;
            *next += 1;
        }
        indices
    }
}
