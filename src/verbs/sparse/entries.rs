//! A sparse array as a sorted list of single atoms, and its conversion to and from other forms.

use super::check_type;
use crate::array::assembly::common_type;
use crate::array::{Array, Shape, SparseParts, Type, joined, product};
use crate::error::Result;
use crate::limits::{memory, poll};
use crate::number::Complex;
use crate::verbs::amend::amend;
use crate::verbs::copy::{copy, indices};
use crate::verbs::from_indices::from;
use crate::verbs::join::append;
use crate::verbs::shape::ravel;
use crate::verbs::sort::grade_up;
use std::ops::Range;

/// The stored atoms of an array of rank 1 or more, in row order.
#[derive(Clone)]
pub struct Entries {
    pub shape: Shape,
    /// For each axis, whether it is to be sparse when this becomes an array again.
    pub is_sparse: Vec<bool>,
    pub element: Array,
    /// An integer table with a row for each entry and a column for each axis.
    pub indices: Array,
    pub values: Array,
}

/// For each atom of `values`, whether it is other than `element`.
pub fn differing(values: &Array, element: &Array) -> Result<Array> {
    fn compare<T: crate::array::Element + PartialEq>(values: &Array, element: T) -> Result<Array> {
        values.cast(T::TYPE)?.map(|value: &T| *value != element)
    }
    match common_type([values, element])? {
        Type::Boolean => compare::<bool>(values, element.value()?),
        Type::Integer => compare::<i64>(values, element.value()?),
        Type::Float => compare::<f64>(values, element.value()?),
        _ => compare::<Complex>(values, element.value()?),
    }
}

/// The place in row order of a position in a shape.
pub fn offset(row: impl Iterator<Item = i64>, shape: &[usize]) -> i64 {
    row.zip(shape).fold(0, |offset, (index, &length)| offset * length as i64 + index)
}

/// Appends the position in a shape that has this place in row order.
pub fn push_position(mut offset: i64, shape: &[usize], out: &mut Vec<i64>) {
    let start = out.len();
    for &length in shape.iter().rev() {
        out.push(offset % length as i64);
        offset /= length as i64;
    }
    out[start..].reverse();
}

/// The first number below `count` that is not `before`, where those that are come first.
pub fn partition_point(count: usize, before: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        if before(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

/// Collects the entries of a result in any order, each with the number of its value.
pub struct Builder {
    rank: usize,
    rows: Vec<i64>,
    sources: Vec<i64>,
}

impl Builder {
    pub fn new(rank: usize) -> Self {
        Self { rank, rows: Vec::new(), sources: Vec::new() }
    }

    /// Fails early if `count` more entries would not fit.
    pub fn reserve(&mut self, count: usize) -> Result<()> {
        memory::reserve(&mut self.sources, count)?;
        memory::reserve(&mut self.rows, count.saturating_mul(self.rank))
    }

    /// Adds an entry whose indices `write` appends.
    pub fn push(&mut self, source: usize, write: impl FnOnce(&mut Vec<i64>)) -> Result<()> {
        poll()?;
        self.reserve(1)?;
        write(&mut self.rows);
        self.sources.push(source as i64);
        Ok(())
    }

    /// The sorted rows, and the number of the value for each. Of equal rows the last is kept.
    pub fn finish(self) -> Result<(Array, Array)> {
        let (rank, count) = (self.rank, self.sources.len());
        let row = |at: i64| &self.rows[at as usize * rank..][..rank];
        if (1..count as i64).all(|at| row(at - 1) < row(at)) {
            return Ok((Array::new(&[count, rank], self.rows), Array::list(self.sources)));
        }
        let rows = Array::new(&[count, rank], self.rows);
        let row = |at: i64| &rows.data::<i64>()[at as usize * rank..][..rank];
        let grade = grade_up(&rows)?;
        let runs = grade.data::<i64>().chunk_by(|&a, &b| row(a).iter().eq(row(b)));
        let mut lasts = memory::vec(count)?;
        lasts.extend(runs.map(|run| run[run.len() - 1]));
        let order = Array::list(lasts);
        Ok((from(&order, &rows)?, from(&order, &Array::list(self.sources))?))
    }
}

impl Entries {
    pub fn none(shape: Shape, element: Array) -> Self {
        let indices = Array::new(&[0, shape.len()], Vec::<i64>::new());
        let values = Array::empty_list(element.ty());
        Self { is_sparse: vec![true; shape.len()], shape, element, indices, values }
    }

    pub fn new(parts: &SparseParts) -> Result<Self> {
        let SparseParts { shape, axes, element, indices, values } = parts.clone();
        let is_sparse: Vec<bool> = (0..shape.len()).map(|axis| axes.contains(&axis)).collect();
        if axes.len() == shape.len() {
            return Ok(Self { shape, is_sparse, element, indices, values });
        }
        let (cell, atoms) = (values.item_shape(), ravel(&values)?);
        let (mut builder, mut inner) = (Builder::new(shape.len()), Vec::new());
        for &at in self::indices(&differing(&atoms, &element)?)?.data::<i64>() {
            let (stored, within) = (at as usize / product(cell), at % product(cell) as i64);
            inner.clear();
            push_position(within, cell, &mut inner);
            let mut sides = [inner.iter(), indices.data()[stored * axes.len()..].iter()];
            let row = is_sparse.iter().filter_map(|&sparse| sides[usize::from(sparse)].next());
            builder.push(at as usize, |out| out.extend(row))?;
        }
        let (indices, sources) = builder.finish()?;
        Ok(Self { shape, is_sparse, element, indices, values: from(&sources, &atoms)? })
    }

    /// The atoms of a dense array that are other than `element`.
    pub fn from_dense(y: &Array, element: &Array) -> Result<Self> {
        let atoms = ravel(y)?;
        let offsets = indices(&differing(&atoms, element)?)?;
        let mut rows = memory::vec(offsets.len() * y.rank())?;
        offsets.data().iter().for_each(|&offset| push_position(offset, y.shape(), &mut rows));
        let (indices, values) =
            (Array::new(&[offsets.len(), y.rank()], rows), from(&offsets, &atoms)?);
        let element = element.cast(common_type([element, y])?)?;
        Ok(Self { indices, values, ..Self::none(y.shape().into(), element) })
    }

    /// The entries of either kind of array. A dense one is given this element.
    pub fn of(y: &Array, element: &Array) -> Result<Self> {
        y.as_sparse().map_or_else(|| Self::from_dense(y, element), Self::new)
    }

    /// The sparse array, with the axes that `is_sparse` asks for. An atom is never sparse.
    pub fn into_array(self) -> Result<Array> {
        if self.shape.is_empty() {
            return Ok(if self.count() == 0 { self.element } else { self.values.item(0) });
        }
        let ty = common_type([&self.element, &self.values])?;
        check_type(ty)?;
        let (element, values) = (self.element.cast(ty)?, self.values.cast(ty)?);
        let (axes, dense): (Vec<usize>, Vec<usize>) =
            (0..self.shape.len()).partition(|&axis| self.is_sparse[axis]);
        let (indices, values) = match dense.is_empty() {
            true => (self.indices, values),
            false => self.in_cells(&axes, &dense, &element)?,
        };
        Ok(SparseParts { shape: self.shape, axes: axes.into(), element, indices, values }.into())
    }

    /// The indices along `axes`, and for each row of them a cell over the `dense` axes.
    fn in_cells(&self, axes: &[usize], dense: &[usize], element: &Array) -> Result<(Array, Array)> {
        let key = |entry: usize| axes.iter().map(move |&axis| self.row(entry)[axis]);
        let mut builder = Builder::new(axes.len());
        (0..self.count())
            .try_for_each(|entry| builder.push(entry, |out| out.extend(key(entry))))?;
        let (indices, entries) = builder.finish()?;
        let (entries, cell) = (entries.data::<i64>(), dense.iter().map(|&axis| self.shape[axis]));
        let shape = joined(&[entries.len()], &cell.collect::<Shape>());
        let mut atoms = element.repeated(&[memory::atom_count(&shape)?])?;
        let offsets = (0..self.count()).map(|entry| {
            let cell = entries.partition_point(|&other| key(other as usize).lt(key(entry)));
            let within = dense.iter().map(|&axis| self.row(entry)[axis]);
            offset(std::iter::once(cell as i64).chain(within), &shape)
        });
        amend(&self.values, &Array::collect(&[self.count()], offsets)?, &mut atoms)?;
        Ok((indices, atoms.reshaped(&shape)?))
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    pub fn rank(&self) -> usize {
        self.shape.len()
    }

    pub fn row(&self, entry: usize) -> &[i64] {
        &self.indices.data()[entry * self.rank()..][..self.rank()]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        (0..self.count()).map(|entry| self.row(entry))
    }

    /// The entries whose indices start with these.
    pub fn under(&self, prefix: &[i64]) -> Range<usize> {
        let start = |entry: usize| &self.row(entry)[..prefix.len()];
        partition_point(self.count(), |entry| start(entry) < prefix)
            ..partition_point(self.count(), |entry| start(entry) <= prefix)
    }

    /// The value, stored or not, at the start of each row of a sorted table of indices.
    pub fn values_at(&self, table: &Array) -> Result<Array> {
        let mut next = 0;
        let entries = table.data::<i64>().chunks_exact(table.item_len()).map(|row| {
            // The rows are in order, so one pass over the entries serves them all.
            let row = &row[..self.rank()];
            while next < self.count() && self.row(next) < row {
                next += 1;
            }
            (if next < self.count() && self.row(next) == row { next } else { self.count() }) as i64
        });
        from(
            &Array::collect(&[table.tally()], entries)?,
            &append(&self.values, &self.element, None)?,
        )
    }

    /// The entries that a boolean list marks.
    pub fn filtered(self, kept: &Array) -> Result<Self> {
        let (indices, values) = (copy(kept, &self.indices, None)?, copy(kept, &self.values, None)?);
        Ok(Self { indices, values, ..self })
    }

    /// Without the entries that equal the element.
    pub fn purged(self) -> Result<Self> {
        let kept = differing(&self.values, &self.element)?;
        self.filtered(&kept)
    }

    /// New entries, whose values are those of `self` that the builder names.
    pub fn rebuilt(&self, shape: Shape, is_sparse: Vec<bool>, builder: Builder) -> Result<Self> {
        let (indices, sources) = builder.finish()?;
        let values = from(&sources, &self.values)?;
        Ok(Self { shape, is_sparse, element: self.element.clone(), indices, values })
    }
}
