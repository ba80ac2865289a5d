//! Large blocks that have been freed, kept for the next array of about their size.
//!
//! Fresh memory costs a page fault and a clearing for each page, which is more than most verbs
//! cost. Blocks are kept only while they do not raise the most memory that has been in use.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

const SMALLEST: usize = 1 << 20;
const ALIGNMENT: usize = 64;
const MOST_BLOCKS: usize = 12;
/// Beyond this, memory that is not in use goes back to the system.
const MOST_BYTES: usize = 1 << 29;
/// How far the kept blocks may raise the peak.
const ALLOWANCE: usize = 1 << 23;

unsafe extern "C" {
    /// Makes mimalloc return its free pages to the system now.
    fn mi_collect(force: bool);
}

struct Spare {
    /// Each block's address and size, oldest first.
    blocks: [(usize, usize); MOST_BLOCKS],
    count: usize,
    /// The bytes of large blocks that are in use, and the most that have been.
    in_use: usize,
    peak: usize,
    /// The bytes that mimalloc has been given back since it last returned its pages.
    uncollected: usize,
}

fn spare() -> MutexGuard<'static, Spare> {
    static SPARE: Mutex<Spare> = Mutex::new(Spare {
        blocks: [(0, 0); MOST_BLOCKS],
        count: 0,
        in_use: 0,
        peak: 0,
        uncollected: 0,
    });
    SPARE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size, ALIGNMENT).ok()
}

#[inline(always)]
pub fn is_large(layout: Layout) -> bool {
    layout.size() >= SMALLEST && layout.align() <= ALIGNMENT
}

/// The size of the block that serves a request: one of eight steps between powers of two.
pub fn block_size(size: usize) -> usize {
    size.next_multiple_of(1 << (size.ilog2() - 3))
}

impl Spare {
    fn take(&mut self, index: usize) -> (*mut u8, usize) {
        let (address, size) = self.blocks[index];
        self.blocks.copy_within(index + 1.., index);
        self.count -= 1;
        (std::ptr::with_exposed_provenance_mut(address), size)
    }

    /// Frees the oldest blocks until the rest fit.
    fn shrink(&mut self, blocks: usize, bytes: usize) {
        while self.count > blocks
            || self.blocks[..self.count].iter().map(|block| block.1).sum::<usize>() > bytes
        {
            if let (block, size) = self.take(0)
                && let Some(layout) = layout(size)
            {
                // SAFETY: mimalloc gave the block for this layout, and nothing uses it.
                unsafe { MiMalloc.dealloc(block, layout) };
                self.uncollected += size;
            }
        }
    }
}

/// A block for a large request; null if there is no memory.
#[inline(never)]
pub fn allocate(size: usize) -> *mut u8 {
    let (size, mut spare) = (block_size(size), spare());
    let mut block = match spare.blocks[..spare.count].iter().rposition(|block| block.1 == size) {
        Some(index) => spare.take(index).0,
        None => std::ptr::null_mut(),
    };
    let room = spare.peak.saturating_sub(spare.in_use.saturating_add(size)) + ALLOWANCE;
    for kept in [room, 0] {
        if let Some(layout) = layout(size).filter(|_| block.is_null()) {
            spare.shrink(MOST_BLOCKS, kept);
            // Collecting also drops the pages of small blocks, which are dear to get back.
            if spare.uncollected > 2 * kept.min(ALLOWANCE) {
                spare.uncollected = 0;
                // SAFETY: it has no preconditions.
                unsafe { mi_collect(true) };
            }
            // SAFETY: the size is not zero.
            block = unsafe { MiMalloc.alloc(layout) };
        }
    }
    spare.in_use += if block.is_null() { 0 } else { size };
    spare.peak = spare.peak.max(spare.in_use);
    block
}

/// Takes back a block.
///
/// # Safety
/// [`allocate`] gave it for this size, and nothing uses it any more.
#[inline(never)]
pub unsafe fn free(block: *mut u8, size: usize) {
    let (size, mut spare) = (block_size(size), spare());
    let last = spare.count;
    (spare.blocks[last], spare.count) = ((block.expose_provenance(), size), last + 1);
    spare.in_use -= size;
    spare.shrink(MOST_BLOCKS - 1, MOST_BYTES.min(super::memory::LIMIT.load(Relaxed) / 8));
}
