//! Exact fractions, with the two infinities.

use super::Extended;
use crate::error::Result;
use crate::kernel::checkpoint::to_the_end;
use num_traits::ToPrimitive;
use std::cmp::Ordering;
use std::ops::Neg;

/// In lowest terms, with a denominator that is never negative. `1r0` and `_1r0` are infinite.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Extended,
    denominator: Extended,
}

impl Rational {
    pub const ZERO: Self = Self { numerator: Extended::ZERO, denominator: Extended::ONE };
    pub const ONE: Self = Self { numerator: Extended::ONE, denominator: Extended::ONE };

    /// As [`Self::reduced`], for terms that are too short to need interrupting.
    pub fn new(numerator: Extended, denominator: Extended) -> Self {
        to_the_end(|| Self::reduced(numerator.clone(), denominator.clone()))
    }

    /// Reduces a fraction. As in J, `0r0` is zero.
    pub fn reduced(numerator: Extended, denominator: Extended) -> Result<Self> {
        if numerator.is_zero() {
            return Ok(Self::ZERO);
        }
        if denominator == Extended::ONE {
            return Ok(numerator.into());
        }
        let common = numerator.gcd(&denominator)?;
        let common = if denominator.signum() < 0 { -&common } else { common };
        Ok(Self {
            numerator: numerator.div_floor(&common)?,
            denominator: denominator.div_floor(&common)?,
        })
    }

    pub fn numerator(&self) -> &Extended {
        &self.numerator
    }

    pub fn denominator(&self) -> &Extended {
        &self.denominator
    }

    fn terms(&self) -> (&Extended, &Extended) {
        (&self.numerator, &self.denominator)
    }

    pub fn is_integer(&self) -> bool {
        self.denominator == Extended::ONE
    }

    pub fn is_infinite(&self) -> bool {
        self.denominator.is_zero()
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn signum(&self) -> i64 {
        self.numerator.signum()
    }

    pub fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// The reciprocal; that of zero is infinite.
    pub fn recip(&self) -> Self {
        let Self { numerator, denominator } = self;
        let signed = if self.signum() < 0 { -denominator } else { denominator.clone() };
        Self { numerator: signed, denominator: numerator.abs() }
    }

    /// The floor, unless the number is infinite.
    pub fn floor(&self) -> Result<Option<Extended>> {
        (!self.is_infinite()).then(|| self.numerator.div_floor(&self.denominator)).transpose()
    }

    /// The ceiling, unless the number is infinite.
    pub fn ceiling(&self) -> Result<Option<Extended>> {
        Ok((-self).floor()?.map(|floor| -&floor))
    }

    /// A power, unless it is longer than [`Extended::MAX_BITS`].
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let numerator = self.numerator.pow(exponent.unsigned_abs())?;
        let power = Self { numerator, denominator: self.denominator.pow(exponent.unsigned_abs())? };
        Ok(if exponent < 0 { power.recip() } else { power })
    }

    /// The length of the longer of the two terms.
    pub fn bits(&self) -> u64 {
        self.numerator.bits().max(self.denominator.bits())
    }

    /// The exact value of a float, unless it is NaN.
    pub fn from_f64(value: f64) -> Option<Self> {
        if value.is_infinite() {
            return Some(Self::new((value.signum() as i64).into(), Extended::ZERO));
        }
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        let numerator = Extended::from(mantissa as i64 * i64::from(sign));
        let (up, down) = (exponent.max(0) as u64, (-exponent).max(0) as u64);
        (!value.is_nan())
            .then(|| Self::new(numerator.shifted_left(up), Extended::ONE.shifted_left(down)))
    }

    /// The nearest float, with ties to even.
    pub fn to_f64(&self) -> f64 {
        const PRECISION: i64 = f64::MANTISSA_DIGITS as i64;
        const LOWEST_BIT: i64 = f64::MIN_EXP as i64 - PRECISION;
        if self.bits() <= PRECISION as u64 {
            return self.numerator.to_f64() / self.denominator.to_f64();
        }
        // The quotient keeps two or three bits more than the float does.
        let size = self.numerator.bits() as i64 - self.denominator.bits() as i64;
        let scale = (size - PRECISION).max(LOWEST_BIT) - 2;
        let numerator = self.numerator.abs().shifted_left((-scale).max(0) as u64);
        let denominator = self.denominator.shifted_left(scale.max(0) as u64);
        let (quotient, remainder) = to_the_end(|| numerator.div_mod_floor(&denominator));
        let quotient = quotient.to_big().to_u64().unwrap_or(0) | u64::from(!remainder.is_zero());
        let extra = if quotient >> (PRECISION + 2) == 0 { 2 } else { 3 };
        let rounded = (quotient + (1 << (extra - 1)) - 1 + (quotient >> extra & 1)) >> extra;
        libm::ldexp(rounded as f64, (scale + extra).min(2000) as i32) * self.signum() as f64
    }
}

impl From<Extended> for Rational {
    fn from(numerator: Extended) -> Self {
        Self { numerator, denominator: Extended::ONE }
    }
}

impl Rational {
    /// The sum; that of opposite infinities is zero.
    pub(super) fn sum(&self, other: &Self) -> Result<Self> {
        let ((a, b), (c, d)) = (self.terms(), other.terms());
        if b == d {
            return Self::reduced(a + c, b.clone());
        }
        if b.is_zero() || d.is_zero() {
            return Ok(if b.is_zero() { self.clone() } else { other.clone() });
        }
        // Only a factor that the denominators share can cancel.
        let shared = b.gcd(d)?;
        let (b_part, d_part) = (b.div_floor(&shared)?, d.div_floor(&shared)?);
        let sum = &a.product(&d_part)? + &c.product(&b_part)?;
        let common = sum.gcd(&shared)?;
        let denominator = b_part.product(&d.div_floor(&common)?)?;
        Ok(Self { numerator: sum.div_floor(&common)?, denominator })
    }

    /// The product; that of zero and an infinity is zero.
    pub(super) fn product(&self, other: &Self) -> Result<Self> {
        let ((a, b), (c, d)) = (self.terms(), other.terms());
        if a.is_zero() || c.is_zero() || b.is_zero() || d.is_zero() {
            return Self::reduced(a * c, Extended::ZERO);
        }
        let (first, second) = (a.gcd(d)?, c.gcd(b)?);
        Ok(Self {
            numerator: a.div_floor(&first)?.product(&c.div_floor(&second)?)?,
            denominator: b.div_floor(&second)?.product(&d.div_floor(&first)?)?,
        })
    }

    /// As `cmp`, but it can be interrupted.
    pub fn compare(&self, other: &Self) -> Result<Ordering> {
        let ((a, b), (c, d)) = (self.terms(), other.terms());
        Ok(if b == d { a.cmp(c) } else { a.product(d)?.cmp(&c.product(b)?) })
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        to_the_end(|| self.compare(other))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
