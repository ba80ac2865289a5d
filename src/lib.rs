//! An interpreter for the J array language.

#[macro_use]
mod primitives;

mod api;
mod array;
mod assist;
mod calculus;
#[cfg(feature = "console")]
mod console;
mod engine;
mod error;
mod foreign;
mod format;
mod host;
mod kernel;
mod limits;
mod number;
mod optimize;
mod runtime;
mod syntax;
pub mod unstable;
mod verbs;
mod vocabulary;

pub use array::Array;
#[doc(hidden)]
pub use assist::compare::same_output;
#[cfg(feature = "console")]
#[doc(hidden)]
pub use console::{run_console, run_console_on};
pub use error::{Error, ErrorKind};
pub use runtime::Interpreter;
