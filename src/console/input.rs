//! The process's standard input. A wait for it ends at Ctrl-C or the time limit.

use crate::unstable::host::system::Patient;
use std::io::{self, BufRead, BufReader, Stdin};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

type Input = BufReader<Patient<Stdin>>;

/// Reads of this size pass by the buffer within `Stdin`, which a wait could not see into.
const BUFFER_SIZE: usize = 1 << 13;

pub fn lock() -> MutexGuard<'static, Input> {
    static INPUT: LazyLock<Mutex<Input>> =
        LazyLock::new(|| Mutex::new(BufReader::with_capacity(BUFFER_SIZE, Patient(io::stdin()))));
    INPUT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The next line, without its line end.
pub fn line() -> Option<Vec<u8>> {
    let mut line = Vec::new();
    lock().read_until(b'\n', &mut line).ok().filter(|&length| length > 0)?;
    line.pop_if(|last| *last == b'\n');
    line.pop_if(|last| *last == b'\r');
    Some(line)
}
