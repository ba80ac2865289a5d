//! Finds a divisor by Lenstra's method, on Montgomery curves with Suyama's parameters.
//!
//! The time depends on the size of the smallest factor, not on that of the number.

use super::Extended;
use super::modular::{inverse_mod, scaled};
use crate::error::Result;
use crate::kernel::montgomery::{Modulus, Residue};
use crate::kernel::{parallel, sieve};
use crate::limits::poll;

/// The second stage reaches primes this many times as large as the first does.
const REACH: u64 = 50;
/// The distance between the giant steps of the second stage.
const STRIDE: u64 = 210;
const CURVES_IN_A_ROUND: usize = 4;

/// A proper divisor of a composite that has no small factor and is not a power.
pub fn find_divisor(n: &Extended) -> Result<Extended> {
    let modulus = Modulus::new(n.words());
    let (mut bound, mut seed) = (STRIDE, 6);
    loop {
        let reach = (bound * REACH) as f64;
        let primes = sieve::first_primes((reach / (reach.ln() - 1.0)) as usize)?;
        let divisors = parallel::build(CURVES_IN_A_ROUND, 1, &|run, sink| {
            sink.push(try_curve(n, &modulus, seed + run.start as i64, bound, &primes)?);
            Ok(())
        })?;
        if let Some(divisor) = divisors.into_iter().find(|d| *d != Extended::ONE && d != n) {
            return Ok(divisor);
        }
        seed += CURVES_IN_A_ROUND as i64;
        bound = (bound + 150 + bound / 32).min(3_000_000);
    }
}

/// The projective x and z of a point.
type Point = (Residue, Residue);

struct Curve<'a> {
    ring: &'a Modulus,
    /// (A + 2) / 4, for the curve y^2 = x^3 + A x^2 + x.
    constant: Residue,
}

impl Curve<'_> {
    fn double(&self, (x, z): &Point) -> Point {
        let ring = self.ring;
        let (sum, difference) = (ring.plus(x, z), ring.minus(x, z));
        let (sum, difference) = (ring.times(&sum, &sum), ring.times(&difference, &difference));
        let cross = ring.minus(&sum, &difference);
        let factor = ring.plus(&difference, &ring.times(&self.constant, &cross));
        (ring.times(&sum, &difference), ring.times(&cross, &factor))
    }

    /// The sum of two points, given their difference.
    fn add(&self, p: &Point, q: &Point, (x, z): &Point) -> Point {
        let ring = self.ring;
        let u = ring.times(&ring.minus(&p.0, &p.1), &ring.plus(&q.0, &q.1));
        let v = ring.times(&ring.plus(&p.0, &p.1), &ring.minus(&q.0, &q.1));
        let (sum, difference) = (ring.plus(&u, &v), ring.minus(&u, &v));
        (
            ring.times(z, &ring.times(&sum, &sum)),
            ring.times(x, &ring.times(&difference, &difference)),
        )
    }

    fn multiple(&self, point: &Point, count: u64) -> Result<Point> {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..count.ilog2()).rev() {
            poll()?;
            let sum = self.add(&low, &high, point);
            (low, high) = if count >> bit & 1 == 1 {
                (sum, self.double(&high))
            } else {
                (self.double(&low), sum)
            };
        }
        Ok(low)
    }
}

/// The divisor that one curve finds, which may be 1 or `n`.
fn try_curve(
    n: &Extended,
    ring: &Modulus,
    seed: i64,
    bound: u64,
    primes: &[u32],
) -> Result<Extended> {
    let (u, v) = (Extended::from(seed * seed - 5), Extended::from(4 * seed));
    let denominator = &(&u.pow(3)? * &v) * &16.into();
    let Some(reciprocal) = inverse_mod(&denominator, n)? else { return denominator.gcd(n) };
    let numerator = &(&v - &u).pow(3)? * &(&(&u * &3.into()) + &v);
    let curve = Curve { ring, constant: scaled(&(&numerator * &reciprocal), n)? };
    let mut point = (scaled(&u.pow(3)?, n)?, scaled(&v.pow(3)?, n)?);
    let (smooth, larger) = primes.split_at(primes.partition_point(|&p| u64::from(p) <= bound));
    for prime in smooth.iter().map(|&prime| u64::from(prime)) {
        point = curve.multiple(&point, prime.pow(bound.ilog(prime)))?;
    }
    let divisor = Extended::from_words(&point.1).gcd(n)?;
    if divisor != Extended::ONE {
        return Ok(divisor);
    }
    // A multiple of the point vanishes where a giant step and a baby step share their x.
    let babies: Vec<Point> =
        (1..=STRIDE / 2).step_by(2).map(|k| curve.multiple(&point, k)).collect::<Result<_>>()?;
    let (stride, mut steps) = (curve.multiple(&point, STRIDE)?, bound / STRIDE);
    let (mut giant, mut next) =
        (curve.multiple(&stride, steps)?, curve.multiple(&stride, steps + 1)?);
    let mut product = point.1;
    for prime in larger.iter().map(|&prime| u64::from(prime)) {
        while prime > steps * STRIDE + STRIDE / 2 {
            poll()?;
            let after = curve.add(&next, &stride, &giant);
            (giant, next, steps) = (next, after, steps + 1);
        }
        let baby = &babies[prime.abs_diff(steps * STRIDE) as usize / 2];
        let gap = ring.minus(&ring.times(&giant.0, &baby.1), &ring.times(&baby.0, &giant.1));
        product = ring.times(&product, &gap);
    }
    Extended::from_words(&product).gcd(n)
}
