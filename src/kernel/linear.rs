//! Products and solutions of large float matrices, stored by rows. faer does the work.

use super::parallel;
use super::vector::vectorized;
use crate::error::Result;
use crate::limits::{memory, poll};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_unit_lower_triangular_in_place,
};
use faer::{Accum, MatMut, MatRef, Par};

/// faer cannot be interrupted, so work is halved until it has at most this many multiplications.
const SLICE: usize = 1 << 31;

fn cores(multiplications: usize) -> Par {
    if multiplications >= 1 << 21 && parallel::is_available() { Par::rayon(0) } else { Par::Seq }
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
    let left = MatRef::from_row_major_slice(x, rows, inner);
    let right = MatRef::from_row_major_slice(y, inner, columns);
    add_product(MatMut::from_row_major_slice_mut(&mut result, rows, columns), left, right, 1.0)?;
    Ok(result)
}

/// Adds `scale` times the product of two matrices to a third.
fn add_product(
    mut out: MatMut<f64>,
    left: MatRef<f64>,
    right: MatRef<f64>,
    scale: f64,
) -> Result<()> {
    let (rows, inner, columns) = (left.nrows(), left.ncols(), right.ncols());
    let work = (rows * inner).saturating_mul(columns);
    if work <= SLICE {
        poll()?;
        matmul(out, Accum::Add, left, right, scale, cores(work));
        Ok(())
    } else if rows >= inner.max(columns) {
        let (upper, lower) = out.split_at_row_mut(rows / 2);
        let (top, bottom) = left.split_at_row(rows / 2);
        add_product(upper, top, right, scale)?;
        add_product(lower, bottom, right, scale)
    } else if columns >= inner {
        let (out_first, out_second) = out.split_at_col_mut(columns / 2);
        let (first, second) = right.split_at_col(columns / 2);
        add_product(out_first, left, first, scale)?;
        add_product(out_second, left, second, scale)
    } else {
        let ((first, second), (top, bottom)) =
            (left.split_at_col(inner / 2), right.split_at_row(inner / 2));
        add_product(out.as_mut(), first, top, scale)?;
        add_product(out, second, bottom, scale)
    }
}

/// Replaces `sides` with the solution of a lower triangular system, whose diagonal may be taken for ones.
fn substitute(lower: MatRef<f64>, is_unit: bool, sides: MatMut<f64>) -> Result<()> {
    let (order, count) = sides.shape();
    let work = (order * order).saturating_mul(count);
    if work <= SLICE || order == 1 {
        poll()?;
        match is_unit {
            true => solve_unit_lower_triangular_in_place(lower, sides, cores(work / 16)),
            false => solve_lower_triangular_in_place(lower, sides, cores(work / 16)),
        }
        return Ok(());
    }
    let (first, _, below, second) = lower.split_at(order / 2, order / 2);
    let (mut top, mut bottom) = sides.split_at_row_mut(order / 2);
    substitute(first, is_unit, top.as_mut())?;
    add_product(bottom.as_mut(), below, top.as_ref(), -1.0)?;
    substitute(second, is_unit, bottom)
}

/// Puts in each row of a matrix the one that `sources` names for it.
fn permute_rows(matrix: MatMut<f64>, sources: &[usize]) -> Result<()> {
    let mut moved = Vec::new();
    for mut column in matrix.col_iter_mut() {
        poll()?;
        moved.clear();
        moved.extend(sources.iter().map(|&source| column[source]));
        column.as_mut().iter_mut().zip(&moved).for_each(|(entry, value)| *entry = *value);
    }
    Ok(())
}

/// Replaces a matrix that is at least as tall as it is wide with its LU factors. Gives the row
/// that each came from, and the number of exchanges.
fn factor(mut matrix: MatMut<f64>) -> Result<(Vec<usize>, usize)> {
    let (rows, columns) = matrix.shape();
    let work = (rows * columns).saturating_mul(columns);
    if work <= SLICE {
        poll()?;
        let (cores, defaults) = (cores(work / 16), Default::default());
        let mut room =
            MemBuffer::new(lu_in_place_scratch::<usize, f64>(rows, columns, cores, defaults));
        let (mut sources, mut targets) = (vec![0; rows], vec![0; rows]);
        let stack = MemStack::new(&mut room);
        let (info, _) = lu_in_place(matrix, &mut sources, &mut targets, cores, stack, defaults);
        return Ok((sources, info.transposition_count));
    }
    let half = columns / 2;
    let (mut sources, first_exchanges) = factor(matrix.as_mut().subcols_mut(0, half))?;
    permute_rows(matrix.as_mut().subcols_mut(half, columns - half), &sources)?;
    let (corner, mut beside, below, mut rest) = matrix.split_at_mut(half, half);
    substitute(corner.as_ref(), true, beside.as_mut())?;
    add_product(rest.as_mut(), below.as_ref(), beside.as_ref(), -1.0)?;
    let (later, later_exchanges) = factor(rest)?;
    permute_rows(below, &later)?;
    let earlier = sources.split_off(half);
    sources.extend(later.iter().map(|&source| earlier[source]));
    Ok((sources, first_exchanges + later_exchanges))
}

/// Replaces `sides` with the solution of a square system, by LU with partial pivoting.
/// Gives the pivots, with signs that make their product the determinant.
pub fn solve(mut matrix: Vec<f64>, order: usize, sides: &mut [f64]) -> Result<Vec<f64>> {
    let count = sides.len() / order;
    // faer is quickest by columns, so it factors the transpose.
    let (sources, exchanges) =
        factor(MatMut::from_column_major_slice_mut(&mut matrix, order, order))?;
    let factors = MatRef::from_row_major_slice(&matrix, order, order);
    let mut permuted = memory::collect(sides.iter().copied())?;
    let mut rows = MatMut::from_row_major_slice_mut(&mut permuted, order, count);
    substitute(factors, false, rows.as_mut())?;
    substitute(factors.reverse_rows_and_cols(), true, rows.reverse_rows_mut())?;
    for (row, source) in permuted.chunks(count.max(1)).zip(sources) {
        sides[source * count..][..count].copy_from_slice(row);
    }
    let mut pivots: Vec<f64> = (0..order).map(|place| factors[(place, place)]).collect();
    if exchanges % 2 == 1 {
        pivots[0] = -pivots[0];
    }
    Ok(pivots)
}
