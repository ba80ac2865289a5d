//! `p:` and `q:`: primes, factors and their exponents.

use super::numeric::{narrowed, numeric_type};
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type, joined};
use crate::error::{Result, ensure, fail};
use crate::kernel::vector::vectorized;
use crate::kernel::{factor, parallel, sieve};
use crate::limits::{memory, poll};
use crate::number::primality::{is_prime, prime_factors, remove_factor};
use crate::number::{Complex, Extended, Rational, Tolerance, product_of};

/// The numbers in one task for a core.
const RUN: usize = 1 << 11;

/// Results are extended if the argument is exact, or if they do not fit a word.
fn typed_like(y: &Array, result: Array) -> Result<Array> {
    if y.ty().is_exact() {
        result.cast(Type::Extended)
    } else {
        Ok(narrowed(result, Type::Integer))
    }
}

fn check_prime_count(count: u64) -> Result<()> {
    ensure!(count <= sieve::PRIME_COUNT as u64, Limit, "primes are counted only as far as 2^31");
    Ok(())
}

/// `p: y`. Takes any frame.
pub fn nth_prime(y: &Array) -> Result<Array> {
    let indices = y.values::<i64>()?;
    let largest = vectorized!(indices.iter().fold(0, |largest, &index| largest.max(index as u64)));
    ensure!(largest as i64 >= 0, Domain, "the index of a prime cannot be negative");
    check_prime_count(largest + 1)?;
    typed_like(y, Array::new(y.shape(), sieve::primes_at(&indices, largest as usize)?))
}

/// `x p: y`
pub fn prime_query(x: &Array, y: &Array) -> Result<Array> {
    numeric_type(&[y])?;
    match x.value::<i64>()? {
        -4 => neighbours(y, -1),
        -1 => prime_counts(y),
        0 => primality(y)?.map(|prime: &bool| !prime),
        1 => primality(y),
        2 => exponents(&Array::atom(f64::NEG_INFINITY), y),
        3 => factors(y),
        4 => neighbours(y, 1),
        5 => typed_like(y, y.cast(Type::Extended)?.try_map(totient)?),
        other => fail!(Domain, "the left argument of p: is _4, _1 or from 0 to 5, not {other}"),
    }
}

/// The nearest whole numbers below, for a `direction` of 1, or above, for -1.
fn rounded_against(y: &Array, direction: i64) -> Result<Array> {
    let rounded = |a: &Rational| {
        let whole = if direction > 0 { a.floor() } else { a.ceiling() }?;
        whole.map_or_else(|| fail!(Domain, "the numbers must be finite"), Ok)
    };
    y.cast(Type::Extended).or_else(|_| {
        super::exact::extend(y, Tolerance::DEFAULT)?.cast(Type::Rational)?.try_map(rounded)
    })
}

fn prime_counts(y: &Array) -> Result<Array> {
    let numbers = y.cast(Type::Integer).or_else(|_| rounded_against(y, -1))?;
    let numbers = memory::collect(numbers.saturated_integers()?.iter().map(|&n| n.max(0)))?;
    let counted = numbers.iter().all(|&n| (n as u64) < sieve::LIMIT);
    ensure!(counted, Limit, "primes are counted only as far as 2^31");
    typed_like(y, Array::new(y.shape(), sieve::counts_below(&numbers)?))
}

fn primality(y: &Array) -> Result<Array> {
    let test = |&n: &i64| n > 1 && factor::is_prime(n as u64);
    match y.ty() {
        Type::Boolean | Type::Integer if y.len() <= RUN => y.cast(Type::Integer)?.map(test),
        Type::Boolean | Type::Integer => {
            let numbers = y.values::<i64>()?;
            let flags = parallel::build(y.len(), RUN, &|run, sink| {
                sink.extend(numbers[run].iter().map(test));
                Ok(())
            })?;
            Ok(Array::new(y.shape(), flags))
        }
        Type::Extended | Type::Rational => y
            .cast(Type::Rational)?
            .try_map(|n: &Rational| Ok(n.is_integer() && is_prime(n.numerator())?)),
        _ => y.cast(Type::Complex)?.try_map(|n: &Complex| {
            ensure!(n.is_finite(), Domain, "the numbers must be finite");
            Ok(n.im == 0.0 && Tolerance::DEFAULT.integer(n.re).is_some_and(|n| test(&n)))
        }),
    }
}

/// The next primes in a direction.
fn neighbours(y: &Array, direction: i64) -> Result<Array> {
    let primes = rounded_against(y, direction)?.try_map(|start: &Extended| {
        ensure!(direction > 0 || *start > 2.into(), Domain, "no prime is less than 2");
        let mut candidate = start.max(&Extended::ONE).clone();
        loop {
            poll()?;
            candidate = &candidate + &direction.into();
            if is_prime(&candidate)? {
                return Ok(candidate);
            }
        }
    })?;
    if y.cast(Type::Integer).is_ok() { typed_like(y, primes) } else { Ok(primes) }
}

fn factors_of(n: &Extended) -> Result<Vec<Extended>> {
    ensure!(n.signum() > 0, Domain, "only positive numbers have prime factors");
    prime_factors(n)
}

fn totient(n: &Extended) -> Result<Extended> {
    if n.is_zero() {
        return Ok(Extended::ZERO);
    }
    let mut factors = factors_of(n)?;
    for run in factors.chunk_by_mut(|a, b| a == b) {
        run[0] = &run[0] - &Extended::ONE;
    }
    product_of(&factors)
}

/// `q: y`. Rows are padded with 1, so that each has its number as its product.
pub fn factors(y: &Array) -> Result<Array> {
    if y.is_empty() {
        return Array::fills(Type::Boolean, &joined(y.shape(), &[0]));
    }
    if let Ok(numbers) = y.values::<i64>()
        && numbers.iter().all(|&n| n > 0)
    {
        return typed_like(y, word_factors(&numbers, y.shape())?);
    }
    let (numbers, padding) = (y.cast(Type::Extended)?, Array::atom(true));
    let rows = &mut |index: usize| factors_of(&numbers.data()[index]).map(Array::list);
    typed_like(y, cells::tabulate(y.shape(), Some(&padding), rows)?)
}

fn word_factors(numbers: &[i64], frame: &[usize]) -> Result<Array> {
    let factors = |&n: &i64| {
        let mut row = smallvec::SmallVec::<[i64; 6]>::new();
        factor::factor(n as u64, &mut |prime| row.push(prime as i64));
        row.sort_unstable();
        row
    };
    if frame.is_empty() {
        let row = factors(&numbers[0]);
        return Array::from_slice(&[row.len()], &row);
    }
    let rows = parallel::build(numbers.len(), RUN / 8, &|run, sink| {
        sink.extend(numbers[run].iter().map(factors));
        Ok(())
    })?;
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let shape = joined(frame, &[width]);
    let mut table = memory::vec(memory::atom_count(&shape)?)?;
    for row in rows {
        table.extend_from_slice(&row);
        table.resize(table.len() + width - row.len(), 1);
    }
    Ok(Array::new(&shape, table))
}

/// `x q: y`. Takes any frame.
pub fn exponents(x: &Array, y: &Array) -> Result<Array> {
    cells::dyad((x, Rank::ATOM), (y, Rank::ATOM), None, &mut |x, atom| {
        let count = x.saturated_integers()?[0];
        let is_sample = y.is_empty() && count >= 0;
        let n = if is_sample { Extended::ONE } else { atom.value()? };
        let result = match count {
            ..0 => power_table(&factors_of(&n)?, count.unsigned_abs()),
            i64::MAX => all_exponents(&factors_of(&n)?),
            _ => leading_exponents(n, count as u64),
        };
        typed_like(y, result?)
    })
}

/// The last `count` distinct primes, over their exponents.
fn power_table(factors: &[Extended], count: u64) -> Result<Array> {
    let runs: Vec<_> = factors.chunk_by(|a, b| a == b).collect();
    let runs = &runs[(runs.len() as u64).saturating_sub(count) as usize..];
    let exponents = runs.iter().map(|run| Extended::from(run.len() as i64));
    Array::collect(&[2, runs.len()], runs.iter().map(|run| run[0].clone()).chain(exponents))
}

fn all_exponents(factors: &[Extended]) -> Result<Array> {
    let places = prime_counts(&Array::from_slice(&[factors.len()], factors)?)?;
    let places = places.values::<i64>()?;
    let mut exponents = memory::filled(0i64, places.last().map_or(0, |&last| last as usize + 1))?;
    places.iter().for_each(|&place| exponents[place as usize] += 1);
    Ok(Array::list(exponents))
}

fn leading_exponents(mut n: Extended, count: u64) -> Result<Array> {
    ensure!(n.signum() > 0, Domain, "only positive numbers have prime factors");
    check_prime_count(count)?;
    let exponent = |prime: u32| Ok(remove_factor(&mut n, &i64::from(prime).into())? as i64);
    memory::try_collect(sieve::first_primes(count as usize)?.into_iter().map(exponent))
        .map(Array::list)
}
