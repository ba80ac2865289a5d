//! How an array lies in memory. All of the array's `unsafe` code is in this folder.
//!
//! An [`Array`] is two words. A small atom lies in the second; otherwise that word points to a
//! counted block: a header, the shape, and for a small array the atoms too. A large array's
//! atoms are in a `Vec` that the block owns, and a view's are in another block that it keeps alive.
//!
//! Invariant: a header's `atoms` points to `len` initialised elements of its type, and `len` is
//! the product of the shape, unless only a view still refers to the header.

mod collage;
mod growth;
#[cfg(all(feature = "native", target_arch = "x86_64"))]
pub mod layout;
mod making;
mod release;

pub use collage::Collage;

use super::{Element, Type, header_pool, with_type};
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::{ptr, slice};

/// A view of at most this many bytes is copied instead, which frees its owner to be written.
const COPIED_VIEW_BYTES: usize = 64;
const IN_BLOCK: usize = 0x10;

/// A [`Type`], plus `IN_BLOCK` when an array's word is the address of a header. As an enum it leaves
/// numbers free, so a value of any part of speech, or none, is two words as well.
#[derive(Clone, Copy, PartialEq)]
#[repr(usize)]
#[expect(dead_code, reason = "tags are made from numbers")]
#[rustfmt::skip]
enum Tag {
    T1 = 1, T2, T3, T4, T5, T6, T7, T8, T9, T10, T11, T12,
    B1 = IN_BLOCK + 1, B2, B3, B4, B5, B6, B7, B8, B9, B10, B11, B12,
}

impl Tag {
    #[inline(always)]
    const fn get(self) -> usize {
        self as usize
    }
}

/// A J noun: a rectangular array of numbers, characters or boxes. Cloning one copies no atoms.
#[repr(C)]
pub struct Array {
    tag: Tag,
    word: u64,
    single_thread: PhantomData<*const ()>,
}

/// An atom that travels by value. It owns nothing, so code that handles only these needs no drops.
#[derive(Clone, Copy)]
pub struct Atom {
    tag: Tag,
    word: u64,
}

impl Atom {
    #[inline(always)]
    pub fn as_array(self) -> ManuallyDrop<Array> {
        ManuallyDrop::new(self.into())
    }
}

impl From<Atom> for Array {
    #[inline(always)]
    fn from(Atom { tag, word }: Atom) -> Self {
        // SAFETY: `by_value`, which makes every `Atom`, has checked this.
        unsafe { std::hint::assert_unchecked(tag.get() < IN_BLOCK) };
        Self { tag, word, single_thread: PhantomData }
    }
}

#[repr(C, align(8))]
struct Header {
    references: Cell<usize>,
    atoms: *mut u8,
    len: usize,
    /// The capacity of the vector, or the address of the view's owner.
    backing: usize,
    block_bytes: u16,
    /// Set by a search that remembers the items, and cleared by any change but an append.
    is_remembered: Cell<bool>,
    rank: u16,
    ty: Type,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
enum Place {
    Embedded,
    Vector,
    View,
}

/// A header that an array keeps alive. A reference would do, but each `Option` of one costs a test for null.
#[derive(Clone, Copy)]
struct Live<'a>(*const Header, PhantomData<&'a Header>);

impl std::ops::Deref for Live<'_> {
    type Target = Header;

    #[inline(always)]
    fn deref(&self) -> &Header {
        // SAFETY: whatever made this has borrowed an array or a view that keeps the header alive.
        unsafe { &*self.0 }
    }
}

#[inline(always)]
const fn tag(ty: Type, flag: usize) -> Tag {
    const { assert!(Type::Sparse as usize == Tag::T12 as usize) };
    // SAFETY: each type has a tag with the flag and one without.
    unsafe { std::mem::transmute(ty as usize | flag & IN_BLOCK) }
}

#[inline(always)]
fn shape_of(header: *mut Header) -> *mut usize {
    header.wrapping_add(1).cast()
}

/// A block with this shape, room for `atom_bytes`, and as yet no atoms.
#[inline(always)]
fn allocate(ty: Type, shape: &[usize], atom_bytes: usize) -> *mut Header {
    // With the few atoms that are embedded, this keeps the header's narrow fields exact.
    assert!(shape.len() <= 1 << 12, "too many axes for a header");
    let atoms_offset = (size_of::<Header>() + size_of_val(shape)).next_multiple_of(8);
    let block = header_pool::allocate(atoms_offset + atom_bytes);
    // SAFETY: the block has room for the header and the shape.
    unsafe {
        let header = block.cast::<Header>();
        header.write(Header {
            references: Cell::new(1),
            atoms: block.add(atoms_offset),
            len: 0,
            backing: 0,
            block_bytes: (atoms_offset + atom_bytes) as u16,
            is_remembered: Cell::new(false),
            rank: shape.len() as u16,
            ty,
            place: Place::Embedded,
        });
        match shape {
            [length] => shape_of(header).write(*length),
            [] => {}
            [rows, columns] => shape_of(header).cast::<[usize; 2]>().write([*rows, *columns]),
            _ => shape_of(header).copy_from_nonoverlapping(shape.as_ptr(), shape.len()),
        }
        header
    }
}

#[inline(always)]
fn product(shape: &[usize]) -> usize {
    shape.iter().fold(1, |count: usize, &axis| count.saturating_mul(axis))
}

impl Array {
    #[inline(always)]
    fn from_header(ty: Type, header: *mut Header) -> Self {
        let word = header.expose_provenance() as u64;
        Self { tag: tag(ty, IN_BLOCK), word, single_thread: PhantomData }
    }

    #[inline(always)]
    fn address(&self) -> *mut Header {
        ptr::with_exposed_provenance_mut(self.word as usize)
    }

    #[inline(always)]
    fn header(&self) -> Option<Live<'_>> {
        (self.tag.get() >= IN_BLOCK).then(|| Live(self.address(), PhantomData))
    }

    #[inline(always)]
    pub(crate) fn atom<T: Element>(value: T) -> Self {
        if !T::BY_VALUE {
            let mut value = Some(value);
            return Self::embedded(&[], 1, |_| value.take().expect("an atom is written once"));
        }
        let mut word = 0u64;
        // SAFETY: an element that travels by value fits a word and needs no drop.
        unsafe { (&raw mut word).cast::<T>().write(value) };
        Self { tag: tag(T::TYPE, 0), word, single_thread: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn ty(&self) -> Type {
        // SAFETY: the low bits of the tag were made from a `Type`.
        unsafe { std::mem::transmute((self.tag.get() % IN_BLOCK) as u8) }
    }

    /// The length of each axis; an atom has none.
    #[inline(always)]
    pub fn shape(&self) -> &[usize] {
        // SAFETY: the shape follows the header.
        self.header().map_or(&[], |header| unsafe {
            slice::from_raw_parts(shape_of(self.address()), header.rank.into())
        })
    }

    /// The number of atoms.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.header().map_or(1, |header| header.len)
    }

    /// The value of an atom of exactly this type.
    #[inline(always)]
    pub(crate) fn as_atom<T: Element + Copy>(&self) -> Option<T> {
        if !T::BY_VALUE {
            return self.as_slice().filter(|_| self.is_atom()).map(|atoms| atoms[0]);
        }
        let word = self.word;
        // SAFETY: the tag says that the word holds a `T`.
        (self.tag == tag(T::TYPE, 0)).then(|| unsafe { (&raw const word).cast::<T>().read() })
    }

    /// The value of a boolean or integer atom.
    #[inline(always)]
    pub(crate) fn as_integer(&self) -> Option<i64> {
        let is_whole = self.tag == tag(Type::Integer, 0) || self.tag == tag(Type::Boolean, 0);
        // A boolean lies in the first byte of a word that is otherwise clear.
        match cfg!(target_endian = "little") || self.ty() == Type::Integer {
            true => is_whole.then_some(self.word as i64),
            false => self.as_atom::<bool>().map(i64::from),
        }
    }

    /// Whether this is an atom that travels by value.
    #[inline(always)]
    pub(crate) fn is_by_value(&self) -> bool {
        self.tag.get() < IN_BLOCK
    }

    #[inline(always)]
    pub(crate) fn by_value(&self) -> Option<Atom> {
        self.is_by_value().then_some(Atom { tag: self.tag, word: self.word })
    }

    /// The atoms, if they are of exactly this type.
    #[inline(always)]
    pub(crate) fn as_slice<T: Element>(&self) -> Option<&[T]> {
        // SAFETY: the type is checked, and the invariant gives the length.
        (self.ty() == T::TYPE).then(|| unsafe {
            match self.header() {
                Some(header) => slice::from_raw_parts(header.atoms.cast(), header.len),
                None => slice::from_raw_parts((&raw const self.word).cast(), 1),
            }
        })
    }

    /// The atoms of a list of exactly this type.
    #[inline(always)]
    pub(crate) fn as_list<T: Element>(&self) -> Option<&[T]> {
        (self.tag == tag(T::TYPE, IN_BLOCK) && self.rank() == 1).then(|| self.as_slice())?
    }

    /// Whether no other array can see these atoms.
    #[inline(always)]
    pub(crate) fn is_unique(&self) -> bool {
        self.header().is_none_or(|header| {
            let alone = |header: Live| header.references.get() == 1;
            alone(header) && header.owner().is_none_or(alone)
        })
    }

    /// The atoms for writing, if they are of this type and not shared.
    #[inline(always)]
    pub(crate) fn as_mut_slice<T: Element>(&mut self) -> Option<&mut [T]> {
        // SAFETY: as for `as_slice`, and nothing else refers to the atoms.
        (self.ty() == T::TYPE && self.is_unique()).then(|| unsafe {
            match self.header() {
                Some(header) => {
                    header.is_remembered.set(false);
                    slice::from_raw_parts_mut(header.atoms.cast(), header.len)
                }
                None => slice::from_raw_parts_mut((&raw mut self.word).cast(), 1),
            }
        })
    }

    /// A number that no other live array has, and whether this one has only grown at its end since
    /// the last call.
    #[inline]
    pub(crate) fn remember(&self) -> Option<(u64, bool)> {
        Some((self.word, self.header()?.is_remembered.replace(true)))
    }

    /// Whether two arrays are one and the same, not merely equal.
    #[inline(always)]
    pub(crate) fn is_identical(&self, other: &Self) -> bool {
        self.tag == other.tag && self.word == other.word
    }

    /// The atoms from `start` on, in a new shape, sharing this array's storage.
    #[inline]
    pub(crate) fn view(&self, start: usize, shape: &[usize]) -> Self {
        match shape {
            [] => self.one_atom(start),
            &[length] => self.view_of_list(start, length),
            _ => self.view_of_table(start, shape),
        }
    }

    #[inline(never)]
    fn one_atom(&self, index: usize) -> Self {
        with_type!(self.ty(), T => Self::atom(Clone::clone(&self.data::<T>()[index])))
    }

    /// Most views are lists, whose shape needs no loop.
    #[inline(never)]
    fn view_of_list(&self, start: usize, length: usize) -> Self {
        self.run_in_shape(start, &[length])
    }

    #[inline(never)]
    fn view_of_table(&self, start: usize, shape: &[usize]) -> Self {
        self.run_in_shape(start, shape)
    }

    #[inline(always)]
    fn run_in_shape(&self, start: usize, shape: &[usize]) -> Self {
        let (ty, len) = (self.ty(), product(shape));
        assert!(start <= self.len() && len <= self.len() - start, "the view is out of bounds");
        let bytes = len * ty.atom_bytes();
        let Some(header) = self.header().filter(|_| bytes > COPIED_VIEW_BYTES) else {
            let mut copy = Collage::embedded(ty, shape, len);
            copy.add(self, start..start + len);
            return copy.finish();
        };
        let owner = if header.place == Place::View { header.backing } else { self.word as usize };
        let references = &header.owner().unwrap_or(header).references;
        references.set(references.get() + 1);
        let view = allocate(ty, shape, 0);
        // SAFETY: the header is new; the atoms lie within the owner, which it now keeps alive.
        unsafe {
            (*view).atoms = header.atoms.add(start * ty.atom_bytes());
            ((*view).len, (*view).backing, (*view).place) = (len, owner, Place::View);
        }
        Self::from_header(ty, view)
    }

    /// Whether this is a view that keeps alive an array of over twice its size.
    #[inline(always)]
    pub(crate) fn is_small_view(&self) -> bool {
        self.header().is_some_and(|view| view.owner().is_some_and(|owner| owner.len / 2 > view.len))
    }
}

impl Header {
    #[inline(always)]
    fn owner(&self) -> Option<Live<'_>> {
        (self.place == Place::View)
            .then(|| Live(ptr::with_exposed_provenance(self.backing), PhantomData))
    }

    #[inline(always)]
    fn adopt<T>(&mut self, atoms: Vec<T>) {
        let mut atoms = ManuallyDrop::new(atoms);
        (self.len, self.backing) = (atoms.len(), atoms.capacity());
        (self.atoms, self.place) = (atoms.as_mut_ptr().cast(), Place::Vector);
    }

    /// Takes the vector, leaving an empty one.
    ///
    /// # Safety
    /// The header has adopted a vector of `T`, and nothing else sees its atoms.
    unsafe fn take_vector<T>(&mut self) -> Vec<T> {
        // SAFETY: these are the parts of that vector, and they are replaced at once.
        let vec = unsafe { Vec::from_raw_parts(self.atoms.cast(), self.len, self.backing) };
        self.adopt(Vec::<T>::new());
        vec
    }
}

impl Clone for Array {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            header.references.set(header.references.get() + 1);
        }
        Self { tag: self.tag, word: self.word, single_thread: PhantomData }
    }
}
