//! The forms of index that `{` and `}` share, checked and turned into a [`Rectangle`].

use super::rectangle::{Rectangle, Run, stride};
use crate::array::{Array, Shape, product};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::kernel::vector::vectorized;
use crate::limits::memory;
use std::borrow::Cow;
use std::ops::Range;

/// So few indices are followed one by one, as setting up a [`Rectangle`] would cost more.
pub const FEW_INDICES: usize = 16;

/// An index from the start or, if negative, from the end, as a position on an axis.
#[inline(always)]
pub fn position(index: i64, length: usize) -> Result<usize> {
    let position = wrapped(index, length);
    if position < length { Ok(position) } else { Err(out_of_range(index, length)) }
}

/// The position for an index; one that is out of range gives at least `length`.
#[inline(always)]
pub fn wrapped(index: i64, length: usize) -> usize {
    memory::place(if index < 0 { index + length as i64 } else { index })
}

#[cold]
pub fn out_of_range(index: i64, length: usize) -> Error {
    let index = index.to_string().replace('-', "_");
    ErrorKind::Index.because(format!("the index is {index}, and the length is {length}"))
}

/// The atoms of `x` as positions on an axis.
pub fn positions(x: &Array, length: usize) -> Result<Cow<'_, [i64]>> {
    let indices = x.values::<i64>()?;
    // The sign is set for an index that is negative or too large.
    let last = length as i64 - 1;
    let note = |signs: i64, &at: &i64| signs | at | last.wrapping_sub(at);
    let signs = match indices.len() {
        ..=FEW_INDICES => indices.iter().fold(0, note),
        _ => vectorized!(indices.iter().fold(0, note)),
    };
    if signs >= 0 {
        return Ok(indices);
    }
    let checked = indices.iter().map(|&index| Ok(position(index, length)? as i64));
    memory::try_collect(checked).map(Cow::Owned)
}

/// The offset of the atom that an atom of `x` picks, in the forms that scalar loops use: an
/// integer in a list, or a box with an integer for each axis. None for any other, and for errors.
#[inline(always)]
pub fn atom_offset(x: &Array, shape: &[usize]) -> Option<usize> {
    if let (Some(index), &[length]) = (x.as_integer(), shape) {
        return Some(wrapped(index, length)).filter(|&position| position < length);
    }
    let [path] = x.as_slice::<Array>().filter(|_| x.is_atom())? else { return None };
    if path.rank() != 1 || path.len() != shape.len() {
        return None;
    }
    match path.as_slice::<i64>() {
        Some(path) => cell_number(path, shape).ok(),
        None => cell_number(path.as_slice::<bool>()?, shape).ok(),
    }
}

/// The place, in row order, of the cell that a list of indices leads to.
#[inline(always)]
pub fn cell_number<I: Copy + Into<i64>>(path: &[I], shape: &[usize]) -> Result<usize> {
    path.iter().zip(shape).try_fold(0usize, |number, (&index, &length)| {
        Ok(number.wrapping_mul(length).wrapping_add(position(index.into(), length)?))
    })
}

/// What the contents of a box pick along one axis.
pub enum Choice<'a> {
    All,
    /// The shape of the indices, and their positions.
    Listed(Shape, Cow<'a, [i64]>),
}

impl<'a> Choice<'a> {
    /// Indices or, boxed once more, the indices to leave out.
    pub fn new(selector: &'a Array, length: usize) -> Result<Self> {
        let Some(boxes) = selector.as_slice::<Array>() else {
            return Ok(Self::Listed(selector.shape().into(), positions(selector, length)?));
        };
        ensure!(selector.is_atom(), Rank, "the indices to leave out go in one box");
        let excluded = &boxes[0];
        ensure!(excluded.rank() <= 1, Rank, "the indices to leave out are not a list");
        if excluded.is_empty() {
            return Ok(Self::All);
        }
        if let Some(runs) = runs_between_few(selector, length) {
            let mut kept = memory::vec(length)?;
            runs.into_iter().for_each(|run| kept.extend(run.start as i64..run.end as i64));
            return Ok(Self::Listed(Shape::from_elem(kept.len(), 1), kept.into()));
        }
        let excluded = positions(excluded, length)?;
        let (mut wanted, mut kept) = (memory::filled(true, length)?, memory::vec(length)?);
        excluded.iter().for_each(|&position| wanted[position as usize] = false);
        kept.extend((0..length as i64).filter(|&position| wanted[position as usize]));
        Ok(Self::Listed(Shape::from_elem(kept.len(), 1), kept.into()))
    }
}

/// The runs of positions that a selector keeps, if it is valid and leaves out only a few.
pub fn runs_between_few(selector: &Array, length: usize) -> Option<Vec<Range<usize>>> {
    let [excluded] = selector.as_slice::<Array>().filter(|_| selector.is_atom())? else {
        return None;
    };
    if excluded.rank() > 1 || !(1..=4 + length / 32).contains(&excluded.len()) {
        return None;
    }
    let mut gaps = positions(excluded, length).ok()?.into_owned();
    gaps.sort_unstable();
    let starts = std::iter::once(0).chain(gaps.iter().map(|&gap| gap as usize + 1));
    let ends = gaps.iter().map(|&gap| gap as usize).chain([length]);
    Some(starts.zip(ends).map(|(start, end)| start..end).filter(|run| !run.is_empty()).collect())
}

pub fn check_axis_count(count: usize, rank: usize) -> Result<()> {
    ensure!(count <= rank, Length, "there are indices for {count} axes, and the rank is {rank}");
    Ok(())
}

/// The selectors, one for each axis, if that is what the contents of a boxed index are.
pub fn selectors(contents: &Array, rank: usize) -> Result<Option<&[Array]>> {
    let Some(selectors) = contents.as_slice::<Array>() else { return Ok(None) };
    ensure!(contents.rank() <= 1, Rank, "the boxes for the axes are not a list");
    check_axis_count(selectors.len(), rank)?;
    Ok(Some(selectors))
}

impl<'a> Rectangle<'a> {
    /// Adds the items `x` of a cell of this shape. An atom is its own item.
    pub fn push_items(&mut self, x: &'a Array, shape: &[usize]) -> Result<()> {
        let (&length, item) = shape.split_first().unwrap_or((&1, &[]));
        self.push_listed(x.shape(), positions(x, length)?, product(item));
        self.push_whole(item, 0..item.len());
        Ok(())
    }

    /// Adds what the contents of a boxed index pick from a cell of this shape.
    pub fn push_boxed(&mut self, contents: &'a Array, shape: &[usize]) -> Result<()> {
        let Some(selectors) = selectors(contents, shape.len())? else {
            return self.push_paths(contents, shape);
        };
        for (axis, selector) in selectors.iter().enumerate() {
            let runs = runs_between_few(selector, shape[axis]);
            if let Some(runs) = runs.filter(|runs| runs.len() <= 2) {
                let run = |at| {
                    runs.get(at)
                        .map_or(Run::new(0, 0), |run: &Range<_>| Run::new(run.start, run.len()))
                };
                self.push_runs([run(0), run(1)], stride(shape, axis));
                continue;
            }
            match Choice::new(selector, shape[axis])? {
                Choice::All => self.push_whole(shape, axis..axis + 1),
                Choice::Listed(frame, listed) => {
                    self.push_listed(&frame, listed, stride(shape, axis));
                }
            }
        }
        self.push_whole(shape, selectors.len()..shape.len());
        Ok(())
    }

    /// Adds the cells that the rows of `paths` lead to, with an index for each leading axis.
    pub fn push_paths(&mut self, paths: &Array, shape: &[usize]) -> Result<()> {
        let (&depth, frame) = paths.shape().split_last().unwrap_or((&1, &[]));
        check_axis_count(depth, shape.len())?;
        let (indices, cell_len) = (paths.values::<i64>()?, product(&shape[depth..]));
        if frame.is_empty() {
            self.fix(cell_number(&indices, shape)?, cell_len);
        } else {
            let mut numbers = memory::vec(memory::atom_count(frame)?)?;
            for row in 0..product(frame) {
                numbers.push(cell_number(&indices[row * depth..][..depth], shape)? as i64);
            }
            self.push_listed(frame, numbers.into(), cell_len);
        }
        self.push_whole(shape, depth..shape.len());
        Ok(())
    }
}

/// Boxes that hold lists of numbers, all as long, as a table with a row for each.
pub fn as_paths(x: &Array) -> Option<Result<Array>> {
    let boxes = x.as_slice::<Array>()?;
    let depth = boxes.first()?.len();
    let is_path = |path: &Array| {
        path.rank() <= 1 && path.len() == depth && (path.ty().is_numeric() || depth == 0)
    };
    boxes.iter().all(is_path).then(|| {
        Array::written::<i64>(&crate::array::joined(x.shape(), &[depth]), &mut |out| {
            for path in boxes {
                super::moving_atoms::write_slice(&path.values()?, out);
            }
            Ok(())
        })
    })
}
