//! A new array made of runs of the atoms of others. Atoms that own nothing move as bytes, so one
//! short loop serves all their types.

use super::making::EMBEDDED_BYTES;
use super::{Array, Header, allocate};
use crate::array::{Type, with_type};
use crate::error::{Error, Result};
use crate::kernel::copy;
use crate::limits::memory;
use std::mem::ManuallyDrop;
use std::ops::Range;

/// One that is neither finished nor abandoned is never freed. To free it, a panic would need it to lie in memory.
///
/// Invariant: nothing else sees the header, which has `room` for more atoms after its `len`.
#[must_use]
pub struct Collage {
    header: *mut Header,
    ty: Type,
    atom_bytes: usize,
    room: usize,
}

impl Collage {
    /// Room for an array that is no atom.
    #[inline(always)]
    pub fn new(ty: Type, shape: &[usize]) -> Result<Self> {
        assert!(!shape.is_empty(), "an atom is no collage");
        let (atom_bytes, room) = (ty.atom_bytes(), memory::atom_count(shape)?);
        if room.saturating_mul(atom_bytes) <= EMBEDDED_BYTES {
            return Ok(Self::embedded(ty, shape, room));
        }
        Ok(Self { header: with_empty_vector(ty, shape, room)?, ty, atom_bytes, room })
    }

    /// Room for the few atoms of a shape, which the caller has counted.
    #[inline(always)]
    pub(super) fn embedded(ty: Type, shape: &[usize], room: usize) -> Self {
        let atom_bytes = ty.atom_bytes();
        Self { header: allocate(ty, shape, room * atom_bytes), ty, atom_bytes, room }
    }

    /// Adds some atoms of an array of the same type.
    #[inline(always)]
    pub fn add(&mut self, from: &Array, atoms: Range<usize>) {
        let (header, ty, count) = (self.header, self.ty, atoms.len());
        let fits = from.ty() == ty && atoms.start <= atoms.end && atoms.end <= from.len();
        assert!(fits && count <= self.room, "the atoms do not fit");
        self.room -= count;
        // SAFETY: the run lies within `from`, and by the invariant there is room for it elsewhere.
        // Atoms that own something are cloned, and `len` grows only once they are all there.
        unsafe {
            let source = from.first_byte().add(atoms.start * self.atom_bytes);
            let target = (*header).atoms.add((*header).len * self.atom_bytes);
            match count * self.atom_bytes {
                _ if !ty.is_plain() => clone_atoms(ty, source, target, count),
                1 => target.copy_from_nonoverlapping(source, 1),
                8 => target.copy_from_nonoverlapping(source, 8),
                bytes if copy::would_stall(source, target, bytes) => {
                    copy::in_pieces(source, target, bytes)
                }
                bytes => target.copy_from_nonoverlapping(source, bytes),
            }
            (*header).len += count;
        }
    }

    #[inline(always)]
    pub fn add_all(&mut self, from: &Array) {
        self.add(from, 0..from.len());
    }

    /// Adds the one atom of `fill` so many times.
    #[inline(always)]
    pub fn pad(&mut self, fill: &Array, count: usize) {
        assert!(fill.ty() == self.ty && count <= self.room, "the fills do not fit");
        self.room -= count;
        if count > 0 {
            // SAFETY: by the invariant there is room for that many.
            unsafe { write_copies(self.header, fill, count) };
        }
    }

    /// Frees what has been written, because of an error.
    pub fn abandon(self, error: Error) -> Error {
        drop(Array::from_header(self.ty, self.header));
        error
    }

    #[inline(always)]
    pub fn finish(self) -> Array {
        assert!(self.room == 0, "a collage is left unfinished");
        Array::from_header(self.ty, self.header)
    }
}

#[inline(never)]
fn with_empty_vector(ty: Type, shape: &[usize], room: usize) -> Result<*mut Header> {
    let array = with_type!(ty, T => Array::adopting(shape, memory::vec::<T>(room)?));
    Ok(ManuallyDrop::new(array).address())
}

/// # Safety
/// The header is ours alone, and has the type of `fill` and room for `count` more atoms.
#[inline(never)]
unsafe fn write_copies(header: *mut Header, fill: &Array, count: usize) {
    // SAFETY: by the caller's promise; `len` grows once the atoms are there.
    with_type!(fill.ty(), T => unsafe {
        let (first, atom) = ((*header).atoms.cast::<T>().add((*header).len), &fill.data::<T>()[0]);
        (0..count).for_each(|index| first.add(index).write(Clone::clone(atom)));
        (*header).len += count;
    })
}

/// # Safety
/// `source` has `count` atoms of the type, and `target` has room for them.
#[inline(never)]
unsafe fn clone_atoms(ty: Type, source: *const u8, target: *mut u8, count: usize) {
    with_type!(ty, T => if const { std::mem::needs_drop::<T>() } {
        let (source, target) = (source.cast::<T>(), target.cast::<T>());
        // SAFETY: by the caller's promise.
        (0..count).for_each(|at| unsafe { target.add(at).write(Clone::clone(&*source.add(at))) });
    })
}

impl Array {
    #[inline(always)]
    fn first_byte(&self) -> *const u8 {
        self.header().map_or((&raw const self.word).cast(), |header| header.atoms)
    }

    /// A copy of some atoms, in a shape that has as many and is no atom's.
    #[inline]
    pub(crate) fn excerpt(&self, atoms: Range<usize>, shape: &[usize]) -> Result<Self> {
        let mut copy = Collage::new(self.ty(), shape)?;
        copy.add(self, atoms);
        Ok(copy.finish())
    }

    /// The atoms of two arrays of one type, one after the other.
    #[inline(always)]
    pub(crate) fn spliced(shape: &[usize], first: &Self, second: &Self) -> Result<Self> {
        let mut both = Collage::new(first.ty(), shape)?;
        both.add_all(first);
        both.add_all(second);
        Ok(both.finish())
    }
}
