//! Waits for pipes and devices that end at Ctrl-C or the time limit.

use crate::error::ErrorKind::{Interrupt, TimeLimit};
use crate::limits;
use std::io::{self, ErrorKind, Read, Write};
#[cfg(unix)]
use std::os::fd::{AsFd as Channel, AsRawFd};
#[cfg(windows)]
use std::os::windows::io::AsHandle as Channel;
use std::time::Duration;

/// The longest wait between looks for Ctrl-C.
pub const MOMENT: Duration = Duration::from_millis(20);

/// Fails when a wait should end. The alarm stays raised, for the caller's own poll to name.
pub fn check_alarms() -> io::Result<()> {
    match limits::poll() {
        Err(alarm) if matches!(alarm.kind(), Interrupt | TimeLimit) => {
            Err(io::Error::other("the wait was stopped"))
        }
        // Waiting takes no memory.
        _ => Ok(()),
    }
}

#[derive(Clone, Copy)]
pub enum Direction {
    In,
    Out,
}

/// Waits up to a moment, and says whether a read or a write would now go ahead.
#[cfg(unix)]
pub fn is_ready(channel: &impl Channel, direction: Direction) -> io::Result<bool> {
    check_alarms()?;
    let events = match direction {
        Direction::In => libc::POLLIN,
        Direction::Out => libc::POLLOUT,
    };
    let mut wanted = libc::pollfd { fd: channel.as_fd().as_raw_fd(), events, revents: 0 };
    // SAFETY: `poll` only writes to the one struct that it is given.
    Ok(unsafe { libc::poll(&mut wanted, 1, MOMENT.as_millis() as i32) } > 0)
}

#[cfg(not(unix))]
pub fn is_ready(_: &impl Channel, _: Direction) -> io::Result<bool> {
    check_alarms().map(|()| true)
}

/// Reads and writes as if blocking. For writing, the channel must have been opened not to block.
pub struct Patient<T>(pub T);

impl<T: Channel> Patient<T> {
    fn when_ready(
        &mut self,
        direction: Direction,
        mut transfer: impl FnMut(&mut T) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            if is_ready(&self.0, direction)? {
                match transfer(&mut self.0) {
                    Err(cause) if cause.kind() == ErrorKind::WouldBlock => {}
                    outcome => return outcome,
                }
            }
        }
    }
}

impl<T: Channel + Read> Read for Patient<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.when_ready(Direction::In, |channel| channel.read(buffer))
    }
}

impl<T: Channel + Write> Write for Patient<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.when_ready(Direction::Out, |channel| channel.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
