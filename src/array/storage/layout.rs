//! Where machine code finds the parts of an array, in bytes.

use super::{Array, Header, Place};
use std::mem::offset_of;

pub const IN_BLOCK: i32 = super::IN_BLOCK as i32;
pub const CONTENT: i32 = offset_of!(Array, word) as i32;
pub const REFERENCES: i32 = offset_of!(Header, references) as i32;
pub const ATOMS: i32 = offset_of!(Header, atoms) as i32;
pub const LEN: i32 = offset_of!(Header, len) as i32;
pub const BACKING: i32 = offset_of!(Header, backing) as i32;
pub const RANK: i32 = offset_of!(Header, rank) as i32;
pub const PLACE: i32 = offset_of!(Header, place) as i32;
pub const IS_REMEMBERED: i32 = offset_of!(Header, is_remembered) as i32;
pub const SHAPE: i32 = size_of::<Header>() as i32;
pub const VECTOR: i8 = Place::Vector as i8;
pub const VIEW: i8 = Place::View as i8;

pub fn tag(array: &Array) -> u64 {
    array.tag as u64
}

/// The atom itself, or the address of the header.
pub fn word(array: &Array) -> u64 {
    array.word
}
