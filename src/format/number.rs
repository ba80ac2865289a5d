//! One number as J spells it.

use super::decimal;
use crate::error::Result;
use crate::number::{Complex, Extended, Rational};

/// A machine number, which can be written out.
pub trait Spell: Sync {
    /// Appends the number. A float gets at most `precision` significant digits.
    fn spell(&self, precision: usize, out: &mut Vec<u8>);
}

/// A number that may be so long that writing it out has to be open to interruption.
pub trait TrySpell: Sync {
    /// As [`Spell::spell`].
    fn try_spell(&self, precision: usize, out: &mut Vec<u8>) -> Result<()>;
}

impl<T: Spell> TrySpell for T {
    #[inline]
    fn try_spell(&self, precision: usize, out: &mut Vec<u8>) -> Result<()> {
        self.spell(precision, out);
        Ok(())
    }
}

impl Spell for bool {
    #[inline]
    fn spell(&self, _: usize, out: &mut Vec<u8>) {
        out.push(b'0' + u8::from(*self));
    }
}

impl Spell for i64 {
    #[inline]
    fn spell(&self, _: usize, out: &mut Vec<u8>) {
        if *self < 0 {
            out.push(b'_');
        }
        match self.unsigned_abs() {
            size @ 0..100_000_000 => {
                let digits = eight_digits(size);
                let unused = (digits | 1 << 56).trailing_zeros() / 8;
                write_digits(out, digits >> (8 * unused), 8 - unused);
            }
            size => out.extend_from_slice(itoa::Buffer::new().format(size).as_bytes()),
        }
    }
}

/// The digits of a number below 1e8, one in each byte, with the first in the lowest.
#[inline]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 5243) >> 19) & 0x7f_0000_007f;
    let pairs = hundreds | ((fours - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((pairs - tens * 10) << 8)
}

/// A whole word is quicker to write than a part of one.
#[inline]
fn write_digits(out: &mut Vec<u8>, digits: u64, count: u32) {
    let end = out.len() + count as usize;
    out.extend_from_slice(&(digits | u64::from_le_bytes([b'0'; 8])).to_le_bytes());
    out.truncate(end);
}

/// The spelling of an infinity or of the indeterminate.
#[inline]
pub fn not_finite(value: f64) -> Option<&'static [u8]> {
    match value {
        _ if value.is_finite() => None,
        f64::INFINITY => Some(b"_"),
        f64::NEG_INFINITY => Some(b"__"),
        _ => Some(b"_."),
    }
}

/// As C's `%g`: no zeros at the end, and an exponent below 1e_4 or past the precision.
impl Spell for f64 {
    #[inline]
    fn spell(&self, precision: usize, out: &mut Vec<u8>) {
        if *self == 0.0 {
            return out.push(b'0');
        }
        if let Some(text) = not_finite(*self) {
            return out.extend_from_slice(text);
        }
        if *self < 0.0 {
            out.push(b'_');
        }
        match decimal::leading(self.abs(), precision) {
            Some((digits, exponent))
                if precision < 8 && (0..precision as i32).contains(&exponent) =>
            {
                let digits = eight_digits(digits) >> (8 * (8 - precision));
                let (whole, used) = (exponent as u32 + 1, 8 - digits.leading_zeros() / 8);
                write_digits(out, digits, whole);
                if used > whole {
                    out.push(b'.');
                    write_digits(out, digits >> (8 * whole), used - whole);
                }
            }
            _ => write_general(out, self.abs(), precision),
        }
    }
}

fn write_general(out: &mut Vec<u8>, size: f64, precision: usize) {
    let (digits, exponent) = decimal::significant(size, precision);
    let digits = &digits[..digits.iter().rposition(|&digit| digit != b'0').unwrap_or(0) + 1];
    let places = digits.len() as i32 - 1 - exponent;
    if exponent < -4 || exponent >= precision as i32 {
        decimal::write_pointed(out, digits, digits.len() - 1);
        out.push(b'e');
        i64::from(exponent).spell(0, out);
    } else {
        decimal::write_pointed(out, digits, places.max(0) as usize);
        out.resize(out.len() + (-places).max(0) as usize, b'0');
    }
}

impl Spell for Complex {
    fn spell(&self, precision: usize, out: &mut Vec<u8>) {
        self.re.spell(precision, out);
        if self.im != 0.0 {
            out.push(b'j');
            self.im.spell(precision, out);
        }
    }
}

impl TrySpell for Extended {
    fn try_spell(&self, _: usize, out: &mut Vec<u8>) -> Result<()> {
        match self.to_i64() {
            Some(small) => small.spell(0, out),
            None => out.extend(self.decimal()?.bytes().map(|c| if c == b'-' { b'_' } else { c })),
        }
        Ok(())
    }
}

impl TrySpell for Rational {
    fn try_spell(&self, _: usize, out: &mut Vec<u8>) -> Result<()> {
        if self.is_infinite() {
            return (self.numerator().to_f64() * f64::INFINITY).try_spell(0, out);
        }
        self.numerator().try_spell(0, out)?;
        if !self.is_integer() {
            out.push(b'r');
            self.denominator().try_spell(0, out)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelt(number: impl Spell, precision: usize) -> String {
        let mut out = Vec::new();
        number.spell(precision, &mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn integers_have_their_digits() {
        for number in (0..200_000_000).step_by(9973).chain([9, 10, 99_999_999, i64::MIN, -1]) {
            assert_eq!(spelt(number, 0), number.to_string().replace('-', "_"));
        }
    }

    #[test]
    fn floats_are_spelt_as_in_j() {
        let values = [1e5, 100000.5, 999999.5, 1234567.0, 1e-4, 9.999999e-5, -2.50, 1e-5, 5e-324];
        let texts = values.map(|value| spelt(value, 6)).join(" ");
        assert_eq!(texts, "100000 100000 1e6 1.23457e6 0.0001 0.0001 _2.5 1e_5 4.94066e_324");
        assert_eq!(spelt(0.1, 20), "0.10000000000000000555");
        assert_eq!(spelt(1e19, 20), "10000000000000000000");
    }
}
