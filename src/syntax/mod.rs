//! The text of a program: its words and literals.

pub mod control;
pub mod direct;
pub mod literal;
pub mod nearest;
pub mod source;
pub mod words;
