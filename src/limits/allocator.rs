//! mimalloc, with a count of the bytes in use.

use super::memory::count;
use super::spare;
use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

unsafe extern "C" {
    /// Aligns to a word, and is quicker than the call that takes an alignment.
    fn mi_malloc(size: usize) -> *mut u8;
}

#[inline]
fn counted(block: *mut u8, change: isize) -> *mut u8 {
    if !block.is_null() {
        count(change);
    }
    block
}

// SAFETY: a block goes back to where its layout says that it came from, and counting does not
// allocate.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = match spare::is_large(layout) {
            true => spare::allocate(layout.size()),
            // SAFETY: the call takes any size, and a word's alignment is enough here.
            false if layout.align() <= size_of::<usize>() => unsafe { mi_malloc(layout.size()) },
            // SAFETY: our caller's promise about the layout is the one that mimalloc needs.
            false => unsafe { MiMalloc.alloc(layout) },
        };
        counted(block, layout.size() as isize)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        match spare::is_large(layout) {
            // SAFETY: a block with a large layout came from `spare`, and the caller is done with it.
            true => unsafe { spare::free(block, layout.size()) },
            // SAFETY: any other block came from mimalloc, and the caller is done with it.
            false => unsafe { MiMalloc.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the size, rounded up to this alignment, fits an `isize`.
        let new = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        let change = size as isize - old.size() as isize;
        match (spare::is_large(old), spare::is_large(new)) {
            // SAFETY: the block came from mimalloc with the old layout.
            (false, false) => counted(unsafe { MiMalloc.realloc(block, old, size) }, change),
            (true, true) if spare::block_size(old.size()) == spare::block_size(size) => {
                counted(block, change)
            }
            // SAFETY: the size is not zero, and the two blocks are apart and both hold what is copied.
            _ => unsafe {
                let moved = self.alloc(new);
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(old.size()));
                    self.dealloc(block, old);
                }
                moved
            },
        }
    }
}
