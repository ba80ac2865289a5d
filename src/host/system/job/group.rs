//! The process group of a command. One signal reaches all of a group, orphans too.
//!
//! Its leader is a guard, which ends the group if this process dies. The guard also gets every
//! signal that the terminal sends the group, and so shows when the command needs the terminal.

use crate::host::system::waiting::MOMENT;
use crate::limits::Limits;
use libc::{SIGCONT, SIGINT, SIGKILL, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU, c_int, pid_t};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// Nothing is written to the guard, so its read ends only when this process does.
const GUARD: &str = "read line; trap '' TERM; kill 0; sleep 0.2; kill -9 0";
/// How long a command has to tidy up before it is killed.
const GRACE: Duration = Duration::from_millis(200);
/// The number by which a process names its own group.
const OURS: pid_t = 0;

pub struct Group {
    guard: Child,
    /// The terminal, while the group has it.
    lent: Option<File>,
}

impl Group {
    /// A new group, which the command will join when it starts.
    pub fn around(command: &mut Command) -> io::Result<Self> {
        let mut guard = Command::new("/bin/sh");
        guard.args(["-c", GUARD]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let group = Self { guard: guard.process_group(0).spawn()?, lent: None };
        command.process_group(group.number());
        Ok(group)
    }

    fn number(&self) -> pid_t {
        self.guard.id() as pid_t
    }

    /// Lends the terminal to a command that asks for it, and passes on Ctrl-C and Ctrl-Z from there.
    pub fn attend(&mut self, status: Option<ExitStatus>) -> io::Result<()> {
        match self.last_signal().or(status.and_then(|status| status.signal())) {
            Some(SIGTTIN | SIGTTOU) => {
                let terminal = File::open("/dev/tty")?;
                // SAFETY: the call touches no memory. In the background, it waits for our turn.
                if unsafe { libc::tcsetpgrp(terminal.as_raw_fd(), self.number()) } != 0 {
                    return Err(io::Error::last_os_error());
                }
                self.lent = Some(terminal);
                send(self.number(), SIGCONT);
            }
            Some(SIGTSTP) if self.take_terminal() => {
                send(OURS, SIGTSTP);
                send(self.number(), SIGCONT);
            }
            Some(SIGINT) if self.take_terminal() => {
                // The guard has gone, and the signal may end this process.
                send(self.number(), SIGKILL);
                Limits::current().interrupt();
                send(OURS, SIGINT);
            }
            _ => {}
        }
        Ok(())
    }

    /// The signal that has stopped or ended the guard.
    fn last_signal(&self) -> Option<c_int> {
        // The guard is not reaped, so that the group's number cannot pass to a stranger.
        let manner = libc::WEXITED | libc::WSTOPPED | libc::WNOHANG | libc::WNOWAIT;
        // SAFETY: zeros are a valid `siginfo_t`, and `waitid` writes to nothing else.
        unsafe {
            let mut news: libc::siginfo_t = std::mem::zeroed();
            libc::waitid(libc::P_PID, self.guard.id(), &mut news, manner);
            matches!(news.si_code, libc::CLD_STOPPED | libc::CLD_KILLED).then(|| news.si_status())
        }
    }

    /// Takes the terminal back, and says whether it had been lent.
    fn take_terminal(&mut self) -> bool {
        let Some(terminal) = self.lent.take() else { return false };
        // SAFETY: ignoring a signal installs no code. Without that, asking would stop this process.
        unsafe {
            let before = libc::signal(SIGTTOU, libc::SIG_IGN);
            libc::tcsetpgrp(terminal.as_raw_fd(), libc::getpgrp());
            libc::signal(SIGTTOU, before);
        }
        true
    }

    /// Asks every process to end, and kills those that outlast the shell or its time.
    pub fn stop(&self, shell: &mut Child) {
        send(self.number(), SIGTERM);
        send(self.number(), SIGCONT);
        let asked = Instant::now();
        while asked.elapsed() < GRACE {
            std::thread::sleep(MOMENT);
            if !matches!(shell.try_wait(), Ok(None)) {
                break;
            }
        }
        send(self.number(), SIGKILL);
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.take_terminal();
        // These fail only if the guard has gone already.
        let _ = self.guard.kill().and_then(|()| self.guard.wait());
    }
}

fn send(group: pid_t, signal: c_int) {
    // SAFETY: the call touches no memory.
    unsafe { libc::kill(-group, signal) };
}
