//! The types of atom, and the trait that lets one algorithm serve them all.

use super::{Array, Sparse, Symbol};
use crate::number::{Complex, Extended, Rational};

/// The type of an array's atoms. Where types meet, the later one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Type {
    Boolean = 1,
    /// A byte; J's "literal".
    Char,
    Char16,
    Char32,
    Integer,
    Boxed,
    Extended,
    Rational,
    Symbol,
    Float,
    Complex,
    /// A sparse array travels as one opaque atom of this type.
    Sparse,
}

impl Type {
    #[inline]
    pub fn is_numeric(self) -> bool {
        use Type::*;
        matches!(self, Boolean | Integer | Extended | Rational | Float | Complex)
    }

    #[inline]
    pub fn is_character(self) -> bool {
        matches!(self, Type::Char | Type::Char16 | Type::Char32)
    }

    /// Whether the type is extended or rational.
    #[inline]
    pub fn is_exact(self) -> bool {
        matches!(self, Type::Extended | Type::Rational)
    }

    /// Whether the atoms own nothing, and so can be copied as bytes.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        with_type!(self, T => !std::mem::needs_drop::<T>())
    }

    #[inline(always)]
    pub fn atom_bytes(self) -> usize {
        with_type!(self, T => size_of::<T>())
    }

    /// The type that holds atoms of both types, if one does.
    #[inline]
    pub fn common(self, other: Type) -> Option<Type> {
        let compatible = self == other
            || self.is_numeric() && other.is_numeric()
            || self.is_character() && other.is_character();
        compatible.then_some(self.max(other))
    }

    /// The number that `3!:0` gives.
    pub fn code(self) -> i64 {
        match self {
            Type::Boolean => 1,
            Type::Char => 2,
            Type::Integer => 4,
            Type::Float => 8,
            Type::Complex => 16,
            Type::Boxed => 32,
            Type::Extended => 64,
            Type::Rational => 128,
            Type::Sparse => 1024,
            Type::Symbol => 65536,
            Type::Char16 => 131072,
            Type::Char32 => 262144,
        }
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(match self {
            Type::Boolean => "boolean",
            Type::Char => "character",
            Type::Char16 => "unicode",
            Type::Char32 => "unicode4",
            Type::Integer => "integer",
            Type::Boxed => "boxed",
            Type::Extended => "extended",
            Type::Rational => "rational",
            Type::Symbol => "symbol",
            Type::Float => "floating",
            Type::Complex => "complex",
            Type::Sparse => "sparse",
        })
    }
}

mod sealed {
    pub trait Sealed {}
}

/// The Rust type that stores atoms of one [`Type`]. Storage relies on there being only one,
/// so no other module can add to them.
pub trait Element: sealed::Sealed + Clone + 'static {
    const TYPE: Type;
    /// Whether an atom travels inside its [`Array`], with no allocation.
    const BY_VALUE: bool = size_of::<Self>() <= 8 && !std::mem::needs_drop::<Self>();

    /// What pads an array of this type.
    fn fill() -> Self;
}

macro_rules! elements {
    ($($rust:ty: $type:ident, $fill:expr;)*) => {$(
        impl sealed::Sealed for $rust {}

        impl Element for $rust {
            const TYPE: Type = Type::$type;

            #[inline]
            fn fill() -> Self {
                $fill
            }
        }
    )*};
}

elements! {
    bool: Boolean, false;
    u8: Char, b' ';
    u16: Char16, 32;
    u32: Char32, 32;
    i64: Integer, 0;
    Array: Boxed, Array::empty_list(Type::Boolean);
    Extended: Extended, Extended::ZERO;
    Rational: Rational, Rational::ZERO;
    Symbol: Symbol, Symbol::EMPTY;
    f64: Float, 0.0;
    Complex: Complex, Complex::ZERO;
    Sparse: Sparse, Sparse::default();
}

/// Evaluates an expression with `T` as the element of a type: `with_type!(y.ty(), T => f::<T>(y))`.
macro_rules! with_type {
    ($type:expr, $T:ident => $body:expr) => {
        $crate::array::with_type!(@each $type, $T, $body,
            Boolean bool, Char u8, Char16 u16, Char32 u32, Integer i64, Float f64,
            Boxed $crate::array::Array, Symbol $crate::array::Symbol, Sparse $crate::array::Sparse,
            Extended $crate::number::Extended, Rational $crate::number::Rational,
            Complex $crate::number::Complex)
    };
    (@each $type:expr, $T:ident, $body:expr, $($name:ident $rust:ty),*) => {
        match $type {
            $($crate::array::Type::$name => {
                type $T = $rust;
                $body
            })*
        }
    };
}

pub(crate) use with_type;
