//! The one door for allocations whose size a user controls.

use super::MEMORY_LOW;
use super::running::{is_idle, with_current};
use crate::error::{Error, ErrorKind, Result, ensure};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

/// The most axes that an array may have.
pub const MAX_RANK: usize = 63;
/// The most atoms that an array may have, and the longest axis of a dense one that is not empty.
pub const MAX_ATOMS: usize = (isize::MAX as usize) >> if usize::BITS < 64 { 1 } else { 15 };
/// Requests below this size skip the comparison with the limit; [`super::poll`] covers them.
const SMALL_REQUEST: usize = 1 << 16;

/// The bytes that the whole process uses, as far as the threads have reported them.
static IN_USE: AtomicIsize = AtomicIsize::new(0);
/// What the machine allows. All interpreters share that, whatever their own limits.
pub(super) static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// A thread's own count, which spares most allocations an atomic operation.
pub(super) struct Meter {
    pub allocated: Cell<isize>,
    pub peak: Cell<isize>,
    pub reported: Cell<isize>,
    /// How much of what is reported was for no interpreter.
    outside: Cell<isize>,
}

thread_local! {
    pub(super) static METER: Meter =
        const { Meter { allocated: Cell::new(0), peak: Cell::new(0), reported: Cell::new(0), outside: Cell::new(0) } };
}

/// Sets the limit to three quarters of what the machine and the process's caps allow.
pub(super) fn set_limit_from_system() {
    if LIMIT.load(Relaxed) == usize::MAX {
        LIMIT.store(super::system::memory() / 4 * 3, Relaxed);
    }
}

/// What an allocator calls with each change in the bytes that it has handed out.
#[cfg(any(feature = "allocator", target_family = "wasm"))]
#[inline(always)]
pub(super) fn count(change: isize) {
    /// How far a thread's count may drift from what it has reported.
    const REPORT_STEP: usize = 1 << 18;
    // SAFETY: the meter has no destructor, so it lasts as long as this thread.
    let meter = unsafe { &*METER.with(std::ptr::from_ref) };
    let allocated = meter.allocated.get() + change;
    meter.allocated.set(allocated);
    if change > 0 {
        meter.peak.set(meter.peak.get().max(allocated));
    }
    if allocated.abs_diff(meter.reported.get()) > REPORT_STEP {
        settle();
    }
}

/// Counts bytes to the interpreter that this thread is working for.
pub(super) fn charge(change: isize) {
    if is_idle() {
        METER.with(|meter| meter.outside.set(meter.outside.get().wrapping_add(change)));
    } else {
        with_current(|state| state.in_use.fetch_add(change, Relaxed));
    }
}

/// Counts bytes to the process and to the interpreter, and raises the alarm if they are too many.
pub(super) fn report(change: isize) {
    IN_USE.fetch_add(change, Relaxed);
    charge(change);
    if change > 0 && overdrawn(0).is_some() {
        with_current(|state| state.alarms.fetch_or(MEMORY_LOW, Relaxed));
    }
}

/// Reports what this thread has not yet.
#[cold]
pub(super) fn settle() {
    let change = unreported();
    if change != 0 {
        METER.with(|meter| meter.reported.set(meter.allocated.get()));
        report(change);
    }
}

fn unreported() -> isize {
    METER.with(|meter| meter.allocated.get().wrapping_sub(meter.reported.get()))
}

/// The bytes that this thread has allocated for no interpreter, less those that it has so freed.
pub(super) fn allocated_outside() -> isize {
    settle();
    METER.with(|meter| meter.outside.get())
}

/// The most bytes that the workspace may use.
pub fn limit() -> usize {
    LIMIT.load(Relaxed).min(with_current(|state| state.most_bytes.load(Relaxed)))
}

/// The bytes that the workspace uses. Without the `allocator` feature nothing is counted.
pub fn in_use() -> usize {
    with_current(|state| counted(&state.in_use))
}

fn counted(reported: &AtomicIsize) -> usize {
    usize::try_from(reported.load(Relaxed).saturating_add(unreported())).unwrap_or(0)
}

/// The bytes in use and the most allowed: of the interpreter, and of the process.
fn accounts() -> [(usize, usize); 2] {
    let own = with_current(|state| state.most_bytes.load(Relaxed));
    [(in_use(), own), (counted(&IN_USE), LIMIT.load(Relaxed))]
}

/// The account in which `bytes` more do not fit.
fn overdrawn(bytes: usize) -> Option<(usize, usize)> {
    accounts().into_iter().find(|(used, limit)| used.saturating_add(bytes) > *limit)
}

/// How many more bytes fit.
#[cfg(feature = "regex")]
pub fn room() -> usize {
    let [own, shared] = accounts().map(|(used, limit)| limit.saturating_sub(used));
    own.min(shared)
}

/// A count as a length. One that is negative, or wider than an address, passes every bound.
#[inline(always)]
pub fn length(count: impl TryInto<usize>) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}

/// An index as a place, out of bounds if it is negative or wider than an address. It costs nothing
/// where addresses have 64 bits.
#[inline(always)]
pub fn place(index: i64) -> usize {
    length(index.cast_unsigned())
}

/// Runs `work`, and gives the most bytes that this thread held for it at one time.
pub fn peak_of<R>(work: impl FnOnce() -> R) -> (R, usize) {
    let start = METER.with(|meter| meter.allocated.get());
    let outer_peak = METER.with(|meter| meter.peak.replace(start));
    let result = work();
    let peak = METER.with(|meter| meter.peak.replace(outer_peak.max(meter.peak.get())));
    (result, (peak - start).unsigned_abs())
}

/// Fails unless `bytes` more fit. Call it before work that allocates out of our sight.
pub fn check_room(bytes: usize) -> Result<()> {
    if overdrawn(bytes).is_none() { Ok(()) } else { Err(exhausted(bytes)) }
}

/// As [`check_room`], but a small need passes, so that a full workspace can still be cleared.
#[inline]
pub fn check_room_if_large(bytes: usize) -> Result<()> {
    if bytes < SMALL_REQUEST { Ok(()) } else { check_room(bytes) }
}

#[cold]
fn exhausted(bytes: usize) -> Error {
    let (used, limit) = overdrawn(bytes).unwrap_or_else(|| (in_use(), limit()));
    let (needed, used, limit) = (bytes >> 20, used >> 20, limit >> 20);
    ErrorKind::OutOfMemory
        .because(format!("{needed} MB more are needed, with {used} MB of {limit} MB in use"))
}

/// The number of atoms in an array of this shape, or a limit error.
#[inline]
pub fn atom_count(shape: &[usize]) -> Result<usize> {
    let rank = shape.len();
    ensure!(rank <= MAX_RANK, Limit, "an array has at most {MAX_RANK} axes, not {rank}");
    let count = shape.iter().fold(1usize, |count, &axis| count.saturating_mul(axis));
    ensure!(count <= MAX_ATOMS, Limit, "an array has at most {MAX_ATOMS} atoms");
    Ok(count)
}

/// An empty vector with room for `capacity` elements.
pub fn vec<T>(capacity: usize) -> Result<Vec<T>> {
    let bytes = capacity.saturating_mul(size_of::<T>());
    if bytes < SMALL_REQUEST {
        return Ok(Vec::with_capacity(capacity));
    }
    check_room(bytes)?;
    let mut vec = Vec::new();
    vec.try_reserve_exact(capacity).map_err(|_| exhausted(bytes))?;
    Ok(vec)
}

/// `count` copies of `value`.
pub fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut vec = vec(count)?;
    vec.resize(count, value);
    Ok(vec)
}

/// Collects an iterator of known length.
#[inline]
pub fn collect<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut vec = vec(values.len())?;
    vec.extend(values);
    Ok(vec)
}

/// Collects values that may each fail or take long, polling between them.
#[inline]
pub fn try_collect<T>(values: impl ExactSizeIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut vec = vec(values.len())?;
    for value in values {
        super::poll()?;
        vec.push(value?);
    }
    Ok(vec)
}

/// Makes room for `extra` more elements, growing geometrically.
#[inline]
pub fn reserve<T>(vec: &mut Vec<T>, extra: usize) -> Result<()> {
    if vec.capacity() - vec.len() >= extra { Ok(()) } else { grow(vec, extra) }
}

#[cold]
fn grow<T>(vec: &mut Vec<T>, extra: usize) -> Result<()> {
    let extra = extra.max(vec.len() / 2).max(8);
    let bytes = vec.len().saturating_add(extra).saturating_mul(size_of::<T>());
    check_room(bytes)?;
    vec.try_reserve_exact(extra).map_err(|_| exhausted(bytes))
}
