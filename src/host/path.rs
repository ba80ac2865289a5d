//! Paths as bytes.

use super::Files;
use std::borrow::Cow;

pub fn is_separator(byte: u8) -> bool {
    byte == b'/' || cfg!(windows) && byte == b'\\'
}

/// A path as a message shows it.
pub fn shown(path: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(path)
}

/// The folder with its last separator, and the name in it. Either may be empty.
pub fn split(path: &[u8]) -> (&[u8], &[u8]) {
    path.split_at(path.iter().rposition(|&byte| is_separator(byte)).map_or(0, |at| at + 1))
}

/// A path without the separators at its end.
pub fn trimmed(path: &[u8]) -> &[u8] {
    let last = path.iter().rposition(|&byte| !is_separator(byte));
    last.map_or(path, |last| &path[..=last])
}

/// A path with the home folder in place of a first `~`.
pub fn with_home(files: &dyn Files, path: &[u8]) -> Vec<u8> {
    let in_home = |rest| Some([trimmed(&files.home_folder()?), b"/", rest].concat());
    path.strip_prefix(b"~/").and_then(in_home).unwrap_or_else(|| path.into())
}
