//! Where long arithmetic may be stopped, and a way to run it for a caller that cannot fail.

use crate::error::Result;
use crate::limits::{is_unstoppable, poll, unstoppably};

/// As [`poll`], unless the work has to run to its end.
#[inline]
pub fn checkpoint() -> Result<()> {
    poll().or_else(|error| if is_unstoppable() { Ok(()) } else { Err(error) })
}

/// Runs work that fails only at checkpoints, with those passed over. An interrupt waits for the
/// next poll. The work runs again if it was stopped, so that the usual case costs nothing.
#[inline]
pub fn to_the_end<T>(work: impl Fn() -> Result<T>) -> T {
    work().unwrap_or_else(|_| unstoppably(&work).expect("only a checkpoint can fail"))
}
