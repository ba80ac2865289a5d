//! `x +/ . * y`.
//!
//! Large float and complex products go to a blocked kernel, and so do integer ones while floats hold
//! every sum exactly.
//! The rest, small ones included, are plain sums of products.

use crate::array::{Array, Element, Shape, Type, joined};
use crate::error::Result;
use crate::kernel::compress::for_each_mark;
use crate::kernel::integers::small_product;
use crate::kernel::vector::{has_nan, vectorized};
use crate::kernel::{matrices, parallel};
use crate::limits::{memory, poll};
use crate::number::{Complex, Ring, machine};
use crate::verbs::numeric::with_ring;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Up to this many multiplications, nothing is quicker than the plain sums.
const SMALL: usize = 128;
/// The multiplications in one task for a core.
const RUN: usize = 1 << 16;

fn result_shape(x: &Array, y: &Array) -> Shape {
    joined(&x.shape()[..x.rank() - 1], y.item_shape())
}

/// `x +/ . * y` for numeric arrays that agree, and are neither atoms nor empty. Takes any frame.
pub fn product(x: &Array, y: &Array) -> Option<Result<Array>> {
    let suits = |a: &Array| a.ty().is_numeric() && !a.is_atom() && !a.is_empty();
    (suits(x) && suits(y) && x.shape().last() == y.shape().first()).then(|| {
        let ty = x.ty().max(y.ty());
        if x.len().saturating_mul(y.item_len()) > SMALL
            && let Some(result) = by_machine(ty, x, y)?
        {
            return Ok(result);
        }
        small_floats(x, y).map_or_else(|| with_ring!(ty, T => by_rules::<T>(x, y)), Ok)
    })
}

/// A small product of floats as [`by_rules`] gives it, if no infinities meet.
fn small_floats(x: &Array, y: &Array) -> Option<Array> {
    let (inner, columns) = (y.tally(), y.item_len());
    (x.ty().max(y.ty()) == Type::Float && x.len() / inner * columns <= 64).then_some(())?;
    let (shape, x, y) = (result_shape(x, y), x.cast(Type::Float).ok()?, y.cast(Type::Float).ok()?);
    let (mut rows, right, mut column) = (x.data::<f64>(), y.data::<f64>(), 0);
    let sums = std::iter::repeat_with(|| {
        let term = |k: usize| machine::multiply(rows[k], right[k * columns + column]);
        let sum = (0..inner).rfold(0.0, |sum, k| term(k) + sum);
        (rows, column) =
            if column + 1 == columns { (&rows[inner..], 0) } else { (rows, column + 1) };
        sum
    });
    Array::collect(&shape, sums)
        .ok()
        .filter(|sums| !sums.data().iter().any(|sum: &f64| sum.is_nan()))
}

/// The product without a check at each step, if nothing overflows and no infinities meet.
fn by_machine(ty: Type, x: &Array, y: &Array) -> Result<Option<Array>> {
    let (shape, inner) = (result_shape(x, y), y.tally());
    memory::atom_count(&shape)?;
    let floats = || -> Result<Array> {
        let (x, y) = (x.cast(Type::Float)?, y.cast(Type::Float)?);
        Ok(Array::new(&shape, matrices::product(x.data(), y.data(), inner)?))
    };
    if ty == Type::Float {
        return Ok(Some(floats()?).filter(|sums| !has_nan(sums.data())));
    }
    if ty == Type::Complex {
        return complex_product(&x.cast(ty)?, &y.cast(ty)?, &shape);
    }
    if !matches!(ty, Type::Boolean | Type::Integer | Type::Extended) {
        return Ok(None);
    }
    let (Ok(a), Ok(b)) = (x.cast(Type::Integer), y.cast(Type::Integer)) else { return Ok(None) };
    let (a, b) = (a.data::<i64>(), b.data::<i64>());
    let right = bound(b);
    if b.len() == inner
        && let Some(sums) = by_list(a, b, right)?
    {
        return Array::new(&shape, sums).cast(ty.max(Type::Integer)).map(Some);
    }
    let sums = match bound(a).saturating_mul(right).saturating_mul(inner as u64) {
        ..0x20_0000_0000_0000 if a.len().min(b.len()) >= 4 * inner => {
            floats()?.map(|&a: &f64| a as i64)?
        }
        ..0x8000_0000_0000_0000 => Array::new(&shape, integer_product(a, b, inner)?),
        _ if ty == Type::Extended => return Ok(None),
        // One sum that is sure to overflow makes them all floats.
        _ => {
            return Ok(
                Some(floats()?).filter(|sums| sums.data().iter().any(|sum: &f64| sum.abs() > 1e19))
            );
        }
    };
    sums.cast(ty.max(Type::Integer)).map(Some)
}

/// No magnitude is larger, and some is at least half as large.
#[inline]
fn bound(atoms: &[i64]) -> u64 {
    vectorized!(atoms.iter().fold(0, |bits, &a| bits | if a < 0 { !a } else { a })) as u64 + 1
}

/// A matrix by a list in one pass, if all are half words, and so small that no sum overflows.
fn by_list(x: &[i64], y: &[i64], largest: u64) -> Result<Option<Vec<i64>>> {
    let room = (i64::MAX as u64 / largest / y.len() as u64).checked_ilog2();
    let Some(bits) = room.filter(|_| largest < 1 << 31).map(|bits| bits.min(31)) else {
        return Ok(None);
    };
    let is_unfit = AtomicBool::new(false);
    let sums = parallel::build(x.len() / y.len(), (RUN / 2).div_ceil(y.len()), &|run, sink| {
        let mut biased = 0;
        vectorized!(for row in x[run.start * y.len()..run.end * y.len()].chunks_exact(y.len()) {
            let (mut sum, mut bits_seen) = (0i64, 0);
            for (&a, &b) in row.iter().zip(y) {
                sum = sum.wrapping_add(small_product(a, b).0);
                bits_seen |= a.wrapping_add(1 << bits);
            }
            biased |= bits_seen;
            sink.push(sum);
        });
        is_unfit.fetch_or(biased >> (bits + 1) != 0, Relaxed);
        Ok(())
    })?;
    Ok((!is_unfit.into_inner()).then_some(sums))
}

/// One real product: each number of y becomes the two rows that multiply by it.
fn complex_product(x: &Array, y: &Array, shape: &[usize]) -> Result<Option<Array>> {
    let (mut left, mut right) = (memory::vec(2 * x.len())?, memory::vec(4 * y.len())?);
    left.extend(x.data().iter().flat_map(|a: &Complex| [a.re, a.im]));
    for row in y.data::<Complex>().chunks_exact(y.item_len()) {
        right.extend(row.iter().flat_map(|b| [b.re, b.im]));
        right.extend(row.iter().flat_map(|b| [-b.im, b.re]));
    }
    let parts = matrices::product(&left, &right, 2 * y.tally())?;
    let sums = parts.as_chunks().0.iter().map(|&[re, im]| Complex::new(re, im));
    (!has_nan(&parts)).then(|| Array::collect(shape, sums)).transpose()
}

fn integer_product(x: &[i64], y: &[i64], inner: usize) -> Result<Vec<i64>> {
    let (rows, columns) = (x.len() / inner, y.len() / inner);
    parallel::build(rows * columns, RUN.div_ceil(y.len()) * columns, &|run, sink| {
        let mut sums = memory::filled(0, columns)?;
        vectorized!(for row in
            x[run.start / columns * inner..run.end / columns * inner].chunks_exact(inner)
        {
            if columns == 1 {
                sink.push(row.iter().zip(y).map(|(a, b)| a * b).sum());
                continue;
            }
            sums.fill(0);
            for (a, terms) in row.iter().zip(y.chunks_exact(columns)) {
                sums.iter_mut().zip(terms).for_each(|(sum, b)| *sum += a * b);
            }
            sink.extend(sums.iter().copied());
        });
        Ok(())
    })
}

/// The product by J's rules of arithmetic, each sum from right to left.
pub fn by_rules<T: Ring + Element>(x: &Array, y: &Array) -> Result<Array> {
    let (shape, inner, columns) = (result_shape(x, y), y.tally(), y.item_len());
    let (x, y) = (x.values::<T>()?, y.values::<T>()?);
    let sum = |row: usize, column: usize| {
        T::dot((0..inner).rev().map(|k| (&x[row * inner + k], &y[k * columns + column])))
    };
    if shape.is_empty() {
        return sum(0, 0).map(Array::atom);
    }
    let sums =
        parallel::build(memory::atom_count(&shape)?, RUN.div_ceil(inner.max(1)), &|run, sink| {
            let (mut row, mut column) = (run.start / columns.max(1), run.start % columns.max(1));
            for _ in run {
                poll()?;
                sink.push(sum(row, column)?);
                (row, column) =
                    if column + 1 == columns { (row + 1, 0) } else { (row, column + 1) };
            }
            Ok(())
        })?;
    Ok(Array::new(&shape, sums))
}

/// The products of `count` pairs of small cells. An argument is an array of cells of the given
/// shape, or one such cell.
pub fn small_products(
    count: usize,
    (x, left): (&Array, &[usize]),
    (y, right): (&Array, &[usize]),
) -> Option<Result<Array>> {
    let ((&inner, frame), (&same, item)) = (left.split_last()?, right.split_first()?);
    let (rows, columns) = (crate::array::product(frame), crate::array::product(item));
    let ty = x.ty().common(y.ty()).filter(|ty| ty.is_numeric())?;
    let shape = joined(&joined(&[count], frame), item);
    let is_small = (rows * inner).saturating_mul(columns) <= SMALL;
    (inner == same && is_small)
        .then(|| with_ring!(ty, T => each_product::<T>(x, y, [rows, inner, columns], &shape)))
}

fn each_product<T: Ring + Element>(
    x: &Array,
    y: &Array,
    [rows, inner, columns]: [usize; 3],
    shape: &[usize],
) -> Result<Array> {
    let (x, y) = (x.values::<T>()?, y.values::<T>()?);
    let pairs = x.chunks_exact(rows * inner).cycle().zip(y.chunks_exact(inner * columns).cycle());
    let mut sums = memory::vec(memory::atom_count(shape)?)?;
    for (left, right) in pairs.take(shape[0]) {
        for row in left.chunks_exact(inner) {
            for column in 0..columns {
                sums.push(T::dot(
                    (0..inner).rev().map(|k| (&row[k], &right[k * columns + column])),
                )?);
            }
        }
    }
    Ok(Array::new(shape, sums))
}

/// `x +./ . *. y` and `x ~:/ . *. y` on boolean tables: each 1 of x joins in a row of y.
pub fn boolean_product(
    x: &Array,
    y: &Array,
    join: impl Fn(bool, bool) -> bool + Sync,
) -> Option<Result<Array>> {
    let (left, right) = (x.as_slice::<bool>()?, y.as_slice::<bool>()?);
    let (&[rows, inner], &[same, columns]) = (x.shape(), y.shape()) else { return None };
    if inner != same || inner < 2 || x.is_empty() || y.is_empty() {
        return None;
    }
    let product = || {
        let mut atoms = memory::filled(false, memory::atom_count(&[rows, columns])?)?;
        for (sums, marks) in atoms.chunks_mut(columns).zip(left.chunks(inner)) {
            poll()?;
            vectorized!(for_each_mark(marks, |row| {
                sums.iter_mut()
                    .zip(&right[row * columns..])
                    .for_each(|(sum, &atom)| *sum = join(*sum, atom));
            }));
        }
        Ok(Array::new(&[rows, columns], atoms))
    };
    Some(product())
}
