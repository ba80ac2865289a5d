//! Elementary functions without branches or tables, so that loops over them vectorise.
//!
//! Each reduces its argument and sums a power series, carrying the rounding error of the leading
//! terms, which keeps `exp`, `ln`, `sin` and `cos` within one unit in the last place. Fused
//! multiplication is used on every processor, so the bits are the same everywhere; call these
//! inside [`super::vector::vectorized!`], where it is one instruction.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, FRAC_PI_2, LOG2_E};

/// Adding this rounds a small float to a whole number, which the low bits then hold.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// The logarithm of 2 in two parts. The first times any exponent is exact.
const LN_2: [f64; 2] = [f64::from_bits(0x3fe6_2e42_fefa_3000), 2.8235290563031577e-13];
const HALF_PI: [f64; 3] = [FRAC_PI_2, 6.123233995736766e-17, -1.4973849048591698e-33];

/// The reciprocals of the factorials of `first`, `first + step` and so on.
const fn factorial_series<const N: usize>(first: usize, step: usize) -> [f64; N] {
    let (mut series, mut factorial, mut n) = ([0.0; N], 1.0, 1);
    while n < first + N * step {
        factorial *= n as f64;
        if n >= first && (n - first).is_multiple_of(step) {
            series[(n - first) / step] = 1.0 / factorial;
        }
        n += 1;
    }
    series
}

/// The reciprocals of 3, 5, 7 and so on.
const fn odd_series<const N: usize>() -> [f64; N] {
    let (mut series, mut n) = ([0.0; N], 0);
    while n < N {
        series[n] = 1.0 / (2 * n + 3) as f64;
        n += 1;
    }
    series
}

/// Horner's rule on pairs of terms, which halves the chain of steps that wait for each other.
#[inline(always)]
fn polynomial<const N: usize>(terms: [f64; N], x: f64) -> f64 {
    let mut sum = if N % 2 == 1 { terms[N - 1] } else { terms[N - 1].mul_add(x, terms[N - 2]) };
    let mut index = (N - 1) / 2 * 2;
    while index > 0 {
        index -= 2;
        sum = sum.mul_add(x * x, terms[index + 1].mul_add(x, terms[index]));
    }
    sum
}

/// The whole part of a float, or 0 if that does not fit. Unlike `as`, it vectorises.
#[inline(always)]
pub fn truncate(a: f64) -> i64 {
    let a = if fits_integer(a) { a } else { 0.0 };
    // SAFETY: the value is finite and in range.
    unsafe { a.to_int_unchecked() }
}

#[inline(always)]
pub fn fits_integer(a: f64) -> bool {
    (a >= i64::MIN as f64) & (a < i64::MAX as f64)
}

/// Splits `exp x` into `2^k (1 + r + tail)`, for `x` that is not huge. `k + bias` is in the low
/// bits of the first result.
#[inline(always)]
fn exp_parts(x: f64, bias: f64) -> (u64, f64, f64) {
    let rounded = x.mul_add(LOG2_E, ROUNDER + bias);
    let k = rounded - (ROUNDER + bias);
    let coarse = k.mul_add(-LN_2[0], x);
    let r = k.mul_add(-LN_2[1], coarse);
    let error = k.mul_add(-LN_2[1], coarse - r);
    let tail = (r * r).mul_add(polynomial(const { factorial_series::<12>(2, 1) }, r), error);
    (rounded.to_bits(), r, tail)
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    // The power of two comes in halves, since it may not be a float though the result is.
    let (biased, r, tail) = exp_parts(x.clamp(-750.0, 750.0), 2046.0);
    let (head, half) = (1.0 + r, biased >> 1);
    let scales = [half << 52, (biased - half) << 52];
    (head + ((1.0 - head) + r + tail)) * f64::from_bits(scales[0]) * f64::from_bits(scales[1])
}

/// `exp x - 1`, for `x` from 0 to 700.
#[inline(always)]
fn exp_minus_one(x: f64) -> f64 {
    let (biased, r, tail) = exp_parts(x, 1023.0);
    let scale = f64::from_bits(biased << 52);
    tail.mul_add(scale, r.mul_add(scale, scale - 1.0))
}

/// The natural logarithm of the magnitude.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    let x = x.abs();
    let (normal, bias) = if x < f64::MIN_POSITIVE { (x * (1u64 << 54) as f64, 54) } else { (x, 0) };
    let exponent = (normal.to_bits() as i64 - FRAC_1_SQRT_2.to_bits() as i64) >> 52;
    let f = f64::from_bits(normal.to_bits().wrapping_sub((exponent << 52) as u64)) - 1.0;
    let k = f64::from_bits(ROUNDER.to_bits().wrapping_add((exponent - bias) as u64)) - ROUNDER;
    // ln (1 + f) is twice the inverse hyperbolic tangent of s.
    let (divisor, inverse) = (2.0 + f, 1.0 / (2.0 + f));
    let s = f * inverse;
    let s_error = s.mul_add((divisor - 2.0) - f, s.mul_add(-divisor, f)) * inverse;
    let tail = (s * s * s).mul_add(polynomial(const { odd_series::<10>() }, s * s), s_error);
    let head = k.mul_add(LN_2[0], s + s);
    let error = k.mul_add(LN_2[0], -head) + (s + s);
    let result = head + tail.mul_add(2.0, k.mul_add(LN_2[1], error));
    let special = if x == 0.0 { f64::NEG_INFINITY } else { x };
    if (x > 0.0) & (x < f64::INFINITY) { result } else { special }
}

/// `ln (1 + x)`, for `x` that is not negative.
#[inline(always)]
fn ln_of_one_plus(x: f64) -> f64 {
    let sum = 1.0 + x;
    ln(sum) + if sum < 2.0 { (x - (sum - 1.0)) / sum } else { 0.0 }
}

/// `ln (1 + x)`, unless `size` is so large that this is as good as `ln (2 size)`.
#[inline(always)]
fn inverse_hyperbolic(size: f64, x: f64) -> f64 {
    let (x, doubling) = if size > 1e17 { (size, std::f64::consts::LN_2) } else { (x, 0.0) };
    ln_of_one_plus(x) + doubling
}

#[inline(always)]
pub fn asinh(x: f64) -> f64 {
    inverse_hyperbolic(x.abs(), x.abs() + x * x / (1.0 + x.mul_add(x, 1.0).sqrt())).copysign(x)
}

/// For `x` of at least 1.
#[inline(always)]
pub fn acosh(x: f64) -> f64 {
    inverse_hyperbolic(x, (x - 1.0) + x.mul_add(x, -1.0).sqrt())
}

/// For `x` from -1 to 1.
#[inline(always)]
pub fn atanh(x: f64) -> f64 {
    (0.5 * ln_of_one_plus(2.0 * x.abs() / (1.0 - x.abs()))).copysign(x)
}

/// The sine and cosine of an angle below 2^30.
#[inline(always)]
pub fn sin_cos(x: f64) -> (f64, f64) {
    let rounded = x.mul_add(FRAC_2_PI, ROUNDER);
    let (k, quadrant) = (rounded - ROUNDER, rounded.to_bits());
    let coarse = k.mul_add(-HALF_PI[0], x);
    let r = k.mul_add(-HALF_PI[1], coarse);
    let error = k.mul_add(-HALF_PI[2], k.mul_add(-HALF_PI[1], coarse - r));
    let z = -r * r;
    let head = z.mul_add(0.5, 1.0);
    let sin_series = polynomial(const { factorial_series::<8>(3, 2) }, z);
    let sin = r + (r * z).mul_add(sin_series, error * head);
    let cos_series = polynomial(const { factorial_series::<7>(4, 2) }, z);
    let head_error = (-0.5 * r).mul_add(r, 1.0 - head);
    let cos = head + (z * z).mul_add(cos_series, error.mul_add(-r, head_error));
    let (sin, cos) = if quadrant & 1 == 0 { (sin, cos) } else { (cos, sin) };
    let signed = |a: f64, quadrant: u64| f64::from_bits(a.to_bits() ^ (quadrant & 2) << 62);
    (signed(sin, quadrant), signed(cos, quadrant.wrapping_add(1)))
}

#[inline(always)]
pub fn sinh_cosh(x: f64) -> (f64, f64) {
    // Near the end of the range, the exponential is taken as a square, lest it overflow too soon.
    let is_large = x.abs() > 700.0;
    let t = exp_minus_one(if is_large { (0.5 * x.abs()).clamp(0.0, 700.0) } else { x.abs() });
    let (sinh, cosh) = (0.5 * (t + t / (t + 1.0)), 1.0 + 0.5 * t * (t / (t + 1.0)));
    let (sinh, cosh) = if is_large { (0.5 * t * t, 0.5 * t * t) } else { (sinh, cosh) };
    (sinh.copysign(x), cosh)
}

#[inline(always)]
pub fn tanh(x: f64) -> f64 {
    let t = exp_minus_one(2.0 * x.abs().clamp(0.0, 20.0));
    (t / (t + 2.0)).copysign(x)
}

/// The angle whose tangent is `x`.
#[inline(always)]
pub fn atan(x: f64) -> f64 {
    // The angle is measured from the nearest multiple of an eighth of a turn.
    let size = x.abs();
    let (eighths, above, below) = if size > 1.0 + std::f64::consts::SQRT_2 {
        (1.0, -1.0, size)
    } else if size > std::f64::consts::SQRT_2 - 1.0 {
        (0.5, size - 1.0, size + 1.0)
    } else {
        (0.0, size, 1.0)
    };
    let t = above / below;
    let z = -t * t;
    let tail = (t * z).mul_add(polynomial(const { odd_series::<20>() }, z), eighths * HALF_PI[1]);
    (eighths * HALF_PI[0] + (t + tail)).copysign(x)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(ours: fn(f64) -> f64, reference: fn(f64) -> f64, reach: f64, places: u64) {
        for step in -4000..4000 {
            let x = reach * (f64::from(step) / 4000.1).powi(5);
            let (found, wanted) = (ours(x), reference(x));
            let close = found == wanted || found.to_bits().abs_diff(wanted.to_bits()) <= places;
            assert!(close, "at {x}: {found} for {wanted}");
        }
    }

    #[test]
    fn functions_agree_with_the_reference_library() {
        assert_close(exp, libm::exp, 800.0, 1);
        for reach in [1e-300, 3.0, 1e300] {
            assert_close(ln, |x| libm::log(x.abs()), reach, 1);
        }
        for reach in [7.0, 5e8] {
            assert_close(|x| sin_cos(x).0, libm::sin, reach, 1);
            assert_close(|x| sin_cos(x).1, libm::cos, reach, 1);
        }
        assert_close(|x| sinh_cosh(x).0, libm::sinh, 800.0, 3);
        assert_close(|x| sinh_cosh(x).1, libm::cosh, 800.0, 3);
        assert_close(asinh, libm::asinh, 1e3, 3);
        assert_close(asinh, libm::asinh, 1e300, 3);
        assert_close(|x| acosh(1.0 + x.abs()), |x| libm::acosh(1.0 + x.abs()), 1e3, 3);
        assert_close(atanh, libm::atanh, 1.0, 3);
        assert_close(tanh, libm::tanh, 30.0, 3);
        assert_close(atan, libm::atan, 30.0, 2);
    }
}
