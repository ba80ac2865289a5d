//! Stands in where there is no native code.

use super::code::Code;
use super::heat::Sight;
use crate::number::Tolerance;
use crate::runtime::{Locales, Value};

pub struct Context;

impl Context {
    pub fn new(_: &mut Locales, _: bool, _: Tolerance) -> Self {
        Self
    }
}

/// There is no program, no start and no stop.
#[derive(Clone, Copy)]
pub enum Program {}

pub type Start = Program;

pub fn is_offered() -> bool {
    false
}

pub fn compile(_: &Code, _: &[Option<Sight>]) -> Option<Program> {
    None
}

impl Program {
    pub fn start(&self, _: usize) -> Option<Start> {
        match *self {}
    }

    pub fn run(self, _: &mut [Option<Value>], _: &Context) -> Self {
        self
    }

    pub fn position(self) -> usize {
        match self {}
    }

    pub fn is_surprise(self) -> bool {
        match self {}
    }
}
