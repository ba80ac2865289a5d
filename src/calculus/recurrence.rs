//! The coefficients of a quotient of polynomials, which obey a linear recurrence.
//!
//! Indices that lie close together are reached by running the recurrence. A far one takes
//! O(log n) products, by halving the index (Bostan and Mori, 2021).

use super::formula::{Formula, Function, Node};
use super::series::{Coefficient, divided};
use crate::array::Array;
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::number::convolution::direct as product;
use crate::number::{Extended, Rational};
use crate::verbs::exact::without_denominators;

/// A power is multiplied out up to this degree.
const HIGHEST_DEGREE: u64 = 512;

pub struct Quotient<T> {
    numerator: Vec<T>,
    denominator: Vec<T>,
}

impl<T: Coefficient> Quotient<T> {
    /// The formula as one polynomial over another, if it is that.
    pub fn of(formula: &Formula) -> Result<Option<Self>> {
        let quotient = |numerator, denominator| Ok(Some(Self { numerator, denominator }));
        match &*formula.node {
            Node::Polynomial(list) => quotient(T::from_constants(list)?, vec![T::ONE]),
            Node::Sum(a, b) | Node::Product(a, b) | Node::Quotient(a, b) => {
                let (Some(a), Some(b)) = (Self::of(a)?, Self::of(b)?) else { return Ok(None) };
                let (p, q, r, s) = (&a.numerator, &a.denominator, &b.numerator, &b.denominator);
                match *formula.node {
                    Node::Sum(..) => quotient(sum(product(p, s)?, product(r, q)?)?, product(q, s)?),
                    Node::Product(..) => quotient(product(p, r)?, product(q, s)?),
                    _ => quotient(product(p, s)?, product(q, r)?),
                }
            }
            Node::Apply(Function::Power(exponent), base) => {
                let (Ok(count), Some(base)) = (exponent.value::<i64>(), Self::of(base)?) else {
                    return Ok(None);
                };
                let degree = base.numerator.len().max(base.denominator.len()) as u64 - 1;
                if count.unsigned_abs().saturating_mul(degree.max(1)) > HIGHEST_DEGREE {
                    return Ok(None);
                }
                let power =
                    |terms| (0..count.abs()).try_fold(vec![T::ONE], |p, _| product(&p, terms));
                let (p, q) = (power(&base.numerator)?, power(&base.denominator)?);
                if count < 0 { quotient(q, p) } else { quotient(p, q) }
            }
            Node::Apply(..) => Ok(None),
        }
    }

    /// Cancels the powers of the variable that the denominator has.
    fn cancelled(mut self) -> Result<Self> {
        let zeros = self.denominator.iter().take_while(|term| term.is_zero()).count();
        let cancels = self.numerator.iter().take(zeros).all(T::is_zero);
        ensure!(cancels && zeros < self.denominator.len(), Domain, "the verb is infinite at 0");
        self.numerator.resize(self.numerator.len().max(zeros + 1), T::ZERO);
        self.numerator.drain(..zeros);
        self.denominator.drain(..zeros);
        Ok(self)
    }

    /// Whether so few of the first `count` coefficients are wanted that halving is better.
    /// It magnifies rounding errors, so floats run the recurrence much further.
    pub fn is_sparse_request(&self, count: usize, wanted: usize) -> bool {
        count / wanted > if T::TYPE.is_exact() { 8 * self.denominator.len() } else { 1 << 20 }
    }

    pub fn first_coefficients(self, count: usize) -> Result<Vec<T>> {
        let Self { numerator, denominator } = self.cancelled()?;
        divided(&numerator, &denominator, count)
    }

    pub fn far_coefficients(self, indices: &[Extended]) -> Result<Vec<T>> {
        let scaled = self.cancelled()?.scaled()?;
        memory::try_collect(indices.iter().map(|index| scaled.far_coefficient(index)))
    }

    /// Exact terms become whole, which spares a gcd at each step. Floats are kept near 1.
    fn scaled(&self) -> Result<Self> {
        let all = Array::list([&self.denominator[..], &self.numerator].concat());
        let mut denominator = match all.as_slice::<Rational>() {
            Some(all) => Array::list(without_denominators(all)?.0).values::<T>()?.into_owned(),
            None => {
                memory::try_collect(all.data().iter().map(|a: &T| a.over(&self.denominator[0])))?
            }
        };
        Ok(Self { numerator: denominator.split_off(self.denominator.len()), denominator })
    }

    /// Multiplying both parts by the denominator at -x leaves only even powers below.
    fn far_coefficient(&self, index: &Extended) -> Result<T> {
        let (mut numerator, mut denominator) = (self.numerator.clone(), self.denominator.clone());
        let bits = index.to_big();
        for bit in 0..index.bits() {
            let mut mirrored = denominator.clone();
            for term in mirrored.iter_mut().skip(1).step_by(2) {
                *term = T::ZERO.minus(term)?;
            }
            // Terms beyond the index that remains cannot matter.
            let needed = index
                .shifted_right(bit + 1)
                .to_i64()
                .map_or(usize::MAX, |n| memory::length(n).saturating_add(1));
            numerator = half_product(&numerator, &mirrored, usize::from(bits.bit(bit)), needed)?;
            denominator = half_product(&denominator, &mirrored, 0, needed)?;
        }
        numerator.first().map_or(Ok(T::ZERO), |first| first.over(&denominator[0]))
    }
}

/// At most `count` of the terms of a product whose degrees have a given parity.
fn half_product<T: Coefficient>(x: &[T], y: &[T], parity: usize, count: usize) -> Result<Vec<T>> {
    let degrees = (parity..x.len() + y.len() - 1).step_by(2).take(count);
    memory::try_collect(degrees.map(|degree| crate::number::convolution::term(x, y, degree)))
}

fn sum<T: Coefficient>(a: Vec<T>, b: Vec<T>) -> Result<Vec<T>> {
    let (mut long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    for (sum, term) in long.iter_mut().zip(&short) {
        *sum = sum.plus(term)?;
    }
    Ok(long)
}
