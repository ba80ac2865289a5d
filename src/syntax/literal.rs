//! Numeric and string literals as arrays.
//!
//! A list of numbers is read by the first of three readers that takes all of it: plain integers;
//! exact numbers, if one has an `x` or an `r`; and floats, real or complex.

use crate::array::{Array, Type};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::memory;
use crate::number::{Complex, Extended, Rational};
use std::f64::consts::{E, PI};

/// The value of a string word, which includes its quotes.
pub fn string(text: &[u8]) -> Array {
    let mut inner = text[1..text.len() - 1].iter();
    let mut bytes = Vec::with_capacity(inner.len());
    while let Some(&byte) = inner.next() {
        bytes.push(byte);
        if byte == b'\'' {
            inner.next();
        }
    }
    if let [byte] = bytes[..] { Array::atom(byte) } else { Array::list(bytes) }
}

/// The value of a line, if it is nothing but well-formed numbers. It spares `".` the parser.
#[inline]
pub fn only_numbers(line: &[u8]) -> Option<Array> {
    let text = line.trim_ascii();
    let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() | matches!(byte, b'_' | b'.');
    let is_start = |byte: &u8| byte.is_ascii_digit() | (*byte == b'_');
    let follows = |(before, byte): (&u8, &u8)| {
        (*byte == b' ') | is_start(byte) | (*before != b' ') & is_inside(byte)
    };
    let is_plain = text.first().is_some_and(is_start)
        && text.iter().zip(&text[1..]).fold(true, |all, pair| all & follows(pair));
    is_plain.then(|| numbers(text).ok())?
}

/// The value of a run of numbers: an atom if there is one, else a list.
pub fn numbers(text: &[u8]) -> Result<Array> {
    if let Some(value) = integer(text) {
        return Ok(if is_boolean(text) { Array::atom(value == 1) } else { Array::atom(value) });
    }
    let fields = || text.split(|byte| matches!(byte, b' ' | b'\t')).filter(|f| !f.is_empty());
    let count = fields().count();
    if text.contains(&b'.')
        && let Some(reals) = read_all(fields(), count, decimal)?
    {
        return Ok(if let [real] = reals[..] { Array::atom(real) } else { Array::list(reals) });
    }
    let shape = if count == 1 { &[][..] } else { &[count] };
    if let Some(integers) = read_all(fields(), count, integer)? {
        let ty = if fields().all(is_boolean) { Type::Boolean } else { Type::Integer };
        return Array::new(shape, integers).cast(ty);
    }
    let is_extended = |field: &[u8]| field.ends_with(b"x") && !field.contains(&b'b');
    let has_extended = fields().any(is_extended);
    if has_extended || text.contains(&b'r') {
        if let Some(integers) = read_all(fields(), count, extended)? {
            return Ok(Array::new(shape, integers));
        }
        if let Some(fractions) = read_all(fields(), count, rational)? {
            return Ok(Array::new(shape, fractions));
        }
    }
    let Some(values) = read_all(fields(), count, complex)? else {
        return Err(ill_formed(fields().find(|field| complex(field).is_none()).unwrap_or(text)));
    };
    // The spelling can ask for a higher type than the values need, unless they are computed.
    let has = |letters: &[u8]| text.iter().any(|byte| letters.contains(byte));
    if has(b"ja") && !has(b"bpx") || values.iter().any(|value| value.im != 0.0) {
        return Ok(Array::new(shape, values));
    }
    let is_float = has(b".") || has(b"E") && !has(b"ebpx");
    let whole = |(field, value): (&[u8], &Complex)| {
        based_integer(field).or_else(|| {
            let fits = value.re.fract() == 0.0 && value.re.abs() < i64::MAX as f64;
            (fits && !is_float).then_some(value.re as i64)
        })
    };
    match read_all(fields().zip(&values), count, whole)? {
        Some(integers) => Ok(Array::new(shape, integers)),
        None => Array::collect(shape, values.iter().map(|value| value.re)),
    }
}

fn read_all<F, T>(
    fields: impl Iterator<Item = F>,
    count: usize,
    read: impl Fn(F) -> Option<T>,
) -> Result<Option<Vec<T>>> {
    let mut values = memory::vec(count)?;
    values.extend(fields.map_while(read));
    Ok((values.len() == count).then_some(values))
}

#[cold]
fn ill_formed(field: &[u8]) -> Error {
    let shown = String::from_utf8_lossy(&field[..field.len().min(40)]);
    if [&b"fh"[..], b"fs", b"fq"].iter().any(|suffix| field.ends_with(suffix)) {
        return ErrorKind::Nonce.because(format!("{shown}: floats have one precision here"));
    }
    ErrorKind::IllFormedNumber.because(match extended(field) {
        Some(_) => format!("{shown} is exact, and another number in its list is not"),
        None => format!("{shown} is not a number"),
    })
}

fn is_boolean(field: &[u8]) -> bool {
    matches!(field, b"0" | b"1" | b"_0")
}

/// Whether there is a minus sign, and what follows it.
#[inline]
fn signed(field: &[u8]) -> (bool, &[u8]) {
    field.strip_prefix(b"_").map_or((false, field), |digits| (true, digits))
}

/// The parts before and after the first `letter`.
fn split(field: &[u8], letter: u8) -> Option<(&[u8], &[u8])> {
    let at = field.iter().position(|&byte| byte == letter)?;
    Some((&field[..at], &field[at + 1..]))
}

/// Digits after an optional sign, if they fit a word.
#[inline]
pub fn integer(field: &[u8]) -> Option<i64> {
    let (negative, digits) = signed(field);
    let size = digits.iter().try_fold(0u64, |size, byte| {
        let digit = Some(byte.wrapping_sub(b'0')).filter(|&digit| digit < 10)?;
        size.checked_mul(10)?.checked_add(digit.into())
    });
    let size = size.filter(|_| !digits.is_empty())?;
    if negative { 0i64.checked_sub_unsigned(size) } else { size.try_into().ok() }
}

/// Digits after an optional sign, of any length.
fn long_integer(field: &[u8]) -> Option<Extended> {
    integer(field).map(Extended::from).or_else(|| {
        let (negative, digits) = signed(field);
        let valid = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
        let size = valid.then(|| Extended::from_digits(digits))?.ok()?;
        Some(if negative { -&size } else { size })
    })
}

/// An integer of any length, with or without its `x`.
pub fn extended(field: &[u8]) -> Option<Extended> {
    long_integer(field.strip_suffix(b"x").unwrap_or(field))
}

/// An exact number: an integer, an infinity, or a quotient of them.
pub fn rational(field: &[u8]) -> Option<Rational> {
    let infinity = |part: &[u8]| match part {
        b"_" => Some(Rational::new(1.into(), Extended::ZERO)),
        b"__" => Some(Rational::new((-1).into(), Extended::ZERO)),
        _ => None,
    };
    let Some((top, bottom)) = split(field, b'r') else {
        return infinity(field).or_else(|| extended(field).map(Rational::from));
    };
    match (infinity(top), infinity(bottom)) {
        (None, None) => Rational::reduced(long_integer(top)?, long_integer(bottom)?).ok(),
        (None, Some(_)) => long_integer(top).map(|_| Rational::ZERO),
        (Some(top), None) => Some(if long_integer(bottom)?.signum() < 0 { -&top } else { top }),
        (Some(_), Some(_)) => None,
    }
}

/// A number with an optional point and exponent, an infinity, or `_.`.
pub fn decimal(field: &[u8]) -> Option<f64> {
    let (negative, digits) = signed(field);
    let size = match digits {
        b"" if negative => return Some(f64::INFINITY),
        b"." if negative => return Some(f64::NAN),
        b"_" => f64::INFINITY,
        [b'0'..=b'9' | b'.', ..] => fast_float2::parse(digits).ok().or_else(|| {
            let minus = |&byte: &u8| if byte == b'_' { b'-' } else { byte };
            fast_float2::parse(digits.iter().map(minus).collect::<smallvec::SmallVec<[u8; 32]>>())
                .ok()
        })?,
        _ => return None,
    };
    Some(if negative { -size } else { size })
}

fn quotient(field: &[u8]) -> Option<f64> {
    let Some((top, bottom)) = split(field, b'r') else { return decimal(field) };
    let (top, bottom) = (decimal(top)?, decimal(bottom)?);
    if top == 0.0 {
        Some(0.0)
    } else {
        Some(top / bottom).filter(|_| top.is_finite() || bottom.is_finite())
    }
}

/// A real number, or two joined by `j`, `ad` or `ar`.
fn point(field: &[u8]) -> Option<Complex> {
    if let Some((real, imaginary)) = split(field, b'j') {
        return Some(Complex::new(quotient(real)?, quotient(imaginary)?));
    }
    let Some((size, angle)) = split(field, b'a') else { return quotient(field).map(Complex::from) };
    let size = quotient(size).filter(|&size| size >= 0.0)?;
    let radians = match angle {
        [b'd', degrees @ ..] => quotient(degrees)?.rem_euclid(360.0) * PI / 180.0,
        [b'r', radians @ ..] => quotient(radians)?,
        _ => return None,
    };
    // Right angles are exact.
    let times =
        |part: f64| if part.abs() <= 1e-15 * radians.abs().min(1e3) { 0.0 } else { part * size };
    Some(Complex::new(times(radians.cos()), times(radians.sin())))
}

/// A point, times a power of pi after `p` or of e after `x`.
fn scaled(field: &[u8]) -> Option<Complex> {
    let (base, (factor, power)) = match (split(field, b'p'), split(field, b'x')) {
        (Some(parts), _) => (PI, parts),
        (None, Some(parts)) => (E, parts),
        (None, None) => return point(field),
    };
    let (factor, power) = (point(factor)?, point(power)?);
    if power.im != 0.0 {
        return Some(factor * (power * base.ln()).exp());
    }
    let scale = if base == E { power.re.exp() } else { base.powf(power.re) };
    let times = |part: f64| if part == 0.0 { 0.0 } else { part * scale };
    Some(Complex::new(times(factor.re), times(factor.im)))
}

fn digit(byte: u8) -> Option<u32> {
    char::from(byte).to_digit(36).filter(|_| !byte.is_ascii_uppercase())
}

/// Whole digits in a whole base, as in `16bff`, if the value fits a word.
pub fn based_integer(field: &[u8]) -> Option<i64> {
    let (base, digits) = split(field, b'b')?;
    let (base, (negative, digits)) = (integer(base)?, signed(digits));
    let size = digits
        .iter()
        .try_fold(0i64, |size, &byte| size.checked_mul(base)?.checked_add(digit(byte)?.into()));
    size.filter(|_| !digits.is_empty())?.checked_mul(if negative { -1 } else { 1 })
}

/// Any one number but an extended integer, to the precision of floats.
pub fn complex(field: &[u8]) -> Option<Complex> {
    let Some((base, digits)) = split(field, b'b') else { return scaled(field) };
    let (base, (negative, digits)) = (scaled(base)?, signed(digits));
    let (whole, fraction) = split(digits, b'.').unwrap_or((digits, b""));
    let value_of = |&byte: &u8| digit(byte).map(f64::from);
    let times_base = |sum: Complex| match base.im {
        _ if sum == Complex::ZERO => sum,
        0.0 => Complex::from(sum.re * base.re),
        _ => sum * base,
    };
    let high = whole
        .iter()
        .try_fold(Complex::ZERO, |sum, byte| Some(times_base(sum) + value_of(byte)?))?;
    let low = fraction
        .iter()
        .try_rfold(Complex::ZERO, |sum, byte| Some((sum + value_of(byte)?) / base))?;
    let size = high + low;
    (whole.len() + fraction.len() > 0).then(|| if negative { Complex::ZERO - size } else { size })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_takes_the_type_that_j_gives_it() {
        let cases = [
            (Type::Boolean, &["0 1", "_0"][..]),
            (Type::Integer, &["01", "1e3 2", "10e_1", "16bff", "_9223372036854775808"]),
            (Type::Float, &["1.0", "1E3", "1e19", "1r2 0.5", "_ 1", "1p1", "16bf.8"]),
            (Type::Complex, &["2j0", "1ad180", "1r2 1j1"]),
            (Type::Extended, &["99999999999999999999 1x"]),
            (Type::Rational, &["4r2", "1x _", "1r_"]),
        ];
        for (ty, texts) in cases {
            texts
                .iter()
                .for_each(|text| assert_eq!(numbers(text.as_bytes()).unwrap().ty(), ty, "{text}"));
        }
    }

    #[test]
    fn ill_formed_numbers_are_refused() {
        for text in
            ["1e", "1x 2.5", "_x", "_r_", "1r2x", "_1ad90", "2bA", "2b", "__1", "1_2", "1.2.3"]
        {
            assert_eq!(numbers(text.as_bytes()).unwrap_err().kind(), ErrorKind::IllFormedNumber);
        }
    }

    #[test]
    fn long_integers_are_read_in_halves() {
        let digits = "1234567".repeat(1500);
        assert_eq!(extended(digits.as_bytes()).unwrap().to_string(), digits);
    }
}
