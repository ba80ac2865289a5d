//! Verbs that make, open and walk boxes: `<`, `>`, `L.`, `{` and `{::`.

use super::from_indices::{from, from_contents};
use crate::array::assembly::{Fill, assemble, common_type};
use crate::array::cells::{Cells, Rank};
use crate::array::{Array, Collage, Shape, Type, joined, with_type};
use crate::error::{Result, ensure};
use crate::limits::stack::deeper;
use crate::limits::{memory, poll};

/// `> y`. Takes any frame.
#[inline]
pub fn open(y: &Array, fill: Fill) -> Result<Array> {
    match y.as_slice::<Array>() {
        None | Some([]) => Ok(y.clone()),
        Some([contents]) if y.is_atom() => Ok(contents.clone()),
        Some(contents) => match longest_list(contents).filter(|_| fill.is_none()) {
            Some(width) => open_lists(&joined(y.shape(), &[width]), contents),
            None => assemble(y.shape(), contents, fill),
        },
    }
}

/// The greatest length, if these are all lists of one type.
fn longest_list(contents: &[Array]) -> Option<usize> {
    let ty = contents[0].ty();
    contents.iter().try_fold(0, |longest, list| {
        (list.ty() == ty && list.rank() == 1).then(|| list.len().max(longest))
    })
}

fn open_lists(shape: &[usize], lists: &[Array]) -> Result<Array> {
    let width = shape[shape.len() - 1];
    let ty = lists[0].ty();
    let (fill, mut table) = (Array::fills(ty, &[])?, Collage::new(ty, shape)?);
    for list in lists {
        table.add_all(list);
        if list.len() < width {
            table.pad(&fill, width - list.len());
        }
    }
    Ok(table.finish())
}

/// `<"rank y`
pub fn box_cells(y: &Array, rank: Rank) -> Result<Array> {
    let cells = Cells::new(y, rank);
    if cells.frame.is_empty() {
        return Ok(y.clone().boxed());
    }
    Array::written(cells.frame, &mut |out| {
        (0..cells.count()).try_for_each(|index| poll().map(|()| out.push(cells.get(index))))
    })
}

/// Each of some runs of the items of `y`, in a box: `<;.n` and `</.`.
pub fn box_runs(runs: &[std::ops::Range<usize>], y: &Array) -> Result<Array> {
    Array::written(&[runs.len()], &mut |out| {
        for run in runs {
            poll()?;
            out.push(match y.rank() {
                1 => y.excerpt(run.clone(), &[run.len()])?,
                _ => y.items(run.clone()).compacted(),
            });
        }
        Ok(())
    })
}

/// `L. y`
pub fn level(y: &Array) -> Result<Array> {
    depth(y).map(Array::count)
}

/// How deeply the boxes of `y` nest.
#[inline]
pub fn depth(y: &Array) -> Result<usize> {
    #[inline(never)]
    fn of_boxes(contents: &[Array]) -> Result<usize> {
        poll()?;
        deeper(|| contents.iter().try_fold(0, |deepest, inner| Ok(deepest.max(1 + depth(inner)?))))
    }
    y.as_slice().map_or(Ok(0), of_boxes)
}

/// Steps a list of indices to the next position of a shape, in row order.
fn advance(indices: &mut [usize], shape: &[usize]) {
    for (index, &length) in indices.iter_mut().zip(shape).rev() {
        *index += 1;
        if *index < length {
            return;
        }
        *index = 0;
    }
}

/// `{ y`: every way to choose an atom from each box.
pub fn catalogue(y: &Array) -> Result<Array> {
    let Some(choices) = y.as_slice::<Array>().filter(|choices| !choices.is_empty()) else {
        return Ok(y.clone().boxed());
    };
    let ty = common_type(choices)?;
    let choices = memory::try_collect(choices.iter().map(|choice| choice.cast(ty)))?;
    let shape: Shape =
        choices.iter().flat_map(Array::shape).copied().take(memory::MAX_RANK + 1).collect();
    let lengths = memory::collect(choices.iter().map(Array::len))?;
    let (count, mut indices) = (memory::atom_count(&shape)?, memory::filled(0, choices.len())?);
    Array::written(&shape, &mut |out| {
        for _ in 0..count {
            poll()?;
            out.push(with_type!(ty, T => {
                let chosen = choices.iter().zip(&indices).map(|(choice, &at)| &choice.data::<T>()[at]);
                Array::collect(&[choices.len()], chosen.cloned())?
            }));
            advance(&mut indices, &lengths);
        }
        Ok(())
    })
}

/// `{:: y`: each leaf replaced by the path to it.
pub fn map(y: &Array) -> Result<Array> {
    if y.ty() == Type::Boxed {
        paths(y, &mut Vec::new())
    } else {
        Ok(Array::empty_list(Type::Boolean))
    }
}

fn paths(y: &Array, path: &mut Vec<Array>) -> Result<Array> {
    let Some(contents) = y.as_slice::<Array>() else {
        return Array::from_slice(&[path.len()], path);
    };
    let mut indices = Shape::from_elem(0, y.rank());
    let mapped = contents.iter().map(|inner| {
        path.push(Array::counts(&indices)?);
        advance(&mut indices, y.shape());
        let mapped = deeper(|| paths(inner, path));
        path.pop();
        mapped
    });
    Ok(Array::new(y.shape(), memory::try_collect(mapped)?))
}

/// `x {:: y`: follows a path, opening each box on the way.
pub fn fetch(x: &Array, y: &Array) -> Result<Array> {
    let Some((last, steps)) = x.as_slice::<Array>().and_then(<[Array]>::split_last) else {
        return fetch_step(x, y).map(opened_if_atom);
    };
    let mut found = y.clone();
    for step in steps {
        found = fetch_step(step, &found)?;
        ensure!(found.is_atom(), Rank, "only the last step of a path may pick more than an atom");
        found = opened_if_atom(found);
    }
    fetch_step(last, &found).map(opened_if_atom)
}

#[inline]
fn fetch_step(step: &Array, y: &Array) -> Result<Array> {
    if step.is_atom() && step.ty() != Type::Boxed { from(step, y) } else { from_contents(step, y) }
}

#[inline]
fn opened_if_atom(y: Array) -> Array {
    match y.as_slice::<Array>() {
        Some([contents]) if y.is_atom() => contents.clone(),
        _ => y,
    }
}
