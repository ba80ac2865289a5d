//! Signed arithmetic on long integers, by the routines of [`natural`] on copies of their words.
//!
//! Copying costs about as much as a sum, so sums, shifts and short products stay with num-bigint.
//! Numbers of two words divide as machine integers.

use super::Extended;
use crate::error::Result;
use crate::kernel::checkpoint::checkpoint;
use crate::kernel::natural::{self, Words, rows};
use num_bigint::{BigInt, Sign};

/// A product of up to this many pairs of words is not worth the copies.
const SHORT_PRODUCT: usize = 100;
/// A root of up to this many bits is within a unit of a float's.
const FLOAT_ROOT: u64 = 40;

/// The number with this sign and these words.
pub fn signed(is_negative: bool, words: &[u64]) -> Extended {
    let sign = if is_negative { Sign::Minus } else { Sign::Plus };
    match *natural::significant(words) {
        [] => Extended::ZERO,
        [word] => Extended::from_i128(if is_negative { -i128::from(word) } else { word.into() }),
        _ if let Some(halves) = natural::halves(words) => BigInt::from_slice(sign, halves).into(),
        _ => {
            let halves = words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]);
            BigInt::new(sign, halves.collect()).into()
        }
    }
}

#[inline]
pub fn words(n: &BigInt) -> Words {
    let digits = n.iter_u64_digits();
    let mut words = natural::zeroed(digits.len());
    words.iter_mut().zip(digits).for_each(|(slot, word)| *slot = word);
    words
}

pub fn product(a: &BigInt, b: &BigInt) -> Result<Extended> {
    checkpoint()?;
    let (m, n) = (a.iter_u64_digits().len(), b.iter_u64_digits().len());
    if m.min(n) <= 2 || m.saturating_mul(n) <= SHORT_PRODUCT {
        return Ok((a * b).into());
    }
    let first = words(a);
    let product = if std::ptr::eq(a, b) {
        natural::product(&first, &first)
    } else {
        natural::product(&first, &words(b))
    };
    Ok(signed(a.sign() != b.sign(), &product?))
}

/// Hands the floored quotient and the remainder to `finish`, each as a sign and a size.
#[inline]
pub fn divide<R>(
    dividend: &Extended,
    divisor: &Extended,
    finish: impl FnOnce((bool, &[u64]), (bool, &[u64])) -> R,
) -> Result<R> {
    let is_negative = (dividend.signum() < 0) != (divisor.signum() < 0);
    let finish = |quotient: &[u64], rest: &[u64]| {
        Ok(finish((is_negative, quotient), (divisor.signum() < 0, rest)))
    };
    if let (Some(a), Some(b)) = (dividend.two_words(), divisor.two_words()) {
        let (quotient, rest) = (a / b, a % b);
        let (quotient, rest) =
            if is_negative && rest != 0 { (quotient + 1, b - rest) } else { (quotient, rest) };
        let halves = |n: u128| [n as u64, (n >> 64) as u64];
        return finish(&halves(quotient), &halves(rest));
    }
    checkpoint()?;
    let mut size = divisor.words();
    let (mut quotient, rest) = natural::divide(&dividend.words(), &size)?;
    if !is_negative || rest.is_empty() {
        return finish(&quotient, &rest);
    }
    if rows::add_word(&mut quotient, 1) {
        quotient.push(1);
    }
    rows::decrease(&mut size, &rest);
    finish(&quotient, &size)
}

/// The floor of a root of a natural number, and whether it is exact.
pub fn root(n: &Extended, degree: u32) -> Result<(Extended, bool)> {
    match degree {
        1 => return Ok((n.clone(), true)),
        2 => {
            let (root, is_exact) = natural::square_root(&n.words())?;
            return Ok((Extended::from_words(&root), is_exact));
        }
        _ if n.bits() <= degree.into() => return Ok((Extended::ONE, false)),
        _ => {}
    }
    let mut root = root_from_above(n, degree.into())?;
    loop {
        match root.pow(degree.into())? {
            power if power <= *n => return Ok((root, power == *n)),
            _ => root = &root - &Extended::ONE,
        }
    }
}

/// The floor of a root, or one more. A step of Newton's method doubles the bits that are right.
fn root_from_above(n: &Extended, degree: u64) -> Result<Extended> {
    let bits = n.bits() / degree;
    if bits <= FLOAT_ROOT {
        return Ok((((n.log2() / degree as f64).exp2() * (1.0 + 1e-13)) as i64).into());
    }
    let gained = (bits - u64::from(degree.ilog2()) - 9) / 2;
    let rough = &root_from_above(&n.shifted_right(gained * degree), degree)? + &Extended::ONE;
    // The step is (n - x^d) / (d x^(d-1)), and x is the rough root with zeros after it.
    let lower = rough.pow(degree - 1)?;
    let power = lower.product(&rough)?.shifted_left(gained);
    let shortfall = &n.shifted_right(gained * (degree - 1)) - &power;
    Ok(&rough.shifted_left(gained) + &shortfall.div_floor(&(&lower * &(degree as i64).into()))?)
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::kernel::generators::Twister;
    use num_integer::Integer;
    use num_traits::ToPrimitive;

    /// Random and awkward numbers of several lengths, the shortest first.
    pub fn samples() -> Vec<Extended> {
        let mut random = Twister::new(7);
        let lengths = [1, 2, 3, 4, 5, 11, 47].into_iter();
        let samples = lengths.flat_map(|length| natural::tests::samples(length, &mut random));
        samples.map(|words| Extended::from_words(&words)).collect()
    }

    #[test]
    fn signed_arithmetic_agrees_with_num_bigint() {
        let sizes = [samples(), vec![i64::MIN.into(), Extended::ONE.shifted_left(127)]].concat();
        let numbers: Vec<_> = sizes.iter().flat_map(|n| [n.clone(), -n]).collect();
        for a in &numbers {
            assert_eq!(a.to_string(), a.to_big().to_string());
            assert_eq!(Some(a.to_f64()), a.to_big().to_f64());
            assert_eq!(a.pow(7).unwrap(), a.to_big().pow(7).into());
            for b in &numbers {
                let (x, y) = (&*a.to_big(), &*b.to_big());
                let (quotient, remainder) = x.div_mod_floor(y);
                assert_eq!(a * b, (x * y).into());
                assert_eq!(a.cmp(b), x.cmp(y));
                assert_eq!(a.modulo(b).unwrap(), remainder.clone().into());
                assert_eq!(a.div_floor(b).unwrap(), quotient.clone().into());
                assert_eq!(a.div_mod_floor(b).unwrap(), (quotient.into(), remainder.into()));
                assert_eq!(a.gcd(b).unwrap(), x.gcd(y).into());
            }
        }
    }

    #[test]
    fn roots_are_right_on_both_sides_of_a_power() {
        for n in samples() {
            for degree in [1, 2, 3, 5, 17, 100, 4000] {
                let root = Extended::from(n.to_big().nth_root(degree));
                let power = root.pow(degree.into()).unwrap();
                assert_eq!(n.root(degree).unwrap(), (root.clone(), power == n));
                assert_eq!(power.root(degree).unwrap(), (root.clone(), true));
                let (below, _) = (&power - &Extended::ONE).root(degree).unwrap();
                assert_eq!(below, &root - &Extended::ONE);
            }
        }
    }
}
