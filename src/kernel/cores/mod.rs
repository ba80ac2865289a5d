//! The threads that share work, each under the limits of the interpreter that it helps.

#[cfg_attr(not(feature = "parallel"), path = "single.rs")]
mod pool;

pub use pool::{count, join, with_helpers};
