//! One stack of values for all calls. A frame is a window on it.

use super::Value;
use crate::array::Array;
use std::mem::ManuallyDrop;

/// How many registers there always are from the start of any window, so that compiled code can
/// index that many without a check.
pub const WINDOW: usize = 256;

/// Invariant: there are at least `WINDOW` values from `top` on, and all of them are none.
pub struct Registers {
    values: Vec<Option<Value>>,
    top: usize,
}

impl Default for Registers {
    fn default() -> Self {
        Self { values: vec![None; WINDOW], top: 0 }
    }
}

impl Registers {
    /// The number of registers in use.
    #[inline(always)]
    pub fn top(&self) -> usize {
        self.top
    }

    /// Takes empty registers into use, up to a new top.
    #[inline(always)]
    pub fn raise(&mut self, top: usize) {
        self.top = top;
        if self.values.len() < top + WINDOW {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.values.resize(self.top + self.top / 2 + WINDOW, None);
    }

    /// Empties the registers from a new top on.
    #[inline(always)]
    pub fn lower(&mut self, top: usize) {
        for register in &mut self.values[top..self.top] {
            put(register, None);
        }
        self.top = top;
    }

    #[inline(always)]
    pub fn window(&mut self, base: usize) -> &mut [Option<Value>; WINDOW] {
        self.values[base..].first_chunk_mut().expect("a window starts at or below the top")
    }
}

/// Writes a register. It and [`take_noun`] move only an array's two words: to copy the whole value
/// would be one wide load, which waits long for the two narrow stores that made it.
#[inline(always)]
pub fn put(register: &mut Option<Value>, value: Option<Value>) {
    // If unwinding had to drop the value, it would have to lie in memory.
    let value = ManuallyDrop::new(value);
    if !owns_nothing(register) {
        let old = take_noun(register);
        if old.is_none() {
            drop_phrase(register);
        }
        drop(old);
    }
    std::mem::forget(std::mem::replace(register, ManuallyDrop::into_inner(value)));
}

#[inline(always)]
fn owns_nothing(register: &Option<Value>) -> bool {
    register.as_ref().is_none_or(|value| value.as_noun().is_some_and(Array::is_by_value))
}

/// Takes the noun out of a register, and leaves an atom that means nothing.
#[inline(always)]
pub fn take_noun(register: &mut Option<Value>) -> Option<Array> {
    let Some(Value::Noun(noun)) = register else { return None };
    Some(std::mem::replace(noun, Array::atom(false)))
}

#[cold]
#[inline(never)]
fn drop_phrase(register: &mut Option<Value>) {
    *register = None;
}

impl std::ops::Deref for Registers {
    type Target = [Option<Value>];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.values
    }
}

impl std::ops::DerefMut for Registers {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.values
    }
}
