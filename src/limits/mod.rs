//! What keeps a sentence from ending the process: bounds on memory, depth and time, and Ctrl-C.

#[cfg(feature = "allocator")]
mod allocator;
pub mod memory;
#[cfg(feature = "allocator")]
mod spare;
pub mod stack;
pub mod system;
pub mod timer;

use crate::error::{ErrorKind, Result};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

const INTERRUPTED: u8 = 1;
const MEMORY_LOW: u8 = 2;
const OUT_OF_TIME: u8 = 4;

static ALARMS: AtomicU8 = AtomicU8::new(0);

/// Asks the running sentence to stop. Safe to call from any thread.
pub fn interrupt() {
    ALARMS.fetch_or(INTERRUPTED, Relaxed);
}

/// Forgets an interrupt, once the sentence that it was meant for has ended.
pub fn clear_interrupt() {
    ALARMS.fetch_and(!INTERRUPTED, Relaxed);
}

/// Fails after Ctrl-C or the time limit, or when small allocations have used up the memory.
/// Every loop that can run long calls this; it costs one load.
#[inline]
pub fn poll() -> Result<()> {
    if ALARMS.load(Relaxed) == 0 { Ok(()) } else { answer_alarm() }
}

/// Whether [`poll`] has anything to look into.
#[inline(always)]
pub fn is_alarmed() -> bool {
    ALARMS.load(Relaxed) != 0
}

#[cold]
fn answer_alarm() -> Result<()> {
    match ALARMS.fetch_and(!MEMORY_LOW, Relaxed) {
        alarms if alarms & INTERRUPTED != 0 => Err(ErrorKind::Interrupt.into()),
        alarms if alarms & OUT_OF_TIME != 0 => Err(ErrorKind::TimeLimit.into()),
        _ => memory::check_room(0),
    }
}
