//! What a host knows of programs and their environment.

use super::not_offered;
use std::io::{self, Read};

pub trait Processes {
    /// Starts a shell command, whose output is either kept to be read or goes where ours does.
    fn start(&self, _command: &[u8], _keeps_output: bool) -> io::Result<Box<dyn Job>> {
        not_offered("commands")
    }

    /// The value of an environment variable. A host without an environment has none set.
    fn variable(&self, _name: &[u8]) -> Option<Vec<u8>> {
        None
    }

    fn own_number(&self) -> io::Result<u32> {
        not_offered("processes")
    }
}

/// Reading it gives the command's output. Dropping it before [`Job::finish`] stops the command.
pub trait Job: Read {
    /// Waits for the command to end. If it has failed, says with what, such as `exit status: 1`.
    fn finish(&mut self) -> io::Result<Option<String>>;
}
