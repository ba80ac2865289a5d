//! What minij's own front ends are built on. **Any of it may change in any release.**
//!
//! An interpreter reaches the world only through its [`host::Host`]:
//!
//! ```
//! use minij::unstable::{Hosted, host::Absent};
//!
//! let mut j = minij::Interpreter::with_host(std::rc::Rc::new(Absent));
//! assert_eq!(j.eval("6 * 7")?.to_integers()?, [42]);
//! assert!(j.eval("1!:1 <'notes'").unwrap_err().detail().contains("not offered"));
//! # Ok::<(), minij::Error>(())
//! ```

pub mod exchange;
pub mod realm;

pub use crate::api::Hosted;
pub use crate::assist::session::{self, Flow, Session};
pub use crate::assist::{
    code_blocks, compare, complete, explain, help, highlight, hints, reference, transcript,
    unfinished, words, workspace,
};
pub use crate::format::colour::{Colours, Paint};
pub use crate::format::report::report;
pub use crate::limits::Limits;
#[cfg(target_family = "wasm")]
pub use crate::limits::wasm;
pub use crate::runtime::Class;

use crate::{Array, Error, ErrorKind};

/// The interpreter's only way out, and the operating system's host.
pub mod host {
    pub use crate::host::transfer::{read_source, unwritten};
    pub use crate::host::*;
}

/// Text files in any encoding, and edits that keep it.
pub mod source {
    pub use crate::syntax::source::{Edit, Source, decode, mixed_text};
}

/// An error of a front end's own, with what was wrong.
pub fn error(kind: ErrorKind, detail: impl Into<String>) -> Error {
    kind.because(detail)
}

/// A list of characters, which need not be UTF-8.
pub fn string(bytes: &[u8]) -> Array {
    Array::string(bytes)
}
