//! The arguments of an atomic verb, and which of their atoms meet at each place of the result.
//!
//! A function is applied in one of two ways: as a vector loop (`feed.rs`), or here, one atom at
//! a time, when it branches, can fail, or works on numbers that are not the machine's.

use crate::array::cells::agree;
use crate::array::{Array, Element, Shape, Type, joined, product};
use crate::error::{Result, fail};
use crate::kernel::parallel;
use crate::limits::{memory, poll};
use crate::number::{Complex, Tolerance, complex, no_value};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// How an argument's atoms are repeated to fill the result: every atom `each` times, and then
/// every run of `cell` atoms `cycles` times.
#[derive(Clone, Copy)]
pub struct Spread {
    pub each: usize,
    pub cell: usize,
    pub cycles: usize,
}

impl Spread {
    fn new(each: usize, cell: usize, cycles: usize) -> Self {
        if cell == 1 { Self::atoms(each * cycles) } else { Self { each, cell, cycles } }
    }

    #[inline(always)]
    fn atoms(each: usize) -> Self {
        Self { each, cell: 1, cycles: 1 }
    }

    /// Which atom is at a position of the result.
    #[inline(always)]
    pub fn index(self, position: usize) -> usize {
        let Self { each, cell, cycles } = self;
        let index = match each {
            1 => position,
            _ if position < each => 0,
            _ => position / each,
        };
        if cycles == 1 { index } else { index / (cell * cycles) * cell + index % cell }
    }
}

pub struct Pair {
    pub x: Array,
    pub y: Array,
    pub x_spread: Spread,
    pub y_spread: Spread,
    /// The shape of the result, if it may be neither argument's.
    shape: Option<Box<Shape>>,
    /// The number of atoms in the result.
    pub len: usize,
    pub tolerance: Tolerance,
    /// Whether there is only `y`; `x` is then a placeholder.
    pub is_monad: bool,
}

/// A function of two atoms. `None` says that the result needs a wider type.
pub type Atomwise<'a, A, B, R> = dyn Fn(&A, &B) -> Result<Option<R>> + Sync + 'a;

/// How many atoms one core takes at a time, when they are computed one by one.
const RUN: usize = 1 << 12;

impl Pair {
    #[inline]
    pub fn new(x: Array, y: Array, tolerance: Tolerance) -> Result<Self> {
        agree(x.shape(), y.shape())?;
        let len = if x.rank() > y.rank() { x.len() } else { y.len() };
        let spread = |own: usize| match own {
            _ if own == len || len == 0 => Spread::atoms(1),
            1 => Spread::atoms(len),
            _ => Spread::atoms(len / own),
        };
        let (x_spread, y_spread) = (spread(x.len()), spread(y.len()));
        let mut pair =
            Self { x, y, x_spread, y_spread, shape: None, len, tolerance, is_monad: false };
        if len == 0 {
            pair.settle_empty_types()?;
        }
        Ok(pair)
    }

    /// The argument of a monad.
    #[inline]
    pub fn single(y: Array, tolerance: Tolerance) -> Self {
        let (x, len) = (Array::atom(false), y.len());
        let (x_spread, y_spread) = (Spread::atoms(len), Spread::atoms(1));
        Self { x, y, x_spread, y_spread, shape: None, len, tolerance, is_monad: true }
    }

    /// Arguments whose frames agree, and whose cells then do.
    pub fn framed(
        x: Array,
        x_frame: usize,
        y: Array,
        y_frame: usize,
        tolerance: Tolerance,
    ) -> Result<Self> {
        let ((x_frame, x_cell), (y_frame, y_cell)) =
            (x.shape().split_at(x_frame), y.shape().split_at(y_frame));
        let (frame, cell) = (agree(x_frame, y_frame)?, agree(x_cell, y_cell)?);
        // Mostly one argument has both the longer frame and the larger cells.
        let is_own = frame.len() + cell.len() == x.rank().max(y.rank()) && x.rank() != y.rank();
        let shape = (!is_own).then(|| Box::new(joined(frame, cell)));
        let len = match &shape {
            Some(shape) => memory::atom_count(shape)?,
            None => {
                if x.rank() > y.rank() {
                    x.len()
                } else {
                    y.len()
                }
            }
        };
        let spread = |own_frame: &[usize], own_cell: &[usize]| match len {
            0 => Spread::atoms(1),
            _ => Spread::new(
                product(&cell[own_cell.len()..]),
                product(own_cell),
                product(&frame[own_frame.len()..]),
            ),
        };
        let (x_spread, y_spread) = (spread(x_frame, x_cell), spread(y_frame, y_cell));
        let mut pair = Self { x, y, x_spread, y_spread, shape, len, tolerance, is_monad: false };
        if len == 0 {
            pair.settle_empty_types()?;
        }
        Ok(pair)
    }

    /// Empties both arguments of an empty result, so that only their types count. What is not
    /// a number counts as boolean, and then so does the other argument, unless it alone has atoms.
    #[cold]
    fn settle_empty_types(&mut self) -> Result<()> {
        let settled = |own: &Array, other: &Array| {
            let is_kept = other.ty().is_numeric() || other.is_empty() && !own.is_empty();
            let ty = if own.ty().is_numeric() && is_kept { own.ty() } else { Type::Boolean };
            Array::fills(ty, self.shape())
        };
        (self.x, self.y) = (settled(&self.x, &self.y)?, settled(&self.y, &self.x)?);
        Ok(())
    }

    #[inline]
    pub fn shape(&self) -> &[usize] {
        match &self.shape {
            Some(shape) => shape,
            None if self.x.rank() > self.y.rank() => self.x.shape(),
            None => self.y.shape(),
        }
    }

    #[inline]
    pub fn swapped(&mut self) -> &mut Self {
        std::mem::swap(&mut self.x, &mut self.y);
        std::mem::swap(&mut self.x_spread, &mut self.y_spread);
        self
    }

    /// Applies a verb that keeps the shape to the right argument.
    pub fn map_y(&mut self, verb: impl FnOnce(Array) -> Result<Array>) -> Result<&mut Self> {
        self.y = verb(std::mem::replace(&mut self.y, Array::atom(false)))?;
        Ok(self)
    }

    #[inline(always)]
    pub fn is_boolean(&self) -> bool {
        self.x.ty() == Type::Boolean && self.y.ty() == Type::Boolean
    }

    /// The type that holds both arguments, which must be numbers.
    #[inline(always)]
    pub fn numeric_type(&self) -> Result<Type> {
        let (x, y) = (self.x.ty(), self.y.ty());
        if x.is_numeric() && y.is_numeric() { Ok(x.max(y)) } else { self.not_numbers() }
    }

    #[cold]
    fn not_numbers(&self) -> Result<Type> {
        let culprit = if self.x.ty().is_numeric() { &self.y } else { &self.x };
        fail!(Domain, "numbers are needed, not {}", culprit.description())
    }

    /// Applies a function to each pair of atoms in turn.
    #[inline(never)]
    pub fn in_turn<A: Element, B: Element, R: Element>(
        &self,
        f: &dyn Fn(&A, &B) -> Result<Option<R>>,
    ) -> Result<Option<Array>> {
        let (x, y) = (self.x.cast(A::TYPE)?, self.y.cast(B::TYPE)?);
        let (x, y) = (x.data(), y.data());
        if self.shape().is_empty() {
            return Ok(f(&x[0], &y[0])?.map(Array::atom));
        }
        let mut results = memory::vec(self.len)?;
        let is_regular = |own: usize| own == 1 || own == self.len;
        let are_regular = is_regular(x.len()) && is_regular(y.len());
        for position in 0..self.len {
            poll()?;
            let (left, right) = match are_regular {
                true => (position.min(x.len() - 1), position.min(y.len() - 1)),
                false => (self.x_spread.index(position), self.y_spread.index(position)),
            };
            let Some(result) = f(&x[left], &y[right])? else { return Ok(None) };
            results.push(result);
        }
        Ok(Some(Array::new(self.shape(), results)))
    }

    /// Applies a function to each pair of atoms, on all cores if there are many.
    pub fn try_each<A: Element + Sync, B: Element + Sync, R: Element + Send>(
        &self,
        f: &Atomwise<A, B, R>,
    ) -> Result<Option<Array>> {
        self.in_runs(RUN, f)
    }

    /// As [`Pair::try_each`], giving a core `run` atoms at a time.
    pub fn in_runs<A: Element + Sync, B: Element + Sync, R: Element + Send>(
        &self,
        run: usize,
        f: &Atomwise<A, B, R>,
    ) -> Result<Option<Array>> {
        if self.len < 2 * run {
            return self.in_turn(f);
        }
        let (x, y) = (self.x.cast(A::TYPE)?, self.y.cast(B::TYPE)?);
        let (x, y, x_spread, y_spread) = (x.data(), y.data(), self.x_spread, self.y_spread);
        let (mut results, is_unfit) =
            (memory::filled(R::fill(), self.len)?, AtomicBool::new(false));
        parallel::for_each(results.chunks_mut(run).enumerate().collect(), &|(index, slots)| {
            for (slot, position) in slots.iter_mut().zip(index * run..) {
                poll()?;
                if is_unfit.load(Relaxed) {
                    break;
                }
                match f(&x[x_spread.index(position)], &y[y_spread.index(position)])? {
                    Some(result) => *slot = result,
                    None => is_unfit.store(true, Relaxed),
                }
            }
            Ok(())
        })?;
        Ok((!is_unfit.into_inner()).then(|| Array::new(self.shape(), results)))
    }

    /// Applies a function whose results always fit their type.
    #[inline]
    pub fn each<A: Element + Sync, R: Element + Send>(
        &self,
        f: impl Fn(&A, &A) -> Result<R> + Sync,
    ) -> Result<Array> {
        Ok(self.try_each(&|a, b| f(a, b).map(Some))?.expect("every result fits"))
    }

    /// Applies a function of floats, which may pass a NaN on but not make one.
    pub fn each_float(&self, f: impl Fn(f64, f64) -> f64 + Sync) -> Result<Array> {
        self.each(|&a: &f64, &b| match f(a, b) {
            result if result.is_nan() && !(a.is_nan() || b.is_nan()) => Err(no_value()),
            result => Ok(result),
        })
    }

    /// Applies a function of complex numbers, which may pass a NaN on but not make one.
    pub fn each_complex(
        &self,
        f: impl Fn(Complex, Complex) -> Result<Complex> + Sync,
    ) -> Result<Array> {
        self.each(|&a, &b| match complex::checked(f(a, b)?, a, b) {
            (_, true) => Err(no_value()),
            (result, false) => Ok(result),
        })
    }
}
