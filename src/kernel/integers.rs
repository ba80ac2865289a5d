//! Products, quotients and conversions of integers, by the instructions that AVX2 has. It cannot
//! multiply words or turn them into floats, and division is slow on any processor.
//!
//! | job | small numbers | any others |
//! |---|---|---|
//! | product | of half words | one at a time |
//! | quotient | in floats, which hold them exactly | by one divisor, a wide product with its reciprocal; else the processor's division |

/// Adding this to a float below 2^51 leaves the nearest integer in its low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// Quotients of numbers with this many bits are found in floats.
const SMALL_BITS: u32 = 50;

/// `a as f64`, from the two halves of the word.
#[inline(always)]
pub fn to_float(a: i64) -> f64 {
    const HIGH: u64 = 0x4530_0000_8000_0000;
    const LOW: u64 = 0x4330_0000_0000_0000;
    const BOTH: f64 = f64::from_bits(0x4530_0000_8010_0000);
    (f64::from_bits(a as u64 >> 32 ^ HIGH) - BOTH) + f64::from_bits(a as u64 & 0xffff_ffff | LOW)
}

#[inline(always)]
fn small_to_float(a: i64) -> f64 {
    f64::from_bits(ROUNDER.to_bits().wrapping_add(a as u64)) - ROUNDER
}

/// A whole float as an integer, flagged unless it is below 2^51.
#[inline(always)]
pub fn small_from_float(a: f64) -> (i64, bool) {
    let is_small = a.abs() < ROUNDER / 3.0;
    ((a + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64, !is_small)
}

/// Zero if a number has no more bits than these, beside its sign.
#[inline(always)]
pub fn excess(a: i64, bits: u32) -> u64 {
    (a as u64).wrapping_add(1 << bits) >> (bits + 1)
}

/// A product, flagged unless both numbers are half words.
#[inline(always)]
pub fn small_product(a: i64, b: i64) -> (i64, bool) {
    (i64::from(a as i32) * i64::from(b as i32), excess(a, 31) | excess(b, 31) != 0)
}

/// The floored quotient and the rest, flagged unless the numbers are small and the divisor positive.
#[inline(always)]
pub fn small_division(a: i64, divisor: i64) -> (i64, i64, bool) {
    let is_unfit = excess(a, SMALL_BITS) | (divisor as u64).wrapping_sub(1) >> SMALL_BITS != 0;
    let (a, divisor) = (small_to_float(a), small_to_float(divisor));
    let nearest = (a * (1.0 / divisor) + ROUNDER) - ROUNDER;
    let rest = a - nearest * divisor;
    let (quotient, rest) =
        if rest < 0.0 { (nearest - 1.0, rest + divisor) } else { (nearest, rest) };
    (small_from_float(quotient).0, small_from_float(rest).0, is_unfit)
}

/// A divisor above 1, with a reciprocal that is exact for any dividend of 63 bits.
#[derive(Clone, Copy)]
pub struct Divisor {
    value: i64,
    pub reciprocal: u64,
    pub shift: u32,
}

impl Divisor {
    pub fn new(value: i64) -> Option<Self> {
        let shift = value.checked_sub(1).filter(|&less| less > 0)?.ilog2();
        let reciprocal = (1u128 << (64 + shift)).div_ceil(value as u128) as u64;
        Some(Self { value, reciprocal, shift })
    }

    /// The floored quotient and the rest. A negative dividend is complemented before and after.
    #[inline(always)]
    pub fn divide(self, a: i64) -> (i64, i64) {
        let sign = a >> 63;
        let high = (u128::from((a ^ sign) as u64) * u128::from(self.reciprocal)) >> 64;
        let quotient = (high as u64 >> self.shift) as i64 ^ sign;
        (quotient, a.wrapping_sub(quotient.wrapping_mul(self.value)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn awkward() -> Vec<i64> {
        let near = |bit: u32| [-2, -1, 0, 1, 7].map(|by| (1i64 << bit).wrapping_add(by));
        let sizes = (0..64).flat_map(near).chain([3, 10, 1_000_003, 999_999_999_989]);
        sizes.flat_map(|size| [size, size.wrapping_neg()]).collect()
    }

    #[test]
    fn every_way_agrees_with_the_processor() {
        for a in awkward() {
            assert_eq!(to_float(a).to_bits(), (a as f64).to_bits(), "{a}");
            for b in awkward() {
                let (product, is_flagged) = small_product(a, b);
                assert!(is_flagged || Some(product) == a.checked_mul(b), "{a} * {b}");
                let (quotient, rest, is_flagged) = small_division(a, b);
                assert!(is_flagged || b > 0, "{a} / {b}");
                if b > 0 {
                    let expected = (a.div_euclid(b), a.rem_euclid(b));
                    assert!(is_flagged || (quotient, rest) == expected, "{a} / {b}");
                    assert!(Divisor::new(b).is_none_or(|b| b.divide(a) == expected), "{a} / {b}");
                }
            }
        }
    }
}
