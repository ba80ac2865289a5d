//! A `minij` process under a cap on memory, watched for deaths, panics and stalls.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

/// How the console reports a panic.
pub const PANIC: &str = "minij panicked";
const DONE: &str = "the script is done";
/// A script may run for ever, so it is interrupted. A stall is a failure to stop.
const TIME_LIMIT: &str = "0.1";
const STALL_SECONDS: usize = if cfg!(debug_assertions) { 300 } else { 20 };
const MEMORY_KILOBYTES: usize = 1 << 20;
const SCRIPTS_PER_PROCESS: usize = 500;

/// The binary under test: this build's, unless `MINIJ` names another.
pub fn program() -> String {
    env::var("MINIJ").unwrap_or(env!("CARGO_BIN_EXE_minij").into())
}

/// J for a string of any bytes.
pub fn as_noun(bytes: &[u8]) -> String {
    let codes: String = bytes.iter().map(|byte| format!(" {byte}")).collect();
    format!("((2 }}. 0 0{codes}) {{ a.)")
}

/// Whether every foreign in a script is of a family that cannot reach outside the workspace.
fn is_confined(script: &str) -> bool {
    script.match_indices("!:").all(|(at, _)| {
        let word = script[..at].rsplit([' ', '(', '\n']).next();
        matches!(word, Some("3" | "4" | "5" | "8" | "128"))
    })
}

pub struct Console {
    child: Child,
    /// The lines that report a panic, or the end of a script.
    signs: Receiver<String>,
    scripts: usize,
    _folder: tempfile::TempDir,
}

impl Console {
    pub fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new(if cfg!(unix) { "sh".into() } else { program() });
        if cfg!(unix) {
            command.args([
                "-c",
                &format!("ulimit -d {MEMORY_KILOBYTES}; exec \"$0\" \"$@\""),
                &program(),
            ]);
        }
        command.args(["--time-limit", TIME_LIMIT]);
        let (reader, writer) = std::io::pipe().unwrap();
        command.current_dir(&folder).stdin(Stdio::piped());
        let child = command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        let (sender, signs) = mpsc::channel();
        thread::spawn(move || {
            let lines = BufReader::new(reader).split(b'\n').map_while(Result::ok);
            let lines = lines.filter(|line| line.len() < 1000);
            let lines = lines.map(|line| String::from_utf8_lossy(&line).into_owned());
            let mut signs = lines.filter(|line| line.contains(PANIC) || line.contains(DONE));
            signs.try_for_each(|line| sender.send(line))
        });
        Self { child, signs, scripts: 0, _folder: folder }
    }

    /// Runs a script, showing each result and going on after errors.
    pub fn survives(&mut self, script: &[u8]) -> Result<(), String> {
        let text = String::from_utf8_lossy(script);
        if !is_confined(&text) {
            return Ok(());
        }
        let script = as_noun(script);
        self.send(&format!("0!:11 {script}"));
        let finding = self.await_end();
        self.scripts += 1;
        if finding.is_some() || self.scripts == SCRIPTS_PER_PROCESS {
            *self = Self::start();
        }
        finding.map_or(Ok(()), |finding| Err(format!("--- {finding}\n{text}")))
    }

    fn send(&mut self, line: &str) {
        // A process that has died is noticed by the wait for its answer.
        let _ = self.child.stdin.as_mut().unwrap().write_all(format!("{line}\n").as_bytes());
    }

    /// The finding, if any. On a busy machine the time limit can stop the mark too, so it is repeated.
    fn await_end(&mut self) -> Option<String> {
        let mark = format!("{DONE} {}.", self.scripts);
        for _ in 0..STALL_SECONDS {
            self.send(&format!("'{mark}'"));
            loop {
                match self.signs.recv_timeout(Duration::from_secs(1)) {
                    Ok(line) if line.contains(PANIC) => return Some(line),
                    Ok(line) if line.contains(&mark) => return None,
                    Ok(_earlier_mark) => {}
                    Err(RecvTimeoutError::Timeout) => break,
                    Err(RecvTimeoutError::Disconnected) => {
                        return Some(self.child.wait().unwrap().to_string());
                    }
                }
            }
        }
        Some("stalled".into())
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
