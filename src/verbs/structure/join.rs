//! Verbs that join arrays end to end: append, stitch, laminate, link and raze.
//!
//! Two arguments whose items agree are interleaved, all cells in one pass. Anything that needs
//! padding, and any number of arguments, goes through [`join`].

use super::moving_atoms::{FEW_ATOMS, Movement, ONE_CORE, with_fill, write_slice};
use super::shape::{checked_length, itemize, ravel};
use crate::array::assembly::{Fill, common_type, extend_padded, widen};
use crate::array::cells::Rank;
use crate::array::{Array, Collage, Element, Shape, Type, empty, joined, product, with_type};
use crate::error::{Result, ensure};
use crate::kernel::parallel::Sink;
use crate::kernel::transpose::{NARROW, write_narrow_rows};
use crate::limits::memory;
use std::ops::Range;

/// `x , y`
#[inline]
pub fn append(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    #[inline(never)]
    fn pair<T: Element + Copy>(both: [T; 2]) -> Result<Array> {
        Ok(Array::tabulated(&[2], 2, |at| both[at]))
    }
    match ((x.as_integer(), y.as_integer()), (x.as_atom::<f64>(), y.as_atom())) {
        ((Some(a), Some(b)), _) if x.ty().max(y.ty()) == Type::Integer => pair([a, b]),
        (_, (Some(a), Some(b))) => pair([a, b]),
        _ => append_lists(x, y, fill),
    }
}

#[inline(never)]
fn append_lists(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    if x.ty() == y.ty() && x.rank() <= 1 && y.rank() <= 1 && x.len() + y.len() <= ONE_CORE {
        return Array::spliced(&[x.len() + y.len()], x, y);
    }
    // The constants 0 and 1 are booleans.
    match (x.as_atom::<bool>(), y.as_atom::<bool>()) {
        (Some(bit), _) if y.ty() == Type::Integer => {
            append_lists(&Array::atom(i64::from(bit)), y, fill)
        }
        (_, Some(bit)) if x.ty() == Type::Integer => {
            append_lists(x, &Array::atom(i64::from(bit)), fill)
        }
        _ => append_unlike(x, y, fill),
    }
}

/// `x , y` for tables, different types, or many atoms.
#[inline(never)]
fn append_unlike(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    if let ([0], [(1..)], None) | ([(1..)], [0], None) = (x.shape(), y.shape(), fill) {
        return Ok(if x.is_empty() { y } else { x }.clone());
    }
    if x.len() + y.len() <= ONE_CORE
        && let Some(items) = items_to_add(x, y)
    {
        let shape = joined(&[checked_length(x.tally() + items)?], x.item_shape());
        if x.ty() == y.ty() {
            return Array::spliced(&shape, x, y);
        }
        let ty = common_type([x, y])?;
        return Array::spliced(&shape, &x.cast(ty)?, &y.cast(ty)?);
    }
    append_cells(x, y, false, false).unwrap_or_else(|| join(&[x.clone(), y.clone()], fill))
}

/// How many items `y` is, if it is one or several like those of `x`.
#[inline(always)]
fn items_to_add(x: &Array, y: &Array) -> Option<usize> {
    if x.item_shape().iter().eq(y.shape()) {
        return Some(1);
    }
    (!y.is_atom() && x.item_shape().iter().eq(y.item_shape())).then(|| y.tally())
}

/// `x , y`, left in `x`, at the amortised cost of `y` if `x` is not shared.
/// A failure leaves `x` as it was.
#[inline]
pub fn append_in_place(x: &mut Array, y: &Array) -> Result<()> {
    let extends = !x.is_atom() && !x.is_empty() && x.is_unique();
    match items_to_add(x, y).filter(|_| extends) {
        Some(items) if x.ty().common(y.ty()) == Some(x.ty()) => match x.ty() == y.ty() {
            true => x.push_atoms_of(items, y),
            false => x.push_atoms_of(items, &y.cast(x.ty())?),
        },
        Some(0) => Ok(()),
        _ => append(x, y, None).map(|appended| *x = appended),
    }
}

/// `x , y`, at the amortised cost of `x` if `y` is not shared: the result is a view with spare
/// items before it, which the next `x` overwrites.
pub fn prepend(x: &Array, mut y: Array) -> Result<Array> {
    const FIRST_SPARE: usize = 4;
    let extends = y.tally() >= 8 * FIRST_SPARE && !y.is_empty() && y.is_unique();
    let same_type = x.ty().common(y.ty()) == Some(y.ty());
    let Some(items) = items_to_add(&y, x).filter(|_| extends && same_type) else {
        return append(x, &y, None);
    };
    let x = x.cast(y.ty())?;
    if with_type!(y.ty(), T => y.push_items_before(items, x.data::<T>())) {
        return Ok(y);
    }
    // An array that is joined to only once should not pay for much room.
    let spare = if y.bytes_before().is_some() { y.tally() / 8 } else { FIRST_SPARE };
    let room = Array::fills(y.ty(), &joined(&[spare], y.item_shape()))?;
    let owner = append(&append(&room, &x, None)?, &y, None)?;
    Ok(owner.items(spare..owner.tally()))
}

/// `x ,. y`
pub fn stitch(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    let (left, right) = (x.tally(), y.tally());
    if x.rank() == 1 && x.shape() == y.shape() && x.ty() == y.ty() && left <= FEW_ATOMS {
        return Interleave { cells: left, sides: [Side { given: 1, len: 1, step: 1 }; 2] }
            .perform(&[left, 2], [x, y]);
    }
    if let Some(table) = stitch_small(x, y) {
        return table;
    }
    let agree = x.is_atom() || y.is_atom() || left == right;
    ensure!(agree, Length, "the arguments have {left} and {right} items");
    append_cells(x, y, !x.is_atom(), !y.is_atom()).unwrap_or_else(|| {
        empty::dyad((x, Rank(-1)), (y, Rank(-1)), fill, &mut |x, y| append(&x, &y, fill))
    })
}

/// `x ,. y` for a small table and another, a list or an atom.
fn stitch_small(x: &Array, y: &Array) -> Option<Result<Array>> {
    let table = if x.rank() == 2 { x } else { y };
    let &[rows @ 1..=16, (1..)] = table.shape() else { return None };
    // How many atoms a side has in each row, and how far apart its rows are.
    let side = |own: &Array| match *own.shape() {
        [] => Some((1, 0)),
        [items] | [items, (1..)] if items == rows => Some((own.item_len(), own.item_len())),
        _ => None,
    };
    let ((left, x_step), (right, y_step)) = (side(x)?, side(y)?);
    Some(common_type([x, y]).and_then(|ty| {
        let (x, y) = (x.cast(ty)?, y.cast(ty)?);
        let mut both = Collage::new(ty, &[rows, left + right])?;
        for row in 0..rows {
            both.add(&x, row * x_step..row * x_step + left);
            both.add(&y, row * y_step..row * y_step + right);
        }
        Ok(both.finish())
    }))
}

/// `x ,: y`
pub fn laminate(x: &Array, y: &Array, fill: Fill) -> Result<Array> {
    if x.is_atom() && y.is_atom() {
        return append(x, y, fill)?.reshaped(&[2, 1]);
    }
    if x.shape() == y.shape() && x.ty() == y.ty() {
        let (shape, len) = (joined(&[2], x.shape()), 2 * x.len());
        return if len <= ONE_CORE {
            Array::spliced(&shape, x, y)
        } else {
            Concatenate { len }.perform(&shape, [x, y])
        };
    }
    let item = |y: &Array| if y.is_atom() { Ok(y.clone()) } else { itemize(y) };
    append(&item(x)?, &item(y)?, fill)
}

/// `x ; y`
pub fn link(x: &Array, y: &Array) -> Result<Array> {
    let first = x.clone().compacted();
    match y.as_slice::<Array>() {
        None | Some([]) => {
            let mut both = [Some(first), Some(y.clone().compacted())];
            Ok(Array::tabulated(&[2], 2, |at| both[at].take().expect("each is written once")))
        }
        Some(rest) if y.rank() <= 1 => {
            let mut first = Some(first);
            let at = |at: usize| first.take().unwrap_or_else(|| rest[at - 1].clone());
            match rest.len() + 1 {
                count @ ..=LONG => Ok(Array::tabulated(&[count], count, at)),
                count => Array::collect(&[count], (0..count).map(at)),
            }
        }
        Some(_) => append(&Array::atom(first), y, None),
    }
}

/// `; y`
pub fn raze(y: &Array, fill: Fill) -> Result<Array> {
    match y.as_slice::<Array>() {
        _ if y.is_empty() => Ok(Array::empty_list(Type::Boolean)),
        None => ravel(y),
        Some([only]) if !only.is_atom() => Ok(only.clone()),
        Some(contents) => raze_lists(contents).unwrap_or_else(|| join(contents, fill)),
    }
}

/// The usual raze, of atoms and lists, not all empty.
fn raze_lists(contents: &[Array]) -> Option<Result<Array>> {
    let (mut ty, mut len) = (contents[0].ty(), 0usize);
    for list in contents {
        if list.rank() > 1 {
            return None;
        }
        if list.ty() != ty && !list.is_empty() {
            ty = if len == 0 { list.ty() } else { ty.common(list.ty())? };
        }
        len = len.saturating_add(list.len());
    }
    (len > 0).then(|| {
        let mut all = Collage::new(ty, &[len])?;
        for list in contents {
            match list.ty() == ty {
                true => all.add_all(list),
                false if list.is_empty() => {}
                false => match list.cast(ty) {
                    Ok(converted) => all.add_all(&converted),
                    Err(error) => return Err(all.abandon(error)),
                },
            }
        }
        Ok(all.finish())
    })
}

/// `,/` on the cells of `y` under `frame` axes, where that only changes the shape.
pub fn join_items(y: &Array, frame: usize) -> Option<Result<Array>> {
    let (outer, cell) = y.shape().split_at_checked(frame)?;
    match *cell {
        [items] if items > 1 => Some(Ok(y.clone())),
        [items, length, ref rest @ ..] if items > 0 => Some(
            checked_length(items.saturating_mul(length))
                .and_then(|length| y.reshaped(&joined(&joined(outer, &[length]), rest))),
        ),
        _ => None,
    }
}

/// The number of items that an argument of this shape adds to a result of this rank.
#[inline]
fn items_added(shape: &[usize], rank: usize) -> usize {
    if shape.len() == rank { shape[0] } else { 1 }
}

/// The shape of arrays of these shapes joined. An atom fits any item.
fn joined_shape<'a>(shapes: impl Iterator<Item = &'a [usize]> + Clone) -> Result<Shape> {
    let rank = shapes.clone().map(<[usize]>::len).fold(1, usize::max);
    let (mut common, mut items) = (Shape::from_elem(0, rank), 0usize);
    for shape in shapes {
        items = items.saturating_add(items_added(shape, rank));
        if !shape.is_empty() {
            widen(&mut common, shape);
        }
    }
    common[0] = checked_length(items)?;
    Ok(common)
}

/// Some arrays end to end, padded to a common item.
fn join(parts: &[Array], fill: Fill) -> Result<Array> {
    let shape = joined_shape(parts.iter().map(Array::shape))?;
    let (len, item_len) = (memory::atom_count(&shape)?, product(&shape[1..]));
    let given = parts.iter().map(|part| if part.is_atom() { item_len } else { part.len() });
    let fill = fill.filter(|_| given.sum::<usize>() < len);
    let ty = common_type(parts.iter().chain(fill))?;
    let fill = with_fill(&Array::empty_list(ty), fill)?.1.cast(ty)?;
    with_type!(ty, T => {
        let (mut atoms, mut target) = (memory::vec::<T>(len)?, shape.clone());
        for part in parts {
            let values = part.values::<T>()?;
            target[0] = items_added(part.shape(), shape.len());
            let padding = if part.is_atom() { &values[0] } else { &fill.data()[0] };
            let own = if part.is_atom() { &[] } else { &values[..] };
            extend_padded(&mut atoms, own, part.shape(), &target, padding);
        }
        Ok(Array::new(&shape, atoms))
    })
}

/// Appends each cell of `y` to that of `x`, where a framed argument has one axis of cells.
/// None if they need padding.
pub fn append_cells(x: &Array, y: &Array, x_framed: bool, y_framed: bool) -> Option<Result<Array>> {
    let frame = if x_framed { &x.shape()[..1] } else { &y.shape()[..usize::from(y_framed)] };
    let cells = [&x.shape()[usize::from(x_framed)..], &y.shape()[usize::from(y_framed)..]];
    let cell = match joined_shape(cells.into_iter()) {
        Ok(cell) => cell,
        Err(error) => return Some(Err(error)),
    };
    let (shape, item_len) = (joined(frame, &cell), product(&cell[1..]));
    let side = |own: &[usize], framed: bool| {
        let (given, len) = (product(own), item_len.saturating_mul(items_added(own, cell.len())));
        let step = if framed { given } else { 0 };
        (own.is_empty() || given == len || frame == [0]).then_some(Side { given, len, step })
    };
    let sides = [side(cells[0], x_framed)?, side(cells[1], y_framed)?];
    Some(common_type([x, y]).and_then(|ty| {
        let sources = [&x.cast(ty)?, &y.cast(ty)?];
        match frame {
            [] | [1] if sides.iter().all(|side| side.given == side.len) => {
                Concatenate { len: x.len() + y.len() }.perform(&shape, sources)
            }
            _ => Interleave { cells: product(frame), sides }.perform(&shape, sources),
        }
    }))
}

struct Concatenate {
    len: usize,
}

impl Movement for Concatenate {
    fn parts(&self) -> usize {
        self.len
    }

    fn write<T: Clone>(
        &self,
        [x, y]: [&[T]; 2],
        at: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        let split = x.len();
        write_slice(&x[at.start.min(split)..at.end.min(split)], out);
        write_slice(&y[at.start.saturating_sub(split)..at.end.saturating_sub(split)], out);
        Ok(())
    }
}

/// What one argument adds to each cell: `len` atoms from `given`, which is as many or one.
#[derive(Clone, Copy)]
struct Side {
    given: usize,
    len: usize,
    step: usize,
}

impl Side {
    /// The atoms from one place of a cell on, and the step to the same place of the next cell.
    #[inline(always)]
    fn column<T>(self, atoms: &[T], cell: usize, place: usize) -> (&[T], usize) {
        (&atoms[cell * self.step + place.min(self.given - 1)..], self.step)
    }

    #[inline(always)]
    fn write<T: Clone>(self, atoms: &[T], cell: usize, out: &mut Sink<T>) {
        if self.given == self.len {
            out.extend_from_start(&atoms[cell * self.step..], self.len);
        } else {
            out.repeat(&atoms[cell * self.step], self.len);
        }
    }
}

struct Interleave {
    cells: usize,
    sides: [Side; 2],
}

impl Movement for Interleave {
    fn parts(&self) -> usize {
        self.cells
    }

    fn write<T: Clone>(
        &self,
        [x, y]: [&[T]; 2],
        cells: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        let [left, right] = self.sides;
        if [left.len, left.step, right.len, right.step] == [1; 4] {
            out.extend_pairs(&x[cells.clone()], &y[cells]);
            return Ok(());
        }
        if left.len + right.len <= NARROW && cells.len() >= 8 {
            let mut columns = [(x, 0); NARROW];
            for (place, column) in columns[..left.len + right.len].iter_mut().enumerate() {
                *column = match place.checked_sub(left.len) {
                    None => left.column(x, cells.start, place),
                    Some(place) => right.column(y, cells.start, place),
                };
            }
            write_narrow_rows(&columns[..left.len + right.len], cells.len(), out);
            return Ok(());
        }
        for cell in cells {
            left.write(x, cell, out);
            right.write(y, cell, out);
        }
        Ok(())
    }
}

/// An argument with more atoms than this is worth growing in place.
pub const LONG: usize = 32;

/// `x , y`, in the longer argument if nothing else holds it, as in `(, u)^:n` or `a , b , c`.
pub fn append_owned(mut x: Array, y: Array, fill: Fill) -> Result<Array> {
    match fill {
        None if y.len() > LONG.max(x.len()) && y.is_unique() => prepend(&x, y),
        None if x.len() > LONG && x.is_unique() => append_in_place(&mut x, &y).map(|()| x),
        _ => append(&x, &y, fill),
    }
}

/// `x ; y`, in a long list of boxes y if nothing else holds it.
pub fn link_owned(x: Array, y: Array, _: Fill) -> Result<Array> {
    if y.len() > LONG && y.rank() == 1 && y.ty() == Type::Boxed {
        return prepend(&x.boxed(), y);
    }
    link(&x, &y)
}
