//! One stack of values for all calls. A frame is a window on it.

use super::Value;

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
        self.values[top..self.top].iter_mut().for_each(|register| put(register, None));
        self.top = top;
    }

    #[inline(always)]
    pub fn window(&mut self, base: usize) -> &mut [Option<Value>; WINDOW] {
        self.values[base..].first_chunk_mut().expect("a window starts at or below the top")
    }
}

/// Writes a register. Most hold an atom or nothing, which costs no call to drop.
#[inline(always)]
pub fn put(register: &mut Option<Value>, value: Option<Value>) {
    match std::mem::replace(register, value) {
        Some(Value::Noun(noun)) => drop(noun),
        Some(other) => drop_phrase(other),
        None => {}
    }
}

#[cold]
#[inline(never)]
fn drop_phrase(_: Value) {}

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
