//! Sparse arrays: `$.`, and the verbs that work on what is stored without making it dense.
//!
//! Only numbers of machine types are stored sparsely. Each algorithm is written for [`Entries`],
//! where every axis is sparse; an array with dense axes is converted to that form and back.

pub mod arithmetic;
mod entries;
pub mod index;
pub mod structure;

pub use entries::Entries;

use super::index_forms::position;
use crate::array::assembly::common_type;
use crate::array::{Array, SparseParts, Type};
use crate::error::{Result, ensure, fail};
use crate::limits::memory;

/// Whether atoms of this type can be stored sparsely.
pub fn can_store(ty: Type) -> bool {
    matches!(ty, Type::Boolean | Type::Integer | Type::Float | Type::Complex)
}

fn check_type(ty: Type) -> Result<()> {
    ensure!(ty.is_numeric(), Nonce, "a sparse array holds numbers, not {ty} atoms");
    ensure!(can_store(ty), Domain, "a sparse array cannot hold {ty} numbers");
    Ok(())
}

/// The shape of any array, sparse or dense.
pub fn shape(y: &Array) -> &[usize] {
    y.as_sparse().map_or(y.shape(), |parts| &parts.shape)
}

/// `$. y`
pub fn sparse(y: &Array) -> Result<Array> {
    if y.is_atom() {
        // A sparse array is an atom too.
        return Ok(y.clone());
    }
    check_type(y.ty())?;
    Entries::from_dense(y, &Array::fills(y.ty(), &[])?)?.into_array()
}

/// `x $. y`
pub fn sparse_dyad(x: &Array, y: &Array) -> Result<Array> {
    if let Some(boxes) = x.as_slice::<Array>() {
        ensure!(x.rank() == 1, Rank, "a boxed left argument of $. is a list");
        let [code, operand] = boxes else { fail!(Length, "a boxed left argument has two boxes") };
        return respecify(&code.values()?, operand, parts(y)?);
    }
    match x.value::<i64>()? {
        0 if y.as_sparse().is_some() => y.to_dense(),
        0 => sparse(y),
        1 => create(&y.to_dense()?),
        -1 => {
            let SparseParts { shape, axes, element, .. } = parts(y)?;
            Ok(Array::list(vec![Array::counts(shape)?, Array::counts(axes)?, element.clone()]))
        }
        2 => match y.as_sparse() {
            Some(parts) => Array::counts(&parts.axes),
            None => Array::collect(&[y.rank()], 0i64..),
        },
        3 => Ok(parts(y)?.element.clone()),
        4 => Ok(parts(y)?.indices.clone()),
        5 => Ok(parts(y)?.values.clone()),
        7 => Ok(Array::count(parts(y)?.values.tally())),
        8 => Entries::new(parts(y)?)?.purged()?.into_array(),
        code => fail!(Domain, "{code} $. y has no meaning"),
    }
}

fn parts(y: &Array) -> Result<&SparseParts> {
    match y.as_sparse() {
        Some(parts) => Ok(parts),
        None => fail!(Domain, "a sparse array is needed, not {}", y.description()),
    }
}

/// For each axis, whether `axes` names it.
fn named_axes(axes: &Array, rank: usize) -> Result<Vec<bool>> {
    ensure!(axes.rank() <= 1, Rank, "the sparse axes are not a list");
    let mut named = vec![false; rank];
    for &axis in &*axes.values::<i64>()? {
        let axis = position(axis, rank)?;
        ensure!(!std::mem::replace(&mut named[axis], true), Index, "axis {axis} is named twice");
    }
    Ok(named)
}

fn check_element(element: &Array) -> Result<()> {
    ensure!(element.is_atom(), Rank, "the sparse element is not an atom");
    check_type(element.ty())
}

/// `1 $. shape;axes;element`
fn create(y: &Array) -> Result<Array> {
    let given = y.as_slice::<Array>().unwrap_or(std::slice::from_ref(y));
    ensure!(y.rank() <= 1, Rank, "the description of a sparse array is not a list");
    ensure!((1..=3).contains(&given.len()), Length, "a shape, axes and an element are needed");
    ensure!(given[0].rank() <= 1, Rank, "the shape is not a list");
    let lengths = given[0].values::<i64>()?;
    ensure!(!lengths.is_empty(), Length, "a sparse array has at least one axis");
    ensure!(lengths.len() <= memory::MAX_RANK, Limit, "{} axes are too many", lengths.len());
    ensure!(lengths.iter().all(|&length| length >= 0), Domain, "a length cannot be negative");
    let element = given.get(2).cloned().unwrap_or(Array::atom(0.0));
    check_element(&element)?;
    let mut entries = Entries::none(
        lengths
            .iter()
            .map(|&length| crate::array::checked_length(memory::length(length)))
            .collect::<Result<_>>()?,
        element,
    );
    if let Some(axes) = given.get(1) {
        entries.is_sparse = named_axes(axes, lengths.len())?;
    }
    entries.into_array()
}

/// `(code;operand) $. y`
fn respecify(code: &[i64], operand: &Array, y: &SparseParts) -> Result<Array> {
    if code == [3] {
        ensure!(operand.is_atom(), Rank, "the sparse element is not an atom");
        let ty = common_type([operand, &y.element])?;
        check_type(ty)?;
        let (element, values) = (operand.cast(ty)?, y.values.cast(ty)?);
        return Ok(SparseParts { element, values, ..y.clone() }.into());
    }
    ensure!(matches!(code, [2] | [2, 1 | 2]), Domain, "the first box holds 2, 3, 2 1 or 2 2");
    let is_sparse = named_axes(operand, y.shape.len())?;
    let result = Entries { is_sparse, ..Entries::new(y)?.purged()? }.into_array()?;
    let SparseParts { indices, values, .. } = parts(&result)?;
    let atom_bytes = crate::array::with_type!(values.ty(), T => size_of::<T>());
    Ok(match code {
        [2, 1] => Array::count(indices.len() * size_of::<i64>() + values.len() * atom_bytes),
        [2, 2] => Array::count(values.tally()),
        _ => result,
    })
}
