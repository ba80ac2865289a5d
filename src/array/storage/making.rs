//! New arrays, from a vector, an iterator or a function that writes the atoms.

use super::{Array, allocate, product};
use crate::array::Element;
use crate::error::Result;
use crate::kernel::parallel::{self, Sink};
use crate::limits::memory;
use std::slice;

/// Atoms up to this many bytes share the header's allocation.
pub(super) const EMBEDDED_BYTES: usize = 1024;
/// Up to this many bytes, atoms are written one by one.
const FEW_BYTES: usize = 128;

impl Array {
    /// Puts the `len` atoms of a small array in one allocation with its header.
    #[inline(always)]
    pub(super) fn embedded<T: Element>(
        shape: &[usize],
        len: usize,
        mut at: impl FnMut(usize) -> T,
    ) -> Self {
        let header = allocate(T::TYPE, shape, len * size_of::<T>());
        // SAFETY: the block has room for `len` atoms, and `len` is set only once they are there.
        unsafe {
            let first = (*header).atoms.cast::<T>();
            for index in 0..len {
                first.add(index).write(at(index));
            }
            (*header).len = len;
        }
        Self::from_header(T::TYPE, header)
    }

    #[inline]
    pub(super) fn adopting<T: Element>(shape: &[usize], atoms: Vec<T>) -> Self {
        let header = allocate(T::TYPE, shape, 0);
        // SAFETY: the header is new, and the caller has checked the length against the shape.
        unsafe { (*header).adopt(atoms) };
        Self::from_header(T::TYPE, header)
    }

    /// An array that takes over a vector, whose length is the product of the shape.
    pub(crate) fn new<T: Element>(shape: &[usize], mut atoms: Vec<T>) -> Self {
        assert!(product(shape) == atoms.len(), "the atoms do not fit the shape");
        if shape.is_empty() {
            return Self::atom(atoms.swap_remove(0));
        }
        if atoms.len() < atoms.capacity() / 2 {
            atoms.shrink_to_fit();
        }
        Self::adopting(shape, atoms)
    }

    /// An array of the first atoms of an iterator, which has enough. A small one allocates once.
    #[inline(always)]
    pub(crate) fn collect<T: Element>(
        shape: &[usize],
        atoms: impl IntoIterator<Item = T>,
    ) -> Result<Self> {
        let (len, mut atoms) = (memory::atom_count(shape)?, atoms.into_iter());
        if shape.is_empty() {
            return Ok(Self::atom(atoms.next().expect("too few atoms for the shape")));
        }
        if len <= FEW_BYTES / size_of::<T>() {
            let next = |_| atoms.next().expect("too few atoms for the shape");
            return Ok(Self::embedded(shape, len, next));
        }
        let mut vec = memory::vec(len)?;
        vec.extend(atoms.take(len));
        Ok(Self::new(shape, vec))
    }

    /// An array that is no atom, of as few atoms as `len`, which the caller has counted.
    #[inline(always)]
    pub(crate) fn tabulated<T: Element>(
        shape: &[usize],
        len: usize,
        at: impl FnMut(usize) -> T,
    ) -> Self {
        assert_embeds::<T>(shape, len);
        Self::embedded(shape, len, at)
    }

    /// An array whose atoms `write` gives in order. A small one allocates once.
    pub(crate) fn written<T: Element>(
        shape: &[usize],
        write: &mut dyn FnMut(&mut Sink<T>) -> Result<()>,
    ) -> Result<Self> {
        let len = memory::atom_count(shape)?;
        if shape.is_empty() || len > Self::most_embedded::<T>() {
            let mut vec = memory::vec(len)?;
            parallel::initialize(&mut vec.spare_capacity_mut()[..len], write)?;
            // SAFETY: those slots have just been initialised.
            unsafe { vec.set_len(len) };
            return Ok(Self::new(shape, vec));
        }
        Self::written_small(shape, len, write)
    }

    /// The most atoms of a type that lie with their header.
    pub(crate) const fn most_embedded<T>() -> usize {
        EMBEDDED_BYTES / size_of::<T>()
    }

    /// As [`Array::written`], for a shape that is no atom's and has `len` atoms, which can be embedded.
    #[inline(always)]
    pub(crate) fn written_small<T: Element>(
        shape: &[usize],
        len: usize,
        write: impl FnOnce(&mut Sink<T>) -> Result<()>,
    ) -> Result<Self> {
        assert_embeds::<T>(shape, len);
        let header = allocate(T::TYPE, shape, len * size_of::<T>());
        let array = Self::from_header(T::TYPE, header);
        // SAFETY: the block has room for `len` atoms, and `len` is set only once they are there.
        unsafe {
            parallel::initialize(slice::from_raw_parts_mut((*header).atoms.cast(), len), write)?;
            (*header).len = len;
        }
        Ok(array)
    }
}

#[inline(always)]
fn assert_embeds<T>(shape: &[usize], len: usize) {
    let is_counted = match *shape {
        [] => false,
        [length] => length == len,
        _ => product(shape) == len,
    };
    assert!(is_counted && len <= Array::most_embedded::<T>(), "the atoms do not fit");
}
