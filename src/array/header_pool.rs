//! Memory for the headers of arrays. Each thread keeps some freed blocks of each small size, since
//! loops over small arrays free and allocate the same sizes over and over.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr;

/// Sizes are rounded up to a multiple of this.
const GRAIN: usize = 16;
const SIZES: usize = 72;
/// The most bytes in the blocks of one size.
const MOST_KEPT: usize = 1 << 15;

/// A list of free blocks, each of which starts with the address of the next.
struct FreeList {
    first: Cell<*mut u8>,
    len: Cell<usize>,
}

thread_local! {
    static FREE: [FreeList; SIZES] =
        const { [const { FreeList { first: Cell::new(ptr::null_mut()), len: Cell::new(0) } }; SIZES] };
}

/// The work stays outside `with`, which is inlined only around a small closure.
#[inline(always)]
fn free_list<'a>(bytes: usize) -> Option<&'a FreeList> {
    // SAFETY: the lists have no destructor, so they last as long as the thread that they never leave.
    unsafe { &*FREE.with(ptr::from_ref) }.get(bytes.div_ceil(GRAIN))
}

#[inline(always)]
fn layout(bytes: usize) -> Layout {
    Layout::from_size_align(bytes.max(1).next_multiple_of(GRAIN), 8).expect("a header is small")
}

/// A block of at least `bytes` bytes, and never less than a word.
#[inline(always)]
pub fn allocate(bytes: usize) -> *mut u8 {
    if let Some(list) = free_list(bytes).filter(|list| list.len.get() > 0) {
        list.len.set(list.len.get() - 1);
        // SAFETY: the list is not empty, and its blocks start with a link.
        return list.first.replace(unsafe { list.first.get().cast::<*mut u8>().read() });
    }
    allocate_afresh(bytes)
}

#[inline(never)]
fn allocate_afresh(bytes: usize) -> *mut u8 {
    // SAFETY: the size is not zero.
    let block = unsafe { alloc::alloc(layout(bytes)) };
    if block.is_null() { alloc::handle_alloc_error(layout(bytes)) } else { block }
}

/// Frees a block.
///
/// # Safety
/// [`allocate`] gave it for this size, and nothing uses it any more.
#[inline(always)]
pub unsafe fn free(block: *mut u8, bytes: usize) {
    match free_list(bytes) {
        Some(list) if list.len.get() * bytes < MOST_KEPT => {
            list.len.set(list.len.get() + 1);
            // SAFETY: the block is ours now, and is aligned and long enough for a link.
            unsafe { block.cast::<*mut u8>().write(list.first.replace(block)) };
        }
        // SAFETY: the block was allocated with the layout for this size.
        _ => unsafe { alloc::dealloc(block, layout(bytes)) },
    }
}
