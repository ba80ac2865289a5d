//! Amend and composite item: `}`.

use super::index_forms::{FEW_INDICES, as_paths, atom_offset, cell_number, positions};
use super::rectangle::Rectangle;
use crate::array::assembly::common_type;
use crate::array::{Array, joined, shape_text, with_type};
use crate::error::{Result, ensure, fail};
use crate::limits::memory;
use std::hint::select_unpredictable;

/// `x m} y`, in place if `y` is not shared. A failure leaves `y` as it was.
#[inline]
pub fn amend(x: &Array, m: &Array, y: &mut Array) -> Result<()> {
    if x.is_atom()
        && let Some(offset) = atom_offset(m, y.shape())
        && replace_atom(x, offset, y)
    {
        return Ok(());
    }
    replace_few(x, m, y).map_or_else(|| amend_cells(x, m, y), Ok)
}

/// Replaces a few atoms of a list, or of any array by paths, if nothing has to be converted or copied.
fn replace_few(x: &Array, m: &Array, y: &mut Array) -> Option<()> {
    let (count, depth) = match *m.shape() {
        [count] => (count, 1),
        [count, depth] => (count, depth),
        _ => return None,
    };
    let fits = (1..=FEW_INDICES).contains(&count) && depth == y.rank() && depth > 0;
    let indices = m.as_slice::<i64>().filter(|_| fits && (x.is_atom() || x.shape() == [count]))?;
    let mut offsets = [0; FEW_INDICES];
    for (offset, path) in offsets.iter_mut().zip(indices.chunks_exact(depth)) {
        *offset = cell_number(path, y.shape()).ok()?;
    }
    with_type!(y.ty(), T => {
        let (values, atoms) = (x.as_slice::<T>()?, y.as_mut_slice::<T>()?);
        offsets[..count].iter().zip(values.iter().cycle()).for_each(|(&at, value)| atoms[at].clone_from(value));
    });
    Some(())
}

/// Whether the atom could be stored without copying or converting `y`.
#[inline(always)]
fn replace_atom(x: &Array, offset: usize, y: &mut Array) -> bool {
    if let Some(atoms) = y.as_mut_slice::<i64>() {
        return x.as_integer().map(|value| atoms[offset] = value).is_some();
    }
    with_type!(y.ty(), T => match (x.as_slice::<T>(), y.as_mut_slice::<T>()) {
        (Some([value]), Some(atoms)) => {
            atoms[offset].clone_from(value);
            true
        }
        _ => false,
    })
}

/// The forms of `m`.
pub enum Target<'a> {
    Items(&'a Array),
    /// What one box holds.
    Boxed(&'a Array),
    /// Rows of indices, each leading to a cell.
    Paths(Array),
}

impl<'a> Target<'a> {
    pub fn new(m: &'a Array) -> Result<Self> {
        Ok(match m.as_slice::<Array>() {
            None if m.rank() <= 1 => Self::Items(m),
            None => Self::Paths(m.clone()),
            Some([]) => Self::Paths(Array::fills(m.ty(), &joined(m.shape(), &[0]))?),
            Some([contents]) if m.is_atom() => Self::Boxed(contents),
            Some(boxes) => {
                let are_lists = boxes.iter().all(|path| path.rank() <= 1);
                ensure!(are_lists, Rank, "each of several boxes must hold a list of indices");
                let Some(paths) = as_paths(m) else {
                    fail!(Domain, "each of several boxes must hold as many numbers as the others");
                };
                Self::Paths(paths?)
            }
        })
    }
}

/// Checks that the new values have the shape of the selection, or of its cells.
pub fn check_replacement(values: &[usize], selection: &[usize]) -> Result<()> {
    if selection.iter().rev().take(values.len()).eq(values.iter().rev()) {
        return Ok(());
    }
    let detail = format!(
        "values of shape {} do not fit a selection of shape {}",
        shape_text(values),
        shape_text(selection)
    );
    ensure!(values.len() <= selection.len(), Rank, "{detail}");
    fail!(Length, "{detail}")
}

fn amend_cells(x: &Array, m: &Array, y: &mut Array) -> Result<()> {
    let mut selection = Rectangle::default();
    match Target::new(m)? {
        Target::Items(indices) => selection.push_items(indices, y.shape())?,
        Target::Boxed(contents) => selection.push_boxed(contents, y.shape())?,
        Target::Paths(paths) => selection.push_paths(&paths, y.shape())?,
    }
    check_replacement(x.shape(), &selection.shape)?;
    if memory::atom_count(&selection.shape)? == 0 {
        return Ok(());
    }
    let ty = common_type([x, &*y])?;
    let x = x.cast(ty)?;
    if y.ty() != ty {
        *y = y.cast(ty)?;
    }
    with_type!(ty, T => selection.overwrite(y.make_mut::<T>()?, x.data()));
    Ok(())
}

/// `m} y`: an item, each atom of which comes from the item of `y` that `m` names.
pub fn composite_item(m: &Array, y: &Array) -> Result<Array> {
    let (item, len) = (y.item_shape(), m.len());
    if m.shape() != item {
        let (given, needed) = (shape_text(m.shape()), shape_text(item));
        ensure!(m.rank() == item.len(), Rank, "m has shape {given}, and an item {needed}");
        fail!(Length, "m has shape {given}, and an item {needed}");
    }
    if let (Some(picks), 2) = (m.as_slice::<bool>(), y.tally()) {
        return with_type!(y.ty(), T => Array::written(item, &mut |out| {
            let (first, second) = y.data::<T>().split_at(len);
            let pairs = first.iter().zip(second).zip(picks);
            let chosen = pairs.map(|((a, b), &pick)| select_unpredictable(pick, b, a));
            out.extend(chosen.cloned());
            Ok(())
        }));
    }
    let items = positions(m, y.tally())?;
    with_type!(y.ty(), T => {
        let atoms = y.data::<T>();
        let chosen = items.iter().enumerate().map(|(at, &item)| &atoms[item as usize * len + at]);
        Array::collect(item, chosen.cloned())
    })
}
