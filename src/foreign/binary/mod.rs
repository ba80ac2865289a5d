//! J's binary format, by which arrays pass between programs.
//!
//! An array is a run of words: a flag that gives the word size and byte order, the type's number,
//! the count of atoms, the rank, the shape, and the atoms. Booleans and characters are followed by
//! at least one zero byte. A box, an extended integer, each half of a rational and each part of a
//! sparse array is an array further on, and in its place stands its distance from the flag.
//!
//! An extended integer is written as 64-bit limbs, least first, under the type of bytes, with their
//! signed count as the shape. The older form, a list of digits in base 10,000 that each carry the
//! sign, is read too, and is written where words have 32 bits.

mod read;
mod write;

pub use read::decode;
pub use write::encode;

use crate::array::Array;
use crate::error::{Result, fail};

const FIRST_FLAG: u8 = 0xe0;
/// The type number of a sparse array is this many times that of its atoms.
const SPARSE: i64 = 1024;
const OLD_BASE: i64 = 10_000;

#[derive(Clone, Copy)]
pub struct Format {
    /// The bytes in a word.
    pub word: usize,
    little_endian: bool,
}

impl Format {
    pub const NATIVE: Self = Self { word: 8, little_endian: true };

    /// The format that a left argument of `3!:1` asks for.
    pub fn numbered(number: i64) -> Result<Self> {
        match number {
            0..=3 | 10 | 11 => {
                Ok(Self { word: if number < 2 { 4 } else { 8 }, little_endian: number % 2 == 1 })
            }
            _ => fail!(Domain, "the format is one of 0 1 2 3 10 11, not {number}"),
        }
    }

    fn flag(self) -> u8 {
        FIRST_FLAG + 2 * u8::from(self.word == 8) + u8::from(self.little_endian)
    }
}

/// `3!:0 y`
pub fn type_code(y: &Array) -> i64 {
    y.as_sparse().map_or(y.ty().code(), |parts| SPARSE * parts.element.ty().code())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Tolerance;
    use crate::runtime::{Interpreter, Value};
    use crate::verbs::equality::matches;

    fn sample() -> Array {
        let sentence = b"1 0;'ab';(u: 300);(i. 2 2);1.5;2j3;(-2x^70);1r3;($. 2 2 $ 0 5);<<''";
        match Interpreter::bare().evaluate(sentence) {
            Ok(Some(Value::Noun(noun))) => noun,
            _ => panic!("the sample is not a noun"),
        }
    }

    #[test]
    fn every_format_reads_back() {
        for number in 0..4 {
            let bytes = encode(&sample(), Format::numbered(number).unwrap()).unwrap();
            assert!(matches(&decode(&bytes).unwrap(), &sample(), Tolerance::EXACT).unwrap());
        }
    }

    #[test]
    fn damaged_bytes_are_refused_or_give_a_sound_array() {
        let bytes = encode(&sample(), Format::NATIVE).unwrap();
        for at in 0..bytes.len() {
            assert!(at >= bytes.len() - 8 || decode(&bytes[..at]).is_err());
            for byte in [0, 1, 0x7f, 0xff] {
                let mut damaged = bytes.clone();
                damaged[at] = byte;
                if let Ok(array) = decode(&damaged) {
                    assert!(decode(&encode(&array, Format::NATIVE).unwrap()).is_ok());
                }
            }
        }
    }
}
