//! The loop over cells: the general case of rank, and the reference for every faster one.

use super::assembly::{Assembler, Fill};
use super::{Array, Type, joined, product, shape_text};
use crate::error::{Result, ensure};
use crate::limits::memory;

/// A verb's rank. A negative one counts the axes of the frame instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(pub i8);

impl Rank {
    pub const ATOM: Self = Self(0);
    pub const INFINITE: Self = Self(i8::MAX);

    pub fn new(rank: i64) -> Self {
        let highest = memory::MAX_RANK as i64;
        if rank >= highest { Self::INFINITE } else { Self(rank.max(-highest) as i8) }
    }

    /// Whether an argument of this rank has no frame.
    #[inline(always)]
    pub fn takes_whole(self, argument_rank: usize) -> bool {
        argument_rank <= self.0.max(0) as usize
    }

    /// How many axes of an argument of this rank make the frame.
    #[inline(always)]
    pub fn frame_rank(self, argument_rank: usize) -> usize {
        let size = usize::from(self.0.unsigned_abs());
        if self.0 < 0 { size.min(argument_rank) } else { argument_rank.saturating_sub(size) }
    }
}

/// An array seen as a frame of cells.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    pub array: &'a Array,
    pub frame: &'a [usize],
    pub cell_shape: &'a [usize],
    pub cell_len: usize,
}

impl<'a> Cells<'a> {
    #[inline]
    pub fn new(array: &'a Array, rank: Rank) -> Self {
        let (frame, cell_shape) = array.shape().split_at(rank.frame_rank(array.rank()));
        Self { array, frame, cell_shape, cell_len: product(cell_shape) }
    }

    #[inline]
    pub fn count(&self) -> usize {
        product(self.frame)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Array {
        if self.frame.is_empty() {
            return self.array.clone();
        }
        match self.cell_shape {
            [] if let Some(atom) = self.array.atom_at(index) => atom.into(),
            shape => self.array.view(index * self.cell_len, shape),
        }
    }

    /// The cell that a verb is tried on when the frame is empty.
    fn sample(&self) -> Result<Array> {
        match self.array.is_empty() && !self.frame.is_empty() {
            true => Array::fills(self.array.ty(), self.cell_shape),
            false => Ok(self.get(0)),
        }
    }
}

/// The longer of two frames, of which the shorter must be the start.
#[inline]
pub fn agree<'a>(x: &'a [usize], y: &'a [usize]) -> Result<&'a [usize]> {
    let agrees = x.iter().zip(y).all(|(a, b)| a == b);
    ensure!(agrees, Length, "the shapes {} and {} do not agree", shape_text(x), shape_text(y));
    Ok(if x.len() > y.len() { x } else { y })
}

/// The result for an empty frame, given what the verb made of a cell of fills.
pub fn empty_result(frame: &[usize], sample: Result<Array>) -> Result<Array> {
    match sample {
        Ok(ref cell) if let Some(sparse) = cell.as_sparse() => {
            Array::fills(sparse.element.ty(), &joined(frame, &sparse.shape))
        }
        Ok(cell) => Array::fills(cell.ty(), &joined(frame, cell.shape())),
        Err(error) if error.kind().is_exigent() => Err(error),
        Err(_) => Array::fills(Type::Boolean, frame),
    }
}

/// Assembles `result(i)` for each position of a frame that is not empty.
pub fn tabulate(
    frame: &[usize],
    fill: Fill,
    result: &mut dyn FnMut(usize) -> Result<Array>,
) -> Result<Array> {
    let count = memory::atom_count(frame)?;
    let mut results = Assembler::new(count);
    for index in 0..count {
        results.push(result(index)?)?;
    }
    results.finish(frame, fill)
}

/// Applies a monad to each cell.
pub fn monad(
    y: &Array,
    rank: Rank,
    fill: Fill,
    verb: &mut dyn FnMut(Array) -> Result<Array>,
) -> Result<Array> {
    let y = Cells::new(y, rank);
    match y.frame {
        [] => verb(y.get(0)),
        frame if y.count() == 0 => empty_result(frame, verb(y.sample()?)),
        frame => tabulate(frame, fill, &mut |index| verb(y.get(index))),
    }
}

/// Applies a dyad to each pair of cells.
pub fn dyad(
    (x, left): (&Array, Rank),
    (y, right): (&Array, Rank),
    fill: Fill,
    verb: &mut dyn FnMut(Array, Array) -> Result<Array>,
) -> Result<Array> {
    let (x, y) = (Cells::new(x, left), Cells::new(y, right));
    let frame = agree(x.frame, y.frame)?;
    if frame.is_empty() {
        return verb(x.get(0), y.get(0));
    }
    if product(frame) == 0 {
        return empty_result(frame, verb(x.sample()?, y.sample()?));
    }
    let repeats = |cells: Cells| product(&frame[cells.frame.len()..]);
    let (x_repeats, y_repeats) = (repeats(x), repeats(y));
    let position = |index: usize, repeats| if repeats == 1 { index } else { index / repeats };
    tabulate(frame, fill, &mut |index| {
        verb(x.get(position(index, x_repeats)), y.get(position(index, y_repeats)))
    })
}
