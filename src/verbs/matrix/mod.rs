//! `%.`, the determinant and the matrix product.
//!
//! A square system is solved by elimination. One with more rows is first made square: by a QR
//! decomposition for floats, and by the normal equations for exact numbers.

mod elimination;
mod orthogonal;
mod product;

pub use orthogonal::qr;
pub use product::{boolean_product, product, small_products};

use super::atomic::{self, Dyadic};
use super::numeric::{numeric_type, with_ring};
use crate::array::{Array, Element, Shape, Type, joined};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::number::{Complex, Field, Rational, Tolerance};

/// Equations to solve: two tables with as many rows, and the shape of the result.
pub struct Problem {
    pub matrix: Array,
    pub sides: Array,
    pub shape: Shape,
}

fn as_table(y: &Array) -> Result<Array> {
    y.reshaped(&[y.tally(), y.item_len()])
}

fn as_tall_table(y: &Array) -> Result<Array> {
    let (rows, columns) = (y.tally(), y.item_len());
    let tall = rows >= columns || y.rank() < 2;
    ensure!(tall, Length, "a matrix with {columns} columns needs as many rows, not {rows}");
    as_table(y)
}

fn identity(order: usize) -> Result<Array> {
    let mut atoms = memory::filled(false, memory::atom_count(&[order, order])?)?;
    atoms.iter_mut().step_by(order + 1).for_each(|atom| *atom = true);
    Ok(Array::new(&[order, order], atoms))
}

fn transposed<T: Element>(table: &Array) -> Result<Array> {
    let (atoms, columns) = (table.values::<T>()?, table.item_len());
    let column = |first| atoms.iter().skip(first).step_by(columns).cloned();
    Array::collect(&[columns, table.tally()], (0..columns).flat_map(column))
}

impl Problem {
    pub fn inverse(y: &Array) -> Result<Self> {
        let shape = y.shape().iter().rev().copied().collect();
        Ok(Self { matrix: as_tall_table(y)?, sides: identity(y.tally())?, shape })
    }

    pub fn quotient(x: &Array, y: &Array) -> Result<Self> {
        let (matrix, rows) = (as_tall_table(y)?, y.tally());
        let x = match x.is_atom() {
            true => x.repeated(&[rows])?,
            false => x.clone(),
        };
        ensure!(x.tally() == rows, Length, "{} items cannot be divided by {rows}", x.tally());
        Ok(Self { matrix, sides: as_table(&x)?, shape: joined(y.item_shape(), x.item_shape()) })
    }

    /// The normal equations in an exact type, unless the matrix is square already.
    pub fn squared(self, ty: Type) -> Result<Self> {
        let (mut matrix, mut sides) = (self.matrix.cast(ty)?, self.sides.cast(ty)?);
        if matrix.tally() > matrix.item_len() {
            let transpose = transposed::<Rational>(&matrix)?;
            let times = |right| product::by_rules::<Rational>(&transpose, right)?.cast(ty);
            (matrix, sides) = (times(&matrix)?, times(&sides)?);
        }
        Ok(Self { matrix, sides, ..self })
    }

    fn solve(self, ty: Type) -> Result<Array> {
        let shape = self.shape.clone();
        if self.matrix.is_empty() {
            return Array::fills(ty, &shape);
        }
        match ty {
            Type::Rational => elimination::solve_exactly(&self.squared(ty)?),
            Type::Complex => self.solve_floating::<Complex>(),
            _ => self.solve_floating::<f64>(),
        }?
        .reshaped(&shape)
    }

    fn solve_floating<T: Floating>(&self) -> Result<Array> {
        if self.matrix.tally() > self.matrix.item_len() {
            return orthogonal::least_squares::<T>(&self.matrix, Some(&self.sides));
        }
        let (solution, pivots) = elimination::solve::<T>(&self.matrix, &self.sides)?;
        check_regular(&pivots)?;
        if self.matrix.ty().max(self.sides.ty()) > Type::Integer {
            return Ok(solution);
        }
        // With whole numbers, the solution is a multiple of one over the determinant.
        let determinant = pivots.iter().map(T::magnitude).product::<f64>().round();
        let snap = |&a: &f64| (a * determinant).round() / determinant + 0.0;
        if (1.0..1e12).contains(&determinant) { solution.map(snap) } else { Ok(solution) }
    }
}

/// The two types of inexact number.
trait Floating: Field + Element + Copy + From<f64> + num_traits::NumAssign {
    fn conjugate(self) -> Self;
    /// The sum of the products of the conjugates of `x` with `y`.
    fn inner(x: &[Self], y: &[Self]) -> Self;
}

impl Floating for f64 {
    fn conjugate(self) -> Self {
        self
    }

    #[inline(always)]
    fn inner(x: &[Self], y: &[Self]) -> Self {
        crate::kernel::matrices::dot(x, y)
    }
}

impl Floating for Complex {
    fn conjugate(self) -> Self {
        self.conj()
    }

    fn inner(x: &[Self], y: &[Self]) -> Self {
        x.iter().zip(y).map(|(a, b)| a.conj() * b).sum()
    }
}

/// Fails if a pivot is lost beside the largest.
fn check_regular<T: Field>(pivots: &[T]) -> Result<()> {
    let least = pivots.iter().map(T::magnitude).fold(0.0, f64::max) * Tolerance::DEFAULT.0;
    ensure!(pivots.iter().all(|pivot| pivot.magnitude() > least), Domain, "the matrix is singular");
    Ok(())
}

/// The type of a solution: rational only if the matrix is exact.
fn solution_type(x: &Array, y: &Array) -> Result<Type> {
    Ok(match numeric_type(&[x, y])? {
        ty if ty.is_exact() && y.ty().is_exact() => Type::Rational,
        ty => ty.max(Type::Float),
    })
}

/// `+/ x % y` for an atom `y`.
fn divide_by_atom(x: &Array, y: &Array) -> Result<Array> {
    let ty = solution_type(x, y)?;
    let ones = Array::atom(true).repeated(&[x.tally()])?;
    let sums = with_ring!(ty, T => product::by_rules::<T>(&ones, x))?;
    atomic::dyad(Dyadic::Divide, sums, y.clone(), Tolerance::DEFAULT)?.cast(ty)
}

/// `%. y`
pub fn inverse(y: &Array) -> Result<Array> {
    let (ty, shape) = (solution_type(y, y)?, y.shape().iter().rev().copied().collect::<Shape>());
    let table = as_tall_table(y)?;
    match ty {
        _ if y.is_atom() => divide_by_atom(&Array::atom(true), y),
        _ if y.is_empty() => y.reshaped(&shape),
        _ if table.tally() == table.item_len() => Problem::inverse(y)?.solve(ty),
        Type::Complex => orthogonal::least_squares::<Complex>(&table, None)?.reshaped(&shape),
        Type::Float => orthogonal::least_squares::<f64>(&table, None)?.reshaped(&shape),
        _ => {
            let sides = transposed::<Rational>(&table)?;
            Problem { matrix: product::by_rules::<Rational>(&sides, &table)?, sides, shape }
                .solve(ty)
        }
    }
}

/// `x %. y`
pub fn divide(x: &Array, y: &Array) -> Result<Array> {
    let ty = solution_type(x, y)?;
    if y.is_atom() { divide_by_atom(x, y) } else { Problem::quotient(x, y)?.solve(ty) }
}

/// `-/ . * y` for a square table of finite numbers, of order 3 or more.
pub fn determinant(y: &Array) -> Option<Result<Array>> {
    let finite = || match y.ty() {
        Type::Float => y.data::<f64>().iter().all(|a| a.is_finite()),
        Type::Complex => y.data::<Complex>().iter().all(|a| a.is_finite()),
        Type::Rational => !y.data().iter().any(Rational::is_infinite),
        ty => ty.is_numeric(),
    };
    (matches!(*y.shape(), [rows, columns] if rows == columns && rows > 2) && finite()).then(|| {
        match y.ty() {
            Type::Extended | Type::Rational => elimination::exact_determinant(y),
            Type::Complex => elimination::determinant::<Complex>(y),
            Type::Float => elimination::determinant::<f64>(y),
            _ => elimination::determinant::<f64>(y)?.map(|a: &f64| a.round() + 0.0),
        }
    })
}

/// `128!:1 y`: the inverse of an upper triangular matrix.
pub fn triangular_inverse(y: &Array) -> Result<Array> {
    fn invert<T: Field + Element>(y: &Array) -> Result<Array> {
        let mut inverse = identity(y.tally())?.cast(T::TYPE)?;
        elimination::substitute::<T>(&y.values()?, y.tally(), inverse.make_mut()?)?;
        Ok(inverse)
    }
    ensure!(y.rank() == 2, Rank, "a table is needed, not {}", y.description());
    ensure!(y.tally() == y.item_len(), Length, "a square is needed, not {}", y.description());
    match solution_type(y, y)? {
        _ if y.is_empty() => Ok(y.clone()),
        Type::Rational => invert::<Rational>(y),
        Type::Complex => invert::<Complex>(y),
        _ => invert::<f64>(y),
    }
}
