//! The one seam by which faster ways to the same results plug in. Without an optimiser the runtime
//! is the reference evaluator.

use super::definition::Body;
use super::parse::Parse;
use super::{Interpreter, Sentence, Value, Verb};
use crate::array::Array;
use crate::array::assembly::Assembler;
use crate::error::Result;
use crate::limits::poll;
use crate::verbs::search::Groups;
use std::any::Any;
use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::rc::Rc;

/// Each method gives what the runtime would: the same value, effects and error.
pub trait Optimizer {
    /// Applies a derived verb to whole arguments, if it is an idiom or suits a fused loop.
    fn shortcut(
        &self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<&Array>,
        y: &Array,
    ) -> Option<Result<Array>>;

    /// Applies a verb over the frames of its arguments, unless it is best done a cell at a time.
    fn over_cells(
        &self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<&Array>,
        y: &Array,
    ) -> Option<Result<Array>>;

    /// Applies a verb to the first pieces, and says to how many.
    fn over_pieces(
        &self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<&Array>,
        pieces: Pieces,
        results: &mut dyn Gatherer,
    ) -> Result<usize>;

    /// Applies a verb to each part of an array, if that can be done without making the parts.
    fn over_parts(
        &self,
        j: &mut Interpreter,
        verb: &Verb,
        parts: Parts,
        y: &Array,
    ) -> Option<Array>;

    /// Applies a derived verb whose patience is spent to one cell, or to one pair of cells.
    fn act(&self, j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array>;

    /// The code that [`Optimizer::act`] would run now, if it has some.
    fn prepared(&self, j: &Interpreter, verb: &Verb, is_dyad: bool) -> Option<Rc<dyn Prepared>>;

    /// Runs the current frame's body, whose patience is spent, from one of its steps to the end.
    fn run_body(&self, j: &mut Interpreter, body: &Body, step: usize) -> Result<Value>;

    /// Runs the rest of a sentence that has met a large array.
    fn finish_sentence(
        &self,
        j: &mut Interpreter,
        sentence: &Sentence,
        parse: Parse<Value>,
    ) -> Result<Value>;

    fn repeat_sentence(&self, j: &mut Interpreter, sentence: &Sentence, times: u64) -> Result<()>;
}

/// One valence of a verb's action, which holds for as long as names keep their values.
pub trait Prepared {
    fn run(&self, j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array>;
}

/// Smaller arrays fit the last cache as they are, where a pass costs less than copying by blocks.
/// So only an idiom is a shortcut for them.
pub const BEYOND_CACHE: usize = 1 << 19;

#[derive(Clone, Copy)]
pub enum Pieces<'a> {
    Contents(&'a [Array]),
    /// Some runs of an array's items.
    Runs(&'a [Range<usize>], &'a Array),
}

/// How the items of an array are divided.
#[derive(Clone, Copy)]
pub enum Parts<'a> {
    Runs(&'a [Range<usize>]),
    Groups(&'a Groups),
}

/// What gathers the results for pieces.
pub trait Gatherer {
    fn one(&mut self, result: Array) -> Result<()>;
    /// Takes each item as a result.
    fn several(&mut self, results: &Array) -> Result<()>;
}

impl Gatherer for Assembler {
    fn one(&mut self, result: Array) -> Result<()> {
        self.push(result)
    }

    fn several(&mut self, results: &Array) -> Result<()> {
        self.push_items(results)
    }
}

/// The contents of boxes.
impl Gatherer for Vec<Array> {
    fn one(&mut self, result: Array) -> Result<()> {
        self.push(result.compacted());
        poll()
    }

    fn several(&mut self, results: &Array) -> Result<()> {
        self.extend((0..results.tally()).map(|index| results.item(index).compacted()));
        Ok(())
    }
}

/// How many more times the runtime does a job itself, so that what runs once is never compiled.
pub struct Patience(Cell<u32>);

impl Default for Patience {
    fn default() -> Self {
        Self::new(3)
    }
}

impl Patience {
    pub const fn new(times: u32) -> Self {
        Self(Cell::new(times))
    }

    /// Counts one more time.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.0.get().checked_sub(1).map(|left| self.0.set(left)).is_none()
    }

    #[inline(always)]
    pub fn left(&self) -> u32 {
        self.0.get()
    }

    pub fn renew(&self, times: u32) {
        self.0.set(times);
    }
}

/// What a layer above keeps with a verb, a body or an interpreter.
#[derive(Default)]
pub struct Note(OnceCell<Box<dyn Any>>);

impl Note {
    #[inline(always)]
    pub fn get<T: Any + Default>(&self) -> &T {
        let kept = self.0.get_or_init(|| Box::new(T::default()));
        kept.downcast_ref().expect("a note is only ever read as one type")
    }

    #[inline(always)]
    pub fn peek<T: Any>(&self) -> Option<&T> {
        self.0.get()?.downcast_ref()
    }

    pub fn get_mut<T: Any + Default>(&mut self) -> &mut T {
        self.get::<T>();
        self.0.get_mut().and_then(|kept| kept.downcast_mut()).expect("the note has just been read")
    }
}
