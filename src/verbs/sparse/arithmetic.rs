//! Atomic verbs, reductions and matrix products on sparse arrays. The verb itself, which the
//! caller gives, sees only dense arrays of stored values.

use super::entries::{Builder, Entries, differing, push_position};
use super::structure::transpose;
use super::{can_store, shape};
use crate::array::assembly::{Assembler, common_type};
use crate::array::cells::agree;
use crate::array::{Array, Shape, SparseParts, product};
use crate::error::{Result, ensure};
use crate::limits::memory;
use crate::verbs::from_indices::from;
use std::collections::hash_map::{Entry, HashMap};

pub type Monad<'a> = &'a mut dyn FnMut(Array) -> Result<Array>;
pub type Dyad<'a> = &'a mut dyn FnMut(Array, Array) -> Result<Array>;

/// An atomic monad, applied to the element and to the stored values.
pub fn monad(y: &SparseParts, verb: Monad) -> Result<Array> {
    let element = verb(y.element.clone())?;
    let values = if y.values.is_empty() { y.values.clone() } else { verb(y.values.clone())? };
    let ty = common_type([&element, &values])?;
    ensure!(can_store(ty), Domain, "a sparse array cannot hold {ty} atoms");
    Ok(SparseParts { element: element.cast(ty)?, values: values.cast(ty)?, ..y.clone() }.into())
}

/// An atomic dyad, of which one argument at least is sparse.
pub fn dyad(x: &Array, y: &Array, verb: Dyad) -> Result<Array> {
    agree(shape(x), shape(y))?;
    let sparse = match (x.as_sparse(), y.as_sparse()) {
        (None, Some(y)) if x.is_atom() => return monad(y, &mut |y| verb(x.clone(), y)),
        (Some(x), None) if y.is_atom() => return monad(x, &mut |x| verb(x, y.clone())),
        (Some(sparse), _) | (_, Some(sparse)) => sparse,
        (None, None) => return verb(x.clone(), y.clone()),
    };
    let (x, y) = (Entries::of(x, &sparse.element)?, Entries::of(y, &sparse.element)?);
    match x.rank() < y.rank() {
        true => combine(&y, &x, &mut |y, x| verb(x, y)),
        false => combine(&x, &y, verb),
    }?
    .into_array()
}

/// `high verb low`, where the shape of `low` starts that of `high`.
fn combine(high: &Entries, low: &Entries, verb: Dyad) -> Result<Entries> {
    let element = verb(high.element.clone(), low.element.clone())?;
    // An entry that meets only the other side's element often gives the element, as in a product.
    let high_counts = differing(&verb(high.values.clone(), low.element.clone())?, &element)?;
    let low_counts = differing(&verb(high.element.clone(), low.values.clone())?, &element)?;
    let (mut builder, cell) = (Builder::new(high.rank()), &high.shape[low.rank()..]);
    for (row, &counts) in high.rows().zip(high_counts.data::<bool>()) {
        if counts || !low.under(&row[..low.rank()]).is_empty() {
            builder.push(0, |out| out.extend_from_slice(row))?;
        }
    }
    for (row, _) in low.rows().zip(low_counts.data::<bool>()).filter(|(_, counts)| **counts) {
        builder.reserve(product(cell))?;
        for offset in 0..product(cell) {
            builder.push(0, |out| {
                out.extend_from_slice(row);
                push_position(offset as i64, cell, out);
            })?;
        }
    }
    let (indices, _) = builder.finish()?;
    let values = verb(high.values_at(&indices)?, low.values_at(&indices)?)?;
    let either = |axis| high.is_sparse[axis] || low.is_sparse.get(axis) == Some(&true);
    let is_sparse = (0..high.rank()).map(either).collect();
    Ok(Entries { shape: high.shape.clone(), is_sparse, element, indices, values })
}

/// Whether every atom of a boolean array is 1.
pub fn all(y: &Entries) -> Result<bool> {
    let has_gaps = y.count() < product(&y.shape);
    Ok(y.values.values::<bool>()?.iter().all(|&same| same) && (!has_gaps || y.element.value()?))
}

/// A commutative and associative verb: between two arrays, and inserted in a list.
pub trait Reduction {
    fn combine(&mut self, x: Array, y: Array) -> Result<Array>;
    fn insert(&mut self, y: Array) -> Result<Array>;
}

/// The reduction of `count` copies of an atom, by doubling.
fn reduce_copies(atom: &Array, count: usize, verb: &mut dyn Reduction) -> Result<Array> {
    if count <= 2 {
        return verb.insert(atom.repeated(&[count])?);
    }
    let half = reduce_copies(atom, count / 2, verb)?;
    let even = verb.combine(half.clone(), half)?;
    if count % 2 == 1 { verb.combine(even, atom.clone()) } else { Ok(even) }
}

/// Reduces along one axis.
pub fn reduce(y: &Entries, axis: usize, verb: &mut dyn Reduction) -> Result<Entries> {
    let y = transpose(&Array::count(axis), y)?;
    let (rank, length) = (y.rank() - 1, y.shape[y.rank() - 1]);
    let (mut builder, mut results, mut unstored) =
        (Builder::new(rank), Assembler::new(0), HashMap::new());
    let mut start = 0;
    while start < y.count() {
        let key = &y.row(start)[..rank];
        let end =
            (start..y.count()).find(|&entry| y.row(entry)[..rank] != *key).unwrap_or(y.count());
        let mut result = verb.insert(y.values.items(start..end))?;
        if let missing @ 1.. = length - (end - start) {
            let rest = match unstored.entry(missing) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(reduce_copies(&y.element, missing, verb)?),
            };
            result = verb.combine(result, rest.clone())?;
        }
        builder.push(0, |out| out.extend_from_slice(key))?;
        results.push(result)?;
        start = end;
    }
    let (indices, _) = builder.finish()?;
    let values = results.finish(&[indices.tally()], None)?;
    let (shape, is_sparse) = (Shape::from(&y.shape[..rank]), y.is_sparse[..rank].to_vec());
    Ok(Entries {
        shape,
        is_sparse,
        element: reduce_copies(&y.element, length, verb)?,
        indices,
        values,
    })
}

/// The terms of `x +/ . * y`, along a new last axis: the products of the stored atoms that meet.
/// None unless both elements are zero.
pub fn product_terms(x: &Entries, y: &Entries, times: Dyad) -> Result<Option<Entries>> {
    let zero = Array::atom(false);
    if differing(&x.element, &zero)?.value()? || differing(&y.element, &zero)?.value()? {
        return Ok(None);
    }
    let inner = x.rank() - 1;
    let (left, right) = (x.shape[inner], y.shape[0]);
    ensure!(left == right, Length, "rows of {left} cannot multiply columns of {right}");
    let shape: Shape =
        x.shape[..inner].iter().chain(&y.shape[1..]).copied().chain([left]).collect();
    ensure!(shape.len() <= memory::MAX_RANK, Limit, "there would be too many axes");
    let mut builder = Builder::new(shape.len());
    for (first, row) in x.rows().enumerate() {
        for second in y.under(&row[inner..]) {
            let position = row[..inner].iter().chain(&y.row(second)[1..]).chain(&row[inner..]);
            builder.push(first * y.count() + second, |out| out.extend(position))?;
        }
    }
    let ((indices, pairs), count) = (builder.finish()?, y.count() as i64);
    let firsts = from(&pairs.map(|pair: &i64| pair / count)?, &x.values)?;
    let seconds = from(&pairs.map(|pair: &i64| pair % count)?, &y.values)?;
    let element = times(x.element.clone(), y.element.clone())?;
    Ok(Some(Entries { indices, values: times(firsts, seconds)?, ..Entries::none(shape, element) }))
}
