//! How an array lies in memory. All of the array's `unsafe` code is here.
//!
//! An [`Array`] is two words. A small atom lies in the second; otherwise that word points to a
//! counted block: a header, the shape, and for a small array the atoms too. A large array's
//! atoms are in a `Vec` that the block owns, and a view's are in another block that it keeps alive.
//!
//! Invariant: a header's `atoms` points to `len` initialised elements of its type, and `len` is
//! the product of the shape, unless only a view still refers to the header.

use super::{Element, Type, header_pool, with_type};
use crate::error::Result;
use crate::kernel::parallel::{self, Sink};
use crate::limits::memory;
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::{ptr, slice};

/// Atoms up to this many bytes share the header's allocation.
const EMBEDDED_BYTES: usize = 512;
/// Up to this many bytes, atoms are written one by one.
const FEW_BYTES: usize = 128;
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

/// Where machine code finds the parts of an array, in bytes.
#[cfg(all(feature = "native", target_arch = "x86_64"))]
pub mod layout {
    use super::{Array, Header, Place};
    use std::mem::offset_of;

    pub const IN_BLOCK: i32 = super::IN_BLOCK as i32;
    pub const CONTENT: i32 = offset_of!(Array, word) as i32;
    pub const REFERENCES: i32 = offset_of!(Header, references) as i32;
    pub const ATOMS: i32 = offset_of!(Header, atoms) as i32;
    pub const LEN: i32 = offset_of!(Header, len) as i32;
    pub const BACKING: i32 = offset_of!(Header, backing) as i32;
    pub const RANK: i32 = offset_of!(Header, rank) as i32;
    pub const PLACE: i32 = offset_of!(Header, place) as i32;
    pub const IS_REMEMBERED: i32 = offset_of!(Header, is_remembered) as i32;
    pub const SHAPE: i32 = size_of::<Header>() as i32;
    pub const VECTOR: i8 = Place::Vector as i8;
    pub const VIEW: i8 = Place::View as i8;

    pub fn tag(array: &Array) -> u64 {
        array.tag as u64
    }

    /// The atom itself, or the address of the header.
    pub fn word(array: &Array) -> u64 {
        array.word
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
    fn header(&self) -> Option<&Header> {
        // SAFETY: with `IN_BLOCK` set, the word is the address of a block that we keep alive.
        (self.tag.get() >= IN_BLOCK).then(|| unsafe { &*self.address() })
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

    /// Puts the `len` atoms of a small array in one allocation with its header.
    #[inline(always)]
    fn embedded<T: Element>(shape: &[usize], len: usize, mut at: impl FnMut(usize) -> T) -> Self {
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
    fn adopting<T: Element>(shape: &[usize], atoms: Vec<T>) -> Self {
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
        let is_counted = if let [length] = *shape {
            length == len
        } else {
            !shape.is_empty() && product(shape) == len
        };
        assert!(is_counted && len <= EMBEDDED_BYTES / size_of::<T>(), "the atoms do not fit");
        Self::embedded(shape, len, at)
    }

    /// An array whose atoms `write` gives in order. A small one allocates once.
    pub(crate) fn written<T: Element>(
        shape: &[usize],
        write: &mut dyn FnMut(&mut Sink<T>) -> Result<()>,
    ) -> Result<Self> {
        let len = memory::atom_count(shape)?;
        if shape.is_empty() || len > EMBEDDED_BYTES / size_of::<T>() {
            let mut vec = memory::vec(len)?;
            parallel::initialize(&mut vec.spare_capacity_mut()[..len], write)?;
            // SAFETY: those slots have just been initialised.
            unsafe { vec.set_len(len) };
            return Ok(Self::new(shape, vec));
        }
        let header = allocate(T::TYPE, shape, len * size_of::<T>());
        let array = Self::from_header(T::TYPE, header);
        // SAFETY: the block has room for `len` atoms, and `len` is set only once they are there.
        unsafe {
            parallel::initialize(slice::from_raw_parts_mut((*header).atoms.cast(), len), write)?;
            (*header).len = len;
        }
        Ok(array)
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
            let alone = |header: &Header| header.references.get() == 1;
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
    pub(crate) fn view(&self, start: usize, shape: &[usize]) -> Self {
        with_type!(self.ty(), T => self.typed_view::<T>(start, shape))
    }

    #[inline]
    fn typed_view<T: Element>(&self, start: usize, shape: &[usize]) -> Self {
        let atoms = &self.data::<T>()[start..][..product(shape)];
        if shape.is_empty() {
            return Self::atom(atoms[0].clone());
        }
        let Some(header) = self.header().filter(|_| size_of_val(atoms) > COPIED_VIEW_BYTES) else {
            return Self::embedded(shape, atoms.len(), |index| atoms[index].clone());
        };
        let owner = if header.place == Place::View { header.backing } else { self.word as usize };
        let references = &header.owner().unwrap_or(header).references;
        references.set(references.get() + 1);
        let view = allocate(T::TYPE, shape, 0);
        // SAFETY: the header is new; the atoms lie within the owner, which it now keeps alive.
        unsafe {
            (*view).atoms = header.atoms.cast::<T>().add(start).cast();
            ((*view).len, (*view).backing, (*view).place) = (atoms.len(), owner, Place::View);
        }
        Self::from_header(T::TYPE, view)
    }

    /// Whether this is a view that keeps alive an array of over twice its size.
    #[inline(always)]
    pub(crate) fn is_small_view(&self) -> bool {
        self.header().is_some_and(|view| view.owner().is_some_and(|owner| owner.len / 2 > view.len))
    }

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
        let end = |header: &Header| header.atoms.cast::<T>().wrapping_add(header.len);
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

impl Header {
    #[inline(always)]
    fn owner(&self) -> Option<&Header> {
        // SAFETY: a view keeps its owner alive.
        (self.place == Place::View).then(|| unsafe { &*ptr::with_exposed_provenance(self.backing) })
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
        let is_plain = !with_type!((*header).ty, T => std::mem::needs_drop::<T>());
        match (*header).place {
            Place::Embedded if is_plain => {
                header_pool::free(header.cast(), (*header).block_bytes as usize)
            }
            _ => release_with_atoms(header),
        }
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
