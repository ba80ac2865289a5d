//! Reading and writing single atoms of the types that travel by value.

use super::{Array, Atom, Element, Type};
use crate::error::Result;

/// Evaluates an expression with `T` as the element of a type whose atoms travel by value.
macro_rules! with_small_type {
    ($type:expr, $T:ident => $body:expr, else $otherwise:expr) => {
        match $type {
            Type::Integer => with_small_type!(@as $T i64, $body),
            Type::Float => with_small_type!(@as $T f64, $body),
            Type::Boolean => with_small_type!(@as $T bool, $body),
            Type::Char => with_small_type!(@as $T u8, $body),
            _ => $otherwise,
        }
    };
    (@as $T:ident $rust:ty, $body:expr) => {{
        type $T = $rust;
        $body
    }};
}

impl Array {
    /// The atom at an index of the ravel.
    #[inline(always)]
    pub(crate) fn atom_at(&self, index: usize) -> Option<Atom> {
        with_small_type!(self.ty(), T => Array::atom(*self.as_slice::<T>()?.get(index)?).by_value(), else None)
    }

    /// Replaces an atom, if the array is not shared and its type holds the new one.
    #[inline(always)]
    pub(crate) fn set_atom(&mut self, index: usize, atom: &Array) -> Option<()> {
        fn set<T: Element>(array: &mut Array, index: usize, atom: Option<T>) -> Option<()> {
            *array.as_mut_slice()?.get_mut(index)? = atom?;
            Some(())
        }
        match self.ty() {
            Type::Integer => set(self, index, atom.as_integer()),
            ty => with_small_type!(ty, T => set::<T>(self, index, atom.as_atom()), else None),
        }
    }

    /// Appends an atom to a list of the same type.
    #[inline(always)]
    pub(crate) fn push_atom(&mut self, atom: &Array) -> Result<()> {
        match atom.by_value().and_then(|atom| self.push_in_room(atom)) {
            Some(()) => Ok(()),
            None => self.push_atoms_of(1, atom),
        }
    }

    /// Appends so many items, with all the atoms of an array of the same type.
    #[inline(never)]
    pub(crate) fn push_atoms_of(&mut self, items: usize, other: &Array) -> Result<()> {
        super::with_type!(self.ty(), T => self.push_items(items, other.data::<T>()))
    }
}
