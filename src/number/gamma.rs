//! Factorials and binomial coefficients of every kind of number.
//!
//! Whole numbers are multiplied out. Others go through the logarithm of the gamma function,
//! which for complex numbers is Stirling's series, after a shift away from the origin.

use super::{Complex, Extended, circle, complex, product_of};
use crate::error::{Result, ensure};
use crate::limits::memory;
use std::f64::consts::{PI, TAU};

/// Every factorial that is a finite float.
const FACTORIALS: [f64; 171] = {
    let (mut table, mut n) = ([1.0; 171], 1);
    while n < table.len() {
        table[n] = table[n - 1] * n as f64;
        n += 1;
    }
    table
};

/// The Bernoulli numbers B(2n), each divided by 2n (2n - 1).
const STIRLING: [f64; 6] =
    [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0, -691.0 / 360360.0];

fn is_whole(a: f64) -> bool {
    a == a.floor()
}

fn alternating(n: f64) -> f64 {
    if is_whole(n / 2.0) { 1.0 } else { -1.0 }
}

/// `! y`. The poles are infinities of alternate signs.
pub fn factorial(y: f64) -> f64 {
    match is_whole(y) {
        true if y >= 0.0 => FACTORIALS.get(y as usize).copied().unwrap_or(f64::INFINITY),
        true if y.is_finite() => -alternating(y) * f64::INFINITY,
        _ => libm::tgamma(y + 1.0),
    }
}

pub fn complex_factorial(y: Complex) -> Result<Complex> {
    if y.im == 0.0 { Ok(factorial(y.re).into()) } else { complex::exp(ln_factorial(y)?) }
}

fn ln_factorial(y: Complex) -> Result<Complex> {
    if y.re < -0.5 {
        let sine = circle::of_complex(1, y * -PI)?;
        return Ok(PI.ln() - complex::ln(sine) - ln_factorial(-1.0 - y)?);
    }
    let (mut z, mut skipped) = (y + 1.0, Complex::ONE);
    while z.l1_norm() < 20.0 {
        (skipped, z) = (skipped * z, z + 1.0);
    }
    let inverse = z.inv();
    let series = STIRLING.iter().rfold(Complex::ZERO, |sum, term| sum * inverse * inverse + term);
    Ok((z - 0.5) * z.ln() - z + 0.5 * TAU.ln() + series * inverse - skipped.ln())
}

/// `x ! y` for whole numbers: the number of ways to choose `k` of `n`, which are not negative,
/// and a sign. `None` stands for zero.
fn as_choice(x: &Extended, y: &Extended) -> Option<(Extended, Extended, i64)> {
    let rest = y - x;
    let sign = |n: &Extended| if n.is_odd() { -1 } else { 1 };
    let (k, other, sign) = match (x.signum() < 0, y.signum() < 0, rest.signum() < 0) {
        (false, false, false) => (x.clone(), rest, 1),
        (false, true, _) => (x.clone(), &Extended::from(-1) - y, sign(x)),
        (true, true, false) => (rest.clone(), &Extended::from(-1) - y, sign(&rest)),
        _ => return None,
    };
    let n = &k + &other;
    Some((k.min(other), n, sign))
}

/// `x ! y`, exactly.
pub fn exact_binomial(x: &Extended, y: &Extended) -> Result<Extended> {
    let Some((k, n, sign)) = as_choice(x, y) else { return Ok(Extended::ZERO) };
    let count = k.to_i64().and_then(|k| u32::try_from(k).ok()).unwrap_or(u32::MAX);
    ensure!(count < u32::MAX, Limit, "the binomial coefficient has too many digits");
    Extended::check_bits(n.bits().saturating_mul(count.into()))?;
    let factors = memory::collect((0..count).map(|index| &n - &i64::from(index).into()))?;
    Ok(&product_of(&factors)?.div_floor(&super::factorial(count.into())?)? * &sign.into())
}

fn whole_binomial(x: f64, y: f64) -> f64 {
    let choice = || match (x < 0.0, y < 0.0, y < x) {
        (false, false, false) => Some((x, y - x, 1.0)),
        (false, true, _) => Some((x, -1.0 - y, alternating(x))),
        (true, true, false) => Some((y - x, -1.0 - y, alternating(y - x))),
        _ => None,
    };
    let Some((k, other, sign)) = choice() else { return 0.0 };
    let (k, other) = (k.min(other), k.max(other));
    let (mut ways, mut chosen) = (1.0f64, 0.0);
    while chosen < k && ways.is_finite() {
        chosen += 1.0;
        let product = ways * (other + chosen);
        ways =
            if product.is_finite() { product / chosen } else { ways / chosen * (other + chosen) };
    }
    sign * if ways < 1e16 { ways.round() } else { ways }
}

/// `x ! y`
pub fn binomial(x: f64, y: f64) -> f64 {
    if y.is_infinite() && !(is_whole(x) && x.is_finite()) || x == f64::NEG_INFINITY && y < 0.0 {
        return if is_whole(y) || y > 0.0 { f64::NAN } else { 0.0 };
    }
    if x.is_infinite() {
        return if y < 0.0 && is_whole(y) { f64::NAN } else { 0.0 };
    }
    if is_whole(x) && is_whole(y) {
        return whole_binomial(x, y);
    }
    let is_pole = |a: f64| a < 0.0 && is_whole(a);
    if is_pole(x) || is_pole(y - x) {
        return 0.0;
    }
    if is_pole(y) {
        return factorial(y) * (factorial(x) * factorial(y - x)).signum();
    }
    if is_whole(x) && x < FACTORIALS.len() as f64 {
        return (1..=x as u8).map(f64::from).map(|k| (y - (k - 1.0)) / k).product();
    }
    let [all, chosen, left] = [y, x, y - x].map(|a| libm::lgamma_r(a + 1.0));
    f64::from(all.1 * chosen.1 * left.1) * (all.0 - chosen.0 - left.0).exp()
}

pub fn complex_binomial(x: Complex, y: Complex) -> Result<Complex> {
    let is_pole = |a: Complex| a.im == 0.0 && a.re < 0.0 && is_whole(a.re);
    if x.im == 0.0 && y.im == 0.0 {
        return Ok(binomial(x.re, y.re).into());
    }
    if is_pole(x) || is_pole(y - x) {
        return Ok(Complex::ZERO);
    }
    if is_pole(y) {
        let divisor = complex_factorial(x)? * complex_factorial(y - x)?;
        return Ok(complex::divide(factorial(y.re).into(), divisor));
    }
    let is_count = |a: &Complex| a.im == 0.0 && is_whole(a.re) && a.re < FACTORIALS.len() as f64;
    if let Some(count) = [x, y - x].into_iter().find(is_count) {
        return Ok((1..=count.re as u8).map(f64::from).map(|k| (y - (k - 1.0)) / k).product());
    }
    complex::exp(ln_factorial(y)? - ln_factorial(x)? - ln_factorial(y - x)?)
}
