//! `x I. y`: binary search in a sorted array.
//!
//! The search takes the same steps for every needle, so a batch of needles goes through in step,
//! without branches, and their loads overlap. A few bounds are each compared with all the needles.

use super::frame_of;
use super::items::with_word;
use crate::array::{Array, Element, Type, product, shape_text};
use crate::error::{Result, ensure, fail};
use crate::kernel::parallel;
use crate::kernel::vector::vectorized;
use crate::limits::memory;
use crate::verbs::sort::compare_runs;
use std::cmp::Ordering;

const BATCH: usize = 16;
const FEW_BOUNDS: usize = 16;
/// The needles whose places stay in the cache while a few bounds go by.
const BLOCK: usize = 512;
/// The needles that one core takes at a time.
const RUN: usize = 1 << 14;

/// `x I. y`
pub fn interval_index(x: &Array, y: &Array) -> Result<Array> {
    let item = x.item_shape();
    ensure!(
        y.rank() >= item.len(),
        Rank,
        "items of rank {} cannot place {}",
        item.len(),
        y.description()
    );
    let Some(frame) = frame_of(x, y) else {
        fail!(Length, "items of shape {} cannot place {}", shape_text(item), y.description());
    };
    if x.is_empty() || y.is_empty() {
        return Array::fills(Type::Integer, frame);
    }
    let Some(ty) = x.ty().common(y.ty()) else {
        fail!(Domain, "{} and {} atoms cannot be put in order", x.ty(), y.ty());
    };
    let (x, y, width) = (&x.cast(ty)?, &y.cast(ty)?, x.item_len());
    let descends = compare_runs((x, 0), (x, x.len() - width), width)?.is_gt();
    match ty {
        _ if width > 1 => {}
        Type::Float => return place_atoms::<f64>(x, y, frame, descends),
        _ => with_word!(ty, T => return place_atoms::<T>(x, y, frame, descends), _ => {}),
    }
    let before = if descends { Ordering::Greater } else { Ordering::Less };
    let place = |needle: usize| {
        let mut place = 0;
        for step in steps(x.tally()) {
            let order = compare_runs((x, (place + step - 1) * width), (y, needle * width), width)?;
            place += if order == before { step } else { 0 };
        }
        Ok(place as i64)
    };
    Ok(Array::new(frame, memory::try_collect((0..product(frame)).map(place))?))
}

/// How far each probe of a search among `count` items may move on.
#[inline(always)]
fn steps(count: usize) -> impl Iterator<Item = usize> {
    (0..=count.ilog2()).map(move |halvings| (count >> halvings).div_ceil(2))
}

fn place_atoms<T: Element + Copy + PartialOrd + Sync>(
    x: &Array,
    y: &Array,
    frame: &[usize],
    descends: bool,
) -> Result<Array> {
    let (bounds, needles) = (x.data::<T>(), y.data::<T>());
    // Written with negations, so that `_.` goes last.
    let passes = |bound: T, needle: T| {
        let stops = if descends { bound <= needle } else { bound >= needle };
        !stops
    };
    let advance = |place: usize, step: usize, needle: T| {
        std::hint::select_unpredictable(
            passes(bounds[place + step - 1], needle),
            place + step,
            place,
        )
    };
    let place =
        |&needle: &T| steps(bounds.len()).fold(0, |at, step| advance(at, step, needle)) as i64;
    if needles.len() < BATCH {
        return Array::collect(frame, needles.iter().map(place));
    }
    if bounds.len() <= FEW_BOUNDS && !descends && bounds.is_sorted() {
        return count_passed(bounds, needles).map(|places| Array::new(frame, places));
    }
    let places = parallel::build(needles.len(), RUN, &|range, sink| {
        let (batches, rest) = needles[range].as_chunks::<BATCH>();
        for batch in batches {
            let mut places = [0; BATCH];
            for step in steps(bounds.len()) {
                places
                    .iter_mut()
                    .zip(batch)
                    .for_each(|(at, &needle)| *at = advance(*at, step, needle));
            }
            sink.extend(places.map(|place| place as i64));
        }
        sink.extend(rest.iter().map(place));
        Ok(())
    })?;
    Ok(Array::new(frame, places))
}

/// How many of some ascending bounds each needle passes.
fn count_passed<T: Copy + PartialOrd + Sync>(bounds: &[T], needles: &[T]) -> Result<Vec<i64>> {
    parallel::build(needles.len(), RUN, &|range, sink| {
        sink.repeat(&(bounds.len() as i64), range.len());
        for (places, block) in sink.values().chunks_mut(BLOCK).zip(needles[range].chunks(BLOCK)) {
            bounds.iter().for_each(|&bound| vectorized!(step_back(places, block, bound)));
        }
        Ok(())
    })
}

#[inline(always)]
fn step_back<T: Copy + PartialOrd>(places: &mut [i64], needles: &[T], bound: T) {
    places.iter_mut().zip(needles).for_each(|(at, &needle)| *at -= i64::from(bound >= needle));
}
