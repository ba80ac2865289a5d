//! `3!:`: types, and conversions between arrays and bytes.

use super::binary::{self, Format};
use super::{Foreign, bytes};
use crate::array::{Array, Element, Type};
use crate::error::{ErrorKind, Result, ensure, fail};
use crate::limits::memory;

pub const ROWS: &[Foreign] = &[
    Foreign::new(0, "the number of the type of y")
        .monad(|_, y| Ok(Array::atom(binary::type_code(y)))),
    Foreign::new(1, "y as bytes, in J's binary format; x picks the word size and byte order")
        .monad(|_, y| binary::encode(y, Format::NATIVE).map(Array::list))
        .dyad(|_, x, y| binary::encode(y, Format::numbered(x.value()?)?).map(Array::list)),
    Foreign::new(2, "the array that 3!:1 or 3!:3 made y from").monad(|_, y| decode(y)),
    Foreign::new(3, "as 3!:1, in hexadecimal, a word to a row")
        .monad(|_, y| hexadecimal_table(y, Format::NATIVE))
        .dyad(|_, x, y| hexadecimal_table(y, Format::numbered(x.value()?)?)),
    Foreign::new(
        4,
        "integers to bytes: x of 1, 2, 3 is 2, 4, 8 bytes each; a negative x goes back",
    )
    .dyad(|_, x, y| integers(x.value()?, y)),
    Foreign::new(5, "floats to bytes: x of 1, 2 is 4, 8 bytes each; a negative x goes back")
        .dyad(|_, x, y| floats(x.value()?, y)),
    Foreign::new(10, "bytes to base 64").monad(|_, y| to_base64(&bytes(y)?)),
    Foreign::new(11, "base 64 to bytes").monad(|_, y| from_base64(&bytes(y)?)),
    Foreign::new(12, "ASCII letters in lower case, or with x of 1 in upper case")
        .dyad(|_, x, y| change_case(x.value()?, y)),
];

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub fn hexadecimal(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut digits = memory::vec(2 * bytes.len())?;
    let digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
    digits.extend(bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]));
    Ok(digits)
}

fn hexadecimal_table(y: &Array, format: Format) -> Result<Array> {
    let digits = hexadecimal(&binary::encode(y, format)?)?;
    Ok(Array::new(&[digits.len() / (2 * format.word), 2 * format.word], digits))
}

fn decode(y: &Array) -> Result<Array> {
    ensure!(
        y.rank() <= 2,
        Rank,
        "bytes or a table of hexadecimal are needed, not {}",
        y.description()
    );
    let text = y.values::<u8>()?;
    if y.rank() < 2 {
        return binary::decode(&text);
    }
    let digit = |digit: u8| {
        let value = char::from(digit).to_digit(16);
        value.ok_or_else(|| ErrorKind::Domain.because("the table is not all hexadecimal digits"))
    };
    let byte = |&[high, low]: &[u8; 2]| Ok((digit(high)? << 4 | digit(low)?) as u8);
    binary::decode(&memory::try_collect(text.as_chunks().0.iter().map(byte))?)
}

fn packed<T: Element + Copy, const N: usize>(
    y: &Array,
    pack: impl Fn(T) -> [u8; N],
) -> Result<Array> {
    ensure!(y.rank() <= 1, Rank, "a list is needed, not {}", y.description());
    let packs = memory::collect(y.values()?.iter().map(|&number| pack(number)))?;
    Ok(Array::list(packs.into_flattened()))
}

fn unpacked<T: Element, const N: usize>(y: &Array, unpack: impl Fn([u8; N]) -> T) -> Result<Array> {
    let bytes = bytes(y)?;
    let (numbers, rest) = bytes.as_chunks();
    ensure!(rest.is_empty(), Length, "{} bytes are not a multiple of {N}", bytes.len());
    Array::collect(&[numbers.len()], numbers.iter().map(|&number| unpack(number)))
}

fn integers(code: i64, y: &Array) -> Result<Array> {
    match code {
        1 => packed(y, |number: i64| (number as i16).to_le_bytes()),
        2 | 4 => packed(y, |number: i64| (number as i32).to_le_bytes()),
        3 => packed(y, i64::to_le_bytes),
        0 => unpacked(y, |bytes| i64::from(u16::from_le_bytes(bytes))),
        -1 => unpacked(y, |bytes| i64::from(i16::from_le_bytes(bytes))),
        -2 => unpacked(y, |bytes| i64::from(i32::from_le_bytes(bytes))),
        -3 => unpacked(y, i64::from_le_bytes),
        -4 => unpacked(y, |bytes| i64::from(u32::from_le_bytes(bytes))),
        _ => fail!(Domain, "the conversion is one of _4 to 4, not {code}"),
    }
}

fn floats(code: i64, y: &Array) -> Result<Array> {
    match code {
        1 => packed(y, |number: f64| (number as f32).to_le_bytes()),
        2 => packed(y, f64::to_le_bytes),
        -1 => unpacked(y, |bytes| f64::from(f32::from_le_bytes(bytes))),
        -2 => unpacked(y, f64::from_le_bytes),
        _ => fail!(Domain, "the conversion is 1, 2, _1 or _2, not {code}"),
    }
}

fn to_base64(bytes: &[u8]) -> Result<Array> {
    let digits = |group: &[u8]| {
        let bits = (0..3).fold(0, |bits, at| bits << 8 | usize::from(*group.get(at).unwrap_or(&0)));
        [0, 1, 2, 3]
            .map(|at| if at > group.len() { b'=' } else { BASE64[bits >> (18 - 6 * at) & 63] })
    };
    let (groups, rest) = bytes.as_chunks::<3>();
    Array::written(&[4 * bytes.len().div_ceil(3)], &mut |out| {
        out.extend_rows(groups.iter().map(|group| digits(group)));
        out.extend_rows(rest.chunks(3).map(digits));
        Ok(())
    })
}

fn from_base64(text: &[u8]) -> Result<Array> {
    ensure!(text.len().is_multiple_of(4), Domain, "base 64 comes in groups of four characters");
    let digits = text.strip_suffix(b"==").or(text.strip_suffix(b"=")).unwrap_or(text);
    let mut values = [None; 256];
    (0..).zip(BASE64).for_each(|(value, &digit)| values[usize::from(digit)] = Some(value));
    let mut bytes: Vec<u8> = memory::vec(digits.len() / 4 * 3 + 2)?;
    for group in digits.chunks(4) {
        let push = |bits: u32, &digit: &u8| Some(bits << 6 | values[usize::from(digit)]?);
        let Some(bits) = group.iter().try_fold(0, push) else {
            fail!(Domain, "{} is not base 64", String::from_utf8_lossy(group));
        };
        bytes.extend(&(bits << (6 * (4 - group.len()))).to_be_bytes()[1..group.len()]);
    }
    Ok(Array::list(bytes))
}

fn change_case(upper: bool, y: &Array) -> Result<Array> {
    let first = if upper { b'a' } else { b'A' };
    let change = move |byte: u8| byte ^ (u8::from(byte.wrapping_sub(first) < 26) << 5);
    if y.ty() == Type::Char {
        return y.map(move |&byte: &u8| change(byte));
    }
    if !matches!(y.ty(), Type::Char16 | Type::Char32) {
        return Ok(y.clone());
    }
    let change = |&code: &u32| u8::try_from(code).map_or(code, |byte| change(byte).into());
    y.cast(Type::Char32)?.map(change)?.cast(y.ty())
}
