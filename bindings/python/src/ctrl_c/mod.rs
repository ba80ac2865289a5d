//! Ctrl-C while J runs on the main thread.
//!
//! Python's own handler only sets a flag, at which nothing looks until J returns. So for the length
//! of a call ours stands in front of it, and raises J's alarm too.

#[cfg_attr(not(unix), path = "absent.rs")]
mod handler;

pub use handler::{Watch, note_main_thread};
