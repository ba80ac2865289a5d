//! Recursion that ends in a stack error, on any thread.
//!
//! The thread's own stack is used while it lasts, then segments from the heap up to a limit.

#[cfg(target_family = "wasm")]
use super::wasm as platform;
use super::{memory, system};
use crate::error::{Result, ensure};
#[cfg(any(unix, windows))]
use stacker as platform;
use std::cell::Cell;

/// Unoptimised frames are several times as large.
const SCALE: usize = if cfg!(debug_assertions) { 4 } else { 1 };
/// In WebAssembly the embedder sizes the segments, leaves the margin and says when to stop.
const IS_WASM: bool = cfg!(target_family = "wasm");
/// What code between two checks may use.
const RED_ZONE: usize = if IS_WASM { 0 } else { SCALE << 18 };
const SEGMENT: usize = if IS_WASM { 0 } else { SCALE << 24 };
const MAX_SEGMENTS: usize = if IS_WASM { 1 << 12 } else { 8 };

thread_local! {
    /// The address below which the current stack is too low. The highest address means unknown.
    static FLOOR: Cell<usize> = const { Cell::new(usize::MAX) };
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

/// Whether one more level fits on the current stack.
#[inline(always)]
pub fn has_room() -> bool {
    stack_address() > FLOOR.get()
}

/// The address that machine code must keep the stack above.
#[cfg(all(feature = "native", target_arch = "x86_64"))]
#[inline(always)]
pub fn floor() -> usize {
    FLOOR.get()
}

/// Runs one level of a recursion whose depth a user controls.
#[inline(always)]
pub fn deeper<R>(work: impl FnOnce() -> Result<R>) -> Result<R> {
    if has_room() { work() } else { with_more_room(work) }
}

fn find_floor() {
    let remaining = platform::remaining_stack().unwrap_or(0);
    FLOOR.set(stack_address().saturating_sub(remaining).saturating_add(RED_ZONE));
}

/// Restores the outer stack's limits, after a panic too.
struct Segment {
    outer_floor: usize,
}

impl Drop for Segment {
    fn drop(&mut self) {
        FLOOR.set(self.outer_floor);
        SEGMENTS.set(SEGMENTS.get() - 1);
        memory::report(-(SEGMENT as isize));
    }
}

#[cold]
#[inline(never)]
fn with_more_room<R>(work: impl FnOnce() -> Result<R>) -> Result<R> {
    if FLOOR.get() == usize::MAX {
        find_floor();
        if has_room() {
            return work();
        }
    }
    let segments = SEGMENTS.get() + 1;
    let fits = segments <= MAX_SEGMENTS
        && memory::check_room(SEGMENT).is_ok()
        && system::can_map(SEGMENT + RED_ZONE);
    ensure!(fits, Stack, "the calls or the boxes nest too deeply");
    SEGMENTS.set(segments);
    // The allocator does not see a segment, but the system's cap does.
    memory::report(SEGMENT as isize);
    let _segment = Segment { outer_floor: FLOOR.get() };
    platform::grow(SEGMENT, || {
        find_floor();
        work()
    })
}
