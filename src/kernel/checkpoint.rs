//! Where long arithmetic may be stopped, and a way to run it for a caller that cannot fail.

use crate::error::Result;
use crate::limits::poll;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// How many calls of [`to_the_end`] are running. The cores that help with one must see it too.
static UNSTOPPABLE: AtomicUsize = AtomicUsize::new(0);

/// As [`poll`], unless the work has to run to its end.
#[inline]
pub fn checkpoint() -> Result<()> {
    poll().or_else(|error| if UNSTOPPABLE.load(Relaxed) > 0 { Ok(()) } else { Err(error) })
}

/// Runs work that fails only at checkpoints, with those passed over. An interrupt waits for the
/// next poll. The work runs again if it was stopped, so that the usual case costs nothing.
#[inline]
pub fn to_the_end<T>(work: impl Fn() -> Result<T>) -> T {
    work().unwrap_or_else(|_| {
        UNSTOPPABLE.fetch_add(1, Relaxed);
        let result = work();
        UNSTOPPABLE.fetch_sub(1, Relaxed);
        result.expect("only a checkpoint can fail")
    })
}
