//! An interpreter for the J array language.

#[macro_use]
mod primitives;

mod api;
mod array;
mod calculus;
mod console;
mod engine;
mod error;
mod foreign;
mod format;
mod kernel;
mod limits;
mod number;
mod optimize;
mod runtime;
mod syntax;
mod verbs;
mod vocabulary;

pub use array::Array;
#[doc(hidden)]
pub use console::{run_console, same_output};
pub use error::{Error, ErrorKind};
pub use runtime::Interpreter;
