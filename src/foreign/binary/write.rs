//! Writes an array in the binary format.

use super::{Format, OLD_BASE, type_code};
use crate::array::{Array, Symbol, Type};
use crate::error::{Result, ensure};
use crate::kernel::word::bytes_of;
use crate::limits::{memory, poll, stack};
use crate::number::{Complex, Extended, Rational};

/// `3!:1 y`
pub fn encode(y: &Array, format: Format) -> Result<Vec<u8>> {
    let mut writer = Writer { bytes: Vec::with_capacity(256), format };
    writer.array(y)?;
    Ok(writer.bytes)
}

struct Writer {
    bytes: Vec<u8>,
    format: Format,
}

impl Writer {
    /// Writes the low `size` bytes of some bits.
    #[inline]
    fn bits(&mut self, bits: u64, size: usize) -> Result<()> {
        memory::reserve(&mut self.bytes, size)?;
        match self.format.little_endian {
            true => self.bytes.extend_from_slice(&bits.to_le_bytes()[..size]),
            false => self.bytes.extend_from_slice(&bits.to_be_bytes()[8 - size..]),
        }
        Ok(())
    }

    #[inline]
    fn word(&mut self, word: i64) -> Result<()> {
        let fits = self.format.word == 8 || i32::try_from(word).is_ok();
        ensure!(fits, Limit, "{word} does not fit a word of 32 bits");
        self.bits(word as u64, self.format.word)
    }

    /// Writes `count` values of eight bytes each.
    fn wide(&mut self, count: usize, values: impl Iterator<Item = u64>) -> Result<()> {
        let (start, little_endian) = (self.bytes.len(), self.format.little_endian);
        memory::reserve(&mut self.bytes, 8 * count)?;
        self.bytes.resize(start + 8 * count, 0);
        for (slot, bits) in self.bytes[start..].as_chunks_mut().0.iter_mut().zip(values) {
            *slot = if little_endian { bits.to_le_bytes() } else { bits.to_be_bytes() };
        }
        Ok(())
    }

    /// Writes bytes, and then zeros up to the end of a word.
    fn padded(&mut self, bytes: &[u8]) -> Result<()> {
        memory::reserve(&mut self.bytes, bytes.len() + self.format.word)?;
        self.bytes.extend_from_slice(bytes);
        self.bytes.resize((self.bytes.len() + 1).next_multiple_of(self.format.word), 0);
        Ok(())
    }

    fn header(
        &mut self,
        code: i64,
        count: usize,
        shape: impl ExactSizeIterator<Item = i64>,
    ) -> Result<()> {
        self.padded(&[self.format.flag()])?;
        [code, count as i64, shape.len() as i64]
            .into_iter()
            .chain(shape)
            .try_for_each(|word| self.word(word))
    }

    fn array(&mut self, y: &Array) -> Result<()> {
        poll()?;
        let start = self.bytes.len();
        let shape = y.as_sparse().map_or(y.shape(), |parts| &parts.shape);
        self.header(type_code(y), y.len(), shape.iter().map(|&axis| axis as i64))?;
        if let Some(parts) = y.as_sparse() {
            self.word(0)?;
            let parts =
                [&Array::counts(&parts.axes)?, &parts.element, &parts.indices, &parts.values];
            return self.parts(start, parts.len(), &|writer, at| writer.array(parts[at]));
        }
        match y.ty() {
            Type::Boolean => self.padded(bytes_of(y.data::<bool>())),
            Type::Char => self.padded(y.data()),
            Type::Char16 => self.padded(bytes_of(y.data::<u16>())),
            Type::Char32 => self.padded(bytes_of(y.data::<u32>())),
            Type::Integer if self.format.word == 8 => {
                self.wide(y.len(), y.data().iter().map(|&a: &i64| a as u64))
            }
            Type::Integer => y.data().iter().try_for_each(|&a| self.word(a)),
            Type::Symbol => y.data().iter().try_for_each(|a: &Symbol| self.word(a.index() as i64)),
            Type::Float => self.wide(y.len(), y.data().iter().map(|a: &f64| a.to_bits())),
            Type::Complex => {
                let parts = y.data().iter().flat_map(|a: &Complex| [a.re, a.im]);
                self.wide(2 * y.len(), parts.map(f64::to_bits))
            }
            Type::Extended => {
                self.parts(start, y.len(), &|writer, at| writer.extended(&y.data()[at]))
            }
            Type::Rational => self.parts(start, 2 * y.len(), &|writer, at| {
                let rational: &Rational = &y.data()[at / 2];
                writer.extended([rational.numerator(), rational.denominator()][at % 2])
            }),
            Type::Boxed | Type::Sparse => {
                self.parts(start, y.len(), &|writer, at| writer.array(&y.data()[at]))
            }
        }
    }

    /// Writes the distances of some parts from `start`, and then the parts.
    fn parts(
        &mut self,
        start: usize,
        count: usize,
        write: &dyn Fn(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let (table, word) = (self.bytes.len(), self.format.word);
        (0..count).try_for_each(|_| self.word(0))?;
        for part in 0..count {
            let end = self.bytes.len();
            self.word((end - start) as i64)?;
            self.bytes.copy_within(end.., table + part * word);
            self.bytes.truncate(end);
            stack::deeper(|| write(self, part))?;
        }
        Ok(())
    }

    fn extended(&mut self, number: &Extended) -> Result<()> {
        let (sign, number) = (number.signum(), number.to_big());
        if self.format.word == 4 {
            let decimal = number.magnitude().to_radix_le(10);
            let digit =
                |places: &[u8]| places.iter().rfold(0, |sum, &place| 10 * sum + i64::from(place));
            let digits =
                decimal.chunks(OLD_BASE.ilog10() as usize).map(|places| sign * digit(places));
            return self.array(&Array::list(digits.collect()));
        }
        let mut limbs = number.iter_u64_digits();
        self.header(Type::Char.code(), 8 * limbs.len(), [sign * limbs.len() as i64].into_iter())?;
        limbs.try_for_each(|limb| self.bits(limb, 8))?;
        // J pads a negative number as it does any bytes, and a positive one not at all.
        if sign < 0 && number.bits() > 64 { self.padded(&[]) } else { Ok(()) }
    }
}
