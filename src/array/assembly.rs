//! Puts the results for the cells of a frame together, padding them with fill to one shape.

use super::{Array, Element, Shape, Type, joined, product, with_type};
use crate::error::{ErrorKind, Result};
use crate::limits::{memory, poll};

/// The atom that `!.` gives a verb to pad with, in place of the type's own.
pub type Fill<'a> = Option<&'a Array>;

/// The type that holds the atoms of all these arrays. Empty ones count only if all are empty.
pub fn common_type<'a>(arrays: impl IntoIterator<Item = &'a Array>) -> Result<Type> {
    let (mut of_atoms, mut of_empties) = (None, Type::Boolean);
    for array in arrays {
        let ty = array.ty();
        if array.is_empty() {
            of_empties = of_empties.max(ty);
        } else if of_atoms != Some(ty) {
            let known = of_atoms.unwrap_or(ty);
            of_atoms = Some(known.common(ty).ok_or_else(|| {
                ErrorKind::Domain.because(format!("{known} and {ty} atoms cannot be in one array"))
            })?);
        }
    }
    Ok(of_atoms.unwrap_or(of_empties))
}

/// The fill as an element of the result.
fn fill_element<T: Element>(fill: Fill) -> Result<T> {
    fill.map_or_else(|| Ok(T::fill()), Array::value)
}

/// Widens `common` to hold an array of `shape`, matching the last axes.
pub fn widen(common: &mut Shape, shape: &[usize]) {
    while common.len() < shape.len() {
        common.insert(0, 1);
    }
    let missing = common.len() - shape.len();
    for (axis, length) in common.iter_mut().enumerate() {
        *length = axis.checked_sub(missing).map_or(1, |axis| shape[axis]).max(*length);
    }
}

/// Appends the atoms of an array of `shape`, padded to `target`, whose rank is no lower.
pub fn extend_padded<T: Clone>(
    out: &mut Vec<T>,
    atoms: &[T],
    shape: &[usize],
    target: &[usize],
    fill: &T,
) {
    let end = out.len() + product(target);
    let inner = &target[target.len() - shape.len()..];
    if shape.len() <= 1 || shape[1..] == inner[1..] {
        out.extend_from_slice(atoms);
    } else if !atoms.is_empty() {
        for item in atoms.chunks_exact(product(&shape[1..])) {
            extend_padded(out, item, &shape[1..], &inner[1..], fill);
        }
    }
    out.resize(end, fill.clone());
}

/// The array with this frame whose cells are these, of which there is at least one.
pub fn assemble(frame: &[usize], cells: &[Array], fill: Fill) -> Result<Array> {
    if let Some(result) = assemble_atoms(frame, cells) {
        return result;
    }
    if cells.iter().any(|cell| cell.ty() == Type::Sparse) {
        return assemble(frame, &memory::try_collect(cells.iter().map(Array::to_dense))?, fill);
    }
    let mut cell_shape = Shape::from_slice(cells[0].shape());
    let mut padded = false;
    for cell in cells {
        if !cell.shape().iter().eq(&cell_shape) {
            widen(&mut cell_shape, cell.shape());
            padded = true;
        }
    }
    let fill = fill.filter(|_| padded);
    let ty = common_type(cells.iter().chain(fill))?;
    let shape = joined(frame, &cell_shape);
    with_type!(ty, T => {
        let (mut atoms, fill) = (memory::vec(memory::atom_count(&shape)?)?, fill_element::<T>(fill)?);
        for cell in cells {
            extend_padded(&mut atoms, &cell.values::<T>()?, cell.shape(), &cell_shape, &fill);
        }
        Ok(Array::new(&shape, atoms))
    })
}

/// The array whose `count` items are these arrays, which all have the type and shape of `first`.
pub fn stack<'a>(
    count: usize,
    first: &Array,
    items: impl Iterator<Item = &'a Array>,
) -> Result<Array> {
    let shape = joined(&[count], first.shape());
    with_type!(first.ty(), T => {
        let mut atoms = memory::vec(memory::atom_count(&shape)?)?;
        items.for_each(|item| atoms.extend_from_slice(item.data::<T>()));
        Ok(Array::new(&shape, atoms))
    })
}

fn assemble_atoms(frame: &[usize], cells: &[Array]) -> Option<Result<Array>> {
    let ty = cells[0].ty();
    let alike = cells.iter().all(|cell| cell.is_by_value() && cell.ty() == ty);
    alike.then(|| {
        with_type!(ty, T => Array::collect(frame, cells.iter().flat_map(Array::data::<T>).cloned()))
    })
}

/// Collects results one at a time. While they agree in shape, and in type or in being real, they go
/// straight into the final array; from the first that does not, they are kept apart and padded at the end.
pub struct Assembler {
    expected: usize,
    /// The leading results that agree, as items.
    alike: Option<Array>,
    /// Whether those were real numbers of several types.
    is_widened: bool,
    rest: Vec<Array>,
}

impl Assembler {
    /// `expected` is the number of results to make room for.
    pub fn new(expected: usize) -> Self {
        Self { expected, alike: None, is_widened: false, rest: Vec::new() }
    }

    #[inline(always)]
    pub fn push(&mut self, result: Array) -> Result<()> {
        let alike = self.alike.as_mut().filter(|_| self.rest.is_empty());
        match alike.zip(result.by_value()).and_then(|(alike, atom)| alike.push_in_room(atom)) {
            Some(()) => poll(),
            None => self.push_any(result),
        }
    }

    #[inline(never)]
    fn push_any(&mut self, result: Array) -> Result<()> {
        poll()?;
        if result.ty() == Type::Sparse {
            return self.push_any(result.to_dense()?);
        }
        let Some(alike) = &mut self.alike else {
            let alike =
                self.alike.insert(Array::fills(result.ty(), &joined(&[0], result.shape()))?);
            with_type!(result.ty(), T => alike.reserve::<T>(result.len().saturating_mul(self.expected))?);
            return alike.push_atoms_of(1, &result);
        };
        let fits = self.rest.is_empty() && alike.item_shape().iter().eq(result.shape());
        let is_real = |ty| matches!(ty, Type::Boolean | Type::Integer | Type::Float);
        if fits && alike.ty() == result.ty() {
            alike.push_atoms_of(1, &result)
        } else if fits && is_real(alike.ty()) && is_real(result.ty()) && !result.is_empty() {
            self.is_widened = true;
            if alike.ty() < result.ty() {
                *alike = alike.cast(result.ty())?;
            }
            alike.push_atoms_of(1, &result.cast(alike.ty())?)
        } else {
            memory::reserve(&mut self.rest, 1).map(|()| self.rest.push(result))
        }
    }

    /// Adds each item of an array as a result.
    pub fn push_items(&mut self, results: &Array) -> Result<()> {
        self.push_any(results.item(0))?;
        match &mut self.alike {
            Some(alike) if self.rest.is_empty() => {
                let others = results.items(1..results.tally()).cast(alike.ty())?;
                alike.push_atoms_of(others.tally(), &others)
            }
            _ => (1..results.tally()).try_for_each(|index| self.push_any(results.item(index))),
        }
    }

    /// Whether the results so far all have one type and shape.
    pub fn are_alike(&self) -> bool {
        self.rest.is_empty() && !self.is_widened
    }

    /// The number of results so far.
    pub fn count(&self) -> usize {
        self.alike.as_ref().map_or(0, Array::tally) + self.rest.len()
    }

    /// The results in a frame that has as many positions. With none, the frame alone.
    pub fn finish(self, frame: &[usize], fill: Fill) -> Result<Array> {
        let Some(alike) = self.alike else { return Array::fills(Type::Boolean, frame) };
        if self.rest.is_empty() {
            return alike.reshaped(&joined(frame, alike.item_shape()));
        }
        let mut cells = memory::vec(alike.tally() + self.rest.len())?;
        cells.extend((0..alike.tally()).map(|index| alike.item(index)).chain(self.rest));
        assemble(frame, &cells, fill)
    }
}
