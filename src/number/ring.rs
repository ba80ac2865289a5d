//! Arithmetic by J's rules, as traits, so that an algorithm is written once for every type.

use super::{Complex, Extended, Rational, complex, machine};
use crate::error::{Error, ErrorKind, Result};

/// Numbers that add and multiply. Zero times infinity is zero, and a new NaN is an error.
/// For machine integers an overflow is an error, after which the caller turns to floats.
pub trait Ring: Clone + PartialEq + Send + Sync {
    const ZERO: Self;
    const ONE: Self;

    fn from_integer(value: i64) -> Self;
    fn plus(&self, other: &Self) -> Result<Self>;
    fn minus(&self, other: &Self) -> Result<Self>;
    fn times(&self, other: &Self) -> Result<Self>;

    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// The sum of the products of some pairs.
    #[inline]
    fn dot<'a>(mut pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Result<Self>
    where
        Self: 'a,
    {
        pairs.try_fold(Self::ZERO, |sum, (a, b)| sum.plus(&a.times(b)?))
    }
}

/// Numbers that divide too. Zero over zero is zero.
pub trait Field: Ring {
    fn over(&self, other: &Self) -> Result<Self>;
    fn magnitude(&self) -> f64;
}

#[cold]
fn overflow() -> Error {
    ErrorKind::Limit.because("an integer has at most 64 bits")
}

#[cold]
pub fn no_value() -> Error {
    ErrorKind::NaN.because("infinities cancel, which leaves no value")
}

impl Ring for i64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[inline]
    fn from_integer(value: i64) -> Self {
        value
    }

    #[inline]
    fn plus(&self, other: &Self) -> Result<Self> {
        self.checked_add(*other).ok_or_else(overflow)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Result<Self> {
        self.checked_sub(*other).ok_or_else(overflow)
    }

    #[inline]
    fn times(&self, other: &Self) -> Result<Self> {
        self.checked_mul(*other).ok_or_else(overflow)
    }
}

#[inline]
fn defined<T>((result, is_undefined): (T, bool)) -> Result<T> {
    if is_undefined { Err(no_value()) } else { Ok(result) }
}

impl Ring for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    #[inline]
    fn from_integer(value: i64) -> Self {
        value as f64
    }

    #[inline]
    fn plus(&self, other: &Self) -> Result<Self> {
        defined(machine::add(*self, *other))
    }

    #[inline]
    fn minus(&self, other: &Self) -> Result<Self> {
        defined(machine::subtract(*self, *other))
    }

    #[inline]
    fn times(&self, other: &Self) -> Result<Self> {
        Ok(machine::multiply(*self, *other))
    }
}

impl Field for f64 {
    #[inline]
    fn over(&self, other: &Self) -> Result<Self> {
        defined(machine::divide(*self, *other))
    }

    #[inline]
    fn magnitude(&self) -> f64 {
        self.abs()
    }
}

impl Ring for Complex {
    const ZERO: Self = Complex::ZERO;
    const ONE: Self = Complex::ONE;

    #[inline]
    fn from_integer(value: i64) -> Self {
        Complex::from(value as f64)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Result<Self> {
        Ok(Complex::new(self.re.plus(&other.re)?, self.im.plus(&other.im)?))
    }

    #[inline]
    fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&-other)
    }

    #[inline]
    fn times(&self, other: &Self) -> Result<Self> {
        defined(complex::checked(complex::multiply(*self, *other), *self, *other))
    }
}

impl Field for Complex {
    fn over(&self, other: &Self) -> Result<Self> {
        defined(complex::checked(complex::divide(*self, *other), *self, *other))
    }

    #[inline]
    fn magnitude(&self) -> f64 {
        self.norm()
    }
}

impl Ring for Extended {
    const ZERO: Self = Extended::ZERO;
    const ONE: Self = Extended::ONE;

    #[inline]
    fn from_integer(value: i64) -> Self {
        value.into()
    }

    #[inline]
    fn plus(&self, other: &Self) -> Result<Self> {
        Ok(self + other)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Result<Self> {
        Ok(self - other)
    }

    #[inline]
    fn times(&self, other: &Self) -> Result<Self> {
        self.try_mul(other)
    }
}

impl Ring for Rational {
    const ZERO: Self = Rational::ZERO;
    const ONE: Self = Rational::ONE;

    fn from_integer(value: i64) -> Self {
        Extended::from(value).into()
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        if self.is_infinite() && other.is_infinite() && self != other {
            return Err(no_value());
        }
        crate::limits::poll()?;
        self.sum(other)
    }

    fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&-other)
    }

    fn times(&self, other: &Self) -> Result<Self> {
        Extended::check_bits(self.bits() + other.bits())?;
        self.product(other)
    }
}

impl Field for Rational {
    fn over(&self, other: &Self) -> Result<Self> {
        if self.is_infinite() && other.is_infinite() {
            return Err(no_value());
        }
        self.times(&other.recip())
    }

    fn magnitude(&self) -> f64 {
        self.to_f64().abs()
    }
}
