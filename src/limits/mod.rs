//! What keeps a sentence from ending the process: bounds on memory, depth and time, and Ctrl-C.
//!
//! Each interpreter has [`Limits`] of its own. The functions here obey those that the thread is under.

#[cfg(feature = "allocator")]
mod allocator;
#[cfg(feature = "regex")]
pub mod aside;
pub mod memory;
mod running;
mod sampler;
#[cfg(feature = "allocator")]
mod spare;
pub mod stack;
pub mod system;
mod timer;
#[cfg(target_family = "wasm")]
pub mod wasm;

pub use running::{Limits, OwnLimits};
pub use sampler::Sampler;
pub use timer::Timer;

use crate::error::{ErrorKind, Result};
use running::with_current;
use std::sync::atomic::Ordering::Relaxed;

const INTERRUPTED: u8 = 1;
const MEMORY_LOW: u8 = 2;
const OUT_OF_TIME: u8 = 4;
const SAMPLE_DUE: u8 = 8;

/// Fails after Ctrl-C or the time limit, or when small allocations have used up the memory.
/// Every loop that can run long calls this; it costs a load through a pointer of the thread's.
#[inline]
pub fn poll() -> Result<()> {
    if is_alarmed() { answer_alarm() } else { Ok(()) }
}

/// Whether [`poll`] has anything to look into.
#[inline(always)]
pub fn is_alarmed() -> bool {
    #[cfg(target_family = "wasm")]
    wasm::count_poll();
    with_current(|state| state.alarms.load(Relaxed) != 0)
}

/// The byte that [`is_alarmed`] reads. It lasts for as long as the thread is under these limits.
#[cfg(all(feature = "native", target_arch = "x86_64"))]
#[inline(always)]
pub fn alarm_address() -> *const u8 {
    with_current(|state| state.alarms.as_ptr())
}

#[cold]
fn answer_alarm() -> Result<()> {
    match with_current(|state| state.alarms.fetch_and(!(MEMORY_LOW | SAMPLE_DUE), Relaxed)) {
        alarms if alarms & INTERRUPTED != 0 => Err(ErrorKind::Interrupt.into()),
        alarms if alarms & OUT_OF_TIME != 0 => Err(ErrorKind::TimeLimit.into()),
        _ => memory::check_room(0),
    }
}

/// Does some work during which [`is_unstoppable`] holds, for the cores that help with it too.
pub fn unstoppably<R>(work: impl FnOnce() -> R) -> R {
    with_current(|state| state.unstoppable.fetch_add(1, Relaxed));
    let result = work();
    with_current(|state| state.unstoppable.fetch_sub(1, Relaxed));
    result
}

pub fn is_unstoppable() -> bool {
    with_current(|state| state.unstoppable.load(Relaxed) > 0)
}
