//! Changing an array's type, and reading arguments as Rust values.

use super::{Array, Element, Type, with_type};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::kernel::integers::to_float;
use crate::kernel::vector::vectorized;
use crate::limits::memory;
use crate::number::{Complex, Extended, Rational, Tolerance};
use std::borrow::Cow;

impl Array {
    /// The same values in another type. A domain error if one does not fit; a float fits an
    /// integer type when it is tolerantly whole. An empty array takes any type.
    #[inline]
    pub(crate) fn cast(&self, to: Type) -> Result<Array> {
        if self.ty() == to { Ok(self.clone()) } else { self.widened(to) }
    }

    /// Most conversions are of one integer.
    #[inline(never)]
    fn widened(&self, to: Type) -> Result<Array> {
        match (self.as_integer(), to) {
            (Some(atom), Type::Integer) => Ok(Array::atom(atom)),
            (Some(atom), Type::Float) => Ok(Array::atom(atom as f64)),
            _ => self.converted(to),
        }
    }

    #[inline(never)]
    fn converted(&self, to: Type) -> Result<Array> {
        use Type as T;
        let tolerance = Tolerance::DEFAULT;
        if self.is_empty() {
            return Array::fills(to, self.shape());
        }
        match (self.ty(), to) {
            (T::Boolean, T::Integer) => self.map(|&a: &bool| i64::from(a)),
            (T::Boolean, T::Float) => self.map(|&a: &bool| f64::from(a)),
            (T::Integer, T::Float) => self.map(|&a: &i64| to_float(a)),
            (T::Integer, T::Extended) => self.map(|&a: &i64| Extended::from(a)),
            (T::Extended, T::Rational) => self.map(|a: &Extended| Rational::from(a.clone())),
            (T::Extended, T::Float) => self.map(Extended::to_f64),
            (T::Rational, T::Float) => self.map(Rational::to_f64),
            (T::Float, T::Complex) => self.map(|&a: &f64| Complex::from(a)),
            (T::Char, T::Char16) => self.map(|&a: &u8| u16::from(a)),
            (T::Char, T::Char32) => self.map(|&a: &u8| u32::from(a)),
            (T::Char16, T::Char32) => self.map(|&a: &u16| u32::from(a)),
            (T::Char16, T::Char) => self.narrow(|&a: &u16| u8::try_from(a).ok()),
            (T::Char32, T::Char) => self.narrow(|&a: &u32| u8::try_from(a).ok()),
            (T::Char32, T::Char16) => self.narrow(|&a: &u32| u16::try_from(a).ok()),
            (T::Integer, T::Boolean) if self.has_only_bits() => self.map(|&a: &i64| a & 1 == 1),
            (T::Integer, T::Boolean) => Err(self.is_not(to)),
            (T::Extended, T::Integer) => self.narrow(Extended::to_i64),
            (T::Float, T::Integer) => self.narrow(|&a: &f64| whole(a)),
            (T::Float, T::Extended) => self.narrow(|&a: &f64| {
                Extended::from_f64(a.round()).filter(|_| tolerance.equal(a, a.round()))
            }),
            (T::Rational, T::Extended) => {
                self.narrow(|a: &Rational| a.is_integer().then(|| a.numerator().clone()))
            }
            (T::Complex, T::Float) => self.narrow(|a: &Complex| {
                (a.im == 0.0 || a.im.abs() < tolerance.0 * a.re.abs()).then_some(a.re)
            }),
            (from, _) if !(from.is_numeric() && to.is_numeric()) => Err(self.is_not(to)),
            (T::Complex, _) | (_, T::Complex) => self.cast(T::Float)?.cast(to),
            (T::Boolean, _) | (_, T::Boolean) => self.cast(T::Integer)?.cast(to),
            _ => self.cast(T::Extended)?.cast(to),
        }
    }

    /// Whether the atoms are booleans, or integers that could be. Others mostly show at once.
    pub(crate) fn has_only_bits(&self) -> bool {
        let Some(integers) = self.as_slice::<i64>() else { return self.ty() == Type::Boolean };
        let (first, rest) = integers.split_at(integers.len().min(16));
        first.iter().fold(0, |all, a| all | a) >> 1 == 0
            && rest
                .chunks(4096)
                .all(|block| vectorized!(block.iter().fold(0, |all, a| all | a)) >> 1 == 0)
    }

    #[cold]
    fn is_not(&self, wanted: Type) -> Error {
        let found = self.description();
        ErrorKind::Domain.because(match wanted {
            Type::Boolean => format!("only 0 and 1 will do, and this is {found} with other values"),
            Type::Integer if self.ty().is_numeric() => {
                format!("whole numbers that fit 64 bits are needed, and this is {found}")
            }
            Type::Float if self.ty().is_numeric() => {
                format!("real numbers are needed, not {found}")
            }
            Type::Extended if self.ty().is_numeric() => {
                format!("whole numbers are needed, not {found}")
            }
            _ if wanted.is_numeric() => format!("numbers are needed, not {found}"),
            _ => format!("{wanted} atoms are needed, not {found}"),
        })
    }

    /// Applies a function to each atom of an array of type `A`.
    #[inline]
    pub(crate) fn map<A: Element, B: Element>(&self, f: impl Fn(&A) -> B) -> Result<Array> {
        let atoms = self.data::<A>();
        if atoms.len() <= 16 {
            return Array::collect(self.shape(), atoms.iter().map(f));
        }
        Array::written(self.shape(), &mut |out| {
            if const { std::mem::needs_drop::<A>() || std::mem::needs_drop::<B>() } {
                out.extend(atoms.iter().map(&f));
            } else {
                vectorized!(out.extend(atoms.iter().map(&f)));
            }
            Ok(())
        })
    }

    /// As [`Array::map`], for a function that may fail or take long.
    pub(crate) fn try_map<A: Element, B: Element>(
        &self,
        mut f: impl FnMut(&A) -> Result<B>,
    ) -> Result<Array> {
        if self.is_atom() {
            return f(&self.data()[0]).map(Array::atom);
        }
        Ok(Array::new(self.shape(), memory::try_collect(self.data().iter().map(f))?))
    }

    fn narrow<A: Element, B: Element>(&self, f: impl Fn(&A) -> Option<B>) -> Result<Array> {
        self.try_map(|atom| f(atom).ok_or_else(|| self.is_not(B::TYPE)))
    }

    /// The atoms as one type, converted as by [`Array::cast`].
    #[inline]
    pub(crate) fn values<T: Element>(&self) -> Result<Cow<'_, [T]>> {
        self.as_slice().map_or_else(
            || self.converted_values().map(Cow::Owned),
            |atoms| Ok(Cow::Borrowed(atoms)),
        )
    }

    #[inline(never)]
    fn converted_values<T: Element>(&self) -> Result<Vec<T>> {
        memory::collect(self.cast(T::TYPE)?.data().iter().cloned())
    }

    /// The value of an atom, converted as by [`Array::cast`].
    #[inline]
    pub(crate) fn value<T: Element>(&self) -> Result<T> {
        ensure!(self.is_atom(), Rank, "an atom is needed, not {}", self.description());
        Ok(self.cast(T::TYPE)?.data::<T>()[0].clone())
    }

    /// Whole numbers, where those too large for a word, infinities included, saturate.
    pub(crate) fn saturated_integers(&self) -> Result<Cow<'_, [i64]>> {
        self.values().or_else(|error| {
            let saturate = |&a: &f64| whole(a).or((a.abs() > 9e18).then_some(a as i64));
            let floats = self.values::<f64>()?;
            floats.iter().map(saturate).collect::<Option<_>>().map(Cow::Owned).ok_or(error)
        })
    }

    /// A character atom or list as Rust text. Bytes that are not UTF-8 are replaced.
    pub(crate) fn text(&self) -> Result<String> {
        ensure!(self.rank() <= 1, Rank, "a string is needed, not {}", self.description());
        // Names, paths and messages are copied a few times on their way.
        memory::check_room(8 * self.len())?;
        let decode = |&code: &u32| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        Ok(match self.ty() {
            Type::Char16 => String::from_utf16_lossy(self.data()),
            Type::Char32 => self.data().iter().map(decode).collect(),
            _ => String::from_utf8_lossy(&self.values()?).into_owned(),
        })
    }

    /// An array of one shape, all of whose atoms are the first atom of this one.
    pub(crate) fn repeated(&self, shape: &[usize]) -> Result<Array> {
        with_type!(self.ty(), T => {
            Array::collect(shape, std::iter::repeat_n(&self.data::<T>()[0], usize::MAX).cloned())
        })
    }
}

/// The integer that a float argument stands for. Near zero the tolerance is absolute.
#[inline]
fn whole(a: f64) -> Option<i64> {
    Tolerance::DEFAULT.integer(a).or((a.abs() < Tolerance::DEFAULT.0).then_some(0))
}
