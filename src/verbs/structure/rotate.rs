//! Reverse, rotate and shift: `|.`.

use super::moving_atoms::{FEW_ATOMS, Movement, ONE_CORE, with_fill};
use super::rectangle::{Rectangle, Run, Stack, stride};
use super::take::with_axes;
use crate::array::cells::Rank;
use crate::array::{Array, Collage, empty, joined, with_type};
use crate::error::{Result, ensure};
use crate::kernel::parallel::Sink;
use crate::limits::memory;
use std::ops::Range;

/// `|. y`
pub fn reverse(y: &Array) -> Result<Array> {
    if y.rank() == 1 && y.len() <= FEW_ATOMS {
        return with_type!(y.ty(), T => Array::collect(y.shape(), y.data::<T>().iter().rev().cloned()));
    }
    reverse_within(0, y)
}

/// Reverses the axis of `y` that follows the first `frame`, if it has one.
pub fn reverse_within(frame: usize, y: &Array) -> Result<Array> {
    let (shape, mut selection) = (y.shape(), Rectangle::default());
    if shape.get(frame).is_none_or(|&length| length < 2) {
        return Ok(y.clone());
    }
    if let [width @ 2..=FEW_ATOMS] = shape[frame..] {
        return ReversedRows { rows: y.len() / width, width }.perform(shape, [y, y]);
    }
    if let (0, width @ 2..=4) = (frame, y.item_len()) {
        return ReversedItems { items: y.tally(), width }.perform(shape, [y, y]);
    }
    selection.push_whole(shape, 0..frame);
    selection.push_reversed(shape[frame], stride(shape, frame));
    selection.push_whole(shape, frame + 1..shape.len());
    selection.read(y)
}

struct ReversedRows {
    rows: usize,
    width: usize,
}

impl Movement for ReversedRows {
    fn parts(&self) -> usize {
        self.rows
    }

    fn write<T: Clone>(
        &self,
        [atoms, _]: [&[T]; 2],
        rows: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        #[inline(always)]
        fn narrow<const N: usize, T: Clone>(atoms: &[T], out: &mut Sink<T>) {
            let reversed = |row: &[T; N]| std::array::from_fn(|at| row[N - 1 - at].clone());
            out.extend_rows::<N>(atoms.as_chunks().0.iter().map(reversed));
        }
        let atoms = &atoms[rows.start * self.width..rows.end * self.width];
        match self.width {
            2 => narrow::<2, T>(atoms, out),
            3 => narrow::<3, T>(atoms, out),
            4 => narrow::<4, T>(atoms, out),
            _ => {}
        }
        for row in atoms.chunks_exact(self.width).filter(|_| self.width > 4) {
            let (rest, eights) = row.as_rchunks::<8>();
            eights.iter().rev().for_each(|eight| out.extend(eight.iter().rev().cloned()));
            out.extend(rest.iter().rev().cloned());
        }
        Ok(())
    }
}

/// Items of two to four atoms, each of which moves as one block.
struct ReversedItems {
    items: usize,
    width: usize,
}

impl Movement for ReversedItems {
    fn parts(&self) -> usize {
        self.items
    }

    fn write<T: Clone>(
        &self,
        [atoms, _]: [&[T]; 2],
        items: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        let Self { items: count, width } = *self;
        let atoms = &atoms[(count - items.end) * width..(count - items.start) * width];
        match width {
            2 => out.extend_rows::<2>(atoms.as_chunks().0.iter().rev().cloned()),
            3 => out.extend_rows::<3>(atoms.as_chunks().0.iter().rev().cloned()),
            _ => out.extend_rows::<4>(atoms.as_chunks().0.iter().rev().cloned()),
        }
        Ok(())
    }
}

/// `x |. y`. Takes any frame.
pub fn rotate(x: &Array, y: &Array) -> Result<Array> {
    if let Some(amount) = x.as_integer()
        && (2..=ONE_CORE).contains(&y.len())
    {
        let first = first_after_rotation(amount, y.tally()) * y.item_len();
        let mut rotated = Collage::new(y.ty(), y.shape())?;
        rotated.add(y, first..y.len());
        rotated.add(y, 0..first);
        return Ok(rotated.finish());
    }
    if let Some(result) = moved_lists(x, y, None).or_else(|| moved_tables(x, y, None)) {
        return result;
    }
    if let [_, .., axes] = *x.shape()
        && axes <= y.rank()
        && !x.is_empty()
        && y.len() > FEW_ATOMS
    {
        let amounts = x.values::<i64>()?;
        let rotations = amounts.chunks_exact(axes).map(|amounts| rotation(y.shape(), 0, amounts));
        let shape = joined(&x.shape()[..x.rank() - 1], y.shape());
        return Stack(memory::collect(rotations)?).perform(&shape, [y, y]);
    }
    for_each_list(x, y, &|x, y| rotate_within(0, x, y))
}

/// `x |.!.fill y`. An empty fill means the type's own. Takes any frame.
pub fn shift(x: &Array, y: &Array, fill: &Array) -> Result<Array> {
    ensure!(fill.is_atom() || fill.is_empty(), Length, "a fill is one atom, not {}", fill.len());
    if let Some(amount) = x.as_integer()
        && (1..=ONE_CORE).contains(&y.len())
        && !y.is_atom()
        && fill.is_atom()
    {
        if amount == 0 {
            return Ok(y.clone());
        }
        let (y, fill) = with_fill(y, Some(fill))?;
        let lost = amount.unsigned_abs().min(y.tally() as u64) as usize * y.item_len();
        let mut shifted = Collage::new(y.ty(), y.shape())?;
        add_moved(&mut shifted, &y, 0..y.len(), Step { lost, is_forward: amount < 0 }, Some(&fill));
        return Ok(shifted.finish());
    }
    if x.as_slice::<i64>().is_some_and(|amounts| amounts.iter().any(|&it| it != 0))
        && let Some(result) =
            moved_lists(x, y, Some(fill)).or_else(|| moved_tables(x, y, Some(fill)))
    {
        return result;
    }
    if let [_, .., axes] = *x.shape()
        && axes <= y.rank()
        && !x.is_empty()
        && y.len() > FEW_ATOMS
        && let Some(amounts) =
            x.as_slice::<i64>().filter(|amounts| amounts.iter().any(|&it| it != 0))
    {
        let (y, fill) = with_fill(y, Some(fill))?;
        let shifts = amounts.chunks_exact(axes).map(|amounts| shifted(y.shape(), amounts));
        let shape = joined(&x.shape()[..x.rank() - 1], y.shape());
        return Stack(memory::collect(shifts)?).perform(&shape, [&y, &fill]);
    }
    for_each_list(x, y, &|x, y| {
        let amounts = x.values::<i64>()?;
        if y.is_empty() || amounts.iter().all(|&amount| amount == 0) {
            return Ok(y.clone());
        }
        let (y, fill) = with_fill(y, Some(fill))?;
        shifted(y.shape(), &amounts).read_padded(&y, &fill)
    })
}

/// How far a list moves, and whether that is towards its end.
#[derive(Clone, Copy)]
struct Step {
    lost: usize,
    is_forward: bool,
}

impl Step {
    fn new(amount: i64, length: usize, fill: Option<&Array>) -> Self {
        match fill {
            None => Self { lost: first_after_rotation(amount, length), is_forward: false },
            Some(_) => Self {
                lost: length.min(memory::length(amount.unsigned_abs())),
                is_forward: amount < 0,
            },
        }
    }
}

/// Adds a run of atoms that is shifted, or with no fill rotated.
#[inline(always)]
fn add_moved(out: &mut Collage, y: &Array, run: Range<usize>, step: Step, fill: Option<&Array>) {
    let Range { start, end } = run;
    match fill {
        _ if step.lost == 0 => out.add(y, start..end),
        Some(fill) if step.is_forward => {
            out.pad(fill, step.lost);
            out.add(y, start..end - step.lost);
        }
        _ => {
            out.add(y, start + step.lost..end);
            match fill {
                Some(fill) => out.pad(fill, step.lost),
                None => out.add(y, start..start + step.lost),
            }
        }
    }
}

/// An array that one core can take, moved by each integer of a column.
fn moved_lists(x: &Array, y: &Array, fill: Option<&Array>) -> Option<Result<Array>> {
    let (amounts, frame) = (x.as_slice::<i64>()?, x.shape().strip_suffix(&[1])?);
    let fits = (1..=4 * ONE_CORE).contains(&amounts.len().saturating_mul(y.len()));
    (fits && !y.is_atom()).then(|| {
        let (y, atom) = &with_fill(y, fill)?;
        let (mut out, fill) =
            (Collage::new(y.ty(), &joined(frame, y.shape()))?, fill.and(Some(atom)));
        for &amount in amounts {
            let items = Step::new(amount, y.tally(), fill);
            add_moved(
                &mut out,
                y,
                0..y.len(),
                Step { lost: items.lost * y.item_len(), ..items },
                fill,
            );
        }
        Ok(out.finish())
    })
}

/// A table that one core can take, moved by each pair of integers, a row at a time.
fn moved_tables(x: &Array, y: &Array, fill: Option<&Array>) -> Option<Result<Array>> {
    let (pairs, &[rows, width]) = (x.as_slice::<i64>()?.as_chunks::<2>().0, y.shape()) else {
        return None;
    };
    let frame = x.shape().strip_suffix(&[2])?;
    (1..=4 * ONE_CORE).contains(&pairs.len().saturating_mul(y.len())).then(|| {
        let (y, atom) = &with_fill(y, fill)?;
        let (mut out, fill) =
            (Collage::new(y.ty(), &joined(frame, y.shape()))?, fill.and(Some(atom)));
        for &[up, left] in pairs {
            let (down, across) = (Step::new(up, rows, fill), Step::new(left, width, fill));
            let kept = if down.is_forward { 0..rows - down.lost } else { down.lost..rows };
            let wrapped = 0..if fill.is_none() { down.lost } else { 0 };
            let pad = |out: &mut Collage, is_here: bool| {
                fill.into_iter()
                    .filter(|_| is_here)
                    .for_each(|fill| out.pad(fill, down.lost * width))
            };
            pad(&mut out, down.is_forward);
            for rows in [kept, wrapped] {
                rows.for_each(|row| {
                    add_moved(&mut out, y, row * width..(row + 1) * width, across, fill)
                });
            }
            pad(&mut out, !down.is_forward);
        }
        Ok(out.finish())
    })
}

fn shifted(shape: &[usize], amounts: &[i64]) -> Rectangle<'static> {
    moved(shape, 0, amounts, |amount, length| {
        let lost = length.min(memory::length(amount.unsigned_abs()));
        match amount < 0 {
            true => [Run::fills(lost), Run::new(0, length - lost)],
            false => [Run::new(lost, length - lost), Run::fills(lost)],
        }
    })
}

/// Applies a verb to each list of `x`, giving it a `y` that has an axis for each amount.
fn for_each_list(
    x: &Array,
    y: &Array,
    verb: &dyn Fn(&Array, &Array) -> Result<Array>,
) -> Result<Array> {
    if x.rank() > 1 {
        return empty::monad(x, Rank(1), None, &mut |x| for_each_list(&x, y, verb));
    }
    let result = verb(x, &with_axes(x.len(), y)?)?;
    Ok(if y.is_atom() && x.len() == 1 { result.item(0) } else { result })
}

/// Rotates along the axes of `y` that follow the first `frame`.
pub fn rotate_within(frame: usize, x: &Array, y: &Array) -> Result<Array> {
    rotation(y.shape(), frame, &x.values()?).read(y)
}

#[inline]
fn rotation(shape: &[usize], frame: usize, amounts: &[i64]) -> Rectangle<'static> {
    moved(shape, frame, amounts, |amount, length| {
        let first = first_after_rotation(amount, length.max(1));
        [Run::new(first, length - first), Run::new(0, first)]
    })
}

/// The position that a rotation brings to the front. Most are short, and need no division.
#[inline]
pub fn first_after_rotation(amount: i64, length: usize) -> usize {
    let near = memory::place(if amount < 0 { amount + length as i64 } else { amount });
    if near < length { near } else { amount.rem_euclid(length as i64) as usize }
}

#[inline]
fn moved(
    shape: &[usize],
    frame: usize,
    amounts: &[i64],
    runs: impl Fn(i64, usize) -> [Run; 2],
) -> Rectangle<'static> {
    let mut selection = Rectangle::default();
    selection.push_whole(shape, 0..frame);
    for (axis, &amount) in (frame..).zip(amounts) {
        selection.push_runs(runs(amount, shape[axis]), stride(shape, axis));
    }
    selection.push_whole(shape, frame + amounts.len()..shape.len());
    selection
}
