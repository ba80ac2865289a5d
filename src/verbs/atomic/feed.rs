//! Feeds the arguments of an atomic verb to a vector loop.
//!
//! An argument that lies in memory as the loop needs it is passed as it is. One that is of a
//! narrower type, or is repeated in short runs, is first written out a block at a time, in the
//! cache. A result that replaces an argument also passes through a block, so that the argument
//! is still there if the loop raises its flag. Large results are shared among the cores. A small
//! one is a single block in a new array, which costs less than any of that planning.

use super::pair::{Pair, Spread};
use crate::array::{Array, Element, Type, product};
use crate::error::Result;
use crate::kernel::integers::to_float;
use crate::kernel::lanes::{Loop, Operand};
use crate::kernel::parallel;
use crate::kernel::sink::{Scratch, Sink};
use crate::kernel::vector::vectorized;
use crate::number::{Complex, no_value};
use std::convert::identity;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// A repeated run at least this long is worth a call of the loop for itself.
const LONG_RUN: usize = 128;

/// The most atoms in a small result.
pub const SMALL: usize = 128;

/// What a loop costs, as the bytes of arguments that make it worth waking another core.
#[derive(Clone, Copy)]
pub enum Cost {
    Light = 1 << 19,
    Heavy = 1 << 17,
}

impl Cost {
    fn run<A>(self, len: usize) -> usize {
        let atoms = self as usize / size_of::<A>();
        if len <= atoms { atoms } else { atoms / 4 }
    }
}

/// Atoms of a type that widens to others.
#[derive(Clone, Copy)]
pub enum Narrow<'a> {
    Boolean(&'a [bool]),
    Integer(&'a [i64]),
    Float(&'a [f64]),
}

/// A type that vector loops work on.
pub trait Lane: Element + Copy + Send + Sync {
    /// Converts a block of numbers of a narrower type, for the types that have one.
    fn widen(_atoms: Narrow, _block: Range<usize>, _sink: &mut Sink<Self>) {
        unreachable!("no type widens to {}", Self::TYPE)
    }
}

impl Lane for bool {}
impl Lane for u8 {}
impl Lane for u32 {}

macro_rules! widening {
    ($($type:ty, $convert:expr, $of_integer:expr;)*) => {$(
        impl Lane for $type {
            fn widen(atoms: Narrow, block: Range<usize>, sink: &mut Sink<Self>) {
                vectorized!(match atoms {
                    Narrow::Boolean(atoms) => {
                        sink.extend(atoms[block].iter().map(|&a| $convert(u8::from(a) as _)))
                    }
                    Narrow::Integer(atoms) => {
                        sink.extend(atoms[block].iter().map(|&a| $convert($of_integer(a))))
                    }
                    Narrow::Float(atoms) => {
                        sink.extend(atoms[block].iter().map(|&a| $convert(a as _)))
                    }
                })
            }
        }
    )*};
}

widening! {
    i64, identity::<i64>, identity;
    f64, identity::<f64>, to_float;
    Complex, <Complex as From<f64>>::from, to_float;
}

/// Where a loop's operand comes from.
#[derive(Clone, Copy)]
enum Source<'a, T> {
    Atom(T),
    Whole(&'a [T]),
    Narrow(Narrow<'a>),
    Repeated(&'a [T], Spread),
}

impl<'a, T: Lane> Source<'a, T> {
    /// Converts an argument now, unless it is to be widened by blocks.
    #[inline]
    fn prepare(argument: &mut Array, len: usize) -> Result<()> {
        let ty = argument.ty();
        let widens = || matches!(ty, Type::Boolean | Type::Integer | Type::Float) && ty < T::TYPE;
        if ty != T::TYPE && !(widens() && argument.len() == len) {
            *argument = argument.cast(T::TYPE)?;
        }
        Ok(())
    }

    #[inline]
    fn new(argument: &'a Array, spread: Spread, len: usize) -> Self {
        match argument.as_slice() {
            Some(atoms) if atoms.len() == len => Self::Whole(atoms),
            Some(&[atom]) => Self::Atom(atom),
            Some(atoms) => Self::Repeated(atoms, spread),
            None => Self::Narrow(match argument.ty() {
                Type::Boolean => Narrow::Boolean(argument.data()),
                Type::Integer => Narrow::Integer(argument.data()),
                _ => Narrow::Float(argument.data()),
            }),
        }
    }

    /// The operand for some positions, if it needs no writing out.
    #[inline(always)]
    fn direct(self, block: Range<usize>) -> Option<Operand<'a, T>> {
        match self {
            Self::Atom(atom) => Some(Operand::Atom(atom)),
            Self::Whole(atoms) => Some(Operand::List(&atoms[block])),
            _ => None,
        }
    }

    /// The most positions from `start` on that one operand can cover.
    #[inline(always)]
    fn reach(self, start: usize) -> usize {
        match self {
            Self::Atom(_) | Self::Whole(_) => usize::MAX,
            Self::Repeated(_, Spread { each: run @ LONG_RUN.., .. })
            | Self::Repeated(_, Spread { each: 1, cell: run @ LONG_RUN.., .. }) => {
                run - start % run
            }
            _ => Scratch::capacity::<T>(),
        }
    }

    #[inline(always)]
    fn operand<'b>(self, block: Range<usize>, sink: &'b mut Sink<T>) -> Operand<'b, T>
    where
        'a: 'b,
    {
        sink.clear();
        match self {
            Self::Atom(atom) => return Operand::Atom(atom),
            Self::Whole(atoms) => return Operand::List(&atoms[block]),
            Self::Repeated(atoms, spread @ Spread { each: LONG_RUN.., .. }) => {
                return Operand::Atom(atoms[spread.index(block.start)]);
            }
            Self::Repeated(atoms, spread @ Spread { each: 1, cell: LONG_RUN.., .. }) => {
                return Operand::List(&atoms[spread.index(block.start)..][..block.len()]);
            }
            Self::Repeated(atoms, spread) => write_cycles(atoms, spread, block, sink),
            Self::Narrow(atoms) => T::widen(atoms, block, sink),
        }
        Operand::List(sink.values())
    }
}

/// Writes out a block of a repeated argument.
fn write_cycles<T: Lane>(atoms: &[T], spread: Spread, block: Range<usize>, sink: &mut Sink<T>) {
    if spread.cycles == 1 {
        return write_repeats(atoms, spread.each, block, sink);
    }
    let period = spread.cell * spread.each;
    let span = period * spread.cycles;
    let (mut start, mut offset) = (block.start, block.start % period);
    for (index, cell) in atoms.chunks(spread.cell).enumerate().skip(block.start / span) {
        let count = block.end.min((index + 1) * span) - start;
        let first = count.min(period);
        write_repeats(cell, spread.each, offset..period.min(offset + first), sink);
        write_repeats(cell, spread.each, 0..(offset + first).saturating_sub(period), sink);
        sink.cycle(first, count - first);
        (start, offset) = (start + count, 0);
        if start == block.end {
            break;
        }
    }
}

/// Writes out a block of a list in which every atom is repeated `each` times.
fn write_repeats<T: Lane>(atoms: &[T], each: usize, block: Range<usize>, sink: &mut Sink<T>) {
    if each == 1 || block.is_empty() {
        return sink.extend(atoms[block].iter().copied());
    }
    let (first, last) = (block.start / each, (block.end - 1) / each);
    sink.repeat(&atoms[first], block.len().min((first + 1) * each - block.start));
    if first < last {
        vectorized!({
            for atom in &atoms[first + 1..last] {
                sink.repeat(atom, each);
            }
        });
        sink.repeat(&atoms[last], block.end - last * each);
    }
}

/// An argument as the operand for the whole of a small result.
#[inline(always)]
fn small_operand<'a, T: Lane>(
    argument: &'a Array,
    spread: Spread,
    len: usize,
    sink: &'a mut Sink<T>,
) -> Result<Operand<'a, T>> {
    #[inline(never)]
    fn written_out<'a, T: Lane>(
        argument: &Array,
        Spread { each, cell, cycles }: Spread,
        len: usize,
        sink: &'a mut Sink<T>,
    ) -> Result<Operand<'a, T>> {
        let argument = argument.cast(T::TYPE)?;
        match argument.data() {
            atoms if atoms.len() == len => sink.extend(atoms.iter().copied()),
            &[atom] => return Ok(Operand::Atom(atom)),
            atoms if cycles == 1 => atoms.iter().for_each(|atom| sink.repeat(atom, each)),
            atoms => {
                for cell in atoms.chunks(cell) {
                    cell.iter().for_each(|atom| sink.repeat(atom, each));
                    sink.cycle(cell.len() * each, cell.len() * each * (cycles - 1));
                }
            }
        }
        Ok(Operand::List(sink.values()))
    }
    match argument.as_slice() {
        Some(atoms) if atoms.len() == len => Ok(Operand::List(atoms)),
        Some(&[atom]) => Ok(Operand::Atom(atom)),
        _ => written_out(argument, spread, len, sink),
    }
}

/// Writes some positions of a new result, and tells whether the loop raised its flag.
#[inline]
fn write_run<A: Lane, R>(
    (x, y): (Source<A>, Source<A>),
    run: Range<usize>,
    vector_loop: &dyn Loop<A, R>,
    sink: &mut Sink<R>,
) -> bool {
    match (x.direct(run.clone()), y.direct(run.clone())) {
        (Some(x), Some(y)) => vector_loop(x, y, sink),
        _ => write_blocks((x, y), run, vector_loop, sink),
    }
}

#[inline(never)]
fn write_blocks<A: Lane, R>(
    (x, y): (Source<A>, Source<A>),
    mut run: Range<usize>,
    vector_loop: &dyn Loop<A, R>,
    sink: &mut Sink<R>,
) -> bool {
    let (mut x_scratch, mut y_scratch) = (Scratch::new(), Scratch::new());
    let (mut x_sink, mut y_sink, mut is_flagged) = (x_scratch.sink(), y_scratch.sink(), false);
    while !run.is_empty() {
        let block =
            run.start..run.start + run.len().min(x.reach(run.start)).min(y.reach(run.start));
        run.start = block.end;
        let (x, y) = (x.operand(block.clone(), &mut x_sink), y.operand(block, &mut y_sink));
        is_flagged |= vector_loop(x, y, sink);
    }
    is_flagged
}

/// Replaces the atoms of one argument, from position `start` on, with results. The blocks for
/// which the loop raised its flag are left as they were, and listed.
fn overwrite<T: Lane>(
    (atoms, start): (&mut [T], usize),
    (other, other_is_left): (Source<T>, bool),
    vector_loop: &dyn Loop<T, T>,
    flagged: &Mutex<Vec<Range<usize>>>,
) {
    let (mut other_scratch, mut scratch) = (Scratch::new(), Scratch::new());
    let (mut other_sink, mut results, mut done) = (other_scratch.sink(), scratch.sink(), 0);
    while done < atoms.len() {
        let count =
            (atoms.len() - done).min(other.reach(start + done)).min(Scratch::capacity::<T>());
        let (block, own) = (start + done..start + done + count, &mut atoms[done..done + count]);
        let (a, b) = (other.operand(block.clone(), &mut other_sink), Operand::List(own));
        let (a, b) = if other_is_left { (a, b) } else { (b, a) };
        results.clear();
        if vector_loop(a, b, &mut results) {
            flagged.lock().unwrap_or_else(PoisonError::into_inner).push(block);
        } else {
            own.copy_from_slice(results.values());
        }
        done += count;
    }
}

/// Writes the atoms for a run of positions, and tells whether a flag was raised.
pub type FlaggedWriter<'a, T> = dyn Fn(Range<usize>, &mut Sink<T>) -> Result<bool> + Sync + 'a;

/// An array written in runs, on all cores if there are several. `None` if a flag is raised.
#[inline]
pub fn build_unless_flagged<T: Element + Send>(
    shape: &[usize],
    run: usize,
    write: &FlaggedWriter<T>,
) -> Result<Option<Array>> {
    let (len, is_flagged) = (product(shape), AtomicBool::new(false));
    let write = |run, sink: &mut Sink<T>| {
        if write(run, sink)? {
            is_flagged.store(true, Relaxed);
        }
        Ok(())
    };
    let result = match len <= run {
        true => Array::written(shape, &mut |sink| write(0..len, sink))?,
        false => Array::new(shape, parallel::build(len, run, &write)?),
    };
    Ok((!is_flagged.into_inner()).then_some(result))
}

type Overwritten = Option<(Array, Vec<Range<usize>>)>;

impl Pair {
    #[inline]
    fn prepare<T: Lane>(&mut self) -> Result<()> {
        if !self.is_monad {
            Source::<T>::prepare(&mut self.x, self.len)?;
        }
        Source::<T>::prepare(&mut self.y, self.len)
    }

    /// Runs a loop into a new array. `None` if it raises its flag.
    #[inline]
    pub fn try_map<A: Lane, R: Lane>(
        &mut self,
        cost: Cost,
        vector_loop: &dyn Loop<A, R>,
    ) -> Result<Option<Array>> {
        match self.len {
            0 => Array::fills(R::TYPE, self.shape()).map(Some),
            1..=SMALL => self.map_small(vector_loop),
            _ => self.map_large(cost, vector_loop),
        }
    }

    #[inline(never)]
    fn map_small<A: Lane, R: Lane>(&self, vector_loop: &dyn Loop<A, R>) -> Result<Option<Array>> {
        let (mut x_scratch, mut y_scratch) = (Scratch::new(), Scratch::new());
        let (mut x_sink, mut y_sink, len) = (x_scratch.sink(), y_scratch.sink(), self.len);
        let x = match self.is_monad {
            true => Operand::Atom(A::fill()),
            false => small_operand(&self.x, self.x_spread, len, &mut x_sink)?,
        };
        let y = small_operand(&self.y, self.y_spread, len, &mut y_sink)?;
        let mut is_flagged = false;
        let mut write = |sink: &mut Sink<R>| {
            is_flagged = vector_loop(x, y, sink);
            Ok(())
        };
        let result = match self.shape() {
            shape @ [_, ..] if len <= Array::most_embedded::<R>() => {
                Array::written_small(shape, len, write)
            }
            shape => Array::written(shape, &mut write),
        }?;
        Ok((!is_flagged).then_some(result))
    }

    #[inline(never)]
    fn map_large<A: Lane, R: Lane>(
        &mut self,
        cost: Cost,
        vector_loop: &dyn Loop<A, R>,
    ) -> Result<Option<Array>> {
        let len = self.len;
        self.prepare::<A>()?;
        let x = match self.is_monad {
            true => Source::Atom(A::fill()),
            false => Source::new(&self.x, self.x_spread, len),
        };
        let sources = (x, Source::new(&self.y, self.y_spread, len));
        build_unless_flagged(self.shape(), cost.run::<A>(len), &|run, sink| {
            Ok(write_run(sources, run, vector_loop, sink))
        })
    }

    /// Runs a loop into a new array. Its flag is a NaN error.
    #[inline]
    pub fn map<A: Lane, R: Lane>(&mut self, vector_loop: impl Loop<A, R>) -> Result<Array> {
        self.try_map(Cost::Light, &vector_loop)?.ok_or_else(no_value)
    }

    /// Runs a loop over an argument that nothing else can see, if there is one of the result's
    /// type and shape. Gives that argument, and the blocks of it that were flagged.
    #[inline(always)]
    fn in_place<T: Lane>(
        &mut self,
        cost: Cost,
        vector_loop: &dyn Loop<T, T>,
    ) -> Result<Overwritten> {
        if self.len <= SMALL { Ok(None) } else { self.overwrite_either(cost, vector_loop) }
    }

    #[inline(never)]
    fn overwrite_either<T: Lane>(
        &mut self,
        cost: Cost,
        vector_loop: &dyn Loop<T, T>,
    ) -> Result<Overwritten> {
        let len = self.len;
        self.prepare::<T>()?;
        let suits = |argument: &Array| {
            let is_like = argument.len() == len && argument.shape().iter().eq(self.shape());
            argument.ty() == T::TYPE && argument.is_unique() && is_like
        };
        let (target, other, spread, other_is_left) = match () {
            _ if suits(&self.y) => (&mut self.y, &self.x, self.x_spread, true),
            _ if !self.is_monad && suits(&self.x) => (&mut self.x, &self.y, self.y_spread, false),
            _ => return Ok(None),
        };
        let other = match self.is_monad {
            true => (Source::Atom(T::fill()), true),
            false => (Source::new(other, spread, len), other_is_left),
        };
        let (atoms, run, flagged) = (target.make_mut()?, cost.run::<T>(len), Mutex::default());
        if len <= run {
            overwrite((atoms, 0), other, vector_loop, &flagged);
        } else {
            parallel::for_each(atoms.chunks_mut(run).zip((0..).step_by(run)).collect(), &|task| {
                overwrite(task, other, vector_loop, &flagged);
                Ok(())
            })?;
        }
        Ok(Some((target.clone(), flagged.into_inner().unwrap_or_else(PoisonError::into_inner))))
    }

    /// Runs a loop in place if it can. `None` if it raises its flag; the arguments are then lost.
    pub fn try_update<T: Lane>(
        &mut self,
        cost: Cost,
        vector_loop: &dyn Loop<T, T>,
    ) -> Result<Option<Array>> {
        match self.in_place(cost, vector_loop)? {
            Some((result, flagged)) => Ok(flagged.is_empty().then_some(result)),
            None => self.try_map(cost, vector_loop),
        }
    }

    /// Runs a loop in place if it can. Its flag is a NaN error.
    #[inline]
    pub fn update<T: Lane>(&mut self, vector_loop: impl Loop<T, T>) -> Result<Array> {
        self.try_update(Cost::Light, &vector_loop)?.ok_or_else(no_value)
    }

    /// As [`Pair::update`], for a loop that costs more than its reading and writing.
    #[inline]
    pub fn update_heavily<T: Lane>(&mut self, vector_loop: impl Loop<T, T>) -> Result<Array> {
        self.try_update(Cost::Heavy, &vector_loop)?.ok_or_else(no_value)
    }

    /// Runs a loop over integers, in place if it can, or the loop that gives floats if it overflows.
    pub fn update_or_widen(
        &mut self,
        narrow: &dyn Loop<i64, i64>,
        wide: &dyn Loop<i64, f64>,
    ) -> Result<Array> {
        let Some((partial, mut flagged)) = self.in_place(Cost::Light, narrow)? else {
            return self.try_map(Cost::Light, narrow)?.map_or_else(|| self.map(wide), Ok);
        };
        if flagged.is_empty() {
            return Ok(partial);
        }
        // The wide loop is right for the flagged blocks. Between them lie finished results.
        let (mut result, mut start) = (self.map(wide)?, 0);
        let (floats, finished) = (result.make_mut::<f64>()?, partial.data::<i64>());
        flagged.sort_by_key(|block| block.start);
        flagged.push(self.len..self.len);
        for block in flagged {
            (start..block.start).for_each(|index| floats[index] = finished[index] as f64);
            start = block.end;
        }
        Ok(result)
    }
}
