//! The noun: shape, typed storage, views, fills, and the assembly of results.

pub mod assembly;
mod atoms;
pub mod cells;
mod convert;
mod element;
pub mod empty;
mod header_pool;
mod sparse;
mod storage;
mod symbol;

pub(crate) use element::with_type;
pub use element::{Element, Type};
pub use sparse::{Sparse, SparseParts};
#[cfg(all(feature = "native", target_arch = "x86_64"))]
pub use storage::layout;
pub use storage::{Array, Atom, Collage};
pub use symbol::Symbol;

use crate::error::{Result, ensure};
use crate::limits::memory;
use std::ops::Range;

const INLINE_AXES: usize = 6;

pub type Shape = smallvec::SmallVec<[usize; INLINE_AXES]>;

/// A frame followed by the shape of a cell.
#[inline(never)]
pub fn joined(frame: &[usize], cell: &[usize]) -> Shape {
    let (rank, mut axes) = (frame.len() + cell.len(), [0; INLINE_AXES]);
    if rank > INLINE_AXES {
        return many_axes(frame, cell);
    }
    // A fixed number of turns makes no loop, and no call to copy memory.
    for (at, axis) in axes.iter_mut().enumerate().take(rank) {
        *axis = if at < frame.len() { frame[at] } else { cell[at - frame.len()] };
    }
    Shape::from_buf_and_len(axes, rank)
}

#[cold]
fn many_axes(frame: &[usize], cell: &[usize]) -> Shape {
    Shape::from_vec([frame, cell].concat())
}

/// The product of some axes of an existing array. Those of an empty array may saturate it.
#[inline]
pub fn product(axes: &[usize]) -> usize {
    axes.iter().fold(1, |count: usize, &axis| count.saturating_mul(axis))
}

/// The length of a new axis. Those of empty arrays can add or multiply up to more than an integer.
pub fn checked_length(length: usize) -> Result<usize> {
    ensure!(isize::try_from(length).is_ok(), Limit, "an axis would be longer than {}", isize::MAX);
    Ok(length)
}

/// A shape as an error message shows it.
pub fn shape_text(shape: &[usize]) -> String {
    if shape.is_empty() {
        return "(an atom)".into();
    }
    shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}

impl Array {
    #[inline]
    pub(crate) fn list<T: Element>(atoms: Vec<T>) -> Self {
        Self::new(&[atoms.len()], atoms)
    }

    /// A copy of some atoms, whose number is the product of the shape.
    pub(crate) fn from_slice<T: Element>(shape: &[usize], atoms: &[T]) -> Result<Self> {
        match atoms.len() {
            len if !shape.is_empty() && size_of_val(atoms) <= 128 && len <= 16 => {
                Ok(Self::tabulated(shape, len, |at| atoms[at].clone()))
            }
            _ if shape.is_empty() => Ok(Self::atom(atoms[0].clone())),
            _ => Self::written(shape, &mut |out| {
                out.extend(atoms.iter().cloned());
                Ok(())
            }),
        }
    }

    /// A list of the bytes of some text.
    pub(crate) fn string(text: impl AsRef<[u8]>) -> Self {
        let text = text.as_ref();
        Self::from_slice(&[text.len()], text).unwrap_or_else(|_| Self::list(text.to_vec()))
    }

    /// A count or an index as an integer atom.
    #[inline]
    pub(crate) fn count(count: usize) -> Self {
        Self::atom(count as i64)
    }

    /// Counts or indices as an integer list.
    pub(crate) fn counts(counts: &[usize]) -> Result<Self> {
        Self::collect(&[counts.len()], counts.iter().map(|&count| count as i64))
    }

    pub(crate) fn empty_list(ty: Type) -> Self {
        with_type!(ty, T => Self::list(Vec::<T>::new()))
    }

    /// `i. 0 0`, the result of a verb that has nothing to say.
    pub(crate) fn nothing() -> Self {
        Self::new(&[0, 0], Vec::<bool>::new())
    }

    /// An array of a type's fill.
    pub(crate) fn fills(ty: Type, shape: &[usize]) -> Result<Self> {
        with_type!(ty, T => Self::collect(shape, std::iter::repeat_n(T::fill(), usize::MAX)))
    }

    /// `<y`.
    #[inline]
    pub(crate) fn boxed(self) -> Self {
        Self::atom(self.compacted())
    }

    /// The number of axes.
    #[inline(always)]
    pub fn rank(&self) -> usize {
        self.shape().len()
    }

    /// Whether the array has no atoms.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub(crate) fn is_atom(&self) -> bool {
        self.rank() == 0
    }

    /// The number of items; an atom is its own one item.
    #[inline(always)]
    pub(crate) fn tally(&self) -> usize {
        self.shape().first().map_or(1, |&items| items)
    }

    #[inline(always)]
    pub(crate) fn item_shape(&self) -> &[usize] {
        self.shape().get(1..).unwrap_or(&[])
    }

    /// The number of atoms in an item.
    #[inline(always)]
    pub(crate) fn item_len(&self) -> usize {
        product(self.item_shape())
    }

    /// The atoms of an array that is known to have this type.
    #[inline(always)]
    pub(crate) fn data<T: Element>(&self) -> &[T] {
        self.as_slice().expect("the array has another type")
    }

    /// The atoms for writing, copied first if they are shared.
    #[inline]
    pub(crate) fn make_mut<T: Element>(&mut self) -> Result<&mut [T]> {
        if !self.is_unique() {
            *self = self.copied()?;
        }
        Ok(self.as_mut_slice().expect("the array has another type"))
    }

    fn copied(&self) -> Result<Self> {
        match self.shape() {
            [] => Ok(self.view(0, &[])),
            shape => self.excerpt(0..self.len(), shape),
        }
    }

    /// The same value, no longer keeping a much larger array alive and unwritable.
    /// Whatever stores an array for long, in a name or a box, stores this.
    #[inline(always)]
    pub(crate) fn compacted(self) -> Self {
        if self.is_small_view() { self.copied().unwrap_or(self) } else { self }
    }

    #[inline]
    pub(crate) fn item(&self, index: usize) -> Self {
        match self.shape() {
            [_] if let Some(atom) = self.atom_at(index) => atom.into(),
            _ => self.view(index * self.item_len(), self.item_shape()),
        }
    }

    /// A run of items, as a view. An atom counts as a list of one.
    #[inline]
    pub(crate) fn items(&self, range: Range<usize>) -> Self {
        if self.rank() <= 1 {
            return self.view(range.start, &[range.len()]);
        }
        self.view(range.start * self.item_len(), &joined(&[range.len()], self.item_shape()))
    }

    /// The same atoms in another shape, which has as many.
    #[inline]
    pub(crate) fn reshaped(&self, shape: &[usize]) -> Result<Self> {
        memory::atom_count(shape)?;
        Ok(if self.shape() == shape { self.clone() } else { self.view(0, shape) })
    }

    /// The type and shape, as an error message gives them: "an integer array of shape 2 3".
    pub(crate) fn description(&self) -> String {
        let ty = self.ty();
        let article = if matches!(ty, Type::Integer | Type::Extended) { "an" } else { "a" };
        match self.shape() {
            [] if ty == Type::Sparse => "a sparse array".into(),
            [] => format!("{article} {ty} atom"),
            [length] => format!("{article} {ty} list of length {length}"),
            shape => format!("{article} {ty} array of shape {}", shape_text(shape)),
        }
    }
}

impl std::fmt::Debug for Array {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Array({})", self.description())
    }
}
