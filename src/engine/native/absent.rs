//! Stands in where there is no native code.

use super::code::{Code, Register};
use super::heat::Sight;
use crate::array::Array;
use crate::number::Tolerance;
use crate::runtime::{Locales, Value};

pub struct Context;

impl Context {
    pub fn new(_: &mut Locales, _: bool, _: Tolerance) -> Self {
        Self
    }
}

/// There is no program, and so no start.
#[derive(Clone, Copy)]
pub enum Program {}

pub type Start = Program;

pub enum Routine {}

#[expect(dead_code, reason = "nothing is made of it")]
pub struct Callee<'a> {
    pub position: usize,
    pub needs_atoms: bool,
    pub routine: Option<&'a Routine>,
}

pub fn routine(
    _: &Code,
    _: &[Option<Sight>],
    _: Option<Register>,
    _: &[Callee],
) -> Option<Routine> {
    None
}

impl Routine {
    pub fn run(&self, _: Option<&Array>, _: &Array, _: &Locales, _: Tolerance) -> Option<Array> {
        match *self {}
    }
}

pub struct Stop;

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

    pub fn run(self, _: &mut [Option<Value>], _: &Context) -> Stop {
        match self {}
    }
}

impl Stop {
    pub fn position(&self) -> usize {
        unreachable!("no program has run")
    }

    pub fn is_surprise(&self) -> bool {
        unreachable!("no program has run")
    }
}
