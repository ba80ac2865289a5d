//! Sorting and grading.
//!
//! | file | what it orders |
//! |---|---|
//! | `radix` | words, by their bits; everything large comes down to this |
//! | `deal` | nothing alone: it has the passes that the cores share |
//! | `grade` | items whose keys are strings of words: atoms, rows and texts |
//! | `short` | a few words, by counting for each how many are less |
//! | `merge` | anything, by a comparison that may fail |

pub mod counting;
pub mod deal;
pub mod grade;
pub mod merge;
pub mod radix;
pub mod short;

/// An atom whose order is that of a word.
pub trait Ordered: Copy + Send + Sync {
    fn key(self) -> u64;
}

const SIGN: u64 = 1 << 63;

macro_rules! unsigned {
    ($($type:ty),*) => {$(
        impl Ordered for $type {
            #[inline(always)]
            fn key(self) -> u64 {
                self.into()
            }
        }
    )*};
}

unsigned!(bool, u8, u16, u32);

impl Ordered for i64 {
    #[inline(always)]
    fn key(self) -> u64 {
        self as u64 ^ SIGN
    }
}

/// The zeros are equal, and NaN is greatest.
impl Ordered for f64 {
    #[inline(always)]
    fn key(self) -> u64 {
        let bits = (self + 0.0).to_bits();
        if self.is_nan() { u64::MAX } else { bits ^ ((bits as i64 >> 63) as u64 | SIGN) }
    }
}

/// The bits of the integer with this key.
#[inline(always)]
pub fn integer_bits(key: u64) -> u64 {
    key ^ SIGN
}

/// The bits of the float with this key.
#[inline(always)]
pub fn float_bits(key: u64) -> u64 {
    key ^ ((!key as i64 >> 63) as u64 | SIGN)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    /// Turns a key so that ascending order is this direction. Turning it again restores it.
    #[inline(always)]
    pub fn turn(self, key: u64) -> u64 {
        key ^ 0u64.wrapping_sub(u64::from(self == Self::Down))
    }
}
