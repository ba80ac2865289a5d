//! The limits in WebAssembly, where no other thread can raise an alarm, and where the engine keeps
//! a second stack that the program can neither see nor grow. Whoever embeds it helps with both.

pub use super::memory::reserve;

use super::memory::count;
use crate::error::{Result, fail};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// Work on a block of this size takes long enough to be worth a look at the next poll.
const LARGE_BLOCK: usize = 1 << 16;

#[derive(Clone, Copy)]
pub struct Embedder {
    /// Called between polls, and may interrupt. Gives the number of polls until its next call.
    pub look: fn() -> u32,
    /// The bytes of Rust's stack that may be used before the first call of `extend_stack`.
    pub stack_allowance: usize,
    /// Calls the work with a further allowance, or not at all if there is no room.
    pub extend_stack: fn(&mut dyn FnMut(usize)),
}

thread_local! {
    static EMBEDDER: Cell<Option<Embedder>> = const { Cell::new(None) };
    static POLLS_LEFT: Cell<u32> = const { Cell::new(0) };
    /// Rust links a stack of one megabyte, of which some must be left for the last level.
    static ALLOWANCE: Cell<usize> = const { Cell::new(5 << 17) };
}

impl Embedder {
    /// Call this before the first interpreter is made.
    pub fn install(self) {
        EMBEDDER.set(Some(self));
        ALLOWANCE.set(self.stack_allowance);
    }
}

#[inline(always)]
pub(super) fn count_poll() {
    match POLLS_LEFT.get().checked_sub(1) {
        Some(left) => POLLS_LEFT.set(left),
        None => look(),
    }
}

#[cold]
#[inline(never)]
fn look() {
    POLLS_LEFT.set(EMBEDDER.get().map_or(u32::MAX, |embedder| (embedder.look)()));
}

pub(super) fn remaining_stack() -> Option<usize> {
    Some(ALLOWANCE.get())
}

pub(super) fn grow<R>(_: usize, work: impl FnOnce() -> Result<R>) -> Result<R> {
    let (mut work, mut outcome) = (Some(work), None);
    if let Some(embedder) = EMBEDDER.get() {
        (embedder.extend_stack)(&mut |allowance| {
            ALLOWANCE.set(allowance);
            outcome = work.take().map(|work| work());
        });
    }
    let Some(outcome) = outcome else { fail!(Stack, "the calls or the boxes nest too deeply") };
    outcome
}

/// Rust's own allocator, with the count that `7!:` and the memory limit read.
pub struct CountingAllocator;

#[inline(always)]
fn counted(block: *mut u8, change: isize) -> *mut u8 {
    if !block.is_null() {
        count(change);
    }
    if change >= LARGE_BLOCK as isize {
        POLLS_LEFT.set(0);
    }
    block
}

// SAFETY: every call goes to `System` unchanged, and counting does not allocate.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: our caller's promise is the one that `System` needs.
        counted(unsafe { System.alloc(layout) }, layout.size() as isize)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the block came from `System` with this layout.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block came from `System` with the old layout.
        counted(unsafe { System.realloc(block, old, size) }, size as isize - old.size() as isize)
    }
}
