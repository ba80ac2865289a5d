//! Hashes for the items that are not plain words or floats: boxes, and exact or complex numbers.
//!
//! Items that match must hash alike whatever their types. Where there are no floats, numbers are
//! hashed by value. Where there are, every number adds to a position, as a float does.

use crate::array::{Array, Element, Symbol, Type};
use crate::error::Result;
use crate::kernel::search::keys::{Hashes, Keys, Position, hash_bytes, mix};
use crate::kernel::vector::prefetch;
use crate::limits::{memory, poll, stack};
use crate::number::{Complex, Extended, Rational, Tolerance};
use crate::verbs::equality::{same_boxes, same_complexes};
use std::hash::BuildHasher;
use std::ops::Range;

/// Whether there are floats or complex numbers in an array, at any depth.
pub fn is_inexact(y: &Array) -> Result<bool> {
    let Some(boxes) = y.as_slice::<Array>() else {
        return Ok(matches!(y.ty(), Type::Float | Type::Complex));
    };
    poll()?;
    for contents in boxes {
        let inexact = match contents.ty() {
            Type::Boxed => stack::deeper(|| is_inexact(contents))?,
            Type::Float | Type::Complex => !contents.is_empty(),
            _ => false,
        };
        if inexact {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The items, of `width` atoms each, of an array of boxes or of exact or complex numbers.
pub struct Compound<'a> {
    pub array: &'a Array,
    pub width: usize,
    /// Given when these items, or those they will be compared with, are inexact.
    pub tolerance: Option<Tolerance>,
    /// What [`codes`] gives, if it has been called.
    pub codes: &'a [u64],
}

/// The low bit of a code that is the whole of its item.
const WHOLE: u64 = 1;

/// A code for each exact item, so that most comparisons need not look into the items. Items that
/// match have one code. That of a boxed string of under eight bytes is the string itself.
pub fn codes(array: &Array, width: usize) -> Result<Vec<u64>> {
    let items = Compound { array, width, tolerance: None, codes: &[] };
    let hashed = |index| Ok(items.hashes(index)?.own & !WHOLE);
    if let Some(numbers) = array.as_slice::<Extended>().filter(|_| width == 1) {
        let code = |number: &Extended| match number {
            Extended::Small(small) => mix(*small as u64),
            Extended::Big(big) => {
                big.iter_u64_digits().fold(number.signum() as u64, |code, word| mix(code ^ word))
            }
        };
        return memory::try_collect(numbers.iter().map(|number| Ok(code(number) & !WHOLE)));
    }
    let Some(boxes) = array.as_slice::<Array>().filter(|_| width == 1) else {
        return memory::try_collect((0..items.count()).map(hashed));
    };
    memory::try_collect(boxes.iter().enumerate().map(|(index, contents)| {
        if contents.rank() != 1 || contents.len() >= 8 {
            return hashed(index);
        }
        match contents.as_slice() {
            Some(bytes) => Ok(spelt(bytes)),
            None if contents.is_empty() => Ok(spelt(&[])),
            None if contents.ty().is_character() => {
                let narrow =
                    |codes: &[u32]| codes.iter().map(|&code| code.try_into().ok()).collect();
                let bytes: Option<Vec<u8>> = narrow(&contents.values()?);
                bytes.map_or_else(|| hashed(index), |bytes| Ok(spelt(&bytes)))
            }
            None => hashed(index),
        }
    }))
}

/// Up to seven bytes and their number. The last byte is repeated, so that no branch is needed.
#[inline(always)]
fn spelt(bytes: &[u8]) -> u64 {
    let some = std::hint::select_unpredictable(bytes.is_empty(), &[0][..], bytes);
    let push = |code: u64, at: usize| code << 8 | u64::from(some[at.min(some.len() - 1)]);
    (0..7).fold(0, push) << 8 | (bytes.len() as u64) << 1 | WHOLE
}

impl Compound<'_> {
    #[inline(always)]
    fn item<T: Element>(&self, index: usize) -> &[T] {
        &self.array.data()[index * self.width..][..self.width]
    }

    #[inline(always)]
    fn same(&self, at: usize, other: &Self, other_at: usize, tolerance: Tolerance) -> Result<bool> {
        if let (Some(&code), Some(&other_code)) = (self.codes.get(at), other.codes.get(other_at))
            && (code != other_code || code & WHOLE != 0)
        {
            return Ok(code == other_code);
        }
        Ok(match self.array.ty() {
            Type::Extended => self.item::<Extended>(at) == other.item(other_at),
            Type::Rational => self.item::<Rational>(at) == other.item(other_at),
            Type::Complex => same_complexes(self.item(at), other.item(other_at), tolerance),
            _ => same_boxes(self.item(at), other.item(other_at), tolerance)?,
        })
    }
}

impl Keys for Compound<'_> {
    const TOLERANT: bool = true;

    fn count(&self) -> usize {
        self.array.len() / self.width
    }

    #[inline(always)]
    fn hashes(&self, index: usize) -> Result<Hashes> {
        if let Some(&code) = self.codes.get(index) {
            if let Some(boxes) = self.array.as_slice::<Array>().filter(|_| code & WHOLE == 0) {
                // The contents are likely to be compared next. Small ones lie around their shape.
                let shape = boxes[index * self.width].shape().as_ptr();
                prefetch(shape.wrapping_sub(4));
                prefetch(shape.wrapping_add(2));
            }
            return Ok(Hashes::exact(mix(code)));
        }
        let mut print =
            Fingerprint { hash: 0, position: self.tolerance.map(|_| Position::default()) };
        match self.array.ty() {
            Type::Boxed => self.item(index).iter().try_for_each(|each| print.add_array(each))?,
            _ => print.add_atoms(self.array, index * self.width..(index + 1) * self.width)?,
        }
        Ok(match print.position.zip(self.tolerance) {
            Some((position, Tolerance(tolerance))) => {
                position.hashes(print.hash, Tolerance(STRETCH * tolerance + 4.0 * f64::EPSILON))
            }
            None => Hashes::exact(mix(print.hash)),
        })
    }

    #[inline(always)]
    fn prefetch(&self, index: usize) {
        prefetch(self.codes.as_ptr().wrapping_add(index));
    }

    #[inline(always)]
    fn matches(&self, index: usize, other: &Self, other_index: usize) -> Result<bool> {
        self.same(index, other, other_index, self.tolerance.unwrap_or(Tolerance::EXACT))
    }

    #[inline(always)]
    fn identical(&self, index: usize, other_index: usize) -> Result<bool> {
        self.same(index, self, other_index, Tolerance::EXACT)
    }
}

/// A bound on how much [`gauge`] enlarges a relative difference.
const STRETCH: f64 = 1.9;

/// A measure of size that varies smoothly, and tells signs and the two parts apart.
#[inline]
fn gauge(number: Complex) -> f64 {
    let part = |part: f64, up: f64, down: f64| if part < 0.0 { -down * part } else { up * part };
    part(number.re, 0.499_137_1, 0.413_727_3) + part(number.im, 0.457_119_7, 0.377_931_9)
}

struct Fingerprint {
    hash: u64,
    position: Option<Position>,
}

impl Fingerprint {
    #[inline(always)]
    fn add_word(&mut self, word: u64) {
        let product = u128::from(self.hash ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        self.hash = product as u64 ^ (product >> 64) as u64;
    }

    #[inline(always)]
    fn add_array(&mut self, y: &Array) -> Result<()> {
        y.shape().iter().for_each(|&axis| self.add_word(axis as u64));
        if y.is_empty() {
            return Ok(());
        }
        match y.as_slice() {
            Some(bytes) => self.hash = hash_bytes(self.hash, bytes),
            None => self.add_atoms(y, 0..y.len())?,
        }
        Ok(())
    }

    fn add_atoms(&mut self, y: &Array, range: Range<usize>) -> Result<()> {
        fn part<T: Element>(y: &Array, range: Range<usize>) -> std::slice::Iter<'_, T> {
            y.data()[range].iter()
        }
        match y.ty() {
            Type::Boolean => part(y, range).for_each(|&a: &bool| self.add_integer(a.into())),
            Type::Integer => part(y, range).for_each(|&a| self.add_integer(a)),
            Type::Float => part(y, range).for_each(|&a: &f64| self.add_inexact(a.into())),
            Type::Complex => part(y, range).for_each(|&a| self.add_inexact(a)),
            Type::Extended if self.position.is_none() => {
                part(y, range).for_each(|a| self.add_extended(a));
            }
            Type::Rational if self.position.is_none() => part(y, range).for_each(|a: &Rational| {
                self.add_extended(a.numerator());
                if !a.is_integer() {
                    self.add_extended(a.denominator());
                }
            }),
            Type::Extended => {
                part(y, range).for_each(|a: &Extended| self.add_inexact(a.to_f64().into()));
            }
            Type::Rational => {
                part(y, range).for_each(|a: &Rational| self.add_inexact(a.to_f64().into()));
            }
            Type::Symbol => part(y, range).for_each(|a: &Symbol| self.add_word(a.index() as u64)),
            Type::Char | Type::Char16 | Type::Char32 => {
                // Wide characters must hash as the bytes that they may equal.
                let codes = &y.values::<u32>()?[range];
                let low_bytes = memory::collect(codes.iter().map(|&code| code as u8))?;
                self.hash = hash_bytes(self.hash, &low_bytes);
                codes
                    .iter()
                    .filter(|&&code| code > 255)
                    .for_each(|&code| self.add_word(code.into()));
            }
            Type::Boxed => {
                poll()?;
                self.add_word(u64::MAX);
                stack::deeper(|| part(y, range).try_for_each(|each| self.add_array(each)))?;
            }
            Type::Sparse => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn add_integer(&mut self, integer: i64) {
        match self.position {
            Some(_) => self.add_inexact((integer as f64).into()),
            None => self.add_word(integer as u64),
        }
    }

    fn add_extended(&mut self, integer: &Extended) {
        let of_digits = || match integer.two_words() {
            Some(size) => mix((size >> 64) as u64) ^ size as u64 ^ integer.signum() as u64,
            None => foldhash::quality::FixedState::default().hash_one(integer),
        };
        self.add_word(integer.to_i64().map_or_else(of_digits, |small| small as u64));
    }

    #[inline(always)]
    fn add_inexact(&mut self, number: Complex) {
        if let Some(position) = &mut self.position {
            position.add(gauge(number));
        }
    }
}
