//! `u m. n` and `128!:20`: arithmetic, matrix division and recurrences modulo a number.

use super::matrix::Problem;
use crate::array::{Array, Type, cells, empty, product};
use crate::error::{Error, ErrorKind, Result, ensure, fail};
use crate::kernel::parallel;
use crate::limits::{memory, poll};
use crate::number::modular::{inverse_mod, pow_mod};
use crate::number::{Extended, recurrence};
use crate::primitives::Primitive;

/// With a modulus up to this, whose square fits a word, results are machine integers.
const LARGEST_PLAIN: i64 = 3_037_000_499;

struct Modulus {
    value: Extended,
    result: Type,
}

impl Modulus {
    fn new(noun: &Array) -> Result<Self> {
        let value: Extended = noun.value()?;
        ensure!(!value.is_zero(), Domain, "the modulus cannot be 0");
        let plain = !noun.ty().is_exact() && value.abs() <= LARGEST_PLAIN.into();
        Ok(Self { value, result: if plain { Type::Integer } else { Type::Extended } })
    }

    fn reciprocal(&self, a: &Extended) -> Result<Extended> {
        inverse_mod(a, &self.value)?.ok_or_else(not_invertible)
    }

    fn times(&self, a: &Extended, b: &Extended) -> Result<Extended> {
        a.try_mul(b)?.modulo(&self.value)
    }

    fn over(&self, a: &Extended, b: &Extended) -> Result<Extended> {
        if a.is_zero() { Ok(Extended::ZERO) } else { self.times(a, &self.reciprocal(b)?) }
    }

    fn power(&self, a: &Extended, b: &Extended) -> Result<Extended> {
        let base = if b.signum() < 0 { &self.reciprocal(a)? } else { a };
        pow_mod(base, &b.abs(), &self.value)
    }

    /// Gauss-Jordan elimination on rows that hold a square matrix and then the right sides.
    fn eliminate(&self, rows: &mut [Vec<Extended>]) -> Result<()> {
        for column in 0..rows.len() {
            let invertible = |row: usize| {
                let scale = inverse_mod(&rows[row][column], &self.value).transpose()?;
                Some(scale.map(|scale| (row, scale)))
            };
            let (row, scale) =
                (column..rows.len()).find_map(invertible).ok_or_else(not_invertible)??;
            rows.swap(column, row);
            let pivots = memory::try_collect(rows[column].iter().map(|a| self.times(a, &scale)))?;
            for row in rows.iter_mut() {
                poll()?;
                let multiple = row[column].clone();
                for (entry, pivot) in row.iter_mut().zip(&pivots).skip(column) {
                    *entry = (&*entry - &multiple.try_mul(pivot)?).modulo(&self.value)?;
                }
            }
            rows[column] = pivots;
        }
        Ok(())
    }

    fn solve(&self, problem: Problem) -> Result<Array> {
        let Problem { matrix, sides, shape } = problem.squared(Type::Extended)?;
        let row = |i| Ok([matrix.item(i).values()?, sides.item(i).values()?].concat());
        let mut rows = memory::try_collect((0..matrix.tally()).map(row))?;
        self.eliminate(&mut rows)?;
        let solution = rows.iter().flat_map(|row| &row[matrix.tally()..]).cloned();
        Array::collect(&shape, solution)?.cast(self.result)
    }
}

fn not_invertible() -> Error {
    ErrorKind::Domain.because("the divisor has a factor in common with the modulus")
}

fn whole_numbers(y: &Array) -> Result<Array> {
    if y.ty() == Type::Float { y.cast(Type::Integer) } else { Ok(y.clone()) }?.cast(Type::Extended)
}

/// `op m. n y`, where `.` stands for the determinant. Takes any frame.
pub fn monad(op: Primitive, modulus: &Array, y: &Array) -> Result<Array> {
    match op {
        word!("%") => dyad(op, modulus, &Array::atom(true), y),
        word!("%.") => empty::monad(y, cells::Rank(2), None, &mut |y| {
            let matrix = if y.is_atom() { y.reshaped(&[1, 1])? } else { y };
            Modulus::new(modulus)?.solve(Problem::inverse(&whole_numbers(&matrix)?)?)
        }),
        word!(".") => empty::monad(y, cells::Rank(2), None, &mut |y| {
            let y = whole_numbers(&y)?;
            let determinant = match y.data::<Extended>() {
                [_] => y.view(0, &[]),
                [a, b, c, d] if y.shape() == [2, 2] => Array::atom(&a.try_mul(d)? - &b.try_mul(c)?),
                _ if let Some(determinant) = super::matrix::determinant(&y) => determinant?,
                _ => fail!(Length, "a square matrix is needed, not {}", y.description()),
            };
            dyad(word!("+"), modulus, &Array::atom(false), &determinant)
        }),
        _ => fail!(Valence, "{op} m. n needs a left argument"),
    }
}

/// `x op m. n y`. Takes any frame.
pub fn dyad(op: Primitive, modulus: &Array, x: &Array, y: &Array) -> Result<Array> {
    let mut modulus = Modulus::new(modulus)?;
    if op == word!("^") && y.ty().is_exact() {
        modulus.result = Type::Extended;
    }
    let (x, y) = (whole_numbers(x)?, whole_numbers(y)?);
    let operation: fn(&Modulus, &Extended, &Extended) -> Result<Extended> = match op {
        word!("+") => |modulus, a, b| (a + b).modulo(&modulus.value),
        word!("-") => |modulus, a, b| (a - b).modulo(&modulus.value),
        word!("*") => Modulus::times,
        word!("%") => Modulus::over,
        word!("^") => Modulus::power,
        word!("%.") => return modulus.solve(Problem::quotient(&x, &y)?),
        _ => fail!(Domain, "m. takes one of + - * % ^ %. and not {op}"),
    };
    let shape = cells::agree(x.shape(), y.shape())?;
    let (a, b, count) = (x.data::<Extended>(), y.data::<Extended>(), product(shape));
    if shape.is_empty() {
        return Array::atom(operation(&modulus, &a[0], &b[0])?).cast(modulus.result);
    }
    let run = if op == word!("^") { (4096 / modulus.value.bits() as usize).max(1) } else { 4096 };
    let results = parallel::build(count, run, &|run, sink| {
        for index in run {
            sink.push(operation(
                &modulus,
                &a[index / (count / a.len())],
                &b[index / (count / b.len())],
            )?);
        }
        Ok(())
    })?;
    Array::new(shape, results).cast(modulus.result)
}

/// `(c ; a ; modulus) 128!:20 y`. Takes any frame.
pub fn recurrence_terms(x: &Array, y: &Array) -> Result<Array> {
    let Some([coefficients, first, modulus]) = x.as_slice::<Array>() else {
        fail!(Domain, "coefficients;terms;modulus is needed, not {}", x.description())
    };
    let (coefficients, first) = (whole_numbers(coefficients)?, whole_numbers(first)?);
    let (order, known, indices) = (coefficients.len(), first.len(), whole_numbers(y)?);
    ensure!(known >= order, Domain, "{order} coefficients need as many first terms, not {known}");
    let are_natural = indices.data::<Extended>().iter().all(|index| index.signum() >= 0);
    ensure!(are_natural, Domain, "terms are numbered from 0");
    let modulus = Modulus::new(modulus)?.value;
    let terms = recurrence::terms(coefficients.data(), first.data(), &modulus, indices.data())?;
    Ok(Array::new(y.shape(), terms))
}
