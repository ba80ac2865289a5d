//! Adding items to an array in place, at either end.

use super::{Array, Atom, Header, Live, Place, shape_of};
use crate::array::{Element, Type};
use crate::error::Result;
use crate::limits::memory;
use std::{ptr, slice};

impl Array {
    /// Adds `items` items with these atoms to an array of rank 1 or more, in amortised time
    /// proportional to them when the array is not shared. A failure changes nothing.
    pub(crate) fn push_items<T: Element>(&mut self, items: usize, atoms: &[T]) -> Result<()> {
        let fits = self.rank() > 0 && items.checked_mul(self.item_len()) == Some(atoms.len());
        assert!(fits && self.ty() == T::TYPE, "the atoms do not fit the items");
        if !self.has_room_for::<T>(atoms.len()) {
            self.reserve::<T>(atoms.len().max(self.len() / 2).max(4))?;
        }
        let header = self.address();
        // SAFETY: the atoms are ours alone, and end where a vector with room for more does.
        unsafe {
            let end = (*header).atoms.cast::<T>().add((*header).len);
            for (index, atom) in atoms.iter().enumerate() {
                end.add(index).write(atom.clone());
            }
            (*header).len += atoms.len();
            if (*header).place == Place::View {
                (*ptr::with_exposed_provenance_mut::<Header>((*header).backing)).len += atoms.len();
            }
            *shape_of(header) = (*shape_of(header)).saturating_add(items);
        }
        Ok(())
    }

    /// Adds an atom of the same type to a list, if it has a vector of its own with room for that.
    #[inline(always)]
    pub(crate) fn push_in_room(&mut self, atom: Atom) -> Option<()> {
        let (atom, header) = (atom.as_array(), self.header()?);
        let is_own = header.references.get() == 1 && header.place == Place::Vector;
        (is_own && header.rank == 1 && header.len < header.backing && self.ty() == atom.ty())
            .then_some(())?;
        let (header, word) = (self.address(), (&raw const atom.word).cast::<u8>());
        // SAFETY: the vector is ours alone and has room. The atom lies at the start of its word.
        unsafe {
            match self.ty() {
                Type::Integer | Type::Float => {
                    (*header).atoms.add(8 * (*header).len).copy_from_nonoverlapping(word, 8)
                }
                Type::Boolean | Type::Char => (*header).atoms.add((*header).len).write(word.read()),
                _ => return None,
            }
            (*header).len += 1;
            *shape_of(header) += 1;
        }
        Some(())
    }

    /// Puts `items` items with these atoms at the front, if this is a view that nothing shares and
    /// its owner has that many atoms before it. Says whether it did.
    pub(crate) fn push_items_before<T: Element>(&mut self, items: usize, atoms: &[T]) -> bool {
        let fits = self.rank() > 0 && items.checked_mul(self.item_len()) == Some(atoms.len());
        assert!(fits && self.ty() == T::TYPE, "the atoms do not fit the items");
        if !self.is_unique() || self.bytes_before().is_none_or(|room| room < size_of_val(atoms)) {
            return false;
        }
        let header = self.address();
        // SAFETY: the atoms before the view are the owner's, so initialised, and nothing sees them.
        unsafe {
            let first = (*header).atoms.cast::<T>().sub(atoms.len());
            slice::from_raw_parts_mut(first, atoms.len()).clone_from_slice(atoms);
            (*header).is_remembered.set(false);
            (*header).atoms = first.cast();
            (*header).len += atoms.len();
            *shape_of(header) = (*shape_of(header)).saturating_add(items);
        }
        true
    }

    /// How far into its owner a view starts; none for an array that is not a view.
    pub(crate) fn bytes_before(&self) -> Option<usize> {
        let view = self.header()?;
        Some(view.atoms.addr() - view.owner()?.atoms.addr())
    }

    /// A view may grow too, if it is the end of its owner, as a queue is once its head is dropped.
    #[inline(always)]
    fn has_room_for<T>(&self, extra: usize) -> bool {
        let end = |header: Live| header.atoms.cast::<T>().wrapping_add(header.len);
        self.is_unique()
            && self.header().is_some_and(|header| {
                let owner = header.owner().unwrap_or(header);
                owner.place == Place::Vector
                    && owner.backing - owner.len >= extra
                    && end(owner) == end(header)
            })
    }

    /// Gives an array of rank 1 or more a vector of its own, with room for `extra` more atoms.
    #[cold]
    pub(crate) fn reserve<T: Element>(&mut self, extra: usize) -> Result<()> {
        assert!(self.rank() > 0);
        let (len, first) = (self.len(), self.data::<T>().as_ptr());
        let header = self.header().expect("only an atom has no header");
        let owner = if header.place == Place::View { header.backing } else { self.word as usize };
        let owner: *mut Header = ptr::with_exposed_provenance_mut(owner);
        // SAFETY: the owner is alive. Its vector is taken only when nothing else can see it.
        let mut vec = unsafe {
            if self.is_unique() && (*owner).place == Place::Vector && first == (*owner).atoms.cast()
            {
                let mut vec = (*owner).take_vector::<T>();
                vec.truncate(len);
                if let Err(error) = memory::reserve(&mut vec, extra) {
                    (*owner).adopt(vec);
                    return Err(error);
                }
                vec
            } else {
                memory::vec(len.saturating_add(extra))?
            }
        };
        if vec.len() < len {
            vec.extend_from_slice(self.data());
        }
        *self = Self::adopting(self.shape(), vec);
        Ok(())
    }
}
