//! A shell command, which can be stopped with all that it has started.

#[cfg(unix)]
mod group;

use super::waiting::{Direction, MOMENT, check_alarms, is_ready};
use crate::host::Job;
use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

pub struct ShellJob {
    shell: Child,
    #[cfg(unix)]
    group: group::Group,
    is_finished: bool,
}

impl ShellJob {
    pub fn start(text: &[u8], keeps_output: bool) -> io::Result<Self> {
        let (program, option) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
        let mut command = Command::new(program);
        command.arg(option).arg(super::native(text));
        if keeps_output {
            command.stdout(Stdio::piped());
        }
        #[cfg(unix)]
        let group = group::Group::around(&mut command)?;
        Ok(Self {
            shell: command.spawn()?,
            #[cfg(unix)]
            group,
            is_finished: false,
        })
    }

    fn attend(&mut self, status: Option<ExitStatus>) -> io::Result<()> {
        #[cfg(unix)]
        self.group.attend(status)?;
        check_alarms()
    }
}

impl Job for ShellJob {
    /// What the shell has put in the background goes on.
    fn finish(&mut self) -> io::Result<Option<String>> {
        let mut pause = Duration::from_micros(50);
        loop {
            let status = self.shell.try_wait()?;
            self.attend(status)?;
            if let Some(status) = status {
                self.is_finished = true;
                return Ok((!status.success()).then(|| status.to_string()));
            }
            std::thread::sleep(pause);
            pause = MOMENT.min(pause + pause / 4);
        }
    }
}

impl Read for ShellJob {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(output) = &mut self.shell.stdout {
            if is_ready(output, Direction::In)? {
                return output.read(buffer);
            }
            self.attend(None)?;
        }
        Ok(0)
    }
}

impl Drop for ShellJob {
    fn drop(&mut self) {
        if !self.is_finished {
            #[cfg(unix)]
            self.group.stop(&mut self.shell);
            // These fail only if the shell has gone already.
            let _ = self.shell.kill().and_then(|()| self.shell.wait());
        }
    }
}
