//! What helps a person at any front end: help, completion, colours, hints and explanations.
//!
//! They give data or text, and print nothing. A [`session`] puts them together, through a host.

pub mod code_blocks;
pub mod compare;
pub mod complete;
pub mod explain;
pub mod help;
pub mod highlight;
pub mod hints;
mod profile;
pub mod reference;
mod script;
pub mod session;
mod stack;
mod table;
pub mod transcript;
pub mod unfinished;
pub mod words;
pub mod workspace;
