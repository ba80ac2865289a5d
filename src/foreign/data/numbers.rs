//! Numbers as other programs spell them, read and written with every digit.

use super::{append, push};
use crate::array::{Array, Type};
use crate::error::{Result, fail};
use crate::format::number::{Spell, TrySpell, not_finite};
use crate::limits::{memory, poll};
use crate::number::{Complex, Extended, Rational};
use crate::syntax::literal;
use std::io::Write;

#[derive(Clone)]
pub enum Number {
    Integer(i64),
    Float(f64),
    Long(Extended),
}

impl Number {
    /// Reads digits with an optional sign, point and exponent, or J's `_`, `__` or `_.`.
    #[inline]
    pub fn read(text: &[u8]) -> Option<Self> {
        let (is_negative, digits) = match text {
            b"_" | b"__" | b"_." => return literal::decimal(text).map(Self::Float),
            [b'-' | b'_', digits @ ..] => (true, digits),
            [b'+', digits @ ..] | digits => (false, digits),
        };
        if !matches!(digits, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            return None;
        }
        if let Some(size) = literal::integer(digits) {
            return Some(Self::Integer(if is_negative { -size } else { size }));
        }
        if !digits.iter().all(u8::is_ascii_digit) {
            let size = literal::decimal(digits).filter(|size| size.is_finite())?;
            return Some(Self::Float(if is_negative { -size } else { size }));
        }
        let size = literal::extended(digits)?;
        let value = if is_negative { -&size } else { size };
        Some(value.to_i64().map_or(Self::Long(value), Self::Integer))
    }

    pub fn of_atom(y: &Array) -> Option<Self> {
        let long = || y.as_slice::<Extended>().filter(|_| y.is_atom()).map(|atoms| &atoms[0]);
        (y.as_integer().map(Self::Integer))
            .or_else(|| y.as_atom().map(Self::Float))
            .or_else(|| long().cloned().map(Self::Long))
    }

    pub fn into_atom(self) -> Array {
        match self {
            Self::Integer(value) => Array::atom(value),
            Self::Float(value) => Array::atom(value),
            Self::Long(value) => Array::atom(value),
        }
    }

    /// The same value as a float, if there is one.
    #[inline]
    fn as_float(&self) -> Option<f64> {
        match self {
            &Self::Integer(value) => {
                Some(value as f64).filter(|&near| near as i128 == value.into())
            }
            &Self::Float(value) => Some(value),
            Self::Long(value) => Some(value.to_f64())
                .filter(|&near| Extended::from_f64(near).as_ref() == Some(value)),
        }
    }
}

/// A growing list, in the narrowest type that holds its numbers exactly.
pub enum Numbers {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Longs(Vec<Extended>),
}

impl Numbers {
    /// The list of some numbers, unless one is missing or no type holds them all.
    #[inline]
    pub fn collect(numbers: impl Iterator<Item = Option<Number>>) -> Result<Option<Array>> {
        let mut list = Self::Integers(Vec::new());
        for number in numbers {
            poll()?;
            let Some(number) = number else { return Ok(None) };
            if !list.add(number)? {
                return Ok(None);
            }
        }
        Ok(Some(match list {
            Self::Integers(values) => Array::list(values),
            Self::Floats(values) => Array::list(values),
            Self::Longs(values) => Array::list(values),
        }))
    }

    /// Whether the number could be added.
    #[inline]
    fn add(&mut self, number: Number) -> Result<bool> {
        match (&mut *self, number) {
            (Self::Integers(values), Number::Integer(value)) => push(values, value)?,
            (Self::Longs(values), Number::Integer(value)) => push(values, value.into())?,
            (Self::Longs(values), Number::Long(value)) => push(values, value)?,
            (Self::Floats(values), number) => match number.as_float() {
                Some(value) => push(values, value)?,
                None => return Ok(false),
            },
            (_, number) => return self.widen(number),
        }
        Ok(true)
    }

    #[cold]
    fn widen(&mut self, number: Number) -> Result<bool> {
        let wider = match number {
            Number::Float(_) => Self::Floats(Vec::new()),
            _ => Self::Longs(Vec::new()),
        };
        let old: Box<dyn Iterator<Item = Number>> = match std::mem::replace(self, wider) {
            Self::Integers(values) => Box::new(values.into_iter().map(Number::Integer)),
            Self::Floats(values) => Box::new(values.into_iter().map(Number::Float)),
            Self::Longs(values) => Box::new(values.into_iter().map(Number::Long)),
        };
        for number in old.chain([number]) {
            if !self.add(number)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The number, or the numbers between blanks, that a field spells; or else the field.
pub fn from_field(field: &Array) -> Result<Array> {
    let text = field.as_slice::<u8>().filter(|_| field.rank() <= 1).unwrap_or_default();
    let words = text.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
    Ok(match Numbers::collect(words.map(Number::read))? {
        Some(list) if list.len() == 1 => list.item(0).compacted(),
        Some(list) if !list.is_empty() => list,
        _ => field.clone(),
    })
}

/// Appends one atom of a numeric array, with `-` for minus. It reads back to the same value.
pub fn write(y: &Array, index: usize, out: &mut Vec<u8>) -> Result<()> {
    memory::reserve(out, 64)?;
    match y.ty() {
        Type::Boolean => y.data::<bool>()[index].spell(0, out),
        Type::Integer => {
            append(out, itoa::Buffer::new().format(y.data::<i64>()[index]).as_bytes())?
        }
        Type::Float => write_float(y.data()[index], out),
        Type::Extended => append(out, y.data::<Extended>()[index].to_string().as_bytes())?,
        Type::Rational => match &y.data::<Rational>()[index] {
            value if value.is_infinite() => value.try_spell(0, out)?,
            value if value.is_integer() => append(out, value.numerator().to_string().as_bytes())?,
            value => {
                append(out, format!("{}r{}", value.numerator(), value.denominator()).as_bytes())?
            }
        },
        Type::Complex => {
            let value: Complex = y.data()[index];
            write_float(value.re, out);
            if value.im != 0.0 {
                out.push(b'j');
                write_float(value.im, out);
            }
        }
        _ => fail!(Domain, "{} cannot be written as text or numbers", y.description()),
    }
    Ok(())
}

/// The fewest digits that give the same float.
fn write_float(value: f64, out: &mut Vec<u8>) {
    let written = match not_finite(value) {
        Some(text) => out.write_all(text),
        None if value == 0.0 => out.write_all(b"0"),
        None if (1e-4..1e15).contains(&value.abs()) => write!(out, "{value}"),
        None => write!(out, "{value:e}"),
    };
    written.expect("a vector takes any bytes");
}
