//! Gaussian elimination on square matrices.
//!
//! Floats use partial pivoting, by blocks once the matrix is large. Exact numbers use Bareiss's
//! method on integers, whose divisions leave no remainder, so that no gcd is taken until the end.

use super::{Floating, Problem};
use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::kernel::{matrices, parallel};
use crate::limits::{memory, poll};
use crate::number::{Extended, Field, Rational, Ring};
use crate::verbs::exact::without_denominators;

/// From this order on, working by blocks is quicker than the plain loops.
const LARGE: usize = 24;

/// The solution, and pivots whose product is the determinant.
pub fn solve<T: Floating>(matrix: &Array, sides: &Array) -> Result<(Array, Vec<T>)> {
    let (order, mut solution) = (matrix.tally(), sides.cast(T::TYPE)?);
    if T::TYPE == Type::Float && order >= LARGE {
        let matrix = memory::collect(matrix.values()?.iter().copied())?;
        memory::check_room(solution.len() * 16)?;
        let pivots = matrices::solve(matrix, order, solution.make_mut()?)?;
        return Ok((solution, pivots.into_iter().map(T::from).collect()));
    }
    let mut upper = memory::collect(matrix.values::<T>()?.iter().copied())?;
    let (rows, count) = (solution.make_mut::<T>()?, sides.item_len());
    let mut pivots = Vec::with_capacity(order);
    for column in 0..order {
        poll()?;
        let size = |row: &usize| upper[row * order + column].magnitude();
        let best =
            (column..order).rev().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(column);
        (0..order).for_each(|place| upper.swap(column * order + place, best * order + place));
        (0..count).for_each(|place| rows.swap(column * count + place, best * count + place));
        let pivot = upper[column * order + column];
        pivots.push(if best == column { pivot } else { T::ZERO - pivot });
        for row in (column + 1..order).filter(|_| pivot != T::ZERO) {
            let multiple = upper[row * order + column].over(&pivot)?;
            subtract_row(&mut upper, order, row, &multiple, column)?;
            subtract_row(rows, count, row, &multiple, column)?;
        }
    }
    if !pivots.contains(&T::ZERO) {
        substitute(&upper, order, rows)?;
    }
    Ok((solution, pivots))
}

/// Takes a multiple of row `source` from row `target`.
#[inline]
fn subtract_row<T: Ring>(
    table: &mut [T],
    width: usize,
    target: usize,
    multiple: &T,
    source: usize,
) -> Result<()> {
    poll()?;
    for place in 0..width {
        let part = multiple.times(&table[source * width + place])?;
        table[target * width + place] = table[target * width + place].minus(&part)?;
    }
    Ok(())
}

/// Replaces `sides` with the solution of an upper triangular system.
pub fn substitute<T: Field>(upper: &[T], order: usize, sides: &mut [T]) -> Result<()> {
    let count = sides.len() / order;
    for row in (0..order).rev() {
        poll()?;
        for known in row + 1..order {
            subtract_row(sides, count, row, &upper[row * order + known], known)?;
        }
        for side in &mut sides[row * count..][..count] {
            *side = side.over(&upper[row * order + row])?;
        }
    }
    Ok(())
}

pub fn determinant<T: Floating>(y: &Array) -> Result<Array> {
    let (_, pivots) = solve::<T>(y, &Array::fills(T::TYPE, &[y.tally(), 0])?)?;
    // After a zero pivot the others may be NaN, and zero times those is zero.
    pivots.iter().try_fold(T::ONE, |product, pivot| product.times(pivot)).map(Array::atom)
}

/// Makes the leading square of some rows upper triangular, and gives its determinant.
fn bareiss(rows: &mut [Vec<Extended>]) -> Result<Extended> {
    let (mut previous, mut sign) = (Extended::ONE, 1);
    for column in 0..rows.len() {
        let Some(best) = (column..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            return Ok(Extended::ZERO);
        };
        rows.swap(column, best);
        sign = if best == column { sign } else { -sign };
        let (above, below) = rows.split_at_mut(column + 1);
        let pivots = &above[column][column..];
        let tasks = below.chunks_mut(1024usize.div_ceil(pivots.len())).collect();
        parallel::for_each(tasks, &|rows: &mut [Vec<Extended>]| {
            for row in rows {
                let multiple = row[column].clone();
                for (entry, pivot) in row[column..].iter_mut().zip(pivots).skip(1) {
                    poll()?;
                    *entry = (&entry.times(&pivots[0])? - &multiple.times(pivot)?)
                        .div_floor(&previous)?;
                }
            }
            Ok(())
        })?;
        previous = pivots[0].clone();
    }
    Ok(&previous * &sign.into())
}

/// Solves a square system of rationals.
pub fn solve_exactly(Problem { matrix, sides, .. }: &Problem) -> Result<Array> {
    let (order, count) = (matrix.tally(), sides.item_len());
    let row =
        |i| Ok(without_denominators(&[matrix.item(i).data(), sides.item(i).data()].concat())?.0);
    let mut rows = memory::try_collect((0..order).map(row))?;
    let determinant = bareiss(&mut rows)?;
    ensure!(!determinant.is_zero(), Domain, "the matrix is singular");
    let columns = parallel::build(count, 1024usize.div_ceil(order * order), &|run, sink| {
        for side in run {
            // By Cramer's rule, the solution times the determinant is whole.
            let mut whole = vec![Extended::ZERO; order];
            for (place, row) in rows.iter().enumerate().rev() {
                poll()?;
                let known = Extended::dot(row[place + 1..].iter().zip(&whole[place + 1..]))?;
                whole[place] =
                    (&row[order + side].times(&determinant)? - &known).div_floor(&row[place])?;
            }
            let fraction = |numerator| Rational::reduced(numerator, determinant.clone());
            sink.push(memory::try_collect(whole.into_iter().map(fraction))?);
        }
        Ok(())
    })?;
    let row =
        |place: usize| columns.iter().map(move |column: &Vec<Rational>| column[place].clone());
    Array::collect(sides.shape(), (0..order).flat_map(row))
}

pub fn exact_determinant(y: &Array) -> Result<Array> {
    let mut scale = Extended::ONE;
    let mut rows = memory::try_collect(y.values()?.chunks_exact(y.tally()).map(|row| {
        let (row, multiplier) = without_denominators(row)?;
        scale = scale.times(&multiplier)?;
        Ok(row)
    }))?;
    Ok(Array::atom(Rational::reduced(bareiss(&mut rows)?, scale)?))
}
