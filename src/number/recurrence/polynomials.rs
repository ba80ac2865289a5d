//! Polynomials modulo a recurrence's characteristic one, x^k - c0 x^(k-1) - c1 x^(k-2) - ...
//!
//! A remainder takes two products and no division, so the modulus need not be prime (Barrett).

use super::residues::Residues;
use crate::error::Result;
use crate::kernel::{montgomery, natural};
use crate::limits::memory;
use crate::number::Extended;

/// The constant term comes first.
pub type Polynomial<R> = Vec<<R as Residues>::Item>;

pub struct Characteristic<'a, R: Residues> {
    ring: &'a R,
    /// What x^k leaves.
    tail: Polynomial<R>,
    /// The quotient of x^(2k-1).
    reciprocal: Polynomial<R>,
}

impl<'a, R: Residues> Characteristic<'a, R> {
    pub fn new(ring: &'a R, coefficients: &[Extended]) -> Result<Self> {
        let mut tail = memory::try_collect(coefficients.iter().map(|c| ring.of(c)))?;
        // The power series of 1 / (1 - c0 x - c1 x^2 - ...), doubled in length at each turn.
        let mut reciprocal = vec![ring.of(&Extended::ONE)?];
        while reciprocal.len() < tail.len() {
            let known = reciprocal.len();
            let missed = ring.product(&tail, &reciprocal, known - 1..2 * known - 1)?;
            reciprocal.extend(ring.product(&reciprocal, &missed, 0..known)?);
        }
        reciprocal.truncate(tail.len());
        reciprocal.reverse();
        tail.reverse();
        Ok(Self { ring, tail, reciprocal })
    }

    /// The remainder of at most 2k terms.
    fn reduced(&self, mut terms: Polynomial<R>) -> Result<Polynomial<R>> {
        let (ring, order) = (self.ring, self.tail.len());
        if terms.len() > order {
            let degrees = order - 1..terms.len() - 1;
            let quotient = ring.product(&terms[order..], &self.reciprocal, degrees)?;
            terms.truncate(order);
            for (term, more) in
                terms.iter_mut().zip(ring.product(&quotient, &self.tail, 0..order)?)
            {
                *term = ring.plus(term, &more);
            }
        }
        Ok(terms)
    }

    /// The product with a power of x, which is at most k.
    pub fn shifted(&self, terms: &[R::Item], degree: usize) -> Result<Polynomial<R>> {
        let mut shifted = memory::filled(R::Item::default(), degree + terms.len())?;
        shifted[degree..].clone_from_slice(terms);
        self.reduced(shifted)
    }

    pub fn power_of_x(&self, exponent: &[u64]) -> Result<Polynomial<R>> {
        let mut power = vec![self.ring.of(&Extended::ONE)?];
        for bit in (0..natural::bits(exponent)).rev() {
            let mut square = self.ring.product(&power, &power, 0..2 * power.len())?;
            if exponent[bit / 64] >> (bit % 64) & 1 == 1 {
                square.rotate_right(1);
            } else {
                square.pop();
            }
            power = self.reduced(square)?;
        }
        Ok(power)
    }

    /// A positive power.
    pub fn power(&self, base: Polynomial<R>, exponent: &[u64]) -> Result<Polynomial<R>> {
        montgomery::power(base, exponent, |a, b| {
            let b = b.unwrap_or(a);
            *a = self.reduced(self.ring.product(a, b, 0..a.len() + b.len() - 1)?)?;
            Ok(())
        })
    }
}
