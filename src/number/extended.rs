//! Integers of any size, held in a machine word until they outgrow it.

use super::long;
use crate::error::{Result, ensure};
use crate::kernel::checkpoint::{checkpoint, to_the_end};
use crate::kernel::natural::{self, Words, decimal, euclid, word};
use crate::limits::memory;
use num_bigint::BigInt;
use num_integer::{Integer, Roots};
use num_traits::{FromPrimitive, Signed, ToPrimitive};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

#[derive(Clone, Debug, Eq)]
pub enum Extended {
    Small(i64),
    /// Never a value that fits a word.
    Big(Arc<BigInt>),
}

use Extended::{Big, Small};

impl Extended {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);
    /// The longest result of a product, a power or a factorial: about 80 million digits.
    pub const MAX_BITS: u64 = 1 << 28;

    /// Fails unless a number of this length is allowed, and there is room to compute it.
    #[inline]
    pub fn check_bits(bits: u64) -> Result<()> {
        let most = Self::MAX_BITS;
        ensure!(bits <= most, Limit, "an extended integer has at most {most} bits");
        if bits < 1 << 16 { Ok(()) } else { memory::check_room(bits as usize * 3) }
    }

    /// The whole part of a finite float.
    pub fn from_f64(value: f64) -> Option<Self> {
        BigInt::from_f64(value).map(Self::from)
    }

    #[inline]
    pub fn from_i128(value: i128) -> Self {
        i64::try_from(value).map_or_else(|_| Big(Arc::new(value.into())), Small)
    }

    /// The natural number with these words, least significant first.
    pub fn from_words(words: &[u64]) -> Self {
        long::signed(false, words)
    }

    /// The natural number that some ASCII digits spell, unless it is too long.
    pub fn from_digits(digits: &[u8]) -> Result<Self> {
        Self::check_bits(digits.len() as u64 * 10 / 3)?;
        Ok(Self::from_words(&decimal::read(digits)?))
    }

    /// The words of the magnitude, least significant first.
    #[inline]
    pub fn words(&self) -> Words {
        match self {
            Small(small) => Words::from_slice(natural::significant(&[small.unsigned_abs()])),
            Big(big) => long::words(big),
        }
    }

    /// The magnitude, if it fits two words.
    #[inline]
    pub fn two_words(&self) -> Option<u128> {
        match self {
            Small(small) => Some(small.unsigned_abs().into()),
            Big(big) => {
                let mut words = big.iter_u64_digits();
                let low = words.next().filter(|_| words.len() <= 1)?;
                Some(word::wide(words.next().unwrap_or(0), low))
            }
        }
    }

    /// How many times 2 divides the number; for zero, none.
    pub fn trailing_zeros(&self) -> u64 {
        match self {
            Small(small) => u64::from(small.trailing_zeros() % 64),
            Big(big) => big.trailing_zeros().unwrap_or(0),
        }
    }

    pub fn to_big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(small) => Cow::Owned(BigInt::from(*small)),
            Big(big) => Cow::Borrowed(big),
        }
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Small(small) => Some(*small),
            Big(_) => None,
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Small(small) => *small as f64,
            Big(big) => {
                let mut words = big.iter_u64_digits();
                let (high, below) = (words.next_back().unwrap_or(0), words.len() as i64);
                let top = word::wide(high, words.next_back().unwrap_or(0)) << high.leading_zeros();
                // One bit stands for all that follow, so that only a true tie rounds to even.
                let has_more = top << 63 != 0 || words.any(|word| word != 0);
                let size = ((top >> 65) as i64 | i64::from(has_more)) as f64;
                let exponent = (64 * below + 1 - i64::from(high.leading_zeros())).min(1000);
                size * f64::from_bits(((1023 + exponent) as u64) << 52) * self.signum() as f64
            }
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub fn signum(&self) -> i64 {
        match self {
            Small(small) => small.signum(),
            Big(big) if big.is_negative() => -1,
            Big(_) => 1,
        }
    }

    pub fn abs(&self) -> Self {
        if self.signum() < 0 { -self } else { self.clone() }
    }

    /// The length of the magnitude in bits.
    pub fn bits(&self) -> u64 {
        match self {
            Small(small) => u64::from(64 - small.unsigned_abs().leading_zeros()),
            Big(big) => big.bits(),
        }
    }

    /// The floored quotient, and the remainder with the sign of the divisor, which is not zero.
    #[inline]
    pub fn div_mod_floor(&self, divisor: &Self) -> Result<(Self, Self)> {
        if let (Small(a), Small(b)) = (self, divisor)
            && *b != -1
        {
            let (quotient, remainder) = a.div_mod_floor(b);
            return Ok((Small(quotient), Small(remainder)));
        }
        long::divide(self, divisor, |quotient, rest| {
            (long::signed(quotient.0, quotient.1), long::signed(rest.0, rest.1))
        })
    }

    /// The greatest common divisor, which is never negative.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        match (self, other) {
            (Small(1), _) | (_, Small(1)) => Ok(Self::ONE),
            (Small(a), Small(b)) => Ok(Self::from_i128(
                super::machine::word_gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            )),
            (Small(0), big) | (big, Small(0)) => Ok(big.abs()),
            (Small(i64::MIN), _) | (_, Small(i64::MIN)) => self.abs().gcd(&other.abs()),
            (small @ Small(_), big) | (big, small @ Small(_)) => small.gcd(&big.modulo(small)?),
            _ if let (Some(a), Some(b)) = (self.two_words(), other.two_words()) => {
                let divisor = euclid::of_two_words(a, b);
                Ok(Self::from_words(&[divisor as u64, (divisor >> 64) as u64]))
            }
            _ => Ok(Self::from_words(&euclid::gcd(&self.words(), &other.words())?)),
        }
    }

    /// The floored quotient by a divisor that is not zero.
    pub fn div_floor(&self, divisor: &Self) -> Result<Self> {
        match (self, divisor) {
            (_, Small(1)) => Ok(self.clone()),
            (Small(_), Small(_)) => Ok(self.div_mod_floor(divisor)?.0),
            _ => long::divide(self, divisor, |(sign, size), _| long::signed(sign, size)),
        }
    }

    /// The remainder, with the sign of the divisor, which is not zero.
    #[inline]
    pub fn modulo(&self, divisor: &Self) -> Result<Self> {
        match (self, divisor) {
            (Big(big), &Small(word @ 1..)) => {
                checkpoint()?;
                let rest =
                    natural::word::remainder(big.iter_u64_digits().rev(), word as u64) as i64;
                Ok(Small(if big.is_negative() && rest != 0 { word - rest } else { rest }))
            }
            (Small(_), Small(_)) => Ok(self.div_mod_floor(divisor)?.1),
            _ => long::divide(self, divisor, |_, (sign, size)| long::signed(sign, size)),
        }
    }

    pub fn is_odd(&self) -> bool {
        !self.is_zero() && self.trailing_zeros() == 0
    }

    /// The product, unless it is longer than [`Self::MAX_BITS`].
    #[inline]
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        if !matches!((self, other), (Small(_), Small(_))) {
            Self::check_bits(self.bits() + other.bits())?;
        }
        self.product(other)
    }

    /// The product, of any length. Unlike `*`, it can be interrupted.
    #[inline]
    pub(super) fn product(&self, other: &Self) -> Result<Self> {
        match (self, other) {
            (Big(a), Big(b)) => long::product(a, b),
            _ => Ok(self * other),
        }
    }

    /// Decimal digits, after `-` if negative. Unlike `to_string`, it can be interrupted.
    pub fn decimal(&self) -> Result<String> {
        match self {
            Small(small) => Ok(small.to_string()),
            Big(big) => {
                let mut digits = decimal::written(&long::words(big))?;
                if big.is_negative() {
                    digits.insert(0, b'-');
                }
                Ok(String::from_utf8(digits).unwrap_or_default())
            }
        }
    }

    /// The number times 2^`bits`.
    pub fn shifted_left(&self, bits: u64) -> Self {
        if bits == 0 { self.clone() } else { (&*self.to_big() << bits).into() }
    }

    /// The floor of the number over 2^`bits`.
    pub fn shifted_right(&self, bits: u64) -> Self {
        match self {
            Small(small) => Small(small >> bits.min(63)),
            Big(big) => (&**big >> bits).into(),
        }
    }

    /// The binary logarithm of the magnitude, which is finite beyond the range of floats too.
    pub fn log2(&self) -> f64 {
        let dropped = self.bits().saturating_sub(1000);
        self.shifted_right(dropped).to_f64().abs().log2() + dropped as f64
    }

    /// A power, unless it is longer than [`Self::MAX_BITS`].
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        if let Small(small) = self
            && let Some(power) = u32::try_from(exponent).ok().and_then(|n| small.checked_pow(n))
        {
            return Ok(Small(power));
        }
        if exponent == 0 {
            return Ok(Self::ONE);
        }
        if self.bits() <= 1 {
            return Ok(if exponent.is_multiple_of(2) { self.abs() } else { self.clone() });
        }
        match exponent {
            1 => return Ok(self.clone()),
            2 => return self.try_mul(self),
            3 => return self.try_mul(self)?.try_mul(self),
            _ => Self::check_bits((self.log2() * exponent as f64) as u64)?,
        }
        let twos = self.trailing_zeros();
        let power = natural::power(&self.shifted_right(twos).words(), exponent)?;
        let power = natural::shifted_left(&power, (twos * exponent) as usize)?;
        Ok(long::signed(self.signum() < 0 && exponent % 2 == 1, &power))
    }

    /// The floor of a root of the magnitude, and whether it is exact. The degree is at least 1.
    pub fn root(&self, degree: u32) -> Result<(Self, bool)> {
        let Small(small) = self else { return long::root(&self.abs(), degree) };
        let root = small.unsigned_abs().nth_root(degree);
        Ok((Self::from_i128(root.into()), root.pow(degree) == small.unsigned_abs()))
    }
}

impl From<i64> for Extended {
    #[inline]
    fn from(value: i64) -> Self {
        Small(value)
    }
}

impl From<BigInt> for Extended {
    #[inline]
    fn from(value: BigInt) -> Self {
        let word = (value.iter_u64_digits().len() <= 1).then(|| value.to_i64()).flatten();
        word.map_or_else(|| Big(Arc::new(value)), Small)
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $checked:ident, $long:path) => {
        impl $trait for &Extended {
            type Output = Extended;

            #[inline]
            fn $method(self, other: Self) -> Extended {
                #[inline(never)]
                fn beyond_words(a: &Extended, b: &Extended) -> Extended {
                    match (a, b) {
                        (Small(a), Small(b)) => {
                            Extended::from_i128(i128::from(*a).$method(i128::from(*b)))
                        }
                        (Small(a), Big(b)) => a.$method(&**b).into(),
                        (Big(a), Small(b)) => (&**a).$method(b).into(),
                        (Big(a), Big(b)) => $long(&**a, &**b).into(),
                    }
                }
                if let (Small(a), Small(b)) = (self, other)
                    && let Some(result) = a.$checked(*b)
                {
                    return Small(result);
                }
                beyond_words(self, other)
            }
        }
    };
}

operator!(Add, add, checked_add, Add::add);
operator!(Sub, sub, checked_sub, Sub::sub);
operator!(Mul, mul, checked_mul, whole_product);

fn whole_product(a: &BigInt, b: &BigInt) -> Extended {
    to_the_end(|| long::product(a, b))
}

impl Neg for &Extended {
    type Output = Extended;

    fn neg(self) -> Extended {
        match self {
            Small(small) => Extended::from_i128(-i128::from(*small)),
            Big(big) => (-&**big).into(),
        }
    }
}

impl PartialEq for Extended {
    /// Most long numbers that differ do so in their lowest word, which spares a call to compare memory.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Small(a), Small(b)) => a == b,
            (Big(a), Big(b)) => a.iter_u64_digits().next() == b.iter_u64_digits().next() && a == b,
            _ => false,
        }
    }
}

impl Hash for Extended {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Small(small) => state.write_i64(*small),
            Big(big) => {
                let flip = if big.is_negative() { u64::MAX } else { 0 };
                big.iter_u64_digits().for_each(|word| state.write_u64(word ^ flip));
            }
        }
    }
}

impl Ord for Extended {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) if a.sign() != b.sign() => a.sign().cmp(&b.sign()),
            (Big(a), Big(b)) => {
                let (x, y) = (a.iter_u64_digits(), b.iter_u64_digits());
                let (mut x, mut y) = if a.is_negative() { (y, x) } else { (x, y) };
                let mut order = x.len().cmp(&y.len());
                while order.is_eq()
                    && let (Some(x), Some(y)) = (x.next_back(), y.next_back())
                {
                    order = x.cmp(&y);
                }
                order
            }
            (Big(_), Small(_)) => self.signum().cmp(&0),
            (Small(_), Big(_)) => 0.cmp(&other.signum()),
        }
    }
}

impl PartialOrd for Extended {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Decimal digits, after `-` if negative.
impl std::fmt::Display for Extended {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Small(small) => small.fmt(f),
            Big(big) => f.pad_integral(big.is_positive(), "", &to_the_end(|| self.abs().decimal())),
        }
    }
}
