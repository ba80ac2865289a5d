//! Freeing an array with its last reference.

use super::{Array, Header, Place};
use crate::array::{Type, header_pool, with_type};
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr;

impl Drop for Array {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(header) = self.header() {
            header.references.set(header.references.get() - 1);
            if header.references.get() == 0 {
                // SAFETY: that was the last reference.
                unsafe { release(self.address()) };
            }
        }
    }
}

/// Boxes nested deeper than this are freed later, so that dropping never overflows the stack.
const DEEPEST_DROP: usize = 32;

thread_local! {
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static POSTPONED: RefCell<ManuallyDrop<Vec<*mut Header>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// Frees a block.
///
/// # Safety
/// It is a live header to which nothing refers any more.
#[inline(never)]
unsafe fn release(header: *mut Header) {
    // SAFETY: the header is live and ours alone, and records the size of its block.
    unsafe {
        match (*header).place {
            Place::Embedded if (*header).ty.is_plain() => {
                header_pool::free(header.cast(), (*header).block_bytes as usize)
            }
            _ => release_with_atoms(header),
        }
    }
}

/// Drops the last boxes of a small array for as long as that cannot lead to more boxes, and says
/// whether none is left.
///
/// # Safety
/// As for [`release`], and the header has boxes embedded in it.
#[inline(always)]
unsafe fn drop_shallow_boxes(header: *mut Header) -> bool {
    // SAFETY: the boxes are ours, and each is taken out of `len` before it is dropped.
    unsafe {
        while let Some(last) = (*header).len.checked_sub(1) {
            let contents = (*header).atoms.cast::<Array>().add(last);
            let is_shared = (*contents).header().is_some_and(|it| it.references.get() > 1);
            if !is_shared && matches!((*contents).ty(), Type::Boxed | Type::Sparse) {
                return false;
            }
            (*header).len = last;
            contents.drop_in_place();
        }
        true
    }
}

/// # Safety
/// As for [`release`].
#[inline(never)]
unsafe fn release_with_atoms(header: *mut Header) {
    // SAFETY: this header and each postponed one is live and ours alone, and is freed just once.
    unsafe {
        if (*header).ty != Type::Boxed {
            return free(header);
        }
        if (*header).place == Place::Embedded && drop_shallow_boxes(header) {
            return header_pool::free(header.cast(), (*header).block_bytes as usize);
        }
        let depth = DROP_DEPTH.get();
        if depth == DEEPEST_DROP {
            return POSTPONED.with_borrow_mut(|postponed| postponed.push(header));
        }
        DROP_DEPTH.set(depth + 1);
        free(header);
        while depth == 0
            && let Some(next) = POSTPONED.with_borrow_mut(|postponed| postponed.pop())
        {
            free(next);
        }
        DROP_DEPTH.set(depth);
    }
}

/// # Safety
/// As for [`release`].
#[inline(always)]
unsafe fn free(address: *mut Header) {
    // SAFETY: the header is ours alone. Its type and place say what it owns, which for a view is one
    // reference to its owner.
    unsafe {
        let header = &mut *address;
        match header.place {
            Place::Embedded => with_type!(header.ty, T => {
                ptr::slice_from_raw_parts_mut(header.atoms.cast::<T>(), header.len).drop_in_place()
            }),
            Place::Vector => with_type!(header.ty, T => drop(header.take_vector::<T>())),
            Place::View => drop(Array::from_header(
                header.ty,
                ptr::with_exposed_provenance_mut(header.backing),
            )),
        }
        header_pool::free(address.cast(), header.block_bytes as usize);
    }
}
