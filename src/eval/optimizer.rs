//! The one seam by which faster ways to the same results plug in. Without an optimiser the runtime
//! is the reference evaluator.

use super::definition::Body;
use super::parse::Parse;
use super::{Interpreter, Sentence, Value, Verb};
use crate::array::Array;
use crate::error::Result;
use std::any::Any;
use std::cell::{Cell, OnceCell};

/// Each method gives what the runtime would: the same value, effects and error.
pub trait Optimizer {
    /// Applies a derived verb whose patience is spent to one cell, or to one pair of cells.
    fn act(&self, j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array>;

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

    pub fn renew(&self, times: u32) {
        self.0.set(times);
    }
}

/// What the optimiser keeps with a verb or a body.
#[derive(Default)]
pub struct Note(OnceCell<Box<dyn Any>>);

impl Note {
    #[inline(always)]
    pub fn get<T: Any + Default>(&self) -> &T {
        let kept = self.0.get_or_init(|| Box::new(T::default()));
        kept.downcast_ref().expect("a note is only ever read as one type")
    }
}
