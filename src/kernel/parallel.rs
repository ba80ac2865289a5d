//! Builds a large vector on all cores, without first clearing it.
//!
//! The caller fixes the length of the runs, so a result never depends on the number of cores.

use super::cores;
pub use super::sink::{Sink, initialize};
use crate::error::Result;
use crate::limits::{memory, poll};
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::{Mutex, OnceLock};

/// Writes the elements for a run of positions.
pub type Writer<'a, T> = dyn Fn(Range<usize>, &mut Sink<T>) -> Result<()> + Sync + 'a;

/// Whether there are other cores to use.
pub fn is_available() -> bool {
    cores::count() > 1
}

/// Calls `work` on each task, on all cores if there are several of both.
///
/// This thread works too, so nothing waits for another to wake. Each thread starts in a part of
/// its own, which keeps them off each other's pages, and then takes whatever tasks are left.
pub fn for_each<I: Send>(tasks: Vec<I>, work: &(dyn Fn(I) -> Result<()> + Sync)) -> Result<()> {
    if tasks.len() <= 1 || !is_available() {
        return tasks.into_iter().try_for_each(|task| poll().and_then(|()| work(task)));
    }
    let tasks: Vec<_> = tasks.into_iter().map(|task| Mutex::new(Some(task))).collect();
    share(tasks.len(), &|index| {
        let task = tasks[index].try_lock().ok().and_then(|mut task| task.take());
        task.map_or(Ok(()), |task| poll().and_then(|()| work(task)))
    })
}

/// Has each thread that takes part call `attempt` with every index below `count`, until one fails.
fn share(count: usize, attempt: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
    let (threads, failure) = (cores::count().min(count), OnceLock::new());
    let work_from = |thread: usize| {
        let first = thread * count / threads;
        let mut indices = (first..count).chain(0..first).take_while(|_| failure.get().is_none());
        if let Err(error) = indices.try_for_each(attempt) {
            failure.get_or_init(|| error);
        }
    };
    cores::with_helpers(threads, &work_from);
    failure.into_inner().map_or(Ok(()), Err)
}

/// A vector of `len` elements. `write` gets each run of `run` positions, and must fill it.
pub fn build<T: Send>(len: usize, run: usize, write: &Writer<T>) -> Result<Vec<T>> {
    let mut vec = memory::vec(len)?;
    let slots = &mut vec.spare_capacity_mut()[..len];
    let fill = |(index, slots): (usize, &mut [MaybeUninit<T>])| {
        let positions = index * run..index * run + slots.len();
        initialize(slots, |sink| write(positions, sink))
    };
    if len <= run {
        fill((0, slots))?;
    } else {
        for_each(slots.chunks_mut(run).enumerate().collect(), &fill)?;
    }
    // SAFETY: the runs cover the first `len` slots, and each was checked to be written.
    unsafe { vec.set_len(len) };
    Ok(vec)
}

/// Does two pieces of work: at once, if they are `large` and there is another core.
pub fn join<A: Send, B: Send>(
    large: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if large && is_available() { cores::join(first, second) } else { (first(), second()) }
}
