//! Reads an array from the binary format, trusting nothing.
//!
//! Each part must start after everything that has been read, as it does in what J writes. So there
//! are no cycles, and the work is bounded by the number of bytes.

use super::{FIRST_FLAG, Format, OLD_BASE, SPARSE};
use crate::array::{Array, Element, Shape, SparseParts, Symbol, Type, joined};
use crate::error::{Error, ErrorKind, Result, ensure, fail};
use crate::limits::{memory, stack};
use crate::number::{Complex, Extended, Rational};
use num_bigint::{BigInt, Sign};

const TYPES: [Type; 11] = {
    use Type::*;
    [Boolean, Char, Char16, Char32, Integer, Boxed, Extended, Rational, Symbol, Float, Complex]
};

/// `3!:2 y`
pub fn decode(bytes: &[u8]) -> Result<Array> {
    ensure!(bytes.len() >= 8, Length, "{} bytes are too few for an array", bytes.len());
    let number = bytes[0].checked_sub(FIRST_FLAG).filter(|&number| number < 4);
    let format = Format::numbered(number.ok_or_else(|| damaged("flag"))?.into())?;
    Reader { bytes, at: 0, format }.array()
}

fn damaged(part: &str) -> Error {
    ErrorKind::Domain
        .because(format!("these bytes are not an array from 3!:1: the {part} is wrong"))
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
    format: Format,
}

impl<'a> Reader<'a> {
    /// The next `count` runs of `size` bytes.
    fn take(&mut self, count: usize, size: usize) -> Result<std::slice::ChunksExact<'a, u8>> {
        let Some(taken) = self.bytes[self.at..].get(..count.saturating_mul(size)) else {
            fail!(Length, "the array needs more than these {} bytes", self.bytes.len());
        };
        self.at += taken.len();
        Ok(taken.chunks_exact(size))
    }

    /// The next `count` signed numbers of `size` bytes.
    fn numbers(
        &mut self,
        count: usize,
        size: usize,
    ) -> Result<impl ExactSizeIterator<Item = i64> + use<'a>> {
        let little_endian = self.format.little_endian;
        Ok(self.take(count, size)?.map(move |bytes| {
            let mut word = [0; 8];
            word[..size].copy_from_slice(bytes);
            let unused = 64 - 8 * size;
            let high = if little_endian {
                i64::from_le_bytes(word) << unused
            } else {
                i64::from_be_bytes(word)
            };
            high >> unused
        }))
    }

    fn words(&mut self, count: usize) -> Result<Vec<i64>> {
        match self.format.word {
            8 => self.wide(count, |bits| bits as i64),
            size => memory::collect(self.numbers(count, size)?),
        }
    }

    /// The next `count` values of eight bytes.
    fn wide<T>(&mut self, count: usize, value: impl Fn(u64) -> T) -> Result<Vec<T>> {
        let (start, little_endian) = (self.at, self.format.little_endian);
        _ = self.take(count, 8)?;
        let words = self.bytes[start..self.at].as_chunks().0.iter();
        memory::collect(words.map(|&bytes| {
            value(if little_endian { u64::from_le_bytes(bytes) } else { u64::from_be_bytes(bytes) })
        }))
    }

    fn floats(&mut self, count: usize) -> Result<Vec<f64>> {
        self.wide(count, f64::from_bits)
    }

    /// The type's number, the count of atoms and the shape.
    fn header(&mut self) -> Result<(i64, usize, Vec<i64>)> {
        let flag = self.bytes.get(self.at).copied();
        let words = self.words(4)?;
        let (code, count, rank) = (words[1], memory::length(words[2]), memory::length(words[3]));
        if flag != Some(self.format.flag()) || rank > memory::MAX_RANK {
            return Err(damaged("header"));
        }
        Ok((code, count, self.words(rank)?))
    }

    fn array(&mut self) -> Result<Array> {
        let start = self.at;
        let (code, count, shape) = self.header()?;
        let shape = shape.into_iter().map(usize::try_from).collect::<Result<Shape, _>>();
        let shape = shape.map_err(|_| damaged("shape"))?;
        let Some(ty) = TYPES.into_iter().find(|ty| ty.code() == code) else {
            return self.sparse(start, code, shape);
        };
        if memory::atom_count(&shape).ok() != Some(count) {
            return Err(damaged("count of atoms"));
        }
        match ty {
            Type::Boolean => self.raw(&shape, count, |[byte]| byte != 0),
            Type::Char => self.raw(&shape, count, |[byte]| byte),
            Type::Char16 => self.raw(&shape, count, u16::from_ne_bytes),
            Type::Char32 => self.raw(&shape, count, u32::from_ne_bytes),
            Type::Integer => Ok(Array::new(&shape, self.words(count)?)),
            Type::Float => Ok(Array::new(&shape, self.floats(count)?)),
            Type::Complex => {
                let parts = self.floats(2 * count)?;
                Array::collect(
                    &shape,
                    parts.chunks(2).map(|parts| Complex::new(parts[0], parts[1])),
                )
            }
            Type::Symbol => Array::new(&shape, self.words(count)?).try_map(|&index: &i64| {
                Symbol::from_index(memory::length(index))
                    .ok_or_else(|| damaged("number of a symbol"))
            }),
            Type::Extended => Ok(Array::new(&shape, self.parts(start, count, Self::extended)?)),
            Type::Rational => {
                let halves = self.parts(start, 2 * count, Self::extended)?;
                let rational =
                    |halves: &[Extended]| Rational::reduced(halves[0].clone(), halves[1].clone());
                Ok(Array::new(&shape, memory::try_collect(halves.chunks(2).map(rational))?))
            }
            Type::Boxed | Type::Sparse => {
                Ok(Array::new(&shape, self.parts(start, count, Self::array)?))
            }
        }
    }

    /// Atoms whose bytes are the same in every format.
    fn raw<T: Element, const N: usize>(
        &mut self,
        shape: &[usize],
        count: usize,
        atom: fn([u8; N]) -> T,
    ) -> Result<Array> {
        let atoms = self.take(count, N)?.map(|bytes| atom(std::array::from_fn(|at| bytes[at])));
        Array::collect(shape, atoms)
    }

    fn parts<T>(
        &mut self,
        start: usize,
        count: usize,
        read: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        memory::try_collect(self.numbers(count, self.format.word)?.map(|distance| {
            let at = start.saturating_add(memory::length(distance));
            ensure!(
                at <= self.bytes.len(),
                Length,
                "a part lies beyond these {} bytes",
                self.bytes.len()
            );
            if at < self.at {
                return Err(damaged("position of a part"));
            }
            self.at = at;
            stack::deeper(|| read(self))
        }))
    }

    fn extended(&mut self) -> Result<Extended> {
        let sign = |negative| if negative { Sign::Minus } else { Sign::Plus };
        let (code, count, shape) = self.header()?;
        let number = match shape[..] {
            [limbs] if code == Type::Char.code() => {
                let bytes = self
                    .numbers(memory::length(limbs.unsigned_abs()), 8)?
                    .flat_map(i64::to_le_bytes);
                Some(BigInt::from_bytes_le(sign(limbs < 0), &bytes.collect::<Vec<_>>()))
            }
            [_] if code == Type::Integer.code() => {
                let digits = self.words(count)?;
                let halves = |digit: &i64| {
                    let digit = digit.unsigned_abs().min(OLD_BASE as u64);
                    [(digit % 100) as u8, (digit / 100) as u8]
                };
                let halves: Vec<_> = digits.iter().flat_map(halves).collect();
                BigInt::from_radix_le(sign(digits.iter().any(|&digit| digit < 0)), &halves, 100)
            }
            _ => None,
        };
        number.map(Extended::from).ok_or_else(|| damaged("form of an extended integer"))
    }

    fn sparse(&mut self, start: usize, code: i64, shape: Shape) -> Result<Array> {
        let ty = TYPES.into_iter().find(|ty| SPARSE * ty.code() == code);
        let ty =
            ty.filter(|&ty| crate::verbs::sparse::can_store(ty)).ok_or_else(|| damaged("type"))?;
        self.words(1)?;
        let parts = <[Array; 4]>::try_from(self.parts(start, 4, Self::array)?);
        let [axes, element, indices, values] = parts.map_err(|_| damaged("sparse array"))?;
        let axes = axes.values::<i64>()?.iter().map(|&axis| memory::length(axis)).collect();
        let (element, indices, values) =
            (element.cast(ty)?, indices.cast(Type::Integer)?, values.cast(ty)?);
        let parts = SparseParts { shape, axes, element, indices, values };
        if is_consistent(&parts) { Ok(parts.into()) } else { Err(damaged("sparse array")) }
    }
}

fn is_consistent(SparseParts { shape, axes, element, indices, values }: &SparseParts) -> bool {
    let size = shape.iter().try_fold(1i64, |size, &axis| size.checked_mul(axis as i64));
    let dense: Shape =
        (0..shape.len()).filter(|axis| !axes.contains(axis)).map(|axis| shape[axis]).collect();
    let rows = || indices.data::<i64>().chunks(axes.len().max(1));
    let is_inside =
        |row: &[i64]| row.iter().zip(axes).all(|(&at, &axis)| memory::length(at) < shape[axis]);
    size.is_some()
        && !shape.is_empty()
        && axes.is_sorted_by(|a, b| a < b)
        && axes.len() + dense.len() == shape.len()
        && element.is_atom()
        && indices.shape() == [indices.tally(), axes.len()]
        && (indices.tally() <= 1 || !axes.is_empty())
        && *values.shape() == *joined(&[indices.tally()], &dense)
        && rows().all(is_inside)
        && rows().is_sorted_by(|a, b| a < b)
}
