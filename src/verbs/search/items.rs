//! An array's items in the form that the kernels search: words where they can be, else hash keys.

use super::fingerprint::{codes, is_inexact};
use crate::array::{Array, Symbol, Type};
use crate::error::Result;
use crate::kernel::parallel;
use crate::kernel::search::keys::Rows;
use crate::kernel::word::{Extent, Word, bytes_of};
use crate::number::{Extended, Tolerance};

/// Rows are numbered if there are this many, and they are no wider than this.
const NUMBERED_ROWS: usize = 256;
const NUMBERED_WIDTH: usize = 8;
/// More rows of bytes than this are numbered too, which may allow a direct table.
const PACKED_ROWS: usize = 1 << 12;
/// The rows that one core numbers at a time.
const RUN: usize = 1 << 15;

/// Evaluates `$body` with `$T` as the element of a type of words, and `$otherwise` for other types.
macro_rules! with_word {
    ($type:expr, $T:ident => $body:expr, _ => $otherwise:expr) => {
        with_word!(@each $type, $T, $body, $otherwise,
            Boolean bool, Char u8, Char16 u16, Char32 u32, Integer i64)
    };
    (@each $type:expr, $T:ident, $body:expr, $otherwise:expr, $($name:ident $rust:ty),*) => {
        match $type {
            $($crate::array::Type::$name => {
                type $T = $rust;
                $body
            })*
            _ => $otherwise,
        }
    };
}

/// Binds each name, which holds [`Items`], to those items as hash keys of one kind. Gives
/// `$shared` for the kinds that several cores may read, and `$alone` for the rest.
macro_rules! with_keys {
    ($kind:expr, [$($name:ident),+] => $shared:expr, $alone:expr) => {{
        use $crate::kernel::search::keys::{FloatRows, Floats, Integers, Rows};
        use $crate::verbs::search::{fingerprint::Compound, items::{Kind, byte_rows}};
        match $kind {
            Kind::Integers => { $(let $name = &Integers($name.array.data());)+ $shared }
            Kind::Bytes(width) => { $(let $name = &byte_rows(&$name.array, width);)+ $shared }
            Kind::Floats(1, tolerance) => {
                $(let $name = &Floats::new($name.array.data(), tolerance);)+
                $shared
            }
            Kind::Floats(width, tolerance) => {
                $(let $name = &FloatRows(Rows { atoms: $name.array.data(), width }, tolerance);)+
                $shared
            }
            Kind::Compound(width, tolerance) => {
                $(let $name = &Compound { array: &$name.array, width, tolerance, codes: &$name.codes };)+
                $alone
            }
        }
    }};
}

pub(crate) use {with_keys, with_word};

/// How items are hashed, with the number of atoms in one.
#[derive(Clone, Copy)]
pub enum Kind {
    Integers,
    Bytes(usize),
    Floats(usize, Tolerance),
    Compound(usize, Option<Tolerance>),
}

impl Kind {
    /// The kind for the items of `y`, and for needles of the same type.
    pub fn of(y: &Array, needles: Option<&Array>, tolerance: Tolerance) -> Result<Self> {
        let width = y.item_len();
        Ok(match y.ty() {
            Type::Integer if width == 1 => Self::Integers,
            Type::Float => Self::Floats(width, tolerance),
            Type::Boxed | Type::Extended | Type::Rational | Type::Complex => {
                let inexact = is_inexact(y)? || needles.map_or(Ok(false), is_inexact)?;
                Self::Compound(width, inexact.then_some(tolerance))
            }
            _ => Self::Bytes(width),
        })
    }

    pub fn is_exact(self) -> bool {
        matches!(self, Self::Integers | Self::Bytes(_) | Self::Compound(_, None))
    }
}

/// An array without symbols, ready to be hashed.
pub struct Items {
    pub array: Array,
    pub codes: Vec<u64>,
}

impl Items {
    pub fn new(array: Array, kind: Kind) -> Result<Self> {
        let Kind::Compound(width, None) = kind else { return Ok(Self::plain(array)) };
        Ok(Self { codes: codes(&array, width)?, array })
    }

    /// Items that will only be compared.
    pub fn plain(array: Array) -> Self {
        Self { array, codes: Vec::new() }
    }
}

pub fn byte_rows(y: &Array, width: usize) -> Rows<'_, u8> {
    with_word!(y.ty(),
        T => Rows { atoms: bytes_of(y.data::<T>()), width: width * size_of::<T>() },
        _ => Rows { atoms: &[], width })
}

/// How to replace the items of a haystack, and of its needles, by simpler ones that match alike.
#[derive(Clone, Copy)]
pub enum Numbering {
    None,
    /// A symbol becomes its index.
    Symbols,
    /// Extended integers that fit a word become words, and any other needle [`NO_WORD`].
    Words,
    /// A row of up to eight bytes becomes the word that they make.
    Packed(usize),
    /// A short row becomes the number that has it as digits: their range, and how many they are.
    Rows(Extent, usize),
}

const NO_WORD: i64 = i64::MIN;

fn word(number: &Extended) -> i64 {
    number.to_i64().unwrap_or(NO_WORD)
}

impl Numbering {
    pub fn of(y: &Array) -> Result<Self> {
        let width = y.item_len();
        match y.ty() {
            Type::Symbol => return Ok(Self::Symbols),
            Type::Extended if y.data().iter().all(|a| word(a) != NO_WORD) => {
                return Ok(Self::Words);
            }
            Type::Boolean | Type::Char if (2..=8).contains(&width) && y.tally() <= PACKED_ROWS => {
                return Ok(Self::Packed(width));
            }
            _ if y.tally() < NUMBERED_ROWS || !(2..=NUMBERED_WIDTH).contains(&width) => {
                return Ok(Self::None);
            }
            _ => {}
        }
        let extent = with_word!(y.ty(), T => Some(Extent::of(y.data::<T>())?), _ => None);
        let fits = |extent: &Extent| {
            let base = i64::try_from(extent.span().saturating_add(1));
            base.is_ok_and(|base| base.checked_pow(width as u32).is_some())
        };
        Ok(extent.filter(fits).map_or(Self::None, |extent| Self::Rows(extent, width)))
    }

    pub fn apply(self, y: &Array) -> Result<Array> {
        match self {
            Self::None => Ok(y.clone()),
            Self::Symbols => y.map(|symbol: &Symbol| symbol.index() as u32),
            Self::Words => y.map(word),
            Self::Packed(width) => packed_rows(byte_rows(y, width)),
            Self::Rows(extent, width) => with_word!(y.ty(),
                T => numbered_rows(Rows { atoms: y.data::<T>(), width }, extent),
                _ => Ok(y.clone())),
        }
    }
}

fn packed_rows(Rows { atoms, width }: Rows<u8>) -> Result<Array> {
    let mask = u64::MAX >> (64 - 8 * width);
    let packed = |row: usize| match atoms[row * width..].first_chunk() {
        Some(&bytes) => u64::from_le_bytes(bytes) & mask,
        None => {
            atoms[row * width..][..width].iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
        }
    };
    Array::written(&[atoms.len() / width], &mut |out| {
        out.extend((0..atoms.len() / width).map(|row| packed(row) as i64));
        Ok(())
    })
}

/// A row with a digit outside the extent gets a negative number, which no other row has.
fn numbered_rows<T: Word>(rows: Rows<T>, extent: Extent) -> Result<Array> {
    let number = move |row: &[T]| {
        let (mut number, mut outside) = (0u64, false);
        for digit in row.iter().map(|&atom| extent.offset(atom)) {
            number = number.wrapping_mul(extent.span() + 1).wrapping_add(digit);
            outside |= digit > extent.span();
        }
        if outside { -1 } else { number as i64 }
    };
    let numbers = parallel::build(rows.count(), RUN, &|range, sink| {
        sink.extend(rows.atoms[range.start * rows.width..].chunks_exact(rows.width).map(number));
        Ok(())
    });
    numbers.map(Array::list)
}
