//! An interpreter for the J array language.

mod api;
mod array;
mod calculus;
mod console;
mod engine;
mod error;
mod eval;
mod foreign;
mod format;
mod kernel;
mod limits;
mod modifiers;
mod number;
mod optimize;
mod syntax;
mod verbs;
mod vocabulary;

pub use array::Array;
#[doc(hidden)]
pub use console::{run_console, same_output};
pub use error::{Error, ErrorKind};
pub use eval::Interpreter;
