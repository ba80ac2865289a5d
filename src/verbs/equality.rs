//! Whether two arrays are the same: `-:`, on which every search rests.
//!
//! Types do not matter, only values. Empty arrays of one shape match, and `_.` matches itself.

use crate::array::{Array, Element, Symbol, Type};
use crate::error::Result;
use crate::kernel::vector::vectorized;
use crate::kernel::word::{Word, bytes_of};
use crate::limits::{poll, stack};
use crate::number::{Complex, Extended, Rational, Tolerance};
use std::cell::OnceCell;

/// Floats are compared this many at a time, without a branch between them.
const BLOCK: usize = 256;

/// `x -: y`
#[inline]
pub fn matches(x: &Array, y: &Array, tolerance: Tolerance) -> Result<bool> {
    if x.is_identical(y) {
        return Ok(true);
    }
    if let (Some(a), Some(b)) = (x.as_list(), y.as_list()) {
        return Ok(same_text(a, b));
    }
    if let (Some(a), Some(b)) = (x.as_integer(), y.as_integer()) {
        return Ok(a == b);
    }
    if !x.shape().iter().eq(y.shape()) {
        return Ok(false);
    }
    same_atoms(x, y, tolerance)
}

/// Most strings that differ do so in their length, or in their first or last character.
#[inline(always)]
pub fn same_text(a: &[u8], b: &[u8]) -> bool {
    match (a, b) {
        _ if a.len() != b.len() => false,
        ([a0, a @ .., a1], [b0, b @ .., b1]) => {
            (a0 == b0) & (a1 == b1) && if a.len() <= 4 { a.iter().eq(b) } else { a == b }
        }
        _ => a.first() == b.first(),
    }
}

/// `x -:"_1 y` for two arrays of one type, which each have `count` cells of `len` atoms, or one.
pub fn match_cells(
    x: &Array,
    y: &Array,
    (count, len): (usize, usize),
    tolerance: Tolerance,
) -> Option<Result<Array>> {
    fn each<T>(x: &[T], y: &[T], count: usize, same: impl Fn(&[T], &[T]) -> bool) -> Result<Array> {
        let (all, other) = if x.len() < y.len() { (y, x) } else { (x, y) };
        let len = all.len() / count;
        Array::written(&[count], &mut |out| {
            match other.len() == len {
                true => out.extend(all.chunks_exact(len).map(|cell| same(cell, other))),
                false => out.extend(
                    all.chunks_exact(len).zip(other.chunks_exact(len)).map(|(a, b)| same(a, b)),
                ),
            }
            Ok(())
        })
    }
    fn of_bytes<const N: usize>(x: &[u8], y: &[u8], count: usize) -> Result<Array> {
        each(x.as_chunks::<N>().0, y.as_chunks::<N>().0, count, |a, b| a[0] == b[0])
    }
    fn words<T: Element + Word>(
        x: &Array,
        y: &Array,
        (count, len): (usize, usize),
    ) -> Result<Array> {
        let (x, y) = (bytes_of(x.data::<T>()), bytes_of(y.data::<T>()));
        match len * size_of::<T>() {
            2 => of_bytes::<2>(x, y, count),
            3 => of_bytes::<3>(x, y, count),
            4 => of_bytes::<4>(x, y, count),
            16 => of_bytes::<16>(x, y, count),
            24 => of_bytes::<24>(x, y, count),
            32 => of_bytes::<32>(x, y, count),
            _ => each(x, y, count, same_text),
        }
    }
    Some(match (x.ty() == y.ty() && len > 0).then_some(x.ty())? {
        Type::Boolean => words::<bool>(x, y, (count, len)),
        Type::Char => words::<u8>(x, y, (count, len)),
        Type::Integer => words::<i64>(x, y, (count, len)),
        Type::Float => each(x.data(), y.data(), count, |a, b| same_floats(a, b, tolerance)),
        Type::Boxed => {
            let failure = OnceCell::new();
            let same = |a: &[Array], b: &[Array]| {
                same_boxes(a, b, tolerance).unwrap_or_else(|error| failure.set(error).is_err())
            };
            let matched = each(x.data(), y.data(), count, same);
            failure.into_inner().map_or(matched, Err)
        }
        _ => return None,
    })
}

fn same_atoms(x: &Array, y: &Array, tolerance: Tolerance) -> Result<bool> {
    fn exactly<T: Element + PartialEq>(x: &Array, y: &Array) -> bool {
        // Most arrays that differ do so at once, which spares a call to compare memory.
        x.data::<T>()[0] == y.data::<T>()[0] && x.data::<T>() == y.data::<T>()
    }
    if x.is_empty() {
        return Ok(true);
    }
    if let Some((bits, integers)) =
        x.as_slice::<bool>().zip(y.as_slice::<i64>()).or(y.as_slice().zip(x.as_slice()))
    {
        return Ok(bits.iter().zip(integers).all(|(&bit, &integer)| i64::from(bit) == integer));
    }
    if x.ty() != y.ty() {
        let Some(ty) = x.ty().common(y.ty()) else { return Ok(false) };
        return same_atoms(&x.cast(ty)?, &y.cast(ty)?, tolerance);
    }
    Ok(match x.ty() {
        Type::Boolean => exactly::<bool>(x, y),
        Type::Char => exactly::<u8>(x, y),
        Type::Char16 => exactly::<u16>(x, y),
        Type::Char32 => exactly::<u32>(x, y),
        Type::Integer => exactly::<i64>(x, y),
        Type::Extended => exactly::<Extended>(x, y),
        Type::Rational => exactly::<Rational>(x, y),
        Type::Symbol => exactly::<Symbol>(x, y),
        Type::Float => same_floats(x.data(), y.data(), tolerance),
        Type::Complex => same_complexes(x.data(), y.data(), tolerance),
        Type::Boxed => stack::deeper(|| same_boxes(x.data(), y.data(), tolerance))?,
        Type::Sparse => stack::deeper(|| same_sparse(x, y, tolerance))?,
    })
}

/// Whether two runs of floats, of one length, match.
#[inline]
pub fn same_floats(x: &[f64], y: &[f64], tolerance: Tolerance) -> bool {
    if x.len() <= 16 {
        return x.iter().zip(y).all(|(&a, &b)| tolerance.same(a, b));
    }
    x.chunks(BLOCK).zip(y.chunks(BLOCK)).all(|(x, y)| {
        vectorized!(x.iter().zip(y).fold(true, |all, (&a, &b)| all & tolerance.same(a, b)))
    })
}

/// Whether two runs of complex numbers, of one length, match.
pub fn same_complexes(x: &[Complex], y: &[Complex], tolerance: Tolerance) -> bool {
    x.iter().zip(y).all(|(&a, &b)| tolerance.equal_complex(a, b) || a.is_nan() && b.is_nan())
}

/// Whether two runs of boxes, of one length, match.
#[inline]
pub fn same_boxes(x: &[Array], y: &[Array], tolerance: Tolerance) -> Result<bool> {
    poll()?;
    for (a, b) in x.iter().zip(y) {
        if !matches(a, b, tolerance)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Sparse arrays inside boxes match when they are stored alike.
fn same_sparse(x: &Array, y: &Array, tolerance: Tolerance) -> Result<bool> {
    let (Some(x), Some(y)) = (x.as_sparse(), y.as_sparse()) else { return Ok(false) };
    Ok((&x.shape, &x.axes) == (&y.shape, &y.axes)
        && matches(&x.element, &y.element, tolerance)?
        && matches(&x.indices, &y.indices, tolerance)?
        && matches(&x.values, &y.values, tolerance)?)
}
