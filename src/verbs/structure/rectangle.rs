//! A rectangular choice of an array's atoms: one mechanism for take, drop, reverse, rotate,
//! transpose, windows, from and amend.
//!
//! Each axis of a selection is a list of offsets, and an atom's place is the sum of one offset
//! from each. Axes that continue one another in memory are merged. Then reading chooses:
//!
//! - a view, if what is left is one contiguous run;
//! - a table of offsets for the last axes, if they are short and repeated often;
//! - a blocked transpose, if the last two axes run across the source's rows;
//! - otherwise a loop for each axis, the last of which copies, reverses or gathers.

use super::moving_atoms::{Movement, write_slice};
use crate::array::{Array, Shape, product};
use crate::error::Result;
use crate::kernel::parallel::Sink;
use crate::kernel::transpose::transpose;
use crate::kernel::vector::vectorized;
use crate::limits::memory;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::ops::Range;

/// Last axes with no more atoms than this are read through a table of offsets.
const SHORT: usize = 10;
/// Rows of this many neighbouring atoms are quicker copied whole.
const BLOCK_ROW: usize = 4;
/// Tables, blocks and vectors pay from this many atoms on.
const MANY: usize = 64;

/// Consecutive positions along an axis.
#[derive(Clone, Copy)]
pub struct Run {
    /// None for a run of fills.
    first: Option<usize>,
    len: usize,
}

impl Run {
    const NONE: Self = Self::fills(0);

    pub const fn new(first: usize, len: usize) -> Self {
        Self { first: Some(first), len }
    }

    pub const fn fills(len: usize) -> Self {
        Self { first: None, len }
    }
}

/// The offsets along one axis. A step backwards is a number that wraps around.
enum Axis<'a> {
    Runs { runs: [Run; 2], step: usize },
    Listed { indices: Cow<'a, [i64]>, step: usize },
}

#[inline(always)]
fn advanced(offset: usize, count: usize, step: usize) -> usize {
    offset.wrapping_add(count.wrapping_mul(step))
}

impl Axis<'_> {
    fn len(&self) -> usize {
        match self {
            Axis::Runs { runs, .. } => runs[0].len.wrapping_add(runs[1].len),
            Axis::Listed { indices, .. } => indices.len(),
        }
    }

    fn step(&self) -> usize {
        let (Axis::Runs { step, .. } | Axis::Listed { step, .. }) = self;
        *step
    }

    /// The step, if the axis is one run from the origin.
    fn regular_step(&self) -> Option<usize> {
        matches!(self, Axis::Runs { runs: [Run { first: Some(0), .. }, Run { len: 0, .. }], .. })
            .then(|| self.step())
    }

    /// None stands for a fill.
    #[inline(always)]
    fn offset(&self, position: usize) -> Option<usize> {
        match self {
            Axis::Listed { indices, step } => Some(indices[position] as usize * step),
            Axis::Runs { runs: [run, _], step } if position < run.len => {
                Some(advanced(run.first?, position, *step))
            }
            Axis::Runs { runs: [before, run], step } => {
                Some(advanced(run.first?, position - before.len, *step))
            }
        }
    }
}

/// Built an axis at a time, from the first. Offsets may wrap if the selection is empty.
#[derive(Default)]
pub struct Rectangle<'a> {
    pub shape: Shape,
    origin: usize,
    axes: SmallVec<[Axis<'a>; 4]>,
}

/// The distance, in atoms, between neighbours along an axis of an array.
#[inline]
pub fn stride(shape: &[usize], axis: usize) -> usize {
    product(&shape[axis + 1..])
}

impl<'a> Rectangle<'a> {
    /// Fixes one position of an axis, which the result then lacks.
    #[inline]
    pub fn fix(&mut self, index: usize, stride: usize) {
        self.origin = advanced(self.origin, index, stride);
    }

    /// Adds an axis of `len` positions, `stride` apart.
    #[inline]
    pub fn push_regular(&mut self, len: usize, stride: usize) {
        self.shape.push(len);
        if len == 1 {
            return;
        }
        if let Some(Axis::Runs { runs, step }) = self.axes.last_mut()
            && *step == len.wrapping_mul(stride)
        {
            runs.iter_mut().for_each(|run| run.len = run.len.wrapping_mul(len));
            *step = stride;
        } else {
            self.axes.push(Axis::Runs { runs: [Run::new(0, len), Run::NONE], step: stride });
        }
    }

    pub fn push_reversed(&mut self, len: usize, stride: usize) {
        self.fix(len.saturating_sub(1), stride);
        self.push_regular(len, stride.wrapping_neg());
    }

    /// Adds an axis made of two runs.
    #[inline]
    pub fn push_runs(&mut self, runs: [Run; 2], stride: usize) {
        if let [Run { first: Some(first), len }, Run { len: 0, .. }]
        | [Run { len: 0, .. }, Run { first: Some(first), len }] = runs
        {
            self.fix(first, stride);
            return self.push_regular(len, stride);
        }
        self.shape.push(runs[0].len.saturating_add(runs[1].len));
        let scale = |run: Run| Run { first: run.first.map(|at| at.wrapping_mul(stride)), ..run };
        self.axes.push(Axis::Runs { runs: runs.map(scale), step: stride });
    }

    /// Adds the axes of an array of indices, which are in bounds and not negative.
    pub fn push_listed(&mut self, shape: &[usize], indices: Cow<'a, [i64]>, stride: usize) {
        shape.iter().for_each(|&length| self.shape.push(length));
        match *indices {
            [index] => self.fix(index as usize, stride),
            _ => self.axes.push(Axis::Listed { indices, step: stride }),
        }
    }

    /// Adds these axes of an array, whole.
    #[inline]
    pub fn push_whole(&mut self, shape: &[usize], axes: Range<usize>) {
        axes.for_each(|axis| self.push_regular(shape[axis], stride(shape, axis)));
    }

    /// The selected atoms of `y`, for a selection without fills.
    pub fn read(&self, y: &Array) -> Result<Array> {
        self.read_padded(y, y)
    }

    /// The selected atoms of `y`. The fill is an atom of the same type.
    pub fn read_padded(&self, y: &Array, fill: &Array) -> Result<Array> {
        if memory::atom_count(&self.shape)? == 0 {
            return Array::fills(y.ty(), &self.shape);
        }
        match &self.axes[..] {
            _ if y.is_empty() => fill.repeated(&self.shape),
            [] => Ok(y.view(self.origin, &self.shape)),
            [axis] if axis.regular_step() == Some(1) => Ok(y.view(self.origin, &self.shape)),
            _ => self.perform(&self.shape, [y, fill]),
        }
    }

    /// Overwrites the selected atoms, of which there are some, with `values` over and over.
    pub fn overwrite<T: Clone>(&self, target: &mut [T], values: &[T]) {
        Overwriter { target, values, next: 0 }.write(&self.axes, self.origin);
    }
}

impl Movement for Rectangle<'_> {
    fn parts(&self) -> usize {
        self.axes[0].len()
    }

    fn write<T: Clone>(
        &self,
        [atoms, fill]: [&[T]; 2],
        parts: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        let mut table = Vec::new();
        let looped = tabulate_short_axes(&self.axes, &mut table);
        Reader { atoms, fill: &fill[0], table: &table }.read(looped, self.origin, parts, out);
        Ok(())
    }
}

/// Selections of one shape as the items of one result. Each has more than one atom.
pub struct Stack<'a>(pub Vec<Rectangle<'a>>);

impl Movement for Stack<'_> {
    fn parts(&self) -> usize {
        self.0.len()
    }

    fn write<T: Clone + 'static>(
        &self,
        from: [&[T]; 2],
        items: Range<usize>,
        out: &mut Sink<T>,
    ) -> Result<()> {
        self.0[items].iter().try_for_each(|item| item.write(from, 0..item.parts(), out))
    }
}

/// In a table of offsets, one that is out of bounds from any origin, and so stands for a fill.
const FILL: usize = 1 << (usize::BITS - 2);

/// Turns short last axes into a table of offsets, and gives the other axes.
#[inline]
fn tabulate_short_axes<'s, 'a>(axes: &'s [Axis<'a>], table: &mut Vec<usize>) -> &'s [Axis<'a>] {
    let mut looped = axes;
    if let [_, Axis::Runs { runs: [Run { len: BLOCK_ROW.., .. }, Run { len: 0, .. }], step: 1 }] =
        axes
    {
        return axes;
    }
    while let [outer @ .., last] = looped
        && last.len() * table.len().max(1) <= SHORT
        && atom_count(axes) >= MANY
    {
        let inner = if table.is_empty() { &[0] } else { &table[..] };
        (*table, looped) = (outer_sum(last, last.len(), inner), outer);
    }
    looped
}

/// Each offset of `inner` added to each of the first `len` of an axis.
#[inline(never)]
fn outer_sum(axis: &Axis, len: usize, inner: &[usize]) -> Vec<usize> {
    let mut sums = Vec::with_capacity(len * inner.len());
    for position in 0..len {
        sums.extend(inner.iter().map(|&at| match axis.offset(position) {
            Some(start) if at != FILL => start.wrapping_add(at),
            _ => FILL,
        }));
    }
    sums
}

fn atom_count(axes: &[Axis]) -> usize {
    axes.iter().map(Axis::len).product()
}

struct Reader<'a, T> {
    atoms: &'a [T],
    fill: &'a T,
    table: &'a [usize],
}

impl<T: Clone> Reader<'_, T> {
    /// Reads some positions of the first axis, and all of the others.
    fn read(&self, axes: &[Axis], origin: usize, positions: Range<usize>, out: &mut Sink<T>) {
        match axes {
            [last] if self.table.is_empty() => self.read_last(last, origin, positions, out),
            [last] => self.read_through_table(last, origin, positions, out),
            [rows, Axis::Runs { runs, step: 1 }] if self.table.is_empty() => {
                self.read_rows(rows, *runs, origin, positions, out);
            }
            [across, down]
                if across.regular_step() == Some(1)
                    && down.regular_step().is_some_and(|step| step as isize > SHORT as isize)
                    && self.table.is_empty()
                    && positions.len() * down.len() >= MANY =>
            {
                let table = &self.atoms[origin + positions.start..];
                transpose(table, (down.len(), positions.len()), down.step(), out);
            }
            [first, rest @ ..] => {
                for position in positions {
                    match first.offset(position) {
                        Some(at) => self.read(rest, origin.wrapping_add(at), 0..rest[0].len(), out),
                        None => {
                            let count = atom_count(rest) * self.table.len().max(1);
                            out.repeat(self.fill, count);
                        }
                    }
                }
            }
            [] => unreachable!("a selection without axes is read as a view"),
        }
    }

    #[inline(never)]
    fn read_through_table(
        &self,
        axis: &Axis,
        origin: usize,
        positions: Range<usize>,
        out: &mut Sink<T>,
    ) {
        let Self { atoms, fill, table } = *self;
        let mut read = |start: usize, table: &[usize]| {
            let atom = |&at: &usize| atoms.get(start.wrapping_add(at)).unwrap_or(fill);
            out.extend(table.iter().map(atom).cloned());
        };
        if let Some(step) = axis.regular_step().filter(|_| positions.len() >= 4 * MANY) {
            // One table for many positions makes the inner loop a long one.
            let long = outer_sum(axis, MANY, table);
            for first in positions.clone().step_by(MANY) {
                let count = MANY.min(positions.end - first);
                read(advanced(origin, first, step), &long[..count * table.len()]);
            }
            return;
        }
        for position in positions {
            match axis.offset(position) {
                Some(at) => read(origin.wrapping_add(at), table),
                None => read(0, &[FILL; SHORT][..table.len()]),
            }
        }
    }

    /// Reads rows that are each one or two runs of neighbouring atoms.
    #[inline(never)]
    fn read_rows(
        &self,
        axis: &Axis,
        runs: [Run; 2],
        origin: usize,
        positions: Range<usize>,
        out: &mut Sink<T>,
    ) {
        if let (Some(step), [Run { first: Some(first), len }, Run { len: 0, .. }]) =
            (axis.regular_step(), runs)
        {
            let (atoms, start) = (self.atoms, origin.wrapping_add(first));
            return positions
                .for_each(|row| out.extend_from_start(&atoms[advanced(start, row, step)..], len));
        }
        for position in positions {
            let row = axis.offset(position).map(|at| origin.wrapping_add(at));
            for Run { first, len } in runs {
                match row.zip(first) {
                    _ if len == 0 => {}
                    Some((row, at)) => {
                        out.extend_from_start(&self.atoms[row.wrapping_add(at)..], len)
                    }
                    None => out.repeat(self.fill, len),
                }
            }
        }
    }

    #[inline(never)]
    fn read_last(&self, axis: &Axis, origin: usize, positions: Range<usize>, out: &mut Sink<T>) {
        match axis {
            Axis::Listed { indices, step } => {
                let (atoms, step) = (&self.atoms[origin..], *step);
                out.extend(indices[positions].iter().map(|&at| atoms[at as usize * step].clone()));
            }
            Axis::Runs { runs, step } => {
                let (mut skipped, mut wanted) = (positions.start, positions.len());
                for run in runs {
                    let len = run.len.saturating_sub(skipped).min(wanted);
                    match run.first {
                        _ if len == 0 => {}
                        Some(first) => {
                            let start = advanced(origin.wrapping_add(first), skipped, *step);
                            self.read_run(start, len, *step, out);
                        }
                        None => out.repeat(self.fill, len),
                    }
                    (skipped, wanted) = (skipped.saturating_sub(run.len), wanted - len);
                }
            }
        }
    }

    #[inline(always)]
    fn read_run(&self, start: usize, len: usize, step: usize, out: &mut Sink<T>) {
        let atoms = self.atoms;
        match step as isize {
            0 => out.repeat(&atoms[start], len),
            1 => write_slice(&atoms[start..][..len], out),
            -1 if const { size_of::<T>() == 1 } && len >= MANY => {
                vectorized!(out.extend(atoms[start + 1 - len..=start].iter().rev().cloned()));
            }
            -1 => out.extend(atoms[start + 1 - len..=start].iter().rev().cloned()),
            _ => out.extend((0..len).map(|at| atoms[advanced(start, at, step)].clone())),
        }
    }
}

struct Overwriter<'a, T> {
    target: &'a mut [T],
    values: &'a [T],
    next: usize,
}

impl<T: Clone> Overwriter<'_, T> {
    fn write(&mut self, axes: &[Axis], origin: usize) {
        match axes {
            [] => self.write_run(origin, 1),
            [last] if last.regular_step() == Some(1) => self.write_run(origin, last.len()),
            [Axis::Listed { indices, step }] => {
                self.write_each(indices.iter().map(|&index| origin + index as usize * step));
            }
            [last] => {
                let offsets = (0..last.len()).filter_map(|position| last.offset(position));
                self.write_each(offsets.map(|at| origin.wrapping_add(at)));
            }
            [first, rest @ ..] => {
                for at in (0..first.len()).filter_map(|position| first.offset(position)) {
                    self.write(rest, origin.wrapping_add(at));
                }
            }
        }
    }

    #[inline(always)]
    fn write_each(&mut self, offsets: impl Iterator<Item = usize>) {
        let (target, values, mut next) = (&mut *self.target, self.values, self.next);
        if let [value] = values {
            return offsets.for_each(|at| target[at] = value.clone());
        }
        for at in offsets {
            target[at] = values[next].clone();
            next = if next + 1 == values.len() { 0 } else { next + 1 };
        }
        self.next = next;
    }

    fn write_run(&mut self, start: usize, len: usize) {
        match self.values {
            [value] => self.target[start..][..len].fill(value.clone()),
            values if self.next + len <= values.len() => {
                self.target[start..][..len].clone_from_slice(&values[self.next..][..len]);
                self.next = if self.next + len == values.len() { 0 } else { self.next + len };
            }
            _ => self.write_each(start..start + len),
        }
    }
}
