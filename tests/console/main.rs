//! The `minij` binary, run as people run it.

mod checking;
mod coming_back;
mod command_line;
mod debugging;
mod documents;
mod file_forms;
mod limits;
mod phrasebook;
mod pictures;
#[cfg(unix)]
mod prompt;
mod released;
#[cfg(unix)]
mod system;

use std::fs;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// A scratch folder to run in. Its name has a space and an accent.
struct Folder(tempfile::TempDir);

/// The exit status, and both output streams in the order that they were written.
type Ran = (i32, String);

impl Folder {
    fn new() -> Self {
        Self(tempfile::Builder::new().prefix("año j ").tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_minij"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("MINIJ_HISTORY", self.path("history"));
        command
    }

    fn run(&self, arguments: &[&str]) -> Ran {
        self.pipe(arguments, "")
    }

    fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        let (mut reader, writer) = std::io::pipe().unwrap();
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
        let mut child = command.spawn().unwrap();
        drop(command);
        // The program is free to end without reading its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let mut printed = String::new();
        reader.read_to_string(&mut printed).unwrap();
        (child.wait().unwrap().code().expect("killed by a signal"), printed)
    }
}

fn success(printed: &str) -> Ran {
    (0, printed.into())
}

#[track_caller]
fn assert_fails((status, printed): Ran, parts: &[&str]) {
    assert_eq!(status, 1, "{printed}");
    assert_holds(&printed, parts);
}

/// Asserts that the text holds these parts, in this order.
#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else { panic!("no {part:?} in:\n{text}") };
        rest = after;
    }
}
