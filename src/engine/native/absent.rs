//! Stands in where there is no native code.

use super::code::Code;
use super::heat::Sight;
use super::quick::Window;

pub enum Program {}

pub struct Stop {
    pub position: usize,
    pub is_surprise: bool,
}

pub fn is_offered() -> bool {
    false
}

pub fn compile(_: &Code, _: &[Option<Sight>]) -> Option<Program> {
    None
}

impl Program {
    pub fn starts_at(&self, _: usize) -> bool {
        match *self {}
    }

    pub fn run(&self, _: &mut Window, _: usize) -> Stop {
        match *self {}
    }
}
