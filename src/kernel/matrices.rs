//! Products and solutions of large float matrices, stored by rows.
//!
//! A matrix by a list is a dot product for each row. Other products go to `matrixmultiply`, a band of
//! rows at a time on all cores. LU factors and triangular systems are halved until they are narrow,
//! which leaves nearly all of their work to products too.

use super::parallel;
use super::vector::vectorized;
use crate::error::Result;
use crate::limits::{memory, poll};
use std::ops::Range;

/// The most rows of a product that one core takes at a time.
const BAND: usize = 256;
/// A product cannot be interrupted within this many terms of its sums.
const TERMS: usize = 1024;
/// With fewer multiplications, another core is not worth waking.
const WORTH_SHARING: usize = 1 << 21;
/// A system of at most this order is solved a row at a time.
const NARROW: usize = 8;

/// A matrix within a slice, from the start of that.
#[derive(Clone, Copy)]
struct Matrix<'a> {
    atoms: &'a [f64],
    rows: usize,
    columns: usize,
    /// The distance from one row to the next.
    stride: usize,
}

impl<'a> Matrix<'a> {
    /// The rows of a slice.
    fn of(atoms: &'a [f64], columns: usize) -> Self {
        Self { atoms, rows: atoms.len() / columns, columns, stride: columns }
    }

    fn part(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let atoms = &self.atoms[rows.start * self.stride + columns.start..];
        Self { atoms, rows: rows.len(), columns: columns.len(), stride: self.stride }
    }

    fn row(self, row: usize) -> &'a [f64] {
        &self.atoms[row * self.stride..][..self.columns]
    }

    fn copied(self) -> Result<Vec<f64>> {
        let mut atoms = memory::vec(self.rows * self.columns)?;
        (0..self.rows).for_each(|row| atoms.extend_from_slice(self.row(row)));
        Ok(atoms)
    }
}

/// Some columns of each row of a slice, to be written.
struct Columns<'a> {
    atoms: &'a mut [f64],
    stride: usize,
    columns: Range<usize>,
}

impl Columns<'_> {
    fn split(&mut self, row: usize) -> (Columns<'_>, Columns<'_>) {
        let (upper, lower) = self.atoms.split_at_mut(row * self.stride);
        let half = |atoms| Columns { atoms, stride: self.stride, columns: self.columns.clone() };
        (half(upper), half(lower))
    }

    fn read(&self) -> Matrix<'_> {
        let whole = Matrix::of(self.atoms, self.stride);
        whole.part(0..whole.rows, self.columns.clone())
    }
}

/// The sum of the products of two lists, in lanes that do not depend on the processor.
#[inline(always)]
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    let ((x_groups, x_rest), (y_groups, y_rest)) = (x.as_chunks::<16>(), y.as_chunks::<16>());
    let rest = x_rest.iter().zip(y_rest).rfold(0.0, |sum, (a, b)| a * b + sum);
    if x_groups.is_empty() {
        return rest;
    }
    let mut sums = [0.0; 16];
    for (a, b) in x_groups.iter().zip(y_groups) {
        (0..16).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + rest
}

/// The product of a matrix with `inner` columns and one with `inner` rows. Neither is empty.
pub fn product(x: &[f64], y: &[f64], inner: usize) -> Result<Vec<f64>> {
    let (rows, columns) = (x.len() / inner, y.len() / inner);
    if columns == 1 {
        return parallel::build(rows, (1usize << 17).div_ceil(inner), &|run, sink| {
            vectorized!(for row in run {
                sink.push(dot(&x[row * inner..][..inner], y));
            });
            Ok(())
        });
    }
    let mut result = memory::filled(0.0, rows * columns)?;
    let mut out = Columns { atoms: &mut result, stride: columns, columns: 0..columns };
    add_product(&mut out, Matrix::of(x, inner), Matrix::of(y, columns), 1.0)?;
    Ok(result)
}

/// Adds `scale` times the product of two matrices to a third. None is empty.
fn add_product(out: &mut Columns, left: Matrix, right: Matrix, scale: f64) -> Result<()> {
    let (stride, first) = (out.stride, out.columns.start);
    let add_band = |(start, out): (usize, &mut [f64])| {
        let rows = start..start + out.len() / stride;
        (0..left.columns).step_by(TERMS).try_for_each(|term| {
            let terms = term..left.columns.min(term + TERMS);
            let (left, right) =
                (left.part(rows.clone(), terms.clone()), right.part(terms, 0..right.columns));
            multiply(&mut out[first..], stride, left, right, scale);
            poll()
        })
    };
    if (left.rows * left.columns).saturating_mul(right.columns) < WORTH_SHARING {
        return add_band((0, out.atoms));
    }
    let band = left.rows.div_ceil(left.rows.div_ceil(BAND).next_multiple_of(2)).next_multiple_of(8);
    parallel::for_each(
        (0..).step_by(band).zip(out.atoms.chunks_mut(band * stride)).collect(),
        &add_band,
    )
}

fn multiply(out: &mut [f64], stride: usize, left: Matrix, right: Matrix, scale: f64) {
    let (rows, inner, columns) = (left.rows, left.columns, right.columns);
    let holds = |length: usize, rows: usize, columns: usize, stride: usize| {
        columns <= stride && (rows - 1) * stride + columns <= length
    };
    assert!(
        holds(out.len(), rows, columns, stride)
            && holds(left.atoms.len(), rows, inner, left.stride)
            && holds(right.atoms.len(), inner, columns, right.stride)
    );
    let (a, b, c) = (left.atoms.as_ptr(), right.atoms.as_ptr(), out.as_mut_ptr());
    let [a_stride, b_stride, c_stride] =
        [left.stride, right.stride, stride].map(|stride| stride as isize);
    // SAFETY: each slice holds its matrix, the rows of the result do not overlap, and it is borrowed apart from the others.
    unsafe {
        matrixmultiply::dgemm(
            rows, inner, columns, scale, a, a_stride, 1, b, b_stride, 1, 1.0, c, c_stride, 1,
        )
    }
}

/// Which of the two factors that share a square matrix.
#[derive(Clone, Copy, PartialEq)]
enum Triangle {
    /// Its diagonal is taken for ones.
    Lower,
    Upper,
}

#[inline(always)]
fn subtract_multiple(row: &mut [f64], factor: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(entry, term)| *entry -= factor * term);
}

/// Replaces `sides` with the solution of a triangular system.
fn substitute(factors: Matrix, triangle: Triangle, sides: &mut Columns) -> Result<()> {
    let (order, half) = (factors.rows, factors.rows / 2);
    if order <= NARROW || sides.columns.len() == 1 {
        vectorized!(substitute_by_rows(factors, triangle, sides));
        return poll();
    }
    let (top, bottom) = sides.split(half);
    let ((first, mut solved), (second, mut rest)) = match triangle {
        Triangle::Lower => ((0..half, top), (half..order, bottom)),
        Triangle::Upper => ((half..order, bottom), (0..half, top)),
    };
    substitute(factors.part(first.clone(), first.clone()), triangle, &mut solved)?;
    add_product(&mut rest, factors.part(second.clone(), first), solved.read(), -1.0)?;
    substitute(factors.part(second.clone(), second), triangle, &mut rest)
}

#[inline(always)]
fn substitute_by_rows(factors: Matrix, triangle: Triangle, sides: &mut Columns) {
    let (order, stride, columns) = (factors.rows, sides.stride, sides.columns.clone());
    for turn in 0..order {
        let index = if triangle == Triangle::Lower { turn } else { order - 1 - turn };
        let (above, rest) = sides.atoms.split_at_mut(index * stride);
        let ((row, below), weights) = (rest.split_at_mut(stride), factors.row(index));
        let (solved, of_solved) = match triangle {
            Triangle::Lower => (above, &weights[..index]),
            Triangle::Upper => (below, &weights[index + 1..]),
        };
        let row = &mut row[columns.clone()];
        if stride == 1 {
            row[0] -= dot(of_solved, solved);
        } else {
            for (other, &weight) in solved.chunks_exact(stride).zip(of_solved) {
                subtract_multiple(row, weight, &other[columns.clone()]);
            }
        }
        if triangle == Triangle::Upper {
            row.iter_mut().for_each(|entry| *entry /= weights[index]);
        }
    }
}

/// Replaces some columns of a square matrix, from the diagonal down, with their LU factors. Whole
/// rows are exchanged, and `pivots` gets the row that each column's pivot came from.
fn factor(
    matrix: &mut [f64],
    order: usize,
    columns: Range<usize>,
    pivots: &mut Vec<usize>,
) -> Result<()> {
    if columns.len() <= NARROW {
        vectorized!(factor_narrow(matrix, order, columns, pivots));
        return poll();
    }
    let middle = columns.start + (columns.len() / 2).next_multiple_of(NARROW);
    let (first, second) = (columns.start..middle, middle..columns.end);
    factor(matrix, order, first.clone(), pivots)?;
    // The factors share their rows with what is to be written, so they are read from a copy.
    let lower = Matrix::of(matrix, order).part(first.start..order, first.clone()).copied()?;
    let (corner, below) = lower.split_at(first.len() * first.len());
    let mut right = Columns {
        atoms: &mut matrix[first.start * order..],
        stride: order,
        columns: second.clone(),
    };
    let (mut beside, mut rest) = right.split(first.len());
    substitute(Matrix::of(corner, first.len()), Triangle::Lower, &mut beside)?;
    add_product(&mut rest, Matrix::of(below, first.len()), beside.read(), -1.0)?;
    drop(lower);
    factor(matrix, order, second, pivots)
}

#[inline(always)]
fn factor_narrow(matrix: &mut [f64], order: usize, columns: Range<usize>, pivots: &mut Vec<usize>) {
    // Columns that lie side by side in memory are far quicker to search and to update.
    let height = order - columns.start;
    let mut panel = vec![0.0; height * columns.len()];
    for (index, row) in matrix.chunks_exact(order).skip(columns.start).enumerate() {
        row[columns.clone()]
            .iter()
            .enumerate()
            .for_each(|(column, &entry)| panel[column * height + index] = entry);
    }
    for index in 0..columns.len() {
        let candidates = &panel[index * height..][index..height];
        let size = |entry: &f64| entry.abs().to_bits();
        let largest = candidates.iter().map(size).max().unwrap_or(0);
        let best = index + candidates.iter().position(|entry| size(entry) == largest).unwrap_or(0);
        panel.chunks_exact_mut(height).for_each(|column| column.swap(index, best));
        exchange(matrix, order, columns.start + index, columns.start + best);
        pivots.push(columns.start + best);
        let (column, later) = panel[index * height..].split_at_mut(height);
        let pivot = column[index];
        if pivot != 0.0 {
            column[index + 1..].iter_mut().for_each(|entry| *entry /= pivot);
            for other in later.chunks_exact_mut(height) {
                let above = other[index];
                subtract_multiple(&mut other[index + 1..], above, &column[index + 1..]);
            }
        }
    }
    for (index, row) in matrix.chunks_exact_mut(order).skip(columns.start).enumerate() {
        row[columns.clone()]
            .iter_mut()
            .enumerate()
            .for_each(|(column, entry)| *entry = panel[column * height + index]);
    }
}

#[inline(always)]
fn exchange(matrix: &mut [f64], width: usize, upper: usize, lower: usize) {
    if upper < lower {
        let (above, below) = matrix.split_at_mut(lower * width);
        above[upper * width..][..width].swap_with_slice(&mut below[..width]);
    }
}

/// Replaces `sides` with the solution of a square system, by LU with partial pivoting.
/// Gives the pivots, with signs that make their product the determinant.
pub fn solve(mut matrix: Vec<f64>, order: usize, sides: &mut [f64]) -> Result<Vec<f64>> {
    let (count, mut sources) = (sides.len() / order, Vec::with_capacity(order));
    factor(&mut matrix, order, 0..order, &mut sources)?;
    if count > 0 {
        sources.iter().enumerate().for_each(|(row, &source)| exchange(sides, count, row, source));
        let mut sides = Columns { atoms: sides, stride: count, columns: 0..count };
        substitute(Matrix::of(&matrix, order), Triangle::Lower, &mut sides)?;
        substitute(Matrix::of(&matrix, order), Triangle::Upper, &mut sides)?;
    }
    let signed = |(row, source): (usize, usize)| {
        matrix[row * order + row] * if source == row { 1.0 } else { -1.0 }
    };
    Ok(sources.into_iter().enumerate().map(signed).collect())
}
