//! Work that cannot be stopped, on a thread that can be left.

use super::{Limits, poll};
use crate::error::{Result, fail};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// Waits for the work, or for an alarm. `name` says in an error what the work was.
pub fn run<R: Send + 'static>(name: &str, work: impl FnOnce() -> R + Send + 'static) -> Result<R> {
    let ((sender, receiver), limits) = (mpsc::channel(), Limits::current());
    let work = move || drop(sender.send(limits.apply(work)));
    if let Err(cause) = std::thread::Builder::new().spawn(work) {
        fail!(System, "{name} could not be started: {cause}");
    }
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => poll()?,
            Err(RecvTimeoutError::Disconnected) => fail!(System, "{name} broke off"),
        }
    }
}
